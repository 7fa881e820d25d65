"""What chapter 6 and its paper say about the three machines."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.chapters import hydraulic_kinematics as chapter
from mechkit.chapters.hydraulic_kinematics import bisection, lift, tasks
from mechkit.chapters.hydraulic_kinematics.explorers import det_h
from mechkit.chapters.hydraulic_kinematics.machines import MACHINES, working_stroke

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
