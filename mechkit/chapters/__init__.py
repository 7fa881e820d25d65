"""The chapters of the workbook. Each is a package, imported only when it is asked for."""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from ..errors import InputError
from ..exercise import Exercises, Task
from ..i18n import N_, _

__all__ = ["CHAPTERS", "Chapter", "exercises", "find_chapter"]


@dataclass(frozen=True)
class Chapter:
    number: int
    slug: str
    title: str

    @property
    def notebook(self) -> str:
        return f"{self.number:02}_{self.slug}.ipynb"

    @property
    def module(self) -> ModuleType:
        """The chapter's package, with its TASKS and EXPLORERS."""
        return import_module(f"{__name__}.{self.slug}")

    @property
    def tasks(self) -> tuple[Task, ...]:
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
    """A chapter's exercises in one variant, from 1 to 999. `student` signs the summary."""
    found = find_chapter(chapter)
    return Exercises(found.tasks, variant, student, found.title)
