"""Every pose of a platform on three legs.

At a fixed angle each leg keeps the platform's origin on a circle or a line. The three pass through
one point only at the roots of a trigonometric polynomial in the angle. At each root the curves are
crossed, and Newton's method polishes the results and drops the false ones.
"""

import cmath
from itertools import combinations
from typing import NamedTuple

import numpy as np

from .jet import Array, cross, dot, squared_length
from .platform_equations import Leg, largest, linearised, polish, residual

MOST_POSES = 6
# The polynomial has these many harmonics, which are read from its values at these many angles.
HIGHEST_HARMONIC = 4
SAMPLED_ANGLES = 16
# A harmonic below this part of the terms that it is summed from is rounding.
NO_HARMONIC = 1e-13
# Rounding pushes a multiple root this far off the unit circle.
OFF_CIRCLE = 0.05
# The residual of a candidate that is worth polishing, and that of a real pose.
PROMISING = 1e-2
REAL = 1e-13
POLISHING_STEPS = 40
# A pose farther away than these many sizes is a rounded image of one at infinity.
INFINITELY_FAR = 1e6
# Poses this close are one. Rounding blurs a multiple root, where the determinant vanishes, more.
SAME_POSE = 5e-7
SAME_MULTIPLE_POSE = 1e-4
MULTIPLE = 1e-9

_SAMPLED_TURNS = np.exp(2j * np.pi * np.arange(SAMPLED_ANGLES) / SAMPLED_ANGLES)
_HARMONICS = np.arange(HIGHEST_HARMONIC, -HIGHEST_HARMONIC - 1, -1)
_TO_HARMONICS = _SAMPLED_TURNS ** -_HARMONICS[:, None]


class _Curve(NamedTuple):
    """The line normal·z + constant = 0, or the circle with |z|²/2 added to the left side."""

    circle: bool
    normal: Array
    constant: Array

    def chord_with(self, circle: "_Curve") -> "_Curve":
        """The line through the points that this curve shares with a circle."""
        if not self.circle:
            return self
        return _Curve(False, self.normal - circle.normal, self.constant - circle.constant)


def all_poses(legs: list[Leg]) -> list[tuple[complex, float]] | None:
    """Every real pose for legs of plain numbers, or None if the legs leave the platform loose."""
    angles = _candidate_angles(legs)
    if angles is None:
        return None
    origins = _candidate_origins(legs, np.exp(1j * angles))
    z, angle = np.concatenate(origins), np.concatenate([angles] * len(origins))
    promising = _misfits(legs, z, np.exp(1j * angle)) < PROMISING
    z, turn, jacobian = polish(legs, z[promising], angle[promising], POLISHING_STEPS)

    misfits = _misfits(legs, z, turn)
    real = (misfits < REAL) & (abs(z) < INFINITELY_FAR)
    for leg in legs:
        if leg.kind == "PP":  # its condition also holds for a platform turned by 180°
            real &= abs(turn - leg.direction) < 1
    multiple = abs(jacobian.determinant) < MULTIPLE
    blurs = np.where(multiple, SAME_MULTIPLE_POSE, SAME_POSE)

    best_first = np.flatnonzero(real)[np.argsort(misfits[real], kind="stable")]
    kept: list[tuple[complex, complex]] = []
    for origin, turned, blur in zip(*(x[best_first].tolist() for x in (z, turn, blurs))):
        if all(abs(origin - other[0]) + abs(turned - other[1]) > blur for other in kept):
            kept.append((origin, turned))
    if len(kept) > MOST_POSES:
        return None
    return [(origin, cmath.phase(turned)) for origin, turned in kept]


def _misfits(legs: list[Leg], z: Array, turn: Array) -> Array:
    return largest([residual(leg, z, turn) for leg in legs], z)


def _curves(legs: list[Leg], turn: Array) -> list[_Curve]:
    """Where each leg allows the origin to be, at each of these rotations; the circles first."""
    zero, curves = np.zeros_like(turn), []
    for leg in sorted(legs, key=lambda leg: leg.kind != "RR"):
        if leg.kind != "PP":
            constant, normal, _moment = linearised(leg, zero, turn)
            curves.append(_Curve(leg.kind == "RR", normal + zero, constant))
    return curves


def _crossing(one: _Curve, two: _Curve) -> tuple[Array, Array]:
    """Where two lines cross, as a numerator and a denominator."""
    numerator = 1j * (one.constant * two.normal - two.constant * one.normal)
    return numerator, cross(one.normal, two.normal)


def _candidate_angles(legs: list[Leg]) -> Array | None:
    """Roots of the trigonometric polynomial left when z is eliminated; None if it is zero."""
    held = [np.angle(leg.direction) for leg in legs if leg.kind == "PP"]
    if held:
        return np.array(held)
    first, second, third = _curves(legs, _SAMPLED_TURNS)
    numerator, denominator = _crossing(second.chord_with(first), third.chord_with(first))
    # The first curve's equation at that point, multiplied through by the denominator.
    terms = [dot(first.normal, numerator), first.constant * denominator]
    if first.circle:
        terms = [squared_length(numerator) / 2, *(term * denominator for term in terms)]
    harmonics = _TO_HARMONICS @ sum(terms)
    harmonics[abs(harmonics) < NO_HARMONIC * np.abs(terms).max()] = 0
    used = np.flatnonzero(harmonics)
    if not len(used):
        return None
    roots = _roots(harmonics[used[0] : used[-1] + 1])
    return np.angle(roots[abs(abs(roots) - 1) < OFF_CIRCLE])


def _roots(coefficients: Array) -> Array:
    """`np.roots` without its checks, which would take most of the time."""
    companion = np.eye(len(coefficients) - 1, k=-1, dtype=complex)
    companion[:1] = coefficients[1:] / -coefficients[0]
    return np.linalg.eigvals(companion)


def _candidate_origins(legs: list[Leg], turn: Array) -> list[Array]:
    """Where the curves cross, two at a time: this also finds two poses that share an angle."""
    found = []
    for one, two in combinations(_curves(legs, turn), 2):
        if not one.circle:
            numerator, denominator = _crossing(one, two)
            found.append(numerator / denominator)
            continue
        centre, radius2 = -one.normal, squared_length(one.normal) - 2 * one.constant
        chord = two.chord_with(one)
        across = chord.normal / abs(chord.normal)
        distance = -(dot(chord.normal, centre) + chord.constant) / abs(chord.normal)
        half_chord = np.sqrt(abs(radius2 - distance**2))
        found += [centre + across * (distance + side * half_chord) for side in (1j, -1j)]
    return found
