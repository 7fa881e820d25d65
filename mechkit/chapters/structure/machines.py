"""Real machines over their plane schemes: the tube mill, its two rods, a locomotive's wheels."""

from pathlib import Path

import numpy as np

from ...i18n import _
from ...linkage import Motion, decompose, load, sweep
from ...linkage.motion.results import sketch_frame, xy
from ...view import (
    Arrow,
    Checkbox,
    Explorer,
    Label,
    Line,
    Panel,
    Polygon,
    Scene,
    Shape,
    Slider,
    animate,
    number,
    place,
    rounded,
    scheme,
)
from ...view.drawing.annotations import dimension
from ...view.drawing.outlines import Outline
from .groups import machine_motion

# All in millimetres. The tube runs along the stand's way, level with the pin C.
_ROLL_RADIUS = 150
_ROLL_HEIGHT = 190
_TUBE = np.array([(520, 55), (1000, 55), (1500, 28), (2150, 28)])
_WHEEL_RADIUS = 620
_CRANK_LENGTH = 350


def _box(left: float, right: float, bottom: float, top: float) -> np.ndarray:
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def _rolls_and_tube(motion: Motion) -> list[Shape]:
    stand = place(motion, "C")[:, 0]
    tube = np.vstack([_TUBE, _TUBE[::-1] * (1, -1)])
    shapes: list[Shape] = [Polygon(tube, colour="orange", edge="orange")]
    for side in (1, -1):
        centre = stand + 1j * side * _ROLL_HEIGHT
        spoke = _ROLL_RADIUS * np.exp(1j * side * stand / _ROLL_HEIGHT)  # it rolls along the tube
        for arm in (spoke, 1j * spoke):
            ends = np.stack([centre - arm, centre + arm], axis=1)
            shapes.append(Line(xy(ends), colour="sky", width=1))
    return [
        *shapes,
        Label((2000, 28), _("tube"), colour="orange", side="n"),
        Label(xy(stand + 215 + 1j * _ROLL_HEIGHT), _("roll"), colour="blue", side="e"),
        Label(xy(stand + 380j), _("stand"), colour="blue", side="n"),
        Label((0, 400), _("crank wheel"), colour="grey", side="n"),
    ]


def _draw_stand(parts: bool) -> Scene:
    motion, playback = machine_motion("slider_crank")
    rolls = [rounded([(0, side * _ROLL_HEIGHT)], _ROLL_RADIUS) for side in (1, -1)]
    outlines: dict[str, Outline] = {
        "frame": _box(650, 1850, -440, -380),
        "crank": rounded([(0, 0)], 400),
        "rod": rounded([(0, 0), (1240, 0)], [60, 45]),
        "slider": [_box(-215, 215, -380, 380), *rolls],
    }
    shapes = _rolls_and_tube(motion) if parts else []
    shapes += scheme(
        motion, outlines=outlines if parts else None, colours={"slider": "blue"}, size=50
    )
    panel = Panel(shapes, equal=True, xlim=(-450, 2200), ylim=(-460, 500))
    return Scene(panel, height=340, playback=playback, frame=sketch_frame(motion))


def stand_explorer() -> Explorer:
    """The mill from the side: the stand with its rolls moves along the tube, over its scheme."""
    return Explorer(_draw_stand, [Checkbox("parts", _("Show the machine"), True)], name="stand")


def rods_picture() -> Scene:
    """The two rods from above, one too long by Δ, and the forces F on them once they are fitted."""
    length, error, half = 10.0, 0.8, 0.2
    shapes: list[Shape] = [Polygon(_box(-0.6, 0, -2, 2), colour="grey", edge="grey")]
    rods = (
        (1.3, length + error, -1, "green", _("rod 2 is compressed")),
        (-1.3, length, 1, "purple", _("rod 4 is stretched")),
    )
    for y, end, sense, colour, words in rods:
        tail, tip = (end, end + 1.6)[::sense]
        shapes.append(Polygon(_box(0, end, y - half, y + half), colour=colour, edge=colour))
        shapes.append(Label((length / 2, y + half), words, colour=colour, side="n"))
        shapes.append(Arrow((tail, y), (tip, y), colour="red"))
        shapes.append(Label((end + 1.6, y), "F", colour="red", side="e", italic=True))
    shapes += dimension((0, -1.3), (length, -1.3), "l", offset=-0.9)
    shapes += dimension((length, 1.3), (length + error, 1.3), "Δ", offset=0.8)
    shapes += dimension((1.5, 1.3 - half), (1.5, 1.3 + half), "", offset=0.01)
    shapes.append(Label((1.5, 1.3 + half), "d", colour="blue", side="n", italic=True))
    shapes.append(Line([(length, -1.3), (length, 1.3)], colour="grey", width=1, dash="dashed"))
    return Scene(Panel(shapes, equal=True), width=640, height=230)


def _draw_locomotive(third: float) -> Scene:
    locomotive = load(Path(__file__).with_name("locomotive.toml"))
    outlines = dict.fromkeys(("crank", "BF", "DE"), rounded([(0, 0)], _WHEEL_RADIUS))
    outlines["frame"] = _box(-800, 3600, -_WHEEL_RADIUS - 50, -_WHEEL_RADIUS)
    (passive,) = decompose(locomotive).passive
    colours = dict.fromkeys(passive.links, "red")
    error = third - _CRANK_LENGTH
    # The other links keep D on one circle about E, so no other length of crank 4 can follow it.
    if error:
        motion = sweep(locomotive, [locomotive.sketch.input])
        note = _("Jammed: crank 4 misses the pin D by {gap} mm, and fits only by force.").format(
            gap=number(abs(error))
        )
    else:
        motion, _playback = animate(locomotive, count=73)
        note = _("The three cranks are equal.")
    panel = Panel(scheme(motion, outlines=outlines, colours=colours, size=80), equal=True)
    return Scene(panel, note=note, height=280, frame=sketch_frame(motion))


def locomotive_explorer() -> Explorer:
    """Three cranks under one rod. They turn only while the third is as long as the others."""
    third = Slider(
        "third", _("Length of crank 4"), _CRANK_LENGTH, 345, 355, 1, unit=_("mm"), reach=(1, 600)
    )
    return Explorer(_draw_locomotive, [third], name="locomotive")
