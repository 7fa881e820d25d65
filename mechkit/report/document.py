"""The five parts put together as one page, and saved without replacing any file."""

import html
import io
import os
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..i18n import N_, _, language
from ..linkage import Mechanism
from ..linkage.model.names import suggestion
from ..linkage.plans.free_bodies import Balancing
from ..saving import numbered, write_new
from . import data, dynamics, forces, kinematics, positions, structure
from .blocks import Block, Drawing, Table, Text, attempt, escape, to_html
from .project import Project

PARTS = (
    (N_("The mechanism and its data"), data.data),
    (N_("1. Structure"), structure.structure),
    (N_("2. Positions"), positions.positions),
    (N_("3. Velocities and accelerations"), kinematics.motion),
    (N_("4. Forces"), forces.forces),
    (N_("5. Dynamics and the flywheel"), dynamics.dynamics),
)


class Report:
    """The report on a project. `report["positions"]` is one of its drawings or tables.

    `student` is written under the title. `progress`, if given, is called again and again during the
    work with a line that says how far it has got.

    >>> from mechkit.chapters.your_mechanism import machine
    >>> report = Report(Project(machine("slider_crank")))
    >>> report["pairs"].columns["Pair"]
    ['A', 'B', 'guide', 'C']
    """

    def __init__(
        self, project: Project, student: str = "", progress: Callable[[str], object] | None = None
    ) -> None:
        self.project, self.student = project, str(student)
        self._progress = progress or (lambda _line: None)
        self._parts: dict[tuple[str, int], list[Block]] = {}

    def __repr__(self) -> str:
        return f"<Report on {self.project.mechanism.name!r}>"

    def part(self, part: int) -> list[Block]:
        """The paragraphs, tables and drawings of one part: 1 to 5, or 0 for the data."""
        if part not in range(len(PARTS)):
            raise InputError(_("The parts of a report are numbered from 0 to 5."))
        key = language(), part
        if key not in self._parts:
            title, make = PARTS[int(part)]
            blocks = []
            for block in attempt(make, self.project):
                self._progress(_("{part}: calculating").format(part=_(title)))
                blocks.append(block)
            self._parts[key] = blocks
        return self._parts[key]

    def _named(self) -> Iterator[Table | Drawing]:
        for part in range(len(PARTS)):
            yield from (block for block in self.part(part) if not isinstance(block, Text))

    def __getitem__(self, name: str) -> Table | Drawing:
        for block in self._named():
            if block.name == name:
                return block
        advice = suggestion(str(name), [block.name for block in self._named()])
        message = _("This report has no drawing or table {name!r}.").format(name=name)
        raise InputError(f"{message} {advice}")

    def show(self, part: int) -> None:
        """Show one part in a notebook."""
        from IPython.display import display

        display(*self.part(part))

    def html(self) -> str:
        """One page that needs no other file, no script and no network."""
        name = self.project.mechanism.name
        style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
        advice = _("Print on A4 at 100 %, not “fit to page”. This bar must then be 50 mm long:")
        lines = [
            f'<!DOCTYPE html>\n<html lang="{language()}">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{html.escape(name)}</title>\n<style>\n{style}</style>\n</head>\n<body>",
            f"<h1>{escape(name)}</h1>",
            f'<p class="student">{escape(self.student)}</p>',
            f'<p class="advice">{escape(advice)} <span class="ruler"></span></p>',
        ]
        counts: Counter[type] = Counter()
        for part, (title, _blocks) in enumerate(PARTS):
            lines.append(f"<h2>{escape(_(title))}</h2>")
            blocks = self.part(part)
            for done, block in enumerate(blocks):
                line = _("{part}: drawing, {percent} %")
                self._progress(line.format(part=_(title), percent=100 * done // len(blocks)))
                counts[type(block)] += 1
                lines.append(to_html(block, counts[type(block)]))
        return "\n".join([*lines, "</body>\n</html>\n"])

    def files(self) -> dict[str, bytes]:
        """Every drawing as SVG at true scale, and every table as CSV, by file name."""
        return dict(block.file() for block in self._named())

    def archive(self) -> bytes:
        """`files` as one ZIP file."""
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in self.files().items():
                archive.writestr(name, content)
        return packed.getvalue()


def write_report(
    mechanism: Mechanism,
    path: str | os.PathLike[str],
    *,
    rpm: float | None = None,
    speed: float | None = None,
    position: float | None = None,
    delta: float | None = None,
    folder: str | os.PathLike[str] | None = None,
    student: str = "",
    number: int | str | None = None,
    acceleration: float | None = None,
    true_motion: bool | None = None,
    balancing: Balancing | None = None,
    progress: Callable[[str], object] | None = None,
) -> Path:
    """Write the page, and the drawings and tables into `folder`. Return the page's path.

    `student` and `progress` are as for `Report`, and the other settings as for `Project`.

    Nothing is replaced: if a name is taken, -2, -3, ... is added to it. A `folder` is used as
    named while it is empty, and is otherwise numbered like the page.
    """
    settings: dict[str, Any] = {"rpm": rpm, "speed": speed, "position": position, "delta": delta}
    settings |= {"number": number, "acceleration": acceleration, "true_motion": true_motion}
    settings["balancing"] = balancing
    report = Report(Project(mechanism, **settings), student, progress)
    page = Path(path).expanduser()
    written = write_new(page / "report.html" if page.is_dir() else page, report.html().encode())
    if folder is not None:
        names = numbered(Path(folder).expanduser().absolute(), "")
        free = next(each for each in names if _is_free(each, written))
        for name, content in report.files().items():
            write_new(free / name, content)
    return written


def _is_free(folder: Path, page: Path) -> bool:
    if not folder.is_dir():
        return not os.path.lexists(folder)
    return all(each.resolve() == page.resolve() for each in folder.iterdir())
