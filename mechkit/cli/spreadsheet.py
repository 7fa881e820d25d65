"""The options --csv, --excel and --force, which the key and the marks share."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from ..errors import InputError
from ..i18n import _, language, languages
from ..tables import csv_bytes, format_number, separator


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--csv", type=Path, metavar="FILE", help=_("write a table for a spreadsheet"))
    add(
        "--excel", choices=languages(), help=_("the language of Excel, if it is not that of --lang")
    )
    add("--force", action="store_true", help=_("replace the output file if it exists"))


def check_path(options: argparse.Namespace) -> None:
    """Refuse an unsuitable --csv before any work is done."""
    if options.csv.suffix.lower() in (".xls", ".xlsx", ".ods", ".ipynb", ".zip"):
        raise InputError(_("The table is a CSV file. End its name with .csv, and Excel opens it."))
    if options.csv.exists() and not options.force:
        message = _("{path} already exists. Choose another name, or add --force to replace it.")
        raise InputError(message.format(path=options.csv))


def write(options: argparse.Namespace, rows: Iterable[Iterable[object]]) -> None:
    """Write the table, and say which Excel it suits."""
    excel = options.excel or language()
    options.csv.write_bytes(csv_bytes(rows, excel))
    print(_("Written: {path}").format(path=options.csv))
    message = _(
        'It suits an Excel that writes {number} and separates columns with "{separator}". '
        "If yours shows one column, write the file again with: --excel {other} --force"
    )
    print(
        message.format(
            number=format_number(1.25, language=excel),
            separator=separator(excel),
            other="ru" if separator(excel) == "," else "en",
        )
    )
