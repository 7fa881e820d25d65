"""Planar linkages for the Theory of Mechanisms and Machines workbook."""

from typing import TYPE_CHECKING

from .errors import MechkitError
from .fourbar import FourBar
from .i18n import set_language
from .linkage import assemble, decompose, dumps, load, loads, solve_forces, sweep, travel

if TYPE_CHECKING:
    from .view import explore

__all__ = [
    "FourBar",
    "MechkitError",
    "assemble",
    "decompose",
    "dumps",
    "explore",
    "load",
    "loads",
    "set_language",
    "solve_forces",
    "sweep",
    "travel",
]


def __getattr__(name: str) -> object:
    # Widgets and plotting are slow to import, so they wait until a picture is asked for.
    if name == "explore":
        from .view import explore

        return explore
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
