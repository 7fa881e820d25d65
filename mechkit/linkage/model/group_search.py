"""Takes a linkage apart as the course does: from the driver outwards, the smallest group first.

A link that the placed links hold by two pairs needs no partner: it is a passive link. Failing
that, a dyad is looked for, and failing that, a larger group.
"""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from .assur_groups import Body, Group, Pair, make_group
from .rigid_sets import Constraint, Freedoms, Thing


class Joint(NamedTuple):
    """A pin with all its links, or a slide with its guide's link and then its sliding link."""

    name: str
    kind: Literal["R", "P"]
    links: tuple[str, ...]
    slope: float = 0.0  # of a slide's guide, from 0 up to π

    def slope_on(self, link: str) -> float:
        """A slide's direction in the axes of one of its two links."""
        return self.slope if link == self.links[0] else 0.0


class GroupSearch:
    """Places the bodies group by group. `known` numbers the links placed so far, in order.

    `passive` says that Chebyshev's count is too low, so some constraints must repeat others.
    """

    def __init__(
        self, known: Sequence[str], bodies: Sequence[Body], joints: Sequence[Joint], passive: bool
    ) -> None:
        self.known: dict[str, int] = {}
        self.waiting = {body: number for number, body in enumerate(bodies)}
        self._passive = passive
        self._body_of = {link: body for body in bodies for link in body}
        self._joints: dict[str, list[Joint]] = {link: [] for link in (*known, *self._body_of)}
        for joint in joints:
            for link in joint.links:
                self._joints[link].append(joint)
        self._file_order = {joint: number for number, joint in enumerate(joints)}
        self._holder: dict[Joint, str] = {}  # of each joint on a placed link: the first such link
        self._candidates: list[tuple[int, list[int], tuple[Body, ...]]] = []
        self._freedoms: Freedoms | None = None
        self._place(known)

    def groups(self) -> Iterator[Group]:
        """The groups in solving order. If the rest is loose, it stays in `waiting`."""
        while self.waiting and (bodies := self._small_set() or self._large_set()):
            group = make_group(bodies, *self._pairs(bodies))
            yield group
            self._place(group.links)

    def _place(self, links: Iterable[str]) -> None:
        """Count the links as known, and note the links and dyads that may now be held."""
        reached = []
        for link in links:
            self.known[link] = len(self.known)
            self.waiting.pop(self._body_of.get(link, ()), None)
            reached += [joint for joint in self._joints[link] if joint not in self._holder]
            for joint in self._joints[link]:
                self._holder.setdefault(joint, link)
        for body in self._waiting_on(reached):
            partners = self._waiting_on(j for j in self._joints_of(body) if j not in self._holder)
            for bodies in [(body,), *((body, other) for other in partners if other != body)]:
                bodies = self._in_file_order(bodies)
                numbers = [self.waiting[member] for member in bodies]
                heapq.heappush(self._candidates, (len(bodies), numbers, bodies))

    def _small_set(self) -> tuple[Body, ...]:
        """A passive link or a dyad, if the placed links hold one."""
        while self._candidates:
            *_order, bodies = heapq.heappop(self._candidates)
            if not all(body in self.waiting for body in bodies):
                continue
            outer, inner = self._pairs(bodies)
            if len(bodies) == 1 and len(outer) > 1 and not self._only_guided(bodies[0]):
                return bodies
            held_at_both_ends = len({self._body_of[pair.links[1]] for pair in outer}) == 2
            if held_at_both_ends and len(outer) == 2 and len(inner) == 1:
                # Two rods on one pin, or two slides along one link, only look like a dyad.
                slides = [pair for pair in (*outer, *inner) if pair.kind == "P"]
                alike = outer[0].name == outer[1].name or len(slides) > 1
                if not (self._passive and alike and self._hangs_on_one_link(bodies)):
                    return bodies
        return ()

    def _large_set(self) -> tuple[Body, ...]:
        """The smallest set of bodies that is held still, whatever its size."""
        if not self._passive:
            # Without repeated constraints, one hand-out of the freedoms serves every group.
            self._freedoms = self._freedoms or self._hand_out(Counter())
            placed = [body for body in self._body_of.values() if body not in self.waiting]
            self._freedoms.forget([*self._holder, *placed])
            return self._smallest(self._freedoms)
        # A set that hangs on one link is rigid by the count. If it is to move, as a rod on three
        # cranks does, one of its constraints is passive, and must not be counted.
        uncounted = self._between_riveted()
        first = found = self._smallest(self._hand_out(uncounted))
        for _round in range(len(self._file_order)):
            if not (found and self._hangs_on_one_link(found)):
                break
            body = max(found, key=self._likely_passive)
            uncounted[
                min(((body, j) for j in self._joints_of(body)), key=uncounted.__getitem__)
            ] += 1
            found = self._smallest(self._hand_out(uncounted))
        found = found or first
        if found and not self._has_rigid_part(found):
            return found
        # The count cannot tell which of these pairs are passive, so all the rest is one group.
        rest = tuple(self.waiting)
        crowded = 2 * sum(map(len, self._pairs(rest))) > 3 * len(rest)
        return rest if crowded and len(rest) > 1 else found

    def _has_rigid_part(self, bodies: Sequence[Body]) -> bool:
        """Whether, by the count, some of the bodies cannot move against each other."""
        plain = [body for body in bodies if len(body) == 1]
        own = {joint: None for body in plain for joint in self._joints_of(body)}
        among = [j._replace(links=tuple(k for k in j.links if (k,) in plain)) for j in own]
        joints = [joint for joint in among if len(joint.links) > 1]
        return any(
            any(GroupSearch(base, [b for b in plain if b != base], joints, False).groups())
            for base in plain
        )

    def _between_riveted(self) -> Counter[tuple[Body, Joint]]:
        """Where two bodies share several joints, all their constraints but three are passive."""
        uncounted: Counter[tuple[Body, Joint]] = Counter()
        for body in self.waiting:
            own = self._joints_of(body)
            for other in self._waiting_on(joint for joint in own if joint not in self._holder):
                if self._likely_passive(other) < self._likely_passive(body):
                    shared = [joint for joint in own if joint in self._joints_of(other)]
                    for number, joint in enumerate(shared[1:], 1):
                        uncounted[body, joint] = min(number, 2)
        return uncounted

    def _likely_passive(self, body: Body) -> tuple[bool, int, int]:
        """Sorts the bodies so that the plainest, and of those the last in the file, comes last."""
        return len(body) == 1, -len(self._joints_of(body)), self.waiting[body]

    def _hand_out(self, uncounted: Counter[tuple[Body, Joint]]) -> Freedoms:
        """Each pair has two constraints. Those of the likeliest passive links come last."""
        freedoms: dict[Thing, int] = dict.fromkeys(self.waiting, 3)
        constraints: list[Constraint] = []
        taken: set[Body] = set()
        for body in sorted(self.waiting, key=self._likely_passive):
            taken.add(body)
            for joint in self._joints_of(body):
                count = 2 - uncounted[body, joint]
                if joint in self._holder:
                    constraints += [(body,)] * count
                elif joint.kind == "R":
                    freedoms[joint] = 2
                    constraints += [(joint, body)] * count
                elif taken.issuperset(ends := tuple(self._body_of[link] for link in joint.links)):
                    constraints += [ends] * count
        return Freedoms(freedoms, constraints)

    def _smallest(self, freedoms: Freedoms) -> tuple[Body, ...]:
        attached = [b for b in self.waiting if any(j in self._holder for j in self._joints_of(b))]
        held = set(freedoms.smallest_held(attached))
        return tuple(body for body in self.waiting if body in held)

    def _pairs(self, bodies: Sequence[Body]) -> tuple[list[Pair], list[Pair]]:
        """Outer and inner pairs. A pin of several links is fixed in the one placed first."""
        inside: dict[Joint, list[str]] = {}
        for body in bodies:
            for joint in self._joints_of(body):
                inside.setdefault(joint, []).extend(link for link in body if link in joint.links)
        outer, inner = [], []
        for joint, links in inside.items():
            if holder := self._holder.get(joint):
                outer += [Pair(joint.name, joint.kind, (holder, link)) for link in links]
            else:
                inner += [Pair(joint.name, joint.kind, (links[0], link)) for link in links[1:]]
        return outer, inner

    def _only_guided(self, body: Body) -> bool:
        """Whether the placed links hold the body by parallel slides alone, so that it can run."""
        held = [joint for joint in self._joints_of(body) if joint in self._holder]
        return len(body) == 1 and all_parallel(held, body[0])

    def _hangs_on_one_link(self, bodies: Sequence[Body]) -> bool:
        """Whether the driver has no way to move these bodies against each other."""
        if any(len(body) > 1 for body in bodies):
            return False
        outer = {j for body in bodies for j in self._joints_of(body) if j in self._holder}
        holders = Counter(link for joint in outer for link in joint.links if link in self.known)
        return len(outer) in holders.values()

    def _joints_of(self, body: Body) -> list[Joint]:
        if len(body) == 1:
            return self._joints[body[0]]
        both = {joint for link in body for joint in self._joints[link]}
        return sorted(both, key=self._file_order.__getitem__)

    def _waiting_on(self, joints: Iterable[Joint]) -> list[Body]:
        links = (link for joint in joints for link in joint.links if link not in self.known)
        return list(dict.fromkeys(self._body_of[link] for link in links))

    def _in_file_order(self, bodies: Iterable[Body]) -> tuple[Body, ...]:
        return tuple(sorted(bodies, key=self.waiting.__getitem__))


def all_parallel(joints: Sequence[Joint], link: str) -> bool:
    """Whether these joints of a link are all slides, in one direction."""
    slides_only = all(joint.kind == "P" for joint in joints)
    return slides_only and len({joint.slope_on(link) for joint in joints}) == 1
