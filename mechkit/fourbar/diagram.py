"""The Grashof diagrams as exact polygons.

Every boundary is a linear equation in the lengths. So a figure is an array whose rows are corners
(a, b, c, d), a condition is a row k with k·(a, b, c, d) ≥ 0, and one routine cuts them all.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise, product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .lengths import GRASHOF_ZONES, NAMES, T_ROWS, FourBar, Zone

Array = NDArray[np.float64]
Signs = tuple[int, ...]

UNIT = dict(zip(NAMES, np.eye(4), strict=True))
# No link exceeds the sum of the other three.
CLOSING = 1 - 2 * np.eye(4)
CELLS: dict[Signs, Zone] = {
    signs: GRASHOF_ZONES.get(signs, Zone.NON_GRASHOF) for signs in product((1, -1), repeat=3)
}
# The faces of the two crank-rocker zones.
IMPACT_SIGNS = ((0, 1, 1), (1, 0, 1), (1, 1, 0), (0, -1, -1), (1, 0, -1), (1, -1, 0))
# Lengths equal in pairs: two parallelograms, then four kites.
PAIRED = (
    "a = c < b = d",
    "b = d < a = c",
    "a = b < c = d",
    "b = c < a = d",
    "a = d < b = c",
    "c = d < a = b",
)
SQUARE_ORDERING = "a = b = c = d"
CORNERS = np.array([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)])
TOUCHING = 1e-10  # of a figure's size


def clip(corners: Array, conditions: Iterable[ArrayLike]) -> Array:
    """What meets every condition of a convex polygon, a segment or a point."""
    tolerance = TOUCHING * np.abs(corners).max(initial=0.0)
    figure = corners.tolist()  # a handful of corners: lists are quicker than numpy here
    for ka, kb, kc, kd in np.asarray(list(conditions), dtype=float).tolist():
        margins = [ka * a + kb * b + kc * c + kd * d for a, b, c, d in figure]
        if min(margins, default=0.0) >= -tolerance:
            continue
        kept = []
        for i, (end, after) in enumerate(zip(figure, margins, strict=True)):
            start, before = figure[i - 1], margins[i - 1]
            crosses = min(before, after) < -tolerance and max(before, after) > tolerance
            if crosses and (len(figure) > 2 or i == 1):  # a segment has one side, not two
                share = before / (before - after)
                kept.append([p + share * (q - p) for p, q in zip(start, end, strict=True)])
            if after >= -tolerance:
                kept.append(end)
        figure = kept
    return np.reshape(figure, (-1, 4))


@cache
def cell_conditions(signs: Signs) -> Array:
    """The four-bars with these signs of T1, T2 and T3, with the boundary; sign 0 means T = 0."""
    rows = [
        side * np.array(row)
        for sign, row in zip(signs, T_ROWS, strict=True)
        for side in ((sign,) if sign else (1, -1))
    ]
    conditions = np.vstack([rows, CLOSING])
    conditions.flags.writeable = False  # every caller gets the same array
    return conditions


@cache
def orderings() -> tuple[str, ...]:
    """Every way to rank four lengths with ties, such as "b < a = c < d"."""
    return tuple(
        dict.fromkeys(FourBar(*ranks).ordering for ranks in product((1, 2, 3, 4), repeat=4))
    )


def ranks(ordering: str) -> dict[str, int]:
    """Each link's place in an ordering, from 0 for the shortest."""
    return {
        name: place for place, tie in enumerate(ordering.split(" < ")) for name in tie.split(" = ")
    }


def ordering_conditions(ordering: str) -> Array:
    """The lengths that rank in this way, with the boundary."""
    place = ranks(ordering)
    rising = [UNIT[long] - UNIT[short] for short, long in pairwise(place)]
    falling = [UNIT[p] - UNIT[q] for p, q in pairwise(place) if place[p] == place[q]]
    return np.array([*rising, *falling])


def _relation(ordering: str, first: str, second: str) -> str:
    place = ranks(ordering)
    return f"{first} {'=><'[np.sign(place[first] - place[second])]} {second}"


@cache
def _orderings_in(relation: str, x: str, y: str, *fixed: str) -> tuple[str, ...]:
    def position(ordering: str) -> list[int]:
        place = ranks(ordering)
        row, column = (sum(np.sign(place[own] - place[name]) for name in fixed) for own in (y, x))
        return [row, column, place[x] - place[y]]

    agreeing = (each for each in orderings() if _relation(each, *fixed) == relation)
    return tuple(sorted(agreeing, key=position))


@dataclass(frozen=True)
class Section:
    """A plane diagram: lengths `x` and `y` run up to `limit`, and the other two are as in `bar`."""

    bar: FourBar
    x: str = "a"
    y: str = "d"
    limit: float = 4.0

    @property
    def fixed(self) -> tuple[str, ...]:
        """The letters of the two lengths that do not vary in this section."""
        return tuple(name for name in "bacd" if name not in (self.x, self.y))

    def lengths_at(self, points: ArrayLike) -> Array:
        """(a, b, c, d) at each (x, y)."""
        origin = sum(getattr(self.bar, name) * UNIT[name] for name in self.fixed)
        return origin + np.asarray(points, dtype=float) @ [UNIT[self.x], UNIT[self.y]]

    def figure(self, conditions: Iterable[ArrayLike] = ()) -> Array:
        """Corners (x, y) of the polygon, segment or point that meets the conditions."""
        square = self.lengths_at(self.limit * CORNERS)
        return clip(square, conditions)[:, [NAMES.index(self.x), NAMES.index(self.y)]]

    def cells(self) -> dict[Signs, Array]:
        """The polygon of each pattern of signs that has an area in this section."""
        figures = {signs: self.figure(cell_conditions(signs)) for signs in CELLS}
        return {signs: corners for signs, corners in figures.items() if len(corners) > 2}

    def line(self, row: ArrayLike) -> Array:
        """The ends of the line row·(a, b, c, d) = 0; fewer than two if it misses the section."""
        return self.figure([row, np.negative(row)])

    @property
    def relation(self) -> str:
        """How the two fixed lengths compare, as in "b < c"."""
        return _relation(self.bar.ordering, *self.fixed)

    def orderings(self) -> tuple[str, ...]:
        """The orderings that agree with the two fixed lengths: 31, or 13 if those are equal.

        They go row by row from the origin.
        """
        return _orderings_in(self.relation, self.x, self.y, *self.fixed)

    def snap(self, point: ArrayLike, rows: ArrayLike, reach: float) -> Array:
        """The nearest crossing of lines within `reach`, else the nearest point of a line within
        `reach`, else the point itself. The lines are row·(a, b, c, d) = 0."""
        point = np.asarray(point, dtype=float)
        normals = np.asarray(rows, dtype=float)[:, [NAMES.index(self.x), NAMES.index(self.y)]]
        offsets = np.asarray(rows) @ self.lengths_at((0, 0))
        seen = normals.any(axis=1)
        normals, offsets = normals[seen], offsets[seen]
        pairs = np.array(list(combinations(range(len(normals)), 2)), dtype=int).reshape(-1, 2)
        pairs = pairs[np.abs(np.linalg.det(normals[pairs])) > TOUCHING]
        crossings = np.linalg.solve(normals[pairs], -offsets[pairs][..., None])[..., 0]
        feet = point - normals * ((normals @ point + offsets) / (normals**2).sum(axis=1))[:, None]
        for targets in (crossings, feet):
            targets = targets[(targets > TOUCHING * self.limit).all(axis=1)]
            distances = np.linalg.norm(targets - point, axis=1)
            if distances.min(initial=np.inf) <= reach:
                return targets[distances.argmin()]
        return point


def ratios(lengths: ArrayLike) -> Array:
    """The point (c/b, d/b, a/b) of the 3D diagram for each (a, b, c, d)."""
    lengths = np.asarray(lengths, dtype=float)
    return lengths[..., [2, 3, 0]] / lengths[..., [1]]


def _box(limit: float) -> Array:
    return np.array([row for name in "acd" for row in (UNIT[name], limit * UNIT["b"] - UNIT[name])])


def face(plane: ArrayLike, conditions: Iterable[ArrayLike], limit: float) -> Array:
    """The part of plane·(a, b, c, d) = 0 that meets the conditions, in the 3D diagram."""
    plane = np.asarray(plane, dtype=float)
    solved, x, y = sorted("acd", key=lambda name: -abs(plane @ UNIT[name]))
    corners = UNIT["b"] + limit * CORNERS @ [UNIT[x], UNIT[y]]
    corners -= np.outer(corners @ plane / (plane @ UNIT[solved]), UNIT[solved])
    return ratios(clip(corners, [*_box(limit), *conditions]))


def solid(conditions: Array, limit: float) -> list[Array]:
    """The faces of the polyhedron that meets the conditions, with no ratio above `limit`."""
    faces = [face(plane, conditions, limit) for plane in (*conditions, *_box(limit))]
    return [corners for corners in faces if len(corners) > 2]


def impact_faces(limit: float) -> dict[Signs, Array]:
    """The six faces between a crank-rocker zone and the double-rockers, by their signs."""
    return {
        signs: face(T_ROWS[signs.index(0)], cell_conditions(signs), limit) for signs in IMPACT_SIGNS
    }


def edges(limit: float) -> dict[str, Array]:
    """The ends of the parallelogram and kite edges, by their ordering. All start at the square."""
    found = {}
    for ordering in PAIRED:
        place = ranks(ordering)
        short, long = (0, 1) if place["b"] else (1, limit)
        found[ordering] = ratios([(1, 1, 1, 1), [long if place[name] else short for name in NAMES]])
    return found


def ordering_example(ordering: str) -> FourBar:
    """A four-bar with b = 1 whose lengths rank in this way and which can move."""
    place = ranks(ordering)
    lengths = [1.4 ** (place[name] - place["b"]) for name in NAMES]
    return FourBar(*lengths)
