"""Traces the sketched branch, once for each mechanism.

The driver alone can move without end. The groups are then added one by one, and each may shorten
the travel, lengthen the cycle, or bring special positions.
"""

from functools import lru_cache

import numpy as np

from ...errors import InputError, StructureError
from ...i18n import _
from ..model import Mechanism
from ..model.structure import require_mechanism
from ..positions.assembly import solvers_of
from ..positions.dyads import Dyad
from ..positions.placement import Layout
from ..positions.sketched import sketched_start
from .branch import TURN, Branch, driver_alone
from .dyad_tracing import add_dyad
from .group_tracing import add_marched
from .holders import Holders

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
    branch, holders = driver_alone(layout, sketched_start(layout, solvers)), Holders(layout)
    for solver, option in zip(solvers, branch.start.options):
        if isinstance(solver, Dyad):
            branch = add_dyad(branch, holders, solver, option.choice, passes)
        else:
            branch = add_marched(branch, holders, solver, option.choice, passes)
        holders.add(branch.tracks[-1])
        if branch.period > MAX_TURNS * TURN:
            raise StructureError(
                _(
                    "This mechanism does not repeat its motion within {limit} turns of the input. "
                    "Change a length so that it has fewer special positions."
                ).format(limit=MAX_TURNS)
            )
    return branch
