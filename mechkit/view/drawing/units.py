"""From the SI units of results to those of pictures and sliders, and back."""

from typing import TypeVar

import numpy as np

from ...i18n import _
from ...linkage import Motion, Pose
from ...linkage.motion.results import look_up
from ..scene.marks import Array

Amount = TypeVar("Amount", float, Array)

# Each unit as the fraction (above, below) of its SI unit, so that converting is exact.
_FRACTIONS = {
    "m": (1, 1),
    "cm": (1, 100),
    "°": (np.pi, 180),
    "rpm": (np.pi, 30),
    **dict.fromkeys(["mm", "mm/s", "mm/s²"], (1, 1000)),
    **dict.fromkeys(["kN", "kN·m", "kW"], (1000, 1)),
    "MPa": (10**6, 1),
}


def in_unit(amount: Amount, unit: str) -> Amount:
    """A number or an array in SI units, in "mm", "mm/s", "kN", "°", "rpm" or the like.

    >>> in_unit(0.25, "mm")
    250.0
    """
    above, below = look_up(unit, _FRACTIONS, _("There is no unit {name}."))
    return amount * below / above


def in_si(amount: Amount, unit: str) -> Amount:
    """A number or an array in one of the units of `in_unit`, in SI units.

    >>> in_si(2.5, "kN")
    2500.0
    """
    above, below = look_up(unit, _FRACTIONS, _("There is no unit {name}."))
    return amount * above / below


def place(state: Motion | Pose, point: str) -> Array:
    """Where `scheme` draws a named point: (n, 2) or (2,), in the unit of the mechanism's file.

    >>> import mechkit as mk
    >>> place(mk.sweep(mk.FourBar(200, 70, 190, 150).mechanism(unit="mm"), [0]), "B").tolist()
    [[70.0, 0.0]]
    """
    return in_unit(state.position(point), state.mechanism.unit)
