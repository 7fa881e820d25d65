"""Exercises on special positions. Lengths are in millimetres."""

import cmath
import math
from typing import Any

from ...exercise import (
    OTHER_ASSEMBLY,
    AnyOrder,
    Data,
    Design,
    Draw,
    InOrder,
    Number,
    Slip,
    Task,
    Word,
)
from ...fourbar import FourBar
from ...fourbar.diagram import ranks
from ...fourbar.impact import KINDS, Impact, synthesise
from ...fourbar.schemes import schemes
from ...i18n import N_, _
from ...view import number
from ..grashof_zones.legend import MODES

Drawn = dict[str, Any] | None
RATIO_TOLERANCE = 0.02
CONDITION_TOLERANCE = 0.011  # mm: lengths typed to two places
# On an acceleration plan: the limits of a tangential part over a_B, and the least sine of the angle
# between the two lines that cross.
SHORTEST_SEGMENT, LONGEST_SEGMENT, LEAST_CROSSING = 0.4, 1.6, 0.5


def _three_frames(draw: Draw) -> Drawn:
    b, c, d = (draw.steps(30, 150, 5) for _link in "bcd")
    return (
        {"b": b, "c": c, "d": d} if len({b, c, d}) == 3 and b + c + d > 2 * max(b, c, d) else None
    )


FRAMES = Task(
    id="special_positions.frames",
    title=N_("Make the links fall into line"),
    statement=N_(
        "A four-bar has $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm. Find every length of the "
        "frame $a$ at which it can move and has a special position."
    ),
    data=_three_frames,
    solve=lambda data: [data.b + data.c + data.d - 2 * x for x in (data.b, data.c, data.d)],
    answer=AnyOrder(
        Number("mm", within=0.5),
        name="$a$",
        missing=N_("There are more such lengths: the frame can be paired with any other link."),
    ),
    hints=(
        N_("Two links together must be as long as the other two."),
        N_("Solve each of a + b = c + d, a + c = b + d and a + d = b + c for a."),
    ),
)


def _special_lengths(draw: Draw) -> Drawn:
    # The number of modes is drawn first, or most variants would have two.
    count = draw.choice((1, 2, 2, 3))
    pool = sorted(each.ordering for each in schemes() if len(each.bar.modes) == count)
    place = ranks(draw.choice(pool))
    shortest, step, gap = draw.steps(20, 70, 5), draw.steps(10, 50, 5), draw.steps(10, 40, 5)
    rises = (
        (0, step, 2 * step) if max(place.values()) < 3 else (0, step, step + gap, 2 * step + gap)
    )
    return {name: shortest + rises[place[name]] for name in "abcd"}


MODES_TASK = Task(
    id="special_positions.modes",
    title=N_("Which modes?"),
    statement=N_(
        "A four-bar has $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm. Can it work "
        "as a double-crank? As a crank-rocker? As a double-rocker?"
    ),
    data=_special_lengths,
    solve=lambda data: [
        "yes" if mode in FourBar(data.a, data.b, data.c, data.d).modes else "no" for mode in MODES
    ],
    answer=InOrder(*[Word(N_("yes"), N_("no"))] * 3, names=tuple(MODES)),
    hints=(
        N_("Check that it has a special position, and rank the lengths."),
        N_("Find the shortest link, or the shortest pair, in the table of rules."),
    ),
)


def _hammer(draw: Draw, kind: str) -> Impact:
    b = draw.steps(15, 40, 5)
    middle, excess = b + draw.steps(15, 60, 5), draw.steps(15, 60, 5)
    c, d = (middle, middle + excess) if kind == "rocker" else (middle + excess, middle)
    return Impact(kind, b, c, d)


def _lengths(hammer: Impact) -> dict[str, Any]:
    return {"a": hammer.a, "b": hammer.b, "c": hammer.c, "d": hammer.d}


def _angles(data: Data, assembly: int = 1) -> tuple[float, float, float]:
    phi1 = math.radians(data.angle)
    gap = data.a - cmath.rect(data.b, phi1)
    at_b = math.acos((data.c**2 + abs(gap) ** 2 - data.d**2) / (2 * data.c * abs(gap)))
    phi2 = cmath.phase(gap) + assembly * at_b
    return phi1, phi2, cmath.phase(cmath.rect(data.c, phi2) - gap)


def _plan_ratios(data: Data, assembly: int = 1) -> tuple[float, float]:
    phi1, phi2, phi3 = _angles(data, assembly)
    share = data.b / math.sin(phi2 - phi3)
    return share * math.sin(phi3 - phi1) / data.c, share * math.sin(phi2 - phi1) / data.d


def _position(draw: Draw) -> Drawn:
    given = _lengths(_hammer(draw, draw.choice(("rocker", "coupler"))))
    given["angle"] = draw.steps(45, 165, 15)
    return given if min(map(abs, _plan_ratios(Data(**given)))) > 0.15 else None


PLAN = Task(
    id="special_positions.plan",
    title=N_("Draw a velocity plan"),
    statement=N_(
        "A four-bar has $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm. Draw it at "
        "$\\varphi_1$ = {angle}°, with $C$ above the line $AD$. Draw its velocity plan with "
        "$(pb)$ = 60 mm, and find $u_{{21}}$ and $u_{{31}}$ with their signs."
    ),
    data=_position,
    solve=_plan_ratios,
    answer=InOrder(*[Number("", within=0.03)] * 2, names=("$u_{21}$", "$u_{31}$")),
    slips=(
        Slip(OTHER_ASSEMBLY, lambda data: _plan_ratios(data, -1)),
        Slip(
            N_("These are ratios of linear speeds. Divide each speed by the length of its link."),
            lambda data: [
                u * length / data.b
                for u, length in zip(_plan_ratios(data), (data.c, data.d), strict=True)
            ],
        ),
    ),
    hints=(
        N_("Draw pb across AB. The point c is where a line across BC meets a line across DC."),
        N_("Carry the arrows bc and pc to the joint C. Which way does each turn its link?"),
    ),
)


def _impact_of(data: Data) -> Impact:
    kind = max((data.d, "rocker"), (data.c, "coupler"), (data.a, "frame"))[1]
    return Impact(kind, data.b, data.c, data.d)


def _any_hammer(draw: Draw) -> Drawn:
    return _lengths(_hammer(draw, draw.choice(tuple(KINDS))))


RATIOS = Task(
    id="special_positions.ratios",
    title=N_("Impact and rebound"),
    statement=N_(
        "An impact mechanism has $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm. Find "
        "$u_{{31}}$ at the impact and then at the rebound, with their signs."
    ),
    data=_any_hammer,
    solve=lambda data: tuple(_impact_of(data).u31),
    answer=InOrder(*[Number("", within=0.005)] * 2, names=(N_("impact"), N_("rebound"))),
    slips=(
        Slip(
            N_("These are the ratios of the coupler, u₂₁. The rocker's have the root √(ac/bd)."),
            lambda data: tuple(_impact_of(data).u21),
        ),
    ),
    hints=(
        N_("The longest link gives the kind, and the kind gives k."),
        N_("The two ratios are k(1 ± √(ac/bd)). The plus sign gives the impact."),
    ),
)


def _short_frame(draw: Draw) -> Drawn:
    return _lengths(_hammer(draw, "coupler")) | {"error": draw.integer(1, 9) / 10}


def _jam_angle(data: Data) -> float:
    return math.degrees(FourBar(data.a - data.error, data.b, data.c, data.d).input_range()[0])


JAM = Task(
    id="special_positions.jam",
    title=N_("A frame that is too short"),
    statement=N_(
        "A hammer was designed with $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm, "
        "but its frame came out {error} mm too short. How many degrees before the blow does the "
        "crank jam?"
    ),
    data=_short_frame,
    solve=_jam_angle,
    answer=Number("°", tolerance=0.02, name="δ"),
    data_names={"error": "|Δ|"},
    slips=(
        Slip(
            N_("This is the whole band that the crank cannot enter. The blow is in its middle."),
            lambda data: 2 * _jam_angle(data),
        ),
    ),
    hints=(
        N_("Folded together, links c and d cannot make the diagonal BD shorter than c − d."),
        N_("Put BD = c − d and the real frame into the cosine law, or use the formula for δ."),
    ),
)


def _order(draw: Draw) -> Drawn:
    b, ratio = draw.steps(15, 40, 1), draw.integer(13, 35) / 10
    coupler = synthesise("coupler", ratio, b, 2.3 * b).c
    return {"b": b, "ratio": ratio, "longest": 5 * math.ceil(coupler / 5)}


def _design(data: Data) -> list[float]:
    d = 2 * data.b
    c = round(synthesise("coupler", data.ratio, data.b, d).c, 2)
    return [round(data.b + c - d, 2), c, d]


def _judge_hammer(data: Data, design: tuple[float, float, float]) -> str | None:
    a, c, d = design
    if d < 2 * data.b:
        return _("The rocker must be at least twice as long as the crank.")
    if not d < c <= data.longest:
        return _("The coupler must be longer than the rocker, and within the limit of the task.")
    hammer = Impact("coupler", data.b, c, d)
    if abs(a - hammer.a) > CONDITION_TOLERANCE:
        return _("These links do not fall into line at φ₁ = 0. Check the condition on the frame.")
    if abs(-hammer.u31.impact / data.ratio - 1) > RATIO_TOLERANCE:
        message = _("This mechanism strikes with |u₃₁| = {ratio}, which is not the required ratio.")
        return message.format(ratio=number(-hammer.u31.impact, 3))
    return None


HAMMER = Task(
    id="special_positions.hammer",
    title=N_("Design: a hammer for a given ratio"),
    statement=N_(
        "Design an impact mechanism with the longest coupler and a crank $b$ = {b} mm. It must "
        "strike with $|u_{{31}}|$ = {ratio}, to within 2%. The rocker must be at least twice as "
        "long as the crank, and the coupler no longer than {longest} mm. Give the lengths "
        "to two decimal places."
    ),
    data=_order,
    solve=_design,
    answer=Design(InOrder(*[Number("mm")] * 3, names=("$a$", "$c$", "$d$")), _judge_hammer),
    data_names={"longest": N_("longest allowed coupler")},
    hints=(
        N_("Choose d first. A short rocker keeps the coupler short."),
        N_("Find the diagonal e from the formula of synthesis. Then c = d + e and a = b + e."),
    ),
)


def _epsilons(data: Data, normal: float = 1) -> tuple[float, float]:
    """ε2 and ε3. The normal accelerations of C about B and D are taken `normal` times."""
    phi1, phi2, phi3 = _angles(data)
    of_b = data.b * data.omega1**2
    about_b, about_d = normal * data.c * data.omega2**2, normal * data.d * data.omega3**2
    sine, cosine = math.sin(phi3 - phi2), math.cos(phi3 - phi2)
    along_rocker = of_b * math.cos(phi1 - phi3) + about_b * cosine - about_d
    along_coupler = of_b * math.cos(phi1 - phi2) + about_b - about_d * cosine
    return along_rocker / (data.c * sine), along_coupler / (data.d * sine)


def _moving_position(draw: Draw) -> Drawn:
    """A position whose acceleration plan can be drawn accurately with a ruler."""
    data = Data(**_lengths(_hammer(draw, draw.choice(("rocker", "coupler")))))
    data.angle, data.omega1 = draw.steps(45, 165, 15), draw.steps(10, 30, 2)
    data.omega2, data.omega3 = (round(u * data.omega1, 2) for u in _plan_ratios(data))
    (_phi1, phi2, phi3), (epsilon2, epsilon3) = _angles(data), _epsilons(data)
    of_b = data.b * data.omega1**2
    segments = abs(epsilon2) * data.c / of_b, abs(epsilon3) * data.d / of_b
    fits = min(segments) > SHORTEST_SEGMENT and max(segments) < LONGEST_SEGMENT
    return vars(data) if fits and math.sin(phi3 - phi2) > LEAST_CROSSING else None


ACCELERATIONS = Task(
    id="special_positions.accelerations",
    title=N_("Draw an acceleration plan"),
    statement=N_(
        "A four-bar has $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm. Draw it at "
        r"$\varphi_1$ = {angle}°, with $C$ above the line $AD$. The crank turns at a steady "
        r"$\omega_1$ = {omega1} rad/s, and the velocity plan has given $\omega_2$ = {omega2} rad/s "
        r"and $\omega_3$ = {omega3} rad/s. Draw the acceleration plan with $(\pi b)$ = 100 mm, and "
        "find the angular accelerations of the coupler and the rocker. Counter-clockwise is "
        "positive."
    ),
    data=_moving_position,
    solve=_epsilons,
    answer=InOrder(*[Number(N_("rad/s²"), tolerance=0.05)] * 2, names=("ε₂", "ε₃")),
    slips=(
        Slip(
            N_("The normal accelerations of C about B and about D are missing from the plan."),
            lambda data: _epsilons(data, normal=0),
        ),
        Slip(
            N_("A normal acceleration points to the centre of turning: from C to B, or to D."),
            lambda data: _epsilons(data, normal=-1),
        ),
    ),
    hints=(
        N_("Lay off πb from B towards A, bn₂ from C towards B, and πn₃ from C towards D."),
        N_(
            "Lines through n₂ across BC and through n₃ across DC meet at c. Carry the arrows n₂c "
            "and n₃c to the joint C for the signs."
        ),
    ),
    added=True,
)

TASKS = (FRAMES, MODES_TASK, PLAN, RATIOS, JAM, HAMMER, ACCELERATIONS)
