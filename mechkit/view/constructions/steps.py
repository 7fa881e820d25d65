"""One step of a construction as plain data, and as a scene."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ...i18n import _
from ..scene.layout import LINE, MARGIN
from ..scene.panels import Column, Panel, Part, Row, Scene, Table
from ..scene.text import width, wrap

WIDTH = 900
DRAWINGS_HEIGHT = 340
TABLE_HEIGHT = 88
TEXT_SIZE = 13
TEXT_WIDTH = WIDTH - 2 * MARGIN
BETWEEN_FORMULAS = ";     "


class Term(NamedTuple):
    """A term of an equation and what is known of it, as text. "?" stands for what is sought.

    In an equation of moments, `direction` holds the arm.
    """

    symbol: str
    size: str
    direction: str


class Drawings(NamedTuple):
    """How to draw each panel of a step. Most are never looked at, so drawing waits till then."""

    scheme: Callable[[], Panel]
    body: Callable[[], Panel] | None = None
    plan: Callable[[], Panel] | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Step:
    """One line of a construction. As a cell's last line it shows as a picture.

    `title` names the part being solved and `links` are lit. `equation` gives the line, `terms` say
    what is known in it, `sentence` what is drawn, and `working` holds the formulas with their
    numbers. In all of them `_{…}` is a subscript and `^{…}` a superscript. `kind` is "start",
    "vector", "line", "crossing", "turning", "similar", "body", "moments", "polygon" or "result".
    """

    kind: str
    title: str
    links: tuple[str, ...]
    sentence: str
    _keywords: KW_ONLY
    drawings: Drawings
    equation: str = ""
    terms: tuple[Term, ...] = ()
    working: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Step {self.kind!r}>"

    @property
    def scheme(self) -> Panel:
        """The whole mechanism, in its file's unit, with the step's links lit."""
        return self.drawings.scheme()

    @property
    def body(self) -> Panel | None:
        """The free body, in the file's unit, if the step has one."""
        return self.drawings.body() if self.drawings.body else None

    @property
    def plan(self) -> Panel | None:
        """The plan, polygon or lever as far as it is drawn, in millimetres, if the step has one."""
        return self.drawings.plan() if self.drawings.plan else None

    @property
    def table(self) -> tuple[list[str], list[list[str]]]:
        """The header and the two rows that tell what is known of each term."""
        second = _("arm") if self.kind == "moments" else _("direction")
        symbols, sizes, directions = ([term[row] for term in self.terms] for row in range(3))
        return ["", *symbols], [[_("size"), *sizes], [second, *directions]]

    @cached_property
    def text(self) -> str:
        """The sentence, and under it the working, with as many formulas to a line as fit."""
        rows = [self.sentence]
        for count, formula in enumerate(self.working):
            joined = rows[-1] + BETWEEN_FORMULAS + formula
            if count and width(joined, TEXT_SIZE) < TEXT_WIDTH:
                rows[-1] = joined
            else:
                rows.append(formula)
        return "\n".join(rows)

    @cached_property
    def _lines(self) -> int:
        return len(wrap(self.text, TEXT_SIZE, TEXT_WIDTH))

    def scene(self, among: Sequence["Step"] = ()) -> Scene:
        """The step as a picture. It is as high as any of `among`, so stepping moves nothing."""
        scheme, body, plan = self.scheme, self.body, self.plan
        panels = [panel for panel in (scheme, body, plan) if panel]
        sizes = ((2, 4, 4) if plan else (2, 8)) if body else (4, 5) if plan else None
        header, rows = self.table if self.terms else ([], [])
        sought = {
            (r, c): "red" for r, row in enumerate(rows) for c, x in enumerate(row) if "?" in x
        }
        table = Table(rows, header=header, title=self.equation, colours=sought)
        parts: list[Part] = [Row(panels, sizes), table]
        count = max(step._lines for step in (self, *among))
        note = self.text + "\n " * (count - self._lines)
        height = DRAWINGS_HEIGHT + TABLE_HEIGHT + LINE * (count + 1)
        content = Column(parts, (DRAWINGS_HEIGHT, TABLE_HEIGHT))
        return Scene(content, note=note, width=WIDTH, height=height)

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return self.scene()._repr_mimebundle_(**options)
