"""Finds the smallest sets of links that their pairs hold still, without trying every set.

A body has three freedoms and a pin's centre two. Each constraint is handed to one of the two
things that it joins, and uses up a freedom there; this is known as the pebble game. A thing then
depends on the other end of each constraint that it was handed. A set that depends on nothing
outside itself and has no freedom left is held still.
"""

from collections.abc import Hashable, Iterable, Mapping

Thing = Hashable
# Between two things, or between one thing and what is placed already.
Constraint = tuple[Thing, ...]


class Freedoms:
    """The freedoms of bodies and pins, with the constraints that use them up.

    Constraints are taken in order. One that finds no freedom only repeats those before it.
    """

    def __init__(self, freedoms: Mapping[Thing, int], constraints: Iterable[Constraint]) -> None:
        self._left = dict(freedoms)
        self._handed: dict[Thing, list[Constraint]] = {thing: [] for thing in freedoms}
        for constraint in constraints:
            self._hand_out(constraint)

    def _hand_out(self, constraint: Constraint) -> None:
        """Find a freedom for the constraint, passing earlier ones along to make room."""
        came_by: dict[Thing, tuple[Thing, Constraint]]
        came_by = dict.fromkeys(constraint, (None, constraint))
        queue = list(came_by)
        for thing in queue:
            if self._left[thing]:
                self._left[thing] -= 1
                while thing is not None:
                    giver, passed = came_by[thing]
                    self._handed[thing].append(passed)
                    if giver is not None:
                        self._handed[giver].remove(passed)
                    thing = giver
                return
            for held in self._handed[thing]:
                for other in held:
                    if other not in came_by:
                        came_by[other] = thing, held
                        queue.append(other)

    def forget(self, placed: Iterable[Thing]) -> None:
        """Count these things as placed from here on."""
        for thing in placed:
            self._handed.pop(thing, None)

    def smallest_held(self, starts: Iterable[Thing]) -> list[Thing]:
        """The smallest set that is held still and has one of `starts` in it; empty if none is."""
        starts, limit = list(starts), 4
        while limit < 2 * len(self._handed) + 4:
            found = [held for start in starts if (held := self._held_with(start, limit))]
            if found:
                return min(found, key=len)
            limit *= 2
        return []

    def _held_with(self, start: Thing, limit: int) -> list[Thing]:
        """All that `start` depends on, if none of it is free and it is within the limit."""
        things, seen = [start], {start}
        for thing in things:
            if self._left[thing] or len(things) > limit:
                return []
            for constraint in self._handed[thing]:
                further = [end for end in constraint if end not in seen and end in self._handed]
                things += further
                seen.update(further)
        return things
