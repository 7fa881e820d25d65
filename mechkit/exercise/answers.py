"""Answers of one value, a number or a word: how each is read, compared and shown, and its slips."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cache, cached_property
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
# The slips that are recognised in any task.
COMMON_SLIPS = (
    *(message for _units, _factor, message in _UNIT_SLIPS),
    *(WRONG_SIGN, WRONG_ORDER, MISSING_ASSEMBLY, MISSING_VALUE, EXTRA_VALUE, DECIMAL_COMMA),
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
    def describe(self, tolerance: bool = True) -> str:
        """What is expected, in words, with its unit and, unless that is False, its tolerance."""

    @abstractmethod
    def show(self, value: Any) -> str:
        """The value as text, with its unit."""

    def detail(self, tolerance: bool = True) -> str:
        """What a list says of an item of this form, such as "in mm, ±1 %"."""
        return self.describe(tolerance)

    def slip(self, given: Any, right: Any) -> str | None:
        """The message for a recognised way of getting `given` in place of `right`."""
        return None


@dataclass(frozen=True)
class Number(Form):
    """A number, right to the relative `tolerance`, or to ± `within` if that is given.

    `within=0` asks for an exact count. `period=360` makes directions a turn apart equal.
    `name` is the symbol that the statement uses for it.

    >>> Number("°", within=0.5, name="φ₃").describe()
    'one number: φ₃, ±0.5°'
    """

    unit: str = ""
    _keywords: KW_ONLY
    tolerance: float = 0.01
    within: float | None = None
    period: float | None = None
    name: str = ""

    def read(self, typed: Any) -> float:
        typed = from_numpy(typed)
        if isinstance(typed, list | tuple) and len(typed) == 1:
            typed = typed[0]
        if isinstance(typed, tuple) and len(typed) == 2 and has_decimal_comma(typed):
            raise InputError(_(DECIMAL_COMMA))
        if isinstance(typed, str):
            typed = typed.strip().replace(",", ".").replace("−", "-")
            for unit in translations(self.unit) if self.unit else ():
                typed = typed.removesuffix(unit)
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

    def describe(self, tolerance: bool = True) -> str:
        what = _("one number") + (f": {local_name(self.name)}" if self.name else "")
        return ", ".join(filter(None, [what, self.detail(tolerance)]))

    def detail(self, tolerance: bool = True) -> str:
        unit = ""
        if self.unit:
            unit = _("in degrees") if self.unit == "°" else _("in {unit}").format(unit=_(self.unit))
        if not tolerance:
            return unit
        if self.within:
            return "±" + self.show(self.within)
        error = (
            _("exactly") if self.within == 0 else f"±{format_number(100 * self.tolerance)}\u00a0%"
        )
        if self.unit == "%" and self.within is None:
            error = _("{error} of the value").format(error=error)
        return f"{unit}, {error}" if unit else error

    def show(self, value: float) -> str:
        space = "" if self.unit in ("", "°") else " "
        return format_number(round(value, 12), 5) + space + _(self.unit)


class Word(Form):
    """One of `options`, in any language and letter case. `also` maps synonyms to options.

    >>> Word("RRR", "RRP", also={"PRR": "RRP"}).read("prr")
    'RRP'
    """

    def __init__(self, *options: str, also: Mapping[str, str] | None = None) -> None:
        self.options = options
        self._names = {**(also or {}), **{option: option for option in options}}

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """Where two names are spelt alike, English wins over a translation."""
        return {
            _letters(catalogue(code).get(name, name)): option
            for code in reversed(languages())
            for name, option in self._names.items()
        }

    def read(self, typed: Any) -> str:
        typed = from_numpy(typed)
        if isinstance(typed, list | tuple | set | frozenset) and len(typed) == 1:
            (typed,) = typed
        if isinstance(typed, str | int):
            wanted = _letters(str(typed))
            if wanted in self._spellings:
                return self._spellings[wanted]
        raise InputError(_("Write one of these, in quotes: {words}.").format(words=self._listed()))

    def matches(self, given: str, right: str, slack: float = 1.0) -> bool:
        return given == right

    def describe(self, tolerance: bool = True) -> str:
        return _("one of {words}").format(words=self._listed())

    def show(self, value: str) -> str:
        return _(value)

    def _listed(self) -> str:
        return ", ".join(f'`"{_(option)}"`' for option in self.options)


def has_decimal_comma(items: Sequence[Any]) -> bool:
    """Whether two neighbours could be the halves of a number typed as 1,25."""
    whole = [isinstance(item, Real) and item % 1 == 0 for item in items]
    return any(whole[i] and whole[i + 1] and items[i + 1] >= 0 for i in range(len(items) - 1))


def from_numpy(typed: Any) -> Any:
    """numpy's arrays and scalars as Python's lists and numbers."""
    return typed.tolist() if hasattr(typed, "dtype") else typed


def local_name(name: str) -> str:
    """Words are translated, but a symbol is not: the mobility W is no watt."""
    return _(name) if re.search("[a-z]{3}", name) else name


@cache
def translations(message: str) -> tuple[str, ...]:
    """The message in every language, English first."""
    return tuple(catalogue(code).get(message, message) for code in languages())


def _letters(word: str) -> str:
    return re.sub(r"[\s\-‐–—_\"'«»]", "", word.upper()).translate(_LOOKALIKES)
