"""Force plans, group by group, for all inputs of a sweep at once.

R_{12} is the force that link 1 puts on link 2. G is a weight, Φ an inertia force, F a working load.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..forces.reactions import Forces
from ..model.structure import Group, Pair, decompose
from .free_bodies import (
    Action,
    Balancing,
    actions_on,
    named_loads,
    pair_index,
    pair_place,
    pair_wrench,
    require_balancing,
    require_forces,
)
from .polygons import Arrow, Plan, guide_direction, heading, require_dyads, turned


@dataclass(frozen=True, eq=False)
class ForcePlan(Plan):
    """The closed polygon of the forces on `links`: a dyad, or the input link.

    `reactions` holds the whole force of each of their pairs, and `pairs` its pair's name.
    `places` says where each force acts. `torques` are the couples, which a polygon cannot show.
    """

    links: tuple[str, ...] = ()
    reactions: Mapping[str, np.ndarray] = field(default_factory=dict)
    pairs: Mapping[str, str] = field(default_factory=dict)
    places: Mapping[str, np.ndarray] = field(default_factory=dict)
    torques: Mapping[str, np.ndarray] = field(default_factory=dict)


def force_plans(forces: Forces, balancing: Balancing = "moment") -> tuple[ForcePlan, ...]:
    """The plans in the order of solving: the last dyad first, and the input link last.

    `forces` comes from `solve_forces`. Vectors are (n, 2), in N. Class II only. A crank is
    held by a `balancing` "moment", or by a "force" across it at its pin.
    """
    require_forces(forces)
    require_balancing(balancing)
    motion = forces.motion
    require_dyads(motion.mechanism)
    structure = decompose(motion.mechanism)
    loads = named_loads(motion)
    plans = [_Polygon(forces, loads).dyad(group) for group in reversed(structure.groups)]
    plans += [_Polygon(forces, loads).input_link(link, balancing) for link in structure.input_links]
    return tuple(plans)


class _Polygon:
    """Lays forces head to tail from the pole."""

    def __init__(self, forces: Forces, loads: list[Action]) -> None:
        self.forces, self.loads, self.motion = forces, loads, forces.motion
        self.mech = self.motion.mechanism
        self.structure = decompose(self.mech)
        self.pole = self.tip = np.zeros((len(self.motion.inputs), 2))
        self.arrows: list[Arrow] = []
        self.terms: list[str] = []
        self.reactions: dict[str, np.ndarray] = {}
        self.pairs: dict[str, str] = {}
        self.places: dict[str, np.ndarray] = {}
        self.torques: dict[str, np.ndarray] = {}

    def dyad(self, group: Group) -> ForcePlan:
        """As textbooks draw it: the unknown normal parts come first and last, and close it."""
        (inner,), (first, last) = group.inner, group.outer
        near = set(group.bodies[0])
        own = (*group.pairs, self.structure.driver_pair)
        self.outer(first, self.parts(first, inner, last))
        self.load(near, own)
        middle, first_terms = self.tip, list(self.terms)
        self.load(set(group.links) - near, own)
        self.outer(last, self.parts(last, inner, first)[::-1])
        (link,) = near & set(inner.links)
        symbol, force = self.reaction(inner, link)
        self.arrows.append(Arrow(symbol, "inner", middle, force))
        return self.plan(group.links, [self.terms, [*first_terms, symbol]])

    def input_link(self, link: str, balancing: Balancing) -> ForcePlan:
        pivot = self.structure.driver_pair
        self.load({link}, (pivot,))
        (drive,) = (a for a in actions_on(self.forces, [link], balancing, []) if a.kind == "drive")
        if drive.is_couple:
            self.torques[drive.symbol] = drive.value
        else:
            self.places[drive.symbol] = drive.place
            self.lay(drive.symbol, "load", drive.value)
        symbol, force = self.reaction(pivot, link)
        if pivot.kind == "R" and not drive.is_couple:
            force = self.reactions[symbol] = force - drive.value
        self.lay(symbol, "reaction", force)
        return self.plan((link,), [self.terms])

    def plan(self, links: tuple[str, ...], sums: list[list[str]]) -> ForcePlan:
        equations = tuple(" + ".join(terms) + " = 0" for terms in sums)
        return ForcePlan(
            "force", {"": self.pole}, tuple(self.arrows), equations, (),
            tuple(links), self.reactions, self.pairs, self.places, self.torques,
        )  # fmt: skip

    def lay(self, symbol: str, kind: str, force: np.ndarray) -> None:
        self.arrows.append(Arrow(symbol, kind, self.tip, force))
        self.terms.append(symbol)
        self.tip = self.tip + force

    def load(self, links: set[str], own: tuple[Pair, ...]) -> None:
        """Lay what is known: the reactions of groups solved earlier, then the loads."""
        for link in sorted(links, key=self.structure.numbers.__getitem__):
            for pair in self.structure.pairs:
                if link in pair.links and pair not in own:
                    symbol, force = self.reaction(pair, link, known=True)
                    self.lay(symbol, "known", force)
            for load in self.loads:
                if load.link == link and load.is_couple:
                    self.torques[load.symbol] = load.value
                elif load.link == link:
                    self.places[load.symbol] = load.place
                    self.lay(load.symbol, "load", load.value)

    def parts(self, pair: Pair, inner: Pair, other: Pair) -> list[tuple[str, np.ndarray]]:
        """The unit vectors n and τ into which an outer reaction is split, if it is."""
        if pair.kind == "P":
            along = guide_direction(self.motion, self.mech.slides[pair.name])
            rubs = pair.name in self.mech.friction
            return [("normal", turned(along)), ("tangential", along)] if rubs else []
        # n points at the pin about which moments are taken.
        centre = inner if inner.kind == "R" else other
        if centre.kind == "P":
            return []
        along = heading(pair_place(self.motion, centre) - pair_place(self.motion, pair))
        return [("normal", along), ("tangential", turned(along))]

    def outer(self, pair: Pair, parts: list[tuple[str, np.ndarray]]) -> None:
        symbol, force = self.reaction(pair, pair.links[1])
        if not parts:
            self.lay(symbol, "reaction", force)
            return
        self.arrows.append(Arrow(symbol, "reaction", self.tip, force))
        for kind, direction in parts:
            mark = "^{n}" if kind == "normal" else "^{τ}"
            self.lay(symbol + mark, kind, np.vecdot(force, direction)[:, None] * direction)

    def reaction(self, pair: Pair, link: str, known: bool = False) -> tuple[str, np.ndarray]:
        """The symbol and the force that the pair's other link puts on `link`."""
        symbol = f"R_{{{pair_index(self.mech, pair, link)}}}"
        force, _moment = pair_wrench(self.forces, pair, link)
        self.places[symbol] = pair_place(self.motion, pair)
        if not known:
            self.reactions[symbol], self.pairs[symbol] = force, pair.name
        return symbol, force
