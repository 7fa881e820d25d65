"""Force plans, group by group, and Zhukovsky's lever.

R_{12} is the force that link 1 puts on link 2. G is a weight, Φ an inertia force, F a working load.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from ...errors import InputError
from ...i18n import _
from ..forces.applied import applied_loads
from ..forces.reactions import Forces
from ..model import FRAME, Vector
from ..model.structure import Group, Pair, decompose
from ..motion.results import Motion, require_motion
from .polygons import Arrow, Plan, guide_direction, require_dyads, turned

FORCE_LETTERS = {"weight": "G", "inertia": "Φ", "load": "F"}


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


@dataclass(frozen=True, eq=False)
class LeverTerm:
    """One load on the lever: its moment about the pole, and its forces as (image, force).

    A torque is replaced by a couple at two points of its link, if the link has two.
    """

    symbol: str
    moment: np.ndarray
    forces: tuple[tuple[np.ndarray, np.ndarray], ...]


@dataclass(frozen=True, eq=False)
class Lever:
    """The velocity plan at unit input speed, turned 90° clockwise and loaded as a rigid lever."""

    motion: Motion
    terms: tuple[LeverTerm, ...]

    @property
    def drive(self) -> np.ndarray:
        """The balancing moment (or force) that holds the lever still."""
        return -sum((term.moment for term in self.terms), np.zeros(len(self.motion.inputs)))


def force_plans(forces: Forces) -> tuple[ForcePlan, ...]:
    """The plans in the order of solving: the last dyad first, and the input link last."""
    if not isinstance(forces, Forces):
        raise InputError(_("Forces are needed here. Get them from mk.solve_forces(motion)."))
    motion = forces.motion
    require_dyads(motion.mechanism)
    structure = decompose(motion.mechanism)
    loads = list(_named_loads(motion))
    plans = [_Polygon(forces, loads).dyad(group) for group in reversed(structure.groups)]
    plans += [_Polygon(forces, loads).input_link(link) for link in structure.input_links]
    return tuple(plans)


def zhukovsky_lever(motion: Motion, friction_power: np.ndarray | None = None) -> Lever:
    """The balancing moment from the loads alone, with no reaction found. Works for any class.

    The lever knows nothing of friction, unless it is given `Forces.friction_power`.
    """
    require_motion(motion)
    unit = motion.analogues()
    terms = []
    for load in _named_loads(motion):
        if load.at is not None:
            pushes = [(load.at, load.value)]
        elif ends := _farthest_points(motion, load.link):
            arm = motion.point(load.link, ends[1]) - motion.point(load.link, ends[0])
            push = turned(arm) * (load.value / np.vecdot(arm, arm))[:, None]
            pushes = [(ends[1], push), (ends[0], -push)]
        else:
            terms.append(LeverTerm(load.symbol, load.value * unit.omega(load.link), ()))
            continue
        placed = tuple((-turned(unit.point(load.link, at, 1)), force) for at, force in pushes)
        moment = np.sum([np.vecdot(turned(image), force) for image, force in placed], axis=0)
        terms.append(LeverTerm(load.symbol, moment, placed))
    if friction_power is not None and np.any(friction_power):
        speed = np.where(motion.speed == 0, np.inf, motion.speed)
        terms.append(LeverTerm("M_{μ}", -np.abs(friction_power) / speed, ()))
    return Lever(motion, tuple(terms))


def _farthest_points(motion: Motion, link: str) -> tuple[Vector, Vector] | None:
    points = sorted(set(motion.mechanism.links[link].points.values()))
    return max(
        combinations(points, 2), key=lambda ends: np.hypot(*np.subtract(*ends)), default=None
    )


@dataclass(frozen=True, eq=False)
class _Load:
    """A force at a point in the link's axes, or a torque if `at` is None."""

    symbol: str
    link: str
    at: Vector | None
    value: np.ndarray


def _named_loads(motion: Motion) -> Iterator[_Load]:
    numbers = decompose(motion.mechanism).numbers
    seen: set[str] = set()
    applied = applied_loads(motion)
    noise = 1e-12 * max((np.abs([*a.force.T, a.torque]).max() for a in applied), default=0)
    for load in applied:
        torque = "M_{{Φ{}}}" if load.kind == "inertia" else "M_{{{}}}"
        force = FORCE_LETTERS[load.kind] + "_{{{}}}"
        for pattern, at, value in ((force, load.at, load.force), (torque, None, load.torque)):
            if np.abs(value).max() > noise and load.link != FRAME:
                symbol = pattern.format(numbers[load.link])
                while symbol in seen:
                    symbol = symbol.replace("_", "′_")
                seen.add(symbol)
                yield _Load(symbol, load.link, at, value)


class _Polygon:
    """Lays forces head to tail from the pole."""

    def __init__(self, forces: Forces, loads: list[_Load]) -> None:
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

    def input_link(self, link: str) -> ForcePlan:
        pivot = self.structure.driver_pair
        self.load({link}, (pivot,))
        if pivot.kind == "R":
            self.torques["M_{d}"] = self.forces.drive
        else:
            slide = self.mech.slides[pivot.name]
            along = guide_direction(self.motion, slide) * (1 if slide.link == link else -1)
            self.places["F_{d}"] = self.place(pivot)
            self.lay("F_{d}", "load", self.forces.drive[:, None] * along)
        symbol, force = self.reaction(pivot, link)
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
                if load.link == link and load.at is None:
                    self.torques[load.symbol] = load.value
                elif load.link == link and load.at is not None:
                    self.places[load.symbol] = self.motion.point(link, load.at)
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
        angle = np.arctan2(*(self.place(centre) - self.place(pair)).T[::-1])
        along = np.stack([np.cos(angle), np.sin(angle)], axis=-1)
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

    def place(self, pair: Pair) -> np.ndarray:
        if pair.kind == "R":
            return self.motion.position(pair.name)
        return self.motion.point(self.mech.slides[pair.name].link, (0.0, 0.0))

    def reaction(self, pair: Pair, link: str, known: bool = False) -> tuple[str, np.ndarray]:
        """The symbol and the force that the pair's other link puts on `link`."""
        (source,) = set(pair.links) - {link}
        numbers = [str(self.structure.numbers[name]) for name in (source, link)]
        symbol = "R_{" + ("," if max(map(len, numbers)) > 1 else "").join(numbers) + "}"
        # A pin through three links is two pairs: this one carries all that hangs on `link` there.
        others = [p for p in self.structure.pairs if (p.name, p.kind) == (pair.name, pair.kind)]
        carried = {link}
        for _round in others:
            for other in others:
                if other != pair and carried & set(other.links):
                    carried |= set(other.links)
        force = np.sum([self.forces.reaction(pair.name, on=name) for name in sorted(carried)], 0)
        self.places[symbol] = self.place(pair)
        if not known:
            self.reactions[symbol], self.pairs[symbol] = force, pair.name
        return symbol, force
