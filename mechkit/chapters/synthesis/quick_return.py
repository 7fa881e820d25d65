"""The classical constructions that give a mechanism its stroke and its time ratio K.

Each rests on the overlap angle β: the crank turns 180° + β in one stroke and 180° − β in the other.
Points are complex numbers x + iy in millimetres, and angles are in radians.
"""

import cmath
import math
from dataclasses import dataclass

from ...errors import InputError
from ...fourbar import FourBar
from ...i18n import _
from ...view import number


def overlap_angle(time_ratio: float) -> float:
    """The angle β for a time ratio above 1."""
    return math.pi * (time_ratio - 1) / (time_ratio + 1)


@dataclass(frozen=True)
class Extremes:
    """The ends `near` and `far` of the path of C, and a `pivot` A that sees them β apart.

    `centre` is that of the circle through the three.
    """

    near: complex
    far: complex
    centre: complex
    pivot: complex

    @property
    def crank(self) -> float:
        """Half the difference of AC₂ and AC₁."""
        return (abs(self.far - self.pivot) - abs(self.near - self.pivot)) / 2

    @property
    def coupler(self) -> float:
        """Half the sum of AC₂ and AC₁."""
        return (abs(self.far - self.pivot) + abs(self.near - self.pivot)) / 2

    @property
    def pins(self) -> tuple[complex, complex]:
        """The crank pin B with the links folded, and with them stretched out."""
        to_near, to_far = (cmath.phase(end - self.pivot) for end in (self.near, self.far))
        return (
            self.pivot - cmath.rect(self.crank, to_near),
            self.pivot + cmath.rect(self.crank, to_far),
        )


def slider_extremes(stroke: float, time_ratio: float, offset: float) -> Extremes:
    """The slider-crank's construction, with A at the origin and the guide `offset` above it."""
    overlap = overlap_angle(time_ratio)
    radius = stroke / (2 * math.sin(overlap))
    depth = radius * math.cos(overlap)  # of the centre below the guide
    if not 0 < offset < 2 * depth:
        message = _("For this H and K the offset e must lie between 0 and {limit} mm.")
        raise InputError(message.format(limit=number(2 * depth, 1)))
    middle = complex(math.sqrt(radius**2 - (depth - offset) ** 2), offset)
    return Extremes(middle - stroke / 2, middle + stroke / 2, middle - 1j * depth, 0j)


def lever_lengths(stroke: float, time_ratio: float, frame: float) -> tuple[float, float]:
    """The crank AB and the slotted lever CD of a shaper whose pivots are `frame` apart."""
    sine = math.sin(overlap_angle(time_ratio) / 2)
    return frame * sine, stroke / (2 * sine)


def rocker_extremes(rocker: float, swing: float, time_ratio: float, ray: float) -> Extremes:
    """The crank-rocker's construction, with D at the origin and the swing about the y axis.

    A lies on the line from C₂ that passes `ray` below the chord C₂C₁, or above it if negative.
    """
    overlap = overlap_angle(time_ratio)
    if not 0 < abs(ray) < (math.pi - overlap) / 2:
        message = _("The angle δ must differ from 0 and be less than {limit}° in size.")
        raise InputError(message.format(limit=number(90 - math.degrees(overlap) / 2, 1)))
    near, far = (cmath.rect(rocker, (math.pi + side * swing) / 2) for side in (1, -1))
    radius = abs(far - near) / (2 * math.sin(overlap))
    centre = (near + far) / 2 - 1j * math.copysign(radius * math.cos(overlap), ray)
    pivot = far - cmath.rect(2 * radius * math.sin(abs(ray) + overlap), ray)
    return Extremes(near, far, centre, pivot)


def rocker_lengths(extremes: Extremes) -> FourBar:
    """The four-bar of `rocker_extremes`."""
    return FourBar(abs(extremes.pivot), extremes.crank, extremes.coupler, abs(extremes.far))


def ray_limits(swing: float, time_ratio: float) -> tuple[float, float]:
    """The range of `ray` in which C₁ and C₂ belong to one assembly.

    At its ends A reaches the line DC₁ or DC₂, and the four-bar has a special position.
    """
    overlap = overlap_angle(time_ratio)
    base = (math.pi - swing) / 2  # the angles at C₁ and C₂ of the triangle C₁DC₂
    return min(overlap - base, 0), min(base, math.pi - base - overlap)


def rocker_family(
    rocker: float, swing: float, time_ratio: float, step: int = 1
) -> dict[int, FourBar]:
    """The crank-rockers that meet the conditions, by their ray, at each `step` degrees."""
    low, high = (round(math.degrees(end), 6) for end in ray_limits(swing, time_ratio))
    return {
        ray: rocker_lengths(rocker_extremes(rocker, swing, time_ratio, math.radians(ray)))
        for ray in range(math.floor(low) + 1, math.ceil(high))
        if ray and ray % step == 0
    }
