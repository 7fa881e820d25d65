"""Pairs and Assur groups as plain data, and the rule that gives a group its class."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

# One link, or the two links of the driving slide, which is frozen at each input.
Body = tuple[str, ...]

# The search for the longest ring is exact for any group that is drawn by hand, and ends here.
MOST_RING_STEPS = 20_000


@dataclass(frozen=True)
class Pair:
    """A pin ("R") or a slide ("P") between two links.

    `name` is the pin's point or the slide's name. In a group's outer pair, `links` has the link
    that is placed earlier first.
    """

    name: str
    kind: Literal["R", "P"]
    links: tuple[str, str]


@dataclass(frozen=True)
class Group:
    """An Assur group: links that cannot move once the links before them are held.

    `outer` pairs attach it to earlier links, and `inner` pairs join its own. `assur_class` is 2
    for a dyad. Each of `bodies` is one link, or the two links of the driving cylinder.

    The entries of `Structure.passive` have the same form. Their class is 0, and `redundant`
    counts the constraints that they repeat.
    """

    bodies: tuple[Body, ...]
    outer: tuple[Pair, ...]
    inner: tuple[Pair, ...]
    assur_class: int
    redundant: int = 0

    @property
    def links(self) -> tuple[str, ...]:
        """The names of the group's links."""
        return tuple(link for body in self.bodies for link in body)

    @property
    def pairs(self) -> tuple[Pair, ...]:
        """The outer pairs, then the inner ones."""
        return self.outer + self.inner

    @property
    def order(self) -> int:
        """The group's order: the number of its outer pairs."""
        return len(self.outer)

    @property
    def kind(self) -> str:
        """A dyad's first outer, inner and second outer pair, such as "RRP"; otherwise ""."""
        if self.assur_class != 2:
            return ""
        return self.outer[0].kind + self.inner[0].kind + self.outer[1].kind


def make_group(bodies: Sequence[Body], outer: Sequence[Pair], inner: Sequence[Pair]) -> Group:
    """The group of these bodies and pairs, with its class."""
    redundant = 2 * (len(outer) + len(inner)) - 3 * len(bodies)
    if redundant:
        return Group(tuple(bodies), tuple(outer), tuple(inner), 0, redundant)
    body_of = {link: body for body in bodies for link in body}
    if len(bodies) == 2:
        # A dyad is spelt from its pin to its slide: RRP, never PRR.
        outer = sorted(outer, key=lambda p: (p.kind == "P", bodies.index(body_of[p.links[1]])))
        return Group(tuple(body_of[pair.links[1]] for pair in outer), tuple(outer), (*inner,), 2)
    neighbours: dict[Body, list[Body]] = {body: [] for body in bodies}
    for pair in inner:
        one, two = (body_of[link] for link in pair.links)
        neighbours[one].append(two)
        neighbours[two].append(one)
    # Artobolevsky's class: the most inner pairs on one link, or around one ring of links.
    most_on_a_link = max(map(len, neighbours.values()))
    assur_class = max(3, most_on_a_link, _longest_ring(neighbours))
    return Group(tuple(bodies), tuple(outer), tuple(inner), assur_class)


def _longest_ring(neighbours: Mapping[Body, list[Body]]) -> int:
    """The most bodies in a closed ring that no pair cuts across."""
    longest = 0
    paths: list[tuple[Body, ...]] = [
        (body, other) for body in neighbours for other in neighbours[body] if other > body
    ]
    for path in paths:  # grows as it is read, the shorter paths first
        for body in neighbours[path[-1]]:
            across = any(other in path[1:-1] for other in neighbours[body])
            if body < path[0] or body in path or across:
                continue
            if path[0] in neighbours[body]:
                longest = max(longest, len(path) + 1)
            elif len(paths) < MOST_RING_STEPS:
                paths.append((*path, body))
    return longest
