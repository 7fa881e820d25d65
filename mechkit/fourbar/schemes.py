"""The schemes of four-bars with special positions, and the changes that lead between them."""

from dataclasses import dataclass
from functools import cache
from itertools import combinations, product

from .diagram import orderings, ranks
from .lengths import NAMES, FourBar, Zone

__all__ = ["Change", "Scheme", "changes", "schemes"]

_KIND_BY_LONGEST = {"d": "rocker", "c": "coupler", "a": "frame"}


@dataclass(frozen=True)
class Scheme:
    """An ordering of the lengths, with the shortest and the longest as long as the other two."""

    ordering: str

    @property
    def bar(self) -> FourBar:
        """An example, with lengths from 2 to 5."""
        place = ranks(self.ordering)
        return FourBar(*(place[name] + 2 for name in NAMES))

    @property
    def shortest(self) -> str:
        """The letters of the shortest links, as in "b" or "bd"."""
        return self.ordering.split(" < ")[0].replace(" = ", "")

    @property
    def condition(self) -> str:
        """The sums that are equal, as in "b + d = a + c"."""
        first, *middle, last = ranks(self.ordering)
        return " = ".join(" + ".join(sorted(pair)) for pair in ((first, last), middle))

    @property
    def kind(self) -> str | None:
        """The kind of impact mechanism with crank b, if it is one."""
        return _KIND_BY_LONGEST[self.ordering[-1]] if self.shortest == "b" else None


@dataclass(frozen=True)
class Change:
    """Changing two lengths by the same amount, with these signs, leads from `start` to `end`."""

    start: Scheme
    end: Scheme
    signs: tuple[tuple[str, int], ...]

    def __str__(self) -> str:
        return " ".join(name + ("↑" if sign > 0 else "↓") for name, sign in self.signs)


@cache
def schemes(mirrors: bool = False) -> tuple[Scheme, ...]:
    """Every scheme with b ≤ d, and with `mirrors` those with b > d too."""
    found = (Scheme(ordering) for ordering in orderings())
    return tuple(
        each
        for each in found
        if each.bar.zone is Zone.SPECIAL and (mirrors or each.bar.b <= each.bar.d)
    )


@cache
def changes() -> tuple[Change, ...]:
    """The steps between neighbouring schemes with b ≤ d, each given in one direction.

    Either the two middle lengths trade, which keeps their sum, or two equal short links grow until
    the four-bar is a square.
    """
    known = {each.ordering: each for each in schemes()}
    found = []
    for start, (first, second) in product(schemes(), combinations(NAMES, 2)):
        lengths = dict(zip(NAMES, start.bar.lengths, strict=True))
        x, y = lengths[first], lengths[second]
        low, high = sorted(lengths[name] for name in NAMES if name not in (first, second))
        if x == y < low == high:
            step, sign = low - x, 1
        elif low <= x < high and low < y <= high:
            # To the next tie; from a tie, half-way to the one after it.
            step, sign = (y - x) / 2 if x < y else high - x, -1
            step /= 2 if "=" in start.ordering else 1
        else:
            continue
        moved = FourBar(**lengths | {first: x + step, second: y + sign * step})
        if moved.ordering in known:
            found.append(Change(start, known[moved.ordering], ((first, 1), (second, sign))))
    return tuple(found)
