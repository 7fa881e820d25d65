"""The answers in a saved notebook. Only what was given is read, never a verdict.

An answer is looked for in three places, the most exact first:

1. the data that `check` and `summary` store in their output's metadata,
   {"mechkit": {"variant": 17, "student": "...", "answers": {TASK ID: {"value": 1.25, "time": 0}}}};
2. the source of a cell, where the answer is written out;
3. the text of a summary that has no such data, as the first release saved it.
"""

import html
import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import InputError
from .answers import from_numpy, translations
from .cell_source import MOST_ITEMS, UNKNOWN, Call, calls
from .notebook_file import Cell, part_of, text_of
from .task import Task, is_blank, read_variant

METADATA_KEY = "mechkit"
FROM_TABLE, FROM_SOURCE, FROM_DATA = range(3)

_LONGEST_TEXT = 200
_LONGEST_LINE = 2_000  # of a statement's heading or a summary's row


@dataclass(frozen=True)
class Heading:
    """Whose work it is. `chapter` is a chapter's name, number or title in lower case, or ""."""

    chapter: str = ""
    variant: int | None = None
    student: str = ""


@dataclass(frozen=True)
class Answer:
    """An answer to the task of this name or number. Of two, the one of higher `rank` counts."""

    heading: Heading
    task: str | int
    value: Any
    origin: int
    rank: tuple[float, ...]
    typed: Any = UNKNOWN  # what the cell's source says, beside a stored answer

    @property
    def is_given(self) -> bool:
        """Whether there is a value to judge."""
        return self.value is not UNKNOWN and not is_blank(self.value)


@dataclass
class SavedWork:
    """The headings that a notebook's code declares, those its outputs show, and its answers."""

    declared: list[Heading] = field(default_factory=list)
    shown: list[Heading] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)

    def answer(
        self, labels: Collection[str], task: Task, number: int, variant: int
    ) -> Answer | None:
        """The last answer to a task, in this variant if there is one; None if it has no cell.

        `labels` are the names by which the task's chapter may go.
        """
        found = [
            each
            for each in self.answers
            if each.task in (task.name, number) and each.heading.chapter in ("", *labels)
        ]

        def weight(answer: Answer) -> tuple[Any, ...]:
            same_variant = answer.heading.variant in (variant, None)
            computed = answer.value is UNKNOWN
            return answer.is_given, computed, same_variant, answer.origin, answer.rank

        return max(found, key=weight, default=None)


def read_work(cells: Sequence[Cell]) -> SavedWork:
    """All that these cells hold of a student's exercises."""
    work = SavedWork()
    known: dict[str, Any] = {}
    cell_calls = [list(calls(cell.source, known)) for cell in cells]
    work.declared = [_heading(c) for each in cell_calls for c in each if c.function == "exercises"]
    heading = work.declared[0] if work.declared else Heading()  # also for a cell moved above it
    for place, (cell, its_calls) in enumerate(zip(cells, cell_calls)):
        rank = (cell.count, place)
        typed = {}
        for call in its_calls:
            name = call.argument(0, "name")
            if call.function == "exercises":
                heading = _heading(call)
            elif call.function == "check" and isinstance(name, str):
                typed[name] = Answer(heading, name, _checked_value(call), FROM_SOURCE, rank)
        for output in cell.outputs:
            shown, answers = _read_output(output, rank)
            work.shown += shown
            for answer in answers:
                source = typed.get(str(answer.task))
                # A stored answer stands for the cell's source, which may have been edited since.
                if source and answer.is_given:
                    answer = replace(answer, typed=typed.pop(str(answer.task)).value)
                work.answers.append(answer)
        work.answers += typed.values()
    return work


def stored(variant: int, student: str, answers: Mapping[Task, tuple[Any, float]]) -> dict[str, Any]:
    """The metadata of an output that shows these answers, each with the time when it was given."""
    entries = {
        task.id: {"value": None}
        if is_blank(typed)
        else {"value": _as_data(task, typed), "time": at}
        for task, (typed, at) in answers.items()
    }
    return {METADATA_KEY: {"variant": variant, "student": one_line(student), "answers": entries}}


def one_line(text: object) -> str:
    """A student's text on one short line, without the control characters that a terminal obeys."""
    words = str(text)[: 10 * _LONGEST_TEXT].split()
    line = "".join(filter(str.isprintable, " ".join(words)))
    return line if len(line) <= _LONGEST_TEXT else line[:_LONGEST_TEXT] + "…"


def _as_data(task: Task, typed: Any) -> Any:
    with suppress(InputError):
        typed = task.form.read(typed) if task.form else typed
    return _plain(typed)


def _plain(value: Any, depth: int = 2) -> Any:
    """Finite numbers, short texts and short tuples of them; anything else as its text."""
    value = from_numpy(value)
    if value is None or (isinstance(value, int) and abs(value) < 1e300):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return value
    if isinstance(value, list | tuple) and depth and len(value) <= MOST_ITEMS:
        return tuple(_plain(item, depth - 1) for item in value)
    return one_line(value)


def _heading(call: Call) -> Heading:
    chapter, student = call.argument(0, "chapter"), call.argument(2, "student")
    return Heading(
        str(chapter).strip().lower() if isinstance(chapter, str | int) else "",
        _variant(call.argument(1, "variant")),
        one_line(student) if isinstance(student, str) else "",
    )


def _variant(value: Any) -> int | None:
    try:
        return read_variant(value)
    except InputError:
        return None


def _checked_value(call: Call) -> Any:
    values = call.arguments[1:]
    if any(value is UNKNOWN for value in values):
        return UNKNOWN
    return values[0] if len(values) == 1 else values or None


def _read_output(
    output: dict[str, Any], rank: tuple[float, ...]
) -> tuple[list[Heading], list[Answer]]:
    data = part_of(output, "metadata", METADATA_KEY)
    if isinstance(part_of(data, "answers"), dict):
        answers = list(_stored_answers(data, rank))
        return [answer.heading for answer in answers], answers
    text = text_of(part_of(output, "data", "text/markdown"))
    first, *rows = [line for line in text.splitlines() if len(line) < _LONGEST_LINE] or [""]
    words = "|".join(each.format(variant="") for each in translations("Variant {variant}"))
    if found := re.fullmatch(rf"\*\*(.*?) · (?:{words})(\d+)(?: · <code>(.*)</code>)?\*\*", first):
        student = one_line(html.unescape(found[3] or ""))
        heading = Heading(found[1].lower(), _variant(found[2]), student)
        return [heading], list(_table_answers(heading, rows, rank))
    if found := re.fullmatch(rf"\*\*.*\*\* \((?:{words})(\d+)\)", first):  # a statement
        return [Heading(variant=_variant(found[1]))], []
    return [], []


def _stored_answers(data: dict[str, Any], rank: tuple[float, ...]) -> Iterator[Answer]:
    variant, student = _variant(data.get("variant")), one_line(text_of(data.get("student")))
    for task_id, entry in data["answers"].items():
        chapter, _dot, name = task_id.rpartition(".")
        time = _plain(part_of(entry, "time"))
        yield Answer(
            Heading(chapter.lower(), variant, student),
            name,
            _plain(part_of(entry, "value")),
            FROM_DATA,
            (time if isinstance(time, int | float) else 0, *rank),
        )


def _table_answers(heading: Heading, rows: list[str], rank: tuple[float, ...]) -> Iterator[Answer]:
    for row in rows:
        if found := re.match(r"\| (\d{1,3})\. [^|]*\| (?:<code>([^|]*)</code>|—) \|", row):
            value = one_line(html.unescape(found[2] or ""))
            yield Answer(heading, int(found[1]), value, FROM_TABLE, rank)
