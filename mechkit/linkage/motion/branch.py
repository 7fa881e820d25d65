"""A branch: the poses that a mechanism reaches from its sketch without being taken apart.

It is kept as one `Track` for each group, which knows how that group is assembled at any input.
Placing the groups in turn then gives the whole mechanism at any inputs, in any order.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ..positions.assembly import Solver
from ..positions.jet import Array, Jet, Quantity, terms_of
from ..positions.placement import Layout, Placement, State
from ..positions.sketched import Start
from .near_special import INNER, Window, stacked

TURN = 2 * np.pi
# Special positions closer than this, in spans, are one; and nodes closer than this are one.
SAME_SPECIAL = 1e-9
SAME_NODE = 1e-14

# The nodes of a crank: one for each degree.
_ONE_TURN = np.linspace(0, TURN, 361)
# Those of a slide, in total sizes: even as far as the links can reach, and ever sparser beyond.
_FAR = 2 * 1.2 ** np.arange(1, 40)
_WHOLE_LINE = np.r_[-_FAR[::-1], np.linspace(-2, 2, 1441), _FAR]
# Further nodes between two dead positions. Links move as the root of the distance from one, so
# the nodes also close in on each end, from one span away.
_EVEN_NODES = 120
_CLOSING_IN = 0.25 ** np.arange(1, 17)


def centred(offsets: Array, period: float) -> Array:
    """Offsets brought within half a period of zero; a period of 0 means none."""
    return offsets - period * np.round(offsets / period) if period else offsets


def wrapped(inputs: Array, start: float, period: float) -> Array:
    """Inputs brought into the period that begins at `start`; a period of 0 means none."""
    return start + (inputs - start) % period if period else inputs


def distinct(inputs: Array, gap: float) -> Array:
    """Sorted, without those that follow another by less than the gap."""
    inputs = np.sort(inputs)
    return np.concatenate([inputs[:1], inputs[1:][inputs[1:] - inputs[:-1] > gap]])


def _copies(inputs: Array, low: float, high: float, period: float) -> Array:
    """The inputs and their copies a whole number of periods away, enough to cover two bounds."""
    if not period or not len(inputs):
        return inputs
    first_lap = math.floor((low - inputs.max()) / period)
    last_lap = math.ceil((high - inputs.min()) / period)
    return np.add.outer(np.arange(first_lap, last_lap + 1) * period, inputs).ravel()


class Track(NamedTuple):
    """How one group is assembled at each input of the branch.

    `choose` gives the group's choice of assembly at any inputs. The `windows` take over beside
    its special positions, and repeat after `period`.
    """

    solver: Solver
    choose: Callable[[Array], Quantity]
    windows: tuple[Window, ...] = ()
    period: float = 0.0

    def place(self, state: State, inputs: Array, arriving: Array | float) -> State:
        """The group's links, given those before it."""
        placed = self.solver.place(state, inputs, self.choose(inputs))
        terms = None
        for window in self.windows:
            offsets = centred(inputs - window.centre, self.period)
            if abs(offsets).min() > INNER * abs(window.reach):
                continue
            covered = window.covers(offsets, arriving, self.solver.layout.span)
            if covered.any():
                terms = stacked(placed, len(inputs)) if terms is None else terms
                terms[..., covered] = window.terms(offsets[covered])
        if terms is None:
            return placed
        return {
            link: Placement(Jet(origin), Jet(turn)) for link, (origin, turn) in zip(placed, terms)
        }


class Stop(NamedTuple):
    """An end of the branch, and the links that cannot go on."""

    input: float
    links: tuple[str, ...] = ()


Ends = tuple[Stop, Stop]
ENDLESS = Stop(-np.inf), Stop(np.inf)


@dataclass(frozen=True, eq=False)
class Branch:
    """The groups traced so far. It either repeats after `period`, or runs from `low` to `high`."""

    layout: Layout
    start: Start
    find_nodes: Callable[[], Array]  # put off, since after the last group they are seldom needed
    period: float
    low: Stop = ENDLESS[0]
    high: Stop = ENDLESS[1]
    tracks: tuple[Track, ...] = ()
    crowded: bool = False  # a group has added nodes of its own, so it may move sharply between two

    @cached_property
    def nodes(self) -> Array:
        """The inputs at which the next group is examined.

        They cover one period from the start, or the whole range, and crowd where links move fast.
        """
        return self.find_nodes()

    def state(self, inputs: Array, arriving: Array | float = 1.0) -> State:
        """Every link at these inputs. `arriving` is the sign of the speed."""
        state = self.layout.drive(inputs)
        for track in self.tracks:
            state |= track.place(state, inputs, arriving)
        return state

    def repeated(self, inputs: Array, low: float, high: float, period: float) -> Array:
        """The inputs with their copies a whole number of periods away, between two bounds."""
        inputs = _copies(inputs, low, high, period)
        return np.unique(inputs[(inputs >= low) & (inputs <= high)])

    def specials(self, low: float, high: float) -> Array:
        """The special positions of all groups between two inputs."""
        centres: dict[float, set[float]] = {}
        for track in self.tracks:
            for window in track.windows:
                centres.setdefault(track.period, set()).add(window.centre)
        if not centres:
            return np.zeros(0)
        found = [
            self.repeated(np.array([*at]), low, high, period) for period, at in centres.items()
        ]
        return distinct(np.concatenate(found), SAME_SPECIAL * self.layout.span)

    def extended(self, track: Track, nodes: Array | None, stops: Ends | None) -> "Branch":
        """With one more group, which may need further nodes, and may stop the motion sooner.

        Without `stops` the branch repeats after the track's period.
        """
        (low, high), period = (stops, 0.0) if stops else (ENDLESS, track.period)
        unchanged = (low, high, period) == (self.low, self.high, self.period)
        adds_nodes = nodes is not None and len(nodes) > 0
        if unchanged and not adds_nodes:
            find_nodes = partial(getattr, self, "nodes")
        else:
            find_nodes = partial(self._joined_nodes, track, nodes, stops)
        tracks, crowded = (*self.tracks, track), self.crowded or adds_nodes
        return Branch(self.layout, self.start, find_nodes, period, low, high, tracks, crowded)

    def _joined_nodes(self, track: Track, further: Array | None, stops: Ends | None) -> Array:
        start, span = self.start.input, self.layout.span
        first, last = start, start + track.period
        parts = [np.array([start])]
        if stops:
            low, high = stops
            first = low.input if np.isfinite(low.input) else self.nodes[0]
            last = high.input if np.isfinite(high.input) else self.nodes[-1]
        if stops and stops != (self.low, self.high):
            inwards = min(last - first, span) * _CLOSING_IN
            parts += [np.linspace(first, last, _EVEN_NODES), first + inwards, last - inwards]
        parts.append(_copies(self.nodes, first, last, self.period))
        if further is not None:
            parts.append(_copies(further, first, last, track.period))
        inner, gap = np.concatenate(parts), SAME_NODE * span
        inner = distinct(inner[(inner > first + gap) & (inner < last - gap)], gap)
        return np.concatenate([[first], inner, [last]])

    @cached_property
    def _angle_tables(self) -> dict[str, Array]:
        tables = {}
        with np.errstate(all="ignore"):
            state = self.state(self.nodes)
        for link, at in state.items():
            angles = np.unwrap(np.angle(terms_of(at.turn, len(self.nodes))[0]))
            sketched = np.interp(self.start.input, self.nodes, angles)
            # Into (−π, π] at the sketch, where rounding must not turn π into −π.
            whole_turns = np.ceil((sketched - np.pi) / TURN - 1e-12)
            tables[link] = angles - TURN * whole_turns
        return tables

    def rough_angle(self, link: str, inputs: Array) -> Array:
        """The link's angle, counted on from the sketch; close enough to tell its whole turns."""
        table = self._angle_tables[link]
        if not self.period:
            return np.interp(inputs, self.nodes, table)
        laps, rest = np.divmod(inputs - self.start.input, self.period)
        gained = TURN * np.round((table[-1] - table[0]) / TURN)
        return np.interp(self.start.input + rest, self.nodes, table) + laps * gained


def driver_alone(layout: Layout, start: Start) -> Branch:
    """The branch before any group is added: a crank turns fully, and a slide has no ends."""
    if layout.turns:
        return Branch(layout, start, lambda: start.input + _ONE_TURN, TURN)
    return Branch(layout, start, lambda: start.input + layout.total_size * _WHOLE_LINE, 0.0)
