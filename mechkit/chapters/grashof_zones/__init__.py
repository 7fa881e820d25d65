"""Chapter 2: Grashof's rule and the diagrams of its zones."""

from .explorers import impact_faces, plane_explorer, reach_explorer, space_explorer, three_sections
from .legend import describe
from .linkages import boundary_types, inversions, three_types
from .machines import machines_explorer, wiper_explorer
from .space import space_panel
from .tasks import TASKS

EXPLORERS = (reach_explorer, plane_explorer, space_explorer, wiper_explorer, machines_explorer)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "boundary_types",
    "describe",
    "impact_faces",
    "inversions",
    "machines_explorer",
    "plane_explorer",
    "reach_explorer",
    "space_explorer",
    "space_panel",
    "three_sections",
    "three_types",
    "wiper_explorer",
]
