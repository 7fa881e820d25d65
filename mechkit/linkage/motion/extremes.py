"""The extreme positions of a link or a slide over the cycle."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...i18n import _
from ..model import Coordinate, Mechanism
from ..positions.jet import Array
from .branch import SAME_SPECIAL, Branch, distinct, wrapped
from .cycle import cycle, whole_travel
from .kinematics import move
from .tracing import trace

# The cycle is sampled this finely, and the cell about an extreme is then cut these many times.
SAMPLES = 721
ZOOMS = 4
ZOOM_SAMPLES = 65
# A coordinate that changes by less than this part of its scale does not move.
AT_REST = 1e-9
# A slide that has moved by these many total sizes at an end of the travel is running away.
RUNAWAY = 1e3


class UnboundedStrokeError(InputError):
    """The coordinate has no extreme position, since it or the input goes on without end."""


class Stroke(NamedTuple):
    """The smallest and largest value of a coordinate, and the inputs that give them.

    Angles are in radians and travels in metres. The stroke's length is `high - low`.
    """

    low: float
    high: float
    input_at_low: float
    input_at_high: float


def stroke(mech: Mechanism, coordinate: Coordinate, at_special: str = "pass") -> Stroke:
    """The extreme positions of a slide or of a rocking link, as a `Stroke`.

    `coordinate` is `Coordinate("slide", name)` or `Coordinate("link", name)`. The extremes are
    those within the driver's working `range`, if the mechanism has one, and else over all its
    motion. A link that turns fully has none, nor has a slide that runs away: both raise an error.

    >>> import mechkit as mk
    >>> swing = stroke(mk.FourBar(7, 1, 5, 5).mechanism(), Coordinate("link", "rocker"))
    >>> np.degrees([swing.low, swing.high]).round(1).tolist()
    [122.9, 146.0]
    """
    return stroke_on(trace(mech, at_special), coordinate)


@lru_cache(maxsize=16)
def stroke_on(branch: Branch, coordinate: Coordinate) -> Stroke:
    """`stroke`, along a branch that is already traced."""
    layout = branch.layout
    repeats = bool(branch.period) and layout.mech.range is None
    whole = not branch.period and layout.mech.range is None
    inputs = np.linspace(*cycle(branch), SAMPLES)
    if whole:
        nodes = np.clip(branch.nodes, *whole_travel(branch))
        inner = distinct(np.r_[inputs, nodes], SAME_SPECIAL * layout.span)[:-1]
        inputs = np.r_[inner, nodes[-1]]
    values = move(branch, inputs, 1.0, 0.0).coordinate(coordinate)

    scale = 1.0 if coordinate.kind == "link" else layout.size
    if np.ptp(values) < AT_REST * scale or (repeats and abs(values[-1] - values[0]) > scale):
        raise InputError(
            _(
                "{name} has no extreme positions: it turns fully or does not move. "
                "Measure the stroke on a slide, or on a link that rocks."
            ).format(name=coordinate.name)
        )
    if whole:
        _require_bounded(branch, coordinate, inputs, values)
    low, at_low = _extreme(branch, coordinate, inputs, int(values.argmin()), -1, repeats)
    high, at_high = _extreme(branch, coordinate, inputs, int(values.argmax()), 1, repeats)
    return Stroke(low, high, at_low, at_high)


def _require_bounded(branch: Branch, coordinate: Coordinate, inputs: Array, values: Array) -> None:
    at_start = np.interp(branch.start.input, inputs, values)
    for end, last in zip(whole_travel(branch), values[[0, -1]]):
        far = abs(last - at_start) > RUNAWAY * branch.layout.total_size
        never_reached = np.isinf(end) and last in (values.min(), values.max())
        if never_reached or (far and coordinate.kind == "slide"):
            raise UnboundedStrokeError(
                _(
                    "The stroke of {name} has no end: nothing in the mechanism stops it. Give the "
                    "input's working range under [driver], for example: range = [20, 60]."
                ).format(name=coordinate.name)
            )


def _extreme(
    branch: Branch, coordinate: Coordinate, samples: Array, best: int, sign: int, repeats: bool
) -> tuple[float, float]:
    """A maximum (sign +1) or a minimum (−1) beside the best sample, and its input.

    It zooms in on where the slope changes sign, which also finds a corner or an end.
    """
    if repeats:
        step = samples[1] - samples[0]
        low, high = samples[best] - step, samples[best] + step
    else:
        low, high = samples[max(best - 1, 0)], samples[min(best + 1, len(samples) - 1)]
    for _zoom in range(ZOOMS):
        inputs = np.linspace(low, high, ZOOM_SAMPLES)
        slope = sign * move(branch, inputs, 1.0, 0.0).coordinate(coordinate, 1)
        falling = np.flatnonzero(slope <= 0)
        after = falling[0] if len(falling) else len(inputs) - 1
        before = max(after - 1, 0) if len(falling) else after
        low, high = inputs[before], inputs[after]
    at = high if low == high else np.interp(0, -slope[[before, after]], (low, high))
    if repeats:
        # Into the cycle; an extreme at its start stays there, whichever way it is rounded.
        at = wrapped(at, samples[0] - 1e-12 * branch.period, branch.period)
    return float(move(branch, at, 1.0, 0.0).coordinate(coordinate)[0]), float(at)
