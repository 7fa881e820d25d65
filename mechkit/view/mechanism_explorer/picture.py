"""The moving picture of `explore`: the scheme beside its plots, with read-outs and notes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ... import linkage
from ...errors import MechkitError
from ...i18n import _
from ...linkage.model import FRAME, Mechanism, unit_name
from ...linkage.motion.results import sketch_frame
from ...linkage.notation import as_typed, point_symbol
from ..drawing.instant_centres import instant_centre
from ..drawing.plots import animate, curves, input_axis
from ..drawing.schemes import scheme
from ..drawing.units import in_unit
from ..scene.marks import Array
from ..scene.panels import Column, Panel, Row, Scene
from ..scene.shapes import Readout
from ..scene.text import number, wrap
from .controls import Subject, dimension_unit
from .diagrams import angle_diagram, force_diagram, motion_diagram

# The picture is lower when this many sliders stand above it, so that both fit a laptop's screen.
MANY_SLIDERS = 9
# An end of the travel that is within this part of it from zero is zero.
NOISE = 1e-6
# The height in pixels of each line of notes beyond those that the picture has room for.
LINE_HEIGHT, SPARE_LINES = 18, 2


def draw_motion(
    mechanism: Mechanism,
    speed: float,
    sliders: Mapping[str, str],
    warnings: Sequence[str],
    subject: Subject,
    order: int,
    paths: bool,
    symbols: bool,
    force: tuple[str, ...] = (),
    transmission: str = "",
    centrodes: str = "",
) -> Scene:
    """The scene for one setting of the controls.

    `sliders` names the slider of each dimension, and `warnings` go under the picture.
    """
    motion, playback = animate(mechanism, speed=speed)
    x, xlabel, readout = input_axis(motion)
    rocks = playback == "rock"
    notes = [_travel_note(mechanism, x)] if rocks else []
    diagrams = [motion_diagram(motion, linkage.decompose(mechanism).numbers, subject, order)]
    if transmission:
        diagrams.append(angle_diagram(motion, transmission))
    elif force:
        try:
            diagrams.append(force_diagram(motion, force))
        except MechkitError as error:
            notes.append(as_typed(str(error)))
    # Rates and forces grow without bound at a dead position, where a working range does not end.
    steep = [order > 0, not transmission]
    trims = [each and rocks and not mechanism.range for each in steep]
    plots = [
        curves(x, each.series, xlabel=xlabel, ylabel=each.ylabel, colours=each.colours, trim=trim)
        for each, trim in zip(diagrams, trims)
    ]

    driver = mechanism.driver
    shapes = scheme(
        motion,
        traces=_traces(mechanism, subject, paths),
        colours={driver.name: "red"} if driver.kind == "link" else {},
        handles=sliders,
        **(_symbols(mechanism, subject, order) if symbols else {}),
    )
    shapes += [arrow for each in diagrams for arrow in each.arrows]
    if centrodes:
        shapes = instant_centre(motion, centrodes) + shapes
    notes += [each.note for each in diagrams if each.note]
    notes += map(as_typed, warnings)
    if not mechanism.dimensions:
        notes.append(_("To get a slider for a size, name it under [dimensions] in the file."))
    readouts = [readout, *(each for panel in plots for each in _readouts(panel))]
    note = " ".join([*_dependent_dimensions(mechanism), *notes])
    overflow = max(len(wrap(note, 13, Scene.width)) - SPARE_LINES, 0)
    return Scene(
        Row([Panel(shapes, equal=True), Column(plots)]),
        readouts=readouts,
        note=note,
        playback=playback,
        height=(420 if len(sliders) < MANY_SLIDERS else 380) + LINE_HEIGHT * overflow,
        frame=sketch_frame(motion),
    )


def _travel_note(mechanism: Mechanism, x: Array) -> str:
    turns = mechanism.driver.kind == "link"
    # The samples stop just short of the dead positions, so name the positions themselves.
    ends = np.array(linkage.travel(mechanism) or (np.inf, np.inf))
    ends = in_unit(ends, "°" if turns else mechanism.unit)
    ends = np.where(np.isfinite(ends) & (not mechanism.range), ends, [x.min(), x.max()])
    ends = ends * (np.abs(ends) > NOISE * np.ptp(x))
    low, high = (number(end) + ("°" if turns else " " + unit_name(mechanism.unit)) for end in ends)
    note = _("The input goes from {low} to {high} and back. The curves are for the speed set.")
    return note.format(low=low, high=high)


def _traces(mechanism: Mechanism, subject: Subject, every: bool) -> list[str]:
    """The points whose paths are drawn: those that are no pins, and the one that is plotted."""
    points = dict.fromkeys(point for link in mechanism.links.values() for point in link.points)
    pins, fixed = mechanism.pins, mechanism.links[FRAME].points
    return [
        point
        for point in points
        if point not in fixed and (every or point not in pins or subject == ("point", point))
    ]


def _symbols(mechanism: Mechanism, subject: Subject, order: int) -> dict[str, Any]:
    """The options of `scheme` that show the input, the plotted quantity, the masses and loads."""
    cranks = [mechanism.driver.name] if mechanism.driver.kind == "link" else []
    links = [[*cranks], [*cranks], []]
    if subject[0] == "link" and subject[1] not in links[order]:
        links[order].append(subject[1])
    return dict(zip(("angles", "omegas", "epsilons"), links), centres=True, loads=True)


def _dependent_dimensions(mechanism: Mechanism) -> list[str]:
    """A sentence with the sizes that follow the sliders by their formulas, if there are any."""
    sizes = [
        f"{point_symbol(name)} = {number(size.value)} {dimension_unit(mechanism, size)}"
        for name, size in mechanism.dimensions.items()
        if size.formula and size.formula.names and size.kind != "number"
    ]
    listed = "; ".join(sizes).replace(" °", "°")
    return [_("By their formulas: {sizes}.").format(sizes=listed)] if sizes else []


def _readouts(plot: Panel) -> list[Readout]:
    """The value at the cursor, for a plot of one curve."""
    _input, *columns = plot.columns.values()
    if len(columns) > 1:
        return []
    usual = np.median(np.nan_to_num(np.abs(columns[0])))
    digits = int(np.clip(2 - np.floor(np.log10(usual)), 0, 5)) if usual > 1e-9 else 2
    return [Readout(plot.ylabel + ": {}", columns[0], digits)]
