"""The numbers of a cycle's positions along a curve."""

from collections.abc import Sequence

import numpy as np

from ..scene.shapes import Dots, Label, Shape

# Points nearer than this part of the curve's extent share one label.
SAME_POINT = 0.02


def numbered_points(names: Sequence[str], places: np.ndarray, extent: np.ndarray) -> list[Shape]:
    """A dot and a name at each of the `places` (k, 2). Those that coincide read "1, 7".

    `extent` is the width and the height of the curve.
    """
    labels: dict[int, list[str]] = {}
    for row, name in enumerate(names):
        near = (i for i in labels if (np.abs(places[i] - places[row]) <= SAME_POINT * extent).all())
        labels.setdefault(next(near, row), []).append(name)
    texts = [Label(places[row], ", ".join(each), size=12, gap=4) for row, each in labels.items()]
    return [Dots(places, size=2.5), *texts]
