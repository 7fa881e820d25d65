"""The drive and the reactions that go with a motion."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import IndeterminateError, InputError, UnboundedReactionError
from ...i18n import _
from ..motion.results import (
    Motion,
    branch_of,
    layout_of,
    look_up,
    placements_of,
    require_motion,
    xy,
)
from ..positions.jet import Array, cross
from .indeterminate import (
    BOTH,
    FORCE,
    MOMENT,
    explanation,
    is_indeterminate,
    refuse_unknown_friction,
)
from .pair_forces import contact_weights
from .self_locking import self_locking
from .statics import Balance, balance
from .unbounded_reactions import settle_special


@dataclass(frozen=True, eq=False, repr=False)
class Forces:
    """The drive and the reactions at each of the n inputs of `motion`. Get them by `solve_forces`.

    Forces are in newtons, in the frame's axes. Moments are in N·m, counter-clockwise positive.
    """

    motion: Motion
    _balance: Balance
    _unbounded: Balance  # of masks

    def __repr__(self) -> str:
        return f"<Forces of {self.motion.mechanism.name!r} at {len(self.motion.inputs)} inputs>"

    @property
    def drive(self) -> Array:
        """The torque (N·m) or force (N) that the driver supplies, shape (n,).

        It is positive in the direction in which the input grows.
        """
        self._require_bounded(self._unbounded.drive, self.motion.mechanism.driver.name)
        return self._balance.drive.copy()

    @property
    def friction_power(self) -> Array:
        """The power lost in all pairs, in watts, shape (n,). It is never negative."""
        self._require_bounded(
            self._unbounded.friction_power, ", ".join(self.motion.mechanism.friction)
        )
        return self._balance.friction_power.copy()

    @property
    def unbounded(self) -> Array:
        """True, shape (n,), on a special position at which some reaction has no finite value."""
        marks, branch = self._unbounded.table.copy(), branch_of(self.motion)
        for row in np.flatnonzero(marks.any(axis=(1, 2))).tolist():
            for components in (FORCE, MOMENT):
                if is_indeterminate(branch, [(row, 1)], components):
                    marks[row, components] = False
        return np.asarray(marks.any(axis=(0, 1)) | self._unbounded.drive)

    @cached_property
    def indeterminate(self) -> tuple[str, ...]:
        """The pins and slides whose force or moment statics cannot give; usually none.

        Passive constraints cause this. Asking for such a reaction raises `IndeterminateError`.
        """
        branch = branch_of(self.motion)
        return tuple(
            name
            for name, links in self._rows.items()
            if any(is_indeterminate(branch, rows, BOTH) for rows in links.values())
        )

    @property
    def indeterminate_note(self) -> str:
        """Two sentences on why the `indeterminate` reactions are not given; empty if none are."""
        names = self.indeterminate
        return explanation(layout_of(self.motion).structure, names) if names else ""

    def reaction(self, pair: str, on: str) -> Array:
        """The total force that a pin or a slide puts on the link `on`: newtons, shape (n, 2).

        `pair` is the name of the pin's point or of the slide. Friction is included.
        """
        return self._on(pair, on, FORCE).T

    def moment(self, pair: str, on: str) -> Array:
        """The moment that a pair puts on the link `on`: N·m, shape (n,).

        For a pin it is the friction moment. For a slide it is about the sliding link's origin.
        """
        return self._on(pair, on, MOMENT)[0]

    def contact_forces(self, slide: str) -> Array:
        """R′ and R″, the pushes at a guide's two `contacts`: newtons, shape (n, 2).

        They act on the sliding link, and are positive along that link's y axis.
        """
        problem = _("There is no slide {name}.")
        guide = look_up(slide, self.motion.mechanism.slides, problem)
        x, y, moment = self._on(slide, guide.link, BOTH)
        normal = cross(placements_of(self.motion)[guide.link].turn, x + 1j * y)
        first, second = (
            by_force * normal + by_moment * moment
            for by_force, by_moment in contact_weights(self.motion, guide)
        )
        return xy(first + 1j * second)

    @cached_property
    def _rows(self) -> dict[str, dict[str, list[tuple[int, int]]]]:
        """For each pin or slide and each of its links: the table's rows that act, with signs."""
        rows: dict[str, dict[str, list[tuple[int, int]]]] = {}
        for row, pair in enumerate(layout_of(self.motion).structure.pairs):
            for link, sign in zip(pair.links, (-1, 1)):
                rows.setdefault(pair.name, {}).setdefault(link, []).append((row, sign))
        return rows

    def _on(self, name: str, link: str, components: slice) -> Array:
        links = look_up(name, self._rows, _("There is no pin or slide {name}."))
        rows = look_up(link, links, _("This pair does not touch {name}."))
        if is_indeterminate(branch_of(self.motion), rows, components):
            raise IndeterminateError(explanation(layout_of(self.motion).structure, [name]))
        for row, _sign in rows:
            self._require_bounded(self._unbounded.table[row, components].max(axis=0), name)
        return np.sum([sign * self._balance.table[row, components] for row, sign in rows], axis=0)

    def _require_bounded(self, unbounded: Array, name: str) -> None:
        if unbounded.any():
            at = layout_of(self.motion).input_text(self.motion.inputs[unbounded][0])
            raise UnboundedReactionError(
                _(
                    "The force at {name} has no finite value in the singular position at {input}: "
                    "rigid links in one line cannot carry a load across it. Leave that input out."
                ).format(name=name, input=at)
            )


def solve_forces(motion: Motion) -> Forces:
    """The drive and all reactions for a sweep, with weight, inertia, loads and dry friction.

    Raises `SelfLockingError` if friction jams the mechanism at one of the inputs.

    Here a parallelogram lifts against a torque of 5 N·m on its rocker, which is 1 m long:

    >>> import dataclasses, math
    >>> import mechkit as mk
    >>> from mechkit.linkage import Load
    >>> mech = mk.FourBar(4, 1, 4, 1).mechanism()
    >>> mech = dataclasses.replace(mech, loads=(Load("rocker", torque=-5.0),))
    >>> forces = solve_forces(mk.sweep(mech, [math.pi / 2]))
    >>> forces.drive.round(6).tolist()
    [5.0]
    >>> float(forces.reaction("C", on="rocker")[0, 0].round(6))
    -5.0
    """
    require_motion(motion)
    _check_friction(motion)
    with np.errstate(all="ignore"):
        result, unbounded = settle_special(motion, balance(motion))
    # Exactly on a dead position the equations can be singular too.
    unbounded.table[:] |= ~np.isfinite(result.table)
    unbounded.drive[:] |= ~np.isfinite(result.drive)
    if result.locked.any() and np.isfinite(result.table[..., result.locked]).all(axis=(0, 1)).any():
        raise self_locking(motion, result.locked)
    return Forces(motion, result, unbounded)


def _check_friction(motion: Motion) -> None:
    """A file's friction is checked as it is read, but a program may have replaced it since."""
    mech = motion.mechanism
    if not mech.friction:
        return
    pairs = {pair.name: pair for pair in layout_of(motion).structure.pairs}
    for name, friction in mech.friction.items():
        look_up(name, pairs, _("There is no pin or slide {name}."))
        if not (0 <= friction.mu < np.inf and 0 <= friction.radius < np.inf):
            raise InputError(
                _("The friction in {name} needs a mu and a radius of zero or more.").format(
                    name=name
                )
            )
    refuse_unknown_friction(mech, branch_of(motion))
