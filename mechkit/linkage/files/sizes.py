"""Lengths and angles, each written as a number or as the name of a dimension."""

import math
import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import Literal

from ...i18n import N_, _
from ..model import METRES_PER_UNIT, Dimension, Vector
from .entries import Entry
from .syntax import MINUS_SIGNS

UNKNOWN_DIMENSION = N_('There is no dimension "{name}" under [dimensions].')


class Sizes:
    """Turns entries into metres and radians, and learns which dimensions are angles."""

    def __init__(self, values: Mapping[str, float], unit: str) -> None:
        self.values = values
        self._metres = METRES_PER_UNIT[unit]
        self._kinds: dict[str, Literal["length", "angle"]] = {}

    def length(self, entry: Entry) -> float:
        return self._value(entry, "length") * self._metres

    def angle(self, entry: Entry) -> float:
        return math.radians(self._value(entry, "angle"))

    def point(self, entry: Entry) -> Vector:
        x, y = entry.pair()
        return self.length(x), self.length(y)

    def dimensions(self) -> Mapping[str, Dimension]:
        return MappingProxyType(
            {
                name: Dimension(value, self._kinds.get(name, "length"))
                for name, value in self.values.items()
            }
        )

    def term(self, entry: Entry) -> tuple[float, str | None]:
        """A number as (number, None); "AB" as (1, "AB"); "-AB" as (-1, "AB")."""
        if not isinstance(entry.value, str):
            return entry.number(), None
        if entry.value in self.values:
            return 1.0, entry.value
        sign, name = 1.0, entry.text()
        if name not in self.values and name[0].translate(MINUS_SIGNS) == "-":
            sign, name = -1.0, name[1:].strip()
        if name not in self.values:
            if re.search(r"[-+*/^(]", name):
                message = _('{value} is a formula. Write a number, or one name: "AB" or "-AB".')
                raise entry.error(message, value=entry.shown())
            if re.match(r"[\d.,]", name):
                raise entry.not_a_number()
        return sign, entry.one_of(self.values, UNKNOWN_DIMENSION, name)

    def _value(self, entry: Entry, kind: Literal["length", "angle"]) -> float:
        factor, name = self.term(entry)
        if name is None:
            return factor
        if self._kinds.setdefault(name, kind) != kind:
            message = _(
                '"{name}" is used both as a length and as an angle. Make it two dimensions.'
            )
            raise entry.error(message, name=name)
        return factor * self.values[name]
