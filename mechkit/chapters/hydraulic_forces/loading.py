"""The machines under load: friction in every pair, and the forces over a stroke out and back."""

from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...i18n import _
from ...linkage import Forces, Friction, Mechanism, Motion, solve_forces
from ...view import in_si
from ...view.scene.marks import Array

PIN_RADIUS = 0.025
BORES = (40, 50, 63, 80, 100, 125, 160)  # usual sizes, mm


def with_friction(mech: Mechanism, mu: float, radius: float = PIN_RADIUS) -> Mechanism:
    """The mechanism with one coefficient of friction in all pairs.

    `mu` is that coefficient, and `radius` that of every pin, in metres.

    >>> from mechkit.chapters.hydraulic_kinematics import mechanism
    >>> with_friction(mechanism("a"), 0.12).friction["A"].radius
    0.025
    """
    if not (0 <= mu < np.inf and 0 <= radius < np.inf):
        raise InputError(_("The coefficient of friction and the pin radius must be zero or more."))
    pins = {name: Friction(mu, radius) for name in mech.pins}
    return replace(mech, friction=pins | {name: Friction(mu) for name in mech.slides})


def loaded(stroke: Motion, load: float, mu: float, speed: float) -> Forces:
    """The forces with each working load set to `load` kN, at a steady `speed` in mm/s."""
    mech = with_friction(stroke.mechanism, mu)
    loads = []
    for each in mech.loads:
        x, y = in_si(load, "kN") * np.array(each.force) / np.hypot(*each.force)
        loads.append(replace(each, force=(x, y)))
    # Loads and friction do not change the poses, so the stroke need not be traced again.
    motion = replace(stroke, mechanism=replace(mech, loads=tuple(loads)))
    return solve_forces(motion.at_speed(in_si(speed, "mm/s")))


def efficiency(forces: Forces) -> Array:
    """The power that comes out over the power that goes in, whichever side drives.

    It is zero where the cylinder and the load both have to push against friction.
    """
    cylinder = forces.drive * forces.motion.speed
    useful = cylinder - forces.friction_power
    out = np.maximum(useful, 0) + np.maximum(-cylinder, 0)
    return out / np.maximum(out + forces.friction_power, 1e-300)


def piston_area(bore: float) -> float:
    """In mm², so that newtons over it are megapascals."""
    return np.pi * bore**2 / 4
