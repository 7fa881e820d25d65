"""The kinematic scheme of any mechanism, drawn as in a textbook."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from ...linkage.model import FRAME
from ..scene.marks import Array
from ..scene.shapes import Label, Line, Marker, Polygon, Shape
from .bodies import Bodies, Placed
from .links import link_shapes, sliding_parts, supports

LIT_COLOUR = "orange"


def scheme(
    state: Placed,
    *,
    unit: str | None = None,
    colours: Mapping[str, str] | None = None,
    numbers: bool = True,
    letters: bool = True,
    traces: Iterable[str] = (),
    ghost: bool = False,
    size: float | None = None,
    lit: Iterable[str] = (),
    only: Iterable[str] | None = None,
) -> list[Shape]:
    """The shapes of a Motion (a frame per input) or of a Pose, for a panel with `equal=True`.

    Coordinates are in `unit`, by default the mechanism's. `colours` are by link name. `traces`
    names the points whose paths are drawn. A `ghost` is a thin pale copy without supports or
    labels, to show another assembly or position. `size` is the half-length of a block, which sets
    the size of all symbols; by default it suits a panel that the mechanism fills. The `lit` links
    glow. `only` draws these links alone, without supports unless "frame" is among them.
    """
    bodies = Bodies(state, unit, size, only)
    colours = colours or {}
    paths = [Line(bodies.position(point), colour="blue", width=1.3) for point in traces]
    links = _links(bodies, dict.fromkeys(bodies.points, "ink") | dict(colours))
    if ghost:
        shapes = (*paths, *links, *_pins(bodies))
        return [_faded(shape) for shape in shapes if getattr(shape, "edge", True)]
    return [
        *paths,
        *_glow(state, bodies, unit, lit),
        *(supports(bodies) if FRAME in bodies.shown else ()),
        *links,
        *_pins(bodies),
        *(_letters(bodies) if letters else ()),
        *(_numbers(bodies, colours) if numbers else ()),
    ]


def _links(bodies: Bodies, colours: Mapping[str, str]) -> list[Shape]:
    moving = [link for link in bodies.shown if link != FRAME]
    plates_first = sorted(moving, key=lambda link: len(bodies.hulls[link]) <= 2)
    shapes = [shape for link in plates_first for shape in link_shapes(bodies, link, colours[link])]
    return shapes + sliding_parts(bodies, colours)


def _outline(shape: Polygon) -> Line:
    corners = np.asarray(shape.points)
    ring = np.concatenate([corners, corners[..., :1, :]], axis=-2)
    return Line(ring, colour=shape.edge or shape.colour)


def _glow(state: Placed, bodies: Bodies, unit: str | None, lit: Iterable[str]) -> list[Shape]:
    """A broad pale stroke under each line of the lit links."""
    if not (links := bodies.known_links(lit)):
        return []
    alone = Bodies(state, unit, bodies.size, links)
    shapes = _links(alone, dict.fromkeys(bodies.points, "ink"))
    lines = [_outline(s) if isinstance(s, Polygon) and s.edge else s for s in shapes]
    return [
        Line(line.points, colour=LIT_COLOUR, width=11, opacity=0.5)
        for line in lines
        if isinstance(line, Line)
    ]


def _faded(shape: Shape) -> Shape:
    if isinstance(shape, Polygon):
        shape = _outline(shape)
    colour = "grey" if shape.colour == "ink" else shape.colour
    if isinstance(shape, Line):
        return replace(shape, colour=colour, width=1.2, dash="dashed", opacity=0.8 * shape.opacity)
    return replace(shape, colour=colour)


def _pins(bodies: Bodies) -> list[Shape]:
    return [
        Marker(bodies.position(point), symbol="ring", size=4.2)
        if point in bodies.pins
        else Marker(bodies.position(point), size=3.2)
        for point in bodies.point_names
    ]


def _letters(bodies: Bodies) -> list[Shape]:
    """Each letter prefers the side away from the links that meet at its point."""
    labels: list[Shape] = []
    for point in bodies.point_names:
        at = bodies.position(point)
        away = np.array([[-0.01, 0.02]])
        for link in bodies.shown:
            if point in bodies.points[link] and link != FRAME:
                towards = bodies.at(link, bodies.middle(link)) - at
                away = away - towards / (np.hypot(*towards.T)[:, None] + 1e-3 * bodies.size)
        if point in bodies.points[FRAME] and FRAME in bodies.shown:
            away = np.array([[-1.0, 0.35]])
        in_block = any(
            np.hypot(*bodies.points[slide.link].get(point, (np.inf, 0))) < bodies.size
            for slide in bodies.blocks
        )
        labels.append(Label(at, point, side=away, gap=14 if in_block else 7, size=14, italic=True))
    return labels


def _numbers(bodies: Bodies, colours: Mapping[str, str]) -> list[Shape]:
    labels: list[Shape] = []
    for link, number in bodies.numbers.items():
        if link in bodies.shown:
            at, gap = _number_place(bodies, link)
            side = bodies.axes[link][1][:, ::-1] * ((1, -1) if link == FRAME else (-1, 1))
            colour = colours.get(link, "grey")
            labels.append(
                Label(at, str(number), side=side, gap=gap, colour=colour, bold=True, size=12)
            )
    return labels


def _number_place(bodies: Bodies, link: str) -> tuple[Array, float]:
    """The point that a link's number stands beside, and the gap in pixels."""
    slide = bodies.cylinder
    if slide and link in (slide.link, slide.on):
        base, eye = (bodies.position(bodies.pin_of(name)) for name in (slide.on, slide.link))
        return (0.65 * base + 0.35 * eye, 13) if link == slide.on else (0.92 * eye + 0.08 * base, 5)
    corners = len(bodies.hulls[link])
    guide = next((slide for slide in bodies.blocks if slide.on == link), None)
    if link == FRAME:
        pivots = [at for point, at in bodies.points[FRAME].items() if point in bodies.pins]
        if pivots or guide is None:
            return (pivots or [np.zeros(2)])[0] - (0, 1.8 * bodies.size), 3
    if guide and (link == FRAME or corners < 2):
        end = bodies.along(guide, [(bodies.guide_ends(guide)[1] - 0.5 * bodies.size, 0)])
        return bodies.at(link, end), 5
    return bodies.at(link, bodies.middle(link)), {2: 5, 1: 13}.get(corners, 0)
