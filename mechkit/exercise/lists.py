"""Answers of several values: a list in a given order, or in any order."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from ..errors import InputError
from ..i18n import N_, _
from .answers import (
    DECIMAL_COMMA,
    EXTRA_VALUE,
    MISSING_VALUE,
    WRONG_ORDER,
    Form,
    Number,
    Word,
    from_numpy,
    has_decimal_comma,
    local_name,
)

# Whole phrases, since a noun's form depends on the count in many languages.
_NUMBERS = {
    1: N_("one number"),
    2: N_("two numbers"),
    3: N_("three numbers"),
    4: N_("four numbers"),
    5: N_("five numbers"),
}
_VALUES = {
    1: N_("one value"),
    2: N_("two values"),
    3: N_("three values"),
    4: N_("four values"),
    5: N_("five values"),
}


class InOrder(Form):
    """A list of fixed length, each place with a form of its own. `names` has a symbol for each.

    >>> InOrder(*[Number("°", within=1)] * 2, names=("φ′", "φ″")).describe()
    'two numbers: [φ′, φ″], ±1°'
    """

    def __init__(self, *parts: Form, names: Sequence[str] = ()) -> None:
        if names and (isinstance(names, str) or len(names) != len(parts)):
            message = _("Give one name for each of the {count} parts of the answer.")
            raise InputError(message.format(count=len(parts)))
        self.parts = parts
        self.names = tuple(names)

    def read(self, typed: Any) -> tuple[Any, ...]:
        items = _items(typed, self.parts[0])
        if len(items) != len(self.parts) or isinstance(typed, set | frozenset):
            message = _("Write {what}.").format(what=self._outline())
            if len(items) > len(self.parts) and has_decimal_comma(items):
                message += " " + _(DECIMAL_COMMA)
            raise InputError(message)
        return tuple(part.read(item) for part, item in zip(self.parts, items))

    def matches(self, given: Sequence[Any], right: Sequence[Any], slack: float = 1.0) -> bool:
        return all(part.matches(g, r, slack) for part, g, r in zip(self.parts, given, right))

    def slip(self, given: Sequence[Any], right: Sequence[Any]) -> str | None:
        places = list(zip(self.parts, given, right))
        if all(isinstance(part, Number) for part in self.parts):
            fits = [[part.matches(g, r) for part, _g, r in places] for g in given]
            if _can_pair(fits):
                return _(WRONG_ORDER)
        wrong = [
            (label, part.slip(g, r))
            for label, (part, g, r) in zip(self._labels(), places)
            if not part.matches(g, r)
        ]
        # Neighbours with the same remark, or with none, share a sentence.
        sentences = []
        for remark, alike in groupby(wrong, key=lambda pair: pair[1]):
            labels = ", ".join(label for label, _remark in alike)
            sentences += [_("Check in your answer: {places}.").format(places=labels), remark]
        return " ".join(filter(None, sentences))

    def describe(self, tolerance: bool = True) -> str:
        details = [part.detail(tolerance) for part in self.parts]
        if len(set(details)) == 1:
            detail = details[0]
            if not isinstance(self.parts[0], Number):
                detail = _("each is {item}").format(item=detail)
            return ", ".join(filter(None, [self._outline(), detail]))
        phrases = [self._outline()]
        for detail, alike in groupby(zip(details, self._labels()), key=lambda pair: pair[0]):
            if detail:
                labels = ", ".join(label for _detail, label in alike)
                phrases.append(_("{name}: {detail}").format(name=labels, detail=detail))
        return "; ".join(phrases)

    def show(self, value: Sequence[Any]) -> str:
        return "; ".join(part.show(item) for part, item in zip(self.parts, value))

    def _labels(self) -> list[str]:
        numbered = (_("no. {place}").format(place=n + 1) for n in range(len(self.parts)))
        return [local_name(name) for name in self.names] or list(numbered)

    def _outline(self) -> str:
        count = len(self.parts)
        if all(isinstance(part, Number) for part in self.parts):
            phrase = _NUMBERS.get(count, N_("{count} numbers"))
        else:
            phrase = _VALUES.get(count, N_("{count} values"))
        what = _(phrase).format(count=count)
        if self.names:
            return f"{what}: [{', '.join(self._labels())}]"
        return _("{what} in square brackets, in the statement's order").format(what=what)


@dataclass(frozen=True)
class AnyOrder(Form):
    """A list in any order, whose length the student has to find. It may be empty.

    `missing` is the message for an incomplete list; `name` is the symbol of an item.

    >>> AnyOrder(Number("mm", within=0.1), name="X").describe()
    'all values of X in square brackets, in any order, ±0.1 mm'
    """

    item: Form
    missing: str = MISSING_VALUE
    name: str = ""

    def read(self, typed: Any) -> tuple[Any, ...]:
        values = [self.item.read(item) for item in _items(typed, self.item)]
        return tuple(sorted(values) if isinstance(typed, set | frozenset) else values)

    def matches(self, given: Sequence[Any], right: Sequence[Any], slack: float = 1.0) -> bool:
        return len(given) == len(right) and _can_pair(
            [[self.item.matches(g, r, slack) for r in right] for g in given]
        )

    def slip(self, given: Sequence[Any], right: Sequence[Any]) -> str | None:
        fits = [[self.item.matches(g, r) for r in right] for g in given]
        if given and all(map(any, fits)) and not all(map(any, zip(*fits))):
            return _(self.missing)
        if right and len(given) > len(right) and _can_pair(list(zip(*fits))):
            return _(EXTRA_VALUE)
        if len(given) > len(right) and has_decimal_comma(given):
            return _(DECIMAL_COMMA)
        if isinstance(self.item, Number):
            wrong = [g for g, row in zip(given, fits) if not any(row)]
            slips = [{self.item.slip(g, r) for r in right} - {None} for g in wrong]
            return min(map(str, set.intersection(*slips)), default=None) if slips else None
        return None

    def describe(self, tolerance: bool = True) -> str:
        what = (
            _("all values of {name}").format(name=local_name(self.name))
            if self.name
            else _("all values")
        )
        outline = _("{what} in square brackets, in any order").format(what=what)
        detail = self.item.detail(tolerance)
        if not isinstance(self.item, Number):
            detail = _("each is {item}").format(item=detail)
        return ", ".join(filter(None, [outline, detail]))

    def show(self, value: Sequence[Any]) -> str:
        return "; ".join(map(self.item.show, value)) or "[]"


def _items(typed: Any, form: Form) -> list[Any]:
    typed = from_numpy(typed)
    if isinstance(typed, str):
        # Between digits, a comma with no space after it is a decimal mark.
        pattern = r"[;,]" if isinstance(form, Word) else r";|,\s|\s(?=[-−+]?\d)"
        items = re.split(";" if ";" in typed else pattern, typed.strip("[]() "))
        return [item for item in items if item.strip()]
    return list(typed) if isinstance(typed, Iterable) else [typed]


def _can_pair(fits: Sequence[Sequence[bool]]) -> bool:
    """Whether each row can have a column of its own among those that it fits."""
    row_of: dict[int, int] = {}

    def place(row: int, tried: set[int]) -> bool:
        for column, fit in enumerate(fits[row]):
            if fit and column not in tried:
                tried.add(column)
                if column not in row_of or place(row_of[column], tried):
                    row_of[column] = row
                    return True
        return False

    return all(place(row, set()) for row in range(len(fits)))
