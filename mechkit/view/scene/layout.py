"""From a scene to layers of marks. All layout happens here, so the two renderers agree."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from . import text as texts
from .axes import PADDING, data_limits, flat_layer
from .marks import (
    BOLD_WIDTH,
    Array,
    Box,
    Layer,
    Mark,
    Window,
    frame_texts,
    legend_key,
    stroke,
    text_width,
    write,
)
from .panels import Column, Panel, Panel3D, Part, Row, Scene, Table
from .shapes import Label, Readout, Text
from .space import solid_layer

MARGIN = 4
LINE = 18
TABLE_ROW = 22
# In a narrow window, in pixels:
LOWEST_PANEL = 170
SMALLEST_TEXT = 12

Leaf = Panel | Panel3D | Table


@dataclass
class Sheet:
    """A scene laid out. The first layer holds axes, titles and tables; the panels follow."""

    width: float
    height: float
    layers: list[Layer]

    @property
    def frames(self) -> int:
        """How many frames the moving marks have; 1 if nothing moves."""
        counts = {1}
        for layer in self.layers:
            for mark in layer.marks:
                counts.add(len(mark.points))
                if mark.lean is not None:
                    counts |= {len(mark.lean), len(mark.style["texts"])}
        if len(counts) > 2:
            raise ValueError(f"The shapes disagree on the number of frames: {sorted(counts)}")
        return max(counts)


def lay_out(
    scene: Scene,
    pixels_per_unit: float | None = None,
    *,
    room: float | None = None,
    windows: Mapping[int, Window] | None = None,
) -> Sheet:
    """Turn a scene into marks.

    `pixels_per_unit` fixes the scale of flat panels. `room` is the width of a narrow window, in
    which the panels stand one above another. `windows` are zoomed panels, by their layer's index.
    """
    width = _narrow_width(scene, room) if room else scene.width
    page, footer = _footer(scene, width - 2 * MARGIN)
    boxes = _stacked(scene, width) if room else _arranged(scene, footer)
    height = scene.height
    if room:
        bottom = max((box[1] + box[3] for _part, box in boxes), default=0)
        height = bottom + 2 + footer + MARGIN
    for mark in page:
        mark.points[..., 1] += height - MARGIN - footer
    layers = [Layer((0, 0, width, height), page)]
    for part, (left, top, wide, tall) in boxes:
        used = _heading(part, (left, top, wide, tall), page)
        box = (left, top + used, wide, max(tall - used, 10))
        if isinstance(part, Table):
            page += _table(part, box)
        elif isinstance(part, Panel3D):
            layers.append(solid_layer(part, box))
        else:
            window = (windows or {}).get(len(layers))
            layers.append(flat_layer(part, box, page, pixels_per_unit, window))
    return Sheet(width, height, layers)


def _footer(scene: Scene, room: float) -> tuple[list[Mark], float]:
    """The readouts and the note, written from the height 0 down, and the height that they take."""
    marks: list[Mark] = []
    x, y = 0.0, LINE / 2
    for readout in scene.readouts:
        lines = [write(readout, (0, 0), size=13)]
        if lines[0].style["room"] > room:
            lines = [write(line, (0, 0), size=13) for line in _wrapped(readout, 13, room)]
        for mark in lines:
            if x and x + mark.style["room"] > room:
                x, y = 0.0, y + LINE
            mark.points[...] = MARGIN + x, y + 2
            x += mark.style["room"] + 22
        marks += lines
    if marks:
        y += LINE + 2
    for line in _wrapped(scene.note, 13, room):
        marks.append(write(line, (MARGIN, y), size=13))
        y += LINE
    return marks, y - LINE / 2


def _wrapped(text: Text, size: float, room: float) -> Sequence[Text]:
    """The lines of a paragraph. One that follows the frame has as many as its longest needs."""
    if isinstance(text, str):
        return texts.wrap(text, size, room)
    strings = frame_texts(text)
    if texts.width(max(strings, key=len), size) < 0.9 * room and "\n" not in "".join(strings):
        return [text]
    paragraphs = [texts.wrap(each, size, room) for each in strings]
    return [Readout("{}", lines) for lines in zip_longest(*paragraphs, fillvalue="")]


def _arranged(scene: Scene, footer: float) -> list[tuple[Leaf, Box]]:
    """Each panel and table with its box, in the scene's own rows and columns."""
    height = scene.height - 2 * MARGIN - footer - 2
    return list(_divided(scene.content, (MARGIN, MARGIN, scene.width - 2 * MARGIN, height)))


def _divided(part: Part, box: Box) -> Iterator[tuple[Leaf, Box]]:
    if not isinstance(part, Row | Column):
        yield part, box
        return
    left, top, width, height = box
    across = isinstance(part, Row)
    gap = 16 if across else 6
    sizes = np.array(part.sizes or [1] * len(part.parts), float)
    sizes *= ((width if across else height) - gap * (len(sizes) - 1)) / (sizes.sum() or 1)
    start = left if across else top
    for inner, size in zip(part.parts, sizes.tolist(), strict=True):
        yield from _divided(
            inner, (start, top, size, height) if across else (left, start, width, size)
        )
        start += size + gap


def _narrow_width(scene: Scene, room: float) -> float:
    """`room`, or more where a table or a label could not be read in it."""
    needed = [room]
    for part in scene.panels:
        if isinstance(part, Table):
            needed.append(SMALLEST_TEXT * _column_ems(part).sum() + 2 * MARGIN)
        else:
            labels = (shape for shape in part.shapes if isinstance(shape, Label))
            needed += [text_width(each.text, each.size) + 2 * MARGIN for each in labels]
    return float(min(max(needed), max(scene.width, room)))


def _stacked(scene: Scene, width: float) -> list[tuple[Leaf, Box]]:
    """Each panel and table with its box, one above another."""
    room, top = width - 2 * MARGIN, float(MARGIN)
    boxes: list[tuple[Leaf, Box]] = []
    for part, (_left, _top, wide, tall) in _arranged(scene, 2 * LINE):
        if isinstance(part, Table):
            tall = TABLE_ROW * (len(part.rows) + bool(part.header))
        elif not part.shapes:
            tall = 0
        elif isinstance(part, Panel) and part.equal:
            across, up = np.abs(np.diff(data_limits(part))).ravel().tolist()
            tall = max(min(tall, room * up / across + 2 * PADDING), LOWEST_PANEL)
        else:
            tall = max(tall * min(room / wide, 1), LOWEST_PANEL)
        tall += _heading(part, (MARGIN, top, room, tall), [])
        boxes.append((part, (MARGIN, top, room, tall)))
        top += tall + LINE / 2
    return boxes


def _heading(part: Leaf, box: Box, page: list[Mark]) -> float:
    """Write the title, the y label and the legend above a panel, and return their height.

    The y label is level, as in textbooks, so that a long one fits over a low plot.
    """
    left, top, width, _height = box
    y = top + LINE / 2
    if part.title:
        for line in _wrapped(part.title, 13 * BOLD_WIDTH, width):
            page.append(write(line, (left, y), size=13, bold=True))
            y += LINE
    if isinstance(part, Table):
        return y - LINE / 2 - top
    x = left
    for index, line in enumerate(texts.wrap(getattr(part, "ylabel", ""), 12, width)):
        y += LINE * bool(index)
        page.append(write(line, (left, y)))
        x = left + texts.width(line, 12) + 18
    entries = {shape.legend: shape for shape in part.shapes if shape.legend}
    for name, shape in entries.items():
        needed = 23 + texts.width(name, 12)
        if x > left and x + needed > left + width:
            x, y = left, y + LINE - 2
        page += [legend_key(shape, x, y), write(name, (x + 23, y))]
        x += needed + 12
    return y + (LINE / 2 if x > left else -LINE / 2) - top


def _column_ems(table: Table) -> Array:
    """The width that each column needs, in ems."""
    rows = [table.header, *table.rows]
    widths = np.zeros(max(map(len, rows)))
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            widths[column] = max(widths[column], text_width(cell, 1 if index else BOLD_WIDTH) + 1)
    return widths


def _table(table: Table, box: Box) -> list[Mark]:
    left, top, width, height = box
    rows = [table.header, *table.rows] if table.header else list(table.rows)
    if not rows:
        return []
    first = 1 if table.header else 0
    widths = _column_ems(table)
    step = min(TABLE_ROW, height / len(rows))
    size = min(13, step * 0.8, width / widths.sum())
    widths = widths * size + min(14, (width - widths.sum() * size) / len(widths))
    edges = left + np.concatenate([[0], np.cumsum(widths)])
    marks = []
    for index, row in enumerate(rows):
        y = top + step * (index + 1)
        marks.append(stroke([(left, y), (edges[-1], y)], "grey" if index < first else "faint"))
        for column, cell in enumerate(row):
            colour = table.colours.get((index - first, column), "ink")
            at = (edges[column] + 2, y - step / 2)
            marks.append(write(cell, at, size=size, fill=colour, bold=index < first))
    return marks
