"""Where a label goes in a still. static/labels.js is its twin for the live picture."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..scene.marks import Array

# A free label tries these turns from its own side, in steps of 30°, and then again further out.
_TURNS = np.tile([0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6], 2)
_FURTHER = np.repeat([0, 10], 12)


def place_label(
    style: Mapping[str, Any],
    at: Array,
    lean: Array,
    corners: tuple[Array, Array],
    lines: Array,
    boxes: list[Array],
) -> tuple[Array, float]:
    """A label's box (centre and half sizes), and whether it is set left (1), right (-1) or not.

    `lines` are rows of (x1, y1, x2, y2, weight); `boxes` are dots and the labels placed so far.
    """
    half = np.array([style["room"] / 2, style["size"] * 0.55])
    leans, gaps = lean[None], np.array([style["gap"]])
    if style["free"]:
        angles = np.arctan2(lean[1], lean[0]) + _TURNS * np.pi / 6
        leans, gaps = np.column_stack([np.cos(angles), np.sin(angles)]), style["gap"] + _FURTHER
    reach = np.clip(1.4 * leans, -1, 1)
    centres = np.clip(
        at + leans * gaps[:, None] + reach * half, corners[0] + half, corners[1] - half
    )
    best = 0
    if style["free"]:
        others = np.vstack(boxes)
        overlap = half + others[:, 2:] + 1 - np.abs(centres[:, None] - others[:, :2])
        cost = 0.4 * np.abs(_TURNS) + 0.5 * _FURTHER + 0.5 * overlap.clip(0).prod(2).sum(1)
        start, step = lines[:, :2], lines[:, 2:4] - lines[:, :2] + 1e-9
        first, second = ((centres[:, None] + side * (half + 1) - start) / step for side in (-1, 1))
        inside = np.maximum(first, second).min(2).clip(0, 1) - np.minimum(first, second).max(
            2
        ).clip(0, 1)
        best = int(np.argmin(cost + inside.clip(0) @ (np.hypot(*step.T) * lines[:, 4])))
    return np.concatenate([centres[best], half]), float(np.trunc(reach[best, 0]))
