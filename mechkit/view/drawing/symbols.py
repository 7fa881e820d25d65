"""The conventional signs of a kinematic scheme. `size` is about the half-length of a block."""

import numpy as np
from numpy.typing import ArrayLike

from ...linkage.motion.results import xy
from ..scene.marks import Array
from ..scene.shapes import Line, Polygon, Shape

BLOCK_HALF_HEIGHT = 0.62
SPRING_COILS = 6


def as_complex(point: ArrayLike) -> Array:
    """A point (2,), or one for each frame (n, 2), as complex numbers (1,) or (n,)."""
    pairs = np.atleast_2d(np.asarray(point, float))
    return pairs[..., 0] + 1j * pairs[..., 1]


def unit_along(vector: Array) -> Array:
    """Complex numbers brought to length 1. Zero has no direction and gives NaN, which hides."""
    length = np.abs(vector)
    return vector * (1 / np.where(length > 0, length, np.nan))


def carried(origin: Array, axis: Array, outline: ArrayLike) -> Array:
    """A body's points (k, 2) as (n, k, 2), given its origin and unit x axis, both (n, 2)."""
    start, turn, local = (
        np.ascontiguousarray(x, float).view(complex) for x in (origin, axis, outline)
    )
    return (start + turn * local.T)[..., None].view(float)


def rectangle(left: float, right: float, half_height: float) -> Array:
    """The corners (4, 2) of a rectangle that lies along the x axis."""
    return np.array([(left, -1), (right, -1), (right, 1), (left, 1)]) * (1, half_height)


def ground(start: float, end: float, level: float, size: float) -> Array:
    """A level line with hatching under it, as one broken line."""
    tops = np.linspace(start + 0.45 * size, end, int(np.clip((end - start) / size * 2.2, 3, 200)))
    offsets = np.array([(0, 0), (-0.45, -0.5), (np.nan, np.nan)]) * size
    strokes = np.column_stack([tops, np.full_like(tops, level)])[:, None] + offsets
    return np.vstack([(start, level), (end, level), (np.nan, np.nan), *strokes])


def support(at: Array, size: float, hanging: bool = False) -> list[Shape]:
    """A fixed pivot: a triangle on hatched ground, or `hanging` from a hatched ceiling."""
    way = -1 if hanging else 1
    triangle = at + way * size * np.array([(0, 0), (-0.75, -1.3), (0.75, -1.3)])
    return [
        Polygon(triangle, colour="paper", opacity=1, edge="ink", width=1.3),
        Line(at + way * ground(-1.3 * size, 1.3 * size, -1.3 * size, size), width=1.1),
    ]


def solid(outline: Array, colour: str, shade: float = 0.0) -> list[Shape]:
    """A part that hides what lies behind it."""
    face = Polygon(outline, colour="paper", opacity=1, edge=colour, width=2)
    return [face, Polygon(outline, colour=colour, opacity=shade)] if shade else [face]


def cylinder(
    base: Array,
    eye: Array,
    size: float,
    colours: tuple[str, str],
    parts: tuple[float, float] | None = None,
) -> tuple[list[Shape], list[Shape]]:
    """A barrel pinned at `base`, and a piston whose rod ends at `eye`; both are (n, 2).

    `parts` are the real lengths of the barrel and the rod, which are drawn if they fit together.
    """
    reach = eye - base
    length = np.hypot(*reach.T)
    axis = reach / np.maximum(length, 1e-300)[:, None]
    shortest, longest = length.min(), length.max()
    rod = max(0.78 * shortest, longest - 0.78 * shortest)
    # A stroke too long for a barrel between the pins makes the barrel reach behind its pin.
    bottom, mouth = shortest - rod - 0.09 * shortest, 0.86 * shortest
    if parts and max(parts) < shortest and longest < sum(parts):
        mouth, rod = parts
        bottom = min(0.07 * mouth, shortest - rod - 0.05 * mouth)
    bore = np.clip(0.12 * shortest, 0.55 * size, 0.8 * size)
    barrel = [
        Line(carried(base, axis, [(0, 0), (max(bottom, 0), 0)]), colour=colours[0], width=3),
        *solid(carried(base, axis, rectangle(bottom, mouth, bore)), colours[0], 0.1),
    ]
    return barrel, [
        Line(carried(eye, axis, [(0, 0), (-rod, 0)]), colour=colours[1], width=3.5),
        Polygon(
            carried(eye, axis, rectangle(-rod - 0.3 * bore, -rod + 0.3 * bore, 0.85 * bore)),
            colour=colours[1],
            opacity=1,
        ),
    ]


def bridge(at: Array, along: complex, size: float) -> Array:
    """The half ring (k, 2) that carries a straight link round a pin, to show that it is whole."""
    half_turn = np.exp(1j * np.linspace(0, np.pi, 11))
    ring = np.concatenate([half_turn, 0.78 * half_turn[::-1]])
    return at + xy(size * along / abs(along) * ring)


def weld(corner: Array, first: Array, second: Array, size: float) -> Array:
    """The triangle (3, 2) that fills the rigid corner between the bars to `first` and `second`."""
    bars = np.array([first, second]) - corner
    lengths = np.hypot(*bars.T)[:, None]
    return np.vstack([corner, corner + bars * (0.8 * size / np.maximum(lengths, 0.8 * size))])


def spring(start: Array, end: Array, size: float) -> Array:
    """A zigzag (n, k, 2) between two points, each (n, 2) or (1, 2), with a straight end at each."""
    along = np.concatenate([[0, 0.15], np.linspace(0.18, 0.82, 2 * SPRING_COILS), [0.85, 1]])
    across = np.concatenate([[0, 0], np.tile([0.5, -0.5], SPRING_COILS), [0, 0]])
    first, reach = as_complex(start)[:, None], as_complex(end - start)[:, None]
    return xy(first + reach * along + 1j * size * unit_along(reach) * across)
