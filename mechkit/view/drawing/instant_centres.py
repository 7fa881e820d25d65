"""A link's instant centre on the scheme, with the moving centrode rolling on the fixed one."""

import numpy as np

from ...i18n import _
from ...linkage import Motion
from ...linkage.centrodes import centrodes
from ..scene.marks import Array
from ..scene.shapes import Label, Line, Marker, Shape
from .bodies import SIZES_HIGH, Bodies

# In extents of the mechanism from its middle: the picture grows to hold what lies within FITTED,
# and the curves, which run to infinity, are cut at DRAWN.
FITTED, DRAWN = 1.0, 30.0


def instant_centre(motion: Motion, link: str, unit: str | None = None) -> list[Shape]:
    """The instant centre P of a link and both its centrodes, to lay over `scheme(motion)`.

    Dashed lines join P to the link's points, each of which moves at a right angle to its line.
    """
    bodies = Bodies(motion, unit)
    fixed, moving = (bodies.scale * curve for curve in centrodes(motion, link))
    points = [motion.position(point) * bodies.scale for point in bodies.point_names]
    middle = np.mean(points, axis=(0, 1))
    distance = np.hypot(*(fixed - middle).T) / (SIZES_HIGH * bodies.size)
    # Where the link reverses, the centre passes through infinity, and the curves break.
    sense = np.sign(motion.analogues().omega(link))
    breaks = 1 + np.flatnonzero(sense[1:] != sense[:-1])

    def within(curve: Array, reach: float) -> Array:
        return np.where((distance < reach)[:, None], curve, np.nan)

    curves = [np.insert(within(curve, DRAWN), breaks, np.nan, axis=0) for curve in (fixed, moving)]
    centre = within(fixed, DRAWN)
    rays = [
        np.stack(np.broadcast_arrays(bodies.position(point), centre), axis=1)
        for point in bodies.points[link]
    ]
    return [
        Line(within(fixed, FITTED), opacity=0),
        *(Line(ray, colour="grey", width=1, dash="dashed", fit=False) for ray in rays),
        Line(curves[0], colour="purple", width=1.6, legend=_("fixed centrode"), fit=False),
        Line(
            bodies.place(link, curves[1]),
            colour="orange",
            width=1.6,
            legend=_("moving centrode"),
            fit=False,
        ),
        Marker(centre, symbol="diamond", colour="purple", fit=False),
        Label(within(fixed, FITTED), f"P_{{{bodies.numbers[link]}}}", colour="purple", size=14),
    ]
