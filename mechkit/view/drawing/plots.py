"""The usual plot: quantities against the input, with a cursor tied to the frame."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import cycle
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ... import linkage
from ...errors import UnboundedReactionError
from ...i18n import _
from ...linkage.model import Mechanism, unit_name
from ..scene.marks import Array
from ..scene.panels import Panel
from ..scene.shapes import SERIES, Dash, Line, Marker, Readout, Rule, Shape


def animate(
    mechanism: Mechanism, count: int = 181, speed: float = 1.0
) -> tuple[linkage.Motion, Literal["cycle", "rock"]]:
    """The motion over a whole cycle from 0°, or between the dead positions, and its playback."""
    inputs = linkage.cycle_inputs(mechanism, count)
    turns = mechanism.driver.kind == "link" and linkage.travel(mechanism) is None
    motion = linkage.sweep(mechanism, inputs - inputs[0] * turns, speed=speed)
    return motion, "cycle" if turns else "rock"


def force_with_gaps(motion: linkage.Motion, pick: Callable[[linkage.Forces], Array]) -> Array:
    """`pick(solve_forces(motion))`, with NaN at the inputs where it has no finite value."""
    forces = linkage.solve_forces(motion)
    with suppress(UnboundedReactionError):
        return pick(forces)
    kept = ~forces.unbounded
    rates = motion.speed[kept], motion.input_acceleration[kept]
    found = pick(linkage.solve_forces(linkage.sweep(motion.mechanism, motion.inputs[kept], *rates)))
    values = np.full((len(kept), *found.shape[1:]), np.nan)
    values[kept] = found
    return values


def input_axis(motion: linkage.Motion) -> tuple[Array, str, Readout]:
    """A motion's inputs in degrees or in the file's unit, their axis label, and their readout."""
    mechanism = motion.mechanism
    if mechanism.driver.kind == "link":
        degrees = np.degrees(motion.inputs)
        return degrees, _("Input angle φ_1, °"), Readout("φ_1 = {}°", degrees, 0)
    travel, unit = motion.inputs / mechanism.metres_per_unit, unit_name(mechanism.unit)
    digits = int(np.clip(2 - np.floor(np.log10(np.ptp(travel) or 1)), 0, 6))
    label = _("Input travel s, {unit}").format(unit=unit)
    return travel, label, Readout("s = {} " + unit, travel, digits)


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
    trim: bool = False,
    **options: Any,
) -> Panel:
    """A panel with a curve for each entry of `series` (legend: values), ready to save as CSV.

    With `cursor`, sample i belongs to frame i. `extra` shapes lie under the curves, and `options`
    go to `Panel`. A single curve needs no legend: name it "". `trim` lets the first and last
    few samples run off the plot, for curves that grow without bound at dead positions.
    """
    x = np.asarray(x, float)
    lines: list[Shape] = []
    cursors: list[Shape] = [Rule(x=x)]
    columns: dict[str, ArrayLike] = {xlabel: x}
    for (name, y), colour, dash in zip(series.items(), cycle(colours), cycle(dashes)):
        points = np.stack(np.broadcast_arrays(x, np.asarray(y, float)), axis=-1)
        lines.append(Line(points, colour=colour, dash=dash, legend=name, fit=not trim))
        if trim:
            ends = len(x) // 25
            lines.append(Line(points[ends : len(x) - ends], opacity=0))
        cursors.append(Marker(points, colour=colour, size=4, fit=False))
        columns[f"{name}: {ylabel}" if name else ylabel] = points[:, 1]
    options.setdefault("xlim", (float(np.nanmin(x)), float(np.nanmax(x))))
    options.setdefault("columns", columns)
    shapes = [*extra, *lines, *(cursors if cursor else ())]
    return Panel(shapes, xlabel=xlabel, ylabel=ylabel, **options)
