"""The three machines: their files, their cylinders' strokes and their sliders."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from ...i18n import N_, _
from ...linkage import Mechanism, load
from ...view import Choice, Slider, in_si
from ...view.scene.marks import Array

POSITIONS = 81


@dataclass(frozen=True, eq=False)
class Machine:
    """`stroke` is the cylinder's shortest and longest AB.

    `ranges` says how far each slider may move a dimension either way. All are in millimetres.
    """

    title: str
    mechanism: Mechanism
    stroke: tuple[float, float]
    ranges: Mapping[str, float]

    def lengths(self, count: int = POSITIONS) -> Array:
        """Even values of AB over the stroke, in metres."""
        return in_si(np.linspace(*self.stroke, count), "mm")


def _file(name: str) -> Mechanism:
    return load(Path(__file__).with_name(f"{name}.toml"))


MACHINES = {
    "a": Machine(
        N_("a: loader"),
        _file("loader"),
        (750, 1230),
        {"x_A": 50, "x_B": 50, "OE": 60, "CD": 60, "ED": 60},
    ),
    "b": Machine(
        N_("b: grapple"),
        _file("grapple"),
        (620, 980),
        {"x_A": 40, "x_B": 40, "OE": 20, "CD": 20, "ED": 20},
    ),
    "c": Machine(
        N_("c: boom on a strut"),
        _file("strut"),
        (730, 1050),
        {"x_A": 80, "x_B": 80, "OE": 100, "h": 150},
    ),
}


def mechanism(kind: str) -> Mechanism:
    """The linkage of scheme "a", "b" or "c". Its links are named "1" to "5".

    Its input is the cylinder's length AB, in metres. `with_dimensions` takes millimetres.

    >>> import mechkit as mk
    >>> mk.sweep(mechanism("a"), [1.0], speed=0.1).omega("1").round(3).tolist()
    [0.322]
    """
    return MACHINES[machine_choice().accept(kind)].mechanism


def machine_choice() -> Choice:
    """The control "kind", which picks one of the three machines."""
    return Choice("kind", _("Scheme"), {kind: _(each.title) for kind, each in MACHINES.items()})


def speed_slider() -> Slider:
    """The control "speed": that of the piston in the barrel, in mm/s."""
    return Slider("speed", _("Piston v_32"), 100, 10, 300, 10, unit=_("mm/s"), reach=(1, 1000))


def length_sliders() -> list[Slider]:
    """Each machine's own sliders, named "a_OE" and so on, shown while it is chosen."""
    labels = {
        "x_A": _("Pin A on link 1"),
        "x_B": _("Pin B on link 4"),
        "OE": _("Length OE"),
        "CD": _("Length CD"),
        "ED": _("Length ED"),
        "h": _("Guide offset h"),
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


def resized(kind: str, sliders: Mapping[str, float]) -> Mechanism:
    """A machine with the dimensions on its `length_sliders`; those left out stay as they are."""
    machine = MACHINES[kind]
    sizes = machine.mechanism.dimensions
    return _resized(kind, *(sliders.get(f"{kind}_{n}", sizes[n].value) for n in machine.ranges))


@lru_cache(maxsize=16)
def _resized(kind: str, *sizes: float) -> Mechanism:
    machine = MACHINES[kind]
    return machine.mechanism.with_dimensions(**dict(zip(machine.ranges, sizes)))
