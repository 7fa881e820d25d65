"""Exercises on the forces in a hydraulic drive. Lengths are in millimetres, forces in kN."""

import math
from typing import Any

from ...exercise import Data, Design, Draw, InOrder, Number, Slip, Task
from ...i18n import N_, _
from ...tables import format_number
from ..hydraulic_kinematics.lift import arm, draw_lift, length, lift_picture
from .figures import cylinder_figure
from .loading import BORES, piston_area

Drawn = dict[str, Any] | None
TIME_TOLERANCE = 0.03


def _loaded_lift(draw: Draw) -> dict[str, Any]:
    return draw_lift(draw) | {"P": draw.steps(5, 20, 1)}


def _drive(data: Data, alpha: float | None = None) -> float:
    return data.P * data.OE * length(data, alpha) / (data.OC * (data.CB - data.OA))


DRIVE = Task(
    id="hydraulic_forces.drive",
    title=N_("The cylinder's force by virtual power"),
    statement=N_(
        "A parallelogram lift has $OC = ED$ = {OC} mm, $OE = CD$ = {OE} mm, $OA$ = {OA} mm and "
        "$CB$ = {CB} mm. A load $F_1$ = {P} kN hangs from $E$. Find the cylinder's force at "
        r"$\alpha$ = {alpha}°, without friction or the links' masses."
    ),
    data=_loaded_lift,
    solve=_drive,
    answer=Number("kN", name="F"),
    slips=(
        Slip(
            N_("Only the vertical part of the velocity of E works against the load."),
            lambda d: d.P * d.OE / arm(d),
        ),
    ),
    hints=(
        N_("The cylinder's power F·v equals the load times the vertical velocity of E."),
        N_("With e = CB − OA, the cosine law gives l² = OC² + e² + 2·OC·e·sin α."),
    ),
    picture=lift_picture,
)


def _reactions(data: Data) -> dict[str, float]:
    """The size of each pin's reaction; that in link 5 is positive in tension."""
    alpha, lead = math.radians(data.alpha), data.CB - data.OA
    push = _drive(data) * complex(lead * math.cos(alpha), data.OC + lead * math.sin(alpha))
    push /= length(data)
    tension = data.P * data.CB / lead
    return {
        "O": abs(1j * (tension - data.P) - push),
        "C": abs(push - 1j * tension),
        "AB": _drive(data),
        "DE": tension,
    }


REACTIONS = Task(
    id="hydraulic_forces.reactions",
    title=N_("Reactions in the lift"),
    statement=N_(
        "A parallelogram lift has $OC = ED$ = {OC} mm, $OE = CD$ = {OE} mm, $OA$ = {OA} mm and "
        r"$CB$ = {CB} mm. A load $F_1$ = {P} kN acts down on the boom at $E$, and "
        r"$\alpha$ = {alpha}°. Without friction or the links' masses, find the force in link 5 "
        "(tension is positive) and the size of the reaction at $C$."
    ),
    data=_loaded_lift,
    solve=lambda d: (_reactions(d)["DE"], _reactions(d)["C"]),
    answer=InOrder(Number("kN"), Number("kN"), names=(N_("force in link 5"), "R₀₄")),
    slips=(
        Slip(
            N_("Check the sign: does link 5 push link 4, or hold it down?"),
            lambda d: (-_reactions(d)["DE"], _reactions(d)["C"]),
        ),
    ),
    hints=(
        N_("The cylinder and link 5 each carry only two forces, so these act along AB and ED."),
        N_(
            "Take moments about O for link 1 and about C for link 4. Then add the forces on link 4."
        ),
    ),
    picture=lift_picture,
)


def _barrel(draw: Draw) -> Drawn:
    gland = draw.steps(500, 800, 20)
    data = {
        "gland": gland,
        "head": gland - draw.steps(80, 240, 20),
        "N": draw.steps(0.5, 2, 0.1),
        "M": draw.steps(150, 450, 10),
        "mu": draw.steps(0.1, 0.2, 0.01),
    }
    first, second, _friction = _guide(Data(**data))
    return data if first > 0.5 and second < -0.5 else None


def _guide(data: Data) -> tuple[float, float, float]:
    gland = (data.M - data.N * data.head) / (data.gland - data.head)
    head = data.N - gland
    return head, gland, data.mu * (abs(head) + abs(gland))


GUIDE = Task(
    id="hydraulic_forces.guide",
    title=N_("Inside the cylinder"),
    statement=N_(
        "The pin and a barrel's own loads add up to $Y$ = {N} kN and a counter-clockwise moment "
        "$M_A$ = {M} N·m. The piston head is at $s'$ = {head} mm, and the gland at $s''$ = "
        "{gland} mm. Find the forces $R'$ and $R''$ on the piston: positive along $y$, negative "
        r"against it. Then find the size of the whole force of friction for $\mu$ = {mu}."
    ),
    data=_barrel,
    solve=_guide,
    answer=InOrder(
        Number("kN"), Number("kN"), Number("kN"), names=("R′", "R″", N_("friction force"))
    ),
    slips=(
        Slip(
            N_("Each contact rubs by itself. Add the sizes of R′ and R″, not their signed values."),
            lambda d: (*_guide(d)[:2], d.mu * d.N),
        ),
        Slip(
            N_("The sizes are right. Put a minus before the force that points against y."),
            lambda d: [abs(force) for force in _guide(d)],
        ),
    ),
    hints=(N_("The barrel gets −R′ and −R″. Balance its forces along y and its moments about A."),),
    picture=lambda _data: cylinder_figure(),
)


def _rubbing(draw: Draw) -> Drawn:
    """A lift's own reactions and rates, rounded as a table of results would give them."""
    lift, v = Data(**_loaded_lift(draw)), draw.steps(60, 160, 10)
    omega, lead = v / arm(lift), lift.CB - lift.OA
    swing = omega * lead * (lead + lift.OC * math.sin(math.radians(lift.alpha))) / length(lift) ** 2
    return {f"R_{pins}": round(size) for pins, size in _reactions(lift).items()} | {
        "v": v,
        "w1": round(omega, 2),
        "w2": round(swing, 2),
        "mu": draw.steps(0.08, 0.2, 0.01),
        "r": draw.steps(20, 40, 5),
    }


def _losses(data: Data, barrel: float) -> tuple[float, float]:
    rubbing = (data.R_O + data.R_C + 2 * data.R_DE) * data.w1
    rubbing += 2 * data.R_AB * abs(data.w1 - barrel)
    lost, useful = data.mu * data.r * rubbing, data.R_AB * data.v
    return lost, 100 * useful / (useful + lost)


EFFICIENCY = Task(
    id="hydraulic_forces.efficiency",
    title=N_("Estimate the efficiency"),
    statement=N_(
        r"A lift's cylinder extends at $v_{{32}}$ = {v} mm/s. Its links turn at $\omega_1 = "
        r"\omega_4$ = {w1} rad/s and $\omega_2$ = {w2} rad/s; link 5 does not turn. Without "
        "friction, the reactions in the pins are $R_O$ = {R_O} kN, $R_C$ = {R_C} kN, $R_A = R_B$ = "
        r"{R_AB} kN and $R_D = R_E$ = {R_DE} kN. All pins have $\mu$ = {mu} and $r$ = {r} mm. "
        "From these reactions, estimate the power lost in the six pins, in watts, and the "
        "efficiency, in per cent."
    ),
    data=_rubbing,
    solve=lambda d: _losses(d, d.w2),
    answer=InOrder(Number("W"), Number("%", within=0.1), names=(N_("power lost"), "η")),
    slips=(
        Slip(
            N_("A pin rubs at the difference between the angular velocities of its two links."),
            lambda d: _losses(d, 0),
        ),
        Slip(
            N_("Give the efficiency in per cent, not as a fraction."),
            lambda d: (_losses(d, d.w2)[0], _losses(d, d.w2)[1] / 100),
        ),
    ),
    hints=(
        N_("Each pin loses μ·r·R times the relative angular velocity of its links."),
        N_("The useful power is the reaction at A times the piston's speed. Add the losses to it."),
    ),
)


def _least_bore(data: Data) -> float:
    """The force grows with AB, so the top of the lift decides."""
    force = 1000 * _drive(data, data.high) / (data.eta / 100)
    return math.sqrt(force / data.p / piston_area(1))


def _time(data: Data, bore: float, flow: float) -> float:
    volume = piston_area(bore) * (length(data, data.high) - length(data, data.low))
    return 60 * volume / 1e6 / flow


def _duty(draw: Draw) -> Drawn:
    data = _loaded_lift(draw) | {
        "low": draw.steps(-45, -25, 5),
        "high": draw.steps(35, 55, 5),
        "eta": draw.steps(85, 95, 1),
        "p": draw.choice((10, 12.5, 16, 20)),
        "t": draw.steps(4, 9, 1),
    }
    del data["alpha"]
    least = _least_bore(Data(**data))
    clear = BORES[0] < least < BORES[-2] and all(abs(least / bore - 1) > 0.02 for bore in BORES)
    return data | {"bores": BORES} if clear else None


def _cylinder(data: Data) -> tuple[float, float]:
    bore = min(size for size in BORES if size >= _least_bore(data))
    return bore, round(_time(data, bore, 1) / data.t, 1)


def _judge_cylinder(data: Data, design: tuple[float, float]) -> str | None:
    bore, flow = design
    if bore not in BORES:
        return _("Take the bore from the list, in millimetres.")
    if bore < _least_bore(data):
        needed = round(data.p * (_least_bore(data) / bore) ** 2, 1)
        return _("The boom stalls: this bore needs {needed} MPa.").format(
            needed=format_number(needed)
        )
    if bore > _cylinder(data)[0]:
        return _("A smaller bore from the list would lift the load too.")
    if not 0.1 <= flow <= 1000:
        return _("Give the flow in litres per minute, from 0.1 to 1000.")
    time = _time(data, bore, flow)
    if abs(time / data.t - 1) <= TIME_TOLERANCE:
        return None
    return _("The bore is right, but with this flow the lift takes {time} s.").format(
        time=format_number(round(time, 2))
    )


BORE = Task(
    id="hydraulic_forces.bore",
    title=N_("Choose the cylinder and the pump"),
    statement=N_(
        "A parallelogram lift has $OC = ED$ = {OC} mm, $OE = CD$ = {OE} mm, $OA$ = {OA} mm and "
        r"$CB$ = {CB} mm. It must raise $F_1$ = {P} kN at $E$ from $\alpha'$ = {low}° to "
        r"$\alpha''$ = {high}° in $t$ = {t} s, to within 3 %. Its efficiency is $\eta$ = {eta} % "
        "and the pressure is $p$ = {p} MPa; leave out the links' masses. Choose the smallest bore "
        "$d$ that will do from {bores} mm, and the pump's flow $Q$."
    ),
    data=_duty,
    solve=_cylinder,
    answer=Design(InOrder(Number("mm"), Number(N_("L/min")), names=("d", "Q")), _judge_cylinder),
    data_names={"bores": ""},
    hints=(
        N_("Find the largest force over the stroke by virtual power, and divide it by η."),
        N_("The pump must fill the piston's area times the stroke. A litre is 10⁶ mm³."),
    ),
)

TASKS = (DRIVE, REACTIONS, GUIDE, EFFICIENCY, BORE)
