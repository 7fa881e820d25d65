"""Chapter 7: reactions, friction and the cylinder's force in the machines of chapter 6."""

from .explorers import bore_explorer, gauge_explorer, loop_explorer, reactions_explorer
from .figures import (
    block_figure,
    bodies_figure,
    cylinder_figure,
    lift_bodies_figure,
    loaded_loader,
    pin_figure,
)
from .loading import with_friction
from .tasks import TASKS

EXPLORERS = (gauge_explorer, reactions_explorer, loop_explorer, bore_explorer)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "block_figure",
    "bodies_figure",
    "bore_explorer",
    "cylinder_figure",
    "gauge_explorer",
    "lift_bodies_figure",
    "loaded_loader",
    "loop_explorer",
    "pin_figure",
    "reactions_explorer",
    "with_friction",
]
