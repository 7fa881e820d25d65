"""The structural formulas of Chebyshev, Malyshev and Ozol, worked as a student writes them."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..errors import InputError
from ..i18n import _
from .loops import TOLERANCE, Loops, rank
from .scheme import Pair, Scheme, unit


@dataclass(frozen=True)
class Count:
    """One structural formula: in letters, with the numbers put in, and its value."""

    formula: str
    numbers: str
    value: int

    def __str__(self) -> str:
        return f"{self.formula} = {self.numbers} = {self.value}".replace("-", "−")


@dataclass(frozen=True)
class Counts:
    """What `count` finds; print it to see the three formulas worked out.

    There are `n` moving links, `p[i − 1]` pairs with i freedoms, `k` loops and `f` freedoms in
    all. `chebyshev` gives W, and applies only if `planar`; `malyshev` and `ozol` give q.
    """

    n: int
    p: tuple[int, ...]
    k: int
    f: int
    planar: bool
    chebyshev: Count
    malyshev: Count
    ozol: Count

    def __str__(self) -> str:
        plane = (
            _("Chebyshev, for the plane scheme: {count}")
            if self.planar
            else _("Chebyshev (does not apply, the scheme is not plane): {count}")
        )
        lines = [
            plane.format(count=self.chebyshev),
            _("Malyshev: {count}").format(count=self.malyshev),
            _("Ozol: {count}").format(count=self.ozol),
        ]
        return "\n".join(lines)


def count(scheme: Scheme, mobility: int | None = None, tolerance: float = TOLERANCE) -> Counts:
    """The counts of Chebyshev, Malyshev and Ozol for a scheme.

    The last two find q from W. Give W as `mobility`, or else it is found as in `analyse`.

    >>> bearings = [Pair(name, "revolute", ("0", "1"), (x, 0, 0)) for name, x in zip("AB", (0, 9))]
    >>> print(count(Scheme(bearings)).ozol)
    q = W + 6k − f = 1 + 6·1 − 2 = 5
    """
    loops = Loops(scheme)
    n, k, f = len(scheme.links), len(loops.closing), len(scheme.freedoms)
    if mobility is None:
        mobility = f - rank(loops.matrix(scheme.freedoms), tolerance)
    elif not isinstance(mobility, int | np.integer) or mobility < 0:
        raise InputError(_("The mobility W must be a whole number, 0 or more."))
    sizes = [len(pair.freedoms) for pair in scheme.pairs]
    p = tuple(sizes.count(size) for size in range(1, 6))
    in_plane = _freedoms_in_plane(scheme, tolerance)
    lower, higher = (in_plane.count(1), in_plane.count(2)) if in_plane else p[:2]
    chebyshev = Count(
        "W = 3n − 2p₁ − p₂", f"3·{n} − 2·{lower} − {higher}", 3 * n - 2 * lower - higher
    )
    malyshev = Count(
        "q = W − 6n + 5p₁ + 4p₂ + 3p₃ + 2p₄ + p₅",
        f"{mobility} − 6·{n} + 5·{p[0]} + 4·{p[1]} + 3·{p[2]} + 2·{p[3]} + {p[4]}",
        int(mobility - 6 * n + np.dot((5, 4, 3, 2, 1), p)),
    )
    ozol = Count("q = W + 6k − f", f"{mobility} + 6·{k} − {f}", int(mobility + 6 * k - f))
    return Counts(n, p, k, f, bool(in_plane), chebyshev, malyshev, ozol)


def _freedoms_in_plane(scheme: Scheme, tolerance: float) -> list[int]:
    """What each pair keeps in a plane in which all can move (a ball acts as a pin), if any."""
    freedoms = sorted(scheme.freedoms, key=lambda each: len(scheme.pair(each.pair).freedoms))
    normals = [each.direction for each in freedoms if each.move == "turn"]
    slides = dict.fromkeys(each.direction for each in freedoms if each.move == "slide")
    normals += [unit(n) for a, b in combinations(slides, 2) if (n := np.cross(a, b)).any()]
    if not normals:  # nothing but slides along one line
        return [1] * len(scheme.pairs)
    for normal in dict.fromkeys(normals):
        kept = [_kept(pair, np.array(normal), tolerance) for pair in scheme.pairs]
        if all(kept):
            return kept
    return []


def _kept(pair: Pair, normal: np.ndarray, tolerance: float) -> int:
    """Freedoms of the pair that neither tilt the plane nor leave it."""
    leaving = [
        [*(each.direction - normal * (normal @ each.direction)), 0]
        if each.move == "turn"
        else [0, 0, 0, normal @ each.direction]
        for each in pair.freedoms
    ]
    return len(leaving) - rank(np.array(leaving), tolerance)
