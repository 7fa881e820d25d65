"""A branch: the poses that a mechanism reaches from its sketch without being taken apart."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..positions.assembly import Solver, Start
from ..positions.jet import Array, Jet, Quantity, terms_of
from ..positions.placement import Layout, Placement, State
from .near_special import Window

TURN = 2 * np.pi
NODES_PER_RANGE = 360


def centred(offsets: Array, period: float) -> Array:
    """Offsets brought within half a period of zero; a period of 0 means none."""
    return offsets - period * np.round(offsets / period) if period else offsets


@dataclass(frozen=True)
class Track:
    """How one group is assembled at each input of the branch."""

    solver: Solver
    choose: Callable[[Array], Quantity]
    windows: tuple[Window, ...] = ()
    period: float = 0.0

    def place(self, state: State, inputs: Array, arriving: Array | float) -> State:
        placed = self.solver.place(state, inputs, self.choose(inputs))
        for window in self.windows:
            offsets = centred(inputs - window.centre, self.period)
            covered = window.covers(offsets, arriving, self.solver.layout.span)
            if covered.any():
                terms = np.array([[terms_of(x, len(inputs)) for x in at] for at in placed.values()])
                terms[..., covered] = window.terms(offsets[covered])
                placed = {
                    link: Placement(Jet(origin), Jet(turn))
                    for link, (origin, turn) in zip(placed, terms)
                }
        return placed


@dataclass(frozen=True)
class Stop:
    """An end of the branch, and the links that cannot go on."""

    input: float
    links: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Branch:
    """The groups traced so far. It either repeats after `period`, or runs from `low` to `high`.

    `nodes` cover one period from the start, or the whole range, and crowd where links move fast.
    """

    layout: Layout
    start: Start
    nodes: Array
    period: float
    low: Stop = Stop(-np.inf)
    high: Stop = Stop(np.inf)
    tracks: tuple[Track, ...] = ()

    def state(self, inputs: Array, arriving: Array | float = 1.0) -> State:
        state = self.layout.drive(inputs)
        for track in self.tracks:
            state |= track.place(state, inputs, arriving)
        return state

    def repeated(self, inputs: Array, low: float, high: float, period: float) -> Array:
        """The inputs with their copies a whole number of periods away, between two bounds."""
        if period:
            laps = (np.array([low, high]) - self.start.input) / period
            shifts = np.arange(np.floor(laps[0]) - 1, np.ceil(laps[1]) + 1) * period
            inputs = np.add.outer(shifts, inputs).ravel()
        return np.unique(inputs[(inputs >= low) & (inputs <= high)])

    def specials(self, low: float, high: float) -> Array:
        """The special positions of all groups between two inputs."""
        found = [
            self.repeated(np.array([w.centre for w in track.windows]), low, high, track.period)
            for track in self.tracks
            if track.windows
        ]
        return distinct(np.concatenate([[], *found]), 1e-9 * self.layout.span)

    def extended(self, track: Track, nodes: Array, stops: tuple[Stop, Stop] | None) -> "Branch":
        """With one more group, which needs these further nodes and may stop the motion sooner."""
        tracks, span = (*self.tracks, track), self.layout.span
        unchanged = stops == (self.low, self.high) if stops else track.period == self.period
        if unchanged and not len(nodes):
            return replace(self, tracks=tracks)
        if stops is None:
            ends, extra = (self.start.input, self.start.input + track.period), np.zeros(0)
            branch = replace(self, period=track.period)
        else:
            low, high = stops
            ends = (
                low.input if np.isfinite(low.input) else self.nodes[0],
                high.input if np.isfinite(high.input) else self.nodes[-1],
            )
            # Towards a dead position the links move as the root of the distance from it.
            crowded = min(ends[1] - ends[0], span) * 0.25 ** np.arange(1, 17)
            even = np.linspace(*ends, NODES_PER_RANGE // 3)
            extra = np.zeros(0) if unchanged else np.r_[even, ends[0] + crowded, ends[1] - crowded]
            branch = replace(self, period=0.0, low=low, high=high)
        inner = np.r_[self.repeated(self.nodes, *ends, self.period), nodes, extra, self.start.input]
        inner = distinct(inner[(inner > ends[0]) & (inner < ends[1])], 1e-14 * span)
        return replace(branch, tracks=tracks, nodes=np.r_[ends[0], inner, ends[1]])

    @cached_property
    def _angle_tables(self) -> dict[str, Array]:
        tables = {}
        with np.errstate(all="ignore"):
            state = self.state(self.nodes)
        for link, at in state.items():
            angles = np.unwrap(np.angle(terms_of(at.turn, len(self.nodes))[0]))
            sketched = np.interp(self.start.input, self.nodes, angles)
            tables[link] = angles - TURN * np.ceil((sketched - np.pi) / TURN - 1e-12)
        return tables

    def rough_angle(self, link: str, inputs: Array) -> Array:
        """The link's angle, counted on from the sketch; close enough to tell its whole turns."""
        table = self._angle_tables[link]
        if not self.period:
            return np.interp(inputs, self.nodes, table)
        laps, rest = np.divmod(inputs - self.start.input, self.period)
        gained = TURN * np.round((table[-1] - table[0]) / TURN)
        return np.interp(self.start.input + rest, self.nodes, table) + laps * gained


def distinct(inputs: Array, gap: float) -> Array:
    """Sorted, without those that follow another by less than the gap."""
    inputs = np.sort(inputs)
    return inputs[np.diff(inputs, prepend=-np.inf) > gap]


def driver_alone(layout: Layout, start: Start) -> Branch:
    if layout.turns:
        return Branch(layout, start, start.input + np.linspace(0, TURN, NODES_PER_RANGE + 1), TURN)
    near = np.linspace(-2, 2, 4 * NODES_PER_RANGE + 1)
    far = 2 * 1.2 ** np.arange(1, 40)
    return Branch(
        layout, start, start.input + layout.total_size * np.r_[-far[::-1], near, far], 0.0
    )
