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

from ..positions.jet import Array, Quantity

# A flat sequence of numbers without dimension, of whichever type suits its group.
Pose = Quantity

# Over one step the determinant may change by a factor between these,
DETERMINANT_CHANGE = 0.45, 2.2
# and its square may miss the prediction by one between these; else it may have dipped on the way.
SQUARE_SURPRISE = 0.56, 1.77
# For these tests it must be known to this part of itself.
DETERMINANT_ERROR = 0.03
# The pose may move this far. The correction may be this part of the move, plus this part of the
# determinant, which scales with the distance to the nearest other assembly.
LONGEST_MOVE = 0.25
CORRECTION_BY_MOVE = 0.5
CORRECTION_BY_DETERMINANT = 0.1
# A step that skips inputs may be this many spans for each unit of the determinant. Within a longer
# one, the determinant could fall to zero and rise again unseen.
SKIP_BY_DETERMINANT = 1.0

# The march halts when its step, in spans, or the determinant has fallen to these,
FINEST_STEP = 2e-12
LEAST_DETERMINANT = 1e-9
# when the group has run these many sizes away, or after these many steps.
FARTHEST = 1e8
MOST_STEPS = 20_000
# A halt within this many spans of the last target has arrived.
ARRIVED = 2e-10
# The march pauses when the determinant falls below this, and again below the next. Rounding can
# turn a crossing into a sharp bend, which it would otherwise follow onto the other branch.
NEARLY_SINGULAR = 1e-4
ALL_BUT_SINGULAR = 3e-6

# Two short steps first give the prediction a direction: these parts of the way to the first target.
FIRST_STEPS = np.array([1e-3, 0.1])
# A step that fails is cut at these parts. But if a dead position lies within these many steps,
EVEN_CUTS = np.array([0.125, 0.25, 0.5, 0.75])
DEAD_AHEAD = 1.4
# the march closes in on it instead, at these parts of the way left.
CLOSING_IN = 1 - 0.35 ** np.arange(1, 7)
# Such a step is left out once it has become less than this part of the way left.
FALSE_ALARM = 0.15


class Equations(Protocol):
    """A group's equations at one input."""

    def settle(self, guess: Pose, tight: bool = False) -> tuple[Pose, float] | None:
        """The pose close to a guess, with its determinant; None if there is none that close."""

    def misfit(self, pose: Pose) -> float:
        """The largest residual at a pose."""


class Course(NamedTuple):
    """What a march needs to know of its group."""

    equations_at: Callable[[Array], Sequence[Equations]]
    distance: Callable[[Pose, Pose], float]
    extend: Callable[[Pose, Pose, float], Pose]  # the line through two poses, some steps beyond
    span: float


class Node(NamedTuple):
    """A pose on the way."""

    input: float
    pose: Pose
    determinant: float


class _Targets(NamedTuple):
    inputs: list[float]
    equations: Sequence[Equations]
    closing_in: bool = False  # on a dead position


class March:
    """A march from one node. `nodes` is the way so far.

    `get_across` is called at or near a singular position. It may carry the nodes beyond it, and
    says whether it has.
    """

    def __init__(
        self, course: Course, first: Node, get_across: Callable[["March"], bool] | None = None
    ) -> None:
        self.course, self.nodes, self._get_across = course, [first], get_across
        self._rough: Equations | None = None  # of the last node, while that is only roughly settled

    def go(self, way: Array, stride: int = 1) -> bool:
        """Go along these inputs to the last. False if a singular position ends the way first.

        Only every `stride`-th is visited; the others serve where shorter steps are needed.
        """
        nodes, span = self.nodes, self.course.span
        first, end = nodes[0].input, float(way[-1])
        wanted = [*range(stride - 1, len(way) - 1, stride), len(way) - 1]
        if len(nodes) == 1:
            way = np.concatenate([first + (way[0] - first) * FIRST_STEPS, way])
            wanted = [0, 1, *(index + 2 for index in wanted)]
        whole = _Targets(way.tolist(), self.course.equations_at(way))
        pending = [(whole, index) for index in reversed(wanted)]
        while pending and len(nodes) < MOST_STEPS:
            (targets, index), last = pending[-1], nodes[-1]
            target = targets.inputs[index]
            ahead = target - last.input
            false_alarm = targets.closing_in and abs(ahead) < FALSE_ALARM * abs(self._way_left())
            skipped = self._halfway(whole, index) if targets is whole else None
            too_bold = abs(ahead) > SKIP_BY_DETERMINANT * abs(last.determinant) * span
            if ahead * (end - first) <= 0 or false_alarm:
                pending.pop()
            elif too_bold and skipped is not None:
                pending.append((whole, skipped))
            elif node := self._step(target, targets.equations[index]):
                nodes.append(node)
                pending.pop()
                now, before = abs(node.determinant), abs(last.determinant)
                if now < NEARLY_SINGULAR <= before or now < ALL_BUT_SINGULAR <= before:
                    self._try_to_cross()
            elif skipped is not None:
                pending.append((whole, skipped))
            elif min(abs(ahead), abs(self._way_left())) > FINEST_STEP * span:
                self._sharpen()
                finer = self._finer(target)
                pending += [(finer, index) for index in reversed(range(len(finer.inputs)))]
            elif abs(last.input - end) < ARRIVED * span:
                return True
            elif not self._try_to_cross():
                return False
        return not pending

    def _try_to_cross(self) -> bool:
        self._sharpen()
        return self._get_across is not None and self._get_across(self)

    def _step(self, target: float, equations: Equations) -> Node | None:
        """The node at the target, or None if the step is too long to be trusted."""
        last, guess = self.nodes[-1], self.nodes[-1].pose
        if len(self.nodes) > 1:
            before = self.nodes[-2]
            steps = (target - last.input) / (last.input - before.input)
            guess = self.course.extend(before.pose, last.pose, steps)
        if (settled := equations.settle(guess)) is None:
            return None
        (pose, determinant), distance = settled, self.course.distance
        moved, corrected = distance(pose, last.pose), distance(pose, guess)
        allowed = CORRECTION_BY_MOVE * moved + CORRECTION_BY_DETERMINANT * abs(last.determinant)
        if moved > LONGEST_MOVE or corrected > min(allowed, LONGEST_MOVE):
            return None
        # The determinant may be that of the guess. If that could matter, take it at the pose.
        if abs(1 - last.determinant / determinant) * corrected > DETERMINANT_ERROR * moved:
            if (settled := equations.settle(pose)) is None:
                return None
            pose, determinant = settled
        if max(map(abs, pose)) > FARTHEST or not self._is_expected(target, determinant):
            return None
        self._rough = equations
        return Node(target, pose, determinant)

    def _sharpen(self) -> None:
        """Settle the last node exactly, so that its own error cannot be what fails a step."""
        last = self.nodes[-1]
        if self._rough is not None and (settled := self._rough.settle(last.pose, tight=True)):
            self.nodes[-1] = Node(last.input, *settled)
        self._rough = None

    def _is_expected(self, target: float, determinant: float) -> bool:
        """Whether the determinant has changed little, and as the last nodes predict.

        It is the square that is predicted. That falls evenly towards a dead position, and is a
        parabola about a near miss.
        """
        nodes, last = self.nodes, self.nodes[-1]
        changed_little = (
            DETERMINANT_CHANGE[0] < determinant / last.determinant < DETERMINANT_CHANGE[1]
        )
        if not changed_little or abs(determinant) < LEAST_DETERMINANT:
            return False
        squared, step = last.determinant**2, target - last.input
        least, most = SQUARE_SURPRISE[0] * determinant**2, SQUARE_SURPRISE[1] * determinant**2
        slope = _slope(nodes[-2], last) if len(nodes) > 1 else 0.0
        if least < squared + slope * step < most:
            return True
        if len(nodes) < 3:
            return False
        curve = (slope - _slope(nodes[-3], nodes[-2])) / (last.input - nodes[-3].input)
        slope += curve * (last.input - nodes[-2].input)
        has_vertex = curve > 0 and 0 < -slope / step < 2 * curve
        if has_vertex and squared - slope**2 / (4 * curve) < DETERMINANT_CHANGE[0] ** 2 * squared:
            return False  # it dips too far on the way
        return least < squared + (slope + curve * step) * step < most

    def _way_left(self) -> float:
        """To the dead position that the last step points to."""
        before, last = self.nodes[-2:][0], self.nodes[-1]
        if abs(before.determinant) <= abs(last.determinant):
            return math.inf
        return -(last.determinant**2) / _slope(before, last)

    def _halfway(self, targets: _Targets, index: int) -> int | None:
        """The middle one of the inputs that were skipped on the way to a target, if any were."""
        here, inputs, first = self.nodes[-1].input, targets.inputs, index
        while first and (inputs[first - 1] - here) * (inputs[index] - here) > 0:
            first -= 1
        return (first + index - 1) // 2 if first < index else None

    def _finer(self, target: float) -> _Targets:
        """New inputs short of a target that was too far."""
        here, left = self.nodes[-1].input, self._way_left()
        step = target - here
        closing_in = 0 < left / step < DEAD_AHEAD
        ahead = left * CLOSING_IN if closing_in else step * EVEN_CUTS
        inputs = here + ahead[ahead / step < 0.999]
        return _Targets(inputs.tolist(), self.course.equations_at(inputs), closing_in)


def _slope(before: Node, after: Node) -> float:
    """Of the squared determinant."""
    return (after.determinant**2 - before.determinant**2) / (after.input - before.input)
