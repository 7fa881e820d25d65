"""A planar linkage as an immutable value, in SI units and radians."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ...errors import InputError
from ...i18n import N_, _
from .loads import Load, Motor, Settings, Spring
from .parts import FRAME as FRAME
from .parts import Coordinate as Coordinate
from .parts import Friction, Link, Sketch, Slide, Vector

METRES_PER_UNIT = {N_("m"): 1.0, N_("cm"): 0.01, N_("mm"): 0.001}


def unit_name(unit: str) -> str:
    """A mechanism's unit of length, in the reader's language."""
    return _(unit)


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
    sketch: Sketch = field(default_factory=Sketch)
    slides: Mapping[str, Slide] = field(default_factory=dict)
    loads: tuple[Load, ...] = ()
    friction: Mapping[str, Friction] = field(default_factory=dict)
    gravity: Vector = (0.0, 0.0)
    unit: str = "m"
    output: Coordinate | None = None
    dimensions: Mapping[str, Dimension] = field(default_factory=dict)
    rebuild: "Callable[[Mapping[str, float]], Mechanism] | None" = None
    # The input at the start and at the end of its working range: radians or metres.
    range: Vector | None = None
    springs: tuple[Spring, ...] = ()
    motor: Motor | None = None
    project: Settings = field(default_factory=Settings)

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
