"""Force analysis of a class II linkage in the textbook's order, one equation at a time.

Each equation holds only as many unknowns as it can give: one for moments, two for a polygon.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..forces.reactions import Forces
from ..model.structure import Body, Group, Pair, decompose
from .free_bodies import (
    Action,
    Balancing,
    actions_on,
    component,
    named_loads,
    pair_place,
    require_forces,
)
from .polygons import heading, require_dyads, turned


@dataclass(frozen=True, eq=False)
class Equation:
    """The equilibrium of `links` under `actions`, which gives the `unknown` ones.

    It sums the moments about `centre`, a pair, or else it sums the forces.
    """

    links: Body
    actions: tuple[Action, ...]
    unknown: tuple[Action, ...]
    centre: Pair | None = None


@dataclass(frozen=True, eq=False)
class Cut:
    """Links cut free, and the equations that solve them: a `group`, or the driven link."""

    links: Body
    group: Group | None
    actions: tuple[Action, ...]
    equations: tuple[Equation, ...]


def force_analysis(forces: Forces, balancing: Balancing = "moment") -> list[Cut]:
    """The groups from the last to the first, and the input link or the cylinder's piston."""
    require_forces(forces)
    require_dyads(forces.motion.mechanism)
    return list(_Analysis(forces, balancing).cuts())


class _Analysis:
    def __init__(self, forces: Forces, balancing: Balancing) -> None:
        self.forces, self.balancing, self.motion = forces, balancing, forces.motion
        self.structure = decompose(self.motion.mechanism)
        self.loads = named_loads(self.motion)
        # A pin whose force is still sought as two parts, and the pin that its n part points at.
        self.split: dict[Pair, Pair] = {}

    def cuts(self) -> Iterator[Cut]:
        driver = self.structure.driver_pair
        for group in reversed(self.structure.groups):
            equations = tuple(self.dyad(group))
            whole = next((e.actions for e in equations if len(e.links) == len(group.links)), None)
            yield Cut(group.links, group, whole or self.actions(group.links), equations)
            if set(driver.links) <= set(group.links):
                yield self.driven(self.motion.mechanism.slides[driver.name].link)
        yield from map(self.driven, self.structure.input_links)

    def dyad(self, group: Group) -> Iterator[Equation]:
        (inner,), (first, last), (near, far) = group.inner, group.outer, group.bodies
        if group.kind in ("RRR", "RRP"):
            self.split = {pair: inner for pair in group.outer if pair.kind == "R"}
            for pair, body in zip(self.split, group.bodies):
                yield self.moments(body, inner, pair)
            yield self.polygon(group.links, first, last)
            self.split = {}
            yield self.polygon(near, inner)
            if last.kind == "P":
                yield self.moments(far, inner, last)
        elif group.kind == "RPR":
            if self.motion.mechanism.slides[inner.name].link in far:  # start from the block
                first, last, near = last, first, far
            self.split = {first: last}
            yield self.moments(group.links, last, first)
            yield self.polygon(near, first, inner)
            self.split = {}
            yield self.polygon(group.links, last)
            yield self.moments(near, first, inner)
        elif group.kind == "PRP":
            yield self.polygon(group.links, first, last)
            yield self.polygon(near, inner)
            yield self.moments(near, inner, first)
            yield self.moments(far, inner, last)
        else:
            yield self.polygon(far, inner, last)
            yield self.polygon(near, first)
            yield self.moments(near, first, inner)
            yield self.moments(far, first, last)

    def driven(self, link: str) -> Cut:
        pair, actions = self.structure.driver_pair, self.actions((link,))
        (drive,) = (action for action in actions if action.kind == "drive")
        if pair.kind == "R":
            equations = Equation((link,), actions, (drive,), pair), self.polygon((link,), pair)
        else:
            pins = (p for p in self.structure.pairs if p.kind == "R" and link in p.links)
            equations = (
                Equation((link,), actions, (drive, _reactions(actions, pair)[0])),
                self.moments((link,), next(pins, pair), pair),
            )
        return Cut((link,), None, actions, equations)

    def moments(self, links: Body, centre: Pair, pair: Pair) -> Equation:
        """Gives a pin's part τ, or a guide's moment."""
        actions = self.actions(links)
        return Equation(links, actions, (_reactions(actions, pair)[-1],), centre)

    def polygon(self, links: Body, *pairs: Pair) -> Equation:
        """Gives the whole force of one pin, or the normal forces of two pairs."""
        actions = self.actions(links)
        return Equation(links, actions, tuple(_reactions(actions, pair)[0] for pair in pairs))

    def actions(self, links: Body) -> tuple[Action, ...]:
        found = []
        for action in actions_on(self.forces, links, self.balancing, self.loads):
            if action.kind == "reaction" and action.pair and action.pair in self.split:
                found += self.parts(action, action.pair, self.split[action.pair])
            else:
                found.append(action)
        return tuple(found)

    def parts(self, force: Action, pin: Pair, towards: Pair) -> list[Action]:
        along: np.ndarray = heading(pair_place(self.motion, towards) - force.place)
        force = replace(force, reference=(pin.name, towards.name))
        return [
            component(force, along, force.symbol + "^{n}"),
            component(force, turned(along), force.symbol + "^{τ}"),
        ]


def _reactions(actions: tuple[Action, ...], pair: Pair) -> list[Action]:
    """A pair's whole force; or its parts n and τ; or a guide's normal force and moment."""
    return [action for action in actions if action.pair == pair and action.kind == "reaction"]
