"""Class III and IV groups of four links, both solved as a platform on three legs.

In class III the placed links are the base and the ternary link is the platform. In class IV one
ternary link is the base, the other is the platform, and the placed links act as the third leg.
"""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from ...errors import StructureError
from ...i18n import _
from ..model.structure import Body, Group, Pair
from .jet import Array, Jet, Quantity, cross, rotation, squared_length, terms_of, value
from .placement import FIXED, Anchor, Layout, Placement, State, meet, through, without_rates
from .platform_equations import Jacobian, Leg, polish, residual

PLACED: Body = ()

Joint = tuple[str, str]


class _Strut(NamedTuple):
    """A leg's two pairs: each as the base or the platform has it, and as the leg itself has it."""

    on_base: Anchor
    on_platform: Anchor
    foot: Anchor
    head: Anchor

    def leg(self, base_zero: Jet, platform_zero: Jet, size: float) -> Leg:
        reach = (self.head.point - self.foot.point) / size
        ends = (
            (self.on_base.point - base_zero) / size,
            (self.on_platform.point - platform_zero) / size,
        )
        foot, head = self.foot.direction, self.head.direction
        if foot is None and head is None:
            return Leg("RR", *ends, 0j, squared_length(reach))
        if head is None:
            return Leg("PR", *ends, self.on_base.direction, cross(foot, reach))
        if foot is None:
            return Leg("RP", *ends, self.on_platform.direction, cross(head, reach))
        turn = self.on_base.direction * foot.conjugate() * head
        return Leg("PP", *ends, turn * self.on_platform.direction.conjugate(), 0.0)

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


class FourLinkGroup:
    """Places a class III or IV group. The choice of assembly is a guess of the platform's pose."""

    def __init__(self, layout: Layout, group: Group) -> None:
        self.layout, self.group = layout, group
        self._pairs: dict[Body, dict[Joint, Pair]] = {body: {} for body in (PLACED, *group.bodies)}
        for pair in group.pairs:
            for link in pair.links:
                body = next((body for body in group.bodies if link in body), PLACED)
                self._pairs[body][pair.kind, pair.name] = pair
        self._base, self._platform, self._legs = self._roles()

    def _roles(self) -> tuple[Body, Body, dict[Body, tuple[Joint, Joint]]]:
        names = ", ".join(self.group.links)
        if len(self.group.bodies) > 4:
            raise StructureError(
                _(
                    "The links {links} form one Assur group of {count} links, and only groups of "
                    "two or four can be solved. Another driver may split the chain further."
                ).format(links=names, count=len(self.group.bodies))
            )
        for base, platform in permutations(self._pairs, 2):
            legs = {
                body: (foot, head)
                for body, joints in self._pairs.items()
                for foot, head in permutations(joints, 2)
                if body not in (base, platform)
                and foot in self._pairs[base]
                and head in self._pairs[platform]
            }
            if len(legs) == 3 and sum(f[0] == h[0] == "P" for f, h in legs.values()) < 2:
                return base, platform, legs
        raise StructureError(
            _(
                "The links {links} are not a group that can be solved: three of them make a rigid "
                "triangle, or slides leave them loose. Describe a rigid part as one link."
            ).format(links=names)
        )

    def _struts(self, state: State, inputs: Quantity) -> tuple[dict[Body, State], list[_Strut]]:
        parts = {body: self.layout.parts(body, inputs) for body in self.group.bodies}

        def anchor(body: Body, joint: Joint) -> Anchor:
            pair = self._pairs[body][joint]
            if body == PLACED:
                return self.layout.known(pair, state)
            return self.layout.on_body(pair, parts[body])

        return parts, [
            _Strut(
                anchor(self._base, foot),
                anchor(self._platform, head),
                anchor(body, foot),
                anchor(body, head),
            )
            for body, (foot, head) in self._legs.items()
        ]

    def _conditions(self, struts: list[_Strut]) -> list[Leg]:
        # Measured from the first leg's ends, so that a distant origin costs no digits.
        zeros = struts[0].on_base.point, struts[0].on_platform.point
        return [strut.leg(*zeros, self.layout.size) for strut in struts]

    def legs_at(self, state: State, inputs: Array) -> list[list[Leg]]:
        """The three legs at each input, as plain numbers."""
        rows = []
        for kind, *fields in self._conditions(self._struts(without_rates(state), inputs)[1]):
            columns = [
                x.tolist() if x.ndim else [x.item()] * len(inputs) for x in map(np.asarray, fields)
            ]
            rows.append([Leg(kind, *row) for row in zip(*columns)])
        return [list(legs) for legs in zip(*rows)]

    def place(self, state: State, inputs: Array, choice: Array) -> State:
        """`choice` has two rows: the platform's origin and its angle, roughly."""
        parts, struts = self._struts(state, Jet.variable(inputs))
        legs = self._conditions(struts)
        z, turn = _solve_with_derivatives(legs, choice[0], choice[1].real)
        first = struts[0]
        platform = through(
            first.on_platform.point, z * self.layout.size + first.on_base.point, turn
        )
        bodies = {self._base: FIXED, self._platform: platform}
        bodies |= {body: strut.place(platform) for body, strut in zip(self._legs, struts)}
        placed = bodies.pop(PLACED)
        if placed is not FIXED:
            to_frame = placed.inverse()
            bodies = {body: to_frame.carry(placement) for body, placement in bodies.items()}
        return {
            link: bodies[body].carry(part) for body in bodies for link, part in parts[body].items()
        }


def _solve_with_derivatives(legs: list[Leg], z: Array, angle: Array) -> tuple[Jet, Jet]:
    plain = [Leg(kind, *map(value, fields)) for kind, *fields in legs]
    z, angle, _worst = polish(plain, z, angle, 30)
    jacobian = Jacobian(plain, z, np.exp(1j * angle))
    origin, swing = terms_of(z, len(z)), terms_of(angle, len(z))
    # Each Taylor term of the pose enters the same term of the residuals through the Jacobian.
    for order in (1, 2):
        turn = rotation(Jet(swing))
        errors = [residual(leg, Jet(origin), turn).terms[order] for leg in legs]
        origin[order], swing[order] = jacobian.cancel(errors)
    return Jet(origin), rotation(Jet(swing))
