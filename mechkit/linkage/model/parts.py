"""The parts of a mechanism: links, slides, friction and the sketch, in SI units and radians."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ...i18n import N_, _

FRAME = "frame"
METRES_PER_UNIT = {N_("m"): 1.0, N_("cm"): 0.01, N_("mm"): 0.001}

Vector = tuple[float, float]


def unit_name(unit: str) -> str:
    """A mechanism's unit of length ("m", "cm" or "mm"), in the reader's language."""
    return _(unit)


@dataclass(frozen=True)
class Coordinate:
    """A link's angle or a slide's travel: the mechanism's input, or its output.

    Write `Coordinate("link", "crank")` or `Coordinate("slide", "guide")`.
    """

    kind: Literal["link", "slide"]
    name: str


@dataclass(frozen=True)
class Link:
    """A rigid body.

    `points` gives (x, y) by name, and `centre` is the centre of mass: in metres, in the link's own
    axes. `mass` is in kg, and `inertia` in kg·m² about the centre of mass. A point's name that
    two links share is a pin between them.
    """

    name: str
    points: Mapping[str, Vector]
    mass: float = 0.0
    centre: Vector = (0.0, 0.0)
    inertia: float = 0.0


@dataclass(frozen=True)
class Contact:
    """Where a guide bears: `at` metres along the sliding "link", or along the guide it is "on"."""

    fixed_to: Literal["link", "on"]
    at: float


@dataclass(frozen=True)
class Slide:
    """A sliding pair: the origin of `link` runs along a line fixed in the link `on`.

    The line passes `through` (x, y) metres at `angle` radians, in the axes of `on`, and the x axis
    of `link` lies along it. The travel is counted from `through`. Two `contacts` split the
    reaction into two forces.
    """

    name: str
    link: str
    on: str
    through: Vector = (0.0, 0.0)
    angle: float = 0.0
    contacts: tuple[Contact, Contact] | None = None


@dataclass(frozen=True)
class Sketch:
    """Picks the assembly: the one nearest to `points` at this `input` (radians or metres).

    `points` gives rough (x, y) by name, in metres in the frame's axes. `angles` gives rough angles
    of links in radians, which tell apart the assemblies whose points coincide.
    """

    input: float = 0.0
    points: Mapping[str, Vector] = field(default_factory=dict)
    angles: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Friction:
    """Dry friction with the coefficient `mu`: in a pin of `radius` metres, or in a slide."""

    mu: float
    radius: float = 0.0


@dataclass(frozen=True)
class Fit:
    """What a file's [fit] asked for, and what was found on loading.

    The dimensions in `vary` were chosen to give the `output` this `stroke` (metres or radians) and
    this `time_ratio`; a condition that was not set is None. `found` has their values by name, in
    the file's unit or degrees.
    """

    vary: tuple[str, ...]
    output: Coordinate
    stroke: float | None = None
    time_ratio: float | None = None
    found: Mapping[str, float] = field(default_factory=dict)
