"""Everything that acts on the links apart from the pairs and the driver."""

from typing import Literal, NamedTuple

import numpy as np

from ...i18n import _
from ..model import FRAME, Coordinate, Load, Vector
from ..motion.arguments import heading
from ..motion.extremes import stroke_on
from ..motion.results import Motion, look_up, require_motion
from ..positions.jet import Array

# A rate below this part of the mechanism's own scale is rounding, not motion.
AT_REST = 1e-9


class Applied(NamedTuple):
    """A force (n, 2) at a point given in the link's axes, with a torque (n,)."""

    link: str
    kind: Literal["weight", "inertia", "load"]
    at: Vector
    force: Array
    torque: Array


def applied_loads(motion: Motion) -> list[Applied]:
    """The weights, the inertia forces and moments, and the working loads of the moving links."""
    require_motion(motion)
    mech, count = motion.mechanism, len(motion.inputs)
    applied = []
    for name, link in mech.links.items():
        if name == FRAME:
            continue
        if link.mass and any(mech.gravity):
            weight = np.full((count, 2), link.mass * np.array(mech.gravity))
            applied.append(Applied(name, "weight", link.centre, weight, np.zeros(count)))
        if link.mass or link.inertia:
            force = -link.mass * motion.point(name, link.centre, 2)
            torque = -link.inertia * motion.epsilon(name)
            applied.append(Applied(name, "inertia", link.centre, force, torque))
    for load in mech.loads:
        factor = _factor(motion, load)
        points = look_up(load.link, mech.links, _("There is no link {name}.")).points
        at = (
            look_up(load.point, points, _("There is no point {name}."))
            if load.point
            else (0.0, 0.0)
        )
        applied.append(
            Applied(load.link, "load", at, np.outer(factor, load.force), factor * load.torque)
        )
    return applied


def direction(rate: Array, scale: float, motion: Motion) -> Array:
    """Which way something of this scale moves: +1, −1, or 0 at rest."""
    moving = abs(rate) * motion._branch.layout.span > AT_REST * scale * abs(motion.speed)
    return np.sign(rate) * moving


def _factor(motion: Motion, load: Load) -> Array:
    factor = np.ones(len(motion.inputs))
    if not (load.during or load.table):
        return factor
    output = load.stroke_of or Coordinate("link", load.link)
    if load.table:
        low, high, *_inputs = stroke_on(motion._branch, output)
        fractions, factors = np.transpose(load.table)
        factor = np.interp((motion.coordinate(output) - low) / (high - low), fractions, factors)
    if load.during:
        scale = 1.0 if output.kind == "link" else motion._branch.layout.size
        forwards = motion.at_speed(heading(motion.speed))
        way = direction(forwards.coordinate(output, 1), scale, forwards)
        factor = factor * (way == (1 if load.during == "increasing" else -1))
    return factor
