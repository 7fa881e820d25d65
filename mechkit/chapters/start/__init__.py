"""Chapter 0: a first four-bar, and how the workbook is used."""

from .explorers import circles_explorer, four_bar, four_bar_explorer, power_balance
from .explorers import slider_crank_explorer as _slider_crank_explorer
from .machines import mixer_explorer, pump, slider_crank
from .tasks import TASKS

EXPLORERS = (four_bar_explorer, circles_explorer, _slider_crank_explorer, mixer_explorer)

__all__ = [
    "EXPLORERS",
    "TASKS",
    "circles_explorer",
    "four_bar",
    "four_bar_explorer",
    "mixer_explorer",
    "power_balance",
    "pump",
    "slider_crank",
]
