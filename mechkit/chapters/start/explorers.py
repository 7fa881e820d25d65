"""The pictures of chapter 0."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ... import view
from ...errors import AssemblyError
from ...fourbar import FourBar
from ...i18n import _
from ...linkage import assemble, load, sweep, travel
from ...linkage.model import Load, Mechanism
from ...linkage.motion.results import sketch_frame

LENGTHS = {"a": 200, "b": 70, "c": 190, "d": 150}
COLOURS = {"crank": "red"}


def four_bar(
    a: float = 200,
    b: float = 70,
    c: float = 190,
    d: float = 150,
    *,
    assembly: int = 1,
    point: tuple[float, float] = (90, 90),
    weight: float = 0,
    moment: float = 0,
) -> Mechanism:
    """The chapter's four-bar, in mm, with a weight (N) at P and a moment (N·m) on link 3."""
    mechanism = FourBar(a, b, c, d).mechanism(assembly, coupler_point=point, unit="mm")
    loads = Load("coupler", point="P", force=(0.0, -weight)), Load("rocker", torque=moment)
    return replace(mechanism, loads=loads)


def _length_sliders() -> list[view.Slider]:
    labels = _("Frame a"), _("Input link b"), _("Coupler c"), _("Output link d")
    return [
        view.Slider(name, label, value, 20, 400, 1, unit=_("mm"))
        for (name, value), label in zip(LENGTHS.items(), labels, strict=True)
    ]


def four_bar_explorer() -> view.Explorer:
    """Both assemblies, the coupler curve, the velocity ratio and the driving moment."""
    controls: list[view.Slider | view.Choice | view.Checkbox] = [
        *_length_sliders(),
        view.Slider("along", _("P along BC"), 90, -200, 400, 5, unit=_("mm")),
        view.Slider("across", _("P off BC"), 90, -200, 200, 5, unit=_("mm")),
        view.Slider("weight", _("Weight G"), 100, 0, 300, 5, unit=_("N")),
        view.Slider("moment", _("Moment M_3"), 0, -30, 30, 1, unit=_("N·m")),
        view.Choice("assembly", _("Assembly"), {1: _("first"), -1: _("second")}),
        view.Checkbox("both", _("Show the other assembly, dashed"), True),
    ]
    return view.Explorer(_draw_four_bar, controls, name="four_bar")


def _draw_four_bar(
    along: float,
    across: float,
    weight: float,
    moment: float,
    assembly: int,
    both: bool,
    **lengths: float,
) -> view.Scene:
    own, other = (
        four_bar(**lengths, assembly=sign, point=(along, across), weight=weight, moment=moment)
        for sign in (assembly, -assembly)
    )
    motion, playback = view.animate(own)
    degrees, xlabel, angle = view.input_axis(motion)
    ratio, drive = motion.omega("rocker"), view.force_with_gaps(motion, lambda forces: forces.drive)
    shapes = view.scheme(motion, traces=["P"], colours=COLOURS, handles=True)
    plot: dict[str, Any] = {"xlabel": xlabel, "trim": playback == "rock"}
    if both:
        shapes = view.scheme(sweep(other, motion.inputs), ghost=True) + shapes
    if weight:
        scale = 0.25 * max(lengths.values()) / np.sqrt(100 * weight)
        shapes += view.force_arrows(view.place(motion, "P"), (0, -weight), scale, "G", "green")
    if (ends := travel(own)) is None:
        note = _("Link 1 makes full turns: it is a crank.")
    else:
        note = _(
            "Link 1 cannot make a full turn. It rocks between dead positions at {low}° and {high}°."
        ).format(low=view.number(np.degrees(ends[0]), 1), high=view.number(np.degrees(ends[1]), 1))
    plots = [
        view.curves(degrees, {"": ratio}, ylabel=_("Velocity ratio u_31"), **plot),
        view.curves(
            degrees, {"": drive}, ylabel=_("Driving moment M_d, N·m"), colours=["green"], **plot
        ),
    ]
    return view.Scene(
        view.Row([view.Panel(shapes, equal=True), view.Column(plots)]),
        readouts=[
            angle,
            view.Readout("u_31 = {}", ratio),
            view.Readout(_("M_d = {} N·m"), drive),
            note,
        ],
        playback=playback,
        height=410,
        frame=sketch_frame(motion),
    )


def circles_explorer() -> view.Explorer:
    """The two circles whose crossings are the two places for the pin C."""
    angle = view.Slider("angle", _("Angle φ_1"), 60, 0, 360, 1, unit="°")
    return view.Explorer(_draw_circles, [angle, *_length_sliders()], name="assemblies")


def _draw_circles(angle: float, a: float, b: float, c: float, d: float) -> view.Scene:
    turn = np.radians(angle)
    pin_b, pin_d = b * np.array([np.cos(turn), np.sin(turn)]), np.array([a, 0.0])
    shapes: list[view.Shape] = [
        view.Circle(pin_b, c, colour="blue", legend=_("radius c round B")),
        view.Circle(pin_d, d, colour="green", legend=_("radius d round D")),
        view.Line([pin_b, pin_d], colour="grey", width=1, dash="dashdot"),
    ]
    try:
        poses = list(assemble(FourBar(a, b, c, d).mechanism(unit="mm"), turn))
    except AssemblyError:
        poses = []
    # The first assembly has C to the left of the line from B to D.
    poses.sort(key=lambda pose: np.sin(pose.angle("coupler") - pose.angle("rocker")))
    rows = [["BD", view.number(np.hypot(*(pin_d - pin_b)), 1)], ["c + d", view.number(c + d, 1)]]
    rows.append(["|c − d|", view.number(abs(c - d), 1)])
    if poses:
        note = _("The circles cross twice, so there are two assemblies.")
        if len(poses) == 1:
            note = _("The circles touch, and the two assemblies are one.")
        for pose in poses[1:]:
            shapes += view.scheme(pose, ghost=True)
            shapes.append(view.Label(view.place(pose, "C"), "C′", size=14))
        shapes += view.scheme(poses[0], colours=COLOURS, size=(c + d) / 30)
    else:
        note = _("The circles give no single place for C. Change the angle or a length.")
        shapes.append(view.Line([(0, 0), pin_b], colour="red", width=3))
        for name, at in zip("ABD", (np.zeros(2), pin_b, pin_d), strict=True):
            shapes += [view.Marker(at, symbol="ring"), view.Label(at, name, italic=True, size=14)]
    angles = [
        [name, view.number(np.degrees(pose.angle("rocker")) % 360, 1)]
        for name, pose in zip((_("first"), _("second")), poses)
    ]
    tables = [
        view.Table(rows, header=[_("Distance"), _("mm")]),
        view.Table(angles, header=[_("Assembly"), "φ_3, °"]),
    ]
    content = view.Row(
        [view.Panel(shapes, equal=True), view.Column(tables, sizes=(1, 2))], sizes=(3, 1)
    )
    return view.Scene(content, note=note)


def slider_crank() -> Mechanism:
    """A mechanism read from a file, as a student's own would be."""
    return load(Path(__file__).with_name("slider_crank.toml"))


def slider_crank_explorer() -> view.Explorer:
    return view.explore(slider_crank())
