"""Pictures of the chapter's shaper: the machine, its scheme, and its extreme positions."""

import numpy as np

from ... import view
from ...errors import InputError
from ...i18n import _
from ...linkage import Motion, sweep
from ...report import Project
from ...view import Choice, Explorer, Panel, Row, Scene, Shape, Slider, number, rounded, scheme
from ...view.drawing.annotations import angle_arc, dimension, right_angle, turn_arrow
from ...view.drawing.outlines import Outline
from ...view.widgets.controls import Control
from .catalogue import machine

LEVER = 650  # CD, mm
# The guide stays this far below the top of the lever's arc.
GUIDE_BELOW = 20
# With a longer crank, in parts of AC, the rod no longer reaches the guide.
LONGEST_CRANK = 0.7
COLOURS = ("red", "blue", "blue", "green", "green")

COLUMN = [(-230, -430), (210, -430), (210, 170), (510, 225), (510, 245), (-230, 245)]
BASE = [(-980, -480), (300, -480), (300, -430), (-980, -430)]
TABLE = [(-920, -130), (-230, -330), (-230, -10), (-920, -10)]
WORK = [(-785, -10), (-351, -10), (-351, 70), (-785, 70)]
RAM = [(-810, -60), (-720, -60), (-720, -35), (90, -35), (90, 45), (-810, 45)]
TOOL = [(-768, -60), (-768, -212), (-742, -175), (-742, -60)]
# The parts of the frame and of links 1 to 5, in each link's own axes.
PARTS: tuple[Outline, ...] = (
    [COLUMN, BASE, TABLE, WORK],
    rounded([(0, 0)], 175),
    [(-50, -28), (50, -28), (50, 28), (-50, 28)],
    rounded([(0, 0), (LEVER, 0)], [50, 28]),
    rounded([(0, 0), (200, 0)], 18),
    [RAM, TOOL],
)


def _draw_shaper() -> Scene:
    mech = machine("shaper")
    motion, _playback = view.animate(mech)
    # The links' names depend on the language, and their order does not.
    outlines = dict(zip(mech.links, PARTS))
    colours = dict(zip(list(mech.links)[1:], COLOURS))
    names = {_("cutter"): (-1, 0), _("ram"): (0, 1)}
    places = view.place(motion, "E") + np.array([[(-768, -130)], [(-400, 45)]])
    labels = [view.Label(at, text, side=side) for at, (text, side) in zip(places, names.items())]
    labels.append(view.Label((-575, 30), _("workpiece"), side=(0, 0)))
    whole = scheme(motion, outlines=outlines, colours=colours, letters=False, numbers=False)
    panels = [
        Panel([*whole, *labels], equal=True),
        Panel(scheme(motion, colours=colours), equal=True),
    ]
    return Scene(Row(panels, (5, 3)), frame=30, height=360, seconds=5)


def shaper_explorer() -> Explorer:
    """The shaper as a machine with its tool and workpiece, moving beside its scheme."""
    return Explorer(_draw_shaper, [], name="shaper", playing=True)


def shaper_picture() -> Scene:
    """The shaper's scheme, with the symbols that its assignment uses."""
    mech = machine("shaper")
    motion = sweep(mech, np.radians(np.arange(40, 400, 30)))
    shapes = scheme(motion, angles=[mech.driver.name], centres=True, loads={"F_5": "F"})
    shapes += turn_arrow((0, 0), +1, 85, "ω_1", towards=np.radians(135), span=np.radians(60))
    shapes += dimension((-260, 0), (-260, 280), "h", offset=30)
    shapes.append(view.Line([(-260, 0), (0, 0)], colour="grey", width=0.7))
    for name, tip in {"x": (220, 0), "y": (0, 190)}.items():
        shapes.append(view.Arrow((0, 0), tip, colour="grey", width=0.9))
        shapes.append(view.Label(tip, name, side=tip, colour="grey", italic=True))
    return Scene(Panel(shapes, equal=True), width=640, height=420)


def _extreme_marks(extremes: Motion) -> list[Shape]:
    """Both extreme positions, left one first, with the swing ψ and the stroke H between them."""
    A, B, C, D, E = (view.place(extremes, point) for point in "ABCDE")
    shapes: list[Shape] = [view.Circle(A[0], np.hypot(*B[0]), colour="grey", width=0.8)]
    for end in (0, 1):
        for corners in ([A[end], B[end]], [C[end], D[end], E[end]]):
            shapes.append(view.Line(corners, colour="purple", width=1.2, dash="dashed"))
        shapes += right_angle(B[end], A[end] - B[end], C[end] - B[end], 20, "purple")
    left, right = np.arctan2(*(D - C).T[::-1])
    shapes += angle_arc(C[0], right, left, 140, "ψ", "purple", ray=False)
    return shapes + dimension(E[0], E[1], "H", offset=80, colour="purple")


def _draw_stroke(AB: float, AC: float, rpm: int) -> Scene:
    if AB > LONGEST_CRANK * AC or AB + AC > LEVER:
        raise InputError(_("In this shaper, keep AB below 0.7 of AC, and AB + AC below 650 mm."))
    mech = machine("shaper").with_dimensions(AB=AB, AC=AC, h=LEVER - GUIDE_BELOW - AC)
    project = Project(mech, rpm=rpm)
    stroke = project.stroke
    assert stroke and project.time_ratio
    motion = sweep(mech, project.inputs_at(np.linspace(0, 1, 181)))
    marks = _extreme_marks(sweep(mech, [stroke.input_at_low, stroke.input_at_high]))
    travel = view.in_unit(project.output_motion(motion, 0), "mm")
    plot = view.curves(
        project.abscissa(motion.inputs),
        {"": travel},
        xlabel=_("Angle from position 0") + ", °",
        ylabel=_("Travel of the ram, mm"),
    )
    readouts = [
        f"ψ = {number(2 * np.degrees(np.arcsin(AB / AC)), 1)}°",
        f"H = {project.text_of(project.output, stroke.high - stroke.low)}",
        f"K = {number(project.time_ratio, 3)}",
    ]
    picture = Panel([*scheme(motion, numbers=False, handles=True), *marks], equal=True)
    return Scene(Row([picture, plot]), readouts=readouts, frame=45, height=430)


def stroke_explorer() -> Explorer:
    """The shaper's extreme positions, stroke and time ratio, for any crank and frame."""
    controls: list[Control] = [
        Slider("AB", _("Crank AB"), 128, 70, 180, 1, unit=_("mm"), reach=(1, LEVER)),
        Slider("AC", _("Frame AC"), 350, 280, 450, 1, unit=_("mm"), reach=(1, LEVER)),
        Choice("rpm", _("The crank turns"), {60: _("counter-clockwise"), -60: _("clockwise")}),
    ]
    return Explorer(_draw_stroke, controls, name="positions")
