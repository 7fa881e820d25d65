"""What a textbook writes on a drawing: angles, senses of rotation, lengths, arms and centres.

Points are in the panel's units: (2,), or (n, 2) to move with the frames. Angles are in radians,
one number or one for each frame. Each call returns a list of shapes.
"""

import numpy as np
from numpy.typing import ArrayLike

from ...linkage.motion.results import xy
from ..scene.marks import Array
from ..scene.shapes import Arrow, Label, Line, Marker, Shape, Text
from .symbols import as_complex, unit_along

# An arc is drawn as chords, each of at most this angle.
CHORD_ANGLE = 0.25
# The arrowhead takes up at most this much of an arc.
HEAD_ANGLE = 0.5
# A curved arrow for a rate or a couple spans this angle.
TURN_SPAN = np.radians(130)
# An arm shorter than this part of the mark of its right angle is not drawn.
SHORTEST_ARM = 0.3
THIN = 1.0


def _arc(
    centre: Array, radius: float, start: Array, span: Array, colour: str, width: float
) -> list[Shape]:
    """An arc that ends in an arrowhead. A span of NaN hides it."""
    shaft = span - np.clip(span / 2, -HEAD_ANGLE, HEAD_ANGLE)
    chords = 3 + int(np.fmax.reduce(np.abs(shaft), initial=0) / CHORD_ANGLE)
    angles = start[:, None] + shaft[:, None] * (np.arange(chords + 1) / chords)
    points = centre[:, None] + radius * np.exp(1j * angles)
    tip = centre + radius * np.exp(1j * (start + span))
    return [
        Line(xy(points), colour=colour, width=width),
        Arrow(xy(points[:, -1]), xy(tip), colour=colour, width=width),
    ]


def _label(at: Array, text: Text, side: Array, colour: str, gap: float = 3) -> list[Shape]:
    return [Label(xy(at), text, side=xy(side), gap=gap, colour=colour, size=14)] if text else []


def angle_arc(
    at: ArrayLike,
    start: ArrayLike,
    end: ArrayLike,
    radius: float,
    label: Text = "",
    colour: str = "blue",
    *,
    ray: bool = True,
) -> list[Shape]:
    """The angle at a point from the direction `start` to `end`, clockwise if `end` is smaller.

    `ray` draws a thin line in the direction `start`, for an angle that starts from no link.
    """
    centre, first = as_complex(at), np.atleast_1d(np.asarray(start, float))
    span = np.asarray(end, float) - first
    shapes = _arc(centre, radius, first, span, colour, 1.3)
    if ray:
        ends = centre[:, None] + np.outer(np.exp(1j * first), [0, 1.35 * radius])
        shapes.insert(0, Line(xy(ends), colour="grey", width=THIN))
    middle = np.exp(1j * (first + span / 2))
    return shapes + _label(centre + radius * middle, label, middle, colour)


def turn_arrow(
    at: ArrayLike,
    sense: ArrayLike,
    radius: float,
    label: Text = "",
    colour: str = "blue",
    *,
    towards: ArrayLike = np.pi / 2,
    span: float = TURN_SPAN,
) -> list[Shape]:
    """A curved arrow round a point, for ω, ε or a couple. Its middle lies `towards` from there.

    It runs counter-clockwise where `sense` is positive, and is hidden where that is zero.
    """
    sign = np.sign(np.atleast_1d(np.asarray(sense, float)))
    turn = span * np.where(sign == 0, np.nan, sign)
    centre, start = as_complex(at), np.asarray(towards, float) - turn / 2
    tip = np.exp(1j * (start + turn))
    arc = _arc(centre, radius, start, turn, colour, 1.8)
    return arc + _label(centre + radius * tip, label, tip * np.exp(0.9j * sign), colour)


def centre_mark(at: ArrayLike, label: Text = "", colour: str = "ink") -> list[Shape]:
    """A centre of mass: a dot in a ring, which no pin is."""
    shapes: list[Shape] = [
        Marker(at, symbol="ring", size=4.6, colour=colour),
        Marker(at, size=2.4, colour=colour),
    ]
    return [*shapes, Label(at, label, gap=7, italic=True, colour=colour)] if label else shapes


def dimension(
    start: ArrayLike,
    end: ArrayLike,
    label: Text,
    offset: float = 0.0,
    colour: str = "blue",
    *,
    side: ArrayLike | None = None,
) -> list[Shape]:
    """A length's letter beside the middle of the line from `start` to `end`.

    With an `offset` (positive to the left of that line) it stands on a dimension line with
    arrows. `side` is the direction that the letter prefers.
    """
    first, last = np.broadcast_arrays(as_complex(start), as_complex(end))
    left = 1j * unit_along(last - first)
    middle = (first + last) / 2 + offset * left
    prefers = xy(np.copysign(1, offset) * left) if side is None else side
    letter = Label(xy(middle), label, side=prefers, gap=5, colour=colour, size=15, italic=True)
    if not offset:
        return [letter]
    shapes: list[Shape] = []
    for foot in (first, last):
        extension = np.stack([foot, foot + 1.12 * offset * left], axis=1)
        shapes.append(Line(xy(extension), colour="grey", width=0.7))
        shapes.append(Arrow(xy(middle), xy(foot + offset * left), colour=colour, width=THIN))
    return [*shapes, letter]


def right_angle(
    at: ArrayLike, first: ArrayLike, second: ArrayLike, size: float, colour: str = "grey"
) -> list[Shape]:
    """The small square between the directions `first` and `second` at a point."""
    one, other = (size * unit_along(as_complex(way)) for way in (first, second))
    corners = np.stack(np.broadcast_arrays(one, one + other, other), axis=1)
    return [Line(xy(as_complex(at)[:, None] + corners), colour=colour, width=THIN)]


def lever_arm(
    pivot: ArrayLike,
    at: ArrayLike,
    force: ArrayLike,
    size: float,
    label: Text = "",
    colour: str = "purple",
) -> list[Shape]:
    """The arm about `pivot` of a force that acts `at` a point, dropped on its line of action.

    `size` is the side of the right angle's mark. A force through the pivot has no arm to draw.
    """
    centre, point, way = np.broadcast_arrays(
        as_complex(pivot), as_complex(at), unit_along(as_complex(force))
    )
    ahead = ((centre - point) * way.conjugate()).real
    foot = point + ahead * way
    foot = np.where(np.abs(centre - foot) > SHORTEST_ARM * size, foot, np.nan)
    back = np.where(ahead > 0, -way, way)
    action = np.stack([point, foot - 0.8 * size * back], axis=1)
    return [
        Line(xy(action), colour="grey", width=THIN, dash="dashed"),
        Line(xy(np.stack([centre, foot], axis=1)), colour=colour, width=1.4),
        *right_angle(xy(foot), xy(centre - foot), xy(back), size, colour),
        *_label((centre + foot) / 2, label, -back, colour),
    ]
