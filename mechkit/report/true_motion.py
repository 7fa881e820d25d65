"""The end of part 5: the steady cycle, the run-up from rest, or the motion over one stroke."""

from itertools import islice

import numpy as np

from ..i18n import _
from ..linkage import sweep
from ..linkage.dynamics import Run, reduce_to_input
from ..linkage.dynamics.motor import cycles_from_rest, motor_drive
from ..linkage.dynamics.reduction import running_integral
from ..view import curves, number
from .blocks import Blocks, Table, Text, by_position, quantities
from .drawings import diagram, on_paper
from .project import ARRIVED, Project

# The run-up ends at this part of the steady speed, and is followed for at most so many cycles.
UP_TO_SPEED, MOST_CYCLES = 0.95, 30
# A stroke that ends below this part of its greatest speed ends at rest.
CREEPING = 0.01


def _sampled(project: Project, run: Run, values: np.ndarray, inputs: np.ndarray) -> np.ndarray:
    """A run's values at some of its inputs, and NaN where it does not get to."""
    along, wanted = project.direction * run.inputs, project.direction * inputs
    reached = wanted <= along[-1] + ARRIVED * project.span
    return np.where(reached, np.interp(wanted, along, values), np.nan)


def _diagrams(project: Project, run: Run, series: dict[str, tuple[str, str, np.ndarray]]) -> Blocks:
    for name, (label, unit, values) in series.items():
        sampled = _sampled(project, run, values, project.cycle_inputs)
        yield diagram(project, name, label, {"": sampled}, unit)


def _table(
    project: Project, run: Run, name: str, caption: str, columns: dict[str, np.ndarray]
) -> Table:
    at = np.array(list(project.positions.values()))
    sampled = {label: _sampled(project, run, values, at) for label, values in columns.items()}
    return by_position(project, name, caption, sampled)


def true_rates(project: Project, run: Run) -> dict[str, tuple[str, str, np.ndarray]]:
    """The label, the unit and the values of the input's speed and of its acceleration."""
    if project.turns:
        speed = _("Speed of the crank ω_1, rad/s"), _("rad/s")
        acceleration = _("Its acceleration ε_1, rad/s²"), _("rad/s²")
    else:
        speed = _("Speed of the input v_1, m/s"), _("m/s")
        acceleration = _("Its acceleration a_1, m/s²"), _("m/s²")
    return {
        "true_speed": (*speed, run.speed),
        "true_acceleration": (*acceleration, run.acceleration),
    }


def steady_cycle(project: Project) -> Blocks:
    """The crank's speed over a cycle, from the equation of motion, with the flywheel fitted."""
    yield Text(_("Check by integrating the motion"), "heading")
    run, given = project.steady, project.mechanism.project.flywheel
    if given is not None:
        text = _("The flywheel here is the one that the file gives, {inertia} kg·m².")
        yield Text(text.format(inertia=number(given)))
    if callable(motor_drive(project.geared, project.direction)):
        yield Text(_("The driving moment here follows the motor's characteristic."))
    slowest, fastest = np.abs(run.speed).min(), np.abs(run.speed).max()
    yield Text(
        _(
            "With this flywheel and drive, the speed varies from {low} to {high} rad/s, "
            "so δ = {found}, against {wanted} allowed."
        ).format(
            low=number(slowest),
            high=number(fastest),
            found=number(round(run.fluctuation, 9)),
            wanted=number(project.delta),
        )
    )
    rates = true_rates(project, run)
    yield from _diagrams(project, run, rates)
    driven, gained = _energies(run)
    columns = {
        _("Work of the drive, J"): driven,
        _("Work of the loads, J"): gained - driven,
        _("Gain of energy ΔT, J"): gained,
    }
    columns |= {label: values for label, _unit, values in rates.values()}
    yield _table(project, run, "steady_cycle", _("The steady cycle"), columns)


def _energies(run: Run) -> tuple[np.ndarray, np.ndarray]:
    """The drive's work and the gain of kinetic energy, from the start."""
    energy = reduce_to_input(run.motion).inertia * run.speed**2 / 2
    return running_integral(run.drive, run.inputs), energy - energy[0]


def run_up(project: Project) -> Blocks:
    """A crank's start from rest, cycle after cycle, until it is up to speed."""
    yield Text(_("The start from rest"), "heading")
    if project.stop is not None:
        yield Text(project.stop_text, "note")
        return
    drive = motor_drive(project.geared, project.direction) or 0.0
    goal = abs(project.input_speed)
    if callable(drive):
        goal = UP_TO_SPEED * (abs(project.steady.speed).min() + abs(project.steady.speed).max()) / 2
    runs: list[Run] = []
    cycles = cycles_from_rest(project.with_flywheel, project.cycle_inputs, drive)
    for run in islice(cycles, MOST_CYCLES):
        runs.append(run)
        if np.abs(run.speed).max() >= goal:
            break
    time, speed = (np.concatenate([getattr(run, x) for run in runs]) for x in ("time", "speed"))
    if (size := np.abs(speed)).max() >= goal:
        passed = slice(np.argmax(size >= goal) - 1, np.argmax(size >= goal) + 1)
        text = _("The crank first reaches {goal} rad/s after {time} s.")
        if callable(drive):
            text += " " + _("That is 95 % of its steady mean speed.")
        seconds = np.interp(goal, size[passed], time[passed])
        yield Text(text.format(goal=number(goal), time=number(seconds)))
    else:
        text = _("After {cycles} cycles and {time} s the crank has not yet reached {goal} rad/s.")
        yield Text(text.format(cycles=len(runs), time=number(time[-1]), goal=number(goal)), "note")
    label = _("Speed of the crank ω_1, rad/s")
    panel = curves(time, {"": speed}, xlabel=_("Time t, s"), ylabel=label, cursor=False)
    yield on_paper("run_up", panel, (_("s"), _("rad/s")), 62)


def one_stroke(project: Project) -> Blocks:
    """The motion over the working range, under the loads and the motor."""
    yield Text(_("The true motion over the stroke"), "heading")
    run = project.run
    if project.stop is not None:
        yield Text(project.stop_text, "note")
    # Rounded data may stop a soft landing a hair short, and the sums are for the whole stroke.
    covered = project.searched_inputs if project.stop is None else run.inputs
    reduced = reduce_to_input(sweep(run.motion.mechanism, covered, project.direction))
    rates = true_rates(project, run)
    speed_unit, acceleration_unit = (unit for _label, unit, _values in rates.values())
    inertia = _("Reduced inertia at the end"), reduced.inertia[-1], _("kg·m²")
    if not project.turns:
        inertia = _("Reduced mass at the end"), reduced.inertia[-1], _("kg")
    rows = [
        (_("Work of the weights"), reduced.weight_work[-1], _("J")),
        (_("Work of the working loads"), (reduced.work - reduced.weight_work)[-1], _("J")),
        (_("Acceleration at the start"), run.acceleration[0], acceleration_unit),
        (_("Greatest speed"), run.speed[np.abs(run.speed).argmax()], speed_unit),
        (_("Speed at the end"), round(run.speed[-1], 4), speed_unit),
        inertia,
        (_("Time of the motion"), run.time[-1], _("s")),
    ]
    if abs(run.speed[-1]) < CREEPING * np.abs(run.speed).max():
        # The time of the last creep to rest hangs on the last digits of the data.
        gone = np.abs(run.inputs - run.inputs[0])
        nearly = np.interp(0.99 * gone[-1], gone, run.time)
        rows.append((_("Time for the first 99 % of the way"), nearly, _("s")))
    if run.drive.any():
        rows.insert(2, (_("Work of the motor"), _energies(run)[0][-1], _("J")))
    yield quantities("stroke_summary", _("The stroke as a whole"), rows)
    rates["time"] = _("Time t, s"), _("s"), run.time
    yield from _diagrams(project, run, rates)
    columns = {label: values for label, _unit, values in rates.values()}
    columns[_("Gain of energy ΔT, J")] = _energies(run)[1]
    yield _table(project, run, "one_stroke", _("The true motion over the stroke"), columns)
