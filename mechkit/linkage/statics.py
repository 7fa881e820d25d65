"""Kinetostatics: each group is balanced in turn, from the last one back to the driver."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..i18n import _
from .friction import solve_pressures
from .jet import Array, Quantity, cross, value
from .applied import applied_loads, direction
from .model import Slide
from .motion import Motion
from .structure import Pair


class Action(NamedTuple):
    """A force at a point, and a moment, on a pair's second link; its first gets the opposite."""

    pair: Pair
    at: Quantity
    force: Quantity
    moment: Quantity


class Rub(NamedTuple):
    """A place with friction. Its force is `weights` times the pair's two unknowns."""

    weights: tuple[Quantity, Quantity]
    action: Action  # the friction for a unit of that force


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
    def __init__(self, motion: Motion) -> None:
        self.motion, self.mech, self.count = motion, motion.mechanism, len(motion.inputs)
        self.structure = motion._branch.layout.structure
        self.origin = {link: value(at.origin) for link, at in motion._state.items()}
        self.turn = {link: value(at.turn) for link, at in motion._state.items()}
        # For each link, what already acts on it: force x, force y, moment about its origin.
        self.acting = {link: np.zeros((3, self.count)) for link in self.origin}
        for link, _kind, at, force, torque in applied_loads(motion):
            arm = self.turn[link] * complex(*at)
            self.acting[link][:2] += force.T
            self.acting[link][2] += torque + arm.real * force[:, 1] - arm.imag * force[:, 0]
        self.rows = {pair: row for row, pair in enumerate(self.structure.pairs)}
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
        unknowns = [action for pair in pairs for action in self._unit_reactions(pair)]
        if driven:
            unknowns.append(self._unit_drive())
        rubs = [(2 * i, rub) for i, pair in enumerate(pairs) for rub in self._rubs(pair)]
        actions = unknowns + [rub.action for _column, rub in rubs]
        columns = np.zeros((len(actions) + 1, len(links), 3, self.count))
        for column, action in zip(columns, actions, strict=False):
            self._apply(action, dict(zip(links, column, strict=True)))
        columns[-1] = [self.acting[link] for link in links]
        system = columns.reshape(len(columns), -1, self.count).T
        solved = -_solve(system[..., : len(unknowns)], system[..., len(unknowns) :])
        amounts = solved[..., -1].T
        if rubs:
            amounts = self._with_friction(rubs, solved)
        for i, (action, amount) in enumerate(zip(actions, amounts, strict=True)):
            force, moment = action.force * amount, action.moment * amount
            if driven and i == len(unknowns) - 1:
                self.table[-1, 0] = amount
            else:
                row = self.table[self.rows[action.pair]]
                row[0] += force.real
                row[1] += force.imag
                row[2] += moment
        for pair in pairs:
            if pair.links[0] not in links:
                x, y, moment = self.table[self.rows[pair]]
                holder = {pair.links[0]: self.acting[pair.links[0]]}
                self._apply(Action(pair, self._place(pair), x + 1j * y, moment), holder)

    def _with_friction(self, rubs: list[tuple[int, Rub]], solved: Array) -> Array:
        """The unknowns, followed by the pressure at each rubbing place."""
        forces = np.stack(
            [
                np.reshape(rub.weights[0], (-1, 1)) * solved[:, column]
                + np.reshape(rub.weights[1], (-1, 1)) * solved[:, column + 1]
                for column, rub in rubs
            ],
            axis=1,
        )
        pressure, locked = solve_pressures(forces[..., -1], forces[..., :-1])
        self.locked |= locked
        for (_column, rub), amount in zip(rubs, pressure.T, strict=True):
            drag = abs(rub.action.force) + abs(rub.action.moment)
            self.friction_power += amount * drag * abs(self._slip(self.motion, rub.action.pair))
        unknowns = solved[..., -1] + (solved[..., :-1] @ pressure[..., None])[..., 0]
        return np.concatenate([unknowns, pressure], axis=1).T

    def _apply(self, action: Action, totals: dict[str, Array]) -> None:
        for link, sign in zip(action.pair.links, (-1, 1), strict=True):
            if link in totals:
                force = sign * action.force
                totals[link][0] += force.real
                totals[link][1] += force.imag
                totals[link][2] += sign * action.moment + cross(
                    action.at - self.origin[link], force
                )

    def _place(self, pair: Pair) -> Quantity:
        if pair.kind == "P":
            return self.origin[self.mech.slides[pair.name].link]
        link = pair.links[0]
        return self.origin[link] + self.turn[link] * complex(
            *self.mech.links[link].points[pair.name]
        )

    def _guide(self, pair: Pair) -> Quantity:
        return self.turn[self.mech.slides[pair.name].link]

    def _unit_reactions(self, pair: Pair) -> list[Action]:
        at = self._place(pair)
        if pair.kind == "R":
            return [Action(pair, at, 1 + 0j, 0.0), Action(pair, at, 1j, 0.0)]
        return [Action(pair, at, 1j * self._guide(pair), 0.0), Action(pair, at, 0j, 1.0)]

    def _unit_drive(self) -> Action:
        pair = self.structure.driver_pair
        if pair.kind == "R":
            return Action(pair, self._place(pair), 0j, 1.0)
        return Action(pair, self._place(pair), self._guide(pair), 0.0)

    def _slip(self, motion: Motion, pair: Pair) -> Array:
        """The rate of the pair's second link against its first."""
        if pair.kind == "R":
            return motion.omega(pair.links[1]) - motion.omega(pair.links[0])
        sliding = motion.slide_travel(pair.name, 1)
        return sliding if self.mech.slides[pair.name].link == pair.links[1] else -sliding

    def _rubs(self, pair: Pair) -> list[Rub]:
        friction = self.mech.friction.get(pair.name)
        if friction is None or not friction.mu:
            return []
        scale = 1.0 if pair.kind == "R" else self.motion._branch.layout.size
        drag = -friction.mu * direction(
            self._slip(self.motion.analogues(), pair), scale, self.motion
        )
        if pair.kind == "R":
            return [Rub((1.0, 1j), Action(pair, self._place(pair), 0j, drag * friction.radius))]
        action = Action(pair, self._place(pair), drag * self._guide(pair), 0.0)
        slide = self.mech.slides[pair.name]
        shares = contact_weights(self.motion, slide) if slide.contacts else [(1.0, 0.0)]
        return [Rub(weights, action) for weights in shares]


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


def _solve(matrices: Array, sides: Array) -> Array:
    """Like numpy's solve, but an exactly singular matrix gives NaN and spares the others."""
    try:
        return np.linalg.solve(matrices, sides)
    except np.linalg.LinAlgError:
        singular = (np.linalg.det(matrices) == 0)[:, None, None]
        regular = np.where(singular, np.eye(matrices.shape[1]), matrices)
        return np.where(singular, np.nan, np.linalg.solve(regular, sides))


@np.errstate(all="ignore")
def balance(motion: Motion) -> Balance:
    return _Statics(motion).solve()
