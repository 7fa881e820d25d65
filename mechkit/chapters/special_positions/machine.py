"""The hammer of chapters 3 and 4: the machine with its tool, and its scheme with the symbols."""

from dataclasses import replace

import numpy as np

from ...fourbar.impact import Impact
from ...i18n import _
from ...linkage import Motion, sweep
from ...view import (
    Checkbox,
    Explorer,
    Label,
    Line,
    Panel,
    Polygon,
    Readout,
    Row,
    Scene,
    Shape,
    in_si,
    in_unit,
    place,
    rounded,
    scheme,
)
from ...view.drawing.annotations import angle_arc, dimension
from ...view.drawing.outlines import Outline

# No variant of an exercise has these proportions. Lengths here are in millimetres.
HAMMER = Impact("coupler", b=20, c=80, d=42)
SIDE_LINKS = {"crank": "blue", "rocker": "red"}
LENGTHS = {"AD": "a", "AB": "b", "BC": "c", "DC": "d"}

# The striker reaches this far to each side of C. The tool's head is where its face arrives.
STRIKER = 11.0
TOOL_X = HAMMER.a + HAMMER.d
ROCK_TOP = -58.0
# The tool is drawn to sink this far after a blow, and to come back within this turn of the crank.
TOOL_TRAVEL, TOOL_DEGREES = 3.0, 60.0


def hammer_explorer() -> Explorer:
    """A breaker with its flywheel, striker and tool, moving with its kinematic scheme."""
    controls = [Checkbox("parts", _("Show the machine's parts"), True)]
    return Explorer(_draw_hammer, controls, name="hammer", playing=True)


def notation() -> Scene:
    """The hammer's lengths and angles, and the diagonal BD that gives its position."""
    motion = sweep(HAMMER.mechanism("mm"), np.radians([110]))
    symbols = scheme(motion, colours=SIDE_LINKS, lengths=LENGTHS, angles=list(SIDE_LINKS))
    (pin_b,), (pin_d,) = place(motion, "B"), place(motion, "D")
    symbols += angle_arc(pin_b, 0, motion.angle("coupler"), 22, "φ_2")  # narrow, so drawn far out
    psi = np.angle(complex(*(pin_b - pin_d)))
    diagonal = [
        *scheme(motion, colours=SIDE_LINKS, numbers=False, lengths={"BD": "e"}),
        *angle_arc(pin_d, 0, psi, 7, "ψ"),
        *angle_arc(pin_d, psi, motion.angle("rocker"), 14, "β", "green", ray=False),
    ]
    panels = [
        Panel(symbols, title=_("Lengths and angles"), equal=True),
        Panel(diagonal, title=_("The diagonal BD"), equal=True),
    ]
    return Scene(Row(panels), height=300)


def blow_and_jam() -> Scene:
    """The lengths at the blow, and the angle δ at which too short a frame jams the crank."""
    a, b, c, d = HAMMER.bar.lengths
    in_line = scheme(sweep(HAMMER.mechanism("mm"), [HAMMER.first_blow]), colours=SIDE_LINKS)
    for start, end, letter, offset in (
        (0, b, "b", 12),
        (b, a, "e", 12),
        (a, a + d, "d", 12),
        (b, b + c, "c", 24),
        (0, a, "a", -16),
    ):
        in_line += dimension((start, 0), (end, 0), letter, offset)
    short = replace(HAMMER.bar, a=a - 5)
    # The crank comes from below the frame, and stops a hair short of the dead position.
    stop = sweep(short.mechanism(unit="mm"), [2 * np.pi - short.input_range()[0] - 1e-6])
    jammed = scheme(stop, colours=SIDE_LINKS, numbers=False)
    jammed += angle_arc((0, 0), 0, stop.inputs - 2 * np.pi, 14, "δ", "green")
    pin_a, pin_b, pin_d = (place(stop, pin) for pin in "ABD")
    jammed += dimension(pin_a, pin_d, "a − |Δ|", 14)
    jammed += dimension(pin_a, pin_b, "b", side=(-1, -1)) + dimension(pin_b, pin_d, "e", -12)
    panels = [
        Panel(in_line, title=_("Exact lengths: the blow"), equal=True),
        Panel(jammed, title=_("A frame 5 mm too short: the jam"), equal=True),
    ]
    return Scene(Row(panels), height=260)


def _box(left: float, bottom: float, right: float, top: float) -> np.ndarray:
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def _draw_hammer(parts: bool) -> Scene:
    degrees = np.linspace(0, 360, 121)
    motion = sweep(HAMMER.mechanism("mm"), np.radians(degrees), at_special="rebound")
    shapes = _machine(motion) if parts else scheme(motion, colours=SIDE_LINKS, size=3)
    return Scene(
        Panel(shapes, equal=True, xlim=(-70, 165), ylim=(-72, 66)),
        readouts=[Readout("φ_1 = {}°", degrees, 0)],
        height=400,
        seconds=2.5,
        frame=108,
    )


def _machine(motion: Motion) -> list[Shape]:
    """The scheme inside the outlines of its parts, over the tool and the rock."""
    _a, b, c, d = HAMMER.bar.lengths
    sleeve = [_box(TOOL_X + side * 4.5, -42, TOOL_X + side * 12, -22) for side in (-1, 1)]
    outlines: dict[str, Outline] = {
        "frame": [rounded(_box(-26, -28, TOOL_X + 14, 54), 8), *sleeve],
        "crank": [rounded([(0, 0)], b + 8)],
        "coupler": [rounded([(0, 0), (c, 0)], 4)],
        "rocker": [
            rounded([(-13, 0), (d, 0)], [10, 4]),  # its tail balances the striker
            _box(d - 8, -STRIKER, d + 8, STRIKER),
        ],
    }
    sunk = TOOL_TRAVEL * np.interp(np.degrees(motion.inputs), (0, 6, TOOL_DEGREES), (0, 1, 0))
    chisel = [(4, -STRIKER), (4, -48), (0, ROCK_TOP - 2), (-4, -48), (-4, -STRIKER)]
    tool = np.add(chisel, (TOOL_X, 0)) - sunk[:, None, None] * (0, 1)
    rock = np.add(
        [(-42, -12), (-30, -1), (-8, 0), (0, -2), (9, 1), (30, -2), (40, -12)], (TOOL_X, ROCK_TOP)
    )
    striker = in_unit(motion.point("rocker", (in_si(d + 6, "mm"), 0)), "mm")
    shapes: list[Shape] = [
        Polygon(rock, colour="orange", opacity=0.35, edge="grey", width=1),
        *scheme(motion, colours=SIDE_LINKS, outlines=outlines, size=3),
        Polygon(tool, colour="ink", opacity=0.55, edge="ink", width=1),
    ]
    for name, part, end in (
        (_("flywheel"), (-22, 10), (-42, 22)),
        (_("striker"), striker, (TOOL_X + 30, 30)),
        (_("tool"), (TOOL_X + 2, -47), (TOOL_X + 30, -42)),
        (_("housing"), (-30, -25), (-42, -30)),
    ):
        leader = np.stack(np.broadcast_arrays(np.atleast_2d(part), np.array([end])), axis=1)
        shapes.append(Line(leader, colour="grey", width=0.8))
        shapes.append(Label(end, name, side="e" if end[0] > 0 else "w"))
    return shapes
