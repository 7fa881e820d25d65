"""Assur groups drawn alone: the five dyads, the triad and the group of class IV."""

from collections.abc import Sequence

import numpy as np

from ...i18n import _
from ...linkage.motion.results import xy
from ...view import Line, Marker, Panel, Polygon, Row, Scene, Shape
from ...view.drawing import symbols

# Points are complex numbers x + iy. Outer pairs are red, and a guide that is not the group's own
# is dashed.
_OUTER = "red"
_BLOCK = np.array([-1 - 0.6j, 1 - 0.6j, 1 + 0.6j, -1 + 0.6j]) * 0.3


def _link(colour: str, *points: complex) -> Shape:
    corners = xy(np.array(points))
    if len(points) == 2:
        return Line(corners, colour=colour, width=3)
    return Polygon(corners, colour=colour, opacity=0.2, edge=colour, width=2.4)


def _block(colour: str, at: complex, way: complex = 1) -> list[Shape]:
    return symbols.solid(xy(at + _BLOCK * way / abs(way)), colour)


def _outer_slide(colour: str, at: complex, way: complex = 1) -> list[Shape]:
    guide = at + np.array([-0.75, 0.75]) * way / abs(way)
    return [Line(xy(guide), colour=_OUTER, dash="dashed"), *_block(colour, at, way)]


def _group(
    title: str, parts: list[Shape], outer: Sequence[complex], inner: Sequence[complex]
) -> Panel:
    pins = [
        Marker((at.real, at.imag), symbol="ring", colour=colour)
        for colour, places in ((_OUTER, outer), ("ink", inner))
        for at in places
    ]
    return Panel([*parts, *pins], title=title, equal=True)


def dyads_picture() -> Scene:
    """The five kinds of dyad. Their outer pairs are red."""
    top, foot = 1 + 1.6j, 2.2
    legs = [_link("blue", 0, top), _link("green", top, foot)]
    slider = [_link("blue", 1.6j, foot), *_outer_slide("green", foot)]
    slot, pin = top - foot, 0.2 + 1j
    lever = [_link("green", foot, top + 0.35 * slot), _link("blue", pin, top)]
    lever += _block("blue", top, slot)
    guided = [*legs, *_outer_slide("blue", 0, 1 - 0.6j), *_outer_slide("green", foot, 1 + 0.7j)]
    yoke = [_link("green", 1, 1 + 2.3j), *_outer_slide("green", 1), _link("blue", 1.6j, top)]
    yoke += _block("blue", top, 1j)
    panels = [
        _group(_("RRR"), legs, outer=[0, foot], inner=[top]),
        _group(_("RRP"), slider, outer=[1.6j], inner=[foot]),
        _group(_("RPR"), lever, outer=[pin, foot], inner=[]),
        _group(_("PRP"), guided, outer=[], inner=[top]),
        _group(_("RPP"), yoke, outer=[1.6j], inner=[]),
    ]
    return Scene(Row(panels), height=190)


def larger_groups_picture() -> Scene:
    """The two groups of four links: the triad, and the group of class IV. Outer pairs are red."""
    base, feet = (1 + 1j, 2.6 + 1j, 1.8 + 2.1j), (0, 3.4, 3.4 + 2.4j)
    triad = [_link("blue", *base), *(_link("green", *ends) for ends in zip(base, feet))]
    a, b, c, d = contour = (1 + 0.2j, 1.1 + 2.2j, 3 + 2j, 2.8)
    ends = (1.1j, 4 + 1j)
    plates = [_link("blue", ends[0], a, b), _link("blue", ends[1], c, d)]
    ring = [*plates, _link("green", b, c), _link("green", d, a)]
    panels = [
        _group(_("Class III, order 3: the triad"), triad, feet, base),
        _group(_("Class IV, order 2"), ring, ends, contour),
    ]
    return Scene(Row(panels), width=720, height=220)
