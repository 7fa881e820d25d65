"""Part 3 of the report: velocities and accelerations."""

from collections.abc import Iterator

import numpy as np

from ..i18n import _
from ..linkage import FRAME, Coordinate, Mechanism, Motion, decompose
from ..linkage.notation import as_typed, point_symbol
from ..linkage.plans import has_plans
from ..view import Panel, input_axis, number, scheme, unit_name
from .all_plans import twelve_plans
from .blocks import Blocks, Table, Text, attempt, by_position
from .constructions import plan_blocks
from .drawings import (
    MOST_DRAWN_LINKS,
    centres_of_mass,
    diagram,
    input_label,
    to_scale,
    too_large_to_draw,
)
from .project import Project


def motion(project: Project) -> Blocks:
    """Part 3."""
    yield Text(chosen_heading(project), "heading")
    yield from how_it_moves(project)
    if too_large_to_draw(project.mechanism):
        note = _(
            "With more than {limit} moving links, plans and free bodies are left out, since they "
            "could not be read on a page. The tables have all the numbers."
        )
        yield Text(note.format(limit=MOST_DRAWN_LINKS), "note")
    else:
        yield from attempt(plan_blocks, project)
        yield from _senses(project)
    yield from _at_chosen(project)
    yield Text(_("Kinematic diagrams of the output"), "heading")
    if project.time_ratio:
        yield Text(
            _(
                "The displacement counts from the start of the working stroke, "
                "which is the positive direction."
            )
        )
    for name, (label, unit, values) in zip(
        ("displacement", "velocity", "acceleration"), output_curves(project, project.over_cycle)
    ):
        yield diagram(project, f"output_{name}", label, {"": values}, unit)
    yield Text(_("All positions"), "heading")
    yield from _all_positions(project)
    if has_plans(project.mechanism) and not too_large_to_draw(project.mechanism):
        yield from attempt(twelve_plans, project)


def _senses(project: Project) -> Blocks:
    """The scheme with a curved arrow for each ω and ε. A block turns with its guide."""
    mech, chosen = project.mechanism, project.chosen
    blocks = {slide.link for slide in mech.slides.values()} - {mech.driver.name}
    links = [name for name in mech.links if name != FRAME and name not in blocks]
    omegas, epsilons = (
        [name for name in links if _cleaned(project, rate(name), order).any()]
        for order, rate in enumerate((chosen.omega, chosen.epsilon), 1)
    )
    if omegas or epsilons:
        panel = Panel(scheme(chosen, omegas=omegas, epsilons=epsilons), equal=True)
        yield to_scale("senses", _("Senses of ω and ε"), panel, mech, 120)


def chosen_heading(project: Project) -> str:
    """The position of the plans: its number if it has one, its input, and its angle from 0."""
    at = project.input_equation(project.chosen_input)
    if (name := project.chosen_number) is None:
        heading = _("The position at {input}").format(input=at)
    else:
        heading = _("Position {number}, {input}").format(number=name, input=at)
    if project.cyclic and name != "0":
        turned = _("{angle}° from position 0").format(angle=number(project.chosen_abscissa))
        heading += f" ({turned})"
    return heading


def how_it_moves(project: Project) -> Blocks:
    """What parts 3 and 4 take the input's motion to be, unless it is simply uniform."""
    if reason := project.why_not_true:
        instead = _("So this part is not for the true motion, but for a constant speed.")
        yield Text(f"{as_typed(reason)} {instead}", "note")
    elif project.true_motion or project.acceleration:
        motion = project.chosen
        rates = _("Here v_1 = {speed} m/s and a_1 = {acceleration} m/s².")
        if project.turns:
            rates = _("Here ω_1 = {speed} rad/s and ε_1 = {acceleration} rad/s².")
        rates = rates.format(
            speed=number(round(motion.speed[0], 9)),
            acceleration=number(round(motion.input_acceleration[0], 9)),
        )
        if not project.true_motion:
            scope = _("The diagrams and the tables of all positions are for a constant speed.")
        elif project.cyclic and project.mechanism.project.from_rest:
            scope = _("This part is for the first cycle from rest, with the flywheel on the crank.")
        elif project.cyclic:
            scope = _("This part is for the true motion of part 5, with the flywheel on the crank.")
        else:
            scope = _("This part is for the true motion of part 5.")
        yield Text(f"{rates} {scope}")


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
        points[point_symbol(name)] = {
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
        slides[as_typed(name)] = {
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
    if project.cyclic:
        columns[input_label(project)] = project.abscissa(motion.inputs).round(9)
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
