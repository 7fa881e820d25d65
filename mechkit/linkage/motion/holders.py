"""Where the links that hold the next group are, while the branch is being traced.

Tracing a group asks for this at many sets of inputs. Placing every earlier group each time would
make the work grow as the square of the links, so only the groups that matter are placed, and what
later groups will ask for again is kept.
"""

import numpy as np

from ..model.structure import Group
from ..positions.jet import Array
from ..positions.placement import Layout, State
from .branch import Track

# The sets of inputs whose states are kept.
KEPT_STATES = 16


class Holders:
    """Places the links that a group's outer pairs are on."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._tracks: list[Track] = []
        self._track_numbers: dict[str, int] = {}
        self._kept: dict[bytes, State] = {}

    def add(self, track: Track) -> None:
        """Take in a group that has been traced."""
        for link in track.solver.group.links:
            self._track_numbers[link] = len(self._tracks)
        self._tracks.append(track)

    def of(self, group: Group, inputs: Array, keep: bool = False) -> State:
        """The group's holders at these inputs. `keep` those that later groups may share."""
        key = np.ascontiguousarray(inputs).tobytes()
        state = self._kept.pop(key, None) or self._layout.drive(inputs)
        for number in sorted(self._missing(group, state)):
            state |= self._tracks[number].place(state, inputs, 1.0)
        if keep:
            self._kept[key] = state
            if len(self._kept) > KEPT_STATES:
                del self._kept[next(iter(self._kept))]
        return {pair.links[0]: state[pair.links[0]] for pair in group.outer}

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
