"""The opening of the report: the mechanism, its conditions and its loads, as they were read."""

import numpy as np

from ..i18n import _
from ..linkage import FRAME, decompose
from ..linkage.notation import as_typed, point_symbol
from ..linkage.plausibility import doubts
from ..view import number, unit_name
from .blocks import Blocks, Table, Text, attempt, vector_text
from .drawings import to_scale, whole_scheme
from .loads import loads
from .project import Project
from .structure import link_numbers, pair_name


def data(project: Project) -> Blocks:
    """Part 0, for the student to compare with the assignment."""
    mech = project.mechanism
    yield from (Text(as_typed(doubt), "note") for doubt in doubts(mech))
    sentences = (
        _speed(project),
        _("The x axis points right and the y axis up; counter-clockwise is positive."),
        _("Gravity is {vector} m/s².").format(vector=vector_text(mech.gravity))
        if any(mech.gravity)
        else _("Weights are left out, since the file gives no gravity."),
    )
    yield Text(" ".join(sentences))
    yield to_scale("scheme", _("Kinematic scheme"), whole_scheme(project), mech, 170)
    yield from _dimensions(project)
    yield from _links(project)
    yield from attempt(loads, project)
    if mech.friction:
        size, unit = mech.metres_per_unit, unit_name(mech.unit)
        header = (
            _("Pair"),
            _("Coefficient of friction μ"),
            _("Pin radius, {unit}").format(unit=unit),
        )
        rubbing = [
            (pair_name(mech, name), each.mu, each.radius / size or np.nan)
            for name, each in mech.friction.items()
        ]
        yield Table.of_rows("friction", _("Friction in the pairs"), header, rubbing)


def _speed(project: Project) -> str:
    if project.true_motion and not project.cyclic and project.mechanism.project.from_rest:
        return _("The mechanism starts from rest.")
    if not project.turns and (project.true_motion or project.acceleration):
        text = _("The driving slide is given a speed of {speed} m/s.")
    elif not project.turns:
        text = _("The driving slide moves steadily at {speed} m/s.")
    elif project.true_motion or project.acceleration:
        text = _("The input link is given a speed of n_1 = {rpm} rpm, so ω_1 = {speed} rad/s.")
    else:
        text = _("The input link turns steadily at n_1 = {rpm} rpm, so ω_1 = {speed} rad/s.")
    rpm = number(project.rpm) if project.turns else ""
    return text.format(rpm=rpm, speed=number(project.input_speed))


def _dimensions(project: Project) -> Blocks:
    """The sizes that the student did not type: those from formulas and those from [fit]."""
    mech, fit = project.mechanism, project.mechanism.fit
    # A size that was changed since loading is no longer the one that was found.
    found = [n for n, size in fit.found.items() if mech.dimensions[n].value == size] if fit else []
    if fit and len(found) == len(fit.found):
        wanted = []
        if fit.stroke is not None:
            wanted.append("H = " + project.text_of(fit.output, fit.stroke))
        if fit.time_ratio is not None:
            wanted.append("K = " + number(fit.time_ratio))
        text = _("The dimensions {names} were found from the conditions {conditions}.")
        names = ", ".join(map(point_symbol, found))
        yield Text(text.format(names=names, conditions="; ".join(wanted)))
    units = {"length": unit_name(mech.unit), "angle": "°"}
    rows = []
    for name, size in mech.dimensions.items():
        source = as_typed(size.formula.text) if size.formula else _("given")
        source = _("found") if name in found else source
        rows.append((point_symbol(name), float(size.value), units.get(size.kind, ""), source))
    if found or any(size.formula for size in mech.dimensions.values()):
        header = (_("Dimension"), _("Value"), _("Unit"), _("Source"))
        yield Table.of_rows("dimensions", _("Named dimensions"), header, rows)


def _links(project: Project) -> Blocks:
    mech = project.mechanism
    size, unit = mech.metres_per_unit, unit_name(mech.unit)
    rows = []
    for name, count in decompose(mech).numbers.items():
        link = mech.links[name]
        points = ", ".join(
            f"{point_symbol(point)}\u00a0{vector_text(at, size)}"
            for point, at in link.points.items()
        )
        masses = (link.mass, vector_text(link.centre, size), link.inertia)
        if not (link.mass or link.inertia):
            masses = (np.nan, "—", np.nan)
        rows.append((str(count), _("frame") if name == FRAME else as_typed(name), points, *masses))
    header = (_("Link"), _("Name"), _("Points"), _("m, kg"), _("Centre S"), _("J_S, kg·m²"))
    caption = _("Links; coordinates are in each link's own axes, in {unit}").format(unit=unit)
    yield Table.of_rows("links", caption, header, rows)
    for slide in mech.slides.values():
        yield Text(
            _(
                "Slide “{name}”: link {link} runs on link {on}, along the line "
                "through {point} at {angle}°."
            ).format(
                name=as_typed(slide.name),
                link=link_numbers(mech, (slide.link,)),
                on=link_numbers(mech, (slide.on,)),
                point=vector_text(slide.through, size),
                angle=number(np.degrees(slide.angle)),
            )
        )
