"""A value with its first two derivatives, so that a position formula also gives the motion.

Points of the plane are complex numbers, and a rotation is a complex number of length one. A `Jet`
carries a value with its derivatives by the input, and its arithmetic applies the rules of
differentiation. A `Quantity` is a constant, an array or a `Jet`; each formula is written once and
serves all three.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Quantity = Any


class Jet:
    """The Taylor terms f, f′ and f″/2 with respect to the input, in an array of shape (3, n)."""

    __slots__ = ("terms",)
    __array_ufunc__ = None  # makes `array * jet` come here

    def __init__(self, terms: Array) -> None:
        self.terms = terms

    @staticmethod
    def variable(values: Array) -> "Jet":
        """The input itself: its derivative is 1."""
        terms = np.zeros((3, len(values)))
        terms[0], terms[1] = values, 1.0
        return Jet(terms)

    @property
    def real(self) -> "Jet":
        """The x component."""
        return Jet(self.terms.real)

    @property
    def imag(self) -> "Jet":
        """The y component."""
        return Jet(self.terms.imag)

    def conjugate(self) -> "Jet":
        """The mirror image in the x axis; for a rotation, the rotation back."""
        return Jet(self.terms.conjugate())

    def __neg__(self) -> "Jet":
        return Jet(-self.terms)

    def __add__(self, other: Quantity) -> "Jet":
        if type(other) is Jet:
            return Jet(self.terms + other.terms)
        first = self.terms[0] + other
        terms = self.terms.astype(first.dtype)
        terms[0] = first
        return Jet(terms)

    def __sub__(self, other: Quantity) -> "Jet":
        return Jet(self.terms - other.terms) if type(other) is Jet else self + -other

    def __rsub__(self, other: Quantity) -> "Jet":
        return -self + other

    def __mul__(self, other: Quantity) -> "Jet":
        if type(other) is not Jet:
            return Jet(self.terms * other)
        # Multiplied as polynomials, without the terms above the second.
        a, b = self.terms, other.terms
        terms = a[0] * b
        terms[1:] += a[1] * b[:2]
        terms[2] += a[2] * b[0]
        return Jet(terms)

    def __truediv__(self, other: Quantity) -> "Jet":
        if type(other) is not Jet:
            return Jet(self.terms * (1 / other))
        # Long division of polynomials.
        inverse = 1 / other.terms[0]
        terms, divisor = self.terms * inverse, other.terms[1:] * inverse
        terms[1:] -= terms[0] * divisor
        terms[2] -= terms[1] * divisor[0]
        return Jet(terms)

    def __rtruediv__(self, other: Quantity) -> "Jet":
        return Jet(terms_of(other, self.terms.shape[1])) / self

    __radd__ = __add__
    __rmul__ = __mul__


def value(x: Quantity) -> Quantity:
    """The quantity without its derivatives."""
    return x.terms[0] if type(x) is Jet else x


def terms_of(x: Quantity, count: int) -> Array:
    """The (3, count) Taylor terms of any quantity."""
    if type(x) is Jet:
        return x.terms
    terms = np.zeros((3, count), np.result_type(x, float))
    terms[0] = x
    return terms


def is_zero(x: Quantity) -> bool:
    """Whether a point is the constant (0, 0), with which arithmetic on arrays can be spared."""
    return type(x) is complex and not x


def cross(a: Quantity, b: Quantity) -> Quantity:
    """The cross product a × b of two vectors of the plane."""
    return (a.conjugate() * b).imag


def dot(a: Quantity, b: Quantity) -> Quantity:
    """The dot product a · b of two vectors of the plane."""
    return (a.conjugate() * b).real


def squared_length(x: Quantity) -> Quantity:
    """|x|², which unlike |x| is smooth everywhere."""
    return (x.conjugate() * x).real


def rotation(angle: Jet) -> Jet:
    """cos(angle) + i·sin(angle)."""
    phase, rate, curve = angle.terms
    terms = np.empty(angle.terms.shape, complex)
    terms[0].real, terms[0].imag = np.cos(phase), np.sin(phase)
    terms[1] = terms[0] * (1j * rate)
    terms[2] = terms[0] * (1j * curve - 0.5 * rate * rate)
    return Jet(terms)


def crank_rotation(inputs: Array) -> Jet:
    """The rotation by the input itself: `rotation(Jet.variable(inputs))`, in half the time."""
    terms = np.empty((3, len(inputs)), complex)
    turn = terms[0]
    np.cos(inputs, out=turn.real)
    np.sin(inputs, out=turn.imag)
    np.multiply(turn, 1j, out=terms[1])
    np.multiply(turn, -0.5 + 0j, out=terms[2])
    return Jet(terms)


def square_root(x: Quantity, floor: float) -> Quantity:
    """The root, with `floor` in place of a value that rounding has pushed to zero or below."""
    if type(x) is float:
        return math.sqrt(x if x > 0 else floor)
    squared = value(x)
    root = np.sqrt(np.where(squared <= 0, floor, squared))
    if type(x) is not Jet:
        return root
    half_inverse = 0.5 / root
    terms = x.terms * half_inverse
    terms[0] = root
    terms[2] -= terms[1] * terms[1] * half_inverse
    return Jet(terms)


def take(x: Quantity, columns: Array) -> Quantity:
    """The quantity at some of its inputs."""
    if type(x) is Jet:
        return Jet(x.terms[:, columns])
    return x[columns] if np.ndim(x) else x
