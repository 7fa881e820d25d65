"""The usual plot: quantities against the input, with a cursor tied to the frame."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ... import linkage
from ...i18n import _
from ...linkage.forces.applied_timing import load_cycle
from ...linkage.model import Mechanism, unit_name
from ..scene.marks import Array
from ..scene.panels import Panel
from ..scene.shapes import SERIES, Dash, Line, Marker, Readout, Rule, Shape


def animate(
    mechanism: Mechanism, count: int = 181, speed: float = 1.0
) -> tuple[linkage.Motion, Literal["cycle", "rock"]]:
    """A motion of `count` frames for a moving picture, and the `playback` of its scene.

    A crank makes a whole cycle from 0°, the way that `speed` (rad/s or m/s) turns it. Any other
    input rocks over its working range, or between its dead positions.

    >>> import mechkit as mk
    >>> motion, playback = animate(mk.FourBar(4, 1, 3, 3).mechanism(), count=5)
    >>> np.degrees(motion.inputs).round().tolist(), playback
    ([0.0, 90.0, 180.0, 270.0, 360.0], 'cycle')
    """
    inputs = load_cycle(mechanism, count)
    if mechanism.driver.kind != "link" or mechanism.range or linkage.travel(mechanism):
        return linkage.sweep(mechanism, inputs, speed=speed), "rock"
    inputs = inputs - inputs[0]
    clockwise = np.all(np.less(speed, 0))
    return linkage.sweep(mechanism, inputs[::-1] if clockwise else inputs, speed=speed), "cycle"


def input_axis(motion: linkage.Motion) -> tuple[Array, str, Readout]:
    """A motion's inputs in degrees or in the file's unit, their axis label, and their readout.

    The first two are the `x` and `xlabel` of `curves`; the third goes in a scene's `readouts`.
    """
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
    In an explorer, pointing at the panel reads the values out, and a click moves the cursor.

    >>> panel = curves([0, 90, 180], {"": [0, 1, 0]}, xlabel="φ, °", ylabel="s, mm")
    >>> list(panel.columns)
    ['φ, °', 's, mm']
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
