"""Impact mechanisms: four-bars with a special position whose crank b is the shortest link."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..i18n import N_, _
from ..linkage.model import Mechanism
from ..tables import format_number
from .diagram import Array
from .lengths import ROUNDING, FourBar

__all__ = ["KINDS", "Impact", "Ratios", "coupler_for", "ratio_bounds", "synthesise"]

# Each kind is named after its longest link.
KINDS = {
    "rocker": N_("longest rocker"),
    "coupler": N_("longest coupler"),
    "frame": N_("longest frame"),
}
_ORDER = {"rocker": "b < c < d", "coupler": "b < d < c", "frame": "b < c, b < d"}


class Ratios(NamedTuple):
    """A velocity ratio on arrival at the special position, and on leaving in the same assembly."""

    impact: float
    rebound: float


def _check_kind(kind: str) -> None:
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError(
            _("There is no kind {kind!r} of impact mechanism. Choose one of: {known}.").format(
                kind=kind, known=", ".join(KINDS)
            )
        )


@dataclass(frozen=True)
class Impact:
    """The impact mechanism of a kind with crank b, coupler c and rocker d; its frame follows.

    `kind` names the longest link: "rocker", "coupler" or "frame". Lengths are in any one unit.

    >>> Impact("rocker", b=30, c=60, d=100).a
    70
    """

    kind: str
    b: float
    c: float
    d: float

    def __post_init__(self) -> None:
        _check_kind(self.kind)
        _frame, b, c, d = FourBar(1, self.b, self.c, self.d).lengths
        excess = {"rocker": d - c, "coupler": c - d, "frame": math.inf}[self.kind]
        if min(c - b, d - b, excess) <= ROUNDING * (c + d):
            raise InputError(
                _("This kind of impact mechanism needs {order}. Change the lengths.").format(
                    order=_ORDER[self.kind]
                )
            )

    @property
    def a(self) -> float:
        """The frame's length that gives the four-bar its special position."""
        return self.c + self.d - self.b if self.kind == "frame" else self.b + abs(self.c - self.d)

    @property
    def bar(self) -> FourBar:
        """The four lengths as a `FourBar`."""
        return FourBar(self.a, self.b, self.c, self.d)

    @property
    def angle(self) -> float:
        """The crank's angle at the special position: 0 or π."""
        return math.pi if self.kind == "frame" else 0.0

    @property
    def first_blow(self) -> float:
        """The input of the first special position after the sketch of `mechanism`: π or 2π."""
        return self.angle or math.tau

    @property
    def assembly(self) -> int:
        """The assembly on which a counter-clockwise crank arrives with the impact ratio."""
        return -1 if self.kind == "rocker" else 1

    def mechanism(self, unit: str = "m") -> Mechanism:
        """The linkage on that assembly. Sweep it with `at_special="rebound"` to get the blows."""
        return self.bar.mechanism(self.assembly, unit=unit)

    @property
    def k(self) -> float:
        """The velocity ratio of the diagonal BD at the special position."""
        return (
            self.b / (self.c + self.d) if self.kind == "frame" else -self.b / abs(self.c - self.d)
        )

    @property
    def u31(self) -> Ratios:
        """The rocker's angular velocity over the crank's, at the impact and on the rebound."""
        p = math.sqrt(self.a / self.b * self.c / self.d)
        return Ratios(self.k * (1 + p), self.k * (1 - p))

    @property
    def u21(self) -> Ratios:
        """The coupler's angular velocity over the crank's, at the impact and on the rebound."""
        r = math.sqrt(self.a / self.b * self.d / self.c) * (-1 if self.kind == "frame" else 1)
        return Ratios(self.k * (1 + r), self.k * (1 - r))


def coupler_for(kind: str, u31: ArrayLike, b: ArrayLike, d: ArrayLike) -> Array:
    """The c that solves (u31/k − 1)² = ac/bd, for a signed impact or rebound ratio.

    The equation is linear in the diagonal BD. Its root need not be a mechanism of this kind.
    """
    _check_kind(kind)
    u, b, d = (np.asarray(each, dtype=float) for each in (u31, b, d))
    with np.errstate(all="ignore"):
        if kind == "rocker":
            return d - b * (d - b - 2 * u * d) / (u * u * d + b)
        diagonal = b * (d + b - 2 * u * d) / (u * u * d - b)
    return d + diagonal if kind == "coupler" else -diagonal - d


def ratio_bounds(kind: str, b: float, d: float) -> tuple[float, float]:
    """The limits of |u31| at the impact over every coupler that suits this crank and rocker."""
    _check_kind(kind)
    Impact("frame", b, d, d)  # checks that 0 < b < d
    return {
        "rocker": (2 * b / (d - b), math.inf),
        "coupler": (math.sqrt(b / d), math.inf),
        "frame": (2 * b / (b + d), math.sqrt(b / d)),
    }[kind]


def synthesise(kind: str, ratio: float, b: float, d: float) -> Impact:
    """The one mechanism of this kind, crank and rocker whose |u31| at the impact is `ratio`."""
    low, high = ratio_bounds(kind, b, d)
    if not (isinstance(ratio, Real) and low < ratio < high):
        raise InputError(
            _(
                "With this crank and rocker, the impact ratio lies between {low} and {high}. "
                "Change the ratio, the rocker or the kind."
            ).format(
                low=format_number(low, 3), high="∞" if high == math.inf else format_number(high, 3)
            )
        )
    return Impact(kind, b, float(coupler_for(kind, ratio if kind == "frame" else -ratio, b, d)), d)
