"""Parts 2 and 3 of the report: positions, velocities and accelerations."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..i18n import _
from ..linkage import FRAME, Coordinate, Mechanism, Motion, decompose, special_positions, travel
from ..linkage.plans import Plan, acceleration_plan, velocity_plan
from ..view import input_axis, number, unit_name
from ..view.plans import plan_panel, typeset
from .blocks import Blocks, Table, Text, attempt
from .drawings import centres_of_mass, diagram, position_plan, sheet, to_scale
from .project import Project

PLAN_MILLIMETRES = 140


def by_position(project: Project, name: str, caption: str, columns: dict[str, Any]) -> Table:
    return Table(name, caption, {_("Pos."): list(project.positions)} | columns)


def positions(project: Project) -> Blocks:
    mech, output, stroke = project.mechanism, project.output, project.stroke
    if output.kind == "slide":
        sentences = [_("The output is the travel of the slide “{name}”.")]
    else:
        sentences = [_("The output is the angle of the link “{name}”.")]
    if not mech.output:
        sentences.append(_("To follow another one, name it under [output] in the file."))
    yield Text(" ".join(sentences).format(name=output.name))
    if stroke:
        low, high, at_low, at_high = stroke
        yield Text(
            _(
                "Its extreme values are {low} at the input {at_low}, and {high} at the input "
                "{at_high}. The stroke is H = {stroke}."
            ).format(
                low=project.text_of(output, low),
                high=project.text_of(output, high),
                at_low=project.input_text(at_low),
                at_high=project.input_text(at_high),
                stroke=project.text_of(output, high - low),
            )
        )
    else:
        reason = _("It turns fully or stands still, so it has no stroke and no time ratio.")
        yield Text(reason, "note")
    yield from _cycle(project) if project.cyclic else _range(project)
    if len(special := special_positions(mech)):
        message = _(
            "Special positions, where two assemblies meet, lie at the inputs {inputs}. "
            "The mechanism is taken to pass through them smoothly."
        )
        yield Text(
            message.format(inputs="; ".join(dict.fromkeys(map(project.input_text, special))))
        )
    yield to_scale("positions", _("Plan of positions"), position_plan(project), mech, 170)


def _cycle(project: Project) -> Blocks:
    step = number(np.degrees(project.span) / 12)
    if project.span > 3 * np.pi:
        message = _("The motion repeats only after the crank has turned through {angle}°.")
        yield Text(message.format(angle=number(np.degrees(project.span))))
    if not (ratio := project.time_ratio):
        yield Text(_("Positions are counted from the sketch, every {step}°.").format(step=step))
        return
    if project.loaded_sense:
        which = _("The working stroke is the one on which the load acts.")
    elif abs(ratio - 1) < 1e-6:
        which = _(
            "Both strokes take the same time; the one from the largest value counts as working."
        )
    else:
        which = _("The working stroke is taken to be the slower one.")
    counted = _(
        "Position 0 is its start, and the others follow every {step}°; "
        "a number with a prime marks its end. The time ratio of the working and return strokes is"
    )
    yield Text(f"{which} {counted.format(step=step)}")
    angles = np.degrees([project.working[2], project.span - project.working[2]])
    yield Text(
        f"K = {number(angles[0], 2)}° / {number(angles[1], 2)}° = {number(ratio, 3)}", "equation"
    )
    if ratio < 1 - 1e-6:
        advice = _("The working stroke is the quicker one. Check which way the crank should turn.")
        yield Text(advice, "note")
    rate = project.over_cycle.coordinate(project.output, 1)[:-1]
    signs = np.sign(rate[np.abs(rate) > 1e-6 * np.abs(rate).max()])
    if (signs != np.roll(signs, 1)).sum() > 2:
        caveat = _(
            "The output turns back more than twice a cycle; H and K are for its farthest positions."
        )
        yield Text(caveat, "note")


def _range(project: Project) -> Blocks:
    first, last = map(project.input_text, project.reach)
    ends = np.array(travel(project.mechanism) or (-np.inf, np.inf))
    low, high = map(project.input_text, ends)
    reason = _(
        "The input does not go round: it can move from {low} to {high}. So there is no time ratio, "
        "and the positions are the middles of 12 equal parts of the range."
    ).format(low=low, high=high)
    if np.abs(ends - project.reach).max() > 0.01 * project.span:
        cut = _(
            "The analysis and the stroke cover only the usable part of it, from {low} to {high}."
        )
        reason += " " + cut.format(low=first, high=last)
    yield Text(reason, "note")
    yield Text(_("The results are for one way of moving. For the other, reverse the speed."))


def motion(project: Project) -> Blocks:
    yield Text(chosen_heading(project), "heading")
    yield from _at_chosen(project)
    yield from attempt(_plans, project.chosen)
    yield Text(_("Kinematic diagrams of the output"), "heading")
    if project.time_ratio:
        yield Text(
            _(
                "The displacement counts from position 0. The working stroke "
                "is the positive direction."
            )
        )
    for name, (label, unit, values) in zip(
        ("displacement", "velocity", "acceleration"), output_curves(project, project.over_cycle)
    ):
        yield diagram(project, f"output_{name}", label, {"": values}, unit)
    yield Text(_("All positions"), "heading")
    yield from _all_positions(project)


def chosen_heading(project: Project) -> str:
    return _("At the input {input}").format(input=project.input_text(project.chosen.inputs[0]))


def output_curves(project: Project, motion: Motion) -> list[tuple[str, str, np.ndarray]]:
    """The label, the unit and the values of the output's displacement, velocity, acceleration."""
    size, unit = project.unit_of(project.output)
    if project.output.kind == "slide":
        labels = _("Displacement s"), _("Velocity v"), _("Acceleration a")
        units = unit, _("m/s"), _("m/s²")
    else:
        labels = _("Angle turned ψ"), _("Angular velocity ω"), _("Angular acceleration ε")
        units = unit, _("rad/s"), _("rad/s²")
    values = [project.output_motion(motion, order) for order in range(3)]
    values = [_cleaned(project, each, order) for order, each in enumerate(values)]
    values[0] = values[0] / size
    return [(f"{label}, {unit}", unit, each) for label, unit, each in zip(labels, units, values)]


def _cleaned(project: Project, values: np.ndarray, order: int) -> np.ndarray:
    """Without the rounding noise of what is really zero."""
    noise = 1e-9 * abs(project.input_speed / project.span * 2 * np.pi) ** order
    return np.where(np.abs(values) > noise, values, 0.0)


def _degrees(project: Project, motion: Motion, link: str) -> np.ndarray:
    """A link's angle within ±180°, and the input link's as it is given everywhere else."""
    if project.mechanism.driver == Coordinate("link", link):
        return np.degrees(project.wrapped(motion.inputs))
    return np.degrees(_cleaned(project, np.angle(np.exp(1j * (motion.angle(link) - 1e-12))), 0))


def _points(mech: Mechanism) -> dict[str, tuple[str, tuple[float, float]]]:
    """Every moving point, and each centre of mass that is not one of them, with its link."""
    points = {
        point: (name, at)
        for name in decompose(mech).numbers
        for point, at in mech.links[name].points.items()
        if point not in mech.links[FRAME].points
    }
    centres = centres_of_mass(mech).items()
    return points | {letter: (name, mech.links[name].centre) for name, letter in centres}


Columns = dict[str, dict[str, np.ndarray]]


def _quantities(project: Project, motion: Motion) -> Iterator[tuple[str, str, str, Columns]]:
    """For points, links and slides: a table's name, caption, first heading, and its numbers.

    The numbers are by subject and then by heading, where {} stands for the subject's subscript.
    """
    mech = project.mechanism
    size, unit = mech.metres_per_unit, unit_name(mech.unit)
    numbers = decompose(mech).numbers
    points: Columns = {}
    for name, (link, at) in _points(mech).items():
        place, v, a = (
            _cleaned(project, motion.point(link, at, order), order) for order in range(3)
        )
        points[name] = {
            f"x{{}}, {unit}": place[:, 0] / size,
            f"y{{}}, {unit}": place[:, 1] / size,
            "v{}, " + _("m/s"): np.hypot(*v.T),
            "a{}, " + _("m/s²"): np.hypot(*a.T),
        }
    yield "points", _("Motion of the points"), _("Point"), points
    links = {
        str(count): {
            "φ{}, °": _degrees(project, motion, name),
            "ω{}, " + _("rad/s"): _cleaned(project, motion.omega(name), 1),
            "ε{}, " + _("rad/s²"): _cleaned(project, motion.epsilon(name), 2),
        }
        for name, count in numbers.items()
        if name != FRAME
    }
    yield "turning", _("Turning of the links"), _("Link"), links
    slides: Columns = {}
    for name, slide in mech.slides.items():
        s, v, a = (_cleaned(project, motion.slide_travel(name, order), order) for order in range(3))
        slides[name] = {
            f"s{{}}, {unit}": s / size,
            "v{}, " + _("m/s"): v,
            "a{}^{{r}}, " + _("m/s²"): a,
            "a{}^{{k}}, " + _("m/s²"): _cleaned(
                project, np.abs(2 * motion.omega(slide.link) * v), 2
            ),
        }
    yield (
        "sliding",
        _("Sliding along the guides, and Coriolis acceleration a^{k}"),
        _("Pair"),
        slides,
    )


def _at_chosen(project: Project) -> Blocks:
    for name, caption, first, subjects in _quantities(project, project.chosen):
        if subjects:
            header = [first, *(heading.format("") for heading in next(iter(subjects.values())))]
            rows = [[key, *(v[0] for v in columns.values())] for key, columns in subjects.items()]
            yield Table.of_rows(f"chosen_{name}", caption, header, rows)


def _all_positions(project: Project) -> Blocks:
    motion = project.at_positions
    columns = {input_axis(motion)[1]: project.wrapped(motion.inputs) / project.input_unit}
    columns |= {label: values for label, _unit, values in output_curves(project, motion)}
    yield by_position(project, "output", _("Motion of the output"), columns)
    for name, caption, _first, subjects in _quantities(project, motion):
        # Like quantities stand side by side; one that is zero throughout needs no column.
        headings = next(iter(subjects.values()), {})
        columns = {
            heading.format(f"_{{{key}}}"): subject[heading]
            for heading in headings
            for key, subject in subjects.items()
            if subject[heading].any()
        }
        if columns:
            yield by_position(project, name, caption, columns)


def _plans(motion: Motion) -> Blocks:
    for plan, heading, unit in (
        (velocity_plan(motion), _("Velocity plan"), _("m/s")),
        (acceleration_plan(motion), _("Acceleration plan"), _("m/s²")),
    ):
        yield Text(heading, "heading")
        yield Text(_("Vector equations:"))
        yield from (Text(equation, "equation") for equation in plan.equations)
        name = f"{plan.quantity}_plan"
        yield sheet(name, plan_panel(plan, 0, millimetres=PLAN_MILLIMETRES))
        yield vector_table(f"{name}_vectors", plan, unit, PLAN_MILLIMETRES)


def vector_table(name: str, plan: Plan, unit: str, millimetres: float) -> Table:
    """Each vector of a plan, with what a ruler and a protractor should find on the drawing."""
    mu = plan.scale(0, millimetres)
    rows = []
    for arrow in plan.arrows:
        (x, y), size = (
            np.where(np.abs(arrow.vector[0]) > 1e-7 * mu, arrow.vector[0], 0),
            arrow.size[0],
        )
        angle = np.degrees(np.arctan2(y, x)) % 360 if x or y else np.nan
        size = size if x or y else 0.0
        rows.append((typeset(arrow.symbol), size, x, y, angle, size / mu))
    header = (
        _("Vector"),
        _("Size, {unit}").format(unit=unit),
        f"x, {unit}",
        f"y, {unit}",
        _("Direction, °"),
        _("On the plan, mm"),
    )
    return Table.of_rows(name, _("Vectors of the plan"), header, rows)
