"""Newton's method for a few dimensions, where not every set of values makes a mechanism."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ..model import Mechanism
from ..positions.jet import Array

# How far each condition is from being met, or None where the mechanism does not work.
Misses = Callable[[Array], Array | None]

# These three are in units of each dimension's scale.
_PROBE = 1e-6
_LONGEST_STEP = 0.5
_SHORTEST_STEP = 1e-12
_HALVINGS = 8
# A direction in which the misses change this much less than in the steepest counts as level.
LEVEL = 1e-5


def scales_of(mech: Mechanism, names: Sequence[str]) -> Array:
    """For each of these dimensions, a change that is large for it."""
    sizes = [abs(size.value) for size in mech.dimensions.values() if size.kind == "length"]
    longest = max(sizes, default=0.0) or 0.1 / mech.metres_per_unit
    least = {"length": longest / 10, "number": 0.1}
    return np.array(
        [
            math.degrees(1) if size.kind == "angle" else max(abs(size.value), least[size.kind])
            for size in (mech.dimensions[name] for name in names)
        ]
    )


def slopes(misses: Misses, values: Array, here: Array, scales: Array) -> Array:
    """How each miss (a row) changes with each dimension (a column), per unit of its scale."""
    found = np.zeros((len(here), len(values)))
    for column, probe in enumerate(np.diag(scales * _PROBE)):
        for side in (1, -1):
            if (there := misses(values + side * probe)) is not None:
                found[:, column] = side * (there - here) / _PROBE
                break
    return found


def descend(
    misses: Misses, values: Array, here: Array, scales: Array, steps: int
) -> tuple[Array, Array]:
    """The best values reached in so many steps from `values`, whose misses are `here`, and theirs.

    Each step is the smallest change that would remove the misses if they were linear. It is halved
    until the mechanism works and the misses shrink.
    """
    for _step in range(steps):
        step = np.linalg.lstsq(slopes(misses, values, here, scales), -here, rcond=LEVEL)[0]
        length = float(np.linalg.norm(step))
        if length < _SHORTEST_STEP:
            break
        step *= min(1.0, _LONGEST_STEP / length) * scales
        for halving in range(_HALVINGS):
            trial = values + step / 2**halving
            there = misses(trial)
            if there is not None and there @ there < here @ here:
                values, here = trial, there
                break
        else:
            break
    return values, here
