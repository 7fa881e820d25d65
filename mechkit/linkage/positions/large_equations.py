"""The closed-loop equations of any group, however many links it has.

A pose is a row of numbers: each link's angle, then each slide's travel. Around each closed loop
the links' vectors must add up to zero, and a slide keeps its two links at a fixed angle. The links'
origins are not unknowns: they follow from the pose. Lengths are in units of the group's size.
"""

from typing import NamedTuple

import numpy as np

from ..model.structure import Group, Pair
from .jet import Array, terms_of
from .placement import Layout, State, slide_travel


class VectorSums(NamedTuple):
    """Several sums of vectors, each of which turns with one of the links.

    Sum i is Σ fixed[k, i]·e^(iφ_k) over the links k, plus Σ sliding[j, i]·s_j·e^(iφ) over the
    slides j, where φ is the angle of the link `carriers[j]`.
    """

    fixed: Array
    sliding: Array
    carriers: Array

    def combined(self, weights: Array) -> "VectorSums":
        """New sums, each a weighted total of these; `weights` is (old sum, new sum)."""
        return VectorSums(self.fixed @ weights, self.sliding @ weights, self.carriers)

    def at(self, poses: Array) -> Array:
        turns, travels = self._parts(poses)
        return turns @ self.fixed + (travels * turns[..., self.carriers]) @ self.sliding

    def slopes(self, poses: Array) -> Array:
        """The derivatives (..., unknown, sum)."""
        turns, travels = self._parts(poses)
        by_travel = turns[..., self.carriers, None] * self.sliding
        by_angle = turns[..., None] * self.fixed
        for slide, link in enumerate(self.carriers):
            by_angle[..., link, :] += travels[..., slide, None] * by_travel[..., slide, :]
        return np.concatenate([1j * by_angle, by_travel], axis=-2)

    def inward(self, poses: Array, rates: Array) -> Array:
        """Half the normal and Coriolis accelerations: the second Taylor term at steady rates."""
        turns, travels = self._parts(poses)
        omegas, speeds = rates[..., : len(self.fixed)], rates[..., len(self.fixed) :]
        normal = -0.5 * omegas**2 * turns
        coriolis = 1j * speeds * (omegas * turns)[..., self.carriers]
        return (
            normal @ self.fixed + (travels * normal[..., self.carriers] + coriolis) @ self.sliding
        )

    def _parts(self, poses: Array) -> tuple[Array, Array]:
        return np.exp(1j * poses[..., : len(self.fixed)]), poses[..., len(self.fixed) :]


class LoopEquations:
    """A group's equations: x and y of each loop, each slide's angle, and the driver's travel.

    What the placed links and the input add to each equation is called its given part.
    """

    def __init__(self, layout: Layout, group: Group) -> None:
        self.layout, self.links = layout, group.links
        self.driven = len(group.links) > len(group.bodies)
        self._pairs = (*group.pairs, *[layout.structure.driver_pair] * self.driven)
        self._slides = [pair for pair in self._pairs if pair.kind == "P"]
        self.unknowns = len(self.links) + len(self._slides)
        self.size = layout.size_of(group)

        # Across each pair, the two links' origins and their vectors to the pair leave no gap.
        incidence = np.zeros((len(self.links), len(self._pairs)))
        fixed = np.zeros(incidence.shape, complex)
        sliding = np.zeros((len(self._slides), len(self._pairs)), complex)
        carriers = np.zeros(len(self._slides), int)
        self._linear = np.zeros((self.unknowns, len(self._slides) + self.driven))
        self._offsets = np.zeros(self._linear.shape[1])
        for column, pair in enumerate(self._pairs):
            for link in [link for link in pair.links if link in self.links]:
                row, sign, own = (
                    self.links.index(link),
                    self._sign(pair, link),
                    layout.local(pair, link),
                )
                incidence[row, column], fixed[row, column] = sign, sign * own.point / self.size
                if pair.kind == "P":
                    slide = self._slides.index(pair)
                    carriers[slide], sliding[slide, column] = row, -own.direction
                    self._linear[row, slide] = sign
                    self._offsets[slide] += sign * np.angle(own.direction)
        if self.driven:
            self._linear[-1, -1] = 1.0
        gaps = VectorSums(fixed, sliding, carriers)
        # A loop is a sum of gaps in which every origin cancels.
        self._to_loops = np.linalg.svd(incidence)[2][len(self.links) :].T
        self._to_origins = -np.linalg.pinv(incidence)
        self.loops, self.origins = gaps.combined(self._to_loops), gaps.combined(self._to_origins)

    def _sign(self, pair: Pair, link: str) -> int:
        """A gap runs to a slide's sliding link, and to a pin's second link."""
        head = self.layout.mech.slides[pair.name].link if pair.kind == "P" else pair.links[1]
        return 1 if link == head else -1

    def given(self, state: State, inputs: Array) -> tuple[Array, Array]:
        """Taylor terms of the given parts: (3, n, equation), and (3, n, link) for the origins."""
        gaps = np.zeros((3, len(inputs), len(self._pairs)), complex)
        linear = np.zeros((3, len(inputs), len(self._offsets)))
        linear[0] = self._offsets
        for column, pair in enumerate(self._pairs):
            if pair.links[0] not in self.links:
                known, sign = self.layout.known(pair, state), self._sign(pair, pair.links[0])
                gaps[..., column] = terms_of(known.point, len(inputs)) * (sign / self.size)
                if pair.kind == "P":
                    turn = terms_of(known.direction, len(inputs))
                    angle = np.r_[[np.angle(turn[0])], (turn[1:] / turn[0]).imag]
                    linear[..., self._slides.index(pair)] += sign * angle
        if self.driven:
            linear[0, :, -1], linear[1, :, -1] = -inputs / self.size, -1 / self.size
        return _rows(gaps @ self._to_loops, linear), gaps @ self._to_origins

    def poses_in(self, state: State, count: int) -> Array:
        """The group's poses (count, unknown) in a state that has its links placed."""
        slides = (self.layout.mech.slides[pair.name] for pair in self._slides)
        angles = [np.angle(terms_of(state[link].turn, count)[0]) for link in self.links]
        travels = [terms_of(slide_travel(state, slide), count)[0] / self.size for slide in slides]
        return np.transpose([*angles, *travels])

    def errors(self, poses: Array, given: Array) -> Array:
        """By how much each equation is missed. Whole turns of a slide's angle do not count."""
        errors = _rows(self.loops.at(poses), poses @ self._linear) + given
        angles = errors[..., 2 * self.loops.fixed.shape[1] :][..., : len(self._slides)]
        angles -= 2 * np.pi * np.rint(angles / (2 * np.pi))
        return errors

    def jacobian(self, poses: Array) -> Array:
        """The derivatives of the errors, (..., equation, unknown)."""
        return _rows(self.loops.slopes(poses), self._linear).mT

    def distance(self, one: Array, two: Array) -> float:
        """How far apart two nearby poses are. A long travel counts by its relative change."""
        weights = 1 + abs(one)
        weights[: len(self.links)] = 1
        return float((abs(one - two) / weights).max())

    def rates(self, poses: Array, given: Array) -> tuple[Array, Array]:
        """The pose's first and second Taylor terms with respect to the input."""
        jacobian = self.jacobian(poses)
        first = cancel(jacobian, given[1])
        inward = _rows(self.loops.inward(poses, first), np.zeros(len(self._offsets)))
        return first, cancel(jacobian, given[2] + inward)


def _rows(loops: Array, linear: Array) -> Array:
    count = loops.shape[-1]
    rows = np.empty((*loops.shape[:-1], 2 * count + linear.shape[-1]))
    rows[..., :count], rows[..., count : 2 * count] = loops.real, loops.imag
    rows[..., 2 * count :] = linear
    return rows


def cancel(jacobian: Array, errors: Array) -> Array:
    """The change of each pose that takes these errors away, or as much of them as can be."""
    if jacobian.shape[-2] > jacobian.shape[-1]:
        basis, jacobian = np.linalg.qr(jacobian)
        errors = (errors[..., None, :] @ basis)[..., 0, :]
    try:
        return -np.linalg.solve(jacobian, errors[..., None])[..., 0]
    except np.linalg.LinAlgError:
        # Exactly on a singular position. A nudge the size of rounding keeps the result finite.
        nudged = jacobian + np.finfo(float).eps * np.eye(jacobian.shape[-1])
        return -(np.linalg.pinv(np.nan_to_num(nudged), rcond=0) @ errors[..., None])[..., 0]
