"""The plane Grashof diagram."""

from dataclasses import replace
from functools import lru_cache
from itertools import combinations, product

import numpy as np

from ...fourbar import FourBar
from ...fourbar.diagram import (
    CELLS,
    CLOSING,
    IMPACT_SIGNS,
    PAIRED,
    SQUARE_ORDERING,
    UNIT,
    Array,
    Section,
    cell_conditions,
    clip,
    ordering_conditions,
)
from ...fourbar.lengths import NAMES, T_ROWS
from ...i18n import _
from ...view import Arrow, Label, Line, Marker, Panel, Polygon, Shape, number
from . import legend

EQUAL_LINKS = [UNIT[first] - UNIT[second] for first, second in combinations(NAMES, 2)]
SNAP_REACH = 0.02  # of the diagram's side: about seven pixels
NUMBER_ROOM = 0.05  # of the side: the numbers of two orderings that are nearer would overlap
WORD_ROOM = 0.1  # the same for a pattern of signs and the name of a line
# So many planes keep their figures: all the steps of a slider of the 3D diagram.
PLANES_KEPT = 64

cells = lru_cache(maxsize=PLANES_KEPT)(Section.cells)


def plane_of(section: Section) -> Section:
    """The same plane wherever its point lies, so that a drag can reuse its figures."""
    return replace(section, bar=replace(section.bar, **{section.x: 1, section.y: 1}))


def plane_panel(
    section: Section,
    axis: str,
    *,
    orderings: bool = False,
    detailed: bool = True,
    marked: bool = True,
) -> Panel:
    """The zones of a section, with its four-bar `marked`. `axis` has a {name} field.

    With `orderings`, the pieces in which the lengths rank alike are numbered. A panel that is not
    `detailed` leaves out the words, to be read at half the size.
    """
    words = detailed and not orderings
    plane = plane_of(section)
    lines = _closing_lines(plane, words) + _boundaries(plane, words)
    written = [np.asarray(shape.at) for shape in lines if isinstance(shape, Label)]
    shapes: list[Shape] = []
    for signs, corners in cells(plane).items():
        zone = CELLS[signs]
        opacity = legend.opacity(zone) * (0.6 if orderings else 1)
        shapes.append(Polygon(corners, colour=legend.COLOURS[zone], opacity=opacity))
        if words:
            centre, room = _middle(corners)
            is_clear = all(np.hypot(*(centre - at)) > WORD_ROOM * section.limit for at in written)
            if is_clear and room > 0.055 * section.limit:
                shapes.append(Label(centre, legend.pattern(signs), side="centre", size=12))
    shapes += lines
    shapes += _orderings(section, marked) if orderings else _paired(plane, words)
    if marked:
        shapes += _own_point(section)
    title = section.relation
    listed = section.orderings()
    if orderings and not marked:
        title += f": {len(listed)}"
    elif orderings:
        title = _("{relation}: ordering {number} of {count}").format(
            relation=title, number=listed.index(section.bar.ordering) + 1, count=len(listed)
        )
    ticks = np.linspace(0, section.limit, 5 if detailed else 4).tolist()
    return Panel(
        shapes,
        xticks=ticks,
        yticks=ticks,
        title=title,
        xlabel=axis.format(name=section.x),
        ylabel=axis.format(name=section.y),
        xlim=(0, section.limit),
        ylim=(0, section.limit),
        equal=True,
        name="diagram" if marked else "",
    )


def pick(section: Section, x: float, y: float, step: float, orderings: bool) -> dict[str, float]:
    """Two lengths for a click: on a corner or line if one is near, else multiples of `step`."""
    rows = np.array([*T_ROWS, *EQUAL_LINKS] if orderings else T_ROWS)
    point = np.clip(np.round(np.array([x, y]) / step) * step, step, section.limit)
    point = section.snap(point, rows, SNAP_REACH * section.limit).round(13)
    return dict(zip((section.x, section.y), point.tolist(), strict=True))


def _own_point(section: Section) -> list[Shape]:
    """The mark of the section's four-bar, or an arrow to it if it lies beyond the diagram."""
    point = np.array([getattr(section.bar, name) for name in (section.x, section.y)])
    if point.max() <= section.limit:
        return legend.target(point)
    edge = point * section.limit / point.max()
    lengths = f"{section.x} = {number(point[0])}; {section.y} = {number(point[1])}"
    return [Arrow(0.88 * edge, edge), Label(0.88 * edge, lengths, bold=True)]


def _middle(corners: Array) -> tuple[Array, float]:
    """A polygon's centroid, and its distance from the nearest side."""
    start = corners - corners[0]
    side = np.roll(start, -1, axis=0) - start
    areas = start[:, 0] * side[:, 1] - start[:, 1] * side[:, 0]
    centre = areas @ (2 * start + side) / (3 * areas.sum())
    across = (start - centre)[:, 0] * side[:, 1] - (start - centre)[:, 1] * side[:, 0]
    return corners[0] + centre, float(np.min(np.abs(across) / np.hypot(*side.T)))


def _length(ends: Array) -> float:
    return float(np.linalg.norm(ends[-1] - ends[0])) if len(ends) else 0.0


def _along(section: Section, ends: Array, row: Array, texts: list[str], colour: str) -> list[Shape]:
    """The first of `texts` that fits along a segment, on the side where row·lengths > 0."""
    if _length(ends) < 2 * WORD_ROOM * section.limit:  # its ends have names of their own
        return []
    fitting = [text for text in texts if len(text) < 45 * _length(ends) / section.limit]
    run, rise = ends[-1] - ends[0]
    angle = float(np.degrees(np.arctan(rise / run))) if run else 90.0
    side = "n" if row @ UNIT[section.y] > 0 else "s"
    return [
        Label(ends.mean(axis=0), text, side=side, gap=3, size=11, angle=angle, colour=colour)
        for text in fitting[:1]
    ]


def _equation(row: Array) -> str:
    sides = (" + ".join(np.array(NAMES)[row * sign > 0]) for sign in (1, -1))
    return " = ".join(sorted(sides, key=len))


@lru_cache(maxsize=PLANES_KEPT)
def _closing_lines(section: Section, words: bool) -> list[Shape]:
    # The strip inside these lines is as wide as the shorter fixed link allows.
    roomy = min(getattr(section.bar, name) for name in section.fixed) > 0.1 * section.limit
    shapes: list[Shape] = []
    for row in CLOSING:
        if len(ends := section.line(row)) < 2:
            continue
        shapes.append(Line(ends, colour="grey", width=1.2))
        if words and roomy:
            shapes += _along(section, ends, row, [_equation(row)], "grey")
    return shapes


@lru_cache(maxsize=PLANES_KEPT)
def _boundaries(section: Section, words: bool) -> list[Shape]:
    """The lines T = 0, piece by piece, each named on its longest piece."""
    shapes: list[Shape] = []
    for i, row in enumerate(np.array(T_ROWS)):
        pieces, whole = {}, section.lengths_at(section.line(row))
        for others in product((1, -1), repeat=2):
            signs = (*others[:i], 0, *others[i:])
            ends = clip(whole, cell_conditions(signs))
            if len(ends) == 2 and FourBar(*ends.mean(axis=0)).signs == signs:
                pieces[signs] = ends[:, [NAMES.index(section.x), NAMES.index(section.y)]]
        for signs, ends in pieces.items():
            impact = signs in IMPACT_SIGNS
            colour = legend.IMPACT_COLOUR if impact else "ink"
            shapes.append(Line(ends, colour=colour, width=2.6 if impact else 1.4))
        if words and pieces:
            signs = max(pieces, key=lambda key: _length(pieces[key]))
            # One side of every piece is a Grashof zone; write on the other, which is paler.
            outward = -int(np.prod([sign for sign in signs if sign]))
            name = f"T_{i + 1} = 0"
            texts = [f"{name}:  {_equation(row)}", name]
            shapes += _along(section, pieces[signs], outward * row, texts, "ink")
    return shapes


@lru_cache(maxsize=PLANES_KEPT)
def _paired(section: Section, words: bool) -> list[Shape]:
    """Where the parallelogram and kite edges pierce the section, or lie in it."""
    shapes: list[Shape] = []
    for ordering in (*PAIRED, SQUARE_ORDERING):
        figure = section.figure(ordering_conditions(ordering))
        centre = figure.mean(axis=0) if len(figure) else None
        if centre is None or FourBar(*section.lengths_at(centre)).ordering != ordering:
            continue
        square = ordering == SQUARE_ORDERING
        name = _("square") if square else legend.edge_name(ordering)
        if len(figure) == 1:
            shapes.append(Marker(centre, symbol="square" if square else "diamond", size=4.5))
            if words:
                shapes.append(Label(centre, name, side="e", gap=8, size=10.5, italic=True))
        else:
            shapes.append(Line(figure, width=2.6))
            if words:
                signs = FourBar(*section.lengths_at(centre)).signs
                zeros = " = ".join(f"T_{i}" for i, sign in enumerate(signs, 1) if not sign)
                texts = [f"{name}:  {zeros} = 0", name]
                shapes += _along(section, figure, UNIT[section.y], texts, "ink")
    return shapes


def _orderings(section: Section, marked: bool) -> list[Shape]:
    shapes: list[Shape] = [
        Line(ends, width=0.9, dash="dashed")
        for ends in map(section.line, EQUAL_LINKS)
        if len(ends) == 2
    ]
    own = section.bar.ordering if marked else ""
    numbered: list[Array] = []
    # The four-bar's own ordering comes first, so that its number always finds room.
    for count, ordering in sorted(enumerate(section.orderings(), 1), key=lambda it: it[1] != own):
        figure = section.figure(ordering_conditions(ordering))
        if not len(figure):
            continue
        centre, here = figure.mean(axis=0), ordering == own
        if here and len(figure) > 1:
            shapes.insert(0, Line([*figure, figure[0]], colour="blue", width=3.5))
        if any(np.hypot(*(centre - other)) < NUMBER_ROOM * section.limit for other in numbered):
            continue
        numbered.append(centre)
        if len(figure) < 3:  # a tie: its number sits on the line or on the crossing
            shapes.append(Marker(centre, colour="paper", size=8))
            shapes.append(Marker(centre, symbol="ring", size=8, colour="grey"))
        shapes.append(Label(centre, str(count), side="centre", size=10, bold=here))
    return shapes
