"""The report's own drawings: schemes, the plan of positions and diagrams."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import compress

import numpy as np

from ..i18n import _
from ..linkage import FRAME, Coordinate, Mechanism, decompose
from ..linkage.notation import lowered
from ..linkage.plans.polygons import round_scale
from ..view import (
    SERIES,
    Dots,
    Label,
    Line,
    Marker,
    Panel,
    Rule,
    Scene,
    Shape,
    curves,
    input_axis,
    number,
    scheme,
)
from ..view.scene.axes import data_limits
from ..view.scene.marks import points_of, where_shown
from .blocks import Drawing
from .project import Project

# Millimetres of an A4 page that a drawing may fill, apart from its labels.
WIDTH = 160
# Inputs that differ by less than this part of a cycle are one position.
SAME_POSITION = 1e-6
MOST_DRAWN_LINKS = 25


def too_large_to_draw(mech: Mechanism) -> bool:
    """Whether the report gives tables in place of groups, plans and free bodies."""
    return len(mech.links) - 1 > MOST_DRAWN_LINKS


def in_full(value: float) -> str:
    """A round number with all its decimals and no power of ten, for a scale factor or a tick."""
    return number(value, max(0, -int(Decimal(f"{value:.10g}").as_tuple().exponent)))


def sheet(name: str, panel: Panel, scale: float = 1.0) -> Drawing:
    return Drawing(name, Scene(panel, width=680, height=340), scale)


def to_scale(name: str, title: str, panel: Panel, mech: Mechanism, height: float) -> Drawing:
    """The first frame of a scheme, at the largest round scale that fits the page."""
    printed = [where_shown(shape, points_of(shape))[:1] for shape in panel.shapes]
    limits = np.array(data_limits(panel, printed))
    limits += 0.015 * np.diff(limits).max() * np.array([-1, 1])
    spans = np.diff(limits).ravel() * mech.metres_per_unit
    mu = round_scale(max(spans / (WIDTH, height)))
    title = _("{title}, μ_l = {mu} m/mm").format(title=title, mu=in_full(mu))
    panel = replace(panel, title=title, xlim=tuple(limits[0]), ylim=tuple(limits[1]))
    return sheet(name, panel, mu / mech.metres_per_unit)


def group_colours(mech: Mechanism) -> dict[str, str]:
    structure, palette = decompose(mech), ("blue", "green", "purple", "orange")
    colours = dict.fromkeys(structure.input_links, "red")
    for count, group in enumerate(structure.groups):
        colours |= dict.fromkeys(group.links, palette[count % len(palette)])
    return colours


def whole_scheme(project: Project) -> Panel:
    """The chosen position as the first frame. The others make the guides as long as the travel."""
    motion = project.sweep([*project.chosen.inputs, *project.positions.values()])
    return Panel(scheme(motion, colours=group_colours(project.mechanism), centres=True), equal=True)


def centres_of_mass(mech: Mechanism) -> dict[str, str]:
    """The letter of each moving link's centre of mass, unless it is a named point."""
    return {
        name: "S" + lowered(str(count))
        for name, count in decompose(mech).numbers.items()
        if name != FRAME
        and (link := mech.links[name]).mass
        and link.centre not in link.points.values()
    }


def position_plan(project: Project) -> Panel:
    """All positions in thin lines, with their numbers along the paths of the input and output."""
    mech, motion = project.mechanism, project.at_positions
    names = _position_names(project)
    shapes: list[Shape] = []
    drawn = scheme(motion, numbers=False)
    extent = np.diff(data_limits(Panel(drawn, equal=True))).max()
    # Twelve blocks would hide their own numbers, so the thin copies get none that can be seen.
    for shape in scheme(motion, ghost=True, size=1e-6 * extent):
        if isinstance(shape, Line) and shape.opacity:
            frames = np.asarray(shape.points).reshape(-1, *np.shape(shape.points)[-2:])
            broken = np.pad(frames, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
            shapes.append(Line(broken.reshape(-1, 2), colour="grey", width=0.6))
    followed = [_moving_point(mech, each) for each in (project.output, mech.driver)]
    if np.allclose(motion.point(*followed[0]), motion.point(*followed[1])):
        followed.pop()
    for (link, local), colour in zip(followed, ("blue", "red")):
        path, places = (
            each.point(link, local) / mech.metres_per_unit for each in (project.over_cycle, motion)
        )
        if np.ptp(places, axis=0).max() < 1e-6 * extent:  # a block that only rocks has no path
            continue
        shapes += [Line(path, colour=colour, width=1), Dots(places, colour=colour, size=2.4)]
        if colour == "blue" and project.stroke:
            shapes += _numbers_in_rows(project, names, places, extent)
            continue
        # Numbers stand to the right of the motion, which is outside a crank's circle.
        heading = np.diff(
            places, axis=0, append=places[:1] if project.cyclic else 2 * places[-1:] - places[-2]
        )
        sides = project.direction * heading[:, ::-1] * (1, -1) + 1e-12
        for name, place, side in zip(names, places, sides):
            shapes += [Label(place, name, side=side, colour=colour, size=11)] if name else []
    return Panel([*shapes, *drawn], equal=True)


def _position_names(project: Project) -> list[str]:
    """A label for each position. If a later turn repeats it, it reads "1, 7" and that one ""."""
    inputs, names = np.array(list(project.positions.values())), list(project.positions)
    if not project.cyclic:
        return names
    turns = (inputs[:, None] - inputs) / project.period
    same = np.abs(turns - np.round(turns)) < SAME_POSITION
    return [
        ", ".join(compress(names, row)) if row.argmax() == count else ""
        for count, row in enumerate(same)
    ]


def _numbers_in_rows(
    project: Project, labels: list[str], places: np.ndarray, extent: float
) -> Iterator[Shape]:
    """A row of numbers on each side of a stroke, moved apart where they crowd, with leaders."""
    names, inputs = np.array(labels), np.array(list(project.positions.values()))
    apart = extent / 19 * max(1, max(map(len, labels)) / 3)
    chord = places[np.hypot(*(places - places[0]).T).argmax()] - places[0]
    along = chord / np.hypot(*chord)
    _sense, start, angle = project.working
    turned = (project.direction * (inputs - start) / project.period + SAME_POSITION) % 1
    back = (turned > angle / project.period + 2 * SAME_POSITION) & project.cyclic
    for row, side in ((~back & (names != ""), -1), (back & (names != ""), 1)):
        order = np.flatnonzero(row)[np.argsort(places[row] @ along)]
        slack = places[order] @ along - apart * np.arange(len(order))
        eased = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
        aside = side * extent * along[::-1] * (-1, 1)
        ends = places[order] + np.outer(eased - slack, along) + aside / 11
        leaders = np.stack([places[order], ends - aside / 40, np.nan * ends], axis=1)
        yield Line(leaders.reshape(-1, 2), colour="blue", width=0.5)
        yield Line(ends + aside / 40, opacity=0)
        for name, end in zip(names[order].tolist(), ends):
            yield Label(end, name, side="centre", colour="blue", size=11)


def _moving_point(mech: Mechanism, coordinate: Coordinate) -> tuple[str, tuple[float, float]]:
    """The link and the point of it that shows a coordinate best."""
    if coordinate.kind == "slide":
        slide = mech.slides[coordinate.name]
        return slide.on if slide.link == FRAME else slide.link, (0.0, 0.0)
    points = mech.links[coordinate.name].points
    fixed = [at for name, at in points.items() if name in mech.links[FRAME].points]
    pivot = np.array(fixed[0] if fixed else (0.0, 0.0))
    far = max(points.values(), key=lambda at: np.hypot(*(at - pivot)), default=(0.0, 0.0))
    if fixed and far == fixed[0]:  # a bare guide has no point to follow but its block's
        blocks = [slide.link for slide in mech.slides.values() if slide.on == coordinate.name]
        return (blocks[0], (0.0, 0.0)) if blocks else (coordinate.name, far)
    return coordinate.name, far


def input_label(project: Project) -> str:
    if project.cyclic:
        return _("Angle turned from position 0, °")
    return input_axis(project.chosen)[1]


def diagram(
    project: Project, name: str, ylabel: str, series: Mapping[str, np.ndarray], unit: str
) -> Drawing:
    """Curves over the cycle, with a dot at each of the 12 positions."""
    x = project.abscissa(project.over_cycle.inputs)
    numbered = [at for label, at in project.positions.items() if label.isdecimal()]
    rows = np.abs(x - project.abscissa(np.array(numbered))[:, None]).argmin(axis=1)
    dots = Dots(np.column_stack([x, next(iter(series.values()))])[rows], colour=SERIES[0], size=2.5)
    panel = curves(
        x, series, xlabel=input_label(project), ylabel=ylabel, cursor=False, extra=[dots]
    )
    x_unit = project.unit_of(project.mechanism.driver)[1]
    return on_paper(name, panel, (x_unit, unit), 55)


def on_paper(name: str, panel: Panel, units: tuple[str, str], height: float) -> Drawing:
    """A plot at a round scale factor along each axis, which a note under it states."""
    panel, mu = in_millimetres(panel, units, height)
    note = _("Scale: 1 mm stands for {x} {x_unit} across and {y} {y_unit} up.").format(
        x=in_full(mu[0]), x_unit=units[0], y=in_full(mu[1]), y_unit=units[1]
    )
    return Drawing(name, Scene(panel, note=note.replace(" °", "°"), width=680, height=260))


def in_millimetres(panel: Panel, units: tuple[str, str], height: float) -> tuple[Panel, np.ndarray]:
    """A plot redrawn in millimetres of paper, and its two round scale factors."""
    limits = np.array(data_limits(panel))
    mu = np.array([round_scale(span) for span in np.diff(limits).ravel() / (WIDTH, height)])
    if panel.equal:
        mu[:] = mu.max()
    apart = 12 if units[0] == "°" else 16, 7
    ticks = [dict(_ticks(limits[axis], mu[axis], units[axis], apart[axis])) for axis in (0, 1)]
    (left, right), (bottom, top) = limits / mu[:, None]
    shapes = [_divided(shape, mu) for shape in panel.shapes]
    limited = replace(panel, shapes=shapes, xlim=(left, right), ylim=(bottom, top))
    return replace(limited, xticks=ticks[0], yticks=ticks[1]), mu


def _ticks(limits: np.ndarray, mu: float, unit: str, apart: float) -> Iterator[tuple[float, str]]:
    """Round values at least `apart` mm apart, also over the margin that a sheet adds."""
    step = 30.0 * np.ceil(mu / 3) if unit == "°" and mu > 1 else round_scale(apart * mu)
    for count in range(int(limits[0] // step) - 3, int(limits[1] // step) + 4):
        yield count * step / mu, in_full(count * step)


def _divided(shape: Shape, mu: np.ndarray) -> Shape:
    if isinstance(shape, Line | Dots):
        return replace(shape, points=np.divide(shape.points, mu))
    if isinstance(shape, Marker | Label):
        return replace(shape, at=np.divide(shape.at, mu))
    assert isinstance(shape, Rule) and shape.y is not None
    return replace(shape, y=np.divide(shape.y, mu[1]))
