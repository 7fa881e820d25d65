"""Reactions, the friction loop, and the choice of a cylinder."""

import numpy as np

from ...i18n import _
from ...linkage import Forces, Motion, sweep
from ...view import (
    Band,
    Choice,
    Column,
    Explorer,
    Panel,
    Polygon,
    Readout,
    Row,
    Rule,
    Scene,
    Shape,
    Slider,
    force_arrows,
    in_unit,
    number,
    place,
)
from ...view.scene.marks import Array
from ...view.widgets.controls import Control
from ..hydraulic_kinematics.machines import (
    POSITIONS,
    length_sliders,
    machine_choice,
    mechanism,
    speed_slider,
)
from ..hydraulic_kinematics.pictures import COLOURS, length_curves, lengths_of, picture
from ..hydraulic_kinematics.strokes import working_stroke
from .loading import BORES, efficiency, loaded, piston_area

# The longest arrow on each machine, in its millimetres.
ARROW = {"a": 1100, "b": 450, "c": 1000}


def _load_slider() -> Slider:
    return Slider("load", _("Working load P"), 10, 1, 30, 1, unit=_("kN"))


def _mu_slider() -> Slider:
    return Slider("mu", _("Friction μ"), 0.12, 0, 0.4, 0.01)


def _load_arrows(kind: str, motion: Motion, links: str = "12345") -> list[Shape]:
    """The working loads, shown by direction only."""
    return [
        shape
        for each in motion.mechanism.loads
        if each.link in links and each.point
        for shape in force_arrows(
            place(motion, each.point),
            each.force,
            0.5 * ARROW[kind] / np.hypot(*each.force),
            "P",
            "grey",
        )
    ]


def loaded_loader() -> Scene:
    """The loader in the position that the chapter works through."""
    motion = sweep(mechanism("a"), [1.0])
    shapes = [*picture("a", motion), *_load_arrows("a", motion)]
    return Scene(Panel(shapes, equal=True), width=560, height=320)


def _acting_on(forces: Forces, body: str) -> list[tuple[str, Array, Array]]:
    """The name, place and force of each reaction on a body, which is a string of links."""
    motion, mech = forces.motion, forces.motion.mechanism
    found = [
        (f"R_{pin}", motion.position(pin), forces.reaction(pin, on=link))
        for link in body
        for pin, links in mech.pins.items()
        if link in links
    ]
    if "guide" in mech.slides and body in ("4", "5"):
        found.append(
            (
                "R_54" if body == "5" else "R_45",
                motion.position("E"),
                forces.reaction("guide", body),
            )
        )
    return found


def _reactions(kind: str, body: str, way: int, load: float, mu: float, speed: float) -> Scene:
    forces = loaded(working_stroke(kind, {})[0], load, mu, way * speed)
    motion, mech = forces.motion, forces.motion.mechanism
    acting = _acting_on(forces, body)
    largest = max(np.hypot(*force.T).max() for _name, _at, force in acting)
    shapes = picture(
        kind, motion, colours=dict.fromkeys(COLOURS, "grey") | {x: COLOURS[x] for x in body}
    )
    shapes += _load_arrows(kind, motion, body)
    for name, at, force in acting:
        shapes += force_arrows(in_unit(at, "mm"), force, ARROW[kind] / largest, name, "ink")
    sizes = {
        f"R_{pin}": in_unit(np.hypot(*forces.reaction(pin, links[1]).T), "kN")
        for pin, links in sorted(mech.pins.items())
    }
    contacts = {
        f"R{prime}_{slide.link}{slide.on}": in_unit(force, "kN")
        for name, slide in mech.slides.items()
        for prime, force in zip("′″", forces.contact_forces(name).T)
    }
    plots = [
        length_curves(motion, sizes, _("In pins, kN"), dashes=("solid", "dashed")),
        length_curves(motion, contacts, _("In guides, kN"), dashes=("solid", "dashed")),
    ]
    return Scene(
        Row([Panel(shapes, equal=True), Column(plots)], sizes=(2, 3)),
        readouts=[
            Readout(_("l = {} mm"), lengths_of(motion), 0),
            *(
                Readout(name + " = {} " + _("kN"), in_unit(np.hypot(*force.T), "kN"), 1)
                for name, _at, force in acting
            ),
        ],
        playback="rock",
        frame=POSITIONS // 2,
        height=420,
    )


def reactions_explorer() -> Explorer:
    """The reactions on one body as arrows, and all of them as curves."""
    bodies = {link: _("Link {number}").format(number=link) for link in "145"}
    controls: list[Control] = [
        machine_choice(),
        Choice("body", _("Reactions on"), bodies | {"23": _("Frozen cylinder")}),
        Choice("way", _("Stroke direction"), {1: _("Extension"), -1: _("Retraction")}),
        _load_slider(),
        _mu_slider(),
        speed_slider(),
    ]
    return Explorer(_reactions, controls, name="reactions")


def _loop(kind: str, load: float, mu: float, speed: float, **sizes: float) -> Scene:
    stroke, warning = working_stroke(kind, sizes)
    out, back = (loaded(stroke, load, mu, way * speed) for way in (1, -1))
    # By the balance of power, this is the force without friction.
    ideal = out.drive - out.friction_power / out.motion.speed
    push, pull = in_unit(out.drive, "kN"), in_unit(back.drive, "kN")
    lengths = in_unit(stroke.inputs, "mm")
    eta = 100 * np.array([efficiency(out), efficiency(back)])
    loop = np.column_stack([np.r_[lengths, lengths[::-1]], np.r_[push, pull[::-1]]])
    plots = [
        length_curves(
            stroke,
            {
                _("Extension"): push,
                _("Retraction"): pull,
                _("Without friction"): in_unit(ideal, "kN"),
            },
            _("F_d, kN"),
            colours=("red", "blue", "grey"),
            dashes=("solid", "dashed", "dotted"),
            extra=[Polygon(loop, colour="orange", opacity=0.25)],
        ),
        length_curves(
            stroke,
            {_("Extension"): eta[0], _("Retraction"): eta[1]},
            "η, %",
            ylim=(min(80, eta.min() - 2), 101),
            colours=("red", "blue"),
            dashes=("solid", "dashed"),
        ),
    ]
    heat = _("Friction turns {heat} J into heat in one stroke out and back: the area of the loop.")
    shapes = [*picture(kind, stroke), *_load_arrows(kind, out.motion)]
    return Scene(
        Row([Panel(shapes, equal=True), Column(plots, sizes=(4, 3))], sizes=(2, 3)),
        note=warning or heat.format(heat=number(float(np.trapezoid(push - pull, lengths)), 0)),
        readouts=[
            Readout(_("l = {} mm"), lengths_of(stroke), 0),
            Readout(_("Extension: {} kN"), push, 1),
            Readout(_("Retraction: {} kN"), pull, 1),
        ],
        playback="rock",
        frame=POSITIONS // 2,
        height=420,
    )


def loop_explorer() -> Explorer:
    """The cylinder's force out and back, and the efficiency."""
    controls: list[Control] = [
        machine_choice(),
        _load_slider(),
        _mu_slider(),
        speed_slider(),
        *length_sliders(),
    ]
    return Explorer(_loop, controls, name="friction_loop")


def _bore(bore: int, pressure: float, flow: float, load: float, mu: float) -> Scene:
    speed = flow * 1e6 / 60 / piston_area(bore)
    forces = loaded(working_stroke("a", {})[0], load, mu, speed)
    motion, needed = forces.motion, forces.drive / piston_area(bore)
    lengths, peak = in_unit(motion.inputs, "mm"), number(needed.max(), 1)
    marks: list[Shape] = [
        Rule(y=0),
        Rule(y=pressure, colour="red", dash="dashed", width=2, legend=_("Relief valve")),
    ]
    stalled = np.flatnonzero(needed > pressure)
    if len(stalled):
        runs = np.split(stalled, np.flatnonzero(np.diff(stalled) > 1) + 1)
        marks += [Band(*lengths[run[[0, -1]]], colour="red") for run in runs]
        note = _("The boom stalls near l = {length} mm. The whole lift needs {peak} MPa.").format(
            length=number(lengths[stalled[0]], 0), peak=peak
        )
    else:
        note = _("The lift takes {time} s at {speed} mm/s, and needs at most {peak} MPa.").format(
            time=number(np.ptp(lengths) / speed, 1), speed=number(speed, 0), peak=peak
        )
    plot = length_curves(
        motion,
        {_("Pressure needed"): needed},
        _("Pressure p, MPa"),
        extra=marks,
        ylim=(min(0, 1.1 * needed.min()), 1.15 * max(pressure, needed.max())),
    )
    shapes = [*picture("a", motion), *_load_arrows("a", motion)]
    return Scene(
        Row([Panel(shapes, equal=True), plot], sizes=(2, 3)),
        note=note,
        readouts=[
            Readout(_("l = {} mm"), lengths_of(motion), 0),
            Readout(_("p = {} MPa"), needed, 1),
        ],
        playback="rock",
        frame=POSITIONS // 2,
    )


def bore_explorer() -> Explorer:
    """The pressure that the loader needs over its stroke, against the pressure that it has."""
    controls: list[Control] = [
        Choice("bore", _("Bore, mm"), {bore: str(bore) for bore in BORES[2:]}, 100),
        Slider("pressure", _("Relief pressure"), 16, 6, 32, 0.5, unit=_("MPa")),
        Slider("flow", _("Pump flow"), 30, 10, 60, 1, unit=_("L/min")),
        _load_slider(),
        _mu_slider(),
    ]
    return Explorer(_bore, controls, name="bore")
