"""Where the links that hold the next group are, while the branch is being traced.

Tracing a group asks for this at many sets of inputs. Placing every earlier group each time would
make the work grow as the square of the links, so only the groups that matter are placed, and what
later groups will ask for again is kept. Deep in a long chain the links are read from one fine
table instead, wherever that is as exact as placing them.
"""

import math

import numpy as np

from ..model.structure import Group
from ..positions.jet import Array, Jet
from ..positions.placement import Layout, Placement, State
from .branch import Track
from .near_special import stacked

# The sets of inputs whose states are kept.
KEPT_STATES = 16
# The table serves when more groups than this would have to be placed.
LONG_CHAIN = 8
# Its rows are this many spans apart, and there are no more than these.
TABLE_STEP = 0.004
MOST_ROWS = 20_000
# A polynomial through the nearest rows reads it, if the error is below this part of the size.
NEAREST = np.arange(-4, 5)
TABLE_ERROR = 1e-12

_TO_POWERS = np.linalg.inv(np.vander(NEAREST, increasing=True))
# The polynomial's last term, at its largest between two rows, stands for its error.
_TO_ERROR = _TO_POWERS[-1] * abs(np.prod(0.5 - NEAREST[1:]))


class Holders:
    """Places the links that a group's outer pairs are on."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._tracks: list[Track] = []
        self._track_numbers: dict[str, int] = {}
        self._kept: dict[bytes, State] = {}
        self._rows = np.zeros(0, int)  # the table's inputs, in steps
        self._table: State = {}

    def add(self, track: Track) -> None:
        """Take in a group that has been traced."""
        for link in track.solver.group.links:
            self._track_numbers[link] = len(self._tracks)
        self._tracks.append(track)

    def of(self, group: Group, inputs: Array, keep: bool = False) -> State:
        """The group's holders at these inputs. `keep` those that later groups may share."""
        key = np.ascontiguousarray(inputs).tobytes()
        state = self._kept.pop(key, None) or self._layout.drive(inputs)
        missing = self._missing(group, state)
        if len(missing) > LONG_CHAIN and (read := self._from_table(group, inputs)):
            return read
        self._place(missing, state, inputs)
        if keep:
            self._kept[key] = state
            if len(self._kept) > KEPT_STATES:
                del self._kept[next(iter(self._kept))]
        return _holders(group, state)

    def _place(self, numbers: set[int], state: State, inputs: Array) -> None:
        for number in sorted(numbers):
            state |= self._tracks[number].place(state, inputs, 1.0)

    def _from_table(self, group: Group, inputs: Array) -> State | None:
        """None if the links move too sharply at one of the inputs, or it is too far away."""
        step = TABLE_STEP * self._layout.span
        nearest = np.round(inputs / step).astype(int)
        if not self._cover(nearest.min() + NEAREST[0], nearest.max() + NEAREST[-1], step):
            return None
        self._place(self._missing(group, self._table), self._table, self._rows * step)
        holders = _holders(group, self._table)
        rows = nearest[:, None] + NEAREST - self._rows[0]
        samples = stacked(holders, len(self._rows))[..., rows]
        origin_error, turn_error = abs(samples[:, :, 0] @ _TO_ERROR).max(axis=(0, 2))
        if not max(origin_error / self._layout.size, turn_error) < TABLE_ERROR:
            return None
        weights = np.vander(inputs / step - nearest, len(NEAREST), increasing=True) @ _TO_POWERS
        read = (samples * weights).sum(axis=-1)
        return {
            link: Placement(Jet(origin), Jet(turn)) for link, (origin, turn) in zip(holders, read)
        }

    def _cover(self, first: int, last: int, step: float) -> bool:
        """Make the table reach from one row to another, unless it would grow too long."""
        if len(self._rows):
            if self._rows[0] <= first and last <= self._rows[-1]:
                return True
            first, last = min(first, self._rows[0]), max(last, self._rows[-1])
        spare = math.ceil(math.pi / TABLE_STEP)  # so that it is seldom begun again
        if last - first + 2 * spare > MOST_ROWS:
            return False
        self._rows = np.arange(first - spare, last + spare + 1)
        self._table = self._layout.drive(self._rows * step)
        return True

    def _missing(self, group: Group, state: State) -> set[int]:
        """The numbers of the tracks that the group rests on and the state lacks."""
        missing: set[int] = set()
        waiting = [group]
        while waiting:
            for pair in waiting.pop().outer:
                holder = pair.links[0]
                if holder not in state and (number := self._track_numbers[holder]) not in missing:
                    missing.add(number)
                    waiting.append(self._tracks[number].solver.group)
        return missing


def _holders(group: Group, state: State) -> State:
    return {pair.links[0]: state[pair.links[0]] for pair in group.outer}
