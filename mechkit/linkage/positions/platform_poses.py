"""Every pose of a platform on three legs.

At a fixed angle each leg keeps the platform's origin on a circle or a line. The three pass through
one point only at the roots of a trigonometric polynomial in the angle. At each root the curves are
crossed, and Newton's method polishes the results and drops the false ones.
"""

import cmath
from itertools import combinations
from typing import NamedTuple

import numpy as np

from .jet import Array, Quantity, cross, dot, squared_length
from .platform_equations import SETTLED, Jacobian, Leg, linearised, residual

MOST_POSES = 6
# The polynomial has these many harmonics, which are read from its values at these many angles.
HIGHEST_HARMONIC = 4
SAMPLED_ANGLES = 16
# A harmonic below this part of the terms that it is summed from is rounding.
NO_HARMONIC = 1e-13
# If all are below this, they are only the error with which the earlier groups were placed.
NO_POLYNOMIAL = 1e-10
# Rounding pushes a multiple root this far off the unit circle.
OFF_CIRCLE = 0.05
# Two lines surely have just one common point if their normals' cross product is above this, and
# none if it is below the next. The point is a pose if its residuals are below the last.
SHARP_CROSSING = 1e-3
NO_CROSSING = 1e-30
ON_ALL_CURVES = 1e-10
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
    normal: Quantity
    constant: Quantity

    def chord_with(self, circle: "_Curve") -> "_Curve":
        """The line through the points that this curve shares with a circle."""
        if not self.circle:
            return self
        return _Curve(False, self.normal - circle.normal, self.constant - circle.constant)


class _Pose(NamedTuple):
    z: complex
    turn: complex
    misfit: float
    blur: float  # another pose within this distance is the same one


def all_poses(legs: list[Leg]) -> list[tuple[complex, float]] | None:
    """Every real pose for legs of plain numbers, or None if the legs leave the platform loose."""
    angles = _candidate_angles(legs)
    if angles is None:
        return None
    candidates = [(z, angle) for angle in angles for z in _candidate_origins(legs, angle)]
    found = [pose for candidate in candidates if (pose := _polished(legs, *candidate))]
    kept: list[_Pose] = []
    for pose in sorted(found, key=lambda pose: pose.misfit):
        if all(abs(pose.z - other.z) + abs(pose.turn - other.turn) > pose.blur for other in kept):
            kept.append(pose)
    if len(kept) > MOST_POSES:
        return None
    return [(pose.z, cmath.phase(pose.turn)) for pose in kept]


def _polished(legs: list[Leg], z: complex, angle: float) -> _Pose | None:
    """The real pose that Newton's method finds from a candidate, if it finds one."""
    for step in range(POLISHING_STEPS + 1):
        turn = cmath.rect(1, angle)
        jacobian = Jacobian(legs, z, turn)
        misfit = max(map(abs, jacobian.errors)) / (1 + abs(z))
        if not step and not misfit < PROMISING:
            return None
        if misfit <= SETTLED or not jacobian.determinant or step == POLISHING_STEPS:
            break
        shift, swing = jacobian.cancel(jacobian.errors)
        z, angle = z + shift, angle + swing
        if not abs(z) + abs(angle) < INFINITELY_FAR:
            return None
    # The condition of a PP leg also holds for a platform turned by 180°.
    turned_over = any(leg.kind == "PP" and abs(turn - leg.direction) > 1 for leg in legs)
    if misfit > REAL or turned_over or abs(z) > INFINITELY_FAR:
        return None
    multiple = abs(jacobian.determinant) < MULTIPLE
    return _Pose(z, turn, misfit, SAME_MULTIPLE_POSE if multiple else SAME_POSE)


def _curves(legs: list[Leg], turn: Quantity) -> list[_Curve]:
    """Where each leg allows the origin to be at this rotation, or at each; the circles first."""
    curves = []
    for leg in sorted(legs, key=lambda leg: leg.kind != "RR"):
        if leg.kind != "PP":
            constant, normal, _moment = linearised(leg, 0 * turn, turn)
            curves.append(_Curve(leg.kind == "RR", normal, constant))
    return curves


def _crossing(one: _Curve, two: _Curve) -> tuple[Quantity, Quantity]:
    """Where two lines cross, as a numerator and a denominator."""
    numerator = 1j * (one.constant * two.normal - two.constant * one.normal)
    return numerator, cross(one.normal, two.normal)


def _candidate_angles(legs: list[Leg]) -> list[float] | None:
    """Roots of the trigonometric polynomial left when z is eliminated; None if it is zero."""
    held = [cmath.phase(leg.direction) for leg in legs if leg.kind == "PP"]
    if held:
        return held
    first, second, third = _curves(legs, _SAMPLED_TURNS)
    numerator, denominator = _crossing(second.chord_with(first), third.chord_with(first))
    # The first curve's equation at that point, multiplied through by the denominator.
    terms = [dot(first.normal, numerator), first.constant * denominator]
    if first.circle:
        terms = [squared_length(numerator) / 2, *(term * denominator for term in terms)]
    harmonics = _TO_HARMONICS @ sum(terms)
    scale = np.abs(terms).max()
    if not abs(harmonics).max() > NO_POLYNOMIAL * scale:
        return None
    harmonics[abs(harmonics) < NO_HARMONIC * scale] = 0
    used = np.flatnonzero(harmonics)
    roots = _roots(harmonics[used[0] : used[-1] + 1])
    return np.angle(roots[abs(abs(roots) - 1) < OFF_CIRCLE]).tolist()


def _roots(coefficients: Array) -> Array:
    """`np.roots` without its checks, which would take most of the time."""
    companion = np.eye(len(coefficients) - 1, k=-1, dtype=complex)
    companion[:1] = coefficients[1:] / -coefficients[0]
    return np.linalg.eigvals(companion)


def _candidate_origins(legs: list[Leg], angle: float) -> list[complex]:
    """Where the three curves may meet at this angle."""
    turn = cmath.rect(1, angle)
    first, *others = curves = _curves(legs, turn)
    if len(others) == 2:
        numerator, denominator = _crossing(*(curve.chord_with(first) for curve in others))
        if abs(denominator) > SHARP_CROSSING:
            z = numerator / denominator
            if all(abs(residual(leg, z, turn)) < ON_ALL_CURVES for leg in legs):
                return [z]
    # Two poses may share the angle. Crossing the curves two at a time finds both.
    return [z for one, two in combinations(curves, 2) for z in _common_points(one, two)]


def _common_points(one: _Curve, two: _Curve) -> list[complex]:
    if not one.circle:
        numerator, denominator = _crossing(one, two)
        return [numerator / denominator] if abs(denominator) > NO_CROSSING else []
    centre, radius2 = -one.normal, squared_length(one.normal) - 2 * one.constant
    chord = two.chord_with(one)
    if (length := abs(chord.normal)) < NO_CROSSING:
        return []
    distance = -(dot(chord.normal, centre) + chord.constant) / length
    half_chord = abs(radius2 - distance**2) ** 0.5
    return [centre + chord.normal / length * (distance + side * half_chord) for side in (1j, -1j)]
