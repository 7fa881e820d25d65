"""What chapter 6 and its paper say about the three machines."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.chapters import hydraulic_kinematics as chapter
from mechkit.chapters.hydraulic_kinematics import bisection, lift, tasks
from mechkit.chapters.hydraulic_kinematics.explorers import det_h
from mechkit.chapters.hydraulic_kinematics.machines import MACHINES, length_sliders
from mechkit.chapters.hydraulic_kinematics.pictures import picture
from mechkit.chapters.hydraulic_kinematics.strokes import quick_stroke, working_stroke
from mechkit.exercise import Data
from mechkit.view import Label, Polygon, scheme

LOADER = chapter.mechanism("a")


def stroke(kind):
    return mk.sweep(chapter.mechanism(kind), MACHINES[kind].lengths())


@pytest.mark.parametrize("kind", MACHINES)
def test_each_machine_is_one_class_four_group_with_a_cylinder_that_can_be_built(kind):
    mech, (shortest, longest) = chapter.mechanism(kind), np.array(MACHINES[kind].stroke) / 1000
    structure = mk.decompose(mech)
    assert [group.assur_class for group in structure.groups] == [4]
    assert all(structure.numbers[link] == int(link) for link in "12345")
    low, high = mk.travel(mech)
    assert low + 0.05 < shortest < longest < high - 0.05
    head, gland = (contact.at for contact in mech.slides["cylinder"].contacts)
    assert shortest + head > 0.05  # the head clears the barrel's bottom
    assert gland < shortest - 0.05  # the rod's eye stays outside
    assert gland - (longest + head) > 0.1  # the head stays well inside


def test_the_machines_do_their_jobs():
    loader, grapple, strut = map(stroke, "abc")
    assert np.ptp(loader.position("K")[:, 1]) > 2.4
    assert abs(np.degrees(loader.angle("5")) - 90).max() < 8
    assert (grapple.omega("1") * grapple.omega("4") < 0).all()
    opening = (grapple.position("L") - grapple.position("K"))[:, 0]
    assert opening[0] > 1.4 and 0 < opening[-1] < 0.1
    assert np.ptp(strut.position("K")[:, 1]) > 2


def test_the_boom_turns_steadily_in_mid_stroke_and_sharply_near_the_ends():
    middle = mk.sweep(LOADER, np.linspace(0.9, 1.1, 21)).omega("1")
    assert middle.max() < 1.1 * middle.min()
    assert (stroke("a").omega("1")[[0, -1]] > 1.4 * middle.min()).all()
    assert (mk.sweep(LOADER, [0.7, 1.283]).omega("1") > 5 * middle.min()).all()


@pytest.mark.parametrize("kind", "ab")
def test_det_h_vanishes_at_the_dead_positions_as_a_square_root(kind):
    mech = chapter.mechanism(kind)
    for end, inwards in zip(mk.travel(mech), (1, -1)):
        near = mk.sweep(mech, end + inwards * np.array([1e-8, 4e-8]))
        assert abs(det_h(near)[0]) < 1e-2 * abs(det_h(stroke(kind))).min()
        assert det_h(near)[1] / det_h(near)[0] == pytest.approx(2, rel=0.02)
        assert near.omega("1")[0] / near.omega("1")[1] == pytest.approx(2, rel=0.02)


def test_three_lines_meet_at_a_dead_position():
    for end, inwards in zip(mk.travel(LOADER), (1, -1)):
        pose = mk.sweep(LOADER, [end + inwards * 1e-10])
        lines = [
            np.cross(*([*pose.position(point)[0], 1] for point in pair))
            for pair in ("OC", "ED", "AB")
        ]
        assert abs(np.linalg.det(lines)) < 1e-4


@settings(max_examples=25)
@given(st.floats(750, 1230))
def test_bisection_agrees_with_the_solver_and_every_assembly_is_a_root(length):
    found = bisection.halve(-60, 70, length, -1, 45)[-1].mean()
    assert found == pytest.approx(np.degrees(mk.sweep(LOADER, [length / 1000]).angle("1")[0]))
    for pose in mk.assemble(LOADER, length / 1000):
        errors = [bisection.residual(np.degrees(pose.angle("1")), length, z) for z in (-1, 1)]
        assert np.abs(errors).min() < 1e-3


def test_a_scan_misses_the_close_pair_that_holds_the_working_assembly():
    angles = np.degrees([pose.angle("1") for pose in mk.assemble(LOADER, 0.695)])
    found = [each for z in (-1, 1) for each in bisection.brackets(695, 10, z)]
    missed = [angle for angle in angles if not any(a < angle < b for a, b in found)]
    assert (len(angles), len(missed)) == (6, 2)
    assert all(-80 < angle < -70 for angle in missed)
    assert max(missed) == pytest.approx(np.degrees(mk.sweep(LOADER, [0.695]).angle("1")[0]))
    assert sum(len(bisection.brackets(695, 2, z)) for z in (-1, 1)) == 6


def test_the_explorer_counts_what_the_scan_finds():
    explorer = chapter.bisection_explorer()
    assert explorer.scene.note == "Assemblies: 4. Sign changes found by the scan: 3."
    explorer.press("A close pair")
    assert explorer.scene.note == "Assemblies: 6. Sign changes found by the scan: 4."
    assert explorer.set(step=5).scene.note == "Assemblies: 6. Sign changes found by the scan: 6."


@pytest.mark.parametrize("kind", MACHINES)
def test_no_length_slider_flips_the_assembly(kind):
    machine = MACHINES[kind]
    for name, reach in machine.ranges.items():
        for side in (-1, 1):
            size = machine.mechanism.dimensions[name].value + side * reach
            motion, _warning = working_stroke(kind, {f"{kind}_{name}": size})
            usual = mk.sweep(machine.mechanism, motion.inputs[40:41])
            for link in "145":
                assert abs(motion.angle(link)[40] - usual.angle(link)[0]) < 0.5, (name, side)


def test_a_stroke_cut_short_is_reported():
    assert chapter.motion_explorer().scene.note == ""
    assert "dead position" in chapter.motion_explorer().set(a_x_A=700, a_x_B=950).scene.note


def test_an_unknown_scheme_is_named():
    with pytest.raises(mk.MechkitError, match="'a', 'b', 'c'"):
        chapter.mechanism("d")


@pytest.mark.parametrize("variant", range(1, 9))
def test_the_lift_tasks_agree_with_the_solver(variant):
    data = tasks.RATES.given(variant)
    motion = mk.sweep(lift.lift_mechanism(data), [lift.length(data) / 1000], data.v / 1000)
    rates = motion.omega("1")[0], motion.epsilon("1")[0]
    assert tasks.RATES.solution(variant) == pytest.approx(rates)

    wanted, (data.OC, lead) = tasks.LAYOUT.given(variant), tasks.LAYOUT.solution(variant)
    data.CB = data.OA + lead
    ends = np.array([wanted.closed, wanted.closed + wanted.stroke]) / 1000
    angles = np.degrees(mk.sweep(lift.lift_mechanism(data), ends).angle("1"))
    assert angles == pytest.approx([wanted.low, wanted.high], abs=1)
    assert tasks.LAYOUT.check(variant, [lead, data.OC]).state == "right"
    assert tasks.LAYOUT.check(variant, [data.OC + 30, lead]).state == "wrong"


@st.composite
def slider_settings(draw):
    kind = draw(st.sampled_from("abc"))
    sliders = [each for each in length_sliders() if each.name.startswith(kind)]
    return kind, {each.name: draw(st.integers(int(each.low), int(each.high))) for each in sliders}


@settings(max_examples=40)
@given(slider_settings())
def test_driving_from_link_1_gives_the_motion_that_the_cylinder_gives(setting):
    kind, sizes = setting
    quick, warning = quick_stroke(kind, sizes, 0.1, -0.05)
    usual, usual_warning = working_stroke(kind, sizes)
    lengths = quick.slide_travel("cylinder")
    assert warning == usual_warning
    assert lengths == pytest.approx(usual.inputs, abs=2e-4)
    driven = mk.sweep(usual.mechanism, lengths, 0.1, -0.05)
    assert quick.position("K") == pytest.approx(driven.position("K"), abs=1e-6)
    for link in "1245":
        assert quick.omega(link) == pytest.approx(driven.omega(link), rel=1e-5, abs=1e-7)
        assert quick.epsilon(link) == pytest.approx(driven.epsilon(link), rel=1e-5, abs=1e-7)


@pytest.mark.parametrize("kind", MACHINES)
def test_the_usual_machines_take_the_quick_way_and_keep_their_link_numbers(kind):
    motion = quick_stroke(kind, {}, 0.1, 0)[0]
    assert motion.mechanism.driver.name == "1"
    drawn, usual = (
        {shape.text: shape.at for shape in picture(kind, each) if isinstance(shape, Label)}
        for each in (motion, stroke(kind))
    )
    for number in "12345":
        assert drawn[number] == pytest.approx(usual[number], abs=1)


def test_a_dragged_pin_moves_its_slider_and_the_boom_turns_faster():
    explorer = chapter.motion_explorer()
    x, y = 1000 * stroke("a").position("A")[40]
    assert explorer.pull("A", x + 30, y).values["a_x_A"] > 650
    moved = quick_stroke("a", {"a_x_A": 690}, 1, 0)[0]
    assert (moved.omega("1") > stroke("a").omega("1")).all()


@pytest.mark.parametrize("h", [-0.15, 0, 0.25])
def test_the_printed_matrix_of_the_offset_guide_gives_the_solvers_rates(h):
    motion = mk.sweep(chapter.mechanism("c").with_dimensions(h=1000 * h), [0.9], speed=0.1)
    A, B, C, E = (complex(*motion.position(pin)[0]) for pin in "ABCE")
    s = np.sqrt(abs(E - C) ** 2 - h**2)
    e2, e4 = (B - A) / 0.9, (E - C) / (s - 1j * h)
    H = [
        [-A.imag, -(B - A).imag, (B - C).imag, 0],
        [A.real, (B - A).real, -(B - C).real, 0],
        [-E.imag, 0, s * e4.imag - h * e4.real, -e4.real],
        [E.real, 0, -s * e4.real - h * e4.imag, -e4.imag],
    ]
    w1, w2, w4, v54 = rates = np.linalg.solve(H, [-0.1 * e2.real, -0.1 * e2.imag, 0, 0])
    Q1 = w1**2 * A + w2**2 * (B - A) - w4**2 * (B - C) - 0.2j * w2 * e2
    Q2 = w1**2 * E - w4**2 * (E - C) + 2j * w4 * v54 * e4
    second = np.linalg.solve(H, [Q1.real, Q1.imag, Q2.real, Q2.imag])
    for order, found, turning in ((1, rates, motion.omega), (2, second, motion.epsilon)):
        expected = [*map(turning, "124"), motion.slide_travel("guide", order)]
        assert found == pytest.approx(np.ravel(expected))


def test_the_worked_examples_of_the_lift():
    motion = mk.sweep(lift.lift_mechanism(lift.EXAMPLE), [1.29**0.5], speed=0.1)
    assert (motion.omega("1")[0], motion.epsilon("1")[0]) == pytest.approx((0.328, 0.091), abs=5e-4)
    fitted = lift.lift_mechanism(Data(OC=801.55, OE=1400, OA=500, CB=990.95, alpha=0))
    assert np.degrees(mk.sweep(fitted, [0.7, 1.2]).angle("1")) == pytest.approx([-30, 45], abs=0.02)


def test_the_loader_is_drawn_even_where_no_bracket_is_found():
    panel = chapter.bisection_explorer().set(length=1300).scene.panels[0]
    assert "No bracket" in panel.title
    assert {"A", "B", "α"} <= {shape.text for shape in panel.shapes if isinstance(shape, Label)}


@pytest.mark.parametrize("length", [0.75, 1.0, 1.23])
def test_a_still_cylinder_is_drawn_with_its_real_barrel_and_rod(length):
    motion = mk.sweep(LOADER, [length])
    for link, pin, real in (("2", "A", 680), ("3", "B", 660)):
        parts = [s for s in scheme(motion, only=[link]) if isinstance(s, Polygon)]
        axis = (motion.position("B") - motion.position("A"))[0] / length
        reach = abs((parts[-1].points[0] - 1000 * motion.position(pin)) @ axis)
        assert (reach.max() if link == "2" else reach.mean()) == pytest.approx(real)
