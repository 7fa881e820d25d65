"""Plans, free bodies, Zhukovsky's lever and the energy–mass diagram, as panels.

Plans are in millimetres of the drawing, so `Scene(panel).svg(scale=1)` prints true to μ.
"""

from .energy_mass import energy_mass_panel
from .free_bodies import force_directions, free_body
from .lever import lever_panel
from .polygons import plan_panel, typeset

__all__ = [
    "energy_mass_panel",
    "force_directions",
    "free_body",
    "lever_panel",
    "plan_panel",
    "typeset",
]
