"""Exercises on Grashof's rule. Lengths are in millimetres."""

import math
from itertools import product
from typing import Any

from ...exercise import Data, Design, Draw, InOrder, Number, Slip, Task, Word
from ...fourbar import FourBar, Zone
from ...i18n import N_, _
from .legend import MODES

Drawn = dict[str, Any] | None
CLEAR = 10  # no T of a variant is nearer to zero than this


def _lengths(draw: Draw) -> Drawn:
    lengths = {name: draw.steps(30, 200, 5) for name in "abcd"}
    bar = FourBar(**lengths)
    roomy = sum(bar.lengths) - 2 * max(bar.lengths) >= 40
    distinct = len(set(bar.lengths)) == 4
    return lengths if roomy and distinct and min(map(abs, bar.t_values)) >= CLEAR else None


def _bar(data: Data) -> FourBar:
    return FourBar(data.a, data.b, data.c, data.d)


def _mode(*lengths: float) -> str:
    (mode,) = FourBar(*lengths).modes
    return mode


ZONE = Task(
    id="grashof_zones.zone",
    title=N_("Find the zone"),
    statement=N_(
        "A four-bar has $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm. Find $T_1$, "
        "$T_2$ and $T_3$, and name the type of the mechanism."
    ),
    data=_lengths,
    solve=lambda data: (*_bar(data).t_values, _mode(*_bar(data).lengths)),
    answer=InOrder(
        *[Number("mm", within=0.5)] * 3, Word(*MODES), names=("T₁", "T₂", "T₃", N_("type"))
    ),
    hints=(
        N_("Each T compares two links with the other two. T₁ = (a + c) − (b + d)."),
        N_("Look up the signs in the table of zones. One or three minuses break the rule."),
    ),
)


def _grashof_chain(draw: Draw) -> Drawn:
    lengths = _lengths(draw)
    return lengths if lengths and FourBar(**lengths).zone is not Zone.NON_GRASHOF else None


INVERSIONS = Task(
    id="grashof_zones.inversions",
    title=N_("One chain, four mechanisms"),
    statement=N_(
        "A closed chain has links $AD$ = {a} mm, $AB$ = {b} mm, $BC$ = {c} mm and $CD$ = {d} mm. "
        "Name the type of the mechanism when the frame is $AD$, then $AB$, then $BC$, then $CD$."
    ),
    data=_grashof_chain,
    solve=lambda data: [_mode(*(2 * _bar(data).lengths)[i : i + 4]) for i in range(4)],
    answer=InOrder(*[Word(*MODES)] * 4, names=("AD", "AB", "BC", "CD")),
    hints=(
        N_("Check Grashof's rule once: it does not depend on which link is fixed."),
        N_("Each time, ask where the shortest link is: fixed, next to the frame, or opposite it."),
    ),
)


def _three_links(draw: Draw) -> Drawn:
    b, c, d = draw.steps(20, 70, 5), draw.steps(80, 200, 5), draw.steps(80, 200, 5)
    return {"b": b, "c": c, "d": d} if abs(c - d) >= CLEAR else None


FRAME_RANGE = Task(
    id="grashof_zones.frame_range",
    title=N_("An adjustable frame"),
    statement=N_(
        "A four-bar has $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm, and its support $D$ can be "
        "moved. Between which two lengths of the frame $a$ is it a crank-rocker? Give the "
        "smaller first."
    ),
    data=_three_links,
    solve=lambda data: (data.b + abs(data.c - data.d), data.c + data.d - data.b),
    answer=InOrder(*[Number("mm", within=0.5)] * 2, names=("$a_{\\min}$", "$a_{\\max}$")),
    slips=(
        Slip(
            N_("There are three inequalities. Your lower limit meets only one of the first two."),
            lambda data: (data.b - abs(data.c - data.d), data.c + data.d - data.b),
        ),
        Slip(
            N_("Over this range the links can be joined, but b does not always make a full turn."),
            lambda data: (max(abs(data.c - data.d) - data.b, 0), data.c + data.d + data.b),
        ),
    ),
    hints=(
        N_("On the plane diagram, d is a horizontal line. Where does it cross the green zone?"),
        N_(
            "Solve T₁ > 0, T₂ > 0 and T₃ > 0 for a. Two of them give lower limits: take the larger."
        ),
    ),
)


def _too_far(draw: Draw) -> Drawn:
    lengths = _lengths(draw)
    if lengths is None or FourBar(**lengths).signs not in ((1, 1, -1), (-1, -1, -1)):
        return None
    angle = math.degrees(FourBar(**lengths).input_range()[1])
    return lengths if 40 < angle < 160 and abs(angle - 90) > 3 else None


def _dead_angle(data: Data) -> float:
    return math.degrees(_bar(data).input_range()[1])


DEAD_POSITION = Task(
    id="grashof_zones.dead_position",
    title=N_("Where the input stops"),
    statement=N_(
        "A four-bar has $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm. Link $b$ "
        "starts at $\\varphi_1$ = 0 and is turned counter-clockwise. At what angle $\\varphi_1$ "
        "does it stop?"
    ),
    data=_too_far,
    solve=_dead_angle,
    answer=Number("°", within=0.3, name="φ₁"),
    slips=(
        Slip(
            N_("This is the adjacent angle. Check the signs in the cosine law."),
            lambda data: 180 - _dead_angle(data),
        ),
        Slip(
            N_("This is the whole swing. The task asks for the angle from AD to one of its ends."),
            lambda data: 2 * _dead_angle(data),
        ),
    ),
    hints=(
        N_("The diagonal BD grows as b turns. How long can the links c and d let it become?"),
        N_("Put BD = c + d into the cosine law for the triangle ABD, and solve it for cos φ₁."),
    ),
)


def _stock(draw: Draw) -> Drawn:
    a, b, error = draw.steps(120, 300, 10), draw.steps(30, 80, 5), draw.steps(1, 3, 0.5)
    return {"a": a, "b": b, "error": error, "stock": a + b + 5 * math.ceil(4 * error / 5) + 5}


def _judge_tolerance(data: Data, design: tuple[float, float]) -> str | None:
    c, d = design
    if min(c, d) <= data.error:
        return _("Both lengths must be greater than the error of manufacture.")
    if c + d > data.stock + 1e-9:
        return _("The sum c + d is greater than the task allows.")
    if FourBar(data.a, data.b, c, d).zone is not Zone.CRANK_ROCKER:
        return _("Even with exact lengths, this four-bar is not inside the crank-rocker zone.")
    # The zone is convex, so it holds the whole box of errors if it holds the corners.
    spreads = [(length - data.error, length + data.error) for length in (data.a, data.b, c, d)]
    if any(FourBar(*corner).zone is not Zone.CRANK_ROCKER for corner in product(*spreads)):
        return _("Exact lengths work, but the worst errors reach the boundary of the zone.")
    return None


TOLERANCE = Task(
    id="grashof_zones.tolerance",
    title=N_("Design: a crank that always turns"),
    statement=N_(
        "A drive has $a$ = {a} mm and $b$ = {b} mm. Each of the four lengths may come out up to "
        "$\\delta$ = {error} mm too long or too short. Choose $c$ and $d$, with $c + d$ at most "
        "{stock} mm, so that every drive made is a crank-rocker with crank $b$ and has no special "
        "position."
    ),
    data=_stock,
    data_names={"stock": N_("$c + d$ ≤ {stock} mm")},
    solve=lambda data: (data.stock / 2, data.stock / 2),
    answer=Design(InOrder(*[Number("mm")] * 2, names=("c", "d")), _judge_tolerance),
    hints=(
        N_("Each T is made of four lengths. By how much can the four errors together change it?"),
        N_("Make each T greater than four times the error. T₃ sets c + d; T₁ and T₂ limit c − d."),
    ),
)

TASKS = (ZONE, INVERSIONS, FRAME_RANGE, DEAD_POSITION, TOLERANCE)
