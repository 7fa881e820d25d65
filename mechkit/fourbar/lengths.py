"""A four-bar as four lengths: its Grashof zone, its modes and its linkage."""

import cmath
import math
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from numbers import Real

from ..errors import AssemblyError, InputError
from ..i18n import _
from ..linkage.model import (
    FRAME,
    METRES_PER_UNIT,
    Coordinate,
    Dimension,
    Link,
    Mechanism,
    Sketch,
    Vector,
)
from ..linkage.model.formulas import Formula, Values
from ..linkage.model.frozen import FrozenDict
from ..linkage.model.mechanism import bound
from ..linkage.model.rules import Number, Parts, Rule
from ..tables import format_number

NAMES = ("a", "b", "c", "d")
# Sums that differ by less than this share of the longest link are equal, so 0.1 + 0.2 is 0.3.
ROUNDING = 1e-12
# T1, T2 and T3 as coefficients of (a, b, c, d).
T_ROWS = ((1, -1, 1, -1), (1, -1, -1, 1), (-1, -1, 1, 1))


# Lengths that close the loop over fewer radians than this may not close it at all.
_NARROW_RANGE = 1e-3
_ORIGIN = (0.0, 0.0)
# Each length, with its link and the point that lies that far along the link's x axis.
_FAR_ENDS = (("a", FRAME, "D"), ("b", "crank", "B"), ("c", "coupler", "C"), ("d", "rocker", "C"))
_LENGTH_RULES = tuple(
    (("links", link, "points", end, 0), Number(Formula(name, name), "length"))
    for name, link, end in _FAR_ENDS
)


def _closing_angles(a: float, b: float, c: float, d: float) -> tuple[float, float]:
    """The least and greatest angle of b in [0, π] at which the loop closes; equal if none does."""
    noise = ROUNDING * max(a, b, c, d)
    sums = a + c - b - d, a + d - b - c, c + d - a - b
    t1, t2, t3 = (total if abs(total) > noise else 0.0 for total in sums)
    # 1 ∓ cos φ from the cosine law for BD = |c − d| and BD = c + d, factored to stay exact.
    folded = max(-t1 * t2, 0.0) / (2 * a * b)
    stretched = max(-t3 * (a + b + c + d), 0.0) / (2 * a * b)
    return math.acos(max(1 - folded, -1.0)), math.acos(min(stretched - 1, 1.0))


class Zone(StrEnum):
    """Where four lengths lie on the Grashof diagram."""

    DOUBLE_CRANK = "double-crank"
    CRANK_ROCKER = "crank-rocker"  # b turns
    ROCKER_CRANK = "rocker-crank"  # d turns
    TURNING_COUPLER = "turning-coupler"  # a double-rocker that keeps Grashof's rule
    NON_GRASHOF = "non-Grashof"  # a double-rocker in which no link turns
    SPECIAL = "special"  # on a boundary between zones: the links can fall into one line
    IMPOSSIBLE = "impossible"


GRASHOF_ZONES: dict[tuple[int, ...], Zone] = {
    (-1, -1, 1): Zone.DOUBLE_CRANK,
    (1, 1, 1): Zone.CRANK_ROCKER,
    (1, -1, -1): Zone.ROCKER_CRANK,
    (-1, 1, -1): Zone.TURNING_COUPLER,
}


@dataclass(frozen=True)
class FourBar:
    """Frame a = AD, left link b = AB (the input), coupler c = BC and right link d = DC.

    The lengths are in any one unit. `mechanism` gives the linkage to sweep or explore.

    >>> bar = FourBar(a=200, b=70, c=190, d=150)
    >>> print(bar.zone, "with", bar.ordering)
    crank-rocker with b < d < c < a
    """

    a: float
    b: float
    c: float
    d: float

    def __post_init__(self) -> None:
        for name, length in zip(NAMES, self.lengths, strict=True):
            if isinstance(length, bool) or not (isinstance(length, Real) and 0 < length < math.inf):
                raise InputError(
                    _("The length {name} must be a finite positive number, not {value!r}.").format(
                        name=name, value=length
                    )
                )
            object.__setattr__(self, name, float(length))

    @property
    def lengths(self) -> tuple[float, float, float, float]:
        """The four lengths a, b, c and d, in the unit in which they were given."""
        return self.a, self.b, self.c, self.d

    def _rounded_sum(self, *terms: float) -> float:
        total = math.fsum(terms)
        return 0.0 if abs(total) <= ROUNDING * max(self.lengths) else total

    @property
    def t_values(self) -> tuple[float, ...]:
        """T1 = a + c − b − d, T2 = a + d − b − c and T3 = c + d − a − b; 0 within rounding."""
        return tuple(
            self._rounded_sum(*(k * x for k, x in zip(row, self.lengths, strict=True)))
            for row in T_ROWS
        )

    @property
    def signs(self) -> tuple[int, ...]:
        """The signs of T1, T2 and T3, each −1, 0 or 1."""
        return tuple((t > 0) - (t < 0) for t in self.t_values)

    @property
    def ordering(self) -> str:
        """The links from shortest to longest, as in "b < a = c < d"; ties go alphabetically."""
        ranked = sorted(zip(self.lengths, NAMES, strict=True))
        ties = [[ranked[0][1]]]
        for (shorter, _name), (length, name) in pairwise(ranked):
            if self._rounded_sum(length, -shorter):
                ties.append([])
            ties[-1].append(name)
        return " < ".join(" = ".join(sorted(tie)) for tie in ties)

    @property
    def zone(self) -> Zone:
        """The Grashof zone of these lengths, such as `Zone.CRANK_ROCKER`.

        A link as long as the other three together leaves no motion: that is impossible too.
        """
        *others, longest = sorted(self.lengths)
        if self._rounded_sum(*others, -longest) <= 0:
            return Zone.IMPOSSIBLE
        if 0 in self.signs:
            return Zone.SPECIAL
        return next(iter(self._grashof_zones()), Zone.NON_GRASHOF)

    def _grashof_zones(self) -> set[Zone]:
        """The Grashof zones that hold these lengths, inside or on their boundary."""
        own = self.signs
        return {
            zone
            for signs, zone in GRASHOF_ZONES.items()
            if all(mine * theirs >= 0 for mine, theirs in zip(own, signs, strict=True))
        }

    @property
    def modes(self) -> set[str]:
        """The closed motions that are possible if the branch is chosen at each special position.

        Some of "double-crank", "crank-rocker" and "double-rocker"; none if nothing can move.
        """
        if self.zone is Zone.IMPOSSIBLE:
            return set()
        zones = self._grashof_zones()
        cranks = zones & {Zone.CRANK_ROCKER, Zone.ROCKER_CRANK}
        modes = set()
        # With b = d shortest, each side link can turn alone, so both can turn together.
        if Zone.DOUBLE_CRANK in zones or len(cranks) == 2:
            modes.add("double-crank")
        if cranks:
            modes.add("crank-rocker")
        # Out along one branch and back along the other turns neither side link.
        if not modes or self.zone is Zone.SPECIAL:
            modes.add("double-rocker")
        return modes

    def input_range(self) -> tuple[float, float]:
        """The least and greatest angle of b in [0, π] at which the loop closes, in radians.

        Their mirror images close too.
        """
        if self.zone is Zone.IMPOSSIBLE:
            longest, name = max(zip(self.lengths, NAMES, strict=True))
            raise AssemblyError(
                _(
                    "The four-bar cannot move: {name} = {length} must be shorter than the other "
                    "three links together ({rest})."
                ).format(
                    name=name,
                    length=format_number(longest, 6),
                    rest=format_number(sum(self.lengths) - longest, 6),
                )
            )
        return _closing_angles(*self.lengths)

    def mechanism(
        self, assembly: int = 1, *, coupler_point: Vector | None = None, unit: str = "m"
    ) -> Mechanism:
        """The linkage with links frame, crank, coupler and rocker, and its lengths in `unit`.

        Assembly 1 has C to the left of the line from B to D, and −1 to the right.
        `coupler_point` adds a point P at (along BC, to the left of BC) from B.
        """
        if assembly not in (1, -1):
            raise InputError(
                _("The assembly must be 1 or -1, not {value!r}.").format(value=assembly)
            )
        if unit not in METRES_PER_UNIT:
            raise InputError(
                _("The unit must be one of {known}, not {value!r}.").format(
                    known=", ".join(METRES_PER_UNIT), value=unit
                )
            )
        coupler = {"B": _ORIGIN, "C": _ORIGIN}
        if coupler_point is not None:
            scale = METRES_PER_UNIT[unit]
            coupler["P"] = (coupler_point[0] * scale, coupler_point[1] * scale)
        points = {
            FRAME: {"A": _ORIGIN, "D": _ORIGIN},
            "crank": {"A": _ORIGIN, "B": _ORIGIN},
            "coupler": coupler,
            "rocker": {"D": _ORIGIN, "C": _ORIGIN},
        }
        unsized = Mechanism(
            name=_("Four-bar linkage"),
            links={name: Link(name, own) for name, own in points.items()},
            driver=Coordinate("link", "crank"),
            unit=unit,
            output=Coordinate("link", "rocker"),
        )
        dimensions = {name: Dimension(x) for name, x in zip(NAMES, self.lengths, strict=True)}
        rules = (*_LENGTH_RULES, (("sketch",), _Assembly(assembly)))
        return bound(unsized, dimensions, rules, {name: link for name, link, _end in _FAR_ENDS})


@dataclass(frozen=True)
class _Assembly(Rule):
    """Sketches a four-bar with C to the left (1) or to the right (−1) of the line from B to D."""

    sign: int

    def value(self, values: Values, mech: Parts) -> Sketch:
        """The sketch for these lengths, or an `AssemblyError` if they cannot move."""
        a, b, c, d = (values[name] for name in NAMES)
        low, high = _closing_angles(a, b, c, d)
        if not high - low > _NARROW_RANGE:
            low, high = FourBar(a, b, c, d).input_range()
        angle = low + (high - low) / 3  # 60° for a crank, and never a dead or special position
        joint_b = cmath.rect(b, angle)
        diagonal, direction = cmath.polar(a - joint_b)
        cosine = (c * c + diagonal * diagonal - d * d) / (2 * c * diagonal)
        turn = self.sign * math.acos(min(max(cosine, -1), 1))
        joint_c = (joint_b + cmath.rect(c, direction + turn)) * METRES_PER_UNIT[mech.unit]
        return Sketch(angle, FrozenDict(C=(joint_c.real, joint_c.imag)), FrozenDict())
