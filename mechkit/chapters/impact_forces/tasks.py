"""The chapter's exercises."""

from math import ceil, cos, degrees, floor, log10, pi, radians, sin, sqrt
from typing import Any

from ...exercise import RPM_FOR_RAD_S, Data, Design, Draw, InOrder, Number, Slip, Task, Word
from ...i18n import N_, _
from ...view import number
from .hammer import Hammer

TENSION, COMPRESSION = N_("tension"), N_("compression")
STATE = Word(TENSION, COMPRESSION)
# The design task leaves this much room above the least flywheel.
FLYWHEEL_ROOM = 1.15


def _lengths(draw: Draw, kinds: tuple[str, ...] = ("coupler", "rocker")) -> dict[str, Any]:
    b = draw.steps(30, 60, 5)
    a, c, d = (b + draw.steps(*span) for span in ((10, 40, 2), (30, 90, 5), (30, 90, 5)))
    return dict(zip("abcd", Hammer.of_kind(draw.choice(kinds), a, b, c, d).lengths, strict=True))


def _machine(draw: Draw) -> dict[str, Any]:
    return _lengths(draw) | {"J3": draw.steps(0.002, 0.009, 0.001), "n": draw.steps(200, 600, 20)}


def _hammer(given: Data) -> Hammer:
    return Hammer(given.a, given.b, given.c, given.d, getattr(given, "J3", 1))


def _speed(given: Data) -> float:
    return pi * given.n / 30


def _rebounding(draw: Draw) -> dict[str, Any] | None:
    """A hammer that keeps enough energy for an answer without the rebound to fail."""
    given = _machine(draw)
    impact, rebound = _hammer(Data(**given)).impact.u31
    return given if (rebound / impact) ** 2 > 0.025 else None


def _position(draw: Draw) -> dict[str, Any] | None:
    """A real position before the blow, with angles and ε3 rounded as a student would read them."""
    given = Data(**_machine(draw))
    hammer, crank = _hammer(given), draw.steps(-60, -20, 5)
    phi2, phi3 = (round(degrees(angle)) % 360 for angle in hammer.angles(radians(crank)))
    epsilon = int(round(hammer.analogues(radians(crank))[1] * _speed(given) ** 2, -1))
    sines = (abs(sin(radians(gap))) for gap in (phi3 - phi2, phi2 - crank))
    if min(sines) < 0.15 or abs(epsilon) < 300:
        return None
    angles = {"phi1": crank, "phi2": phi2, "phi3": phi3}
    return {"b": given.b, "d": given.d, "J3": given.J3, "eps3": epsilon, **angles}


def _force_and_moment(given: Data) -> tuple[float, float]:
    force = given.J3 * given.eps3 / (given.d / 1000 * sin(radians(given.phi3 - given.phi2)))
    return force, force * given.b / 1000 * sin(radians(given.phi1 - given.phi2))


def _states(given: Data) -> list[str]:
    hammer = _hammer(given)
    crank = hammer.blow_angle - 0.02
    (coupler, rocker), slope = hammer.angles(crank), hammer.analogues(crank)[1]
    force = slope / sin(rocker - coupler)
    along = (force * cos(coupler - crank), force, -force * cos(coupler - rocker))
    return [TENSION if part > 0 else COMPRESSION for part in along]


def _coasting(draw: Draw) -> dict[str, Any] | None:
    given = {
        "J1": draw.steps(0.02, 0.09, 0.01),
        "J3": draw.steps(0.002, 0.009, 0.001),
        "n": draw.steps(200, 600, 20),
        "u": -draw.steps(1.5, 4, 0.1),
        "du": -draw.steps(4, 16, 0.5),
    }
    return given if given["J3"] * given["u"] ** 2 > 0.2 * given["J1"] else None


def _slowing(given: Data, speed: float | None = None) -> tuple[float, float]:
    inertia = given.J1 + given.J3 * given.u**2
    omega = (speed or _speed(given)) * sqrt(given.J1 / inertia)
    return omega, -given.J3 * given.u * given.du * omega**2 / inertia


def _least_flywheel(given: Data) -> float:
    hammer = _hammer(given)
    return (
        given.J3 * hammer.impact.u31.impact**2 / (hammer.blow_energy(_speed(given)) / given.E - 1)
    )


def _three_figures(value: float) -> float:
    """Rounded up."""
    digits = 2 - floor(log10(value))
    return round(ceil(value * 10**digits) / 10**digits, digits)


def _design(draw: Draw) -> dict[str, Any] | None:
    given = Data(**_machine(draw))
    hammer = _hammer(given)
    given.E = round(hammer.blow_energy(_speed(given)) * draw.steps(0.4, 0.7, 0.05))
    if given.E < 10:
        return None
    given.R = _three_figures(
        hammer.peak_force(_speed(given), FLYWHEEL_ROOM * _least_flywheel(given))
    )
    return vars(given)


def _judge(given: Data, flywheel: float) -> str | None:
    if not 1e-9 < flywheel < 1e9:
        return _("The flywheel's inertia must be a positive number of a sensible size, in kg·m².")
    hammer = _hammer(given)
    if (energy := hammer.blow_energy(_speed(given), flywheel)) < given.E:
        return _("The blow is too weak: it takes {energy} J.").format(energy=number(energy))
    if (force := hammer.peak_force(_speed(given), flywheel)) > given.R:
        return _("The coupler is overloaded: its force reaches {force} N.").format(
            force=number(force)
        )
    return None


TASKS = (
    Task(
        id="impact_forces.coupler_force",
        title=N_("Coupler force and driving moment"),
        statement=N_(
            "A hammer has $b$ = {b} mm, $d$ = {d} mm and $J_3$ = {J3} kg·m². In one position "
            r"$\varphi_1$ = {phi1}°, $\varphi_2$ = {phi2}°, $\varphi_3$ = {phi3}° and "
            r"$\varepsilon_3$ = {eps3} rad/s². Count only the rocker's inertia. Find the coupler "
            "force $N$, positive in tension, and the driving moment $M_d$."
        ),
        data=_position,
        solve=_force_and_moment,
        answer=InOrder(Number(N_("N")), Number(N_("N·m")), names=("$N$", N_("driving moment"))),
        slips=(
            Slip(
                N_("The arm of the coupler force about D is not the whole length of the rocker."),
                lambda given: [
                    value * abs(sin(radians(given.phi3 - given.phi2)))
                    for value in _force_and_moment(given)
                ],
            ),
        ),
        hints=(
            N_("A coupler without mass can only push or pull along itself."),
            N_("Take moments about D for the rocker, and then about A for the crank."),
        ),
    ),
    Task(
        id="impact_forces.tension",
        title=N_("Tension or compression"),
        statement=N_(
            "An impact mechanism has $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm. "
            "Its crank turns at constant speed, and only the rocker has inertia. Sketch the "
            "special position. Just before the blow, is each of the crank, the coupler and the "
            "rocker in tension or in compression?"
        ),
        data=lambda draw: _lengths(draw, ("coupler", "rocker", "frame")),
        solve=_states,
        answer=InOrder(STATE, STATE, STATE, names=(N_("crank"), N_("coupler"), N_("rocker"))),
        hints=(
            N_("Which link is the longest? That sets the order of the pins along the line."),
            N_("The coupler speeds the rocker up towards the line. Does it push C or pull it?"),
        ),
    ),
    Task(
        id="impact_forces.blow",
        title=N_("Energy of the blow"),
        statement=N_(
            "A hammer has $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm, $d$ = {d} mm and "
            "$J_3$ = {J3} kg·m². Its crank turns at a constant {n} rpm and gives one blow a turn. "
            "Find the energy of a blow and the mean power of the drive."
        ),
        data=_rebounding,
        solve=lambda given: [
            _hammer(given).blow_energy(_speed(given)) * rate for rate in (1, given.n / 60)
        ],
        answer=InOrder(Number(N_("J")), Number(N_("W")), names=("$E$", "$P$")),
        data_names={"n": "$n$"},
        slips=(
            Slip(
                N_("The rocker does not stop: take away the energy that it keeps on the rebound."),
                lambda given: [
                    given.J3 * (_hammer(given).impact.u31.impact * _speed(given)) ** 2 / 2 * rate
                    for rate in (1, given.n / 60)
                ],
            ),
            Slip(
                RPM_FOR_RAD_S,
                lambda given: [
                    _hammer(given).blow_energy(given.n) * rate for rate in (1, given.n / 60)
                ],
            ),
            Slip(
                N_("A watt is a joule per second: count the blows in a second, not in a minute."),
                lambda given: [
                    _hammer(given).blow_energy(_speed(given)) * rate for rate in (1, given.n)
                ],
            ),
        ),
        hints=(
            N_("Find $u_{31}$ at the impact and at the rebound, as in chapter 3."),
            N_("Power is the energy of one blow times the number of blows in a second."),
        ),
    ),
    Task(
        id="impact_forces.coasting",
        title=N_("A coasting crank"),
        statement=N_(
            "A crank with a flywheel of $J_1$ = {J1} kg·m² coasts. It makes {n} rpm while the "
            "rocker, of $J_3$ = {J3} kg·m², is at rest. Later $u_{{31}}$ = {u} and "
            r"$du_{{31}}/d\varphi_1$ = {du}. Find the crank's $\omega_1$ and $\varepsilon_1$ there."
        ),
        data=_coasting,
        solve=_slowing,
        answer=InOrder(Number(N_("rad/s")), Number(N_("rad/s²")), names=("ω₁", "ε₁")),
        data_names={"n": "$n$", "du": "u′₃₁"},
        slips=(
            Slip(RPM_FOR_RAD_S, lambda given: _slowing(given, given.n)),
            Slip(
                N_("The equation of motion has half the derivative of the reduced inertia."),
                lambda given: (_slowing(given)[0], 2 * _slowing(given)[1]),
            ),
        ),
        hints=(
            N_("With no drive and no load, the kinetic energy stays the same."),
            N_(r"Put $J' = 2 J_3 u_{31}\,du_{31}/d\varphi_1$ into the equation of motion."),
        ),
    ),
    Task(
        id="impact_forces.flywheel",
        title=N_("Choose the flywheel"),
        statement=N_(
            "A hammer has $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm, $d$ = {d} mm and "
            "$J_3$ = {J3} kg·m². Its crank makes {n} rpm while the rocker is at rest, and coasts "
            "to the blow. Choose the flywheel $J_1$, in kg·m², so that the blow takes at least "
            "{E} J and the coupler force never exceeds {R} N."
        ),
        data=_design,
        solve=lambda given: _three_figures(1.05 * _least_flywheel(given)),
        answer=Design(Number(N_("kg·m²"), name="$J_1$"), _judge),
        data_names={"n": "$n$", "E": N_("least energy"), "R": N_("greatest force")},
        hints=(
            N_("A heavier flywheel raises both the energy and the force."),
            N_("Solve the formula of the blow's energy for $J_1$, and add a few per cent."),
            N_("To check the force, call the chapter's `largest_force` with your data."),
        ),
    ),
)
