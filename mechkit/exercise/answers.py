"""The forms that an answer takes: how each is read, compared and shown, and its usual slips."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any

from ..errors import InputError
from ..i18n import N_, _, catalogue, languages
from ..tables import format_number

DEGREES_FOR_RADIANS = N_("It looks as if degrees were used where radians are needed.")
RADIANS_FOR_DEGREES = N_("It looks as if radians were used where degrees are needed.")
MM_FOR_M = N_("It looks as if millimetres were used where metres are needed.")
M_FOR_MM = N_("It looks as if metres were used where millimetres are needed.")
RPM_FOR_RAD_S = N_("It looks as if rpm were used where rad/s are needed: ω = πn/30.")
RAD_S_FOR_RPM = N_("It looks as if rad/s were used where rpm are needed: n = 30ω/π.")
WRONG_PREFIX = N_("The power of ten is off. Check the prefixes of the units: milli, kilo, mega.")
WRONG_SIGN = N_("Check the sign.")
OTHER_ASSEMBLY = N_("This belongs to another assembly. Check which one the task describes.")
MISSING_ASSEMBLY = N_("What you give is right, but an assembly is missing.")
MISSING_VALUE = N_("What you give is right, but the list is not complete.")
EXTRA_VALUE = N_("The list has all that it should, and something that does not belong.")
WRONG_ORDER = N_("The values are right, but not in the order that the task asks for.")
DECIMAL_COMMA = N_(
    "Python reads `1,25` as two numbers, the tuple `(1, 25)`. "
    'Write a decimal point, `1.25`, or use quotes, `"1,25"`.'
)

# Units → the factor by which a slip multiplies the right answer, and the slip's message.
_UNIT_SLIPS = (
    (("rad", "rad/s", "rad/s²"), 180 / math.pi, DEGREES_FOR_RADIANS),
    (("°",), math.pi / 180, RADIANS_FOR_DEGREES),
    (("m", "m/s", "m/s²", "m/rad", "N·m"), 1e3, MM_FOR_M),
    (("kg·m²",), 1e6, MM_FOR_M),
    (("mm", "mm/s", "mm/s²", "mm/rad"), 1e-3, M_FOR_MM),
    (("rad/s",), 30 / math.pi, RPM_FOR_RAD_S),
    (("rpm",), math.pi / 30, RAD_S_FOR_RPM),
    (("N", "N·m", "W", "J", "ms"), 1e-3, WRONG_PREFIX),
    (("N", "kN", "kN·m", "kW", "kJ", "s"), 1e3, WRONG_PREFIX),
    (("MPa",), 1e6, WRONG_PREFIX),
)
# Cyrillic capitals that look like Latin ones, for points and zones typed on either keyboard.
_LOOKALIKES = str.maketrans("АВЕЁКМНОРСТУХ", "ABEEKMHOPCTYX")


class Form(ABC):
    """The shape of an answer."""

    @abstractmethod
    def read(self, typed: Any) -> Any:
        """The value of what a student typed, or an InputError that says what is expected."""

    @abstractmethod
    def matches(self, given: Any, right: Any, slack: float = 1.0) -> bool:
        """Whether the values agree, at `slack` times the tolerance."""

    @abstractmethod
    def describe(self) -> str:
        """What is expected, with its unit and tolerance."""

    @abstractmethod
    def show(self, value: Any) -> str: ...

    def slip(self, given: Any, right: Any) -> str | None:
        """The message for a recognised way of getting `given` in place of `right`."""
        return None


@dataclass(frozen=True)
class Number(Form):
    """A number, right to the relative `tolerance`, or to ± `within` if that is given.

    `within=0` asks for an exact count. `period=360` makes directions a turn apart equal.
    """

    unit: str = ""
    _keywords: KW_ONLY
    tolerance: float = 0.01
    within: float | None = None
    period: float | None = None

    def read(self, typed: Any) -> float:
        typed = _plain(typed)
        if isinstance(typed, list | tuple) and len(typed) == 1:
            typed = typed[0]
        if isinstance(typed, tuple) and len(typed) == 2 and has_decimal_comma(typed):
            raise InputError(_(DECIMAL_COMMA))
        if isinstance(typed, str):
            typed = typed.strip().replace(",", ".").replace("−", "-")
            if self.unit:
                typed = typed.removesuffix(_(self.unit)).removesuffix(self.unit)
        try:
            value = math.nan if isinstance(typed, bool) else float(typed)
        except (TypeError, ValueError, OverflowError):
            value = math.nan
        if not math.isfinite(value):
            raise InputError(_("One number is expected here, such as `1.25`."))
        return value

    def matches(self, given: float, right: float, slack: float = 1.0) -> bool:
        gap = given - right
        if self.period and math.isfinite(gap):
            gap = math.remainder(gap, self.period)
        allowed = self.tolerance * abs(right) if self.within is None else self.within
        return abs(gap) <= slack * allowed + 1e-9 * abs(right) + 1e-12

    def slip(self, given: float, right: float) -> str | None:
        if self.matches(-given, right):
            return _(WRONG_SIGN)
        for units, factor, message in _UNIT_SLIPS:
            if self.unit in units and self.matches(given / factor, right):
                return _(message)
        return None

    def describe(self) -> str:
        if self.within == 0:
            return _("an exact number") + (f" ({_(self.unit)})" if self.unit else "")
        if self.within is not None:
            return _("a number to within {error}").format(error="±" + self.show(self.within))
        error = f"{format_number(100 * self.tolerance)}\u00a0%"
        if not self.unit:
            return _("a number to within {error}").format(error=error)
        return _("a number in {unit}, to within {error}").format(unit=_(self.unit), error=error)

    def show(self, value: float) -> str:
        space = "" if self.unit in ("", "°") else " "
        return format_number(round(value, 12), 5) + space + _(self.unit)


class Word(Form):
    """One of `options`, in any language and letter case. `also` maps other names to options."""

    def __init__(self, *options: str, also: Mapping[str, str] | None = None) -> None:
        self.options = options
        self._names = {**(also or {}), **{option: option for option in options}}

    def read(self, typed: Any) -> str:
        typed = _plain(typed)
        if isinstance(typed, list | tuple | set | frozenset) and len(typed) == 1:
            (typed,) = typed
        if isinstance(typed, str | int):
            wanted = _letters(str(typed))
            for code in languages():
                for name, option in self._names.items():
                    if _letters(catalogue(code).get(name, name)) == wanted:
                        return option
        raise InputError(_("Write one of these, in quotes: {words}.").format(words=self._listed()))

    def matches(self, given: str, right: str, slack: float = 1.0) -> bool:
        return given == right

    def describe(self) -> str:
        return _("one of {words}").format(words=self._listed())

    def show(self, value: str) -> str:
        return _(value)

    def _listed(self) -> str:
        return ", ".join(f'`"{_(option)}"`' for option in self.options)


class InOrder(Form):
    """A list of fixed length, each place with a form of its own."""

    def __init__(self, *parts: Form) -> None:
        self.parts = parts

    def read(self, typed: Any) -> tuple[Any, ...]:
        items = _items(typed, self.parts[0])
        if len(items) != len(self.parts) or isinstance(typed, set | frozenset):
            message = _("The answer is a list in square brackets. Its length is {count}.")
            message = message.format(count=len(self.parts))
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
        return " ".join(
            _("Look again at value {place}.").format(place=place) + f" {part.slip(g, r) or ''}"
            for place, (part, g, r) in enumerate(places, 1)
            if not part.matches(g, r)
        ).strip()

    def describe(self) -> str:
        texts = [part.describe() for part in self.parts]
        if len(set(texts)) == 1:
            return _("a list of length {count} in the order asked for, each item {item}").format(
                count=len(texts), item=texts[0]
            )
        return _("a list in this order: {items}").format(items="; ".join(texts))

    def show(self, value: Sequence[Any]) -> str:
        return "; ".join(part.show(item) for part, item in zip(self.parts, value))


@dataclass(frozen=True)
class AnyOrder(Form):
    """A list in any order, whose length the student has to find. It may be empty."""

    item: Form
    missing: str = MISSING_VALUE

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

    def describe(self) -> str:
        return _("a list in any order, each item {item}").format(item=self.item.describe())

    def show(self, value: Sequence[Any]) -> str:
        return "; ".join(map(self.item.show, value)) or "[]"


def has_decimal_comma(items: Sequence[Any]) -> bool:
    """Whether two neighbours could be the halves of a number typed as 1,25."""
    whole = [isinstance(item, Real) and item % 1 == 0 for item in items]
    return any(whole[i] and whole[i + 1] and items[i + 1] >= 0 for i in range(len(items) - 1))


def _plain(typed: Any) -> Any:
    """numpy's arrays and scalars as Python's lists and numbers."""
    return typed.tolist() if hasattr(typed, "dtype") else typed


def _letters(word: str) -> str:
    return re.sub(r"[\s\-‐–—_\"'«»]", "", word.upper()).translate(_LOOKALIKES)


def _items(typed: Any, form: Form) -> list[Any]:
    typed = _plain(typed)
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
