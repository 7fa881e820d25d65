import re
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from mechkit import MechkitError
from mechkit.chapters import structure
from mechkit.linkage import decompose
from mechkit.mobility import Pair, Scheme, analyse

TASKS = {task.name: task for task in structure.TASKS}


@pytest.mark.parametrize(
    ("name", "driven_by", "kinds"),
    [
        ("conveyor", "crank", ["RRR", "RRP"]),
        ("conveyor", "slider", ["RRR", "RRR"]),
        ("shaper", "crank", ["RPR", "RRP"]),
        ("shaper", "slider", ["RRR", "RRP"]),
        ("slotter", "crank", ["RPR", "PRP"]),
        ("slotter", "slider", ["RPR", "RRP"]),
        ("feeder", "crank", ["RRR", "RPP"]),
        ("feeder", "slider", ["RRP", "RRR"]),
        ("pusher", "crank", ["RRR", "PRP"]),
        ("pusher", "slider", ["RPR", "RRR"]),
        ("valve", "crank", [""]),
        ("valve", "rocker", ["RRP", "RRR"]),
        ("valve", "slider", ["RRR", "RRR"]),
    ],
)
def test_groups_depend_on_the_input(name, driven_by, kinds):
    found = decompose(structure.machine(name, driven_by))
    assert found.mobility == 1
    assert [group.kind for group in found.groups] == kinds


def test_every_machine_moves_from_every_input():
    explorer = structure.groups_explorer()
    for name, link in product(*(each.options for each in explorer.settings.values())):
        explorer.set(name=name, driven_by=link)
        assert not explorer.problem
        highest = "III" if (name, link) == ("valve", "crank") else "II"
        assert explorer.scene.note.endswith(f"3·5 − 2·7 = 1. The mechanism is of class {highest}.")


@pytest.mark.parametrize(
    ("button", "w", "q"),
    [
        ("Five pins", 2, 3),
        ("Five pins, cure 1", 5, 0),
        ("Five pins, cure 2", 5, 0),
        ("Two rods", 1, 7),
        ("Two rods, cure 1", 1, 1),
        ("Two rods, cure 2", 1, 1),
    ],
)
def test_each_scheme_is_one_click_from_any_setting(button, w, q):
    explorer = structure.mill_explorer().set(O="ball", C="contact", G="cylindrical")
    explorer.press(button)
    picture, *tables = explorer.scene.panels
    assert re.fullmatch(rf"W = {w} .*, q = {q}", picture.title)
    texts = [getattr(shape, "text", "") for table in tables for shape in table.shapes]
    assert texts.count("strain") == q


def misfits(explorer):
    rows = explorer.scene.panels[1].rows
    return {name: size for _loop, name, size in rows if re.search("[1-9]", size)}


def test_misfit_follows_the_sliders_and_vanishes_when_cured():
    explorer = structure.misfit_explorer()
    assert misfits(explorer) == {"along link 4": "0.50 mm"}
    assert misfits(explorer.set(drive="slider-crank")) == {}
    assert misfits(explorer.set(tilt=0.1)) == {"along x": "2.13 mm", "about z": "0.10°"}
    explorer.press("Two rods, cure 1")
    assert misfits(explorer.set(length=-2)) == {"along link 4": "2.00 mm"}
    assert misfits(explorer.set(G="pin-in-slot")) == {}


def at_crank_angle(scheme, angle):
    pin = 300 * np.array([np.cos(angle), np.sin(angle)])
    stand = pin[0] + np.sqrt(1240**2 - pin[1] ** 2)
    places = {"A": pin, "H": pin, "C": (stand, 0), "F": (stand, 0), "G": (stand, -300)}
    return Scheme([replace(p, at=(p.at[0], *places.get(p.name, (0, 0)))) for p in scheme.pairs])


@pytest.mark.parametrize("cure", [structure.CURE_1, structure.CURE_2])
def test_the_cured_drive_stays_self_aligning_through_a_turn(cure):
    cured = structure.two_rods().with_kinds(**cure, G="pin-in-slot")
    for angle in np.radians(range(0, 360, 30)):
        result = analyse(at_crank_angle(cured, angle))
        assert (result.mobility, result.redundant) == (1, 0)


def test_design_needs_the_right_freedoms_and_not_just_their_number():
    task = TASKS["design"]
    for variant in range(1, 30):
        d = task.given(variant)
        left = [d.first_size if name == d.first else 5 - d.first_size for name in "AC"]
        right = [d.second_size if name == d.second else 5 - d.second_size for name in "HF"]
        assert task.check(variant, [*left, *right, 2]).state == "right"
        left[d.first == "A"] += 1
        assert task.check(variant, [*left, *right, 1]).state == "wrong"


def test_an_open_chain_has_no_table():
    with pytest.raises(MechkitError, match="no closed loop"):
        structure.table_picture(Scheme([Pair("A", "ball", (0, 1), (0, 0, 0))]))


def test_the_example_in_the_manual_prints_what_it_says(capsys):
    page = (Path(__file__).parents[2] / "docs" / "mobility.md").read_text(encoding="utf-8")
    code = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"  # (.*)", code)
