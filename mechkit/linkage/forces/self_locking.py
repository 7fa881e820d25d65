"""Finds over which inputs friction locks a mechanism, for the error that says so."""

import numpy as np

from ...errors import SelfLockingError
from ...i18n import _
from ..motion.kinematics import cycle, move
from ..motion.results import Motion, branch_of, layout_of
from ..positions.jet import Array
from .statics import balance

CYCLE_SAMPLES = 721
EDGE_SAMPLES = 65
# A stretch that is locked to within this part of the cycle from a dead position reaches it.
REACHES_END = 0.01


def self_locking(motion: Motion, locked: Array) -> SelfLockingError:
    """The error for a motion that is locked at the marked inputs."""
    text, ranges = layout_of(motion).input_text, _locked_ranges(motion, locked)
    return SelfLockingError(
        _(
            "Friction makes the mechanism self-locking for the inputs {ranges}: no drive can move "
            "it there. Keep out of this range, lower the friction, or change the lengths."
        ).format(ranges=", ".join(f"{text(low)} … {text(high)}" for low, high in ranges)),
        ranges,
    )


def _locked_ranges(motion: Motion, locked: Array) -> tuple[tuple[float, float], ...]:
    """The whole extent of each locked stretch that the motion runs into, whatever its spacing."""
    branch = branch_of(motion)
    same_way = np.flatnonzero(motion.speed * motion.speed[locked][0] > 0)
    order = same_way[np.argsort(motion.inputs[same_way])]
    given, hits = motion.inputs[order], motion.inputs[order][locked[order]]

    def locks(inputs: Array) -> Array:
        speed = np.interp(inputs, given, motion.speed[order])
        acceleration = np.interp(inputs, given, motion.input_acceleration[order])
        return balance(move(branch, inputs, speed, acceleration)).locked

    low, high = cycle(branch)
    if branch.period:
        hits = hits[hits < hits[0] + branch.period]
        low, high = hits[0] - branch.period / 2, hits[-1] + branch.period / 2
    hits = hits[:: int(np.ceil(len(hits) / CYCLE_SAMPLES))]
    inputs = np.union1d(np.linspace(low, high, CYCLE_SAMPLES), hits)
    hit = np.isin(inputs, hits)
    # Each stretch as its first locked sample and the first free one after it.
    changes = np.diff(np.r_[False, locks(inputs) | hit, False])
    stretches = np.flatnonzero(changes).reshape(-1, 2)

    def edge(inside: int, outside: int, end: float) -> float:
        if not 0 <= outside < len(inputs):
            reaches_end = abs(end - inputs[inside]) < REACHES_END * (high - low)
            return float(end if reaches_end else inputs[inside])
        between = np.linspace(inputs[inside], inputs[outside], EDGE_SAMPLES)
        still_locked = np.r_[locks(between[1:-1]), False].argmin()
        return float(between[still_locked])

    return tuple(
        (edge(first, first - 1, branch.low.input), edge(after - 1, after, branch.high.input))
        for first, after in stretches
        if hit[first:after].any()
    )
