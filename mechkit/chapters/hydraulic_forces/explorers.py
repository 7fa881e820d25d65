"""Reactions, the friction loop, and the choice of a cylinder."""

import numpy as np

from ...i18n import _
from ...linkage.plans.free_bodies import actions_on, at_contacts
from ...view import (
    Band,
    Choice,
    Explorer,
    Panel,
    Polygon,
    Readout,
    Rule,
    Scene,
    Shape,
    Slider,
    in_unit,
    number,
)
from ...view.plans import free_body
from ...view.widgets.controls import Control
from ..hydraulic_kinematics.machines import length_sliders, machine_choice, speed_slider
from ..hydraulic_kinematics.pictures import (
    BODIES,
    TOOLS,
    handles,
    length_curves,
    picture,
    stroke_scene,
)
from ..hydraulic_kinematics.strokes import working_stroke
from .figures import body_title
from .loading import BORES, efficiency, loaded, piston_area

# The loader as the chapter works it: the friction coefficient, the bore in mm, the speed in mm/s.
USUAL_MU, USUAL_BORE, USUAL_SPEED = 0.12, 100, 100


def _load_slider() -> Slider:
    return Slider("load", _("Working load F"), 10, 1, 30, 1, unit=_("kN"), reach=(0.1, 200))


def _mu_slider() -> Slider:
    return Slider("mu", _("Friction μ"), USUAL_MU, 0, 0.4, 0.01, reach=(0, 1))


def _gauge(load: float) -> Scene:
    stroke = working_stroke("a", {})[0]
    up, down = (loaded(stroke, load, USUAL_MU, way * USUAL_SPEED) for way in (1, -1))
    shapes = picture("a", up.motion, outlines=TOOLS["a"] | BODIES["a"], loads=True)
    readouts = [
        Readout(_("Lifting: {} MPa"), up.drive / piston_area(USUAL_BORE), 1),
        Readout(_("Lowering: {} MPa"), down.drive / piston_area(USUAL_BORE), 1),
    ]
    return stroke_scene(stroke, Panel(shapes, equal=True), [], readouts)


def gauge_explorer() -> Explorer:
    """An explorer of the whole loader, with the oil's pressure on the way up and down."""
    return Explorer(_gauge, [_load_slider()], name="gauge")


def _reactions(kind: str, body: str, way: int, load: float, mu: float, speed: float) -> Scene:
    forces = loaded(working_stroke(kind, {})[0], load, mu, way * speed)
    motion, mech = forces.motion, forces.motion.mechanism
    sizes = {
        pin: in_unit(np.hypot(*forces.reaction(pin, links[1]).T), "kN")
        for pin, links in sorted(mech.pins.items())
    }
    contacts = {
        f"R{prime}_{slide.on}{slide.link}": in_unit(force, "kN")
        for name, slide in mech.slides.items()
        for prime, force in zip("′″", forces.contact_forces(name).T)
    }
    plots = [
        length_curves(motion, sizes, _("In pins, kN"), dashes=("solid", "dashed")),
        length_curves(motion, contacts, _("In guides, kN"), dashes=("solid", "dashed")),
    ]
    readouts = [
        Readout(action.symbol + " = {} " + _("kN"), in_unit(action.size, "kN"), 2)
        for action in at_contacts(forces, actions_on(forces, body, loads=[]))
        if action.kind == "reaction"
    ]
    return stroke_scene(motion, free_body(forces, list(body), values=False), plots, readouts)


def reactions_explorer() -> Explorer:
    """An explorer of one body alone under its forces, beside the curves of all reactions."""
    bodies = {links: body_title(links) for links in ("1", "23", "2", "3", "4", "5")}
    controls: list[Control] = [
        machine_choice(),
        Choice("body", _("Free body"), bodies),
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
    note = warning or heat.format(heat=number(float(np.trapezoid(push - pull, lengths)), 0))
    shapes = picture(kind, out.motion, loads=True, handles=handles(kind))
    readouts = [Readout(_("Extension: {} kN"), push, 1), Readout(_("Retraction: {} kN"), pull, 1)]
    return stroke_scene(stroke, Panel(shapes, equal=True), plots, readouts, note)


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
    drawing = Panel(picture("a", motion, loads=True), equal=True)
    return stroke_scene(motion, drawing, [plot], [Readout(_("p = {} MPa"), needed, 1)], note)


def bore_explorer() -> Explorer:
    """The pressure that the loader needs over its stroke, against the pressure that it has."""
    controls: list[Control] = [
        Choice("bore", _("Bore, mm"), {bore: str(bore) for bore in BORES[2:]}, USUAL_BORE),
        Slider("pressure", _("Relief pressure"), 16, 6, 32, 0.5, unit=_("MPa"), reach=(1, 100)),
        Slider("flow", _("Pump flow"), 30, 10, 60, 1, unit=_("L/min"), reach=(1, 200)),
        _load_slider(),
        _mu_slider(),
    ]
    return Explorer(_bore, controls, name="bore")
