"""Chapter 5: the class III valve linkage of the NP-90 pump, and all of its assemblies."""

from .explorers import assembly_explorer, branch_explorer, spool_explorer
from .pictures import contours, pump, roots_picture, two_inputs
from .tasks import TASKS
from .valve import mechanism

EXPLORERS = (assembly_explorer, branch_explorer, spool_explorer)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "assembly_explorer",
    "branch_explorer",
    "contours",
    "mechanism",
    "pump",
    "roots_picture",
    "spool_explorer",
    "two_inputs",
]
