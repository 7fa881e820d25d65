"""Everything that acts on a set of links once they are cut free, for a mechanism of any class.

R_{12} is the force that link 1 puts on link 2, and M_{03} the moment of guide 0 on link 3. G is a
weight, Φ an inertia force, F a working load. A raised f marks friction, and d the drive.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...errors import InputError
from ...i18n import _
from ..forces.applied import applied_loads
from ..forces.reactions import Forces
from ..model import FRAME, Mechanism, Vector
from ..model.structure import Pair, decompose
from ..motion.results import Motion, look_up
from .polygons import NEGLIGIBLE, guide_direction, round_scale, turned

Balancing = Literal["moment", "force"]

FORCE_LETTERS = {"weight": "G", "inertia": "Φ"}
# A load below this part of the largest one is rounding.
NOISE = 1e-12
# Each round shrinks the error by the friction circle's radius over the crank's length.
FRICTION_ROUNDS = 60


@dataclass(frozen=True, eq=False)
class Action:
    """A force (n, 2) in N or a couple (n,) in N·m, on `link` at `place` (n, 2), in metres.

    `kind` is "weight", "inertia", "load", "reaction", "friction" or "drive". A load has its point
    `at` in the link's axes, and the others have their `pair`. `line` is a force's unit direction
    where that is known beforehand: along or across its `reference`, two pins or a guide.
    """

    symbol: str
    kind: str
    link: str
    place: np.ndarray
    value: np.ndarray
    at: Vector = (0.0, 0.0)
    pair: Pair | None = None
    line: np.ndarray | None = None
    reference: tuple[str, str] | None = None

    @property
    def is_couple(self) -> bool:
        """True for a couple, and False for a force."""
        return self.value.ndim == 1

    @property
    def size(self) -> np.ndarray:
        """The magnitude at each input, (n,)."""
        return np.abs(self.value) if self.is_couple else np.hypot(*self.value.T)


def require_forces(forces: object) -> None:
    """Raise `InputError` for anything but the result of `solve_forces`."""
    if not isinstance(forces, Forces):
        raise InputError(_("Forces are needed here. Get them from mk.solve_forces(motion)."))


def named_loads(motion: Motion) -> list[Action]:
    """The weights, inertia forces and couples, and working loads that are not zero throughout."""
    numbers = decompose(motion.mechanism).numbers
    applied = [load for load in applied_loads(motion) if load.link != FRAME]
    noise = NOISE * max((np.abs([*a.force.T, a.torque]).max() for a in applied), default=0)
    named: dict[str, Action] = {}
    for load in applied:
        number, place = numbers[load.link], motion.point(load.link, load.at)
        force = f"{FORCE_LETTERS.get(load.kind, 'F')}_{{{number}}}"
        couple = f"M_{{Φ{number}}}" if load.kind == "inertia" else f"M_{{{number}}}"
        for symbol, value in ((force, load.force), (couple, load.torque)):
            if np.abs(value).max() > max(noise, NEGLIGIBLE):
                while symbol in named:
                    symbol = symbol.replace("_", "′_")
                named[symbol] = Action(symbol, load.kind, load.link, place, value, load.at)
    return list(named.values())


def actions_on(
    forces: Forces,
    links: Iterable[str],
    balancing: Balancing = "moment",
    loads: list[Action] | None = None,
) -> list[Action]:
    """All forces and couples on these links from outside them. They are in equilibrium.

    A crank is held by a balancing "moment", or by a "force" across it at its pin. `loads` spares
    working out `named_loads` again.
    """
    require_forces(forces)
    require_balancing(balancing)
    mech = forces.motion.mechanism
    structure = decompose(mech)
    moving = {name: name for name in mech.links if name != FRAME}
    problem = _("There is no moving link {name}.")
    body = {look_up(name, moving, problem) for name in links}
    loads = named_loads(forces.motion) if loads is None else loads
    actions: list[Action] = []
    for link in sorted(body, key=structure.numbers.__getitem__):
        for pair in structure.pairs:
            if body & set(pair.links) == {link}:
                cut = list(pair_actions(forces, pair, link))
                if pair == structure.driver_pair:
                    cut = _with_drive(forces, pair, cut, balancing)
                actions += cut
        actions += [load for load in loads if load.link == link]
    return actions


def require_balancing(balancing: object) -> None:
    """Raise `InputError` for anything but "moment" and "force"."""
    if balancing not in ("moment", "force"):
        message = _('balancing must be "moment" or "force", not {value!r}.')
        raise InputError(message.format(value=balancing))


def pair_index(mech: Mechanism, pair: Pair, link: str) -> str:
    """The subscript of what a pair puts on `link`: the other link's number, then its own."""
    (source,) = set(pair.links) - {link}
    numbers = [str(decompose(mech).numbers[name]) for name in (source, link)]
    return ("," if max(map(len, numbers)) > 1 else "").join(numbers)


def pair_place(motion: Motion, pair: Pair) -> np.ndarray:
    """A pin, or the origin of the sliding link, (n, 2)."""
    if pair.kind == "R":
        return motion.position(pair.name)
    return motion.point(motion.mechanism.slides[pair.name].link, (0.0, 0.0))


def pair_wrench(forces: Forces, pair: Pair, link: str) -> tuple[np.ndarray, np.ndarray]:
    """The force (n, 2) and the moment (n,) that a pair puts on `link`, at the pair's place."""
    # A pin through three links is two pairs: this one carries all that hangs on `link` there.
    pairs = decompose(forces.motion.mechanism).pairs
    others = [p for p in pairs if (p.name, p.kind) == (pair.name, pair.kind) and p != pair]
    carried = {link}
    for _round in others:
        for other in others:
            if carried & set(other.links):
                carried |= set(other.links)
    force = np.sum([forces.reaction(pair.name, on=name) for name in sorted(carried)], axis=0)
    moment = np.sum([forces.moment(pair.name, on=name) for name in sorted(carried)], axis=0)
    return force, moment


def pair_actions(forces: Forces, pair: Pair, link: str) -> Iterator[Action]:
    """A pin's force and friction moment, or a guide's normal force, friction and moment."""
    motion, mech = forces.motion, forces.motion.mechanism
    index, (force, moment) = pair_index(mech, pair, link), pair_wrench(forces, pair, link)
    whole = Action(f"R_{{{index}}}", "reaction", link, pair_place(motion, pair), force, pair=pair)
    rubs = pair.name in mech.friction and mech.friction[pair.name].mu > 0
    if pair.kind == "R":
        yield whole
        if rubs:
            yield replace(whole, symbol=f"M_{{{index}}}^{{f}}", kind="friction", value=moment)
        return
    along = guide_direction(motion, mech.slides[pair.name])
    yield component(whole, turned(along), whole.symbol + "^{n}" * rubs)
    if rubs:
        yield replace(component(whole, along, f"F_{{{index}}}^{{f}}"), kind="friction")
    yield replace(whole, symbol=f"M_{{{index}}}", value=moment)


def component(force: Action, line: np.ndarray, symbol: str) -> Action:
    """The part of a force along a unit direction."""
    value = np.vecdot(force.value, line)[:, None] * line
    return replace(force, symbol=symbol, value=value, line=line)


def at_contacts(forces: Forces, actions: list[Action]) -> list[Action]:
    """With R′ and R″ in place of the normal force and the moment of a guide that has contacts."""
    motion, found = forces.motion, []
    for action in actions:
        pair = action.pair
        slide = motion.mechanism.slides[pair.name] if pair and pair.kind == "P" else None
        if not (slide and slide.contacts and action.kind == "reaction"):
            found.append(action)
        elif action.line is not None:
            pushes = forces.contact_forces(slide.name) * (1 if action.link == slide.link else -1)
            for contact, push, prime in zip(slide.contacts, pushes.T, "′″", strict=True):
                ahead = contact.at - motion.slide_travel(slide.name) * (contact.fixed_to == "on")
                place = action.place + ahead[:, None] * guide_direction(motion, slide)
                symbol = action.symbol.removesuffix("^{n}").replace("_", prime + "_")
                value = push[:, None] * action.line
                found.append(replace(action, symbol=symbol, place=place, value=value))
    return found


def crank_pin(mech: Mechanism) -> tuple[str, Vector]:
    """Where a balancing force acts: the name of the crank's farthest pin, and where it is on it.

    A crank that is only a guide has no such point, so it gets one with no name.
    """
    points = mech.links[mech.driver.name].points
    pivot = np.array(points[decompose(mech).driver_pair.name])
    reach = {name: float(np.hypot(*(at - pivot))) for name, at in points.items()}
    if away := [name for name in points if reach[name] > 0]:
        name = max(away, key=lambda name: (name in mech.pins, reach[name]))
        return name, points[name]
    slides = mech.slides.values()
    sizes = [np.hypot(*at) for link in mech.links.values() for at in link.points.values()]
    length = round_scale(0.5 * max([*sizes, *(np.hypot(*slide.through) for slide in slides)]))
    angle = next((slide.angle for slide in slides if slide.on == mech.driver.name), 0.0)
    return "", (pivot[0] + length * np.cos(angle), pivot[1] + length * np.sin(angle))


def balancing_force(forces: Forces) -> np.ndarray:
    """The force (n, 2) across the crank, at its pin, that does the balancing moment's job.

    The main bearing then carries `forces.reaction(pivot, on=crank)` less this force.
    """
    crank = forces.motion.mechanism.driver.name
    actions = actions_on(forces, [crank], "force", loads=[])
    return next(action.value for action in actions if action.kind == "drive")


def _with_drive(
    forces: Forces, pair: Pair, cut: list[Action], balancing: Balancing
) -> list[Action]:
    """The actions of the driver's pair, and the drive."""
    motion, mech = forces.motion, forces.motion.mechanism
    reaction, *friction = cut
    drive = replace(reaction, symbol="F_{d}", kind="drive")
    if pair.kind == "P":
        slide = mech.slides[pair.name]
        along = guide_direction(motion, slide) * (1 if reaction.link == slide.link else -1)
        return [*cut, replace(drive, value=forces.drive[:, None] * along, line=along)]
    if balancing == "moment":
        return [*cut, replace(drive, symbol="M_{d}", value=forces.drive)]
    name, at = crank_pin(mech)
    place = motion.point(reaction.link, at)
    length = np.hypot(*(place - reaction.place).T)
    across = turned(place - reaction.place) / length[:, None]
    # The force changes the load on the bearing, so also its friction, and so itself again.
    first_drag = drag = friction[0].value if friction else np.zeros(len(length))
    rubbing = mech.friction.get(pair.name)
    drag_per_newton = -rubbing.mu * rubbing.radius * np.sign(motion.speed) if rubbing else 0.0
    for _round in range(FRICTION_ROUNDS if friction else 1):
        push = ((forces.drive + first_drag - drag) / length)[:, None] * across
        drag = drag_per_newton * np.hypot(*(reaction.value - push).T)
    return [
        replace(reaction, value=reaction.value - push),
        *(replace(moment, value=drag) for moment in friction),
        replace(drive, place=place, value=push, at=at, line=across, reference=(pair.name, name)),
    ]
