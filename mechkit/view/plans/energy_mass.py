"""The energy–mass diagram, from which a flywheel is sized."""

from collections.abc import Mapping

import numpy as np

from ...i18n import _
from ...linkage.dynamics import Flywheel
from ...linkage.plans.polygons import round_scale
from ..scene.panels import Panel
from ..scene.shapes import Label, Line, Marker, Shape
from .numbering import numbered_points

# A curve narrower than this part of the inertia that would hold its energy is given that width.
NARROWEST = 0.05


def inertia_axis(wheel: Flywheel) -> tuple[float, float]:
    """Where the diagram's J axis begins and ends, in kg·m². It begins at a round value J₀.

    A rotor's large constant inertia would otherwise squeeze the curve into a corner.
    """
    least, most = wheel.reduced_inertia.min(), wheel.reduced_inertia.max()
    width = max(most - least, NARROWEST * np.ptp(wheel.energy) / wheel.fastest.slope, 1e-3 * most)
    step = round_scale(width / 5)
    start = max(0.0, step * np.floor(least / step - 1))
    return float(f"{start:.12g}"), float(most + step)


def energy_mass_panel(wheel: Flywheel, positions: Mapping[str, float] | None = None) -> Panel:
    """The Wittenbauer curve with the tangents of the greatest and the least speed.

    They cut the ΔT axis, which stands at J₀, at a and b. The flywheel is then
    (ΔT_a − ΔT_b)/(δ·ω²) − J₀. `positions` are crank angles in radians to mark, by their names.
    """
    curve = np.stack([wheel.reduced_inertia, wheel.energy], axis=-1)
    reach = np.array(inertia_axis(wheel))
    shapes: list[Shape] = [Line(curve, colour="blue")]
    tangents = (
        (wheel.fastest, "ω_max", "red", "a", "ne"),
        (wheel.slowest, "ω_min", "green", "b", "se"),
    )
    for tangent, name, colour, letter, side in tangents:
        line = np.stack([reach, tangent.intercept + tangent.slope * reach], axis=-1)
        shapes.append(Line(line, colour=colour, width=1.2, dash="dashed", legend=name))
        shapes += [Marker(at, colour=colour, size=3.5) for at in (tangent.touches, line[0])]
        shapes.append(Label(line[0], letter, side=side, colour=colour, italic=True, size=15))
    if positions:
        turned = np.abs(wheel.inputs - wheel.inputs[0])
        wanted = np.abs(np.array(list(positions.values())) - wheel.inputs[0])
        places = np.column_stack([np.interp(wanted, turned, each) for each in curve.T])
        extent = np.maximum(
            np.ptp(curve, axis=0), np.ptp(reach) * np.array([1, wheel.fastest.slope])
        )
        shapes += numbered_points(list(positions), places, extent)
    xlabel, ylabel = _("Reduced inertia J, kg·m²"), _("Gain of energy ΔT, J")
    columns = {xlabel: curve[:, 0], ylabel: curve[:, 1]}
    return Panel(shapes, xlabel=xlabel, ylabel=ylabel, xlim=tuple(reach), columns=columns)
