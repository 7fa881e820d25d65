"""Exercises on the valve linkage. Lengths are in millimetres, angles in degrees."""

from dataclasses import asdict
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
from ...tables import format_number
from .branches import TURN, branches
from .valve import NEUTRAL, Array, Valve, off_chord

Drawn = dict[str, Any] | None
ANGLE_TOLERANCE = 0.3  # degrees, in the design task


def _valve(data: Data) -> Valve:
    """The chapter's linkage with the dimensions that the data name."""
    return Valve(**{name: size for name, size in vars(data).items() if name in asdict(Valve())})


def _handle_angle(data: Data, handle_side: int = 1) -> float:
    return float(np.degrees(_valve(data).inverse(data.X, handle_side=handle_side)[0]))


def _spool_set(draw: Draw) -> Drawn:
    data = {"a": draw.steps(16, 26, 1), "b": draw.steps(42, 50, 1), "X": draw.steps(25, 65, 1)}
    return data if 8 < abs(_handle_angle(Data(**data)) - 90) < 45 else None


INVERSE = Task(
    id="class_three.inverse",
    title=N_("From the spool to the handle"),
    statement=N_(
        "Take the chapter's linkage with $a$ = {a} mm and $b$ = {b} mm. The spool stands at "
        r"$X_F$ = {X} mm. Find $\varphi_1$ in the working assembly, where $D$ lies to the right of "
        "the line from $F$ to $E$, and $B$ to the left of the line from $A$ to $C$."
    ),
    data=_spool_set,
    solve=_handle_angle,
    answer=Number("°", within=0.5, period=360, name="φ₁"),
    slips=(Slip(OTHER_ASSEMBLY, lambda d: _handle_angle(d, -1)),),
    hints=(
        N_("All three sides of triangle FED are known. It gives D, and C lies on FD."),
        N_("Then the cosine law in triangle ABC gives the angle between AC and AB."),
    ),
)


def _velocity(data: Data) -> float:
    valve = _valve(data)
    phi1, phi2, phi3, phi4 = np.radians([data.phi1, data.phi2, data.phi3, data.phi4])
    push = valve.a * valve.c * np.sin(phi2 - phi1) * np.sin(phi4 - phi3)
    return float(data.omega * push / valve.determinant(phi2, phi3, phi4))


def _moving(draw: Draw) -> Drawn:
    data = {"a": draw.steps(14, 26, 1), "c1": draw.steps(15, 28, 1), "omega": draw.steps(1, 4, 0.5)}
    angles = np.degrees(_valve(Data(**data)).inverse(draw.steps(20, 70, 1)))
    if not 15 < abs(angles[0] - 90) < 45:
        return None
    return data | {f"phi{link}": round(float(angle), 1) for link, angle in enumerate(angles, 1)}


VELOCITY = Task(
    id="class_three.velocity",
    title=N_("The spool's velocity"),
    statement=N_(
        "A valve linkage has $a$ = {a} mm, $c_1$ = {c1} mm and $c_2$ = 30 mm. At one instant "
        r"$\varphi_1$ = {phi1}°, $\varphi_2$ = {phi2}°, $\varphi_3$ = {phi3}° and "
        r"$\varphi_4$ = {phi4}°, and the handle turns counter-clockwise at $\omega_1$ = "
        "{omega} rad/s. Find the spool's velocity along $x$, with its sign."
    ),
    data=_moving,
    solve=_velocity,
    answer=Number("mm/s", name="$v_F$"),
    slips=(
        Slip(
            N_("This is the velocity analogue. Multiply it by ω₁."),
            lambda d: _velocity(d) / d.omega,
        ),
    ),
    hints=(N_("Find Δ first. Remember that c is the whole lever, c₁ + c₂."),),
)


def _spools(data: Data) -> Array | None:
    """X_F in every assembly, or None if rounding could change their number or mix two up."""
    valve, phi1 = _valve(data), np.radians(data.phi1)
    roots = valve.roots(phi1)
    real = abs(abs(roots) - 1) < 1e-7
    if not real.any() or np.sort(abs(roots - roots[:, None]))[:, 1].min() < 0.08:
        return None
    return np.sort(valve.spool(phi1, np.angle(roots[real])))


def _any_linkage(draw: Draw) -> Drawn:
    data = {
        "a": draw.steps(15, 35, 5),
        "b": draw.steps(40, 60, 5),
        "c1": draw.steps(20, 40, 5),
        "d": draw.steps(40, 70, 5),
        "by": draw.steps(10, 50, 5),
        "phi1": draw.steps(10, 350, 10),
    }
    spools = _spools(Data(**data))
    return data if spools is not None and len(spools) >= 4 and np.diff(spools).min() > 1 else None


ASSEMBLIES = Task(
    id="class_three.assemblies",
    title=N_("Every position of the spool"),
    statement=N_(
        "Take the chapter's linkage with $a$ = {a} mm, $b$ = {b} mm, $c_1$ = {c1} mm, $d$ = {d} "
        r"mm and $b_y$ = {by} mm. The handle stands at $\varphi_1$ = {phi1}°. Find $X_F$ in every "
        "assembly."
    ),
    data=_any_linkage,
    solve=_spools,
    answer=AnyOrder(Number("mm", within=0.1), name="$X_F$", missing=MISSING_ASSEMBLY),
    hints=(N_("Copy the three cells of example 1, and put your data into the first."),),
)


def _dead_positions(data: Data) -> list[float] | None:
    """The folds of the working branch: in neutral, it alone has both X_F > 0 and Δ < 0."""
    for branch in branches(_valve(data)):
        turns = np.round((branch.phi1 - NEUTRAL) / TURN)
        neutral = (abs(branch.phi1 - TURN * turns - NEUTRAL) < 0.05) & (branch.X > 0)
        if neutral.any() and branch.sign < 0 and not branch.closed:
            return sorted(np.degrees(branch.phi1[[0, -1]] - TURN * turns[neutral][0]).tolist())
    return None


def _long_handle(draw: Draw) -> Drawn:
    data = {"a": draw.steps(27, 35, 1), "b": draw.steps(40, 48, 1), "d": draw.steps(36, 44, 2)}
    return data if _dead_positions(Data(**data)) else None


DEAD = Task(
    id="class_three.dead",
    title=N_("How far can the handle turn?"),
    statement=N_(
        "Take the chapter's linkage with $a$ = {a} mm, $b$ = {b} mm and $d$ = {d} mm. Start in "
        r"neutral, in the working assembly. At what $\varphi_1$ does the handle meet a dead "
        r"position if you turn it clockwise ($\varphi_-$), and at what angle if "
        r"counter-clockwise ($\varphi_+$)?"
    ),
    data=_long_handle,
    solve=_dead_positions,
    answer=InOrder(*[Number("°", within=1, period=360)] * 2, names=("φ₋", "φ₊")),
    hints=(N_("Follow the branch to its two folds in the explorer, or call `mk.travel`."),),
)


def _linearity(data: Data) -> tuple[float, float]:
    X = np.linspace(75, 15, 601)
    phi1 = np.degrees(_valve(data).inverse(X)[0])
    near, inputs = abs(phi1 - 90) < data.swing + 2, 90 + data.swing * np.linspace(-1, 1, 201)
    spool = np.interp(inputs, phi1[near], X[near])
    return float(np.ptp(spool)), float(abs(off_chord(inputs, spool)).max())


LINEARITY = Task(
    id="class_three.linearity",
    title=N_("Stroke and non-linearity"),
    statement=N_(
        "Take the chapter's linkage with $a$ = {a} mm and $b_y$ = {by} mm, in the working "
        "assembly. The handle swings {swing}° each way from neutral. Find the spool's stroke $H$ "
        r"and the non-linearity $\delta$."
    ),
    data=lambda draw: {
        "a": draw.steps(10, 22, 1),
        "by": draw.steps(40, 56, 2),
        "swing": draw.steps(16, 32, 2),
    },
    solve=_linearity,
    answer=InOrder(Number("mm"), Number("%", tolerance=0.03), names=("H", "δ")),
    data_names={"swing": N_("swing")},
    hints=(N_("Sweep the working range, and subtract the chord through its ends from $X_F$."),),
)


def _synthesis(data: Data) -> tuple[float, float]:
    """|C − B| = b at both ends. The difference of the two squares is linear in a."""
    valve, X = _valve(data), np.array([data.high, data.low])
    C = X + valve.c1 * np.exp(1j * valve.inverse(X)[2])
    handle = np.exp(1j * (NEUTRAL + np.radians([-data.swing, data.swing])))
    a = np.diff(abs(C) ** 2)[0] / np.diff(2 * (C / handle).real)[0]
    return round(float(a), 2), round(float(abs(C[0] - a * handle[0])), 2)


def _judge(data: Data, design: tuple[float, float]) -> str | None:
    if not all(5 <= size <= 100 for size in design):
        return _("Keep a and b between 5 and 100 mm.")
    valve = Valve(*design, c1=data.c1)
    angles = valve.inverse(np.linspace(data.high, data.low, 25))
    if np.isnan(angles).any() or (np.diff(angles[0]) <= 0).any():
        return _("With these lengths the handle cannot move the spool over the whole stroke.")
    first, last = np.degrees(angles[0, [0, -1]])
    if max(abs(first - 90 + data.swing), abs(last - 90 - data.swing)) <= ANGLE_TOLERANCE:
        return None
    return _("With these lengths the spool ends its stroke at φ₁ = {first}° and {last}°.").format(
        first=format_number(round(first, 1)), last=format_number(round(last, 1))
    )


def _wanted(draw: Draw) -> Drawn:
    low, swing = draw.steps(30, 42, 1), draw.steps(15, 30, 5)
    data = {"c1": draw.steps(16, 24, 2), "low": low, "high": low + draw.steps(12, 26, 1)}
    data |= {"swing": swing, "first": 90 - swing, "last": 90 + swing}
    design = _synthesis(Data(**data))
    return data if 10 < design[0] < 35 and not _judge(Data(**data), design) else None


DESIGN = Task(
    id="class_three.design",
    title=N_("Fit the handle to the spool"),
    statement=N_(
        "Take the chapter's linkage with $c_1$ = {c1} mm. In the working assembly the spool must "
        r"stand at $X_F$ = {high} mm when $\varphi_1$ = {first}°, and at $X_F$ = {low} mm when "
        r"$\varphi_1$ = {last}°. Choose $a$ and $b$, in millimetres, so that both angles are right "
        "to within 0.3°."
    ),
    data=_wanted,
    solve=_synthesis,
    answer=Design(InOrder(Number("mm"), Number("mm"), names=("a", "b")), _judge),
    hints=(
        N_("The dyad FDE does not depend on a and b. Find C for both positions of the spool."),
        N_("Write the cosine law for BC in both positions, and subtract, as in example 6."),
    ),
)

TASKS = (INVERSE, VELOCITY, ASSEMBLIES, DEAD, LINEARITY, DESIGN)
