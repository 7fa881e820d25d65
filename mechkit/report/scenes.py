"""A project's main results as pictures for the screen."""

import numpy as np

from ..errors import InputError, MechkitError
from ..i18n import _
from ..linkage import decompose
from ..linkage.dynamics.motor import motor_drive
from ..linkage.motion.results import sketch_frame
from ..linkage.notation import as_typed
from ..linkage.plans import acceleration_plan, has_plans, velocity_plan, zhukovsky_lever
from ..view import Column, Panel, Row, Rule, Scene, animate, curves, input_axis, number, scheme
from ..view.plans import energy_mass_panel, lever_panel, plan_panel
from .drawings import group_colours, input_label, position_plan, whole_scheme
from .force_tables import drive_curve, drive_names
from .forces import require_loads
from .kinematics import chosen_heading, output_curves
from .project import Project
from .true_motion import true_rates


def project_scene(project: Project, show: str) -> Scene:
    """One picture of a project, to show in a notebook or an explorer.

    `show` is "scheme", "motion" (an animation), "positions", "plans", "forces" or "dynamics".
    """
    if not isinstance(show, str) or show not in PICTURES:
        message = _("{name} cannot be {value!r}. Choose one of: {known}.")
        raise InputError(message.format(name="show", value=show, known=", ".join(PICTURES)))
    return PICTURES[show](project)


def _whole_scheme(project: Project) -> Scene:
    return Scene(whole_scheme(project), width=640, height=340)


def _motion(project: Project) -> Scene:
    mech = project.mechanism
    motion, playback = animate(mech)
    x, xlabel, readout = input_axis(motion)
    label, _unit, values = output_curves(project, motion)[0]
    picture = Panel(scheme(motion, colours=group_colours(mech)), equal=True)
    plot = curves(x, {"": values}, xlabel=xlabel, ylabel=label)
    return Scene(
        Row([picture, plot], (3, 2)),
        readouts=[readout, decompose(mech).formula],
        playback=playback,
        frame=sketch_frame(motion),
    )


def _positions(project: Project) -> Scene:
    x, xlabel = project.abscissa(project.over_cycle.inputs), input_label(project)
    cursor = Rule(x=project.abscissa(project.at_positions.inputs))
    plots = [
        curves(x, {"": values}, xlabel=xlabel, ylabel=label, cursor=False, extra=[cursor])
        for label, _unit, values in output_curves(project, project.over_cycle)[:2]
    ]
    readouts = []
    if project.stroke:
        length = project.stroke.high - project.stroke.low
        readouts.append(
            _("Stroke H = {stroke}").format(stroke=project.text_of(project.output, length))
        )
    if project.time_ratio:
        readouts.append(_("Time ratio K = {ratio}").format(ratio=number(project.time_ratio, 3)))
    return Scene(Row([position_plan(project), Column(plots)]), readouts=readouts, seconds=8)


def _scheme(project: Project) -> Panel:
    colours = group_colours(project.mechanism)
    return Panel(scheme(project.chosen, colours=colours), equal=True)


def _plans(project: Project) -> Scene:
    motion = project.chosen
    heading = chosen_heading(project)
    readouts = [
        f"{label.rpartition(',')[0]} = {number(values[0])} {unit}".replace(" °", "°")
        for label, unit, values in output_curves(project, motion)
    ]
    try:
        plans = velocity_plan(motion), acceleration_plan(motion)
    except MechkitError as error:
        return Scene(_scheme(project), readouts=readouts, note=f"{heading}. {as_typed(str(error))}")
    panels = [plan_panel(plan, 0, title="") for plan in plans]
    return Scene(Row([_scheme(project), *panels], (4, 5, 6)), readouts=readouts, note=heading)


def _forces(project: Project) -> Scene:
    require_loads(project.mechanism)
    symbol, unit = drive_names(project)
    label, drive, note = drive_curve(project)
    cursor = Rule(x=project.chosen_abscissa)
    x = project.abscissa(project.over_cycle.inputs)
    panels = [
        _scheme(project),
        curves(
            x, {"": drive}, xlabel=input_label(project), ylabel=label, cursor=False, extra=[cursor]
        ),
    ]
    found = project.forces(project.chosen)[0]
    if has_plans(project.mechanism):
        panels.insert(1, lever_panel(zhukovsky_lever(found.motion, found.friction_power), 0))
    readout = f"{symbol} = {number(round(found.drive[0], 9))} {unit}"
    return Scene(Row(panels), readouts=[chosen_heading(project), readout], note=note)


def _dynamics(project: Project) -> Scene:
    require_loads(project.mechanism)
    if not project.cyclic and project.true_motion:
        return _one_stroke(project)
    wheel, mech = project.flywheel, project.geared
    readouts = [
        _("Flywheel J_f = {inertia} kg·m²").format(inertia=number(wheel.inertia)),
        _("Constant driving moment {drive} N·m").format(drive=number(round(wheel.drive, 9))),
    ]
    note = ""
    if mech.project.flywheel is not None or callable(motor_drive(mech, project.direction)):
        inputs, speed = project.steady.inputs, project.steady.speed
        note = _("The speed is shown for the file's own flywheel or motor: δ = {delta}.")
        note = note.format(delta=number(round(project.steady.fluctuation, 9)))
    else:
        inertia = wheel.inertia + wheel.reduced_inertia
        energy = inertia[0] * wheel.start_speed**2 / 2 + wheel.energy
        inputs, speed = wheel.inputs, project.direction * np.sqrt(2 * energy / inertia)
    bounds = [
        Rule(y=project.direction * np.sqrt(2 * tangent.slope), colour=colour, dash="dashed")
        for tangent, colour in ((wheel.fastest, "red"), (wheel.slowest, "green"))
    ]
    mean = project.input_speed
    room = max(0.1 * abs(mean), 1.2 * np.abs(speed - mean).max(), 0.6 * project.delta * abs(mean))
    plot = curves(
        project.abscissa(inputs),
        {"": speed},
        xlabel=input_label(project),
        ylabel=_("Speed of the crank ω_1, rad/s"),
        cursor=False,
        extra=bounds,
        ylim=(mean - room, mean + room),
    )
    return Scene(
        Row([energy_mass_panel(wheel, project.positions), plot]), readouts=readouts, note=note
    )


def _one_stroke(project: Project) -> Scene:
    run, xlabel = project.run, input_label(project)
    plots = [
        curves(project.abscissa(run.inputs), {"": y}, xlabel=xlabel, ylabel=label, cursor=False)
        for label, _unit, y in true_rates(project, run).values()
    ]
    readout = _("The motion takes {time} s").format(time=number(run.time[-1]))
    return Scene(Row(plots), readouts=[readout], note=project.stop_text)


PICTURES = {
    "scheme": _whole_scheme,
    "motion": _motion,
    "positions": _positions,
    "plans": _plans,
    "forces": _forces,
    "dynamics": _dynamics,
}
