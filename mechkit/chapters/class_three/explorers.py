"""The chapter's explorers: every assembly, every branch, and the working range."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import lru_cache, partial

import numpy as np

from ...errors import AssemblyError
from ...i18n import N_, _
from ...linkage import Mechanism, Pose, assemble, keep_assembly, sketched_at, sweep, travel
from ...view import (
    Arrow,
    Column,
    Dots,
    Explorer,
    Label,
    Line,
    Marker,
    Panel,
    Preset,
    Readout,
    Row,
    Rule,
    Scene,
    Shape,
    Slider,
    curves,
    in_unit,
    number,
    place,
    scheme,
)
from ...view.drawing.annotations import dimension
from ...view.scene.shapes import Handle
from ...view.widgets.controls import Control, Values
from .branches import TURN, Branch, branches
from .dead_positions import dead_position_by, holding_lines, meeting_point
from .pictures import LENGTHS, LINKS, TURN_TICKS, pin, polynomial_panel
from .valve import NEUTRAL, Array, Valve, off_chord, xy

SIX = {"a": 15, "b": 55, "c1": 30, "c2": 50, "d": 65, "bx": 40, "by": 10, "phi1": 270}
# No variant of an exercise has these settings, so no explorer opens on an answer.
FIRST_ANGLE, FIRST_SWING = 75, 10
LONG_HANDLE = asdict(Valve(a=30, by=60)) | {"phi1": 90, "near": 45}
FOLD_CATCH = 4  # a click within so many degrees and millimetres of a fold is a click on it
LONGEST = 200  # mm, for a typed dimension
HANDLE_ANGLE = N_("Handle angle φ_1, °")
SPOOL_POSITION = N_("X_F, mm")
# Beyond these ends, the working assembly of the chapter's linkage soon ceases to exist.
WORKING = {"b": (25, 56), "d": (30, 80), "c2": (20, 50), "bx": (-5, 40), "by": (0, 66)}


def _dimensions(**ends: tuple[int, int]) -> list[Control]:
    sliders = (
        ("a", _("Handle a"), 5, 35),
        ("b", _("Rod b"), 25, 80),
        ("d", _("Rocker d"), 20, 80),
        ("c1", _("Lever c_1"), 10, 50),
        ("c2", _("Lever c_2"), 10, 50),
        ("bx", _("Pivot E, b_x"), -40, 40),
        ("by", _("Pivot E, b_y"), 0, 80),
    )
    start = asdict(Valve())
    controls: list[Control] = []
    for name, label, *usual in sliders:
        low, high = ends.get(name, usual)
        reach = (-LONGEST if name in ("bx", "by") else 1, LONGEST)
        controls.append(Slider(name, label, start[name], low, high, 1, unit=_("mm"), reach=reach))
    return controls


def _handle() -> Slider:
    return Slider("phi1", _("Handle φ_1"), FIRST_ANGLE, 0, 360, 1, unit="°")


def _turn_handle(x: float, y: float, _frame: int, _free: Sequence[str]) -> dict[str, float]:
    return {"phi1": round(np.degrees(np.arctan2(y, x))) % 360}


def _move_pivot(x: float, y: float, _frame: int, _free: Sequence[str]) -> dict[str, float]:
    return {"bx": round(x), "by": round(y)}


def _grips(pose: Pose, valve: Valve, phi1: float) -> list[Handle]:
    """In a picture of one position, B turns the handle and E moves the pivot."""
    return [
        Handle(place(pose, "B"), "B", {"phi1": phi1}, _turn_handle),
        Handle(place(pose, "E"), "E", {"bx": valve.bx, "by": valve.by}, _move_pivot),
    ]


def _within_travel(mech: Mechanism, degrees: float) -> float:
    """This direction of the handle, or the last whole degree before a dead position."""
    ends = travel(mech)
    if ends is None:
        return degrees
    low, high = np.degrees(ends)
    turns = round(((low + high) / 2 - degrees) / 360)
    return float(np.clip(degrees + 360 * turns, np.ceil(low), np.floor(high)))


def _on_its_branch(grip: Handle, pose: Pose, near: float) -> Handle:
    """The grip, also moving the slider `near`, so that the assembly which is drawn stays drawn."""

    def move(x: float, y: float, frame: int, free: Sequence[str]) -> dict[str, float]:
        moved = dict(grip.move(x, y, frame, free))
        mech, angle = sketched_at(pose.mechanism, pose), pose.input
        if "phi1" in moved:
            moved["phi1"] = _within_travel(mech, moved["phi1"])
            angle = np.radians(moved["phi1"])
            moved["phi1"] %= 360
        else:
            mech = keep_assembly(mech, mech.with_dimensions(**moved))
        return moved | {"near": place(sweep(mech, [angle]), "F")[0, 0]}

    return replace(grip, sets={**grip.sets, "near": near}, move=move)


def _assemblies(valve: Valve, phi1: float) -> list[Pose]:
    poses = assemble(valve.mechanism(), np.radians(phi1))
    return sorted(poses, key=lambda pose: pose.angle("lever") % TURN)


def _count(poses: list[Pose]) -> str:
    return _("Assemblies at this angle: {count}.").format(count=len(poses))


def _extent(poses: list[Pose], valve: Valve) -> Array:
    """The corners of a box round all the poses."""
    points = xy(np.array([0, valve.E, *(pin(pose, name) for pose in poses for name in "BCDF")]))
    return np.array([points.min(axis=0) - 6, points.max(axis=0) + 6])


def _draw_assemblies(phi1: float, **sizes: float) -> Scene:
    valve = Valve(**sizes)
    poses = _assemblies(valve, phi1)
    # One scale for all: each panel holds an unseen box, as large as the largest assembly.
    boxes = [_extent([pose], valve) for pose in poses]
    half = np.max([box[1] - box[0] for box in boxes] or [(1, 1)], axis=0) / 2
    panels = []
    for count, (pose, box) in enumerate(zip(poses, boxes), 1):
        shapes = scheme(pose, colours=LINKS, numbers=False, size=half.max() / 14)
        shapes.append(Line(box.mean(axis=0) + np.array([-half, half]), opacity=0))
        shapes += _grips(pose, valve, phi1)
        title = _("#{count}: X_F ≈ {X} mm").format(count=count, X=number(pin(pose, "F").real, 0))
        panels.append(Panel(shapes, equal=True, title=title))
    across = 3 if len(panels) > 4 else 2
    panels += [Panel([])] * (-len(panels) % across if panels else across)
    roots = [pose.angle("lever") for pose in poses]
    plot = polynomial_panel(partial(valve.polynomial, np.radians(phi1)), roots, numbered=True)
    gallery = Column([Row(panels[i : i + across]) for i in range(0, len(panels), across)])
    return Scene(Row([gallery, plot], sizes=(across, 1.1)), note=_count(poses), height=440)


def assembly_explorer() -> Explorer:
    """All assemblies side by side, and the polynomial whose roots they are.

    Drag B to turn the handle, and E to move the rocker's pivot.
    """
    controls: list[Control] = [*_dimensions(), _handle(), Preset(_("Six assemblies"), SIX)]
    return Explorer(_draw_assemblies, controls, name="assemblies")


def _within_a_turn(branch: Branch) -> Array:
    """A branch's points for a plot from 0° to 360°, broken where it leaves one side."""
    degrees = np.degrees(branch.phi1) % 360
    jumps = np.flatnonzero(abs(np.diff(degrees)) > 180) + 1
    return np.insert(np.column_stack([degrees, branch.X]), jumps, np.nan, axis=0)


def _draw_branches(phi1: float, near: float, **sizes: float) -> Scene:
    valve = Valve(**sizes)
    found, poses = branches(valve), _assemblies(valve, phi1)
    if not found:
        raise AssemblyError(_("These links cannot be assembled at any angle of the handle."))
    lines = [_within_a_turn(branch) for branch in found]
    folds = np.reshape([line[0] for line, one in zip(lines, found) if not one.closed], (-1, 2))
    spools = np.array([pin(pose, "F").real for pose in poses])
    shapes: list[Shape] = [Rule(x=phi1)]
    gap = np.full((1, 2), np.nan)
    for sign, colour, legend in ((1, "blue", "Δ > 0"), (-1, "orange", "Δ < 0")):
        parts = [np.vstack([line, gap]) for line, one in zip(lines, found) if one.sign == sign]
        shapes.append(Line(np.vstack([gap, *parts]), colour=colour, legend=legend))
    shapes.append(Dots(folds, symbol="diamond", colour="red", size=4.5, legend=_("fold")))
    shapes.append(Dots(xy(phi1 + 1j * spools), size=3.5, legend=_("root of P")))

    drawing: list[Shape] = []
    note = _count(poses)
    if poses:
        chosen = poses[np.argmin(abs(spools - near))]
        # The slider's whole degrees never hit a dead position, so the last of them stands for it.
        dead = dead_position_by(chosen, folds)
        drawn = dead or chosen
        X, box = pin(drawn, "F").real, _extent([drawn], valve)
        shapes.append(Marker((phi1, X), symbol="ring", size=7))
        shapes.append(Marker((phi1, X), size=3.5))
        drawing = [*holding_lines(drawn, box), *scheme(drawn, colours=LINKS, size=np.ptp(box) / 28)]
        drawing.append(Line(box, opacity=0))
        drawing += [_on_its_branch(grip, chosen, near) for grip in _grips(chosen, valve, phi1)]
        if dead:
            drawing += meeting_point(dead, box)
            note = _("The nearest dead position is drawn: φ_1 = {angle}°, Δ = 0.").format(
                angle=number(np.degrees(dead.input) % 360, 1)
            )
        else:
            delta = valve.determinant(*(chosen.angle(link) for link in ("rod", "lever", "rocker")))
            note += " " + _("The one drawn has X_F ≈ {X} mm and Δ = {delta} mm.").format(
                X=number(X, 0), delta=number(float(delta), 1)
            )
    table = np.vstack([part for line in lines for part in (line, gap)])
    plot = Panel(
        shapes,
        xlabel=_(HANDLE_ANGLE),
        ylabel=_(SPOOL_POSITION),
        xlim=(0, 360),
        xticks=TURN_TICKS,
        name="branches",
        columns={_(HANDLE_ANGLE): table[:, 0], _(SPOOL_POSITION): table[:, 1]},
    )
    return Scene(Row([Panel(drawing, equal=True), plot], sizes=(2, 3)), note=note)


def _pick(_panel: str, x: float, y: float, values: Values) -> Values:
    """The sliders for a click on the plot. By a fold, the angle is rounded into its branch."""
    for branch in branches(Valve(**{name: values[name] for name in asdict(Valve())})):
        fold, X = np.degrees(branch.phi1[0]) % 360, branch.X[0]
        if not branch.closed and np.hypot(x - fold, y - X) < FOLD_CATCH:
            inwards = np.ceil if branch.phi1[-1] > branch.phi1[0] else np.floor
            phi1 = float(inwards(fold))
            from_fold = np.degrees(abs(branch.phi1 - branch.phi1[0]))
            near = np.interp(abs(phi1 - fold), from_fold, branch.X)
            return {"phi1": phi1, "near": round(near, 1)}
    return {"phi1": round(x), "near": round(y, 1)}


def branch_explorer() -> Explorer:
    """X_F(φ1) with every branch and fold. A click on the plot draws the nearest assembly.

    Drag B to turn the handle along that branch, and E to move the rocker's pivot. Within a
    degree of a fold, the dead position itself is drawn.
    """
    reach = (-4 * LONGEST, 4 * LONGEST)
    controls: list[Control] = [
        *_dimensions(),
        _handle(),
        Slider("near", _("Spool X_F"), 50, -220, 220, 0.1, unit=_("mm"), reach=reach),
        Preset(_("Long handle"), LONG_HANDLE),
        Preset(_("Six assemblies"), SIX),
    ]
    return Explorer(_draw_branches, controls, on_drag=_pick, name="branches")


_working = lru_cache(maxsize=4)(Valve.working)


def _draw_spool(swing: float, omega: float, **sizes: float) -> Scene:
    mech = _working(Valve(**sizes))
    phi1 = NEUTRAL + np.radians(np.linspace(-swing, swing, 81))
    for dead in travel(mech) or ():
        if phi1[0] - 1e-6 < dead < phi1[-1] + 1e-6:
            message = _(
                "The handle meets a dead position at φ_1 = {angle}°. "
                "Reduce its swing, or change a dimension back."
            )
            raise AssemblyError(message.format(angle=number(np.degrees(dead), 1)))
    motion = sweep(mech, phi1, speed=omega)
    X, v, a = (
        in_unit(rate("F")[:, 0], "mm")
        for rate in (motion.position, motion.velocity, motion.acceleration)
    )
    degrees, error = np.degrees(phi1), off_chord(phi1, X)
    plot = partial(curves, degrees, xlabel="φ_1, °")
    ends = [(degrees[0], X[0]), (degrees[-1], X[-1])]
    chord = Line(ends, colour="red", width=1.2, dash="dashed", legend=_("chord"))
    stroke = dimension((degrees[3], X.min()), (degrees[3], X.max()), "H", colour="ink", side=(1, 0))
    stroke.append(Arrow((degrees[3], X.min()), (degrees[3], X.max()), width=1.2))
    position = plot({_("spool"): X}, ylabel=_(SPOOL_POSITION), extra=[chord, *stroke])
    worst = np.argmax(abs(error))
    gap = [
        Rule(y=0),
        Arrow((degrees[worst], 0), (degrees[worst], error[worst]), width=1.2),
        Label((degrees[worst], error[worst] / 2), "δ", side="e", size=15),
    ]
    linearity = plot({"": error}, ylabel=_("Off the chord, %"), colours=["red"], extra=gap)
    velocity = plot({"": v}, ylabel=_("v_F, mm/s"), colours=["green"])
    acceleration = plot({"": a}, ylabel=_("a_F, mm/s²"), colours=["purple"])
    linkage = scheme(
        motion, colours=LINKS, numbers=False, lengths=LENGTHS, angles=["handle"], handles=True
    )
    parts: list[Panel | Column] = [
        Panel(linkage, equal=True),
        Column([position, linearity]),
        Column([velocity, acceleration]),
    ]
    note = _("Stroke H = {stroke} mm, non-linearity δ = {error} %.").format(
        stroke=number(np.ptp(X), 1), error=number(abs(error).max(), 2)
    )
    readouts = [Readout("φ_1 = {}°", degrees, 1), Readout("X_F = {} " + _("mm"), X, 1)]
    return Scene(Row(parts), note=note, readouts=readouts, playback="rock", frame=40, seconds=2)


def spool_explorer() -> Explorer:
    """The spool's position, velocity and acceleration over the working range, and its linearity.

    Drag a link to turn the mechanism, E to move the pivot, and a pin with Shift to change lengths.
    """
    controls: list[Control] = [
        *_dimensions(**WORKING),
        Slider("swing", _("Swing, ±"), FIRST_SWING, 5, 80, 1, unit="°", reach=(1, 179)),
        Slider("omega", _("Handle ω_1"), 0.5, 0.5, 6, 0.5, unit=_("rad/s"), reach=(0.01, 100)),
    ]
    return Explorer(_draw_spool, controls, name="spool")
