"""Maps of the impact and the rebound ratio over c/b and d/b, drawn as exact level lines."""

from functools import cache

import numpy as np

from ...errors import InputError
from ...fourbar.diagram import Array
from ...fourbar.impact import KINDS, Impact, coupler_for, ratio_bounds
from ...i18n import _
from ...view import Choice, Explorer, Label, Line, Panel, Polygon, Row, Scene, Shape, Slider, number
from ...view.widgets.controls import Control, Values
from ..grashof_zones.legend import target

LIMIT = 6.0
STEP = 0.05
# Kind: the levels of the impact ratio, and those of the rebound ratio.
LEVELS = {
    "rocker": ((-0.7, -1, -1.5, -3), (0.05, 0.1, 0.2, 0.3)),
    "coupler": ((-1.3, -1.5, -2, -3), (0.6, 0.65, 0.7, 0.8, 0.9)),
    "frame": ((0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.85), (-0.05, -0.1, -0.2, -0.3, -0.4, -0.6)),
}
EXCHANGED = {"rocker": "coupler", "coupler": "rocker", "frame": "frame"}
REGIONS = {
    "rocker": ([(1, 1), (LIMIT, LIMIT), (1, LIMIT)], "blue"),
    "coupler": ([(1, 1), (LIMIT, 1), (LIMIT, LIMIT)], "red"),
    "frame": ([(1, 1), (LIMIT, 1), (LIMIT, LIMIT), (1, LIMIT)], "green"),
}


def ratio_map_explorer() -> Explorer:
    """u31 or u21 at the impact and at the rebound, for every impact mechanism."""
    families = {"folded": _("longest rocker or coupler"), "frame": _(KINDS["frame"])}
    controls: list[Control] = [
        Choice("family", _("Mechanism"), families),
        Choice("symbol", _("Ratio shown"), {"u_31": _("u₃₁, rocker"), "u_21": _("u₂₁, coupler")}),
        Slider("c", "c/b", 4, 1 + STEP, LIMIT, STEP),
        Slider("d", "d/b", 2.1, 1 + STEP, LIMIT, STEP),
    ]

    def click(_panel: str, x: float, y: float, _values: Values) -> Values:
        return {"c": round(x / STEP) * STEP, "d": round(y / STEP) * STEP}

    return Explorer(_draw_maps, controls, on_drag=click, name="ratio_maps")


@cache
def level_line(kind: str, level: float) -> Array:
    """Points (c/b, d/b) of the map at which u31 has this value, at the impact or the rebound."""
    d = np.linspace(1, LIMIT, 100_001)
    c = coupler_for(kind, level, 1, d)
    in_kind = {"rocker": c < d, "coupler": c > d, "frame": np.isfinite(c)}[kind]
    points = np.column_stack([c, d])[(c >= 1) & (c <= LIMIT) & in_kind]
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    return points[np.searchsorted(along, np.linspace(0, along[-1], 81))]


def _levels(kind: str, which: int, symbol: str) -> list[Shape]:
    corners, colour = REGIONS[kind]
    shapes: list[Shape] = [Polygon(corners, colour=colour, opacity=0.1)]
    if symbol == "u_21":  # the map of u31 with c and d exchanged
        kind, which = EXCHANGED[kind], 1 - which if kind == "frame" else which
    for level in LEVELS[kind][which]:
        line = level_line(kind, level)[:, :: -1 if symbol == "u_21" else 1]
        under_label = np.hypot(*((line - line[56]) / (0.3, 0.24)).T) < 1
        shapes.append(Line(np.where(under_label[:, None], np.nan, line), colour=colour, width=1.4))
        shapes.append(Label(line[56], number(level), side="centre", colour=colour, size=12))
    return shapes


def _describe(kind: str, symbol: str, c: float, d: float) -> tuple[list[str], str]:
    try:
        hammer = Impact(kind, 1, c, d)
    except InputError:
        return [], _("On the diagonal c = d and a = b: this is a kite, which dwells instead.")
    low, high = ratio_bounds(kind, 1, d)
    impact, rebound = (number(each, 3) for each in (hammer.u21 if symbol == "u_21" else hammer.u31))
    readouts = [
        _(KINDS[kind]),
        f"a/b = {number(hammer.a)}",
        f"{_('impact')} {impact}",
        f"{_('rebound')} {rebound}",
    ]
    note = _("At this d/b, the choice of c gives impact ratios |u_31| from {low} to {high}.")
    return readouts, note.format(low=number(low, 2), high=number(high, 2).replace("—", "∞"))


def _draw_maps(family: str, symbol: str, c: float, d: float) -> Scene:
    kinds = ("frame",) if family == "frame" else ("rocker", "coupler")
    bounds = ["{} < 0", "0 < {} < 1"]
    if family == "frame":
        bounds = ["0 < {} < 1", "−1 < {} < 0"][:: -1 if symbol == "u_21" else 1]
    panels = []
    for which, name in enumerate((_("impact"), _("rebound"))):
        shapes = [shape for kind in kinds for shape in _levels(kind, which, symbol)]
        if family != "frame":
            shapes += [
                Line([(1, 1), (LIMIT, LIMIT)], dash="dashed", width=1.2),
                Label((1, LIMIT), _(KINDS["rocker"]), side="ne", gap=2, colour="blue", size=12),
                Label((LIMIT, 1), _(KINDS["coupler"]), side="sw", gap=2, colour="red", size=12),
            ]
        panels.append(
            Panel(
                [*shapes, *target((c, d))],
                title=f"{name}: {bounds[which].format(symbol)}",
                xlabel="c/b",
                ylabel="d/b",
                xlim=(0.9, LIMIT + 0.1),
                ylim=(0.6, LIMIT + 0.4),
                name=("impact", "rebound")[which],
            )
        )
    readouts, note = _describe(kinds[0] if c < d else kinds[-1], symbol, c, d)
    return Scene(Row(panels), readouts=readouts, note=note, height=440)
