"""The public calls of kinematics: assemblies, the range of motion, and the motion itself."""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from ...errors import AssemblyError, InputError, StructureError
from ...i18n import _
from ...limits import MAX_POSITIONS
from ..model import Mechanism, structure
from ..model.structure import require_mechanism
from ..positions.assembly import every_assembly
from ..positions.closure import first_fault, no_definite_motion
from ..positions.jet import Array
from ..positions.placement import Layout
from .arguments import heading, numbers, per_input, sweep_inputs
from .branch import SAME_SPECIAL, Branch
from .cycle import cycle as cycle
from .cycle import reachable
from .passive_fit import still_special
from .results import Motion, Pose
from .tracing import trace


def decompose(mech: Mechanism) -> structure.Structure:
    """Split the mechanism into its driver and Assur groups, and name its passive constraints.

    The result has the structural `formula`, the `groups` in the order of attachment, and the links'
    `numbers`. Raises StructureError unless the mechanism has exactly one freedom. If Chebyshev's
    count gives fewer, the mechanism is moved, to see that its extra pairs are indeed passive.

    >>> import mechkit as mk
    >>> found = mk.decompose(mk.FourBar(7, 1, 5, 5).mechanism())
    >>> found.formula, found.groups[0].kind, found.passive
    ('I(0, 1) → II(2, 3)', 'RRR', ())
    """
    try:
        _try_passive(mech)
    except AssemblyError as error:
        raise StructureError(f"{structure.too_many_pairs(mech)} {error}") from None
    return structure.decompose(mech)


def _try_passive(mech: Mechanism) -> None:
    """Only the motion tells a passive constraint from one that jams."""
    if structure.decompose(mech).passive:
        trace(mech)


def assemble(mech: Mechanism, q: float) -> list[Pose]:
    """Every way to put the mechanism together at one input, as a list of poses.

    `q` is the driver's angle in radians, or a driving slide's travel in metres. The list is empty
    if the links do not fit there. The sketch plays no part.

    >>> import mechkit as mk
    >>> poses = mk.assemble(mk.FourBar(7, 1, 5, 5).mechanism(), 0)
    >>> [pose.position("C").round(6).tolist() for pose in poses]
    [[4.0, 4.0], [4.0, -4.0]]
    """
    inputs = numbers("q", q)
    if len(inputs) != 1:
        raise InputError(_("assemble takes one input. For several, use sweep."))
    at = float(inputs[0])
    with suppress(AssemblyError):  # a sketch that cannot be assembled is no fault here
        _try_passive(mech)
    with np.errstate(all="ignore"):
        return [Pose(mech, state, at) for state in every_assembly(Layout(mech), at)]


def travel(mech: Mechanism, at_special: str = "pass") -> tuple[float, float] | None:
    """How far the input can go from the sketch: (low, high), or None if it has no limit.

    The ends are dead positions, or places where a link runs away on slides that turn parallel.
    They are in radians, or in metres for a driving slide. A slide that is stopped on one side only
    has an infinite bound on the other. For `at_special`, see `sweep`.

    >>> import mechkit as mk
    >>> print(mk.travel(mk.FourBar(7, 1, 5, 5).mechanism()))  # a crank
    None
    >>> np.degrees(mk.travel(mk.FourBar(4, 3, 2, 3).mechanism())).round(6).tolist()
    [-90.0, 90.0]
    """
    branch = trace(mech, at_special)
    ends = branch.low.input, branch.high.input
    return ends if np.isfinite(ends).any() else None


def sweep(
    mech: Mechanism,
    inputs: ArrayLike,
    speed: ArrayLike = 1.0,
    acceleration: ArrayLike = 0.0,
    at_special: str = "pass",
) -> Motion:
    """Positions, velocities and accelerations at each input, reached by moving from the sketch.

    `inputs` are the driver's angles in radians, or a driving slide's travels in metres, in any
    order. `speed` (rad/s or m/s) and `acceleration` (rad/s² or m/s²) are the driver's: one number,
    or one for each input. An input beyond `travel(mech)` raises an error.

    At a special position two assemblies meet. There `at_special="pass"` follows the smooth branch,
    and "rebound" keeps the assembly's sign. On the position itself the result is the limit from
    the side that `speed` arrives from.

    >>> import mechkit as mk
    >>> motion = mk.sweep(mk.FourBar(7, 1, 5, 5).mechanism(), np.radians([0, 180]), speed=24)
    >>> motion.position("C").round(6).tolist()
    [[4.0, 4.0], [3.0, 3.0]]
    >>> motion.omega("rocker").round(6).tolist()
    [-4.0, 3.0]
    """
    require_mechanism(mech)
    at = sweep_inputs(inputs, len(mech.links))
    return _move(trace(mech, at_special), at, speed, acceleration)


def move(branch: Branch, inputs: ArrayLike, speed: ArrayLike, acceleration: ArrayLike) -> Motion:
    """`sweep`, along a branch that is already traced."""
    return _move(branch, sweep_inputs(inputs, len(branch.layout.mech.links)), speed, acceleration)


@np.errstate(all="ignore")
def _move(branch: Branch, inputs: Array, speed: ArrayLike, acceleration: ArrayLike) -> Motion:
    speeds = per_input("speed", speed, len(inputs))
    accelerations = per_input("acceleration", acceleration, len(inputs))
    arriving = heading(speeds) if any(track.windows for track in branch.tracks) else 1.0
    layout, state = branch.layout, branch.state(reachable(branch, inputs), arriving)
    if fault := first_fault(layout, state):
        link, column = fault
        groups = (track.solver.group.links for track in branch.tracks)
        links = next((links for links in groups if link in links), (link,))
        raise no_definite_motion(layout, links, inputs[column])
    return Motion(layout.mech, state, inputs, speeds, accelerations, _branch=branch)


def cycle_inputs(mech: Mechanism, count: int, at_special: str = "pass") -> Array:
    """`count` evenly spaced inputs over one cycle, in radians or metres, with both its ends.

    The cycle is the driver's working `range`, if the mechanism has one. Otherwise it is as many
    turns from the sketch as the motion needs to repeat, or the way from one dead position to the
    other. The dead positions themselves are left out, and so is any part where a link runs far
    away. For `at_special`, see `sweep`.

    >>> import mechkit as mk
    >>> inputs = cycle_inputs(mk.FourBar(7, 1, 5, 5).mechanism(), 5)
    >>> np.degrees(inputs - inputs[0]).round(6).tolist()
    [0.0, 90.0, 180.0, 270.0, 360.0]
    """
    if not isinstance(count, int | np.integer) or not 2 <= count <= MAX_POSITIONS:
        raise InputError(
            _("The number of positions must be a whole number from 2 to {limit}.").format(
                limit=MAX_POSITIONS
            )
        )
    return np.linspace(*cycle(trace(mech, at_special)), count)


def special_positions(mech: Mechanism, at_special: str = "pass") -> Array:
    """The inputs within one cycle at which two branches cross, in radians or metres.

    Most mechanisms have none. A parallelogram has two, where it lies flat:

    >>> import mechkit as mk
    >>> np.degrees(special_positions(mk.FourBar(2, 1, 2, 1).mechanism())).round(6).tolist()
    [180.0, 360.0]
    """
    branch = trace(mech, at_special)
    (low, high), margin = cycle(branch), SAME_SPECIAL * branch.layout.span
    # A period ends where it began, so its last input is left out; a working range keeps both.
    found = branch.specials(low - margin, high + margin if mech.range else high - margin)
    return still_special(branch, found)
