"""How chapters 6 and 7 draw a machine: its outline, its scheme, and the curves beside it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...i18n import _
from ...linkage import FRAME, Motion
from ...view import Column, Panel, Readout, Row, Scene, Shape, curves, in_unit, rounded, scheme
from ...view.drawing.bodies import Placed
from ...view.scene.marks import Array
from .machines import MACHINES, POSITIONS

COLOURS = {"1": "blue", "2": "red", "3": "red", "4": "green", "5": "purple"}
NUMBERS = {link: int(link) for link in COLOURS}
SYMBOL_SIZES = {"a": 95, "b": 50, "c": 95}  # mm
HEIGHT = 500  # of an explorer, in pixels: the boom swings through more than its own length


def _jaw(tip: complex, side: int) -> Array:
    """A crescent from a pivot to its tip."""
    t = np.linspace(0, 1, 12)
    outer, inner = (t + 1j * side * (1 - t) * (0.75 * t + width) for width in (0.08, -0.08))
    outline = tip * np.r_[outer, inner[::-1]]
    return np.column_stack([outline.real, outline.imag])


def _vehicle(ground: float, mast: list[tuple[float, float]]) -> list[Any]:
    """A body, a cab and two wheels on the ground, and a mast that bears the pivots."""
    body = [(-3000, 600), (150, 600), (150, 1350), (-3000, 1350)]
    cab = [(-2200, 1350), (-950, 1350), (-1200, 2600), (-2200, 2600)]
    road = [(-3200, 0), (3000, 0), (3000, -60), (-3200, -60)]
    wheels = [rounded([(x, 520)], radius) for x in (-2350, -500) for radius in (520, 230)]
    return [
        *(np.array(part) + np.array([0, ground]) for part in (body, cab, road, *wheels)),
        rounded(mast, 170),
    ]


# Outlines in the links' own axes, in millimetres: the buckets and jaws, and the rest of a machine.
_BUCKET = [(2400, 200), (2650, 200), (3200, -330), (2520, -330), (2400, -200)]
TOOLS: dict[str, dict[str, list[Any]]] = {
    "a": {"5": [[(520, 0), (-60, 0), (-190, -130), (-190, -950), (520, -330)]]},
    "b": {"1": [_jaw(870 - 360j, -1)], "4": [_jaw(-855 + 395j, 1)]},
    "c": {"4": [[(0, 0), (900, 200), (2400, 0)], _BUCKET]},
}
BODIES: dict[str, dict[str, list[Any]]] = {
    "a": {
        FRAME: _vehicle(-1400, [(0, 0), (-150, 1000), (-450, 0)]),
        "1": [rounded([(0, 0), (650, 180), (1800, 0)], 90)],
        "4": [rounded([(0, 0), (1000, 110), (1900, 0)], 70)],
    },
    "b": {
        FRAME: [rounded([(0, 0), (800, 0), (400, 450)], 60), rounded([(400, 450), (400, 750)], 30)]
    },
    "c": {
        FRAME: _vehicle(-1200, [(0, 0), (-400, 600), (-600, 0)]),
        "1": [rounded([(0, 0), (450, -150), (1550, 0)], 70)],
    },
}


def picture(kind: str, state: Placed, **options: Any) -> list[Shape]:
    """The scheme of a machine with its bucket or jaws, in millimetres. `options` go to `scheme`."""
    usual: dict[str, Any] = {"colours": COLOURS, "numbers": NUMBERS, "outlines": TOOLS[kind]}
    usual["size"] = SYMBOL_SIZES[kind]
    return scheme(state, **usual | options)


def handles(kind: str) -> dict[str, str]:
    """The slider of each dimension, for the `handles` of `scheme`."""
    return {name: f"{kind}_{name}" for name in MACHINES[kind].ranges}


def lengths_of(motion: Motion) -> Array:
    """The cylinder's length at each position, in millimetres."""
    return in_unit(motion.slide_travel("cylinder"), "mm")


def length_curves(
    motion: Motion, series: Mapping[str, Array], ylabel: str, **options: Any
) -> Panel:
    """Curves against the cylinder's length. `options` go to `curves`."""
    xlabel = _("Cylinder length l, mm")
    return curves(lengths_of(motion), series, xlabel=xlabel, ylabel=ylabel, **options)


def stroke_scene(
    motion: Motion,
    drawing: Panel,
    plots: Sequence[Panel],
    readouts: Sequence[Readout],
    note: str = "",
) -> Scene:
    """A machine beside its curves, moving out and back. The readouts follow that of l."""
    return Scene(
        Row([drawing, Column(plots)]) if plots else drawing,
        note=note,
        readouts=[Readout(_("l = {} mm"), lengths_of(motion), 0), *readouts],
        playback="rock",
        frame=POSITIONS // 2,
        height=HEIGHT,
    )
