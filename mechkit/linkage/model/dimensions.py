"""The named sizes of a mechanism. Some are free, and some follow others by a formula."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from graphlib import TopologicalSorter
from numbers import Real
from typing import Any, Literal

from ...errors import InputError
from ...i18n import _
from ...limits import MAX_NUMBER
from .formulas import Formula
from .frozen import FrozenDict
from .names import excerpt, not_a_number, shown, suggestion

Kind = Literal["length", "angle", "number"]


@dataclass(frozen=True)
class Dimension:
    """A named size as the file gives it.

    By its `kind`, the `value` is a length in the file's unit, an angle in degrees, or any other
    number, such as a ratio or a mass. `formula` is what the value follows, if it is not free.
    """

    value: float
    kind: Kind = "length"
    formula: Formula | None = None


def as_number(value: Any) -> float:
    """A Python or numpy number as a float that is safe to compute with."""
    if type(value) not in (float, int):
        if getattr(value, "shape", None) == ():  # a numpy number, or an array of no dimensions
            value = value.item()
        if isinstance(value, bool) or not isinstance(value, Real):
            raise InputError(not_a_number(value))
    if not abs(value) <= MAX_NUMBER:
        message = _("The number must be finite and at most {limit:g} in size, not {value}.")
        raise InputError(message.format(limit=MAX_NUMBER, value=shown(value)))
    return float(value)


def with_values(dimensions: Mapping[str, Dimension], given: Mapping[str, object]) -> FrozenDict:
    """The dimensions with the given values, and the dependent ones worked out again.

    A dependent dimension that is given a value other than its formula's becomes free.
    """
    for name in given:
        if name not in dimensions:
            unknown = _("The mechanism has no dimension {name!r}.").format(name=excerpt(name))
            raise InputError(f"{unknown} {suggestion(name, dimensions)}")
    changed = dict(dimensions)
    formulas = tuple((name, size.formula) for name, size in dimensions.items() if size.formula)
    try:
        for name, value in given.items():
            changed[name] = Dimension(as_number(value), dimensions[name].kind)
        if formulas:
            values = values_of(changed)
            for name, formula in in_order(formulas):
                result = formula.value(values)
                if name not in given or result == values[name]:
                    values[name] = result
                    changed[name] = Dimension(result, dimensions[name].kind, formula)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return FrozenDict(changed)


def values_of(dimensions: Mapping[str, Dimension]) -> dict[str, float]:
    """The value of each dimension, by name."""
    return {name: size.value for name, size in dimensions.items()}


def in_order(formulas: tuple[tuple[str, Formula], ...]) -> list[tuple[str, Formula]]:
    """The (name, formula) pairs, each after those that it uses. A circle raises `CycleError`."""
    return [formulas[index] for index in _order(formulas)]


@lru_cache(maxsize=16)
def _order(formulas: tuple[tuple[str, Formula], ...]) -> tuple[int, ...]:
    index_of = {name: index for index, (name, _formula) in enumerate(formulas)}
    sorter = TopologicalSorter({name: formula.names for name, formula in formulas})
    return tuple(index_of[name] for name in sorter.static_order() if name in index_of)


def free_behind(dimensions: Mapping[str, Dimension], names: Iterable[str]) -> list[str]:
    """The free dimensions on which these depend, in the file's order."""
    free, seen, waiting = set(), set(), list(names)
    while waiting:
        name = waiting.pop()
        if name in dimensions and name not in seen:
            seen.add(name)
            formula = dimensions[name].formula
            if formula and formula.names:
                waiting.extend(formula.names)
            else:
                free.add(name)
    return [name for name in dimensions if name in free]
