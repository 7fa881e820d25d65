"""A planar linkage as an immutable value, in SI units and radians."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ...errors import InputError
from ...i18n import N_, _

FRAME = "frame"
METRES_PER_UNIT = {N_("m"): 1.0, N_("cm"): 0.01, N_("mm"): 0.001}

Vector = tuple[float, float]


def unit_name(unit: str) -> str:
    """A mechanism's unit of length, in the reader's language."""
    return _(unit)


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
class Coordinate:
    """A link's angle or a slide's travel: the mechanism's input, or its output."""

    kind: Literal["link", "slide"]
    name: str


@dataclass(frozen=True)
class Sketch:
    """Picks the assembly: the one nearest to `points` at this input."""

    input: float = 0.0
    points: Mapping[str, Vector] = field(default_factory=dict)
    # Link angles tell apart the assemblies whose points coincide; files do not set them.
    angles: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Load:
    """A torque on a link, or a force in the frame's axes at one of its points.

    `during` limits it to the stroke on which `stroke_of` grows or shrinks. `table` scales it by
    (fraction of the stroke from its smallest value, factor) rows, interpolated linearly.
    """

    link: str
    torque: float = 0.0
    point: str | None = None
    force: Vector = (0.0, 0.0)
    stroke_of: Coordinate | None = None
    during: Literal["increasing", "decreasing"] | None = None
    table: tuple[Vector, ...] = ()


@dataclass(frozen=True)
class Friction:
    """Dry friction in a pin of some radius, or in a slide."""

    mu: float
    radius: float = 0.0


@dataclass(frozen=True)
class Dimension:
    """A named size as the file gives it: a length in the file's unit, or an angle in degrees."""

    value: float
    kind: Literal["length", "angle"] = "length"


@dataclass(frozen=True, eq=False, repr=False)
class Mechanism:
    """Links, pairs, a driver and loads. Get one from `load` or `loads`."""

    name: str
    links: Mapping[str, Link]
    driver: Coordinate
    sketch: Sketch = Sketch()
    slides: Mapping[str, Slide] = field(default_factory=dict)
    loads: tuple[Load, ...] = ()
    friction: Mapping[str, Friction] = field(default_factory=dict)
    gravity: Vector = (0.0, 0.0)
    unit: str = "m"
    output: Coordinate | None = None
    dimensions: Mapping[str, Dimension] = field(default_factory=dict)
    rebuild: "Callable[[Mapping[str, float]], Mechanism] | None" = None

    def __repr__(self) -> str:
        return f"<Mechanism {self.name!r}>"

    @property
    def metres_per_unit(self) -> float:
        return METRES_PER_UNIT[self.unit]

    @property
    def pins(self) -> dict[str, tuple[str, ...]]:
        """Each point that two or more links share, with those links."""
        owners: dict[str, tuple[str, ...]] = {}
        for link in self.links.values():
            for point in link.points:
                owners[point] = (*owners.get(point, ()), link.name)
        return {point: links for point, links in owners.items() if len(links) > 1}

    def with_dimensions(self, /, **values: float) -> "Mechanism":
        """The file's mechanism with these dimensions changed, in the file's unit or degrees."""
        if self.rebuild is None:
            raise InputError(
                _(
                    "This mechanism has no named dimensions. "
                    "List them under [dimensions] in its file."
                )
            )
        return self.rebuild({name: size.value for name, size in self.dimensions.items()} | values)
