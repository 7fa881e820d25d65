"""Part 2 of the report: the stroke, the time ratio, the positions and the pressure angles."""

import numpy as np

from ..errors import InputError
from ..i18n import _
from ..linkage import Mechanism, special_positions, stroke, sweep, travel
from ..linkage.motion.extremes import UnboundedStrokeError
from ..linkage.notation import as_typed
from ..linkage.transmission import pressure_angles
from ..view import number
from .blocks import Blocks, Table, Text
from .drawings import position_plan, to_scale
from .project import Project
from .structure import pair_name

# The worst pressure angle is sought again at so many inputs between the two samples beside it.
CLOSER_LOOK = 41
STROKE_SAMPLES = 181


def positions(project: Project) -> Blocks:
    """Part 2."""
    mech, output = project.mechanism, project.output
    if output.kind == "slide":
        sentences = [_("The output is the travel of the slide “{name}”.")]
    else:
        sentences = [_("The output is the angle of the link “{name}”.")]
    if not mech.output:
        sentences.append(_("To follow another one, name it under [output] in the file."))
    yield Text(" ".join(sentences).format(name=as_typed(output.name)))
    if project.stroke:
        low, high, at_low, at_high = project.stroke
        text = _("Its extreme values are {low} at {at_low}, and {high} at {at_high}.")
        if project.cyclic:
            text = _("In the dead positions it is {low}, at {at_low}, and {high}, at {at_high}.")
        text += " " + (
            _("The stroke is H = {stroke}.")
            if output.kind == "slide"
            else _("The swing is H = {stroke}.")
        )
        yield Text(
            text.format(
                low=project.text_of(output, low),
                high=project.text_of(output, high),
                at_low=project.input_equation(at_low),
                at_high=project.input_equation(at_high),
                stroke=project.text_of(output, high - low),
            )
        )
    else:
        yield Text(_why_no_stroke(project), "note")
    yield from _cycle(project) if project.cyclic else _range(project)
    if len(special := special_positions(mech)):
        message = _(
            "Special positions, where two assemblies meet, lie at {inputs}. "
            "The mechanism is taken to pass through them smoothly."
        )
        yield Text(
            message.format(inputs="; ".join(dict.fromkeys(map(project.input_equation, special))))
        )
    yield to_scale("positions", _("Plan of positions"), position_plan(project), mech, 205)
    yield from _pressure_angles(project)


def _why_no_stroke(project: Project) -> str:
    try:
        stroke(project.mechanism, project.output)
    except UnboundedStrokeError as error:
        return as_typed(str(error))
    except InputError:
        pass
    return _("It turns fully or stands still, so it has no stroke and no time ratio.")


def _cycle(project: Project) -> Blocks:
    step = number(np.degrees(project.span) / project.divisions)
    if project.span > 3 * np.pi:
        message = _("The motion repeats only after the crank has turned through {angle}°.")
        if project.span > 1.5 * project.period:
            message = _("The loads repeat only after the crank has turned through {angle}°.")
        yield Text(message.format(angle=number(np.degrees(project.span))))
    counted = _(
        "Position 0 is at {input}, and the others follow every {step}°. "
        "Diagrams count the angle turned from there."
    )
    if not all(name.isdecimal() for name in project.positions):
        counted += " " + _("A number with a prime marks a dead position between two others.")
    yield Text(counted.format(input=project.input_equation(project.zero), step=step))
    if not (ratio := project.time_ratio):
        return
    if project.loaded_sense:
        which = _("The working stroke is the one on which the load acts.")
    elif abs(ratio - 1) < 1e-6:
        which = _(
            "Both strokes take the same time; the one from the largest value counts as working."
        )
    else:
        which = _("The working stroke is taken to be the slower one.")
    begins = _("It begins at {input}. The time ratio of the working and return strokes is")
    start = project.input_equation(project.working[1] % project.period)
    yield Text(f"{which} {begins.format(input=start)}")
    angles = np.degrees([project.working[2], project.period - project.working[2]])
    yield Text(
        f"K = {number(angles[0], 2)}° / {number(angles[1], 2)}° = {number(ratio, 3)}", "equation"
    )
    if ratio < 1 - 1e-6:
        advice = _("The working stroke is the quicker one. Check which way the crank should turn.")
        yield Text(advice, "note")
    rate = sweep(project.mechanism, project.cycle_inputs[:-1]).coordinate(project.output, 1)
    signs = np.sign(rate[np.abs(rate) > 1e-6 * np.abs(rate).max()])
    if (signs != np.roll(signs, 1)).sum() > 2 * round(project.span / project.period):
        caveat = _(
            "The output turns back more than twice a cycle; H and K are for its farthest positions."
        )
        yield Text(caveat, "note")


def _range(project: Project) -> Blocks:
    first, last = map(project.input_text, project.reach)
    if not project.margin:
        start, end = (first, last)[:: project.direction]
        text = _(
            "The input moves over its working range from {start} to {end}. "
            "The positions divide that into {count} equal parts."
        )
        yield Text(text.format(start=start, end=end, count=project.divisions))
        return
    ends = np.array(travel(project.mechanism) or (-np.inf, np.inf))
    low, high = map(project.input_text, ends)
    reason = _(
        "The input does not go round: it can move from {low} to {high}. So there is no time ratio, "
        "and the positions are the middles of {count} equal parts of the range."
    ).format(low=low, high=high, count=project.divisions)
    if np.abs(ends - project.reach).max() > 0.01 * project.span:
        cut = _(
            "The analysis and the stroke cover only the usable part of it, from {low} to {high}."
        )
        reason += " " + cut.format(low=first, high=last)
    yield Text(reason, "note")
    yield Text(_("The results are for one way of moving. For the other, reverse the speed."))


def _pressure_angles(project: Project) -> Blocks:
    """The worst pressure angle of each group, over the cycle and over the working stroke."""
    mech = project.mechanism
    worst = _worst_angles(mech, project.cycle_inputs)
    # A block in a slot always pushes square on, which needs no row.
    worst = {name: each for name, each in worst.items() if each[0]}
    if not worst:
        return
    at_input = _("At {input}").format(input=project.input_symbol)
    columns: dict[str, list[str] | list[float]] = {
        _("Pair"): [pair_name(mech, name) for name in worst],
        _("Greatest pressure angle θ, °"): [degrees for degrees, _at in worst.values()],
        at_input: [project.input_text(at) for _degrees, at in worst.values()],
        _("Least transmission angle γ, °"): [90 - degrees for degrees, _at in worst.values()],
    }
    _sense, start, angle = project.working
    if angle:
        inputs = start + project.direction * np.linspace(0, angle, STROKE_SAMPLES)
        working = _worst_angles(mech, inputs)
        columns[_("Greatest θ on the working stroke, °")] = [
            working[name][0] if name in working else np.nan for name in worst
        ]
    yield Table("pressure_angles", _("Pressure and transmission angles"), columns, mixed=True)


def _worst_angles(mech: Mechanism, inputs: np.ndarray) -> dict[str, tuple[float, float]]:
    """For each group that has one: its greatest pressure angle in degrees, and the input there."""
    angles = pressure_angles(sweep(mech, inputs))
    peaks = {name: np.nanargmax(each) for name, each in angles.items() if np.isfinite(each).any()}
    if not peaks:
        return {}
    rows = np.unique(list(peaks.values()))
    before, after = inputs[np.maximum(rows - 1, 0)], inputs[np.minimum(rows + 1, len(inputs) - 1)]
    closer = np.linspace(before, after, CLOSER_LOOK).ravel()
    finer = pressure_angles(sweep(mech, closer))
    return {
        name: (round(np.degrees(np.nanmax(finer[name])), 4), closer[np.nanargmax(finer[name])])
        for name in peaks
    }
