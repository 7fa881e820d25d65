"""The chapters of the workbook. Each is a package, imported only when it is asked for."""

from dataclasses import dataclass
from functools import cache
from importlib import import_module
from types import ModuleType

from ..errors import InputError
from ..exercise import Exercises, Task
from ..exercise.sheet import SHIPPED_VARIANT, display_text, in_notebook
from ..exercise.task import read_variant
from ..i18n import N_, _

__all__ = ["CHAPTERS", "Chapter", "exercises", "find_chapter"]


@dataclass(frozen=True)
class Chapter:
    """A chapter: its `number`, the `slug` that names its files, and its English `title`."""

    number: int
    slug: str
    title: str

    @property
    def notebook(self) -> str:
        """The name of the chapter's file, such as "00_start.ipynb"."""
        return f"{self.number:02}_{self.slug}.ipynb"

    @property
    def module(self) -> ModuleType:
        """The chapter's package, with its TASKS and EXPLORERS."""
        return import_module(f"{__name__}.{self.slug}")

    @property
    def tasks(self) -> tuple[Task, ...]:
        """The chapter's exercises, in the order of their numbers."""
        return tuple(self.module.TASKS)


CHAPTERS = (
    Chapter(0, "start", N_("Getting started")),
    Chapter(1, "structure", N_("Structure of mechanisms")),
    Chapter(2, "grashof_zones", N_("Grashof zones")),
    Chapter(3, "special_positions", N_("Special positions")),
    Chapter(4, "impact_forces", N_("Forces and impact")),
    Chapter(5, "class_three", N_("Class III mechanisms")),
    Chapter(6, "hydraulic_kinematics", N_("Kinematics of a hydraulic drive")),
    Chapter(7, "hydraulic_forces", N_("Forces in a hydraulic drive")),
    Chapter(8, "your_mechanism", N_("Your own mechanism")),
    Chapter(9, "synthesis", N_("Synthesis of linkages")),
)


def find_chapter(name: str | int) -> Chapter:
    """The chapter called 2, "02", "grashof_zones" or "02_grashof_zones"."""
    wanted = str(name).strip().lower().removesuffix(".ipynb")
    for chapter in CHAPTERS:
        stem = chapter.notebook.removesuffix(".ipynb")
        if wanted in (str(chapter.number), stem[:2], chapter.slug, stem):
            return chapter
    known = ", ".join(f"{chapter.number} ({chapter.slug})" for chapter in CHAPTERS)
    message = _("There is no chapter {name!r}. Choose one of: {known}.")
    raise InputError(message.format(name=name, known=known))


def exercises(chapter: str | int, variant: int, student: str = "") -> Exercises:
    """A chapter's exercises in one variant, from 1 to 999. `student` signs the summary.

    Answers are kept for each chapter and variant, so calling this again loses none.

    >>> exercises("start", variant=3, student="Surname, group").data("output_angle").a
    270
    """
    tasks = _kept_exercises(find_chapter(chapter), read_variant(variant)).signed(student)
    if tasks.variant != SHIPPED_VARIANT and in_notebook():
        advice = _(
            "Each statement below names its variant. "
            "If that is not yours, choose **Run → Run All Cells**."
        )
        display_text(f"**{tasks!r}.** {advice}")
    return tasks


@cache
def _kept_exercises(chapter: Chapter, variant: int) -> Exercises:
    return Exercises(chapter.tasks, variant, title=chapter.title)
