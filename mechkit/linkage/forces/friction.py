"""Equilibrium of one group with dry friction, for all inputs at once.

Friction grows with the pressure in a pair, and the pressure depends on the friction. That circle
is closed by repetition, as by hand, and by Newton's method where repetition is too slow.
"""

from contextlib import suppress

import numpy as np

from ..positions.jet import Array

PLAIN_STEPS = 12
NEWTON_STEPS = 12
TOLERANCE = 1e-11
# Friction is raised in this many stages where Newton's method does not settle at once.
STAGES = 8


def solve_pressures(free: Array, response: Array) -> tuple[Array, Array]:
    """The pressure s at each rubbing place, from s = |free + response·s|, and where it locks.

    `free` (k, n) is each place's force without friction, as a complex number, and `response`
    (k, k, n) what a unit of pressure at each place adds to it. The solution wanted is the one
    that grows from the frictionless case; where none does, the mechanism is self-locking.
    """
    # Plain repetition, as done by hand, settles wherever friction is slight.
    pressure, real, imaginary = abs(free), response.real.copy(), response.imag.copy()
    for _step in range(PLAIN_STEPS):
        x, y = (np.einsum("ijn,jn->in", part, pressure) for part in (real, imaginary))
        pressure, last = np.sqrt((free.real + x) ** 2 + (free.imag + y) ** 2), pressure
    locked = ~(abs(pressure - last).max(axis=0) <= TOLERANCE * pressure.max(axis=0))
    hard = np.flatnonzero(locked)
    if len(hard):
        free, response = free[:, hard].T, np.moveaxis(response[..., hard], -1, 0)
        found, settled = _newton(free, response, pressure[:, hard].T)
        if not settled.all():
            found[~settled], settled[~settled] = _in_stages(free[~settled], response[~settled])
        pressure[:, hard], locked[hard] = found.T, ~settled
    return np.where(locked, 0.0, pressure), locked


def _in_stages(free: Array, response: Array) -> tuple[Array, Array]:
    """Raise the friction from nothing, so that each solution starts from the one before."""
    pressure, held = abs(free), np.ones(len(free), bool)
    for stage in range(1, STAGES + 1):
        weaker = response[held] * (stage / STAGES)
        pressure[held], held[held] = _newton(free[held], weaker, pressure[held])
    return pressure, held


def _newton(free: Array, response: Array, pressure: Array) -> tuple[Array, Array]:
    """The pressures and where they settled. Here the inputs are the first axis."""
    scale = abs(free).max(axis=1, keepdims=True)
    identity = np.eye(free.shape[1])
    for step in range(NEWTON_STEPS + 1):
        force = free + (response @ pressure[..., None])[..., 0]
        size = abs(force)
        heading = (force / np.where(size > 0, size, 1.0)).conjugate()
        matrix = identity - (heading[..., None] * response).real
        error = size - pressure
        allowed = TOLERANCE * np.maximum(scale, size.max(axis=1, keepdims=True))
        settled = (abs(error) <= allowed).all(axis=1)
        if settled.all() or step == NEWTON_STEPS:
            break
        with suppress(np.linalg.LinAlgError):
            pressure = pressure + np.linalg.solve(matrix, error[..., None])[..., 0]
    # A negative determinant marks a wedged state, which no gradual loading reaches.
    return pressure, settled & (np.linalg.det(matrix) > 0)
