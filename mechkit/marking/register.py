"""The marks as lines to print and as a table, and what the class found hardest."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ..chapters import CHAPTERS, Chapter
from ..exercise import Task
from ..exercise.answers import COMMON_SLIPS
from ..exercise.sheet import STATES
from ..i18n import _
from .marks import Mark

# Other programs read these, so they are the same in every language.
COLUMNS = ("file", "student", "chapter", "variant", "right", "total")

_TASK_CELLS = {"right": 1, "wrong": 0, "unreadable": "?", "unanswered": None}
_LIST_LENGTH = 5
_WIDEST_NAME = 36


def table(marks: Sequence[Mark]) -> list[list[object]]:
    """A row for each mark: COLUMNS, a cell for each task, and the remarks."""
    tasks = [task for chapter in _chapters(marks) for task in chapter.tasks]
    rows: list[list[object]] = [[*COLUMNS, *(task.id for task in tasks), "remarks"]]
    for mark in marks:
        chapter = mark.chapter.notebook.removesuffix(".ipynb") if mark.chapter else None
        score = (mark.right, len(mark.verdicts)) if mark.verdicts else (None, None)
        cells = {task: _TASK_CELLS[verdict.state] for task, verdict in mark.verdicts.items()}
        start = [mark.file, mark.student, chapter, mark.variant, *score]
        rows.append([*start, *map(cells.get, tasks), " ".join(mark.remarks)])
    return rows


def lines(marks: Sequence[Mark], signs: dict[str, str]) -> Iterator[str]:
    """Who solved what, chapter by chapter. `signs` has a character for each state of an answer."""
    width = min(max(len(mark.student) for mark in marks), _WIDEST_NAME)
    for chapter in [*_chapters(marks), None]:
        group = [mark for mark in marks if mark.chapter == chapter]
        if not group:
            continue
        yield f"{chapter.number:02} {_(chapter.title)}" if chapter else _("Not marked")
        room = 2 * len(chapter.tasks) if chapter else 0
        for mark in sorted(group, key=lambda mark: (mark.student.casefold(), mark.file)):
            score = f"{mark.right}/{len(mark.verdicts)}" if mark.verdicts else ""
            states = " ".join(signs[verdict.state] for verdict in mark.verdicts.values())
            columns = f"{mark.student or '—':{width}} {mark.variant or '':>4}  {score:5} "
            yield f"  {columns}{states:{room}} {mark.file}".rstrip()
            yield from (f"      ! {remark}" for remark in mark.remarks)
        yield ""
    key = "  ".join(f"[{signs[state]}] {_(words)}" for state, (_sign, words) in STATES.items())
    yield _("Columns: student, variant, right answers, each exercise, file.")
    yield key


def lessons(marks: Sequence[Mark]) -> Iterator[str]:
    """The tasks that were failed most, and the slips that were made most."""
    worked = [mark for mark in marks if mark.has_answers]
    verdicts = [entry for mark in worked for entry in mark.verdicts.items()]
    asked = Counter(task for task, _verdict in verdicts)
    failed = Counter(task for task, verdict in verdicts if verdict.state != "right")
    blank = Counter(task for task, verdict in verdicts if verdict.state == "unanswered")
    slips = Counter(
        (task, _(slip))
        for task, verdict in verdicts
        for slip in _known_slips(task)
        if _(slip) in verdict.message
    )
    numbers = {
        task: f"{chapter.number}.{number}"
        for chapter in _chapters(marks)
        for number, task in enumerate(chapter.tasks, 1)
    }
    if failed:
        yield _("Exercises failed most")
    # Among equals, a wrong answer says more about the lecture than a blank does.
    for task in sorted(failed, key=lambda task: (-failed[task], blank[task]))[:_LIST_LENGTH]:
        counts = _("not solved in {failed} of {count}, with no answer in {blank}").format(
            failed=failed[task], count=asked[task], blank=blank[task]
        )
        yield f"  {numbers[task]} {_(task.title)}: {counts}"
    if slips:
        yield _("Slips made most")
    for (task, message), count in slips.most_common(_LIST_LENGTH):
        yield f"  {count} × {numbers[task]} {_(task.title)}: {message}"


def _known_slips(task: Task) -> list[str]:
    return list(dict.fromkeys([*(slip.message for slip in task.slips), *COMMON_SLIPS]))


def _chapters(marks: Sequence[Mark]) -> list[Chapter]:
    return [chapter for chapter in CHAPTERS if any(mark.chapter == chapter for mark in marks)]
