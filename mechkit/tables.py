"""Numbers and CSV tables in the reader's convention: 1.25 and commas, or 1,25 and semicolons."""

import csv
import io
import math
from collections.abc import Iterable
from functools import cache
from numbers import Real

from . import i18n

_FORMULA_STARTS = ("=", "+", "-", "@")


@cache
def _decimal_mark(language: str) -> str:
    if language == "en":
        return "."
    from babel.numbers import get_decimal_symbol

    return get_decimal_symbol(language)


def separator(language: str) -> str:
    """What the Excel of this language puts between columns."""
    return ";" if _decimal_mark(language) == "," else ","


def format_number(value: float, digits: int = 10, language: str | None = None) -> str:
    """At most `digits` significant digits, with the language's decimal mark and no "-0"."""
    rounded = float(f"{float(value):.{digits}g}") + 0.0
    return f"{rounded:.15g}".replace(".", _decimal_mark(language or i18n.language()))


def csv_text(rows: Iterable[Iterable[object]], language: str | None = None) -> str:
    """The table as the Excel of `language` (by default the current one) expects it.

    Excel takes its separator and decimal mark from the system, so no one file suits all. The text
    starts with a byte-order mark, without which Excel does not read UTF-8. None and numbers that
    are not finite give empty cells.
    """
    language = language or i18n.language()
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator(language))
    writer.writerows([_cell(value, language) for value in row] for row in rows)
    return "\ufeff" + text.getvalue()


def csv_bytes(rows: Iterable[Iterable[object]], language: str | None = None) -> bytes:
    """`csv_text`, ready to be written to a file."""
    return csv_text(rows, language).encode("utf-8")


def _cell(value: object, language: str) -> str:
    if isinstance(value, Real):
        return format_number(float(value), language=language) if math.isfinite(value) else ""
    text = "" if value is None else str(value)
    # The apostrophe keeps a spreadsheet from running the text as a formula.
    return "'" + text if text.lstrip().startswith(_FORMULA_STARTS) else text
