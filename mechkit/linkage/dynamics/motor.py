"""A motor's torque on the crank, the steady cycle that it settles into, and its run-up."""

from bisect import bisect
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...errors import InputError, MechkitError
from ...i18n import _
from ..forces.applied import gear_ratio
from ..model import Mechanism, Motor
from .equation import Drive, Run, StallError, integrate_motion

RAD_S_PER_RPM = np.pi / 30
# A cycle is steady when it ends at the speed that it began with, to this part of it.
STEADY = 1e-7
STEADY_TRIES = 25
SHORT_OF_STALL = (1e-9, 1e-7, 1e-5, 1e-4, 1e-3)


def with_flywheel(mech: Mechanism, inertia: float) -> Mechanism:
    """The mechanism with this many kg·m² added to its input link."""
    if not inertia:
        return mech
    crank = mech.links[mech.driver.name]
    heavier = replace(crank, inertia=crank.inertia + inertia)
    return replace(mech, links={**mech.links, crank.name: heavier})


def motor_drive(mech: Mechanism, direction: float) -> Drive | None:
    """The motor's torque on the crank, as `integrate_motion` takes it; None if it is not given.

    `direction` is +1 for a crank that turns counter-clockwise, and −1 for clockwise.
    """
    motor = mech.motor
    if motor is None:
        return None
    ratio = gear_ratio(mech)
    if motor.torque is not None:
        return direction * ratio * motor.torque
    if not (rows := characteristic(motor)):
        return None
    torque_at = _straight_between(rows)
    return lambda _angle, speed: direction * ratio * torque_at(abs(speed) * ratio / RAD_S_PER_RPM)


def characteristic(motor: Motor) -> list[tuple[float, float]]:
    """The motor's (rpm, torque) rows in rising order; empty if the file gives none."""
    if motor.power and motor.rpm and motor.idle_rpm:
        return [(motor.rpm, motor.power / (motor.rpm * RAD_S_PER_RPM)), (motor.idle_rpm, 0.0)]
    return sorted(motor.characteristic)


def _straight_between(rows: list[tuple[float, float]]) -> Callable[[float], float]:
    """Straight lines from row to row; the first and the last go on beyond the table."""
    speeds = [speed for speed, _torque in rows]
    if len(set(speeds)) < max(len(speeds), 2):
        raise InputError(
            _("A motor's characteristic needs two or more rows [rpm, torque] of different speeds.")
        )

    def torque_at(rpm: float) -> float:
        row = bisect(speeds, rpm, 1, len(rows) - 1)
        (slow, before), (fast, after) = rows[row - 1], rows[row]
        return before + (after - before) * (rpm - slow) / (fast - slow)

    return torque_at


def steady_run(mech: Mechanism, inputs: np.ndarray, speed: float, drive: Drive) -> Run:
    """The cycle that ends as fast as it began, sought by the secant method from `speed`.

    `inputs` cover one whole cycle, in the order of the motion.
    """
    tried: list[tuple[float, float]] = []
    for _try in range(STEADY_TRIES):
        run = integrate_motion(mech, inputs, speed, drive)
        gain = float(run.speed[-1]) - speed
        if abs(gain) <= STEADY * abs(speed):
            return run
        change = gain
        if tried and (slope := (gain - tried[-1][1]) / (speed - tried[-1][0])) < 0:
            change = float(np.clip(-gain / slope, -abs(speed) / 2, abs(speed) / 2))
        tried.append((speed, gain))
        speed += change
    raise MechkitError(
        _(
            "With this motor the speed does not settle. Its torque must fall as the speed rises: "
            "check the characteristic and the gear ratio."
        )
    )


def cycles_from_rest(mech: Mechanism, inputs: np.ndarray, drive: Drive) -> Iterator[Run]:
    """One cycle after another over the same `inputs`; `time` runs on from the start."""
    speed = time = 0.0
    while True:
        run = integrate_motion(mech, inputs, speed, drive)
        yield replace(run, time=time + run.time)
        speed, time = float(run.speed[-1]), time + float(run.time[-1])


def run_until_rest(mech: Mechanism, inputs: np.ndarray, speed: float, drive: Drive) -> Run:
    """The motion through `inputs`, which are in its order, or as far as the mechanism gets.

    `StallError` is raised only if it does not move off at all.
    """
    start, way = inputs[0], inputs[-1] - inputs[0]
    # Friction and the grid shift the stall a little, so each try stops further short of it.
    for short in SHORT_OF_STALL:
        try:
            return integrate_motion(mech, inputs, speed, drive)
        except StallError as stall:
            reached = (stall.at - start) / way - short
            if reached <= 0:
                raise
            inputs = np.r_[inputs[(inputs - start) / way < reached], start + reached * way]
    return integrate_motion(mech, inputs, speed, drive)
