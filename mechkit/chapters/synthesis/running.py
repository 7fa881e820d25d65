"""How a linkage runs: the hacksaw with its quick return, and the pressure angle of a four-bar."""

import numpy as np

from ...fourbar import FourBar, Zone
from ...fourbar.diagram import CORNERS, Array
from ...i18n import _
from ...linkage import Motion
from ...linkage.motion.results import xy
from ...linkage.transmission import pressure_angles
from ...view import (
    Arrow,
    Explorer,
    Label,
    Line,
    Panel,
    Polygon,
    Preset,
    Readout,
    Row,
    Scene,
    Shape,
    Slider,
    animate,
    curves,
    input_axis,
    number,
    place,
    rounded,
    scheme,
)
from ...view.drawing.annotations import angle_arc, dimension
from ...view.drawing.outlines import Outline
from .analysis import of_slider_crank
from .mechanisms import slider_crank

FRAMES = 121
SAW_CRANK, SAW_ROD = 90, 260  # mm
LEAST_TRANSMISSION = 40  # degrees: the usual rule for a loaded linkage
LETTERS = {"AD": "a", "AB": "b", "BC": "c", "CD": "d"}
SIZES = (1, 10_000)  # mm, for a typed length


def length_slider(name: str, label: str, value: float, low: float, high: float) -> Slider:
    """A slider in whole millimetres that a typed length may stretch."""
    return Slider(name, label, value, low, high, 1, unit=_("mm"), reach=SIZES)


def saw_explorer() -> Explorer:
    """A power hacksaw, whose offset guide makes one stroke quicker than the other."""
    offset = Slider("e", _("Offset e"), 120, 0, 165, 5, unit=_("mm"))
    return Explorer(_draw_saw, [offset], name="hacksaw", playing=True)


def _box(left: float, bottom: float, width: float, height: float) -> Array:
    return CORNERS * (width, height) + (left, bottom)


def _saw_outlines(e: float) -> dict[str, Outline]:
    teeth = [(x, -100 - 9 * (count % 2)) for count, x in enumerate(range(410, 69, -10))]
    work = rounded([(465, e - 139)], 38)
    bed, column = _box(-130, -215, 900, 30), _box(-35, -185, 70, 185)
    vice = _box(410, -185, 110, e + 8)
    bow = [(20, 15), (450, 15), (450, -105), (425, -105), (425, -12), (55, -12), (55, -105)]
    return {
        "frame": [bed, column, vice, work],
        "crank": rounded([(0, 0)], SAW_CRANK + 20),
        "rod": rounded([(0, 0), (SAW_ROD, 0)], 14),
        "slider": [[*bow, (20, -105)], [(55, -88), (425, -88), (425, -100), *teeth, (55, -100)]],
    }


def _draw_saw(e: float) -> Scene:
    motion, playback = animate(slider_crank(SAW_CRANK, SAW_ROD, e), FRAMES)
    shapes = scheme(
        motion,
        numbers=False,
        outlines=_saw_outlines(e),
        colours={"slider": "blue"},
        lengths={"AB": "r", "BC": "l"},
        angles={"crank": "φ_1"},
        size=20,
    )
    if e:
        shapes.insert(0, Line([(0, e), (SAW_ROD, e)], colour="grey", width=0.7))
        shapes += dimension((0, 0), (0, e), "e", offset=135)
    degrees, xlabel, readout = input_axis(motion)
    travel = place(motion, "C")[:, 0]
    plot = curves(
        degrees,
        {"": travel - travel.min()},
        xlabel=xlabel,
        ylabel=_("Travel of the saw, mm"),
        xticks=range(0, 361, 90),
    )
    saw = of_slider_crank(SAW_CRANK, SAW_ROD, e)
    quick = 360 / (1 + saw.time_ratio)
    note = _(
        "H = {H} mm. The crank turns {slow}° in one stroke and {quick}° in the other: K = {K}."
    )
    return Scene(
        Row([Panel(shapes, equal=True, xlim=(-170, 810), ylim=(-225, 200)), plot], sizes=(2, 1)),
        note=note.format(
            H=number(saw.stroke, 1),
            slow=number(360 - quick, 1),
            quick=number(quick, 1),
            K=number(saw.time_ratio, 3),
        ),
        readouts=[readout],
        playback=playback,
        frame=42,
        height=360,
    )


def pressure_explorer() -> Explorer:
    """The pressure and transmission angles of a four-bar, on the scheme and over its motion."""
    sliders = [
        length_slider("a", _("Frame a"), 200, 100, 300),
        length_slider("b", _("Link b"), 70, 20, 150),
        length_slider("c", _("Coupler c"), 190, 60, 300),
        length_slider("d", _("Link d"), 150, 60, 300),
    ]
    presets = [
        Preset(_("Runs well"), {"a": 200, "b": 70, "c": 190, "d": 150}),
        Preset(_("Barely turns"), {"a": 268, "b": 70, "c": 190, "d": 150}),
    ]
    return Explorer(_draw_pressure, [*sliders, *presets], name="pressure_angle")


def _force_and_path(motion: Motion, size: float) -> list[Shape]:
    """At C: the coupler's push, the velocity that it gives, and the angles θ and γ beside it."""
    B, C, D = (place(motion, point) @ (1, 1j) for point in "BCD")
    push, radial = (C - B) / abs(C - B), (C - D) / abs(C - D)
    path = 1j * radial * np.where((push / radial).imag < 0, -1, 1)
    line = radial * np.where((push / radial).real < 0, -1, 1)
    start = np.angle(push)
    shapes: list[Shape] = [Line(xy(np.c_[C, C + size * line]), colour="grey", width=1)]
    for way, label, colour in ((push, "F", "red"), (path, "v_C", "green")):
        tip = xy(C + size * way)
        shapes += [Arrow(xy(C), tip, colour=colour), Label(tip, label, side=xy(way), colour=colour)]
    for way, label, colour, radius in ((path, "θ", "purple", 0.7), (line, "γ", "blue", 0.55)):
        end = start + np.angle(way / push)
        shapes += angle_arc(xy(C), start, end, radius * size, label, colour, ray=False)
    return shapes


def _draw_pressure(a: float, b: float, c: float, d: float) -> Scene:
    bar = FourBar(a, b, c, d)
    motion, playback = animate(bar.mechanism(unit="mm"), FRAMES)
    pressure = np.degrees(pressure_angles(motion)["C"])
    shapes = scheme(motion, numbers=False, lengths=LETTERS, angles={"crank": "φ_1"}, handles=True)
    shapes += _force_and_path(motion, 0.4 * max(bar.lengths))
    degrees, xlabel, readout = input_axis(motion)
    poor = _box(degrees.min(), 0, np.ptp(degrees), LEAST_TRANSMISSION)
    plot = curves(
        degrees,
        {"": 90 - pressure},
        xlabel=xlabel,
        ylabel=_("Transmission angle γ, °"),
        ylim=(0, 92),
        extra=[Polygon(poor, colour="red", opacity=0.1)],
    )
    if playback == "rock" or bar.zone is Zone.SPECIAL:
        note = _("The coupler and the rocker fall into one line: γ = 0, and no force turns link d.")
    else:
        worst = pressure.max()
        note = _("The least γ is {gamma}°. There the force F is {times} times its useful part.")
        note = note.format(
            gamma=number(90 - worst, 1), times=number(1 / np.cos(np.radians(worst)), 2)
        )
    return Scene(
        Row([Panel(shapes, equal=True), plot], sizes=(3, 2)),
        readouts=[readout, Readout("θ = {}°", pressure, 1), Readout("γ = {}°", 90 - pressure, 1)],
        note=note,
        playback=playback,
        frame=FRAMES // 6,
    )
