"""Checks that a mechanism's passive constraints fit, and says by how much it jams if they do not.

A constraint is passive only if the sizes agree exactly, as the cranks under a locomotive's rod do.
The motion is found without it, and the gap that is then left in its pairs is the misfit.
"""

from contextlib import suppress

import numpy as np

from ...errors import AssemblyError, StructureError
from ...i18n import _
from ..model.structure import Group, passive_name, written_count
from ..positions.assembly import Solver
from ..positions.jet import Array, terms_of
from ..positions.large_equations import LoopEquations
from ..positions.large_groups import CLEAR, regularity
from ..positions.passive_links import FIT, misfit
from ..positions.placement import Layout
from ..positions.sketched import Start, sketched_start
from .branch import Branch

# Where the sketch is singular or cannot be assembled, a misfit is sought this many spans off.
ELSEWHERE = (0.3, -0.3)
# About so many of the branch's nodes are tried.
SAMPLES = 60
# The misfit that is reported is the largest within this many spans of the sketch, if any is.
NEARBY = 0.5


def fitting_start(layout: Layout, solvers: list[Solver]) -> Start:
    """The sketched assembly, if the passive constraints fit in it."""
    if not layout.structure.passive:
        return sketched_start(layout, solvers)
    try:
        start = sketched_start(layout, solvers)
    except AssemblyError as error:
        raise _jam_elsewhere(layout, solvers) or error from None
    if jam := _jam_at(layout, start):
        singular = start.input != layout.mech.sketch.input
        raise (singular and _jam_elsewhere(layout, solvers)) or jam
    return start


def _jam_elsewhere(layout: Layout, solvers: list[Solver]) -> StructureError | None:
    """A wrong length shows its true size only away from a singular position."""
    for shift in ELSEWHERE:
        with suppress(AssemblyError):
            return _jam_at(layout, sketched_start(layout, solvers, shift))
    return None


def _jam_at(layout: Layout, start: Start) -> StructureError | None:
    state = layout.drive_at(start.input)
    for option in start.options:
        state |= option.placed
    for part in layout.structure.passive:
        gap = misfit(layout, part, state, 1)[0]
        if gap > FIT * layout.size:
            return _jams(layout, part, gap, start.input)
    return None


def jam_on(branch: Branch) -> StructureError | None:
    """The error to raise if a passive constraint stops fitting as the mechanism moves."""
    layout, start = branch.layout, branch.start.input
    if not layout.structure.passive:
        return None
    # The ends are left out: a dead position is found less exactly than the rest.
    inputs = branch.nodes[1:-1]
    inputs = np.append(inputs[:: 1 + len(inputs) // SAMPLES], start)
    state = branch.state(inputs)
    nearby = abs(inputs - start) <= NEARBY * layout.span
    for part in layout.structure.passive:
        gaps = misfit(layout, part, state, len(inputs))
        # Links that have run far away along a slide are placed less exactly, too.
        origins = np.array([terms_of(state[p.links[1]].origin, len(inputs))[0] for p in part.pairs])
        jammed = gaps > FIT * (layout.size + abs(origins - origins[:, -1:]).max(axis=0))
        if jammed.any():
            shown = jammed & nearby if (jammed & nearby).any() else jammed
            worst = np.where(shown, gaps, 0.0).argmax()
            return _jams(layout, part, gaps[worst], inputs[worst])
    return None


def still_special(branch: Branch, inputs: Array) -> Array:
    """Those of the groups' special positions that the passive links do not take away.

    An ellipsograph without its second block could fold at two positions; with it, it cannot.
    """
    steps = branch.layout.structure.steps
    if not (len(inputs) and any(group.redundant for group in steps)):
        return inputs
    bodies = tuple(body for group in steps for body in group.bodies)
    whole = Group(bodies, tuple(pair for group in steps for pair in group.pairs), (), 0)
    equations = LoopEquations(branch.layout, whole)
    with np.errstate(all="ignore"):
        jacobians = equations.jacobian(equations.poses_in(branch.state(inputs), len(inputs)))
        return inputs[[regularity(jacobian) < CLEAR for jacobian in jacobians]]


def _jams(layout: Layout, part: Group, gap: float, at: float) -> StructureError:
    reason = _(
        "With too many pairs a chain moves only if its sizes agree exactly. This one jams: at the "
        "input {input} it fails to close by {misfit} ({part}). Correct the sizes, or remove a pair."
    ).format(
        input=layout.input_text(at),
        misfit=layout.length_text(float(f"{gap:.3g}")),
        part=passive_name(part),
    )
    return StructureError(f"{written_count(layout.mech)} {reason}")
