"""Class III and IV groups of four links, both solved as a platform on three legs.

In class III the placed links are the base and the ternary link is the platform. In class IV one
ternary link is the base, the other is the platform, and the placed links act as the third leg.
"""

import cmath
import math
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ...errors import StructureError
from ...i18n import _
from ..model import FRAME
from ..model.structure import Body, Group, Pair
from .jet import Array, Jet, Quantity, cross, squared_length, value
from .placement import (
    FIXED,
    Anchor,
    Layout,
    Option,
    Placement,
    State,
    meet,
    through,
    without_rates,
)
from .platform_equations import Equations, EquationsTable, Leg, Pose, polish, residual
from .platform_poses import all_poses

# With a smaller determinant, a pose is too near a singular one to start from.
CLEAR_DETERMINANT = 1e-5
# A leg shorter than this part of the group's size has both its pins in one place.
NO_LENGTH = 1e-9
POLISHING_STEPS = 30

# All the links that are placed before the group count as one body.
PLACED: Body = ()

Joint = tuple[str, str]
Anchors = dict[Joint, Anchor]


class _Strut(NamedTuple):
    """A leg's two pairs: each as the base or the platform has it, and as the leg itself has it."""

    on_base: Anchor
    on_platform: Anchor
    foot: Anchor
    head: Anchor

    def leg(self, base_zero: Quantity, platform_zero: Quantity, size: float) -> Leg:
        """The condition that this leg puts on the platform."""
        foot, head = self.foot.direction, self.head.direction
        if foot is not None and head is not None:
            leg_turn = self.on_base.direction * foot.conjugate()
            platform_turn = leg_turn * head * self.on_platform.direction.conjugate()
            return Leg("PP", 0j, 0j, platform_turn, cross(foot, head))
        reach = (self.head.point - self.foot.point) / size
        base, point = self.on_base.point, self.on_platform.point
        base = 0j if base is base_zero else (base - base_zero) / size
        point = 0j if point is platform_zero else (point - platform_zero) / size
        if foot is not None:
            return Leg("PR", base, point, self.on_base.direction, cross(foot, reach))
        if head is not None:
            return Leg("RP", base, point, self.on_platform.direction, cross(head, reach))
        return Leg("RR", base, point, 0j, squared_length(reach))

    def place(self, platform: Placement) -> Placement:
        """The leg in the base's axes."""
        bottom, top = self.on_base, platform.anchor(self.on_platform)
        foot, head = self.foot, self.head
        if foot.direction is None:
            if head.direction is None:
                turn = (top.point - bottom.point) / (head.point - foot.point)
            else:
                turn = top.direction * head.direction.conjugate()
            return through(foot.point, bottom.point, turn)
        turn = bottom.direction * foot.direction.conjugate()
        if head.direction is None:
            return through(head.point, top.point, turn)
        path = Anchor(bottom.point + turn * (head.point - foot.point), bottom.direction)
        return through(head.point, meet(path, top), turn)


class NotAPlatform(Exception):
    """Three of the four links make a triangle, as where a cylinder lies across a pin."""


class FourLinkGroup:
    """Places a class III or IV group.

    The choice of assembly is a rough pose of the platform over the base: the rows x, y and angle.
    """

    angles = slice(2, 3)

    def __init__(self, layout: Layout, group: Group) -> None:
        self.layout, self.group, self.size = layout, group, layout.size_of(group)
        self._pairs: dict[Body, dict[Joint, Pair]] = {body: {} for body in (PLACED, *group.bodies)}
        body_of = {link: body for body in group.bodies for link in body}
        for pair in group.pairs:
            for link in pair.links:
                self._pairs[body_of.get(link, PLACED)][pair.kind, pair.name] = pair
        self._base, self._platform, self._legs = self._roles()
        self._references = self._reference_legs()
        # Only a body that holds the driving slide changes its shape with the input.
        self._rigid = self._own_anchors(0.0) if len(group.links) == len(group.bodies) else None

    def _roles(self) -> tuple[Body, Body, dict[Body, tuple[Joint, Joint]]]:
        ternary = [body for body, joints in self._pairs.items() if len(joints) > 2]
        for base, platform in permutations(ternary, 2):
            legs = {
                body: (foot, head)
                for body, joints in self._pairs.items()
                for foot, head in permutations(joints, 2)
                if body not in (base, platform)
                and foot in self._pairs[base]
                and head in self._pairs[platform]
            }
            if len(legs) < 3:
                continue
            if sum(foot[0] == head[0] == "P" for foot, head in legs.values()) < 2:
                return base, platform, legs
            raise StructureError(
                _(
                    "The links {links} are held by so many slides that their place is not fixed. "
                    "Make one of the slides a pin."
                ).format(links=", ".join(self.group.links))
            )
        raise NotAPlatform

    def _own_anchors(self, travel: Quantity) -> tuple[dict[Body, State], dict[Body, Anchors]]:
        """Each body's links and its halves of pairs, in its own axes."""
        parts = {body: self.layout.parts(body, travel) for body in self.group.bodies}
        return parts, {
            body: {
                joint: self.layout.on_body(pair, parts[body])
                for joint, pair in self._pairs[body].items()
            }
            for body in parts
        }

    def _struts(self, state: State, travel: Quantity) -> tuple[dict[Body, State], list[_Strut]]:
        parts, own = self._rigid or self._own_anchors(travel)
        known = {
            joint: self.layout.known(pair, state) for joint, pair in self._pairs[PLACED].items()
        }
        anchors = own | {PLACED: known}
        base, platform = anchors[self._base], anchors[self._platform]
        return parts, [
            _Strut(base[foot], platform[head], anchors[body][foot], anchors[body][head])
            for body, (foot, head) in self._legs.items()
        ]

    def _reference_legs(self) -> tuple[int, int]:
        """The legs whose ends on the base and on the platform the pose is measured between.

        Pins are taken, and those of one bar if there is one, best of a bar on the frame. Then a
        distant origin, or a slide that runs far away, costs no digits.
        """
        ends, on_base = list(self._legs.values()), self._pairs[self._base]
        legs = sorted(range(3), key=lambda leg: FRAME not in on_base[ends[leg][0]].links)
        feet = [leg for leg in legs if ends[leg][0][0] == "R"]
        heads = [leg for leg in legs if ends[leg][1][0] == "R"]
        bars = [leg for leg in feet if leg in heads]
        return (bars or feet or legs)[0], (bars or heads or legs)[0]

    def _zeros(self, struts: list[_Strut]) -> tuple[Quantity, Quantity]:
        foot, head = self._references
        return struts[foot].on_base.point, struts[head].on_platform.point

    def _conditions(self, struts: list[_Strut]) -> list[Leg]:
        zeros = self._zeros(struts)
        return [strut.leg(*zeros, self.size) for strut in struts]

    def _weight(self, legs: list[Leg]) -> Quantity:
        """The factor that makes the determinant vanish at every singular pose and only there."""
        weight = 1.0
        for body, leg in zip(self._legs, legs):
            if leg.kind == "PP":
                weight = weight * leg.measure  # the leg runs away as its slides turn parallel
            elif leg.kind == "RR" and len(body) == 1:
                weight = weight / max(leg.measure**0.5, NO_LENGTH)  # a short bar is no less firm
        return weight

    def equations_at(self, state: State, inputs: Array) -> EquationsTable:
        """The group's equations at each input, in plain numbers."""
        legs = self._conditions(self._struts(without_rates(state), inputs)[1])
        return EquationsTable(legs, self._weight(legs), len(inputs))

    @staticmethod
    def distance(one: Pose, two: Pose) -> float:
        """How far apart two nearby poses are; far away, as a part of their distance."""
        (x, y, angle), (other_x, other_y, other_angle) = one, two
        apart = math.hypot(x - other_x, y - other_y) / (1 + math.hypot(x, y))
        return apart + abs(angle - other_angle)

    @staticmethod
    def extend(before: Pose, last: Pose, steps: float) -> Pose:
        """The pose in line with these two, so many steps beyond the last."""
        (x, y, angle), (old_x, old_y, old_angle) = last, before
        return x + (x - old_x) * steps, y + (y - old_y) * steps, angle + (angle - old_angle) * steps

    def options(self, state: State, at: float) -> list[Option] | None:
        """Each assembly at one input, or None if the links can move while the driver rests."""
        parts, struts = self._struts(state, at)
        legs = self._conditions(struts)
        poses = all_poses(legs)
        if poses is None or (poses and any(map(_is_loose, legs))):
            return None
        equations, found = Equations(legs, self._weight(legs)), []
        for z, angle in sorted(poses, key=_listing_order):
            determinant = equations.determinant(z, angle)
            placed = self._links(parts, struts, z, cmath.rect(1, angle))
            side, clear = math.copysign(1, determinant), abs(determinant) > CLEAR_DETERMINANT
            choice = np.array([z.real, z.imag, angle])
            found.append(Option(choice, side, clear, placed, determinant))
        return found

    def place(self, state: State, inputs: Array, choice: Array) -> State:
        """The group's links at these inputs, from a rough pose (3, n) for each."""
        parts, struts = self._struts(state, self.layout.travel(inputs))
        x, y, angle = choice
        z, turn = _solve_with_rates(self._conditions(struts), x + 1j * y, angle)
        return self._links(parts, struts, z, turn)

    def _links(
        self, parts: dict[Body, State], struts: list[_Strut], z: Quantity, turn: Quantity
    ) -> State:
        base_zero, platform_zero = self._zeros(struts)
        platform = through(platform_zero, z * self.size + base_zero, turn)
        bodies = {self._base: FIXED, self._platform: platform}
        bodies |= {body: strut.place(platform) for body, strut in zip(self._legs, struts)}
        placed = bodies.pop(PLACED)
        if placed is not FIXED:  # class IV was solved in the axes of its base
            to_frame = placed.inverse()
            bodies = {body: to_frame.carry(placement) for body, placement in bodies.items()}
        return {
            link: bodies[body].carry(part) for body in bodies for link, part in parts[body].items()
        }


def _listing_order(pose: tuple[complex, float]) -> tuple[float, ...]:
    """By the platform's angle, and then by its place; rounding must not decide a tie."""
    z, angle = pose
    return round(angle, 7), round(z.real, 7), z.imag


def _is_loose(leg: Leg) -> bool:
    """A bar with both pins in one place can spin, and a link on parallel slides can slip."""
    if leg.kind == "RR":
        return leg.measure < NO_LENGTH**2
    return leg.kind == "PP" and abs(leg.measure) < NO_LENGTH


def _solve_with_rates(legs: list[Leg], z: Array, angle: Array) -> tuple[Jet, Jet]:
    plain = [Leg(kind, *map(value, fields)) for kind, *fields in legs]
    z, rotation, jacobian = polish(plain, z, angle, POLISHING_STEPS)

    # The residuals stay zero, and so do their derivatives. With a Taylor term of the pose left
    # out, the same term of the residuals shows what is missing, and the Jacobian supplies it.
    def missing(order: int, origin: Quantity, turn: Quantity) -> tuple[Array, Array]:
        errors = [residual(leg, origin, turn) for leg in legs]
        return jacobian.cancel([x.terms[order] if type(x) is Jet else 0.0 for x in errors])

    velocity, omega = missing(1, z, rotation)
    origin = Jet(np.array([z, velocity, np.zeros_like(z)]))
    turn = Jet(np.array([rotation, rotation * (1j * omega), rotation * (-0.5 * omega**2)]))
    origin.terms[2], half_epsilon = missing(2, origin, turn)
    turn.terms[2] += rotation * (1j * half_epsilon)
    return origin, turn
