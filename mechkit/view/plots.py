"""The usual plot: quantities against the input, with a cursor tied to the frame."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .scene import Panel
from .shapes import SERIES, Dash, Line, Marker, Rule, Shape


def curves(
    x: ArrayLike,
    series: Mapping[str, ArrayLike],
    *,
    xlabel: str,
    ylabel: str,
    cursor: bool = True,
    colours: Sequence[str] = SERIES,
    dashes: Sequence[Dash] = ("solid",),
    extra: Sequence[Shape] = (),
    **options: Any,
) -> Panel:
    """A panel with a curve for each entry of `series` (legend: values), ready to save as CSV.

    With `cursor`, sample i belongs to frame i. `extra` shapes lie under the curves, and `options`
    go to `Panel`. A single curve needs no legend: name it "".
    """
    x = np.asarray(x, float)
    lines: list[Shape] = []
    cursors: list[Shape] = [Rule(x=x)]
    columns: dict[str, ArrayLike] = {xlabel: x}
    for (name, y), colour, dash in zip(series.items(), cycle(colours), cycle(dashes)):
        points = np.stack(np.broadcast_arrays(x, np.asarray(y, float)), axis=-1)
        lines.append(Line(points, colour=colour, dash=dash, legend=name))
        cursors.append(Marker(points, colour=colour, size=4))
        columns[f"{name}: {ylabel}" if name else ylabel] = points[:, 1]
    options.setdefault("xlim", (float(np.nanmin(x)), float(np.nanmax(x))))
    options.setdefault("columns", columns)
    shapes = [*extra, *lines, *(cursors if cursor else ())]
    return Panel(shapes, xlabel=xlabel, ylabel=ylabel, **options)
