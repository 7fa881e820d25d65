"""Chapter 4: the forces in an impact four-bar, and the flywheel that limits them."""

from .explorers import flywheel_explorer, growth_explorer, pin_explorer, plan_explorer, three_kinds
from .figures import free_links, notation
from .hammer import Hammer
from .tasks import TASKS

EXPLORERS = (pin_explorer, plan_explorer, flywheel_explorer, growth_explorer)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "Hammer",
    "flywheel_explorer",
    "free_links",
    "growth_explorer",
    "notation",
    "pin_explorer",
    "plan_explorer",
    "three_kinds",
]
