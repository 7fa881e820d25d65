"""The still drawings of chapter 7: free bodies, and the symbols of its formulas."""

from dataclasses import replace

import numpy as np

from ...exercise import Data
from ...i18n import _
from ...linkage import solve_forces, sweep
from ...view import (
    Column,
    Label,
    Line,
    Marker,
    Panel,
    Polygon,
    Row,
    Scene,
    Shape,
    force_arrows,
    in_si,
    in_unit,
    place,
    rounded,
)
from ...view.drawing.annotations import dimension, lever_arm, turn_arrow
from ...view.plans import free_body
from ...view.plans.polygons import typeset
from ..hydraulic_kinematics import lift
from ..hydraulic_kinematics.figures import LOADER_LENGTH, STRUT_LENGTH
from ..hydraulic_kinematics.machines import mechanism
from ..hydraulic_kinematics.pictures import picture

SPEED = 0.1  # of the piston in the worked examples, m/s


def body_title(links: str) -> str:
    """The name of a free body: one link, or "23" for the frozen cylinder."""
    return _("Frozen cylinder") if links == "23" else _("Link {number}").format(number=links)


def loaded_loader() -> Scene:
    """A picture of the loader's load and centres of mass, in the position that is worked."""
    motion = sweep(mechanism("a"), [LOADER_LENGTH])
    shapes = picture("a", motion, size=70, loads=True, centres=True, numbers=False)
    return Scene(Panel(shapes, equal=True), width=720, height=420)


def bodies_figure() -> Scene:
    """A picture of the loader's four bodies, each alone under all its forces and couples."""
    forces = solve_forces(sweep(mechanism("a"), [LOADER_LENGTH], SPEED))
    arm, bucket, boom, cylinder = (
        free_body(forces, list(links), 0, values=False, title=body_title(links))
        for links in ("4", "5", "1", "23")
    )
    return Scene(Row([Column([arm, boom]), cylinder, bucket], sizes=(2, 1, 1.2)), height=540)


def block_figure() -> Scene:
    """A picture of scheme c's block and boom, with the guide's two forces and their arms."""
    motion = sweep(mechanism("c"), [STRUT_LENGTH], SPEED)
    forces, E = solve_forces(motion), place(motion, "E")[0]
    block, boom = (
        free_body(forces, link, 0, values=False, title=body_title(link)) for link in "54"
    )
    contacts = motion.mechanism.slides["guide"].contacts or ()
    first, last = (in_unit(motion.point("5", (each.at, 0))[0], "mm") for each in contacts)
    arms = [
        Line([first, last], colour="grey", width=8, opacity=0.5),
        *dimension(first, E, "c", offset=-150),
        *dimension(E, last, "c", offset=-150),
    ]
    return Scene(Row([boom, replace(block, shapes=[*arms, *block.shapes])], sizes=(3, 2)))


def lift_bodies_figure() -> Scene:
    """A picture of the two arms of the worked lift as free bodies, with their forces' arms."""
    data = Data(**vars(lift.EXAMPLE), P=10)
    motion = sweep(lift.lift_mechanism(data), [in_si(lift.length(data), "mm")])
    forces, at = solve_forces(motion), {pin: place(motion, pin) for pin in "OABCDE"}
    panels = []
    for link, (pivot, pin, tip) in (("1", "OAE"), ("4", "CBD")):
        body = free_body(forces, link, 0, values=False, title=body_title(link))
        arms = [
            *lever_arm(at[pivot], at[pin], at["B"] - at["A"], 45, f"h_{link}"),
            *lever_arm(at[pivot], at[tip], (0, 1), 45, "h_5"),
        ]
        panels.append(replace(body, shapes=[*arms, *body.shapes], ylim=None))
    return Scene(Row(panels), height=380)


def _box(left: float, right: float, low: float, high: float, colour: str) -> Polygon:
    corners = [(left, low), (right, low), (right, high), (left, high)]
    return Polygon(corners, colour=colour, edge=colour, width=1.5)


def _push(x: float, y: float, across: float, up: float, label: str, colour: str) -> list[Shape]:
    return force_arrows((x, y), (across, up), 1, label, colour)


def cylinder_figure() -> Scene:
    """A picture of the barrel and the piston apart, with R′, R″ and their arms s′, s″."""
    head, gland, eye, bore = 400, 680, 1060, 55  # not to any task's scale
    drive = typeset("F_{d}")
    barrel = [
        _box(50, gland + 15, -bore, bore, "grey"),
        _box(gland - 15, gland + 15, 16, bore, "ink"),
        _box(gland - 15, gland + 15, -bore, -16, "ink"),
        Line([(0, 0), (50, 0)], width=3),
        Line([(0, 0), (eye - 150, 0)], colour="grey", width=1, dash="dashdot"),
        *_push(eye - 150, 0, 90, 0, "x", "grey"),
        *_push(eye - 150, 0, 0, 90, "y", "grey"),
        *dimension((0, 0), (head, 0), "s′", offset=-105),
        *dimension((0, 0), (gland, 0), "s″", offset=-160),
        *dimension((270, -bore), (270, bore), "d", offset=-1),
        *force_arrows((170, 0), (-120, 0), 1, "", "blue"),
        Label((130, 0), drive, side="n", colour="blue"),
        *_push(-140, 0, 130, 0, "", "green"),
        Label((-140, 0), "X", side="w", colour="green"),
        *_push(0, 0, 0, 140, "Y", "green"),
        *turn_arrow((0, 0), 1, 85, "M_A", "green", towards=2.3, span=1.1),
        Marker((0, 0), symbol="ring"),
        Label((0, 0), "A", side="sw", italic=True),
    ]
    piston = [
        _box(head - 15, head + 15, -bore, bore, "ink"),
        _box(head + 15, eye, -14, 14, "grey"),
        *_push(head - 135, 0, 120, 0, "", "blue"),
        Label((head - 135, 0), drive, side="w", colour="blue"),
        *force_arrows((eye, 0), (-110, -70), 1, "R_43", "green"),
        Marker((eye, 0), symbol="ring"),
        Label((eye, 0), "B", side="ne", italic=True),
    ]
    for x, top, label in ((head, bore, "R′"), (gland, 14, "R″")):
        barrel += _push(x, bore + 90, 0, -90, "", "red")
        barrel.append(Label((x, bore + 70), label, side="e", colour="red"))
        piston += _push(x, top, 0, 90, label, "red")
    panels = [
        Panel(shapes, equal=True, title=title, xlim=(-220, 1140), ylim=heights)
        for shapes, title, heights in (
            (barrel, _("Barrel 2"), (-210, 190)),
            (piston, _("Piston 3"), (-110, 190)),
        )
    ]
    return Scene(Column(panels, sizes=(4, 3.2)), width=760, height=490)


def pin_figure() -> Scene:
    """A picture of a pin that turns in its bearing, with the moment of friction on it."""
    shapes = [
        Polygon(rounded([(0, 0)], 60), colour="grey", edge="grey", opacity=0.15),
        Polygon(rounded([(0, 0)], 42), colour="blue", edge="blue", width=2),
        *_push(0, 0, 0, 90, "R_{ij}", "red"),
        *dimension((0, 0), (30, -30), "r", offset=0.01),
        *turn_arrow((0, 0), 1, 76, "ω_j − ω_i", towards=np.pi, span=1.3),
        *turn_arrow((0, 0), -1, 76, typeset("M^{f}"), "orange", towards=0, span=1.3),
        Label((-20, -10), "j", side="centre", bold=True, colour="blue"),
        Label((0, -51), "i", side="centre", bold=True, colour="grey"),
    ]
    return Scene(Panel(shapes, equal=True, xlim=(-160, 160)), width=420, height=240)
