"""Mobility, and the split of a linkage into Assur groups. Dimensions play no part here."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice
from types import MappingProxyType
from typing import Literal, NamedTuple

from ...errors import InputError, StructureError
from ...i18n import _
from .mechanism import FRAME, Coordinate, Mechanism

LARGEST_NAMED_GROUP = 8
MAX_SUBSETS = 20_000
ROMAN = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII")

# One link, or the two links of the driving slide, which is frozen at each input.
Body = tuple[str, ...]


@dataclass(frozen=True)
class Pair:
    """A pin ("R") or a slide ("P") between two links. An outer pair has the known link first."""

    name: str
    kind: Literal["R", "P"]
    links: tuple[str, str]


@dataclass(frozen=True)
class Group:
    """An Assur group. A dyad's `kind` spells its first outer, inner and second outer pair."""

    bodies: tuple[Body, ...]
    outer: tuple[Pair, ...]
    inner: tuple[Pair, ...]
    assur_class: int

    @property
    def links(self) -> tuple[str, ...]:
        return tuple(link for body in self.bodies for link in body)

    @property
    def pairs(self) -> tuple[Pair, ...]:
        return self.outer + self.inner

    @property
    def order(self) -> int:
        return len(self.outer)

    @property
    def kind(self) -> str:
        if len(self.bodies) != 2:
            return ""
        return self.outer[0].kind + self.inner[0].kind + self.outer[1].kind


@dataclass(frozen=True)
class Structure:
    """The groups in solving order, and the pair at which the driver acts."""

    mobility: int
    groups: tuple[Group, ...]
    driver_pair: Pair
    numbers: Mapping[str, int]

    @property
    def pairs(self) -> tuple[Pair, ...]:
        return (self.driver_pair, *(pair for group in self.groups for pair in group.pairs))

    @property
    def input_links(self) -> tuple[str, ...]:
        """The link that the driver moves against the frame; none for a cylinder between links."""
        links = self.driver_pair.links
        return tuple(link for link in links if link != FRAME) if FRAME in links else ()

    @property
    def formula(self) -> str:
        def written(assur_class: int, bodies: Iterable[Body]) -> str:
            numbers = ("+".join(str(self.numbers[link]) for link in body) for body in bodies)
            return f"{ROMAN[assur_class]}({', '.join(numbers)})"

        first = written(1, [(link,) for link in (FRAME, *self.input_links)])
        return " → ".join([first, *(written(g.assur_class, g.bodies) for g in self.groups)])


class _Joint(NamedTuple):
    name: str
    kind: Literal["R", "P"]
    links: tuple[str, ...]


def count_mobility(mech: Mechanism) -> tuple[int, int, int]:
    """Chebyshev's count: moving links n, pairs p1, and W = 3n − 2·p1."""
    require_mechanism(mech)
    moving = len(mech.links) - 1
    pairs = sum(len(links) - 1 for links in mech.pins.values()) + len(mech.slides)
    return moving, pairs, 3 * moving - 2 * pairs


def decompose(mech: Mechanism) -> Structure:
    """Split the mechanism into its driver and Assur groups."""
    if count_mobility(mech)[2] != 1:
        raise _wrong_mobility(mech)
    joints = [_Joint(name, "R", links) for name, links in mech.pins.items()]
    joints += [_Joint(slide.name, "P", (slide.on, slide.link)) for slide in mech.slides.values()]
    return _decompose(tuple(mech.links), tuple(joints), mech.driver)


def require_mechanism(mech: object) -> None:
    if not isinstance(mech, Mechanism):
        raise InputError(
            _("A mechanism is needed here, not {kind}. Get one from mk.load or mk.loads.").format(
                kind=type(mech).__name__
            )
        )


def _wrong_mobility(mech: Mechanism) -> StructureError:
    moving, pairs, mobility = count_mobility(mech)
    parts = [
        _("The mobility is W = 3·{n} − 2·{p} = {w}, but one driver needs W = 1.").format(
            n=moving, p=pairs, w=mobility
        )
    ]
    if mobility < 1:
        parts.append(_("There are too many pairs: remove one, or add a link."))
        return StructureError(" ".join(parts))
    parts.append(_("A pair is missing, or there is a link too many."))
    pins = mech.pins
    lone = [
        f"{point} ({link.name})"
        for link in mech.links.values()
        for point in link.points
        if point not in pins
    ]
    if lone:
        parts.append(
            _(
                "These points are on one link only: {points}. "
                "A pin needs the same name on each link that it joins."
            ).format(points=", ".join(lone))
        )
    return StructureError(" ".join(parts))


@lru_cache(maxsize=64)
def _decompose(links: tuple[str, ...], joints: tuple[_Joint, ...], driver: Coordinate) -> Structure:
    driver_pair = _driver_pair(joints, driver)
    driven = tuple(link for link in links if link in driver_pair.links)
    doubled = [joint for joint in joints if set(driven) <= set(joint.links)]
    if len(doubled) > 1:
        raise _locked(driven)
    known = [FRAME, *(link for link in driven if link != FRAME and FRAME in driven)]
    bodies = [driven if link in driven else (link,) for link in links if link not in known]
    bodies = list(dict.fromkeys(bodies))
    others = [joint for joint in joints if joint.kind == "R" or joint not in doubled]
    groups = []
    while bodies:
        group = _next_group(bodies, known, others)
        groups.append(group)
        known += group.links
        bodies = [body for body in bodies if body not in group.bodies]
    numbers = MappingProxyType({link: number for number, link in enumerate(known)})
    return Structure(1, tuple(groups), driver_pair, numbers)


def _driver_pair(joints: tuple[_Joint, ...], driver: Coordinate) -> Pair:
    for name, kind, links in joints:
        if driver.kind == "slide" and (kind, name) == ("P", driver.name):
            return Pair(name, "P", (links[0], links[1]))
        if driver.kind == "link" and kind == "R" and {FRAME} < {FRAME, driver.name} <= set(links):
            return Pair(name, "R", (FRAME, driver.name))
    raise StructureError(
        _("The driver {name} must be a slide, or a link that is pinned to the frame.").format(
            name=driver.name
        )
    )


def _locked(links: Iterable[str]) -> StructureError:
    return StructureError(
        _(
            "The count gives W = 1, but {links} have too many pairs and cannot move, while "
            "another part is loose. Check which links each pin and slide joins."
        ).format(links=", ".join(links))
    )


def _next_group(bodies: list[Body], known: list[str], joints: list[_Joint]) -> Group:
    """The smallest set of bodies that the known links hold rigidly."""
    joints_of = {body: [j for j in joints if not set(body).isdisjoint(j.links)] for body in bodies}
    for subset in islice(_connected_subsets(joints_of, set(known)), MAX_SUBSETS):
        touching = dict.fromkeys(joint for body in subset for joint in joints_of[body])
        outer, inner = _pairs(subset, known, touching)
        freedoms = 3 * len(subset) - 2 * (len(outer) + len(inner))
        if freedoms < 0 or (freedoms == 0 and len(outer) < 2):
            raise _locked(link for body in subset for link in body)
        if freedoms == 0:
            return _group(subset, outer, inner)
    raise StructureError(
        _(
            "The links {links} do not split into Assur groups of two or four links. "
            "Check their pairs, or choose another driver."
        ).format(links=", ".join(link for body in bodies for link in body))
    )


def _connected_subsets(
    joints_of: dict[Body, list[_Joint]], known: set[str]
) -> Iterator[tuple[Body, ...]]:
    """Connected sets of bodies that touch a known link: the smaller first, then in file order."""
    bodies = list(joints_of)
    index = {link: i for i, body in enumerate(bodies) for link in body}
    touched = [{link for joint in joints_of[body] for link in joint.links} for body in bodies]
    level: list[tuple[int, ...]] = [(i,) for i, links in enumerate(touched) if links & known]
    for _size in range(LARGEST_NAMED_GROUP):
        yield from (tuple(bodies[i] for i in subset) for subset in level)
        grown = (
            tuple(sorted((*subset, index[link])))
            for subset in level
            for i in subset
            for link in touched[i] - known
            if index[link] not in subset
        )
        level = sorted(set(islice(grown, 10 * MAX_SUBSETS)))


def _pairs(
    subset: tuple[Body, ...], known: list[str], joints: Iterable[_Joint]
) -> tuple[list[Pair], list[Pair]]:
    """A pin of several links is taken as fixed in the one that is placed first."""
    members = [link for body in subset for link in body]
    outer, inner = [], []
    for name, kind, links in joints:
        inside = [link for link in members if link in links]
        placed = [link for link in links if link in known]
        if placed:
            holder = min(placed, key=known.index)
            outer += [Pair(name, kind, (holder, link)) for link in inside]
        else:
            inner += [Pair(name, kind, (inside[0], link)) for link in inside[1:]]
    return outer, inner


def _group(bodies: tuple[Body, ...], outer: list[Pair], inner: list[Pair]) -> Group:
    body_of = {link: body for body in bodies for link in body}
    if len(bodies) == 2:
        outer.sort(key=lambda pair: (pair.kind == "P", bodies.index(body_of[pair.links[1]])))
        bodies = tuple(body_of[pair.links[1]] for pair in outer)
        return Group(bodies, tuple(outer), tuple(inner), 2)
    edges = [{body_of[link] for link in pair.links} for pair in inner]
    return Group(bodies, tuple(outer), tuple(inner), _largest_contour(bodies, edges))


def _largest_contour(bodies: tuple[Body, ...], edges: list[set[Body]]) -> int:
    """Artobolevsky's class: the most inner pairs on one link, or around one ring of links."""
    largest = max(sum(body in edge for edge in edges) for body in bodies)
    for size in range(max(largest, 3) + 1, len(bodies) + 1):
        for ring in map(set, combinations(bodies, size)):
            if all(sum(body in edge and edge <= ring for edge in edges) == 2 for body in ring):
                largest = size
    return max(largest, 3)
