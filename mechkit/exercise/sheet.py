"""One student's work on a chapter's tasks, as shown in a notebook."""

import re
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from itertools import islice
from typing import Any

from ..errors import InputError
from ..i18n import N_, _
from .answers import translations
from .cell_source import MOST_ITEMS
from .notebook_file import notebooks_nearby, own_notebook, saved_cells
from .saved import FROM_DATA, Answer, one_line, read_work, stored
from .task import Data, Task, Verdict, read_variant

STATES = {
    "right": ("✓", N_("Correct")),
    "wrong": ("✗", N_("Not correct")),
    "unreadable": ("?", N_("Answer not understood")),
    "unanswered": ("○", N_("Not answered yet")),
}
SHIPPED_VARIANT = 1  # the one whose statements a fresh notebook shows

# For each task's id, the variant whose statement this kernel showed last.
_on_page: dict[str, int] = {}


class Exercises:
    """Shows the tasks of a variant, checks answers, gives hints and sums up.

    A chapter's first cell makes one and calls it `tasks`. `variant` is from 1 to 999; `student`
    and `title` head the summary.
    """

    def __init__(
        self, tasks: Iterable[Task], variant: int, student: str = "", title: str = ""
    ) -> None:
        self.variant = read_variant(variant)
        self.student = student
        self.title = title
        self._tasks = {task.name: task for task in tasks}
        self._answers: dict[Task, tuple[Any, float]] = {}  # what was typed, and when
        self._hints_taken: Counter[str] = Counter()
        self._asked_for: set[Task] = set()

    def __repr__(self) -> str:
        return _("Variant {variant}").format(variant=self.variant)

    @property
    def all_right(self) -> bool:
        """Whether the last answer to every task was right."""
        return all(
            self._verdict(task).state == "right"
            for task in self._tasks.values()
            if not task.added or task in self._asked_for
        )

    def signed(self, student: str) -> "Exercises":
        """These exercises under a student's name. The two share their answers."""
        twin = Exercises(self._tasks.values(), self.variant, student, self.title)
        twin._answers = self._answers
        return twin

    def data(self, name: str) -> Data:
        """The numbers of the statement, as attributes, in the statement's units."""
        return self._task(name).given(self.variant)

    def show(self, name: str) -> None:
        """Show the statement, the form and tolerance of the answer, and the hints, folded."""
        task = self._task(name)
        self._show_statement(task)
        _on_page[task.id] = self.variant
        if task.hints and in_notebook():
            display_text(
                _folded(task.hints), plain=_("Hints: {count}").format(count=len(task.hints))
            )

    def check(self, name: str, *answer: Any) -> None:
        """Say whether the answer is right, and keep it for the summary and for marking.

        The answer is a number such as 1.25, a word in quotes, or a list such as [1.25, -3], in the
        units that the statement asks for. None means that there is no answer yet.
        """
        task = self._task(name)
        # check("speed", 1,25) arrives as two arguments, and is explained like the tuple.
        typed = answer[0] if len(answer) == 1 else answer or None
        self._answers[task] = _snapshot(typed), round(time.time(), 3)
        verdict = self._verdict(task)
        sign, state = STATES[verdict.state]
        display_text(
            f"{sign} **{_(state)}.** {self!r}. {self._advice(task, verdict)}".strip(),
            metadata=stored(self.variant, self.student, {task: self._answers[task]}),
        )
        if verdict.state != "right" and _on_page.get(task.id) != self.variant:
            display_text(
                _("The statement above may be that of another variant. This one is yours:")
            )
            self._show_statement(task)

    def hint(self, name: str) -> None:
        """Show one more hint than the last time."""
        hints = self._task(name).hints
        taken = self._hints_taken[name] = min(self._hints_taken[name] + 1, len(hints))
        display_text(
            *(
                f"**{_hint_label(number, hints)}.** {_(hint)}"
                for number, hint in enumerate(hints[:taken], 1)
            ),
            _("*Run the cell again for the next hint.*")
            if taken < len(hints)
            else _("*There are no more hints.*"),
        )

    def summary(self) -> None:
        """Show a table of the answers and their states, to hand in.

        Answers of an earlier day are taken from the saved notebook, and are judged again.
        """
        saved = self._recall()
        rows = [[_("Exercise"), _("Your answer"), _("Result")], [":--"] * 3]
        listed, right = {}, 0
        for number, task in enumerate(self._tasks.values(), 1):
            if task.added and saved and task not in saved and task not in self._asked_for:
                continue
            listed[task] = self._answers.get(task, (None, 0))
            verdict = self._verdict(task)
            right += verdict.state == "right"
            sign, state = STATES[verdict.state]
            given = _verbatim(verdict.given) or "—"
            rows.append([f"{number}. {_(task.title)}", given, f"{sign} {_(state)}"])
        total = _("Correct answers: {right} of {count}.").format(right=right, count=len(listed))
        if any(task not in self._answers for task in listed):
            total += " " + _(
                "If an answer of yours is missing here, choose **Run → Run All Cells**, then save."
            )
        heading = [_(self.title), repr(self), _verbatim(self.student)]
        display_text(
            f"**{' · '.join(filter(None, heading))}**",
            "\n".join(f"| {' | '.join(row)} |" for row in rows),
            total,
            metadata=stored(self.variant, self.student, listed),
        )

    def _task(self, name: str) -> Task:
        if not isinstance(name, str) or name not in self._tasks:
            message = _("There is no exercise {name!r}. Write one of these first: {known}.")
            raise InputError(message.format(name=name, known=", ".join(map(repr, self._tasks))))
        self._asked_for.add(self._tasks[name])
        return self._tasks[name]

    def _verdict(self, task: Task) -> Verdict:
        typed, _time = self._answers.get(task, (None, 0))
        return task.check(self.variant, typed)

    def _advice(self, task: Task, verdict: Verdict) -> str:
        if verdict.state == "unanswered":
            return _("Write your answer in this cell and run it again.")
        if verdict.state != "wrong":
            return verdict.message
        other = _on_page.get(task.id, SHIPPED_VARIANT)
        if other != self.variant and task.check(other, self._answers[task][0]).state == "right":
            return _("This is the answer to variant {other}, not to yours.").format(other=other)
        return verdict.message or _("Go through your working again, or open a hint above.")

    def _show_statement(self, task: Task) -> None:
        heading = _("Exercise {number}. {title}").format(
            number=list(self._tasks).index(task.name) + 1, title=_(task.title)
        )
        display_text(f"**{heading}** ({self!r})", task.text(self.variant), f"*{task.expected()}*")
        if task.picture:
            from IPython.display import display

            display(task.picture(task.given(self.variant)))

    def _recall(self) -> dict[Task, Answer]:
        """Take over the saved answers that this kernel has not seen. Returns all that is saved."""
        saved = self._saved_answers() if in_notebook() else {}
        for task, answer in saved.items():
            if answer.is_given and answer.heading.variant == self.variant and task.form:
                when = answer.rank[0] if answer.origin == FROM_DATA else 0
                self._answers.setdefault(task, (answer.value, when))
        return saved

    def _saved_answers(self) -> dict[Task, Answer]:
        own = own_notebook()
        # In a browser's own Python the kernel is not told its notebook, and there is one user.
        paths = [own] if own else notebooks_nearby() if sys.platform == "emscripten" else []
        titles = [title.lower() for title in translations(self.title)]
        for path in paths:
            work, found = read_work(saved_cells(path)), {}
            for number, task in enumerate(self._tasks.values(), 1):
                labels = [task.id.rpartition(".")[0].lower(), *titles]
                if answer := work.answer(labels, task, number, self.variant):
                    found[task] = answer
            if found:
                return found
        return {}


def in_notebook() -> bool:
    """Whether the code runs under IPython, which can show Markdown."""
    ipython = sys.modules.get("IPython")
    return bool(ipython and ipython.get_ipython())


def display_text(*paragraphs: str, plain: str = "", metadata: dict[str, Any] | None = None) -> None:
    """Show Markdown in a notebook, or print it. `plain` is for viewers that show no Markdown."""
    text = "\n\n".join(paragraphs)
    if in_notebook():
        from IPython.display import display

        display({"text/markdown": text, "text/plain": plain or text}, raw=True, metadata=metadata)
    else:
        print(text)


def _snapshot(typed: Any) -> Any:
    """The answer as it is now: the student may go on to change the list or array in place."""
    if isinstance(typed, Iterator):
        return list(islice(typed, MOST_ITEMS))
    return copy(typed) if isinstance(typed, list | set) or hasattr(typed, "dtype") else typed


def _hint_label(number: int, hints: Sequence[str]) -> str:
    return _("Hint {number} of {count}").format(number=number, count=len(hints))


def _folded(hints: Sequence[str]) -> str:
    """Each hint inside the one before. It needs no script, so an untrusted notebook keeps it."""
    opened = [
        f"<details><summary><b>{_hint_label(number, hints)}</b></summary>\n\n{_(hint)}\n\n"
        for number, hint in enumerate(hints, 1)
    ]
    return "".join(opened) + "</details>" * len(hints)


def _verbatim(text: object) -> str:
    """A student's text, safe from Markdown, HTML and MathJax."""
    line = one_line(text)
    escaped = re.sub(r"[!#$&*:<>@\[\\\]_`|~]", lambda found: f"&#{ord(found[0])};", line)
    return f"<code>{escaped}</code>" if line else ""
