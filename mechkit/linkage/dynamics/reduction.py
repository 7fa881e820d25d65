"""Reduction to the input: one inertia with the links' energy, one moment with the loads' power."""

from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...i18n import _
from ..forces.applied import applied_loads
from ..model import Mechanism
from ..motion.kinematics import sweep
from ..motion.results import Motion, require_motion

# Nodes per turn: enough to notice a stall, and enough to integrate what varies.
COARSE_NODES, FINE_NODES = 720, 5760
MAX_TURNS = 100
# A step over which a load changes by more than this part of its peak is subdivided.
LOAD_STEP = 4e-3


@dataclass(frozen=True, eq=False)
class Reduced:
    """Reduced inertia J, its derivative dJ/dφ, and the reduced moment of weights and loads.

    `work` is that of the weights and loads, from the first input. It is exact for constant loads,
    and the trapezium rule over the inputs for those that vary. Friction is not included.
    """

    inputs: np.ndarray
    inertia: np.ndarray
    inertia_slope: np.ndarray
    moment: np.ndarray
    work: np.ndarray


def reduce_to_input(motion: Motion) -> Reduced:
    """Reduce at each input of a sweep. Its speed only picks the loads that act on one stroke."""
    require_motion(motion)
    unit = motion.analogues()
    inertia, slope, moment, work = np.zeros((4, len(motion.inputs)))
    for name, link in motion.mechanism.links.items():
        if link.mass:
            velocity, acceleration = (unit.point(name, link.centre, order) for order in (1, 2))
            inertia += link.mass * np.vecdot(velocity, velocity)
            slope += 2 * link.mass * np.vecdot(velocity, acceleration)
        if link.inertia:
            inertia += link.inertia * unit.omega(name) ** 2
            slope += 2 * link.inertia * unit.omega(name) * unit.epsilon(name)
    for load in applied_loads(motion):
        if load.kind != "inertia":
            moment += np.vecdot(load.force, unit.point(load.link, load.at, 1))
            moment += load.torque * unit.omega(load.link)
            work += running_integral(load.force, unit.point(load.link, load.at)).sum(axis=1)
            work += running_integral(load.torque, unit.angle(load.link))
    return Reduced(motion.inputs, inertia, slope, moment, work)


def running_integral(values: np.ndarray, over: np.ndarray) -> np.ndarray:
    """∫ values d(over) from the first row to each row, by the trapezium rule."""
    steps = (values[1:] + values[:-1]) / 2 * np.diff(over, axis=0)
    return np.concatenate([np.zeros_like(over[:1]), np.cumsum(steps, axis=0)])


def integration_nodes(
    mech: Mechanism, inputs: np.ndarray, direction: float, at_special: str, fine: bool = False
) -> np.ndarray:
    """`inputs` and enough nodes between them to integrate the work, in the order of the motion."""
    varying = any(load.during or load.table for load in mech.loads)
    turns = np.ptp(inputs) / (2 * np.pi) if mech.driver.kind == "link" else 1
    if turns > MAX_TURNS + 1e-6:
        raise InputError(
            _("The inputs span more than {limit} turns. Are they in radians?").format(
                limit=MAX_TURNS
            )
        )
    count = int(max(turns, 0.25) * (FINE_NODES if fine or varying else COARSE_NODES)) + 1
    nodes = np.union1d(inputs, np.linspace(inputs.min(), inputs.max(), count))
    for _level in range(3 if varying else 0):
        abrupt = np.zeros(len(nodes) - 1, bool)
        for load in applied_loads(sweep(mech, nodes, direction, at_special=at_special)):
            if load.kind == "load" and abrupt.size:
                for size in (np.hypot(*load.force.T), load.torque):
                    abrupt |= np.abs(np.diff(size)) > LOAD_STEP * np.abs(size).max()
        if not abrupt.any():
            break
        nodes = np.union1d(nodes, np.linspace(nodes[:-1][abrupt], nodes[1:][abrupt], 17))
    return nodes if direction > 0 else nodes[::-1]
