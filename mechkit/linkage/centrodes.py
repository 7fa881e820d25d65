"""The instant centre of a link, and the two curves that it draws."""

from typing import NamedTuple

import numpy as np

from .motion.results import Motion, layout_of, require_motion, xy
from .positions.jet import Array

# A centre further off than this many sizes of the mechanism is at infinity.
FARTHEST = 1e7


class Centrodes(NamedTuple):
    """The instant centre at each input, (n, 2) in metres; NaN where the link does not turn.

    `fixed` is in the frame's axes, and `moving` in the link's own. The link moves as if the
    moving curve rolled on the fixed one.
    """

    fixed: Array
    moving: Array


def centrodes(motion: Motion, link: str) -> Centrodes:
    """The point of a link's plane that is at rest, at each input. The speed plays no part.

    >>> import mechkit as mk
    >>> motion = mk.sweep(mk.FourBar(4, 3, 5, 5).mechanism(), [0.0])
    >>> (centrodes(motion, "coupler").fixed.round(9) + 0).tolist()  # where AB meets DC
    [[4.0, 0.0]]
    """
    require_motion(motion)
    rates, layout = motion.analogues(), layout_of(motion)
    origin, velocity = (rates.point(link, (0, 0), order) @ (1, 1j) for order in (0, 1))
    axis = rates.point(link, (1, 0)) @ (1, 1j) - origin
    omega = rates.omega(link)
    usual_speed = np.maximum(abs(velocity), layout.size / layout.span)
    turns = abs(omega) * FARTHEST * layout.size > usual_speed
    # The origin circles the centre: v = iω·(origin − centre).
    offset = 1j * velocity * (1 / np.where(turns, omega, np.nan))
    return Centrodes(xy(origin + offset), xy(offset * axis.conjugate()))
