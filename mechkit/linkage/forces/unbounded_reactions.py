"""Reactions at a special position, where the equations of equilibrium are singular.

At a distance δ from it a reaction is c₂/δ² + c₁/δ plus a smooth part. A polynomial fitted to
δ² times the reaction, a little way off, tells a true pole from the noise of a singular solve.

Friction can spoil that form: once a force's arm is shorter than a pin's friction circle, the force
stops growing. So with friction the fit is tested, and where it fails the equations are solved as
they stand. The drive comes from the balance of power, which is not singular.
"""

from typing import NamedTuple

import numpy as np

from ..motion.arguments import heading
from ..motion.branch import centred
from ..motion.kinematics import move
from ..motion.near_special import INNER, ON_POSITION
from ..motion.results import Motion, branch_of, finest_of, layout_of
from ..positions.jet import Array
from .applied import applied_loads
from .statics import Balance, balance

# The fit reaches over this part of what the motion's own polynomial serves, and is used in the
# nearest part of that. The samples lie at NODES of the reach.
REACH = 0.1
SERVED = 0.1
NODES = np.linspace(0.15, 1, 7)
TO_POWERS = np.linalg.inv(np.vander(NODES, increasing=True))
# A pole is noise if, a whole reach away, it is below this part of the largest reaction.
NOISE = 1e-4
# With friction, the fit must agree with the equations at this part of its reach.
PROBE = 0.01
# The equations are solved no nearer than this, in spans; from there a force keeps its growth.
NEAREST = 1e-6
# The slope of the input's acceleration is read from this many inputs, which must be distinct to
# so many decimals of a span.
SLOPE_SAMPLES = 4
SLOPE_DECIMALS = 6


class _Values(NamedTuple):
    """The table with one more row, whose first entry is the friction power; and two masks."""

    table: Array
    unbounded: Array
    locked: Array


def settle_special(motion: Motion, direct: Balance) -> tuple[Balance, Balance]:
    """The balance corrected beside special positions, and a mask of its unbounded entries."""
    unbounded = Balance(*(np.zeros(part.shape, bool) for part in direct))
    offsets, reaches = _nearest_windows(motion)
    near = np.flatnonzero(reaches)
    if not len(near):
        return direct, unbounded
    approach = _Approach(motion, near, offsets[near], reaches[near])
    values, trusted = approach.fitted()
    if not trusted.all():
        values = _Values(*(np.where(trusted, *both) for both in zip(values, approach.solved())))

    direct.table[..., near], unbounded.table[..., near] = values.table[:-1], values.unbounded[:-1]
    power, direct.locked[near] = np.maximum(values.table[-1, 0], 0), values.locked
    direct.friction_power[near], direct.drive[near] = power, approach.drive_by_power(power)
    unbounded.friction_power[near] = unbounded.drive[near] = values.unbounded[-1, 0]
    return direct, unbounded


class _Approach:
    """The inputs that lie beside a special position, and the motion that leads to each."""

    def __init__(self, motion: Motion, near: Array, offsets: Array, reaches: Array) -> None:
        self.branch, self.layout = branch_of(motion), layout_of(motion)
        frictions, size = motion.mechanism.friction.values(), self.layout.size
        self.has_friction = bool(frictions)
        # This sets the scale of the lost power, so that a pole is seen even in a good bearing's.
        arms = [friction.mu * (friction.radius or size) for friction in frictions]
        self.friction_arm = max(arms, default=0.0) or size
        self.inputs, self.speed = motion.inputs[near], motion.speed[near]
        self.acceleration = motion.input_acceleration[near]
        self.slopes = _acceleration_slopes(motion, near, np.sign(reaches))
        self.offsets, self.reaches = offsets, reaches
        self.on_position = abs(offsets) <= ON_POSITION * self.layout.span

    def fitted(self) -> tuple[_Values, Array]:
        """The values by the polynomial, and the inputs at which it can be trusted."""
        fractions = np.r_[NODES, PROBE] if self.has_friction else NODES
        samples, locked = self._sample(np.outer(self.reaches, fractions))
        noise = NOISE * self._largest(samples[..., : len(NODES)])
        powers = samples[..., : len(NODES)] * NODES**2 @ TO_POWERS.T
        poles = np.where(abs(powers[..., :2]) > noise[..., None], powers[..., :2], 0.0)

        def at(fraction: Array, inverse: Array) -> Array:
            rising = np.vander(fraction, len(NODES) - 2, increasing=True)
            smooth = (powers[..., 2:] * rising).sum(axis=-1)
            return np.asarray(smooth + poles[..., 1] * inverse + poles[..., 0] * inverse**2)

        locked = np.asarray(locked.any(axis=1))
        trusted = np.ones(len(self.inputs), bool)
        if self.has_friction:
            probe = np.full(len(self.inputs), PROBE)
            agrees = abs(at(probe, 1 / probe) - samples[..., -1]) <= NOISE * self._largest(samples)
            trusted = agrees.all(axis=(0, 1)) & ~locked
        fraction = self.offsets / self.reaches
        table = at(fraction, 1 / np.where(self.on_position, np.inf, fraction))
        return _Values(table, poles.any(axis=-1) & self.on_position, locked), trusted

    def solved(self) -> _Values:
        """The values by the equations themselves, continued inwards from the nearest safe input."""
        safe = np.sign(self.reaches) * np.maximum(abs(self.offsets), NEAREST * self.layout.span)
        samples, locked = self._sample(np.outer(safe, (1, 2)))
        nearer, farther = samples[..., 0], samples[..., 1]
        # A pole of order k grows 2^k times as the distance is halved.
        order = np.clip(np.nan_to_num(np.rint(np.log2(abs(nearer / farther)))), 0, 2)
        order *= abs(nearer) > NOISE * self._largest(samples)
        closer = np.where(self.on_position, 1.0, abs(safe / self.offsets))
        return _Values(nearer * closer**order, (order > 0) & self.on_position, locked[:, 0])

    def drive_by_power(self, friction_power: Array) -> Array:
        """The drive whose power makes up for that of the loads and of friction."""
        motion = move(self.branch, self.inputs, self.speed, self.acceleration)
        unit = motion.analogues()
        drive = friction_power / np.where(self.speed == 0, np.inf, self.speed)
        for link, _kind, at, force, torque in applied_loads(motion):
            drive -= np.vecdot(force, unit.point(link, at, 1)) + torque * unit.omega(link)
        return np.asarray(drive)

    def _sample(self, distances: Array) -> tuple[Array, Array]:
        """The table and the locks at these distances (input, sample) from the special position."""
        ahead = distances - self.offsets[:, None]
        inputs = self.inputs[:, None] + ahead
        acceleration = self.acceleration[:, None] + self.slopes[:, None] * ahead
        speed = np.repeat(self.speed, ahead.shape[1])
        found = balance(move(self.branch, inputs.ravel(), speed, acceleration.ravel()))
        table = np.concatenate([found.table, np.zeros_like(found.table[:1])])
        table[-1, 0] = found.friction_power
        return table.reshape(len(table), 3, *ahead.shape), found.locked.reshape(ahead.shape)

    def _largest(self, samples: Array) -> Array:
        """The largest reaction among the samples, in each entry's own unit."""
        per_force = np.ones(samples.shape[:-1])
        per_force[:, 2] = self.layout.size
        speed = np.where(self.speed == 0, 1.0, abs(self.speed))
        per_force[-1] = speed * self.friction_arm / self.layout.span
        return np.asarray((abs(samples).max(axis=-1) / per_force).max(axis=(0, 1)) * per_force)


def _nearest_windows(motion: Motion) -> tuple[Array, Array]:
    """For inputs right beside a special position: the offset, and the signed reach of the fit."""
    offsets, reaches = np.zeros((2, len(motion.inputs)))
    branch, arriving = branch_of(motion), heading(motion.speed)
    for track in branch.tracks:
        for window in track.windows:
            offset = centred(motion.inputs - window.centre, track.period)
            # A later group's dead position may come sooner than this group's own limit.
            end = branch.high.input if window.reach > 0 else branch.low.input
            room = abs(end - motion.inputs + offset)
            reach = REACH * np.copysign(np.minimum(INNER * abs(window.reach), room), window.reach)
            # It may also keep the motion from coming as near as the fit's samples lie.
            nearest = motion.inputs - offset + PROBE * reach
            close = (branch.low.input <= nearest) & (nearest <= branch.high.input)
            close &= abs(offset) < SERVED * abs(reach)
            if close.any():
                close &= window.covers(offset, arriving, branch.layout.span)
                offsets[close], reaches[close] = offset[close], reach[close]
    return offsets, reaches


def _acceleration_slopes(motion: Motion, near: Array, sides: Array) -> Array:
    """How the input's acceleration changes with the input, read from the samples on one side.

    A finite limit depends on this: a crank that coasts meets a far smaller force than a driven one.
    """
    span, grid = layout_of(motion).span, finest_of(motion)
    slopes = np.zeros(len(near))
    if not np.ptp(grid.input_acceleration):
        return slopes
    for way in (-1, 1):
        same_way = np.flatnonzero(grid.speed * way > 0)
        rounded = np.round(grid.inputs[same_way] / span, SLOPE_DECIMALS)
        cells, first = np.unique(rounded, return_index=True)
        samples = same_way[first]
        for row in np.flatnonzero(motion.speed[near] * way > 0):
            at, side = motion.inputs[near[row]], int(sides[row])
            edge = np.searchsorted(cells, at / span + side * 2 * 10.0**-SLOPE_DECIMALS)
            beside = samples[edge:] if side > 0 else samples[:edge][::-1]
            beside = beside[:SLOPE_SAMPLES]
            beside = beside[abs(grid.inputs[beside] - at) < span / 2]
            if len(beside):
                # The mean slopes to these samples, continued to no distance at all.
                away = grid.inputs[beside] - at
                rise = grid.input_acceleration[beside] - motion.input_acceleration[near[row]]
                slopes[row] = np.linalg.solve(np.vander(away, increasing=True), rise / away)[0]
    return slopes
