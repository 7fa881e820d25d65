"""Gives a mechanism a new sketch, to pick an assembly or to keep one while dimensions change."""

import math
from dataclasses import replace

import numpy as np

from ...errors import AssemblyError, InputError
from ...i18n import _
from ..model import Mechanism, Sketch
from ..positions.assembly import Solver, solvers_of
from ..positions.dyads import Dyad
from ..positions.jet import Array
from ..positions.large_groups import LargeGroup
from ..positions.placement import Layout, Option, State, select
from ..positions.sketched import Start
from .branch import TURN, centred
from .results import Pose
from .tracing import trace

# Where the old input no longer suits, these many others are tried.
TRIAL_INPUTS = 1440
# Listing a higher group's assemblies is slow, so it gets fewer trials.
SLOW_TRIALS = 48


def sketched_at(mech: Mechanism, pose: Pose) -> Mechanism:
    """The mechanism with this pose as its sketch, so that `sweep` follows the pose's branch.

    >>> import mechkit as mk
    >>> mech = mk.FourBar(7, 1, 5, 5).mechanism()
    >>> crossed = sketched_at(mech, mk.assemble(mech, 0)[1])
    >>> mk.sweep(crossed, [0]).position("C").round(6).tolist()
    [[4.0, -4.0]]
    """
    if not isinstance(pose, Pose):
        raise InputError(
            _("One pose is needed here. Pick it from the list: mk.assemble(mech, q)[0].")
        )
    points = {point: pose.position(point) for link in mech.links.values() for point in link.points}
    rough = {point: (float(x), float(y)) for point, (x, y) in points.items()}
    angles = {link: pose.angle(link) for link in mech.links}
    return replace(mech, sketch=Sketch(pose.input, rough, angles))


def keep_assembly(reference: Mechanism, changed: Mechanism) -> Mechanism:
    """`changed`, sketched on the assembly of `reference`, at the nearest input that allows it.

    A sketch's rough points suit only the dimensions that they were drawn for; after a large change
    they may lie nearer to the other assembly. Each group's assembly sign is kept instead.
    Raises AssemblyError if no input allows it.
    """
    start, layout = trace(reference).start, Layout(changed)
    solvers = solvers_of(layout)
    with np.errstate(all="ignore"):
        farthest, state = _same_assembly(layout, solvers, start, start.input)
        if farthest == len(solvers):
            return sketched_at(changed, Pose(changed, state, start.input))
        trials, farthest = _trials(layout, solvers, start)
        for at in trials.tolist():
            placed, state = _same_assembly(layout, solvers, start, at)
            if placed == len(solvers):
                return sketched_at(changed, Pose(changed, state, at))
            farthest = max(farthest, placed)
    group = solvers[min(farthest, len(solvers) - 1)].group
    raise AssemblyError(
        _(
            "With these dimensions the links {links} cannot be joined: their lengths do not fit "
            "between the pairs {pairs}. Change a dimension back."
        ).format(links=", ".join(group.links), pairs=", ".join(pair.name for pair in group.outer))
    )


def _same_assembly(
    layout: Layout, solvers: list[Solver], start: Start, at: float
) -> tuple[int, State]:
    """How many groups can be assembled at this input as they are at the start, and their state."""
    state = layout.drive_at(at)
    for placed, (solver, old) in enumerate(zip(solvers, start.options)):
        if isinstance(solver, LargeGroup):
            alike = solver.carried_over(state, at, old.choice)
        else:
            alike = [
                option for option in solver.options(state, at) or () if option.side == old.side
            ]
        alike = [option for option in alike if option.clear]
        if not alike:
            return placed, state
        if len(alike) > 1:
            alike.sort(key=lambda option: _unlikeness(solver, option, old))
        state |= alike[0].placed
    return len(solvers), state


def _unlikeness(solver: Solver, new: Option, old: Option) -> float:
    """How far apart two poses of a higher group are."""
    change = new.choice - old.choice
    angles = getattr(solver, "angles", slice(0))
    change[angles] = centred(change[angles], TURN)
    return float(np.linalg.norm(change))


def _trials(layout: Layout, solvers: list[Solver], start: Start) -> tuple[Array, int]:
    """Inputs that suit the leading dyads, the nearest first, and how many dyads they passed."""
    reach = np.pi if layout.turns else layout.total_size
    inputs = start.input + np.linspace(-reach, reach, TRIAL_INPUTS)
    if not layout.structure.input_links:
        inputs = inputs[inputs * start.input >= 0]  # a cylinder keeps its rod on the same side
    state, passed = layout.drive(inputs), 0
    for solver, old in zip(solvers, start.options):
        if not isinstance(solver, Dyad):
            inputs = inputs[:: math.ceil(len(inputs) / SLOW_TRIALS)]
            break
        slack = solver.closure(state, inputs).slack() + np.zeros(len(inputs))
        suits = np.flatnonzero(slack > solver.clear_slack)
        state, inputs = select(state, suits), inputs[suits]
        if not len(inputs):
            break
        state |= solver.place(state, inputs, old.choice)
        passed += 1
    first = solvers[0]
    if isinstance(first, LargeGroup) and first.equations.driven:
        # A scissor lift's stroke is so short that it may fall between the trials.
        inputs = np.append(inputs, first.travel_keeping(start.options[0].choice))
    return inputs[np.argsort(abs(inputs - start.input), kind="stable")], passed
