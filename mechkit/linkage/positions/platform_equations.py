"""A platform held over a base by three legs: its equations, and Newton's method for them.

The platform's pose is its origin z and its angle. Each leg puts one condition on them. Lengths are
in units of the group's size.
"""

import cmath
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .jet import Array, Quantity, cross, is_zero, squared_length

# Newton's method for one pose is given up unless it converges briskly: within these many steps,
MOST_STEPS = 8
# the first no longer than this, and each one this part of the one before at most.
FIRST_STEP = 0.5
CONTRACTION = 0.6
# It has converged when a step is below this, and below this part of the determinant.
SMALL_STEP = 2e-2
SMALL_BY_DETERMINANT = 3e-2
# A residual this small is rounding, and a step this small leaves the Jacobian as it is.
SETTLED = 6e-16
LAST_STEP = 2e-13


# The platform's x, y and angle: three plain numbers.
Pose = Quantity


class Leg(NamedTuple):
    """One condition on the platform. `kind` spells the pair on the base, then on the platform.

    RR keeps `point` at a squared distance `measure` from `base`. PR keeps `point` at the offset
    `measure` from the base's line; RP does the same for the platform's line and `base`. PP holds
    the platform's rotation at `direction`; its `measure` is the sine between its two slides.
    """

    kind: str
    base: Quantity
    point: Quantity
    direction: Quantity
    measure: Quantity


def residual(leg: Leg, z: Quantity, turn: Quantity) -> Quantity:
    """By how much a pose misses the leg's condition."""
    kind, base, point, direction, measure = leg
    if kind == "PP":
        return cross(direction, turn)
    apart = z if is_zero(point) else z + turn * point
    apart = apart if is_zero(base) else apart - base
    if kind == "RR":
        return (squared_length(apart) - measure) * 0.5
    return cross(direction if kind == "PR" else turn * direction, apart) - measure


def linearised(leg: Leg, z: Quantity, turn: Quantity) -> tuple[Quantity, Quantity, Quantity]:
    """The leg's residual, with its derivatives by z and by the angle.

    These are also the direction in which the leg pushes, and that push's moment about z.
    """
    kind, base, point, direction, measure = leg
    if kind == "PP":
        relative = direction.conjugate() * turn
        return relative.imag, 0j, relative.real
    if kind == "RR" and type(point) is type(base) is complex and not (point or base):
        return ((z.conjugate() * z).real - measure) * 0.5, z, 0.0  # the bar that z is measured on
    arm = turn * point
    apart = z + arm - base
    if kind == "RR":
        normal, error = apart, ((apart.conjugate() * apart).real - measure) * 0.5
    else:
        normal = 1j * (direction if kind == "PR" else turn * direction)
        error = (normal.conjugate() * apart).real - measure
    lever = base - z if kind == "RP" else arm
    return error, normal, (lever.conjugate() * normal).imag


class Jacobian:
    """The three conditions, linearised at a pose. `errors` are their residuals there.

    The `determinant` is zero where the three lines of force meet in one point: a singular pose.
    """

    __slots__ = ("_by_angle", "_by_z", "determinant", "errors")

    def __init__(self, legs: Sequence[Leg], z: Quantity, turn: Quantity) -> None:
        f1, n1, m1 = linearised(legs[0], z, turn)
        f2, n2, m2 = linearised(legs[1], z, turn)
        f3, n3, m3 = linearised(legs[2], z, turn)
        self.errors = f1, f2, f3
        # The cofactors of the matrix with the rows (normal, moment).
        a1 = (n2.conjugate() * n3).imag  # n2 × n3, written out for the march's inner loop
        a2 = (n3.conjugate() * n1).imag
        a3 = (n1.conjugate() * n2).imag
        self._by_angle = a1, a2, a3
        self._by_z = m3 * n2 - m2 * n3, m1 * n3 - m3 * n1, m2 * n1 - m1 * n2
        self.determinant = m1 * a1 + m2 * a2 + m3 * a3

    def cancel(self, errors: Sequence[Quantity]) -> tuple[Quantity, Quantity]:
        """The change of z and of the angle that takes these residuals away (Cramer's rule)."""
        (f1, f2, f3), (z1, z2, z3), (a1, a2, a3) = errors, self._by_z, self._by_angle
        shift = (f1 * z1 + f2 * z2 + f3 * z3) * (1j / self.determinant)
        swing = (f1 * a1 + f2 * a2 + f3 * a3) / -self.determinant
        return shift, swing


class Equations(NamedTuple):
    """The three legs at one input, in plain numbers.

    `weight` scales the determinant to about 1 in an ordinary pose.
    """

    legs: list[Leg]
    weight: float

    def determinant(self, z: complex, angle: float) -> float:
        """The scaled determinant at a pose."""
        return Jacobian(self.legs, z, cmath.rect(1, angle)).determinant * self.weight

    def misfit(self, pose: Pose) -> float:
        """The largest residual at a pose."""
        x, y, angle = pose
        return max(abs(residual(leg, complex(x, y), cmath.rect(1, angle))) for leg in self.legs)

    def settle(self, guess: Pose, tight: bool = False) -> tuple[Pose, float] | None:
        """The pose close to a guess, with its determinant; None if there is none that close.

        The pose is right to about four digits, or to the last one if `tight`.
        """
        z, angle = complex(guess[0], guess[1]), float(guess[2])
        allowed, extra_steps = FIRST_STEP, 4 if tight else 0
        for _step in range(MOST_STEPS + extra_steps):
            turn = cmath.rect(1, angle)
            jacobian = Jacobian(self.legs, z, turn)
            if not jacobian.determinant:
                return None
            shift, swing = jacobian.cancel(jacobian.errors)
            z, angle = z + shift, angle + swing
            step = abs(shift) / (1 + abs(z)) + abs(swing)
            determinant = jacobian.determinant * self.weight
            if step < SMALL_STEP and step < SMALL_BY_DETERMINANT * abs(determinant):
                if not extra_steps:
                    return (z.real, z.imag, angle), determinant
                extra_steps -= 1
            elif step < allowed:
                allowed = CONTRACTION * step
            else:
                return None
        return None


def polish(legs: list[Leg], z: Array, angle: Array, steps: int) -> tuple[Array, Array, Jacobian]:
    """Newton's method on many poses at once, to the last digit. Gives z, rotations and Jacobian."""
    turn = np.cos(angle) + 1j * np.sin(angle)
    for left in range(steps, -1, -1):
        jacobian = Jacobian(legs, z, turn)
        shift, swing = jacobian.cancel(jacobian.errors)
        step = abs(shift) / (1 + abs(z)) + abs(swing)
        if (step < LAST_STEP).all():
            return z + shift, turn * (1 + 1j * swing), jacobian
        firm = step < SMALL_BY_DETERMINANT * abs(jacobian.determinant)
        if left < steps - 2 or not firm.all():
            # A settled pose rests: near a singular one, a step would only amplify rounding.
            moving = np.abs(jacobian.errors).max(axis=0) > SETTLED * (1 + abs(z))
            if not left or not moving.any():
                break
            shift, swing = np.where(moving, shift, 0), np.where(moving, swing, 0)
        half = 1 + 0.5j * swing  # over its conjugate, it is a rotation by very nearly `swing`
        z, turn = z + shift, turn * half / half.conjugate()
    return z, turn, jacobian


class EquationsTable(Sequence[Equations]):
    """The equations at many inputs. A march looks at few of them, so each is made on demand."""

    def __init__(self, legs: list[Leg], weight: Quantity, count: int) -> None:
        self._legs, self._weight, self._count = legs, weight, count
        self._varying = [
            (number, field, values)
            for number, leg in enumerate(legs)
            for field, values in enumerate(leg)
            if isinstance(values, np.ndarray)
        ]

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        if index >= self._count:
            raise IndexError(index)
        legs, weight = self._legs.copy(), self._weight
        for number, field, values in self._varying:
            fields = list(legs[number])
            fields[field] = values.item(index)
            legs[number] = Leg._make(fields)
        return Equations(legs, weight.item(index) if isinstance(weight, np.ndarray) else weight)
