"""A machine's motion over its cylinder's stroke, with the dimensions on the sliders."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...errors import AssemblyError
from ...i18n import _
from ...linkage import Coordinate, Mechanism, Motion, Sketch, sweep, travel
from ...view import in_unit, number
from ...view.scene.marks import Array
from .machines import MACHINES, POSITIONS, resized

# Rates and forces have no limit at a dead position, so a stroke stops this short of it, in metres.
DEAD_MARGIN = 0.01
# The table of l against α: how far it reaches beyond the usual swing, in radians, and its rows.
SPARE_SWING, TABLE_ROWS = 0.6, 400


def working_stroke(kind: str, sliders: Mapping[str, float]) -> tuple[Motion, str]:
    """The stroke at unit speed, and a warning if a dead position cuts it short."""
    machine = MACHINES[kind]
    motion = _swept(kind, resized(kind, sliders))
    if np.allclose(motion.inputs, machine.lengths()):
        return motion, ""
    warning = _(
        "A dead position is in the way: only {low} to {high} mm of the cylinder's "
        "{shortest} to {longest} mm can be used."
    )
    low, high, shortest, longest = (
        number(x, 0) for x in (*in_unit(motion.inputs[[0, -1]], "mm"), *machine.stroke)
    )
    return motion, warning.format(low=low, high=high, shortest=shortest, longest=longest)


@lru_cache(maxsize=16)
def _swept(kind: str, mech: Mechanism) -> Motion:
    low, high = travel(mech) or (0, np.inf)
    low, high = np.clip(MACHINES[kind].lengths(2), low + DEAD_MARGIN, high - DEAD_MARGIN)
    if low >= high:
        raise AssemblyError(_("With these lengths the cylinder cannot move. Press Reset."))
    return sweep(mech, np.linspace(low, high, POSITIONS))


def quick_stroke(
    kind: str, sliders: Mapping[str, float], speed: float, acceleration: float
) -> tuple[Motion, str]:
    """`working_stroke` at a piston's speed and acceleration (SI), for kinematics alone.

    Driven from link 1, each machine is two dyads, which are far quicker to follow than a class IV
    group. So the motion's input is α where that can be done: read l from `slide_travel`.
    """
    turned = _turned_by_link_1(kind, resized(kind, sliders))
    if turned is None:
        stroke, warning = working_stroke(kind, sliders)
        return stroke.at_speed(speed, acceleration), warning
    # By the chain rule, v = l′·ω and a = l′·ε + l″·ω².
    slope, bend = (turned.slide_travel("cylinder", order) for order in (1, 2))
    omega = speed / slope
    return turned.at_speed(omega, (acceleration - bend * omega**2) / slope), ""


@lru_cache(maxsize=16)
def _turned_by_link_1(kind: str, mech: Mechanism) -> Motion | None:
    """The stroke in even steps of l; None if link 1 or the cylinder turns back near it."""
    usual = working_stroke(kind, {})[0]
    swing, middle = usual.angle("1"), POSITIONS // 2
    points = {pin: tuple(usual.position(pin)[middle]) for pin in mech.pins}
    sketch = Sketch(swing[middle], points, {link: usual.angle(link)[middle] for link in "24"})
    dyads = replace(mech, driver=Coordinate("link", "1"), sketch=sketch)
    with suppress(AssemblyError):
        low, high = travel(dyads) or (-np.inf, np.inf)
        low, high = max(low, swing.min() - SPARE_SWING), min(high, swing.max() + SPARE_SWING)
        angles = np.linspace(low, high, TABLE_ROWS)[1:-1]
        lengths = sweep(dyads, angles).slide_travel("cylinder")
        rising = _rising_part(lengths, int(np.abs(angles - sketch.input).argmin()))
        wanted, lengths = MACHINES[kind].lengths(), lengths[rising]
        if lengths[0] < wanted[0] - DEAD_MARGIN and wanted[-1] + DEAD_MARGIN < lengths[-1]:
            return sweep(dyads, np.interp(wanted, lengths, angles[rising]))
    return None


def _rising_part(values: Array, inside: int) -> slice:
    """The longest run of rising values that holds the one at `inside`."""
    falls = np.flatnonzero(np.diff(values) <= 0)
    first, last = falls[falls < inside].max(initial=-1), falls[falls >= inside]
    return slice(first + 1, last.min(initial=len(values)) + 1)
