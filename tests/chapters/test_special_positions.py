import numpy as np
import pytest

import mechkit as mk
from mechkit.chapters import special_positions as chapter
from mechkit.chapters.special_positions import blow, machine, modes, ratio_maps, scheme_map, tasks
from mechkit.fourbar.impact import KINDS, Impact, synthesise
from mechkit.fourbar.schemes import schemes
from mechkit.view import Label, Polygon


def test_a_click_on_each_scheme_runs_each_of_its_modes():
    explorer = chapter.scheme_explorer()
    assert set(scheme_map.PLACES) == {each.ordering for each in schemes()}
    for each in schemes():
        explorer.drag("map", *scheme_map.centre(each) + 0.45 * scheme_map.BOX)
        assert explorer.values["ordering"] == each.ordering
        assert {panel.title.split(":")[0] for panel in explorer.scene.panels[2:]} == each.bar.modes


@pytest.mark.parametrize("kind", KINDS)
def test_level_lines_have_their_level(kind):
    for which, levels in enumerate(ratio_maps.LEVELS[kind]):
        for level in levels:
            points = ratio_maps.level_line(kind, level)[1:-1]
            found = [Impact(kind, 1, c, d).u31[which] for c, d in points]
            assert found == pytest.approx([level] * len(points))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("which", [0, 1])
def test_labels_on_the_map_of_u21_give_its_value(kind, which):
    shapes = ratio_maps._levels(kind, which, "u_21")
    labels = [shape for shape in shapes if isinstance(shape, Label)]
    written = [float(label.text.replace("−", "-")) for label in labels]
    assert len(labels) >= 4
    assert [Impact(kind, 1, *label.at).u21[which] for label in labels] == pytest.approx(written)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("way", ["pass", "rebound"])
def test_both_curves_of_the_blow_agree_with_the_solver(kind, way):
    explorer = chapter.impact_explorer().set(kind=kind, way=way)
    hammer = blow.chosen(explorer.values)
    inputs = hammer.first_blow + np.radians(blow.TWO_TURNS)
    for panel, link in zip(explorer.scene.panels[1:], ("rocker", "coupler"), strict=True):
        _angles, *curves = panel.columns.values()
        for curve, rule in zip(curves, ("pass", "rebound"), strict=True):
            motion = mk.sweep(hammer.mechanism("mm"), inputs, at_special=rule)
            assert curve == pytest.approx(motion.omega(link), abs=1e-6)


def test_every_required_ratio_of_the_longest_frame_has_a_design():
    explorer = chapter.error_explorer().set(kind="frame", error=0)
    for ratio in np.linspace(0.3, 0.9, 7):
        u31 = [*explorer.set(low_ratio=ratio).scene.panels[1].columns.values()][1]
        assert u31[len(u31) // 2 - 1] == pytest.approx(ratio, rel=1e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_the_ratios_read_from_the_plan_are_right_at_the_special_position(kind):
    *_others, u21, u31 = chapter.plans_explorer().set(kind=kind).scene.readouts
    hammer = Impact(kind, 20, 80 if kind == "coupler" else 42, 80 if kind == "rocker" else 42)
    middle = len(u31.values) // 2
    assert u21.values[middle] == pytest.approx(abs(hammer.u21.impact))
    assert u31.values[middle] == pytest.approx(abs(hammer.u31.impact))


@pytest.mark.parametrize(("kind", "ratio"), [("rocker", 2), ("coupler", 2), ("frame", 0.55)])
@pytest.mark.parametrize("error", [1e-3, 0.1])
def test_the_jam_angle_goes_as_the_root_of_the_error(kind, ratio, error):
    a, b, c, d = synthesise(kind, ratio, 20, 60).bar.lengths
    diagonal, made = (a + b, a + error) if kind == "frame" else (a - b, a - error)
    low, high = mk.travel(mk.FourBar(made, b, c, d).mechanism())
    jam = np.pi - (high - low) / 2
    assert jam == pytest.approx(np.sqrt(2 * diagonal * error / (a * b)), rel=0.01)


@pytest.mark.parametrize(("kind", "jamming"), [("rocker", -1), ("coupler", -1), ("frame", 1)])
def test_an_error_jams_the_crank_or_weakens_the_blow(kind, jamming):
    explorer = chapter.error_explorer().set(kind=kind)
    assert "jams" in explorer.set(error=0.1 * jamming).scene.note
    assert "no jump" in explorer.set(error=-0.1 * jamming).scene.note
    assert "exact" in explorer.set(error=0).scene.note


def test_the_energy_that_is_left_agrees_with_differences_of_the_rocker_angle():
    a, b, c, d = synthesise("coupler", 2, 20, 60).bar.lengths
    inputs = np.radians(np.linspace(300, 360, 2001))
    angle = mk.sweep(mk.FourBar(a + 0.1, b, c, d).mechanism(), inputs).angle("rocker")
    energy = (np.gradient(angle, inputs).min() / 2) ** 2
    assert f"{100 * energy:.0f}%" in chapter.error_explorer().scene.note


def test_the_plan_task_agrees_with_the_solver_and_has_one_assembly_above_the_frame():
    for variant in range(1, 31):
        data = tasks.PLAN.given(variant)
        bar = mk.FourBar(data.a, data.b, data.c, data.d)
        motions = [mk.sweep(bar.mechanism(sign), np.radians([data.angle])) for sign in (1, -1)]
        (above,) = [motion for motion in motions if motion.position("C")[0, 1] > 0]
        ratios = [above.omega(link)[0] for link in ("coupler", "rocker")]
        assert tasks.PLAN.check(variant, ratios).state == "right"


def test_the_design_task_takes_other_designs_and_names_faults():
    data = tasks.HAMMER.given(1)
    other = synthesise("coupler", data.ratio, data.b, 2.2 * data.b)
    assert tasks.HAMMER.check(1, [other.a, other.c, other.d]).state == "right"
    assert "into line" in tasks.HAMMER.check(1, [other.a + 0.1, other.c, other.d]).message
    assert "not the required" in tasks.HAMMER.check(1, [other.a - 5, other.c - 5, other.d]).message


def test_the_acceleration_task_agrees_with_the_solver():
    for variant in range(1, 41):
        data = tasks.ACCELERATIONS.given(variant)
        bar, angle = mk.FourBar(data.a, data.b, data.c, data.d), np.radians([data.angle])
        motions = [mk.sweep(bar.mechanism(sign), angle, data.omega1) for sign in (1, -1)]
        (above,) = [motion for motion in motions if motion.position("C")[0, 1] > 0]
        omegas = [above.omega(link)[0] for link in ("coupler", "rocker")]
        epsilons = [above.epsilon(link)[0] for link in ("coupler", "rocker")]
        assert [data.omega2, data.omega3] == pytest.approx(omegas, abs=0.0051)
        assert tasks.ACCELERATIONS.solution(variant) == pytest.approx(epsilons, rel=0.005)


def test_the_worked_hammer_answers_no_variant():
    ratios = list(machine.HAMMER.u31)
    assert all(tasks.RATIOS.check(variant, ratios).state == "wrong" for variant in range(1, 1000))


def test_the_striker_meets_the_tool_at_the_blow_and_never_enters_it():
    shapes = chapter.hammer_explorer().scene.panels[0].shapes
    parts = [shape for shape in shapes if isinstance(shape, Polygon)]
    striker = [part.points for part in parts if part.colour == "red"][-1]
    gap = striker[..., 1].min(axis=1) - parts[-1].points[..., 1].max(axis=1)
    assert gap[[0, -1]] == pytest.approx(0, abs=1e-6)
    assert gap[1:-1].min() > 0


@pytest.mark.parametrize(
    ("lengths", "stroke", "output"), [((2, 1, 1, 2), 1, 2), ((1, 1, 3, 3), 1, 0), ((1,) * 4, 2, 2)]
)
@pytest.mark.parametrize(("rest", "speed"), [(0, 2), (2, 0.37), (2, 2.5), (6, 10)])
def test_a_dwell_lasts_any_time(lengths, stroke, output, rest, speed):
    times, cycle = modes._dwell_in_time(mk.FourBar(*lengths), stroke, rest, speed)
    rates = np.diff(cycle.angles, axis=0) / np.diff(times)[:, None]
    resting = abs(rates[:, output]) < 1e-9
    durations = [np.diff(times)[stage].sum() for stage in (resting, ~resting)]
    assert durations[0] / durations[1] == pytest.approx(rest / stroke / speed)
    assert rates[:, 2 - output] == pytest.approx(np.pi * stroke * np.where(resting, speed, 1))
    coupler = cycle.point("rocker", (lengths[3], 0)) - cycle.point("crank", (lengths[1], 0))
    assert np.hypot(*coupler.T) == pytest.approx(lengths[2], rel=1e-3)


@pytest.mark.parametrize(("kind", "couplers"), [("rocker", (21, 59)), ("coupler", (200, 61))])
def test_for_a_given_crank_and_rocker_the_blow_quickens_as_c_nears_d(kind, couplers):
    sizes = [abs(Impact(kind, 20, c, 60).u31.impact) for c in np.linspace(*couplers)]
    assert (np.diff(sizes) > 0).all()
