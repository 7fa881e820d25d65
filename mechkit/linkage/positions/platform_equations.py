"""A platform held over a base by three legs: its equations, and Newton's method for them.

The platform's pose is its origin z and its angle. Each leg puts one condition on them. Lengths are
in units of the group's size.
"""

import cmath
from typing import NamedTuple

import numpy as np

from .jet import Array, Quantity, cross, dot, squared_length

# Newton's method for one pose is given up unless it converges briskly: within these many steps,
MOST_STEPS = 8
# the first no longer than this, and each one this part of the one before at most.
FIRST_STEP = 0.5
CONTRACTION = 0.6
# It has converged when a step is below this, and below this part of the determinant.
SMALL_STEP = 1e-3
SMALL_BY_DETERMINANT = 1e-2
# A residual this small is rounding.
SETTLED = 2e-16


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
    apart = z + turn * point - base
    if kind == "RR":
        return (squared_length(apart) - measure) * 0.5
    return cross(direction if kind == "PR" else turn * direction, apart) - measure


def line_of_force(leg: Leg, z: Quantity, turn: Quantity) -> tuple[Quantity, Quantity]:
    """The direction in which the leg pushes, and the moment of that push about the origin z.

    These are also the residual's derivatives by z and by the angle.
    """
    kind, base, point, direction, _measure = leg
    if kind == "PP":
        return 0j, dot(direction, turn)
    if kind == "RP":
        normal = 1j * turn * direction
        return normal, cross(base - z, normal)
    arm = turn * point
    normal = z + arm - base if kind == "RR" else 1j * direction
    return normal, cross(arm, normal)


class Jacobian:
    """The three conditions, linearised at a pose.

    The `determinant` is zero where the three lines of force meet in one point: a singular pose.
    """

    def __init__(self, legs: list[Leg], z: Quantity, turn: Quantity) -> None:
        (n1, m1), (n2, m2), (n3, m3) = [line_of_force(leg, z, turn) for leg in legs]
        # The cofactors of the matrix with the rows (normal, moment).
        self._by_angle = a1, a2, a3 = cross(n2, n3), cross(n3, n1), cross(n1, n2)
        self._by_z = m3 * n2 - m2 * n3, m1 * n3 - m3 * n1, m2 * n1 - m1 * n2
        self.determinant = m1 * a1 + m2 * a2 + m3 * a3

    def cancel(self, errors: list[Quantity]) -> tuple[Quantity, Quantity]:
        """The change of z and of the angle that takes these residuals away (Cramer's rule)."""
        (f1, f2, f3), (z1, z2, z3), (a1, a2, a3) = errors, self._by_z, self._by_angle
        shift = (f1 * z1 + f2 * z2 + f3 * z3) * (1j / self.determinant)
        swing = (f1 * a1 + f2 * a2 + f3 * a3) / -self.determinant
        return shift, swing


class Equations(NamedTuple):
    """The three legs at one input, in plain numbers. A pose is the array (x, y, angle).

    `weight` scales the determinant to about 1 in an ordinary pose.
    """

    legs: list[Leg]
    weight: float

    def determinant(self, z: complex, angle: float) -> float:
        """The scaled determinant at a pose."""
        return Jacobian(self.legs, z, cmath.rect(1, angle)).determinant * self.weight

    def misfit(self, pose: Array) -> float:
        """The largest residual at a pose."""
        x, y, angle = pose.tolist()
        return max(abs(residual(leg, complex(x, y), cmath.rect(1, angle))) for leg in self.legs)

    def settle(self, guess: Array, tight: bool = False) -> tuple[Array, float] | None:
        """The pose close to a guess, with its determinant; None if there is none that close.

        The pose is right to about five digits, or to the last one if `tight`.
        """
        x, y, angle = guess.tolist()
        z, allowed, extra_steps = complex(x, y), FIRST_STEP, 3 if tight else 0
        for _step in range(MOST_STEPS + extra_steps):
            turn = cmath.rect(1, angle)
            jacobian = Jacobian(self.legs, z, turn)
            if not jacobian.determinant:
                return None
            shift, swing = jacobian.cancel([residual(leg, z, turn) for leg in self.legs])
            z, angle = z + shift, angle + swing
            step = abs(shift) / (1 + abs(z)) + abs(swing)
            determinant = jacobian.determinant * self.weight
            if step < SMALL_STEP and step < SMALL_BY_DETERMINANT * abs(determinant):
                if not extra_steps:
                    return np.array([z.real, z.imag, angle]), determinant
                extra_steps -= 1
            elif step < allowed:
                allowed = CONTRACTION * step
            else:
                return None
        return None


def largest(errors: list[Array], z: Array) -> Array:
    """The largest of the three residuals at each pose; far away, as a part of the distance."""
    first, second, third = map(abs, errors)
    return np.maximum(np.maximum(first, second), third) / (1 + abs(z))


def polish(legs: list[Leg], z: Array, angle: Array, steps: int) -> tuple[Array, Array]:
    """Newton's method on many poses at once, to the last digit."""
    for _step in range(steps):
        turn = np.exp(1j * angle)
        errors = [residual(leg, z, turn) for leg in legs]
        jacobian = Jacobian(legs, z, turn)
        shift, swing = jacobian.cancel(errors)
        step, firmness = abs(shift) / (1 + abs(z)) + abs(swing), abs(jacobian.determinant)
        # After a step the error is about step² / determinant.
        if (step * step < 0.1 * SETTLED * np.minimum(firmness, 1)).all():
            return z + shift, angle + swing
        # A settled pose rests: near a singular one, a further step would only amplify rounding.
        unsettled = largest(errors, z) > SETTLED * np.where(step < 0.01 * firmness, 1, 5)
        if not unsettled.any():
            break
        z, angle = np.where(unsettled, z + shift, z), np.where(unsettled, angle + swing, angle)
    return z, angle
