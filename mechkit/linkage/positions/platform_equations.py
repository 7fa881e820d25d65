"""A platform held over a base by three legs: its equations, Newton's step, and all its poses.

The platform's pose is its origin z and its angle. Lengths are in units of the mechanism's size.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from .jet import Array, Quantity, cross, squared_length

SAMPLED_ANGLES = 16
HIGHEST_HARMONIC = 4
MOST_POSES = 6


class Leg(NamedTuple):
    """One condition on the platform. `kind` spells the pair on the base, then on the platform.

    RR keeps `point` at a squared distance `measure` from `base`. PR keeps `point` at the offset
    `measure` from the base's line; RP does the same for the platform's line and `base`. PP holds
    the platform's rotation at `direction`.
    """

    kind: str
    base: Quantity
    point: Quantity
    direction: Quantity
    measure: Quantity


def residual(leg: Leg, z: Quantity, turn: Quantity) -> Quantity:
    if leg.kind == "PP":
        return cross(leg.direction, turn)
    apart = z + turn * leg.point - leg.base
    if leg.kind == "RR":
        return (squared_length(apart) - leg.measure) * 0.5
    return cross(leg.direction if leg.kind == "PR" else turn * leg.direction, apart) - leg.measure


def _gradient(leg: Leg, z: Quantity, turn: Quantity) -> tuple[Quantity, Quantity]:
    """The residual's derivatives by z and by the angle: the leg's line of force and its moment."""
    if leg.kind == "PP":
        return 0j, (leg.direction.conjugate() * turn).real
    if leg.kind == "RP":
        normal = 1j * turn * leg.direction
        return normal, cross(leg.base - z, normal)
    arm = turn * leg.point
    normal = z + arm - leg.base if leg.kind == "RR" else 1j * leg.direction
    return normal, cross(arm, normal)


class Jacobian:
    """The three conditions, linearised at a pose. `determinant` vanishes at a singular one."""

    def __init__(self, legs: list[Leg], z: Quantity, turn: Quantity) -> None:
        (n1, m1), (n2, m2), (n3, m3) = [_gradient(leg, z, turn) for leg in legs]
        self._by_angle = a1, a2, a3 = cross(n2, n3), cross(n3, n1), cross(n1, n2)
        self._by_z = m3 * n2 - m2 * n3, m1 * n3 - m3 * n1, m2 * n1 - m1 * n2
        self.determinant = m1 * a1 + m2 * a2 + m3 * a3

    def cancel(self, errors: list[Quantity]) -> tuple[Quantity, Quantity]:
        """The change of z and of the angle that takes these residuals away (Cramer's rule)."""
        (f1, f2, f3), (z1, z2, z3), (a1, a2, a3) = errors, self._by_z, self._by_angle
        factor = 1 / self.determinant
        return (f1 * z1 + f2 * z2 + f3 * z3) * (1j * factor), (
            f1 * a1 + f2 * a2 + f3 * a3
        ) * -factor


def polish(legs: list[Leg], z: Array, angle: Array, steps: int) -> tuple[Array, Array, Array]:
    """Newton's method on many poses at once. Returns them with the largest residual of each."""
    for step in range(steps + 1):
        turn = np.exp(1j * angle)
        errors = [residual(leg, z, turn) for leg in legs]
        worst = np.abs(errors).max(axis=0) / (1 + abs(z))
        # A settled pose rests: near a singular one, a further step would only amplify rounding.
        unsettled = worst > 1e-15
        if step == steps or not unsettled.any():
            break
        shift, swing = Jacobian(legs, z, turn).cancel(errors)
        z, angle = np.where(unsettled, z + shift, z), np.where(unsettled, angle + swing, angle)
    return z, angle, worst


def _curves(legs: list[Leg], turn: Array) -> list[tuple[bool, Array, Array]]:
    """At a fixed angle a leg keeps z on a circle or line: [|z|²/2] + normal·z + constant = 0."""
    origin = np.zeros_like(turn)
    return [
        (leg.kind == "RR", _gradient(leg, origin, turn)[0] + origin, residual(leg, origin, turn))
        for leg in sorted(legs, key=lambda leg: leg.kind != "RR")
        if leg.kind != "PP"
    ]


def _candidate_angles(legs: list[Leg]) -> Array | None:
    """Roots of the trigonometric polynomial left when z is eliminated; None if it is zero."""
    held = [np.angle(leg.direction) for leg in legs if leg.kind == "PP"]
    if held:
        return np.array(held)
    turn = np.exp(2j * np.pi * np.arange(SAMPLED_ANGLES) / SAMPLED_ANGLES)
    (circle, n1, c1), *others = _curves(legs, turn)
    (n2, c2), (n3, c3) = [(n - n1, c - c1) if curved else (n, c) for curved, n, c in others]
    determinant, numerator = cross(n2, n3), 1j * (c2 * n3 - c3 * n2)
    parts = [(n1.conjugate() * numerator).real, c1 * determinant]
    if circle:
        parts = [squared_length(numerator) / 2, *(part * determinant for part in parts)]
    harmonics = np.fft.fft(sum(parts))[np.arange(HIGHEST_HARMONIC, -HIGHEST_HARMONIC - 1, -1)]
    harmonics[abs(harmonics) < 1e-13 * np.abs(parts).max()] = 0
    if not harmonics.any():
        return None
    roots = np.roots(harmonics)
    # Rounding pushes a multiple root well off the unit circle; polishing sorts out the false ones.
    return np.angle(roots[abs(abs(roots) - 1) < 0.05])


def _candidate_origins(legs: list[Leg], turn: Array) -> list[Array]:
    """Where the curves cross, two at a time: unlike Cramer's rule, this holds at a shared angle."""
    found = []
    for (circle, n1, c1), (curved, n2, c2) in combinations(_curves(legs, turn), 2):
        if not circle:
            found.append(1j * (c1 * n2 - c2 * n1) / cross(n1, n2))
            continue
        normal, constant = (n2 - n1, c2 - c1) if curved else (n2, c2)
        unit = normal / abs(normal)
        distance = ((normal.conjugate() * n1).real - constant) / abs(normal)
        half_chord = np.sqrt(abs(squared_length(n1) - 2 * c1 - distance**2))
        found += [unit * (distance + side * half_chord) - n1 for side in (1j, -1j)]
    return found


def all_poses(legs: list[Leg]) -> list[tuple[complex, float]] | None:
    """Every real pose for legs of plain numbers, or None if the legs leave the platform loose."""
    angles = _candidate_angles(legs)
    if angles is None:
        return None
    origins = _candidate_origins(legs, np.exp(1j * angles))
    z, angle = np.concatenate(origins), np.tile(angles, len(origins))
    near = polish(legs, z, angle, 0)[2] < 1e-2
    z, angle, worst = polish(legs, z[near], angle[near], 40)
    turn = np.exp(1j * angle)
    real = (worst < 1e-13) & (abs(z) < 1e6)
    for leg in legs:
        if leg.kind == "PP":
            real &= abs(turn - leg.direction) < 1
    # Rounding blurs a multiple root far more than a simple one.
    blur = np.where(abs(Jacobian(legs, z, turn).determinant) < 1e-9, 1e-4, 5e-7)
    kept: list[int] = []
    for i in sorted(np.flatnonzero(real).tolist(), key=lambda i: worst[i]):
        if all(abs(z[i] - z[k]) + abs(turn[i] - turn[k]) > blur[i] for k in kept):
            kept.append(i)
    if len(kept) > MOST_POSES:
        return None
    poses = [(complex(z[i]), float(np.angle(turn[i]))) for i in kept]
    return sorted(poses, key=lambda pose: (round(pose[1], 7), round(pose[0].real, 7), pose[0].imag))
