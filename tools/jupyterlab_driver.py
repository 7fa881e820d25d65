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
from playwright.sync_api import Browser, Locator, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
PATIENCE_SECONDS = 150
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "microsoft-edge", "msedge")
# Windows and macOS do not put browsers on the PATH.
WINDOWS_FOLDERS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
WINDOWS_BROWSERS = (
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
    "Chromium/Application/chrome.exe",
)
MAC_BROWSERS = ("Google Chrome", "Microsoft Edge", "Chromium")

Point = tuple[float, float]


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


class LiveExplorer:
    """One explorer on the page. Each action returns when its picture has arrived."""

    def __init__(self, root: Locator) -> None:
        self.root, self.page = root, root.page

    def reveal(self) -> None:
        # Lab does not lay out cells that are off the screen, so the first scroll may miss.
        for _ in range(2):
            self.root.evaluate("root => root.scrollIntoView({block: 'center'})")
            self.page.wait_for_timeout(100)

    def settle(self) -> None:
        expect(self.root).not_to_have_attribute("aria-busy", "true", timeout=PATIENCE_SECONDS * 1e3)

    def control(self, name: str) -> Locator:
        return self.root.locator(f'.mk-control[data-name="{name}"]')

    def sliders(self) -> list[str]:
        """The names of the sliders that are shown."""
        rows = self.root.locator(".mk-slider:not([hidden])")
        return rows.evaluate_all("rows => rows.map(row => row.dataset.name)")

    def value(self, name: str) -> float:
        return float(self.control(name).locator(".mk-number").input_value().replace(",", "."))

    def slide(self, name: str, fraction: float) -> None:
        """Move a slider with the mouse: 0 is its low end and 1 its high end."""
        self._pull(self.control(name).locator("[type=range]"), fraction)

    def type(self, name: str, value: float | str) -> None:
        box = self.control(name).locator(".mk-number")
        box.fill(str(value))
        box.press("Enter")
        self.settle()

    def choose(self, name: str, option: str | int) -> None:
        """Pick an option by its label or by its index."""
        select = self.control(name).locator("select")
        if isinstance(option, int):
            select.select_option(index=option)
        else:
            select.select_option(label=option)
        self.settle()

    def tick(self, name: str, on: bool = True) -> None:
        self.control(name).locator("input").set_checked(on)
        self.settle()

    def press(self, label: str) -> None:
        self.root.get_by_role("button", name=label, exact=True).click()
        self.settle()

    def download(self, label: str) -> bytes:
        """Press a button such as "SVG", and return the file that the browser saves."""
        with self.page.expect_download() as saved:
            self.press(label)
        return saved.value.path().read_bytes()

    def scrub(self, fraction: float) -> None:
        self._pull(self.root.locator(".mk-scrubber"), fraction)

    def drag(self, panel: str, start: Point, end: Point | None = None) -> None:
        """Click a named panel, or drag across it, at points in its data coordinates."""
        self.reveal()
        layer = self.root.locator(f'.mk-draggable[data-name="{panel}"]')
        x1, x2, y1, y2 = map(float, str(layer.get_attribute("data-limits")).split(","))
        ends = [((x - x1) / (x2 - x1), (y2 - y) / (y2 - y1)) for x, y in (start, end or start)]
        first, last = (self._at(layer.locator("rect"), *each) for each in ends)
        self._stroke(first, last)

    def turn(self, right: float = 80, down: float = 20) -> None:
        """Drag the first 3D panel by so many pixels."""
        self.reveal()
        x, y = self._at(self.root.locator(".mk-turnable rect").first, 0.5, 0.5)
        self._stroke((x, y), (x + right, y + down))

    def picture(self) -> list[str]:
        """The geometry on the screen. It stops playback, so two of these can be compared."""
        self.root.evaluate("root => root.querySelector('.mk-play[aria-pressed=true]')?.click()")
        paths = self.root.locator(".mk-picture path")
        return paths.evaluate_all("paths => paths.map(path => path.getAttribute('d'))")

    def text(self) -> str:
        """All text in the picture, a line for each piece; "M_d" reads "Md"."""
        return "\n".join(self.root.locator(".mk-picture text[display=inline]").all_text_contents())

    def problem(self) -> str:
        return self.root.locator(".mk-problem").text_content() or ""

    def screenshot(self, path: Path | str) -> None:
        """Save the whole window, with this explorer in the middle."""
        self.reveal()
        self.page.screenshot(path=path)

    def _at(self, element: Locator, across: float, down: float) -> Point:
        box = element.bounding_box()
        assert box, "the element is not shown"
        x = min(max(across * box["width"], 1), box["width"] - 1)
        return box["x"] + x, box["y"] + down * box["height"]

    def _pull(self, slider: Locator, fraction: float) -> None:
        # A click on the knob itself would move nothing, so take hold at the end far from the knob.
        self.reveal()
        far = slider.evaluate("s => Number(s.value - s.min < s.max - s.value)")
        self._stroke(self._at(slider, far, 0.5), self._at(slider, fraction, 0.5), steps=1)

    def _stroke(self, start: Point, end: Point, steps: int = 6) -> None:
        self.page.mouse.move(*start)
        self.page.mouse.down()
        if end != start:
            self.page.mouse.move(*end, steps=steps)
        self.page.mouse.up()
        self.settle()


class Notebook:
    """A notebook open in a window of 1366×768. `faults` gathers all that should not happen."""

    def __init__(self, lab: "Lab", path: str) -> None:
        self.faults: list[str] = []
        self.sent: list[str | bytes] = []  # every message to the kernel
        self.page = page = lab.browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(PATIENCE_SECONDS * 1e3)
        page.on("pageerror", lambda error: self.faults.append(f"script: {error}"))
        page.on("console", lambda m: self._note(m.type == "error", f"{m.text} {m.location['url']}"))
        inside = (lab.address, "blob:", "data:")
        page.on("request", lambda r: self._note(not r.url.startswith(inside), f"outside: {r.url}"))
        page.on("websocket", lambda ws: ws.on("framesent", lambda data: self.sent.append(data)))
        page.goto(
            f"{lab.address}/lab/workspaces/{secrets.token_hex(4)}/tree/{path}?token={lab.token}"
        )
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'"
        )
        page.locator("#jupyterlab-splash").wait_for(state="detached")

    def _note(self, wrong: bool, fault: str) -> None:
        if wrong:
            self.faults.append(fault)

    def command(self, name: str, **arguments: str) -> None:
        """Run one of JupyterLab's own commands."""
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def run(self) -> None:
        """Run All, and wait for the explorers to appear."""
        self.command("notebook:run-all-cells")
        cells = self.page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")
        outputs = [output for cell in cells for output in cell.get("outputs", ())]
        failures = [each for each in outputs if "traceback" in each or each.get("name") == "stderr"]
        assert not failures, failures
        count = sum(each.get("data", {}).get("text/plain") == "<Explorer>" for each in outputs)
        views = self.page.locator(".mk-view")
        expect(views).to_have_count(count, timeout=PATIENCE_SECONDS * 1e3)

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
    def open(self, path: str, *, run: bool = True) -> Iterator[Notebook]:
        """Open a notebook such as "ru/00_start.ipynb", and run it."""
        notebook = Notebook(self, path)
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
def start_lab(chromium: str) -> Iterator[Lab]:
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
