"""What acts on a mechanism from outside, in SI units and radians."""

from dataclasses import dataclass
from typing import Literal

from .parts import Coordinate, Vector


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
