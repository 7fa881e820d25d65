"""Chapter 3: four-bars with special positions, their modes, dwells and impact ratios."""

from .blow import error_explorer, impact_explorer
from .collapse import collapse, plans_explorer
from .modes import dwell_explorer, scheme_explorer, two_ways_out
from .ratio_maps import ratio_map_explorer
from .tasks import TASKS

EXPLORERS = (
    scheme_explorer,
    dwell_explorer,
    plans_explorer,
    impact_explorer,
    ratio_map_explorer,
    error_explorer,
)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "collapse",
    "dwell_explorer",
    "error_explorer",
    "impact_explorer",
    "plans_explorer",
    "ratio_map_explorer",
    "scheme_explorer",
    "two_ways_out",
]
