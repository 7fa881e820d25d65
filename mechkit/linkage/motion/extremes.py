"""The extreme positions of a link or a slide over the cycle."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...i18n import _
from ..model import Coordinate, Mechanism
from .branch import Branch
from .kinematics import cycle, move
from .tracing import trace

SAMPLES = 721
ZOOMS = 4
ZOOM_SAMPLES = 65


class Stroke(NamedTuple):
    """The smallest and largest value of a coordinate, and the inputs that give them."""

    low: float
    high: float
    input_at_low: float
    input_at_high: float


def stroke(mech: Mechanism, coordinate: Coordinate, at_special: str = "pass") -> Stroke:
    """The extreme positions within one cycle. A link that turns fully has none."""
    return stroke_on(trace(mech, at_special), coordinate)


@lru_cache(maxsize=16)
def stroke_on(branch: Branch, coordinate: Coordinate) -> Stroke:
    first, last = cycle(branch)
    dead = np.array([branch.low.input, branch.high.input])
    first, last = np.where(abs(dead - (first, last)) < 0.01 * (last - first), dead, (first, last))
    inputs = np.linspace(first, last, SAMPLES)
    values = move(branch, inputs, 1.0, 0.0).coordinate(coordinate)
    size = 1.0 if coordinate.kind == "link" else branch.layout.size
    if np.ptp(values) < 1e-9 * size or (branch.period and abs(values[-1] - values[0]) > size):
        raise InputError(
            _(
                "{name} has no extreme positions: it turns fully or does not move. "
                "Measure the stroke on a slide, or on a link that rocks."
            ).format(name=coordinate.name)
        )
    (low, at_low), (high, at_high) = (
        _extreme(branch, coordinate, inputs[(sign * values).argmax()], sign, (first, last))
        for sign in (-1, 1)
    )
    return Stroke(low, high, at_low, at_high)


def _extreme(
    branch: Branch, coordinate: Coordinate, near: float, sign: int, ends: tuple[float, float]
) -> tuple[float, float]:
    """Zoom in on where the slope changes sign, which also finds a corner or an end."""
    step = (ends[1] - ends[0]) / (SAMPLES - 1)
    low, high = (
        (near - step, near + step) if branch.period else np.clip((near - step, near + step), *ends)
    )
    for _zoom in range(ZOOMS):
        inputs = np.linspace(low, high, ZOOM_SAMPLES)
        slope = sign * move(branch, inputs, 1.0, 0.0).coordinate(coordinate, 1)
        falling = np.flatnonzero(slope <= 0)
        turn = falling[0] if len(falling) else len(inputs) - 1
        before = max(turn - 1, 0) if len(falling) else turn
        low, high = inputs[before], inputs[turn]
    at = high if low == high else np.interp(0, -slope[[before, turn]], (low, high))
    if branch.period:
        at -= branch.period * np.floor((at - ends[0]) / branch.period + 1e-12)
    return float(move(branch, at, 1.0, 0.0).coordinate(coordinate)[0]), float(at)
