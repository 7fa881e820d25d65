"""The closed forms of chapter 5 against the general solver, and the claims of its text."""

import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.chapters import class_three
from mechkit.chapters.class_three import tasks
from mechkit.chapters.class_three.branches import TURN, branches
from mechkit.chapters.class_three.explorers import LONG_HANDLE, SIX
from mechkit.chapters.class_three.valve import Valve, off_chord
from mechkit.exercise import Data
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


def test_a_straight_handle_and_rod_make_no_fold():
    assert all(branch.closed for branch in branches(Valve(5, 31, 10, 36, 51, 11, 20)))


def test_numbers_in_the_text():
    mech = class_three.mechanism()
    counts = [len(spools(mech, np.radians(angle))) for angle in (90, 116, 117, 214, 215)]
    assert counts == [4, 4, 2, 2, 4]
    assert len(spools(SIX_WAYS.mechanism(), np.radians(SIX["phi1"]))) == 6
    assert mk.travel(mech) is None
    assert np.diff(spool_path(mech, [89.5, 90.5])) == pytest.approx(-0.58, abs=0.005)
    errors = [
        non_linearity(*case) for case in ((mech, 10), (mech, 20), (Valve(a=10).working(), 10))
    ]
    assert errors == pytest.approx([0.10, 0.42, 0.80], abs=0.005)


def numbers_in(text):
    return [float(x) for x in re.findall(r"[=≈] (-?[\d.]*\d)", text.replace("−", "-"))]


def test_first_settings_and_worked_examples_answer_no_variant():
    gallery = class_three.assembly_explorer()
    printed = [numbers_in(panel.title)[0] for panel in gallery.scene.panels if panel.title]
    assert len(printed) == 4
    dead = np.degrees(
        mk.travel(Valve(a=LONG_HANDLE["a"], by=LONG_HANDLE["by"]).mechanism())
    ).tolist()
    shown = [
        (tasks.ASSEMBLIES, printed),
        (tasks.ASSEMBLIES, spools(class_three.mechanism(), np.radians(gallery.values["phi1"]))),
        (tasks.VELOCITY, -16.1),
        (tasks.DEAD, dead),
        (tasks.LINEARITY, numbers_in(class_three.spool_explorer().scene.note)),
        (tasks.DESIGN, [Valve().a, Valve().b]),
    ]
    for (task, answer), variant in product(shown, range(1, 61)):
        assert task.check(variant, answer).state == "wrong", (task.name, variant)


def test_no_possible_data_give_the_first_stroke_and_non_linearity():
    shown = numbers_in(class_three.spool_explorer().scene.note)
    for a, by, swing in product(range(10, 23), range(40, 57, 2), range(16, 33, 2)):
        right = tasks.LINEARITY.solve(Data(a=a, by=by, swing=swing))
        assert shown != pytest.approx(right, rel=0.05)


def test_oil_under_pressure_reaches_the_side_that_the_spool_moves_to():
    scene = class_three.pump()
    shapes = scene.panels[0].shapes
    filled = [s for s in shapes if s.colour == "red" and s.shown is not None]
    middle = np.mean([s.points for s in filled], axis=(0, 1))[0]
    shifts = spool_path(class_three.mechanism(), scene.readouts[0].values) - Valve().b
    for frame in (0, len(shifts) // 2, -1):
        sides = {np.sign(s.points[:, 0].mean() - middle) for s in filled if s.shown[frame]}
        assert sides == {np.sign(round(shifts[frame]))} - {0}


def turn_to(explorer, degrees, again):
    angle = np.radians(degrees)
    explorer.pull("B", 20 * np.cos(angle), 20 * np.sin(angle), again=again)


@pytest.mark.parametrize("way", [1, -1])
def test_a_turn_by_hand_keeps_to_the_working_branch(way):
    explorer = class_three.branch_explorer()
    angles = explorer.values["phi1"] + way * np.arange(20, 400, 20)
    for count, (angle, X) in enumerate(zip(angles, spool_path(class_three.mechanism(), angles))):
        turn_to(explorer, angle, again=count > 0)
        assert explorer.values["phi1"] == angle % 360
        assert numbers_in(explorer.scene.note)[0] == pytest.approx(X, abs=0.51)


@pytest.mark.parametrize(("way", "last"), [(-1, 62), (1, 328)])
def test_a_turn_by_hand_stops_at_a_dead_position(way, last):
    explorer = class_three.branch_explorer()
    explorer.press("Long handle")
    for count, angle in enumerate(range(90, last + 30 * way, 10 * way)):
        turn_to(explorer, angle, again=count > 0)
    assert explorer.values["phi1"] == last
    assert "dead position" in explorer.scene.note


@pytest.mark.parametrize(
    "valve",
    [
        Valve(),
        Valve(a=30, by=60),
        SIX_WAYS,
        Valve(31, 29, 12, 36, 40, 5, 12),
        Valve(34, 70, 48, 24, 28, 1, 77),
    ],
)
def test_a_click_on_a_fold_draws_three_lines_through_one_point(valve):
    explorer = class_three.branch_explorer().set(**vars(valve))
    assert "dead position" not in explorer.scene.note
    for branch in (branch for branch in branches(valve) if not branch.closed):
        fold = np.degrees(branch.phi1[0]) % 360
        scene = explorer.drag("branches", fold + 1, branch.X[0] - 1).scene
        assert float(re.search(r"= ([\d.]+)°", scene.note)[1]) == pytest.approx(fold, abs=0.11)
        dashed = [s.points for s in scene.panels[0].shapes if getattr(s, "dash", "") == "dashed"]
        lines = np.array([np.cross([*first, 1], [*last, 1]) for first, last in dashed])
        lines /= np.hypot(lines[:, :1], lines[:, 1:2])
        assert abs(np.linalg.det(lines)) < 0.05  # mm


@pytest.mark.parametrize("make", class_three.EXPLORERS[1:])
def test_the_rockers_pivot_can_be_dragged(make):
    values = make().pull("E", 12, 44).values
    assert (values["bx"], values["by"]) == (12, 44)


def test_a_dragged_pivot_keeps_the_assembly():
    explorer = class_three.branch_explorer().set(near=65).pull("E", -10, 45)
    spool, delta = numbers_in(explorer.scene.note)
    assert delta > 0 and spool > 0
    assert spool == pytest.approx(explorer.values["near"], abs=0.55)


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
