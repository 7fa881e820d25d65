"""Drives a real JupyterLab in Chromium, as a reader would. For tests, screenshots and timing."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from playwright.sync_api import Browser, expect, sync_playwright

from tools.explorer_driver import PATIENCE_SECONDS, LiveExplorer

ROOT = Path(__file__).resolve().parents[1]
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "microsoft-edge", "msedge")
# The `site` extra installs an extension for JupyterLite, which says this in a full JupyterLab.
LITE_COMPLAINT = "Shared module @jupyterlite/"
# Windows and macOS do not put browsers on the PATH.
WINDOWS_FOLDERS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
WINDOWS_BROWSERS = (
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
    "Chromium/Application/chrome.exe",
)
MAC_BROWSERS = ("Google Chrome", "Microsoft Edge", "Chromium")


def find_chromium() -> str | None:
    """The browser named by MECHKIT_CHROMIUM, or the first on the PATH or in its usual place."""
    if chosen := os.environ.get("MECHKIT_CHROMIUM"):
        return shutil.which(chosen)
    folders = [os.environ[name] for name in WINDOWS_FOLDERS if name in os.environ]
    places = [Path(folder, browser) for browser in WINDOWS_BROWSERS for folder in folders]
    places += [
        folder / f"{name}.app/Contents/MacOS/{name}"
        for name in MAC_BROWSERS
        for folder in (Path("/Applications"), Path.home() / "Applications")
    ]
    return next(filter(None, map(shutil.which, [*BROWSERS, *map(str, places)])), None)


class Notebook:
    """A notebook open in a window 768 high. `faults` gathers all that should not happen."""

    def __init__(self, lab: "Lab", path: str, width: int = 1366, touch: bool = False) -> None:
        self.faults: list[str] = []
        self.sent: list[str | bytes] = []  # every message to the kernel
        self.page = page = lab.browser.new_page(
            viewport={"width": width, "height": 768}, has_touch=touch
        )
        page.set_default_timeout(PATIENCE_SECONDS * 1e3)
        page.on("pageerror", lambda error: self.faults.append(f"script: {error}"))
        page.on("console", lambda m: self._note(m.type == "error", f"{m.text} {m.location['url']}"))
        inside = (lab.address, "blob:", "data:")
        page.on("request", lambda r: self._note(not r.url.startswith(inside), f"outside: {r.url}"))
        page.on("websocket", lambda ws: ws.on("framesent", lambda data: self.sent.append(data)))
        page.goto(
            f"{lab.address}/lab/workspaces/{secrets.token_hex(4)}/tree/{path}?token={lab.token}"
        )
        self._wait_for_kernel()

    def reload(self) -> None:
        """Save the notebook and load the page again. The kernel lives on."""
        self.command("docmanager:save")
        self.page.reload()
        self._wait_for_kernel()

    def _wait_for_kernel(self) -> None:
        self.page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'"
        )
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def _note(self, wrong: bool, fault: str) -> None:
        if wrong and LITE_COMPLAINT not in fault:
            self.faults.append(fault)

    def command(self, name: str, **arguments: str) -> None:
        """Run one of JupyterLab's own commands."""
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def run(self) -> None:
        """Run All, and wait until the page is ready for the mouse."""
        self.run_all()
        self.finish_scrolling()

    def run_all(self) -> None:
        """Run All, and wait for the explorers to appear."""
        self.command("notebook:run-all-cells")
        cells = self.page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")
        outputs = [output for cell in cells for output in cell.get("outputs", ())]
        failures = [each for each in outputs if "traceback" in each or each.get("name") == "stderr"]
        assert not failures, failures
        count = sum(each.get("data", {}).get("text/plain") == "<Explorer>" for each in outputs)
        views = self.page.locator(".mk-view")
        expect(views).to_have_count(count, timeout=PATIENCE_SECONDS * 1e3)

    def finish_scrolling(self) -> None:
        """Run All scrolls to the last cell once that is laid out, which may be in mid-click."""
        self.page.evaluate(
            """async (patience) => {
                const notebook = jupyterapp.shell.currentWidget.content;
                const scrolled = notebook.scrollToItem(notebook.activeCellIndex).catch(() => {});
                await Promise.race([scrolled, new Promise((done) => setTimeout(done, patience))]);
            }""",
            PATIENCE_SECONDS * 1e3,
        )

    @property
    def explorers(self) -> list[LiveExplorer]:
        return [LiveExplorer(root) for root in self.page.locator(".mk-view").all()]

    def close(self) -> None:
        """Stop the kernel and close the window. Fails if the page had any fault."""
        faults = list(self.faults)
        self.page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
        self.page.context.close()
        assert not faults, faults


class Lab:
    """A JupyterLab server that works in `folder`, and a browser."""

    def __init__(self, address: str, token: str, folder: Path, browser: Browser) -> None:
        self.address, self.token, self.folder, self.browser = address, token, folder, browser

    @contextmanager
    def open(
        self, path: str, *, run: bool = True, width: int = 1366, touch: bool = False
    ) -> Iterator[Notebook]:
        """Open a notebook such as "ru/00_start.ipynb", and run it."""
        notebook = Notebook(self, path, width, touch)
        try:
            if run:
                notebook.run()
            yield notebook
        finally:
            notebook.close()

    def write(self, *cells: str) -> str:
        """Make a notebook of these code cells, and return its path for `open`."""
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        name = f"scratch_{secrets.token_hex(4)}.ipynb"
        nbformat.write(notebook, self.folder / name)
        return name


@contextmanager
def start_lab(chromium: str, *options: str) -> Iterator[Lab]:
    """Serve a temporary copy of the notebooks on loopback, with a token and default settings."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as temporary, sync_playwright() as driver:
        home, token = Path(temporary), secrets.token_hex(16)
        folder = shutil.copytree(ROOT / "notebooks", home / "notebooks")
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
        environment = os.environ | {name: str(home / name) for name in places}
        environment |= {"JUPYTER_TOKEN": token, "PYTHONPATH": str(ROOT)}
        command = [
            *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
            *("--ip=127.0.0.1", f"--port={port}", "--ServerApp.port_retries=0"),
            *("--expose-app-in-browser", "--LabApp.extension_manager=readonly"),
            "--LabApp.news_url=None",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            *options,
        ]
        settings = home / "JUPYTER_CONFIG_DIR/lab/user-settings/@jupyterlab/apputils-extension"
        settings.mkdir(parents=True)
        (settings / "notification.jupyterlab-settings").write_bytes(b'{"fetchNews": "false"}')
        with (home / "log").open("wb") as log:
            server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        try:
            address = f"http://127.0.0.1:{port}"
            if not _answers(address, server):
                raise RuntimeError(
                    "JupyterLab did not start:\n" + (home / "log").read_text("utf-8", "replace")
                )
            with driver.chromium.launch(executable_path=chromium) as browser:
                yield Lab(address, token, folder, browser)
        finally:
            server.terminate()
            with suppress(subprocess.TimeoutExpired):
                server.wait(20)
            server.kill()


def _answers(address: str, server: subprocess.Popen[bytes]) -> bool:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + PATIENCE_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), direct.open(f"{address}/api", timeout=5):
            return True
        time.sleep(0.2)
    return False
