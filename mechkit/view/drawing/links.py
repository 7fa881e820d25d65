"""The lines of a scheme: supports, bars, plates, guides, blocks, cylinders and springs."""

from collections.abc import Mapping

import numpy as np

from ...linkage.model import FRAME, Slide
from ..scene.marks import Array
from ..scene.shapes import Line, Polygon, Shape
from . import symbols
from .bodies import STEEP, TOUCHING, Bodies

BAR_WIDTH = 3


def supports(bodies: Bodies) -> list[Shape]:
    """The frame: a support under each fixed pivot, and hatching along each fixed guide."""
    size = bodies.size
    level = -symbols.BLOCK_HALF_HEIGHT * size
    shapes: list[Shape] = []
    anchors = {point for spring in bodies.mechanism.springs for point in spring.between}
    for point, at in bodies.points[FRAME].items():
        if point in bodies.pins or point in anchors:
            shapes += symbols.support(at, size, bodies.hangs(point))
    for slide in bodies.blocks:
        if slide.on == FRAME:
            bed = symbols.ground(*bodies.guide_ends(slide), level, size)
            bed[:, 1] *= -_bed_side(bodies, slide)
            shapes.append(Line(bodies.along(slide, bed), width=1.1))
        elif slide.link == FRAME:
            shapes.append(Line(symbols.ground(-1.3 * size, 1.3 * size, level, size), width=1.1))
    return shapes


def _bed_side(bodies: Bodies, slide: Slide) -> int:
    """1 to hatch a fixed guide on its left, −1 on its right: below, or if upright, off the rod."""
    axis, pin = np.exp(1j * slide.angle), bodies.pin_of(slide.link)
    if pin and abs(axis.real) < STEEP:
        rod_on_left = (symbols.as_complex(bodies.leaning(pin)) / axis).imag.mean()
        if abs(rod_on_left) > TOUCHING:
            return -1 if rod_on_left > 0 else 1
    return 1 if axis.real < -TOUCHING else -1


def springs(bodies: Bodies) -> list[Shape]:
    """Each spring that has both its ends on links that are shown."""
    shapes: list[Shape] = []
    for spring in bodies.mechanism.springs:
        if set(spring.between) <= set(bodies.point_names):
            start, end = map(bodies.position, spring.between)
            shapes.append(Line(symbols.spring(start, end, bodies.size), width=1.3))
    return shapes


def link_shapes(bodies: Bodies, link: str, colour: str) -> list[Shape]:
    """A moving link as a bar or a plate, with the guides that it bears, but without its block."""
    corners = bodies.hulls[link]
    shapes: list[Shape] = []
    if len(corners) > 2:
        shade = 0.12 if colour == "ink" else 0.2
        outline = bodies.place(link, corners)
        shapes.append(Polygon(outline, colour=colour, opacity=shade, edge=colour, width=2.4))
    elif len(corners) == 2:
        shapes.append(Line(bodies.place(link, corners), colour=colour, width=BAR_WIDTH))
    bars, marks = [corners] if len(corners) == 2 else [], []
    for slide in bodies.blocks:
        if slide.on == link:
            guide, welds = _guide(bodies, slide)
            shapes.append(Line(bodies.place(link, guide), colour=colour, width=BAR_WIDTH))
            bars.append(guide[-2:])
            marks += welds
    if len(corners) <= 2:
        marks += _bridges(bodies, link, bars)
    return shapes + [Polygon(bodies.place(link, mark), colour=colour, opacity=1) for mark in marks]


def _guide(bodies: Bodies, slide: Slide) -> tuple[Array, list[Array]]:
    """A bar as long as the travel, joined to the nearest point of its link; and its welds."""
    low, high = bodies.guide_ends(slide)
    corners = bodies.corners[slide.on]
    if not corners:
        return bodies.along(slide, [(low, 0), (high, 0)]), []
    nearest = min(corners, key=lambda point: abs(bodies.foot(slide, point)[1]))
    along = bodies.foot(slide, nearest)[0]
    foot, start, end = bodies.along(
        slide, [(along, 0), (min(low, along), 0), (max(high, along), 0)]
    )
    # What meets the guide at an angle is a stem to it, or else the link's own bar.
    ends = [nearest, *bodies.hulls[slide.on]] if len(bodies.hulls[slide.on]) <= 2 else [nearest]
    aside = [at for at in ends if abs(bodies.foot(slide, at)[1]) > TOUCHING * bodies.size]
    longer = end if high - along > along - low else start
    welds = [symbols.weld(foot, at, longer, bodies.size) for at in aside[:1]]
    if not welds and any(block.link == slide.on for block in bodies.blocks):
        # A yoke: the weld must show from under the block that the guide grows out of.
        edge = foot + np.array([1.1 * bodies.size, 0])
        welds = [symbols.weld(foot, edge, at, 2.2 * bodies.size) for at in (start, end)]
    return np.array([nearest, foot, start, end]), welds


def _bridges(bodies: Bodies, link: str, bars: list[Array]) -> list[Array]:
    """The rigid mark at each pin that a bar runs through, lest the bar be read as two links."""
    marks = {}
    for start, end in bars:
        way = complex(*(end - start))
        for point, at in bodies.points[link].items():
            place = complex(*(at - start)) / way * abs(way)
            inside = bodies.size < place.real < abs(way) - bodies.size
            if point in bodies.pins and inside and abs(place.imag) < TOUCHING * bodies.size:
                marks[point] = symbols.bridge(at, way, bodies.size)
    return list(marks.values())


def sliding_parts(bodies: Bodies, colours: Mapping[str, str]) -> list[Shape]:
    """The cylinder and the blocks, which hide what lies behind them."""
    shapes = _cylinder(bodies, bodies.cylinder, colours) if bodies.cylinder else []
    size = bodies.size
    block = symbols.rectangle(-1.1 * size, 1.1 * size, symbols.BLOCK_HALF_HEIGHT * size)
    for slide in sorted(bodies.blocks, key=lambda slide: slide.on != FRAME):
        if slide.link in bodies.shown:
            shapes += symbols.solid(bodies.place(slide.link, block), colours[slide.link])
    return shapes


def _cylinder(bodies: Bodies, slide: Slide, colours: Mapping[str, str]) -> list[Shape]:
    # A pin off the cylinder's axis is joined to it by a short stem.
    base_pin = bodies.points[slide.on][bodies.pin_of(slide.on)]
    eye_pin = bodies.points[slide.link][bodies.pin_of(slide.link)]
    on_axis = bodies.along(slide, [(bodies.foot(slide, base_pin)[0], 0)])
    base = bodies.place(slide.on, [base_pin, *on_axis])
    eye = bodies.place(slide.link, [eye_pin, eye_pin * (1, 0)])
    pair = colours[slide.on], colours[slide.link]
    contacts = {contact.fixed_to: bodies.scale * contact.at for contact in slide.contacts or ()}
    parts = None
    if len(contacts) == 2:  # the gland and the piston head
        parts = contacts["on"] - bodies.foot(slide, base_pin)[0], eye_pin[0] - contacts["link"]
    halves = symbols.cylinder(base[:, 1], eye[:, 1], bodies.size, pair, parts)
    shapes: list[Shape] = []
    for link, stem, half in zip((slide.on, slide.link), (base, eye), halves):
        if link in bodies.shown:
            shapes += [Line(stem, colour=colours[link], width=BAR_WIDTH), *half]
    return shapes
