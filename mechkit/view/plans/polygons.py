"""Plans of velocities, accelerations and forces, drawn in millimetres of paper."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from ...i18n import N_, _
from ...linkage.notation import point_symbol
from ...linkage.plans import Plan, polygons
from ...linkage.plans.lever import FRICTION
from ...linkage.plans.polygons import round_scale
from ..scene.panels import Panel
from ..scene.shapes import Arrow, Label, Line, Marker, Readout, Shape
from ..scene.text import number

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
    "friction": ("orange", 2.0),
    "sought": ("red", 2.2),
    "inner": ("grey", 1.4),
}
# An arrow shorter than this part of the plan has no room for its symbol.
SHORTEST_LABELLED = 0.06
# In parts of the plan's size: the margin for labels, and the drop to the scale bar.
MARGIN = 0.05
BAR_DROP = 0.11
# Points nearer than this part of the plan's size share one label.
SAME_POINT = 0.01
# A vector below this part of the longest is rounding.
NOISE = 1e-9


def typeset(text: str) -> str:
    """A plan's symbol or equation in the reader's notation: in Russian, M_{d} becomes M_у."""
    friction = _("F_f").partition("_")[2]
    text = text.replace(FRICTION, "M^{f}").replace("^{f}", "^{" + friction + "}")
    return text.replace("M_{d}", _("M_d")).replace("F_{d}", _("F_d"))


def plan_panel(
    plan: Plan,
    index: int | None = None,
    *,
    title: str | None = None,
    millimetres: float = 100,
    symbols: bool = True,
    rescale: bool = False,
    fill: float | None = None,
) -> Panel:
    """The plan at one position, or moving through all, at a round μ that fits `millimetres`.

    `symbols` names the arrows that the letters do not. For a moving plan whose size changes much,
    `rescale` picks a round μ afresh for each frame. `fill` zooms in on each frame, to fill a
    panel that is this many times as wide as high. That is for the screen: μ then tells the scale
    at which to draw it on paper, and only the scale bar is true to the picture.

    >>> import mechkit as mk
    >>> from mechkit.linkage.plans import velocity_plan
    >>> motion = mk.sweep(mk.FourBar(4, 1, 3, 3).mechanism(), [1.0], speed=10)
    >>> plan_panel(velocity_plan(motion), 0).title
    'Velocity plan, μ_v = 0.1 (m/s)/mm'
    """
    return Paper(plan, index, millimetres, rescale, fill).panel(plan, title, symbols)


class Paper:
    """The scale and the limits of a finished plan, on which any part of it can be drawn.

    `beyond` are arrows that must fit on the paper too.
    """

    def __init__(
        self,
        plan: Plan,
        index: int | None,
        millimetres: float,
        rescale: bool = False,
        fill: float | None = None,
        beyond: Sequence[polygons.Arrow] = (),
    ) -> None:
        common = plan.scale(index, millimetres)
        self.rows = slice(None) if index is None else slice(index, index + 1 or None)
        self.zoomed = fill is not None
        pole = next(iter(plan.points.values()))[self.rows]
        corners = np.stack([pole, *(arrow.end[self.rows] for arrow in (*plan.arrows, *beyond))])
        low, high = corners.min(axis=0), corners.max(axis=0)
        self.mu, self.shift = np.full(len(pole), common), pole
        if rescale:
            self.mu = np.array([round_scale(size / millimetres) for size in (high - low).max(1)])
            self.shift = (low + high) / 2
        self.stated = self.mu
        if fill is not None:
            needed = ((high - low) / (fill, 1)).max(axis=1) / millimetres
            self.mu, self.shift = (
                np.where(needed > NOISE * common, needed, common),
                (low + high) / 2,
            )
        corners = (corners - self.shift) / self.mu[:, None]
        self.low, self.high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
        self.size = float(max((self.high - self.low).max(), millimetres / 2))

    def drawn(self, points: np.ndarray) -> np.ndarray:
        """Points of the plan, (n, 2) in SI units, in millimetres of the paper."""
        return np.asarray((points[self.rows] - self.shift) / self.mu[:, None])

    def panel(
        self,
        plan: Plan,
        title: str | None = None,
        symbols: bool = True,
        under: Sequence[Shape] = (),
    ) -> Panel:
        """The plan's arrows and letters, over the shapes `under`."""
        heading, factor, unit = (_(text) for text in CAPTIONS[plan.quantity])
        heading = heading if title is None else title
        corner = np.array([self.low[0], self.low[1] - BAR_DROP * self.size])
        shapes = [*under, *self.shapes(plan, symbols), *self._scale_bar(corner, unit)]
        caption = _per_frame(f"{heading}, {factor}" if heading else factor, "mu", self.stated)
        low = corner + np.array([0, MARGIN * self.size])  # the bar needs no margin under it
        return sheet(shapes, low, self.high, self.size, caption)

    def shapes(self, plan: Plan, symbols: bool) -> list[Shape]:
        """The plan's outlines, arrows and letters. `symbols` names the arrows too."""
        points = {letter: self.drawn(point) for letter, point in plan.points.items()}
        outlines = [
            Line(still(np.stack([points[first], points[second]], axis=1)), colour="grey", width=0.8)
            for first, second in plan.images
        ]
        arrows, names = self._arrows(plan, symbols)
        return [*outlines, *arrows, *letters(points, self.size), *names]

    def moved(self, mu: float, centre: np.ndarray) -> "Paper":
        """The paper of one position at another scale, with the plan's middle at `centre`."""
        paper = copy(self)
        middle = self.shift + (self.low + self.high) / 2 * self.mu
        paper.mu, paper.shift = np.array([mu]), middle - centre * mu
        return paper

    def _arrows(self, plan: Plan, symbols: bool) -> tuple[list[Shape], list[Shape]]:
        arrows: list[Shape] = []
        names: list[Shape] = []
        for arrow in distinct(plan.arrows):
            start, end = self.drawn(arrow.start), self.drawn(arrow.end)
            colour, width = STYLES[arrow.kind]
            style = Arrow(still(start), still(end), colour=colour, width=width)
            arrows.append(replace(style, dash="dashed") if arrow.kind == "inner" else style)
            long = np.hypot(*(end - start).T) > SHORTEST_LABELLED * self.size
            if symbols and arrow.kind not in ("absolute", "centre") and long.any():
                at, shown = still((start + end) / 2), None if long.all() else long
                names.append(Label(at, typeset(arrow.symbol), colour=colour, size=14, shown=shown))
        return arrows, names

    def _scale_bar(self, corner: np.ndarray, unit: str) -> list[Shape]:
        values = (10 if self.size < 80 else 20) * self.mu
        if self.zoomed:
            values = np.array([round_scale(0.12 * self.size * mu) for mu in self.mu])
        outline = np.array([(0, 1), (0, 0), (1, 0), (1, 1)])
        sizes = np.column_stack([values / self.mu, np.full(len(values), 0.015 * self.size)])
        ticks = corner + outline * sizes[:, None]
        length = _per_frame(unit, "value", values)
        return [
            Line(still(ticks), colour="grey", width=1),
            Label(still(ticks[:, 2]), length, side="e", colour="grey", size=11),
        ]


def still(frames: np.ndarray) -> np.ndarray:
    """One frame for what never moves, which also keeps the scene small."""
    return frames[0] if (frames == frames[0]).all() else frames


def _per_frame(template: str, field: str, values: np.ndarray) -> str | Readout:
    texts = {value: template.replace(f"{{{field}}}", number(value)) for value in set(values)}
    return texts[values[0]] if len(texts) == 1 else Readout("{}", [texts[v] for v in values])


def distinct(arrows: Sequence[polygons.Arrow]) -> Iterator[polygons.Arrow]:
    """Arrows that have a length. Of two that always coincide, the whole outranks its part."""
    noise = NOISE * max((np.abs(arrow.vector).max() for arrow in arrows), default=0)
    wholes = [arrow for arrow in arrows if arrow.kind in ("absolute", "reaction")]
    for arrow in sorted(arrows, key=lambda arrow: arrow in wholes):
        repeats = arrow not in wholes and any(
            np.abs(arrow.vector - whole.vector).max() <= noise
            and np.abs(arrow.start - whole.start).max() <= noise
            for whole in wholes
        )
        if np.abs(arrow.vector).max() > noise and not repeats:
            yield arrow


def letters(points: Mapping[str, np.ndarray], size: float) -> Iterator[Shape]:
    """A dot and a letter for each point. Points that coincide share one label: "p, a, d"."""
    groups: dict[str, list[str]] = {}
    for letter, point in points.items():
        same = (
            first for first in groups if np.abs(points[first] - point).max() < SAME_POINT * size
        )
        groups.setdefault(next(same, letter), []).append(letter)
    for count, (first, names) in enumerate(groups.items()):
        at = still(points[first])
        yield Marker(at, size=2) if count else Marker(at, symbol="ring", size=3.5)
        if any(names):
            yield Label(at, ", ".join(map(point_symbol, names)), italic=True, size=15)


def sheet(
    shapes: list[Shape], low: np.ndarray, high: np.ndarray, size: float, title: str | Readout
) -> Panel:
    """A panel with a margin for the labels."""
    (left, bottom), (right, top) = low - MARGIN * size, high + MARGIN * size
    right = max(right, left + 0.5 * size)
    return Panel(shapes, title=title, equal=True, xlim=(left, right), ylim=(bottom, top))
