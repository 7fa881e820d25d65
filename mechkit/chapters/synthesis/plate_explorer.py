"""Three positions of a plate that the reader drags, and the four-bar that they give."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...errors import MechkitError
from ...i18n import _
from ...linkage import Motion, sweep, travel
from ...linkage.motion.results import sketch_frame, xy
from ...view import (
    Circle,
    Explorer,
    Label,
    Line,
    Marker,
    Panel,
    Polygon,
    Preset,
    Row,
    Scene,
    Shape,
    Slider,
    Table,
    animate,
    number,
    rounded,
    scheme,
)
from ...view.drawing.annotations import angle_arc
from ...view.scene.shapes import Handle
from .mechanisms import four_bar_at
from .stages import spot
from .three_positions import PLATE, Guidance, Position, guide, places

FRAMES = 61
COLOURS = ("green", "orange", "purple")
XLIM, YLIM = (-240, 240), (-90, 190)
WORKING = ((-130, 20, 20), (-70, 110, 10), (20, 80, 20))
OTHER_ASSEMBLY = (*WORKING[:2], (20, 80, -90))
WRONG_ORDER = (WORKING[0], WORKING[2], WORKING[1])
PINS = {"MB": 20, "MC": 100}


def _names(count: int) -> tuple[str, str, str]:
    return f"x{count}", f"y{count}", f"alpha{count}"


def _settings(positions: Sequence[Position]) -> dict[str, float]:
    values = (zip(_names(count), position) for count, position in enumerate(positions, 1))
    return {name: value for each in values for name, value in each} | PINS


def positions_explorer() -> Explorer:
    """A four-bar through three positions of a plate. Drag M to move a position, N to turn it."""
    mm, first = _("mm"), _settings(WORKING)
    sliders = []
    for count, index in enumerate("₁₂₃", 1):
        x, y, angle = _names(count)
        sliders += [
            Slider(x, f"x{index}", first[x], -200, 200, 1, unit=mm),
            Slider(y, f"y{index}", first[y], -80, 180, 1, unit=mm),
            Slider(angle, f"α{index}", first[angle], -180, 180, 1, unit="°"),
        ]
    sliders += [Slider(name, name, first[name], 0, PLATE, 1, unit=mm) for name in PINS]
    presets = [
        Preset(_("Works"), first),
        Preset(_("Other assembly"), _settings(OTHER_ASSEMBLY)),
        Preset(_("Wrong order"), _settings(WRONG_ORDER)),
    ]
    return Explorer(_draw, [*sliders, *presets], name="three_positions")


def _move(count: int, x: float, y: float, _frame: int, _free: Sequence[str]) -> dict[str, float]:
    return dict(zip(_names(count), (x, y)))


def _turn(
    count: int, about: complex, x: float, y: float, _frame: int, _free: Sequence[str]
) -> dict[str, float]:
    return {_names(count)[2]: math.degrees(cmath.phase(complex(x, y) - about))}


def _plates(positions: Sequence[Position]) -> list[Shape]:
    """Each position of the plate, with a handle at either end."""
    shapes: list[Shape] = []
    ends = zip(places(positions, 0), places(positions, PLATE), positions, COLOURS)
    for count, (M, N, (x, y, angle), colour) in enumerate(ends, 1):
        x_name, y_name, angle_name = _names(count)
        along = spot(N - M)
        shapes += [
            Polygon(rounded(xy(np.array([M, N])), 9), colour=colour, edge=colour),
            Label(spot(M), f"M_{count}", side=-along, gap=12, colour=colour, bold=True),
            Label(spot(N), f"N_{count}", side=along, gap=12, colour=colour, bold=True),
            Handle(spot(M), f"M{count}", {x_name: x, y_name: y}, partial(_move, count)),
            Handle(spot(N), f"N{count}", {angle_name: angle}, partial(_turn, count, M)),
        ]
    x, y, angle = positions[0]
    return shapes + angle_arc((x, y), 0, math.radians(angle), 55, "α_1", COLOURS[0])


def _bisectors(pins: Sequence[complex], centre: complex) -> list[Shape]:
    """The circle through a pin's three places, and the two bisectors that find its centre."""
    shapes: list[Shape] = [Circle(spot(centre), abs(pins[0] - centre), colour="grey", width=0.6)]
    for start, end in (pins[:2], pins[1:]):
        path = np.array([start, end, np.nan, (start + end) / 2, centre])
        shapes.append(Line(xy(path), colour="blue", width=0.9, dash="dashed"))
    for pin, colour in zip(pins, COLOURS):
        shapes.append(Marker(spot(pin), colour=colour, size=3.5))
    return shapes


def _pin_labels(found: Guidance) -> list[Shape]:
    """The names of the pins in each position, above the plate where there is room."""
    shapes: list[Shape] = []
    for count, (B, C) in enumerate(zip(found.B, found.C), 1):
        upwards = spot(1j * (C - B) * math.copysign(1, (C - B).real))
        for name, pin in (("B", B), ("C", C)):
            shapes.append(Label(spot(pin), f"{name}_{count}", side=upwards, gap=13, italic=True))
    return shapes


def _motion(found: Guidance) -> tuple[Motion, int, bool]:
    """From position 1 to 3 if that is possible, else all that the first assembly can do.

    Also the frame of position 1, and whether the motion is a full turn.
    """
    mech = four_bar_at(found.A, found.B[0], found.C[0], found.D)
    if found.fault and travel(mech):
        motion, _playback = animate(mech, FRAMES)
        return motion, sketch_frame(motion), False
    if found.fault:
        return sweep(mech, mech.sketch.input + np.linspace(0, math.tau, FRAMES)), 0, True
    first, second, third = np.subtract(found.inputs, found.inputs[0])
    half = FRAMES // 2
    turns = np.r_[np.linspace(first, second, half + 1), np.linspace(second, third, half + 1)[1:]]
    return sweep(mech, mech.sketch.input + turns), 0, False


def _table(found: Guidance) -> Table:
    rows = [
        [name, f"({number(point.real, 1)}; {number(point.imag, 1)})"]
        for name, point in (("A", found.A), ("D", found.D))
    ]
    rows += [[name, number(x, 1)] for name, x in zip(("AD", "AB", "BC", "CD"), found.bar.lengths)]
    rows += [[f"z_{n}", "+1" if z > 0 else "−1"] for n, z in enumerate(found.assemblies, 1)]
    return Table(rows, title=_("Lengths in mm"))


def _draw(MB: float, MC: float, **values: float) -> Scene:
    positions = [(values[x], values[y], values[angle]) for x, y, angle in map(_names, (1, 2, 3))]
    plates = _plates(positions)
    panel = Panel(plates, equal=True, xlim=XLIM, ylim=YLIM, xlabel=_("x, mm"), ylabel=_("y, mm"))
    scene = Scene(Row([panel, Table([])], sizes=(7, 2)), height=440)
    try:
        found = guide(positions, MB, MC)
        motion, frame, turns = _motion(found)
    except MechkitError as error:  # the plates stay, so that they can be dragged on
        return replace(scene, note=str(error))
    plate = rounded([(-MB, 0), (PLATE - MB, 0)], 9) * math.copysign(1, MC - MB)
    shapes = [
        *_bisectors(found.B, found.A),
        *_bisectors(found.C, found.D),
        *plates,
        *_pin_labels(found),
        *scheme(motion, numbers=False, letters=False, size=12, outlines={"coupler": plate}),
        Label(spot(found.A), "A", italic=True, gap=9),
        Label(spot(found.D), "D", italic=True, gap=9),
    ]
    works = _("One assembly reaches 1, 2 and 3 in order. The least γ on the way is {gamma}°.")
    return replace(
        scene,
        content=Row([replace(panel, shapes=shapes), _table(found)], sizes=(7, 2)),
        note=found.fault or works.format(gamma=number(found.least_transmission, 1)),
        playback="cycle" if turns else "rock",
        frame=frame,
    )
