"""Pictures of spatial schemes: the symbols of pairs, the mill, and the mobility table."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ...errors import StructureError
from ...i18n import N_, _
from ...mobility import PAIR_KINDS, Freedom, LoopTable, Pair, Scheme, Strain, mobility_table
from ...mobility.table import AXES, motion_name
from ...view import Arrow, Column, Label, Line, Marker, Panel, Panel3D, Polygon, Shape, number
from .mill import HALF_WIDTH, STAND_Y

_KIND_NAMES = {
    "revolute": N_("p₁ revolute"),
    "prismatic": N_("p₁ prismatic"),
    "cylindrical": N_("p₂ cylindrical"),
    "pin-in-slot": N_("p₂ pin in a slot"),
    "universal": N_("p₂ universal"),
    "ball": N_("p₃ ball"),
    "planar": N_("p₃ planar"),
    "ball-in-cylinder": N_("p₄ ball in a cylinder"),
    "contact": N_("p₅ point contact"),
}
_RADIUS = 55.0
_TUBE_END = np.array([0, STAND_Y + 550, 0])
_LINK_COLOURS = {"4": "purple", "1": "blue", "2": "green"}


def kind_name(kind: str) -> str:
    """A kind of pair in both notations: by its freedoms, and by its class."""
    constraints = 6 - PAIR_KINDS[kind]
    return _("{kind} (class {number})").format(kind=_(_KIND_NAMES[kind]), number=constraints)


def ring(at: np.ndarray, axis: np.ndarray, radius: float, turns: float = 1.0) -> np.ndarray:
    """Points (21, 3) of a circle round an axis, or of that many turns of it."""
    u = np.linalg.svd([axis])[2][1]
    v = np.cross(axis, u)  # so that it runs counter-clockwise about the axis
    angles = np.linspace(0, 2 * np.pi * turns, 21)[:, None]
    return at + radius * (u * np.cos(angles) + v * np.sin(angles))


def _joined(lines: ArrayLike) -> np.ndarray:
    """Lines of equal length as one with breaks, which is quicker to draw."""
    return np.pad(lines, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 3)


def _tube(at: np.ndarray, axis: np.ndarray, radius: float, half: float) -> list[Shape]:
    near, far = ring(at + half * axis, axis, radius), ring(at - half * axis, axis, radius)
    return [
        Line(_joined(np.stack([near, far], axis=1)[1:]), colour="grey", width=1, opacity=0.6),
        *(Polygon(rim, colour="grey", opacity=0.25, edge="ink", width=1.2) for rim in (near, far)),
    ]


def _plate(at: np.ndarray, u: np.ndarray, v: np.ndarray, colour: str = "grey") -> Polygon:
    corners = [at + u + v, at + u - v, at - u - v, at - u + v]
    return Polygon(corners, colour=colour, opacity=0.16, edge=colour)


def _both_ways(at: np.ndarray, reach: np.ndarray, colour: str, width: float) -> list[Shape]:
    return [Arrow(at, at + side * reach, colour=colour, width=width) for side in (1, -1)]


def _pair_symbol(pair: Pair) -> list[Shape]:
    """A sleeve for each single turn, a ball for three, and a double arrow for each slide."""
    at = np.array(pair.at)
    turns = [np.array(each.direction) for each in pair.freedoms if each.move == "turn"]
    slides = [np.array(each.direction) for each in pair.freedoms if each.move == "slide"]
    shapes: list[Shape] = []
    if len(slides) == 2:
        shapes.append(_plate(at, 2 * _RADIUS * slides[0], 2 * _RADIUS * slides[1]))
    if len(turns) == 3:
        if len(slides) == 1:
            shapes += _tube(at, slides[0], 1.3 * _RADIUS, 1.7 * _RADIUS)
        shapes.append(Marker(at, symbol="ring", size=9))
    else:
        shapes += [shape for axis in turns for shape in _tube(at, axis, _RADIUS, 1.3 * _RADIUS)]
    for axis in slides:
        shapes += _both_ways(at, 4.2 * _RADIUS * axis, "ink", 1.2)
    size = "₁₂₃₄₅"[len(pair.freedoms) - 1]
    return [*shapes, Label(at, f"{pair.name} (p{size})", gap=15, bold=True)]


def _stand() -> list[Shape]:
    """A housing with its two rolls, and the tube between them."""
    x, y, z = np.eye(3)
    centre, half = STAND_Y * y, HALF_WIDTH - 130
    shapes: list[Shape] = [Line([centre - 600 * y, _TUBE_END], colour="grey", width=2)]
    for side in (1, -1):
        shapes.append(_plate(centre + side * half * x, 190 * y, 300 * z, "sky"))
        shapes.append(_plate(centre + side * 300 * z, half * x, 190 * y, "sky"))
        roll = centre + side * 125 * z
        rims = [ring(roll + end * x, x, 110) for end in (-half, half)]
        shapes.append(Line(_joined(rims), colour="sky", width=1))
    return [*shapes, Label(centre + 300 * z, "3", bold=True, side="n", size=15)]


def _links(scheme: Scheme) -> list[Shape]:
    shapes = _stand()
    for pair in scheme.pairs:
        at = np.array(pair.at)
        if pair.name == "G":
            shapes.append(_plate(at, np.array([330, 0, 0]), np.array([0, 480, 0])))
        elif "0" in pair.links:
            foot = at * (1, 1, 0) - (0, 0, 300)
            shapes.append(Line([at, foot], colour="grey", width=3))
            shapes.append(_plate(foot, np.array([110, 0, 0]), np.array([0, 110, 0])))
            shapes.append(Label(foot, "0", colour="grey", bold=True, side="s", gap=10, size=15))
        elif "3" in pair.links:
            wall = at - (np.sign(at[0]) * 130, 0, 0)
            shapes.append(Line([at, wall], colour="sky", width=4))
    for link, colour in _LINK_COLOURS.items():
        ends = [np.array(pair.at) for pair in scheme.pairs if link in pair.links]
        # A crank runs along its shaft, and then out to the pin.
        ways = [[ends[0], end * (1, 0, 0) if link == "1" else ends[0], end] for end in ends[1:]]
        shapes += [Line(way, colour=colour, width=4) for way in ways]
        if ways:
            middle = (ways[0][1] + ways[0][2]) / 2
            shapes.append(Label(middle, link, colour=colour, bold=True, size=15))
    return shapes


def _axes() -> list[Shape]:
    corner = np.array([620.0, 600.0, -300.0])
    shapes: list[Shape] = []
    for name, tip in zip(AXES, corner + 230 * np.eye(3), strict=True):
        shapes.append(Arrow(corner, tip, colour="grey", width=1.2))
        shapes.append(Label(tip, name, colour="grey", italic=True, gap=3))
    return shapes


@lru_cache(maxsize=8)
def _drive(scheme: Scheme) -> list[Shape]:
    symbols = [shape for pair in scheme.pairs for shape in _pair_symbol(pair)]
    return [*_axes(), *_links(scheme), *symbols]


@lru_cache(maxsize=8)
def _closing_pair(scheme: Scheme, loop: int) -> Pair:
    return scheme.pair(mobility_table(scheme)[loop - 1].closed_at)


def mill_panel(scheme: Scheme, marked: Iterable[Strain] = (), title: str = "") -> Panel3D:
    """The drive, with a red arrow for each marked strain at the pair that closes its loop."""
    shapes = [*_drive(scheme), Label(_TUBE_END, _("tube"), colour="grey", side="n")]
    for strain in marked:
        at = np.array(_closing_pair(scheme, strain.loop).at)
        direction = np.array(strain.direction)
        if strain.move == "slide":
            shapes += _both_ways(at, 250 * direction, "red", 2.5)
        else:
            arc = ring(at + 170 * direction, direction, 75, turns=0.85)
            shapes.append(Line([at, at + 230 * direction], colour="red", width=1, dash="dashed"))
            shapes += [Line(arc, colour="red"), Arrow(arc[-4], arc[-1], colour="red")]
    limits = [(-550, 550), (0, 1700), (-400, 300)]
    return Panel3D(shapes, title=title, limits=limits, azimuth=-36, elevation=27, zoom=1.4)


_COLUMNS = {"slide": (0.7, 4.0), "turn": (6.6, 10.0)}


def _home(freedom: Freedom) -> tuple[str, str]:
    """The cell in which a freedom is first written down."""
    return freedom.move, AXES[int(np.argmax(np.abs(freedom.direction)))]


def _loop_panel(table: LoopTable, loop: int) -> Panel:
    heights = dict(zip(AXES, (2.5, 1.5, 0.5), strict=True))
    entries: dict[tuple[str, str], list[tuple[str, str]]] = {}
    shapes: list[Shape] = []
    for use in table.uses:
        cell = _home(use.freedom) if use.stands_in else (use.move, use.axis)
        entries.setdefault(cell, []).append((use.freedom.pair, "ink"))
        if use.stands_in:
            start, end = heights[cell[1]], heights[use.axis] - 0.2
            shapes.append(Line([(6.6, start), (6.3, start), (5.8, end)], colour="blue", width=1.5))
            shapes.append(Arrow((5.8, end), (4.0, end), colour="blue", width=1.5))
            label = ", ".join(filter(None, (use.freedom.pair, use.link)))
            shapes.append(Label((5.0, end), label, colour="blue", side="n", gap=1, size=12))
            entries.setdefault((use.move, use.axis), []).append((f"({use.freedom.pair})", "blue"))
    for freedom in table.spare:
        entries.setdefault(_home(freedom), []).append((freedom.pair, "green"))
    strained = {(strain.move, strain.axis) for strain in table.strains}
    for move, (left, right) in _COLUMNS.items():
        heading = _("slide freedoms") if move == "slide" else _("turn freedoms")
        shapes.append(Label(((left + right) / 2, 3.4), heading, side="centre", colour="grey"))
        for axis, y in heights.items():
            box = [(left, y - 0.5), (right, y - 0.5), (right, y + 0.5), (left, y + 0.5)]
            empty = (move, axis) in strained
            shapes.append(Polygon(box, colour="red", opacity=0.15 * empty, edge="grey"))
            written = entries.get((move, axis), [])
            start = left + 0.45
            if empty:
                shapes.append(Label((left, y), _("strain"), colour="red", side="e"))
                start += 1.3
            step = min(0.6, (right - start) / max(len(written), 1))
            for index, (name, colour) in enumerate(written):
                spare = colour == "green"
                at = (start + index * step, y)
                shapes.append(
                    Label(at, name, colour=colour, side="centre", bold=spare, italic=spare)
                )
    shapes += [Label((0.3, y), axis, side="centre", italic=True) for axis, y in heights.items()]
    title = _("Loop {number}: {pairs}").format(number=loop, pairs="–".join(table.pairs))
    return Panel(shapes, title=title, xlim=(0, 10.1), ylim=(-0.1, 3.85))


def table_panels(scheme: Scheme) -> Column:
    """The mobility table of any scheme: a panel for each loop."""
    tables = mobility_table(scheme)
    if not tables:
        raise StructureError(_("The scheme has no closed loop, so it has no mobility table."))
    return Column([_loop_panel(table, index + 1) for index, table in enumerate(tables)])


def strain_name(strain: Strain, scheme: Scheme) -> str:
    """The direction as an axis, as a link that lies along it, or by its components."""
    if abs(max(strain.direction, key=abs)) > 1 - 1e-9:
        return str(strain)
    for link in _closing_pair(scheme, strain.loop).links:
        ends = [pair.at for pair in scheme.pairs if link in pair.links]
        span = np.subtract(ends[0], ends[-1])
        lies_along = abs(span @ strain.direction) > (1 - 1e-9) * np.linalg.norm(span)
        if len(ends) == 2 and strain.move == "slide" and lies_along:
            return _("along link {link}").format(link=link)
    components = "; ".join(number(each, 2) for each in strain.direction)
    return motion_name(strain.move, f"({components})")
