"""The flywheel: its inertia from the energy–mass diagram, and its diameter and mass."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..i18n import _
from ..linkage.forces.applied import gear_ratio
from ..view import Scene, number
from ..view.drawing.annotations import angle_arc
from ..view.plans.energy_mass import energy_mass_panel, inertia_axis
from .blocks import Blocks, Drawing, Table, Text, quantities
from .drawings import diagram, in_full, in_millimetres
from .project import Project

STEEL_DENSITY = 7800.0
# In parts of the outer diameter: the width of any flywheel, and the bore of a rim.
WIDTH, RIM_BORE = 0.2, 0.8
# The usual limits of the speed at the rim, in m/s.
FASTEST_IRON, FASTEST_STEEL = 40, 100
# Millimetres of paper: the height of the diagram, and the radius of the arcs of its angles.
DIAGRAM_HEIGHT, ARC_RADIUS = 125, 22


def flywheel(project: Project) -> Blocks:
    """From the works of the loads to the flywheel's size."""
    wheel = project.flywheel
    text = _(
        "A constant driving moment does as much work in a cycle as the loads take. "
        "The gain of energy ΔT is the sum of the two works from position 0."
    )
    if project.mechanism.friction:
        text += " " + _("The work of friction is included.")
    if wheel.drive * project.direction < -1e-9:
        text += " " + _(
            "The loads drive the crank, as in an engine, so this moment is a resistance."
        )
    yield Text(text)
    works = {"ΔT": wheel.energy, _("drive"): wheel.drive_work, _("loads"): wheel.load_work}
    yield diagram(project, "work", _("Work, J"), works, _("J"))
    yield from _energy_mass(project)
    rows = [
        (_("Fluctuation of speed allowed, δ"), project.delta, ""),
        ("ω_max", np.sqrt(2 * wheel.fastest.slope), _("rad/s")),
        ("ω_min", np.sqrt(2 * wheel.slowest.slope), _("rad/s")),
        (_("Speed at position 0"), wheel.start_speed, _("rad/s")),
        (_("Constant driving moment"), wheel.drive, _("N·m")),
        (_("Mean power of the drive"), wheel.drive * project.input_speed, _("W")),
        (_("Flywheel on the crank shaft, J_f"), wheel.inertia, _("kg·m²")),
    ]
    yield quantities("flywheel", _("The flywheel"), rows)
    given = project.mechanism.project.flywheel
    if inertia := wheel.inertia if given is None else given:
        yield from _sizes(project, inertia)


def _energy_mass(project: Project) -> Blocks:
    """The diagram with its tangents, and the flywheel as it is read off with a ruler."""
    wheel, speed, delta = project.flywheel, abs(project.input_speed), project.delta
    start = inertia_axis(wheel)[0]
    units, mm, tan, symbol = (_("kg·m²"), _("J")), _("mm"), _("tan"), _("J_f")
    panel, mu = in_millimetres(energy_mass_panel(wheel, project.positions), units, DIAGRAM_HEIGHT)
    yield Text(
        _(
            "The energy–mass (Wittenbauer) diagram plots ΔT against J. Tangents to it from above "
            "and from below belong to the greatest and the least speed, ω_1·(1 ± δ/2). "
            "Their angles on the paper are:"
        )
    )
    arcs, cuts = [], []
    for tangent, name, colour in ((wheel.fastest, "max", "red"), (wheel.slowest, "min", "green")):
        slope = tangent.slope * mu[0] / mu[1]
        cuts.append((tangent.intercept + tangent.slope * start) / mu[1])
        corner = np.array([start / mu[0], cuts[-1]])
        arcs += angle_arc(corner, 0, np.arctan(slope), ARC_RADIUS, f"ψ_{{{name}}}", colour)
        numbers = f"{in_full(mu[0])}·{number(np.sqrt(2 * tangent.slope))}²/(2·{in_full(mu[1])})"
        yield Text(
            f"{tan} ψ_{{{name}}} = μ_J·ω_{{{name}}}²/(2μ_T) = {numbers} = {number(slope)};   "
            f"ψ_{{{name}}} = {number(np.degrees(np.arctan(slope)), 2)}°",
            "equation",
        )
    scales = f"μ_J = {in_full(mu[0])} ({units[0]})/{mm}, μ_T = {in_full(mu[1])} {units[1]}/{mm}"
    panel = replace(panel, shapes=[*panel.shapes, *arcs])
    yield Drawing("energy_mass", Scene(panel, note=scales, width=680, height=420))
    if not wheel.inertia:
        yield Text(_("The links alone keep the speed even enough: no flywheel is needed."), "note")
        return
    text = _(
        "The ΔT axis stands at J_0 = {start} kg·m². The tangents cut off (ab) = {cut} mm on it."
    )
    cut = number(cuts[0] - cuts[1])
    yield Text(text.format(start=in_full(start), cut=cut))
    numbers = f"{cut}·{in_full(mu[1])}/({number(delta)}·{number(speed)}²) − {in_full(start)}"
    result = f"{number(wheel.inertia)}\u00a0{units[0]}"
    yield Text(f"{symbol} = (ab)·μ_T/(δ·ω_{{1}}²) − J_0 = {numbers} = {result}", "equation")


def steel_wheel(inertia: float, bore: float) -> tuple[float, float]:
    """The outer diameter in m and the mass in kg of a steel ring with this inertia in kg·m².

    `bore` is its inner diameter in parts of the outer one: 0 for a solid disc.
    """
    diameter = (32 * inertia / (np.pi * STEEL_DENSITY * WIDTH * (1 - bore**4))) ** 0.2
    return diameter, 8 * inertia / (diameter**2 * (1 + bore**2))


def _sizes(project: Project, inertia: float) -> Blocks:
    text = _(
        "The flywheel is of steel, ρ = {density} kg/m³, with an outer diameter D and a width "
        "b = {width}D. It is a solid disc, d = 0, or a rim with a bore d = {bore}D, whose spokes "
        "and hub are neglected."
    )
    yield Text(
        text.format(density=number(STEEL_DENSITY), width=number(WIDTH), bore=number(RIM_BORE))
    )
    symbol, mm = _("J_f"), _("mm")
    yield Text(f"{symbol} = π·ρ·b·(D⁴ − d⁴)/32;   m = π·ρ·b·(D² − d²)/4", "equation")
    shafts = [(_("crank's"), 1.0)]
    if project.geared.motor and (ratio := abs(gear_ratio(project.geared))) > 1:
        shafts.append((_("motor's"), ratio))
        text = _("On the motor's shaft it needs u² times less inertia, where u = {ratio}.")
        yield Text(text.format(ratio=number(ratio)))
    rows: list[tuple[Any, ...]] = []
    for shaft, ratio in shafts:
        for form, bore in ((_("disc"), 0.0), (_("rim"), RIM_BORE)):
            diameter, mass = steel_wheel(inertia / ratio**2, bore)
            sizes = 1000 * diameter * np.array([1, bore or np.nan, WIDTH])
            speed = abs(project.input_speed) * ratio * diameter / 2
            rows.append((shaft, form, inertia / ratio**2, *sizes, mass, speed))
    header = (
        _("Shaft"),
        _("Form"),
        "J, " + _("kg·m²"),
        *(f"{letter}, {mm}" for letter in "Ddb"),
        _("m, kg"),
        _("Rim speed, m/s"),
    )
    yield Table.of_rows("flywheel_size", _("Size and mass of the flywheel"), header, rows)
    if max(row[-1] for row in rows) > FASTEST_IRON:
        text = _(
            "The usual limit of the rim speed is {iron} m/s for cast iron, {steel} m/s for steel."
        )
        yield Text(text.format(iron=FASTEST_IRON, steel=FASTEST_STEEL), "note")
