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
# In widths of a digit: the room for numbers across the page, and what a cell adds to its number.
ACROSS_THE_PAGE, CELL_PADDING = 84, 0.6
# Such a table is set in this many points, or as few as these, before it is cut in two.
TYPE_SIZE, SMALLEST_TYPE = 9, 7
# A table with more rows than this may run on to the next page.
LONG_TABLE = 16
# A superscript over a subscript. The style is inline, since a notebook has no style sheet of ours.
STACKED = (
    r'<span style="white-space:nowrap">\1'
    '<span style="display:inline-block;vertical-align:-0.3em;text-align:left">'
    r'<sup style="display:block;position:static;line-height:0.95">\3</sup>'
    r'<sub style="display:block;position:static;line-height:0.95">\2</sub></span></span>'
)


def escape(text: str) -> str:
    """Text that stays text: in a notebook, formulas are sought between $ and after a backslash."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))


def markup(text: str) -> str:
    """HTML for text with the view's subscripts and superscripts."""
    forms = {"": "{}", "_": "<sub>{}</sub>", "^": "<sup>{}</sup>"}
    written = "".join(forms[level].format(escape(piece)) for piece, level in pieces(text))
    written = re.sub(r"(?<=\d)e(?:\+|(−))0?(\d+)\b", r"·10<sup>\1\2</sup>", written)
    return re.sub(r"(\w?\u20d7?)<sub>([^<]*)</sub><sup>([^<]*)</sup>", STACKED, written)


def vector_text(values: tuple[float, float], unit: float = 1.0) -> str:
    """(x; y), in units of this size."""
    return "({};\u00a0{})".format(*(number(round(value / unit, 12)) for value in values))


@dataclass(frozen=True, repr=False)
class Text:
    """A paragraph. Its `style` is "", "heading", "step", "equation", or "note" for a caveat."""

    text: str
    style: str = ""

    def __repr__(self) -> str:
        return plain(self.text)

    def _repr_html_(self) -> str:
        if self.style == "heading":
            return f"<h3>{markup(self.text)}</h3>"
        return f'<p class="{self.style}">{markup(self.text)}</p>'


# The attributes of a table's cell, and its HTML.
Cell = tuple[str, str]


def _row(tag: str, cells: Sequence[Cell]) -> str:
    return "<tr>" + "".join(f"<{tag}{kind}>{text}</{tag}>" for kind, text in cells) + "</tr>\n"


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Columns of text or numbers under their headings. NaN is a dash.

    The numbers of a column get the same decimals, unless they are `mixed`: then each has
    four figures, or as many `figures` as are asked for. A table `across` is printed with its
    columns as rows, the way that positions run across a textbook's page.
    """

    name: str
    caption: str
    columns: Mapping[str, Sequence[Any] | np.ndarray]
    mixed: bool = False
    figures: int | None = None
    across: bool = False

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
        return self.html()

    def html(self, label: str = "") -> str:
        """The table as HTML, with a `label` before its caption. A wide one is continued below."""
        values = [c for cells in self.columns.values() for c in cells if isinstance(c, float)]
        noise = NOISE * np.nanmax(np.abs([1.0, *values]))
        columns = [self._column(*column, noise) for column in self.columns.items()]
        if self.across:
            names = [(' class="number"', name) for _kind, name in columns[0][1:]]
            headings = [("", column[0][1]) for column in columns]
            columns = [headings, *map(list, zip(names, *(column[1:] for column in columns[1:])))]
        first, *rest = columns
        parts, size = len(rest) / (MOST_COLUMNS - 1), ""
        if self.across:
            widths = [max(len(text) for _kind, text in column) + CELL_PADDING for column in rest]
            parts = sum(widths) / ACROSS_THE_PAGE
            if 1 < parts < TYPE_SIZE / SMALLEST_TYPE:
                parts, size = 1, f' style="font-size:{TYPE_SIZE / parts:.1f}pt"'
        width = math.ceil(len(rest) / math.ceil(parts))
        style = "across" * self.across + " long" * (len(first) > LONG_TABLE)
        caption, tables = f"<caption>{escape(label)}{markup(self.caption)}</caption>", []
        for start in range(0, len(rest), width):
            head, *rows = zip(first, *rest[start : start + width])
            body = "".join(_row("td", row) for row in rows)
            tables.append(
                f'<table class="{style.strip()}"{size}>{"" if start else caption}\n'
                f"<thead>{_row('th', head)}</thead>\n<tbody>{body}</tbody></table>"
            )
        return '<div class="table">' + "\n".join(tables) + "</div>"

    def _column(self, heading: str, cells: Sequence[Any] | np.ndarray, noise: float) -> list[Cell]:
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
            (' class="number"', self._number(float(cell), noise, digits))
            if isinstance(cell, Real)
            else ("", markup(cell))
            for cell in cells
        ]
        return [(shown[0][0], markup(heading).replace(" °", "\u00a0°")), *shown]

    def _number(self, value: float, noise: float, digits: int | None) -> str:
        value *= abs(value) > noise
        if self.figures and value and math.isfinite(value):
            rounded = Decimal(f"{value:.{self.figures}g}")
            digits = max(0, -int(rounded.as_tuple().exponent))
        return number(value, digits)


@dataclass(frozen=True, eq=False, repr=False)
class Drawing:
    """A scene of one panel, printed at `scale` of its units to a millimetre of paper.

    A scene with no `scale` is a sketch, and may have several panels.
    """

    name: str
    scene: Scene
    scale: float | None = 1.0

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
    return Table(name, caption, {_("Pos."): list(cycle.positions), **columns}, across=True)


def quantities(name: str, caption: str, rows: Sequence[tuple[str, Any, str]]) -> Table:
    """A table of (quantity, value, unit) rows, to the five figures that textbooks print."""
    header = (_("Quantity"), _("Value"), _("Unit"))
    return replace(Table.of_rows(name, caption, header, rows), figures=5)


def to_html(block: Block, count: int = 0) -> str:
    """A block as part of the page. A table or a drawing is numbered `count`."""
    if isinstance(block, Text):
        return block._repr_html_()
    if isinstance(block, Table):
        return block.html(_("Table {count}. ").format(count=count))
    # The page needs neither the file's prologue nor the names of its groups, which would repeat.
    svg = re.sub(r'<metadata>.*?</metadata>|(?<=<g) id="[^"]*"', "", block.svg, flags=re.DOTALL)
    caption = escape(_("Figure {count}").format(count=count))
    return f"<figure>{svg[svg.index('<svg') :]}<figcaption>{caption}</figcaption></figure>"


def attempt(part: Callable[..., Blocks], *arguments: Any) -> Blocks:
    """The blocks of a part as far as they can be made, and then the reason why not."""
    try:
        yield from part(*arguments)
    except MechkitError as error:
        yield Text(as_typed(str(error)), "note")
