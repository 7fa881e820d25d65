"""Chapter 9: each synthesis is checked by solving its result forwards with the general solver."""

import cmath
import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import least_squares

import mechkit as mk
from mechkit import view
from mechkit.chapters import synthesis
from mechkit.chapters.synthesis import measure
from mechkit.chapters.synthesis.analysis import of_crank_rocker, of_slider_crank
from mechkit.chapters.synthesis.freudenstein import (
    best_fit,
    four_bar_through,
    logarithm_law,
    output_errors,
)
from mechkit.chapters.synthesis.mechanisms import four_bar_at
from mechkit.chapters.synthesis.quick_return import (
    lever_lengths,
    overlap_angle,
    ray_limits,
    rocker_extremes,
    rocker_lengths,
    slider_extremes,
)
from mechkit.chapters.synthesis.three_positions import Guidance, guide, places
from mechkit.exercise.task import VARIANTS
from mechkit.linkage.transmission import pressure_angles

TASKS = {task.name: task for task in synthesis.TASKS}
SOME_VARIANTS = (1, 2, 77, 500, 999)
quick = settings(max_examples=20, deadline=None, derandomize=True)


def assert_same(closed_form, solved):
    assert closed_form[:3] == pytest.approx(solved[:3], rel=1e-5)


def points(motion, name):
    return view.place(motion, name) @ (1, 1j)


@quick
@given(st.floats(20, 900), st.floats(1.02, 2.5), st.floats(0.05, 0.9))
def test_slider_crank_has_its_stroke_and_ratio(H, K, share):
    e = share * H / math.tan(overlap_angle(K))
    ends = slider_extremes(H, K, e)
    solved = measure(synthesis.slider_crank(ends.crank, ends.coupler, e))
    assert solved[:2] == pytest.approx((H, K))
    assert_same(of_slider_crank(ends.crank, ends.coupler, e), solved)


@quick
@given(st.floats(100, 900), st.floats(1.05, 2.5), st.floats(100, 500))
def test_shaper_has_its_stroke_and_ratio(H, K, AC):
    crank, lever = lever_lengths(H, K, AC)
    assert measure(synthesis.shaper(crank, AC, lever))[:2] == pytest.approx((H, K))


@quick
@given(st.floats(15, 100), st.floats(1.03, 1.6), st.floats(0.05, 0.95), st.sampled_from([0, 1]))
def test_crank_rocker_has_its_swing_and_ratio(psi, K, share, side):
    limits = ray_limits(math.radians(psi), K)
    ray = share * (limits[side] if limits[0] < -0.02 else limits[1])
    bar = rocker_lengths(rocker_extremes(150, math.radians(psi), K, ray))
    solved = measure(bar.mechanism())
    assert solved[:2] == pytest.approx((psi, K))
    assert_same(of_crank_rocker(bar), solved)


@pytest.mark.parametrize(("psi", "K"), [(50, 1.2), (20, 1.5)])  # A stops at DC₂, then at DC₁
@pytest.mark.parametrize("side", [0, 1])
def test_the_family_ends_at_the_edge_of_its_zone(psi, K, side):
    swing = math.radians(psi)
    end = ray_limits(swing, K)[side]
    at, beyond = (rocker_lengths(rocker_extremes(150, swing, K, k * end)) for k in (1, 1.05))
    assert min(np.abs(at.t_values)) < 1e-9
    assert abs(measure(beyond.mechanism()).stroke - psi) > 1


def test_fit_finds_what_the_construction_finds():
    text = mk.dumps(synthesis.shaper(100, 350, 600))
    mech = mk.loads(text + '\n[fit]\nvary = ["AB", "CD"]\nstroke = 400\ntime_ratio = 1.5\n')
    assert tuple(mech.fit.found.values()) == pytest.approx(lever_lengths(400, 1.5, 350))


def reaches_in_order(found):
    """Whether the solver, turning AB one way or the other from position 1, meets 2 and then 3."""
    mech = four_bar_at(found.A, found.B[0], found.C[0], found.D)
    angles = np.angle(np.subtract(found.B, found.A))
    for sense in (1, -1):
        turns = (sense * (angles - angles[0])) % math.tau
        if turns[1] > turns[2]:
            continue
        try:
            way = np.r_[turns, np.linspace(0, turns[2], 721)]
            motion = mk.sweep(mech, mech.sketch.input + sense * way)
        except mk.MechkitError:
            continue
        if np.allclose(points(motion, "C")[:3], found.C, atol=1e-5):
            return 90 - np.degrees(pressure_angles(motion)["C"].max())
    return None


def test_the_three_position_check_agrees_with_the_solver():
    random, seen = np.random.default_rng(9), Counter()
    for _trial in range(250):
        positions = random.uniform((-150, -100, -90), (150, 100, 90), (3, 3)).tolist()
        found = guide(positions, *random.uniform(0, 120, 2))
        least = reaches_in_order(found)
        assert (least is None) == bool(found.fault), positions
        if least is not None:
            assert found.least_transmission == pytest.approx(least, abs=0.02)
        seen[next((w for w in ("assembly", "arc", "order") if w in found.fault), "works")] += 1
    assert len(seen) == 4, seen


def test_three_positions_of_a_known_four_bar_give_it_back():
    motion = mk.sweep(mk.FourBar(200, 70, 110, 170).mechanism(unit="mm"), [0.3, 1.4, 2.9])
    B, C = points(motion, "B"), points(motion, "C")
    found = guide(np.c_[B.real, B.imag, np.angle(C - B, deg=True)].tolist(), 0, 110)
    assert found.bar.lengths == pytest.approx((200, 70, 110, 170))
    assert not found.fault


@pytest.mark.parametrize(
    ("positions", "words"),
    [
        ([(0, 0, 0), (50, 0, 0), (90, 0, 0)], "slider"),
        ([(0, 0, 0), (0, 0, 0), (90, 40, 10)], "coincide"),
        ([(0, 0, 0), (0, 0, 30), (0, 0, 70)], "single hinge"),
    ],
)
def test_positions_that_give_no_four_bar_say_why_and_can_be_dragged_on(positions, words):
    names = [f"{name}{count}" for count in (1, 2, 3) for name in ("x", "y", "alpha")]
    explorer = synthesis.positions_explorer().set(**dict(zip(names, np.ravel(positions))))
    assert words in explorer.scene.note
    assert explorer.pull("M2", 20, 60).values["y2"] == 60


def test_the_presets_of_the_plate_show_what_they_name():
    explorer = synthesis.positions_explorer()
    for label, words in [
        ("Other assembly", "Position 3 belongs to the other assembly"),
        ("Wrong order", "1–3–2"),
        ("Works", "in order"),
    ]:
        explorer.press(label)
        assert words in explorer.scene.note


@pytest.mark.parametrize("assembly", [1, -1])
def test_freudenstein_gives_a_known_four_bar_back(assembly):
    bar, inputs = mk.FourBar(200, 70, 190, 150), np.radians([20, 95, 230])
    outputs = mk.sweep(bar.mechanism(assembly), inputs).angle("rocker")
    assert four_bar_through(200, inputs, outputs).lengths == pytest.approx(bar.lengths)
    errors, chosen = output_errors(bar, inputs, outputs - np.radians(0.5))
    assert (errors.tolist(), chosen) == (pytest.approx([0.5] * 3), assembly)


def test_dragging_a_precision_point_inwards_lowers_the_error():
    explorer = synthesis.function_explorer().pull("x1", 1.07, 0.2).pull("x3", 1.93, 0)
    assert "largest error is 0.433°" in explorer.scene.note


def test_degrees_given_to_numpy_are_named_as_a_cause_of_a_negative_length():
    inputs, outputs = np.array([60, 100, 125]), np.array([95, 120, 141])  # variant 417
    rows = np.column_stack([np.cos(outputs), -np.cos(inputs), np.ones(3)])
    b, d = 240 / np.linalg.solve(rows, np.cos(inputs - outputs))[:2]
    assert "radians" in TASKS["freudenstein"].check(417, [b, 200, d]).message


def test_a_four_bar_that_stops_between_the_points_is_refused():
    with pytest.raises(mk.MechkitError, match="whole range"):
        output_errors(mk.FourBar(200, 100, 150, 140), np.radians([120, 240]), np.zeros(2))


def test_best_fit_agrees_with_scipy_over_the_solver():
    inputs, outputs = logarithm_law(np.linspace(1, 2, 41), 90, 90, 60, 60)
    start = four_bar_through(100, inputs[::20], outputs[::20])

    def errors(lengths):
        return mk.sweep(mk.FourBar(100, *lengths).mechanism(), inputs).angle("rocker") - outputs

    expected = least_squares(errors, start.lengths[1:], gtol=1e-14).x
    assert best_fit(start, inputs, outputs).lengths[1:] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("name", TASKS)
def test_every_variant_has_an_answer_that_passes_when_rounded(name):
    task, digits = TASKS[name], 2 if name == "least_squares" else 1
    for variant in VARIANTS:
        assert task.check(variant, np.round(task.solution(variant), digits)).state == "right"


@pytest.mark.parametrize("variant", SOME_VARIANTS)
def test_the_solver_confirms_the_answers(variant):
    def solved(name):
        return TASKS[name].given(variant), TASKS[name].solution(variant)

    data, gamma = solved("transmission")
    found = measure(mk.FourBar(**vars(data)).mechanism())
    assert found.transmission_angle == pytest.approx(gamma)

    data, design = solved("slider_crank")
    found = measure(synthesis.slider_crank(*design))
    assert found[:2] == pytest.approx((data.H, data.K)) and found.pressure_angle < data.theta

    data, (crank, lever) = solved("slotted_lever")
    assert measure(synthesis.shaper(crank, data.AC, lever))[:2] == pytest.approx((data.H, data.K))

    data, design = solved("crank_rocker")
    found = measure(mk.FourBar(*design, data.d).mechanism())
    assert found[:2] == pytest.approx((data.psi, data.K)) and found.transmission_angle > data.gamma

    data, (to_B, to_C, *pivots) = solved("three_positions")
    positions = [[getattr(data, f"{name}{count}") for name in "xya"] for count in (1, 2, 3)]
    B, C = places(positions, to_B), places(positions, to_C)
    assert reaches_in_order(Guidance(complex(*pivots[:2]), B, C, complex(*pivots[2:]))) > 30

    data, design = solved("freudenstein")
    inputs = np.radians([data.in1, data.in2, data.in3])
    wanted = [cmath.rect(1, math.radians(angle)) for angle in (data.out1, data.out2, data.out3)]
    bar = mk.FourBar(data.a, *design)
    turned = [np.exp(1j * mk.sweep(bar.mechanism(z), inputs).angle("rocker")) for z in (1, -1)]
    assert any(np.allclose(each, wanted) for each in turned)


def test_other_designs_pass_and_each_miss_is_named():
    task = TASKS["slider_crank"]
    data, (crank, rod, offset) = task.given(1), task.solution(1)

    def constructed(H, K, e):
        ends = slider_extremes(H, K, e)
        return task.check(1, [ends.crank, ends.coupler, e])

    assert constructed(data.H, data.K, 0.85 * offset).state == "right"
    assert task.check(1, [crank, rod, -offset]).state == "right"
    assert "stroke" in constructed(1.02 * data.H, data.K, offset).message
    assert "time ratio" in constructed(data.H, data.K - 0.02, offset).message
    assert "badly" in constructed(data.H, data.K, offset / 8).message
    assert "full turns" in task.check(1, [crank, crank, offset]).message

    task = TASKS["crank_rocker"]
    data = task.given(1)
    poor = rocker_lengths(rocker_extremes(data.d, math.radians(data.psi), data.K, 0.9))
    assert "badly" in task.check(1, poor.lengths[:3]).message
    assert "swing" in task.check(1, np.multiply(task.solution(1), (1, 0.9, 1))).message
    assert "crank-rocker" in task.check(1, [50, 200, 200]).message

    task = TASKS["three_positions"]
    moved = np.add(task.solution(1), [0, 0, 3, 0, 0, 0])
    assert "AB would have three different lengths" in task.check(1, moved).message


def test_three_points_are_not_enough_for_the_task_on_least_squares():
    task = TASKS["least_squares"]
    for variant in range(1, 101):
        data = task.given(variant)
        law = logarithm_law([1, 1.5, 2], data.start1, data.span1, data.start3, data.span3)
        verdict = task.check(variant, four_bar_through(data.a, *law).lengths[1:])
        assert "too much" in verdict.message


def test_measure_refuses_what_has_no_time_ratio():
    with pytest.raises(mk.MechkitError, match="full turns"):
        measure(mk.FourBar(200, 100, 150, 140).mechanism())
    with pytest.raises(mk.MechkitError, match="Give a mechanism"):
        measure(mk.FourBar(200, 70, 190, 150))


@pytest.mark.parametrize("name", ["slider_crank", "slotted_lever", "crank_rocker"])
def test_each_step_adds_to_the_drawing_and_the_last_one_moves(name):
    explorer = getattr(synthesis, f"{name}_steps")()
    scenes = [explorer.set(step=n + 1).scene for n in range(explorer.step_counts["step"])]
    counts = [len(scene.panels[0].shapes) for scene in scenes[:-1]]
    assert counts == sorted(set(counts))
    assert len({scene.note for scene in scenes}) == len(scenes)
    assert [bool(scene.frame) for scene in scenes] == [False] * len(counts) + [True]
