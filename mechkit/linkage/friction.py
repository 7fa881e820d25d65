"""Equilibrium of one group with dry friction, for all inputs at once."""

from contextlib import suppress

import numpy as np

from .jet import Array

NEWTON_STEPS = 12
# Friction is raised in this many stages where Newton's method does not settle at once.
STAGES = 8


def solve_pressures(free: Array, response: Array) -> tuple[Array, Array]:
    """The pressure s at each rubbing place, from s = |free + response·s|, and where it locks.

    `free` (n, k) is each place's force without friction, as a complex number, and `response`
    (n, k, k) what a unit of pressure at each place adds to it. The solution wanted is the one
    that grows from the frictionless case; where none does, the mechanism is self-locking.
    """
    pressure, settled = _newton(free, response, abs(free))
    hard = np.flatnonzero(~settled)
    if len(hard):
        staged, held = abs(free[hard]), np.ones(len(hard), bool)
        for stage in range(1, STAGES + 1):
            staged[held], held[held] = _newton(
                free[hard][held], response[hard][held] * (stage / STAGES), staged[held]
            )
        pressure[hard], settled[hard] = staged, held
    return np.where(settled[:, None], pressure, 0.0), ~settled


def _newton(free: Array, response: Array, pressure: Array) -> tuple[Array, Array]:
    scale = abs(free).max(axis=1, keepdims=True)
    identity = np.eye(free.shape[1])
    for step in range(NEWTON_STEPS + 1):
        force = free + (response @ pressure[..., None])[..., 0]
        size = abs(force)
        heading = (force / np.where(size > 0, size, 1.0)).conjugate()
        matrix = identity - (heading[..., None] * response).real
        error = size - pressure
        settled = (abs(error) <= 1e-12 * np.maximum(scale, size.max(axis=1, keepdims=True))).all(
            axis=1
        )
        if settled.all() or step == NEWTON_STEPS:
            break
        with suppress(np.linalg.LinAlgError):
            pressure = pressure + np.linalg.solve(matrix, error[..., None])[..., 0]
    # A negative determinant marks a wedged state, which no gradual loading reaches.
    return pressure, settled & (np.linalg.det(matrix) > 0)
