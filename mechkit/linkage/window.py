"""The motion beside a special position, where the closed forms lose their digits.

On either side the motion is analytic right up to the position. So it is sampled a little way off,
where the formulas are accurate, and continued inwards by a polynomial.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .jet import Array, terms_of
from .placement import Layout, State

NODE_COUNT = 9
# The polynomial serves the inner tenth of the reach and is fitted over the rest.
INNER = 0.1
NODES = INNER + (1 - INNER) * (1 - np.cos(np.linspace(0, np.pi, NODE_COUNT))) / 2
TO_POWERS = np.linalg.inv(np.vander(NODES, increasing=True))
HALVINGS = 30
# An input this close to a special position, in spans, is on it.
ON_POSITION = 1e-11


@dataclass(frozen=True)
class Window:
    """One side of a special position, for the links of one group."""

    centre: float
    reach: float  # negative on the side of smaller inputs
    powers: Array  # (link, origin or turn, Taylor term, power of the offset over the reach)
    limit: Array  # the terms on the position itself, without dimension

    def covers(self, offsets: Array, arriving: Array | float, span: float) -> Array:
        """`arriving` is the sign of the speed, which picks the side on the position itself."""
        on_position = abs(offsets) <= ON_POSITION * span
        inside = (offsets * self.reach > 0) & (abs(offsets) < INNER * abs(self.reach))
        return np.where(on_position, arriving * self.reach < 0, inside)

    def terms(self, offsets: Array) -> Array:
        return self.powers @ np.vander(offsets / self.reach, NODE_COUNT, increasing=True).T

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
    limits = samples @ TO_POWERS[0] * scale
    magnitude = 1 + (abs(samples).max(axis=-1) * scale).max(axis=(0, 1))
    disagreement = (abs(np.diff(limits)).max(axis=(0, 1)) / magnitude[:, :-1]).max(axis=0)
    best = int(np.argmin(np.nan_to_num(disagreement, nan=np.inf)))
    # Of the two that agree, the wider has the less noise; its truncation is below that noise.
    chosen = samples[..., best, :]
    mean = chosen.mean(axis=-1, keepdims=True)
    powers = (chosen - mean) @ TO_POWERS.T
    powers[..., :1] += mean
    return Window(centre, float(reaches[best]), powers, limits[..., best])
