"""Reduction to the input: one inertia with the links' energy, one moment with the loads' power."""

from dataclasses import dataclass, field

import numpy as np

from ...errors import InputError
from ...i18n import _
from ..forces.applied import applied_loads, moving_masses
from ..model import Mechanism
from ..motion.kinematics import sweep
from ..motion.results import Motion, require_motion

# Nodes per turn: enough to notice a stall, and enough to integrate what varies.
COARSE_NODES, FINE_NODES = 720, 5760
MAX_TURNS = 100
# A step over which a load changes by more than this part of its peak is cut into parts, and
# those again.
LOAD_STEP, PARTS, REFINEMENTS = 4e-3, 16, 3
MOST_CUTS = 2000


@dataclass(frozen=True, eq=False)
class Reduced:
    """Reduced inertia J, its derivative dJ/dφ, and the reduced moment of weights and loads.

    Each is an array with a value for each of `inputs`: in kg·m² and N·m for an input link, and in
    kg and N for a slide. `work`, in joules, is that of the weights and loads from the first input,
    and `weight_work` is the weights' part of it. It is exact for constant loads, and the trapezium
    rule over the inputs for those that vary. Friction is not included.
    """

    inputs: np.ndarray
    inertia: np.ndarray
    inertia_slope: np.ndarray
    moment: np.ndarray
    work: np.ndarray
    weight_work: np.ndarray = field(default_factory=lambda: np.zeros(0))


def reduce_to_input(motion: Motion) -> Reduced:
    """Reduce the masses and loads to the input, at each input of a sweep.

    The motor's rotor and any carried mass count. The sweep's speed only picks the loads that act on
    one stroke. With the crank upright, a slider of 5 kg on a crank of 0.1 m adds 5·0.1² kg·m²:

    >>> import mechkit as mk
    >>> mech = mk.loads('''
    ... links.frame.points = { A = [0, 0] }
    ... links.crank.points = { A = [0, 0], B = [0.1, 0] }
    ... links.rod.points = { B = [0, 0], C = [0.4, 0] }
    ... links.slider = { points = { C = [0, 0] }, mass = 5 }
    ... slides.guide = { link = "slider", on = "frame" }
    ... driver.link = "crank"
    ... sketch.points = { C = [0.5, 0] }''')
    >>> reduce_to_input(mk.sweep(mech, [0, np.pi / 2])).inertia.round(6).tolist()
    [0.0, 0.05]
    """
    require_motion(motion)
    unit = motion.analogues()
    inertia, slope, moment, work, weight_work = np.zeros((5, len(motion.inputs)))
    for body in moving_masses(motion):
        velocity, acceleration = (unit.point(body.link, body.at, order) for order in (1, 2))
        inertia += body.mass * np.vecdot(velocity, velocity)
        slope += 2 * body.mass * np.vecdot(velocity, acceleration)
        if body.inertia:
            inertia += body.inertia * unit.omega(body.link) ** 2
            slope += 2 * body.inertia * unit.omega(body.link) * unit.epsilon(body.link)
    for load in applied_loads(motion):
        if load.kind == "inertia":
            continue
        moment += np.vecdot(load.force, unit.point(load.link, load.at, 1))
        done = running_integral(load.force, unit.point(load.link, load.at)).sum(axis=1)
        if load.torque.any():
            moment += load.torque * unit.omega(load.link)
            done += running_integral(load.torque, unit.angle(load.link))
        work += done
        if load.kind == "weight":
            weight_work += done
    return Reduced(motion.inputs, inertia, slope, moment, work, weight_work)


def running_integral(values: np.ndarray, over: np.ndarray) -> np.ndarray:
    """∫ values d(over) from the first row to each row, by the trapezium rule."""
    steps = (values[1:] + values[:-1]) / 2 * np.diff(over, axis=0)
    return np.concatenate([np.zeros_like(over[:1]), np.cumsum(steps, axis=0)])


def integration_nodes(
    mech: Mechanism, inputs: np.ndarray, direction: float, at_special: str, fine: bool = False
) -> np.ndarray:
    """`inputs` and enough nodes between them to integrate the work, in the order of the motion."""
    varying = _has_varying_loads(mech)
    turns = np.ptp(inputs) / (2 * np.pi) if mech.driver.kind == "link" else 1
    if turns > MAX_TURNS + 1e-6:
        raise InputError(
            _("The inputs span more than {limit} turns. Are they in radians?").format(
                limit=MAX_TURNS
            )
        )
    count = int(max(turns, 0.25) * (FINE_NODES if fine or varying else COARSE_NODES)) + 1
    nodes = np.union1d(inputs, np.linspace(inputs.min(), inputs.max(), count))
    return refined_at_steps(mech, nodes, direction, at_special)


def refined_at_steps(
    mech: Mechanism, inputs: np.ndarray, direction: float, at_special: str = "pass"
) -> np.ndarray:
    """`inputs` in the order of the motion, with more of them crowded round each step of a load."""
    nodes = np.unique(inputs)
    for _level in range(REFINEMENTS if _has_varying_loads(mech) and len(nodes) > 1 else 0):
        change = np.zeros(len(nodes) - 1)
        for load in applied_loads(sweep(mech, nodes, direction, at_special=at_special)):
            for size in (load.force[:, 0] + 1j * load.force[:, 1], load.torque):
                if load.kind != "inertia" and size.any():
                    change = np.maximum(change, np.abs(np.diff(size)) / np.abs(size).max())
        sharpest = np.argsort(-change)[:MOST_CUTS]
        abrupt = sharpest[change[sharpest] > LOAD_STEP]
        if not abrupt.size:
            break
        nodes = np.union1d(nodes, np.linspace(nodes[:-1][abrupt], nodes[1:][abrupt], PARTS + 1))
    return nodes if direction > 0 else nodes[::-1]


def _has_varying_loads(mech: Mechanism) -> bool:
    return bool(mech.springs) or any(load.varies for load in mech.loads)
