"""The 3D Grashof diagram in c/b, d/b and a/b."""

from collections.abc import Collection, Sequence
from functools import cache
from typing import Any

from ...fourbar import FourBar, Zone, diagram
from ...fourbar.diagram import CELLS, Array, Section, ratios
from ...fourbar.lengths import GRASHOF_ZONES
from ...i18n import _
from ...view import Dots, Label, Line, Marker, Panel3D, Polygon, Shape
from . import legend
from .plane import cells, plane_of

LIMIT = 3.0

_edge_ends = cache(diagram.edges)


def space_panel(
    bar: FourBar | None = None,
    *,
    zones: Collection[Zone] = tuple(GRASHOF_ZONES.values()),
    impact: bool = True,
    edges: bool = True,
    orderings: bool = False,
    section: Section | None = None,
    extra: Sequence[Shape] = (),
    limit: float = LIMIT,
    **options: Any,
) -> Panel3D:
    """The chosen zones and boundaries up to ratios of `limit`, with `bar` marked.

    `extra` shapes are in the diagram's axes, as `ratios` gives them. `options` go to `Panel3D`.
    """
    shapes: list[Shape] = [face for zone in zones for face in _zone(zone, limit)]
    if impact:
        shapes += _impact(limit)
    if section:
        shapes += _section(section)
    if edges:
        shapes += _edges(limit)
    if orderings:
        shapes.append(Dots(_ordering_points(), size=2.2))
    shapes += extra
    if bar:
        shapes += legend.target(ratios(bar.lengths), drop=True)
    camera: dict[str, Any] = {"azimuth": 65.0, "elevation": 16.0, "zoom": 1.1}
    return Panel3D(
        shapes, labels=("c/b", "d/b", "a/b"), limits=[(0, limit)] * 3, **(camera | options)
    )


@cache
def _zone(zone: Zone, limit: float) -> list[Shape]:
    colour = legend.COLOURS[zone]
    edge = "orange" if colour == "yellow" else colour  # a thin yellow line is lost on white
    return [
        Polygon(face, colour=colour, opacity=0.55 * legend.opacity(zone), edge=edge)
        for signs in CELLS
        if CELLS[signs] is zone
        for face in diagram.solid(diagram.cell_conditions(signs), limit)
    ]


@cache
def _impact(limit: float) -> list[Shape]:
    colour = legend.IMPACT_COLOUR
    return [
        Polygon(face, colour=colour, opacity=0.22, edge=colour, width=1.5)
        for face in diagram.impact_faces(limit).values()
    ]


@cache
def _ordering_points() -> Array:
    return ratios([diagram.ordering_example(each).lengths for each in diagram.orderings()])


def _edges(limit: float) -> list[Shape]:
    shapes: list[Shape] = []
    for ordering, ends in _edge_ends(limit).items():
        solid = legend.is_parallelogram(ordering)
        shapes.append(Line(ends, width=2.2, dash="solid" if solid else "dashed"))
        # Two edges make one straight line, so one name serves both.
        if solid == (ends[1].max() < limit):
            shapes.append(Label(ends[1], legend.edge_name(ordering), size=12, italic=True))
    square = (1, 1, 1)
    return [
        *shapes,
        Marker(square, symbol="square", size=4.5),
        Label(square, _("square"), size=12, italic=True),
    ]


def _section(section: Section) -> list[Shape]:
    """The plane of a section, and its cut through each Grashof zone."""

    def placed(corners: Array) -> Array:
        return ratios(section.lengths_at(corners))

    shapes: list[Shape] = [Polygon(placed(section.figure()), opacity=0.05, edge="grey")]
    for signs, corners in cells(plane_of(section)).items():
        if signs in GRASHOF_ZONES:
            colour = legend.COLOURS[CELLS[signs]]
            shapes.append(Polygon(placed(corners), colour=colour, opacity=0.45, edge="grey"))
    return shapes
