"""Part 5 of the report: reduction to the input, and the flywheel."""

import numpy as np

from ..i18n import _
from ..linkage import FRAME, Motion, sweep
from ..linkage.dynamics import reduce_to_input
from .blocks import Blocks, Text, attempt, by_position
from .drawings import diagram
from .flywheel import flywheel
from .forces import reminder, require_loads
from .project import Project
from .structure import structure_of
from .true_motion import one_stroke, run_up, steady_cycle


def dynamics(project: Project) -> Blocks:
    """Part 5."""
    require_loads(project.mechanism)
    yield from reminder(project.mechanism)
    if project.turns:
        labels = _("Reduced inertia J, kg·m²"), _("Reduced moment M_r, N·m")
        units = _("kg·m²"), _("N·m")
    else:
        labels = _("Reduced mass m, kg"), _("Reduced force F_r, N")
        units = _("kg"), _("N")
    yield Text(
        _(
            "The links are reduced to the input so as to keep their kinetic "
            "energy, and the weights "
            "and working loads so as to keep their power. Friction is not included here."
        )
    )
    inertia, moment, rate = ("J", _("M_r"), "ω_1") if project.turns else ("m", _("F_r"), "v_1")
    yield Text(f"{inertia} = Σ[m_i·(v_Si/{rate})² + J_Si·(ω_i/{rate})²]", "equation")
    yield Text(f"{moment} = Σ(F_i·v_i·cos α_i + M_i·ω_i)/{rate}", "equation")
    yield Text(_("Here α_i is the angle between a force and the velocity of its point."))
    if project.turns and project.direction < 0:
        signs = _(
            "The input turns clockwise, and moments count counter-clockwise. So here a resisting "
            "moment is positive, and a driving one negative."
        )
        yield Text(signs, "note")
    if project.mechanism.motor and project.mechanism.motor.inertia:
        yield Text(_("The reduced inertia includes the motor's rotor, but no flywheel."))
    motions = [
        sweep(project.geared, inputs, project.direction)
        for inputs in (project.cycle_inputs, list(project.positions.values()))
    ]
    cycle, table = map(reduce_to_input, motions)
    yield diagram(project, "reduced_inertia", labels[0], {"": cycle.inertia}, units[0])
    yield diagram(project, "reduced_moment", labels[1], {"": cycle.moment}, units[1])
    columns = dict(zip(labels, (table.inertia, table.moment)))
    yield by_position(project, "reduction", _("Reduction to the input"), columns)
    if len(shares := _shares(motions[1], table.inertia)) > 1:
        caption = _("{quantity}: the share of each link").format(quantity=labels[0])
        yield by_position(project, "inertia_shares", caption, shares)
    from_rest = project.mechanism.project.from_rest
    if not project.cyclic and (project.true_motion or from_rest):
        yield from one_stroke(project)
        return
    yield Text(_("The flywheel"), "heading")
    yield from flywheel(project)
    yield from attempt(steady_cycle, project)
    if from_rest:
        yield from run_up(project)


def _shares(motion: Motion, total: np.ndarray) -> dict[str, np.ndarray]:
    """Each link's term of the reduced inertia, from a motion at unit speed, and what is left."""
    mech, shares = motion.mechanism, {}
    for name, count in structure_of(mech).numbers.items():
        link = mech.links[name]
        if name != FRAME and (link.mass or link.inertia):
            speed = np.hypot(*motion.point(name, link.centre, 1).T)
            share = link.mass * speed**2 + link.inertia * motion.omega(name) ** 2
            shares[_("Link {number}").format(number=count)] = share
    if np.abs(rest := total - sum(shares.values())).max() > 1e-9 * total.max():
        shares[_("Rotor and carried masses")] = rest
    return shares
