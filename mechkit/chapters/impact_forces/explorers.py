"""The chapter's explorers of forces, and its links tinted by tension and compression."""

from typing import Any

import numpy as np

from ...i18n import N_, _
from ...linkage import Forces, solve_forces
from ...linkage.plans import force_plans
from ...view import (
    Band,
    Checkbox,
    Choice,
    Column,
    Explorer,
    Label,
    Line,
    Marker,
    Panel,
    Readout,
    Row,
    Rule,
    Scene,
    Shape,
    Slider,
    curves,
    number,
    place,
    scheme,
)
from ...view.plans import free_body, plan_panel
from .figures import SPEED
from .hammer import ENDS, Hammer, along_and_across, around_blow

CRANK = 40.0  # mm
LENGTH_REACH = (CRANK + 1, 400)  # mm
MASS_REACH = (0, 50)  # kg
KINDS = {
    "coupler": N_("Longest coupler"),
    "rocker": N_("Longest rocker"),
    "frame": N_("Longest frame"),
}
PINS = {
    "A crank": N_("A on the crank"),
    "B crank": N_("B on the crank"),
    "B coupler": N_("B on the coupler"),
    "C coupler": N_("C on the coupler"),
    "C rocker": N_("C on the rocker"),
    "D rocker": N_("D on the rocker"),
}
# Frames crowd round the blow, so the animation slows down there.
FROM_BLOW = around_blow(140)
PLAYBACK: dict[str, Any] = {"seconds": 7, "frame": int(np.argmax(np.radians(-30) < FROM_BLOW))}


def three_kinds() -> Scene:
    """Each kind shortly before its blow, with the links in tension and in compression."""
    panels = []
    for kind, name in KINDS.items():
        hammer = Hammer.of_kind(kind, 80, CRANK, 80, 80)
        forces = solve_forces(hammer.turn([hammer.blow_angle - np.radians(10)], SPEED))
        panels.append(_stressed_scheme(forces, title=_(name)))
    return Scene(Row(panels), height=190)


def pin_explorer() -> Explorer:
    """Every pin force along and across its link, and the driving torque, at constant speed."""

    def draw(pin: str, rpm: float, m2: float, weight: bool, **sizes: Any) -> Scene:
        hammer = Hammer.of_kind(b=CRANK, coupler_mass=m2, gravity=9.81 * weight, **sizes)
        speed, angles = rpm * np.pi / 30, hammer.blow_angle + FROM_BLOW
        forces = solve_forces(hammer.turn(angles, speed))
        along, across = along_and_across(forces, *pin.split())
        note = _("Impact ratio u_31 = {ratio}. The rocker loses {energy} J in the blow.").format(
            ratio=number(hammer.impact.u31.impact, 2), energy=number(hammer.blow_energy(speed))
        )
        peak = number(np.hypot(along, across).max(), 1)
        note += "\n" + _("The largest force in this pin is {peak} N.").format(peak=peak)
        degrees, marks = np.degrees(angles), _blow_marks(hammer)
        if weight and m2:
            # The height of the spike would only tell how near the blow the samples lie.
            hidden = np.abs(FROM_BLOW) < np.radians(2)
            along, across = (np.where(hidden, np.nan, part) for part in (along, across))
            marks.append(Band(*degrees[hidden][[0, -1]], opacity=0.45))
            note = _("In the grey band the coupler's weight makes the forces grow without bound.")
        parts = {_("along the link"): along, _("across the link"): across}
        axis = _angle_axis(hammer)
        plots = [
            curves(degrees, parts, ylabel=_("Force, N"), extra=marks, **axis),
            curves(degrees, {"": forces.drive}, ylabel=_("Driving moment M_d, N·m"),
                   colours=["green"], extra=marks[:1], **axis),
        ]  # fmt: skip
        readouts = [
            _angle_readout(degrees),
            Readout(_("along: {} N"), along, 1),
            Readout(_("across: {} N"), across, 1),
            Readout(_("M_d = {} N·m"), forces.drive, 2),
        ]
        content = Row([_stressed_scheme(forces), Column(plots)], sizes=(2, 3))
        return Scene(content, note=note, readouts=readouts, height=390, **PLAYBACK)

    controls = [
        *_size_controls(frame=60),
        Choice("pin", _("Pin force"), {pin: _(name) for pin, name in PINS.items()}, "C rocker"),
        Slider("rpm", _("Crank speed"), 300, 20, 600, 10, unit=_("rpm"), reach=(1, 6000)),
        Slider("m2", _("Coupler mass"), 0, 0, 1, 0.05, unit=_("kg"), reach=MASS_REACH),
        Checkbox("weight", _("Count the weight")),
    ]
    return Explorer(draw, controls, name="pin_forces")


def plan_explorer() -> Explorer:
    """The dyad alone under its forces and couples, beside the plan of the forces."""

    def draw(m2: float, m3: float, **sizes: Any) -> Scene:
        hammer = Hammer.of_kind(b=CRANK, coupler_mass=m2, rocker_mass=m3, **sizes)
        motion = hammer.turn(hammer.blow_angle + FROM_BLOW, SPEED)
        forces = solve_forces(motion)
        plan = force_plans(forces)[0]
        drawing = free_body(forces, plan.links, values=False, title=_("The dyad alone"))
        readouts = [_angle_readout(np.degrees(motion.inputs))]
        for symbol in ("R_{12}^{n}", "R_{12}^{τ}", "R_{03}^{n}", "R_{03}^{τ}"):
            readouts.append(Readout(f"|{symbol}| = " + _("{} N"), plan.arrow(symbol).size, 0))
        content = Row([drawing, plan_panel(plan, millimetres=140, rescale=True, fill=1.3)])
        frame = int(np.argmax(np.radians(-70) < FROM_BLOW))
        note = plan.equations[0]
        return Scene(content, note=note, readouts=readouts, height=470, seconds=12, frame=frame)

    controls = [
        *_size_controls(frame=70),
        Slider("m2", _("Coupler mass"), 0.8, 0, 2, 0.1, unit=_("kg"), reach=MASS_REACH),
        Slider("m3", _("Bar on the rocker"), 0, 0, 2, 0.1, unit=_("kg"), reach=MASS_REACH),
    ]
    return Explorer(draw, controls, name="force_plan")


def flywheel_explorer() -> Explorer:
    """The size of the coupler's force when the crank coasts, against the same at constant speed."""

    def draw(flywheel: float, **sizes: Any) -> Scene:
        hammer = Hammer.of_kind(b=CRANK, **sizes)
        inertia = flywheel * hammer.rocker_inertia
        offsets = np.r_[
            around_blow(200, np.radians(120))[:100], np.radians([0.05, *range(2, 31, 2)])
        ]
        run = hammer.coast(hammer.blow_angle + offsets, SPEED, inertia)
        forces = solve_forces(run.motion)
        coasting, steady = (
            np.abs(along_and_across(each, "C", "coupler")[0])
            for each in (forces, solve_forces(run.motion.at_speed(SPEED)))
        )
        degrees, blow = np.degrees(run.inputs), np.flatnonzero(offsets < 0)[-1]
        peak = coasting[: blow + 1].argmax()
        note = _(
            "Coasting: a peak of {peak} N at φ_1 = {angle}°, and {last} N at the blow. "
            "Constant speed: {steady} N at the blow.\n"
            "The blow takes {energy} J; at constant speed it would take {most} J."
        ).format(
            peak=number(coasting[peak], 0),
            angle=number(degrees[peak], 0),
            last=number(coasting[blow], 0),
            steady=number(steady[blow], 0),
            energy=number(hammer.blow_energy(SPEED, inertia), 2),
            most=number(hammer.blow_energy(SPEED), 2),
        )
        # The curve of constant speed may leave the plot: it can be a thousand times as high.
        top = 1.06 * max(coasting.max(), min(steady.max(), 1.6 * coasting[peak]))
        style: dict[str, Any] = _angle_axis(hammer, 30) | {"extra": _blow_marks(hammer)}
        style |= {"colours": ("blue", "grey"), "dashes": ("solid", "dashed")}
        series = {_("coasting"): coasting, _("constant speed"): steady}
        plots = [
            curves(degrees, series, ylabel=_("Size of the coupler's force |N|, N"),
                   ylim=(0, top), **style),
            curves(degrees, {"": run.speed / SPEED}, ylabel=_("Crank speed ω_1/ω_0"),
                   ylim=(0, 1.1), **style),
        ]  # fmt: skip
        content = Row([_stressed_scheme(forces), Column(plots, sizes=(4, 3))], sizes=(2, 3))
        readouts = [_angle_readout(degrees), Readout("|N| = " + _("{} N"), coasting, 0)]
        frame = int(np.argmax(offsets > np.radians(-30)))
        return Scene(content, note=note, readouts=readouts, height=420, seconds=7, frame=frame)

    controls = [
        *_size_controls(frame=52),
        Slider("flywheel", _("Flywheel J₁/J₃"), 10, 1, 100, 1, reach=(0.1, 10_000)),
    ]
    return Explorer(draw, controls, name="flywheel")


def growth_explorer() -> Explorer:
    """Peak force against impact ratio, on logarithmic scales, as one link shrinks towards b."""

    def draw(other: float, coasting: bool, flywheel: float) -> Scene:
        shapes: list[Shape] = []
        columns, slopes = {}, []
        for (kind, name), colour in zip(KINDS.items(), ("blue", "red", "green"), strict=True):
            rows = []
            for shrinking in CRANK * (1 + np.geomspace(3, 0.1, 10)):
                c = shrinking if kind == "frame" else other
                hammer = Hammer.of_kind(kind, shrinking, CRANK, c, other)
                inertia = flywheel * hammer.rocker_inertia if coasting else np.inf
                rows.append((abs(hammer.impact.u31.impact), hammer.peak_force(SPEED, inertia)))
            points = np.log10(rows)
            shapes += [
                Line(points, colour=colour, legend=_(name)),
                Marker(points[-1], colour=colour),
            ]
            slopes.append(np.divide(*(points[-1] - points[-2])[::-1]))
            for heading, column in zip(("|u_31|", _("Peak force, N")), np.transpose(rows)):
                columns[f"{_(name)}: {heading}"] = column
        for power, start in ((1, 1.2), (3, 3.8)):
            guide = np.array(
                [[np.log10(3), start], [np.log10(20), start + power * np.log10(20 / 3)]]
            )
            shapes.append(Line(guide, colour="grey", width=1, dash="dashed"))
            shapes.append(Label(guide[1], f"∼ |u_31|^{{{power}}}", side="e", colour="grey"))
        panel = Panel(
            shapes,
            xlabel=_("Impact ratio |u_31|"),
            ylabel=_("Peak force, N"),
            xlim=(np.log10(0.35), np.log10(32)),
            ylim=(0, 6.5),
            xticks={np.log10(ratio): number(ratio) for ratio in (0.5, 1, 2, 5, 10, 20)},
            yticks={power: f"10^{{{power}}}" for power in range(7)},
            columns=columns,
        )
        note = _("Slope at the dot: {coupler} (longest coupler), {rocker} (longest rocker).")
        return Scene(
            panel, note=note.format(coupler=number(slopes[0], 1), rocker=number(slopes[1], 1))
        )

    controls: list[Slider | Checkbox] = [
        Slider("other", _("Other middle link"), 80, 48, 160, 1, unit=_("mm")),
        Checkbox("coasting", _("The crank coasts")),
        Slider("flywheel", _("Flywheel J₁/J₃"), 10, 1, 100, 1, when={"coasting": [True]}),
    ]
    return Explorer(draw, controls, name="peak_force")


def _size_controls(frame: float) -> list[Choice | Slider]:
    """The kind, and the two middle lengths. The longest link follows from them."""
    controls: list[Choice | Slider] = [
        Choice("kind", _("Mechanism"), {kind: _(name) for kind, name in KINDS.items()})
    ]
    for name, link, label, value in (
        ("a", "frame", _("Frame a"), frame),
        ("c", "coupler", _("Coupler c"), 80),
        ("d", "rocker", _("Rocker d"), 80),
    ):
        when = {"kind": [kind for kind in KINDS if kind != link]}
        controls.append(
            Slider(name, label, value, 44, 160, 1, unit=_("mm"), when=when, reach=LENGTH_REACH)
        )
    return controls


def _stressed_scheme(forces: Forces, title: str = "") -> Panel:
    """The scheme, each link tinted by the sign of the force along it."""
    motion = forces.motion
    states = ((1, "sky", _("tension")), (-1, "orange", _("compression")))
    tints: list[Shape] = [
        Marker((np.nan, np.nan), symbol="square", colour=colour, legend=name)
        for _sign, colour, name in states
    ]
    for link, ends in ENDS.items():
        bar = np.stack([place(motion, pin) for pin in ends], axis=1)
        along = along_and_across(forces, ends[1], link)[0]
        for sign, colour, _name in states:
            tints.append(Line(bar, colour=colour, width=10, opacity=0.8, shown=sign * along > 0))
    return Panel([*tints, *scheme(motion)], equal=True, title=title)


def _blow_marks(hammer: Hammer) -> list[Shape]:
    return [Rule(x=np.degrees(hammer.blow_angle), colour="ink", dash="dotted")]


def _angle_axis(hammer: Hammer, step: int = 45) -> dict[str, Any]:
    ticks = np.degrees(hammer.blow_angle) + np.arange(-180, 181, step)
    return {"xlabel": _("Crank angle φ_1, °"), "xticks": ticks.tolist()}


def _angle_readout(degrees: np.ndarray) -> Readout:
    return Readout("φ_1 = {}°", degrees, 1)
