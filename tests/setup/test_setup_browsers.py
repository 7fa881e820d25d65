"""Finding a browser for the browser tests, and what they say without one."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tools.jupyterlab_driver import ROOT, find_chromium


@pytest.mark.parametrize(
    "place",
    [
        "Program Files/Microsoft/Edge/Application/msedge.exe",
        "Program Files/Google/Chrome/Application/chrome.exe",
        "Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ],
)
def test_a_browser_is_found_in_its_usual_place(tmp_path, monkeypatch, place):
    browser = tmp_path / place
    # Only this file counts as a program, whatever the machine has installed.
    monkeypatch.setattr("shutil.which", lambda name: name if Path(name) == browser else None)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setenv("PROGRAMFILES(X86)", str(tmp_path / "Program Files"))
    monkeypatch.delenv("MECHKIT_CHROMIUM", raising=False)
    assert find_chromium() == str(browser)


@pytest.mark.parametrize(("required", "outcome"), [("0", "skipped"), ("1", "error")])
def test_without_a_browser_the_tests_say_so(tmp_path, required, outcome):
    settings = {"MECHKIT_CHROMIUM": str(tmp_path / "none"), "MECHKIT_REQUIRE_BROWSER": required}
    command = [sys.executable, "-m", "pytest", "-qx", "-p", "no:cacheprovider"]
    command += ["tests/browser/test_browser_start.py"]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | settings, capture_output=True)
    assert b"No Chromium, Chrome or Edge was found" in done.stdout
    assert outcome.encode() in done.stdout.splitlines()[-1]
