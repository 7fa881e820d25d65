"""The outline of a real machine, carried by the links of its scheme."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...i18n import _
from ...linkage.model import FRAME
from ...linkage.motion.results import xy
from ..scene.marks import Array
from ..scene.shapes import Polygon, Shape
from .bodies import Bodies, hull
from .symbols import as_complex

# One part, given by its corners (k, 2), or a list of such parts.
Outline = ArrayLike | Sequence[ArrayLike]

CIRCLE_POINTS = 48


def rounded(points: ArrayLike, radius: ArrayLike) -> Array:
    """The corners (k, 2) of the smooth part that wraps a circle round each of `points`.

    One point gives a disc, two a bar with round ends, more a rounded plate. `radius` is one
    number, or one for each point. Use it in the `outlines` of `scheme`.

    >>> rod = rounded([(0, 0), (200, 0)], [30, 15])
    >>> float(rod[:, 0].min()), float(rod[:, 0].max())
    (-30.0, 215.0)
    """
    circle = np.exp(2j * np.pi * np.arange(CIRCLE_POINTS) / CIRCLE_POINTS)
    rims = as_complex(points)[:, None] + np.reshape(radius, (-1, 1)) * circle
    return hull(list(xy(rims.ravel())))


def parts_of(outlines: Mapping[str, Outline]) -> dict[str, list[Array]]:
    """Each link's outline as a list of parts (k, 2)."""
    return {link: _parts(link, outline) for link, outline in outlines.items()}


def _parts(link: str, outline: Outline) -> list[Array]:
    try:
        listed = list(outline)  # type: ignore[arg-type]
        several = np.ndim(listed[0]) == 2
        parts = [np.array(part, float) for part in (listed if several else [listed])]
    except (TypeError, ValueError, IndexError):
        parts = []
    if not parts or any(part.shape[1:] != (2,) for part in parts):
        message = _("The outline of {link} must be a list of corners (x, y), or several lists.")
        raise InputError(message.format(link=link))
    return parts


def outline_shapes(bodies: Bodies, colours: Mapping[str, str]) -> list[Shape]:
    """The pale parts under the scheme, the frame's first, each in the colour of its link."""
    shapes: list[Shape] = []
    for link in sorted(bodies.outlines, key=lambda link: link != FRAME):
        colour = colours.get(link, "grey")
        for part in bodies.outlines[link] if link in bodies.shown else ():
            placed = bodies.place(link, part)
            shapes.append(Polygon(placed, colour=colour, opacity=0.14, edge=colour, width=0.9))
    return shapes
