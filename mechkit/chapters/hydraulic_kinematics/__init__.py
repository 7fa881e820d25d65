"""Chapter 6: positions, velocities and accelerations of class IV linkages driven by a cylinder."""

from .bisection import bisection_explorer
from .explorers import ends_explorer, motion_explorer, three_schemes
from .machines import mechanism
from .tasks import TASKS

EXPLORERS = (bisection_explorer, motion_explorer, ends_explorer)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "bisection_explorer",
    "ends_explorer",
    "mechanism",
    "motion_explorer",
    "three_schemes",
]
