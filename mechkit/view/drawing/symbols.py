"""The conventional signs of a kinematic scheme. `size` is about the half-length of a block."""

import numpy as np
from numpy.typing import ArrayLike

from ..scene.marks import Array
from ..scene.shapes import Arrow, Label, Line, Polygon, Shape

BLOCK_HALF_HEIGHT = 0.62


def carried(origin: Array, axis: Array, outline: ArrayLike) -> Array:
    """A body's points (k, 2) as (n, k, 2), given its origin and unit x axis, both (n, 2)."""
    start, turn, local = (
        np.ascontiguousarray(x, float).view(complex) for x in (origin, axis, outline)
    )
    return (start + turn * local.T)[..., None].view(float)


def rectangle(left: float, right: float, half_height: float) -> Array:
    return np.array([(left, -1), (right, -1), (right, 1), (left, 1)]) * (1, half_height)


def ground(start: float, end: float, level: float, size: float) -> Array:
    """A level line with hatching under it, as one broken line."""
    tops = np.linspace(start + 0.45 * size, end, int(np.clip((end - start) / size * 2.2, 3, 200)))
    offsets = np.array([(0, 0), (-0.45, -0.5), (np.nan, np.nan)]) * size
    strokes = np.column_stack([tops, np.full_like(tops, level)])[:, None] + offsets
    return np.vstack([(start, level), (end, level), (np.nan, np.nan), *strokes])


def support(at: Array, size: float) -> list[Shape]:
    """A fixed pivot: a triangle on hatched ground."""
    triangle = at + size * np.array([(0, 0), (-0.75, -1.3), (0.75, -1.3)])
    return [
        Polygon(triangle, colour="paper", opacity=1, edge="ink", width=1.3),
        Line(at + ground(-1.3 * size, 1.3 * size, -1.3 * size, size), width=1.1),
    ]


def solid(outline: Array, colour: str, shade: float = 0.0) -> list[Shape]:
    """A part that hides what lies behind it."""
    face = Polygon(outline, colour="paper", opacity=1, edge=colour, width=2)
    return [face, Polygon(outline, colour=colour, opacity=shade)] if shade else [face]


def cylinder(base: Array, eye: Array, size: float, colours: tuple[str, str]) -> list[Shape]:
    """A barrel pinned at `base`, with a piston whose rod ends at `eye`; both are (n, 2)."""
    reach = eye - base
    length = np.hypot(*reach.T)
    axis = reach / np.maximum(length, 1e-300)[:, None]
    shortest, longest = length.min(), length.max()
    rod = max(0.78 * shortest, longest - 0.78 * shortest)
    # A stroke too long for a barrel between the pins makes the barrel reach behind its pin.
    bottom, mouth = shortest - rod - 0.09 * shortest, 0.86 * shortest
    bore = np.clip(0.12 * shortest, 0.55 * size, 0.8 * size)
    return [
        Line(carried(base, axis, [(0, 0), (max(bottom, 0), 0)]), colour=colours[0], width=3),
        *solid(carried(base, axis, rectangle(bottom, mouth, bore)), colours[0], 0.1),
        Line(carried(eye, axis, [(0, 0), (-rod, 0)]), colour=colours[1], width=3.5),
        Polygon(
            carried(eye, axis, rectangle(-rod - 0.3 * bore, -rod + 0.3 * bore, 0.85 * bore)),
            colour=colours[1],
            opacity=1,
        ),
    ]


def force_arrows(
    at: ArrayLike, force: ArrayLike, scale: float, label: str = "", colour: str = "red"
) -> list[Shape]:
    """A force drawn from its point, `scale` drawing units to the newton. Both may move."""
    reach = scale * np.asarray(force, float)
    tip = np.asarray(at, float) + reach
    shapes: list[Shape] = [Arrow(at, tip, colour=colour)]
    return [*shapes, Label(tip, label, side=reach, gap=3, colour=colour)] if label else shapes
