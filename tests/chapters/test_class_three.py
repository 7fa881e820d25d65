"""The closed forms of chapter 5 against the general solver, and the claims of its text."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.chapters import class_three
from mechkit.chapters.class_three import tasks
from mechkit.chapters.class_three.branches import TURN, branches
from mechkit.chapters.class_three.explorers import SIX
from mechkit.chapters.class_three.valve import Valve, off_chord
from mechkit.linkage import Coordinate, sketched_at

SIX_WAYS = Valve(**{name: size for name, size in SIX.items() if name != "phi1"})
LOW, HIGH = (5, 25, 10, 10, 20, -40, 0), (35, 80, 50, 50, 80, 40, 80)


def spools(mech, phi1):
    return sorted(1000 * pose.position("F")[0] for pose in mk.assemble(mech, phi1))


def spool_path(mech, degrees):
    return 1000 * mk.sweep(mech, np.radians(degrees)).position("F")[:, 0]


def non_linearity(mech, swing):
    degrees = np.linspace(90 - swing, 90 + swing, 201)
    return abs(off_chord(degrees, spool_path(mech, degrees))).max()


def crossings(found, phi1):
    """X_F wherever a branch passes this angle."""
    values = []
    for branch in found:
        turns = (branch.phi1 - phi1) / TURN
        for i in np.flatnonzero(np.diff(np.floor(turns))):
            part = (np.floor(turns[i : i + 2]).max() - turns[i]) / (turns[i + 1] - turns[i])
            values.append(branch.X[i] + part * (branch.X[i + 1] - branch.X[i]))
    return sorted(values)


def test_class_depends_on_the_input():
    mech = class_three.mechanism()
    inputs = {("link", "handle"): [3], ("slide", "bore"): [2, 2], ("link", "rocker"): [2, 2]}
    for driver, classes in inputs.items():
        groups = mk.decompose(replace(mech, driver=Coordinate(*driver))).groups
        assert [group.assur_class for group in groups] == classes


@settings(max_examples=80)
@given(st.integers(0, 2**32 - 1))
def test_polynomial_dyads_and_solver_find_the_same_assemblies(seed):
    chance = np.random.default_rng(seed)
    valve, phi1 = Valve(*chance.uniform(LOW, HIGH)), chance.uniform(0, TURN)
    expected, roots = spools(valve.mechanism(), phi1), valve.roots(phi1)
    real = np.angle(roots[abs(abs(roots) - 1) < 1e-7])
    assert sorted(valve.spool(phi1, real)) == pytest.approx(expected, abs=1e-3)
    # A drawn branch is a chain of chords, which cut the corner next to a fold.
    assert crossings(branches(valve), phi1) == pytest.approx(expected, abs=0.25)


@pytest.mark.parametrize("valve", [Valve(), Valve(a=30), SIX_WAYS])
def test_branches_end_in_dead_positions_where_three_lines_meet(valve):
    mech = valve.mechanism()
    for branch in branches(valve):
        middle = len(branch.X) // 2
        poses = mk.assemble(mech, branch.phi1[middle])
        pose = min(poses, key=lambda pose: abs(1000 * pose.position("F")[0] - branch.X[middle]))
        angles = [pose.angle(link) for link in ("rod", "lever", "rocker")]
        assert np.sign(valve.determinant(*angles)) == branch.sign
        ends = mk.travel(sketched := sketched_at(mech, pose))
        assert (ends is None) == branch.closed
        if ends:
            assert ends == pytest.approx(sorted(branch.phi1[[0, -1]]), abs=1e-3)
            motion = mk.sweep(sketched, [ends[0] + 1e-9])
            B, C, D, E, F = (np.append(motion.position(name)[0], 1) for name in "BCDEF")
            lines = np.array([np.cross(B, C), np.cross(E, D), (1, 0, -F[0])])
            lines /= np.hypot(lines[:, :1], lines[:, 1:2])
            assert abs(np.linalg.det(lines)) < 1e-4  # metres


def test_numbers_in_the_text():
    mech = class_three.mechanism()
    counts = [len(spools(mech, np.radians(angle))) for angle in (90, 116, 117, 214, 215)]
    assert counts == [4, 4, 2, 2, 4]
    assert len(spools(SIX_WAYS.mechanism(), np.radians(SIX["phi1"]))) == 6
    assert mk.travel(mech) is None
    assert np.diff(spool_path(mech, [89.5, 90.5])) == pytest.approx(-0.58, abs=0.005)
    errors = [
        non_linearity(*case) for case in ((mech, 10), (mech, 20), (Valve(a=10).working(), 20))
    ]
    assert errors == pytest.approx([0.10, 0.42, 1.76], abs=0.005)


def test_a_dead_position_in_the_working_range_is_named():
    explorer = class_three.spool_explorer().set(a=30, swing=60)
    dead = np.degrees(mk.travel(Valve(a=30).working())[0])
    assert f"{dead:.1f}°" in explorer.problem


@pytest.mark.parametrize("variant", range(1, 21))
def test_answers_agree_with_the_solver(variant):
    def case(task):
        data = task.given(variant)
        return data, tasks._valve(data).mechanism(), task.solution(variant)

    data, mech, angle = case(tasks.INVERSE)
    assert spool_path(mech, [angle]) == pytest.approx(data.X)

    data, mech, velocity = case(tasks.VELOCITY)
    motion = mk.sweep(mech, np.radians([data.phi1]), data.omega)
    assert 1000 * motion.velocity("F")[0, 0] == pytest.approx(velocity, rel=0.008)

    data, mech, positions = case(tasks.ASSEMBLIES)
    assert spools(mech, np.radians(data.phi1)) == pytest.approx(positions, abs=1e-3)

    data, mech, ends = case(tasks.DEAD)
    assert np.degrees(mk.travel(mech)) == pytest.approx(ends, abs=0.05)

    data, mech, answer = case(tasks.LINEARITY)
    stroke = np.ptp(spool_path(mech, [90 - data.swing, 90 + data.swing]))
    assert (stroke, non_linearity(mech, data.swing)) == pytest.approx(answer, rel=0.003)

    data, mech, (a, b) = case(tasks.DESIGN)
    reached = spool_path(mech.with_dimensions(a=a, b=b, c1=data.c1), [data.first, data.last])
    assert reached == pytest.approx([data.high, data.low], abs=0.05)
