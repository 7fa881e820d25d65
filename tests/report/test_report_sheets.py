"""Four invented assignments, against closed-form geometry and Lagrange's equation.

Nothing on the reference side uses mechkit: places are written out, and rates are differences.
"""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

import mechkit as mk
from mechkit.report import Project, Report

G = 9.81
STEPS = 36000


@cache
def report(name):
    return Report(Project(mk.load(Path(__file__).parent / "sheets" / f"{name}.toml")))


def rate(values):
    """The derivative by the crank's angle, over a whole turn."""
    return (np.roll(values, -1) - np.roll(values, 1)) * STEPS / (4 * np.pi)


def spin(arm):
    return (rate(arm) / arm).imag


def meet(first, first_length, second, second_length, side):
    apart = np.abs(second - first)
    angle = np.arccos((first_length**2 + apart**2 - second_length**2) / (2 * first_length * apart))
    return first + first_length * (second - first) / apart * np.exp(1j * side * angle)


def body(mass, centre, inertia=0.0, arm=None, gravity=G):
    """A body's reduced inertia and the reduced moment of its weight."""
    turning = inertia * spin(arm) ** 2 if inertia else 0
    return np.array(
        [mass * np.abs(rate(centre)) ** 2 + turning, -mass * gravity * rate(centre).imag]
    )


def bar(per_metre, start, end):
    length = np.abs(end - start)[0]
    return body(per_metre * length, (start + end) / 2, per_metre * length**3 / 12, end - start)


PHI = np.arange(STEPS) * 2 * np.pi / STEPS
CRANK = np.exp(1j * PHI)


def slotting_machine():
    # The return stroke takes 360°/(1 + K), and the lever is upright at both its ends.
    lever = 0.05 / np.cos(np.pi / 2.8) * CRANK - 0.05
    b = 0.05 - 0.08 * lever / np.abs(lever)
    c = 0.05 + 1j * (b.imag + np.sqrt(0.28**2 - (b.real - 0.05) ** 2))
    inertia, moment = bar(20, b, c) + body(350 / G, c) + body(0, c, 0.4, lever)
    cutting = (rate(c).imag > 0) & (np.abs(c.imag - 0.28) < 0.072)  # the crank turns clockwise
    return inertia + 0.25 + 0.02 * 14.4**2, moment + 1800 * cutting * rate(c).imag


def two_stroke_engine():
    s = [0, 0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
    expansion = [0.86, 1, 0.86, 0.6, 0.34, 0.23, 0.17, 0.13, 0.1, 0.08, 0.06, 0.02, 0]
    compression = [0.86, 0.5, 0.35, 0.2, 0.1, 0.06, 0.04, 0.025, 0.015, 0.005, 0, 0, 0]
    r, rod, total = 0.045, 0.045 / 0.26, np.zeros((2, STEPS))
    for axis in np.radians([45, 135]):
        x = r * np.cos(PHI - axis) + np.sqrt(rod**2 - (r * np.sin(PHI - axis)) ** 2)
        a, b, gone = r * CRANK, x * np.exp(1j * axis), (r + rod - x) / (2 * r)
        total += body(0.9, a + 0.3 * (b - a), 0.153 * rod**2, b - a, 0) + body(0.7, b, gravity=0)
        part = np.where(rate(x) < 0, np.interp(gone, s, expansion), np.interp(gone, s, compression))
        total[1] -= 3.2e6 * np.pi * 0.04**2 * part * rate(x)
    return total[0] + 0.05, total[1]


def pump_jack():
    a, c = 0.65 * CRANK, -1.35 + 3j
    beam = (meet(a, 3, c, 1.6, -1) - c) / 1.6
    d = c - 2.2 * beam
    inertia, moment = (
        body(300, 0.4 * CRANK, 40, CRANK)
        + body(18000 / G, 0.9 * CRANK)
        + bar(40, a, c + 1.6 * beam)
        + body(900, c - 0.3 * beam, 1300, beam)
        + body(14000 / G, d)
    )
    return inertia + 0.12 * (970 / 9) ** 2, moment - 9000 * np.maximum(rate(d).imag, 0)


def knuckle_press():
    a, c = 0.06 * CRANK, np.full(STEPS, 0.33 + 0.25j)
    b = meet(a, 0.26, c, 0.25, -1)
    y = 2 * b.imag - 0.25
    d = 0.33 + 1j * y
    inertia, moment = bar(15, a, b) + bar(15, c, b) + bar(15, b, d) + body(30, d)
    pressing = 40000 * np.interp((y.max() - y) / np.ptp(y), [0.7, 1], [0, 1]) * (rate(y) < 0)
    return inertia, moment + (pressing + 20000 * (0.45 - (y + 0.6))) * rate(y)


SHEETS = [slotting_machine, two_stroke_engine, pump_jack, knuckle_press]


def at_positions(project, values):
    return np.interp(list(project.positions.values()), PHI, values, period=2 * np.pi)


@pytest.mark.parametrize("sheet", SHEETS)
def test_the_reduced_inertia_and_moment(sheet):
    made = report(sheet.__name__)
    _names, *found = made["reduction"].columns.values()
    for column, values in zip(found, sheet()):
        wanted = at_positions(made.project, values)
        assert column == pytest.approx(wanted, abs=2e-4 * np.abs(values).max())
    _names, *shares = made["inertia_shares"].columns.values()
    assert sum(shares) == pytest.approx(found[0])


@pytest.mark.parametrize("sheet", [two_stroke_engine, knuckle_press])
def test_the_balancing_moment_obeys_lagranges_equation(sheet):
    made, (inertia, moment) = report(sheet.__name__), sheet()
    drive = rate(inertia) * made.project.input_speed**2 / 2 - moment
    wanted = at_positions(made.project, drive)
    assert made["forces"].columns["M_d, N·m"] == pytest.approx(wanted, abs=2e-4 * np.ptp(drive))


@pytest.mark.parametrize("sheet", [two_stroke_engine, pump_jack, knuckle_press])
def test_the_flywheel_keeps_the_speed_within_delta(sheet):
    project, (inertia, moment) = report(sheet.__name__).project, sheet()
    assert project.flywheel.drive == pytest.approx(-moment.mean(), rel=1e-3)
    inertia = inertia + project.flywheel.inertia
    gain = np.cumsum(moment - moment.mean()) * 2 * np.pi / STEPS
    fastest = project.input_speed * (1 + project.delta / 2)
    speed = np.sqrt(2 * (gain + (inertia * fastest**2 / 2 - gain).min()) / inertia)
    assert np.ptp(speed) / project.input_speed == pytest.approx(project.delta, rel=1e-3)


def test_an_engines_positions_count_from_its_first_cylinder():
    assert np.degrees(report("two_stroke_engine").project.zero) % 360 == pytest.approx(45)
