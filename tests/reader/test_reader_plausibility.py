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
