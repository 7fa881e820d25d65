"""A construction as a list of stages, and the picture of it at any step."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...fourbar.diagram import Array
from ...i18n import _
from ...linkage import Mechanism, Motion
from ...linkage.motion.results import xy
from ...view import (
    Circle,
    Dots,
    Label,
    Line,
    Marker,
    Panel,
    Row,
    Scene,
    Shape,
    Table,
    animate,
    number,
    scheme,
)
from ...view.drawing.annotations import angle_arc
from .running import FRAMES

MARGIN = 0.07  # of the drawing's size


class Stage(NamedTuple):
    """One step: what to draw, its shapes, and the quantities (formula: value) that it finds."""

    sentence: str
    shapes: Sequence[Shape]
    found: dict[str, str]


def in_mm(length: float) -> str:
    """A length as text."""
    return f"{number(length, 1)} {_('mm')}"


def in_degrees(radians: float) -> str:
    """An angle as text."""
    return f"{number(math.degrees(radians), 1)}°"


def spot(at: complex) -> Array:
    """A point x + iy as shapes take it."""
    return np.array([at.real, at.imag])


def line(*points: complex, **style: Any) -> Line:
    """A thin line through points x + iy."""
    return Line(xy(np.array(points)), **{"width": 1.3, **style})


def point(at: complex, name: str) -> list[Shape]:
    """A named dot."""
    return [Marker(spot(at), size=3.2), Label(spot(at), name, italic=True)]


def angle(at: complex, first: complex, second: complex, radius: float, name: str) -> list[Shape]:
    """The angle at a point, from the direction of `first` to that of `second`."""
    start = cmath.phase(first - at)
    end = start + cmath.phase((second - at) / (first - at))
    return angle_arc(spot(at), start, end, radius, name, ray=False)


def _corners(shapes: Sequence[Shape]) -> Dots:
    """Unseen corners round all the shapes, so that the view stands still from step to step."""
    points = [np.reshape(each.points, (-1, 2)) for each in shapes if isinstance(each, Line)]
    for circle in (each for each in shapes if isinstance(each, Circle) and each.fit):
        points.append(np.add(circle.centre, np.outer([-1, 1], [circle.radius] * 2)))
    low, high = np.vstack(points).min(axis=0), np.vstack(points).max(axis=0)
    margin = MARGIN * (high - low).max()
    return Dots([low - margin, high + margin], opacity=0)


def staged_scene(
    stages: list[Stage],
    step: int,
    mech: Mechanism,
    result: str,
    extra: Callable[[Motion], list[Shape]] | None = None,
    **marks: Any,
) -> Scene:
    """The stages up to `step`, the newest in red. After the last, the mechanism runs over them.

    `extra` adds shapes to its scheme, and `marks` are options of `scheme`.
    """
    finished = step > len(stages)
    shapes: list[Shape] = [_corners([shape for stage in stages for shape in stage.shapes])]
    for count, stage in enumerate(stages[:step], 1):
        colour = "red" if count == step else "grey" if finished else "ink"
        kept = [each for each in stage.shapes if not finished or isinstance(each, Line | Circle)]
        shapes += [replace(each, colour=colour, opacity=0.5 if finished else 1) for each in kept]
    if finished:
        motion, _playback = animate(mech, FRAMES)
        running = scheme(motion, numbers=False, **marks) + (extra(motion) if extra else [])
        shapes += [replace(each, fit=False) for each in running]
    rows = [row for stage in stages[:step] for row in stage.found.items()]
    return Scene(
        Row([Panel(shapes, equal=True), Table(rows)], sizes=(2, 1)),
        note=result if finished else stages[step - 1].sentence,
        frame=5 * FRAMES // 6 if finished else 0,
        height=440,
    )
