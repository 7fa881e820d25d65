"""Follows one assembly of a higher group along the input, step by step.

Each step predicts the next pose from the last two, and Newton's method corrects it. The step counts
only if the correction is small, and the Jacobian's determinant changes little and as predicted.
Another assembly can come close only where that determinant is small, so the steps shrink there and
the march cannot hop. It comes to a halt at a singular position.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ..positions.jet import Array

# Over one step the determinant may change by a factor between these,
DETERMINANT_CHANGE = 0.45, 2.2
# and its prediction may be off by a factor between these; otherwise it may have dipped on the way.
DETERMINANT_SURPRISE = 0.75, 1.33
# The pose may move this far. The correction may be this part of the move, plus this part of the
# determinant, which is about the distance to the nearest other assembly.
LONGEST_MOVE = 0.25
CORRECTION_BY_MOVE = 0.5
CORRECTION_BY_DETERMINANT = 0.02

# The march halts when its step, in spans, or the determinant has fallen to these,
FINEST_STEP = 2e-12
LEAST_DETERMINANT = 1e-9
# when the group has run these many sizes away, or after these many steps.
FARTHEST = 1e8
MOST_STEPS = 20_000
# A halt within this many spans of the last target has arrived.
ARRIVED = 2e-10
# The march pauses when the determinant falls below this, before rounding can lead it astray.
NEARLY_SINGULAR = 1e-4

# Two short steps first give the prediction a direction: these parts of the way to the first target.
FIRST_STEPS = np.array([1e-3, 0.1])
# A step that fails is cut at these parts. But if a dead position lies within these many steps,
EVEN_CUTS = np.array([0.125, 0.25, 0.5, 0.75])
DEAD_AHEAD = 1.4
# the march closes in on it instead, at these parts of the way left.
CLOSING_IN = 1 - 0.35 ** np.arange(1, 7)


class Equations(Protocol):
    """A group's equations at one input. A pose is a flat array of numbers without dimension."""

    def settle(self, guess: Array, tight: bool = False) -> tuple[Array, float] | None:
        """The pose close to a guess, with its determinant; None if there is none that close."""

    def misfit(self, pose: Array) -> float:
        """The largest residual at a pose."""


class Course(NamedTuple):
    """What a march needs to know of its group."""

    equations_at: Callable[[Array], Sequence[Equations]]
    distance: Callable[[Array, Array], float]
    span: float


class Node(NamedTuple):
    """A pose on the way."""

    input: float
    pose: Array
    determinant: float


class March:
    """A march from one node. `nodes` is the way so far.

    `get_across` is called at or near a singular position. It may carry the nodes beyond it, and
    says whether it has.
    """

    def __init__(
        self, course: Course, first: Node, get_across: Callable[["March"], bool] | None = None
    ) -> None:
        self.course, self.nodes, self._get_across = course, [first], get_across

    def go(self, targets: Array) -> bool:
        """Visit the targets in order. False if a singular position ends the way first."""
        nodes, span = self.nodes, self.course.span
        first, end = nodes[0].input, float(targets[-1])
        if len(nodes) == 1:
            targets = np.concatenate([first + (targets[0] - first) * FIRST_STEPS, targets])
        pending = self._with_equations(targets)
        while pending and len(nodes) < MOST_STEPS:
            (target, equations), last = pending[-1], nodes[-1]
            if (target - last.input) * (end - first) <= 0:
                pending.pop()
            elif node := self._step(target, equations):
                nodes.append(node)
                if abs(node.determinant) < NEARLY_SINGULAR <= abs(last.determinant):
                    self._try_to_cross()
            elif min(abs(target - last.input), abs(self._way_left())) > FINEST_STEP * span:
                pending += self._with_equations(self._finer(target))
            elif abs(last.input - end) < ARRIVED * span:
                return True
            elif not self._try_to_cross():
                return False
        return not pending

    def _try_to_cross(self) -> bool:
        return self._get_across is not None and self._get_across(self)

    def _with_equations(self, inputs: Array) -> list[tuple[float, Equations]]:
        """A stack, with the first input on top."""
        return list(zip(inputs.tolist(), self.course.equations_at(inputs)))[::-1]

    def _predict(self, target: float) -> tuple[Array, float]:
        """The pose and the determinant at the target, in line with the last two nodes."""
        if len(self.nodes) == 1:
            return self.nodes[0].pose, self.nodes[0].determinant
        before, last = self.nodes[-2:]
        steps = (target - last.input) / (last.input - before.input)
        # Towards a dead position it is the determinant's square that falls evenly.
        squared = last.determinant**2 + (last.determinant**2 - before.determinant**2) * steps
        determinant = math.copysign(math.sqrt(max(squared, 0)), last.determinant)
        return last.pose + (last.pose - before.pose) * steps, determinant

    def _step(self, target: float, equations: Equations) -> Node | None:
        """The node at the target, or None if the step is too long to be trusted."""
        last, (guess, expected) = self.nodes[-1], self._predict(target)
        settled = equations.settle(guess) if abs(expected) > LEAST_DETERMINANT else None
        if settled is None:
            return None
        pose, determinant = settled
        if not DETERMINANT_CHANGE[0] < determinant / last.determinant < DETERMINANT_CHANGE[1]:
            return None
        if not DETERMINANT_SURPRISE[0] < expected / determinant < DETERMINANT_SURPRISE[1]:
            return None
        moved, corrected = self.course.distance(pose, last.pose), self.course.distance(pose, guess)
        firmness = min(abs(last.determinant), 1)
        allowed = CORRECTION_BY_MOVE * moved + CORRECTION_BY_DETERMINANT * firmness
        if moved > LONGEST_MOVE or corrected > allowed or max(map(abs, pose.tolist())) > FARTHEST:
            return None
        return Node(target, pose, determinant)

    def _way_left(self) -> float:
        """To the dead position that the last step points to."""
        before, last = self.nodes[-2:][0], self.nodes[-1]
        fall = before.determinant**2 - last.determinant**2
        return (last.input - before.input) * last.determinant**2 / fall if fall > 0 else np.inf

    def _finer(self, target: float) -> Array:
        """Inputs short of a target that was too far."""
        here, left = self.nodes[-1].input, self._way_left()
        step = target - here
        if 0 < left / step < DEAD_AHEAD:
            ahead = left * CLOSING_IN
            return here + ahead[ahead / step < 0.999]
        return here + step * EVEN_CUTS
