"""Kinetostatics: each group is balanced in turn, from the last one back to the driver."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...i18n import _
from ..model import Slide
from ..model.structure import Pair
from ..motion.results import Motion
from ..positions.jet import Array, Quantity, cross
from ..positions.placement import without_rates
from .applied import applied_loads, direction
from .friction import solve_pressures


class Wrench(NamedTuple):
    """A force and a moment: about the frame's origin for a link, about the pair for a reaction."""

    force: Array
    moment: Array


class Action(NamedTuple):
    """A force and a moment at a pair, on its second link; the first gets the opposite."""

    pair: Pair
    force: Quantity
    moment: Quantity


class Rub(NamedTuple):
    """A place with friction, pressed by `weights` times the pair's force and moment."""

    weights: tuple[Quantity, Quantity]
    action: Action  # the friction for a unit of pressure
    slip: Array


@dataclass(frozen=True)
class Balance:
    """`table` has a row of (force x, force y, moment) for each pair and one for the drive.

    Its shape is (row, 3, n). A pair's row acts on its second link, at the pin or at the origin of
    the sliding link.
    """

    table: Array
    friction_power: Array
    locked: Array


class _Statics:
    """A group's links hang from the known ones by a tree of its pairs; the other pairs are cut.

    Only the reactions in the cut pairs are unknown: one pair for a dyad, two for four links. All
    forces are linear in them, in the drive and in the pressure at each rubbing place, so each of
    these has a column, and a last column holds the loads.
    """

    def __init__(self, motion: Motion) -> None:
        self.motion, self.mech, self.count = motion, motion.mechanism, len(motion.inputs)
        self.structure = motion._branch.layout.structure
        self.placed = without_rates(motion._state)
        self.acting = {link: self._no_wrench() for link in self.placed}
        for link, _kind, at, force, torque in applied_loads(motion):
            push = force[:, 0] + 1j * force[:, 1]
            _add(
                self.acting[link], push, torque + cross(self.placed[link].point(complex(*at)), push)
            )
        self.rows = {pair: row for row, pair in enumerate(self.structure.pairs)}
        self.places = {pair: self._place(pair) for pair in self.rows}
        self.table = np.zeros((len(self.rows) + 1, 3, self.count))
        self.friction_power = np.zeros(self.count)
        self.locked = np.zeros(self.count, bool)

    def solve(self) -> Balance:
        driver = self.structure.driver_pair
        stages = [(group.links, group.pairs) for group in reversed(self.structure.groups)]
        for links, pairs in [*stages, (self.structure.input_links, ())]:
            if links:
                driven = not set(links).isdisjoint(driver.links)
                self._balance(links, (*pairs, driver) if driven else pairs, driven)
        return Balance(self.table, self.friction_power, self.locked)

    def _balance(self, links: tuple[str, ...], pairs: tuple[Pair, ...], driven: bool) -> None:
        tree = _spanning_tree(links, pairs)
        cut = [pair for pair in pairs if pair not in tree.values()]
        unknowns = [action for pair in cut for action in self._unit_reactions(pair)]
        drive = [self._unit_drive()] if driven else []
        rubs = [rub for pair in pairs for rub in self._rubs(pair)]
        actions = [*unknowns, *drive, *(rub.action for rub in rubs)]

        carried = {link: self._no_wrench(len(actions) + 1) for link in links}
        reactions = {pair: self._no_wrench(len(actions) + 1) for pair in cut}
        for link in links:
            _add(carried[link], *self.acting[link], column=-1)
        for column, (pair, force, moment) in enumerate(actions):
            if column < len(unknowns):
                _add(reactions[pair], force, moment, column)
            about_origin = moment + cross(self.places[pair], force)
            for link, sign in zip(pair.links, (-1, 1)):
                if link in carried:
                    _add(carried[link], sign * force, sign * about_origin, column)

        equations = []
        for link, pair in reversed(tree.items()):
            force, moment = carried[link]
            about_pair = moment - cross(self.places[pair], force)
            # A pin passes on no moment, and a slide no force along its guide.
            equations.append(about_pair if pair.kind == "R" else (force / self._guide(pair)).real)
            sign, parent = (-1, pair.links[0]) if link == pair.links[1] else (1, pair.links[1])
            reactions[pair] = Wrench(sign * force, sign * about_pair * (pair.kind == "P"))
            if parent in carried:
                _add(carried[parent], force, moment)

        amounts = self._amounts(np.array(equations), rubs, reactions)
        if driven:
            self.table[-1, 0] = amounts[len(unknowns)]
        for pair in pairs:
            total = Wrench(*((part * amounts).sum(axis=0) for part in reactions[pair]))
            for rub, pressure in zip(rubs, amounts[len(links) :]):
                if rub.action.pair == pair:
                    _add(total, rub.action.force * pressure, rub.action.moment * pressure)
                    self.friction_power += pressure * abs(
                        (rub.action.force + rub.action.moment) * rub.slip
                    )
            self.table[self.rows[pair]] = total.force.real, total.force.imag, total.moment
            if pair.links[0] not in links:
                about_origin = total.moment + cross(self.places[pair], total.force)
                _add(self.acting[pair.links[0]], -total.force, -about_origin)

    def _amounts(self, equations: Array, rubs: list[Rub], reactions: dict[Pair, Wrench]) -> Array:
        """How much of each column acts: the unknowns, the pressures, and 1 for the loads."""
        size = len(equations)
        solved = -_solve(equations[:, :size], equations[:, size:])
        given = np.ones((len(rubs) + 1, self.count))
        if rubs:
            pressing = np.array(
                [sum(map(np.multiply, rub.weights, reactions[rub.action.pair])) for rub in rubs]
            )
            response = pressing[:, size:].copy()
            for unknown in range(size):
                response += pressing[:, unknown, None] * solved[unknown]
            given[:-1], locked = solve_pressures(response[:, -1], response[:, :-1])
            self.locked |= locked
        return np.concatenate([(solved * given).sum(axis=1), given])

    def _no_wrench(self, *columns: int) -> Wrench:
        return Wrench(np.zeros((*columns, self.count), complex), np.zeros((*columns, self.count)))

    def _place(self, pair: Pair) -> Quantity:
        if pair.kind == "P":
            return self.placed[self.mech.slides[pair.name].link].origin
        link = pair.links[0]
        return self.placed[link].point(np.complex128(*self.mech.links[link].points[pair.name]))

    def _guide(self, pair: Pair) -> Quantity:
        return self.placed[self.mech.slides[pair.name].link].turn

    def _unit_reactions(self, pair: Pair) -> list[Action]:
        if pair.kind == "R":
            return [Action(pair, 1 + 0j, 0.0), Action(pair, 1j, 0.0)]
        return [Action(pair, 1j * self._guide(pair), 0.0), Action(pair, 0j, 1.0)]

    def _unit_drive(self) -> Action:
        pair = self.structure.driver_pair
        return Action(pair, 0j, 1.0) if pair.kind == "R" else Action(pair, self._guide(pair), 0.0)

    def _rubs(self, pair: Pair) -> list[Rub]:
        friction = self.mech.friction.get(pair.name)
        if friction is None or not friction.mu:
            return []
        motion = self.motion
        if pair.kind == "R":
            slip = motion.omega(pair.links[1]) - motion.omega(pair.links[0])
            drag = -friction.mu * friction.radius * direction(slip, 1.0, motion)
            return [Rub((1.0, 0.0), Action(pair, 0j, drag), slip)]
        slide, along = self.mech.slides[pair.name], self._guide(pair)
        slip = motion.slide_travel(pair.name, 1) * (1 if slide.link == pair.links[1] else -1)
        drag = -friction.mu * direction(slip, motion._branch.layout.size, motion)
        shares = contact_weights(motion, slide) if slide.contacts else [(1.0, 0.0)]
        action = Action(pair, drag * along, 0.0)
        return [Rub((normal / (1j * along), moment), action, slip) for normal, moment in shares]


def _add(
    total: Wrench, force: Quantity, moment: Quantity, column: int | slice = slice(None)
) -> None:
    total.force[column] += force
    total.moment[column] += moment


def _spanning_tree(links: tuple[str, ...], pairs: tuple[Pair, ...]) -> dict[str, Pair]:
    """For each link, the pair by which it hangs from a known link or from an earlier one."""
    tree: dict[str, Pair] = {}
    while len(tree) < len(links):
        for pair in pairs:
            hanging = [link for link in pair.links if link in links and link not in tree]
            if len(hanging) == 1:
                tree[hanging[0]] = pair
    return tree


def contact_weights(motion: Motion, slide: Slide) -> list[tuple[Array, Array]]:
    """For each of a guide's two contacts, its force per unit of normal force and of moment."""
    if slide.contacts is None:
        raise InputError(
            _(
                "The slide {name} has no contact points. "
                "Give it two, for example: contacts = {{ link = [-20, 20] }}."
            ).format(name=slide.name)
        )
    travel = motion.slide_travel(slide.name)
    first, second = (c.at - travel * (c.fixed_to == "on") for c in slide.contacts)
    layout = motion._branch.layout
    touching = abs(second - first) < 1e-9 * layout.size
    if touching.any():
        raise InputError(
            _(
                "The two contacts of the slide {name} meet at the input {input}, so it cannot "
                "carry a moment there. Move a contact, or shorten the stroke."
            ).format(name=slide.name, input=layout.input_text(motion.inputs[touching][0]))
        )
    spacing = second - first
    return [(second / spacing, -1 / spacing), (-first / spacing, 1 / spacing)]


def _solve(matrix: Array, sides: Array) -> Array:
    """One system for each input, the last axis. A singular one gives NaN and spares the others."""
    if len(matrix) == 1:
        return sides / matrix
    if len(matrix) == 2:
        (a, b), (c, d) = matrix
        return np.array([d * sides[0] - b * sides[1], a * sides[1] - c * sides[0]]) / (
            a * d - b * c
        )
    matrix, sides = np.moveaxis(matrix, -1, 0), np.moveaxis(sides, -1, 0)
    try:
        solved = np.linalg.solve(matrix, sides)
    except np.linalg.LinAlgError:
        singular = (np.linalg.det(matrix) == 0)[:, None, None]
        regular = np.where(singular, np.eye(matrix.shape[1]), matrix)
        solved = np.where(singular, np.nan, np.linalg.solve(regular, sides))
    return np.ascontiguousarray(np.moveaxis(solved, 0, -1))


@np.errstate(all="ignore")
def balance(motion: Motion) -> Balance:
    return _Statics(motion).solve()
