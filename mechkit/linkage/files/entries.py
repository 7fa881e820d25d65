"""A value of the file with its place, read as the type that the format expects there."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from ...errors import InputError
from ...i18n import _
from ...limits import MAX_ITEMS, MAX_NAME_LENGTH, MAX_NUMBER
from ..model.dimensions import as_number
from ..model.names import DECIMAL_COMMA, excerpt, shown, suggestion, tidy
from .syntax import Address, Source

OPENING_KEYS = ("format", "name", "unit", "gravity")

Result = TypeVar("Result")


class Entry:
    """A `value` at an `address` of keys. With the file's `source`, its errors name the line."""

    __slots__ = ("address", "source", "value")

    def __init__(self, value: Any, address: Address = (), source: Source | None = None) -> None:
        self.value = value
        self.address = address
        self.source = source

    def error(self, message: str, /, **fields: object) -> InputError:
        """An error about this entry, with the fields put into the message."""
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

    def checked(self, work: Callable[..., Result], *arguments: object) -> Result:
        """The result of a call whose `InputError`, if it raises one, is about this entry."""
        try:
            return work(*arguments)
        except InputError as error:
            raise self.error(str(error)) from None

    def named(self) -> dict[str, "Entry"]:
        """A table whose keys are names of the user's choice."""
        entries: dict[str, Entry] = {}
        for key, entry in self._table().items():
            name = entry._checked_name(key, MAX_NAME_LENGTH)
            if entries.setdefault(name, entry) is not entry:
                raise entry.repeated()
        return entries

    def named_among(self, known: Collection[str], message: str) -> dict[str, "Entry"]:
        """A table whose keys are known names. `message`, for any other, has a {name} field."""
        entries: dict[str, Entry] = {}
        for written, entry in self.named().items():
            if entries.setdefault(entry.one_of(known, message, written), entry) is not entry:
                raise entry.repeated()
        return entries

    def fields(self, *keys: str, required: Collection[str] = ()) -> dict[str, "Entry"]:
        """A table with some of these keys, in any letter case."""
        entries: dict[str, Entry] = {}
        spellings = {key.lower(): key for key in keys}
        for written, entry in self._table().items():
            key = written.strip().lower()
            key = spellings.get(key, key)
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

    def at_most_one(self, fields: Mapping[str, "Entry"], *keys: str) -> str | None:
        """The one of these keys that is among this table's fields, if any; two are refused."""
        given = [key for key in keys if key in fields]
        if len(given) > 1:
            message = _('"{first}" and "{second}" cannot be given together. Remove one.')
            raise fields[given[1]].error(message, first=given[0], second=given[1])
        return given[0] if given else None

    def refuse_opening_key(self, key: str) -> None:
        """Explain a key that has strayed from the top of the file into a section."""
        if key in OPENING_KEYS:
            message = _('"{key}" belongs at the top of the file, above the first [section].')
            raise self.error(message, key=key)

    def repeated(self) -> InputError:
        """The error for an entry that is given twice."""
        return self.error(_("A name or a key is given twice. Rename or remove one of the two."))

    def items(self) -> list["Entry"]:
        """The entries of a list."""
        if not isinstance(self.value, list):
            message = _("A list in square brackets is needed here, not {value}.")
            raise self.error(message, value=shown(self.value))
        self._check_count()
        return [
            Entry(value, (*self.address, index), self.source)
            for index, value in enumerate(self.value)
        ]

    def tables(self) -> list["Entry"]:
        """The entries of a [[repeated]] section. In single brackets it can only mean one."""
        return [self] if self.value and isinstance(self.value, dict) else self.items()

    def pair(self) -> tuple["Entry", "Entry"]:
        """The two entries of [x, y]."""
        if isinstance(self.value, list) and len(self.value) == 2:
            x, y = self.items()
            return x, y
        message = _("Two numbers in square brackets are needed here, not {value}.")
        if isinstance(self.value, list) and len(self.value) > 2:
            message += " " + _(DECIMAL_COMMA)
        raise self.error(message, value=shown(self.value))

    def number(self) -> float:
        """A plain number."""
        return self.checked(as_number, self.value)

    def switch(self) -> bool:
        """A true or false."""
        if not isinstance(self.value, bool):
            message = _("Write true or false here, without quotes, not {value}.")
            raise self.error(message, value=shown(self.value))
        return self.value

    def text(self, limit: int = MAX_NAME_LENGTH) -> str:
        """A name, tidied."""
        # Links are often numbered, and [links.1] is then meant by link = 1.
        if type(self.value) is int and abs(self.value) < MAX_NUMBER:
            return str(self.value)
        if not isinstance(self.value, str):
            raise self.error(
                _("Text in quotes is needed here, not {value}."), value=shown(self.value)
            )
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
            raise self.error(message, value=shown(self.value))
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
