"""Likely slips get a sentence, and sound files get none."""

from pathlib import Path

import pytest
from press_files import FULL, full

import mechkit as mk
from mechkit.linkage.plausibility import doubts

UNSKETCHED = {"triad_six", "tetrad_six"}
FILES = [
    *sorted(Path(mk.__file__).parent.rglob("*.toml")),
    *sorted((Path(__file__).parents[1] / "cases").glob("*.toml")),
]
BAR = 'centre = "S2"\nmass_per_metre = 20'
SKETCH = 'points = { C = ["BC", 0] }'


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_sound_files_raise_no_doubt(path):
    assert len(doubts(mk.load(path))) == (path.stem in UNSKETCHED)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (BAR, "mass = 3\ncentre = [112000, 0]", '"rod" lies 112000 mm from the link'),
        (BAR, "mass = 3\ncentre = [0.112, 0]", "typed in metres"),
        (BAR, "mass = 3", '"rod" has a mass but no "centre"'),
        (BAR, f"{BAR}\ninertia = 540", 'inertia of "rod"'),
        ("mass = 2", "mass = 2\ninertia = 1100", 'inertia of "crank"'),
        ('by_travel = [[0, 0], ["H / 4", 1], [160, 1]]', "table = [[0, 0], [0.16, 1]]", "0.16"),
        ("s = [0, 0.5, 1]", "s = [0, 0.08, 0.16]", '"expansion" of the load on "ram"'),
        (SKETCH, "", "does not settle"),
        (SKETCH, "points = { B = [57, 57] }", "C, S2 elsewhere"),
        (SKETCH, "points = { C = [60, 0] }", "does not settle"),
        (SKETCH, "points = { C = [0.37, 0.02] }", "does not settle"),
    ],
)
def test_a_slip_is_named(old, new, words):
    (sentence,) = doubts(mk.loads(full(old, new)))
    assert words in sentence


@pytest.mark.parametrize(
    "text",
    [
        FULL,
        full(BAR, "mass = 3\ncentre = [0, 0]"),
        full("mass = 2", "mass = 2\ninertia = 53"),  # a geared rotor
        full(SKETCH, "points = { C = [900, 100] }"),
        full('"4 * AB"', "10"),  # cannot be assembled, which the solver says itself
    ],
)
def test_what_may_be_meant_raises_no_doubt(text):
    assert doubts(mk.loads(text)) == []


def flat_four_bar(frame, coupler, rocker, sketched):
    """With a crank of 40 that is sketched along the frame."""
    return mk.loads(f"""
        links.frame.points = {{ A = [0, 0], D = [{frame}, 0] }}
        links.crank.points = {{ A = [0, 0], B = [40, 0] }}
        links.coupler.points = {{ B = [0, 0], C = [{coupler}, 0] }}
        links.rocker.points = {{ D = [0, 0], C = [{rocker}, 0] }}
        driver.link = "crank"
        sketch = {{ angle_deg = 0, points = {{ C = {sketched} }} }}
    """)


def test_a_singular_sketch_that_the_motion_misses_is_named():
    # B lies on D, so the kite's C could stand anywhere on a circle. In motion it is on the x axis.
    kite = flat_four_bar(40, 90, 90, [50, 89])
    assert mk.sweep(kite, 0).position("C")[0] == pytest.approx([130, 0], abs=1e-6)
    (sentence,) = doubts(kite)
    assert "does not pass through it" in sentence


@pytest.mark.parametrize("sizes", [(40, 90, 90), (90, 90, 40)], ids=["kite", "parallelogram"])
def test_a_singular_sketch_that_the_motion_passes_raises_no_doubt(sizes):
    assert doubts(flat_four_bar(*sizes, [125, 8])) == []
