"""The catalogue, the stroke of the shaper, and the whole project of any mechanism."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ...errors import MechkitError
from ...i18n import N_, _
from ...linkage import Mechanism, decompose
from ...linkage.plans import acceleration_plan, has_plans, velocity_plan, zhukovsky_lever
from ...report import Project, Report
from ...report.drawings import group_colours, input_label, position_plan, whole_scheme
from ...report.forces import drive_curve, drive_names, require_loads
from ...report.kinematics import output_curves
from ...view import (
    Button,
    Choice,
    Column,
    Download,
    Explorer,
    Panel,
    Row,
    Rule,
    Scene,
    Slider,
    animate,
    curves,
    input_axis,
    number,
    scheme,
)
from ...view.plans import energy_mass_panel, lever_panel, plan_panel
from ...view.widgets.controls import Control, Values
from .catalogue import CATALOGUE, machine, template


def shaper_picture() -> Scene:
    """The scheme of the chapter's shaper."""
    return Scene(whole_scheme(Project(machine("shaper"))), width=640, height=340)


def _draw_machine(name: str) -> Scene:
    mech = machine(name)
    motion, playback = animate(mech)
    project = _project(mech)
    x, xlabel, readout = input_axis(motion)
    label, _unit, values = output_curves(project, motion)[0]
    picture = Panel(scheme(motion, colours=group_colours(mech)), equal=True)
    plot = curves(x, {"": values}, xlabel=xlabel, ylabel=label)
    sizes = "; ".join(f"{key} = {number(size.value)}" for key, size in mech.dimensions.items())
    return Scene(
        Row([picture, plot], (3, 2)),
        readouts=[readout, f'"{name}"', decompose(mech).formula],
        note=_("Named dimensions: {sizes}.").format(sizes=sizes),
        playback=playback,
        frame=int(np.abs(motion.inputs - mech.sketch.input).argmin()),
    )


_project = lru_cache(maxsize=len(CATALOGUE))(Project)


def catalogue_explorer() -> Explorer:
    """Each mechanism of the catalogue in motion, and a button that saves its file."""

    def save(values: Values) -> Download:
        return Download(f"{values['name']}.toml", template(values["name"]).encode())

    titles = {name: _(title) for name, (title, _file) in CATALOGUE.items()}
    controls: list[Control] = [
        Choice("name", _("Machine"), titles, "press"),
        Button(_("Download its file"), save),
    ]
    return Explorer(_draw_machine, controls, name="catalogue")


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


def stroke_explorer() -> Explorer:
    """The shaper's 12 positions, stroke and time ratio, for any crank and frame."""

    def draw(AB: float, AC: float, rpm: int) -> Scene:
        # The guide stays 20 mm below the top of the lever's arc.
        shaper = machine("shaper").with_dimensions(AB=AB, AC=AC, h=630 - AC)
        return _positions(Project(shaper, rpm=rpm))

    controls: list[Control] = [
        Slider("AB", _("Crank AB"), 130, 70, 180, 1, unit=_("mm")),
        Slider("AC", _("Frame AC"), 350, 280, 450, 1, unit=_("mm")),
        Choice("rpm", _("The crank turns"), {60: _("counter-clockwise"), -60: _("clockwise")}),
    ]
    return Explorer(draw, controls, name="positions")


def _scheme(project: Project) -> Panel:
    colours = group_colours(project.mechanism)
    return Panel(scheme(project.chosen, colours=colours), equal=True)


def _plans(project: Project) -> Scene:
    motion = project.chosen
    readouts = [
        f"{label.rpartition(',')[0]} = {number(values[0])} {unit}".replace(" °", "°")
        for label, unit, values in output_curves(project, motion)
    ]
    try:
        plans = velocity_plan(motion), acceleration_plan(motion)
    except MechkitError as error:
        return Scene(_scheme(project), readouts=readouts, note=str(error))
    panels = [plan_panel(plan, 0, title="") for plan in plans]
    return Scene(Row([_scheme(project), *panels], (4, 5, 6)), readouts=readouts)


def _forces(project: Project) -> Scene:
    require_loads(project.mechanism)
    symbol, unit = drive_names(project)
    label, drive, note = drive_curve(project)
    cursor = Rule(
        x=project.wrapped(project.abscissa(project.chosen.inputs) * project.input_unit)[0]
        / project.input_unit
    )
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
    return Scene(Row(panels), readouts=[readout], note=note)


def _flywheel(project: Project) -> Scene:
    require_loads(project.mechanism)
    wheel = project.flywheel
    start = (wheel.inertia + wheel.reduced_inertia[0]) * wheel.start_speed**2 / 2
    speed = np.sqrt(2 * (start + wheel.energy) / (wheel.inertia + wheel.reduced_inertia))
    bounds = [
        Rule(y=project.direction * np.sqrt(2 * tangent.slope), colour=colour, dash="dashed")
        for tangent, colour in ((wheel.fastest, "red"), (wheel.slowest, "green"))
    ]
    mean, room = abs(project.input_speed), max(0.1, 0.6 * project.delta)
    plot = curves(
        project.abscissa(wheel.inputs),
        {"": project.direction * speed},
        xlabel=input_label(project),
        ylabel=_("Speed of the crank ω_1, rad/s"),
        cursor=False,
        extra=bounds,
        ylim=tuple(project.input_speed + room * mean * np.array([-1, 1])),
    )
    readouts = [
        _("Flywheel J_f = {inertia} kg·m²").format(inertia=number(wheel.inertia)),
        _("Constant driving moment {drive} N·m").format(drive=number(round(wheel.drive, 9))),
    ]
    return Scene(Row([energy_mass_panel(wheel), plot]), readouts=readouts)


VIEWS: dict[str, tuple[str, Callable[[Project], Scene]]] = {
    "positions": (N_("the 12 positions"), _positions),
    "plans": (N_("velocities and accelerations"), _plans),
    "forces": (N_("the balancing load"), _forces),
    "flywheel": (N_("the flywheel"), _flywheel),
}


def project_explorer(
    mechanism: Mechanism | None = None, show: str = "plans", student: str = "", **settings: Any
) -> Explorer:
    """The project of any mechanism, with buttons for its report. `settings` are `Project`'s."""
    first = Project(machine("shaper") if mechanism is None else mechanism, **settings)

    def project(values: Values) -> Project:
        return replace(first, **{name: value for name, value in values.items() if name != "show"})

    def draw(**values: Any) -> Scene:
        return VIEWS[values["show"]][1](project(values))

    def page(values: Values) -> Download:
        return Download("report.html", Report(project(values), student).html().encode())

    def files(values: Values) -> Download:
        return Download("report.zip", Report(project(values)).archive())

    controls: list[Control] = [
        Choice(
            "show", _("Picture"), {key: _(label) for key, (label, _draw) in VIEWS.items()}, show
        ),
        *_sliders(first),
        Button(_("Download the report"), page),
        Button(_("Download drawings and tables"), files),
    ]
    return Explorer(draw, controls, name="project")


def _sliders(project: Project) -> list[Slider]:
    if project.turns:
        name, label, unit, rate = "rpm", _("Speed n_1"), _("rpm"), project.rpm
    else:
        name, label, unit, rate = "speed", _("Speed v_1"), _("m/s"), project.speed
    step = 10.0 ** np.floor(np.log10(abs(rate) / 20))
    top = step * np.ceil(4 * abs(rate) / step)
    speed = Slider(name, label, rate, -top, top, step, unit=unit)

    size, unit = project.unit_of(project.mechanism.driver)
    step = 1.0 if project.cyclic else 10.0 ** np.floor(np.log10(project.span / size / 50))
    low, high = np.array([0, project.span] if project.cyclic else project.reach) / size
    ends = np.ceil(low / step) * step, np.floor(high / step + 1e-9) * step
    at = project.wrapped(project.chosen.inputs)[0] / size
    low, high, at = (float(f"{each:.10g}") for each in (*ends, at))
    position = Slider(
        "position", _("Position"), at, min(low, at), max(high, at), step, unit=unit,
        when={"show": ["plans", "forces"]},
    )  # fmt: skip
    low, high = min(0.002, project.delta), max(0.2, project.delta)
    delta = Slider(
        "delta", _("Fluctuation δ"), project.delta, low, high, 0.001, when={"show": ["flywheel"]}
    )
    return [speed, position, delta]
