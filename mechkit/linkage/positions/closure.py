"""The last guard: is a solved state finite, and does it close all its pairs?

This reads only the links' placements, so it does not share a mistake with the formulas that gave
them.
"""

import math

import numpy as np

from ...errors import AssemblyError
from ...i18n import _
from .jet import Array, Jet, Quantity, cross
from .placement import FIXED, Layout, State, without_rates

# A pair is open if its halves are farther apart than this part of the mechanism's size,
GAP = 1e-6
# and than this part of their distance from the origin, which is large for a link that runs away.
FAR_GAP = 1e-9


def first_fault(layout: Layout, state: State) -> tuple[str, int] | None:
    """A link that is misplaced and the number of the input where it is; None if all is well."""
    poses = without_rates(state)
    for link, at in state.items():
        if at is FIXED:
            continue
        for part in at:
            if type(part) is Jet and not math.isfinite(_sum_of_squares(part.terms)):
                return link, int(np.isfinite(part.terms).all(axis=0).argmin())
        turn = poses[link].turn
        # A rotation whose length is not 1 would stretch the link. One sum clears the usual case.
        count = len(turn) if type(turn) is np.ndarray else 1
        stretched = not abs(_sum_of_squares(turn) - count) <= GAP
        if stretched and (column := _first_above(abs(turn) - 1, GAP)) is not None:
            return link, column

    allowed = GAP * layout.size
    for pair, (first, second) in layout.halves.items():
        one, two = poses[pair.links[0]].anchor(first), poses[pair.links[1]].anchor(second)
        gap, column = one.point - two.point, None
        if pair.kind == "P":
            gap = cross(one.direction, gap)
            column = _first_above(one.direction - two.direction, GAP)
        if column is None and not _sum_of_squares(gap) <= allowed**2:
            distance = abs(one.point) + abs(two.point)
            column = _first_above(gap / (allowed + FAR_GAP * distance), 1.0)
        if column is not None:
            return pair.links[1], column
    return None


def no_definite_motion(layout: Layout, links: tuple[str, ...], at: float) -> AssemblyError:
    """The error for links that the solver cannot place at an input."""
    return AssemblyError(
        _(
            "At the input {input} the links {links} have no definite position or motion: they "
            "stand in a singular position. Leave that input out, or change a length."
        ).format(input=layout.input_text(at), links=", ".join(links))
    )


def _sum_of_squares(x: Quantity) -> Quantity:
    return np.vdot(x, x).real if type(x) is np.ndarray else abs(x) ** 2


def _first_above(errors: Quantity, allowed: float) -> int | None:
    # One sum clears the usual case, in which all are far below the limit.
    if _sum_of_squares(errors) <= allowed**2:
        return None
    above: Array = np.flatnonzero(~(np.abs(errors) <= allowed))
    return int(above[0]) if len(above) else None
