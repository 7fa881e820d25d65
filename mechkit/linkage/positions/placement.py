"""Where links are, where their pairs attach, and how the driver places the first link.

A link's place is a `Placement`: its origin and its rotation, as complex numbers. A `State` holds
one for each link placed so far, either at one input or at many with their derivatives.
"""

import cmath
from typing import NamedTuple

import numpy as np

from ...tables import format_number
from ..model import FRAME, Mechanism, Slide, unit_name
from ..model.structure import Body, Group, Pair, decompose
from .jet import Array, Jet, Quantity, crank_rotation, cross, dot, is_zero, take, value
from .sizes import measure

# Lengths count as equal when they differ by less than this part of the mechanism's size.
ROUNDING = 1e-12
# Far from the origin, a coordinate's own rounding may exceed that: this part of it.
LAST_DIGITS = 2e-15
# A group smaller than this part of the mechanism has no size of its own, like a block in a slot.
SIZELESS = 1e-6


class Anchor(NamedTuple):
    """One half of a pair: a pin's centre, or a slide's line as a point and a direction."""

    point: Quantity
    direction: Quantity = None


class Placement(NamedTuple):
    """A link's origin and rotation."""

    origin: Quantity
    turn: Quantity

    def point(self, local: Quantity) -> Quantity:
        """Where a point that is given in the link's axes lies."""
        if self is FIXED:
            return local
        if is_zero(local):
            return self.origin
        return self.turn * local if is_zero(self.origin) else self.origin + self.turn * local

    def anchor(self, local: Anchor) -> Anchor:
        """Where the link's half of a pair lies."""
        if self is FIXED:
            return local
        direction = None if local.direction is None else self.turn * local.direction
        return Anchor(self.point(local.point), direction)

    def carry(self, inner: "Placement") -> "Placement":
        """Where something lies that has the placement `inner` in this link's axes."""
        if inner is FIXED:
            return self
        return Placement(self.point(inner.origin), self.turn * inner.turn)

    def inverse(self) -> "Placement":
        """The frame, as seen from the link."""
        back = self.turn.conjugate()
        return Placement(-self.origin * back, back)


FIXED = Placement(0j, 1 + 0j)

State = dict[str, Placement]


class Option(NamedTuple):
    """One way to add a group to the links placed before it, at one input."""

    choice: Quantity  # what the group's `place` needs to find this assembly again
    side: float  # +1 or −1; the two assemblies that merge at a dead position differ in it
    clear: bool  # not on a singular position
    placed: State
    determinant: float = 0.0  # of a higher group's equations, for the march to start from


def select(state: State, columns: Array) -> State:
    """The state at some of its inputs."""
    return {
        link: at if at is FIXED else Placement(take(at.origin, columns), take(at.turn, columns))
        for link, at in state.items()
    }


def without_rates(state: State) -> State:
    """The state's positions alone."""
    return {
        link: at if at is FIXED else Placement(value(at.origin), value(at.turn))
        for link, at in state.items()
    }


def slide_travel(state: State, slide: Slide) -> Quantity:
    """How far along its guide the sliding link's origin is."""
    runner, start = state[slide.link], state[slide.on].point(complex(*slide.through))
    return dot(runner.turn, runner.origin - start)


def through(local: Quantity, world: Quantity, turn: Quantity) -> Placement:
    """The placement with this rotation that brings a link's point to `world`."""
    return Placement(world if is_zero(local) else world - turn * local, turn)


def meet(first: Anchor, second: Anchor) -> Quantity:
    """Where two lines cross."""
    distance = cross(second.direction, second.point - first.point)
    sine = cross(second.direction, first.direction)
    return first.point + first.direction * (distance / sine)


class Layout:
    """A mechanism's geometry as the group solvers read it.

    `size` is that of the largest link and `total_size` that of all together. `span` is a change
    of input that moves the mechanism by about its size. Lengths that differ by less than
    `rounding` count as equal.
    """

    def __init__(self, mech: Mechanism) -> None:
        self.structure = decompose(mech)
        self.mech = mech
        self.turns = mech.driver.kind == "link"
        self._sizes, farthest = measure(mech, self.structure)
        self.size, self.total_size = max(self._sizes.values()), sum(self._sizes.values())
        self.span = 1.0 if self.turns else self.size
        self.rounding = ROUNDING * self.size + LAST_DIGITS * farthest
        # Each pair's two halves in their links' own axes, in the order of `pair.links`.
        self.halves = {
            pair: (self.local(pair, pair.links[0]), self.local(pair, pair.links[1]))
            for pair in self.structure.pairs
        }

    def size_of(self, group: Group) -> float:
        """The size of the group's largest link."""
        own = max(self._sizes[link] for link in group.links)
        return own if own > SIZELESS * self.size else self.size

    def local(self, pair: Pair, link: str) -> Anchor:
        """The link's half of a pair, in its own axes."""
        if pair.kind == "R":
            return Anchor(complex(*self.mech.links[link].points[pair.name]))
        slide = self.mech.slides[pair.name]
        if link == slide.link:
            return Anchor(*FIXED)
        return Anchor(complex(*slide.through), cmath.rect(1, slide.angle))

    def known(self, pair: Pair, state: State) -> Anchor:
        """The placed half of an outer pair, in the frame's axes."""
        return state[pair.links[0]].anchor(self.local(pair, pair.links[0]))

    def travel(self, inputs: Array) -> Quantity:
        """The inputs as `parts` needs them for a motion: a driving slide's with their rates."""
        return inputs if self.turns else Jet.variable(inputs)

    def parts(self, body: Body, travel: Quantity) -> State:
        """A body's links in its own axes. Only the driving slide's body has two."""
        if len(body) == 1:
            return {body[0]: FIXED}
        slide = self.mech.slides[self.mech.driver.name]
        along = cmath.rect(1, slide.angle)
        origin = travel * along + complex(*slide.through)
        return {slide.on: FIXED, slide.link: Placement(origin, along)}

    def on_body(self, pair: Pair, parts: State) -> Anchor:
        """A body's half of a pair, in the body's axes."""
        link = pair.links[1] if pair.links[1] in parts else pair.links[0]
        return parts[link].anchor(self.local(pair, link))

    def drive(self, inputs: Array) -> State:
        """The frame and the link that the driver moves against it, with their rates."""
        return self._driven(crank_rotation(inputs) if self.turns else Jet.variable(inputs))

    def drive_at(self, at: float) -> State:
        """The same at one input, in plain numbers."""
        return self._driven(cmath.rect(1, at) if self.turns else at)

    def _driven(self, moved: Quantity) -> State:
        pair = self.structure.driver_pair
        if self.turns:
            pivot, on_crank = self.halves[pair]
            return {FRAME: FIXED, pair.links[1]: through(on_crank.point, pivot.point, moved)}
        if FRAME not in pair.links:
            return {FRAME: FIXED}
        guide, runner = pair.links
        slid = self.parts(pair.links, moved)[runner]
        return {FRAME: FIXED} | ({runner: slid} if guide == FRAME else {guide: slid.inverse()})

    def length_text(self, metres: float) -> str:
        """A length as messages show it, in the file's unit."""
        return f"{format_number(metres / self.mech.metres_per_unit, 6)} {unit_name(self.mech.unit)}"

    def input_text(self, at: float) -> str:
        """An input as pictures show it: in degrees, or in the file's unit."""
        if not self.turns:
            return self.length_text(at)
        return format_number(round(np.degrees(at), 2), 6) + "°"
