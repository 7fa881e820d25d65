"""A student's own mechanism under the mouse: turned, resized, saved and taken step by step."""

import pytest

import mechkit as mk

CELL = """
import mechkit as mk
mk.explore(mk.FourBar(200, 70, 190, 150).mechanism(unit="mm"))
"""
SCHEME = 0


@pytest.fixture(scope="module")
def notebook(lab):
    with lab.open(lab.write(CELL)) as opened:
        yield opened


@pytest.fixture
def explorer(notebook):
    (explorer,) = notebook.explorers
    explorer.press("Reset")
    explorer.scrub(0)
    return explorer


def drag(explorer, *points):
    explorer.stroke([explorer.spot(SCHEME, *point) for point in points])


def test_the_crank_turns_under_its_symbols(explorer):
    drag(explorer, (70, 0), (50, 50), (0, 70))
    assert 2 * explorer.frame() == pytest.approx(90, abs=3)
    assert {"φ1", "ω1", "ω3"} <= set(explorer.text().split("\n"))
    assert explorer.value("b") == 70


def test_a_pivot_and_a_pin_are_dragged_and_the_result_is_saved(explorer):
    drag(explorer, (200, 0), (180, 0))
    explorer.page.keyboard.down("Shift")
    drag(explorer, (70, 0), (50, 0))
    explorer.page.keyboard.up("Shift")
    sizes = {name: explorer.value(name) for name in "abcd"}
    assert sizes == pytest.approx({"a": 180, "b": 50, "c": 190, "d": 150}, abs=3)
    saved = mk.loads(explorer.download("Save the mechanism").decode())
    assert {name: size.value for name, size in saved.dimensions.items()} == sizes


def test_centrodes_and_steps_are_a_choice_away(explorer):
    explorer.choose("centrodes", 1)
    assert "moving centrode" in explorer.text()
    explorer.choose("view", "plans, step by step")
    before = explorer.picture()
    explorer.press("Next ›")
    assert explorer.picture() != before
