"""The parts of a mechanism: links, slides, friction and the sketch, in SI units and radians."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

FRAME = "frame"

Vector = tuple[float, float]


@dataclass(frozen=True)
class Coordinate:
    """A link's angle or a slide's travel: the mechanism's input, or its output."""

    kind: Literal["link", "slide"]
    name: str


@dataclass(frozen=True)
class Link:
    """A rigid body. Its points and its centre of mass are in its own axes."""

    name: str
    points: Mapping[str, Vector]
    mass: float = 0.0
    centre: Vector = (0.0, 0.0)
    inertia: float = 0.0


@dataclass(frozen=True)
class Contact:
    """Where a guide bears: `at` along the x axis of the sliding link, or along the guide."""

    fixed_to: Literal["link", "on"]
    at: float


@dataclass(frozen=True)
class Slide:
    """The origin of `link` runs along a line fixed in `on`, with its x axis along that line."""

    name: str
    link: str
    on: str
    through: Vector = (0.0, 0.0)
    angle: float = 0.0
    contacts: tuple[Contact, Contact] | None = None


@dataclass(frozen=True)
class Sketch:
    """Picks the assembly: the one nearest to `points` at this input."""

    input: float = 0.0
    points: Mapping[str, Vector] = field(default_factory=dict)
    # Link angles tell apart the assemblies whose points coincide; files do not set them.
    angles: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Friction:
    """Dry friction in a pin of some radius, or in a slide."""

    mu: float
    radius: float = 0.0
