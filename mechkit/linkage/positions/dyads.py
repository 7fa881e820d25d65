"""The five kinds of class II group, each in closed form.

A dyad is two links with three pairs, spelt with R for a pin and P for a slide. Its inner joint lies
where two circles or lines cross. Each kind gives two measures that are positive where the dyad can
be assembled and zero where it is singular: the `discriminant` is smooth, to suit a search, and the
`slack` is a length, to suit a tolerance.
"""

import cmath
from typing import NamedTuple

import numpy as np

from ...errors import StructureError
from ...i18n import _
from ..model import FRAME
from ..model.structure import Group
from .jet import Array, Quantity, cross, square_root, squared_length, value
from .placement import Anchor, Layout, Option, Placement, State, meet, through

# Two slides are parallel when the sine of the angle between them is below this.
PARALLEL = 1e-9
# Parallel lines closer than this part of the size are one line.
ONE_LINE = 1e-7
# With less slack than this many tolerances, a dyad is too near a singular position to start from.
CLEAR_SLACK = 100
# A later one needs more, since a group before it is placed only roughly beside a singular position.
LATER_CLEAR_SLACK = 10_000
# With more slack than this part of the size, its links move at ordinary speeds.
AMPLE_SLACK = 0.05
# What stands in for a discriminant of zero, in powers of the size, so that rates stay finite.
FLOOR = 1e-16


class Arm(NamedTuple):
    """One body of a dyad: the placed half of its outer pair, and its own two anchors."""

    known: Anchor
    outer: Anchor
    inner: Anchor
    reach: Quantity  # from the outer anchor to the inner one, in the body's axes

    def pinned(self, turn: Quantity) -> Placement:
        """With an outer pin: the body's placement, given its rotation."""
        return through(self.outer.point, self.known.point, turn)

    def guided(self) -> tuple[Quantity, Anchor]:
        """With an outer slide: the body's rotation, and the line that its inner point runs on."""
        turn = self.known.direction * self.outer.direction.conjugate()
        return turn, Anchor(self.known.point + turn * self.reach, self.known.direction)


class _RRR:
    """Two bars: the joint is where two circles cross."""

    def __init__(self, one: Arm, two: Arm, size: float) -> None:
        self.one, self.two, self.size = one, two, size
        self.base = two.known.point - one.known.point
        base2, one2 = squared_length(self.base), squared_length(one.reach)
        # The law of cosines gives 2·|base|·|one|·cos α, where α is the angle at the first pin.
        self.cosine = base2 + (one2 - squared_length(two.reach))
        # The square of 2·|base|·|one|·sin α.
        self.discriminant = base2 * (4 * one2) - self.cosine * self.cosine

    def slack(self) -> Quantity:
        base = abs(value(self.base))
        one, two = abs(value(self.one.reach)), abs(value(self.two.reach))
        # The base must be within the shorter bar's length of the longer bar's.
        longer = (one + two + abs(one - two)) / 2
        return one + two - longer - abs(base - longer)

    def is_loose(self, tolerance: float) -> bool:
        return min(abs(self.base), abs(self.one.reach), abs(self.two.reach)) <= tolerance

    def place(self, sign: Quantity) -> tuple[Placement, Placement]:
        one, two = self.one, self.two
        sine = square_root(self.discriminant, FLOOR * self.size**4)
        to_joint = (sine * (0.5j * sign) + self.cosine * 0.5) / self.base.conjugate()
        return one.pinned(to_joint / one.reach), two.pinned((to_joint - self.base) / two.reach)


class _RRP:
    """A rod and a slider: the joint is where a circle crosses a line."""

    def __init__(self, one: Arm, two: Arm, size: float) -> None:
        self.one, self.two, self.size = one, two, size
        self.turn, self.path = two.guided()
        self.height = cross(self.path.direction, self.path.point - one.known.point)
        self.discriminant = squared_length(one.reach) - self.height * self.height

    def slack(self) -> Quantity:
        return abs(value(self.one.reach)) - abs(value(self.height))

    def is_loose(self, tolerance: float) -> bool:
        return abs(self.one.reach) <= tolerance

    def place(self, sign: Quantity) -> tuple[Placement, Placement]:
        one, two = self.one, self.two
        along = square_root(self.discriminant, FLOOR * self.size**2) * sign
        to_joint = self.path.direction * (along + 1j * self.height)
        slider = through(two.inner.point, one.known.point + to_joint, self.turn)
        return one.pinned(to_joint / one.reach), slider


class _RPR:
    """A block in a slotted lever: the slot passes the two pins at given distances."""

    def __init__(self, one: Arm, two: Arm, size: float) -> None:
        self.one, self.two, self.size = one, two, size
        self.base = two.known.point - one.known.point
        self.offset = cross(one.inner.direction, one.reach) - cross(two.inner.direction, two.reach)
        self.discriminant = squared_length(self.base) - self.offset * self.offset

    def slack(self) -> Quantity:
        return abs(value(self.base)) - abs(value(self.offset))

    def is_loose(self, tolerance: float) -> bool:
        return abs(self.base) <= tolerance

    def place(self, sign: Quantity) -> tuple[Placement, Placement]:
        one, two = self.one, self.two
        along = square_root(self.discriminant, FLOOR * self.size**2) * sign
        slot = (along - 1j * self.offset) / self.base.conjugate()
        return one.pinned(slot / one.inner.direction), two.pinned(slot / two.inner.direction)


class _TwoLines:
    """The dyads with two slides have one assembly, which runs away as the lines turn parallel."""

    def __init__(self, first: Anchor, second: Anchor, size: float) -> None:
        self.lines = first, second
        self.tilt = cross(first.direction, second.direction) * size
        self.apart = abs(cross(value(first.direction), value(second.point) - value(first.point)))
        # Parallel lines miss each other; lines that coincide are only singular.
        self.least_tilt = PARALLEL * size * (self.apart > ONE_LINE * size)
        self.discriminant = self.tilt * self.tilt - self.least_tilt**2

    def slack(self) -> Quantity:
        tilt = abs(value(self.tilt))
        return np.where(tilt < self.least_tilt, -self.apart, tilt)

    def is_loose(self, _tolerance: float) -> bool:
        return True


class _PRP(_TwoLines):
    """Two sliders on one pin: the pin is where their lines cross."""

    def __init__(self, one: Arm, two: Arm, size: float) -> None:
        self.one, self.two = one, two
        (self.turn_one, path_one), (self.turn_two, path_two) = one.guided(), two.guided()
        super().__init__(path_one, path_two, size)

    def place(self, _sign: Quantity) -> tuple[Placement, Placement]:
        joint = meet(*self.lines)
        return (
            through(self.one.inner.point, joint, self.turn_one),
            through(self.two.inner.point, joint, self.turn_two),
        )


class _RPP(_TwoLines):
    """A block in a yoke: the yoke stands where its slot reaches the block."""

    def __init__(self, one: Arm, two: Arm, size: float) -> None:
        self.two = two
        self.turn, path = two.guided()
        self.block = one.pinned(self.turn * two.inner.direction / one.inner.direction)
        super().__init__(path, self.block.anchor(one.inner), size)

    def place(self, _sign: Quantity) -> tuple[Placement, Placement]:
        return self.block, through(self.two.inner.point, meet(*self.lines), self.turn)


Closure = _RRR | _RRP | _RPR | _PRP | _RPP
_KINDS: dict[str, type[Closure]] = {"RRR": _RRR, "RRP": _RRP, "RPR": _RPR, "PRP": _PRP, "RPP": _RPP}


class Dyad:
    """Places a class II group. The choice of assembly is a sign; 0 where the two merge."""

    def __init__(self, layout: Layout, group: Group) -> None:
        kind = group.kind
        if kind not in _KINDS:
            raise StructureError(
                _(
                    "The links {links} are held by three slides, which does not fix their place. "
                    "Make one of the three pairs a pin."
                ).format(links=", ".join(group.links))
            )
        self.layout, self.group, self._kind = layout, group, _KINDS[kind]
        self.signs = (1.0,) if kind in ("PRP", "RPP") else (1.0, -1.0)
        # A later group inherits the rounding errors of those before it.
        is_first = group is layout.structure.groups[0]
        self.tolerance = layout.rounding * (1 if is_first else 10)
        self.clear_slack = layout.rounding * (CLEAR_SLACK if is_first else LATER_CLEAR_SLACK)
        self._holders = [(pair.links[0], layout.halves[pair][0]) for pair in group.outer]
        # Only a body that holds the driving slide changes its shape with the input.
        self._rigid = self._shapes(0.0) if len(group.links) == 2 else None

    def _shapes(self, travel: Quantity) -> list[tuple[State, Anchor, Anchor]]:
        layout, inner = self.layout, self.group.inner[0]
        bodies = [layout.parts(body, travel) for body in self.group.bodies]
        return [
            (parts, layout.on_body(outer, parts), layout.on_body(inner, parts))
            for outer, parts in zip(self.group.outer, bodies)
        ]

    def _close(self, state: State, inputs: Array | float) -> tuple[Closure, list[State]]:
        travel = inputs if isinstance(inputs, float) or self._rigid else self.layout.travel(inputs)
        arms, bodies = [], []
        for (holder, half), shape in zip(self._holders, self._rigid or self._shapes(travel)):
            parts, outer, inner = shape
            arms.append(Arm(state[holder].anchor(half), outer, inner, inner.point - outer.point))
            bodies.append(parts)
        return self._kind(arms[0], arms[1], self.layout.size), bodies

    def closure(self, state: State, inputs: Array) -> Closure:
        """The dyad's discriminant and slack at these inputs, without placing it."""
        return self._close(state, inputs)[0]

    def place(self, state: State, inputs: Array, choice: Quantity) -> State:
        """The dyad's links at these inputs; `choice` is one sign, or one for each input."""
        return _links(*self._close(state, inputs), choice)

    def options(self, state: State, at: float) -> list[Option] | None:
        """Each assembly at one input, or None if the links can move while the driver rests."""
        closure, bodies = self._close(state, at)
        slack = float(closure.slack())
        if slack < -self.tolerance:
            return []
        if slack <= self.tolerance and closure.is_loose(2 * self.tolerance):
            return None
        signs = self.signs if slack > self.tolerance else (0.0,)
        clear = slack > self.clear_slack
        return [Option(sign, sign, clear, _links(closure, bodies, sign)) for sign in signs]

    def lets_crank_turn(self) -> bool:
        """Grashof's condition, with room to spare, for a dyad between the crank and the frame.

        Its slack is least where the crank's pin is nearest to the dyad's pair on the frame, or
        farthest from it. False means only that the branch has to be searched.
        """
        layout = self.layout
        crank = layout.structure.driver_pair.links[1]
        halves = dict(self._holders)
        if not layout.turns or halves.keys() != {FRAME, crank} or len(self.signs) == 1:
            return False
        pin, fixed = halves[crank], halves[FRAME]
        if pin.direction is not None:
            return False
        pivot, on_crank = layout.halves[layout.structure.driver_pair]
        towards = fixed.point - pivot.point if fixed.direction is None else 1j * fixed.direction
        nearest = cmath.phase(towards) - cmath.phase(pin.point - on_crank.point)
        return all(
            self._close(layout.drive_at(at), at)[0].slack() > AMPLE_SLACK * layout.size
            for at in (nearest, nearest + cmath.pi)
        )


def _links(closure: Closure, bodies: list[State], sign: Quantity) -> State:
    return {
        link: body.carry(part)
        for body, parts in zip(closure.place(sign), bodies)
        for link, part in parts.items()
    }
