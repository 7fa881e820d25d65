"""Gives a mechanism a new sketch, to pick an assembly or to keep one while dimensions change."""

from dataclasses import replace

import numpy as np

from ...errors import AssemblyError, InputError
from ...i18n import _
from ..model import Mechanism, Sketch
from ..positions.assembly import Solver, Start, extend, options, solvers_of
from ..positions.four_link_groups import FourLinkGroup
from ..positions.jet import Array
from ..positions.placement import Layout, select, without_rates
from .kinematics import poses
from .results import Pose
from .tracing import trace

TRIAL_INPUTS = 1440
# Listing a higher group's assemblies is slow, so it gets fewer trials.
FOUR_LINK_TRIALS = 48


def sketched_at(mech: Mechanism, pose: Pose) -> Mechanism:
    """The mechanism with this pose as its sketch, so that `sweep` follows the pose's branch."""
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
    """
    start, layout = trace(reference).start, Layout(changed)
    reach = np.pi if layout.turns else layout.total_size / 2
    trials = start.input + np.linspace(-reach, reach, TRIAL_INPUTS)
    if not layout.structure.input_links:
        trials = trials[trials * start.input >= 0]
    with np.errstate(all="ignore"):
        found = _same_assembly(layout, start, np.array([start.input]))
        if not isinstance(found, Pose):
            found = _same_assembly(layout, start, trials)
    if isinstance(found, Pose):
        return sketched_at(changed, found)
    raise AssemblyError(
        _(
            "With these dimensions the links {links} cannot be joined: their lengths do not fit "
            "between the pairs {pairs}. Change a dimension back."
        ).format(
            links=", ".join(found.group.links),
            pairs=", ".join(pair.name for pair in found.group.outer),
        )
    )


def _same_assembly(layout: Layout, start: Start, inputs: Array) -> Pose | Solver:
    """The pose at the trial input nearest to the start, or the group that no trial suits."""
    state = without_rates(layout.drive(inputs))
    for solver, choice, side in zip(solvers_of(layout), start.choices, start.sides):
        if isinstance(solver, FourLinkGroup):
            few = np.arange(0, len(inputs), -(-len(inputs) // FOUR_LINK_TRIALS))
            state, inputs = select(state, few), inputs[few]
        found = options(solver, state, inputs)
        kept = np.flatnonzero(found.clear & (found.sides == side))
        if not len(kept):
            return solver
        if isinstance(solver, FourLinkGroup):
            z, angle = found.choices[:, kept]
            miss = abs(z - choice[0]) + abs(np.exp(1j * angle) - np.exp(1j * choice[1]))
            kept = kept[np.argsort(miss)]
            kept = kept[np.unique(found.columns[kept], return_index=True)[1]]
        chosen = found._replace(columns=found.columns[kept], choices=found.choices[..., kept])
        state, inputs = extend(solver, state, inputs, chosen)
    nearest = np.array([abs(inputs - start.input).argmin()])
    return poses(layout.mech, select(state, nearest), inputs[nearest])[0]
