"""A notebook's mark: whose it is, and each of its answers judged again."""

import warnings
from dataclasses import dataclass, field
from typing import Any

from ..chapters import CHAPTERS, Chapter
from ..errors import InputError
from ..exercise import Task, Verdict
from ..exercise.answers import translations
from ..exercise.cell_source import UNKNOWN
from ..exercise.notebook_file import read_cells
from ..exercise.saved import Answer, Heading, SavedWork, one_line, read_work
from ..exercise.sheet import SHIPPED_VARIANT
from ..exercise.task import is_blank
from ..i18n import _
from .hand_ins import HandIn


@dataclass
class Mark:
    """A row of the register. It has no `verdicts` if the notebook could not be marked."""

    file: str
    student: str = ""
    chapter: Chapter | None = None
    variant: int | None = None
    verdicts: dict[Task, Verdict] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    @property
    def right(self) -> int:
        """The number of right answers."""
        return sum(verdict.state == "right" for verdict in self.verdicts.values())

    @property
    def has_answers(self) -> bool:
        """Whether any task was attempted."""
        return any(verdict.state != "unanswered" for verdict in self.verdicts.values())


def mark_notebook(hand_in: HandIn) -> list[Mark]:
    """One mark, or one for each chapter if the notebook joins several."""
    file = one_line(hand_in.name)
    if hand_in.content is None:
        return [Mark(file, remarks=[hand_in.problem])]
    try:
        work = read_work(read_cells(hand_in.content))
    except InputError as error:
        return [Mark(file, remarks=[str(error)])]
    marks = [_mark_chapter(file, work, chapter) for chapter in _chapters(work)]
    if not marks:
        return [Mark(file, remarks=[_("It holds no exercises of the workbook.")])]
    return [mark for mark in marks if mark.has_answers] or marks[:1]


def _labels(chapter: Chapter) -> list[str]:
    """All that a notebook may call the chapter."""
    stem = chapter.notebook.removesuffix(".ipynb")
    titles = [title.lower() for title in translations(chapter.title)]
    return [chapter.slug, str(chapter.number), stem[:2], stem, chapter.notebook, *titles]


def _chapters(work: SavedWork) -> list[Chapter]:
    """Those that the notebook names; with its first cell and summary gone, that of its tasks."""
    named = {heading.chapter for heading in work.declared + work.shown}
    if chapters := [chapter for chapter in CHAPTERS if named.intersection(_labels(chapter))]:
        return chapters
    checked = {answer.task for answer in work.answers if not answer.heading.chapter}
    fitting = [each for each in CHAPTERS if checked and checked <= {t.name for t in each.tasks}]
    return fitting if len(fitting) == 1 else []


def _heading(work: SavedWork, labels: list[str]) -> Heading:
    """The code's variant and name come first: the outputs may be those of a friend's notebook."""
    labels = ["", *labels]
    declared, shown = (
        [heading for heading in reversed(headings) if heading.chapter in labels]
        for headings in (work.declared, work.shown)
    )
    given = [each for each in work.answers if each.is_given and each.heading.chapter in labels]
    given.sort(key=lambda answer: (answer.origin, answer.rank), reverse=True)
    answered = [answer.heading for answer in given]

    def likelihood(variant: int | None) -> tuple[bool, bool]:
        is_last_used = bool(answered) and variant == answered[0].variant
        return is_last_used, variant != SHIPPED_VARIANT

    variants = [h.variant for h in declared if h.variant] or [h.variant for h in shown if h.variant]
    students = [heading.student for heading in declared + answered + shown if heading.student]
    return Heading(labels[1], max(variants, key=likelihood, default=None), (*students, "")[0])


def _mark_chapter(file: str, work: SavedWork, chapter: Chapter) -> Mark:
    labels = _labels(chapter)
    heading = _heading(work, labels)
    mark = Mark(file, heading.student, chapter, heading.variant)
    if heading.variant is None:
        mark.remarks.append(_("It names no variant from 1 to 999."))
        return mark
    doubts: dict[str, list[str]] = {}
    for number, task in enumerate(chapter.tasks, 1):
        answer = work.answer(labels, task, number, heading.variant)
        if answer is None and task.added:
            continue
        mark.verdicts[task] = _judge(task, heading.variant, answer.value if answer else None)
        if answer and (doubt := _doubt(task, heading.variant, answer)):
            doubts.setdefault(doubt, []).append(str(number))
    for doubt, numbers in doubts.items():
        remark = _("Exercise {numbers}: {remark}.")
        mark.remarks.append(remark.format(numbers=", ".join(numbers), remark=doubt))
    if not mark.has_answers:
        mark.remarks.append(_("It holds no answers."))
    return mark


def _judge(task: Task, variant: int, value: Any) -> Verdict:
    if value is UNKNOWN:
        return Verdict("unreadable")
    try:
        with warnings.catch_warnings(action="ignore"):
            return task.check(variant, value)
    except (ArithmeticError, ValueError):  # a design too absurd to analyse must not stop the class
        return Verdict("unreadable")


def _doubt(task: Task, variant: int, answer: Answer) -> str:
    """Why the lecturer may want to look at this answer in the notebook itself."""
    if answer.value is UNKNOWN:
        return _("the answer is computed by code, and its value was not saved")
    if answer.is_given and answer.heading.variant not in (variant, None):
        return _("answered in variant {variant}").format(variant=answer.heading.variant)
    if answer.typed is not UNKNOWN and not is_blank(answer.typed):
        checked, typed = (_judge(task, variant, each) for each in (answer.value, answer.typed))
        if checked.state != typed.state:
            return _("the cell was edited after its check, and the checked answer counts")
    return ""
