"""Where links are, where their pairs attach, and how the driver places the first link."""

from typing import NamedTuple

import numpy as np

from ...tables import format_number
from ..model import FRAME, Mechanism, Slide, unit_name
from ..model.structure import Body, Pair, decompose
from .jet import Array, Jet, Quantity, cross, rotation, take, value


class Anchor(NamedTuple):
    """One half of a pair: a pin's centre, or a slide's line as a point and a direction."""

    point: Quantity
    direction: Quantity = None


class Placement(NamedTuple):
    """A link's origin and rotation."""

    origin: Quantity
    turn: Quantity

    def point(self, local: Quantity) -> Quantity:
        if self is FIXED:
            return local
        return self.origin if _is_zero(local) else self.origin + self.turn * local

    def anchor(self, local: Anchor) -> Anchor:
        direction = None if local.direction is None else self.turn * local.direction
        return Anchor(self.point(local.point), direction)

    def carry(self, inner: "Placement") -> "Placement":
        return (
            self if inner is FIXED else Placement(self.point(inner.origin), self.turn * inner.turn)
        )

    def inverse(self) -> "Placement":
        back = self.turn.conjugate()
        return Placement(-self.origin * back, back)


# Constants are numpy numbers, so that a degenerate group gives NaN and not ZeroDivisionError.
FIXED = Placement(np.complex128(0), np.complex128(1))

State = dict[str, Placement]


def select(state: State, columns: Array) -> State:
    """The state at some of its inputs."""
    return {
        link: at if at is FIXED else Placement(take(at.origin, columns), take(at.turn, columns))
        for link, at in state.items()
    }


def without_rates(state: State) -> State:
    return {link: at if at is FIXED else Placement(*map(value, at)) for link, at in state.items()}


def slide_travel(state: State, slide: Slide) -> Quantity:
    runner, start = state[slide.link], state[slide.on].point(np.complex128(*slide.through))
    return (runner.turn.conjugate() * (runner.origin - start)).real


def _is_zero(x: Quantity) -> bool:
    return type(x) is np.complex128 and x == 0


def through(local: Quantity, world: Quantity, turn: Quantity) -> Placement:
    """The placement with this rotation that brings a link's point to `world`."""
    return Placement(world if _is_zero(local) else world - turn * local, turn)


def meet(first: Anchor, second: Anchor) -> Quantity:
    """Where two lines cross."""
    along = cross(second.direction, second.point - first.point)
    return first.point + first.direction * (along / cross(second.direction, first.direction))


class Layout:
    """A mechanism's geometry as the group solvers read it."""

    def __init__(self, mech: Mechanism) -> None:
        self.structure = decompose(mech)
        self.mech = mech
        self.turns = mech.driver.kind == "link"
        reaches = [
            max((abs(complex(*point)) for point in link.points.values()), default=0.0)
            for link in mech.links.values()
        ] + [abs(complex(*slide.through)) for slide in mech.slides.values()]
        if not self.turns:
            reaches.append(abs(mech.sketch.input))
        self.size = max(reaches) or 1.0
        self.total_size = sum(reaches) or 1.0
        # A change of input that moves the mechanism by about its own size.
        self.span = 1.0 if self.turns else self.size

    def local(self, pair: Pair, link: str) -> Anchor:
        """The link's half of a pair, in its own axes."""
        if pair.kind == "R":
            return Anchor(np.complex128(*self.mech.links[link].points[pair.name]))
        slide = self.mech.slides[pair.name]
        if link == slide.link:
            return Anchor(*FIXED)
        return Anchor(np.complex128(*slide.through), np.exp(1j * slide.angle))

    def known(self, pair: Pair, state: State) -> Anchor:
        """The placed half of an outer pair, in the frame's axes."""
        return state[pair.links[0]].anchor(self.local(pair, pair.links[0]))

    def parts(self, body: Body, travel: Quantity) -> State:
        """A body's links in its own axes. Only the driving slide's body has two."""
        if len(body) == 1:
            return {body[0]: FIXED}
        slide = self.mech.slides[self.mech.driver.name]
        along = np.exp(1j * slide.angle)
        origin = travel * along + complex(*slide.through)
        return {slide.on: FIXED, slide.link: Placement(origin, along)}

    def on_body(self, pair: Pair, parts: State) -> Anchor:
        link = pair.links[1] if pair.links[1] in parts else pair.links[0]
        return parts[link].anchor(self.local(pair, link))

    def drive(self, inputs: Array) -> State:
        """The frame, and the link that the driver moves against it."""
        pair = self.structure.driver_pair
        state = {FRAME: FIXED}
        for link in self.structure.input_links:
            if self.turns:
                pivot, turn = self.local(pair, FRAME).point, rotation(Jet.variable(inputs))
                state[link] = through(self.local(pair, link).point, pivot, turn)
            else:
                moved = self.parts(pair.links, Jet.variable(inputs))[pair.links[1]]
                state[link] = moved if link == pair.links[1] else moved.inverse()
        return state

    def length_text(self, metres: float) -> str:
        return f"{format_number(metres / self.mech.metres_per_unit, 6)} {unit_name(self.mech.unit)}"

    def input_text(self, at: float) -> str:
        """An input as pictures show it: in degrees, or in the file's unit."""
        if not self.turns:
            return self.length_text(at)
        return format_number(round(np.degrees(at), 2), 6) + "°"
