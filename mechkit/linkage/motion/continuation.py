"""Follows one assembly of a class III or IV group along the input, step by step.

A step counts only if Newton's method barely corrects the prediction and the Jacobian's determinant
changes little and as predicted. Another assembly can come close only where that determinant is
small, so the steps shrink there and the march cannot hop.
"""

import cmath
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..positions.jet import Array
from ..positions.platform_equations import Jacobian, Leg, residual

MAX_STEPS = 20_000
# The shortest step, and the leap over a special position, in spans.
FINEST = 2e-12
LEAP = 1e-4


class Node(NamedTuple):
    input: float
    z: complex
    angle: float
    determinant: float

    def distance(self, other: "Node") -> float:
        return abs(self.z - other.z) / (1 + abs(self.z)) + abs(self.angle - other.angle)


def settle(legs: list[Leg], guess: Node) -> Node | None:
    """Newton's method in plain numbers, given up unless it converges briskly."""
    z, angle, allowed = guess.z, guess.angle, 0.5
    try:
        for _step in range(8):
            turn = cmath.rect(1, angle)
            jacobian = Jacobian(legs, z, turn)
            shift, swing = jacobian.cancel([residual(leg, z, turn) for leg in legs])
            z, angle, size = z + shift, angle + swing, abs(shift) / (1 + abs(z)) + abs(swing)
            if size < min(1e-2 * abs(jacobian.determinant), 1e-3):
                return Node(guess.input, z, angle, jacobian.determinant)
            if not size < allowed:
                return None
            allowed = 0.6 * size
    except ZeroDivisionError:
        pass
    return None


def _predict(before: Node, last: Node, at: float) -> Node:
    ratio = (at - last.input) / (last.input - before.input) if before is not last else 0.0
    z, angle = (
        last.z + (last.z - before.z) * ratio,
        last.angle + (last.angle - before.angle) * ratio,
    )
    # Towards a dead position the squared determinant falls in proportion to the way left.
    squared = last.determinant**2 + (last.determinant**2 - before.determinant**2) * ratio
    return Node(at, z, angle, math.copysign(math.sqrt(max(squared, 0)), last.determinant))


class March:
    """`nodes` is the way so far, and `specials` the special positions passed on it."""

    def __init__(
        self, legs_at: Callable[[Array], list[list[Leg]]], first: Node, span: float, passes: bool
    ) -> None:
        self._legs_at, self._span, self._passes = legs_at, span, passes
        self.nodes = [first]
        self.specials: list[float] = []

    def go(self, targets: Array) -> bool:
        """Visit the targets in order. False if a dead position ends the way first."""
        if len(self.nodes) == 1:
            # Two short steps first give the prediction a direction.
            start = self.nodes[0].input
            targets = np.r_[start + (targets[0] - start) * np.array([1e-3, 0.1]), targets]
        pending = self._with_legs(targets)
        while pending and len(self.nodes) < MAX_STEPS:
            target, legs = pending[-1]
            last = self.nodes[-1]
            if (target - last.input) * (targets[-1] - self.nodes[0].input) <= 0:
                pending.pop()
            elif node := self._step(target, legs):
                self.nodes.append(node)
            elif min(abs(target - last.input), abs(self._way_left())) > FINEST * self._span:
                pending += self._with_legs(self._finer(target))
            elif abs(last.input - targets[-1]) < 100 * FINEST * self._span:
                return True
            elif not (self._passes and self._leap(last.input, targets[-1])):
                return False
        return not pending

    def _with_legs(self, inputs: Array) -> list[tuple[float, list[Leg]]]:
        return list(zip(inputs.tolist(), self._legs_at(inputs)))[::-1]

    def _step(self, target: float, legs: list[Leg]) -> Node | None:
        last = self.nodes[-1]
        guess = _predict(self.nodes[-2:][0], last, target)
        node = settle(legs, guess) if guess.determinant else None
        if node is None or not 0.45 < node.determinant / last.determinant < 2.2:
            return None
        if not 0.75 < guess.determinant / node.determinant < 1.33:
            return None  # it may have dipped on the way
        moved, corrected = node.distance(last), node.distance(guess)
        if moved > 0.25 or corrected > 0.5 * moved + 0.02 * min(abs(last.determinant), 1):
            return None
        return node

    def _way_left(self) -> float:
        """To the dead position that the last step points to."""
        before, last = self.nodes[-2:][0], self.nodes[-1]
        fall = before.determinant**2 - last.determinant**2
        return (last.input - before.input) * last.determinant**2 / fall if fall > 0 else np.inf

    def _finer(self, target: float) -> Array:
        """Inputs short of a target that was too far: closing in on a dead position, or even."""
        last, left = self.nodes[-1], self._way_left()
        step = target - last.input
        if 0 < left / step < 1.4:
            inputs = last.input + left * (1 - 0.35 ** np.arange(1, 7))
            return inputs[abs(inputs - last.input) < 0.999 * abs(step)]
        return last.input + step * np.array([0.125, 0.25, 0.5, 0.75])

    def _leap(self, stuck: float, end: float) -> bool:
        """Go on beyond a point where two branches cross, if that is what stopped the march."""
        leap = LEAP * self._span * np.sign(end - stuck)
        clear = [node for node in self.nodes if (stuck - node.input) / leap >= 1][-2:]
        if len(clear) < 2:
            return False
        before, last = clear
        guess = _predict(before, last, stuck + leap)
        node = settle(self._legs_at(np.array([guess.input]))[0], guess)
        if node is None or node.determinant * last.determinant >= 0:
            return False
        share = last.determinant / (last.determinant - node.determinant)
        crossing = last.input + share * (node.input - last.input)
        if abs(crossing - stuck) > 0.1 * abs(leap):
            return False
        del self.nodes[self.nodes.index(last) + 1 :]
        self.nodes.append(node)
        self.specials.append(crossing)
        return True
