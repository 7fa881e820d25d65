"""`mechkit mark`: who solved what, from a folder or ZIP of students' notebooks."""

import argparse
import sys
from pathlib import Path

from ..errors import InputError
from ..exercise.saved import one_line
from ..i18n import _
from ..marking import attendance, register
from ..marking.hand_ins import File, hand_ins, list_files
from ..marking.marks import Mark, mark_notebook
from ..marking.roster import read_roster
from . import spreadsheet
from .console import plain_text

# Plain characters: the font of a Windows console has no ticks.
_SIGNS = {"right": "+", "wrong": "-", "unreadable": "?", "unanswered": "."}
_FILES_PER_LINE = 50  # of progress, where a line cannot be written over
_OTHERS_SHOWN = 10


def summary() -> str:
    return _("mark a folder or ZIP of students' notebooks")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, help=_("a folder or ZIP with the notebooks, at any depth"))
    add("--roster", type=Path, metavar="FILE", help=_("the group's list, as .xlsx or CSV"))
    spreadsheet.add_arguments(parser)


def run(options: argparse.Namespace) -> None:
    if options.csv:
        spreadsheet.check_path(options)
        if options.roster and options.csv.resolve() == options.roster.resolve():
            raise InputError(_("The marks would replace the roster. Give --csv another name."))
    roster = read_roster(options.roster) if options.roster else []
    marks, others = _mark_files(list_files(options.folder))
    if not marks:
        raise InputError(_("There are no notebooks in {path}.").format(path=options.folder))
    marks += attendance.compare(marks, roster)

    print(*register.lines(marks, _SIGNS), sep="\n")
    if roster:
        message = _("Students on the roster: {count}, of whom {given} have a variant there.")
        print(message.format(count=len(roster), given=sum(bool(each.variant) for each in roster)))
    if others:
        names = ", ".join(others[:_OTHERS_SHOWN]) + ", …" * (len(others) > _OTHERS_SHOWN)
        print(_("Passed over, as they are not notebooks: {names}").format(names=names))
    for line in register.lessons(marks):
        print(f"  {plain_text(line)}" if line.startswith(" ") else f"\n{line}")
    if options.csv:
        print()
        spreadsheet.write(options, register.table(marks))


def _mark_files(files: list[File]) -> tuple[list[Mark], list[str]]:
    """The marks, and the names of the files that are no notebooks."""
    marks, others = [], []
    for done, file in enumerate(files, 1):
        for hand_in in hand_ins(file):
            if hand_in.content is None and not hand_in.problem:
                others.append(one_line(hand_in.name))
            else:
                marks += mark_notebook(hand_in)
        _show_progress(done, len(files))
    return marks, others


def _show_progress(done: int, count: int) -> None:
    line = _("Files read: {done} of {count}").format(done=done, count=count)
    if done == count or sys.stderr.isatty() or done % _FILES_PER_LINE == 0:
        is_rewritten = done < count and sys.stderr.isatty()
        print(line, end="\r" if is_rewritten else "\n", file=sys.stderr, flush=True)
