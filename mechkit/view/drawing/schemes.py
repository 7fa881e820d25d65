"""The kinematic scheme of any mechanism, drawn as in a textbook."""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from ...linkage.model import FRAME
from ..scene.shapes import Line, Marker, Polygon, Shape, Text
from .bodies import Bodies, Placed
from .handles import handle_shapes
from .lettering import link_numbers, point_letters
from .links import link_shapes, sliding_parts, springs, supports
from .outlines import Outline, outline_shapes, parts_of
from .quantities import (
    Labelled,
    angle_marks,
    centre_labels,
    centre_marks,
    length_marks,
    load_marks,
    rate_marks,
)

LIT_COLOUR = "orange"


def scheme(
    state: Placed,
    *,
    unit: str | None = None,
    colours: Mapping[str, str] | None = None,
    numbers: bool | Mapping[str, int] = True,
    letters: bool = True,
    traces: Iterable[str] = (),
    ghost: bool = False,
    size: float | None = None,
    lit: Iterable[str] = (),
    only: Iterable[str] | None = None,
    angles: Labelled | Mapping[str | tuple[str, str, str], Text] = (),
    lengths: Mapping[Any, Text] | None = None,
    omegas: Labelled = (),
    epsilons: Labelled = (),
    centres: bool | Labelled = False,
    loads: bool | Mapping[str, Text] = False,
    outlines: Mapping[str, Outline] | None = None,
    handles: bool | Mapping[str, str] = False,
) -> list[Shape]:
    """The shapes of a Motion (a frame per input) or of a Pose, for a panel with `equal=True`.

    Coordinates are in `unit`, by default the mechanism's. `colours` are by link name. `traces`
    names the points whose paths are drawn. A `ghost` is a thin pale copy without supports or
    labels, to show another assembly or position. `size` is the half-length of a block, which sets
    the size of all symbols; by default it suits a panel that the mechanism fills. The `lit` links
    glow. `only` draws these links alone, without supports unless "frame" is among them.
    Links are numbered in solving order, unless `numbers` gives them others by name.

    Symbols take a list of links, labelled by their numbers, or a mapping from link to label:

    - `angles`: arcs from the x axis. A key of three points, ("B", "C", "D"), is that corner.
    - `omegas`, `epsilons`: curved arrows that follow the sign of the rate. They need a Motion.
    - `centres`: centres of mass; True for every link that has a mass.
    - `lengths`: a letter for each two points, as in {"AB": "b", ("O_1", "C"): "d"}.
    - `loads`: True for the working forces and couples, or new labels, as in {"F_2": "G"}.

    `outlines` gives links the real machine's parts: corners (k, 2) in the link's own axes and in
    `unit`, or a list of such parts; see `rounded`. With `handles`, dragging a fixed pivot, or a
    pin with Shift, moves the explorer's sliders that are named as the dimensions; a mapping gives
    the slider of each dimension whose name differs.

    >>> import mechkit as mk
    >>> motion = mk.sweep(mk.FourBar(200, 70, 190, 150).mechanism(unit="mm"), [1.0])
    >>> shapes = scheme(motion, angles=["crank"], omegas=["rocker"], lengths={"AB": "b"})
    >>> [shape.text for shape in shapes if hasattr(shape, "text")]
    ['A', 'D', 'B', 'C', 'φ_{1}', 'b', 'ω_{3}', '0', '1', '2', '3']
    """
    bodies = Bodies(state, unit, size, only, parts_of(outlines or {}))
    if isinstance(numbers, Mapping):
        bodies.numbers = bodies.numbers | dict(numbers)
    colours = colours or {}
    paths = [Line(bodies.position(point), colour="blue", width=1.3) for point in traces]
    links = _links(bodies, dict.fromkeys(bodies.points, "ink") | dict(colours))
    if ghost:
        shapes = (*paths, *links, *_pins(bodies))
        return [_faded(shape) for shape in shapes if getattr(shape, "edge", True)]
    weighed = centre_labels(bodies, centres)
    # Labels that come first get the best places.
    return [
        *outline_shapes(bodies, colours),
        *paths,
        *_glow(bodies, lit),
        *(supports(bodies) if FRAME in bodies.shown else ()),
        *springs(bodies),
        *links,
        *_pins(bodies),
        *(point_letters(bodies) if letters else ()),
        *angle_marks(bodies, angles),
        *length_marks(bodies, lengths or {}),
        *centre_marks(bodies, weighed),
        *(load_marks(bodies, {} if loads is True else loads, links) if loads else ()),
        *rate_marks(bodies, omegas, 1),
        *rate_marks(bodies, epsilons, 2),
        *(link_numbers(bodies, colours, weighed) if numbers else ()),
        *(handle_shapes(bodies, {} if handles is True else handles) if handles else ()),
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


def _glow(bodies: Bodies, lit: Iterable[str]) -> list[Shape]:
    """A broad pale stroke under each line of the lit links."""
    if not (links := bodies.known_links(lit)):
        return []
    alone = copy(bodies)
    alone.shown = links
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
