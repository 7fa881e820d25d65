"""The working loads, springs and motor, said back in words and drawn back from their tables."""

from collections.abc import Iterator

import numpy as np

from .. import linkage
from ..i18n import N_, _
from ..linkage import FRAME, Coordinate, Load, Mechanism
from ..linkage.dynamics.motor import characteristic
from ..linkage.forces import applied_timing as timing
from ..linkage.forces.applied import gear_ratio, piston_force, rotor_inertia
from ..linkage.notation import as_typed, point_symbol
from ..view import SERIES, Dots, Line, Panel, Shape, number, unit_name
from .blocks import Blocks, Table, Text, by_position, quantities, vector_text
from .drawings import diagram, on_paper
from .project import Project
from .structure import link_numbers

PA_PER_MPA = 1e6
BRANCH_NAMES = {
    "expansion": N_("expansion"),
    "exhaust": N_("exhaust or discharge"),
    "intake": N_("intake or suction"),
    "compression": N_("compression of the gas"),
}
# By the quarter of a turn that the motion points to.
SLIDING = (
    N_("while slider {link} moves right"),
    N_("while slider {link} moves up"),
    N_("while slider {link} moves left"),
    N_("while slider {link} moves down"),
)


def loads(project: Project) -> Blocks:
    """The table of loads, a diagram of each that has a table, the springs and the motor."""
    mech = project.geared
    if mech.loads:
        header = (_("Link"), _("Point"), _("Load"), _("When it acts"))
        rows = [
            (
                link_numbers(mech, (load.link,)),
                point_symbol(load.point) if load.point else "—",
                "; ".join(_what(mech, load)),
                _when(project, load),
            )
            for load in mech.loads
        ]
        yield Table.of_rows("loads", _("Working loads"), header, rows)
    yield from _drawn_back(project)
    size, unit = mech.metres_per_unit, unit_name(mech.unit)
    for spring in mech.springs:
        first, second = map(point_symbol, spring.between)
        yield Text(
            _(
                "A spring joins {first} and {second}. Its stiffness is {stiffness} N/m, and its "
                "free length {length} {unit}."
            ).format(
                first=first,
                second=second,
                stiffness=number(spring.stiffness),
                length=number(spring.free_length / size),
                unit=unit,
            )
        )
    yield from _motor(mech)


def _what(mech: Mechanism, load: Load) -> Iterator[str]:
    if any(load.force):
        yield _("force {value} N").format(value=vector_text(load.force))
    for value, text in (
        (load.torque, _("torque {value} N·m")),
        (load.resisting_force, _("{value} N against the motion")),
        (load.resisting_torque, _("{value} N·m against the turning")),
        (load.push, _("{value} N along the guide")),
        (load.mass, _("a carried mass of {value} kg")),
    ):
        if value:
            yield text.format(value=number(value))
    if load.pressure:
        yield _("{pressure} MPa on a bore of {bore} {unit}, which is {force} N").format(
            pressure=number(load.pressure / PA_PER_MPA),
            bore=number(load.bore / mech.metres_per_unit),
            unit=unit_name(mech.unit),
            force=number(piston_force(load)),
        )


def _when(project: Project, load: Load) -> str:
    mech, parts = project.mechanism, []
    if load.during:
        coordinate = timing.measured_on(mech, load)
        parts.append(_stroke_text(mech, coordinate, load.during == "increasing"))
    if load.diagram:
        motion = linkage.sweep(mech, project.zero)
        begins = project.input_equation(timing.expansion_inputs(motion, load)[0])
        text = _("times the indicator diagram; the piston leaves the head at {input}")
        if timing.turns_of(load) == 2:
            text = _("times the indicator diagram; the expansion begins at {input}")
        parts.append(text.format(input=begins))
    elif _has_table(load):
        parts.append(_("times its table, which is drawn below"))
    return ", ".join(parts) or _("always")


def _stroke_text(mech: Mechanism, coordinate: Coordinate, grows: bool) -> str:
    """A stroke as the student sees it on the scheme."""
    if coordinate.kind == "link":
        text = _("while link {link} turns clockwise")
        if grows:
            text = _("while link {link} turns counter-clockwise")
        return text.format(link=link_numbers(mech, (coordinate.name,)))
    slide = mech.slides[coordinate.name]
    if slide.on == FRAME:
        quarter = round(slide.angle / (np.pi / 2)) + (0 if grows else 2)
        return _(SLIDING[quarter % 4]).format(link=link_numbers(mech, (slide.link,)))
    text = _("while the travel in “{name}” shrinks")
    if grows:
        text = _("while the travel in “{name}” grows")
    return text.format(name=as_typed(slide.name))


def _has_table(load: Load) -> bool:
    return bool(load.table or load.by_travel or load.by_angle or load.diagram)


def _scale(load: Load) -> tuple[float, str]:
    """The size and the unit of what a load's table multiplies."""
    force = np.hypot(*load.force) or load.push or piston_force(load) or load.resisting_force
    return (force, _("N")) if force else (load.torque or load.resisting_torque, _("N·m"))


def _drawn_back(project: Project) -> Blocks:
    mech, drawn, columns = project.geared, [], {}
    cycle, positions = (
        linkage.sweep(mech, inputs, project.direction)
        for inputs in (project.cycle_inputs, list(project.positions.values()))
    )
    for count, load in enumerate(mech.loads, 1):
        if not _has_table(load):
            continue
        if load.diagram and (load.diagram, load.pressure) not in drawn:
            drawn.append((load.diagram, load.pressure))
            yield from _indicator_diagram(project, load, count)
        size, unit = _scale(load)
        label = _("Load {count}, on link {link}, {unit}").format(
            count=count, link=link_numbers(mech, (load.link,)), unit=unit
        )
        yield diagram(
            project, f"load_{count}", label, {"": size * timing.factor(cycle, load)}, unit
        )
        columns[label] = size * timing.factor(positions, load)
    if columns:
        yield by_position(project, "load_values", _("Loads that follow a table"), columns)


def _indicator_diagram(project: Project, load: Load, count: int) -> Blocks:
    mech = project.mechanism
    coordinate = timing.measured_on(mech, load)
    stroke, (step, across) = linkage.stroke(mech, coordinate), project.unit_of(coordinate)
    size, unit = (load.pressure / PA_PER_MPA, _("MPa")) if load.pressure else _scale(load)
    shapes: list[Shape] = []
    for (name, rows), colour in zip(load.diagram.items(), SERIES):
        points = np.array(rows) * ((stroke.high - stroke.low) / step, size)
        shapes.append(Line(points, colour=colour, legend=_(BRANCH_NAMES[name])))
        shapes.append(Dots(points, colour=colour, size=2))
    panel = Panel(
        shapes,
        xlabel=_("Piston's travel from the head, {unit}").format(unit=across),
        ylabel=_("Indicator diagram, {unit}").format(unit=unit),
    )
    yield on_paper(f"indicator_diagram_{count}", panel, (across, unit), 90)


def _motor(mech: Mechanism) -> Blocks:
    if (motor := mech.motor) is None:
        return
    rows = [
        (_("Rated speed"), motor.rpm, _("rpm")),
        (_("Gear ratio to the crank"), gear_ratio(mech), ""),
        (_("Rotor's moment of inertia"), motor.inertia, _("kg·m²")),
        (_("The same, reduced to the crank"), rotor_inertia(mech), _("kg·m²")),
        (_("Constant torque"), motor.torque, _("N·m")),
    ]
    rows += [
        (_("Torque at {rpm} rpm").format(rpm=number(rpm)), torque, _("N·m"))
        for rpm, torque in characteristic(motor)
    ]
    yield quantities("motor", _("The motor"), [row for row in rows if row[1] is not None])
