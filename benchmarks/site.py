"""The web edition's first visit: what it downloads, and how long until an explorer is live."""

import gzip
import os
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, sync_playwright

from mechkit.chapters import CHAPTERS
from mechkit.cli.lab import notebooks_folder
from mechkit.site.build import build_site
from tools.jupyterlab_driver import find_chromium
from tools.site_driver import Visitor, serve

from .timing import Row

VISITS = 3
MOST_MEGABYTES, MOST_SECONDS = 30, 15


def first_visit(browser: Browser, address: str) -> float:
    """Seconds from the link to a live explorer, with an empty cache and Run All pressed at once."""
    visitor = Visitor(browser, address)
    start = time.perf_counter()
    visitor.open(CHAPTERS[0].notebook)
    visitor.page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    visitor.first_explorer()
    taken = time.perf_counter() - start
    visitor.context.close()
    return taken


def rows() -> Iterator[Row]:
    if not (pyodide := os.environ.get("MECHKIT_PYODIDE")):
        yield Row("web edition", "not measured: set MECHKIT_PYODIDE", "", "")
        return
    served: list[Path] = []
    with TemporaryDirectory() as folder, sync_playwright() as driver:
        build_site(notebooks_folder(), Path(folder), False, Path(pyodide))
        browser = driver.chromium.launch(executable_path=find_chromium())
        with browser, serve(Path(folder), served) as address:
            seconds = median(first_visit(browser, address) for _visit in range(VISITS))
        size = sum(len(gzip.compress(path.read_bytes())) for path in set(served)) / 1e6
    work = "web edition, first visit"
    yield Row(
        f"{work}, gzipped", f"{size:.1f} MB", "", "", f"{MOST_MEGABYTES} MB", size < MOST_MEGABYTES
    )
    yield Row(
        f"{work}, to a live explorer",
        f"{seconds:.1f} s",
        "",
        "",
        f"{MOST_SECONDS} s",
        seconds < MOST_SECONDS,
    )
