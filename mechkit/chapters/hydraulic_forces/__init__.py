"""Chapter 7: reactions, friction and the cylinder's force in the machines of chapter 6."""

from .explorers import bore_explorer, loaded_loader, loop_explorer, reactions_explorer
from .loading import with_friction
from .tasks import TASKS

EXPLORERS = (reactions_explorer, loop_explorer, bore_explorer)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "bore_explorer",
    "loaded_loader",
    "loop_explorer",
    "reactions_explorer",
    "with_friction",
]
