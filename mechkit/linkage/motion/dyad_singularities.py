"""Finds where a dyad becomes singular along a branch.

Its discriminant crosses zero at a dead position, and only touches zero at a special one.
"""

from typing import NamedTuple

import numpy as np

from ..positions.dyads import Dyad
from ..positions.jet import Array, terms_of
from ..positions.placement import State
from .branch import Branch, Stop, centred, distinct

# Beside an earlier group's special position, its links are placed to about this part of the size.
INHERITED_ERROR = 1e-9


class Survey(NamedTuple):
    stops: tuple[Stop, Stop] | None
    specials: Array
    nodes: Array  # further ones, where the dyad nearly stalls and so moves fast


def survey(branch: Branch, dyad: Dyad, node_state: State) -> Survey:
    nodes, span = branch.nodes, branch.layout.span
    terms, slack = _measure(dyad, node_state, nodes)
    dips = _dips(branch, dyad, nodes, terms)
    inherited = branch.specials(nodes[0], nodes[-1])
    if len(inherited):
        apart = abs(centred(dips[:, None] - inherited, branch.period)).min(axis=1)
        dips = np.r_[dips[apart > 1e-6 * span], inherited]
    blocked = slack < -_tolerance(branch, dyad, nodes, inherited)
    specials, crowded = np.zeros(0), np.zeros(0)
    if len(dips):
        dip_terms, dip_slack = _measure(dyad, branch.state(dips), dips)
        tolerance = _tolerance(branch, dyad, dips, inherited)
        specials = distinct(dips[abs(dip_slack) <= tolerance], 1e-9 * span)
        missed = dip_slack > tolerance
        crowded = _crowd(dips[missed], dip_terms[:, missed], span)
        nodes, blocked = np.r_[nodes, dips], np.r_[blocked, dip_slack < -tolerance]
    if branch.period:
        if not blocked.any():
            return Survey(None, specials, crowded)
        nodes, blocked = np.r_[nodes - branch.period, nodes], np.tile(blocked, 2)
    low, high = (_stop(branch, dyad, nodes, blocked, direction) for direction in (-1, 1))
    margin = 1e-9 * span
    return Survey(
        (low, high),
        branch.repeated(specials, low.input + margin, high.input - margin, branch.period),
        branch.repeated(crowded, low.input, high.input, branch.period),
    )


def _measure(dyad: Dyad, state: State, inputs: Array) -> tuple[Array, Array]:
    closure = dyad.close(state, inputs, 1.0)[1]
    slack = np.broadcast_to(closure.slack(), inputs.shape)
    return terms_of(closure.discriminant, len(inputs)), slack


def _tolerance(branch: Branch, dyad: Dyad, inputs: Array, inherited: Array) -> Array:
    offsets = abs(centred(inputs[:, None] - inherited, branch.period))
    beside = (offsets < 0.1 * branch.layout.span).any(axis=1)
    return np.where(beside, INHERITED_ERROR * branch.layout.size, dyad.tolerance)


def _dips(branch: Branch, dyad: Dyad, nodes: Array, terms: Array) -> Array:
    """The minima of the discriminant that come near zero, located to the last digit."""
    height, slope = terms[0], terms[1]
    if branch.period:
        slope = np.r_[slope[:-1], slope[0]]
    fall = 8 * np.diff(nodes) * np.maximum(-slope[:-1], slope[1:])
    lowest = np.minimum(height[:-1], height[1:])
    cells = np.flatnonzero((slope[:-1] < 0) & (slope[1:] >= 0) & (abs(lowest) < fall))
    return (
        _root(branch, dyad, nodes[cells + 1], nodes[cells], order=1) if len(cells) else np.zeros(0)
    )


def _root(branch: Branch, dyad: Dyad, above: Array, below: Array, order: int) -> Array:
    """A zero of the discriminant (order 0) or its slope (1), by Newton's method in brackets."""
    at = (above + below) / 2
    for _step in range(100):
        terms = _measure(dyad, branch.state(at), at)[0]
        height, slope = terms[order], terms[order + 1] * (order + 1)
        above, below = np.where(height > 0, at, above), np.where(height > 0, below, at)
        newton = at - height / slope
        # The zero may be an end of the bracket, where rounding puts the step just outside.
        slop = 1e-14 * (abs(at) + branch.layout.span)
        inside = (newton > np.minimum(above, below) - slop) & (
            newton < np.maximum(above, below) + slop
        )
        at, last = np.where(inside, newton, (above + below) / 2), at
        if (abs(at - last) <= slop).all():
            break
    return at


def _crowd(dips: Array, terms: Array, span: float) -> Array:
    widths = np.nan_to_num(np.sqrt(abs(terms[0] / terms[2])))
    offsets = span * 0.5 ** np.arange(4, 44)
    sides = [
        dip + np.outer((-1, 1), offsets[offsets > width / 8]) for dip, width in zip(dips, widths)
    ]
    return np.concatenate([dips, *(side.ravel() for side in sides)])


def _stop(branch: Branch, dyad: Dyad, nodes: Array, blocked: Array, direction: int) -> Stop:
    """The first dead position from the start in one direction, or the end that the branch has."""
    ahead = (nodes - branch.start.input) * direction
    if not (blocked & (ahead > 0)).any():
        return branch.high if direction > 0 else branch.low
    first = ahead[blocked & (ahead > 0)].min()
    free, beyond = branch.start.input + direction * np.array(
        [[ahead[ahead < first].max()], [first]]
    )
    return Stop(float(_root(branch, dyad, free, beyond, order=0)[0]), dyad.group.links)
