"""Chapter 6: positions, velocities and accelerations of class IV linkages driven by a cylinder."""

from .bisection import bisection_explorer
from .explorers import ends_explorer, machine_explorer, motion_explorer
from .figures import contours_figure, offset_figure, position_figure, three_schemes
from .lift import lift_figure
from .machines import mechanism
from .tasks import TASKS

EXPLORERS = (machine_explorer, bisection_explorer, motion_explorer, ends_explorer)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "bisection_explorer",
    "contours_figure",
    "ends_explorer",
    "lift_figure",
    "machine_explorer",
    "mechanism",
    "motion_explorer",
    "offset_figure",
    "position_figure",
    "three_schemes",
]
