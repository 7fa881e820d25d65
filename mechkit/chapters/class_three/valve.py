"""The valve linkage in closed form. Lengths are in millimetres, points are complex numbers.

The lever's angle φ3 is that of the line F–C–D; φ2 and φ4 are those of BC and ED.
"""

from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import AssemblyError
from ...i18n import _
from ...linkage import Mechanism, Sketch, load, travel

Array = NDArray[Any]
NEUTRAL = np.pi / 2  # the handle's angle when the pump delivers nothing


@cache
def mechanism() -> Mechanism:
    """The chapter's linkage, sketched in neutral. Its dimensions are a, b, c1, c2, d, bx, by.

    They are in millimetres. The links are "handle", "rod", "lever", "rocker" and "spool".

    >>> import mechkit as mk
    >>> longer = mechanism().with_dimensions(b=50)
    >>> mk.sweep(longer, [np.pi / 2]).position("C")[0].round(3).tolist()  # metres
    [0.05, 0.02]
    """
    return load(Path(__file__).with_name("valve.toml"))


def xy(points: Any) -> Array:
    """Complex numbers as (x, y) pairs."""
    return np.stack([np.real(points), np.imag(points)], axis=-1)


def elbow(start: Any, first: float, end: Any, second: float, side: Any) -> Array:
    """The middle pin of a dyad, left of start → end for side +1. Too short a dyad is straight."""
    span = np.maximum(abs(end - start), 1e-9)
    cosine = np.clip((span**2 + first**2 - second**2) / (2 * span * first), -1, 1)
    return start + first * np.exp(1j * (np.angle(end - start) + side * np.arccos(cosine)))


def slack(span: Any, first: float, second: float) -> Array:
    """Positive where two links can bridge the span."""
    return np.minimum(first + second - abs(span), abs(span) - abs(first - second))


@dataclass(frozen=True)
class Valve:
    """AB = a, BC = b, FC = c1, CD = c2, ED = d, and E = (bx, by)."""

    a: float = 20
    b: float = 45
    c1: float = 20
    c2: float = 30
    d: float = 40
    bx: float = 5
    by: float = 50

    @property
    def c(self) -> float:
        """The whole lever FD."""
        return self.c1 + self.c2

    @property
    def E(self) -> complex:
        """The rocker's pivot."""
        return complex(self.bx, self.by)

    def mechanism(self) -> Mechanism:
        """These dimensions as a mechanism for the general solver."""
        return mechanism().with_dimensions(**asdict(self))

    def working(self) -> Mechanism:
        """The mechanism, sketched in neutral on the assembly most like the chapter's."""
        upright = Sketch(NEUTRAL, angles={"rod": 0, "lever": np.pi / 2, "rocker": 0})
        mech = replace(self.mechanism(), sketch=upright)
        try:
            travel(mech)
        except AssemblyError:
            raise AssemblyError(
                _("These links cannot be assembled with the handle in neutral, at φ_1 = 90°.")
            ) from None
        return mech

    def polynomial(self, phi1: float, phi3: Array) -> Array:
        """Zero at the lever's angle in each assembly, in mm⁴."""
        u1, w1, u2, w2 = self._quadratics(phi1, phi3)
        return (w1 - w2) ** 2 + 4 * (u1 - u2) * (u1 * w2 - u2 * w1)

    def roots(self, phi1: float) -> Array:
        """The polynomial's six roots z = exp(iφ3). Those on the unit circle are assemblies."""
        harmonics = np.fft.fft(self.polynomial(phi1, 2 * np.pi * np.arange(7) / 7))
        return np.roots(np.fft.fftshift(harmonics)[::-1])

    def spool(self, phi1: float, phi3: Array) -> Array:
        """X_F at roots of the polynomial that no two assemblies share."""
        u1, w1, u2, w2 = self._quadratics(phi1, phi3)
        return (w2 - w1) / (2 * (u1 - u2))

    def _quadratics(self, phi1: float, phi3: Array) -> tuple[Array, Array, Array, Array]:
        rod = self.c1 * np.exp(1j * phi3) - self.a * np.exp(1j * phi1)
        rocker = self.c * np.exp(1j * phi3) - self.E
        return rod.real, abs(rod) ** 2 - self.b**2, rocker.real, abs(rocker) ** 2 - self.d**2

    def inverse(self, X: Any, lever_side: int = -1, handle_side: int = 1) -> Array:
        """Rows φ1 to φ4 at the spool's positions X, or NaN. By default, the working assembly."""
        D = elbow(X, self.c, self.E, self.d, lever_side)
        C = X + (D - X) * self.c1 / self.c
        B = elbow(0, self.a, C, self.b, handle_side)
        fits = (slack(self.E - X, self.c, self.d) >= 0) & (slack(C, self.a, self.b) >= 0)
        return np.where(fits, np.angle([B, C - B, D - X, D - self.E]), np.nan)

    def determinant(self, phi2: Any, phi3: Any, phi4: Any) -> Array:
        """Δ of the velocity equations, which vanishes in a dead position."""
        rod, rocker = np.sin(phi2 - phi3), np.sin(phi4 - phi3)
        return self.c * np.cos(phi2) * rocker - self.c1 * np.cos(phi4) * rod


def off_chord(phi1: Array, X: Array) -> Array:
    """How far X lies above the straight line through its two ends, in per cent of the stroke."""
    chord = X[0] + (X[-1] - X[0]) * (phi1 - phi1[0]) / (phi1[-1] - phi1[0])
    return 100 * (X - chord) / max(np.ptp(X), 1e-9)
