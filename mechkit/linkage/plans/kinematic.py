"""Velocity and acceleration plans of a class II linkage, for all inputs of a sweep at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np

from ..model import FRAME, Slide
from ..model.structure import Group, decompose
from ..motion.results import Motion, require_motion
from .polygons import Arrow, Plan, guide_direction, require_dyads, turned

SUBSCRIPT_DIGITS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def velocity_plan(motion: Motion, centres: bool = True) -> Plan:
    """The velocity plan. `centres` adds the centres of mass, lettered s."""
    return _Construction(motion, order=1).plan(centres)


def acceleration_plan(motion: Motion, centres: bool = True) -> Plan:
    """The acceleration plan. Normal parts end at letters n, and Coriolis parts at letters k."""
    return _Construction(motion, order=2).plan(centres)


@dataclass(frozen=True, eq=False)
class _Point:
    """A point of one link: its name in equations, its place, and its image on the plan."""

    name: str
    link: str
    place: np.ndarray
    image: np.ndarray


class _Construction:
    """Builds a plan as the course does: from known points, by two kinds of step.

    A step along a link adds the turning about a known point of it. A step across a slide goes to
    the coincident point of the other link, and adds the sliding.
    """

    def __init__(self, motion: Motion, order: int) -> None:
        require_motion(motion)
        require_dyads(motion.mechanism)
        self.motion, self.order, self.mech = motion, order, motion.mechanism
        self.structure = decompose(self.mech)
        self.symbol = "v" if order == 1 else "a"
        self.zero = np.zeros((len(motion.inputs), 2))
        taken = {name.lower() for link in self.mech.links.values() for name in link.points}
        pole = "p" if order == 1 else "π"
        self.points = {pole + "′" * (pole in taken): self.zero}
        self.letters: dict[str, str] = {}
        self.arrows: dict[str, Arrow] = {}
        self.equations: list[str] = []
        # The first known point of each link, about which the link is taken to turn.
        self.bases: dict[str, _Point] = {}

    def plan(self, centres: bool) -> Plan:
        mech, solved = self.mech, {FRAME}
        for name in mech.links[FRAME].points:
            if name in mech.pins:
                self.mark(self.named(name, FRAME))
        if mech.driver.kind == "link":
            pivot = self.structure.driver_pair.name
            self.bases[mech.driver.name] = self.named(pivot, mech.driver.name)
            solved.add(mech.driver.name)
        self.complete(solved)
        for group in self.structure.groups:
            self.dyad(group)
            solved.update(group.links)
            self.complete(solved)
        images = tuple(self.outlines(centres))
        quantity: Literal["velocity", "acceleration"]
        quantity = "velocity" if self.order == 1 else "acceleration"
        return Plan(quantity, self.points, (*self.arrows.values(),), (*self.equations,), images)

    def complete(self, solved: set[str]) -> None:
        """Find the remaining points of the solved links, and of a link driven along one of them."""
        if self.mech.driver.kind == "slide":
            slide = self.mech.slides[self.mech.driver.name]
            for known, other in ((slide.on, slide.link), (slide.link, slide.on)):
                if known in solved and other not in self.bases and other != FRAME:
                    target = self.any_point(other)
                    self.equate(target, self.across(self.reach(known, target), target, slide))
                    solved.add(other)
        for link in sorted(solved - {FRAME}, key=self.structure.numbers.__getitem__):
            for name in self.mech.links[link].points:
                if name not in self.letters:
                    # Once two points of a link are on the plan, the rest follow by similarity.
                    point, whole = self.named(name, link), link not in self.structure.input_links
                    self.equate(point, self.along(self.bases[link], point, whole))

    def dyad(self, group: Group) -> None:
        """Write one point's motion twice, coming from each of the two outer pairs."""
        (inner,) = group.inner
        if inner.kind == "R":
            target = self.named(inner.name, inner.links[0])
        else:
            # Follow the block's pin; the unknown is the point under it on the other link.
            block = self.mech.slides[inner.name].link
            side = int(block in group.bodies[1] and group.outer[1].kind == "R")
            (far,) = set(inner.links) - set(group.bodies[side])
            pin = group.outer[side]
            target = self.coincident(self.named(pin.name, pin.links[1]), far)
        for pair, body in zip(group.outer, group.bodies, strict=True):
            known, link = pair.links
            point = self.coincident(target, link)
            if pair.kind == "R":
                self.bases[link] = self.named(pair.name, link)
                terms = self.along(self.bases[link], point)
            else:
                terms = self.across(self.reach(known, target), point, self.mech.slides[pair.name])
            # The way may lead through a driving cylinder, and through the inner slide.
            slides = [] if link in inner.links else [self.structure.driver_pair]
            slides += [inner] if inner.kind == "P" and target.link not in body else []
            for slide in slides:
                following = self.coincident(target, *(set(slide.links) - {point.link}))
                self.mark(point)
                terms += self.across(point, following, self.mech.slides[slide.name])[1:]
                point = following
            self.equate(target, terms)

    def reach(self, link: str, target: _Point) -> _Point:
        """The point of a solved link that lies under `target`, entered on the plan."""
        point = self.coincident(target, link)
        if link != FRAME and point.name not in self.letters:
            self.equate(point, self.along(self.bases[link], point))
        return point

    def along(self, base: _Point, point: _Point, whole: bool = False) -> list[str]:
        if point.name == base.name:
            return [self.term(base.name)]
        radius, name = point.place - base.place, point.name + base.name
        omega = self.motion.omega(point.link)[:, None]
        if self.order == 1:
            return self.chain(base, [(self.term(name), "relative", omega * turned(radius))])
        tangential = self.motion.epsilon(point.link)[:, None] * turned(radius)
        normal = -(omega**2) * radius
        if whole:
            return self.chain(base, [(self.term(name), "relative", normal + tangential)])
        parts = [(self.term(name, "n"), "normal", normal)]
        # A crank at constant speed has no tangential part, and textbooks write none.
        if self.motion.input_acceleration.any() or point.link not in self.structure.input_links:
            parts.append((self.term(name, "τ"), "tangential", tangential))
        return self.chain(base, parts, "n" + self.index(point.link))

    def across(self, base: _Point, point: _Point, slide: Slide) -> list[str]:
        self.bases.setdefault(point.link, point)
        direction = guide_direction(self.motion, slide) * (1 if point.link == slide.link else -1)
        sliding = self.motion.slide_travel(slide.name, 1)[:, None] * direction
        name = point.name + base.name
        if self.order == 1:
            return self.chain(base, [(self.term(name), "sliding", sliding)])
        relative = self.motion.slide_travel(slide.name, 2)[:, None] * direction
        parts = [(self.term(name, "r"), "sliding", relative)]
        if self.turns(slide.link):
            coriolis = 2 * self.motion.omega(slide.link)[:, None] * turned(sliding)
            parts.insert(0, (self.term(name, "k"), "coriolis", coriolis))
        return self.chain(base, parts, "k" + self.index(point.link))

    def turns(self, link: str) -> bool:
        """False for the frame and for links tied to it by slides alone."""
        fixed = {FRAME}
        for _round in self.mech.slides:
            for slide in self.mech.slides.values():
                if fixed & {slide.link, slide.on}:
                    fixed |= {slide.link, slide.on}
        return link not in fixed

    def chain(
        self, base: _Point, parts: list[tuple[str, str, np.ndarray]], corner: str = ""
    ) -> list[str]:
        """Lay the parts head to tail from a known point; return the terms of their sum."""
        tip = base.image
        for count, (symbol, kind, vector) in enumerate(parts):
            if count:
                self.letter(corner, tip)
            self.arrows[symbol] = Arrow(symbol, kind, tip, vector)
            tip = tip + vector
        return [self.term(base.name), *(part[0] for part in parts)]

    def equate(self, point: _Point, terms: list[str]) -> None:
        self.mark(point)
        self.equations.append(f"{self.term(point.name)} = {' + '.join(terms)}")

    def mark(self, point: _Point, kind: str = "absolute") -> None:
        if point.name not in self.letters:
            self.letters[point.name] = self.letter(point.name.lower(), point.image)
            if point.link != FRAME:
                symbol = self.term(point.name)
                self.arrows[symbol] = Arrow(symbol, kind, self.zero, point.image)

    def letter(self, wanted: str, image: np.ndarray) -> str:
        while wanted in self.points:
            wanted += "′"
        self.points[wanted] = image
        return wanted

    def outlines(self, centres: bool) -> Iterator[tuple[str, str]]:
        for name, link in self.mech.links.items():
            corners = list(link.points)
            if name == FRAME:
                continue
            if centres and link.mass and link.centre not in link.points.values():
                centre = self.at("S" + self.index(name), name, link.centre)
                self.mark(centre, "centre")
                corners.append(centre.name)
            yield from combinations((self.letters[corner] for corner in corners), 2)

    def term(self, subscript: str, superscript: str = "") -> str:
        return f"{self.symbol}_{{{subscript}}}" + (f"^{{{superscript}}}" if superscript else "")

    def index(self, link: str) -> str:
        return str(self.structure.numbers[link]).translate(SUBSCRIPT_DIGITS)

    def at(self, name: str, link: str, local: tuple[float, float]) -> _Point:
        place, image = (self.motion.point(link, local, order) for order in (0, self.order))
        return _Point(name, link, place, image)

    def named(self, name: str, link: str) -> _Point:
        return self.at(name, link, self.mech.links[link].points[name])

    def any_point(self, link: str) -> _Point:
        """A pin of the link, or else another of its points."""
        names = sorted(self.mech.links[link].points, key=lambda name: name not in self.mech.pins)
        return (
            self.named(names[0], link) if names else self.at("O" + self.index(link), link, (0, 0))
        )

    def coincident(self, point: _Point, link: str) -> _Point:
        """The point of `link` that lies where `point` does, such as B₃ under the pin B."""
        name = point.name.removesuffix(self.index(point.link))
        if link == point.link:
            return point
        for candidate in (point.name, name):
            if candidate in self.mech.links[link].points:
                return self.named(candidate, link)
        origin = self.at("", link, (0, 0))
        radius, omega = point.place - origin.place, self.motion.omega(link)[:, None]
        if self.order == 1:
            image = origin.image + omega * turned(radius)
        else:
            epsilon = self.motion.epsilon(link)[:, None]
            image = origin.image + epsilon * turned(radius) - omega**2 * radius
        return _Point(name + self.index(link), link, point.place, image)
