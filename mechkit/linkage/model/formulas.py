"""Arithmetic over named dimensions, such as "0.35 * BC", kept as a tree and worked out from it.

A tree is a number, a dimension's name, or a tuple of an operation and the trees that it acts on:
("*", 0.35, "BC"). Nothing that a user typed is ever run as code.
"""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError
from ...i18n import _
from ...limits import MAX_NUMBER

Tree = float | str | tuple[Any, ...]
Values = Mapping[str, float]

# A sine or cosine that exceeds 1 by less than this is 1, spoilt by rounding.
_ROUNDING = 1e-12


def sin(degrees: float) -> float:
    """The sine of an angle in degrees; exactly zero where it should be."""
    return math.sin(math.radians(degrees)) if degrees % 180 else 0.0


def cos(degrees: float) -> float:
    """The cosine of an angle in degrees; exactly zero where it should be."""
    return math.cos(math.radians(degrees)) if (degrees - 90) % 180 else 0.0


def _within_one(ratio: float) -> float:
    return math.copysign(1.0, ratio) if 1 < abs(ratio) < 1 + _ROUNDING else ratio


def _power(base: float, exponent: float) -> float:
    if base == 0 and exponent < 0:
        raise ZeroDivisionError
    return math.pow(base, exponent)


FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "sin": sin,
    "cos": cos,
    "tan": lambda degrees: sin(degrees) / cos(degrees),
    "asin": lambda ratio: math.degrees(math.asin(_within_one(ratio))),
    "acos": lambda ratio: math.degrees(math.acos(_within_one(ratio))),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
}
_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "negative": operator.neg,
    **FUNCTIONS,
}


@dataclass(frozen=True)
class Formula:
    """A `tree`, and the `text` that it was read from; the text of a plain number is empty.

    >>> Formula(("*", 4.0, "AB"), "4 * AB").value({"AB": 80})
    320.0
    """

    tree: Tree
    text: str = field(default="", compare=False)

    @property
    def names(self) -> tuple[str, ...]:
        """The dimensions that the formula uses, each once."""
        return tuple(dict.fromkeys(names_in(self.tree)))

    def value(self, values: Values) -> float:
        """The result for these values of the dimensions, or an `InputError` that says why not."""
        if type(self.tree) is str:
            return values[self.tree]
        try:
            result = _worked_out(self.tree, values)
        except ZeroDivisionError:
            problem = _('The formula "{text}" divides by zero. Check the values in it.')
        except OverflowError:
            problem = _('The formula "{text}" has a power that is too large. Check the exponent.')
        except ValueError:
            problem = _(
                'The formula "{text}" has no real value: it takes a root of a negative number, '
                "or asin or acos of a number beyond ±1. Check the values in it."
            )
        else:
            if abs(result) <= MAX_NUMBER:
                return result
            problem = _('The formula "{text}" gives a number too large to use. Check its powers.')
        raise InputError(problem.format(text=self.text))


def names_in(tree: Tree) -> Iterator[str]:
    """Every name in a tree, from left to right."""
    if isinstance(tree, str):
        yield tree
    elif isinstance(tree, tuple):
        for branch in tree[1:]:
            yield from names_in(branch)


def _worked_out(tree: Tree, values: Values) -> float:
    if isinstance(tree, str):
        return values[tree]
    if isinstance(tree, tuple):
        return _OPERATIONS[tree[0]](*[_worked_out(branch, values) for branch in tree[1:]])
    return tree
