"""The ways in which a file derives a value: by a formula, from another point, from a weight.

A rule is data. Given the dimensions and the parts settled before it, it gives its value in SI.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Literal, Protocol

from ...errors import InputError
from ...i18n import _
from .formulas import Formula, Values, cos, sin
from .parts import METRES_PER_UNIT, Link, Vector

# What a number of the file measures. A plain "number" is in SI units already.
Measure = Literal["length", "angle", "number", "MPa", "kW"]
Least = Literal["zero", "above zero"] | None

_SI_PER_MEASURE = {"angle": math.pi / 180, "number": 1.0, "MPa": 1e6, "kW": 1e3}


def si_factor(measure: Measure, unit: str) -> float:
    """What turns a number of a file, whose lengths are in `unit`, into SI units and radians."""
    return METRES_PER_UNIT[unit] if measure == "length" else _SI_PER_MEASURE[measure]


def at_least(value: float, least: Least) -> float:
    """The value, unless it is too small for what it measures."""
    if least == "zero" and value < 0:
        raise InputError(_("This must be zero or more, not {value:g}.").format(value=value))
    if least == "above zero" and value <= 0:
        raise InputError(_("This must be above zero, not {value:g}.").format(value=value))
    return value


class Parts(Protocol):
    """What a rule may read of a mechanism."""

    @property
    def links(self) -> Mapping[str, Link]:
        """The links by name."""

    @property
    def gravity(self) -> Vector:
        """The acceleration of free fall, in m/s²."""

    @property
    def unit(self) -> str:
        """The file's unit of length."""


class Rule:
    """Gives one value of a mechanism."""

    @property
    def names(self) -> tuple[str, ...]:
        """The dimensions that the rule's own formulas use."""
        formulas = [each for each in vars(self).values() if isinstance(each, Formula)]
        return tuple(name for formula in formulas for name in formula.names)

    def value(self, values: Values, mech: Parts) -> object:
        """The value in SI units and radians, for these values of the dimensions."""
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Rule):
    """A number written as a formula."""

    formula: Formula
    measure: Measure = "number"
    least: Least = None

    def value(self, values: Values, mech: Parts) -> float:
        """The number in SI units or radians."""
        return at_least(self.formula.value(values), self.least) * si_factor(self.measure, mech.unit)


@dataclass(frozen=True)
class AtPoint(Rule):
    """The place of a named point of a link."""

    link: str
    point: str

    def value(self, values: Values, mech: Parts) -> Vector:
        """(x, y) in metres, in the link's axes."""
        return mech.links[self.link].points[self.point]


@dataclass(frozen=True)
class Polar(Rule):
    """A place at a distance and an angle from a point of a link, or from the link's origin."""

    link: str
    start: str | None
    distance: Formula
    angle: Formula

    def value(self, values: Values, mech: Parts) -> Vector:
        """(x, y) in metres, in the link's axes."""
        x, y = mech.links[self.link].points[self.start] if self.start else (0.0, 0.0)
        distance = self.distance.value(values) * METRES_PER_UNIT[mech.unit]
        angle = self.angle.value(values)
        return x + distance * cos(angle), y + distance * sin(angle)


@dataclass(frozen=True)
class Weight(Rule):
    """The mass that weighs so many newtons."""

    newtons: Formula

    @staticmethod
    def check_gravity(gravity: Vector) -> None:
        """A weight tells the mass only where there is gravity."""
        if not any(gravity):
            raise InputError(
                _("A weight needs gravity. Write gravity = [0, -9.81] at the top of the file.")
            )

    def value(self, values: Values, mech: Parts) -> float:
        """The mass in kg."""
        self.check_gravity(mech.gravity)
        return at_least(self.newtons.value(values), "zero") / math.hypot(*mech.gravity)


@dataclass(frozen=True)
class Bar(Rule):
    """The mass, centre or inertia of a uniform bar between the two farthest points of a link."""

    link: str
    per_metre: Formula
    gives: str

    def value(self, values: Values, mech: Parts) -> float | Vector:
        """The mass in kg, the centre in metres, or the inertia about it in kg·m²."""
        link = mech.links[self.link]
        start, end = max(combinations(link.points.values(), 2), key=lambda ends: math.dist(*ends))
        length = math.dist(start, end)
        if self.gives == "mass":
            return at_least(self.per_metre.value(values), "zero") * length
        if self.gives == "centre":
            return (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        return link.mass * length**2 / 12
