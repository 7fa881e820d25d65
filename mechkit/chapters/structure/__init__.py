"""Chapter 01: links, pairs and Assur groups, and the redundant constraints of a tube mill."""

from .groups import groups_explorer, machine, slider_crank_picture
from .mill import CURE_1, CURE_2, five_pins, slider_crank, two_rods
from .mill_explorers import mill_explorer, mill_picture, misfit_explorer, table_picture
from .tasks import TASKS

EXPLORERS = (groups_explorer, mill_explorer, misfit_explorer)

__all__ = [
    "CURE_1",
    "CURE_2",
    "EXPLORERS",
    "TASKS",
    "five_pins",
    "groups_explorer",
    "machine",
    "mill_explorer",
    "mill_picture",
    "misfit_explorer",
    "slider_crank",
    "slider_crank_picture",
    "table_picture",
    "two_rods",
]
