"""A student's first hour and second day, from `python start.py`, with real keys and clicks."""

import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect

from mechkit import set_language
from mechkit.chapters import find_chapter
from mechkit.cli import main
from mechkit.i18n import _
from tools.jupyterlab_driver import PATIENCE_SECONDS

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in for .venv is a shell script")

ROOT = Path(__file__).resolve().parents[2]
TASK = find_chapter(0).tasks[0]
SHOW, CHECK = 'tasks.show("output_angle"', 'tasks.check("output_angle"'
WAIT = {"timeout": PATIENCE_SECONDS * 1e3}
WORDS = {
    "en": ("Run the first code cell", "Not correct", "Correct", "Variant 417", "answers: 1 of"),
    "ru": ("Выполните первую ячейку", "Неверно", "Верно", "Вариант 417", "ответов: 1 из"),
}


def script(path, command):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{command}\n", encoding="utf-8")
    path.chmod(0o755)


@pytest.fixture
def download(tmp_path):
    """The unpacked workbook, with this Python in place of the one that start.py would install."""
    folder = tmp_path / "тмм"
    for name in ("mechkit", "notebooks"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("start.py", "requirements.txt"):
        shutil.copy(ROOT / name, folder)
    script(folder / ".venv/bin/python", f'exec {shlex.quote(sys.executable)} "$@"')
    digest = hashlib.sha256((ROOT / "requirements.txt").read_bytes()).hexdigest()
    (folder / ".venv/requirements.txt.installed").write_text(digest, encoding="ascii")
    return folder


@contextmanager
def day(browser, folder, language, *options):
    """Start the workbook, open the address that it hands to the browser, and stop it afterwards."""
    home = folder.parent
    handed = home / "address"
    handed.unlink(missing_ok=True)
    script(home / "browser", f'echo "$1" > {shlex.quote(str(handed))}')
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {name: str(home / name) for name in places}
    environment |= {"BROWSER": str(home / "browser"), "PYTHONPATH": str(folder)}
    command = [sys.executable, "start.py", "--lang", language, "--ip=127.0.0.1", *options]
    with (home / "log").open("wb") as log:
        server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (handed.exists() and handed.read_text("utf-8").endswith("\n")):
            assert server.poll() is None and time.monotonic() < deadline, (home / "log").read_text()
            time.sleep(0.1)
        page.set_default_timeout(WAIT["timeout"])
        page.goto(handed.read_text("utf-8").strip())
        page.get_by_text(re.compile(r"Python 3.* \| (Idle|Простаивает)")).wait_for()
        page.locator("#jupyterlab-splash").wait_for(state="detached")
        yield page
        assert_no_error(page, language)
    finally:
        page.context.close()
        server.terminate()
        server.wait(PATIENCE_SECONDS)


def assert_no_error(page, language):
    text = " ".join(page.locator(".jp-OutputArea").all_inner_texts())
    assert not re.search("Traceback|Error|not defined|not found", text), text
    if language == "ru":
        assert not re.search(r"[a-z]{3,} [a-z]{3,}", text), text


def cell(page, code):
    return page.locator(".jp-CodeCell", has=page.locator(".cm-content", has_text=code))


def output(page, code):
    return cell(page, code).locator(".jp-OutputArea")


def run(page, code, last_line=None, first_line=None):
    """Click into a cell, type over one of its lines, and press Shift+Enter."""
    editor = cell(page, code).locator(".cm-content")
    editor.click()
    for text, keys in ((first_line, ("Home", "Shift+End")), (last_line, ("End", "Shift+Home"))):
        if text:
            page.keyboard.press(f"ControlOrMeta+{keys[0]}")
            page.keyboard.press(keys[1])
            page.keyboard.type(text)
    page.keyboard.press("Shift+Enter")
    expect(cell(page, code).locator(".jp-InputPrompt")).to_have_text(re.compile(r"\d"), **WAIT)


def save(page):
    with page.expect_response(lambda r: r.request.method == "PUT" and "/api/contents" in r.url):
        page.keyboard.press("ControlOrMeta+s")


def answer(values):
    return f"answer = {[round(value, 1) for value in values]}"


@pytest.mark.parametrize("language", ["en", "ru"])
def test_first_hour_and_second_day(lab, download, language, capsys):
    first_cell, wrong, right, variant, one_right = WORDS[language]
    set_language(language)
    opening = 'tasks = exercises("start", variant=417, student="{}")'

    with day(lab.browser, download, language) as page:
        expect(page.locator(".jp-DirListing-item", has_text="01_structure")).to_be_visible(**WAIT)
        expect(page.locator(".jp-DirListing-item", has_text="solutions")).to_have_count(0)
        run(page, "import numpy", last_line=opening.format(""))
        run(page, "four_bar_explorer")
        expect(page.locator(".mk-view .mk-picture")).to_be_visible(**WAIT)

        # The page still shows variant 1, and that is the one which the student solves.
        run(page, CHECK, first_line=answer(TASK.solution(1)))
        expect(output(page, CHECK)).to_contain_text(f"{wrong}. {variant}", **WAIT)
        expect(output(page, CHECK)).to_contain_text(f"= {TASK.given(417).c} ", **WAIT)

        hints = output(page, SHOW).locator("summary")
        hints.nth(0).click()
        expect(hints.nth(1)).to_be_visible()
        expect(hints.nth(2)).to_be_hidden()

        run(page, CHECK, first_line=answer(TASK.solution(417)))
        expect(output(page, CHECK)).to_contain_text(f"✓ {right}. {variant}", **WAIT)
        run(page, "import numpy", last_line=opening.format("Иванова"))
        run(page, "tasks.summary")
        expect(output(page, "tasks.summary")).to_contain_text("Иванова", **WAIT)
        expect(output(page, "tasks.summary")).to_contain_text(one_right)
        save(page)

    with day(lab.browser, download, language, "--ServerApp.use_redirect_file=False") as page:
        expect(output(page, "four_bar_explorer").locator("img")).to_be_visible(**WAIT)
        assert_no_error(page, language)
        run(page, "tasks.summary")
        expect(output(page, "tasks.summary")).to_contain_text(first_cell, **WAIT)
        assert_no_error(page, language)

        run(page, "import numpy")
        run(page, "tasks.summary")
        expect(output(page, "tasks.summary")).to_contain_text(one_right, **WAIT)

        run(page, CHECK, first_line=answer(TASK.solution(417)[:1]))
        expect(output(page, CHECK)).to_contain_text(_(TASK.answer.missing), **WAIT)
        run(page, CHECK, first_line=answer(TASK.solution(417)[::-1]))
        expect(output(page, CHECK)).to_contain_text(f"✓ {right}. {variant}", **WAIT)
        save(page)

    for original in (ROOT / "notebooks").rglob("00_start.ipynb"):
        assert (download / original.relative_to(ROOT)).read_bytes() == original.read_bytes()
    assert main(["mark", str(download / "mechkit-workbook")]) == 0
    assert re.search(r"Иванова +417 +1/", capsys.readouterr().out)
