"""Zhukovsky's lever a step at a time, as a check of the force analysis."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...i18n import _
from ...linkage import FRAME, Forces
from ...linkage.plans import zhukovsky_lever
from ...linkage.plans.free_bodies import Action, crank_pin, named_loads, require_forces
from ...linkage.plans.lever import FRICTION
from ..plans.free_bodies import FreeBody, Position, significant
from ..plans.lever import LeverDrawing, LeverLoad
from ..plans.polygons import typeset
from ..scene.panels import Panel
from ..scene.text import number
from .force_wording import ForceWording
from .notation import Moment, amount, formula, moment_equation, product
from .steps import Drawings, Step

# A drive below this part of the largest moment on the lever is rounding.
NOISE = 1e-9


def lever_steps(forces: Forces, index: int = 0, *, millimetres: float = 100) -> list[Step]:
    """The steps that find the balancing force by Zhukovsky's lever, at one input.

    `forces` comes from `solve_forces`. The lever uses no reaction, except that it takes the power
    lost in friction from them. The last step compares it with the analysis by groups.
    """
    require_forces(forces)
    motion, mech = forces.motion, forces.motion.mechanism
    position = Position(motion, index)
    lever = LeverDrawing(zhukovsky_lever(motion, forces.friction_power), index, millimetres)
    loads = significant(named_loads(motion), position)
    pole, title = next(iter(lever.points)), _("The mechanism and its loads")
    links = tuple(link for link in mech.links if link != FRAME)

    def loaded_scheme() -> Panel:
        return FreeBody(position, list(mech.links)).panel(loads, title)

    bare, loaded, solved = (
        Drawings(loaded_scheme, plan=partial(lever.panel, *shown))
        for shown in ((False, False), (True, False), (True, True))
    )
    turn = _(
        "Turn the velocity plan by 90°, and take it for a rigid lever with its pivot at the pole "
        "{pole}. The moment of a force about the pole is then proportional to its power."
    ).format(pole=pole)
    balance = _(
        "Add the balancing force {force}, and take moments about the pole. The arms are measured "
        "on the lever; that of a couple lies between its two forces."
    ).format(force=lever.balancing.symbol)
    moments = [_moment(lever, load) for load in (lever.balancing, *lever.loads)]
    written = moment_equation(f"ΣM_{{{pole}}}", moments[0], moments[1:], _("mm"), _("N·mm"))
    terms = tuple(map(ForceWording(forces, index).term, loads))
    working = tuple(_couples(forces, index, lever, loads))
    sentence, result = _result(forces, index, lever, moments[0].size)
    return [
        Step("start", title, links, turn, drawings=bare),
        Step("vector", title, links, _loading(lever), drawings=loaded,
             terms=terms, working=working),
        Step("moments", title, links, balance, drawings=solved,
             equation=written.equation, terms=written.terms, working=(written.solution,)),
        Step("result", title, links, sentence, drawings=solved, working=result),
    ]  # fmt: skip


def _moment(lever: LeverDrawing, load: LeverLoad) -> Moment:
    sign = np.sign(load.moment) or 1
    if not load.pushes:
        return Moment(load.symbol, abs(load.moment), sign)
    size, arm = (float(np.hypot(*vector)) for vector in (load.pushes[0][1], load.arm))
    return Moment(load.symbol, size, sign, lever.arm_names[load.symbol][0], arm)


def _loading(lever: LeverDrawing) -> str:
    sentences = [
        _(
            "Carry each force, parallel to itself, to the image of its point. "
            "Those that do no work have no moment, and are left out."
        )
    ]
    if any(len(load.pushes) == 2 for load in lever.loads):
        sentences.append(_("A couple becomes two forces across its link, at the link's ends."))
    if any(not load.pushes for load in lever.loads):
        sentences.append(_("A starred couple has the same power on the lever as on the mechanism."))
    if any(load.source == FRICTION for load in lever.loads):
        sentences.append(_("The power P lost in friction has to be taken from the reactions."))
    return " ".join(sentences)


def _couples(forces: Forces, index: int, lever: LeverDrawing, loads: list[Action]) -> Iterator[str]:
    """What each couple of the mechanism becomes on the lever."""
    couples = {load.symbol: load for load in loads if load.is_couple}
    speed = abs(forces.motion.speed[index])
    for load in lever.loads:
        result = amount(abs(load.moment), _("N·mm"))
        if load.source == FRICTION:
            numbers = f"{number(forces.friction_power[index])}/{number(speed * lever.mu)}"
            yield formula(load.symbol, "P/μ_{v}", numbers, result)
        elif load.source in couples and load.pushes:
            moment, force = couples[load.source].size[index], np.hypot(*load.pushes[0][1])
            numbers = f"{number(moment)}/{number(moment / force)}"
            yield formula(load.symbol, f"{load.source}/l", numbers, amount(force, _("N")))
        elif load.source in couples:
            couple, scale = couples[load.source], speed or 1.0
            omega = abs(lever.unit.omega(couple.link)[index]) * scale
            numbers = f"{product(couple.size[index], omega)}/{number(scale * lever.mu)}"
            yield formula(load.symbol, f"{load.source}·ω/μ_{{v}}", numbers, result)


def _result(
    forces: Forces, index: int, lever: LeverDrawing, force: float
) -> tuple[str, tuple[str, ...]]:
    """The drive by the lever, beside that found group by group."""
    mech, by_lever = forces.motion.mechanism, lever.balancing.moment * lever.mu
    largest = lever.mu * max((abs(load.moment) for load in lever.loads), default=np.inf)
    by_groups = forces.drive[index] * (abs(forces.drive[index]) > NOISE * largest)
    symbol, unit, working = typeset("F_{d}"), _("N"), []
    if mech.driver.kind == "link":
        velocity = lever.unit.point(mech.driver.name, crank_pin(mech)[1], 1)[index]
        symbols, symbol, unit = f"{symbol}·l_{{1}}", typeset("M_{d}"), _("N·m")
        numbers = product(force, np.hypot(*velocity))
        working.append(formula(f"|{symbol}|", symbols, numbers, amount(abs(by_lever), unit)))
    sentence = _("By the lever, {symbol} = {lever}. Group by group, {symbol} = {groups}.").format(
        symbol=symbol, lever=amount(by_lever, unit), groups=amount(by_groups, unit)
    )
    return sentence, tuple(working)
