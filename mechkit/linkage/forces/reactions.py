"""The drive and the reactions that go with a motion."""

from dataclasses import dataclass

import numpy as np

from ...errors import InputError, SelfLockingError, UnboundedReactionError
from ...i18n import _
from ..motion.kinematics import cycle, move
from ..motion.results import Motion, look_up, require_motion, xy
from ..positions.jet import Array, cross, value
from .statics import Balance, balance, contact_weights
from .unbounded_reactions import settle_special

LOCK_SAMPLES = 721


@dataclass(frozen=True, eq=False, repr=False)
class Forces:
    """Newtons and newton-metres, in the frame's axes, for each input of `motion`."""

    motion: Motion
    _balance: Balance
    _unbounded: Array

    def __repr__(self) -> str:
        return f"<Forces of {self.motion.mechanism.name!r} at {len(self.motion.inputs)} inputs>"

    @property
    def drive(self) -> Array:
        """The torque or force that the driver supplies, positive where the input grows."""
        self._require_bounded(self._unbounded[-1, 0], self.motion.mechanism.driver.name)
        return self._balance.table[-1, 0].copy()

    @property
    def friction_power(self) -> Array:
        """The power lost in all pairs, in watts; never negative."""
        return self._balance.friction_power.copy()

    @property
    def unbounded(self) -> Array:
        """True for an input on a special position at which some reaction has no finite value."""
        return np.asarray(self._unbounded.any(axis=(0, 1)))

    def reaction(self, pair: str, on: str) -> Array:
        """The total force (n, 2) that a pin or a slide puts on one of its links."""
        return self._on(pair, on, slice(0, 2)).T

    def moment(self, pair: str, on: str) -> Array:
        """A pin's friction moment on a link, or a guide's about the sliding link's origin."""
        return self._on(pair, on, slice(2, 3))[0]

    def contact_forces(self, slide: str) -> Array:
        """R′ and R″ (n, 2): the guide's push on the sliding link, along that link's y axis."""
        problem = _("There is no slide {name}.")
        guide = look_up(slide, self.motion.mechanism.slides, problem)
        x, y, moment = self._on(slide, guide.link, slice(0, 3))
        normal = cross(value(self.motion._state[guide.link].turn), x + 1j * y)
        first, second = (a * normal + b * moment for a, b in contact_weights(self.motion, guide))
        return xy(first + 1j * second)

    def _on(self, name: str, link: str, components: slice) -> Array:
        signs: dict[str, dict[str, list[tuple[int, int]]]] = {}
        for row, pair in enumerate(self.motion._branch.layout.structure.pairs):
            for member, sign in zip(pair.links, (-1, 1)):
                signs.setdefault(pair.name, {}).setdefault(member, []).append((row, sign))
        links = look_up(name, signs, _("There is no pin or slide {name}."))
        rows = look_up(link, links, _("This pair does not touch {name}."))
        for row, _sign in rows:
            self._require_bounded(self._unbounded[row, components].max(axis=0), name)
        return np.sum([sign * self._balance.table[row, components] for row, sign in rows], axis=0)

    def _require_bounded(self, unbounded: Array, name: str) -> None:
        if unbounded.any():
            at = self.motion._branch.layout.input_text(self.motion.inputs[unbounded][0])
            raise UnboundedReactionError(
                _(
                    "The force at {name} has no finite value in the singular position at {input}: "
                    "rigid links in one line cannot carry a load across it. Leave that input out."
                ).format(name=name, input=at)
            )


def solve_forces(motion: Motion) -> Forces:
    """The drive and all reactions, with weight, inertia, working loads and dry friction."""
    require_motion(motion)
    _check_friction(motion)
    result, unbounded = settle_special(motion, balance(motion))
    # Exactly on a dead position the equations can be singular too.
    undefined = ~np.isfinite(result.table)
    if (result.locked & ~undefined.any(axis=(0, 1))).any():
        raise _self_locking(motion, result.locked)
    return Forces(motion, result, unbounded | undefined)


def _check_friction(motion: Motion) -> None:
    """A file's friction is checked as it is read, but a program may have replaced it since."""
    pairs = {pair.name: pair for pair in motion._branch.layout.structure.pairs}
    for name, friction in motion.mechanism.friction.items():
        look_up(name, pairs, _("There is no pin or slide {name}."))
        if not (0 <= friction.mu < np.inf and 0 <= friction.radius < np.inf):
            raise InputError(
                _("The friction in {name} needs a mu and a radius of zero or more.").format(
                    name=name
                )
            )


def _self_locking(motion: Motion, locked: Array) -> SelfLockingError:
    layout = motion._branch.layout
    ranges = _locked_ranges(motion, locked)
    return SelfLockingError(
        _(
            "Friction makes the mechanism self-locking for the inputs {ranges}: no drive can move "
            "it there. Keep out of this range, lower the friction, or change the lengths."
        ).format(
            ranges=", ".join(f"{layout.input_text(a)} … {layout.input_text(b)}" for a, b in ranges)
        ),
        ranges,
    )


def _locked_ranges(motion: Motion, locked: Array) -> tuple[tuple[float, float], ...]:
    """The whole extent of each locked stretch that the motion runs into, whatever its spacing."""
    branch = motion._branch
    same_way = np.flatnonzero(motion.speed * motion.speed[locked][0] > 0)
    order = same_way[np.argsort(motion.inputs[same_way])]
    given, hits = motion.inputs[order], motion.inputs[order][locked[order]]

    def locks(inputs: Array) -> Array:
        rates = (
            np.interp(inputs, given, x[order]) for x in (motion.speed, motion.input_acceleration)
        )
        return balance(move(branch, inputs, *rates)).locked

    low, high = cycle(branch)
    if branch.period:
        hits = hits[hits < hits[0] + branch.period]
        low, high = hits[0] - branch.period / 2, hits[-1] + branch.period / 2
    hits = hits[:: -(-len(hits) // LOCK_SAMPLES)]
    inputs = np.union1d(np.linspace(low, high, LOCK_SAMPLES), hits)
    hit = np.isin(inputs, hits)
    edges = np.flatnonzero(np.diff(np.r_[False, locks(inputs) | hit, False])).reshape(-1, 2)

    def edge(inside: int, outside: int, end: float) -> float:
        if not 0 <= outside < len(inputs):
            return float(end if abs(end - inputs[inside]) < 0.01 * (high - low) else inputs[inside])
        between = np.linspace(inputs[inside], inputs[outside], 65)
        return float(between[np.r_[locks(between[1:-1]), False].argmin()])

    return tuple(
        (edge(first, first - 1, branch.low.input), edge(last - 1, last, branch.high.input))
        for first, last in edges
        if hit[first:last].any()
    )
