"""The energy–mass diagram, from which a flywheel is sized."""

import numpy as np

from ...i18n import _
from ...linkage.dynamics import Flywheel
from ..scene.panels import Panel
from ..scene.shapes import Line, Marker, Shape


def energy_mass_panel(wheel: Flywheel) -> Panel:
    """The Wittenbauer curve with the tangents of the greatest and the least speed."""
    curve = np.stack([wheel.reduced_inertia, wheel.energy], axis=-1)
    reach = np.array([0, 1.1 * wheel.reduced_inertia.max() or 1.0])
    shapes: list[Shape] = [Line(curve, colour="blue")]
    tangents = ((wheel.fastest, "ω_max", "red"), (wheel.slowest, "ω_min", "green"))
    for tangent, name, colour in tangents:
        line = np.stack([reach, tangent.intercept + tangent.slope * reach], axis=-1)
        shapes.append(Line(line, colour=colour, width=1.2, dash="dashed", legend=name))
        shapes += [Marker(at, colour=colour, size=3.5) for at in (tangent.touches, line[0])]
    xlabel, ylabel = _("Reduced inertia J, kg·m²"), _("Gain of energy ΔT, J")
    columns = {xlabel: curve[:, 0], ylabel: curve[:, 1]}
    return Panel(shapes, xlabel=xlabel, ylabel=ylabel, xlim=(0, reach[1]), columns=columns)
