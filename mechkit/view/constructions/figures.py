"""What the drawings of all steps share: the lit scheme, construction lines and the glow."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..drawing.bodies import Bodies
from ..drawing.schemes import LIT_COLOUR, scheme
from ..plans.free_bodies import Position
from ..scene.axes import data_limits
from ..scene.panels import Limits, Panel
from ..scene.shapes import Label, Line, Shape

# A construction line runs this part of the plan's size past the points that it joins.
OVERSHOOT = 0.16


class LitScheme:
    """The whole mechanism at one position, with limits that stay the same from step to step.

    `room` is the margin kept for arrows, in symbol sizes.
    """

    def __init__(self, position: Position, room: float = 0.0) -> None:
        self.position, self.room = position, room

    @cached_property
    def size(self) -> float:
        """The size of the scheme's symbols, in the mechanism's unit."""
        return Bodies(self.position).size

    @cached_property
    def _limits(self) -> list[Limits]:
        margin = self.room * self.size
        limits = data_limits(Panel(scheme(self.position), equal=True))
        return [(low - margin, high + margin) for low, high in limits]

    def panel(self, title: str, lit: Sequence[str], over: Sequence[Shape] = ()) -> Panel:
        """The scheme with the `lit` links glowing, under the shapes `over`."""
        shapes = [*scheme(self.position, lit=lit), *over]
        return Panel(shapes, title=title, equal=True, xlim=self._limits[0], ylim=self._limits[1])


def construction_line(
    through: np.ndarray, direction: np.ndarray, reaches: np.ndarray, size: float, label: str
) -> list[Shape]:
    """A thin line `through` a point in a unit `direction`, long enough to pass `reaches`."""
    distance = float((reaches - through) @ direction)
    ahead = direction * (1 if distance >= 0 else -1)
    beyond = through + (abs(distance) + OVERSHOOT * size) * ahead
    back = through - OVERSHOOT * size * ahead
    # Near the crossing, a label could be taken for the other line's.
    at = through + 0.22 * abs(distance) * ahead
    return [
        Line([back, beyond], colour="grey", width=1.2, dash="dashed"),
        Label(at, label, side=ahead[::-1] * (1, -1), gap=5, colour="grey", size=12),
    ]


def glow(points: ArrayLike) -> Line:
    """A broad pale stroke, to lie under what a step has just drawn."""
    return Line(np.reshape(points, (-1, 2)), colour=LIT_COLOUR, width=8, opacity=0.4)
