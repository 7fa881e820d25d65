"""How many freedoms a linkage has, and how it splits into its driver and Assur groups.

Only the pairs count here, not the lengths. Where there are more pairs than the motion needs, the
extra ones are set apart as passive constraints; whether they fit is found when the links move.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from types import MappingProxyType

from ...errors import InputError, StructureError
from ...i18n import _
from ...limits import MAX_LINKS
from .assur_groups import Body as Body
from .assur_groups import Group as Group
from .assur_groups import Pair as Pair
from .group_search import GroupSearch, Joint, all_parallel
from .mechanism import Mechanism
from .parts import FRAME, Coordinate

# Guides whose angles agree to this many decimals of a radian are parallel.
SLOPE_DECIMALS = 9
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_TENS = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC")
ROMAN = tuple("C" * (n // 100) + _TENS[n // 10 % 10] + _UNITS[n % 10] for n in range(MAX_LINKS))


@dataclass(frozen=True)
class Structure:
    """What `decompose` finds.

    `mobility` is the true number of freedoms, 1. `groups` are the Assur groups in the order of
    attachment, `driver_pair` is where the drive acts, and `numbers` gives each link its number,
    with 0 for the frame. `passive` lists the links and pairs that only repeat other constraints;
    they are in no Assur group.
    """

    mobility: int
    groups: tuple[Group, ...]
    driver_pair: Pair
    numbers: Mapping[str, int]
    passive: tuple[Group, ...] = ()

    @cached_property
    def steps(self) -> tuple[Group, ...]:
        """The Assur groups and the passive links, in the order in which they are placed."""
        placing = [group for group in (*self.groups, *self.passive) if group.links]
        return tuple(sorted(placing, key=lambda group: self.numbers[group.links[0]]))

    @cached_property
    def pairs(self) -> tuple[Pair, ...]:
        """Every pair: the driver's, each group's, and the passive ones last."""
        groups = (*self.groups, *self.passive)
        return (self.driver_pair, *(pair for group in groups for pair in group.pairs))

    @property
    def redundant(self) -> int:
        """The number q of passive constraints, so that the mobility is 3n − 2·p1 + q."""
        return sum(group.redundant for group in self.passive)

    @property
    def input_links(self) -> tuple[str, ...]:
        """The link that the driver moves against the frame; none for a cylinder between links."""
        links = self.driver_pair.links
        return tuple(link for link in links if link != FRAME) if FRAME in links else ()

    @property
    def formula(self) -> str:
        """The structural formula, such as "I(0, 1) → II(2, 3)". Passive links are left out."""

        def written(assur_class: int, bodies: Iterable[Body]) -> str:
            numbers = ("+".join(str(self.numbers[link]) for link in body) for body in bodies)
            return f"{ROMAN[assur_class]}({', '.join(numbers)})"

        first = written(1, [(link,) for link in (FRAME, *self.input_links)])
        return " → ".join([first, *(written(g.assur_class, g.bodies) for g in self.groups)])

    @property
    def passive_note(self) -> str:
        """A few sentences that name the passive constraints; empty if there are none."""
        if not self.passive:
            return ""
        return _(
            "The mechanism moves all the same, because some constraints only repeat others. "
            "These passive constraints come from: {parts}. Their number is q = {q}, so the true "
            "mobility is W + q = 1. They are left out of the Assur groups."
        ).format(parts="; ".join(map(passive_name, self.passive)), q=self.redundant)


def passive_name(group: Group) -> str:
    """One entry of `Structure.passive` in words."""
    pairs = ", ".join(dict.fromkeys(pair.name for pair in group.pairs))
    if not group.links:
        return _("the pair {pairs}").format(pairs=pairs)
    if len(group.links) == 1:
        return _("the link {links} with the pairs {pairs}").format(
            links=group.links[0], pairs=pairs
        )
    return _("the links {links} with the pairs {pairs}").format(
        links=", ".join(group.links), pairs=pairs
    )


def count_mobility(mech: Mechanism) -> tuple[int, int, int]:
    """Chebyshev's count (n, p1, W): moving links, pairs, and W = 3n − 2·p1.

    A pin through k links counts as k − 1 pairs. The count knows nothing of passive constraints,
    so W can be 0 or less for a mechanism that moves.

    >>> import mechkit as mk
    >>> count_mobility(mk.FourBar(4, 1, 3, 3).mechanism())
    (3, 4, 1)
    """
    require_mechanism(mech)
    moving = len(mech.links) - 1
    pairs = sum(len(links) - 1 for links in mech.pins.values()) + len(mech.slides)
    return moving, pairs, 3 * moving - 2 * pairs


def decompose(mech: Mechanism) -> Structure:
    """The structure by the pairs alone. The public `decompose` also tries the passive ones."""
    mobility = count_mobility(mech)[2]
    if mobility > 1:
        raise _too_few_pairs(mech)
    joints = [Joint(name, "R", links) for name, links in mech.pins.items()]
    for slide in mech.slides.values():
        slope = round(slide.angle % math.pi, SLOPE_DECIMALS) % round(math.pi, SLOPE_DECIMALS)
        joints.append(Joint(slide.name, "P", (slide.on, slide.link), slope))
    found = _split(tuple(mech.links), tuple(joints), mech.driver, mobility < 1)
    if isinstance(found, Structure):
        return found
    if mobility < 1:
        raise too_many_pairs(mech)
    raise StructureError(
        _(
            "The count gives W = 1, but {links} have too many pairs and cannot move, while "
            "another part is loose. Check which links each pin and slide joins."
        ).format(links=", ".join(found))
    )


def require_mechanism(mech: object) -> None:
    """Refuse anything but a mechanism, with advice on how to get one."""
    if not isinstance(mech, Mechanism):
        raise InputError(
            _("A mechanism is needed here, not {kind}. Get one from mk.load or mk.loads.").format(
                kind=type(mech).__name__
            )
        )


def written_count(mech: Mechanism) -> str:
    """The sentence with which a message on the wrong mobility opens."""
    moving, pairs, mobility = count_mobility(mech)
    return _("The mobility is W = 3·{n} − 2·{p} = {w}, but one driver needs W = 1.").format(
        n=moving, p=pairs, w=mobility
    )


def too_many_pairs(mech: Mechanism) -> StructureError:
    """The error for a chain that is rigid by the count, and in truth."""
    advice = _("There are too many pairs: remove one, or add a link.")
    return StructureError(f"{written_count(mech)} {advice}")


def _too_few_pairs(mech: Mechanism) -> StructureError:
    parts = [written_count(mech), _("A pair is missing, or there is a link too many.")]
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
    parts.append(
        _(
            "Or the mechanism truly has {w} freedoms and needs {w} drivers, while a file has one. "
            "Then hold the other drivers still: remove each such link, and give its pins to the "
            "frame at the places where they are to stay."
        ).format(w=count_mobility(mech)[2])
    )
    return StructureError(" ".join(parts))


@lru_cache(maxsize=64)
def _split(
    links: tuple[str, ...], joints: tuple[Joint, ...], driver: Coordinate, passive: bool
) -> Structure | tuple[str, ...]:
    """The structure, or else the links that have too many pairs."""
    driving = _driving_joint(joints, driver)
    ends = (FRAME, driver.name) if driving.kind == "R" else (driving.links[0], driving.links[1])
    driver_pair = Pair(driving.name, driving.kind, ends)
    driven = tuple(link for link in links if link in ends)
    repeated = _repeated_slides(joints, driving) if passive else []
    joints = tuple(joint for joint in joints if joint not in repeated)
    if sum(set(driven) <= set(joint.links) for joint in joints) > 1:
        return driven
    _refuse_parallel_slides(links, joints, driven)

    known = [FRAME, *(link for link in driven if link != FRAME and FRAME in driven)]
    bodies = dict.fromkeys(driven if k in driven else (k,) for k in links if k not in known)
    others = [joint for joint in joints if joint.kind == "R" or joint != driving]
    search = GroupSearch(known, list(bodies), others, passive)
    groups: list[Group] = []
    extra: list[Group] = []
    for group in search.groups():
        locks_the_driver = len(group.bodies) == 1 and len(group.links) > 1
        joined = {frozenset(pair.links) for pair in group.inner}
        crowded = group.redundant or len(joined) < len(group.inner)
        if (crowded and not passive) or group.order < 2 or locks_the_driver:
            return group.links
        (extra if group.redundant else groups).append(group)
    if search.waiting:
        return tuple(link for body in search.waiting for link in body)
    for name, kind, (one, two), _slope in repeated:
        extra.append(Group((), (Pair(name, kind, (one, two)),), (), 0, 2))
    return Structure(1, tuple(groups), driver_pair, MappingProxyType(search.known), tuple(extra))


def _driving_joint(joints: Sequence[Joint], driver: Coordinate) -> Joint:
    for joint in joints:
        if driver.kind == "slide" and (joint.kind, joint.name) == ("P", driver.name):
            return joint
        pivots = joint.kind == "R" and {FRAME, driver.name} <= set(joint.links)
        if driver.kind == "link" and driver.name != FRAME and pivots:
            return joint
    raise StructureError(
        _("The driver {name} must be a slide, or a link that is pinned to the frame.").format(
            name=driver.name
        )
    )


def _repeated_slides(joints: Sequence[Joint], driving: Joint) -> list[Joint]:
    """Each further slide between two links that have one, as for a ram in two guides."""
    first = {frozenset(driving.links): driving} if driving.kind == "P" else {}
    slides = [joint for joint in joints if joint.kind == "P"]
    return [slide for slide in slides if first.setdefault(frozenset(slide.links), slide) != slide]


def _refuse_parallel_slides(links: Sequence[str], joints: Sequence[Joint], driven: Body) -> None:
    joints_of: dict[str, list[Joint]] = {link: [] for link in links}
    for joint in joints:
        for link in joint.links:
            joints_of[link].append(joint)
    for link, own in joints_of.items():
        if link not in (FRAME, *driven) and len(own) > 1 and all_parallel(own, link):
            raise StructureError(
                _(
                    "The link {link} is held only by the parallel slides {slides}, so nothing "
                    "fixes its place along them. Turn one guide, or make one of the pairs a pin."
                ).format(link=link, slides=", ".join(joint.name for joint in own))
            )
