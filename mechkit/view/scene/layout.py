"""From a scene to layers of marks. All layout happens here, so the two renderers agree."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from . import text as texts
from .axes import flat_layer, solid_layer
from .marks import Box, Layer, Mark, frame_texts, legend_key, stroke, text_width, write
from .panels import Column, Panel, Panel3D, Part, Row, Scene, Table
from .shapes import Readout, Text

MARGIN = 4
LINE = 18


@dataclass
class Sheet:
    """A scene laid out. The first layer holds axes, titles and tables; the panels follow."""

    width: float
    height: float
    layers: list[Layer]

    @property
    def frames(self) -> int:
        counts = {1}
        for layer in self.layers:
            for mark in layer.marks:
                counts.add(len(mark.points))
                if mark.lean is not None:
                    counts |= {len(mark.lean), len(mark.style["texts"])}
        if len(counts) > 2:
            raise ValueError(f"The shapes disagree on the number of frames: {sorted(counts)}")
        return max(counts)


def lay_out(scene: Scene, pixels_per_unit: float | None = None) -> Sheet:
    sheet = Sheet(scene.width, scene.height, [Layer((0, 0, scene.width, scene.height))])
    room = scene.width - 2 * MARGIN
    page = sheet.layers[0].marks
    bottom = scene.height - MARGIN
    for line in reversed(_wrapped(scene.note, 13, room)):
        page.append(write(line, (MARGIN, bottom - LINE / 2), size=13))
        bottom -= LINE
    if scene.readouts:
        readouts = [write(each, (MARGIN, 0), size=13) for each in scene.readouts]
        x, y = float(MARGIN), 0.0
        for mark in readouts:
            if x > MARGIN and x + mark.style["room"] > room:
                x, y = MARGIN, y + LINE
            mark.points[...] = x, y
            x += mark.style["room"] + 22
        for mark in readouts:
            mark.points[..., 1] += bottom - y - LINE / 2
        page += readouts
        bottom -= y + LINE + 2
    _place(scene.content, (MARGIN, MARGIN, room, bottom - MARGIN - 2), sheet, pixels_per_unit)
    return sheet


def _wrapped(text: Text, size: float, room: float) -> Sequence[Text]:
    """The lines of a paragraph. One that follows the frame has as many as its longest needs."""
    if isinstance(text, str):
        return texts.wrap(text, size, room)
    paragraphs = [texts.wrap(each, size, room) for each in frame_texts(text)]
    return [Readout("{}", lines) for lines in zip_longest(*paragraphs, fillvalue="")]


def _place(part: Part, box: Box, sheet: Sheet, pixels_per_unit: float | None = None) -> None:
    left, top, width, height = box
    page = sheet.layers[0].marks
    if isinstance(part, Row | Column):
        across = isinstance(part, Row)
        gap = 16 if across else 6
        sizes = np.array(part.sizes or [1] * len(part.parts), float)
        sizes *= ((width if across else height) - gap * (len(sizes) - 1)) / (sizes.sum() or 1)
        start = left if across else top
        for inner, size in zip(part.parts, sizes.tolist(), strict=True):
            _place(
                inner, (start, top, size, height) if across else (left, start, width, size), sheet
            )
            start += size + gap
        return
    used = _heading(part, box, page)
    box = (left, top + used, width, max(height - used, 10))
    if isinstance(part, Table):
        page += _table(part, box)
    elif isinstance(part, Panel3D):
        sheet.layers.append(solid_layer(part, box))
    else:
        sheet.layers.append(flat_layer(part, box, page, pixels_per_unit))


def _heading(part: Panel | Panel3D | Table, box: Box, page: list[Mark]) -> float:
    """Write the title, the y label and the legend above a panel, and return their height.

    The y label is level, as in textbooks, so that a long one fits over a low plot.
    """
    left, top, width, _height = box
    y = top + LINE / 2
    if part.title:
        title = part.title
        for line in texts.wrap(title, 13 * 1.14, width) if isinstance(title, str) else [title]:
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


def _table(table: Table, box: Box) -> list[Mark]:
    left, top, width, height = box
    rows = [table.header, *table.rows] if table.header else list(table.rows)
    if not rows:
        return []
    first = 1 if table.header else 0
    widths = np.zeros(max(map(len, rows)))
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            needed = text_width(cell, 1.14 if index < first else 1) + 1
            widths[column] = max(widths[column], needed)
    step = min(22, height / len(rows))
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
