"""The equations, sentences and numbers that go with a velocity or acceleration plan."""

from collections.abc import Sequence

import numpy as np

from ...i18n import _
from ...linkage import FRAME
from ...linkage.notation import point_symbol
from ...linkage.plans import Arrow
from ...linkage.plans.kinematic import Construction
from ...linkage.plans.polygons import NEGLIGIBLE
from ...linkage.plans.relations import Part, Point, Relation
from ..scene.text import number
from .notation import (
    NO_BREAK,
    NOTHING,
    UNKNOWN,
    amount,
    bearing,
    formula,
    product,
    sense,
    to_guide,
    vector,
    vector_sum,
)
from .steps import Term

# A vector shorter than this on the plan, in mm, is rounding. So is a rate below this part of the
# largest link's.
SHORTEST = 1e-6
NOISE = 1e-9


class Wording:
    """Writes about one position of a construction that is drawn at the scale `mu`."""

    def __init__(self, built: Construction, index: int, mu: float) -> None:
        self.built, self.index, self.mu = built, index, mu
        self.motion, self.numbers = built.motion, built.structure.numbers
        self.unit = _("m/s") if built.order == 1 else _("m/s²")
        self.scale = f"μ_{{{built.symbol}}}"
        omegas = np.array([self.motion.omega(link)[index] for link in self.numbers])
        epsilons = np.array([self.motion.epsilon(link)[index] for link in self.numbers])
        omegas *= np.abs(omegas) > max(NOISE * np.abs(omegas).max(), NEGLIGIBLE)
        epsilons *= np.abs(epsilons) > max(NOISE * np.abs([epsilons, omegas**2]).max(), NEGLIGIBLE)
        self.rates = [dict(zip(self.numbers, rates.tolist())) for rates in (omegas, epsilons)]

    def rate(self, link: str, order: int | None = None) -> float:
        """A link's ω (order 1) or ε (order 2); by default the one that this plan gives."""
        return float(self.rates[(order or self.built.order) - 1][link])

    def rate_symbol(self, link: str, order: int | None = None) -> str:
        """ω or ε with the link's number."""
        return f"{'ωε'[(order or self.built.order) - 1]}_{{{self.numbers[link]}}}"

    def size(self, vectors: np.ndarray) -> float:
        """The length of a vector of the plan, in SI units."""
        size = float(np.hypot(*vectors[self.index]))
        return size if size > SHORTEST * self.mu else 0.0

    def length(self, first: Point, second: Point) -> float:
        """The distance between two points of the mechanism, in metres."""
        return round(float(np.hypot(*(first.place - second.place)[self.index])), 12)

    def start(self, pole: str) -> tuple[str, list[str]]:
        """The first step's sentence, and what is given."""
        sentence = _(
            "Choose the pole {pole} and the scale {scale} = {mu} ({unit})/mm. "
            "All fixed points have their images at the pole."
        ).format(pole=pole, scale=self.scale, mu=number(self.mu), unit=self.unit)
        driver, given = self.motion.mechanism.driver, []
        for order in range(1, self.built.order + 1):
            if driver.kind == "slide":
                value = self._sliding(driver.name, order)
                unit = _("m/s") if order == 1 else _("m/s²")
                given.append(formula("va"[order - 1], amount(value, unit)))
                continue
            given.append(self.found_rate(driver.name, order))
        return sentence, given

    def found_rate(self, link: str, order: int | None = None) -> str:
        """A link's ω or ε with its size and its sense."""
        rate = self.rate(link, order)
        text = formula(
            self.rate_symbol(link, order), self._angular(rate, order or self.built.order)
        )
        return f"{text}, {sense(rate)}" if rate else text

    def equation(self, relations: Sequence[Relation], solved: bool) -> tuple[str, tuple[Term, ...]]:
        """The vector equations of one point, and their terms before or after they are `solved`."""
        if not relations:
            return "", ()
        target = self._point_term(relations[0].target)
        terms = [target if solved else Term(target.symbol, UNKNOWN, UNKNOWN)]
        sides = []
        for relation in relations:
            terms.append(self._point_term(relation.base))
            for part in relation.parts:
                size = amount(self.size(part.arrow.vector), self.unit)
                size = UNKNOWN if part is relation.unknown and not solved else size
                terms.append(Term(vector(part.arrow.symbol), size, self.direction(part)))
            base = self.built.term(relation.base.symbol)
            sides.append(vector_sum([base, *(part.arrow.symbol for part in relation.parts)]))
        return formula(target.symbol, *sides), tuple(terms)

    def direction(self, part: Part) -> str:
        """What a part is parallel or perpendicular to."""
        kind, ends = part.arrow.kind, (part.point.symbol, part.base.symbol)
        if part.slide:
            return to_guide(self.motion.mechanism, part.slide, along=kind == "sliding")
        if kind == "normal":
            return "∥{2}{0}{1}, {0}→{1}".format(*ends, NO_BREAK)
        if kind == "relative" and self.built.order == 2:
            return self._bearing(part.arrow.vector)
        return "⊥" + NO_BREAK + "".join(ends)

    def introduce(self, relation: Relation, part: Part) -> str:
        """A sentence for a point that the scheme does not name, at the first part that has it."""
        first = next((p for p in relation.parts if p is not relation.unknown), relation.unknown)
        if part is not first:
            return ""
        points = [relation.base, *(each.point for each in relation.parts)]
        sentences = {
            (
                _("{point} is the fixed point that {pin} is passing.")
                if point.link == FRAME
                else _("{point} is the point of link {number} that coincides with {pin}.")
            ).format(
                point=point.symbol, number=self.numbers[point.link], pin=point_symbol(point.under)
            ): None
            for point in points
            if point.under
        }
        return "".join(sentence + " " for sentence in sentences)

    def known_part(self, part: Part, start: str, end: str) -> tuple[str, list[str]]:
        """The sentence and the working for a part that is laid off from `start` to `end`."""
        size, symbol = self.size(part.arrow.vector), part.arrow.symbol
        sentence, symbols, numbers = self._rule(part)
        if not size:
            sentence = _("Here {vector} is zero, so {end} falls on {start}.")
        sentence = sentence.format(
            vector=vector(symbol),
            start=start,
            end=end,
            direction=self.direction(part).partition(",")[0],
            point=part.point.symbol,
            base=part.base.symbol,
            rate=self.rate_symbol(part.point.link),
            omega=self.rate_symbol(part.slide.on if part.slide else part.point.link, 1),
            sliding=vector(self._velocity_symbol(part)),
        )
        division = f"{number(size)}/{number(self.mu)}"
        segment = formula(
            f"({start}{end})", f"{symbol}/{self.scale}", division, amount(size / self.mu, _("mm"))
        )
        found = formula(symbol, symbols, numbers, amount(size, self.unit))
        return sentence, [found, segment] if size else [found]

    def measured(self, arrow: Arrow, segment: str) -> str:
        """A vector's size from the length of its segment on the plan."""
        size = self.size(arrow.vector)
        numbers = product(size / self.mu, self.mu)
        return formula(arrow.symbol, f"({segment})·{self.scale}", numbers, amount(size, self.unit))

    def turning(self, part: Part) -> str:
        """A link's ω or ε from the part that is across it."""
        link, length = part.point.link, self.length(part.point, part.base)
        numbers = f"{number(self.size(part.arrow.vector))}/{number(length)}" if length else ""
        symbols = f"{part.arrow.symbol}/{self._length_symbol(part)}"
        result = self._angular(self.rate(link), self.built.order)
        return formula(self.rate_symbol(link), symbols, numbers, result)

    def proportion(self, corners: Sequence[Point], letters: Sequence[str], start: int) -> str:
        """By similarity, the segment from the corner `start` to the third one."""
        first, second, third = corners
        known = self.size(second.image - first.image) / self.mu
        wanted = self.size(third.image - corners[start].image) / self.mu
        part, whole = self.length(corners[start], third), self.length(first, second)
        lengths = f"l_{{{corners[start].symbol}{third.symbol}}}/l_{{{first.symbol}{second.symbol}}}"
        return formula(
            f"({letters[start]}{letters[2]})",
            f"({letters[0]}{letters[1]})·{lengths}",
            f"{product(known, part)}/{number(whole)}" if whole else "",
            amount(wanted, _("mm")),
        )

    def _rule(self, part: Part) -> tuple[str, str, str]:
        """For a part of known size: how to lay it off, its formula, and the formula's numbers."""
        link, kind = part.slide.on if part.slide else part.point.link, part.arrow.kind
        omega, epsilon = (abs(self.rate(link, order)) for order in (1, 2))
        omega_name, epsilon_name = (self.rate_symbol(link, order) for order in (1, 2))
        length, length_name = self.length(part.point, part.base), self._length_symbol(part)
        if kind == "sliding":
            sentence = _("The input gives {vector}. From {start} lay it off {direction}.")
            return sentence, "", ""
        if part.slide:
            sliding = abs(self._sliding(part.slide.name, 1))
            sentence = _(
                "From {start} lay off the Coriolis acceleration {vector}. Its direction is that "
                "of {sliding}, turned by 90° the way of {omega}."
            )
            symbols = f"2·{omega_name}·{self._velocity_symbol(part)}"
            return sentence, symbols, product(2, omega, sliding)
        if kind == "normal":
            sentence = _(
                "From {start} lay off {vector} {direction}, pointing from {point} to {base}."
            )
            return sentence, f"{omega_name}²·{length_name}", f"{number(omega)}²·{number(length)}"
        if kind == "relative" and self.built.order == 2:
            sentence = _(
                "From {start} lay off {vector}, the sum of its normal and tangential parts."
            )
            symbols = f"{length_name}·√({omega_name}⁴ + {epsilon_name}²)"
            return sentence, symbols, f"{number(length)}·√({number(omega)}⁴ + {number(epsilon)}²)"
        sentence = _("From {start} lay off {vector} {direction}, the way that {rate} points.")
        symbols = f"{self.rate_symbol(link)}·{length_name}"
        return sentence, symbols, product(abs(self.rate(link)), length)

    def _sliding(self, slide: str, order: int) -> float:
        rate = float(self.motion.slide_travel(slide, order)[self.index])
        return rate if abs(rate) > NEGLIGIBLE else 0.0

    def _point_term(self, point: Point) -> Term:
        size = amount(self.size(point.image), self.unit)
        return Term(vector(self.built.term(point.symbol)), size, self._bearing(point.image))

    def _bearing(self, vectors: np.ndarray) -> str:
        return bearing(vectors[self.index]) if self.size(vectors) else NOTHING

    def _angular(self, rate: float, order: int) -> str:
        return amount(abs(rate), _("rad/s") if order == 1 else _("rad/s²"))

    def _length_symbol(self, part: Part) -> str:
        return f"l_{{{part.base.symbol}{part.point.symbol}}}"

    def _velocity_symbol(self, part: Part) -> str:
        return f"v_{{{part.point.symbol}{part.base.symbol}}}"
