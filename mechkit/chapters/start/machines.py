"""The two real machines of chapter 0, each as an outline that moves with its scheme."""

from pathlib import Path
from typing import Any

import numpy as np

from ... import view
from ...fourbar import FourBar
from ...i18n import _
from ...linkage import load, sweep
from ...linkage.model import Mechanism

# The tip P of the mixer's arm in the coupler's own axes, and the middle and radius of its bowl; mm.
TIP = (-300, -50)
BOWL, BOWL_RADIUS, BOWL_WALL = np.array([-140, -192]), 215, 10
PUMP_OFFSET = 30  # mm


def mixer_explorer() -> view.Explorer:
    """A dough mixer with its scheme drawn over it. The slider is the length of its crank, in mm."""
    crank = view.Slider("b", _("Input link b"), 70, 30, 70, 1, unit=_("mm"))
    return view.Explorer(_draw_mixer, [crank], name="mixer")


def _draw_mixer(b: float) -> view.Scene:
    mechanism = FourBar(200, b, 190, 150).mechanism(coupler_point=TIP, unit="mm")
    motion, playback = view.animate(mechanism, 121)
    angles = np.linspace(np.pi, 2 * np.pi, 33)
    half_turn = np.column_stack([np.cos(angles), np.sin(angles)])
    inside, outside = (BOWL + (BOWL_RADIUS + wall) * half_turn for wall in (0, BOWL_WALL))
    floor = BOWL[1] - BOWL_RADIUS - BOWL_WALL
    stand = [(-25, -20), (235, -20), (235, floor - 25), (-400, floor - 25), (-400, floor)]
    outlines: dict[str, Any] = {
        "frame": [[*stand, (100, floor), (100, -110), (-25, -50)], [*inside, *outside[::-1]]],
        "crank": view.rounded([(0, 0)], b + 18),
        "coupler": [view.rounded([(0, 0), end], [17, 11]) for end in ((190, 0), TIP)],
        "rocker": view.rounded([(0, 0), (150, 0)], [17, 12]),
    }
    colours = {"crank": "red", "coupler": "blue"}
    shapes = [
        view.Polygon(inside[1:-1], colour="orange", opacity=0.25),
        *view.scheme(motion, outlines=outlines, colours=colours, traces=["P"], size=13),
        view.Label(BOWL - (0, BOWL_RADIUS - 22), _("dough"), side="centre", colour="grey"),
    ]
    return view.Scene(view.Panel(shapes, equal=True), playback=playback, frame=20, height=430)


def slider_crank() -> Mechanism:
    """The slider-crank of a piston pump, read from a file as a student's own would be.

    Its dimensions are AB, BC and the guide's offset e, in mm. A force of 200 N acts on the piston.
    """
    return load(Path(__file__).with_name("slider_crank.toml"))


def pump() -> view.Scene:
    """A still of the piston pump, with the offset e of its guide and the force on its piston."""
    motion = sweep(slider_crank().with_dimensions(e=PUMP_OFFSET), [np.radians(115)])
    half = np.array([(105, 30), (290, 30), (290, 8), (315, 8), (315, 15), (298, 15), (298, 38)])
    walls = [np.vstack([half, (105, 38)]) * (1, side) + (0, PUMP_OFFSET) for side in (1, -1)]
    outlines: dict[str, Any] = {
        "frame": walls,
        "crank": view.rounded([(0, 0)], 62),
        "rod": view.rounded([(0, 0), (180, 0)], [11, 8]),
        "piston": [(-26, -29), (26, -29), (26, 29), (-26, 29)],
    }
    shapes = view.scheme(
        motion,
        outlines=outlines,
        colours={"crank": "red", "piston": "blue"},
        angles=["crank"],
        loads={"F_3": _("F_3 = 200 N")},
        size=10,
    )
    axes = [[(0, level), (345, level)] for level in (0, PUMP_OFFSET)]
    shapes[:0] = [view.Line(axis, colour="grey", width=0.7, dash="dashdot") for axis in axes]
    shapes += [
        view.Arrow((338, PUMP_OFFSET / 2), (338, end), colour="blue", width=1)
        for end in (0, PUMP_OFFSET)
    ]
    shapes.append(view.Label((338, PUMP_OFFSET / 2), "e", side="e", colour="blue", italic=True))
    return view.Scene(view.Panel(shapes, equal=True), height=270)
