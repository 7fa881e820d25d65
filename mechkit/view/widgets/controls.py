"""The controls of an explorer, as plain data. Labels arrive already translated.

`when={"kind": ["a", "b"]}` shows a control only while the control `kind` has one of those values.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from ...errors import InputError
from ...i18n import _

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Slider:
    """A number from `low` to `high`, dragged in steps or typed exactly. Always a float."""

    name: str
    label: str
    value: float
    low: float
    high: float
    step: float
    _keywords: KW_ONLY
    unit: str = ""
    when: Mapping[str, Sequence[Any]] = field(default_factory=dict)

    def accept(self, value: Any) -> float:
        try:
            number = float(value)
        except (TypeError, ValueError):
            number = math.nan
        if not math.isfinite(number):
            raise InputError(
                _("{name} must be a number, not {value!r}.").format(name=self.name, value=value)
            )
        return float(min(max(number, self.low), self.high))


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


Setting = Slider | Choice | Checkbox
Control = Setting | Preset | Button
