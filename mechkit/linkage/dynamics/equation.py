"""The equation of motion of a one-freedom mechanism: J·ε + J′·ω²/2 = M_d + M_r.

For a slide as the input, read mass for inertia and force for moment.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError, MechkitError
from ...i18n import _
from ..forces.reactions import solve_forces
from ..model import Mechanism
from ..model.structure import require_mechanism
from ..motion.kinematics import cycle_inputs, special_positions, sweep, travel
from ..motion.results import Motion
from ..positions.placement import Layout
from .reduction import Reduced, integration_nodes, reduce_to_input, running_integral

Drive = float | Callable[[float, float], float]

FRICTION_PASSES = 60
# Nodes this close to a rebound stand for its two sides.
REBOUND_GAP = 1e-8


class StallError(MechkitError):
    """The kinetic energy runs out at the input `at`."""

    def __init__(self, message: str, at: float = 0.0) -> None:
        super().__init__(message)
        self.at = at


@dataclass(frozen=True, eq=False)
class Run:
    """How the input moves. `motion` is the sweep at these speeds, ready for `solve_forces`."""

    inputs: np.ndarray
    speed: np.ndarray
    acceleration: np.ndarray
    time: np.ndarray
    drive: np.ndarray
    motion: Motion

    @property
    def fluctuation(self) -> float:
        """The coefficient δ = (ω_max − ω_min) / ω_mean over these inputs."""
        return float(2 * np.ptp(self.speed) / abs(self.speed.max() + self.speed.min()))


def integrate_motion(
    mech: Mechanism,
    inputs: ArrayLike,
    speed: float,
    drive: Drive = 0.0,
    flywheel: float = 0.0,
    start: float | None = None,
    at_special: str = "pass",
) -> Run:
    """Follow the mechanism from the input `start`, where it has `speed`, through `inputs`.

    `drive` is a torque, or a function of one input and one speed. `flywheel` is inertia added to
    the input link. `start` defaults to the first input that the motion meets.

    Friction is included. A rebound is instantaneous and gives no impulse to the input, which keeps
    its speed while the blow takes the links' lost energy. A rebound that would need energy slows
    the input instead.
    """
    require_mechanism(mech)
    wanted = _checked_inputs(inputs, speed, flywheel, start, drive)
    origin = wanted[0] if start is None else start
    direction = float(np.sign(speed) or np.sign(wanted[-1] - origin) or 1)
    if start is None:
        start = float(wanted.min() if direction > 0 else wanted.max())
    if (direction * (wanted - start) < 0).any():
        raise InputError(
            _("Some inputs lie behind the start. Change the start or the sign of the speed.")
        )
    end = wanted[np.argmax(direction * wanted)]
    rebounds = _rebounds(mech, start, end, direction) if at_special == "rebound" else np.empty(0)
    sides = np.concatenate([rebounds - REBOUND_GAP, rebounds + REBOUND_GAP])
    fine = callable(drive) or bool(mech.friction)
    nodes = integration_nodes(mech, np.r_[start, wanted, sides], direction, at_special, fine)
    nodes = nodes[direction * (nodes - start) >= 0]
    path = sweep(mech, nodes, speed=direction, at_special=at_special)
    reduced = reduce_to_input(path)
    inertia = reduced.inertia + flywheel
    if inertia.min() <= 1e-12 * np.median(inertia):
        raise InputError(
            _("At {place} nothing that moves has inertia. Add a flywheel or link masses.").format(
                place=Layout(mech).input_text(nodes[inertia.argmin()])
            )
        )
    jumps = [_jump_index(nodes, inertia, rebound) for rebound in rebounds]

    friction = acceleration = np.zeros_like(nodes)
    for _pass in range(FRICTION_PASSES):
        work = reduced.work + running_integral(friction, nodes)
        energy = _energy(nodes, inertia, work, speed, drive, jumps, direction)
        # Until the friction has settled, a stall may be only an overestimate of it.
        speeds = direction * np.sqrt(2 * np.maximum(energy, 1e-300) / inertia)
        torque = np.vectorize(drive, "d")(nodes, speeds) if callable(drive) else drive + 0 * nodes
        acceleration = _acceleration(reduced, inertia, speeds, torque + friction)
        if not mech.friction:
            break
        previous, friction = friction, friction_moment(path, speeds, acceleration)
        if np.abs(friction - previous).max() <= 1e-9 * np.abs(friction).max():
            break
    else:
        raise MechkitError(
            _("Friction is too close to jamming the mechanism. Lower it, or add a flywheel.")
        )
    _refuse_stall(mech, nodes, energy)
    speeds[0] = speed

    time = np.r_[0, np.cumsum(2 * np.diff(nodes) / (speeds[1:] + speeds[:-1]))]
    rows = np.searchsorted(direction * nodes, direction * wanted)
    motion = sweep(mech, wanted, speeds[rows], acceleration[rows], at_special)
    motion = replace(motion, _finer=path.at_speed(speeds, acceleration))
    return Run(wanted, speeds[rows], acceleration[rows], time[rows], torque[rows], motion)


def friction_moment(path: Motion, speed: np.ndarray, acceleration: np.ndarray) -> np.ndarray:
    """The friction of all pairs, reduced to the input. It opposes the speed."""
    # A mechanism about to move has the friction of a slow one.
    speed = np.copysign(np.maximum(np.abs(speed), 1e-9), speed)
    return -np.abs(solve_forces(path.at_speed(speed, acceleration)).friction_power) / speed


def _acceleration(
    reduced: Reduced, inertia: np.ndarray, speed: np.ndarray, torque: np.ndarray
) -> np.ndarray:
    return (torque + reduced.moment - reduced.inertia_slope * speed**2 / 2) / inertia


def _checked_inputs(
    inputs: ArrayLike, speed: float, flywheel: float, start: float | None, drive: Drive
) -> np.ndarray:
    try:
        wanted = np.array(inputs, dtype=float, ndmin=1)
        numbers = np.array([speed, flywheel, start or 0, 0 if callable(drive) else drive], float)
        usable = wanted.ndim == numbers.ndim == 1 and np.isfinite(np.r_[wanted, numbers]).all()
    except (TypeError, ValueError):
        usable = False
    if not usable or not wanted.size:
        raise InputError(
            _("Give a list of inputs, and one finite number each for speed, drive and flywheel.")
        )
    if flywheel < 0:
        raise InputError(_("A flywheel's inertia cannot be negative."))
    return wanted


def _rebounds(mech: Mechanism, start: float, end: float, direction: float) -> np.ndarray:
    """The special positions from `start` to `end`, in the order in which they are met."""
    found = np.asarray(special_positions(mech, "rebound"), dtype=float)
    low, high = min(start, end) - REBOUND_GAP, max(start, end) + REBOUND_GAP
    if found.size and travel(mech, "rebound") is None:
        period = np.ptp(cycle_inputs(mech, 2, "rebound"))
        turns = np.arange((low - found.max()) // period, (high - found.min()) // period + 1)
        found = np.add.outer(period * turns, found).ravel()
    found = found[(low <= found) & (found <= high)]
    return direction * np.unique(direction * found)


def _jump_index(nodes: np.ndarray, inertia: np.ndarray, rebound: float) -> int:
    """The first node after a rebound. Rounding decides the side of a node that lies on it."""
    near = np.flatnonzero(np.abs(nodes - rebound) <= 2 * REBOUND_GAP)
    steps = np.abs(np.diff(inertia[near]))
    return int(near[1 + steps.argmax()]) if steps.size else 0


def _energy(
    nodes: np.ndarray,
    inertia: np.ndarray,
    work: np.ndarray,
    speed: float,
    drive: Drive,
    jumps: list[int],
    direction: float,
) -> np.ndarray:
    """Kinetic energy at the nodes: the work of the loads and the drive, less that of the blows."""
    energy = np.empty_like(nodes)
    bounds = sorted({0, *jumps, len(nodes)})
    for first, stop in pairwise(bounds):
        part = slice(first, stop)
        if first:
            initial = energy[first - 1] * min(1, inertia[first] / inertia[first - 1])
        else:
            initial = inertia[0] * speed**2 / 2
        energy[part] = initial + work[part] - work[first]
        if callable(drive):
            energy[part] += _drive_work(drive, nodes[part], inertia[part], energy[part], direction)
        else:
            energy[part] += drive * (nodes[part] - nodes[first])
    return energy


def _drive_work(
    drive: Callable[[float, float], float],
    nodes: np.ndarray,
    inertia: np.ndarray,
    undriven: np.ndarray,
    direction: float,
) -> np.ndarray:
    """The work of a drive that depends on the speed, which in turn depends on that work."""
    from scipy.integrate import odeint

    distance = direction * (nodes - nodes[0])

    def rate(work: np.ndarray, at: float) -> float:
        at = min(at, distance[-1])
        energy = max(np.interp(at, distance, undriven) + work[0], 0)
        speed = direction * np.sqrt(2 * energy / np.interp(at, distance, inertia))
        torque = np.asarray(drive(nodes[0] + direction * at, speed))[()]
        if not (isinstance(torque, Real) and np.isfinite(torque)):
            raise InputError(_("The drive function must return one finite number."))
        return direction * torque

    if len(nodes) == 1:
        return np.zeros(1)
    # The step is capped so that a short pulse of the drive is not stepped over.
    step = 4 * np.diff(distance).max()
    tolerance = 1e-10 * (np.abs(undriven).max() or 1e-3)
    return odeint(rate, [0.0], distance, rtol=1e-10, atol=tolerance, hmax=step, mxstep=9999)[:, 0]


def _refuse_stall(mech: Mechanism, nodes: np.ndarray, energy: np.ndarray) -> None:
    stalled = np.flatnonzero(energy[1:] <= 0)
    if stalled.size:
        before, after = energy[stalled[0] : stalled[0] + 2]
        fraction = before / (before - after) if before > 0 else 0
        at = float(np.interp(stalled[0] + fraction, np.arange(len(nodes)), nodes))
        raise StallError(
            _(
                "The mechanism stalls at {place}. Raise the speed, the drive or the flywheel."
            ).format(place=Layout(mech).input_text(at)),
            at,
        )
