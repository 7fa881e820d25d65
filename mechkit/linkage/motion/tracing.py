"""Traces the sketched branch, once for each mechanism.

The driver alone can move without end. The groups are then added one by one, and each may shorten
the travel, lengthen the cycle, or bring special positions.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...errors import InputError, StructureError
from ...i18n import _
from ..model import Mechanism
from ..model.structure import require_mechanism
from ..positions.assembly import Solver, solvers_of
from ..positions.dyads import Dyad
from ..positions.passive_links import PassiveLink
from ..positions.placement import Layout
from ..positions.sketched import Start
from .branch import TURN, Branch, Track, driver_alone
from .dyad_tracing import add_dyad
from .group_tracing import add_marched
from .holders import Holders
from .passive_fit import fitting_start, jam_on

MAX_TURNS = 64
KEPT_BRANCHES = 16


def trace(mech: Mechanism, at_special: str = "pass") -> Branch:
    """The branch that the mechanism's sketch lies on."""
    require_mechanism(mech)
    if not isinstance(at_special, str) or at_special not in ("pass", "rebound"):
        raise InputError(
            _('at_special must be "pass" or "rebound", not {value!r}.').format(value=at_special)
        )
    return _trace(mech, at_special == "pass")


@lru_cache(maxsize=KEPT_BRANCHES)
@np.errstate(all="ignore")
def _trace(mech: Mechanism, passes: bool) -> Branch:
    layout = Layout(mech)
    solvers = solvers_of(layout)
    start = fitting_start(layout, solvers)
    branch = _add_groups(layout, solvers, start, len(solvers) if passes else 0)
    jam = jam_on(branch)
    if jam and not passes:
        # A passive link can forbid a rebound: a third crank carries a parallelogram through.
        passive = [number for number, solver in enumerate(solvers) if solver.group.redundant]
        branch = _add_groups(layout, solvers, start, 1 + max(passive, default=len(solvers)))
        jam = jam_on(branch)
    if jam:
        raise jam
    return branch


def _add_groups(layout: Layout, solvers: list[Solver], start: Start, passing: int) -> Branch:
    """The first `passing` groups pass their special positions, and the others rebound."""
    branch, holders = driver_alone(layout, start), Holders(layout)
    for number, (solver, option) in enumerate(zip(solvers, start.options)):
        if isinstance(solver, Dyad):
            branch = add_dyad(branch, holders, solver, option.choice, number < passing)
        elif isinstance(solver, PassiveLink):
            branch = replace(branch, tracks=(*branch.tracks, Track(solver, lambda _inputs: None)))
        else:
            branch = add_marched(branch, holders, solver, option, number < passing)
        holders.add(branch.tracks[-1])
        if branch.period > MAX_TURNS * TURN:
            raise StructureError(
                _(
                    "This mechanism does not repeat its motion within {limit} turns of the input. "
                    "Change a length so that it has fewer special positions."
                ).format(limit=MAX_TURNS)
            )
    return branch
