"""A value with its first two derivatives, so that a position formula also gives the motion.

Points of the plane are complex numbers, and a rotation is a complex number of length one. A
`Quantity` is a constant, an array of constants or a `Jet`; formulas are written once for all three.
"""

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
        terms = np.zeros((3, len(values)))
        terms[0], terms[1] = values, 1.0
        return Jet(terms)

    @property
    def real(self) -> "Jet":
        return Jet(self.terms.real)

    @property
    def imag(self) -> "Jet":
        return Jet(self.terms.imag)

    def conjugate(self) -> "Jet":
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
        a, b = self.terms, other.terms
        terms = a[0] * b
        terms[1:] += a[1] * b[:2]
        terms[2] += a[2] * b[0]
        return Jet(terms)

    def __truediv__(self, other: Quantity) -> "Jet":
        return self * (1 / other)

    def __rtruediv__(self, other: float) -> "Jet":
        inverse = 1 / self.terms[0]
        ratio = self.terms * inverse
        ratio[2] = ratio[1] * ratio[1] - ratio[2]
        ratio[1] = -ratio[1]
        return Jet(ratio * (other * inverse))

    __radd__ = __add__
    __rmul__ = __mul__


def value(x: Quantity) -> Quantity:
    return x.terms[0] if type(x) is Jet else x


def terms_of(x: Quantity, count: int) -> Array:
    """The (3, count) Taylor terms of any quantity."""
    if type(x) is Jet:
        return x.terms
    terms = np.zeros((3, count), np.result_type(x, float))
    terms[0] = x
    return terms


def cross(a: Quantity, b: Quantity) -> Quantity:
    return (a.conjugate() * b).imag


def squared_length(x: Quantity) -> Quantity:
    return (x.conjugate() * x).real


def rotation(angle: Jet) -> Jet:
    phase, rate, curve = angle.terms
    terms = np.empty(angle.terms.shape, complex)
    terms[0].real, terms[0].imag = np.cos(phase), np.sin(phase)
    terms[1] = terms[0] * (1j * rate)
    terms[2] = terms[0] * (1j * curve - 0.5 * rate * rate)
    return Jet(terms)


def square_root(x: Quantity, floor: float) -> Quantity:
    """The root, with `floor` in place of a value that rounding has pushed to zero or below."""
    root = np.sqrt(np.where(value(x) > 0, value(x), floor))
    if type(x) is not Jet:
        return root
    half_inverse = 0.5 / root
    terms = x.terms * half_inverse
    terms[0] = root
    terms[2] -= terms[1] * terms[1] * half_inverse
    return Jet(terms)


def take(x: Quantity, columns: Array) -> Quantity:
    if type(x) is Jet:
        return Jet(x.terms[:, columns])
    return x[columns] if np.ndim(x) else x
