"""What chapter 0 does not use: 3D, dragging, users' text, and a kernel that has gone."""

import pytest
from playwright.sync_api import expect

CELL = """
from mechkit.view import *

NAME = "<img src=x onerror=alert(1)> $x$"

def draw(x):
    flat = Panel([Marker((x, 1)), Label((x, 1), NAME)], xlim=(0, 10), ylim=(0, 2), name="map")
    solid = Panel3D([Polygon([(0, 0, 0), (1, 0, 0), (0, 1, 1)])], labels=("x", "y", "z"))
    return Scene(Row([flat, solid]))

Explorer(draw, [Slider("x", NAME, 2, 0, 10, 1)], on_drag=lambda panel, x, y, values: {"x": x})
"""


@pytest.fixture(scope="module")
def notebook(lab):
    with lab.open(lab.write(CELL)) as opened:
        yield opened


def test_dragging_reports_data_coordinates(notebook):
    (explorer,) = notebook.explorers
    explorer.drag("map", (2, 1), (7.5, 0.5))
    assert explorer.value("x") == pytest.approx(7.5, abs=0.05)


def test_the_camera_survives_an_update_and_is_saved_and_reset(notebook):
    (explorer,) = notebook.explorers
    explorer.press("Reset")
    start, saved = explorer.picture(), explorer.download("SVG")
    explorer.turn()
    turned = explorer.picture()
    explorer.type("x", 5)
    explorer.type("x", 2)
    assert explorer.picture() == turned != start
    assert explorer.download("SVG") != saved
    explorer.press("Reset")
    assert explorer.picture() == start


def test_names_stay_text(notebook):
    (explorer,) = notebook.explorers
    assert "<img src=x onerror=alert(1)> $x$" in explorer.text()
    assert "<img" in explorer.control("x").inner_text()
    assert explorer.root.locator("img, mjx-container").count() == 0


def test_after_a_restart_the_view_says_what_to_do(notebook):
    (explorer,) = notebook.explorers
    notebook.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    explorer.control("x").locator("[type=range]").press("End")
    expect(explorer.root.locator(".mk-late")).to_be_visible(timeout=60_000)
    notebook.run()
    explorer.type("x", 3)
    expect(explorer.root.locator(".mk-late")).to_be_hidden()
