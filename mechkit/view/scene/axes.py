"""Limits, ticks and scales of flat panels."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np
from matplotlib.ticker import MaxNLocator

from . import text as texts
from .marks import (
    Array,
    Box,
    Layer,
    Mark,
    Window,
    bounds,
    mark_of,
    points_of,
    stroke,
    where_shown,
    write,
)
from .panels import Limits, Panel
from .shapes import Band, Line, Rule, Shape

# Room round a drawing without axes, for its labels.
PADDING = 20
BREAK = (np.nan, np.nan)


def span(low: float, high: float, margin: float = 0.0) -> Limits:
    """Limits that hold low and high. A constant gets room round it, not its rounding magnified."""
    if np.isnan(low):
        return 0.0, 1.0
    size = max(abs(low), abs(high))
    if high - low <= 1e-7 * size or size < 1e-11:
        pad = size / 2 if size >= 1e-11 else 1.0
    else:
        pad = margin * (high - low)
    return float(low - pad), float(high + pad)


@cache
def _locator(count: int, *steps: float) -> MaxNLocator:
    return MaxNLocator(count, steps=steps)


def ticks_of(
    limits: Limits,
    count: float,
    given: Sequence[float] | Mapping[float, str] | None = None,
    label: str = "",
) -> dict[float, str]:
    """About `count` round values within the limits, or those `given`, each with its text."""
    low, high = sorted(limits)
    if given is None:
        in_degrees = label.endswith("°") and high - low > 100
        steps = [1, 1.5, 3, 4.5, 6, 9, 10] if in_degrees else [1, 2, 2.5, 5, 10]
        if in_degrees and (high - low) / max(count, 2) > 90:
            steps = [1, 1.8, 3.6, 10]
        values = _locator(max(int(count), 3), *steps).tick_values(low, high)
        step = values[1] - values[0]
        exact = (d for d in range(9) if abs(round(step, d) - step) < 1e-6 * step)
        digits = next(exact, None) if max(-low, high) < 1e9 else None
        given = {value: texts.number(value, digits) for value in map(float, values)}
    elif not isinstance(given, Mapping):
        given = {value: texts.number(value) for value in given}
    slack = 1e-6 * (high - low)
    return {at: name for at, name in given.items() if low - slack <= at <= high + slack}


def _flat_points(shape: Shape) -> Array:
    """As `points_of`, with -inf and inf where a band or a rule reaches the panel's edges."""
    if isinstance(shape, Band):
        along = np.stack(np.broadcast_arrays(shape.low, shape.low, shape.high, shape.high), -1)
        across, upright = [-np.inf, np.inf, np.inf, -np.inf], True
    elif isinstance(shape, Rule):
        upright = shape.x is not None
        along = np.asarray(shape.x if upright else shape.y, float)[..., None]
        across = [-np.inf, np.inf]
    else:
        points = points_of(shape)
        return where_shown(shape, np.where(np.isinf(points), np.nan, points))
    points = np.stack(np.broadcast_arrays(np.atleast_2d(along).astype(float), across), -1)
    return where_shown(shape, points if upright else points[..., ::-1])


def data_limits(panel: Panel, clouds: Sequence[Array] | None = None) -> tuple[Limits, Limits]:
    """A panel's x and y limits: its own, or those that hold its shapes at every frame."""
    clouds = clouds or [_flat_points(shape) for shape in panel.shapes]
    low, high = bounds([c for c, shape in zip(clouds, panel.shapes, strict=True) if shape.fit], 2)
    if panel.equal and (size := np.max(high - low)) > 0:
        # A level bar must not be given a height of its own.
        low, high = low - 1e-4 * size, high + 1e-4 * size
    margin = 0.06 if has_axes(panel) else 0.0
    return panel.xlim or span(low[0], high[0], margin), panel.ylim or span(low[1], high[1], margin)


def has_axes(panel: Panel) -> bool:
    """Whether the panel is a plot, with a grid and ticks."""
    return bool(panel.xlabel or panel.ylabel) if panel.axes is None else panel.axes


def _widen(limits: Limits, span: float) -> Limits:
    middle, half = sum(limits) / 2, np.copysign(span / 2, limits[1] - limits[0])
    return float(middle - half), float(middle + half)


def flat_layer(
    panel: Panel,
    box: Box,
    page: list[Mark],
    scale: float | None = None,
    window: Window | None = None,
) -> Layer:
    """The layer of a flat panel; its axes go on the `page`.

    `scale` is pixels per data unit. `window` is the part that the reader has zoomed in on.
    """
    clouds = [_flat_points(shape) for shape in panel.shapes]
    xlim, ylim = data_limits(panel, clouds)
    left, top, width, height = box
    axes = has_axes(panel)
    if axes:
        height -= 24 + 15 * bool(panel.xlabel)
        y_ticks = ticks_of(window[2:] if window else ylim, height / 30, panel.yticks, panel.ylabel)
        indent = max([42.0, *(texts.width(name, 11) + 8 for name in y_ticks.values())])
        left, top, width = left + indent, top + 6, width - indent - 12
    width, height = max(width, 10), max(height, 10)
    pad = 0 if axes else min(2 * PADDING, width / 3, height / 3)
    spans = abs(xlim[1] - xlim[0]), abs(ylim[1] - ylim[0])
    x_scale, y_scale = (width - pad) / spans[0], (height - pad) / spans[1]
    if panel.equal or scale:
        x_scale = y_scale = scale or min(x_scale, y_scale)
        if axes and panel.xlim and panel.ylim and not scale:
            width, height = x_scale * spans[0], y_scale * spans[1]
    xlim, ylim = _widen(xlim, width / x_scale), _widen(ylim, height / y_scale)
    home = (*xlim, *ylim)
    if window:
        xlim, ylim = window[:2], window[2:]
        if panel.equal:
            ylim = _widen(ylim, abs(xlim[1] - xlim[0]) * height / width)

    factor = np.array([width / (xlim[1] - xlim[0]), -height / (ylim[1] - ylim[0])])
    shift = np.array([left, top]) - factor * (xlim[0], ylim[1])
    layer = Layer((left, top, width, height), limits=(*xlim, *ylim), name=panel.name)
    layer.home, layer.equal = home, panel.equal
    for shape, cloud in zip(panel.shapes, clouds, strict=True):
        if cloud.size:
            # Far enough out to leave slopes alone, near enough for a renderer to cope.
            far = 5e3 if isinstance(shape, Band | Rule) else 1e5
            mark = mark_of(shape, _on_screen(cloud, factor, shift, far))
            layer.marks.append(mark)
            if isinstance(shape, Rule):
                mark.style |= {"weight": 0, "cursor": shape.x is not None and len(cloud) > 1}
            elif axes and isinstance(shape, Line) and shape.opacity and len(cloud) == 1:
                mark.style["curve"] = texts.braced(shape.legend)
    if axes:
        layer.axes = texts.braced(panel.xlabel), texts.braced(panel.ylabel)
        layer.readable = not any(isinstance(each, Mapping) for each in (panel.xticks, panel.yticks))
        # Ticks that were chosen for the whole plot may all lie outside a window.
        given = (None, None) if window and layer.readable else (panel.xticks, panel.yticks)
        if panel.equal or scale or window:  # the limits have changed
            y_ticks = ticks_of(ylim, height / 30, given[1], panel.ylabel)
        x_ticks = ticks_of(xlim, width / 52, given[0], panel.xlabel)
        across = {x * factor[0] + shift[0]: name for x, name in x_ticks.items()}
        down = {y * factor[1] + shift[1]: name for y, name in y_ticks.items()}
        _draw_axes(page, layer.box, across, down, zero=shift[1], xlabel=panel.xlabel)
    return layer


def _draw_axes(
    page: list[Mark],
    box: Box,
    across: Mapping[float, str],
    down: Mapping[float, str],
    zero: float,
    xlabel: str,
) -> None:
    """Add a plot's grid, ticks and frame to the page. Ticks and `zero` are places in pixels."""
    left, top, width, height = box
    right, bottom = left + width, top + height
    grid = []
    for x, name in across.items():
        grid += [(x, top), (x, bottom), BREAK]
        page.append(write(name, (x, bottom + 4), "s", size=11, fill="grey"))
    for y, name in down.items():
        if y == zero:
            page.append(stroke([(left, y), (right, y)], "grey", 0.9))
        else:
            grid += [(left, y), (right, y), BREAK]
        page.append(write(name, (left - 5, y), "w", size=11, fill="grey"))
    page.insert(0, stroke([*grid, BREAK], "faint"))
    page.append(stroke([(left, top), (left, bottom), (right, bottom)], "grey"))
    if xlabel:
        page.append(write(xlabel, (left + width / 2, bottom + 19), "s"))


def _on_screen(cloud: Array, factor: Array, shift: Array, far: float) -> Array:
    # One axis at a time: numpy is slow to broadcast over a last axis of two.
    pixels = np.empty(cloud.shape)
    for axis in range(2):
        pixels[..., axis] = cloud[..., axis] * factor[axis] + shift[axis]
    return np.minimum(np.maximum(pixels, -far), far)
