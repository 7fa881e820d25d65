"""A four-bar that carries its coupler through three positions, and the check that it really does.

Points are complex numbers x + iy in millimetres, and angles are in radians.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...errors import InputError
from ...fourbar import FourBar
from ...i18n import _
from .analysis import transmission_angle

PLATE = 120  # mm, the length MN of the plate that is carried
# Three points lie in one line if their circle is more than this many times as wide as they spread.
STRAIGHT = 1e3

Position = tuple[float, float, float]  # x and y of the end M, and the angle of MN in degrees


def places(positions: Sequence[Position], along: float) -> list[complex]:
    """Where the point of the plate that is `along` from M stands in each position."""
    return [complex(x, y) + cmath.rect(along, math.radians(angle)) for x, y, angle in positions]


def circle_centre(points: Sequence[complex], name: str) -> complex:
    """The centre of the circle through the three places of the pin called `name`."""
    first, second, third = points
    one, other = second - first, third - first
    doubled_area = (one.conjugate() * other).imag
    sides = abs(one), abs(other), abs(other - one)
    if min(sides) <= max(sides) / STRAIGHT:
        message = _("Two places of the pin {name} coincide, so they fix no circle. Move the pin.")
        raise InputError(message.format(name=name))
    if math.prod(sides) >= STRAIGHT * max(sides) * abs(doubled_area):
        message = _("The three places of {name} lie in one line: it needs a slider, not a link.")
        raise InputError(message.format(name=name))
    return first + (abs(one) ** 2 * other - abs(other) ** 2 * one) / (2j * doubled_area)


@dataclass(frozen=True)
class Guidance:
    """The fixed pivots A and D, and the three places of each of the pins B and C. AB drives."""

    A: complex
    B: Sequence[complex]
    C: Sequence[complex]
    D: complex

    @cached_property
    def bar(self) -> FourBar:
        """The four lengths, taken from the first position."""
        B, C = self.B[0], self.C[0]
        return FourBar(abs(self.D - self.A), abs(B - self.A), abs(C - B), abs(C - self.D))

    @property
    def assemblies(self) -> list[int]:
        """For each position, 1 if C is to the left of the line from B to D, and else −1."""
        sides = [((self.D - B).conjugate() * (C - B)).imag for B, C in zip(self.B, self.C)]
        return [1 if side > 0 else -1 for side in sides]

    @cached_property
    def inputs(self) -> list[float]:
        """The three angles of AB from AD, counted so that the link can turn from one to another."""
        angles = [cmath.phase((B - self.A) / (self.D - self.A)) for B in self.B]
        low, high = self.bar.input_range()
        if high < math.pi:
            return angles
        if low > 0:  # it rocks across 180°
            return [angle % math.tau for angle in angles]
        # A crank turns whichever way brings it to the second position before the third.
        first, second, third = angles
        sense = 1 if (second - first) % math.tau < (third - first) % math.tau else -1
        return [first + sense * (sense * (angle - first) % math.tau) for angle in angles]

    @property
    def fault(self) -> str:
        """Why AB cannot drive the coupler through 1, 2 and 3 in turn; empty if it can."""
        if odd := _odd_one(self.assemblies):
            return _(
                "Position {number} belongs to the other assembly: the link AB cannot drive the "
                "plate through all three."
            ).format(number=odd)
        low, high = self.bar.input_range()
        two_arcs = low > 0 and high < math.pi
        if two_arcs and (odd := _odd_one([angle > 0 for angle in self.inputs])):
            return _(
                "Position {number} lies on the other arc of B, across the line AD. The linkage "
                "would have to be taken apart to get there."
            ).format(number=odd)
        first, second, third = self.inputs
        if not min(first, third) < second < max(first, third):
            order = sorted((1, 2, 3), key=lambda number: self.inputs[number - 1])
            order = min(order, order[::-1])  # read from the end that is nearer to position 1
            return _(
                "The order is wrong: the link AB only rocks, and meets the positions as {order}."
            ).format(order="–".join(map(str, order)))
        return ""

    @property
    def least_transmission(self) -> float:
        """The least transmission angle on the way from the first position to the last, degrees."""
        start, end = min(self.inputs), max(self.inputs)
        # BD is longest or shortest at the ends of the way, or where AB lies along AD.
        along_frame = [k * math.pi for k in range(-3, 4) if start < k * math.pi < end]
        return min(transmission_angle(self.bar, angle) for angle in (start, end, *along_frame))


def _odd_one(marks: Sequence[int]) -> int:
    """The number, from 1, of the one mark that differs from the other two; 0 if none does."""
    return next((number for number, mark in enumerate(marks, 1) if marks.count(mark) == 1), 0)


def guide(positions: Sequence[Position], to_B: float, to_C: float) -> Guidance:
    """The four-bar for pins on the plate at these distances from M."""
    if to_B == to_C:
        raise InputError(_("The pins B and C coincide. Move one of them along the plate."))
    B, C = places(positions, to_B), places(positions, to_C)
    A, D = circle_centre(B, "B"), circle_centre(C, "C")
    if abs(D - A) < abs(to_C - to_B) / STRAIGHT:
        raise InputError(_("The plate only turns about one point: a single hinge will carry it."))
    return Guidance(A, B, C, D)
