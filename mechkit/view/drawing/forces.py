"""Forces as arrows: to scale, or by their directions alone."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...linkage.motion.results import xy
from ..scene.marks import Array, per_frame
from ..scene.shapes import Arrow, Label, Line, Polygon, Shape, Text
from .symbols import as_complex, unit_along

# Where an arrow's tail may stand on its line of action, in arrow lengths from the force's point:
# pulling, pushing, and each of these further out. The later ones are used only to avoid others.
TAILS = np.array([0.0, -1.0, 1.5, -2.5])
TAIL_COSTS = np.array([0.0, 0.15, 1.6, 1.7])
# The places on an arrow, from its near end to its label, that should lie clear of other lines.
PROBES = np.array([0.3, 0.6, 0.9, 1.2])
# They are clear at this distance, in arrow lengths.
CLEARANCE = 0.2
# Lying on a link is bad, but not as bad as hiding another force.
LINK_WEIGHT = 0.3
# A force below this part of the largest is rounding, and is not drawn.
NOISE = 1e-9


class Force(NamedTuple):
    """A force to draw: where it acts, in the panel's units, and its vector; (2,) or (n, 2)."""

    at: ArrayLike
    vector: ArrayLike
    label: Text = ""
    colour: str = "red"


def force_arrows(
    at: ArrayLike, force: ArrayLike, scale: float, label: str = "", colour: str = "red"
) -> list[Shape]:
    """A force drawn from its point, `scale` drawing units to the newton.

    `at` and `force` are (2,), or (n, 2) to move with the frames. Any vector can be drawn so.

    >>> arrow, label = force_arrows((10, 0), (0, -200), 0.1, "G")
    >>> arrow.end.tolist()
    [10.0, -20.0]
    """
    reach = scale * np.asarray(force, float)
    tip = np.asarray(at, float) + reach
    shapes: list[Shape] = [Arrow(at, tip, colour=colour)]
    return [*shapes, Label(tip, label, side=reach, gap=3, colour=colour)] if label else shapes


def force_directions(
    forces: Sequence[Force], length: float, avoid: Iterable[Shape] = ()
) -> list[Shape]:
    """An arrow `length` long and a label for each force, in order. A zero force gets none.

    Each arrow lies on its force's line of action. It starts at the force's point, or ends there,
    or stands further out on a dotted line, whichever keeps it off the arrows before it and off
    the links among the shapes to `avoid`.
    """
    vectors = [as_complex(force.vector) for force in forces]
    largest = max((np.nan_to_num(np.abs(vector)).max() for vector in vectors), default=0.0)
    taken = [(start, end, LINK_WEIGHT) for start, end in _bars(avoid)]
    shapes: list[Shape] = []
    for force, vector in zip(forces, vectors):
        acts = np.abs(vector) > NOISE * largest
        if not acts.any():
            continue
        at, step = as_complex(force.at), length * unit_along(vector * acts)
        place = _clearest_tail(at, step, taken, length)
        tail, outwards = at + place * step, np.where(place < 0, -step, step)
        far_end = np.where(place < 0, tail, tail + step)
        taken.append((tail, tail + step, 1.0))
        taken.append((far_end, far_end + 0.3 * outwards, 1.0))  # its label
        if (np.abs(place) > 1).any():
            leader = np.stack(np.broadcast_arrays(at, far_end - outwards), axis=1)
            shapes.append(Line(xy(leader), colour=force.colour, width=1, dash="dotted"))
        shapes.append(Arrow(xy(tail), xy(tail + step), colour=force.colour, width=2.2))
        if force.label:
            side = xy(outwards)
            shapes.append(Label(xy(far_end), force.label, side=side, gap=3, colour=force.colour))
    return shapes


def _bars(shapes: Iterable[Shape]) -> list[tuple[Array, Array]]:
    """The ends of each stretch of the thick lines and outlines, which are the links."""
    bars = []
    for shape in shapes:
        if isinstance(shape, Line | Polygon) and shape.width > 2:
            corners = as_complex(per_frame(shape.points)).T
            first = 0 if isinstance(shape, Polygon) else 1
            bars += [(corners[i - 1], corners[i]) for i in range(first, len(corners))]
    return bars


def _clearest_tail(
    at: Array, step: Array, taken: Sequence[tuple[Array, Array, float]], length: float
) -> Array:
    """For each frame, the one of `TAILS` at which the arrow covers the least of what is `taken`."""
    reach = np.where(TAILS[:, None] < 0, TAILS[:, None] + 1 - PROBES, TAILS[:, None] + PROBES)
    probes = at + reach[..., None] * step  # tails, probes, frames
    cost = TAIL_COSTS[:, None] + crowding(probes, taken, CLEARANCE * length).sum(axis=1)
    return TAILS[cost.argmin(axis=0)]


def crowding(probes: Array, bars: Sequence[tuple[Array, Array, float]], clearance: float) -> Array:
    """How close each probe (..., frames) lies to the bars, each a start, an end and a weight.

    A bar adds its weight to a probe that is on it, and nothing to one beyond `clearance`.
    """
    frames = max((np.size(end) for bar in bars for end in bar[:2]), default=1)
    ends = np.empty((2, frames, len(bars)), complex)
    for number, (start, end, _weight) in enumerate(bars):
        ends[0, :, number], ends[1, :, number] = start, end
    lines, offsets = ends[1] - ends[0], probes[..., None] - ends[0]
    along = (offsets * lines.conjugate()).real / (np.abs(lines) ** 2 + 1e-300)
    distance = np.abs(offsets - along.clip(0, 1) * lines)
    return np.fmax(1 - distance / clearance, 0) @ np.array([bar[2] for bar in bars])
