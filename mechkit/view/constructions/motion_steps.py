"""Velocity and acceleration plans, drawn a line at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...i18n import _
from ...linkage import FRAME, Motion
from ...linkage.notation import point_symbol
from ...linkage.plans import Arrow
from ...linkage.plans.kinematic import IN_LINE, Construction
from ...linkage.plans.polygons import cross, heading
from ...linkage.plans.relations import Part, Point, Relation, Stage
from ..scene.shapes import Shape
from .growing_plan import GrowingPlan
from .motion_wording import Wording
from .notation import formula, group_title, link_title, numbers_of, sense, vector
from .steps import Step


def velocity_steps(motion: Motion, index: int = 0, *, millimetres: float = 100) -> list[Step]:
    """The steps that draw the velocity plan at one input of `motion`, and find each link's ω.

    The finished plan fits `millimetres` at a round scale. A higher group raises `StructureError`.

    >>> import mechkit as mk
    >>> steps = velocity_steps(mk.sweep(mk.FourBar(4, 1, 3, 3).mechanism(), [1.0], speed=10))
    >>> [step.kind for step in steps]
    ['start', 'vector', 'line', 'line', 'crossing', 'turning', 'turning', 'result']
    """
    return list(_Steps(Construction(motion, 1), index, millimetres).all())


def acceleration_steps(motion: Motion, index: int = 0, *, millimetres: float = 100) -> list[Step]:
    """The steps that draw the acceleration plan at one input of `motion`, and find each link's ε.

    The finished plan fits `millimetres` at a round scale. A higher group raises `StructureError`.
    """
    return list(_Steps(Construction(motion, 2), index, millimetres).all())


class _Steps:
    def __init__(self, built: Construction, index: int, millimetres: float) -> None:
        self.built, self.index, self.mech = built, index, built.mech
        relations = [relation for stage in built.stages for relation in stage.relations]
        self.routes = {relation: _known_first(relation) for relation in relations}
        aids = [arrow for route in self.routes.values() for _part, arrow in route]
        self.plan = GrowingPlan(built, index, millimetres, aids)
        self.words = Wording(built, index, self.plan.mu)
        self.title = ""

    def all(self) -> Iterator[Step]:
        yield self.start()
        for stage in self.built.stages:
            relation = stage.relations[0]
            link = relation.target.link
            self.title = link_title(self.mech, link)
            if stage.group:
                self.title = group_title(self.mech, stage.group)
                yield from self.dyad(stage, stage.group.links)
            elif not (self.built.turns(link) or any(part.slide for part in relation.parts)):
                yield self.translation(relation)
            elif relation.similar:
                yield self.similarity(relation, relation.similar)
            else:
                yield from self.known_parts(relation)
            self.plan.rub_out_aids()
        yield self.result()

    def step(
        self,
        kind: str,
        links: Sequence[str],
        sentence: str,
        relations: Sequence[Relation] = (),
        working: Sequence[str] = (),
        on_scheme: Sequence[Shape] = (),
    ) -> Step:
        lit = tuple(link for link in dict.fromkeys(links) if link != FRAME)
        solved = kind in ("crossing", "turning", "similar")
        equation, terms = self.words.equation(relations, solved)
        drawings = self.plan.snapshot(self.title, lit, on_scheme)
        return Step(
            kind, self.title, lit, sentence,
            drawings=drawings, equation=equation, terms=terms, working=tuple(working),
        )  # fmt: skip

    def start(self) -> Step:
        self.title = _("The pole and the scale")
        driver = self.built.structure.driver_pair
        if driver.kind == "R":
            link = driver.links[1]
            points = (stage.relations[0].target for stage in self.built.stages)
            pin = next((point for point in points if point.link == link), None)
            self.plan.add_turning(self.built.bases[link], pin, self.words.rate(link))
        sentence, given = self.words.start(self.plan.pole)
        return self.step("start", driver.links, sentence, working=given)

    def result(self) -> Step:
        self.title = _("The plan is finished")
        sentence = _(
            "A vector from the pole is absolute, and one between two points is relative. "
            "The curved arrows show the senses of {symbol}."
        ).format(symbol="ωε"[self.built.order - 1])
        links = filter(self.built.turns, self.built.structure.numbers)
        return self.step("result", (), sentence, working=[*map(self.words.found_rate, links)])

    def known_parts(self, relation: Relation) -> Iterator[Step]:
        """Lay off, head to tail, the parts whose size can be worked out."""
        self.tip = self.plan.letter(relation.base)
        for part, arrow in self.routes[relation]:
            if part is relation.unknown:
                return
            start, self.tip = self.tip, self.plan.lay(part, arrow)
            sentence, working = self.words.known_part(part, start, self.tip)
            sentence = self.words.introduce(relation, part) + sentence
            marks = self.plan.arrow_on_scheme(part)
            yield self.step("vector", _links(part), sentence, [relation], working, marks)

    def dyad(self, stage: Stage, links: tuple[str, ...]) -> Iterator[Step]:
        target = stage.relations[0].target
        sought: list[tuple[Part, str]] = []
        for relation in stage.relations:
            yield from self.known_parts(relation)
            part, arrow = self.routes[relation][-1]
            sought.append((part, self.tip))
            direction = self.words.direction(part)
            self.plan.rule(arrow.start, part.line, target.image, direction)
            sentence = self.words.introduce(relation, part) + _(
                "Of {vector} only the direction is known. Through {point} draw a line {direction}."
            ).format(vector=vector(arrow.symbol), point=self.tip, direction=direction)
            marks = self.plan.line_on_scheme(part)
            yield self.step("line", _links(part), sentence, [relation], on_scheme=marks)
        yield self.crossing(stage, links, sought)
        self.plan.rub_out_aids()
        for relation in stage.relations:
            if relation.unknown and not relation.unknown.slide:
                yield self.turning(relation, relation.unknown, links)

    def crossing(self, stage: Stage, links: Sequence[str], sought: list[tuple[Part, str]]) -> Step:
        target = stage.relations[0].target
        for relation in stage.relations:
            for part in relation.parts:
                self.plan.lay(part, part.arrow, fresh=part is relation.unknown)
        letter = self.plan.mark(target)
        working = [self.words.measured(part.arrow, start + letter) for part, start in sought]
        working.append(self.absolute(target))
        first, second = (part.line[self.index] for part, _start in sought)
        if abs(cross(first, second)) > IN_LINE:
            sentence = _("The two lines cross at {point}. Measure the segments.")
        else:
            sentence = _(
                "In this position the two lines are parallel, so they do not fix {point}. "
                "It is placed by the motion just before and after."
            )
        return self.step("crossing", links, sentence.format(point=letter), stage.relations, working)

    def turning(self, relation: Relation, part: Part, group: Sequence[str]) -> Step:
        link, words = part.point.link, self.words
        rate, symbol = words.rate(link), words.rate_symbol(link)
        self.plan.add_turning(part.base, part.point, rate)
        self.plan.lay(part, part.arrow)
        if rate:
            sentence = _(
                "Carry {vector} to the point {point} of the scheme. It shows that {symbol} is "
                "{sense}, about {base}."
            )
        else:
            sentence = _("Here {vector} is zero, and so is {symbol}.")
        sentence = sentence.format(
            vector=vector(part.arrow.symbol),
            point=point_symbol(part.point.under or part.point.name),
            base=part.base.symbol,
            symbol=symbol,
            sense=sense(rate),
        )
        slides = [{slide.link, slide.on} for slide in self.mech.slides.values()]
        alike = [other for other in group if {link, other} in slides]
        if alike:
            same = formula(*map(words.rate_symbol, [*alike, link]))
            sentence += " " + _("Links joined by a slide turn together: {same}.").format(same=same)
        marks = self.plan.arrow_on_scheme(part)
        return self.step("turning", [link], sentence, [relation], [words.turning(part)], marks)

    def translation(self, relation: Relation) -> Step:
        target, base = relation.target, relation.base
        sentence = _(
            "Link {number} does not turn, so all its points move alike: {point} falls on {base}."
        ).format(
            number=numbers_of(self.mech, [target.link]),
            point=self.plan.mark(target),
            base=self.plan.letter(base),
        )
        alone = [replace(relation, parts=())]
        marks = self.plan.point_on_scheme(target)
        return self.step("similar", [target.link], sentence, alone, [self.absolute(target)], marks)

    def similarity(self, relation: Relation, second: Point) -> Step:
        target, base = relation.target, relation.base
        self.plan.mark(target)
        for part in relation.parts:
            if part.arrow.symbol in self.built.arrows:
                self.plan.lay(part, part.arrow, fresh=False)
        self.plan.outline(base, second, target)
        corners = base, second, target
        letters = [self.plan.letter(point, at_pole=False) for point in corners]
        sides = (heading(point.place - base.place)[self.index] for point in (second, target))
        if abs(cross(*sides)) < IN_LINE:
            sentence = _(
                "{Point} lies on the line {Line} of the link, so by similarity {point} lies on "
                "the line {line} of the plan, in the same proportion."
            )
            starts = [0]
        else:
            sentence = _(
                "On {line} build the triangle {line}{point} similar to {Line}{Point}. "
                "Their letters must go round the same way."
            )
            starts = [0, 1]
        sentence = sentence.format(
            Point=target.symbol,
            Line=base.symbol + second.symbol,
            point=letters[2],
            line=letters[0] + letters[1],
        )
        working = [self.words.proportion(corners, letters, start) for start in starts]
        working.append(self.absolute(target))
        marks = self.plan.point_on_scheme(target)
        return self.step("similar", [target.link], sentence, [relation], working, marks)

    def absolute(self, point: Point) -> str:
        whole = Arrow(self.built.term(point.symbol), "absolute", self.built.zero, point.image)
        return self.words.measured(whole, self.plan.pole + self.plan.letter(point, at_pole=False))


def _known_first(relation: Relation) -> list[tuple[Part, Arrow]]:
    """The parts in the order of drawing, each with its arrow as drawn. The unknown one is last.

    Only behind a driving cylinder does a known part follow the unknown one on the finished plan.
    """
    route, shift = [], None
    for part in relation.parts:
        if part is relation.unknown:
            shift = part.arrow.vector
        elif shift is None:
            route.append((part, part.arrow))
        else:
            route.append((part, replace(part.arrow, start=part.arrow.start - shift)))
    if relation.unknown:
        start = route[-1][1].end if route else relation.base.image
        route.append((relation.unknown, replace(relation.unknown.arrow, start=start)))
    return route


def _links(part: Part) -> tuple[str, str]:
    return part.base.link, part.point.link
