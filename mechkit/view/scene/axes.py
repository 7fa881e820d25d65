"""Limits, ticks and scales of flat and 3D panels."""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import product

import numpy as np
from matplotlib.ticker import MaxNLocator

from . import text as texts
from .marks import Array, Box, Layer, Mark, bounds, mark_of, points_of, stroke, where_shown, write
from .panels import Limits, Panel, Panel3D
from .shapes import Band, Label, Line, Marker, Rule, Shape

# Room round a drawing without axes, for its labels.
PADDING = 20
BREAK = (np.nan, np.nan)

Ticks = tuple[tuple[float, str], ...]


def _span(low: float, high: float, margin: float = 0.0) -> Limits:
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


def _ticks(
    limits: Limits,
    count: float,
    given: Sequence[float] | Mapping[float, str] | None = None,
    label: str = "",
) -> dict[float, str]:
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
    clouds = clouds or [_flat_points(shape) for shape in panel.shapes]
    low, high = bounds([c for c, shape in zip(clouds, panel.shapes, strict=True) if shape.fit], 2)
    if panel.equal and (size := np.max(high - low)) > 0:
        # A level bar must not be given a height of its own.
        low, high = low - 1e-4 * size, high + 1e-4 * size
    margin = 0.06 if has_axes(panel) else 0.0
    return panel.xlim or _span(low[0], high[0], margin), panel.ylim or _span(
        low[1], high[1], margin
    )


def has_axes(panel: Panel) -> bool:
    return bool(panel.xlabel or panel.ylabel) if panel.axes is None else panel.axes


def _widen(limits: Limits, span: float) -> Limits:
    middle, half = sum(limits) / 2, np.copysign(span / 2, limits[1] - limits[0])
    return float(middle - half), float(middle + half)


def flat_layer(panel: Panel, box: Box, page: list[Mark], scale: float | None = None) -> Layer:
    """The layer of a flat panel; its axes go on the `page`. `scale` is pixels per data unit."""
    clouds = [_flat_points(shape) for shape in panel.shapes]
    xlim, ylim = data_limits(panel, clouds)
    left, top, width, height = box
    axes = has_axes(panel)
    if axes:
        height -= 24 + 15 * bool(panel.xlabel)
        y_ticks = _ticks(ylim, height / 30, panel.yticks, panel.ylabel)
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

    factor = np.array([width / (xlim[1] - xlim[0]), -height / (ylim[1] - ylim[0])])
    shift = np.array([left, top]) - factor * (xlim[0], ylim[1])
    layer = Layer((left, top, width, height), limits=(*xlim, *ylim), name=panel.name)
    for shape, cloud in zip(panel.shapes, clouds, strict=True):
        if cloud.size:
            # Far enough out to leave slopes alone, near enough for a renderer to cope.
            far = 5e3 if isinstance(shape, Band | Rule) else 1e5
            layer.marks.append(mark_of(shape, _on_screen(cloud, factor, shift, far)))
            if isinstance(shape, Rule):
                layer.marks[-1].style["weight"] = 0
    if axes:
        right, bottom = left + width, top + height
        if panel.equal or scale:  # the limits have been widened
            y_ticks = _ticks(ylim, height / 30, panel.yticks, panel.ylabel)
        grid = []
        for x, name in _ticks(xlim, width / 52, panel.xticks, panel.xlabel).items():
            x = x * factor[0] + shift[0]
            grid += [(x, top), (x, bottom), BREAK]
            page.append(write(name, (x, bottom + 4), "s", size=11, fill="grey"))
        for value, name in y_ticks.items():
            y = value * factor[1] + shift[1]
            if value:
                grid += [(left, y), (right, y), BREAK]
            else:
                page.append(stroke([(left, y), (right, y)], "grey", 0.9))
            page.append(write(name, (left - 5, y), "w", size=11, fill="grey"))
        page.insert(0, stroke([*grid, BREAK], "faint"))
        page.append(stroke([(left, top), (left, bottom), (right, bottom)], "grey"))
        if panel.xlabel:
            page.append(write(panel.xlabel, (left + width / 2, bottom + 19), "s"))
    return layer


def _on_screen(cloud: Array, factor: Array, shift: Array, far: float) -> Array:
    # One axis at a time: numpy is slow to broadcast over a last axis of two.
    pixels = np.empty(cloud.shape)
    for axis in range(2):
        pixels[..., axis] = cloud[..., axis] * factor[axis] + shift[axis]
    return np.minimum(np.maximum(pixels, -far), far)


def solid_layer(panel: Panel3D, box: Box) -> Layer:
    """The layer of a 3D panel, with its points moved and scaled into the cube from -1 to 1."""
    drawn = {shape: points for shape in panel.shapes if (points := points_of(shape)).size}
    shapes, clouds = list(drawn), [where_shown(*each) for each in drawn.items()]
    fitted = [cloud for cloud, shape in zip(clouds, shapes, strict=True) if shape.fit]
    limits = panel.limits or [_span(*ends) for ends in zip(*bounds(fitted, 3), strict=True)]
    low, high = np.array(limits, float).T
    centre = (low + high) / 2
    unit = np.full(3, np.max(high - low) / 2) if panel.equal else (high - low) / 2
    half = (high - low) / 2 / unit

    radius = float(np.linalg.norm(half))
    if not (panel.labels or panel.limits) and fitted:
        points = (np.concatenate([cloud.reshape(-1, 3) for cloud in fitted]) - centre) / unit
        radius = 1.06 * float(np.nan_to_num(np.linalg.norm(points, axis=1)).max()) or 1.0
    scale = panel.zoom * min(box[2] * (0.9 if panel.labels else 1), box[3]) / 2 / radius
    camera = {"azimuth": panel.azimuth, "elevation": panel.elevation, "scale": scale}
    layer = Layer(box, camera=camera)
    if panel.labels:
        ticks = [
            tuple(
                ((at - centre[i]) / unit[i], name) for at, name in _ticks(limits[i], count).items()
            )
            for i, count in enumerate(half * scale / 18)
        ]
        layer.marks += _cage(tuple(half), tuple(ticks), tuple(panel.labels), 1 / scale)
    for shape, cloud in zip(shapes, clouds, strict=True):
        cloud = (cloud - centre) / unit
        if isinstance(shape, Marker) and shape.drop:
            layer.marks += _drop_lines(shape, cloud, half)
        layer.marks.append(mark_of(shape, cloud))
        if not isinstance(shape, Label):
            layer.marks[-1].style["weight"] = 0.3 * layer.marks[-1].style.get("weight", 0)
    return layer


# Which walls and edges are at the back depends on the camera. So all are listed, and a renderer
# draws a mark only while each vector of its `facing` points towards the eye.


@lru_cache(maxsize=8)
def _cage(
    size: tuple[float, ...], named: tuple[Ticks, ...], labels: tuple[str, ...], pixel: float
) -> list[Mark]:
    """The three back walls with their grids, and the ticks along three edges."""
    axis, half, ticks = np.eye(3), np.array(size), [dict(each) for each in named]
    marks = []
    for normal, side in product(range(3), (-1, 1)):
        grid = []
        for along, across in (
            ((normal + 1) % 3, (normal + 2) % 3),
            ((normal + 2) % 3, (normal + 1) % 3),
        ):
            for at in (-half[along], *ticks[along], half[along]):
                middle = side * half[normal] * axis[normal] + at * axis[along]
                grid += [middle + end * half[across] * axis[across] for end in (-1, 1, np.nan)]
        marks.append(stroke(grid, "faint", back=True, facing=[(-side * axis[normal]).tolist()]))

    edges = [
        (
            along,
            (side * axis[1 - along] + level * axis[2]),
            [side * axis[1 - along], -level * axis[2]],
        )
        for along, side, level in product((0, 1), (-1, 1), (-1, 1))
    ] + [
        (2, np.array([x, y, 0]), [x * axis[1], -y * axis[0]]) for x, y in product((-1, 1), (-1, 1))
    ]
    for along, corner, vectors in edges:
        facing = [vector.tolist() for vector in vectors]
        middle, reach = corner * half, half[along] * axis[along]
        out = pixel * (corner * (1, 1, 0.5) if along < 2 else corner * 0.75)
        marks.append(stroke([middle - reach, middle + reach], "grey", back=True, facing=facing))
        for at, name in ticks[along].items():
            if along == 2 or abs(at) < 0.97 * half[along] or len(ticks[along]) < 4:
                place = middle + at * axis[along] + 16 * out
                marks.append(write(name, place, "centre", size=11, fill="grey", facing=facing))
        marks.append(write(labels[along], middle + 44 * out, "centre", size=13, facing=facing))
    return marks


def _drop_lines(marker: Marker, at: Array, half: Array) -> list[Mark]:
    marks = []
    for normal, side in product(range(3), (-1, 1)):
        foot = at.copy()
        foot[..., normal] = side * half[normal]
        style = Line([], colour=marker.colour, width=1, dash="dashed")
        spot = Marker([], colour=marker.colour, size=2)
        for mark in (mark_of(style, np.hstack([at, foot])), mark_of(spot, foot)):
            mark.style["facing"] = [(-side * np.eye(3)[normal]).tolist()]
            marks.append(mark)
    return marks
