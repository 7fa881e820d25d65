"""Adds a higher group to a branch: marches it both ways from the start, and keeps the poses."""

from bisect import bisect_left

import numpy as np

from ..positions.four_link_groups import FourLinkGroup
from ..positions.jet import Array
from ..positions.large_groups import LargeGroup
from ..positions.placement import Option
from .branch import TURN, Branch, Stop, Track, centred, wrapped
from .continuation import Course, March, Node
from .crossings import Crossings
from .holders import Holders
from .near_special import BOTH_SIDES, Sampling, Window
from .passages import room_beside, stopped_short

# A march needs only every so many of the branch's nodes: it adds its own where it must. But it
# takes them all after a group that may move sharply, or it could step over a whole loop.
STRIDE = 10
# A very short step shows no trend, only rounding. So a node is left out if it is within this many
# spans of the start, or nearer to the next than this part of the steps around it.
AT_START = 1e-4
TWIN = 1e-3
# The group is back at its start if it is nearer than this part of the determinant, or of 0.1.
BACK_AT_START = 0.05
# Each lap of the earlier groups finds it in another assembly, and it has few of those.
MOST_LAPS = 32

MarchedGroup = FourLinkGroup | LargeGroup


def add_marched(
    branch: Branch, holders: Holders, solver: MarchedGroup, option: Option, passes: bool
) -> Branch:
    """The branch with this group, which is assembled as `option` at the start."""
    start, layout, group = branch.start.input, branch.layout, solver.group
    course = Course(
        lambda inputs: solver.equations_at(holders.of(group, inputs), inputs),
        solver.distance,
        solver.extend if isinstance(solver, FourLinkGroup) else _extend_arrays,
        layout.span,
    )
    first = Node(start, option.choice, option.determinant)
    crossings = Crossings(branch, course, layout.size_of(group))
    get_across = crossings.get_across if passes else None
    ahead, back = March(course, first, get_across), March(course, first, get_across)

    high, period = _march(branch, solver, ahead, 1)
    stops = None if period else (_march(branch, solver, back, -1)[0], high)
    nodes = back.nodes[:0:-1] + ahead.nodes
    inputs = np.array([node.input for node in nodes])
    poses = np.array([node.pose for node in nodes]).T.copy()

    def choose(at: Array) -> Array:
        at = wrapped(at, start, period)
        return np.array([np.interp(at, inputs, row) for row in poses])

    # A bridge may reach beyond the end of the last lap, and so meet a special position again.
    specials = np.array(
        [at for at in crossings.specials if not period or start < at < start + period]
    )
    windows: list[Window] = []
    barriers = []
    for centre in specials.tolist():
        room = min(room_beside(branch, centre, specials, stops, period))
        sampling = Sampling(layout, BOTH_SIDES, centre, room)
        state = holders.of(group, sampling.inputs, keep=True)
        if window := sampling.fit(solver.place(state, sampling.inputs, choose(sampling.inputs))):
            windows += [window, window.other_side()]
        else:
            barriers.append(centre)
    stops = stopped_short(branch, barriers, group.links, stops, period)
    return branch.extended(Track(solver, choose, tuple(windows), period), inputs, stops)


def _extend_arrays(before: Array, last: Array, steps: float) -> Array:
    return last + (last - before) * steps


def _march(
    branch: Branch, solver: MarchedGroup, march: March, direction: int
) -> tuple[Stop, float]:
    """Go one way until the group stops or is back at its start. Gives the end and the period."""
    start, end = branch.start.input, branch.high if direction > 0 else branch.low
    nodes = branch.nodes - branch.period if direction < 0 else branch.nodes
    way = nodes[(nodes - start) * direction > 0][::direction]
    if not len(way):
        return end, 0.0
    way = _without_short_steps(way, start, branch.layout.span)
    for lap in range(MOST_LAPS):
        if not march.go(way + direction * lap * branch.period, 1 if branch.crowded else STRIDE):
            break
        if not branch.period:
            return end, 0.0
        period = (lap + 1) * branch.period
        if direction > 0 and _is_back(solver, march.nodes, start + period):
            return end, period
    return Stop(march.nodes[-1].input, solver.group.links), 0.0


def _without_short_steps(way: Array, start: float, span: float) -> Array:
    steps = abs(np.diff(way, prepend=start))
    # Several groups may each have laid a node at one spot, so two steps on each side are summed.
    around = np.convolve(steps, np.ones(5))[2:-2]
    kept = (steps[1:] > TWIN * around[1:]) & (abs(way[:-1] - start) > AT_START * span)
    return np.append(way[:-1][kept], way[-1])


def _is_back(solver: MarchedGroup, nodes: list[Node], at: float) -> bool:
    """Whether the pose at this input is the one that the march began with."""
    first = nodes[0]
    # A bridge may have carried the march beyond that input.
    beyond = min(bisect_left(nodes, at, key=lambda node: node.input), len(nodes) - 1)
    before, after = nodes[beyond - 1], nodes[beyond]
    share = (at - before.input) / (after.input - before.input)
    moved = _extend_arrays(np.array(before.pose), np.array(after.pose), share - 1) - first.pose
    moved[solver.angles] = centred(moved[solver.angles], TURN)
    determinant = before.determinant + (after.determinant - before.determinant) * share
    near = BACK_AT_START * min(abs(first.determinant), 0.1)
    return (
        solver.distance(first.pose, first.pose + moved) < near
        and determinant * first.determinant > 0
    )
