"""The public calls of kinematics."""

import numpy as np
from numpy.typing import ArrayLike

from ...errors import AssemblyError, InputError
from ...i18n import _
from ...limits import MAX_POSITIONS
from ..model import Mechanism
from ..positions.assembly import every_assembly
from ..positions.jet import Array, terms_of
from ..positions.placement import Layout, Placement, State
from .arguments import heading, numbers, per_input
from .branch import Branch
from .results import Motion, Pose
from .tracing import trace

# An input that overshoots a dead position by this many spans is taken as on it.
OVERSHOOT = 1e-10
# A cycle between dead positions stops short of each by this part of the range.
CLEARANCE = 1e-3


def assemble(mech: Mechanism, q: float) -> list[Pose]:
    """Every real assembly at the input `q`; the list may be empty."""
    inputs = numbers("q", q)
    if len(inputs) != 1:
        raise InputError(_("assemble takes one input. For several, use sweep."))
    with np.errstate(all="ignore"):
        state, count = every_assembly(Layout(mech), float(inputs[0]))
    return poses(mech, state, np.repeat(inputs, count)) if count else []


def poses(mech: Mechanism, state: State, inputs: Array) -> list[Pose]:
    columns = {
        link: [terms_of(x, len(inputs))[0] for x in placement] for link, placement in state.items()
    }
    return [
        Pose(mech, {link: Placement(z[i], turn[i]) for link, (z, turn) in columns.items()}, at)
        for i, at in enumerate(inputs.tolist())
    ]


def travel(mech: Mechanism, at_special: str = "pass") -> tuple[float, float] | None:
    """The dead positions that end the sketched branch, or None if the input has no limit.

    A slide that is stopped on one side only has an infinite bound on the other.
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
    """The poses reached by moving from the sketch to each input, with their rates.

    At a special position "pass" follows the smooth branch and "rebound" keeps the assembly's sign.
    On the position itself the result is the limit from the side that `speed` arrives from.
    """
    return move(trace(mech, at_special), inputs, speed, acceleration)


def move(branch: Branch, inputs: ArrayLike, speed: ArrayLike, acceleration: ArrayLike) -> Motion:
    at = numbers("inputs", inputs)
    if not len(at):
        raise InputError(_("The list of inputs is empty. Give at least one."))
    speeds = per_input("speed", speed, len(at))
    accelerations = per_input("acceleration", acceleration, len(at))
    with np.errstate(all="ignore"):
        state = branch.state(_reachable(branch, at), heading(speeds))
    for track in branch.tracks:
        placement = state[track.solver.group.links[-1]]
        if not all(np.isfinite(terms_of(x, len(at)).sum()) for x in placement):
            raise AssemblyError(
                _(
                    "At one of the inputs the links {links} have no definite motion. "
                    "Keep the inputs slightly inside the dead positions."
                ).format(links=", ".join(track.solver.group.links))
            )
    return Motion(branch.layout.mech, state, at, speeds, accelerations, _branch=branch)


def _reachable(branch: Branch, inputs: Array) -> Array:
    if branch.period:
        return inputs
    layout, low, high = branch.layout, branch.low.input, branch.high.input
    clipped = np.clip(inputs, low, high)
    beyond = inputs[abs(inputs - clipped) > OVERSHOOT * layout.span]
    if len(beyond):
        raise AssemblyError(
            _(
                "The input {input} is out of reach: the group of links {links} stops the motion. "
                "From its sketch the mechanism moves between {low} and {high}, so keep the inputs "
                "from {si_low:.6g} to {si_high:.6g} {unit}."
            ).format(
                input=layout.input_text(beyond[0]),
                links=", ".join((branch.low if beyond[0] < low else branch.high).links),
                low=layout.input_text(low),
                high=layout.input_text(high),
                si_low=low,
                si_high=high,
                unit=_("rad") if layout.turns else _("m"),
            )
        )
    return clipped


def cycle_inputs(mech: Mechanism, count: int, at_special: str = "pass") -> Array:
    """Even inputs over one whole cycle from the sketch, or from one dead position to the other.

    The dead positions themselves are left out, and so is any part where a link runs far away.
    """
    if not isinstance(count, int | np.integer) or not 2 <= count <= MAX_POSITIONS:
        raise InputError(
            _("The number of positions must be a whole number from 2 to {limit}.").format(
                limit=MAX_POSITIONS
            )
        )
    return np.linspace(*cycle(trace(mech, at_special)), count)


def cycle(branch: Branch) -> tuple[float, float]:
    start, nodes, layout = branch.start.input, branch.nodes, branch.layout
    if branch.period:
        return layout.mech.sketch.input, layout.mech.sketch.input + branch.period
    low, high = nodes[0], nodes[-1]
    if layout.mech.slides:
        with np.errstate(all="ignore"):
            state = branch.state(nodes)
        reach = np.max([abs(terms_of(at.origin, len(nodes))[0]) for at in state.values()], axis=0)
        far = ~(reach <= np.interp(start, nodes, reach) + 1.5 * layout.total_size)
        low = nodes[far & (nodes < start)].max(initial=low)
        high = nodes[far & (nodes > start)].min(initial=high)
    if (
        not layout.structure.input_links
        and low < 0 < high
        and not np.isfinite([branch.low.input, branch.high.input]).all()
    ):
        # A cylinder does not draw in through its own length.
        low, high = (0.0, high) if start > 0 else (low, 0.0)
    margin = CLEARANCE * (high - low)
    return float(low + margin), float(high - margin)


def special_positions(mech: Mechanism, at_special: str = "pass") -> Array:
    """The inputs within one cycle at which two branches cross."""
    branch = trace(mech, at_special)
    low, high = np.array(cycle(branch)) - 1e-9 * branch.layout.span
    return branch.specials(low, high)
