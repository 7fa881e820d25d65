"""Force analysis group by group: the free body, its equations of moments and its polygons."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...i18n import _
from ...linkage import Forces
from ...linkage.model.structure import Pair
from ...linkage.notation import point_symbol
from ...linkage.plans.equilibrium import Cut, Equation, force_analysis
from ...linkage.plans.free_bodies import Action, Balancing, at_contacts, pair_place
from ...linkage.plans.polygons import cross, heading, turned
from ..drawing.annotations import lever_arm
from ..drawing.bodies import SIZES_HIGH
from ..plans.free_bodies import FreeBody, Position, significant
from ..plans.lever import ArmNames
from ..plans.polygons import typeset
from ..scene.panels import Panel
from ..scene.shapes import Label, Marker, Shape
from .figures import LitScheme
from .force_polygon import ForcePolygon
from .force_wording import ForceWording
from .notation import (
    Moment,
    formula,
    group_title,
    link_title,
    moment_equation,
    numbers_of,
    vector_sum,
)
from .steps import Drawings, Step

# The colours of a reaction: sought in this step, found before it, and left for later.
SOUGHT, FOUND, LATER = "red", "purple", "grey"
# An arm shorter than this part of the mechanism's size is rounding.
NOISE = 1e-9
# The mark of a right angle, in symbol sizes.
RIGHT_ANGLE = 0.6


def force_steps(
    forces: Forces, index: int = 0, *, balancing: Balancing = "moment", millimetres: float = 100
) -> list[Step]:
    """The steps that find every reaction and the drive at one input, from the last group back.

    `forces` comes from `solve_forces`. A crank is held by a `balancing` "moment", or by a "force"
    at its pin, which changes the main bearing's reaction. Each polygon fits `millimetres` at a
    round scale. Friction enters with the values at which successive approximations settle.

    >>> import mechkit as mk
    >>> from mechkit.chapters.your_mechanism import machine
    >>> forces = mk.solve_forces(mk.sweep(machine("four_bar"), [1.0], speed=10))
    >>> [step.kind for step in force_steps(forces)][:4]
    ['body', 'moments', 'moments', 'vector']
    """
    cuts = force_analysis(forces, balancing)
    return list(_Steps(forces, index, millimetres).all(cuts))


class _Steps:
    def __init__(self, forces: Forces, index: int, millimetres: float) -> None:
        self.forces, self.index, self.millimetres = forces, index, millimetres
        self.mech = forces.motion.mechanism
        self.position = Position(forces.motion, index)
        self.scheme = LitScheme(self.position)
        self.words = ForceWording(forces, index)
        self.found: set[tuple[Pair | None, str]] = set()
        self.title = ""

    def all(self, cuts: Sequence[Cut]) -> Iterator[Step]:
        for cut in cuts:
            group, link = cut.group, cut.links[0]
            self.title = group_title(self.mech, group) if group else link_title(self.mech, link)
            yield self.cut_free(cut)
            for equation in cut.equations:
                if equation.centre is None:
                    yield from self.polygon(equation)
                else:
                    yield self.moments(equation, *self.centre(equation.centre))
                self.found.update(map(_role, equation.unknown))
                yield from self.contacts(equation)

    def is_open(self, action: Action) -> bool:
        """Whether a force or couple is still to be found."""
        return action.kind in ("reaction", "drive") and _role(action) not in self.found

    def step(
        self,
        kind: str,
        equation: Equation,
        sentence: str,
        arms: Sequence[tuple[np.ndarray, Action, str]] = (),
        marks: Sequence[Shape] = (),
        polygon: ForcePolygon | None = None,
    ) -> Step:
        """A step with its drawings. `arms` are (centre, force, name)."""
        links, actions, title = equation.links, equation.actions, self.title
        reactions = [action for action in actions if action.kind in ("reaction", "drive")]
        colours = {action.symbol: LATER if self.is_open(action) else FOUND for action in reactions}
        colours |= {action.symbol: SOUGHT for action in equation.unknown}
        heading = _("Link {number}") if len(links) == 1 else _("Links {number}")

        def free_body() -> Panel:
            body, under = FreeBody(self.position, links), list(marks)
            for centre, force, name in arms:
                pivot, at = (self.position.drawn(place) for place in (centre, force.place))
                push = self.position.pick(force.value)
                under += lever_arm(pivot, at, push, RIGHT_ANGLE * body.size, name, "blue")
            name = heading.format(number=numbers_of(self.mech, links))
            return body.panel(actions, name, colours, under=under)

        plan = partial(polygon.panel, closed=kind == "polygon") if polygon else None
        drawings = Drawings(partial(self.scheme.panel, title, links), free_body, plan)
        return Step(kind, title, links, sentence, drawings=drawings)

    def cut_free(self, cut: Cut) -> Step:
        unknown = tuple(filter(self.is_open, cut.actions))
        known = [a for a in significant(cut.actions, self.position) if not self.is_open(a)]
        inside = [action for each in cut.equations for action in each.actions]
        rubbing = [a for a in significant(inside, self.position) if a.kind == "friction"]
        sentence = self.words.cut_free(cut, known, bool(rubbing))
        working = [*self.words.inertia(known), *self.words.friction(rubbing)]
        step = self.step("body", Equation(cut.links, cut.actions, unknown), sentence)
        return replace(step, terms=tuple(map(self.words.term, known)), working=tuple(working))

    def centre(self, pair: Pair) -> tuple[str, np.ndarray, bool]:
        """The name and the place of a centre of moments, and whether the scheme names it."""
        name = point_symbol(pair.name) if pair.kind == "R" else "O"
        return name, pair_place(self.forces.motion, pair), pair.kind == "R"

    def moments(self, equation: Equation, name: str, centre: np.ndarray, named: bool) -> Step:
        (unknown,) = equation.unknown
        acting = significant(equation.actions, self.position)
        reach = SIZES_HIGH * self.scheme.size * self.mech.metres_per_unit
        arms: list[tuple[np.ndarray, Action, str]] = []
        moments, names = [], ArmNames(reach)
        for action in (unknown, *(each for each in acting if each is not unknown)):
            size = float(action.size[self.index]) if action in acting else 0.0
            symbol, value = typeset(action.symbol), action.value[self.index]
            if action.is_couple:
                moments.append(Moment(symbol, size, np.sign(value) if size else 1))
                continue
            line = heading(value) if size or action.line is None else action.line[self.index]
            arm = float(cross((action.place - centre)[self.index], line))
            arm *= abs(arm) > NOISE * reach
            if action is unknown and action.reference and all(action.reference):
                arm_name = "l_{" + "".join(map(point_symbol, action.reference)) + "}"
            elif action is unknown or arm:
                arm_name, is_new = names.name(-arm * turned(line))
                arms += [(centre, action, arm_name)] * is_new
            else:
                continue
            moments.append(Moment(symbol, size, np.sign(arm) if size else 1, arm_name, abs(arm)))
        written = moment_equation(f"ΣM_{{{name}}}", moments[0], moments[1:], _("m"), _("N·m"))
        at = self.position.drawn(centre)
        marks: list[Shape] = [Marker(at, symbol="ring", size=8, colour="blue")]
        marks += [] if named else [Label(at, name, gap=10, colour="blue", italic=True, size=14)]
        sentence = self.words.moments(equation, name, bool(moments[0].size))
        working = (written.solution, *self.words.offset(equation, moments[0].size))
        step = self.step("moments", equation, sentence, arms, marks)
        terms = written.terms if len(moments) > 1 else ()
        return replace(step, equation=written.equation, terms=terms, working=working)

    def contacts(self, equation: Equation) -> Iterator[Step]:
        """Once a guide's moment is known: the force at each of its contacts, if it has them."""
        moment = equation.unknown[0]
        if not (moment.is_couple and moment.kind == "reaction"):
            return
        own = [action for action in equation.actions if action.pair == moment.pair]
        pushes = [action for action in at_contacts(self.forces, own) if action not in own]
        kept = (a for a in equation.actions if a not in own or a.kind != "reaction")
        actions = (*pushes, *kept)
        for push, other, prime in zip(pushes, pushes[::-1], "″′"):
            yield self.moments(
                Equation(equation.links, actions, (push,)), "K" + prime, other.place, False
            )

    def polygon(self, equation: Equation) -> Iterator[Step]:
        known = [a for a in significant(equation.actions, self.position) if not a.is_couple]
        known = [action for action in known if action not in equation.unknown]
        polygon = ForcePolygon(known, equation.unknown, self.words, self.millimetres)
        written = formula(vector_sum(action.symbol for action in polygon.order), "0")
        if len(equation.unknown) == 2:
            terms = (self.words.term(a, a not in known) for a in polygon.order)
            sentence = self.words.laid_off(equation, polygon.mu)
            step = self.step("vector", equation, sentence, polygon=polygon)
            yield replace(step, equation=written, terms=tuple(terms))
        step = self.step(
            "polygon", equation, self.words.closed(equation, polygon.mu), polygon=polygon
        )
        terms = (self.words.term(action, zero=polygon.is_zero(action)) for action in polygon.order)
        yield replace(step, equation=written, terms=tuple(terms), working=polygon.working())


def _role(action: Action) -> tuple[Pair | None, str]:
    """Which of a pair's unknowns an action is. A pin's part n is the last of its force found."""
    if action.kind == "drive" or action.is_couple:
        return action.pair, "drive" if action.kind == "drive" else "moment"
    return action.pair, "across" if action.symbol.endswith("^{τ}") else "force"
