"""Places a passive link, and measures how well the passive constraints fit.

The links before it hold a passive link by more than it needs. So it is placed by the first of
those conditions, and what is left of the others is its misfit: zero if the sizes are right.
"""

from itertools import combinations

import numpy as np

from ...errors import StructureError
from ...i18n import _
from ..model.structure import Group, Pair
from .jet import Array, Quantity, cross, square_root, squared_length, terms_of, value
from .placement import Anchor, Layout, Option, State, meet, through

# A passive constraint fits if it is missed by less than this part of the mechanism's size.
FIT = 1e-7
# Among assemblies, those are preferred that fit down to this part.
CLOSE_FIT = 1e-9
MISFIT_WEIGHT = 1e4


class PassiveLink:
    """One link that two or more pairs attach to placed links. It has no choice of assembly."""

    def __init__(self, layout: Layout, group: Group) -> None:
        self.layout, self.group = layout, group
        (self._link,) = group.links
        self._own = {pair: layout.local(pair, self._link) for pair in group.outer}
        # The first of the two is a slide, if there is one.
        pairs = sorted(group.outer, key=lambda pair: pair.kind == "R")
        self._holding = max(combinations(pairs, 2), key=self._grip)
        if not self._grip(self._holding):
            raise StructureError(
                _(
                    "The pins {pairs} of the link {link} lie at one point, so it can spin freely. "
                    "Check their coordinates."
                ).format(pairs=", ".join(pair.name for pair in pairs), link=self._link)
            )

    def _grip(self, pairs: tuple[Pair, Pair]) -> float:
        """How firmly two pairs fix the link: 0 for pins at one point or for parallel slides."""
        one, two = (self._own[pair] for pair in pairs)
        if one.direction is None:
            return float(abs(two.point - one.point) / self.layout.size)
        return 1.0 if two.direction is None else float(abs(cross(one.direction, two.direction)))

    def place(self, state: State, inputs: Array, choice: Quantity = None) -> State:
        """The link's placement, with rates if the state has them."""
        one, two = (self._own[pair] for pair in self._holding)
        first, second = (self.layout.known(pair, state) for pair in self._holding)
        if one.direction is None:
            ratio = (second.point - first.point) / (two.point - one.point)
            # Where the two places coincide, any rotation shows the misfit.
            ratio = ratio + (value(ratio) == 0)
            turn = ratio / square_root(squared_length(ratio), 1.0)
        else:
            turn = first.direction * one.direction.conjugate()
        if two.direction is None:
            return {self._link: through(two.point, second.point, turn)}
        path = Anchor(first.point + turn * (two.point - one.point), first.direction)
        guide = Anchor(second.point, turn * two.direction)
        return {self._link: through(two.point, meet(path, guide), turn)}

    def options(self, state: State, at: float) -> list[Option] | None:
        """The one way to add the link, whether it fits or not; none between parallel guides."""
        try:
            return [Option(0.0, 1.0, True, self.place(state, np.array([at])))]
        except ZeroDivisionError:
            return []


def misfit_penalty(layout: Layout, group: Group, state: State) -> float:
    """What a misfit adds to the squared distance from the sketch: enough to outweigh it."""
    gap = misfit(layout, group, state, 1)[0] / layout.size
    return float(MISFIT_WEIGHT * max(gap - CLOSE_FIT, 0.0) * layout.size**2)


def misfit(layout: Layout, group: Group, state: State, count: int) -> Array:
    """The widest gap in the group's pairs, in metres, at each of the state's `count` inputs.

    A guide that is turned from its block counts by the gap that this opens over the whole size.
    """
    widest = np.zeros(count)
    for pair in group.pairs:
        one, two = (state[link].anchor(layout.local(pair, link)) for link in pair.links)
        gaps = [two.point - one.point]
        if pair.kind == "P":
            gaps = [cross(one.direction, gaps[0]), (two.direction - one.direction) * layout.size]
        for gap in gaps:
            widest = np.maximum(widest, abs(terms_of(gap, count)[0]))
    return widest
