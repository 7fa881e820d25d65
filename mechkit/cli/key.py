"""The lecturer's key: each variant's data and answers, as text or as a table."""

import argparse
import re
from collections.abc import Iterator, Sequence
from string import Formatter
from typing import Any

from ..chapters import CHAPTERS, Chapter, find_chapter
from ..errors import InputError
from ..exercise import AnyOrder, Design, InOrder, Number, Task
from ..exercise.answers import Form, local_name
from ..exercise.task import read_variant, show_datum
from ..i18n import _
from . import spreadsheet
from .console import plain_text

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
                    yield f"       {plain_text(task.text(variant))}"
                yield "       " + _("Given") + f": {_data(task, variant)}"
                label = _("One valid design") if isinstance(task.answer, Design) else _("Answer")
                yield f"       {label}: {task.show(task.solution(variant))}"
        yield ""


def table(
    chapters: Sequence[Chapter], variants: Sequence[int], statements: bool
) -> list[list[object]]:
    """A row for each task of each variant; each value of its answer has a cell, then its unit."""
    head: list[object] = [
        _("Variant"),
        _("Chapter"),
        _("Exercise"),
        _("Given"),
        _("What is accepted"),
    ]
    rows: list[list[object]] = [
        [
            variant,
            _heading(chapter),
            f"{number}. {_(task.title)}",
            plain_text(task.text(variant)) if statements else _data(task, variant),
            _("Any design that meets the conditions passes.")
            if isinstance(task.answer, Design)
            else plain_text(task.answer.describe()),
            *_cells(task, task.form, task.solution(variant)),
        ]
        for variant in variants
        for chapter in chapters
        for number, task in enumerate(chapter.tasks, 1)
    ]
    width = max(map(len, rows))
    for place in range(1, (width - len(head)) // 2 + 1):
        head += [_("Answer") + f" {place}", _("Unit of answer {place}").format(place=place)]
    return [head, *(row + [None] * (width - len(row)) for row in rows)]


def _heading(chapter: Chapter) -> str:
    return f"{chapter.number:02} {_(chapter.title)}"


def _data(task: Task, variant: int) -> str:
    """The data as the statement names them. One with no name comes with its whole sentence."""
    phrases: list[str | None] = []
    sentences = re.split(r"(?<=[.?!])\s+(?=[^\Wa-zа-яё\d]|\$)", _(task.statement))
    for sentence in sentences:
        names = [name for _text, name, *_rest in Formatter().parse(sentence) if name]
        named = [_phrase(task, name) for name in names]
        phrases += [sentence.removesuffix(".")] if None in named else named
    # A datum may be shown by the task's picture alone.
    phrases += [_phrase(task, n) for n in task.data_names if f"{{{n}}}" not in task.statement]
    shown = {name: show_datum(value) for name, value in vars(task.given(variant)).items()}
    return "; ".join(plain_text(each.format(**shown)) for each in dict.fromkeys(phrases) if each)


def _phrase(task: Task, name: str) -> str | None:
    """Such as "$b$ = {b} mm", or None if the datum has no name."""
    field = f"{{{name}}}"
    if name in task.data_names:
        label = local_name(task.data_names[name])
        is_whole = not label or field in label
        return label if is_whole else f"{label} = {field}{_unit(task, name)}"
    symbol = re.search(rf"\$[^$]+\$\s=\s(?:1/)?{re.escape(field)}", _(task.statement))
    return symbol[0] + _unit(task, name) if symbol else None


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
    spreadsheet.add_arguments(parser)


def run(options: argparse.Namespace) -> None:
    variants = read_variants(options.variants)
    chapters = read_chapters(options.chapter)
    if options.csv is None:
        for line in lines(chapters, variants, options.statements):
            print(line)
    else:
        spreadsheet.check_path(options)
        spreadsheet.write(options, table(chapters, variants, options.statements))
