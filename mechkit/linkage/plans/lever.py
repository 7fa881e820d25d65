"""Zhukovsky's lever: the balancing moment from the loads alone, with no reaction found."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..model import Vector
from ..motion.results import Motion, require_motion
from .free_bodies import named_loads
from .polygons import cross, turned

FRICTION = "M_{μ}"


@dataclass(frozen=True, eq=False)
class LeverTerm:
    """One load on the lever: its moment about the pole, and its forces as (image, force).

    A torque is replaced by a couple at two points of its link, if the link has two.
    """

    symbol: str
    moment: np.ndarray
    forces: tuple[tuple[np.ndarray, np.ndarray], ...]


@dataclass(frozen=True, eq=False)
class Lever:
    """The velocity plan at unit input speed, turned 90° clockwise and loaded as a rigid lever."""

    motion: Motion
    terms: tuple[LeverTerm, ...]

    @property
    def drive(self) -> np.ndarray:
        """The balancing moment (or force) that holds the lever still."""
        return -sum((term.moment for term in self.terms), np.zeros(len(self.motion.inputs)))


def zhukovsky_lever(motion: Motion, friction_power: np.ndarray | None = None) -> Lever:
    """The lever at every input of `motion`, for a mechanism of any class.

    Its `drive` is in N·m, or in N for a slide as the input. The lever knows nothing of friction,
    unless it is given `Forces.friction_power`.
    """
    require_motion(motion)
    unit = motion.analogues()
    terms = []
    for load in named_loads(motion):
        if not load.is_couple:
            pushes = [(load.at, load.value)]
        elif ends := _farthest_points(motion, load.link):
            arm = motion.point(load.link, ends[1]) - motion.point(load.link, ends[0])
            push = turned(arm) * (load.value / np.vecdot(arm, arm))[:, None]
            pushes = [(ends[1], push), (ends[0], -push)]
        else:
            terms.append(LeverTerm(load.symbol, load.value * unit.omega(load.link), ()))
            continue
        placed = tuple((-turned(unit.point(load.link, at, 1)), force) for at, force in pushes)
        moment = np.sum([cross(image, force) for image, force in placed], axis=0)
        terms.append(LeverTerm(load.symbol, moment, placed))
    if friction_power is not None and np.any(friction_power):
        speed = np.where(motion.speed == 0, np.inf, motion.speed)
        terms.append(LeverTerm(FRICTION, -np.abs(friction_power) / speed, ()))
    return Lever(motion, tuple(terms))


def _farthest_points(motion: Motion, link: str) -> tuple[Vector, Vector] | None:
    points = sorted(set(motion.mechanism.links[link].points.values()))
    return max(
        combinations(points, 2), key=lambda ends: np.hypot(*np.subtract(*ends)), default=None
    )
