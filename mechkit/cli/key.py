"""The lecturer's key: each variant's data and answers, as text or as a table."""

import argparse
import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..chapters import CHAPTERS, Chapter, find_chapter
from ..errors import InputError
from ..exercise import AnyOrder, Design, InOrder, Number, Task
from ..exercise.answers import Form
from ..exercise.task import read_variant, show_datum
from ..i18n import _, language, languages
from ..tables import csv_bytes, format_number, separator

_BASE_UNIT = r"(?:[mckMG]?(?:m|s|g|N|J|W|Pa|L)|rad|rpm|min)[²³]?"
_UNIT = re.compile(rf"°|%|{_BASE_UNIT}(?:[·/]{_BASE_UNIT})*")


def read_variants(text: str) -> list[int]:
    """The variants of "1-30" or "3,7,10-12"."""
    variants: list[int] = []
    for part in text.split(","):
        found = re.fullmatch(r"\s*(\d+)\s*(?:[-–]\s*(\d+)\s*)?", part)
        ends = [read_variant(end) for end in found.groups() if end] if found else []
        if not ends or ends[0] > ends[-1]:
            message = _("Cannot read the variants {text!r}. Write them as 1-30 or 3,7,10-12.")
            raise InputError(message.format(text=text))
        variants += range(ends[0], ends[-1] + 1)
    return list(dict.fromkeys(variants))


def read_chapters(names: Sequence[str] | None) -> list[Chapter]:
    return list(dict.fromkeys(map(find_chapter, names))) if names else list(CHAPTERS)


def lines(chapters: Sequence[Chapter], variants: Sequence[int], statements: bool) -> Iterator[str]:
    for variant in variants:
        yield _("Variant {variant}").format(variant=variant)
        for chapter in chapters:
            yield f"  {_heading(chapter)}"
            for number, task in enumerate(chapter.tasks, 1):
                yield f"    {number}. {_(task.title)}"
                if statements:
                    yield f"       {_statement(task, variant)}"
                yield "       " + _("Given") + f": {_data(task, variant)}"
                label = _("One valid design") if isinstance(task.answer, Design) else _("Answer")
                yield f"       {label}: {task.show(task.solution(variant))}"
        yield ""


def table(
    chapters: Sequence[Chapter], variants: Sequence[int], statements: bool, excel: str | None
) -> bytes:
    """A row for each task of each variant; each value of its answer has a cell, then its unit."""
    head = [_("Variant"), _("Chapter"), _("Exercise"), _("Given"), _("What is accepted")]
    rows = [
        [
            variant,
            _heading(chapter),
            f"{number}. {_(task.title)}",
            _statement(task, variant) if statements else _data(task, variant),
            _("Any design that meets the conditions passes.")
            if isinstance(task.answer, Design)
            else task.answer.describe().replace("`", ""),
            *_cells(task, task.form, task.solution(variant)),
        ]
        for variant in variants
        for chapter in chapters
        for number, task in enumerate(chapter.tasks, 1)
    ]
    width = max(map(len, rows))
    for place in range(1, (width - len(head)) // 2 + 1):
        head += [_("Answer") + f" {place}", _("Unit of answer {place}").format(place=place)]
    return csv_bytes([head, *(row + [None] * (width - len(row)) for row in rows)], excel)


def _heading(chapter: Chapter) -> str:
    return f"{chapter.number:02} {_(chapter.title)}"


def _statement(task: Task, variant: int) -> str:
    """On one line, and without the marks of Markdown and LaTeX."""
    text = re.sub(r"\\(?:var)?([A-Za-z]+)", _greek_letter, task.text(variant))
    return " ".join(re.sub(r"[$`{}]|\\(?:,|text|mathrm)|\*\*", "", text).split())


def _greek_letter(command: re.Match[str]) -> str:
    name = command[1].replace("ambda", "amda")  # Unicode's spelling
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name}")
    except KeyError:
        return command[0]


def _data(task: Task, variant: int) -> str:
    """The data that the statement or its picture shows, with their units."""
    return "; ".join(
        f"{name} = ({show_datum(value)}){_unit(task, name)}"
        if isinstance(value, tuple | list)
        else f"{name} = {show_datum(value)}{_unit(task, name)}"
        for name, value in vars(task.given(variant)).items()
        if task.picture or f"{{{name}}}" in task.statement
    )


def _unit(task: Task, name: str) -> str:
    """The word after a datum in the statement, if in the English one that word is a unit."""
    after = rf"\{{{name}\}}\$?(\s?)(°|[^\s,.;:?()]+)"
    english, local = re.search(after, task.statement), re.search(after, _(task.statement))
    return local[1] + local[2] if english and local and _UNIT.fullmatch(english[2]) else ""


def _cells(task: Task, form: Form | None, value: Any) -> list[object]:
    if isinstance(form, Number):
        return [float(f"{round(value, 12):.5g}"), _(form.unit)]
    if isinstance(form, InOrder | AnyOrder) and value:
        parts = form.parts if isinstance(form, InOrder) else [form.item] * len(value)
        return [cell for part, item in zip(parts, value) for cell in _cells(task, part, item)]
    return [form.show(value) if form else task.show(value), None]


def summary() -> str:
    return _("print the data and the answers of each variant")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--variants", default="1-30", help=_("such as 1-30 (the default) or 3,7,10-12"))
    add("--chapter", action="append", help=_("a chapter's number or name; all by default"))
    add("--statements", action="store_true", help=_("print the whole statements too"))
    add("--csv", type=Path, metavar="FILE", help=_("write a table for a spreadsheet"))
    add(
        "--excel", choices=languages(), help=_("the language of Excel, if it is not that of --lang")
    )
    add("--force", action="store_true", help=_("replace the output file if it exists"))


def run(options: argparse.Namespace) -> None:
    variants = read_variants(options.variants)
    chapters = read_chapters(options.chapter)
    if options.csv is None:
        for line in lines(chapters, variants, options.statements):
            print(line)
        return
    if options.csv.suffix.lower() in (".xls", ".xlsx", ".ods"):
        raise InputError(_("The table is a CSV file. End its name with .csv, and Excel opens it."))
    if options.csv.exists() and not options.force:
        message = _("{path} already exists. Choose another name, or add --force to replace it.")
        raise InputError(message.format(path=options.csv))
    excel = options.excel or language()
    options.csv.write_bytes(table(chapters, variants, options.statements, excel))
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
