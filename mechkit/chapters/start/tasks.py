"""The exercise of chapter 0."""

import cmath
import math

from ...exercise import MISSING_ASSEMBLY, AnyOrder, Data, Draw, Number, Slip, Task
from ...i18n import N_


def _lengths(draw: Draw) -> dict[str, float] | None:
    a, b = draw.steps(150, 300, 10), draw.steps(40, 100, 10)
    c, d = draw.steps(120, 300, 10), draw.steps(100, 250, 10)
    angle = draw.steps(30, 150, 15)
    diagonal = abs(cmath.rect(b, math.radians(angle)) - a)
    if not abs(c - d) + 40 < diagonal < c + d - 40:
        return None
    return {"a": a, "b": b, "c": c, "d": d, "angle": angle}


def _output_angles(given: Data, angle: float | None = None) -> list[float]:
    angle = math.radians(given.angle) if angle is None else angle
    diagonal, direction = cmath.polar(cmath.rect(given.b, angle) - given.a)
    spread = math.acos((given.d**2 + diagonal**2 - given.c**2) / (2 * given.d * diagonal))
    return [math.degrees(direction + sign * spread) % 360 for sign in (-1, 1)]


TASKS = (
    Task(
        id="start.output_angle",
        title=N_("The two assemblies of a four-bar"),
        statement=N_(
            "A four-bar has $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm. Its input "
            "link stands at $\\varphi_1$ = {angle}°. Find the angle $\\varphi_3$ of the link $DC$ "
            "in both assemblies, counted counter-clockwise from the $x$ axis."
        ),
        data=_lengths,
        solve=_output_angles,
        answer=AnyOrder(Number("°", within=0.5, period=360, name="φ₃"), missing=MISSING_ASSEMBLY),
        slips=(
            Slip(
                N_("These angles are counted from the line DA. Count them from the x axis."),
                lambda given: [180 - angle for angle in _output_angles(given)],
            ),
            Slip(
                N_("Both angles are 180° out. DB points to the left: add 180° to the arctangent."),
                lambda given: [angle - 180 for angle in _output_angles(given)],
            ),
            Slip(
                N_("It looks as if the input angle went into sin and cos in degrees, not radians."),
                lambda given: _output_angles(given, given.angle),
            ),
        ),
        hints=(
            N_("Find the coordinates of $B$, and then the length and the direction of $DB$."),
            N_("The cosine law in the triangle $BCD$ gives the angle $\\beta$ at $D$."),
            N_(
                "Turn $DB$ by $\\beta$ clockwise for one assembly, and the other way for the other."
            ),
        ),
    ),
)
