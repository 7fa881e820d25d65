"""All the crank-rockers with one swing and one time ratio, on the Grashof diagram."""

import math
from dataclasses import replace

import numpy as np

from ...fourbar import FourBar
from ...fourbar.diagram import Section
from ...i18n import _
from ...linkage.motion.results import xy
from ...view import (
    Column,
    Explorer,
    Label,
    Line,
    Marker,
    Panel,
    Row,
    Rule,
    Scene,
    animate,
    curves,
    scheme,
)
from ...view.widgets.controls import Values
from ..grashof_zones.legend import key_panel
from ..grashof_zones.plane import plane_panel
from .analysis import of_crank_rocker
from .constructions import rocker_mechanism, rocker_sliders, rocker_verdict
from .quick_return import rocker_extremes, rocker_family, rocker_lengths
from .running import LEAST_TRANSMISSION, LETTERS
from .stages import in_mm, spot

FRAMES = 91


def family_explorer() -> Explorer:
    """The family of crank-rockers as a curve on the Grashof diagram. Drag its point along it."""
    return Explorer(_draw, rocker_sliders(), on_drag=_nearest_member, name="crank_rocker_family")


def _nearest_member(panel: str, x: float, y: float, values: Values) -> Values:
    family = rocker_family(values["d"], math.radians(values["psi"]), values["K"])

    def distance(ray: int) -> float:
        bar = family[ray]
        return math.hypot(bar.a - x, bar.c - y) if panel == "diagram" else abs(ray - x)

    return {"delta": min(family, key=distance)}


def _diagram(bar: FourBar, family: dict[int, FourBar]) -> Panel:
    """The section through `bar`, with the lengths a and c of every member."""
    longest = max(max(each.a, each.c) for each in (bar, *family.values()))
    panel = plane_panel(Section(bar, "a", "c", 1.1 * longest), _("{name}, mm"), detailed=False)
    arcs = [
        [(each.a, each.c) for ray, each in family.items() if ray * side > 0] for side in (1, -1)
    ]
    lines = [Line(arc, colour="blue", width=2.5, dash="dashed") for arc in arcs if len(arc) > 1]
    return replace(panel, shapes=[*lines, *panel.shapes], title="", xticks=None, yticks=None)


def _draw(d: float, psi: float, K: float, delta: float) -> Scene:
    ends = rocker_extremes(d, math.radians(psi), K, math.radians(delta))
    bar, family = rocker_lengths(ends), rocker_family(d, math.radians(psi), K)
    motion, playback = animate(rocker_mechanism(ends), FRAMES)
    shapes = [
        Line(xy(np.array([ends.near, 0, ends.far])), colour="red", width=1, dash="dashed"),
        Label(spot(ends.near), "C_1", side="nw", colour="red", italic=True),
        Label(spot(ends.far), "C_2", side="ne", colour="red", italic=True),
        *scheme(motion, numbers=False, lengths=LETTERS, traces=["C"]),
    ]
    least = {ray: of_crank_rocker(each).transmission_angle for ray, each in family.items()}
    rays = np.arange(min(family), max(family) + 1)
    angles = [least.get(ray, np.nan) for ray in rays.tolist()]  # no four-bar at δ = 0
    here = np.interp(delta, rays, angles, left=np.nan, right=np.nan)
    plot = curves(
        rays,
        {"": angles},
        xlabel="δ, °",
        ylabel=_("Least γ, °"),
        cursor=False,
        ylim=(0, 70),
        name="angles",
        extra=[
            Rule(y=LEAST_TRANSMISSION, colour="red", dash="dashed"),
            Marker((delta, here), colour="blue"),
        ],
    )
    beside = Column([Panel(shapes, equal=True), plot], sizes=(4, 3))
    return Scene(
        Row(
            [Column([_diagram(bar, family), key_panel(bar.zone, columns=2)], sizes=(9, 2)), beside]
        ),
        readouts=[f"{name} = {in_mm(x)}" for name, x in zip("abcd", bar.lengths)],
        note=rocker_verdict(d, psi, K, delta),
        playback=playback,
        frame=FRAMES // 4,
        height=490,
    )
