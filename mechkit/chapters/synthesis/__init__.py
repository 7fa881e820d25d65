"""Chapter 9: finding the dimensions of a linkage from what it has to do."""

from .analysis import Performance, measure
from .constructions import crank_rocker_steps, slider_crank_steps, slotted_lever_steps
from .family import family_explorer
from .function_explorer import function_explorer
from .mechanisms import shaper, slider_crank
from .plate_explorer import positions_explorer
from .position_tasks import FREUDENSTEIN, LEAST_SQUARES, THREE_POSITIONS
from .running import pressure_explorer, saw_explorer
from .stroke_tasks import CRANK_ROCKER, SLIDER_CRANK, SLOTTED_LEVER, TRANSMISSION

TASKS = (
    TRANSMISSION,
    SLIDER_CRANK,
    SLOTTED_LEVER,
    CRANK_ROCKER,
    THREE_POSITIONS,
    FREUDENSTEIN,
    LEAST_SQUARES,
)

EXPLORERS = (
    saw_explorer,
    pressure_explorer,
    slider_crank_steps,
    slotted_lever_steps,
    crank_rocker_steps,
    family_explorer,
    positions_explorer,
    function_explorer,
)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "Performance",
    "crank_rocker_steps",
    "family_explorer",
    "function_explorer",
    "measure",
    "positions_explorer",
    "pressure_explorer",
    "saw_explorer",
    "shaper",
    "slider_crank",
    "slider_crank_steps",
    "slotted_lever_steps",
]
