"""The motion beside a special position, where the closed forms lose their digits.

On either side the motion is analytic right up to the position. So it is sampled a little way off,
where the formulas are accurate, and continued inwards by a polynomial.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from ..positions.jet import Array, terms_of
from ..positions.placement import Layout, State

NODE_COUNT = 12
# The polynomial serves the inner tenth of the reach and is fitted over the rest.
INNER = 0.1
NODES = INNER + (1 - INNER) * (1 - np.cos(np.linspace(0, np.pi, NODE_COUNT))) / 2
# Position, velocity and acceleration: the lower the term, the more closely it must be met.
STRICTNESS = np.array([[1e3], [30.0], [1.0]])
HALVINGS = 30
AGREEMENT = 1e-4
# An input this close to a special position, in spans, is on it.
ON_POSITION = 1e-11


def _basis(fractions: Array) -> Array:
    return chebvander((2 * fractions - 1 - INNER) / (1 - INNER), NODE_COUNT - 1)


def _weights(fractions: Array) -> Array:
    """What each sample contributes to the polynomial at these fractions of the reach."""
    return (_basis(fractions) @ _TO_SERIES).T


_TO_SERIES = np.linalg.inv(_basis(NODES))


@dataclass(frozen=True)
class Window:
    """One side of a special position, for the links of one group."""

    centre: float
    reach: float  # negative on the side of smaller inputs
    samples: Array  # (link, origin or turn, Taylor term, node)
    limit: Array  # the terms on the position itself, without dimension

    def covers(self, offsets: Array, arriving: Array | float, span: float) -> Array:
        """`arriving` is the sign of the speed, which picks the side on the position itself."""
        on_position = abs(offsets) <= ON_POSITION * span
        inside = (offsets * self.reach > 0) & (abs(offsets) < INNER * abs(self.reach))
        return np.where(on_position, arriving * self.reach < 0, inside)

    def terms(self, offsets: Array) -> Array:
        return self.samples @ _weights(offsets / self.reach)

    def mismatch(self, other: "Window") -> Array:
        """How far the two limits differ in position, in velocity and in acceleration."""
        return abs(self.limit - other.limit).max(axis=(0, 1))


def fit_window(
    layout: Layout, place: Callable[[Array], State], centre: float, farthest: float
) -> Window:
    """Fit over the reach at which truncation and rounding are both smallest.

    Halving the reach cuts the first and raises the second, so the best one is where two
    successive fits agree most closely.
    """
    reaches = farthest * 0.5 ** np.arange(HALVINGS)
    inputs = centre + np.outer(reaches, NODES).ravel()
    samples = np.array([[terms_of(x, len(inputs)) for x in at] for at in place(inputs).values()])
    samples = samples.reshape(*samples.shape[:3], HALVINGS, NODE_COUNT)
    scale = np.outer([1 / layout.size, 1], layout.span ** np.arange(3))[..., None]
    limits = samples @ _weights(np.zeros(1))[:, 0] * scale
    magnitude = (1 + (abs(samples).max(axis=-1) * scale).max(axis=(0, 1))) / STRICTNESS
    disagreement = (abs(np.diff(limits)).max(axis=(0, 1)) / magnitude[:, :-1]).max(axis=0)
    best = _first_trough(np.nan_to_num(disagreement, nan=np.inf))
    return Window(centre, float(reaches[best]), samples[..., best, :].copy(), limits[..., best])


def _first_trough(disagreement: Array) -> int:
    """Not simply the lowest: at the smallest reaches the samples are all rounding, and agree."""
    troughs = (disagreement[:-1] < AGREEMENT) & (disagreement[:-1] <= disagreement[1:])
    return int(troughs.argmax() if troughs.any() else disagreement[: HALVINGS // 2].argmin())
