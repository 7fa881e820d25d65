"""The controls of an explorer, as plain data. Labels arrive already translated.

`when={"kind": ["a", "b"]}` shows a control only while the control `kind` has one of those values.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, ClassVar

from ...errors import InputError, MechkitError
from ...i18n import _

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Slider:
    """A number from `low` to `high`, dragged in steps or typed exactly. Always a float.

    `reach` is the widest range that makes sense, such as (0, math.inf). A value that is typed or
    set beyond an end stretches the slider that far. Without it the value stops at the end.

    >>> Slider("rpm", "Speed", 60, 10, 240, 5, reach=(1, 10_000)).accept(720)
    720.0
    """

    name: str
    label: str
    value: float
    low: float
    high: float
    step: float
    _keywords: KW_ONLY
    unit: str = ""
    when: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    reach: tuple[float, float] | None = None

    @property
    def limits(self) -> tuple[float, float]:
        """The least and the greatest value that the slider can be given."""
        low, high = self.reach or (self.low, self.high)
        return float(min(low, self.low)), float(max(high, self.high))

    def accept(self, value: Any) -> float:
        """`value` as a float within `limits`. What is not a finite number is refused."""
        low, high = self.limits
        return min(max(_finite(self.name, value), low), high)

    def nearest(self, value: float) -> float:
        """The whole number of steps from `low` that is nearest to `value`."""
        steps = round((_finite(self.name, value) - self.low) / self.step)
        return float(f"{self.low + steps * self.step:.12g}")


@dataclass(frozen=True)
class Stepper:
    """Back and Next through steps that are numbered from 1.

    `count` is the number of steps, or a function from the explorer's values to it. The step is
    kept while other controls move. Past the count, as `value=Stepper.LAST` is, it means the last.
    """

    LAST: ClassVar[int] = 10**6

    name: str
    label: str
    count: int | Callable[[Values], int]
    value: int = 1
    _keywords: KW_ONLY
    when: Mapping[str, Sequence[Any]] = field(default_factory=dict)

    def accept(self, value: Any) -> int:
        """`value` as a whole number from 1. What is not a finite number is refused."""
        return max(round(_finite(self.name, value)), 1)

    def last(self, values: Values) -> int:
        """The number of the last step at these values; 1 if they allow no picture."""
        try:
            return max(self.count(values) if callable(self.count) else self.count, 1)
        except MechkitError:
            return 1


def _finite(name: str, value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(
            _("{name} must be a number, not {value!r}.").format(name=name, value=value)
        )
    return number


@dataclass(frozen=True)
class Choice:
    """One of `options`, a mapping from value to label. It starts on `value`, or on the first."""

    name: str
    label: str
    options: Mapping[Any, str]
    value: Any = None
    _keywords: KW_ONLY
    when: Mapping[str, Sequence[Any]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.value is None:
            object.__setattr__(self, "value", next(iter(self.options)))

    def accept(self, value: Any) -> Any:
        """`value` itself, if it is one of the options."""
        if value not in list(self.options):
            raise InputError(
                _("{name} cannot be {value!r}. Choose one of: {known}.").format(
                    name=self.name, value=value, known=", ".join(map(repr, self.options))
                )
            )
        return value


@dataclass(frozen=True)
class Checkbox:
    """On or off."""

    name: str
    label: str
    value: bool = False
    _keywords: KW_ONLY
    when: Mapping[str, Sequence[Any]] = field(default_factory=dict)

    def accept(self, value: Any) -> bool:
        """`value` as True or False."""
        return bool(value)


@dataclass(frozen=True)
class Download:
    """A file for the browser to save. Nothing is written on the kernel's side."""

    filename: str
    content: bytes


@dataclass(frozen=True)
class Preset:
    """A button that sets several controls at once."""

    label: str
    values: Values


@dataclass(frozen=True)
class Button:
    """A button whose `action` takes the values, and returns new values or a `Download`."""

    label: str
    action: Callable[[Values], Values | Download | None]


Setting = Slider | Stepper | Choice | Checkbox
Control = Setting | Preset | Button
