"""The equation of motion against the force analysis, closed forms and integration in time."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.special import ellipk

import mechkit as mk
from mechkit.errors import AssemblyError, InputError
from mechkit.linkage import stroke
from mechkit.linkage.dynamics import StallError, integrate_motion, reduce_to_input, size_flywheel
from mechkit.linkage.model import Coordinate, Link, Load, Mechanism

CASES = Path(__file__).parents[1] / "cases"
RAM = Coordinate("slide", "guide")


def case(name):
    return mk.load(CASES / f"{name}.toml")


def pendulum(gravity=9.81):
    """1 kg at 1 m."""
    links = [Link("frame", {"A": (0, 0)}), Link("arm", {"A": (0, 0)}, 1, (1, 0))]
    links = {link.name: link for link in links}
    return Mechanism("pendulum", links, Coordinate("link", "arm"), gravity=(0, -gravity))


def cutting_shaper():
    """The cut starts and ends abruptly, a tenth of the stroke from each end."""
    table = ((0, 0), (0.1, 0), (0.1001, 1), (0.9, 1), (0.9001, 0), (1, 0))
    cut = Load("ram", 0, "E", (1500, 0), RAM, "decreasing", table)
    return replace(case("shaper"), loads=(cut,))


def hammer():
    mech = mk.FourBar(1.3, 1, 2.3, 2).mechanism(1)
    return replace(mech, links={**mech.links, "rocker": replace(mech.links["rocker"], inertia=1)})


@pytest.mark.parametrize("name", ["shaper", "walking_leg", "valve_six_bar", "loader_with_slider"])
def test_the_reduced_equation_gives_the_drive_of_the_force_analysis(name):
    mech = replace(case(name), friction={})
    motion = mk.sweep(mech, mech.sketch.input + np.linspace(-0.01, 0.01, 5), -4, 9)
    reduced = reduce_to_input(motion)
    drive = reduced.inertia * 9 + reduced.inertia_slope * 16 / 2 - reduced.moment
    assert np.allclose(drive, mk.solve_forces(motion).drive, rtol=1e-8)


def test_a_pendulum_released_level_falls_in_its_known_time():
    run = integrate_motion(pendulum(), [0, -np.pi / 2], speed=0)
    assert run.speed[-1] == pytest.approx(-np.sqrt(2 * 9.81), rel=1e-12)
    assert run.acceleration == pytest.approx([-9.81, 0], abs=1e-9)
    assert run.time[-1] == pytest.approx(ellipk(0.5) / np.sqrt(9.81), rel=1e-4)


def test_a_stall_names_its_place():
    with pytest.raises(StallError, match=r"stalls at 30°") as caught:
        integrate_motion(pendulum(), [0, 2 * np.pi], speed=np.sqrt(9.81))
    assert caught.value.at == pytest.approx(np.pi / 6, abs=1e-4)


def test_a_motor_runs_up_as_its_characteristic_says():
    time = np.array([0, 0.1, 1, 5])
    inputs = 10 * (time - 1 + np.exp(-time))
    run = integrate_motion(pendulum(0), inputs, 0, lambda angle, speed: 30 - 3 * speed, flywheel=2)
    assert run.speed == pytest.approx(10 * (1 - np.exp(-time)), rel=1e-6)
    assert run.acceleration == pytest.approx(10 * np.exp(-time), rel=1e-5)


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("motor", [False, True])
@pytest.mark.parametrize("name", ["shaper", "slider_crank"])
def test_the_force_analysis_returns_the_drive_with_friction_too(name, motor, direction):
    drive = (lambda angle, speed: 20 * (direction * 22 - speed)) if motor else direction * 40
    inputs = direction * np.linspace(0.1, 3, 146)
    run = integrate_motion(case(name), inputs, direction * 20, drive, flywheel=5)
    assert np.allclose(mk.solve_forces(run.motion).drive + 5 * run.acceleration, run.drive)
    gain = np.trapezoid(run.acceleration, inputs)
    assert np.diff(run.speed[[0, -1]] ** 2 / 2)[0] == pytest.approx(gain, rel=2e-3)


@settings(max_examples=8, deadline=None)
@given(st.lists(st.floats(0, 6), max_size=4), st.floats(0, 6), st.sampled_from([1, -1]))
def test_an_abrupt_load_does_its_exact_work_on_any_grid(others, start, direction):
    mech = cutting_shaper()
    inputs = start + direction * np.array([2 * np.pi, *others, 0])
    run = integrate_motion(mech, inputs, direction * 30, flywheel=3)
    inertia = reduce_to_input(run.motion).inertia[0] + 3
    ends = stroke(mech, RAM)
    lost = inertia * (30**2 - run.speed[0] ** 2) / 2
    assert lost == pytest.approx(1500 * 0.8 * (ends.high - ends.low), rel=1e-6)


@pytest.mark.parametrize("on_it", [[], [0.0, 2 * np.pi]])
def test_the_crank_keeps_its_speed_through_each_blow(on_it):
    k, p = 1 / (1 - 1.3), np.sqrt(1.3 * 2.3 / 2)
    kept = (10 + (k * (1 - p)) ** 2) / (10 + (k * (1 + p)) ** 2)
    inputs = [-1, -1e-6, 1e-6, 2 * np.pi - 1, 4 * np.pi - 1, *on_it]
    run = integrate_motion(hammer(), inputs, 1, flywheel=10, at_special="rebound")
    assert run.speed[2] == pytest.approx(run.speed[1], rel=1e-6)
    assert run.speed[3:5] ** 2 == pytest.approx([kept, kept**2], rel=1e-6)
    if on_it:
        assert run.speed[5] == pytest.approx(run.speed[1], rel=1e-6)


def test_a_rebound_adds_no_energy_and_a_smooth_passage_loses_none():
    backward = integrate_motion(hammer(), [1, 1 - 2 * np.pi], -1, 0, 10, at_special="rebound")
    passing = integrate_motion(hammer(), [-1, 4 * np.pi - 1], 1, 0, 10)
    assert backward.speed == pytest.approx([-1, -1], rel=1e-6)
    assert passing.speed == pytest.approx([1, 1], rel=1e-9)


def test_the_flywheel_holds_delta_when_the_motion_is_integrated_in_time():
    mech = replace(case("crank_rocker"), friction={})
    wheel = size_flywheel(mech, 15, 0.02)

    def rates(_time, state):
        # The force analysis is linear in ε, so two values of it give the true one.
        needed = mk.solve_forces(mk.sweep(mech, [state[0]] * 2, state[1], [0, 1])).drive
        return state[1], (wheel.drive - needed[0]) / (needed[1] - needed[0] + wheel.inertia)

    start = [wheel.inputs[0], wheel.start_speed]
    path = solve_ivp(rates, (0, 0.43), start, "DOP853", rtol=1e-7, dense_output=True)
    speeds = path.sol(np.linspace(0, 0.43, 2000))[1]
    assert wheel.inertia > 0
    assert [speeds.min(), speeds.max()] == pytest.approx([14.85, 15.15], abs=2e-4)


@pytest.mark.parametrize("speed", [8, -8])
@pytest.mark.parametrize("make", [cutting_shaper, lambda: case("slider_crank")])
def test_the_cycle_is_steady_and_lies_between_the_tangents(make, speed):
    wheel = size_flywheel(make(), speed, 0.05, start=1.0)
    run = wheel.run()
    assert run.fluctuation == pytest.approx(0.05, rel=5e-3)
    assert run.speed[-1] == pytest.approx(run.speed[0], rel=1e-6)
    assert wheel.drive * speed > 0
    for tangent, side in ((wheel.fastest, 1), (wheel.slowest, -1)):
        line = tangent.intercept + tangent.slope * wheel.reduced_inertia
        assert (side * (line - wheel.energy)).min() >= -1e-9


def test_heavy_links_need_no_flywheel():
    wheel = size_flywheel(pendulum(), 100, 0.1)
    speeds = wheel.run().speed
    assert wheel.inertia == 0
    assert (speeds.min() + speeds.max()) / 2 == pytest.approx(100)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: integrate_motion(pendulum(), [], 1), "list of inputs"),
        (lambda: integrate_motion(pendulum(), [0, 1], np.nan), "finite"),
        (lambda: integrate_motion(pendulum(), [0, 1], [1, 2]), "finite"),
        (lambda: integrate_motion(pendulum(), [0, 1], 9, flywheel=-1), "negative"),
        (lambda: integrate_motion(pendulum(), [0, 1], 9, start=0.5), "behind"),
        (lambda: integrate_motion(pendulum(), [0, 720], 9), "radians"),
        (lambda: integrate_motion(pendulum(), [0, 1], 9, lambda q, w: None), "drive function"),
        (lambda: integrate_motion(mk.FourBar(4, 1, 3, 3).mechanism(), [0, 1], 1), "inertia"),
        (lambda: integrate_motion("shaper.toml", [0, 1], 9), "mechanism is needed"),
        (lambda: size_flywheel("shaper.toml", 9, 0.1), "mechanism is needed"),
        (lambda: reduce_to_input(pendulum()), "motion is needed"),
        (lambda: size_flywheel(pendulum(), 10, 5), "0.05"),
        (lambda: size_flywheel(pendulum(), 0, 0.1), "mean speed"),
        (lambda: size_flywheel(case("triple_rocker"), 10, 0.1), "full turns"),
    ],
)
def test_bad_input_gets_a_sentence(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_an_input_beyond_a_dead_position_is_refused():
    with pytest.raises(AssemblyError):
        integrate_motion(case("triple_rocker"), [0, 7], 10)
