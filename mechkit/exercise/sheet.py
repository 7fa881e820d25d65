"""One student's work on a chapter's tasks, as shown in a notebook."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from ..errors import InputError
from ..i18n import N_, _
from .task import Data, Design, Task, Verdict, read_variant

_STATES = {
    "right": ("✓", N_("Correct")),
    "wrong": ("✗", N_("Not correct")),
    "unreadable": ("?", N_("Answer not understood")),
    "unanswered": ("○", N_("Not answered yet")),
}


class Exercises:
    """Shows the tasks of a variant, checks answers, gives hints and sums up."""

    def __init__(
        self, tasks: Iterable[Task], variant: int, student: str = "", title: str = ""
    ) -> None:
        self.variant = read_variant(variant)
        self.student = student
        self.title = title
        self._tasks = {task.name: task for task in tasks}
        self._verdicts = dict.fromkeys(self._tasks, Verdict("unanswered"))
        self._hints_taken: Counter[str] = Counter()

    def __repr__(self) -> str:
        return _("Variant {variant}").format(variant=self.variant)

    @property
    def all_right(self) -> bool:
        """Whether the last answer to every task was right."""
        return all(verdict.state == "right" for verdict in self._verdicts.values())

    def data(self, name: str) -> Data:
        """The numbers of the statement, as attributes, in the statement's units."""
        return self._task(name).given(self.variant)

    def show(self, name: str) -> None:
        """Show the statement, and the form and tolerance of the answer."""
        task = self._task(name)
        heading = _("Exercise {number}. {title}").format(
            number=list(self._tasks).index(name) + 1, title=_(task.title)
        )
        if isinstance(task.answer, Design):
            expected = _("Any design that meets the conditions passes.")
        else:
            expected = _("Answer: {form}.").format(form=task.answer.describe())
        _display(f"**{heading}** ({self!r})", task.text(self.variant), f"*{expected}*")
        if task.picture:
            from IPython.display import display

            display(task.picture(self.data(name)))

    def check(self, name: str, *answer: Any) -> None:
        """Say whether the answer is right, and keep it for the summary."""
        # check("speed", 1,25) arrives as two arguments, and is explained like the tuple.
        typed = answer[0] if len(answer) == 1 else answer or None
        verdict = self._verdicts[name] = self._task(name).check(self.variant, typed)
        message = verdict.message
        if verdict.state == "unanswered":
            message = _("Write your answer in this cell and run it again.")
        elif verdict.state == "wrong" and not message:
            message = _("Go through your working again, or ask for a hint.")
        sign, state = _STATES[verdict.state]
        _display(f"{sign} **{_(state)}.** {message}".strip())

    def hint(self, name: str) -> None:
        """Show one more hint than the last time."""
        hints = self._task(name).hints
        taken = self._hints_taken[name] = min(self._hints_taken[name] + 1, len(hints))
        label = _("Hint {number} of {count}.")
        _display(
            *(
                f"**{label.format(number=number, count=len(hints))}** {_(hint)}"
                for number, hint in enumerate(hints[:taken], 1)
            ),
            _("*Run the cell again for the next hint.*")
            if taken < len(hints)
            else _("*There are no more hints.*"),
        )

    def summary(self) -> None:
        """Show a table of the answers given and their states, to hand in."""
        heading = [_(self.title), repr(self), _verbatim(self.student)]
        rows = [[_("Exercise"), _("Your answer"), _("Result"), _("Hints used")], [":--"] * 4]
        for number, (name, verdict) in enumerate(self._verdicts.items(), 1):
            sign, state = _STATES[verdict.state]
            title = f"{number}. {_(self._tasks[name].title)}"
            hints = str(self._hints_taken[name])
            rows.append([title, _verbatim(verdict.given) or "—", f"{sign} {_(state)}", hints])
        right = sum(verdict.state == "right" for verdict in self._verdicts.values())
        _display(
            f"**{' · '.join(filter(None, heading))}**",
            "\n".join(f"| {' | '.join(row)} |" for row in rows),
            _("Correct answers: {right} of {count}.").format(right=right, count=len(self._tasks)),
        )

    def _task(self, name: str) -> Task:
        if not isinstance(name, str) or name not in self._tasks:
            message = _("There is no exercise {name!r}. Write one of these first: {known}.")
            raise InputError(message.format(name=name, known=", ".join(map(repr, self._tasks))))
        return self._tasks[name]


def _verbatim(text: object) -> str:
    """A student's text, safe from Markdown, HTML and MathJax."""
    line = " ".join(str(text).split())
    line = line if len(line) <= 200 else line[:200] + "…"
    escaped = re.sub(r"[!#$&*:<>@\[\\\]_`|~]", lambda found: f"&#{ord(found[0])};", line)
    return f"<code>{escaped}</code>" if line else ""


def _display(*paragraphs: str) -> None:
    from IPython import get_ipython
    from IPython.display import display

    text = "\n\n".join(paragraphs)
    if get_ipython():
        display({"text/markdown": text, "text/plain": text}, raw=True)
    else:
        print(text)
