"""Chapter 0: a first four-bar, and how the workbook is used."""

from .explorers import circles_explorer, four_bar, four_bar_explorer, slider_crank
from .explorers import slider_crank_explorer as _slider_crank_explorer
from .tasks import TASKS

EXPLORERS = (four_bar_explorer, circles_explorer, _slider_crank_explorer)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "circles_explorer",
    "four_bar",
    "four_bar_explorer",
    "slider_crank",
]
