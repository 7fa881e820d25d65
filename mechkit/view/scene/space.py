"""The layer of a 3D panel: its scale, its cage of axes and the lines dropped from points."""

from functools import lru_cache
from itertools import product

import numpy as np

from .axes import span, ticks_of
from .marks import Array, Box, Layer, Mark, bounds, mark_of, points_of, stroke, where_shown, write
from .panels import Panel3D
from .shapes import Label, Line, Marker

Ticks = tuple[tuple[float, str], ...]


def solid_layer(panel: Panel3D, box: Box) -> Layer:
    """The layer of a 3D panel, with its points moved and scaled into the cube from -1 to 1."""
    drawn = {shape: points for shape in panel.shapes if (points := points_of(shape)).size}
    shapes, clouds = list(drawn), [where_shown(*each) for each in drawn.items()]
    fitted = [cloud for cloud, shape in zip(clouds, shapes, strict=True) if shape.fit]
    limits = panel.limits or [span(*ends) for ends in zip(*bounds(fitted, 3), strict=True)]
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
    camera |= {"zoom": 1.0, "right": 0.0, "down": 0.0}  # the reader's own zoom and pan
    layer = Layer(box, camera=camera)
    if panel.labels:
        ticks = [
            tuple(
                ((at - centre[i]) / unit[i], name)
                for at, name in ticks_of(limits[i], count, panel.ticks).items()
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
