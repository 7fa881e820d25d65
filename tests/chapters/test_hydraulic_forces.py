"""What chapter 7 and its paper say about forces and friction."""

import re
from dataclasses import replace

import nbformat
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.chapters import hydraulic_forces as chapter
from mechkit.chapters.hydraulic_forces import tasks
from mechkit.chapters.hydraulic_forces.loading import efficiency, loaded
from mechkit.chapters.hydraulic_kinematics import lift, mechanism
from mechkit.chapters.hydraulic_kinematics.machines import MACHINES
from mechkit.chapters.hydraulic_kinematics.strokes import working_stroke
from mechkit.exercise import Data
from mechkit.linkage import Load
from tools.refresh import NOTEBOOKS


def forces(kind, load=10, mu=0.12, speed=100):
    return loaded(working_stroke(kind, {})[0], load, mu, speed)


def width(kind, **settings):
    speed = settings.pop("speed", 100)
    out, back = (forces(kind, speed=way * speed, **settings).drive for way in (1, -1))
    return np.mean(out - back)


@pytest.mark.parametrize("kind", MACHINES)
def test_friction_alone_separates_extension_from_retraction(kind):
    ideal, out, back = forces(kind, mu=0), forces(kind), forces(kind, speed=-100)
    assert ideal.drive == pytest.approx(forces(kind, mu=0, speed=-100).drive)
    assert (out.drive > ideal.drive).all() and (ideal.drive > back.drive).all()
    assert (back.drive > 0).all()
    assert efficiency(out) == pytest.approx(ideal.drive / out.drive)
    assert efficiency(back) == pytest.approx(back.drive / ideal.drive)


@pytest.mark.parametrize("kind", MACHINES)
def test_reusing_the_poses_changes_no_force(kind):
    rough = chapter.with_friction(mechanism(kind), 0.12)
    afresh = mk.solve_forces(mk.sweep(rough, MACHINES[kind].lengths(), speed=0.1))
    assert forces(kind).drive == pytest.approx(afresh.drive)


@settings(max_examples=20)
@given(st.sampled_from("abc"), st.floats(1, 30), st.floats(0, 0.4), st.floats(10, 300))
def test_the_loop_is_the_heat_made_in_the_pairs(kind, load, mu, speed):
    out, back = (forces(kind, load, mu, way * speed) for way in (1, -1))
    heat = 0
    for each in (out, back):
        motion, mech = each.motion, each.motion.mechanism
        for pin, (one, other) in mech.pins.items():
            slip = abs(motion.omega(one) - motion.omega(other))
            heat += mu * 0.025 * np.hypot(*each.reaction(pin, one).T) * slip
        for slide in mech.slides:
            pressed = abs(each.contact_forces(slide)).sum(axis=1)
            heat += mu * pressed * abs(motion.slide_travel(slide, 1))
    assert (out.drive - back.drive) * speed / 1000 == pytest.approx(heat, abs=1e-5)


def test_the_loop_grows_with_friction_and_load_but_hardly_with_speed():
    usual = width("a")
    assert width("a", mu=0.24) / usual == pytest.approx(2, rel=0.05)
    assert 1.6 < width("a", load=20) / usual < 2
    assert width("a", speed=200) / usual == pytest.approx(1, rel=0.03)


def test_the_scheme_with_a_slider_loses_most_and_in_its_guide():
    assert min(MACHINES, key=lambda kind: efficiency(forces(kind)).mean()) == "c"
    strut = forces("c")
    guide = 0.12 * abs(strut.contact_forces("guide")).sum(axis=1)
    lost = guide * abs(strut.motion.slide_travel("guide", 1))
    assert lost.sum() > 0.5 * strut.friction_power.sum()


def test_the_tie_of_the_grapple_carries_almost_nothing():
    assert np.hypot(*forces("b").reaction("D", "5").T).max() < 1000


def test_a_bore_of_80_mm_stalls_at_the_bottom_and_100_mm_does_not():
    explorer = chapter.bore_explorer()
    assert explorer.scene.note.startswith("The lift takes 7.5 s")
    assert "stalls near l = 750 mm" in explorer.set(bore=80).scene.note
    assert explorer.set(pressure=20).scene.note.startswith("The lift takes 4.8 s")


def test_much_friction_locks_the_loader_and_negative_friction_is_refused():
    with pytest.raises(mk.MechkitError, match="self-locking"):
        mk.solve_forces(mk.sweep(chapter.with_friction(mechanism("a"), 1, 0.1), [0.7]))
    with pytest.raises(mk.MechkitError, match="zero or more"):
        chapter.with_friction(mechanism("a"), -0.1)


@pytest.mark.parametrize("variant", range(1, 9))
def test_the_lift_tasks_agree_with_the_solver(variant):
    def solved(data):
        mech = replace(lift.lift_mechanism(data), loads=(Load("1", 0, "E", (0, -1000 * data.P)),))
        return mk.solve_forces(mk.sweep(mech, [lift.length(data) / 1000]))

    drive = solved(tasks.DRIVE.given(variant)).drive[0]
    assert 1000 * tasks.DRIVE.solution(variant) == pytest.approx(drive)

    data = tasks.REACTIONS.given(variant)
    result = solved(data)
    expected = result.reaction("D", "5")[0, 1], np.hypot(*result.reaction("C", "4")[0])
    assert 1000 * np.array(tasks.REACTIONS.solution(variant)) == pytest.approx(expected)
    assert 1000 * tasks._reactions(data)["O"] == pytest.approx(
        np.hypot(*result.reaction("O", "1")[0])
    )

    duty, (bore, _flow) = tasks.BORE.given(variant), tasks.BORE.solution(variant)
    duty.alpha = duty.high
    assert solved(duty).drive[0] / (duty.eta / 100) < duty.p * np.pi * bore**2 / 4


def test_the_cylinders_pins_carry_most_except_at_the_very_top():
    found = forces("a")
    sizes = [np.hypot(*found.reaction(pin, link).T) for pin, link in zip("ABCDEO", "244551")]
    heaviest = np.argmax(sizes, axis=0)
    assert (heaviest[:-4] < 2).all() and heaviest[-1] == 5
    assert found.drive.argmax() == 0


def test_the_printed_matrix_is_the_one_that_the_notebook_solves():
    cells = nbformat.read(NOTEBOOKS / "07_hydraulic_forces.ipynb", 4).cells
    names = {}
    for cell in cells:
        if cell.cell_type == "code" and re.search("import numpy|POLE =|PINS =", cell.source):
            exec(cell.source, names)

    def entry(text):
        if vector := re.fullmatch(r"(-?)([xy])_\{(.)(.)\}", text):
            sign, axis, start, end = vector.groups()
            way = names["motion"].position(end)[0] - names["motion"].position(start)[0]
            return float(sign + "1") * way["xy".index(axis)]
        return float(text.replace(r"\cdot", "0"))

    table = next(cell.source for cell in cells if r"\begin{array}" in cell.source)
    rows = [line.split(r"\\")[0] for line in table.splitlines() if re.match(r"\d\S*:\\ ", line)]
    printed = np.array([[entry(text.strip()) for text in row.split("&")[1:]] for row in rows])
    assert printed == pytest.approx(names["S"])
    assert not printed[:8, 8:].any()
    solved = mk.solve_forces(names["motion"])
    expected = [solved.reaction(pin, on=links[1])[0] for pin, links in names["PINS"].items()]
    assert np.linalg.solve(printed, names["L"]) == pytest.approx(np.ravel(expected))


def test_the_worked_example_of_the_lift():
    mech = lift.lift_mechanism(Data(**vars(lift.EXAMPLE), P=10))
    motion = mk.sweep(mech, [1.29**0.5], speed=0.1)
    ideal = mk.solve_forces(motion)
    sizes = [np.hypot(*ideal.reaction(pin, link)[0]) / 1000 for pin, link in zip("BDCO", "4441")]
    assert sizes == pytest.approx([39.8, 20.0, 22.6, 30.7], abs=0.05)
    assert motion.omega("2")[0] == pytest.approx(0.114, abs=5e-4)
    rough = mk.solve_forces(mk.sweep(chapter.with_friction(mech, 0.12), motion.inputs, speed=0.1))
    assert efficiency(rough)[0] == pytest.approx(0.966, abs=0.005)


@pytest.mark.parametrize("variant", range(1, 4))
def test_a_lost_sign_and_a_fraction_for_per_cent_are_named(variant):
    sizes = np.abs(tasks.GUIDE.solution(variant))
    assert "minus" in tasks.GUIDE.check(variant, sizes).message
    lost, per_cent = tasks.EFFICIENCY.solution(variant)
    assert "not as a fraction" in tasks.EFFICIENCY.check(variant, [lost, per_cent / 100]).message
