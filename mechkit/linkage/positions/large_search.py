"""Looks for the poses of a large group from rough guesses, led by the sketch.

No formula lists them all. Each guess is first drawn towards the sketch's points with its loops
only loosely closed; then the sketch is let go, and the loops are closed exactly.
"""

from collections.abc import Callable

import numpy as np

from .jet import Array
from .large_equations import LoopEquations, VectorSums
from .placement import State

LOOSE_STEPS = 25
CLOSING_STEPS = 80
# A step is shortened in proportion to the squared error, and always by a trace.
DAMPING = 0.1
LEAST_DAMPING = 1e-14
LONGEST_STEP = 0.7
AT_REST = 1e-13
# A guessed slide starts half a size out, so that a guide tends to point at its block.
GUESSED_TRAVEL = 0.5
# A group of dozens of links gets fewer guesses, so that their matrices hold about so many numbers.
MOST_NUMBERS = 200_000


def random_poses(equations: LoopEquations, count: int) -> Array:
    """Guesses spread over all angles. They are the same at every call."""
    count = min(count, 1 + MOST_NUMBERS // equations.unknowns**2)
    poses = np.random.default_rng(0).uniform(-np.pi, np.pi, (count, equations.unknowns))
    poses[:, len(equations.links) :] = GUESSED_TRAVEL
    return poses


def sketched_poses(equations: LoopEquations, state: State, at: float, count: int) -> Array:
    """Guesses that lie as near to the sketch as the loops let them."""
    mech, links = equations.layout.mech, equations.links
    if all(link in mech.sketch.angles for link in links):
        pose = random_poses(equations, 1)
        pose[0, : len(links)] = [mech.sketch.angles[link] for link in links]
        return pose
    poses, spots = random_poses(equations, count), _spots(equations, state)
    owners, own, wanted = [], [], []
    for row, link in enumerate(links):
        names = [name for name in mech.links[link].points if name in spots]
        local = np.array([complex(*mech.links[link].points[name]) for name in names])
        world = np.array([spots[name] for name in names])
        if len(set(local)) > 1:
            # Every second guess takes the rotation that lays these points best over the sketch's.
            poses[::2, row] = np.angle(np.vdot(local - local.mean(), world))
        owners += [row] * len(names)
        own += list(local / equations.size)
        wanted += list(world / equations.size)

    given, origins = (terms[0, 0] for terms in equations.given(state, np.array([at])))
    fixed = equations.origins.fixed[:, owners]
    fixed[owners, range(len(owners))] += own
    points = VectorSums(fixed, equations.origins.sliding[:, owners], equations.origins.carriers)

    def linearised(poses: Array) -> tuple[Array, Array]:
        miss, slopes = points.at(poses) + origins[owners] - wanted, points.slopes(poses).mT
        errors = np.concatenate([equations.errors(poses, given), miss.real, miss.imag], axis=-1)
        return np.concatenate([equations.jacobian(poses), slopes.real, slopes.imag], -2), errors

    return _descend(linearised, poses, LOOSE_STEPS)


def _spots(equations: LoopEquations, state: State) -> dict[str, complex]:
    """Where the group's points are wanted: on the placed links, or else as sketched."""
    mech = equations.layout.mech
    names = {name for link in equations.links for name in mech.links[link].points}
    spots = {name: complex(*at) for name, at in mech.sketch.points.items() if name in names}
    for link, placement in state.items():
        for name in names.intersection(mech.links[link].points):
            spots[name] = placement.point(complex(*mech.links[link].points[name]))
    return spots


def closed_poses(
    equations: LoopEquations, guesses: Array, given: Array, rows: slice = slice(None)
) -> Array:
    """Each guess, moved to where these rows of the equations hold, or are missed by least."""

    def linearised(poses: Array) -> tuple[Array, Array]:
        return equations.jacobian(poses)[:, rows], equations.errors(poses, given)[:, rows]

    return _descend(linearised, guesses, CLOSING_STEPS)


def _descend(linearised: Callable[[Array], tuple[Array, Array]], poses: Array, steps: int) -> Array:
    """Least squares by Levenberg's method: Newton's, with short steps while the error is large."""
    poses, rows, identity = poses.copy(), np.arange(len(poses)), np.eye(poses.shape[1])
    for _step in range(steps):
        jacobian, errors = linearised(poses[rows])
        matrix, squared = jacobian.mT @ jacobian, np.minimum((errors**2).sum(axis=1), 1.0)
        damping = DAMPING * squared + LEAST_DAMPING * (1 + matrix.max(axis=(1, 2)))
        matrix += damping[:, None, None] * identity
        change = np.linalg.solve(matrix, jacobian.mT @ errors[..., None])[..., 0]
        length = abs(change).max(axis=1)
        poses[rows] -= change / np.maximum(1, length / LONGEST_STEP)[:, None]
        rows = rows[length > AT_REST]
        if not len(rows):
            break
    return poses
