"""The map of the schemes: boxes, joined by arrows that say which two lengths change."""

from functools import cache

import numpy as np

from ...fourbar.diagram import CORNERS, SQUARE_ORDERING, Array
from ...fourbar.schemes import Change, Scheme, changes, schemes
from ...i18n import _
from ...view import Arrow, Label, Line, Panel, Polygon, Shape

# Where each box stands, as (column, row). Parallelograms and kites are the four crossroads.
PLACES = {
    "b < a = d < c": (0, 0),
    "b < d < a < c": (1, 0),
    "b = d < a = c": (2, 0),
    "b < d < c < a": (3, 0),
    "b < c = d < a": (4, 0),
    "b < a < d < c": (0, 1),
    SQUARE_ORDERING: (2, 1),
    "b < c < d < a": (4, 1),
    "a = b < c = d": (0, 2.4),
    "b < a < c < d": (1, 2.4),
    "b < a = c < d": (2, 2.4),
    "b < c < a < d": (3, 2.4),
    "b = c < a = d": (4, 2.4),
    "a < b < c < d": (0, 3.6),
    "a < b < d < c": (1, 3.6),
    "c < b < d < a": (3, 3.6),
    "c < b < a < d": (4, 3.6),
    "a < b = c < d": (0, 4.6),
    "a < b = d < c": (1, 4.6),
    "c < b = d < a": (3, 4.6),
    "c < a = b < d": (4, 4.6),
    "a < c < b < d": (0.6, 5.6),
    "a = c < b = d": (2, 5.6),
    "c < a < b < d": (3.4, 5.6),
}
BOX = np.array([0.7, 0.44])


def centre(scheme: Scheme) -> Array:
    return np.multiply(PLACES[scheme.ordering], (1.0, -1.0))


def nearest(x: float, y: float) -> Scheme:
    return min(schemes(), key=lambda each: float(np.hypot(*((centre(each) - (x, y)) / BOX))))


def colour(scheme: Scheme) -> str:
    """As the zone that gives its crank mode; orange for all three modes."""
    modes = scheme.bar.modes
    if len(modes) == 2:
        return "blue" if "double-crank" in modes else "green"
    return "orange" if len(modes) == 3 else "grey"


def map_panel(current: Scheme) -> Panel:
    return Panel(
        [
            *_arrows(),
            Label((2, -4.5), _("square"), side="n", size=11, italic=True, colour="grey"),
            *(shape for each in schemes() for shape in _box(each, each == current)),
        ],
        xlim=(-0.42, 4.42),
        ylim=(-5.95, 0.6),
        name="map",
    )


def _box(scheme: Scheme, chosen: bool) -> list[Shape]:
    corners = centre(scheme) + BOX * (CORNERS - 0.5)
    edge = "ink" if chosen else "red" if scheme.kind else None
    opacity, width = (0.55, 2.6) if chosen else (0.25, 1.2)
    return [
        Polygon(corners, colour=colour(scheme), opacity=opacity, edge=edge, width=width),
        Label(centre(scheme), scheme.ordering.replace(" ", "\u2009"), side="centre", size=12),
    ]


@cache
def _arrows() -> list[Shape]:
    return [shape for change in changes() for shape in _arrow(change)]


def _arrow(change: Change) -> list[Shape]:
    start, end = centre(change.start), centre(change.end)
    if change.end.ordering == SQUARE_ORDERING and change.start.shortest in ("ab", "bc"):
        # From a kite to the square, in steps that keep clear of the other arrows.
        x, y = np.sign(end[0] - start[0]) * 0.2, (start[1] + end[1]) / 2 + 0.1
        path = np.array([np.add(start, (x, BOX[1] / 2)), (start[0] + x, y), (end[0] - x, y)])
        return [
            Line(path, colour="grey", width=1.2),
            Arrow(path[-1], end - (x, BOX[1] / 2), colour="grey", width=1.2),
            Label(np.mean(path[1:], axis=0), str(change), side="n", gap=2, size=11),
        ]
    if change.end.ordering == SQUARE_ORDERING and change.start.shortest == "ac":
        end = np.add(start, (0, 1.3))  # a signpost: the whole arrow would cross a row of boxes
    step, middle = end - start, (start + end) / 2
    margin = step / np.max(abs(step) / (BOX / 2 + 0.02))
    outward, inward = "we" if middle[0] < 2 else "ew"
    if not step.all():
        side, gap = ("n", 9) if step[0] else (outward, 5)
    else:
        side, gap = (outward, 16) if middle[1] < -4 else (inward, 26)
    return [
        Arrow(start + margin, end - margin, colour="grey", width=1.2),
        Label(middle, str(change), side=side, gap=gap, size=11),
    ]
