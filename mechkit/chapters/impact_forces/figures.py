"""The still figures of the worked example: its symbols, and the arms of its moment equations."""

from dataclasses import replace

import numpy as np

from ...i18n import _
from ...linkage import solve_forces
from ...view import Label, Line, Marker, Panel, Row, Scene, Shape, curves, number, place, scheme
from ...view.drawing.annotations import angle_arc, dimension, lever_arm, turn_arrow
from ...view.plans import free_body
from ..special_positions.machine import LENGTHS
from .hammer import Hammer

EXAMPLE = Hammer(a=52, b=40, c=92, d=80)
SPEED = 10 * np.pi  # 300 rpm
CRANK_DEGREES = -30.0
RIGHT_ANGLE_MARK = 3.0  # mm


def notation() -> Scene:
    """The example's scheme with its symbols, and the curve of u31 whose slope is u′31."""
    crank = np.radians(CRANK_DEGREES)
    motion = EXAMPLE.turn([crank], SPEED)
    symbols = scheme(
        motion,
        numbers=False,
        lengths={ends: letter for ends, letter in LENGTHS.items() if ends != "AD"},
        angles=["coupler", "rocker"],
        centres=["rocker"],
    )
    # The narrow φ1 needs a long radius, and ε3 must keep clear of the coupler.
    symbols += angle_arc((0, 0), 0, crank, 20, "φ_1")
    symbols += turn_arrow(
        place(motion, "D"), motion.epsilon("rocker"), 26, "ε_3", "purple",
        towards=motion.angle("rocker"), span=0.8,
    )  # fmt: skip
    symbols += dimension((0, 0), (EXAMPLE.a, 0), "a", -0.75 * EXAMPLE.b)  # clear of the crank
    degrees = np.linspace(-90, -0.1, 90)
    ratio, slope = map(float, EXAMPLE.analogues(crank))
    touch, run = np.array([CRANK_DEGREES, ratio]), np.array([-28, 28])
    tangent = touch + np.column_stack([run, slope * np.radians(run)])
    marks: list[Shape] = [
        Line(tangent, colour="red", width=1.3, dash="dashed"),
        Marker(touch, colour="red"),
        Label(
            touch,
            _("slope u′_31 = {slope}").format(slope=number(slope, 2)),
            side="sw",
            colour="red",
        ),
    ]
    series = {"": EXAMPLE.analogues(np.radians(degrees))[0]}
    plot = curves(degrees, series, xlabel="φ_1, °", ylabel="u_31", cursor=False, extra=marks)
    return Scene(Row([Panel(symbols, equal=True), plot]), height=420)


def free_links() -> Scene:
    """Each link of the example alone, in equilibrium, with the arms of the coupler's force."""
    motion = EXAMPLE.turn(np.radians([CRANK_DEGREES]), SPEED)
    forces = solve_forces(motion)
    pins = {pin: place(motion, pin) for pin in "ABCD"}
    along = pins["C"] - pins["B"]
    arms = {
        "rocker": lever_arm(pins["D"], pins["C"], along, RIGHT_ANGLE_MARK, "h_D"),
        "crank": lever_arm(pins["A"], pins["B"], along, RIGHT_ANGLE_MARK, "h_A"),
    }
    panels = []
    for link, title in (("coupler", _("Coupler")), ("rocker", _("Rocker")), ("crank", _("Crank"))):
        body = free_body(forces, link, 0, values=False, title=title)
        shapes = [*arms.get(link, []), *body.shapes]
        panels.append(replace(body, shapes=shapes, xlim=None, ylim=None))
    return Scene(Row(panels), height=400)
