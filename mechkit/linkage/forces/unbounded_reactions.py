"""Reactions at a special position, where the equations of equilibrium are singular.

At a distance δ from it a reaction is c₂/δ² + c₁/δ plus a smooth part. A polynomial fitted to
δ² times the reaction, a little way off, tells a true pole from the noise of a singular solve.
"""

import numpy as np

from ..motion.arguments import heading
from ..motion.branch import centred
from ..motion.kinematics import move
from ..motion.near_special import INNER, ON_POSITION
from ..motion.results import Motion
from ..positions.jet import Array
from .statics import Balance, balance

NODES = np.linspace(0.15, 1, 7)
TO_POWERS = np.linalg.inv(np.vander(NODES, increasing=True))
# The fit reaches over this part of the motion's own window, and serves a tenth of that.
REACH = 0.1
# A pole is noise if, a whole reach away, it is below this part of the largest reaction.
NOISE = 1e-4


def settle_special(motion: Motion, direct: Balance) -> tuple[Balance, Array]:
    """The balance corrected beside special positions, and which of its entries are unbounded."""
    unbounded = np.zeros(direct.table.shape, bool)
    offsets, reaches = _nearest_windows(motion)
    near = np.flatnonzero(reaches)
    if not len(near):
        return direct, unbounded
    offsets, reaches, layout = offsets[near], reaches[near], motion._branch.layout
    ahead = np.outer(reaches, NODES) - offsets[:, None]
    slope = _acceleration_slopes(motion, near, np.sign(reaches))
    acceleration = motion.input_acceleration[near, None] + slope[:, None] * ahead
    inputs = motion.inputs[near, None] + ahead
    speed = np.repeat(motion.speed[near], len(NODES))
    beside = balance(move(motion._branch, inputs.ravel(), speed, acceleration.ravel()))

    samples = beside.table.reshape(*beside.table.shape[:2], len(near), len(NODES))
    powers = samples * NODES**2 @ TO_POWERS.T
    lengths = np.ones(samples.shape[:2])
    lengths[:, 2], lengths[-1] = layout.size, layout.size / layout.span
    scale = (abs(samples).max(axis=-1) / lengths[..., None]).max(axis=(0, 1)) * lengths[..., None]
    poles = np.where(abs(powers[..., :2]) > NOISE * scale[..., None], powers[..., :2], 0.0)
    on_position = abs(offsets) <= ON_POSITION * layout.span
    at = offsets / reaches
    smooth = (powers[..., 2:] * np.vander(at, len(NODES) - 2, increasing=True)).sum(axis=-1)
    inverse = 1 / np.where(on_position, np.inf, at)

    table, power, locked = direct.table.copy(), direct.friction_power.copy(), direct.locked.copy()
    table[..., near] = smooth + (poles[..., 0] * inverse + poles[..., 1]) * inverse
    unbounded[..., near] = poles.any(axis=-1) & on_position
    lost = beside.friction_power.reshape(len(near), -1) @ TO_POWERS.T
    power[near] = (lost * np.vander(at, len(NODES), increasing=True)).sum(axis=-1)
    locked[near] = beside.locked.reshape(len(near), -1).any(axis=1)
    return Balance(table, power, locked), unbounded


def _nearest_windows(motion: Motion) -> tuple[Array, Array]:
    """For inputs right beside a special position: the offset, and the signed reach of the fit."""
    offsets, reaches = np.zeros((2, len(motion.inputs)))
    arriving = heading(motion.speed)
    for track in motion._branch.tracks:
        for window in track.windows:
            offset = centred(motion.inputs - window.centre, track.period)
            reach = REACH * INNER * window.reach
            close = window.covers(offset, arriving, motion._branch.layout.span)
            close &= abs(offset) < 0.1 * abs(reach)
            offsets[close], reaches[close] = offset[close], reach
    return offsets, reaches


def _acceleration_slopes(motion: Motion, near: Array, sides: Array) -> Array:
    """How the input's acceleration changes with the input, read from the samples on one side.

    A finite limit depends on this: a crank that coasts meets a far smaller force than a driven one.
    """
    span, grid = motion._branch.layout.span, motion._finer or motion
    slopes = np.zeros(len(near))
    if not np.ptp(grid.input_acceleration):
        return slopes
    for way in (-1, 1):
        same_way = np.flatnonzero(grid.speed * way > 0)
        cells, first = np.unique(np.round(grid.inputs[same_way] / span, 6), return_index=True)
        samples = same_way[first]
        for row in np.flatnonzero(motion.speed[near] * way > 0):
            at, side = motion.inputs[near[row]], int(sides[row])
            edge = np.searchsorted(cells, at / span + side * 2e-6)
            beside = samples[edge : edge + 4] if side > 0 else samples[max(edge - 4, 0) : edge]
            beside = beside[abs(grid.inputs[beside] - at) < span / 2]
            if len(beside):
                away = grid.inputs[beside] - at
                rise = grid.input_acceleration[beside] - motion.input_acceleration[near[row]]
                slopes[row] = np.linalg.solve(np.vander(away, increasing=True), rise / away)[0]
    return slopes
