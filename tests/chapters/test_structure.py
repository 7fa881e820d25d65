import re
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from mechkit import MechkitError
from mechkit.chapters import structure
from mechkit.exercise import Data
from mechkit.linkage import decompose, load, sweep
from mechkit.mobility import Pair, Scheme, analyse, strains

TASKS = {task.name: task for task in structure.TASKS}


@pytest.mark.parametrize(
    ("name", "driven_by", "kinds"),
    [
        ("press", "crank", ["RRR", "RRP"]),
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


def test_heat_wear_and_cranks_out_of_parallel_act_along_the_rod():
    explorer = structure.misfit_explorer().set(length=0)
    assert misfits(explorer.set(heat=30)) == {"along link 4": "0.45 mm"}  # 12e-6 · 30 · 1243
    assert misfits(explorer.set(heat=0, wear=0.3)) == {"along link 4": "0.30 mm"}
    assert misfits(explorer.set(length=0.3)) == {}
    pin = (180 + 240j) * np.exp(1j * np.radians(0.1))
    gap = abs(1400 - pin) - abs(1400 - (180 + 240j))
    assert misfits(explorer.set(length=0, wear=0, lead=0.1)) == {"along link 4": f"{gap:.2f} mm"}
    assert misfits(explorer.set(**structure.CURE_2, G="pin-in-slot", heat=60, wear=1)) == {}


def test_the_locomotive_turns_only_on_equal_cranks():
    explorer = structure.locomotive_explorer()
    assert not explorer.problem and explorer.scene.playback == "cycle"
    assert explorer.scene.svg(0) != explorer.scene.svg(9) and "equal" in explorer.scene.note
    drawn = load(Path(structure.__file__).with_name("locomotive.toml"))
    for length in (348, 352):
        jammed = explorer.set(third=length).scene
        assert "misses the pin D by 2 mm" in jammed.note
        with pytest.raises(MechkitError, match="fails to close by 2 mm"):
            sweep(drawn.with_dimensions(DE=length), [drawn.sketch.input])


def test_the_worked_design_holds_after_the_guide_was_freed():
    explorer = structure.mill_explorer()
    explorer.press("Two rods, cure 1")
    explorer.set(G="pin-in-slot")
    explorer.press("One rod")
    assert "q = W + 6k − f = 1 + 6·1 − 7 = 0" in explorer.set(A="cylindrical", C="ball").scene.note


def test_a_turn_that_stands_in_fails_at_the_dead_positions_and_a_true_slide_does_not():
    for degrees in range(0, 360, 45):
        placed = at_crank_angle(structure.slider_crank(), np.radians(degrees))
        on_a_bar = Scheme([*placed.pairs[:3], replace(placed.pair("G"), at=placed.pair("C").at)])
        assert analyse(on_a_bar.with_kinds(A="ball", G="cylindrical")).redundant == (
            degrees in (0, 180)
        )
        assert analyse(on_a_bar.with_kinds(A="ball", C="cylindrical")).redundant == 0


def test_the_worked_examples():
    refitted = analyse(structure.two_rods().with_kinds(A="ball-in-cylinder"))
    assert (refitted.mobility, refitted.redundant) == (1, 4)
    with_a_cross = structure.slider_crank().with_kinds(C="universal")
    assert list(map(str, strains(with_a_cross))) == ["along x", "about y"]
    assert round(TASKS["rod_force"].solve(Data(length=1240, diameter=75, error=0.5))) == 187


def test_a_dyad_may_be_read_from_either_end():
    task = TASKS["dyads"]
    variants = [v for v in range(1, 30) if {"RRP", "RPP"} & set(task.solution(v))]
    assert variants
    for variant in variants:
        backwards = [kind[::-1] for kind in task.solution(variant)]
        assert task.check(variant, backwards).state == "right"


def test_an_unknown_machine_or_input_gets_a_sentence():
    for call in (("pres",), ("press", "ram")):
        with pytest.raises(MechkitError, match="Choose one of"):
            structure.machine(*call)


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
