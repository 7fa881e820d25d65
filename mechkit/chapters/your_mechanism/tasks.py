"""Exercises on the parts of a course project. Lengths are in millimetres."""

from math import acos, asin, cos, degrees, hypot, pi, radians, sin, sqrt
from typing import Any

from ...exercise import RPM_FOR_RAD_S, Data, Design, Draw, InOrder, Number, Slip, Task
from ...i18n import N_, _
from ...view import number

Drawn = dict[str, Any] | None
SPARE = 40  # of the slot, beyond the block's farthest place
SHORTEST_CRANK, LONGEST_LEVER = 60, 1200


def _shaper(draw: Draw) -> Drawn:
    AB, AC = draw.steps(80, 190, 5), draw.steps(280, 480, 10)
    CD = draw.steps(550, 900, 10)
    return {"AB": AB, "AC": AC, "CD": CD} if 2 * AB < AC < CD - AB - SPARE else None


def _stroke_and_ratio(AB: float, AC: float, CD: float) -> tuple[float, float]:
    swing = 2 * asin(AB / AC)
    return 2 * CD * AB / AC, (pi + swing) / (pi - swing)


STROKE = Task(
    id="your_mechanism.stroke",
    title=N_("Stroke and time ratio"),
    statement=N_(
        "A shaper of this chapter's scheme has $AB$ = {AB} mm, $AC$ = {AC} mm and $CD$ = {CD} mm. "
        "Find the stroke $H$ of the ram, and the time ratio $K$ of the slow stroke to the quick "
        "one."
    ),
    data=_shaper,
    solve=lambda d: _stroke_and_ratio(d.AB, d.AC, d.CD),
    answer=InOrder(Number(N_("mm")), Number(""), names=("H", "K")),
    slips=(
        Slip(
            N_("The swing of the lever is twice the angle ACB of an extreme position."),
            lambda d: (
                2 * d.CD * d.AB / d.AC,
                (pi + asin(d.AB / d.AC)) / (pi - asin(d.AB / d.AC)),
            ),
        ),
    ),
    hints=(
        N_("In an extreme position the crank is at right angles to the lever."),
        N_("D is equally high in both extreme positions, so the ram travels as far as D does."),
    ),
)


def _slotted(d: Data) -> tuple[float, float]:
    """The lever's angular velocity, and the speed of sliding in m/s."""
    omega, phi = pi * d.n / 30, radians(d.phi)
    CB = hypot(d.AB * cos(phi), d.AC + d.AB * sin(phi))
    lever = omega * d.AB * (d.AB + d.AC * sin(phi)) / CB**2
    return lever, omega * d.AB * d.AC * cos(phi) / CB / 1000


def _turning_shaper(draw: Draw) -> Drawn:
    data = {"AB": draw.steps(80, 160, 5), "AC": draw.steps(330, 480, 10)}
    data |= {
        "n": draw.steps(40, 150, 5),
        "phi": draw.choice((15, 30, 45, 60, 120, 135, 150, 165, 240, 300)),
    }
    return data


CORIOLIS = Task(
    id="your_mechanism.coriolis",
    title=N_("The Coriolis acceleration"),
    statement=N_(
        "A shaper has $AB$ = {AB} mm and $AC$ = {AC} mm, with $C$ straight below $A$. The crank "
        r"turns counter-clockwise at $n_1$ = {n} rpm and stands at $\varphi_1$ = {phi}° to the $x$ "
        r"axis. Draw the velocity plan. Find the lever's angular velocity $\omega_3$, which is "
        "positive counter-clockwise, and the size $a^k$ of the Coriolis acceleration."
    ),
    data=_turning_shaper,
    solve=lambda d: (_slotted(d)[0], abs(2 * _slotted(d)[0] * _slotted(d)[1])),
    answer=InOrder(
        Number(N_("rad/s"), tolerance=0.02), Number(N_("m/s²"), tolerance=0.02), names=("ω₃", "aᵏ")
    ),
    slips=(
        Slip(
            N_("The Coriolis acceleration has a factor of 2."),
            lambda d: (_slotted(d)[0], abs(_slotted(d)[0] * _slotted(d)[1])),
        ),
    ),
    hints=(
        N_("Split the velocity of B into a part across the lever and a part along it."),
        N_(
            "The part across, divided by CB, is the angular velocity. The "
            "part along is the sliding."
        ),
    ),
)


def _balancing(d: Data, mass: float) -> float:
    r, l, phi = d.AB / 1000, d.BC / 1000, radians(d.phi)
    run = sqrt(l**2 - (r * sin(phi)) ** 2)
    first = -r * sin(phi) * (1 + r * cos(phi) / run)
    second = -r * cos(phi) - r**2 * cos(2 * phi) / run - (r**2 * sin(2 * phi)) ** 2 / (4 * run**3)
    return -(d.F - mass * second * (pi * d.n / 30) ** 2) * first


def _loaded_slider(draw: Draw) -> Drawn:
    data = {
        "AB": draw.steps(50, 120, 5),
        "BC": draw.steps(300, 480, 10),
        "n": draw.steps(150, 400, 10),
    }
    data |= {"m": draw.steps(4, 20, 1), "F": draw.steps(800, 4000, 100)}
    data["phi"] = draw.choice((30, 45, 60, 120, 135, 150))
    share = _balancing(Data(**data), data["m"]) / _balancing(Data(**data), 0)
    return data if 0.1 < abs(share - 1) < 0.6 else None


LEVER = Task(
    id="your_mechanism.lever",
    title=N_("The balancing moment"),
    statement=N_(
        "A slider-crank has a crank $AB$ = {AB} mm and a rod $BC$ = {BC} mm. The slider $C$ runs "
        "on the $x$ axis, to the right of $A$. Its mass is $m$ = {m} kg, and a force $F$ = {F} N "
        "pushes it to the right. The other links have no mass. The crank turns steadily "
        r"counter-clockwise at $n_1$ = {n} rpm and stands at $\varphi_1$ = {phi}° to the $x$ axis. "
        "Find the balancing moment by Zhukovsky's lever; counter-clockwise is positive."
    ),
    data=_loaded_slider,
    solve=lambda d: _balancing(d, d.m),
    answer=Number(N_("N·m"), tolerance=0.02),
    slips=(
        Slip(N_("The slider's inertia force is missing."), lambda d: _balancing(d, 0)),
        Slip(
            N_("The inertia force points against the acceleration."), lambda d: _balancing(d, -d.m)
        ),
    ),
    hints=(
        N_("Find the slider's velocity and acceleration from the two plans."),
        N_("The powers of the force, the inertia force and the balancing moment add up to zero."),
    ),
)


def _flywheel(d: Data, omega: float, links: float) -> float:
    return d.M * radians(d.angle) * (1 - d.angle / 360) * d.N / omega**2 - links


def _loaded_crank(draw: Draw) -> Drawn:
    data = {
        "M": draw.steps(100, 600, 10),
        "angle": draw.steps(190, 250, 5),
        "n": draw.steps(60, 200, 5),
    }
    data |= {"N": draw.steps(10, 40, 5), "J": draw.steps(2, 12, 1)}
    whole = _flywheel(Data(**data), pi * data["n"] / 30, 0)
    return data if 0.05 < data["J"] / whole < 0.5 else None


FLYWHEEL = Task(
    id="your_mechanism.flywheel",
    title=N_("Size a flywheel"),
    statement=N_(
        r"A machine's loads reduce to a resisting moment $M$ = {M} N·m over an angle $\alpha$ = "
        "{angle}° of each turn of the crank, and to zero over the rest. Its links reduce to a "
        "constant inertia $J$ = {J} kg·m². The driving moment is constant and the mean speed is "
        r"$n_1$ = {n} rpm. Find the flywheel's moment of inertia for $\delta$ = 1/{N}."
    ),
    data_names={"N": r"$\delta$ = 1/{N}"},
    data=_loaded_crank,
    solve=lambda d: _flywheel(d, pi * d.n / 30, d.J),
    answer=Number(N_("kg·m²")),
    slips=(
        Slip(
            N_("The links already supply part of the inertia."),
            lambda d: _flywheel(d, pi * d.n / 30, 0),
        ),
        Slip(RPM_FOR_RAD_S, lambda d: _flywheel(d, d.n, d.J)),
    ),
    hints=(
        N_("Over one turn the drive does as much work as the load takes. That gives its moment."),
        N_("The energy falls through the whole working stroke. Divide that fall by δω²."),
    ),
)


def _rocker_extremes(d: Data) -> list[tuple[float, float]]:
    """The angles of AC and of the rocker, with crank and coupler stretched out and folded."""
    return [
        (
            acos((d.AD**2 + AC**2 - d.DC**2) / (2 * d.AD * AC)),
            pi - acos((d.AD**2 + d.DC**2 - AC**2) / (2 * d.AD * d.DC)),
        )
        for AC in (d.BC + d.AB, d.BC - d.AB)
    ]


def _six_bar(draw: Draw) -> Drawn:
    data = {
        "AB": draw.steps(60, 120, 5),
        "BC": draw.steps(280, 420, 10),
        "DC": draw.steps(200, 300, 10),
    }
    data |= {"AD": draw.steps(260, 400, 10), "EF": draw.steps(400, 600, 20)}
    data["DE"] = data["DC"] + draw.steps(80, 160, 10)
    data["h"] = data["DE"] - draw.steps(20, 60, 10)
    d = Data(**data)
    if abs(d.AD - d.DC) + 20 > d.BC - d.AB or d.BC + d.AB > d.AD + d.DC - 20:
        return None
    # Within these angles the slider turns back only when the rocker does.
    upright = all(45 < degrees(rocker) < 135 for _crank, rocker in _rocker_extremes(d))
    return data if upright else None


def _six_bar_answer(d: Data) -> tuple[float, float]:
    (crank, rocker), (other_crank, other_rocker) = _rocker_extremes(d)
    far, near = (
        d.DE * cos(angle) + sqrt(d.EF**2 - (d.h - d.DE * sin(angle)) ** 2)
        for angle in (rocker, other_rocker)
    )
    overlap = abs(other_crank - crank)
    return far - near, (pi + overlap) / (pi - overlap)


OWN_FILE = Task(
    id="your_mechanism.own_file",
    title=N_("Write a file"),
    statement=N_(
        "A crank $AB$ = {AB} mm turns about $A$ (0, 0). A coupler $BC$ = {BC} mm joins it to a "
        "rocker $DC$ = {DC} mm, pivoted on the $x$ axis to the right of $A$, at $AD$ = {AD} mm; "
        "$C$ is above $AD$. The point $E$ lies on the extension of $DC$, with $DE$ = {DE} mm. A "
        "rod $EF$ = {EF} mm drives a slider $F$, to the right of $E$, along the line $y$ = {h} mm. "
        "Describe this mechanism in a file, with no loads. Find the slider's stroke $H$, and the "
        "time ratio $K$ of the slow stroke to the quick one."
    ),
    data=_six_bar,
    solve=_six_bar_answer,
    answer=InOrder(
        Number(N_("mm"), tolerance=0.005), Number("", tolerance=0.005), names=("H", "K")
    ),
    slips=(
        Slip(
            N_("This is the quick stroke over the slow one. K is its reciprocal."),
            lambda d: (_six_bar_answer(d)[0], 1 / _six_bar_answer(d)[1]),
        ),
    ),
    hints=(
        N_("The conveyor of the catalogue has the same links and pairs."),
        N_("After changing the dimensions, move the sketch's points too, and look at the scheme."),
    ),
)


def _judge(d: Data, lengths: tuple[float, float, float]) -> str | None:
    AB, AC, CD = lengths
    if not SHORTEST_CRANK <= AB < AC:
        return _("The crank must be at least 60 mm long, and shorter than AC.")
    if not AC + AB + SPARE <= CD <= LONGEST_LEVER:
        return _("The lever must reach 40 mm beyond the block, and be at most 1200 mm long.")
    stroke, ratio = _stroke_and_ratio(AB, AC, CD)
    if abs(ratio / d.K - 1) > 0.01:
        return _("Your shaper has K = {ratio}.").format(ratio=number(ratio, 3))
    if abs(stroke / d.H - 1) > 0.01:
        return _("Your shaper has H = {stroke} mm.").format(stroke=number(stroke, 1))
    return None


def _design(d: Data) -> tuple[float, float, float]:
    sine = sin(pi / 2 * (d.K - 1) / (d.K + 1))
    CD = d.H / 2 / sine
    AC = (CD - 2 * SPARE) / (1 + sine)
    return round(AC * sine, 1), round(AC, 1), round(CD, 1)


def _demand(draw: Draw) -> Drawn:
    data = {"H": draw.steps(300, 700, 10), "K": draw.steps(1.3, 2, 0.05)}
    return None if _judge(Data(**data), _design(Data(**data))) else data


DESIGN = Task(
    id="your_mechanism.design",
    title=N_("Design a shaper"),
    statement=N_(
        "Choose $AB$, $AC$ and $CD$, in millimetres, for a shaper with the stroke $H$ = {H} mm "
        "and the time ratio $K$ = {K}, each within 1 %. The crank must be at least 60 mm long. "
        "The lever must reach at least 40 mm beyond the farthest place of $B$, and be at most "
        "1200 mm long."
    ),
    data=_demand,
    solve=_design,
    answer=Design(InOrder(*[Number(N_("mm"))] * 3, names=("AB", "AC", "CD")), _judge),
    hints=(
        N_("K gives the lever's swing, and the swing gives the ratio of AB to AC."),
        N_("H then fixes CD. Choose AC so that the block stays on the lever."),
    ),
)

TASKS = (STROKE, CORIOLIS, LEVER, FLYWHEEL, OWN_FILE, DESIGN)
