"""The group's list: each student's name and variant, from a table that a lecturer keeps."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError
from ..exercise.saved import one_line
from ..exercise.task import read_variant
from ..i18n import _
from .excel_files import Rows, readings

# Headings, in lower case and without spaces or punctuation.
_NAME = re.compile(
    r"(students?|full|first|last|family|given|middle|sur)*names?|students?"
    r"|(фио|фамилия|имя|отчество|инициалы|ио|и|студент(а|ы|ов)?|обучающ(ий|его)ся)+"
)
_VARIANT = re.compile(r"(no|номер)?(variant|var|вариант|варианта|вар)(no|number|номер|задания)?")
_FOOTER = re.compile(r"(total|итого|всего)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Student:
    """A line of the list. `variant` is None where the list gives none."""

    name: str
    variant: int | None


@dataclass(frozen=True)
class _Layout:
    first_row: int
    name_columns: list[int]
    variant_column: int | None


def read_roster(path: Path) -> list[Student]:
    """The students of a table, whose columns are found by their headings or by what they hold."""
    tables = [[[one_line(cell) for cell in row] for row in rows] for rows in readings(path)]
    rows = max(tables, key=_clarity)
    layout = _by_headings(rows) or _by_content(rows, path)
    students = []
    for number, row in enumerate(rows[layout.first_row :], layout.first_row + 1):
        name = " ".join(filter(None, (_cell(row, column) for column in layout.name_columns)))
        if not _is_text(name) or _FOOTER.match(name) or _by_headings([row]):
            continue
        written = _cell(row, layout.variant_column)
        variant = _variant(written)
        if variant is None and written.strip("-–—"):
            message = _(
                "{path}, row {row}: the variant of {name} is {text!r}. "
                "Write a whole number from 1 to 999, or leave the cell empty."
            )
            raise InputError(message.format(path=path, row=number, name=name, text=written))
        students.append(Student(name, variant))
    if not students:
        raise _unclear(path)
    return students


def _unclear(path: Path) -> InputError:
    message = _(
        "Cannot tell the names and the variants in {path}. "
        "Put the headings Name and Variant above their columns."
    )
    return InputError(message.format(path=path))


def _clarity(rows: Rows) -> tuple[bool, bool, int]:
    """Which sheet or separator is meant: that with headings, and with most variants under them."""
    layout = _by_headings(rows)
    has_variants = layout is not None and layout.variant_column is not None
    numbers = sum(any(_variant(cell) for cell in row) for row in rows)
    return has_variants, layout is not None, numbers


def _by_headings(rows: Rows) -> _Layout | None:
    layouts = []
    for number, row in enumerate(rows):
        words = [re.sub(r"\(.*\)|[\W_]", "", cell.lower()) for cell in row]
        names = [column for column, word in enumerate(words) if _NAME.fullmatch(word)]
        variants = [column for column, word in enumerate(words) if _VARIANT.fullmatch(word)]
        if variants and not names:
            below = rows[number + 1 :]
            names = [column for column in _text_columns(below) if column not in variants]
        if names:
            layouts.append(_Layout(number + 1, names, variants[0] if variants else None))
    # A title such as "Students" may stand above the true headings.
    return max(layouts, key=lambda layout: layout.variant_column is not None, default=None)


def _by_content(rows: Rows, path: Path) -> _Layout:
    """With no headings: words are the name, and a column of numbers is the variant."""
    numbered = [row for row in rows if any(map(_variant, row))]
    names = _text_columns(numbered or rows)
    columns = {
        column: [_variant(_cell(row, column)) for row in numbered]
        for column in range(max(map(len, numbered), default=0))
    }
    numbers = [column for column, values in columns.items() if any(values)]
    if len(numbers) > 1 and columns[numbers[0]] == list(range(1, len(numbered) + 1)):
        del numbers[0]  # the rows' own numbers
    if len(numbers) > 1 or not names:
        raise _unclear(path)
    return _Layout(rows.index(numbered[0]) if numbered else 0, names, (*numbers, None)[0])


def _text_columns(rows: Rows) -> list[int]:
    """The columns in which most rows have words and no digits, unlike a group's code."""
    filled = [row for row in rows if any(row)]
    return [
        column
        for column in range(max(map(len, filled), default=0))
        if 2 * sum(_is_name(_cell(row, column)) for row in filled) > len(filled)
    ]


def _variant(text: str) -> int | None:
    """Of 17, 17,0, '17, № 17 or Variant 17."""
    plain = unicodedata.normalize("NFKC", text).lower()
    found = re.fullmatch(r"""(?:вар\w*|var\w*|no|['"=#.\s])*(\d[\d.,e+]*)"?""", plain)
    try:
        return read_variant(float(found[1].replace(",", "."))) if found else None
    except ValueError:
        return None


def _cell(row: list[str], column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""


def _is_text(text: str) -> bool:
    return any(map(str.isalpha, text))


def _is_name(text: str) -> bool:
    return _is_text(text) and not re.search(r"[\d@]", text)
