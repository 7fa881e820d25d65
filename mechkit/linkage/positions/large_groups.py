"""Places any group that has no formula of its own, by Newton's method on its closed loops.

These are the groups of six or more links, four links with a cylinder across one of their pins, and
links among which a passive constraint cannot be told from the others.
"""

import math
from typing import NamedTuple

import numpy as np

from ...errors import StructureError
from ...i18n import _
from ..model.structure import Group
from .jet import Array, Jet, rotation
from .large_equations import LoopEquations, cancel
from .large_search import closed_poses, random_poses, sketched_poses
from .placement import Layout, Option, Placement, State
from .platform_equations import (
    CONTRACTION,
    FIRST_STEP,
    MOST_STEPS,
    SMALL_BY_DETERMINANT,
    SMALL_STEP,
)

# Errors, poses and singular values are in radians and in units of the group's size.
# Loops count as closed at the first error, and Newton's method rests at the second.
CLOSED = 1e-11
SETTLED = 4e-15
NEWTON_STEPS = 30
# The least regularity of a pose that is neither a dead nor a special position.
CLEAR = 1e-5
# Poses closer than this are one. Rounding blurs a singular pose far more than a clear one.
BLUR, SINGULAR_BLUR = 1e-6, 1e-3
# A guess that ends this far along a slide has run away between parallel guides.
FARTHEST_TRAVEL = 1e6
SKETCH_GUESSES, LISTING_GUESSES = 32, 200
# An old pose is carried over in steps, each of which removes a part of its errors and moves it
# by no more than this.
LARGEST_PART, SMALLEST_PART, LONGEST_MOVE = 1.0, 1 / 128, 0.15
# Poses are put in order by this many decimals, so that rounding does not shuffle them.
ORDER_DECIMALS = 5
TIGHTENING_STEPS = 3
# A group of four links has few poses, and the guesses find them all; more means that it is loose.
MOST_LISTED_BODIES, MOST_LISTED_POSES = 4, 12
# Inputs are solved in batches whose matrices hold about this many numbers.
BATCH_NUMBERS = 2_000_000


class LargeGroup:
    """The choice of assembly is a rough pose: a column of link angles and slide travels."""

    def __init__(self, layout: Layout, group: Group) -> None:
        self.layout, self.group = layout, group
        self.equations = LoopEquations(layout, group)
        self.angles, self.distance = slice(len(group.links)), self.equations.distance

    def place(self, state: State, inputs: Array, choice: Array) -> State:
        """The links' placements, with their rates, at the poses nearest to the choice."""
        equations, count = self.equations, len(self.group.links)
        given, origins = equations.given(state, inputs)
        guesses = np.broadcast_to(choice.T, (len(inputs), equations.unknowns))
        angles = np.empty(origins.shape)
        batch = 1 + BATCH_NUMBERS // equations.unknowns**2
        for first in range(0, len(inputs), batch):
            rows = slice(first, first + batch)
            poses = self._settled(guesses[rows].copy(), given[0, rows])
            rates = np.array(equations.rates(poses, given[:, rows]))
            origins[0, rows] += equations.origins.at(poses)
            origins[1:, rows] += (rates[..., None, :] @ equations.origins.slopes(poses))[..., 0, :]
            origins[2, rows] += equations.origins.inward(poses, rates[0])
            angles[0, rows], angles[1:, rows] = poses[:, :count], rates[..., :count]
        return {
            link: Placement(Jet(origins[..., k] * equations.size), rotation(Jet(angles[..., k])))
            for k, link in enumerate(self.group.links)
        }

    def _settled(self, poses: Array, given: Array) -> Array:
        """Newton's method. A pose that does not close becomes NaN, which a sweep refuses."""
        rows = np.arange(len(poses))
        for _step in range(NEWTON_STEPS):
            errors = self.equations.errors(poses[rows], given[rows])
            # A settled pose rests: near a singular one, a further step would only amplify rounding.
            unsettled = abs(errors).max(axis=1) > SETTLED * (1 + abs(given[rows]).max(axis=1))
            rows, errors = rows[unsettled], errors[unsettled]
            if not len(rows):
                return poses
            change = cancel(self.equations.jacobian(poses[rows]), errors)
            poses[rows] += change
            rows = rows[abs(change).max(axis=1) > SETTLED * (1 + abs(poses[rows]).max(axis=1))]
        if not self.group.redundant:
            missed = abs(self.equations.errors(poses[rows], given[rows])).max(axis=1, initial=0)
            poses[rows[missed > CLOSED * (1 + abs(given[rows]).max(axis=1, initial=0))]] = np.nan
        return poses

    def options(self, state: State, at: float) -> list[Option] | None:
        """The ways to add the group that lie near the sketch, or else any that can be found."""
        near = self._reached(state, at, sketched_poses(self.equations, state, at, SKETCH_GUESSES))
        return near or self._reached(state, at, random_poses(self.equations, LISTING_GUESSES))

    def carried_over(self, state: State, at: float, pose: Array) -> list[Option]:
        """The way that grows out of a pose which the group had with other dimensions, if any.

        The old pose's errors are taken away a little at a time, so that no loop flips over.
        """
        given = self.equations.given(state, np.array([at]))[0][0, 0]
        if self.equations.driven:
            pose = self._with_free_cylinder(pose, given)
        errors, side = self.equations.errors(pose, given), regularity(self.equations.jacobian(pose))
        left, step = 1.0, LARGEST_PART
        while left and step >= SMALLEST_PART:
            step = min(step, left)
            settled = EquationsAt(self.equations, given - (left - step) * errors).settle(pose)
            if settled and settled[1] * side > 0 and self.distance(settled[0], pose) < LONGEST_MOVE:
                pose, left, step = settled[0], left - step, 2 * step
            else:
                step /= 2
        return [] if left else self._reached(state, at, pose[None])

    def travel_keeping(self, pose: Array) -> float:
        """The travel of the group's driving cylinder at which an old pose changes least."""
        given = self.equations.given(self.layout.drive_at(0.0), np.zeros(1))[0][0, 0]
        return float(self._with_free_cylinder(pose, given)[-1] * self.equations.size)

    def _with_free_cylinder(self, pose: Array, given: Array) -> Array:
        """The nearest pose that closes the loops. The driver's equation and travel come last."""
        return np.asarray(closed_poses(self.equations, pose[None], given, slice(-1))[0])

    def all_options(self, state: State, at: float) -> list[Option] | None:
        """Every way, for a group that is small enough to be sure of; None if it is loose."""
        if len(self.group.bodies) > MOST_LISTED_BODIES:
            raise StructureError(
                _(
                    "The links {links} form one group of {count} links, too large to list all its "
                    "assemblies. Pick one with points under [sketch] and use sweep."
                ).format(links=", ".join(self.group.links), count=len(self.group.bodies))
            )
        options = self._reached(state, at, random_poses(self.equations, LISTING_GUESSES))
        return None if len(options) > MOST_LISTED_POSES else options

    def _reached(self, state: State, at: float, guesses: Array) -> list[Option]:
        """The different poses to which the guesses lead."""
        equations, links = self.equations, self.group.links
        given, origins = (terms[0, 0] for terms in equations.given(state, np.array([at])))
        poses = closed_poses(equations, guesses, given)
        missed = abs(equations.errors(poses, given)).max(axis=-1)
        # With a passive constraint the best fit is kept, so that its misfit can be reported.
        allowed = CLOSED * (1 + abs(given).max()) + 2 * missed.min() * bool(self.group.redundant)
        closed = (missed <= allowed) & (abs(poses).max(axis=-1) < FARTHEST_TRAVEL)
        poses = poses[closed][np.argsort(missed[closed], kind="stable")]
        poses[:, self.angles] = np.angle(np.exp(1j * poses[:, self.angles]))
        options = []
        while len(poses):
            pose, turns = poses[0], np.exp(1j * poses[0, self.angles])
            determinant = regularity(equations.jacobian(pose))
            clear = abs(determinant) > CLEAR
            places = (origins + equations.origins.at(pose)) * equations.size
            placed = dict(zip(links, map(Placement, places.tolist(), turns.tolist())))
            options.append(Option(pose, math.copysign(1, determinant), clear, placed, determinant))
            gaps = poses - pose
            gaps[:, self.angles] = abs(np.exp(1j * gaps[:, self.angles]) - 1)
            poses = poses[abs(gaps).max(axis=1) > (BLUR if clear else SINGULAR_BLUR)]
        return sorted(options, key=lambda option: option.choice.round(ORDER_DECIMALS).tolist())

    def equations_at(self, state: State, inputs: Array) -> list["EquationsAt"]:
        """The equations at each input, for the march along the branch."""
        given = self.equations.given(state, inputs)[0][0]
        return [EquationsAt(self.equations, row) for row in given]


class EquationsAt(NamedTuple):
    """A group's equations at one input."""

    equations: LoopEquations
    given: Array

    def settle(self, guess: Array, tight: bool = False) -> tuple[Array, float] | None:
        """The pose near the guess and its regularity, or None unless Newton's method is brisk."""
        pose, allowed, extra_steps = guess, FIRST_STEP, TIGHTENING_STEPS * tight
        for _step in range(MOST_STEPS + extra_steps):
            jacobian = self.equations.jacobian(pose)
            change = cancel(jacobian, self.equations.errors(pose, self.given))
            pose, step = pose + change, self.equations.distance(pose, pose + change)
            determinant = regularity(jacobian) if step < SMALL_STEP else 0.0
            if step < SMALL_BY_DETERMINANT * abs(determinant):
                if not extra_steps:
                    return pose, determinant
                extra_steps -= 1
            elif step < allowed:
                allowed = CONTRACTION * step
            else:
                break
        return None

    def misfit(self, pose: Array) -> float:
        """The largest error of the equations at this pose."""
        return float(abs(self.equations.errors(pose, self.given)).max())


def regularity(jacobian: Array) -> float:
    """How far the equations are from singular, with the sign of their determinant.

    The determinant itself would not do: it is a product over the loops, so in a scissor lift it
    vanishes as a high power. This is a smooth mean that follows the least singular value.
    """
    strengths = np.linalg.svd(jacobian, compute_uv=False)
    square = jacobian.shape[0] == jacobian.shape[1]
    sign = np.linalg.slogdet(jacobian)[0] if square else 1.0
    return float(sign / np.sqrt(np.mean(strengths**-2.0))) if strengths[-1] else 0.0
