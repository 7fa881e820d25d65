"""Pictures of the choice at a special position: modes and dwells."""

import math
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from ...fourbar import FourBar
from ...fourbar.cycles import Cycle, dwell_cycle, mode_cycle
from ...fourbar.diagram import Array, ratios
from ...fourbar.impact import KINDS
from ...fourbar.schemes import Scheme, schemes
from ...i18n import N_, _
from ...linkage import sweep
from ...view import (
    Arrow,
    Band,
    Choice,
    Column,
    Dots,
    Explorer,
    Line,
    Panel,
    Readout,
    Row,
    Scene,
    Shape,
    Slider,
    curves,
    in_unit,
    number,
    place,
    scheme,
)
from ...view.widgets.controls import Control, Values
from ..grashof_zones import space_panel
from ..grashof_zones.legend import MODES
from . import scheme_map
from .machine import HAMMER, SIDE_LINKS

# By whether b and d make full turns.
TURNING = {
    (True, True): N_("both turn"),
    (True, False): N_("b turns"),
    (False, True): N_("d turns"),
    (False, False): N_("neither turns"),
}
FRAMES_PER_DWELL_CYCLE = 240
LEAST_FRAMES_PER_STROKE = 12
FINE_STEPS = 180  # poses in a half turn, between which the frames are interpolated


def two_ways_out() -> Scene:
    """An impact mechanism before its special position, and on each of the two ways out."""
    mechanism = HAMMER.mechanism("mm")
    stages = (
        (_("Arriving: φ_1 = −40°"), -40, "pass"),
        (_("In one line: φ_1 = 0"), 0, "pass"),
        (_("Passing through: φ_1 = 40°"), 40, "pass"),
        (_("Rebounding: φ_1 = 40°"), 40, "rebound"),
    )
    panels = []
    for title, degrees, way in stages:
        motion = sweep(mechanism, [HAMMER.first_blow + np.radians(degrees)], at_special=way)
        shapes = scheme(motion, colours=SIDE_LINKS, size=4)
        for point, link in (("B", "crank"), ("C", "rocker")):
            at, velocity = place(motion, point)[0], in_unit(motion.velocity(point)[0], "mm/s")
            shapes.append(Arrow(at, at + 0.6 * velocity, colour=SIDE_LINKS[link], width=1.4))
        panels.append(Panel(shapes, title=title, equal=True, xlim=(-14, 112), ylim=(-52, 52)))
    return Scene(Row(panels), height=240)


def scheme_explorer() -> Explorer:
    """The map of the schemes. A click on one runs it in each of its modes."""
    options = {each.ordering: each.ordering for each in sorted(schemes(), key=lambda s: s.ordering)}

    def click(_panel: str, x: float, y: float, _values: Values) -> Values:
        return {"ordering": scheme_map.nearest(x, y).ordering}

    controls = [Choice("ordering", _("Scheme"), options, "b = d < a = c")]
    return Explorer(_draw_scheme, controls, on_drag=click, name="schemes", playing=True)


def dwell_explorer() -> Explorer:
    """The output of a kite or a square, which rests for as long as we choose."""
    shapes = {
        "bc": _("kite b = c < a = d"),
        "ab": _("kite a = b < c = d"),
        "square": _("square"),
    }
    kites = {"shape": ["bc", "ab"]}
    controls: list[Control] = [
        Choice("shape", _("Scheme"), shapes),
        Slider("half_turns", _("Dwell, half turns"), 1, 0, 6, 1, when=kites),
        Slider("turns", _("Dwell, turns"), 1, 0, 3, 1, when={"shape": ["square"]}),
        Slider(
            "speed", _("Driver's speed in the dwell"), 1, 0.25, 4, 0.05, unit="×", reach=(0.1, 10)
        ),
        Slider("long", _("Ratio of lengths"), 2, 1.5, 4, 0.1, when=kites),
    ]
    return Explorer(_draw_dwell, controls, name="dwell", playing=True)


def _moving(cycle: Cycle, **symbols: Any) -> list[Shape]:
    bar = cycle.bar
    paths = [
        Line(cycle.point(link, (length, 0)), colour=SIDE_LINKS[link], width=1, opacity=0.5)
        for link, length in (("crank", bar.b), ("rocker", bar.d))
    ]
    return [*paths, *scheme(cycle, colours=SIDE_LINKS, numbers=False, **symbols)]


@cache
def _mode_shapes(bar: FourBar, mode: str) -> tuple[list[Shape], str]:
    cycle = mode_cycle(bar, mode, 145)
    b, d = cycle.turns
    return _moving(cycle), TURNING[bool(b), bool(d)]


def _draw_scheme(ordering: str) -> Scene:
    current = Scheme(ordering)
    bar, panels = current.bar, []
    for mode in (mode for mode in MODES if mode in bar.modes):
        shapes, turning = _mode_shapes(bar, mode)
        panels.append(Panel(shapes, title=f"{_(mode)}: {_(turning)}", equal=True))
    everyone = Dots(ratios([each.bar.lengths for each in schemes()]), colour="grey", size=2)
    space = space_panel(bar, impact=False, edges=False, extra=[everyone], limit=2.5)
    readouts = [
        ordering,
        current.condition,
        "a : b : c : d = " + " : ".join(f"{length:g}" for length in bar.lengths),
    ]
    if current.kind:
        readouts.append(_("impact mechanism: {kind}").format(kind=_(KINDS[current.kind])))
    top = Row([scheme_map.map_panel(current), space], sizes=(2, 1))
    return Scene(
        Column([top, Row(panels)], sizes=(3, 2)), readouts=readouts, height=510, seconds=6, frame=14
    )


def _dwell_in_time(bar: FourBar, stroke: int, rest: int, speed: float) -> tuple[Array, Cycle]:
    """Times, with a stroke as the unit, and the poses at them.

    `stroke` and `rest` are half turns of the driver, which is `speed` times as fast in the dwell.
    """
    fine = dwell_cycle(bar, rest, FINE_STEPS)
    turned = np.arange(len(fine.angles)) / FINE_STEPS
    repeats = round(turned[-1] / (stroke + rest))
    # The ends of every stroke and dwell, in half turns and in time.
    ends = np.cumsum([0, *[stroke, rest] * repeats])
    moments = np.cumsum([0, *[1, rest / stroke / speed] * repeats])
    rate = max(FRAMES_PER_DWELL_CYCLE / moments[-1], LEAST_FRAMES_PER_STROKE)
    stages = [np.linspace(t0, t1, 1 + math.ceil(rate * (t1 - t0))) for t0, t1 in pairwise(moments)]
    times = np.unique(np.concatenate(stages))
    reached = np.interp(times, moments, ends)
    angles = np.column_stack([np.interp(reached, turned, angle) for angle in fine.angles.T])
    return times, Cycle(bar, angles)


def _draw_dwell(shape: str, half_turns: float, turns: float, speed: float, long: float) -> Scene:
    lengths = {"bc": (long, 1, 1, long), "ab": (1, 1, long, long), "square": (1, 1, 1, 1)}[shape]
    stroke, rest = (2, 2 * round(turns)) if shape == "square" else (1, round(half_turns))
    times, cycle = _dwell_in_time(FourBar(*lengths), stroke, rest, speed)
    dwell = rest / stroke / speed
    starts = 1 + (1 + dwell) * np.arange(round(times[-1] / (1 + dwell)))
    output = "crank" if shape == "ab" else "rocker"
    symbol = "φ_1" if shape == "ab" else "φ_3"
    plot = curves(
        times,
        {"": np.degrees(cycle.angle(output))},
        xlabel=_("Time, in working strokes"),
        ylabel=f"{symbol}, °",
        colours=[SIDE_LINKS[output]],
        extra=[Band(start, start + dwell) for start in starts if rest],
    )
    resting = ((times[:, None] > starts) & (times[:, None] < starts + dwell)).any(axis=1)
    states = np.where(resting, _("Dwell: class I"), _("Working stroke: class II"))
    note = _(
        "Link {driver} drives. Link {output} rests in the shaded bands, for {share}% of the time. "
        "Dwell time / stroke time = {ratio}."
    ).format(
        driver="d" if shape == "ab" else "b",
        output="b" if shape == "ab" else "d",
        share=round(100 * dwell / (1 + dwell)),
        ratio=number(dwell, 2),
    )
    if not rest:
        note = _("There is no dwell: each stroke runs straight into the next.")
    shapes = _moving(cycle, lengths={"AB": "b", "BC": "c", "DC": "d"}, angles=[output])
    moving = Panel(shapes, title=Readout("{}", states.tolist()), equal=True)
    seconds = 1.5 * stroke * times[-1]
    return Scene(
        Row([moving, plot], sizes=(2, 3)), note=note, height=360, seconds=seconds, frame=25
    )
