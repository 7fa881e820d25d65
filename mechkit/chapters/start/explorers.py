"""The pictures of chapter 0."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ... import view
from ...errors import AssemblyError
from ...fourbar import FourBar
from ...i18n import _
from ...linkage import Pose, assemble, sweep, travel
from ...linkage.model import Load, Mechanism
from ...linkage.motion.results import sketch_frame
from ...view.drawing.annotations import angle_arc, turn_arrow
from ...view.scene.shapes import Handle
from .machines import slider_crank

LENGTHS = {"a": 200, "b": 70, "c": 190, "d": 150}
LETTERS = {"AD": "a", "AB": "b", "BC": "c", "CD": "d"}
COLOURS = {"crank": "red"}
# How far a typed value may stretch a slider: mm, N or N·m.
REACH = 5000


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
    """The chapter's four-bar, in mm, with a weight (N) at P and a moment (N·m) on link 3.

    `assembly` is 1 or −1. `point` places P from B: along BC, and to the left of it.
    The links are called "crank", "coupler" and "rocker".
    """
    mechanism = FourBar(a, b, c, d).mechanism(assembly, coupler_point=point, unit="mm")
    loads = Load("coupler", point="P", force=(0.0, -weight)), Load("rocker", torque=moment)
    return replace(mechanism, loads=loads)


def _length_sliders() -> list[view.Slider]:
    labels = _("Frame a"), _("Input link b"), _("Coupler c"), _("Output link d")
    return [
        view.Slider(name, label, value, 20, 400, 1, unit=_("mm"), reach=(1, REACH))
        for (name, value), label in zip(LENGTHS.items(), labels, strict=True)
    ]


def four_bar_explorer() -> view.Explorer:
    """Both assemblies, the coupler curve, the velocity ratio and the driving moment."""
    either_way = -REACH, REACH
    controls: list[view.Slider | view.Choice | view.Checkbox] = [
        *_length_sliders(),
        view.Slider("along", _("P along BC"), 90, -200, 400, 5, unit=_("mm"), reach=either_way),
        view.Slider("across", _("P off BC"), 90, -200, 200, 5, unit=_("mm"), reach=either_way),
        view.Slider("weight", _("Weight G"), 100, 0, 300, 5, unit=_("N"), reach=(0, REACH)),
        view.Slider("moment", _("Moment M_3"), 0, -30, 30, 1, unit=_("N·m"), reach=either_way),
        view.Choice("assembly", _("Assembly"), {1: _("first"), -1: _("second")}),
        view.Checkbox("both", _("Show the other assembly, dashed")),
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
    point = along, across
    own = four_bar(**lengths, assembly=assembly, point=point, weight=weight, moment=moment)
    motion, playback = view.animate(own)
    degrees, xlabel, angle = view.input_axis(motion)
    ratio, drive = motion.omega("rocker"), view.force_with_gaps(motion, lambda forces: forces.drive)
    shapes = view.scheme(
        motion,
        traces=["P"],
        colours=COLOURS,
        lengths=LETTERS,
        angles=["crank"],
        handles=True,
    )
    plot: dict[str, Any] = {"xlabel": xlabel, "trim": playback == "rock"}
    if both:
        other = four_bar(**lengths, assembly=-assembly, point=point)
        shapes = view.scheme(sweep(other, motion.inputs), ghost=True) + shapes
    if weight:
        arrow = 0, -0.25 * max(lengths.values())
        shapes += view.force_arrows(view.place(motion, "P"), arrow, 1, "G", "green")
    if moment:
        pin_d, rocker = (lengths["a"], 0), motion.angle("rocker")
        radius = 0.3 * lengths["d"]
        shapes += turn_arrow(pin_d, moment, radius, "M_3", "green", towards=rocker, span=1)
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
    """The two circles whose crossings are the two places for the pin C, and the angles to it."""
    angle = view.Slider("angle", _("Angle φ_1"), 60, 0, 360, 1, unit="°")
    return view.Explorer(_draw_circles, [angle, *_length_sliders()], name="assemblies")


def _draw_circles(angle: float, a: float, b: float, c: float, d: float) -> view.Scene:
    turn = np.radians(angle)
    pin_b, pin_d = b * np.array([np.cos(turn), np.sin(turn)]), np.array([a, 0.0])
    across, up = pin_b - pin_d
    psi = np.arctan2(up, across) % (2 * np.pi)
    # The far side of the circle round B may be cut off, which leaves more room for the links.
    shapes: list[view.Shape] = [
        view.Circle(pin_b, c, colour="blue", fit=False, opacity=0.6, legend=_("radius c round B")),
        view.Circle(pin_d, d, colour="green", opacity=0.6, legend=_("radius d round D")),
        view.Circle((0, 0), b, colour="grey", dash="dotted"),
        view.Line([(0, 0), (a, 0)], colour="grey", width=1),
        view.Line([pin_b, pin_d], colour="grey", width=1, dash="dashdot"),
        view.Arrow(pin_d, (a + 1.15 * d, 0), colour="grey", width=1),
        view.Label((a + 1.15 * d, 0), "x", side="n", colour="grey", italic=True),
        *angle_arc(pin_d, 0, psi, 0.2 * d, "ψ", "purple", ray=False),
        Handle(pin_b, "B", {"angle": angle}, _angle_to),
    ]
    try:
        poses = list(assemble(FourBar(a, b, c, d).mechanism(unit="mm"), turn))
    except AssemblyError:
        poses = []
    # The first assembly has C to the left of the line from B to D.
    poses.sort(key=lambda pose: np.sin(pose.angle("coupler") - pose.angle("rocker")))
    outputs = [pose.angle("rocker") % (2 * np.pi) for pose in poses]
    distances = {"BD": np.hypot(across, up), "c + d": c + d, "|c − d|": abs(c - d)}
    angles = {"ψ": psi}
    if poses:
        note = _("The circles cross twice, so there are two assemblies.")
        if len(poses) == 1:
            note = _("The circles touch, and the two assemblies are one.")
        beta = np.arccos(np.cos(psi - outputs[0]))
        angles |= {"β": beta, **dict(zip(("φ_3", "φ′_3"), outputs))}
        shapes += _assemblies(poses, psi, beta, size=(c + d) / 36)
    else:
        note = _("The circles give no single place for C. Change the angle or a length.")
        if distances["BD"] > c + d:
            note = _("The circles have parted: BD > c + d, so links 2 and 3 cannot be joined.")
        elif distances["BD"] < abs(c - d):
            note = _("One circle is inside the other: BD < |c − d|, so there is no assembly.")
        shapes.append(view.Line([(0, 0), pin_b], colour="red", width=3))
        shapes += angle_arc((0, 0), 0, turn, 0.3 * b, "φ_1")
        for name, at in zip("ABD", (np.zeros(2), pin_b, pin_d), strict=True):
            shapes += [view.Marker(at, symbol="ring"), view.Label(at, name, italic=True, size=14)]
    tables = [
        view.Table([[name, view.number(x, 1)] for name, x in values.items()], header=header)
        for values, header in (
            (distances, [_("Distance"), _("mm")]),
            ({name: np.degrees(x) for name, x in angles.items()}, [_("Angle"), "°"]),
        )
    ]
    content = view.Row([view.Panel(shapes, equal=True), view.Column(tables)], sizes=(4, 1))
    return view.Scene(content, note=note, height=480)


def _angle_to(x: float, y: float, _frame: int, _free: Sequence[str]) -> dict[str, float]:
    return {"angle": float(np.degrees(np.arctan2(y, x)) % 360)}


def _assemblies(poses: Sequence[Pose], psi: float, beta: float, size: float) -> list[view.Shape]:
    """The first assembly with all its symbols, and the second, if there is one, dashed."""
    first, *others = poses
    pin_d, d = view.place(first, "D"), first.mechanism.dimensions["d"].value
    output = first.angle("rocker") % (2 * np.pi)
    shapes = angle_arc(pin_d, psi, psi - beta, 0.48 * d, "β", "green", ray=False)
    shapes += angle_arc(pin_d, 0, output, 0.42 * d, "φ_3", ray=False)
    for pose in others:
        shapes += view.scheme(pose, ghost=True)
        shapes += angle_arc(pin_d, psi, psi + beta, 0.54 * d, "β", "green", ray=False)
        shapes.append(view.Label(view.place(pose, "C"), "C′", size=14, italic=True))
    symbols: dict[str, Any] = {"lengths": LETTERS, "angles": ["crank", "coupler"], "numbers": False}
    return shapes + view.scheme(first, colours=COLOURS, size=size, **symbols)


def power_balance() -> view.Scene:
    """A still of the four-bar at φ1 = 60° with the loads and speeds of the power balance."""
    motion = sweep(four_bar(moment=5), [np.radians(60)], speed=10)
    (point,), (velocity,) = view.place(motion, "P"), motion.velocity("P")
    arrow = 100 * velocity / np.hypot(*velocity)  # mm of the drawing
    shapes = view.scheme(motion, colours=COLOURS, omegas=["crank", "rocker"], loads=True, size=10)
    shapes += view.force_arrows(point, (0, -50), 1, "G", "green")
    shapes += turn_arrow((0, 0), +1, 30, _("M_d"), "green", towards=np.radians(155))
    shapes.append(view.Line([point + arrow, point + arrow * (0, 1)], width=1, dash="dotted"))
    shapes += view.force_arrows(point, arrow, 1, "v_P", "blue")
    shapes += view.force_arrows(point, arrow * (0, 1), 1, "v_{Py}", "purple")
    return view.Scene(view.Panel(shapes, equal=True), height=350)


def slider_crank_explorer() -> view.Explorer:
    """What `mechkit.explore` makes of the chapter's slider-crank."""
    return view.explore(slider_crank())
