"""Chapter 3: four-bars with special positions, their modes, dwells and impact ratios."""

from .blow import error_explorer, impact_explorer
from .collapse import collapse, plans_explorer
from .machine import blow_and_jam, hammer_explorer, notation
from .modes import dwell_explorer, scheme_explorer, two_ways_out
from .ratio_maps import ratio_map_explorer
from .tasks import TASKS

EXPLORERS = (
    hammer_explorer,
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
    "blow_and_jam",
    "collapse",
    "dwell_explorer",
    "error_explorer",
    "hammer_explorer",
    "impact_explorer",
    "notation",
    "plans_explorer",
    "ratio_map_explorer",
    "scheme_explorer",
    "two_ways_out",
]
