"""The motion beside a special position, where the closed forms lose their digits.

The motion itself is smooth there. So it is sampled a little way off, where the formulas are
accurate, and a polynomial through the samples takes their place close to the position. A smooth
passage is sampled on both sides at once; a rebound has a corner, so each side is fitted alone.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial.chebyshev import chebder, chebvander

from ..positions.jet import Array, terms_of
from ..positions.placement import Layout, State

# The polynomial serves this inner part of the reach and is fitted over the rest.
INNER = 0.1
# The longest reach, in spans or as a part of the way to the next obstacle. It is tried with these
# many halvings: a shorter reach cuts the polynomial's error but lets in more rounding.
LONGEST_REACH = 0.8
HALVINGS = 18
# A fit is refused if its velocity and acceleration disagree by more than this part of them.
LARGEST_ERROR = 1e-3
# Positions and velocities must agree this many times more closely.
VELOCITY_STRICTNESS = 30
# An input this close to a special position, in spans, is on it.
ON_POSITION = 1e-11


class Stencil:
    """Where the samples lie, as fractions of the reach, and the polynomial through them."""

    def __init__(self, fractions: Array, checked: Array) -> None:
        self.fractions = fractions
        self._middle, self._half = (fractions.max() + fractions.min()) / 2, np.ptp(fractions) / 2
        self._to_series = np.linalg.inv(self._basis(fractions))
        self.checked_values = self.weights(checked)
        self.checked_slopes = (
            self._basis(checked)[:, :-1] @ chebder(self._to_series)
        ).T / self._half

    def _basis(self, fractions: Array) -> Array:
        return chebvander((fractions - self._middle) / self._half, len(self.fractions) - 1)

    def weights(self, fractions: Array) -> Array:
        """What each sample contributes to the polynomial at these fractions of the reach."""
        return (self._basis(fractions) @ self._to_series).T


def _crowded_at_ends(low: float, high: float, count: int) -> Array:
    return low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, count))) / 2


_ONE_HALF = np.sqrt(_crowded_at_ends(INNER**2, 1, 10))
BOTH_SIDES = Stencil(np.r_[-_ONE_HALF[::-1], _ONE_HALF], np.linspace(-INNER, INNER, 7))
ONE_SIDE = Stencil(_crowded_at_ends(INNER, 1, 12), np.linspace(0, INNER, 3))


@dataclass(frozen=True)
class Window:
    """One side of a special position, for the links of one group."""

    centre: float
    reach: float  # negative on the side of smaller inputs
    stencil: Stencil
    samples: Array  # (link, origin or turn, Taylor term, sample)
    error: float

    def covers(self, offsets: Array, arriving: Array | float, span: float) -> Array:
        """`arriving` is the sign of the speed, which picks the side on the position itself."""
        on_position = abs(offsets) <= ON_POSITION * span
        inside = (offsets * self.reach > 0) & (abs(offsets) < INNER * abs(self.reach))
        return np.where(on_position, arriving * self.reach < 0, inside)

    def terms(self, offsets: Array) -> Array:
        """The links' Taylor terms at these offsets from the position."""
        return self.samples @ self.stencil.weights(offsets / self.reach)

    def other_side(self) -> "Window":
        """For a fit over both sides: the window on the opposite one."""
        return replace(self, reach=-self.reach, samples=self.samples[..., ::-1])

    def jump_to(self, other: "Window", size: float) -> float:
        """How far apart the two windows put the links on the position itself, in sizes."""
        zero = np.zeros(1)
        origins, turns = abs(self.terms(zero) - other.terms(zero))[:, :, 0, 0].T
        return max(origins.max() / size, turns.max())


class Sampling:
    """The inputs at which to sample beside a special position, and the best fit to the samples.

    `room` is the way to the next special or dead position; it is negative for the side of smaller
    inputs.
    """

    def __init__(self, layout: Layout, stencil: Stencil, centre: float, room: float) -> None:
        self._layout, self._stencil, self._centre = layout, stencil, centre
        # Whole halvings of the span, so that groups with one special position share their inputs.
        first = np.ceil(-np.log2(min(abs(room) / layout.span, 1)))
        halvings = first + np.arange(HALVINGS)
        self._reaches = np.sign(room) * LONGEST_REACH * layout.span * 0.5**halvings
        self.inputs = centre + np.outer(self._reaches, stencil.fractions).ravel()

    def fit(self, placed: State) -> Window | None:
        """The window for links placed at `inputs`; None if they do not move smoothly there."""
        samples = stacked(placed, len(self.inputs))
        samples = samples.reshape(*samples.shape[:3], HALVINGS, -1)
        errors = np.nan_to_num(self._errors(samples), nan=np.inf)
        best = errors.argmin()
        if errors[best] > LARGEST_ERROR:
            return None
        chosen = samples[..., best, :].copy()
        return Window(self._centre, float(self._reaches[best]), self._stencil, chosen, errors[best])

    def _errors(self, samples: Array) -> Array:
        """For each reach, how far each fitted rate is from the slope of the fit below it.

        Position, velocity and acceleration are fitted apart. They agree only if the reach suits
        them, and if the links neither jump, nor turn a corner, nor run away.
        """
        size, span = self._layout.size, self._layout.span
        units = np.array([size, 1.0])[:, None, None]
        position, velocity, acceleration = (
            samples[:, :, order] * (factor / units)
            for order, factor in enumerate((1, span, 2 * span**2))
        )

        def disagreement(quantity: Array, rate: Array) -> Array:
            slope = quantity @ self._stencil.checked_slopes * (span / self._reaches[:, None])
            miss = abs(slope - rate @ self._stencil.checked_values)
            return miss.max(axis=(0, 1, 3)) / (1 + abs(rate).max(axis=(0, 1, 3)))

        of_velocity = VELOCITY_STRICTNESS * disagreement(position, velocity)
        return np.maximum(of_velocity, disagreement(velocity, acceleration))


def stacked(placed: State, count: int) -> Array:
    """A state as one array: (link, origin or turn, Taylor term, input)."""
    return np.array([[terms_of(part, count) for part in at] for at in placed.values()], complex)
