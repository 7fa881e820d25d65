"""A real machine for each type of four-bar, as an outline that moves with its scheme."""

import numpy as np

from ... import view
from ...fourbar import FourBar
from ...i18n import _
from ...linkage import sweep
from . import legend
from .linkages import COLOURS, lettered

# The angle from the wiper's link d to the arm that carries its blade.
BLADE_ANGLE = np.radians(-25)
SCREEN = FourBar(30, 60, 110, 90)  # mm
SCREEN_ROD = 200  # mm
CRANE = FourBar(7, 24, 5, 25)  # m
CRANE_TIP = (13, 0)  # in the coupler's own axes, m
# The crane's link b swings this far to either side of its middle angle; degrees.
CRANE_MIDDLE, CRANE_SWING = 67, 12
FRAMES = 121


def wiper_explorer() -> view.Explorer:
    """A windscreen wiper. The slider is the distance a from its motor to its spindle, in mm."""
    frame = view.Slider("a", _("Frame a"), 120, 50, 190, 1, unit=_("mm"))
    return view.Explorer(_draw_wiper, [frame], name="wiper")


def _draw_wiper(a: float) -> view.Scene:
    bar = FourBar(a, 60, 110, 90)
    motion, playback = view.animate(bar.mechanism(unit="mm"), FRAMES)
    along = np.array([np.cos(BLADE_ANGLE), np.sin(BLADE_ANGLE)])
    glass = view.rounded([(-130, 150), (370, 150), (320, 320), (-80, 320)], 25)
    outlines = {
        "frame": [(-170, -24), (-20, -24), (-20, 24), (-170, 24)],
        "crank": view.rounded([(0, 0), (60, 0)], [14, 9]),
        "coupler": view.rounded([(0, 0), (110, 0)], 8),
        "rocker": [
            view.rounded([(0, 0), (90, 0)], [14, 9]),
            view.rounded([(0, 0), 250 * along], [7, 3]),
            view.rounded([180 * along, 325 * along], 7),
        ],
    }
    shapes = [
        view.Polygon(glass, colour="sky", opacity=0.15, edge="grey"),
        *lettered(motion, outlines=outlines, colours=COLOURS, handles=True, size=9),
        view.Label((-118, 0), _("motor"), side="centre", colour="grey"),
    ]
    panel = view.Panel(shapes, equal=True)
    return view.Scene(panel, note=legend.describe(bar), playback=playback, frame=25, height=440)


def machines_explorer() -> view.Explorer:
    """A shaking screen, which is a double-crank, beside a harbour crane, a double-rocker."""
    return view.Explorer(_draw_machines, name="machines")


def _draw_machines() -> view.Scene:
    turn = np.linspace(0, 2 * np.pi, FRAMES)
    return view.Scene(view.Row([_screen(turn), _crane(turn)], (4, 3)), frame=45, seconds=5)


def _screen(turn: np.ndarray) -> view.Panel:
    motion = sweep(SCREEN.mechanism(unit="mm"), turn)
    pin_c = view.place(motion, "C")
    # The sieve's pin slides along the line AD, at the rod's length from C.
    pin = (pin_c[:, 0] + np.sqrt(SCREEN_ROD**2 - pin_c[:, 1] ** 2))[:, None] * (1, 0)
    tray = np.array([(-15, 45), (0, -12), (150, -12), (165, 45)])
    stones = np.array([(25, 6), (48, 22), (62, 4), (88, 14), (110, 28), (125, 5)])
    outlines = {
        "crank": view.rounded([(0, 0), (SCREEN.b, 0)], [14, 10]),
        "rocker": view.rounded([(0, 0), (SCREEN.d, 0)], [14, 10]),
    }
    shapes = [
        view.Polygon(pin[:, None] + tray, colour="grey", opacity=0.14, edge="grey"),
        view.Dots(pin[:, None] + stones, colour="orange", size=6),
        view.Line([(135, -15), (480, -15)], colour="grey", width=3),
        view.Line(np.stack([pin_c, pin], axis=1), colour="grey", width=3),
        view.Marker(pin, symbol="ring", colour="grey"),
        *lettered(motion, outlines=outlines, colours=COLOURS, traces="BC", size=9),
    ]
    return view.Panel(shapes, title=_("Shaking screen: a double-crank"), equal=True)


def _crane(turn: np.ndarray) -> view.Panel:
    angles = np.radians(CRANE_MIDDLE + CRANE_SWING * np.cos(turn))
    motion = sweep(CRANE.mechanism(coupler_point=CRANE_TIP), angles)
    tip = view.place(motion, "P")[:, None]
    legs = [(11, -8), (9, -8), (7, -3.5), (0, -3.5), (-2, -8), (-4, -8), (-2, -1.3), (9, -1.3)]
    outlines = {
        "frame": legs,
        "rocker": view.rounded([(0, 0), (9, 0), (CRANE.d, 0)], [0.5, 1.1, 0.4]),
        "coupler": [(0, -0.3), (CRANE_TIP[0], -0.3), (CRANE.c, 1.8)],
    }
    rope, crate = np.array([(0, 0), (0, -14)]), np.array([(-2, -14), (2, -14), (2, -17), (-2, -17)])
    shapes = [
        view.Line(tip + rope, colour="grey", width=1),
        view.Polygon(tip + crate, colour="orange", edge="grey"),
        *lettered(motion, outlines=outlines, colours=COLOURS, traces="P", size=0.8),
    ]
    return view.Panel(shapes, title=_("Harbour crane: a double-rocker"), equal=True)
