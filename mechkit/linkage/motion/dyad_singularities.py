"""Finds where a dyad becomes singular along a branch.

Its discriminant crosses zero at a dead position, and only touches zero at a special one. It is
looked at on the branch's nodes first, and on finer ones where it changes too fast for those. A
touch, or a short stretch below zero, can still hide between two nodes, so every minimum that may
come near zero is then located exactly.
"""

from typing import NamedTuple

import numpy as np

from ..positions.dyads import Dyad
from ..positions.jet import Array, terms_of
from .branch import SAME_SPECIAL, Branch, Ends, Stop, centred, distinct
from .holders import Holders
from .passages import INHERITED_ERROR, inherits_error

# A cell is too coarse if the parabola from one end misses the other by this part of the height.
PARABOLA_MISS = 0.25
# It is then cut at these places, again and again, while it is wider than this many spans.
CUTS = np.arange(1, 8) / 8
FINEST_CELL = 1e-7
# Rounding noise is no parabola at any width, so the cutting also ends at this many nodes.
MOST_NODES = 20_000
# A minimum may come near zero if it is lower than the discriminant falls over these many cells.
CELLS_TO_ZERO = 8
# A flat minimum is located only roughly: touches closer than this, in spans, may be one.
FLAT_TOUCH = 2e-3
# A root is found when Newton's step is below this part of the input, or after these many steps.
LAST_DIGIT = 1e-14
MOST_STEPS = 100
# Further nodes go at these distances, in spans, on both sides of a near miss,
CROWD_OFFSETS = 0.5 ** np.arange(4, 44)
# down to this part of its width.
CROWD_FINENESS = 1 / 8


class Findings(NamedTuple):
    """A dyad's singular positions on a branch."""

    stops: Ends | None  # None if the crank still turns fully
    specials: Array
    nodes: Array  # further ones, where the dyad moves fast


class Survey:
    """The search for one dyad's singular positions on the branch of the groups before it."""

    def __init__(self, branch: Branch, holders: Holders, dyad: Dyad) -> None:
        self.branch, self.holders, self.dyad, self.span = branch, holders, dyad, branch.layout.span
        self.inherited = branch.specials(branch.nodes[0], branch.nodes[-1])

    def findings(self) -> Findings:
        """The dead positions nearest to the start, and what lies between them."""
        branch = self.branch
        nodes, terms, slack = self._fine_enough(branch.nodes)
        blocked = slack < -self._tolerance(nodes)
        specials = crowded = np.zeros(0)
        if len(nodes) > len(branch.nodes):
            crowded = np.setdiff1d(nodes, branch.nodes)

        dips, dip_terms, dip_slack = self._dips(nodes, terms)
        if len(dips):
            tolerance = self._tolerance(dips)
            specials = self._merged(dips[abs(dip_slack) <= tolerance])
            missed = dip_slack > tolerance
            crowded = np.r_[crowded, self._crowd(dips[missed], dip_terms[:, missed])]
            nodes, blocked = np.r_[nodes, dips], np.r_[blocked, dip_slack < -tolerance]

        if branch.period:
            if not blocked.any():
                return Findings(None, specials, crowded)
            nodes, blocked = np.r_[nodes - branch.period, nodes], np.tile(blocked, 2)
        low, high = self._stops(nodes, blocked)
        margin = SAME_SPECIAL * self.span
        return Findings(
            (low, high),
            branch.repeated(specials, low.input + margin, high.input - margin, branch.period),
            branch.repeated(crowded, low.input, high.input, branch.period),
        )

    def _measure(self, inputs: Array, keep: bool = False) -> tuple[Array, Array]:
        """The discriminant's Taylor terms, and the slack."""
        closure = self.dyad.closure(self.holders.of(self.dyad.group, inputs, keep), inputs)
        return terms_of(closure.discriminant, len(inputs)), closure.slack() + np.zeros(len(inputs))

    def _fine_enough(self, nodes: Array) -> tuple[Array, Array, Array]:
        """Nodes with at most one bend of the discriminant between two, and the measures at them.

        An earlier group can carry a dyad through all its reach within one cell, as when two slides
        are nearly parallel.
        """
        terms, slack = self._measure(nodes, keep=True)
        while True:
            widths = nodes[1:] - nodes[:-1]
            coarse = _is_no_parabola(terms, widths) & (widths > FINEST_CELL * self.span)
            # With less slack the shape is rounding noise, or the dyad cannot be there at all.
            coarse &= np.maximum(slack[:-1], slack[1:]) > self.dyad.clear_slack
            if not coarse.any() or len(nodes) > MOST_NODES:
                return nodes, terms, slack
            cuts = (nodes[:-1][coarse, None] + widths[coarse, None] * CUTS).ravel()
            order = np.argsort(np.r_[nodes, cuts])
            nodes, terms, slack = (
                np.concatenate(parts, axis=-1)[..., order]
                for parts in zip((nodes, terms, slack), (cuts, *self._measure(cuts)))
            )

    def _tolerance(self, inputs: Array) -> Array | float:
        if not len(self.inherited):
            return self.dyad.tolerance
        wider = max(INHERITED_ERROR * self.branch.layout.size, self.dyad.tolerance)
        beside = inherits_error(self.branch, inputs, self.inherited)
        return np.where(beside, wider, self.dyad.tolerance)

    def _dips(self, nodes: Array, terms: Array) -> tuple[Array, Array, Array]:
        """The minima that may come near zero, with the terms and the slack at each.

        The earlier groups' special positions count as such, since a corner may hide one.
        """
        height, slope = terms[0], terms[1]
        if self.branch.period:
            slope = np.concatenate([slope[:-1], slope[:1]])
        cells = np.flatnonzero((slope[:-1] < 0) & (slope[1:] >= 0))
        left, right = nodes[cells], nodes[cells + 1]
        fall = CELLS_TO_ZERO * (right - left) * np.maximum(-slope[cells], slope[cells + 1])
        near_zero = abs(np.minimum(height[cells], height[cells + 1])) < fall

        found = [(np.zeros(0), np.zeros((3, 0)), np.zeros(0))]
        if len(self.inherited):
            terms, slack = self._measure(self.inherited, keep=True)
            found.append((self.inherited, terms, slack))
            # Where the dyad touches zero together with an earlier group, there is nothing to find.
            shared = self.inherited[abs(slack) <= self.dyad.tolerance]
            away = abs(centred(shared[:, None] - (left + right) / 2, self.branch.period))
            near_zero &= ~(away <= (right - left) / 2 + SAME_SPECIAL * self.span).any(axis=0)
        if near_zero.any():
            minima = self._root(right[near_zero], left[near_zero], order=1)
            found.append((minima, *self._measure(minima)))
        inputs, terms, slack = (np.concatenate(parts, axis=-1) for parts in zip(*found))
        return inputs, terms, slack

    def _merged(self, touches: Array) -> Array:
        """One input for each touch, however often it was found; the first is the most exact."""
        kept: list[float] = []
        for at in touches.tolist():
            offsets = centred(np.array(kept) - at, self.branch.period)
            between = at + offsets[abs(offsets) < FLAT_TOUCH * self.span] / 2
            if not (len(between) and (self._measure(between)[1] <= self._tolerance(between)).any()):
                kept.append(at)
        return distinct(np.array(kept), 0.0)

    def _root(self, above: Array, below: Array, order: int) -> Array:
        """A zero of the discriminant (order 0) or of its slope (1), by Newton's method.

        `above` and `below` bracket it: the function is positive at the first and not at the second.
        """
        at = (above + below) / 2
        for _step in range(MOST_STEPS):
            terms = self._measure(at)[0]
            positive = terms[order] > 0
            above, below = np.where(positive, at, above), np.where(positive, below, at)
            newton = at + (_to_minimum(terms) if order else _to_zero(terms, below - above))
            # The zero may be an end of the bracket, where rounding puts the step just outside.
            slop = LAST_DIGIT * (abs(at) + self.span)
            inside = abs(newton - (above + below) / 2) < abs(above - below) / 2 + slop
            at, last = np.where(inside, newton, (above + below) / 2), at
            if (abs(at - last) <= slop).all():
                break
        return at

    def _crowd(self, dips: Array, terms: Array) -> Array:
        """Nodes about each near miss. Its width is the way over which the discriminant doubles."""
        height, slope, curve = abs(terms)
        widths = np.nan_to_num(np.fmin(np.sqrt(height / curve), height / slope))
        offsets, nodes = self.span * CROWD_OFFSETS, [np.zeros(0)]
        for dip, width in zip(dips, widths):
            if len(needed := offsets[offsets > CROWD_FINENESS * width]):
                nodes += [dip - needed, np.array([dip]), dip + needed]
        return np.concatenate(nodes)

    def _stops(self, nodes: Array, blocked: Array) -> Ends:
        """The first dead position on each side of the start, or the end that the branch has."""
        start, stops = self.branch.start.input, [self.branch.low, self.branch.high]
        sides, free, beyond = [], [], []
        for side, direction in enumerate((-1, 1)):
            ahead = (nodes - start) * direction
            if (blocked & (ahead > 0)).any():
                first = ahead[blocked & (ahead > 0)].min()
                sides.append(side)
                free.append(start + direction * ahead[ahead < first].max())
                beyond.append(start + direction * first)
        if sides:
            for side, at in zip(sides, self._root(np.array(free), np.array(beyond), order=0)):
                stops[side] = Stop(float(at), self.dyad.group.links)
        return stops[0], stops[1]


def _is_no_parabola(terms: Array, widths: Array) -> Array:
    """For each cell: do the Taylor terms at one end fail to foretell the height at the other?"""
    height, slope, curve = terms
    rise = height[1:] - height[:-1]
    forwards = (slope[:-1] + curve[:-1] * widths) * widths - rise
    backwards = (slope[1:] - curve[1:] * widths) * widths - rise
    allowed = PARABOLA_MISS * np.maximum(abs(height[:-1]), abs(height[1:]))
    return np.maximum(abs(forwards), abs(backwards)) > allowed


def _to_minimum(terms: Array) -> Array:
    """The step to the vertex of the parabola that the Taylor terms describe."""
    return -terms[1] / (2 * terms[2])


def _to_zero(terms: Array, falling: Array) -> Array:
    """The step to that parabola's zero at which it falls the way that `falling` points.

    A tangent would be slow to reach the nearly double zero of two slides that turn parallel.
    """
    height, slope, curve = terms
    radicand = slope**2 - 4 * height * curve
    slope_at_zero = -np.sign(falling) * np.sqrt(radicand)
    return np.where(radicand >= 0, -2 * height / (slope + slope_at_zero), _to_minimum(terms))
