"""The sentences and numbers that go with the force analysis."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...i18n import _
from ...linkage import Forces, decompose
from ...linkage.notation import lowered, point_symbol
from ...linkage.plans.equilibrium import Cut, Equation
from ...linkage.plans.free_bodies import Action, pair_index
from ...linkage.plans.polygons import guide_direction
from ..plans.polygons import typeset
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
)
from .steps import Term

# A guide's normal force below this part of the largest force on the body is rounding.
NOISE = 1e-9


class ForceWording:
    """Writes about the forces at one position."""

    def __init__(self, forces: Forces, index: int) -> None:
        self.forces, self.index, self.motion = forces, index, forces.motion
        self.mech = self.motion.mechanism

    def term(self, action: Action, sought: bool = False, zero: bool = False) -> Term:
        """What is known of a force or a couple."""
        size = 0.0 if zero else action.size[self.index]
        if action.is_couple:
            turning = sense(action.value[self.index])
            return Term(typeset(action.symbol), amount(size, _("N·m")), turning)
        direction = NOTHING if zero and action.line is None else self.direction(action)
        return Term(vector(action.symbol), UNKNOWN if sought else amount(size, _("N")), direction)

    def direction(self, force: Action) -> str:
        """What a force is parallel or perpendicular to, or else its angle."""
        if force.reference and all(force.reference):
            sign = "∥" if force.symbol.endswith("^{n}") else "⊥"
            return sign + NO_BREAK + "".join(map(point_symbol, force.reference))
        if force.pair and force.pair.kind == "P" and force.line is not None:
            slide = self.mech.slides[force.pair.name]
            guide = guide_direction(self.motion, slide)[self.index]
            return to_guide(self.mech, slide, along=abs(guide @ force.line[self.index]) > 0.5)
        return bearing(force.value[self.index])

    def cut_free(self, cut: Cut, known: Sequence[Action], rubs: bool) -> str:
        """What is put on a body that has been cut free."""
        sentences = [
            _("Cut the group free, and put reactions in place of its outer pairs.")
            if cut.group
            else _("Cut the link free, and put on it the reactions and the drive that balances it.")
        ]
        if len(cut.links) > 2:
            sentences.append(_("The cylinder counts as one rigid link."))
        opposite = [
            f"{vector(action.symbol)} = −{vector(self._opposite(action))}"
            for action in known
            if action.kind == "reaction" and not action.is_couple
        ]
        if opposite:
            sentences.append(_("Known already: {forces}.").format(forces=", ".join(opposite)))
        if any(action.kind == "inertia" for action in known):
            sentences.append(_("Inertia forces and couples oppose the accelerations."))
        sentences.append(
            _("The unknowns are red, and are drawn the way they will turn out to act.")
        )
        if rubs:
            sentences.append(
                _(
                    "Friction depends on the reactions, so by hand it takes successive "
                    "approximations. It enters here with the values at which they settle."
                )
            )
        return " ".join(sentences)

    def inertia(self, actions: Sequence[Action]) -> Iterator[str]:
        """The inertia forces and couples, from the accelerations."""
        for action in (each for each in actions if each.kind == "inertia"):
            size, link = action.size[self.index], self.mech.links[action.link]
            count = decompose(self.mech).numbers[action.link]
            if action.is_couple:
                rate, unit = abs(self.motion.epsilon(action.link)[self.index]), _("N·m")
                symbols = f"J_{{{count}}}·ε_{{{count}}}"
            else:
                acceleration = self.motion.point(action.link, action.at, 2)[self.index]
                rate, unit = np.hypot(*acceleration), _("N")
                names = (name for name, at in link.points.items() if at == action.at)
                point = point_symbol(next(names, "S" + lowered(str(count))))
                own = np.isclose(size, link.mass * rate)  # and not a mass that the link carries
                symbols = (f"m_{{{count}}}" if own else "m") + f"·a_{{{point}}}"
            yield formula(action.symbol, symbols, product(size / rate, rate), amount(size, unit))

    def friction(self, actions: Sequence[Action]) -> Iterator[str]:
        """Each pair's friction, from the reaction that it ends up with."""
        for pair, action in {action.pair: action for action in reversed(actions)}.items():
            assert pair is not None
            law, size = self.mech.friction[pair.name], action.size[self.index]
            index, symbol = pair_index(self.mech, pair, action.link), typeset(action.symbol)
            if action.is_couple:
                numbers = product(law.mu, law.radius, size / law.mu / law.radius)
                yield formula(symbol, f"f·r·R_{{{index}}}", numbers, amount(size, _("N·m")))
                continue
            pressure = f"R_{{{index}}}^{{n}}"
            if self.mech.slides[pair.name].contacts:
                pressure = f"(R′_{{{index}}} + R″_{{{index}}})"
            numbers = product(law.mu, size / law.mu)
            yield formula(symbol, f"f·{pressure}", numbers, amount(size, _("N")))

    def moments(self, equation: Equation, centre: str, acts: bool) -> str:
        """What an equation of moments is for."""
        (unknown,) = equation.unknown
        if unknown.kind == "reaction" and unknown.is_couple:
            sentence = (
                _("All forces are known. Their moments about {centre} give the guide's {symbol}.")
                if acts
                else _("The moments about {centre} cancel, so the guide has no moment to bear.")
            )
        elif equation.centre is None:
            sentence = _("The guide bears at K′ and K″. The moments about {centre} give {symbol}.")
        else:
            sentence = _(
                "Take moments about {centre}: the other unknown forces pass through it, "
                "so {symbol} is the only one left."
            )
        sentence = sentence.format(centre=centre, symbol=typeset(unknown.symbol))
        return sentence + " " + _("Counter-clockwise is positive.") if acts else sentence

    def offset(self, equation: Equation, moment: float) -> Iterator[str]:
        """How far along a guide its normal force must stand, to do without the couple."""
        (couple,) = equation.unknown
        if not (moment and couple.is_couple and couple.kind == "reaction"):
            return
        forces = [action for action in equation.actions if not action.is_couple]
        normal = next(action for action in forces if action.pair == couple.pair)
        size = normal.size[self.index]
        if size > NOISE * max(action.size[self.index] for action in forces):
            numbers = f"{number(moment)}/{number(size)}"
            shift = formula(
                "x", f"{couple.symbol}/{normal.symbol}", numbers, amount(moment / size, _("m"))
            )
            yield _("the same as shifting {force} by {shift}").format(
                force=normal.symbol, shift=shift
            )

    def laid_off(self, equation: Equation, mu: float) -> str:
        """The first half of a polygon with two unknowns."""
        first, last = (vector(action.symbol) for action in equation.unknown)
        return _(
            "Only the sizes of {first} and {last} are unknown, so a polygon can give them. "
            "Lay off the known forces head to tail, at μ_F = {mu} N/mm."
        ).format(first=first, last=last, mu=number(mu))

    def closed(self, equation: Equation, mu: float) -> str:
        """How a polygon is closed."""
        if len(equation.unknown) == 1:
            return _(
                "Lay off the known forces head to tail, at μ_F = {mu} N/mm. "
                "{force} closes the polygon: measure it."
            ).format(force=vector(equation.unknown[0].symbol), mu=number(mu))
        first, last = map(self.direction, equation.unknown)
        return _(
            "Through the start of the first force draw a line {first}, and through the end of the "
            "last a line {last}. Where they cross, the polygon closes. Measure the two new sides."
        ).format(first=first, last=last)

    def _opposite(self, action: Action) -> str:
        assert action.pair is not None
        (other,) = set(action.pair.links) - {action.link}
        own, opposite = (pair_index(self.mech, action.pair, link) for link in (action.link, other))
        return action.symbol.replace(own, opposite)
