"""The four kinds of mark that both renderers draw, and how shapes turn into them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import text as texts
from .shapes import (
    PALETTE,
    Arrow,
    Circle,
    Dots,
    Handle,
    Label,
    Line,
    Marker,
    Polygon,
    Readout,
    Shape,
    Text,
)

Array = NDArray[np.float64]
Box = tuple[float, float, float, float]  # left, top, width, height in pixels
Window = tuple[float, float, float, float]  # x at the left and right, y at the bottom and top

PIXELS_PER_INCH = 96
BOLD_WIDTH = 1.14  # bold text over plain
DASHES = {"solid": (), "dashed": (6, 4), "dotted": (1.5, 3.5), "dashdot": (10, 3, 1.5, 3)}
OUTLINES = {
    "square": [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    "diamond": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    "cross": [(-1, -1), (1, 1), (0, 0), (-1, 1), (1, -1), (0, 0)],
}
COMPASS = {"n": (0, 1), "e": (1, 0), "s": (0, -1), "w": (-1, 0), "centre": (0, 0)} | {
    name: (0.72 if "e" in name else -0.72, 0.72 if "n" in name else -0.72)
    for name in ("ne", "se", "sw", "nw")
}
_LEANS = {name: np.array([(x, -y)], float) for name, (x, y) in COMPASS.items()}
_TURN = np.linspace(0, 2 * np.pi, 91)


@dataclass
class Mark:
    """`points` is (frames or 1, k, 2) in pixels with y down, or (…, 3) in a layer with a camera.

    `style` goes to the browser as it is. A text's `lean` is its side, (frames or 1, 2) with y down.
    """

    kind: Literal["path", "dots", "arrow", "text", "handle"]
    points: Array
    style: dict[str, Any]
    lean: Array | None = None


@dataclass
class Layer:
    """Marks in one box. A flat panel's layer has `limits`, and a 3D panel's has a `camera`.

    `home` is what the limits are without zoom. `axes` holds the two labels of a panel with axes,
    and `readable` says that its ticks show its coordinates, as a logarithmic scale does not.
    """

    box: Box
    marks: list[Mark] = field(default_factory=list)
    limits: Window | None = None
    camera: dict[str, float] | None = None
    name: str = ""
    home: Window | None = None
    equal: bool = False
    axes: tuple[str, str] | None = None
    readable: bool = False


def per_frame(points: ArrayLike) -> Array:
    """Points, (k, d) or (n, k, d), as the latter."""
    array = np.asarray(points, float)
    return array if array.ndim == 3 else np.atleast_2d(array)[None]


def _single(point: ArrayLike) -> Array:
    array = np.asarray(point, float)
    return array.reshape(-1, 1, array.shape[-1])


def points_of(shape: Shape) -> Array:
    """A shape's points in data coordinates, as (frames or 1, k, d)."""
    match shape:
        case Line() | Polygon() | Dots():
            points = per_frame(shape.points)
        case Marker() | Label() | Handle():
            points = _single(shape.at)
        case Arrow():
            points = np.hstack(np.broadcast_arrays(_single(shape.start), _single(shape.end)))
        case Circle():
            radius = np.asarray(shape.radius, float).reshape(-1, 1, 1)
            points = _single(shape.centre) + radius * np.stack([np.cos(_TURN), np.sin(_TURN)], -1)
        case _:
            raise TypeError(f"{type(shape).__name__} cannot be drawn in this panel")
    return points


def where_shown(shape: Shape, points: Array) -> Array:
    """The points, with NaN at the frames where the shape is not shown."""
    if shape.shown is None:
        return points
    return np.where(np.asarray(shape.shown, bool).reshape(-1, 1, 1), points, np.nan)


def bounds(clouds: Sequence[Array], dimensions: int) -> tuple[Array, Array]:
    """The corners of the box round all finite points; NaN along an axis that has none."""
    flat = [cloud.reshape(-1, dimensions) for cloud in clouds if cloud.size]
    columns = np.concatenate([*flat, np.full((1, dimensions), np.nan)]).T.copy()
    columns[np.isinf(columns)] = np.nan
    return np.fmin.reduce(columns, axis=1), np.fmax.reduce(columns, axis=1)


def frame_texts(text: Text) -> list[str]:
    """The text at each frame, or just once."""
    if not isinstance(text, Readout):
        return [texts.braced(text)]
    values = np.atleast_1d(text.values)
    if values.dtype.kind in "UO":
        filled = [texts.braced(str(each)) for each in values.tolist()]
    else:
        filled = texts.numbers(values.tolist(), text.digits)
    before, _field, after = texts.braced(text.template).partition("{}")
    return [before + each + after for each in filled]


def text_width(text: Text, size: float) -> float:
    """The width in pixels of a text at its longest."""
    return texts.width(max(frame_texts(text), key=len), size)


def write(text: Text, at: ArrayLike, side: str | ArrayLike = "e", **style: Any) -> Mark:
    """A text mark. By default it starts at the point and is centred on it in height."""
    style = {"fill": "ink", "size": 12.0, "gap": 0.0, **style}
    strings = frame_texts(text)
    style["texts"] = strings
    style["room"] = texts.width(max(strings, key=len), style["size"]) * (
        BOLD_WIDTH if style.get("bold") else 1
    )
    if isinstance(side, str):
        style["free"] = side == "auto"
        lean = _LEANS["ne" if side == "auto" else side]
    else:
        style["free"] = True
        direction = np.atleast_2d(np.asarray(side, float))
        angle = np.arctan2(direction[:, 1], direction[:, 0])
        lean = np.exp(-1j * np.where(np.isnan(angle), 0, angle))[:, None].view(float)
    return Mark("text", per_frame(at), style, lean)


def stroke(points: ArrayLike, colour: str, width: float = 1.0, **style: Any) -> Mark:
    """A plain line through points on the screen."""
    return Mark("path", per_frame(points), {"stroke": colour, "width": width, **style})


def mark_of(shape: Any, points: Array) -> Mark:
    """The mark for a shape whose points are already on the screen.

    Its `weight` says how hard free labels try to keep off it.
    """
    if shape.colour not in PALETTE:
        raise ValueError(f"{shape.colour!r} is not a colour of the palette: {', '.join(PALETTE)}")
    colour, opacity = shape.colour, float(shape.opacity)
    if isinstance(shape, Handle):
        return Mark("handle", points, {"name": shape.name, "shift": shape.shift})
    if isinstance(shape, Label):
        font = {"size": shape.size, "bold": shape.bold, "italic": shape.italic, "halo": True}
        font["angle"] = float(shape.angle)
        return write(
            shape.text, points, shape.side, fill=colour, opacity=opacity, gap=shape.gap, **font
        )
    if isinstance(shape, Marker | Dots):
        ring = shape.symbol == "ring"
        style = {"fill": "paper" if ring else colour, "stroke": colour, "opacity": opacity}
        style |= {"size": shape.size, "outline": OUTLINES.get(shape.symbol)}
        return Mark(
            "dots", points, style | {"width": 1.6 if ring or shape.symbol == "cross" else 0}
        )
    if not hasattr(shape, "dash"):
        edge, width = getattr(shape, "edge", None), getattr(shape, "width", 0)
        style = {"fill": colour, "opacity": opacity, "stroke": edge, "width": width}
        return Mark("path", points, style | {"weight": width / 2 if edge else 0})
    style = {"stroke": colour, "opacity": opacity, "width": shape.width, "dash": DASHES[shape.dash]}
    style["weight"] = opacity * shape.width / 2
    return Mark("arrow" if isinstance(shape, Arrow) else "path", points, style)


def legend_key(shape: Shape, x: float, y: float) -> Mark:
    """The small sample of a shape that starts at (x, y) in a legend."""
    if isinstance(shape, Marker | Dots):
        outline = [(8.0, 0.0)]
    elif hasattr(shape, "dash"):
        outline = [(0, 0), (18, 0)]
    else:
        outline = [(2, -5), (17, -5), (17, 5), (2, 5)]
    return mark_of(shape, per_frame(np.add(outline, (x, y))))
