"""What the tracing of every kind of group needs at its special positions.

A group passes a special position only if a window can be fitted there. If none can, its links run
away or have no definite motion, and the position ends the travel.
"""

import numpy as np

from ..positions.jet import Array
from .branch import SAME_SPECIAL, Branch, Ends, Stop, centred

# The travel ends this far short of a position that cannot be passed, in spans.
SHORT_OF = 1e-9
# Within this many spans of an earlier group's special position, its links are placed less exactly:
INHERITED_ZONE = 0.1
# to about this part of the size.
INHERITED_ERROR = 1e-9


def room_beside(
    branch: Branch, centre: float, obstacles: Array, stops: Ends | None, period: float
) -> tuple[float, float]:
    """The free way below and above a special position, up to an obstacle, an end, or one span."""
    span = branch.layout.span
    ends = [stop.input - centre for stop in stops or ()]
    offsets = np.concatenate([centred(obstacles - centre, period), ends, [-span, span]])
    gap = SAME_SPECIAL * span / 2
    return float(-offsets[offsets < -gap].max()), float(offsets[offsets > gap].min())


def stopped_short(
    branch: Branch, barriers: list[float], links: tuple[str, ...], stops: Ends | None, period: float
) -> Ends | None:
    """The ends of the travel, given the special positions that these links cannot pass."""
    if not barriers:
        return stops
    start, margin = branch.start.input, SHORT_OF * branch.layout.span
    low, high = stops or (branch.low, branch.high)
    inputs = np.array(barriers)
    if period:
        inputs = branch.repeated(inputs, start - period, start + period, period)
    if (inputs < start).any():
        low = Stop(float(inputs[inputs < start].max() + margin), links)
    if (inputs > start).any():
        high = Stop(float(inputs[inputs > start].min() - margin), links)
    return low, high


def inherits_error(branch: Branch, inputs: Array, inherited: Array) -> Array:
    """Which inputs lie beside one of the earlier groups' special positions."""
    offsets = abs(centred(inputs[:, None] - inherited, branch.period))
    return offsets.min(axis=1, initial=np.inf) < INHERITED_ZONE * branch.layout.span
