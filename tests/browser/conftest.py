import os
from pathlib import Path

import pytest

from tools.jupyterlab_driver import find_chromium, start_lab


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker("browser")


@pytest.fixture(scope="session")
def lab():
    """One JupyterLab for all tests: `with lab.open("00_start.ipynb") as notebook: ...`"""
    chromium = find_chromium()
    if chromium is None:
        reason = "No Chromium, Chrome or Edge was found. Install one, or set MECHKIT_CHROMIUM."
        if os.environ.get("MECHKIT_REQUIRE_BROWSER") == "1":
            pytest.fail(reason)
        pytest.skip(f"Browser tests were skipped. {reason}")
    with start_lab(chromium) as running:
        yield running
