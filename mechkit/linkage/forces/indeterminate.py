"""Which reactions statics can give when a mechanism has passive constraints.

Such a mechanism can be under stress with no load on it. How much of that stress acts depends on
the links' stiffness and on clearances, so a reaction is known only if the stress leaves it alone.
It does no work, so the drive is always known, unless it presses on a pair with friction.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from ...errors import IndeterminateError
from ...i18n import _
from ..model import Mechanism
from ..model.structure import Structure, passive_name
from ..motion.branch import Branch
from ..motion.kinematics import cycle, move
from ..positions.jet import Array
from .pair_forces import has_friction
from .statics import self_stress

# The stress is tried at these parts of the cycle, which no round angle falls on.
SAMPLES = np.array([0.113, 0.297, 0.461, 0.683, 0.859])
# Below this part of the largest, a stress is rounding.
UNSTRESSED = 1e-5
FORCE, MOMENT, BOTH = slice(0, 2), slice(2, 3), slice(0, 3)

# The rows of the table that add up to one reaction, each with its sign.
Rows = Sequence[tuple[int, int]]


@lru_cache(maxsize=16)
def _stress(branch: Branch) -> Array:
    low, high = cycle(branch)
    table = self_stress(move(branch, low + (high - low) * SAMPLES, 1.0, 0.0))
    table[:, MOMENT] /= branch.layout.size
    return np.asarray(table / abs(table).max(axis=(0, 1)))


def is_indeterminate(branch: Branch, rows: Rows, components: slice) -> bool:
    """Whether the stress of the passive constraints changes this sum of reactions."""
    if not branch.layout.structure.passive:
        return False
    total = sum(sign * _stress(branch)[row, components] for row, sign in rows)
    # One sample may lie near a special position, where rounding is magnified.
    return bool((np.abs(total).max(axis=0) > UNSTRESSED).sum() > 1)


def explanation(structure: Structure, names: Iterable[str]) -> str:
    """Why the reactions in these pairs are not given."""
    return _(
        "The reactions in {pairs} are statically indeterminate: passive constraints ({parts}) let "
        "the pairs share the load in a way that depends on stiffness and clearances. To find "
        "them, remove the passive constraints from the file."
    ).format(pairs=", ".join(names), parts="; ".join(map(passive_name, structure.passive)))


def refuse_unknown_friction(mech: Mechanism, branch: Branch) -> None:
    """Friction grows with a reaction. Where that is not known, neither is the drive."""
    structure, unknown = branch.layout.structure, {}
    for row, pair in enumerate(structure.pairs if structure.passive else ()):
        in_contacts = pair.kind == "P" and mech.slides[pair.name].contacts
        pressing = BOTH if in_contacts else FORCE
        if has_friction(mech, pair) and is_indeterminate(branch, [(row, 1)], pressing):
            unknown[pair.name] = pair
    if unknown:
        cure = _(
            "Friction in these pairs depends on their reactions, so the drive is not known "
            "either. Without that friction it is."
        )
        raise IndeterminateError(f"{explanation(structure, unknown)} {cure}")
