"""The three machines in motion, and the loader near its dead positions."""

import numpy as np

from ...i18n import _
from ...linkage import Motion, sweep, travel
from ...view import (
    Band,
    Checkbox,
    Choice,
    Explorer,
    Line,
    Marker,
    Panel,
    Readout,
    Rule,
    Scene,
    Shape,
    Slider,
    force_arrows,
    in_si,
    in_unit,
    number,
    place,
)
from ...view.scene.marks import Array
from ...view.widgets.controls import Control
from .machines import MACHINES, POSITIONS, length_sliders, machine_choice, mechanism, speed_slider
from .pictures import (
    BODIES,
    COLOURS,
    TOOLS,
    handles,
    length_curves,
    lengths_of,
    picture,
    stroke_scene,
)
from .strokes import quick_stroke, working_stroke


def _machine(kind: str, whole: bool) -> Scene:
    motion = working_stroke(kind, {})[0]
    outlines = TOOLS[kind] | (BODIES[kind] if whole else {})
    drawing = Panel(picture(kind, motion, outlines=outlines), equal=True)
    return stroke_scene(motion, drawing, [], [])


def machine_explorer() -> Explorer:
    """An explorer of the three machines, each as an outline that moves with its scheme."""
    controls: list[Control] = [machine_choice(), Checkbox("whole", _("Whole machine"), True)]
    return Explorer(_machine, controls, name="hydraulic_machines")


def _link_plots(motion: Motion) -> list[Panel]:
    colours = [COLOURS[link] for link in "1245"]
    return [
        length_curves(
            motion,
            {f"{letter}_{link}": rate(link) for link in "1245"},
            label,
            colours=colours,
            dashes=("solid", "dashdot", "dashed", "dotted"),
        )
        for letter, rate, label in (
            ("ω", motion.omega, _("ω, rad/s")),
            ("ε", motion.epsilon, _("ε, rad/s²")),
        )
    ]


def _point_plots(motion: Motion, point: str) -> list[Panel]:
    return [
        length_curves(
            motion,
            {
                f"|{letter}_{point}|": np.hypot(*rate.T),
                f"{letter}_x": rate[:, 0],
                f"{letter}_y": rate[:, 1],
            },
            label,
            colours=("ink", "blue", "red"),
            dashes=("solid", "dashed", "dotted"),
        )
        for letter, rate, label in (
            ("v", motion.velocity(point), _("v, m/s")),
            ("a", motion.acceleration(point), _("a, m/s²")),
        )
    ]


def _motion(kind: str, show: str, speed: float, acceleration: float, **sizes: float) -> Scene:
    rates = in_si(speed, "mm/s"), in_si(acceleration, "mm/s²")
    motion, warning = quick_stroke(kind, sizes, *rates)
    shapes = picture(kind, motion, handles=handles(kind), angles={"1": "α"})
    if show == "links":
        plots = _link_plots(motion)
    else:
        path, velocity = place(motion, show), motion.velocity(show)
        scale = (250 if kind == "b" else 500) / np.hypot(*velocity.T).max()
        shapes.insert(0, Line(path, colour="grey", width=1.2, dash="dashed"))
        shapes += force_arrows(path, velocity, scale, f"v_{show}", "ink")
        plots = _point_plots(motion, show)
    readouts = [
        Readout("α = {}°", np.degrees(motion.angle("1")), 0),
        Readout(_("ω_1 = {} rad/s"), motion.omega("1"), 3),
        Readout(_("ε_1 = {} rad/s²"), motion.epsilon("1"), 3),
    ]
    return stroke_scene(motion, Panel(shapes, equal=True), plots, readouts, warning)


def motion_explorer() -> Explorer:
    """An explorer of the links' ω and ε, or a point's v and a, over the cylinder's stroke."""
    points = {name: _("Point {name}").format(name=name) for name in "KEAB"}
    controls: list[Control] = [
        machine_choice(),
        speed_slider(),
        Slider(
            "acceleration", _("Piston a_32"), 0, -200, 200, 10, unit=_("mm/s²"), reach=(-5e3, 5e3)
        ),
        Choice("show", _("Curves of"), {"links": _("All links"), **points}),
        *length_sliders(),
    ]
    return Explorer(_motion, controls, name="hydraulic_motion")


def det_h(motion: Motion) -> Array:
    """det H of scheme a or b in m⁴, with the columns ω1, ω2, ω4, ω5."""
    O, A, B, C, D, E = (motion.position(point) @ (1, 1j) for point in "OABCDE")
    zero = 0 * O
    first, second = 1j * np.array([[A - O, B - A, C - B, zero], [E - O, zero, C - D, D - E]])
    rows = np.array([first.real, first.imag, second.real, second.imag])
    return np.linalg.det(rows.transpose(2, 0, 1))


def _ends(shortest: float, longest: float, speed: float) -> Scene:
    loader = mechanism("a")
    low, high = travel(loader) or (0, 0)
    # Cosine spacing crowds the samples at the dead positions, where the curves are steep.
    spread = (1 - np.cos(np.linspace(0.01, np.pi - 0.01, 161))) / 2
    whole = sweep(loader, low + (high - low) * spread, in_si(speed, "mm/s"))
    used = sweep(
        loader, in_si(np.linspace(shortest, longest, POSITIONS), "mm"), in_si(speed, "mm/s")
    )
    omega = used.omega("1")

    def plot(values: Array, now: Array, label: str, limits: tuple[float, float] | None) -> Panel:
        marks: list[Shape] = [
            Band(shortest, longest, colour="sky"),
            Rule(y=0),
            *(Rule(x=in_unit(end, "mm"), colour="red", dash="dashed") for end in (low, high)),
            Marker(np.column_stack([lengths_of(used), now]), colour="blue"),
        ]
        options = {"cursor": False, "extra": marks, "xlim": (680, 1300), "ylim": limits}
        return length_curves(whole, {"": values}, label, **options)

    plots = [
        plot(whole.omega("1"), omega, _("ω_1, rad/s"), (0, max(speed / 80, 1.1 * omega.max()))),
        plot(det_h(whole), det_h(used), _("det H, m⁴"), None),
    ]
    note = _(
        "The stroke is shaded; dashed lines are dead positions. At the ends of the stroke, "
        "ω_1 is {first} and {last} times its least value."
    )
    first, last = (number(each, 1) for each in omega[[0, -1]] / omega.min())
    lines: list[Shape] = []
    for ends in ("OC", "AB", "ED"):
        start, end = (place(used, point) for point in ends)
        line = np.stack([start - 4 * (end - start), end + 4 * (end - start)], axis=1)
        lines.append(Line(line, colour="grey", width=1, dash="dashdot", fit=False))
    drawing = Panel([*lines, *picture("a", used, omegas=["1"])], equal=True)
    readouts = [
        Readout(_("ω_1 = {} rad/s"), omega, 3),
        Readout(_("Bucket speed {} m/s"), np.hypot(*used.velocity("K").T), 2),
    ]
    return stroke_scene(used, drawing, plots, readouts, note.format(first=first, last=last))


def ends_explorer() -> Explorer:
    """ω1 and det H between the loader's dead positions, with a stroke of the reader's choice."""
    shortest, longest = MACHINES["a"].stroke
    controls: list[Control] = [
        Slider("shortest", _("Retracted l"), shortest, 696, 900, 1, unit=_("mm")),
        Slider("longest", _("Extended l"), longest, 1000, 1283, 1, unit=_("mm")),
        speed_slider(),
    ]
    return Explorer(_ends, controls, name="dead_positions")
