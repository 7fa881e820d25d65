"""A saved explorer shows its picture, and comes to life whenever its Python is there."""

import nbformat
from playwright.sync_api import expect

CELL = """
import mechkit as mk
from mechkit.view import *

mk.set_language("ru")
Explorer(lambda x: Scene(Panel([Label((0, 0), f"x = {x:g}")])), [Slider("x", "x", 2, 0, 10, 1)])
"""
PATIENCE = {"timeout": 90_000}


def shows_the_saved_picture(page):
    expect(page.locator(".mk-saved")).to_contain_text("Запустить все ячейки", **PATIENCE)
    page.wait_for_function("document.querySelector('.mk-saved img').naturalWidth > 0")
    assert "widget" not in page.locator(".jp-OutputArea").first.text_content()


def test_reload_then_a_new_kernel_trusted_and_not(lab):
    path = lab.write(CELL)
    with lab.open(path) as notebook:
        notebook.explorers[0].type("x", 7)
        notebook.reload()
        expect(notebook.page.locator(".mk-view")).to_be_visible(**PATIENCE)
        assert notebook.explorers[0].value("x") == 7
        notebook.explorers[0].type("x", 8)
        assert "x = 8" in notebook.explorers[0].text()

    # Any change made outside JupyterLab breaks the signature by which it trusts a notebook.
    copy = nbformat.read(lab.folder / path, 4)
    copy.cells[0].source += "\n"
    nbformat.write(copy, lab.folder / f"untrusted_{path}")
    for name, trusted in ((path, True), (f"untrusted_{path}", False)):
        with lab.open(name, run=False) as notebook:
            shows_the_saved_picture(notebook.page)
            cell = "jupyterapp.shell.currentWidget.model.cells.get(0)"
            assert notebook.page.evaluate(f"{cell}.trusted") == trusted
            if not trusted:
                notebook.run()
                notebook.explorers[0].type("x", 3)
                assert "x = 3" in notebook.explorers[0].text()
                assert "сохранённый" not in notebook.page.locator(".mk-saved").text_content()
