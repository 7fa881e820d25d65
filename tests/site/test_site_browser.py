"""The built site in Chromium, under a subfolder, with no request that leaves the server."""

import json
import os
import shutil
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

from mechkit import set_language
from mechkit.chapters import CHAPTERS
from mechkit.cli import main
from mechkit.cli.lab import notebooks_folder
from mechkit.site.build import build_site
from tools.jupyterlab_driver import find_chromium
from tools.site_driver import Visitor, serve

PYODIDE = os.environ.get("MECHKIT_PYODIDE")
REASON = "The site was not opened in a browser. Set MECHKIT_PYODIDE to a folder of Pyodide 0.27.7."
pytestmark = [pytest.mark.browser, pytest.mark.skipif(not PYODIDE, reason=REASON)]
FIRST = CHAPTERS[0].notebook
LONG = 150_000


@pytest.fixture
def served():
    return []


@pytest.fixture
def visitor(tmp_path, served):
    with (
        serve(tmp_path / "www", served) as address,
        sync_playwright() as driver,
        driver.chromium.launch(executable_path=find_chromium()) as browser,
    ):
        student = Visitor(browser, f"{address}/courses/tmm")
        yield student
        assert student.faults == []


def publish(tmp_path, language, notebooks=None, solutions=False):
    set_language(language)
    folder = tmp_path / "www" / "courses" / "tmm"
    build_site(notebooks or notebooks_folder(), folder, solutions, Path(PYODIDE))


def test_from_the_front_page_to_the_marks_and_on_to_a_new_edition(
    visitor, served, tmp_path, capsys
):
    publish(tmp_path, "ru")
    page = visitor.page
    page.goto(f"{visitor.site}/")
    page.get_by_role("link").first.click()
    bar = page.locator(".mk-bar")
    expect(bar).to_contain_text("Python загружается", timeout=LONG)
    expect(bar).to_contain_text("только в этом браузере", timeout=LONG)

    page.locator(".jp-CodeCell .cm-content").first.click()
    page.keyboard.press("Control+End")
    page.keyboard.press("Enter")
    page.keyboard.insert_text('tasks = exercises("start", variant=417, student="Иванов")')
    visitor.run_all()
    explorer = visitor.first_explorer()
    before = explorer.picture()
    explorer.slide("b", 0.3)
    assert explorer.picture() != before
    assert not [path for path in served if "scipy" in path.name]

    (tmp_path / "handed in").mkdir()
    with page.expect_download() as download:
        bar.get_by_role("button", name="Скачать блокнот").click()
    download.value.save_as(tmp_path / "handed in" / download.value.suggested_filename)
    assert main(["mark", str(tmp_path / "handed in")]) == 0
    assert [
        line for line in capsys.readouterr().out.splitlines() if "Иванов" in line and "417" in line
    ]

    notebooks = shutil.copytree(notebooks_folder(), tmp_path / "revised")
    revised = nbformat.read(notebooks / "ru" / FIRST, 4)
    revised.cells[0].source = "# Исправленное издание"
    nbformat.write(revised, notebooks / "ru" / FIRST)
    publish(tmp_path, "ru", notebooks)
    visitor.open(FIRST)
    shown = page.locator(".jp-Notebook")
    expect(shown).to_contain_text("Иванов", timeout=LONG)
    bar.get_by_role("button", name="открыть новую").click()
    expect(shown).to_contain_text("Исправленное издание", timeout=LONG)
    expect(bar).to_contain_text("00_start-my-copy-1.ipynb")
    expect(bar.get_by_role("button", name="открыть новую")).to_be_hidden()
    kept = visitor.stored("00_start-my-copy-1.ipynb")
    assert "variant=417" in json.dumps(kept)


def test_every_chapter_and_its_solutions_run(visitor, tmp_path):
    publish(tmp_path, "en", solutions=True)
    for chapter in CHAPTERS:
        for path in (chapter.notebook, f"solutions/{chapter.notebook}"):
            visitor.open(f"{path}&reset")
            visitor.run_all()


def test_the_variants_are_those_of_the_installed_edition(visitor, tmp_path, capsys):
    publish(tmp_path, "en")
    visitor.open(FIRST)
    variants = (
        "from mechkit.chapters import CHAPTERS\n"
        "for task in (task for chapter in CHAPTERS for task in chapter.tasks):\n"
        "    print([task.text(variant) for variant in (*range(1, 31), 417, 999)])"
    )
    exec(variants, {})
    assert visitor.python(variants) == capsys.readouterr().out


def test_a_students_own_file_gives_a_report(visitor, tmp_path):
    publish(tmp_path, "en")
    visitor.open(FIRST)
    with visitor.page.expect_file_chooser() as chooser:
        visitor.page.locator(".jp-id-upload").first.click()
    chooser.value.set_files(Path(__file__).parents[1] / "cases" / "shaper.toml")
    listing = visitor.page.locator(".jp-DirListing-content")
    expect(listing).to_contain_text("shaper.toml", timeout=LONG)
    code = (
        "import mechkit as mk, mechkit.report\n"
        "print(mk.report.write_report(mk.load('shaper.toml'), 'shaper.html'))"
    )
    assert visitor.python(code).strip().endswith("shaper.html")
    assert "I(0, 1) → II(2, 3) → II(4, 5)" in visitor.stored("shaper.html")
