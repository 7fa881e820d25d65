"""Forces over a motion that has inputs at which they do not exist."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ...errors import MechkitError, SelfLockingError, UnboundedReactionError
from ...i18n import _
from ..motion.results import Motion, branch_of, layout_of
from ..positions.jet import Array
from .reactions import Forces, solve_forces
from .statics import part_of

# The ends of a self-locking range are known to this part of the input's span.
LOCK_MARGIN = 1e-4


def forces_where_they_exist(motion: Motion) -> tuple[Forces, Array, str]:
    """The forces without the inputs at which they are unbounded or friction jams the mechanism.

    Also returns a flag for each input (n,), true if it was kept, and why the others were not.
    """
    kept, reason = np.ones(len(motion.inputs), bool), ""
    while True:
        try:
            forces = solve_forces(motion if kept.all() else part_of(motion, kept))
            lost = forces.unbounded
            why = _("In a special position the reactions have no finite value.")
        except SelfLockingError as error:
            lost, why = _within(motion, error.ranges)[kept], str(error)
            if not lost.any():
                raise
        if not lost.any():
            return forces, kept, reason
        if lost.all():
            raise MechkitError(why)
        kept[kept], reason = ~lost, reason or why


def force_with_gaps(motion: Motion, pick: Callable[[Forces], Array]) -> Array:
    """`pick(solve_forces(motion))`, with NaN at the inputs where it has no finite value.

    `pick` takes one result out of the forces, with a row for each input. A plot of what comes
    back has a gap where the links are in line.

    >>> import mechkit as mk
    >>> motion = mk.sweep(mk.FourBar(4, 1, 3, 3).mechanism(), [0, 1, 2])
    >>> force_with_gaps(motion, lambda forces: forces.reaction("B", on="crank")).shape
    (3, 2)
    """
    with suppress(UnboundedReactionError):
        return pick(solve_forces(motion))
    forces, kept, _reason = forces_where_they_exist(motion)
    found = pick(forces)
    values = np.full((len(kept), *found.shape[1:]), np.nan)
    values[kept] = found
    return values


def _within(motion: Motion, ranges: tuple[tuple[float, float], ...]) -> Array:
    margin, period = LOCK_MARGIN * layout_of(motion).span, branch_of(motion).period
    starts, ends = np.reshape(ranges, (-1, 2)).T
    past = motion.inputs[:, None] - (starts - margin)
    past = past % period if period else past
    return ((past >= 0) & (past <= ends - starts + 2 * margin)).any(axis=1)
