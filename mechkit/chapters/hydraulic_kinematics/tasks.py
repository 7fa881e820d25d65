"""Exercises on the kinematics of a hydraulic drive. Lengths are in millimetres."""

import math
from functools import cache
from typing import Any

import numpy as np

from ...exercise import (
    MISSING_ASSEMBLY,
    OTHER_ASSEMBLY,
    AnyOrder,
    Data,
    Design,
    Draw,
    InOrder,
    Number,
    Slip,
    Task,
)
from ...i18n import N_, _
from ...linkage import assemble
from ...tables import format_number
from .bisection import halve, residual
from .lift import arm, draw_lift, length, lift_picture
from .machines import mechanism

Drawn = dict[str, Any] | None
ANGLE_TOLERANCE = 1.0  # degrees, in the design task


def _guess(draw: Draw) -> Drawn:
    alpha, l = draw.steps(-40, 50, 5), draw.steps(760, 1220, 10)
    return {"alpha": alpha, "l": l} if 30 < abs(residual(alpha, l, -1)) < 250 else None


RESIDUAL = Task(
    id="hydraulic_kinematics.residual",
    title=N_("One guess by hand"),
    statement=N_(
        r"This chapter's loader has $l$ = {l} mm. Guess $\alpha$ = {alpha}°, find "
        r"$A$, $E$, $D$ and $B$ for $z$ = −1, and give the residual $f(\alpha)$."
    ),
    data=_guess,
    solve=lambda d: float(residual(d.alpha, d.l, -1)),
    answer=Number("mm", within=2, name="f"),
    slips=(Slip(OTHER_ASSEMBLY, lambda d: float(residual(d.alpha, d.l, 1))),),
    hints=(
        N_("A and B lie off the axes of their links. Turn both coordinates of each."),
        N_("For z = −1, D lies to the right of the line from E to C. Then f = |AB| − l."),
    ),
)


def _halved(data: Data) -> list[float]:
    return halve(data.low, data.high, data.l, -1, 5)[-1].tolist()


def _bracket(draw: Draw) -> Drawn:
    low, l = draw.steps(-45, 25, 1), draw.steps(770, 1210, 5)
    f = residual(np.arange(low, low + 33, 2), l, -1)
    clear = f[0] < 0 < f[-1] and abs(f).min() > 1
    return {"l": l, "low": low, "high": low + 32} if clear else None


BISECTION = Task(
    id="hydraulic_kinematics.bisection",
    title=N_("Four halvings"),
    statement=N_(
        "The same loader has $l$ = {l} mm and $z$ = −1. A root of $f$ lies between "
        r"$\alpha'$ = {low}° and $\alpha''$ = {high}°. Halve this bracket four times, and give "
        "its new ends."
    ),
    data=_bracket,
    solve=_halved,
    answer=InOrder(Number("°", within=0.1), Number("°", within=0.1), names=("α′", "α″")),
    slips=(
        Slip(
            N_("This is the bracket after three halvings. Do one more."),
            lambda d: halve(d.low, d.high, d.l, -1, 4)[-1].tolist(),
        ),
    ),
    hints=(N_("Keep the half at whose ends f has opposite signs. The last bracket is 2° wide."),),
)


@cache
def _assemblies(l: float) -> tuple[float, ...]:
    poses = assemble(mechanism("a"), l / 1000)
    return tuple(sorted(math.degrees(pose.angle("1")) for pose in poses))


def _length(draw: Draw) -> Drawn:
    l = draw.steps(700, 1270, 5)
    return {"l": l} if np.diff(_assemblies(l)).min() > 2 else None


ASSEMBLIES = Task(
    id="hydraulic_kinematics.assemblies",
    title=N_("Every way to assemble the loader"),
    statement=N_(r"The loader has $l$ = {l} mm. Find the angle $\alpha$ in every assembly."),
    data=_length,
    solve=lambda d: _assemblies(d.l),
    answer=AnyOrder(Number("°", within=0.2, period=360), missing=MISSING_ASSEMBLY, name="α"),
    hints=(N_("A scan can miss a root. Take the polynomial's roots on the unit circle."),),
)


def _rates(data: Data, turning: float = 1.0) -> tuple[float, float]:
    omega = data.v / arm(data)
    across = turning * data.v**2 / (arm(data) * length(data))
    return omega, across + omega**2 * math.tan(math.radians(data.alpha))


def _moving(draw: Draw) -> Drawn:
    data = draw_lift(draw) | {"v": draw.steps(60, 200, 10)}
    omega, epsilon = _rates(Data(**data))
    return data if abs(epsilon) > 0.2 * omega**2 else None


RATES = Task(
    id="hydraulic_kinematics.rates",
    title=N_("Rates of a parallelogram lift"),
    statement=N_(
        "A parallelogram lift has $OC = ED$ = {OC} mm, $OE = CD$ = {OE} mm, $OA$ = {OA} mm and "
        r"$CB$ = {CB} mm. The cylinder extends at a steady $v_{{32}}$ = {v} mm/s. Find "
        r"$\omega_1$ and $\varepsilon_1$ at $\alpha$ = {alpha}°."
    ),
    data=_moving,
    solve=_rates,
    answer=InOrder(Number("rad/s"), Number("rad/s²", tolerance=0.02), names=("ω₁", "ε₁")),
    slips=(
        Slip(
            N_("A term is missing from ε₁: the derivative of l·v is v², even at a steady speed."),
            lambda d: _rates(d, 0),
        ),
    ),
    hints=(
        N_("With e = CB − OA, the cosine law gives l² = OC² + e² + 2·OC·e·sin α."),
        N_("Differentiate that equation by time once for ω₁, and again for ε₁."),
    ),
    picture=lift_picture,
)


def _layout(data: Data) -> tuple[float, float]:
    """OC and e, from l² = (OC² + e²) + 2·OC·e·sin α at both ends."""
    low, high = (math.sin(math.radians(angle)) for angle in (data.low, data.high))
    product = ((data.closed + data.stroke) ** 2 - data.closed**2) / (high - low)
    squares = data.closed**2 - product * low
    plus, minus = math.sqrt(squares + product), math.sqrt(max(squares - product, 0))
    return (plus + minus) / 2, (plus - minus) / 2


def _cylinder(draw: Draw) -> Drawn:
    stroke = draw.choice((320, 360, 400, 450, 500, 560))
    data = {
        "stroke": stroke,
        "closed": stroke + draw.steps(260, 400, 20),
        "low": draw.steps(-45, -25, 5),
        "high": draw.steps(35, 60, 5),
    }
    OC, lead = _layout(Data(**data))
    return data if 2 * lead < OC else None


def _judge_layout(data: Data, design: tuple[float, float]) -> str | None:
    if not all(50 <= size <= 5000 for size in design):
        return _("Keep OC and e between 50 and 5000 mm.")
    OC, lead = design
    ends = (data.closed, data.closed + data.stroke)
    sines = [(l**2 - OC**2 - lead**2) / (2 * OC * lead) for l in ends]
    if max(map(abs, sines)) >= 1:
        return _("The lift comes to a dead position before the cylinder ends its stroke.")
    low, high = np.degrees(np.arcsin(sines))
    if max(abs(low - data.low), abs(high - data.high)) <= ANGLE_TOLERANCE:
        return None
    return _("With these lengths the boom swings from {low}° to {high}°.").format(
        low=format_number(round(low, 1)), high=format_number(round(high, 1))
    )


LAYOUT = Task(
    id="hydraulic_kinematics.layout",
    title=N_("Fit a stock cylinder"),
    statement=N_(
        "A stock cylinder has the retracted length $l'$ = {closed} mm and the stroke $l'' - l'$ = "
        "{stroke} mm. Its full stroke must swing the boom of a parallelogram lift from "
        r"$\alpha'$ = {low}° to $\alpha''$ = {high}°, each to within 1°. Choose $OC$ and "
        "$e = CB - OA$."
    ),
    data=_cylinder,
    solve=lambda d: [round(size) for size in _layout(d)],
    answer=Design(InOrder(Number("mm"), Number("mm"), names=("OC", "e")), _judge_layout),
    hints=(
        N_("With e = CB − OA, the cosine law gives l² = OC² + e² + 2·OC·e·sin α."),
        N_("Write it for both ends. The two equations are linear in OC² + e² and 2·OC·e."),
    ),
)

TASKS = (RESIDUAL, BISECTION, ASSEMBLIES, RATES, LAYOUT)
