"""Working loads, springs and motors, against closed forms and the balance of energy."""

import math
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.chapters.your_mechanism import machine
from mechkit.linkage import Coordinate, Load, applied_loads
from mechkit.linkage.dynamics import integrate_motion, reduce_to_input, size_flywheel
from mechkit.linkage.dynamics.motor import cycles_from_rest, motor_drive, run_until_rest, steady_run
from mechkit.linkage.model import Motor, Spring

R, GUIDE, TURN = 0.1, Coordinate("slide", "guide"), 2 * math.pi
WAYS = pytest.mark.parametrize("way", [1, -1])


def slider_crank(*loads, tilt=0, offset=0, **changes):
    """The slider is farthest out, to the right, at a crank angle of about 0."""
    mech = mk.loads(f"""
        [links]
        frame.points = {{ A = [0, 0], K = [0.8, 0.1] }}
        crank = {{ points = {{ A = [0, 0], B = [{R}, 0] }}, inertia = 2 }}
        rod.points = {{ B = [0, 0], C = [0.4, 0] }}
        slider.points = {{ C = [0, 0] }}
        [slides]
        guide = {{ link = "slider", on = "frame", through = [0, {offset}], angle_deg = {tilt} }}
        [driver]
        link = "crank"
        [sketch]
        points = {{ C = [0.5, 0] }}
    """)
    return replace(mech, loads=loads, **changes)


def push(mech, degrees, way=1):
    """The x part of the working loads."""
    motion = mk.sweep(mech, np.radians(degrees), way)
    return sum(load.force[:, 0] for load in applied_loads(motion) if load.kind == "load")


def work(mech, turns=1, way=1):
    run = integrate_motion(mech, [0.3, 0.3 + way * turns * TURN], way * 100.0)
    energy = reduce_to_input(run.motion).inertia * run.speed**2 / 2
    return energy[1] - energy[0]


@WAYS
def test_at_a_dead_centre_the_engine_has_the_stroke_that_is_beginning(way):
    motion = mk.sweep(
        machine("engine"), np.radians(45 + way * np.array([-1e-3, 0, 1e-3])), way * 100
    )
    sizes = np.hypot(*mk.solve_forces(motion).reaction("C", on="right_piston").T)
    assert sizes == pytest.approx([8374, 19372, 19372], abs=1.5)


@WAYS
def test_a_stroke_begins_at_its_dead_centre_and_is_over_at_the_other(way):
    mech = slider_crank(
        Load("slider", point="C", force=(1, 0), stroke_of=GUIDE, during="decreasing")
    )
    assert push(mech, [0, 180, 360], way).tolist() == [1, 0, 1]


@WAYS
def test_on_a_step_of_a_table_the_side_ahead_counts(way):
    middle = math.degrees(math.acos(R / 0.8))  # the slider is halfway
    table = ((0, 3), (0.5, 3), (0.5, 7), (1, 7))
    mech = slider_crank(Load("slider", point="C", force=(1, 0), stroke_of=GUIDE, table=table))
    assert push(mech, [way * middle, -way * middle], way).tolist() == [3, 7]


@WAYS
def test_a_table_by_angle_counts_the_angle_turned_and_may_take_two_turns(way):
    rows = tuple((math.radians(at), size) for at, size in ((0, 5), (90, 5), (90, 0), (630, 0)))
    mech = slider_crank(
        Load("slider", point="C", force=(1, 0), by_angle=rows, phase=math.radians(30))
    )
    turned = np.array([0, 89, 90, 400, 675, 720])
    assert push(mech, 30 + way * turned, way) == pytest.approx([5, 5, 0, 0, 2.5, 5])
    assert np.ptp(size_flywheel(mech, way * 10, 0.05).inputs) == pytest.approx(2 * TURN)


def test_a_table_by_travel_counts_from_the_start_of_its_stroke():
    rows = ((0.0, 1.0), (0.05, 1.0), (0.05, 0.0))
    load = Load("slider", point="C", resisting_force=100, stroke_of=GUIDE, by_travel=rows)
    for during, first in (("decreasing", 10), ("increasing", 190)):
        mech = slider_crank(replace(load, during=during))
        assert abs(push(mech, [first, first + 160])).tolist() == [100, 0]
        assert work(mech) == pytest.approx(-5, rel=1e-5)


@WAYS
def test_resistances_take_their_size_times_the_path(way):
    for load, lost in (
        (Load("slider", point="C", resisting_force=50), 50 * 4 * R),
        (Load("rod", point="B", resisting_force=50), 50 * TURN * R),
        (Load("rod", resisting_torque=5), 5 * 4 * math.asin(R / 0.4)),
    ):
        assert work(slider_crank(load), way=way) == pytest.approx(-lost, rel=1e-5)


FOUR_STROKES = {
    "expansion": ((0, 4), (1, 4)),
    "exhaust": ((1, 3), (0, 3)),
    "intake": ((0, 2), (1, 2)),
    "compression": ((1, 1), (0, 1)),
}


@settings(max_examples=12, deadline=None, derandomize=True)
@given(
    st.sampled_from([1, -1]), st.sampled_from([0, 180]), st.floats(-0.2, 0.2), st.integers(-2, 2)
)
def test_four_strokes_follow_in_order_from_the_phase(way, tilt, offset, turns):
    load = Load("slider", pressure=4 / math.pi, bore=1.0, phase=turns * TURN, **FOUR_STROKES)
    mech = slider_crank(load, tilt=tilt, offset=offset)
    head, far = math.asin(offset / 0.5), math.pi + math.asin(offset / 0.3)
    starts = turns * TURN + np.array([head, far if way > 0 else far - TURN])
    starts = np.degrees(np.r_[starts, starts + way * TURN])
    assert push(mech, starts, way) == pytest.approx([-4, -3, -2, -1])
    assert push(mech, starts - way * 0.01, way) == pytest.approx([-1, -4, -3, -2])


def test_a_compressors_four_branches_make_one_turn_and_take_the_diagrams_area():
    mech = machine("compressor")
    (load,) = mech.loads
    area = sum(np.trapezoid(*np.transpose(rows)[::-1]) for rows in load.diagram.values())
    wheel = size_flywheel(mech, 50, 0.02)
    assert np.ptp(wheel.inputs) == pytest.approx(TURN)
    assert wheel.drive * TURN == pytest.approx(-area * 0.5e6 * math.pi * 0.07**2 * 0.16, rel=1e-5)


@pytest.mark.parametrize(
    ("load", "words"),
    [
        (Load("slider", push=1, expansion=((0, 1), (1, 1))), "each way"),
        (Load("slider", push=1, **FOUR_STROKES | {"exhaust": ()}), "all of"),
        (Load("rod", push=1), "no slide"),
    ],
)
def test_an_incomplete_load_gets_a_sentence(load, words):
    with pytest.raises(mk.MechkitError, match=words):
        push(slider_crank(load), [10])


def test_a_push_in_a_rocking_cylinder_acts_on_both_links():
    mech = machine("oscillating_cylinder")
    links = {name: replace(link, mass=0, inertia=0) for name, link in mech.links.items()}
    for link in ("piston", "cylinder"):
        pushed = replace(mech, links=links, loads=(Load(link, push=300),))
        forces = mk.solve_forces(mk.sweep(pushed, np.arange(6.0)))
        assert forces.drive == pytest.approx(-300 * forces.motion.slide_travel("bore", 1))
        assert np.hypot(*forces.reaction("C", on="cylinder").T) == pytest.approx([300] * 6)
    aside = replace(links["piston"], points={**links["piston"].points, "Q": (0.1, 0.05)})
    load = Load("piston", point="Q", push=300)
    pushed = replace(mech, links={**links, "piston": aside}, loads=(load,))
    assert mk.solve_forces(mk.sweep(pushed, np.arange(6.0))).drive == pytest.approx(forces.drive)
    with pytest.raises(mk.MechkitError, match="head"):
        push(replace(mech, loads=(Load("piston", pressure=1e5, bore=0.1),)), [10])


def test_a_push_beside_the_guide_does_no_more_work():
    mech = mk.load(Path(__file__).parents[1] / "assignments" / "planer.toml")
    block = replace(mech.links["block"], points={"A": (0.0, 0.0), "Q": (0.02, 0.05)})
    load = Load("block", point="Q", push=300)
    pushed = replace(mech, links={**mech.links, "block": block}, loads=(load,), gravity=(0, 0))
    motion = mk.sweep(pushed, np.arange(6.0))
    assert reduce_to_input(motion).moment == pytest.approx(300 * motion.slide_travel("slot", 1))


def test_a_spring_stores_what_the_mechanism_loses():
    mech = slider_crank(springs=(Spring(("C", "K"), 4000.0, 0.35),))
    run = integrate_motion(mech, np.linspace(0, TURN, 9), 30.0)
    length = np.hypot(*(run.motion.position("C") - (0.8, 0.1)).T)
    energy = run.speed**2 + 2000 * (length - 0.35) ** 2
    assert energy == pytest.approx([energy[0]] * 9, rel=1e-7)
    assert mk.solve_forces(run.motion).drive == pytest.approx([0] * 9, abs=1e-8)


def test_a_mass_carried_on_one_stroke_is_lifted_and_never_let_down():
    load = Load("slider", point="C", mass=20, stroke_of=GUIDE, during="increasing")
    mech = slider_crank(load, gravity=(-10.0, 0.0))
    assert work(mech) == pytest.approx(-20 * 10 * 2 * R, rel=1e-5)
    motion = mk.sweep(mech, np.radians([90, 270]), 5.0)
    rod = mk.solve_forces(motion).reaction("C", on="slider")[:, 0]
    assert rod == pytest.approx([0, 20 * (10 + motion.acceleration("C")[1, 0])])


@WAYS
def test_a_geared_motor_runs_up_exponentially_and_settles(way):
    motor = Motor(inertia=0.03, rpm=900, ratio=10, power=3 * math.pi * 100, idle_rpm=1500)
    mech = slider_crank(Load("crank", resisting_torque=100), motor=motor)  # the rated torque
    drive, inputs = motor_drive(mech, way), way * np.linspace(0, TURN, 5)
    rated, slope = 3 * math.pi, 100 / (2 * math.pi)
    for run in islice(cycles_from_rest(mech, inputs, drive), 2):
        expected = rated * (1 - np.exp(-slope * run.time / (2 + 0.03 * 100)))
        assert way * run.speed == pytest.approx(expected, rel=1e-5)
    assert steady_run(mech, inputs, way * 7.0, drive).speed == pytest.approx([way * rated] * 5)


def test_a_short_pulse_of_the_drive_does_its_exact_work():
    run = integrate_motion(slider_crank(), [0, 1], 1.0, lambda at, _speed: 1e3 * (0.3 < at < 0.31))
    assert run.speed[-1] ** 2 == pytest.approx(1 + 10, rel=1e-6)


def test_a_run_ends_where_the_mechanism_comes_to_rest():
    mech = slider_crank(Load("crank", resisting_torque=4))
    run = run_until_rest(mech, np.linspace(0, 3, 7), 2.0, 0.0)
    assert (run.inputs[-1], run.time[-1]) == pytest.approx((1, 1), rel=1e-3)
