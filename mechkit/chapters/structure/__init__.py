"""Chapter 01: links, pairs and Assur groups, and the redundant constraints of a tube mill."""

from .group_pictures import dyads_picture, larger_groups_picture
from .groups import groups_explorer, machine, machine_picture, slider_crank_picture
from .machines import locomotive_explorer, rods_picture, stand_explorer
from .mill import CURE_1, CURE_2, five_pins, slider_crank, two_rods
from .mill_explorers import mill_explorer, mill_picture, misfit_explorer, table_picture
from .pair_pictures import bearing_picture, cam_picture, pairs_picture, twist_picture
from .tasks import TASKS

EXPLORERS = (groups_explorer, mill_explorer, misfit_explorer, stand_explorer, locomotive_explorer)

__all__ = [
    "CURE_1",
    "CURE_2",
    "EXPLORERS",
    "TASKS",
    "bearing_picture",
    "cam_picture",
    "dyads_picture",
    "five_pins",
    "groups_explorer",
    "larger_groups_picture",
    "locomotive_explorer",
    "machine",
    "machine_picture",
    "mill_explorer",
    "mill_picture",
    "misfit_explorer",
    "pairs_picture",
    "rods_picture",
    "slider_crank",
    "slider_crank_picture",
    "stand_explorer",
    "table_picture",
    "twist_picture",
    "two_rods",
]
