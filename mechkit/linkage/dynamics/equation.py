"""The equation of motion of a one-freedom mechanism: J·ε + J′·ω²/2 = M_d + M_r.

For a slide as the input, read mass for inertia and force for moment.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError, MechkitError
from ...i18n import _
from ..model import Mechanism
from ..model.structure import require_mechanism
from ..motion.kinematics import cycle_inputs, special_positions, sweep, travel
from ..motion.results import Motion, with_finer
from ..positions.placement import Layout
from .drive_work import drive_work
from .friction_loop import settle_friction
from .reduction import integration_nodes, reduce_to_input, running_integral

Drive = float | Callable[[float, float], float]

# Nodes this close to a rebound stand for its two sides.
REBOUND_GAP = 1e-8
# From rest the speed grows as the root of the way gone, so nodes crowd at these parts of that way.
FROM_REST = np.geomspace(1e-8, 0.02, 150)


class StallError(MechkitError):
    """The kinetic energy runs out at the input `at`, in radians or metres."""

    def __init__(self, message: str, at: float = 0.0) -> None:
        super().__init__(message)
        self.at = at


@dataclass(frozen=True, eq=False)
class Run:
    """How the input moves: an array of each quantity, with a value for each of `inputs`.

    `speed` and `acceleration` are in rad/s and rad/s², or m/s and m/s² for a slide. `time` is in
    seconds from the start, and `drive` in N·m or N. `motion` is the sweep at these speeds, ready
    for `solve_forces`.
    """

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

    Inputs are in radians and `speed` in rad/s. `drive` is a torque in N·m, or a function of one
    input and one speed. `flywheel`, in kg·m², is added to the input link. For a slide, read metres,
    newtons and kilograms. `start` defaults to the first input that the motion meets. The result is
    a `Run`; if the mechanism stops on the way, `StallError` says where.

    Friction is included. A rebound is instantaneous and gives no impulse to the input, which keeps
    its speed while the blow takes the links' lost energy. A rebound that would need energy slows
    the input instead.

    A wheel of 2 kg·m² under 4 N·m, from rest through one radian:

    >>> import mechkit as mk
    >>> wheel = mk.loads('''
    ... links.frame.points = { A = [0, 0] }
    ... links.wheel = { points = { A = [0, 0] }, inertia = 2 }
    ... driver.link = "wheel"''')
    >>> run = integrate_motion(wheel, [0, 1], speed=0, drive=4)
    >>> run.speed.round(6).tolist(), run.time.round(6).tolist()
    ([0.0, 2.0], [0.0, 1.0])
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
    crowd = start + (end - start) * FROM_REST if fine and not speed else []
    nodes = integration_nodes(mech, np.r_[start, wanted, sides, crowd], direction, at_special, fine)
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

    def move_against(friction: np.ndarray) -> tuple[np.ndarray, np.ndarray, tuple]:
        work = reduced.work + running_integral(friction, nodes)
        energy = _energy(nodes, inertia, work, speed, drive, jumps, direction)
        # Until the friction has settled, a stall may be only an overestimate of it.
        speeds = direction * np.sqrt(2 * np.maximum(energy, 1e-300) / inertia)
        torque = np.vectorize(drive, "d")(nodes, speeds) if callable(drive) else drive + 0 * nodes
        surplus = torque + friction + reduced.moment - reduced.inertia_slope * speeds**2 / 2
        return speeds, surplus / inertia, (energy, torque)

    speeds, acceleration, (energy, torque) = settle_friction(path, move_against)
    _refuse_stall(mech, nodes, energy)
    speeds[0] = speed

    time = np.r_[0, np.cumsum(2 * np.diff(nodes) / (speeds[1:] + speeds[:-1]))]
    rows = np.searchsorted(direction * nodes, direction * wanted)
    motion = sweep(mech, wanted, speeds[rows], acceleration[rows], at_special)
    motion = with_finer(motion, path.at_speed(speeds, acceleration))
    return Run(wanted, speeds[rows], acceleration[rows], time[rows], torque[rows], motion)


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
            energy[part] += drive_work(drive, nodes[part], inertia[part], energy[part], direction)
        else:
            energy[part] += drive * (nodes[part] - nodes[first])
    return energy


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
