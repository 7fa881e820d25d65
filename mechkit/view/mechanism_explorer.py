"""An explorer for any mechanism: its dimensions, its motion and its forces."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import linkage
from ..errors import InputError, MechkitError
from ..i18n import _
from ..linkage.model import FRAME, Mechanism, unit_name
from .drawing.forces import force_arrows
from .drawing.plots import animate, curves, force_with_gaps, input_axis
from .drawing.schemes import scheme
from .scene.marks import Array
from .scene.panels import Column, Panel, Row, Scene
from .scene.shapes import Readout, Shape
from .scene.text import number
from .widgets.controls import Checkbox, Choice, Control, Slider
from .widgets.explorer import Explorer

Subject = tuple[str, str]  # such as ("link", "rocker")


def explore(mechanism: Mechanism, speed: float | None = None) -> Explorer:
    """Sliders for the mechanism's dimensions, its animation, and curves of motion and force.

    `speed` is the input's speed to start with: 10 rad/s or 0.1 m/s unless given.
    """
    if not isinstance(mechanism, Mechanism):
        raise InputError(_('explore needs a mechanism, as in explore(load("shaper.toml")).'))
    numbers = linkage.decompose(mechanism).numbers
    options = [_speed_slider(mechanism, speed), *_choices(mechanism, numbers)]
    # A file whose own lengths do not fit has no assembly to keep, but its sliders may find one.
    has_assembly = bool(linkage.assemble(mechanism, mechanism.sketch.input))

    def draw(**values: Any) -> Scene:
        sizes = {name: values.pop(_control_name(name)) for name in mechanism.dimensions}
        changed = mechanism
        if any(size != mechanism.dimensions[name].value for name, size in sizes.items()):
            changed = mechanism.with_dimensions(**sizes)
            if has_assembly:
                changed = linkage.keep_assembly(mechanism, changed)
        return _draw(changed, numbers, **values)

    return Explorer(draw, [*_dimension_sliders(mechanism), *options])


def _control_name(dimension: str) -> str:
    taken = dimension.rstrip("_") in ("speed", "subject", "order", "force", "paths")
    return dimension + "_" * taken


def _step(span: float) -> float:
    """1, 2 or 5 times a power of ten, for 100 to 250 steps over the span."""
    power = 10.0 ** math.floor(math.log10(span / 100))
    return float(f"{max(k * power for k in (1, 2, 5) if k * power <= span / 99):.1g}")


def _dimension_sliders(mechanism: Mechanism) -> list[Slider]:
    reach = max(
        (math.hypot(*at) for link in mechanism.links.values() for at in link.points.values()),
        default=0.0,
    )
    reach = (reach or 0.1) / mechanism.metres_per_unit
    sliders = []
    for name, size in mechanism.dimensions.items():
        if size.kind == "angle":
            low, high, step, unit = size.value - 90, size.value + 90, 1.0, "°"
        else:
            # A size much smaller than the mechanism is likely an offset, which may change sign.
            small = abs(size.value) < reach / 20
            ends = (-reach / 4, reach / 4) if small else (size.value / 4, size.value * 2)
            (low, high), unit = sorted(ends), unit_name(mechanism.unit)
            step = _step(high - low)
        low, high = (float(f"{round(end / step) * step:.12g}") for end in (low, high))
        sliders.append(Slider(_control_name(name), name, size.value, low, high, step, unit=unit))
    return sliders


def _speed_slider(mechanism: Mechanism, speed: float | None) -> Slider:
    turns = mechanism.driver.kind == "link"
    label, unit, usual = (
        (_("Speed ω_1"), _("rad/s"), 10.0) if turns else (_("Speed v_1"), _("m/s"), 0.1)
    )
    if speed is not None:
        usual = Slider("speed", label, 0, -1e9, 1e9, 1).accept(speed)
    top = 5 * abs(usual) or 10.0
    step = _step(2 * top)
    top = float(f"{math.ceil(top / step - 1e-9) * step:.12g}")
    return Slider("speed", label, usual, -top, top, step, unit=unit)


def _choices(mechanism: Mechanism, numbers: Mapping[str, int]) -> list[Control]:
    moving = sorted(mechanism.links.keys() - {FRAME}, key=numbers.__getitem__)
    fixed = mechanism.links[FRAME].points
    points = dict.fromkeys(
        p for link in moving for p in mechanism.links[link].points if p not in fixed
    )
    link, slide, point = _("link {number} ({name})"), _("slide {name}"), _("point {name}")
    subjects = {("link", n): link.format(number=numbers[n], name=n) for n in moving}
    subjects |= {("slide", name): slide.format(name=name) for name in mechanism.slides}
    subjects |= {("point", name): point.format(name=name) for name in points}
    orders = {0: _("displacement"), 1: _("velocity"), 2: _("acceleration")}
    controls: list[Control] = [
        Choice("subject", _("Motion of"), subjects, _output(mechanism, moving)),
        Choice("order", _("Quantity"), orders, 1),
    ]
    if mechanism.loads or any(link.mass or link.inertia for link in mechanism.links.values()):
        forces: dict[tuple[str, ...], str] = {("drive",): _("on the input link")}
        for pin, links in mechanism.pins.items():
            ordered = sorted(links, key=numbers.__getitem__)
            # Between two links the reactions are equal and opposite, so one of them is enough.
            for name in ordered[1:] if len(links) == 2 else ordered:
                text = _("in pin {name}, on link {number}").format(name=pin, number=numbers[name])
                forces["pin", pin, name] = text
        for name, pair in mechanism.slides.items():
            text = _("in slide {name}, on link {number}")
            forces["slide", name, pair.link] = text.format(name=name, number=numbers[pair.link])
        controls.append(Choice("force", _("Force shown"), forces))
    return [*controls, Checkbox("paths", _("Paths of all points"))]


def _output(mechanism: Mechanism, moving: list[str]) -> Subject:
    """The file's output; failing that, the last link that moves on the frame."""
    if mechanism.output:
        return mechanism.output.kind, mechanism.output.name
    for link in reversed(moving):
        for slide in mechanism.slides.values():
            if (slide.link, slide.on) == (link, FRAME):
                return "slide", slide.name
        if mechanism.links[link].points.keys() & mechanism.links[FRAME].points.keys():
            return "link", link
    return "link", moving[-1]


def _draw(
    mechanism: Mechanism,
    numbers: Mapping[str, int],
    speed: float,
    subject: Subject,
    order: int,
    paths: bool,
    force: tuple[str, ...] | None = None,
) -> Scene:
    motion, playback = animate(mechanism, speed=speed)
    x, xlabel, readout = input_axis(motion)
    rocks = playback == "rock"
    notes = []
    if rocks:
        turns = mechanism.driver.kind == "link"
        unit = "°" if turns else " " + unit_name(mechanism.unit)
        # The samples stop just short of the dead positions, so name the positions themselves.
        ends = np.array(linkage.travel(mechanism) or (np.inf, np.inf))
        ends = np.degrees(ends) if turns else ends / mechanism.metres_per_unit
        low, high = (number(end) + unit for end in np.where(np.isfinite(ends), ends, x[[0, -1]]))
        note = _("The input goes from {low} to {high} and back. The curves are for the speed set.")
        notes.append(note.format(low=low, high=high))
    traces = [
        point
        for point in dict.fromkeys(p for link in mechanism.links.values() for p in link.points)
        if point not in mechanism.links[FRAME].points
        and (paths or point not in mechanism.pins or subject == ("point", point))
    ]
    colours = {mechanism.driver.name: "red"} if mechanism.driver.kind == "link" else {}
    shapes = scheme(motion, traces=traces, colours=colours)
    series, ylabel = _motion_curves(motion, numbers, subject, order)
    plots = [curves(x, series, ylabel=ylabel, xlabel=xlabel, trim=rocks and order > 0)]
    if force:
        try:
            series, ylabel, arrows = _force_curves(motion, force)
            plots.append(
                curves(
                    x,
                    series,
                    ylabel=ylabel,
                    xlabel=xlabel,
                    colours=("green", "blue", "red"),
                    trim=rocks,
                )
            )
            shapes += arrows
            if np.isnan(list(series.values())).any():
                notes.append(
                    _("At a gap in the curve, links are in line and the force is unbounded.")
                )
        except MechkitError as error:
            notes.append(str(error))
    if not mechanism.dimensions:
        notes.append(_("To get a slider for a size, name it under [dimensions] in the file."))
    return Scene(
        Row([Panel(shapes, equal=True), Column(plots)]),
        readouts=[readout, *(each for panel in plots for each in _readouts(panel))],
        note=" ".join(notes),
        playback=playback,
        height=420 if len(mechanism.dimensions) < 9 else 380,
        frame=int(np.argmin(np.abs(motion.inputs - mechanism.sketch.input))),
    )


def _readouts(plot: Panel) -> list[Readout]:
    """The value at the cursor, for a plot of one curve."""
    _input, *columns = plot.columns.values()
    if len(columns) > 1:
        return []
    usual = np.nanmedian(np.abs(columns[0]))
    digits = int(np.clip(2 - np.floor(np.log10(usual)), 0, 5)) if usual > 1e-9 else 2
    return [Readout(plot.ylabel + ": {}", columns[0], digits)]


def _motion_curves(
    motion: linkage.Motion, numbers: Mapping[str, int], subject: Subject, order: int
) -> tuple[dict[str, Array], str]:
    kind, name = subject
    mechanism = motion.mechanism
    if kind == "link":
        values = (motion.angle, motion.omega, motion.epsilon)[order](name)
        label = (
            _("Angle φ_{n}, °"),
            _("Angular velocity ω_{n}, rad/s"),
            _("Angular acceleration ε_{n}, rad/s²"),
        )[order]
        return {"": values if order else np.degrees(values)}, label.format(n=numbers[name])
    label = (_("Displacement, {unit}"), _("Velocity, m/s"), _("Acceleration, m/s²"))[order]
    label = label.format(unit=unit_name(mechanism.unit))
    scale = 1 if order else 1 / mechanism.metres_per_unit
    if kind == "slide":
        return {name: scale * motion.slide_travel(name, order)}, label
    vector = scale * (motion.position, motion.velocity, motion.acceleration)[order](name)
    if not order:
        return {f"x_{{{name}}}": vector[:, 0], f"y_{{{name}}}": vector[:, 1]}, label
    letter = "va"[order - 1]
    series = {f"{letter}_x": vector[:, 0], f"{letter}_y": vector[:, 1]}
    return series | {f"{letter}_{{{name}}}": np.hypot(*vector.T)}, label


def _force_curves(
    motion: linkage.Motion, force: tuple[str, ...]
) -> tuple[dict[str, Array], str, list[Shape]]:
    mechanism = motion.mechanism
    if force == ("drive",):
        turns = mechanism.driver.kind == "link"
        label = _("Driving moment M_d, N·m") if turns else _("Driving force F_d, N")
        return {"": force_with_gaps(motion, lambda forces: forces.drive)}, label, []
    kind, pair, link = force
    reaction = force_with_gaps(motion, lambda forces: forces.reaction(pair, on=link))
    size = np.hypot(*reaction.T)
    at = motion.position(pair) if kind == "pin" else motion.point(link, (0.0, 0.0))
    points = np.vstack(
        [motion.position(p) for each in mechanism.links.values() for p in each.points]
    )
    # A peak near a dead position would leave every other arrow too short to see.
    usual = min(np.nanmax(size), 3 * np.nanpercentile(size, 80))
    scale = 0.3 * np.ptp(points, axis=0).max() / (usual or 1.0) / mechanism.metres_per_unit
    drawn = reaction * np.minimum(1, usual / np.maximum(size, 1e-300))[:, None]
    arrows = force_arrows(at / mechanism.metres_per_unit, drawn, scale, "R", "green")
    series = {"R": size, "R_x": reaction[:, 0], "R_y": reaction[:, 1]}
    return series, _("Reaction, N"), arrows
