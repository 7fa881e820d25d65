"""The real machine: the handle, the spool in its sleeve, and the oil that moves the servo piston.

The outline is schematic and its sizes, in millimetres, are illustrative.
"""

import numpy as np

from ...i18n import _
from ...linkage import sweep
from ...view import (
    Arrow,
    Explorer,
    Label,
    Panel,
    Polygon,
    Readout,
    Scene,
    Shape,
    place,
    rounded,
    scheme,
)
from .pictures import LINKS
from .valve import NEUTRAL, Array, Valve, mechanism

SWING = np.radians(15)
FRAMES = 61
MIDDLE = 110  # x of the supply port, and of the servo piston
PORT = 18  # from the middle to each channel of the servo cylinder, and in neutral to each land
DRAIN = 36  # from the middle to each drain
CHANNEL, LAND = 4, 4.5  # half-widths: a land overlaps its channel a little
END, BORE, WALL = 40, 6, 12  # the sleeve: half its inner length, its inner and outer radius
FLOOR, ROOF, SERVO_END = 28, 44, 26  # inside the servo cylinder; half its length
STEM = 1.6  # radius of the spool's stem and of the piston's rod


def _box(left: float | Array, right: float | Array, low: float, high: float) -> Array:
    """A rectangle's corners, with x counted from the middle. Its sides may move with the frames."""
    x = MIDDLE + np.stack(np.broadcast_arrays(left, right, right, left), axis=-1)
    return np.stack(np.broadcast_arrays(x, [low, low, high, high]), axis=-1)


def _cavity(corners: Array, colour: str, shown: Array | None = None) -> list[Shape]:
    """A space cut out of the casting, and filled with oil of this colour where `shown`."""
    return [
        Polygon(corners, colour="paper", opacity=1),
        Polygon(corners, colour=colour, opacity=0.5, shown=shown),
    ]


def _sleeve(shift: Array, opens: Array) -> list[Shape]:
    """The casting and its oil. `opens` is −1 or +1 for the channel under pressure, 0 for none."""
    castings = (
        _box(-END - 4, END + 4, -WALL, WALL),
        _box(-SERVO_END - 4, SERVO_END + 4, WALL, ROOF + 4),
    )
    shapes: list[Shape] = [Polygon(part, colour="grey", edge="grey") for part in castings]
    shapes += _cavity(_box(-3, 3, -WALL, -BORE), "red")
    shapes += _cavity(_box(shift - PORT, shift + PORT, -BORE, BORE), "red")
    shapes.append(Arrow((MIDDLE, -WALL - 8), (MIDDLE, -WALL), colour="red"))
    shapes.append(Label((MIDDLE, -WALL - 8), _("oil under pressure"), side="s", colour="red"))
    for side in (-1, 1):
        shapes += _cavity(_box(shift + side * PORT, side * END, -BORE, BORE), "sky")
        shapes += _cavity(_box(side * DRAIN - 3, side * DRAIN + 3, -WALL, -BORE), "sky")
        outlet = (MIDDLE + side * DRAIN, -WALL - 8)
        shapes.append(Arrow((outlet[0], -WALL), outlet, colour="blue"))
        shapes.append(Label(outlet, _("drain"), side="s", colour="blue"))
        channel = _box(side * PORT - CHANNEL, side * PORT + CHANNEL, BORE, FLOOR)
        for space in (channel, _box(0, side * SERVO_END, FLOOR, ROOF)):
            shapes += _cavity(space, "red", opens == side)
            shapes.append(Polygon(space, colour="sky", opacity=0.5, shown=opens == -side))
    return shapes


def _solid(parts: list[Array], colour: str) -> list[Shape]:
    return [Polygon(part, colour=colour, opacity=1, edge="ink") for part in parts]


def _servo_piston(opens: Array) -> list[Shape]:
    """The piston, and the way that the oil pushes it."""
    axis, tip = (FLOOR + ROOF) / 2, SERVO_END + 18
    shapes = _solid([_box(0, tip, axis - STEM, axis + STEM), _box(-4, 4, FLOOR, ROOF)], "faint")
    for side in (-1, 1):
        start, end = ((MIDDLE + side * away, axis + 4.5) for away in (20, 4))
        shapes.append(Arrow(start, end, width=2.6, shown=opens == side))
    return [
        *shapes,
        Label((MIDDLE, ROOF + 4), _("servo piston"), side="n"),
        Label((MIDDLE + tip, axis), _("to the swash plate"), side="e"),
    ]


def _spool(shift: Array, pin_x: Array) -> list[Shape]:
    """A stem from the pin F, with two lands."""
    stem = _box(pin_x - MIDDLE, shift + PORT, -STEM, STEM)
    lands = [_box(shift + at - LAND, shift + at + LAND, -BORE, BORE) for at in (-PORT, PORT)]
    label = Label((MIDDLE + END + 4, 0), _("spool in its sleeve"), side="e")
    return [*_solid([stem, *lands], "grey"), label]


def pump() -> Scene:
    """The valve and its linkage in outline, with the spool shifted. `pump_explorer` moves it."""
    motion = sweep(mechanism(), NEUTRAL + np.linspace(-SWING, SWING, FRAMES))
    sizes, pin_x = Valve(), place(motion, "F")[:, 0]
    shift = pin_x - pin_x[FRAMES // 2]
    opens = np.where(abs(shift) > LAND - CHANNEL, np.sign(shift), 0).astype(int)
    outlines: dict[str, Array | list[Array]] = {
        "handle": [rounded([(-26, 0), (sizes.a, 0)], [2, 3.6]), rounded([(-29, 0)], 5)],
        "rod": rounded([(0, 0), (sizes.b, 0)], 3),
        "lever": rounded([(-sizes.c1, 0), (0, 0), (sizes.c2, 0)], [3.5, 5, 3.5]),
        "rocker": rounded([(0, 0), (sizes.d, 0)], 3),
    }
    shapes = [*_sleeve(shift, opens), *_servo_piston(opens), *_spool(shift, pin_x)]
    shapes += scheme(motion, colours=LINKS, outlines=outlines, size=2.6)
    shapes.append(Label((-12, -20), _("handle"), side="w"))
    states = {
        -1: _("The left channel is under pressure: the oil pushes the servo piston to the right."),
        0: _("Neutral: the lands cover both channels."),
        1: _("The right channel is under pressure: the oil pushes the servo piston to the left."),
    }
    return Scene(
        Panel(shapes, equal=True, xlim=(-32, 195)),
        readouts=[Readout("φ_1 = {}°", np.degrees(motion.inputs), 1)],
        note=Readout("{}", [states[side] for side in opens]),
        playback="rock",
        frame=10,
        height=440,
    )


def pump_explorer() -> Explorer:
    """The valve at work. Drag the handle: the spool sends oil to either side of the piston."""
    return Explorer(pump, name="valve", playing=True)
