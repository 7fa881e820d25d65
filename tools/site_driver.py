"""Serves a built site on loopback and opens it in Chromium. For tests and timing."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any
from urllib.parse import urljoin

from playwright.sync_api import Browser, expect

from .jupyterlab_driver import PATIENCE_SECONDS, LiveExplorer


@contextmanager
def serve(folder: Path, served: list[Path]) -> Iterator[str]:
    """A plain file server. Gives its address, and notes in `served` each file that is asked for."""

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_words: Any) -> None:
            if (path := Path(self.translate_path(self.path))).is_file():
                served.append(path)

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


class Visitor:
    """A student with a new browser profile. `faults` gathers script errors and outside requests."""

    def __init__(self, browser: Browser, site: str) -> None:
        self.site = site
        self.faults: list[str] = []
        self.context = browser.new_context(viewport={"width": 1366, "height": 768})
        self.context.set_default_timeout(PATIENCE_SECONDS * 1e3)
        self.context.on("request", lambda request: self._note_request(request.url))
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.faults.append(f"script: {error}"))

    def _note_request(self, url: str) -> None:
        if not url.startswith((urljoin(self.site, "/"), "blob:", "data:")):
            self.faults.append(f"outside: {url}")

    def open(self, path: str) -> None:
        self.page.goto(f"{self.site}/lab/index.html?path={path}")
        self.wait_for_notebook(path.split("&")[0])

    def wait_for_notebook(self, path: str) -> None:
        self.page.wait_for_function(
            """path => {
                const panel = window.jupyterapp?.shell.currentWidget;
                return panel?.context?.path == path && panel.sessionContext.session?.kernel;
            }""",
            arg=path,
        )

    def command(self, name: str, **arguments: Any) -> None:
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def outputs(self) -> list[dict[str, Any]]:
        cells = self.page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")
        return [output for cell in cells for output in cell.get("outputs", ())]

    def run_all(self) -> None:
        self.command("notebook:run-all-cells")
        red = [
            each for each in self.outputs() if "traceback" in each or each.get("name") == "stderr"
        ]
        assert not red, red

    def python(self, code: str) -> str:
        """Run code in the open notebook's kernel, and return what it prints or raises."""
        script = """async code => {
            const future = jupyterapp.shell.currentWidget.sessionContext.session.kernel
                .requestExecute({code});
            let text = "";
            future.onIOPub = ({content}) => { text += content.text ?? content.traceback ?? ""; };
            await future.done;
            return text;
        }"""
        return self.page.evaluate(script, code)

    def stored(self, path: str) -> Any:
        """The content of a file in the browser's storage."""
        script = "path => jupyterapp.serviceManager.contents.get(path, {content: true})"
        return self.page.evaluate(script, path)["content"]

    def first_explorer(self) -> LiveExplorer:
        root = self.page.locator(".mk-view:has(.mk-control)").first
        expect(root).to_be_attached(timeout=PATIENCE_SECONDS * 1e3)
        return LiveExplorer(root)
