"""Where the links of a mechanism stand on the drawing, and what outline each one has."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ... import linkage
from ...errors import MechkitError
from ...i18n import _
from ...linkage.model import FRAME, METRES_PER_UNIT, Slide, Vector
from ...linkage.motion.results import look_up
from ..scene.marks import Array
from . import symbols

# A drawing is about this many symbol sizes high, and this much wider than high.
SIZES_HIGH = 27
ASPECT = 1.3
# Points are in line if the way through them turns by less than this, in radians.
STRAIGHT = 1e-6
# Points nearer to each other than this many symbol sizes are drawn as one.
TOUCHING = 0.05
# A link hangs from its pivot if the sine of its slope is always more than this.
STEEP = 0.6


class Placed(Protocol):
    """A Motion, a Pose, or anything else that knows where a mechanism's links are."""

    @property
    def mechanism(self) -> linkage.Mechanism:
        """The mechanism that is placed."""

    def point(self, link: str, local: Vector) -> Array:
        """Where a point given in a link's axes is, in metres: (2,) or (n, 2)."""


def hull(points: Sequence[Array]) -> Array:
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
                if turn.imag > STRAIGHT * abs(turn):
                    break
                half.pop()
            half.append(point)
        corners += half[:-1]
    return np.array([(z.real, z.imag) for z in corners or ordered]).reshape(-1, 2)


class Bodies:
    """A mechanism's poses in drawing units, with the points of each link in its own axes.

    `shown` lists the links that are drawn. `size`, the half-length of a block, sets the size of
    all symbols. `outlines` are the machine's parts in the axes of their links. A point that is
    no pin lies on such a part, and does not shape its link in the scheme.
    """

    def __init__(
        self,
        state: Placed,
        unit: str | None = None,
        size: float | None = None,
        only: Iterable[str] | None = None,
        outlines: Mapping[str, list[Array]] | None = None,
    ) -> None:
        self.state = state
        self.mechanism = mechanism = state.mechanism
        self.scale = 1 / METRES_PER_UNIT[unit or mechanism.unit]
        self.shown = self.known_links(mechanism.links if only is None else only)
        self.axes = {FRAME: (np.zeros((1, 2)), np.array([[1.0, 0.0]]))}
        for name in mechanism.links.keys() - {FRAME}:
            origin, ahead = (np.atleast_2d(state.point(name, (x, 0.0))) for x in (0.0, 1.0))
            self.axes[name] = self.scale * origin, ahead - origin
        self.pins = mechanism.pins
        self.points = {
            name: {point: self.scale * np.array(at) for point, at in link.points.items()}
            for name, link in mechanism.links.items()
        }
        self.outlines = outlines or {}
        self.known_links(self.outlines)
        self.corners = {
            name: [at for p, at in points.items() if p in self.pins or name not in self.outlines]
            for name, points in self.points.items()
        }
        self.cylinder = self._cylinder()
        self.blocks = [slide for slide in mechanism.slides.values() if slide is not self.cylinder]
        for slide in self.blocks:
            self.corners[slide.link].append(np.zeros(2))
        self.hulls = {name: hull(corners) for name, corners in self.corners.items()}
        self.size = size or self._usual_size(only is not None)

    def known_links(self, names: Iterable[str]) -> list[str]:
        """The names as a list, each of them checked to be a link's."""
        listed = [names] if isinstance(names, str) else list(names)
        for name in listed:
            look_up(name, self.mechanism.links, _("There is no link {name}."))
        return listed

    def _usual_size(self, some: bool) -> float:
        extent = self._extent(self.points)
        if some:  # a lone block has no extent of its own
            extent = max(self._extent(self.shown), extent / 2)
        return extent / SIZES_HIGH or 0.01 * self.scale

    def _extent(self, links: Iterable[str]) -> float:
        clouds = [self.place(name, self.hulls[name]).reshape(-1, 2) for name in links]
        for name in self.outlines.keys() & set(links):
            clouds += [self.place(name, part).reshape(-1, 2) for part in self.outlines[name]]
        x, y = np.vstack([np.empty((0, 2)), *clouds]).T
        return float(max(np.ptp(x) / ASPECT, np.ptp(y))) if len(x) else 0.0

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Each link's number: in solving order, or in the file's if there is none."""
        try:
            return dict(linkage.decompose(self.mechanism).numbers)
        except MechkitError:
            return {name: i for i, name in enumerate(dict.fromkeys([FRAME, *self.points]))}

    @property
    def point_names(self) -> list[str]:
        """The named points of the links that are shown."""
        return list({point: None for link in self.shown for point in self.points[link]})

    def place(self, link: str, outline: ArrayLike) -> Array:
        """Points (k, 2) in a link's axes, as (n, k, 2) on the drawing."""
        return symbols.carried(*self.axes[link], outline)

    def at(self, link: str, local: ArrayLike) -> Array:
        """One point in a link's axes, as (n, 2) on the drawing."""
        return self.place(link, np.reshape(local, (1, 2)))[:, 0]

    def position(self, point: str) -> Array:
        """A named point on the drawing: (n, 2), or (1, 2) if it is the frame's."""
        return look_up(point, self._positions, _("There is no point {name}."))

    @cached_property
    def _positions(self) -> dict[str, Array]:
        positions: dict[str, Array] = {}
        for link in (*self.points, FRAME):
            if points := self.points[link]:
                positions.update(zip(points, self.place(link, [*points.values()]).swapaxes(0, 1)))
        return positions

    def middle(self, link: str) -> Array:
        """The middle of a link, in its own axes."""
        corners = self.hulls[link]
        return corners.sum(axis=0) / max(len(corners), 1)

    def centre(self, link: str) -> Array:
        """A link's centre of mass, in its own axes."""
        return self.scale * np.array(self.mechanism.links[link].centre)

    def pin_of(self, link: str) -> str:
        """A link's pivot on the frame, or else its first pin, or else ""."""
        pins = [pin for pin in self.points[link] if pin in self.pins]
        return min(pins, key=lambda pin: FRAME not in self.pins[pin], default="")

    def leaning(self, point: str) -> Array:
        """The sum of the unit vectors from a point to the middles of its links, (n, 2)."""
        at, total = self.position(point), np.zeros((1, 2))
        for link in self.shown:
            if point in self.points[link] and link != FRAME:
                towards = self._middles[link] - at
                total = total + towards / (np.hypot(*towards.T)[:, None] + TOUCHING * self.size)
        return total

    @cached_property
    def _middles(self) -> dict[str, Array]:
        return {link: self.at(link, self.middle(link)) for link in self.points if link != FRAME}

    def hangs(self, pivot: str) -> bool:
        """Whether the links of a fixed pivot stay under it, so that its support belongs above."""
        return pivot in self._hanging

    @cached_property
    def _hanging(self) -> set[str]:
        return {pivot for pivot in self.points[FRAME] if self.leaning(pivot)[:, 1].max() < -STEEP}

    def in_block(self, point: str) -> bool:
        """Whether a named point lies inside a block."""
        places = (self.points[slide.link].get(point) for slide in self.blocks)
        return any(at is not None and np.hypot(*at) < self.size for at in places)

    def _cylinder(self) -> Slide | None:
        """A slide between two pinned moving links, if it drives or has a head and a gland."""
        driver, slides = self.mechanism.driver, self.mechanism.slides
        driving = [slides[driver.name]] if driver.kind == "slide" else []
        glanded = [s for s in slides.values() if len({c.fixed_to for c in s.contacts or ()}) == 2]
        for slide in (*driving, *glanded):
            if all(link != FRAME and self.pin_of(link) for link in (slide.link, slide.on)):
                return slide
        return None

    def along(self, slide: Slide, outline: ArrayLike) -> Array:
        """Points given in the axes of a guide, in those of the link that bears it."""
        through = self.scale * np.array([slide.through])
        axis = np.array([[np.cos(slide.angle), np.sin(slide.angle)]])
        return symbols.carried(through, axis, outline)[0]

    def foot(self, slide: Slide, point: Array) -> tuple[float, float]:
        """How far along a guide a point of its link lies, and how far to its left."""
        offset = complex(*(point - self.scale * np.array(slide.through)))
        offset *= np.exp(-1j * slide.angle)
        return offset.real, offset.imag

    def guide_ends(self, slide: Slide) -> tuple[float, float]:
        """How far along it a guide must reach, to hold its block in all frames."""
        origin, axis = self.axes[slide.link]
        start = self.at(slide.on, self.scale * np.array(slide.through))
        travel = ((origin - start) * axis).sum(axis=1)
        return travel.min() - 2 * self.size, travel.max() + 2 * self.size
