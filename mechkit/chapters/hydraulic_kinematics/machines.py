"""The three machines: their files, their cylinders' strokes, their sliders and their pictures."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import AssemblyError
from ...i18n import N_, _
from ...linkage import Mechanism, Motion, load, sweep, travel
from ...view import (
    Choice,
    Panel,
    Readout,
    Shape,
    Slider,
    curves,
    in_si,
    in_unit,
    number,
    scheme,
)
from ...view.scene.marks import Array

COLOURS = {"1": "blue", "2": "red", "3": "red", "4": "green", "5": "purple"}
POSITIONS = 81


@dataclass(frozen=True, eq=False)
class Machine:
    """`stroke` is the cylinder's shortest and longest AB. `tools` are outlines in links' axes.

    `ranges` says how far each slider may move a dimension either way. All are in millimetres.
    """

    title: str
    mechanism: Mechanism
    stroke: tuple[float, float]
    tools: Mapping[str, Array]
    ranges: Mapping[str, float]

    def lengths(self, count: int = POSITIONS) -> Array:
        """Even values of AB over the stroke, in metres."""
        return in_si(np.linspace(*self.stroke, count), "mm")


def _jaw(tip: complex, side: int) -> Array:
    """A crescent from a pivot to its tip."""
    t = np.linspace(0, 1, 12)
    outer, inner = (t + 1j * side * (1 - t) * (0.75 * t + width) for width in (0.08, -0.08))
    outline = tip * np.r_[outer, inner[::-1]]
    return np.column_stack([outline.real, outline.imag])


def _file(name: str) -> Mechanism:
    return load(Path(__file__).with_name(f"{name}.toml"))


MACHINES = {
    "a": Machine(
        N_("a: loader"),
        _file("loader"),
        (750, 1230),
        {"5": np.array([(520, 0), (-60, 0), (-190, -130), (-190, -950), (520, -330)])},
        {"x_A": 50, "x_B": 50, "OE": 60, "CD": 60, "ED": 60},
    ),
    "b": Machine(
        N_("b: grapple"),
        _file("grapple"),
        (620, 980),
        {"1": _jaw(870 - 360j, -1), "4": _jaw(-855 + 395j, 1)},
        {"x_A": 40, "x_B": 40, "OE": 20, "CD": 20, "ED": 20},
    ),
    "c": Machine(
        N_("c: boom on a strut"),
        _file("strut"),
        (730, 1050),
        {
            "4": np.array(
                [
                    *[(0, 0), (2400, 0), (2400, 200), (2650, 200), (3200, -330), (2520, -330)],
                    *[(2400, -200), (2400, 0), (900, 200)],
                ]
            )
        },
        {"x_A": 80, "x_B": 80, "OE": 100},
    ),
}


def mechanism(kind: str) -> Mechanism:
    """The linkage of scheme "a", "b" or "c". Its links are named "1" to "5"."""
    return MACHINES[machine_choice().accept(kind)].mechanism


def machine_choice() -> Choice:
    return Choice("kind", _("Scheme"), {kind: _(each.title) for kind, each in MACHINES.items()})


def length_sliders() -> list[Slider]:
    """Each machine's own sliders, named "a_OE" and so on, shown while it is chosen."""
    labels = {
        "x_A": _("Pin A on link 1"),
        "x_B": _("Pin B on link 4"),
        "OE": _("Length OE"),
        "CD": _("Length CD"),
        "ED": _("Length ED"),
    }
    return [
        Slider(
            f"{kind}_{name}",
            labels[name],
            (size := machine.mechanism.dimensions[name].value),
            size - reach,
            size + reach,
            5,
            unit=_("mm"),
            when={"kind": [kind]},
        )
        for kind, machine in MACHINES.items()
        for name, reach in machine.ranges.items()
    ]


def working_stroke(kind: str, sliders: Mapping[str, float]) -> tuple[Motion, str]:
    """The stroke at unit speed, and a warning if a dead position cuts it short."""
    machine = MACHINES[kind]
    sizes = machine.mechanism.dimensions
    motion = _swept(
        kind, tuple(sliders.get(f"{kind}_{name}", sizes[name].value) for name in machine.ranges)
    )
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
def _swept(kind: str, sizes: tuple[float, ...]) -> Motion:
    machine = MACHINES[kind]
    mech = machine.mechanism.with_dimensions(**dict(zip(machine.ranges, sizes)))
    low, high = travel(mech) or (0, np.inf)
    # Rates and forces have no limit at a dead position, so stay 10 mm short of it.
    low, high = np.clip(in_si(np.array(machine.stroke), "mm"), low + 0.01, high - 0.01)
    if low >= high:
        raise AssemblyError(_("With these lengths the cylinder cannot move. Press Reset."))
    return sweep(mech, np.linspace(low, high, POSITIONS))


def picture(kind: str, state: Any, colours: Mapping[str, str] = COLOURS) -> list[Shape]:
    """A Motion or a Pose of a machine, in millimetres, with its bucket or jaws."""
    size = 55 if kind == "b" else 105
    return scheme(state, colours=colours, size=size, outlines=MACHINES[kind].tools)


def length_curves(
    motion: Motion, series: Mapping[str, Array], ylabel: str, **options: Any
) -> Panel:
    """Curves against the cylinder's length."""
    xlabel = _("Cylinder length l, mm")
    return curves(in_unit(motion.inputs, "mm"), series, xlabel=xlabel, ylabel=ylabel, **options)


def length_readout(motion: Motion) -> Readout:
    return Readout(_("l = {} mm"), in_unit(motion.inputs, "mm"), 0)


def speed_slider() -> Slider:
    return Slider("speed", _("Piston v_32"), 100, 10, 300, 10, unit=_("mm/s"))
