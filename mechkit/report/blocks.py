"""What a report is made of. Each block can write itself as HTML and show itself in a notebook."""

import html
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from ..errors import MechkitError
from ..i18n import _
from ..linkage.notation import as_typed
from ..tables import csv_bytes
from ..view import Scene, number
from ..view.scene.text import pieces, plain
from .cycle import Cycle

# More columns than this do not fit across an A4 page, so the table is continued below.
MOST_COLUMNS = 10
# A number below this part of the table's largest is rounding.
NOISE = 1e-11
# A superscript over a subscript. The style is inline, since a notebook has no style sheet of ours.
STACKED = (
    '<span style="display:inline-flex;flex-direction:column-reverse;vertical-align:-0.3em">'
    r'<sub style="position:static;line-height:1">\1</sub>'
    r'<sup style="position:static;line-height:1">\2</sup></span>'
)


def escape(text: str) -> str:
    """Text that stays text: in a notebook, formulas are sought between $ and after a backslash."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))


def markup(text: str) -> str:
    """HTML for text with the view's subscripts and superscripts."""
    forms = {"": "{}", "_": "<sub>{}</sub>", "^": "<sup>{}</sup>"}
    written = "".join(forms[level].format(escape(piece)) for piece, level in pieces(text))
    return re.sub(r"<sub>([^<]*)</sub><sup>([^<]*)</sup>", STACKED, written)


def vector_text(values: tuple[float, float], unit: float = 1.0) -> str:
    """(x; y), in units of this size."""
    return "({};\u00a0{})".format(*(number(round(value / unit, 12)) for value in values))


@dataclass(frozen=True, repr=False)
class Text:
    """A paragraph. Its `style` is "", "heading", "equation", or "note" for why a part is absent."""

    text: str
    style: str = ""

    def __repr__(self) -> str:
        return plain(self.text)

    def _repr_html_(self) -> str:
        if self.style == "heading":
            return f"<h3>{markup(self.text)}</h3>"
        return f'<p class="{self.style}">{markup(self.text)}</p>'


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Columns of text or numbers under their headings. NaN is a dash.

    The numbers of a column get the same decimals, unless they are `mixed`: then each has
    four figures, or as many `figures` as are asked for.
    """

    name: str
    caption: str
    columns: Mapping[str, Sequence[Any] | np.ndarray]
    mixed: bool = False
    figures: int | None = None

    @classmethod
    def of_rows(
        cls,
        name: str,
        caption: str,
        header: Sequence[str],
        rows: Sequence[Sequence[Any]],
    ) -> "Table":
        """A table of mixed quantities, given row by row."""
        columns = {heading: [row[i] for row in rows] for i, heading in enumerate(header)}
        return cls(name, caption, columns, mixed=True)

    def __repr__(self) -> str:
        return plain(self.caption)

    def file(self) -> tuple[str, bytes]:
        """The name and the content of the table's CSV file."""
        rows = zip(*([heading, *cells] for heading, cells in self.columns.items()))
        cells = ([plain(c) if isinstance(c, str) else c for c in row] for row in rows)
        return f"{self.name}.csv", csv_bytes(cells)

    def _repr_html_(self) -> str:
        values = [c for cells in self.columns.values() for c in cells if isinstance(c, float)]
        noise = NOISE * np.nanmax(np.abs([1.0, *values]))
        first, *rest = (self._column(*column, noise) for column in self.columns.items())
        parts = math.ceil(len(rest) / (MOST_COLUMNS - 1))
        width = math.ceil(len(rest) / parts)
        tables = []
        for start in range(0, len(rest), width):
            head, *rows = ("".join(row) for row in zip(first, *rest[start : start + width]))
            body = "".join(f"<tr>{row}</tr>\n" for row in rows)
            tables.append(
                f"<table><caption>{markup(self.caption)}</caption>\n"
                f"<thead><tr>{head}</tr></thead>\n<tbody>{body}</tbody></table>"
            )
        return "\n".join(tables)

    def _column(self, heading: str, cells: Sequence[Any] | np.ndarray, noise: float) -> list[str]:
        sizes = np.abs([cell for cell in cells if isinstance(cell, float)])
        sizes = sizes[np.isfinite(sizes) & (sizes > noise)]
        digits: int | None = 0
        if self.mixed:
            digits = None
        elif sizes.size:
            # Four figures of the largest entry, and three of a small one.
            small = np.percentile(sizes[sizes > 1e-3 * sizes.max()], 25)
            digits = max(0, 3 - int(np.floor(np.log10(min(sizes.max(), 10 * small)) + 1e-9)))
        shown = [
            f'<td class="number">{self._number(float(cell), noise, digits)}</td>'
            if isinstance(cell, Real)
            else f"<td>{markup(cell)}</td>"
            for cell in cells
        ]
        kind = ' class="number"' if isinstance(cells[0], Real) else ""
        return [f"<th{kind}>{markup(heading)}</th>", *shown]

    def _number(self, value: float, noise: float, digits: int | None) -> str:
        value *= abs(value) > noise
        if self.figures and value and math.isfinite(value):
            rounded = Decimal(f"{value:.{self.figures}g}")
            digits = max(0, -int(rounded.as_tuple().exponent))
        return number(value, digits)


@dataclass(frozen=True, eq=False, repr=False)
class Drawing:
    """A scene of one panel, printed at `scale` of its units to a millimetre of paper."""

    name: str
    scene: Scene
    scale: float = 1.0

    def __repr__(self) -> str:
        return "<Scene>"

    @cached_property
    def svg(self) -> str:
        """The drawing as SVG text, true to scale."""
        return self.scene.svg(scale=self.scale)

    def file(self) -> tuple[str, bytes]:
        """The name and the content of the drawing's SVG file."""
        return f"{self.name}.svg", self.svg.encode()

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return self.scene._repr_mimebundle_(**options)


Block = Text | Table | Drawing
Blocks = Iterator[Block]


def by_position(cycle: Cycle, name: str, caption: str, columns: Mapping[str, Any]) -> Table:
    """A table with a row for each numbered position."""
    return Table(name, caption, {_("Pos."): list(cycle.positions), **columns})


def quantities(name: str, caption: str, rows: Sequence[tuple[str, Any, str]]) -> Table:
    """A table of (quantity, value, unit) rows, to the five figures that textbooks print."""
    header = (_("Quantity"), _("Value"), _("Unit"))
    return replace(Table.of_rows(name, caption, header, rows), figures=5)


def to_html(block: Block) -> str:
    """A block as part of the page."""
    if not isinstance(block, Drawing):
        return block._repr_html_()
    # The page needs neither the file's prologue nor the names of its groups, which would repeat.
    svg = re.sub(r'<metadata>.*?</metadata>|(?<=<g) id="[^"]*"', "", block.svg, flags=re.DOTALL)
    return f"<figure>{svg[svg.index('<svg') :]}</figure>"


def attempt(part: Callable[..., Blocks], *arguments: Any) -> Blocks:
    """The blocks of a part as far as they can be made, and then the reason why not."""
    try:
        yield from part(*arguments)
    except MechkitError as error:
        yield Text(as_typed(str(error)), "note")
