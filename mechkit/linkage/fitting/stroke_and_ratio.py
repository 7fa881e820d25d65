"""Solves a file's [fit]: the dimensions that give the output a stroke and a time ratio.

The search starts from the values in the file and keeps the sketched assembly. If that leads
nowhere, it starts again from a few other values, which are the same on every run.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...errors import AssemblyError, InputError
from ...i18n import _
from ...tables import format_number
from ..model import Coordinate, Fit, Mechanism, unit_name
from ..model.mechanism import bound
from ..motion.extremes import stroke
from ..motion.kinematics import sweep
from ..motion.resketch import keep_assembly
from ..motion.tracing import trace
from ..output import default_output
from ..positions.jet import Array
from .descent import LEVEL, descend, scales_of, slopes

_MET = 1e-7  # a miss of this part of the stroke, or of the cycle, is none
_TRIAL_STARTS = 100
_SEARCHES = 4
_STEPS = 20
_DIGITS = 10  # kept of a result, so that 80 does not come out as 79.99999999999


class _Measured(NamedTuple):
    """The output's stroke, and by what part of the cycle its rise lasts longer than half."""

    stroke: float
    excess: float

    @property
    def time_ratio(self) -> float:
        return (0.5 + abs(self.excess)) / (0.5 - abs(self.excess))


def output_to_fit(mech: Mechanism, vary: Sequence[str]) -> Coordinate:
    """The mechanism's output, also where the starting values of `vary` cannot be assembled."""
    for start in _starts(mech, vary):
        with suppress(AssemblyError):
            return default_output(start)
    return default_output(mech)


def fitted(mech: Mechanism) -> Mechanism:
    """The mechanism with the dimensions that `mech.fit` asks for, and with them in `fit.found`.

    An `InputError` says so if none are found, or if the conditions leave a freedom.
    """
    fit = mech.fit
    assert fit
    conditions = (fit.stroke is not None) + (fit.time_ratio is not None)
    if len(fit.vary) > conditions:
        message = _(
            "The conditions leave a freedom: there are more dimensions to find ({names}) than "
            "conditions ({count}). Leave one name in vary for each condition, stroke or time_ratio."
        )
        raise InputError(message.format(names=", ".join(fit.vary), count=conditions))
    # A time ratio belongs to a whole turn, whatever part of it is the working range.
    whole = replace(mech, fit=None, range=None if fit.time_ratio else mech.range)
    scales, nearest = scales_of(mech, fit.vary), []
    for start, first in islice(_working_starts(whole, fit), _SEARCHES):
        misses = partial(_misses, start, fit, math.copysign(1, first.excess))
        values = np.array([start.dimensions[name].value for name in fit.vary])
        left = _misses_of(first, fit, math.copysign(1, first.excess))
        if abs(left).max() > _MET:
            values, left = descend(misses, values, left, scales, _STEPS)
            places = _DIGITS - np.ceil(np.log10(scales)).astype(int)
            values = np.array([round(x, n) + 0.0 for x, n in zip(values.tolist(), places.tolist())])
        solved = _changed(start, fit.vary, values)
        if abs(left).max() <= _MET:
            _refuse_freedom(slopes(misses, values, left, scales), fit)
            return _with_result(mech, solved, fit)
        nearest.append((float(left @ left), solved))
    if not nearest:
        raise InputError(_no_start(fit))
    raise InputError(_not_met(min(nearest, key=lambda each: each[0])[1], fit))


def _starts(mech: Mechanism, vary: Sequence[str]) -> Iterator[Mechanism]:
    """The mechanism itself, then with values that lie ever farther from its own."""
    yield mech
    given = np.array([mech.dimensions[name].value for name in vary])
    scales, random = scales_of(mech, vary), np.random.default_rng(0)
    is_size = abs(given) == scales  # a size is multiplied; an offset or an angle is shifted
    for spread in np.linspace(0.3, 2, _TRIAL_STARTS):
        jump = spread * random.normal(size=len(vary))
        values = np.where(is_size, given * np.exp(jump), given + jump * scales)
        with suppress(InputError):
            yield mech.with_dimensions(**dict(zip(vary, values.tolist())))


def _working_starts(mech: Mechanism, fit: Fit) -> Iterator[tuple[Mechanism, _Measured]]:
    try:
        trace(mech)
        assembles = True
    except AssemblyError:
        assembles = False
    for start in _starts(mech, fit.vary):
        with suppress(AssemblyError, InputError):
            if assembles and start is not mech:
                start = keep_assembly(mech, start)
            if measured := _measure(start, fit):
                yield start, measured


def _changed(start: Mechanism, vary: Sequence[str], values: Array) -> Mechanism:
    return keep_assembly(start, start.with_dimensions(**dict(zip(vary, values.tolist()))))


def _measure(mech: Mechanism, fit: Fit) -> _Measured | None:
    """None if a time ratio is asked for and the input does not turn fully."""
    period = trace(mech).period
    if fit.time_ratio and not period:
        return None
    found = stroke(mech, fit.output)
    rise = (found.input_at_high - found.input_at_low) / period % 1 if period else 0.5
    return _Measured(found.high - found.low, rise - 0.5)


def _misses(start: Mechanism, fit: Fit, slower: float, values: Array) -> Array | None:
    try:
        mech = _changed(start, fit.vary, values)
        stays_a_crank = trace(mech).period or not trace(start).period or mech.range
        measured = _measure(mech, fit) if stays_a_crank else None
    except (AssemblyError, InputError):
        return None
    return _misses_of(measured, fit, slower) if measured else None


def _misses_of(measured: _Measured, fit: Fit, slower: float) -> Array:
    """`slower` is 1 if the rise is to be the slower stroke, and −1 if the fall."""
    misses = []
    if fit.stroke:
        misses.append(measured.stroke / fit.stroke - 1)
    if fit.time_ratio:
        # Unlike the ratio itself, the excess passes smoothly through K = 1.
        misses.append(slower * measured.excess - (fit.time_ratio / (fit.time_ratio + 1) - 0.5))
    return np.array(misses)


def _refuse_freedom(slope: Array, fit: Fit) -> None:
    _left, steepness, directions = np.linalg.svd(slope)
    if steepness[-1] < LEVEL:
        level = abs(directions[-1])
        names = [name for name, part in zip(fit.vary, level) if part > 0.01 * level.max()]
        message = _(
            "The conditions leave a freedom: other values of {names} meet them just as well. "
            "Vary a dimension on which they depend."
        )
        raise InputError(message.format(names=", ".join(names)))


def _with_result(mech: Mechanism, solved: Mechanism, fit: Fit) -> Mechanism:
    """`mech` with the solved dimensions, and with its own sketch if that picks their assembly."""
    found = {name: solved.dimensions[name].value for name in fit.vary}
    result = mech.with_dimensions(**found)
    if not _same_assembly(replace(result, range=solved.range), solved):
        result = replace(result, sketch=solved.sketch)
    # Changing a dimension drops the fit and its formulas, but this change is the fit's own.
    assert mech.bindings and result.bindings
    targets = tuple(each for each in mech.bindings.rules if each[0][0] == "fit")
    rules = tuple(dict(result.bindings.rules + targets).items())
    result = replace(result, fit=replace(fit, found=found))
    return bound(result, result.dimensions, rules, mech.bindings.lengths)


def _same_assembly(first: Mechanism, second: Mechanism) -> bool:
    try:
        one, other = (sweep(mech, [second.sketch.input]) for mech in (first, second))
    except (AssemblyError, InputError):
        return False
    turns = [one.angle(link) - other.angle(link) for link in first.links]
    return np.allclose(np.exp(1j * np.array(turns)), 1, atol=1e-6)


def _no_start(fit: Fit) -> str:
    if fit.time_ratio:
        message = _(
            'No values of {names} were found with which the input turns fully and "{output}" '
            "moves to and fro. Check the other dimensions, the [sketch] and the [output]."
        )
    else:
        message = _(
            'No values of {names} were found with which the links join and "{output}" '
            "moves to and fro. Check the other dimensions, the [sketch] and the [output]."
        )
    return message.format(names=", ".join(fit.vary), output=fit.output.name)


def _not_met(nearest: Mechanism, fit: Fit) -> str:
    measured = _measure(nearest, fit)
    assert measured
    reached = []
    if fit.stroke and fit.output.kind == "link":
        reached.append(f"ψ = {format_number(math.degrees(measured.stroke), 5)}°")
    elif fit.stroke:
        length = format_number(measured.stroke / nearest.metres_per_unit, 5)
        reached.append(f"H = {length} {unit_name(nearest.unit)}")
    if fit.time_ratio:
        reached.append(f"K = {format_number(measured.time_ratio, 5)}")
    values = [f"{name} = {format_number(nearest.dimensions[name].value, 5)}" for name in fit.vary]
    return _(
        "No values of {names} were found that meet the conditions. The nearest ({values}) give "
        "{reached}. Check the conditions and the other dimensions, or vary another dimension."
    ).format(names=", ".join(fit.vary), values="; ".join(values), reached="; ".join(reached))
