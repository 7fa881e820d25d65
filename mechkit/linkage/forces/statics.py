"""Kinetostatics: each group is balanced in turn, from the last one back to the driver.

A group's links hang from the earlier links by a tree of its pairs, and its other pairs are cut:
one for a dyad, two for four links. Only the reactions in the cut pairs are unknown. Every force is
linear in them, in the drive and in the pressure at each rubbing place. So each of these gets a
column of its own, and a last column holds the loads.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model import FRAME
from ..model.structure import Pair
from ..motion.kinematics import move
from ..motion.results import Motion, branch_of, layout_of
from ..positions.jet import Array, Quantity, cross
from .applied import applied_loads
from .friction import solve_pressures
from .pair_forces import Action, PairForces, Rub

# A group's columns grow as the square of its links, so inputs are taken in batches of this many
# numbers.
BATCH_NUMBERS = 2_000_000


class Wrench(NamedTuple):
    """A force and a moment: about the frame's origin for a link, about the pair for a reaction."""

    force: Array
    moment: Array

    def add(self, force: Quantity, moment: Quantity, column: int | slice = slice(None)) -> None:
        self.force[column] += force
        self.moment[column] += moment


class Balance(NamedTuple):
    """The forces at n inputs, and where friction locks the mechanism.

    `table` is (row, 3, n), with a row of (force x, force y, moment) for each pair. That acts on
    the pair's second link, at the pin or at the origin of the sliding link.
    """

    table: Array
    drive: Array
    friction_power: Array
    locked: Array


@np.errstate(all="ignore")
def balance(motion: Motion) -> Balance:
    """The forces under all loads. With passive constraints, one of the many sets that balance."""
    largest = max([len(group.links) for group in layout_of(motion).structure.steps], default=1)
    count, batch = len(motion.inputs), 1 + BATCH_NUMBERS // largest**2
    if count > batch:
        parts = [balance(part_of(motion, slice(i, i + batch))) for i in range(0, count, batch)]
        return Balance(*(np.concatenate(field, axis=-1) for field in zip(*parts)))
    statics = _Statics(motion, strained=False)
    for link, _kind, at, force, torque in applied_loads(motion):
        push = force[:, 0] + 1j * force[:, 1]
        place = statics.pairs.placed[link].point(np.complex128(*at))
        statics.acting[link].add(push, torque + cross(place, push))
    return statics.solve()


def part_of(motion: Motion, inputs: Array | slice) -> Motion:
    """The motion at some of its inputs."""
    rates = motion.speed[inputs], motion.input_acceleration[inputs]
    part = move(branch_of(motion), motion.inputs[inputs], *rates)
    return replace(part, mechanism=motion.mechanism)


@np.errstate(all="ignore")
def self_stress(motion: Motion) -> Array:
    """Reactions that balance each other with no load, as if each passive constraint were tight.

    The result is a table as in `Balance`. Statics cannot tell how much of it acts.
    """
    return _Statics(motion, strained=True).solve().table


class _Statics:
    """`acting` gathers on each link its loads, and the reactions of the groups balanced so far."""

    def __init__(self, motion: Motion, strained: bool) -> None:
        self.pairs, self.count, self.strained = PairForces(motion), len(motion.inputs), strained
        self.structure = self.pairs.layout.structure
        self.acting = {link: self._no_wrench() for link in self.pairs.placed}
        self.rows = {pair: row for row, pair in enumerate(self.structure.pairs)}
        self.result = Balance(
            np.zeros((len(self.rows), 3, self.count)),
            np.zeros(self.count),
            np.zeros(self.count),
            np.zeros(self.count, bool),
        )

    def solve(self) -> Balance:
        structure, driver = self.structure, self.structure.driver_pair
        passive_pairs = [group for group in structure.passive if not group.links]
        for group in (*passive_pairs, *reversed(structure.steps)):
            driven = driver.links[0] in group.links
            self._balance(group.links, (*group.pairs, driver) if driven else group.pairs, driven)
        if structure.input_links:
            self._balance(structure.input_links, (driver,), True)
        return self.result

    def _balance(self, links: Sequence[str], pairs: Sequence[Pair], driven: bool) -> None:
        tree = _spanning_tree(links, pairs)
        places = {pair: self.pairs.place(pair) for pair in pairs}
        cut = [pair for pair in pairs if pair not in tree.values()]
        unknowns = [action for pair in cut for action in self.pairs.unit_reactions(pair)]
        drive = [self.pairs.unit_drive()] if driven else []
        rubs = [] if self.strained else [rub for pair in pairs for rub in self.pairs.rubs(pair)]
        actions = [*unknowns, *drive, *(rub.action for rub in rubs)]

        reactions = {pair: self._no_wrench(len(actions) + 1) for pair in cut}
        for column, (pair, force, moment) in enumerate(unknowns):
            reactions[pair].add(force, moment, column)
        equations = self._hang(tree, self._carried(links, actions, places), places, reactions)
        amounts = self._amounts(equations, len(unknowns) + len(drive), rubs, reactions)

        if driven:
            self.result.drive[:] = amounts[len(unknowns)]
        totals = {
            pair: Wrench((force * amounts).sum(axis=0), (moment * amounts).sum(axis=0))
            for pair, (force, moment) in reactions.items()
        }
        for rub, pressure in zip(rubs, amounts[len(unknowns) + len(drive) :]):
            totals[rub.action.pair].add(rub.action.force * pressure, rub.action.moment * pressure)
            self.result.friction_power[:] += rub.power * pressure
        for pair, (force, moment) in totals.items():
            row = self.result.table[self.rows[pair]]
            row[0], row[1], row[2] = force.real, force.imag, moment
            for link, sign in zip(pair.links, (-1, 1)):
                if link != FRAME and link not in links:
                    about_origin = moment + cross(places[pair], force)
                    self.acting[link].add(sign * force, sign * about_origin)

    def _carried(
        self, links: Sequence[str], actions: list[Action], places: dict[Pair, Quantity]
    ) -> dict[str, Wrench]:
        """On each link: a unit of each action in its column, and what is known in the last."""
        carried = {link: self._no_wrench(len(actions) + 1) for link in links}
        for link in links:
            carried[link].force[-1], carried[link].moment[-1] = self.acting[link]
        for column, (pair, force, moment) in enumerate(actions):
            about_origin = moment + cross(places[pair], force)
            first, second = pair.links
            if first in carried:
                carried[first].add(-force, -about_origin, column)
            if second in carried:
                carried[second].add(force, about_origin, column)
        return carried

    def _hang(
        self,
        tree: dict[str, Pair],
        carried: dict[str, Wrench],
        places: dict[Pair, Quantity],
        reactions: dict[Pair, Wrench],
    ) -> list[Array]:
        """Pass each link's burden up the tree. Gives an equation, and a reaction, for each pair."""
        equations = []
        for link, pair in reversed(tree.items()):
            force, moment = carried[link]
            about_pair = moment - cross(places[pair], force)
            # A pin passes on no moment, and a slide no force along its guide.
            if pair.kind == "R":
                equations.append(about_pair)
                about_pair = np.zeros(about_pair.shape)
            else:
                equations.append((force * self.pairs.guide(pair).conjugate()).real)
            hangs_as_second = link == pair.links[1]
            reactions[pair] = (
                Wrench(-force, -about_pair) if hangs_as_second else Wrench(force, about_pair)
            )
            parent = pair.links[0] if hangs_as_second else pair.links[1]
            if parent in carried:
                carried[parent].add(force, moment)
        return equations

    def _amounts(
        self, equations: list[Array], size: int, rubs: list[Rub], reactions: dict[Pair, Wrench]
    ) -> Array:
        """How much of each column acts: the `size` unknowns, the pressures, and 1 for the loads."""
        system = np.reshape(equations, (len(equations), size + len(rubs) + 1, self.count))
        matrix, sides = system[:, :size], -system[:, size:]
        # The unknowns for a unit of each pressure, and for the loads.
        if size == len(equations):
            solved = _solve(matrix, sides)
        else:
            solved = _solve_with_freedom(matrix, sides, self._strain(size, next(iter(reactions))))
        given = np.ones((len(rubs) + 1, self.count))
        if not rubs:
            return np.concatenate([solved[:, 0], given])
        pressing = np.empty((len(rubs), *system.shape[1:]), complex)
        for row, rub in zip(pressing, rubs):
            force, moment = reactions[rub.action.pair]
            row[:] = rub.by_force * force + rub.by_moment * moment
        response = pressing[:, size:]
        for unknown in range(size):
            response += pressing[:, unknown, None] * solved[unknown]
        given[:-1], locked = solve_pressures(response[:, -1], response[:, :-1])
        self.result.locked[:] |= locked
        return np.concatenate([(solved * given).sum(axis=1), given])

    def _strain(self, size: int, pair: Pair) -> Array:
        """Arbitrary amounts, unlike each other so that two passive constraints cannot cancel."""
        if not self.strained:
            return np.zeros(size)
        return np.random.default_rng(self.rows[pair]).uniform(0.5, 1.5, size)

    def _no_wrench(self, *columns: int) -> Wrench:
        return Wrench(np.zeros((*columns, self.count), complex), np.zeros((*columns, self.count)))


def _spanning_tree(links: Sequence[str], pairs: Sequence[Pair]) -> dict[str, Pair]:
    """For each link, the pair by which it hangs from a known link or from an earlier one."""
    tree: dict[str, Pair] = {}
    loose = set(links)
    while loose:
        for pair in pairs:
            hanging = [link for link in pair.links if link in loose]
            if len(hanging) == 1:
                tree[hanging[0]] = pair
                loose.remove(hanging[0])
    return tree


def _solve(matrix: Array, sides: Array) -> Array:
    """One system for each input, the last axis. A singular one gives NaN and spares the others."""
    if len(matrix) < 2:
        return np.asarray(sides / matrix) if len(matrix) else sides
    if len(matrix) == 2:
        (a, b), (c, d) = matrix
        determinant = a * d - b * c
        return np.array([d * sides[0] - b * sides[1], a * sides[1] - c * sides[0]]) / determinant
    matrix, sides = np.moveaxis(matrix, -1, 0), np.moveaxis(sides, -1, 0)
    try:
        solved = np.linalg.solve(matrix, sides)
    except np.linalg.LinAlgError:
        singular = (np.linalg.slogdet(matrix)[0] == 0)[:, None, None]
        regular = np.where(singular, np.eye(matrix.shape[1]), matrix)
        solved = np.where(singular, np.nan, np.linalg.solve(regular, sides))
    return np.ascontiguousarray(np.moveaxis(solved, 0, -1))


def _solve_with_freedom(matrix: Array, sides: Array, wanted: Array) -> Array:
    """With more unknowns than equations: the solution nearest to `wanted`, for each right side."""
    missed = sides - np.einsum("ijn,j->in", matrix, wanted)[:, None]
    multipliers = _solve(np.einsum("ijn,kjn->ikn", matrix, matrix), missed)
    return np.asarray(wanted[:, None, None] + np.einsum("ijn,ikn->jkn", matrix, multipliers))
