"""The five kinds of class II group, each in closed form."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...errors import StructureError
from ...i18n import _
from ..model.structure import Group
from .jet import Array, Jet, Quantity, cross, square_root, squared_length, value
from .placement import Anchor, Layout, Placement, State, meet, through

# Lengths count as equal when they differ by less than this part of the mechanism's size.
ROUNDING = 1e-12
# Slides that would cross farther away than the size divided by this count as parallel.
PARALLEL = 1e-10


class Arm(NamedTuple):
    """One body of a dyad: the placed half of its outer pair, and its own two anchors."""

    known: Anchor
    outer: Anchor
    inner: Anchor

    @property
    def reach(self) -> Quantity:
        return self.inner.point - self.outer.point

    def pinned(self, turn: Quantity) -> Placement:
        return through(self.outer.point, self.known.point, turn)

    def guided(self) -> tuple[Quantity, Anchor]:
        """With an outer slide: the body's rotation, and the line that its inner point runs on."""
        turn = self.known.direction * self.outer.direction.conjugate()
        return turn, Anchor(self.known.point + turn * self.reach, self.known.direction)


class Closure(NamedTuple):
    """A solved dyad. Both measures are positive where it assembles and zero where it is singular.

    The discriminant is smooth, to suit a search; the slack is a length, to suit a tolerance.
    """

    first: Placement
    second: Placement
    discriminant: Quantity
    slack: Callable[[], Quantity]


def _rrr(one: Arm, two: Arm, sign: Quantity, size: float) -> Closure:
    base = two.known.point - one.known.point
    base2, one2, two2 = squared_length(base), squared_length(one.reach), squared_length(two.reach)
    along = base2 + (one2 - two2)
    discriminant = base2 * (4 * one2) - along * along
    across = square_root(discriminant, 1e-16 * size**4)
    to_joint = base * (across * (1j * sign) + along) * (0.5 / base2)

    def slack() -> Quantity:
        r, a, b = abs(value(base)), abs(value(one.reach)), abs(value(two.reach))
        return np.minimum(a + b - r, r - abs(a - b))

    first, second = one.pinned(to_joint / one.reach), two.pinned((to_joint - base) / two.reach)
    return Closure(first, second, discriminant, slack)


def _rrp(one: Arm, two: Arm, sign: Quantity, size: float) -> Closure:
    turn, path = two.guided()
    height = cross(path.direction, path.point - one.known.point)
    discriminant = squared_length(one.reach) - height * height
    to_joint = path.direction * (square_root(discriminant, 1e-16 * size**2) * sign + 1j * height)
    return Closure(
        one.pinned(to_joint / one.reach),
        through(two.inner.point, one.known.point + to_joint, turn),
        discriminant,
        lambda: abs(value(one.reach)) - abs(value(height)),
    )


def _rpr(one: Arm, two: Arm, sign: Quantity, size: float) -> Closure:
    base = two.known.point - one.known.point
    offset = cross(one.inner.direction, one.reach) - cross(two.inner.direction, two.reach)
    base2 = squared_length(base)
    discriminant = base2 - offset * offset
    guide = base * (square_root(discriminant, 1e-16 * size**2) * sign - 1j * offset) / base2
    return Closure(
        one.pinned(guide * one.inner.direction.conjugate()),
        two.pinned(guide * two.inner.direction.conjugate()),
        discriminant,
        lambda: abs(value(base)) - abs(value(offset)),
    )


def _crossing(one: Anchor, two: Anchor, size: float) -> tuple[Quantity, Callable[[], Quantity]]:
    sine = cross(one.direction, two.direction) * size
    apart = cross(one.direction, two.point - one.point)

    def slack() -> Quantity:
        # Parallel lines miss each other by their distance; lines that coincide are only singular.
        tilt, distance = abs(value(sine)), abs(value(apart))
        return np.where(tilt < PARALLEL * distance, -distance, tilt)

    return sine * sine - apart * apart * PARALLEL**2, slack


def _prp(one: Arm, two: Arm, sign: Quantity, size: float) -> Closure:
    (turn_one, path_one), (turn_two, path_two) = one.guided(), two.guided()
    joint = meet(path_one, path_two)
    return Closure(
        through(one.inner.point, joint, turn_one),
        through(two.inner.point, joint, turn_two),
        *_crossing(path_one, path_two, size),
    )


def _rpp(one: Arm, two: Arm, sign: Quantity, size: float) -> Closure:
    turn, path = two.guided()
    first = one.pinned(turn * two.inner.direction * one.inner.direction.conjugate())
    slot = first.anchor(one.inner)
    second = through(two.inner.point, meet(path, slot), turn)
    return Closure(first, second, *_crossing(path, slot, size))


_KINDS = {"RRR": _rrr, "RRP": _rrp, "RPR": _rpr, "PRP": _prp, "RPP": _rpp}


class Dyad:
    """Places a class II group. The choice of assembly is a sign; 0 where the two merge."""

    def __init__(self, layout: Layout, group: Group) -> None:
        if group.kind not in _KINDS:
            raise StructureError(
                _(
                    "The links {links} are held by three slides, which does not fix their place. "
                    "Make one of the three pairs a pin."
                ).format(links=", ".join(group.links))
            )
        self.layout, self.group = layout, group
        self.signs = (1.0,) if group.kind in ("PRP", "RPP") else (1.0, -1.0)
        # A later group inherits the rounding errors of those before it.
        self.tolerance = ROUNDING * layout.size * (1 if group is layout.structure.groups[0] else 10)

    def _arms(self, state: State, inputs: Array) -> tuple[list[State], list[Arm]]:
        layout, inner = self.layout, self.group.inner[0]
        travel = inputs if layout.turns else Jet.variable(inputs)
        bodies = [layout.parts(body, travel) for body in self.group.bodies]
        arms = [
            Arm(
                layout.known(pair, state), layout.on_body(pair, parts), layout.on_body(inner, parts)
            )
            for pair, parts in zip(self.group.outer, bodies)
        ]
        return bodies, arms

    def close(self, state: State, inputs: Array, sign: Quantity) -> tuple[State, Closure]:
        bodies, (one, two) = self._arms(state, inputs)
        closure = _KINDS[self.group.kind](one, two, sign, self.layout.size)
        placed = {
            link: body.carry(part)
            for body, parts in zip(closure[:2], bodies)
            for link, part in parts.items()
        }
        return placed, closure

    def may_be_loose(self, state: State, inputs: Array) -> Quantity:
        """Where a singular position leaves a freedom: pins that coincide, or parallel slides."""
        if len(self.signs) == 1:
            return np.True_
        one, two = self._arms(state, inputs)[1]
        apart = abs(value(two.known.point - one.known.point))
        return (self.group.kind != "RRP") & (apart <= self.tolerance)

    def place(self, state: State, inputs: Array, choice: Quantity) -> State:
        return self.close(state, inputs, choice)[0]
