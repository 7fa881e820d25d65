"""Part 5 of the report: reduction to the input, and the flywheel."""

from ..i18n import _
from ..linkage import sweep
from ..linkage.dynamics import reduce_to_input
from ..view.plans import energy_mass_panel
from .blocks import Blocks, Text, attempt, by_position, quantities
from .drawings import diagram, on_paper
from .forces import require_loads
from .project import Project
from .true_motion import one_stroke, run_up, steady_cycle


def dynamics(project: Project) -> Blocks:
    """Part 5."""
    require_loads(project.mechanism)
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
    if project.turns and project.direction < 0:
        signs = _(
            "The input turns clockwise, and moments count counter-clockwise. So here a resisting "
            "moment is positive, and a driving one negative."
        )
        yield Text(signs, "note")
    if project.mechanism.motor and project.mechanism.motor.inertia:
        yield Text(_("The reduced inertia includes the motor's rotor, but no flywheel."))
    cycle, table = (
        reduce_to_input(sweep(project.geared, inputs, project.direction))
        for inputs in (project.cycle_inputs, list(project.positions.values()))
    )
    yield diagram(project, "reduced_inertia", labels[0], {"": cycle.inertia}, units[0])
    yield diagram(project, "reduced_moment", labels[1], {"": cycle.moment}, units[1])
    columns = dict(zip(labels, (table.inertia, table.moment)))
    yield by_position(project, "reduction", _("Reduction to the input"), columns)
    from_rest = project.mechanism.project.from_rest
    if not project.cyclic and (project.true_motion or from_rest):
        yield from one_stroke(project)
        return
    yield Text(_("The flywheel"), "heading")
    yield from _flywheel(project)
    yield from attempt(steady_cycle, project)
    if from_rest:
        yield from run_up(project)


def _flywheel(project: Project) -> Blocks:
    wheel, speed, delta = project.flywheel, abs(project.input_speed), project.delta
    text = _(
        "A constant driving moment does as much work in a cycle as the loads take. "
        "The gain of energy ΔT is the sum of the two works from position 0."
    )
    if project.mechanism.friction:
        text += " " + _("The work of friction is included.")
    yield Text(text)
    works = {"ΔT": wheel.energy, _("drive"): wheel.drive_work, _("loads"): wheel.load_work}
    yield diagram(project, "work", _("Work, J"), works, _("J"))
    yield Text(
        _(
            "On the energy–mass (Wittenbauer) diagram, tangents of slope "
            "ω_{max}²/2 and ω_{min}²/2 cut "
            "the ΔT axis at T′ and T″."
        )
    )
    yield Text(_("J_f") + " = (T′ − T″) / (δ·ω_{1}²)", "equation")
    yield on_paper("energy_mass", energy_mass_panel(wheel), (_("kg·m²"), _("J")), 95)
    rows = [
        (_("Fluctuation of speed allowed, δ"), delta, ""),
        ("ω_max", speed * (1 + delta / 2), _("rad/s")),
        ("ω_min", speed * (1 - delta / 2), _("rad/s")),
        (_("Speed at position 0"), wheel.start_speed, _("rad/s")),
        (_("Constant driving moment"), wheel.drive, _("N·m")),
        (_("Mean power of the drive"), wheel.drive * project.input_speed, _("W")),
        ("T′", wheel.fastest.intercept, _("J")),
        ("T″", wheel.slowest.intercept, _("J")),
        (_("Flywheel on the crank shaft, J_f"), wheel.inertia, _("kg·m²")),
    ]
    yield quantities("flywheel", _("The flywheel"), rows)
    if wheel.drive * project.direction < -1e-9:
        yield Text(_("The loads drive the crank, as in an engine, so this moment is a resistance."))
    if not wheel.inertia:
        yield Text(_("The links alone keep the speed even enough: no flywheel is needed."), "note")
