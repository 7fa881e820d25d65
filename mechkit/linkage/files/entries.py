"""A value of the file with its place, read as the type that the format expects there."""

import re
from collections.abc import Collection
from numbers import Real
from typing import Any

from ...errors import InputError
from ...i18n import _
from ...limits import MAX_ITEMS, MAX_NAME_LENGTH, MAX_NUMBER
from ..model.names import excerpt, suggestion, tidy
from .syntax import DECIMAL_COMMA, Address, Source

OPENING_KEYS = ("format", "name", "unit", "gravity")


class Entry:
    """Without a `source`, as for a value that comes from a slider, errors name no line."""

    __slots__ = ("address", "source", "value")

    def __init__(self, value: Any, address: Address = (), source: Source | None = None) -> None:
        self.value = value
        self.address = address
        self.source = source

    def error(self, message: str, /, **fields: object) -> InputError:
        problem = message.format(**fields) if fields else message
        if not self.address:
            return InputError(problem)
        key = excerpt(".".join(part for part in self.address if isinstance(part, str)))
        if self.source is None:
            return InputError(f"{key}: {problem}")
        line = self.source.line_of(self.address)
        return InputError(
            _("Line {line}, {key}: {problem}").format(line=line, key=key, problem=problem)
        )

    def shown(self) -> str:
        value = self.value
        return f'"{excerpt(value, 60)}"' if isinstance(value, str) else excerpt(_brief(value), 60)

    def named(self) -> dict[str, "Entry"]:
        """A table whose keys are names of the user's choice."""
        entries: dict[str, Entry] = {}
        for key, entry in self._table().items():
            name = entry._checked_name(key, MAX_NAME_LENGTH)
            if entries.setdefault(name, entry) is not entry:
                raise entry.repeated()
        return entries

    def fields(self, *keys: str, required: Collection[str] = ()) -> dict[str, "Entry"]:
        """A table with some of these keys, in any letter case."""
        entries: dict[str, Entry] = {}
        for written, entry in self._table().items():
            key = written.strip().lower()
            if key not in keys:
                entry.refuse_opening_key(key)
                message = _('The key "{key}" is not known here. {advice}')
                raise entry.error(message, key=excerpt(written), advice=suggestion(key, keys))
            if entries.setdefault(key, entry) is not entry:
                raise entry.repeated()
        for key in required:
            if key not in entries:
                raise self.error(_('The key "{key}" is missing. Add it.'), key=key)
        return entries

    def refuse_opening_key(self, key: str) -> None:
        if key in OPENING_KEYS:
            message = _('"{key}" belongs at the top of the file, above the first [section].')
            raise self.error(message, key=key)

    def repeated(self) -> InputError:
        return self.error(_("A name or a key is given twice. Rename or remove one of the two."))

    def items(self) -> list["Entry"]:
        if not isinstance(self.value, list):
            message = _("A list in square brackets is needed here, not {value}.")
            raise self.error(message, value=self.shown())
        self._check_count()
        return [
            Entry(value, (*self.address, index), self.source)
            for index, value in enumerate(self.value)
        ]

    def pair(self) -> list["Entry"]:
        if isinstance(self.value, list) and len(self.value) == 2:
            return self.items()
        message = _("Two numbers in square brackets are needed here, not {value}.")
        if isinstance(self.value, list) and len(self.value) > 2:
            message += " " + _(DECIMAL_COMMA)
        raise self.error(message, value=self.shown())

    def number(self) -> float:
        value = self.value
        if type(value) not in (float, int):
            if getattr(value, "shape", None) == ():  # a numpy number, or an array of no dimensions
                value = value.item()
            if isinstance(value, bool) or not isinstance(value, Real):
                raise self.not_a_number()
        if not abs(value) <= MAX_NUMBER:
            message = _("The number must be finite and at most {limit:g} in size, not {value}.")
            raise self.error(message, limit=MAX_NUMBER, value=self.shown())
        return float(value)

    def not_a_number(self) -> InputError:
        message = _("A number is needed here, without quotes or a unit, not {value}.")
        if isinstance(self.value, str) and re.search(r"\d,\d", self.value):
            message += " " + _(DECIMAL_COMMA)
        return self.error(message, value=self.shown())

    def not_negative(self) -> float:
        value = self.number()
        if value < 0:
            raise self.error(_("This must be zero or more, not {value:g}."), value=value)
        return value

    def numbers(self) -> tuple[float, float]:
        x, y = self.pair()
        return x.number(), y.number()

    def text(self, limit: int = MAX_NAME_LENGTH) -> str:
        # Links are often numbered, and [links.1] is then meant by link = 1.
        if type(self.value) is int and abs(self.value) < MAX_NUMBER:
            return str(self.value)
        if not isinstance(self.value, str):
            raise self.error(_("Text in quotes is needed here, not {value}."), value=self.shown())
        return self._checked_name(self.value, limit)

    def one_of(self, known: Collection[str], message: str, name: str | None = None) -> str:
        """The known name that this entry, or `name`, gives. `message` has a {name} field."""
        name = self.text() if name is None else name
        if name in known:
            return name
        matches = [each for each in known if each.casefold() == name.casefold()]
        if len(matches) == 1:
            return matches[0]
        raise self.error(f"{_(message).format(name=name)} {suggestion(name, known)}")

    def _table(self) -> dict[str, "Entry"]:
        if not isinstance(self.value, dict):
            message = _("A [section] or {{ key = value }} is needed here, not {value}.")
            raise self.error(message, value=self.shown())
        self._check_count()
        return {
            key: Entry(value, (*self.address, key), self.source)
            for key, value in self.value.items()
        }

    def _check_count(self) -> None:
        if len(self.value) > MAX_ITEMS:
            message = _("There are {count} entries here. Keep to {limit} or fewer.")
            raise self.error(message, count=len(self.value), limit=MAX_ITEMS)

    def _checked_name(self, written: str, limit: int) -> str:
        name = tidy(written)
        if not (0 < len(name) <= limit and name.replace("\u200d", "").isprintable()):
            raise self.error(_("A name must have 1 to {limit} visible characters."), limit=limit)
        return name


def _brief(value: object) -> str:
    try:
        return str(value).lower() if isinstance(value, bool) else str(value)
    except ValueError:  # an integer with more digits than Python prints
        return "…"
