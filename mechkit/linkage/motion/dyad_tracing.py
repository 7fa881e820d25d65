"""Adds a dyad to a branch: finds its ends, and which sign it has between special positions."""

import numpy as np

from ..positions.dyads import Dyad
from ..positions.jet import Array, Quantity
from .branch import Branch, Ends, Track, wrapped
from .dyad_singularities import Survey
from .holders import Holders
from .near_special import BOTH_SIDES, ONE_SIDE, Sampling, Window
from .passages import room_beside, stopped_short

# The two sides of a rebound meet if they are closer than this part of the size.
UNBROKEN = 1e-5


def add_dyad(branch: Branch, holders: Holders, dyad: Dyad, sign: float, passes: bool) -> Branch:
    """The branch with this dyad, which has the given sign at the start."""
    if branch.period and dyad.lets_crank_turn():
        return branch.extended(Track(dyad, lambda _inputs: sign, (), branch.period), None, None)

    stops, specials, nodes = Survey(branch, holders, dyad).findings()
    start, period = branch.start.input, 0.0 if stops else branch.period
    if not len(specials):
        return branch.extended(Track(dyad, lambda _inputs: sign, (), period), nodes, stops)

    specials = np.sort(wrapped(specials, start, period))
    walk = _Walk(branch, holders, dyad, specials, stops, passes)
    last_sign = walk.cross(specials[specials > start], 1, sign)
    walk.cross(specials[specials < start][::-1], -1, sign)
    if period and last_sign != sign:
        # The crank is back at its start and the dyad is not: the cycle takes twice as long.
        walk.cross(specials + period, 1, last_sign)
        nodes, period = np.r_[nodes, nodes + period], 2 * period

    flips = np.sort(walk.flips)
    flips_from_start = np.arange(len(flips) + 1) - np.searchsorted(flips, start)
    signs = sign * (-1.0) ** flips_from_start

    def choose(inputs: Array) -> Quantity:
        return signs[np.searchsorted(flips, wrapped(inputs, start, period))] if len(flips) else sign

    stops = stopped_short(branch, walk.barriers, dyad.group.links, stops, period)
    return branch.extended(Track(dyad, choose, tuple(walk.windows), period), nodes, stops)


class _Walk:
    """Takes a dyad through its special positions one by one, and notes what happens at each."""

    def __init__(
        self,
        branch: Branch,
        holders: Holders,
        dyad: Dyad,
        specials: Array,
        stops: Ends | None,
        passes: bool,
    ) -> None:
        self.branch, self.holders, self.dyad = branch, holders, dyad
        self.specials, self.stops, self.passes = specials, stops, passes
        self.windows: list[Window] = []
        self.flips: list[float] = []  # where the sign changes
        self.barriers: list[float] = []  # where the dyad cannot go on

    def cross(self, centres: Array, direction: int, sign: float) -> float:
        """Go through these positions in order. Gives the sign after the last."""
        for centre in centres.tolist():
            way = (self._pass if self.passes else self._rebound)(centre, direction, sign)
            if way is None:
                self.barriers.append(centre)
                continue
            sign_after, windows = way
            self.windows += windows
            if sign_after != sign:
                self.flips.append(centre)
            sign = sign_after
        return sign

    def _room(self, centre: float) -> tuple[float, float]:
        branch, obstacles = self.branch, self.specials
        if not self.passes:  # the earlier groups' special positions are corners too
            span = branch.layout.span
            obstacles = np.r_[obstacles, branch.specials(centre - span, centre + span)]
        return room_beside(
            branch, centre, obstacles, self.stops, 0.0 if self.stops else branch.period
        )

    def _fit(self, sampling: Sampling, signs: Quantity) -> Window | None:
        state = self.holders.of(self.dyad.group, sampling.inputs, keep=True)
        return sampling.fit(self.dyad.place(state, sampling.inputs, signs))

    def _pass(
        self, centre: float, direction: int, sign: float
    ) -> tuple[float, list[Window]] | None:
        """The sign with which the motion goes on smoothly."""
        sampling = Sampling(self.branch.layout, BOTH_SIDES, centre, min(self._room(centre)))
        beyond = (sampling.inputs - centre) * direction > 0
        fits = [
            (after, window)
            for after in (sign * factor for factor in self.dyad.signs)
            if (window := self._fit(sampling, np.where(beyond, after, sign)))
        ]
        if not fits:
            return None
        after, window = min(fits, key=lambda fit: fit[1].error)
        return after, [window, window.other_side()]

    def _rebound(
        self, centre: float, direction: int, sign: float
    ) -> tuple[float, list[Window]] | None:
        """The same sign, unless two pins coincide and keeping it would throw the links across."""
        layout, (below, above) = self.branch.layout, self._room(centre)
        rooms = (-below, above)[::direction]
        arriving, leaving = (Sampling(layout, ONE_SIDE, centre, room) for room in rooms)
        before = self._fit(arriving, sign)
        for factor in self.dyad.signs:
            after = self._fit(leaving, sign * factor)
            if before and after and before.jump_to(after, layout.size) < UNBROKEN:
                return sign * factor, [before, after]
        return None
