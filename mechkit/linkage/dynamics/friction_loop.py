"""Friction depends on the motion, and the motion on friction: repeat both until they agree."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ...errors import MechkitError
from ...i18n import _
from ..forces.reactions import solve_forces
from ..motion.results import Motion

PASSES = 60
# Friction has settled when a pass changes it by less than this part of its peak.
SETTLED = 1e-9
# A mechanism that is about to move has the friction of one that creeps at this speed.
CREEP = 1e-9

Rest = TypeVar("Rest")


def settle_friction(
    path: Motion, move_against: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray, Rest]]
) -> tuple[np.ndarray, np.ndarray, Rest]:
    """What `move_against` returns for the friction that its own motion causes.

    It takes the friction, reduced to the input, at each input of `path`. It returns the input's
    speeds, its accelerations, and whatever else the caller wants to keep.
    """
    friction = np.zeros(len(path.inputs))
    for _pass in range(PASSES):
        speeds, accelerations, rest = move_against(friction)
        if not path.mechanism.friction:
            return speeds, accelerations, rest
        previous, friction = friction, _reduced_friction(path, speeds, accelerations)
        if np.abs(friction - previous).max() <= SETTLED * np.abs(friction).max():
            return speeds, accelerations, rest
    raise MechkitError(
        _("Friction is too close to jamming the mechanism. Lower it, or add a flywheel.")
    )


def _reduced_friction(path: Motion, speed: np.ndarray, acceleration: np.ndarray) -> np.ndarray:
    """The moment on the input that takes as much power as all the pairs' friction."""
    speed = np.copysign(np.maximum(np.abs(speed), CREEP), speed)
    return -np.abs(solve_forces(path.at_speed(speed, acceleration)).friction_power) / speed
