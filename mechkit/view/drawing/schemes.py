"""The kinematic scheme of any mechanism, drawn as in a textbook."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ... import linkage
from ...errors import InputError, MechkitError
from ...i18n import _
from ...linkage.model import FRAME, METRES_PER_UNIT, Slide, Vector
from ..scene.marks import Array
from ..scene.shapes import Label, Line, Marker, Polygon, Shape
from . import symbols


class Placed(Protocol):
    """A Motion, a Pose, or anything else that knows where a mechanism's links are."""

    @property
    def mechanism(self) -> linkage.Mechanism: ...

    def point(self, link: str, local: Vector) -> Array: ...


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
) -> list[Shape]:
    """The shapes of a Motion (a frame per input) or of a Pose, for a panel with `equal=True`.

    Coordinates are in `unit`, by default the mechanism's. `colours` are by link name. `traces`
    names the points whose paths are drawn. A `ghost` is a thin pale copy without supports or
    labels, to show another assembly or position. `size` is the half-length of a block, which sets
    the size of all symbols; by default it suits a panel that the mechanism fills.
    """
    drawing = _Drawing(state, unit, colours or {}, size)
    paths = [Line(drawing.position(point), colour="blue", width=1.3) for point in traces]
    if ghost:
        shapes = (*paths, *drawing.links(), *drawing.pins())
        return [_faded(shape) for shape in shapes if getattr(shape, "edge", True)]
    return [
        *paths,
        *drawing.frame(),
        *drawing.links(),
        *drawing.pins(),
        *(drawing.letters() if letters else ()),
        *(drawing.numbers() if numbers else ()),
    ]


def _faded(shape: Shape) -> Shape:
    colour = "grey" if shape.colour == "ink" else shape.colour
    if isinstance(shape, Polygon):
        ring = np.concatenate([shape.points, np.asarray(shape.points)[:, :1]], axis=1)
        return _faded(Line(ring, colour=shape.edge or colour))
    if isinstance(shape, Line):
        return replace(shape, colour=colour, width=1.2, dash="dashed", opacity=0.8 * shape.opacity)
    return replace(shape, colour=colour)


def _hull(points: Sequence[Array]) -> Array:
    """The corners of the convex hull, counter-clockwise; two for points in a line."""
    ordered = sorted(
        {complex(round(float(x), 12), round(float(y), 12)) for x, y in points},
        key=lambda z: (z.real, z.imag),
    )
    corners: list[complex] = []
    for chain in (ordered, ordered[::-1]):
        half: list[complex] = []
        for point in chain:
            while len(half) > 1:
                turn = (point - half[-1]) / (half[-1] - half[-2])
                if turn.imag > 1e-6 * abs(turn):
                    break
                half.pop()
            half.append(point)
        corners += half[:-1]
    return np.array([(z.real, z.imag) for z in corners or ordered]).reshape(-1, 2)


class _Drawing:
    """A mechanism's poses in drawing units, with the outline of each link in its own axes."""

    def __init__(
        self,
        state: Placed,
        unit: str | None,
        colours: Mapping[str, str],
        size: float | None,
    ) -> None:
        self.mechanism = mechanism = state.mechanism
        self.colours = colours
        self.scale = 1 / METRES_PER_UNIT[unit or mechanism.unit]
        self.axes = {FRAME: (np.zeros((1, 2)), np.array([[1.0, 0.0]]))}
        for name in mechanism.links.keys() - {FRAME}:
            origin, ahead = (np.atleast_2d(state.point(name, (x, 0.0))) for x in (0.0, 1.0))
            self.axes[name] = self.scale * origin, ahead - origin
        self.pinned = mechanism.pins
        self.points = {
            name: {point: self.scale * np.array(at) for point, at in link.points.items()}
            for name, link in mechanism.links.items()
        }
        self.bodies = {name: list(points.values()) for name, points in self.points.items()}
        self.cylinder = self._cylinder()
        self.blocks = [slide for slide in mechanism.slides.values() if slide is not self.cylinder]
        for slide in self.blocks:
            self.bodies[slide.link].append(np.zeros(2))
        cloud = np.vstack(
            [self.place(name, body).reshape(-1, 2) for name, body in self.bodies.items() if body]
        )
        extent = max(np.ptp(cloud[:, 0]) / 1.3, np.ptp(cloud[:, 1]))
        self.size = size or float(extent) / 27 or 0.01 * self.scale
        self.guides = {slide.name: self._travel(slide) for slide in self.blocks}

    def _travel(self, slide: Slide) -> Array:
        origin, axis = self.axes[slide.link]
        start = self.place(slide.on, [self.scale * np.array(slide.through)])[:, 0]
        return ((origin - start) * axis).sum(axis=1)

    def place(self, link: str, outline: ArrayLike) -> Array:
        return symbols.carried(*self.axes[link], outline)

    def position(self, point: str) -> Array:
        for name in (FRAME, *self.points):
            if point in self.points[name]:
                return self.place(name, [self.points[name][point]])[:, 0]
        raise InputError(_("There is no point {name!r} to trace.").format(name=point))

    def colour(self, link: str) -> str:
        return self.colours.get(link, "ink")

    def _cylinder(self) -> Slide | None:
        """A slide that drives two moving links apart, each of them pinned, is a cylinder."""
        driver = self.mechanism.driver
        slide = self.mechanism.slides[driver.name] if driver.kind == "slide" else None
        if slide is None or FRAME in (slide.link, slide.on):
            return None
        return slide if self._pin_of(slide.link) and self._pin_of(slide.on) else None

    def _pin_of(self, link: str) -> str:
        return next((pin for pin, links in self.pinned.items() if link in links), "")

    def _along(self, slide: Slide, outline: ArrayLike) -> Array:
        """Points given in the axes of a guide, in those of the link that bears it."""
        through = self.scale * np.array([slide.through])
        return symbols.carried(
            through, np.array([[np.cos(slide.angle), np.sin(slide.angle)]]), outline
        )[0]

    def _foot(self, slide: Slide, point: Array) -> tuple[float, float]:
        """How far along a guide a point of its link lies, and how far off it."""
        offset = complex(*(point - self.scale * np.array(slide.through))) * np.exp(
            -1j * slide.angle
        )
        return offset.real, abs(offset.imag)

    def _ends(self, slide: Slide) -> tuple[float, float]:
        travel = self.guides[slide.name]
        return travel.min() - 2 * self.size, travel.max() + 2 * self.size

    def frame(self) -> list[Shape]:
        shapes: list[Shape] = []
        for point, at in self.points[FRAME].items():
            if point in self.pinned:
                shapes += symbols.support(at, self.size)
        for slide in self.blocks:
            if slide.on == FRAME:
                level = -symbols.BLOCK_HALF_HEIGHT * self.size
                bed = symbols.ground(*self._ends(slide), level, self.size)
                shapes.append(Line(self._along(slide, bed), width=1.1))
        return shapes

    def links(self) -> list[Shape]:
        shapes: list[Shape] = []
        for name, body in self.bodies.items():
            corners, colour = _hull(body), self.colour(name)
            if name != FRAME and len(corners) > 2:
                outline = self.place(name, corners)
                shade = 0.12 if colour == "ink" else 0.2
                shapes.insert(
                    0, Polygon(outline, colour=colour, opacity=shade, edge=colour, width=2.4)
                )
            elif name != FRAME and len(corners) == 2:
                shapes.append(Line(self.place(name, corners), colour=colour, width=3))
        for slide in self.blocks:
            if slide.on != FRAME:
                bar = self.place(slide.on, self._moving_guide(slide))
                shapes.append(Line(bar, colour=self.colour(slide.on), width=3))
        if self.cylinder:
            shapes += self._draw_cylinder(self.cylinder)
        block = symbols.rectangle(
            -1.1 * self.size, 1.1 * self.size, symbols.BLOCK_HALF_HEIGHT * self.size
        )
        for slide in self.blocks:
            shapes += symbols.solid(self.place(slide.link, block), self.colour(slide.link))
        return shapes

    def _moving_guide(self, slide: Slide) -> Array:
        """A bar as long as the travel, joined to the nearest point of its link."""
        low, high = self._ends(slide)
        if not self.bodies[slide.on]:
            return self._along(slide, [(low, 0), (high, 0)])
        nearest = min(self.bodies[slide.on], key=lambda point: self._foot(slide, point)[1])
        foot = self._foot(slide, nearest)[0]
        return np.vstack([nearest, self._along(slide, [(x, 0) for x in (foot, low, high)])])

    def _draw_cylinder(self, slide: Slide) -> list[Shape]:
        # A pin off the cylinder's axis is joined to it by a short stem.
        base_pin = self.points[slide.on][self._pin_of(slide.on)]
        eye_pin = self.points[slide.link][self._pin_of(slide.link)]
        base = self.place(
            slide.on, [base_pin, *self._along(slide, [(self._foot(slide, base_pin)[0], 0)])]
        )
        eye = self.place(slide.link, [eye_pin, eye_pin * (1, 0)])
        colours = self.colour(slide.on), self.colour(slide.link)
        stems = [Line(stem, colour=colour, width=3) for stem, colour in zip((base, eye), colours)]
        return [*stems, *symbols.cylinder(base[:, 1], eye[:, 1], self.size, colours)]

    def _names(self) -> list[str]:
        return list({point: None for points in self.points.values() for point in points})

    def pins(self) -> list[Shape]:
        return [
            Marker(self.position(point), symbol="ring", size=4.2)
            if point in self.pinned
            else Marker(self.position(point), size=3.2)
            for point in self._names()
        ]

    def letters(self) -> list[Shape]:
        """Each letter prefers the side away from the links that meet at its point."""
        labels: list[Shape] = []
        for point in self._names():
            at = self.position(point)
            away = np.array([[-0.01, 0.02]])
            for name, points in self.points.items():
                if point in points and name != FRAME:
                    towards = self.place(name, [np.mean(self.bodies[name], axis=0)])[:, 0] - at
                    away = away - towards / (np.hypot(*towards.T)[:, None] + 1e-3 * self.size)
            if point in self.points[FRAME]:
                away = np.array([[-1.0, 0.35]])
            in_block = any(
                point in self.points[slide.link]
                and np.hypot(*self.points[slide.link][point]) < self.size
                for slide in self.blocks
            )
            labels.append(
                Label(at, point, side=away, gap=14 if in_block else 7, size=14, italic=True)
            )
        return labels

    def numbers(self) -> list[Shape]:
        try:
            numbers = linkage.decompose(self.mechanism).numbers
        except MechkitError:
            numbers = {name: i for i, name in enumerate(dict.fromkeys([FRAME, *self.points]))}
        labels: list[Shape] = []
        for name, number in numbers.items():
            at, gap = self._number_place(name)
            side = self.axes[name][1][:, ::-1] * ((1, -1) if name == FRAME else (-1, 1))
            colour = self.colours.get(name, "grey")
            labels.append(
                Label(at, str(number), side=side, gap=gap, colour=colour, bold=True, size=12)
            )
        return labels

    def _number_place(self, link: str) -> tuple[Array, float]:
        slide = self.cylinder
        if slide and link in (slide.link, slide.on):
            other = slide.on if link == slide.link else slide.link
            own, far = (self.position(self._pin_of(name)) for name in (link, other))
            return (
                (0.65 * own + 0.35 * far, 13) if link == slide.on else (0.92 * own + 0.08 * far, 5)
            )
        corners = _hull(self.bodies[link])
        guide = next((slide for slide in self.blocks if slide.on == link), None)
        if link == FRAME:
            pivots = [at for point, at in self.points[FRAME].items() if point in self.pinned]
            if pivots or guide is None:
                return (pivots or [np.zeros(2)])[0] - (0, 1.8 * self.size), 3
        if guide and (link == FRAME or len(corners) < 2):
            end = self._along(guide, [(self._ends(guide)[1] - 0.5 * self.size, 0)])
            return self.place(link, end)[:, 0], 5
        middle = corners.mean(axis=0) if len(corners) else np.zeros(2)
        return self.place(link, [middle])[:, 0], {2: 5, 1: 13}.get(len(corners), 0)
