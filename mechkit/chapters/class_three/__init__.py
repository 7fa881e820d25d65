"""Chapter 5: the class III valve linkage of the NP-90 pump, and all of its assemblies."""

from .explorers import assembly_explorer, branch_explorer, spool_explorer
from .machine import pump, pump_explorer
from .pictures import contours, roots_picture, structure, triangles, two_inputs, velocities
from .tasks import TASKS
from .valve import mechanism

EXPLORERS = (pump_explorer, assembly_explorer, branch_explorer, spool_explorer)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "assembly_explorer",
    "branch_explorer",
    "contours",
    "mechanism",
    "pump",
    "pump_explorer",
    "roots_picture",
    "spool_explorer",
    "structure",
    "triangles",
    "two_inputs",
    "velocities",
]
