"""Velocity and acceleration plans of a class II linkage, for all inputs of a sweep at once."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations
from typing import Literal

import numpy as np

from ..model import FRAME, Slide
from ..model.structure import Group, decompose
from ..motion.results import Motion, require_motion
from ..notation import lowered, point_symbol
from .polygons import Arrow, Plan, cross, guide_direction, heading, require_dyads, turned
from .relations import Part, Point, Relation, Stage

# Directions at a smaller angle than this, in radians, are in line.
IN_LINE = 1e-6


def velocity_plan(motion: Motion, centres: bool = True) -> Plan:
    """The velocity plan of a class II linkage, in m/s, at every input of `motion`.

    `centres` adds the centres of mass, lettered s. A higher group raises `StructureError`.

    >>> import mechkit as mk
    >>> plan = velocity_plan(mk.sweep(mk.FourBar(4, 1, 3, 3).mechanism(), [1.0], speed=10))
    >>> plan.equations[1]
    'v_{C} = v_{B} + v_{CB}'
    >>> plan.arrow("v_B").size.round(6)
    array([10.])
    """
    return Construction(motion, 1, centres).plan


def acceleration_plan(motion: Motion, centres: bool = True) -> Plan:
    """The acceleration plan of a class II linkage, in m/s², at every input of `motion`.

    Normal parts end at letters n, and Coriolis parts at letters k. `centres` adds the centres of
    mass, lettered s. A higher group raises `StructureError`.
    """
    return Construction(motion, 2, centres).plan


class Construction:
    """Builds a `plan` as the course does, and keeps the `stages` by which it did.

    It goes from known points by two kinds of step. A step along a link adds the turning about a
    known point of it. A step across a slide goes to the coincident point of the other link, and
    adds the sliding. `order` is 1 for velocities and 2 for accelerations.
    """

    def __init__(self, motion: Motion, order: int, centres: bool = True) -> None:
        require_motion(motion)
        require_dyads(motion.mechanism)
        self.motion, self.order, self.mech = motion, order, motion.mechanism
        self.structure = decompose(self.mech)
        self.symbol = "v" if order == 1 else "a"
        self.zero = np.zeros((len(motion.inputs), 2))
        self.taken = {
            point_symbol(name) for link in self.mech.links.values() for name in link.points
        }
        pole = "p" if order == 1 else "π"
        self.points = {pole + "′" * (pole in map(str.lower, self.taken)): self.zero}
        self.letters: dict[str, str] = {}  # a point's name: its letter on the plan
        self.arrows: dict[str, Arrow] = {}
        self.equations: list[str] = []
        self.stages: list[Stage] = []
        # The first known point of each link, about which it is taken to turn, and the later ones.
        self.bases: dict[str, Point] = {}
        self.found: dict[str, list[Point]] = {}
        self.plan = self._build(centres)

    def term(self, subscript: str, superscript: str = "") -> str:
        """A vector's symbol, such as a_{CB}^{n}."""
        raised = f"^{{{superscript}}}" if superscript else ""
        return f"{self.symbol}_{{{subscript}}}{raised}"

    def turns(self, link: str) -> bool:
        """False for the frame and for links tied to it by slides alone."""
        return link not in self._upright

    @cached_property
    def _upright(self) -> set[str]:
        fixed = {FRAME}
        for _round in self.mech.slides:
            for slide in self.mech.slides.values():
                if fixed & {slide.link, slide.on}:
                    fixed |= {slide.link, slide.on}
        return fixed

    def _build(self, centres: bool) -> Plan:
        mech, solved = self.mech, {FRAME}
        for name in mech.links[FRAME].points:
            if name in mech.pins:
                self._mark(self._named(name, FRAME))
        if mech.driver.kind == "link":
            pivot = self.structure.driver_pair.name
            self.bases[mech.driver.name] = self._named(pivot, mech.driver.name)
            solved.add(mech.driver.name)
        self._complete(solved)
        for group in self.structure.groups:
            self._dyad(group)
            solved.update(group.links)
            self._complete(solved)
        images = tuple(self._outlines(centres))
        quantity: Literal["velocity", "acceleration"]
        quantity = "velocity" if self.order == 1 else "acceleration"
        return Plan(quantity, self.points, (*self.arrows.values(),), (*self.equations,), images)

    def _complete(self, solved: set[str]) -> None:
        """Find the remaining points of the solved links, and of a link driven along one of them."""
        if self.mech.driver.kind == "slide":
            slide = self.mech.slides[self.mech.driver.name]
            for known, other in ((slide.on, slide.link), (slide.link, slide.on)):
                if known in solved and other not in self.bases and other != FRAME:
                    target = self._any_point(other)
                    base = self._reach(known, target)
                    self._enter(Relation(target, base, self._across(base, target, slide)))
                    solved.add(other)
        for link in sorted(solved - {FRAME}, key=self.structure.numbers.__getitem__):
            # Pins first: the plan goes on from them.
            for name in sorted(self.mech.links[link].points, key=self._is_no_pin):
                if name not in self.letters:
                    whole = link not in self.structure.input_links
                    self._enter(self._on_link(self._named(name, link), whole))

    def _dyad(self, group: Group) -> None:
        """Write one point's motion twice, coming from each of the two outer pairs."""
        (inner,) = group.inner
        if inner.kind == "R":
            target = self._named(inner.name, inner.links[0])
        else:
            # Follow the block's pin; the unknown is the point under it on the other link.
            block = self.mech.slides[inner.name].link
            side = int(block in group.bodies[1] and group.outer[1].kind == "R")
            (far,) = set(inner.links) - set(group.bodies[side])
            pin = group.outer[side]
            target = self._coincident(self._named(pin.name, pin.links[1]), far)
        relations = []
        for pair, body in zip(group.outer, group.bodies, strict=True):
            known, link = pair.links
            point = self._coincident(target, link)
            if pair.kind == "R":
                base = self.bases[link] = self._named(pair.name, link)
                parts = self._along(base, point)
            else:
                base = self._reach(known, target)
                parts = self._across(base, point, self.mech.slides[pair.name])
            unknown = parts[-1] if parts else None
            # The way may lead through a driving cylinder, and through the inner slide.
            slides = [] if link in inner.links else [self.structure.driver_pair]
            slides += [inner] if inner.kind == "P" and target.link not in body else []
            for slide in slides:
                following = self._coincident(target, *(set(slide.links) - {point.link}))
                self._mark(point)
                parts += self._across(point, following, self.mech.slides[slide.name])
                unknown = parts[-1] if slide is inner else unknown
                point = following
            relations.append(Relation(target, base, parts, unknown))
        self._enter(*relations, group=group)

    def _reach(self, link: str, target: Point) -> Point:
        """The point of a solved link that lies under `target`, entered on the plan."""
        point = self._coincident(target, link)
        if link != FRAME and point.name not in self.letters:
            self._enter(self._on_link(point, whole=False))
        return point

    def _on_link(self, point: Point, whole: bool) -> Relation:
        """Once two points of a link are on the plan, a `whole` vector follows by similarity."""
        base, found = self.bases[point.link], self.found.get(point.link, [])
        second = max(found, key=lambda other: _as_reference(base, other, point), default=None)
        parts = self._along(base, point, whole)
        return Relation(point, base, parts, similar=second if whole else None)

    def _along(self, base: Point, point: Point, whole: bool = False) -> tuple[Part, ...]:
        if point.name == base.name:
            return ()
        radius, name = point.place - base.place, point.symbol + base.symbol
        if not np.allclose(point.place, base.place, rtol=1e-9, atol=1e-12):
            self.found.setdefault(point.link, []).append(point)
        omega = self.motion.omega(point.link)[:, None]
        along, across = heading(radius), heading(turned(radius))
        if self.order == 1:
            velocity = omega * turned(radius)
            return self._chain(base, point, [(self.term(name), "relative", velocity, across)])
        tangential = self.motion.epsilon(point.link)[:, None] * turned(radius)
        normal = -(omega**2) * radius
        if whole:
            both = normal + tangential
            return self._chain(base, point, [(self.term(name), "relative", both, heading(both))])
        terms = [(self.term(name, "n"), "normal", normal, along)]
        # A crank at constant speed has no tangential part, and textbooks write none.
        if self.motion.input_acceleration.any() or point.link not in self.structure.input_links:
            terms.append((self.term(name, "τ"), "tangential", tangential, across))
        return self._chain(base, point, terms)

    def _across(self, base: Point, point: Point, slide: Slide) -> tuple[Part, ...]:
        self.bases.setdefault(point.link, point)
        guide = guide_direction(self.motion, slide) * (1 if point.link == slide.link else -1)
        sliding = self.motion.slide_travel(slide.name, 1)[:, None] * guide
        name = point.symbol + base.symbol
        if self.order == 1:
            return self._chain(base, point, [(self.term(name), "sliding", sliding, guide)], slide)
        relative = self.motion.slide_travel(slide.name, 2)[:, None] * guide
        terms = [(self.term(name, "r"), "sliding", relative, guide)]
        if self.turns(slide.link):
            coriolis = 2 * self.motion.omega(slide.link)[:, None] * turned(sliding)
            terms.insert(0, (self.term(name, "k"), "coriolis", coriolis, turned(guide)))
        return self._chain(base, point, terms, slide)

    def _chain(
        self,
        base: Point,
        point: Point,
        terms: list[tuple[str, str, np.ndarray, np.ndarray]],
        slide: Slide | None = None,
    ) -> tuple[Part, ...]:
        """Lay the terms (symbol, kind, vector, line) head to tail from a known point."""
        tip, parts = base.image, []
        for count, (symbol, kind, vector, line) in enumerate(terms, 1):
            arrow = self.arrows[symbol] = Arrow(symbol, kind, tip, vector)
            tip, wanted = arrow.end, ("k" if slide else "n") + self._index(point.link)
            corner = self._letter(wanted, tip) if count < len(terms) else ""
            parts.append(Part(arrow, base, point, line, slide, corner))
        return tuple(parts)

    def _enter(self, *relations: Relation, group: Group | None = None) -> None:
        self._mark(relations[0].target)
        self.stages.append(Stage(relations, group))
        for relation in relations:
            terms = [self.term(relation.base.symbol), *(p.arrow.symbol for p in relation.parts)]
            self.equations.append(f"{self.term(relation.target.symbol)} = {' + '.join(terms)}")

    def _mark(self, point: Point, kind: str = "absolute") -> None:
        if point.name not in self.letters:
            self.letters[point.name] = self._letter(point.name.lower(), point.image)
            if point.link != FRAME:
                symbol = self.term(point.symbol)
                self.arrows[symbol] = Arrow(symbol, kind, self.zero, point.image)

    def _letter(self, wanted: str, image: np.ndarray) -> str:
        while wanted in self.points:
            wanted += "′"
        self.points[wanted] = image
        return wanted

    def _outlines(self, centres: bool) -> Iterator[tuple[str, str]]:
        for name in list(self.structure.numbers)[1:]:
            link = self.mech.links[name]
            corners = list(link.points)
            if centres and link.mass and link.centre not in link.points.values():
                centre = self._at(self._new_name("S", name), name, link.centre)
                # A centre needs no relative vector of its own on the finished plan.
                arrows = dict(self.arrows)
                self.stages.append(Stage((self._on_link(centre, whole=True),)))
                self.arrows = arrows
                self._mark(centre, "centre")
                corners.append(centre.name)
            yield from combinations((self.letters[corner] for corner in corners), 2)

    def _index(self, link: str) -> str:
        return lowered(str(self.structure.numbers[link]))

    def _new_name(self, letter: str, link: str) -> str:
        """A letter with the link's number, and with a prime if the file has such a point."""
        name = re.sub("[_{}]", "", point_symbol(letter)) + self._index(link)
        return name + "′" * (name in self.taken)

    def _is_no_pin(self, name: str) -> bool:
        return name not in self.mech.pins

    def _at(self, name: str, link: str, local: tuple[float, float]) -> Point:
        place, image = (self.motion.point(link, local, order) for order in (0, self.order))
        return Point(name, link, place, image)

    def _named(self, name: str, link: str) -> Point:
        return self._at(name, link, self.mech.links[link].points[name])

    def _any_point(self, link: str) -> Point:
        """A pin of the link, or else another of its points."""
        if names := sorted(self.mech.links[link].points, key=self._is_no_pin):
            return self._named(names[0], link)
        return self._at(self._new_name("O", link), link, (0, 0))

    def _coincident(self, point: Point, link: str) -> Point:
        """The point of `link` that lies where `point` does, such as B₃ under the pin B."""
        if link == point.link:
            return point
        name = point.under or point.name
        if name in self.mech.links[link].points:
            return self._named(name, link)
        origin = self._at("", link, (0, 0))
        radius, omega = point.place - origin.place, self.motion.omega(link)[:, None]
        if self.order == 1:
            image = origin.image + omega * turned(radius)
        else:
            epsilon = self.motion.epsilon(link)[:, None]
            image = origin.image + epsilon * turned(radius) - omega**2 * radius
        return Point(self._new_name(name, link), link, point.place, image, under=name)


def _as_reference(base: Point, other: Point, point: Point) -> tuple[bool, float]:
    """How well a point follows from `other` by similarity: best if in line, and then if far."""
    known, wanted = other.place[0] - base.place[0], point.place[0] - base.place[0]
    return bool(abs(cross(heading(known), heading(wanted))) < IN_LINE), float(np.hypot(*known))
