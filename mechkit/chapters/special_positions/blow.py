"""The jump from impact to rebound, and what an error of length does to it."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...fourbar import FourBar
from ...fourbar.impact import KINDS, Impact, synthesise
from ...i18n import _
from ...linkage import sweep
from ...view import (
    Band,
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
    scheme,
)
from ...view.widgets.controls import Control, Values
from .machine import HAMMER, SIDE_LINKS

JUST_AFTER = 1e-7  # degrees
# Degrees from the first blow, symmetric about 180, with a frame on each side of each blow.
TWO_TURNS = np.r_[
    np.linspace(-180, -JUST_AFTER, 61),
    np.linspace(JUST_AFTER, 360 - JUST_AFTER, 121),
    np.linspace(360 + JUST_AFTER, 540, 61),
]
WINDOW = 60  # degrees on either side of the blow
LENGTH_REACH = (1, 500)  # mm


def kind_choice() -> Choice:
    """The control that chooses the longest link."""
    return Choice(
        "kind", _("Mechanism"), {kind: _(name) for kind, name in KINDS.items()}, "coupler"
    )


def length_controls() -> list[Control]:
    """Controls on which every setting is an impact mechanism: the frame follows from the rest."""
    length = partial(Slider, step=1, unit=_("mm"), reach=LENGTH_REACH)
    excess = HAMMER.c - HAMMER.d
    return [
        kind_choice(),
        length("b", _("Crank b"), HAMMER.b, 10, 30),
        length("c", _("Coupler c"), HAMMER.d, 32, 120, when={"kind": ["rocker", "frame"]}),
        length("d", _("Rocker d"), HAMMER.d, 32, 120, when={"kind": ["coupler", "frame"]}),
        length("d_over", "d − c", excess, 5, 100, when={"kind": ["rocker"]}),
        length("c_over", "c − d", excess, 5, 100, when={"kind": ["coupler"]}),
    ]


def chosen(values: Values) -> Impact:
    """The mechanism that `length_controls` describe."""
    kind, c, d = values["kind"], values["c"], values["d"]
    return Impact(
        kind,
        values["b"],
        d + values["c_over"] if kind == "coupler" else c,
        c + values["d_over"] if kind == "rocker" else d,
    )


def lengths_text(bar: FourBar) -> str:
    """The four lengths in a line, in millimetres."""
    named = (f"{name} = {number(x)}" for name, x in zip("abcd", bar.lengths, strict=True))
    return "; ".join(named) + " " + _("mm")


def impact_explorer() -> Explorer:
    """u31 and u21 over two turns, rebounding and passing through."""
    ways = {"rebound": _("rebounds"), "pass": _("passes through")}
    controls = [*length_controls(), Choice("way", _("At the special position"), ways)]
    return Explorer(_draw_impact, controls, name="impact_ratios", playing=True)


def error_explorer() -> Explorer:
    """A mechanism designed for an impact ratio, and then made with a wrong frame."""
    label, mm = _("Required |u_31|"), _("mm")
    folded = {"kind": ["rocker", "coupler"]}
    controls: list[Control] = [
        kind_choice(),
        Slider("ratio", label, 2, 0.5, 5, 0.05, when=folded, reach=(0.1, 10)),
        Slider("low_ratio", label, 0.55, 0.3, 0.9, 0.01, when={"kind": ["frame"]}),
        Slider("d", _("Rocker d"), 60, 25, 120, 1, unit=mm, when=folded, reach=(21, 500)),
        Slider("error", _("Frame error Δ"), 0.1, -1, 1, 0.01, unit=mm),
    ]
    return Explorer(_draw_error, controls, name="length_error")


def _draw_impact(**values: object) -> Scene:
    hammer = chosen(values)
    inputs = hammer.first_blow + np.radians(TWO_TURNS)
    shown = sweep(hammer.mechanism("mm"), inputs, at_special=str(values["way"]))
    blow = round(np.degrees(hammer.angle))
    degrees = blow + TWO_TURNS
    plots = []
    for link, symbol, ratios in (("rocker", "u_31", hammer.u31), ("coupler", "u_21", hammer.u21)):
        # Between the two blows, the other way out is the mirror image of this one, run backwards.
        own = shown.omega(link)
        other = np.where(abs(TWO_TURNS - 180) < 180, own[::-1], own)
        passing, rebounding = (own, other) if values["way"] == "pass" else (other, own)
        series = {_("passes through"): passing, _("rebounds"): rebounding}
        plot = curves(
            degrees,
            series,
            xlabel="φ_1, °",
            ylabel=symbol,
            cursor=False,
            colours=("blue", "red"),
            dashes=("dashed", "solid"),
            xticks=range(blow - 180, blow + 541, 90),
        )
        lines = [line if link == "rocker" else replace(line, legend="") for line in plot.shapes]
        marks = [Rule(x=degrees), Marker(np.column_stack([degrees, own]))]
        near = np.array([own, other])[:, abs(TWO_TURNS - 360) < 120]
        for value, name in zip(ratios, (_("impact"), _("rebound")), strict=True):
            # Each label stands clear of both curves, on a short leader.
            edge, side = (near.max(), "n") if value == max(ratios) else (near.min(), "s")
            at, end = (blow + 360, value), (blow + 360, edge)
            marks.append(Line([at, end], colour="grey", width=1))
            marks.append(Marker(at, symbol="ring", colour="red"))
            marks.append(Label(end, f"{name} {number(value, 3)}", side=side, size=12))
        low, high = np.min([*series.values()]), np.max([*series.values()])
        room = 0.3 * (high - low)
        plots.append(replace(plot, shapes=[*lines, *marks], ylim=(low - room, high + room)))
    moving = Panel(scheme(shown, colours=SIDE_LINKS, traces=("C",)), equal=True)
    return Scene(
        Row([moving, Column(plots)], sizes=(2, 3)),
        readouts=[lengths_text(hammer.bar), Readout("φ_1 = {}°", degrees, 0)],
        height=450,
        seconds=7,
        frame=40,
    )


def _draw_error(kind: str, ratio: float, low_ratio: float, d: float, error: float) -> Scene:
    b = 20
    if kind == "frame":
        # Only a narrow range of rockers can give the ratio, so we take its middle.
        ratio, d = low_ratio, b * (2 / low_ratio - 1 + 1 / low_ratio**2) / 2
    hammer = synthesise(kind, ratio, b, d)
    made = replace(hammer.bar, a=hammer.a + error)
    low, high = made.input_range()
    jam = np.degrees(np.pi - high if kind == "frame" else low) if min(made.signs) < 0 else 0.0
    # The frames crowd round the blow, which plays in slow motion.
    crowded = np.linspace(-1, 1, 161) ** 3
    exact_offsets = np.union1d(180 * crowded, [JUST_AFTER])
    offsets = (179.99 - jam) * crowded[:81] - jam - 0.01 if jam else exact_offsets
    exact, motion = (
        sweep(
            bar.mechanism(hammer.assembly, unit="mm"),
            hammer.first_blow + np.radians(angles),
            at_special="rebound",
        )
        for bar, angles in ((hammer.bar, exact_offsets), (made, offsets))
    )
    blow, u31 = np.degrees(hammer.angle), motion.omega("rocker")
    ideal = np.column_stack([blow + exact_offsets, exact.omega("rocker")])
    extra: list[Shape] = [Line(ideal, colour="grey", dash="dashed", legend=_("exact lengths"))]
    if jam:
        extra.append(Band(blow - jam, blow + jam))
        note = _(
            "The loop cannot close in the shaded band. The crank jams {angle}° before the blow."
        ).format(angle=number(jam, 1))
    elif error:
        near = (offsets > -WINDOW) & (offsets <= 0)
        share = (u31[near] / hammer.u31.impact).max()
        note = _(
            "The crank turns, but the links never fall into line and there is no jump. The rocker "
            "reaches |u_31| = {peak}, which gives {energy}% of the intended energy, and is then "
            "braked by the pins."
        ).format(peak=number(share * abs(hammer.u31.impact), 2), energy=round(100 * share**2))
    else:
        note = _("The lengths are exact: the rocker arrives with the required ratio and rebounds.")
    seen = ideal[abs(exact_offsets) <= WINDOW, 1]
    room = 0.25 * np.ptp(seen)
    plot = curves(
        blow + offsets,
        {_("with the error"): u31},
        xlabel="φ_1, °",
        ylabel="u_31",
        colours=("red",),
        extra=extra,
        xlim=(blow - WINDOW, blow + WINDOW),
        ylim=(seen.min() - room, seen.max() + room),
    )
    return Scene(
        Row([Panel(scheme(motion, colours=SIDE_LINKS), equal=True), plot], sizes=(2, 3)),
        readouts=[_("Designed: {lengths}").format(lengths=lengths_text(hammer.bar))],
        note=note,
        playback="rock" if jam else "cycle",
        seconds=6,
        frame=53,
    )
