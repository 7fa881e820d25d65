"""A four-bar whose output angle follows a given function of its input angle.

Freudenstein's equation, p₁·cos φ₃ − p₂·cos φ₁ + p₃ = cos(φ₁ − φ₃), is linear in
p₁ = a/b, p₂ = a/d and p₃ = (a² + b² − c² + d²)/(2bd). Angles are in radians, from the line AD.
"""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...fourbar import FourBar
from ...fourbar.diagram import Array
from ...i18n import _
from ...linkage.fitting.descent import descend

LONGEST = 50  # frames: a side link that comes out longer is as good as infinite
FIT_STEPS = 3  # Newton's steps from a three-point design, which is already close


def logarithm_law(
    x: ArrayLike, start_1: float, span_1: float, start_3: float, span_3: float
) -> tuple[Array, Array]:
    """The input and output angles that show y = log₂ x for x from 1 to 2, from data in degrees."""
    x = np.asarray(x, float)
    return np.radians(start_1 + span_1 * (x - 1)), np.radians(start_3 + span_3 * np.log2(x))


def four_bar_through(frame: float, inputs: Array, outputs: Array) -> FourBar:
    """The four-bar through three pairs of angles."""
    rows = np.column_stack([np.cos(outputs), -np.cos(inputs), np.ones(len(inputs))])
    if np.linalg.matrix_rank(rows) < 3:
        raise InputError(_("These points do not fix a four-bar. Take three different ones."))
    p = np.linalg.solve(rows, np.cos(inputs - outputs))
    if min(p[:2]) < 1 / LONGEST:
        raise InputError(
            _("A link comes out negative or endlessly long. Try other starting angles.")
        )
    b, d = frame / p[:2]
    return FourBar(frame, b, np.sqrt(frame**2 + b**2 + d**2 - 2 * b * d * p[2]), d)


def output_errors(bar: FourBar, inputs: Array, outputs: Array) -> tuple[Array, int]:
    """The real output angles less the wanted ones, in degrees, and the assembly that gives them.

    It is the assembly that fits better. One that cannot turn through all the inputs is refused.
    """
    a, b, c, d = bar.lengths
    turns = np.pi * np.arange(np.ceil(inputs.min() / np.pi), inputs.max() / np.pi)
    diagonal = b * np.exp(1j * np.r_[inputs, turns]) - a  # from D to B; extreme at the `turns`
    reach = np.abs(diagonal)
    if not abs(c - d) < reach.min() <= reach.max() < c + d:
        raise InputError(_("This four-bar cannot turn through the whole range of the input."))
    spread = np.arccos(np.clip((d**2 + reach**2 - c**2) / (2 * d * reach), -1, 1))
    errors = {}
    for assembly in (1, -1):
        real = (np.angle(diagonal) - assembly * spread)[: len(inputs)]
        errors[assembly] = np.degrees(np.angle(np.exp(1j * (real - outputs))))
    best = min(errors, key=lambda assembly: np.abs(errors[assembly]).max())
    return errors[best], best


def root_mean_square(errors: Array) -> float:
    """The measure of the errors that least squares makes least."""
    return float(np.sqrt(np.mean(errors**2)))


def best_fit(start: FourBar, inputs: Array, outputs: Array) -> FourBar:
    """The four-bar near `start`, on the same frame, with the least sum of squared errors."""

    def errors(lengths: Array) -> Array | None:
        with suppress(InputError):
            return output_errors(FourBar(start.a, *lengths), inputs, outputs)[0]
        return None

    lengths = np.array(start.lengths[1:])
    first = output_errors(start, inputs, outputs)[0]
    found, _left = descend(errors, lengths, first, lengths, FIT_STEPS)
    return FourBar(start.a, *found)
