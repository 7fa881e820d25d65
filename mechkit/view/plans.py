"""Plans of velocities, accelerations and forces, and Zhukovsky's lever, as panels.

Panels are in millimetres of the drawing, so `Scene(panel).svg(scale=1)` prints true to μ.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..i18n import N_, _
from ..linkage.dynamics import Flywheel
from ..linkage.plans import ForcePlan, Lever, LeverTerm, Plan, polygons, velocity_plan
from ..linkage.plans.polygons import round_scale, turned
from .scene.panels import Panel
from .scene.shapes import Arrow, Label, Line, Marker, Readout, Shape
from .scene.text import number

__all__ = ["energy_mass_panel", "force_directions", "lever_panel", "plan_panel", "typeset"]

# Quantity: title, scale factor, scale bar.
CAPTIONS = {
    "velocity": (N_("Velocity plan"), N_("μ_v = {mu} (m/s)/mm"), N_("{value} m/s")),
    "acceleration": (N_("Acceleration plan"), N_("μ_a = {mu} (m/s²)/mm"), N_("{value} m/s²")),
    "force": (N_("Force plan"), N_("μ_F = {mu} N/mm"), N_("{value} N")),
}
# Kind of arrow: colour, width.
STYLES = {
    "absolute": ("ink", 2.0),
    "centre": ("grey", 1.2),
    "relative": ("blue", 1.8),
    "normal": ("red", 1.6),
    "tangential": ("blue", 1.6),
    "sliding": ("green", 1.8),
    "coriolis": ("purple", 1.8),
    "load": ("green", 2.0),
    "known": ("purple", 2.0),
    "reaction": ("ink", 2.0),
    "inner": ("grey", 1.4),
}
# An arrow shorter than this part of the plan has no room for its symbol.
SHORTEST_LABELLED = 0.06


def typeset(text: str) -> str:
    """A plan's symbol or equation in the reader's notation."""
    return text.replace("M_{d}", _("M_d")).replace("F_{d}", _("F_d"))


def plan_panel(
    plan: Plan,
    index: int | None = None,
    *,
    title: str | None = None,
    millimetres: float = 100,
    symbols: bool = True,
    rescale: bool = False,
) -> Panel:
    """The plan at one position, or moving through all, at a round μ that fits `millimetres`.

    `symbols` names the arrows that the letters do not. `rescale` picks μ afresh for each frame,
    for a plan whose size changes a hundredfold.
    """
    rows = slice(None) if index is None else slice(index, index + 1 or None)
    pole = next(iter(plan.points.values()))[rows]
    corners = np.stack([pole, *(arrow.end[rows] for arrow in plan.arrows)])
    low, high = corners.min(axis=0), corners.max(axis=0)
    if rescale:
        mu = np.array([round_scale(size / millimetres) for size in (high - low).max(axis=1)])
        shift = (low + high) / 2
    else:
        mu, shift = np.full(len(pole), plan.scale(index, millimetres)), pole
    corners = (corners - shift) / mu[:, None]
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    size = max((high - low).max(), millimetres / 2)

    def drawn(points: np.ndarray) -> np.ndarray:
        return (points[rows] - shift) / mu[:, None]

    points = {letter: drawn(point) for letter, point in plan.points.items()}
    shapes: list[Shape] = [
        Line(_still(np.stack([points[first], points[second]], axis=1)), colour="grey", width=0.8)
        for first, second in plan.images
    ]
    names: list[Shape] = []
    for arrow in _distinct(plan.arrows):
        start, end = drawn(arrow.start), drawn(arrow.end)
        colour, width = STYLES[arrow.kind]
        style = Arrow(_still(start), _still(end), colour=colour, width=width)
        shapes.append(replace(style, dash="dashed") if arrow.kind == "inner" else style)
        long = np.hypot(*(end - start).T) > SHORTEST_LABELLED * size
        if symbols and arrow.kind not in ("absolute", "centre") and long.any():
            at, shown = _still((start + end) / 2), None if long.all() else long
            names.append(Label(at, typeset(arrow.symbol), colour=colour, size=12, shown=shown))
    shapes += [*_letters(points, size), *names]

    heading, factor, unit = (_(text) for text in CAPTIONS[plan.quantity])
    heading = heading if title is None else title
    bar = 10 if size < 80 else 20
    corner = np.array([low[0], low[1] - 0.14 * size])
    ticks = corner + np.array([(0, 1), (0, 0), (bar, 0), (bar, 1)]) * (1, 0.015 * size)
    shapes.append(Line(ticks, colour="grey", width=1))
    length = _per_frame(unit, "value", bar * mu)
    shapes.append(Label(ticks[2], length, side="e", colour="grey", size=11))
    caption = _per_frame(f"{heading}, {factor}" if heading else factor, "mu", mu)
    return _sheet(shapes, corner - (0, 0.02 * size), high, size, caption)


def force_directions(
    plan: ForcePlan, length: float, metres_per_unit: float, index: int | None = None
) -> list[Shape]:
    """The plan's forces where they act, to lay over a scheme. All arrows are `length` long."""
    rows = slice(None) if index is None else [index]
    shapes: list[Shape] = []
    for arrow in _distinct(plan.arrows):
        if arrow.kind in ("load", "known", "reaction"):
            at, size = plan.places[arrow.symbol][rows] / metres_per_unit, arrow.size[rows, None]
            tip = at + length * arrow.vector[rows] / np.where(size > 0, size, np.nan)
            colour = "red" if arrow.kind == "reaction" else STYLES[arrow.kind][0]
            shapes.append(Arrow(_still(at), _still(tip), colour=colour, width=1.8))
            shapes.append(Label(_still(tip), typeset(arrow.symbol), colour=colour, size=12, gap=3))
    return shapes


def lever_panel(lever: Lever, index: int, *, millimetres: float = 100) -> Panel:
    """Zhukovsky's lever at one position. Forces show their direction, not their size."""
    motion = lever.motion
    plan = velocity_plan(motion.analogues())
    mu = plan.scale(index, millimetres)
    points = {letter: -turned(point[[index]]) / mu for letter, point in plan.points.items()}
    corners = np.concatenate(list(points.values()))
    size = max(np.ptp(corners, axis=0).max(), millimetres / 2)
    shapes: list[Shape] = [
        Line(-turned(np.stack([arrow.start[index], arrow.end[index]])) / mu, width=1.4)
        for arrow in plan.arrows
    ]
    shapes += [Line([points[a][0], points[b][0]], width=1.4) for a, b in plan.images]
    pushes = [
        (_push_symbol(term, second), image[index] / mu, force[index])
        for term in lever.terms
        for second, (image, force) in enumerate(term.forces)
    ]
    # The balancing force acts at the input's point that is farthest from the pole, across the arm.
    mech = motion.mechanism
    driven = mech.driver.name if mech.driver.kind == "link" else None
    images = [-turned(motion.analogues().velocity(p)[index]) / mu
              for p in (mech.links[driven].points if driven else ())]  # fmt: skip
    if images:
        image = max(images, key=lambda point: float(np.hypot(*point)))
        pushes.append((_("F_d"), image, turned(image) * lever.drive[index]))
    names: list[Shape] = []
    for count, (symbol, image, force) in enumerate(pushes):
        if np.hypot(*image) > 1e-6 * size and force.any():
            balancing = bool(images) and count == len(pushes) - 1
            colour = "red" if balancing else "blue" if "_{M" in symbol else "green"
            tip = image + force / np.hypot(*force) * 0.2 * size
            shapes.append(Arrow(image, tip, colour=colour, width=1.6))
            names.append(Label(tip, symbol, colour=colour, size=12, gap=3))
            corners = np.vstack([corners, tip])
    shapes += [*_letters(points, size), *names]
    return _sheet(shapes, corners.min(axis=0), corners.max(axis=0), size, _("Zhukovsky's lever"))


def energy_mass_panel(wheel: Flywheel) -> Panel:
    """The Wittenbauer curve with the tangents of the greatest and the least speed."""
    curve = np.stack([wheel.reduced_inertia, wheel.energy], axis=-1)
    reach = np.array([0, 1.1 * wheel.reduced_inertia.max() or 1.0])
    shapes: list[Shape] = [Line(curve, colour="blue")]
    tangents = ((wheel.fastest, "ω_max", "red"), (wheel.slowest, "ω_min", "green"))
    for tangent, name, colour in tangents:
        line = np.stack([reach, tangent.intercept + tangent.slope * reach], axis=-1)
        shapes.append(Line(line, colour=colour, width=1.2, dash="dashed", legend=name))
        shapes += [Marker(at, colour=colour, size=3.5) for at in (tangent.touches, line[0])]
    xlabel, ylabel = _("Reduced inertia J, kg·m²"), _("Gain of energy ΔT, J")
    columns = {xlabel: curve[:, 0], ylabel: curve[:, 1]}
    return Panel(shapes, xlabel=xlabel, ylabel=ylabel, xlim=(0, reach[1]), columns=columns)


def _push_symbol(term: LeverTerm, second: int) -> str:
    """The two forces that stand for the torque M_{Φ2} are F′_{MΦ2} and F″_{MΦ2}."""
    if len(term.forces) == 1:
        return term.symbol
    return ("F″" if second else "F′") + "_{M" + term.symbol.partition("_{")[2]


def _still(frames: np.ndarray) -> np.ndarray:
    """One frame for what never moves, which also keeps the scene small."""
    return frames[0] if (frames == frames[0]).all() else frames


def _per_frame(template: str, field: str, values: np.ndarray) -> str | Readout:
    texts = {value: template.replace(f"{{{field}}}", number(value)) for value in set(values)}
    return texts[values[0]] if len(texts) == 1 else Readout("{}", [texts[v] for v in values])


def _distinct(arrows: Sequence[polygons.Arrow]) -> Iterator[polygons.Arrow]:
    """Arrows that have a length. Of two that always coincide, the whole outranks its part."""
    noise = 1e-9 * max((np.abs(arrow.vector).max() for arrow in arrows), default=0)
    wholes = [arrow for arrow in arrows if arrow.kind in ("absolute", "reaction")]
    for arrow in sorted(arrows, key=lambda arrow: arrow in wholes):
        repeats = arrow not in wholes and any(
            np.abs(arrow.vector - whole.vector).max() <= noise
            and np.abs(arrow.start - whole.start).max() <= noise
            for whole in wholes
        )
        if np.abs(arrow.vector).max() > noise and not repeats:
            yield arrow


def _letters(points: Mapping[str, np.ndarray], size: float) -> Iterator[Shape]:
    """A dot and a letter for each point. Points that coincide share one label: "p, a, d"."""
    groups: dict[str, list[str]] = {}
    for letter, point in points.items():
        same = (first for first in groups if np.abs(points[first] - point).max() < 0.01 * size)
        groups.setdefault(next(same, letter), []).append(letter)
    for count, (first, letters) in enumerate(groups.items()):
        at = _still(points[first])
        yield Marker(at, size=2) if count else Marker(at, symbol="ring", size=3.5)
        if any(letters):
            yield Label(at, ", ".join(letters), italic=True, size=14)


def _sheet(
    shapes: list[Shape], low: np.ndarray, high: np.ndarray, size: float, title: str | Readout
) -> Panel:
    """A panel with a margin for the labels."""
    (left, bottom), (right, top) = low - 0.1 * size, high + 0.1 * size
    right = max(right, left + 0.7 * size)
    return Panel(shapes, title=title, equal=True, xlim=(left, right), ylim=(bottom, top))
