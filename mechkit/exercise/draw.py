"""Random choices that are the same on every machine and in every release.

Lecturers print variants, so the stream is SHA-256 of a key and a counter, and must never change.
"""

import hashlib
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TypeVar

T = TypeVar("T")


class Draw:
    """The stream of choices of one task in one variant."""

    def __init__(self, key: str) -> None:
        self._key = key
        self._count = 0

    def integer(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        if high < low:
            raise ValueError(f"There is no whole number from {low} to {high}.")
        self._count += 1
        digest = hashlib.sha256(f"{self._key}/{self._count}".encode()).digest()
        return low + int.from_bytes(digest, "big") % (high - low + 1)

    def choice(self, options: Sequence[T]) -> T:
        """One of the options."""
        return options[self.integer(0, len(options) - 1)]

    def steps(self, low: float, high: float, step: float) -> float:
        """One of low, low + step, ... up to `high`: a round number, and an int if it is whole."""
        first, last, gap = (Decimal(str(number)) for number in (low, high, step))
        value = first + gap * self.integer(0, int((last - first) // gap))
        return int(value) if value == int(value) else float(value)

    def shuffled(self, items: Iterable[T]) -> list[T]:
        """The items in a random order."""
        left = list(items)
        return [left.pop(self.integer(0, last)) for last in reversed(range(len(left)))]
