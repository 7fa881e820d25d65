"""Carries a higher group across a position where two of its branches cross or touch.

Newton's method cannot tell the two apart there. So poses are taken at a safe distance on the near
side, extended to the far side, and settled there. A polynomial through the poses of both sides
bridges the gap. The bridge stands only if it satisfies the group's equations all the way across,
which tells a true passage from a dead position that merely looks like one.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebfit, chebroots, chebval

from ..positions.jet import Array
from .branch import Branch
from .continuation import NEARLY_SINGULAR, Course, March, Node
from .passages import INHERITED_ERROR, inherits_error

# The half-widths of the gap that are tried, in spans. A touch needs a wide one; a narrow one fits
# between neighbouring singular positions.
GAPS = (1e-2, 1e-3, 4e-2, 3e-3, 1e-4, 1e-5)
# The poses on each side lie these many half-widths from the middle.
PIERS = np.array([1.0, 1.3, 1.8, 2.4, 3.0, 3.4])
# At a flat contact the determinant vanishes to one of these orders, and the march halts well short
# of it. The half-widths are these many times the way left, so the piers must stand closer.
FLAT_ORDERS = np.arange(1, 9)
FLAT_GAPS = 1.25 ** np.arange(1, 7)
FLAT_PIERS = np.sqrt(PIERS)
# The extended pose may need a correction of this part of the determinant.
LANDING = 0.1
# A larger one stands only if guesses that are these many times as wrong are corrected too.
WORSE_GUESSES = (4, -4)
# The bridge must satisfy the equations to this many roundings of a length, at these many inputs.
MISFIT = 10
CHECKS = 9
# A pose that moves by more than this in one span is running into a dead position.
DEAD_SPEED = 2e3
# So is one whose speed gains by this factor while the determinant falls by the next.
DEAD_GAIN = 2.5
STRETCH = 4
# Roots of the determinant closer than this many half-widths are one multiple root.
ONE_ROOT = 0.15
# The special position is an earlier group's if it is this close to it, in half-widths.
SHARED = 1e-3
# The bridge's nodes lie at these distances from each special position, in half-widths.
NODE_OFFSETS = 0.85 ** np.arange(50)


class _Gap(NamedTuple):
    """A stretch of the input to bridge. Offsets are from its middle, in half-widths."""

    middle: float
    half_width: float  # negative for a march towards smaller inputs
    piers: Array

    def inputs(self, offsets: Array) -> Array:
        return self.middle + self.half_width * offsets

    def offset(self, node: Node) -> float:
        return (node.input - self.middle) / self.half_width


class Crossings:
    """Bridges the crossings that one group meets. `specials` are their inputs."""

    def __init__(self, branch: Branch, course: Course, size: float) -> None:
        self._branch, self._course, self._size = branch, course, size
        self.specials: list[float] = []

    def get_across(self, march: March) -> bool:
        """Carry the march beyond the singular position at its last node, if it can be passed."""
        if len(march.nodes) < 2 or self._runs_into_dead_position(march.nodes):
            return False
        return any(self._bridge(march, gap) for gap in self._gaps(march.nodes))

    def _gaps(self, nodes: list[Node]) -> list[_Gap]:
        """Those worth trying that have room for their piers."""
        here = nodes[-1].input
        direction = np.sign(here - nodes[0].input)
        gaps = [_Gap(here, direction * width * self._course.span, PIERS) for width in GAPS]
        if (left := _way_to_root(nodes)) * direction > 0:
            gaps += [_Gap(here + left, width * left, FLAT_PIERS) for width in FLAT_GAPS.tolist()]
        low, high = self._branch.low.input, self._branch.high.input
        return [
            gap
            for gap in gaps
            if abs(gap.half_width) * gap.piers[-1] < min(gap.middle - low, high - gap.middle)
        ]

    def _runs_into_dead_position(self, nodes: list[Node]) -> bool:
        """There the pose moves ever faster as the determinant falls; at a crossing it does not."""
        speeds = [
            self._course.distance(one.pose, two.pose) / abs(one.input - two.input)
            for one, two in pairwise(_marks(nodes))
        ]
        if speeds and speeds[0] * self._course.span > DEAD_SPEED:
            return True
        # At a halt, rounding can make a crossing look like this too.
        pausing = abs(nodes[-1].determinant) > NEARLY_SINGULAR / STRETCH
        return pausing and len(speeds) == 2 and speeds[0] > DEAD_GAIN * speeds[1]

    def _bridge(self, march: March, gap: _Gap) -> bool:
        """Try one gap. If the bridge stands, its nodes take the place of the march's last ones."""
        behind = [node for node in march.nodes if gap.offset(node) < -1] or march.nodes[:1]
        near = self._piers(behind[-1], gap.inputs(-gap.piers))
        landing = near and self._land(near, gap)
        far = landing and self._piers(landing, gap.inputs(gap.piers))
        if not near or not far:
            return False

        # The series run over all the piers, from −1 to 1.
        piers, reach = near + far, gap.piers[-1]
        places, degree = np.r_[-gap.piers, gap.piers] / reach, len(piers) - 1
        poses = chebfit(places, [pier.pose for pier in piers], degree)
        # Where two loops of a large group turn singular at once, its determinant keeps its sign
        # and has a corner. Then the series is the smooth one, with the far side's sign changed.
        values = np.array([pier.determinant for pier in piers])
        series = [chebfit(places, values * signs, degree) for signs in (1, -np.sign(places))]
        determinants = min(series, key=lambda terms: abs(terms[-2:]).sum())

        checked = np.linspace(-1, 1, CHECKS)
        equations = self._course.equations_at(gap.inputs(checked))
        on_bridge = chebval(checked / reach, poses).T
        misfit = max(at.misfit(pose) for at, pose in zip(equations, on_bridge))
        roots = _multiple_roots(chebroots(determinants) * reach)
        if not misfit < self._allowed_misfit(gap.middle) or not roots:
            return False

        for special in gap.inputs(np.array(roots)).tolist():
            self._note(special, abs(gap.half_width))
        inner = np.unique(np.add.outer(roots, np.r_[-NODE_OFFSETS, NODE_OFFSETS]))
        inner = inner[(inner > gap.offset(behind[-1]) + 1e-3) & (abs(inner) < 0.99)]
        inputs, at = gap.inputs(inner).tolist(), inner / reach
        bridge = map(Node, inputs, chebval(at, poses).T, chebval(at, determinants).tolist())
        march.nodes[:] = [*behind, *bridge, far[0]]
        return True

    def _piers(self, source: Node, inputs: Array) -> list[Node] | None:
        """The exact poses at these inputs, each reached by a march from a pose nearby."""
        piers = []
        for at, equations in zip(inputs.tolist(), self._course.equations_at(inputs)):
            march = March(self._course, source)
            if at != source.input and not march.go(np.array([at])):
                return None
            settled = equations.settle(march.nodes[-1].pose, tight=True)
            if settled is None:
                return None
            piers.append(source := Node(at, *settled))
        return piers

    def _land(self, near: list[Node], gap: _Gap) -> Node | None:
        """The first pose on the far side, if there is one where the near side points."""
        series = chebfit(-gap.piers, [pier.pose for pier in near], len(near) - 1)
        at, guess = gap.middle + gap.half_width, chebval(1.0, series)
        equations = self._course.equations_at(np.array([at]))[0]
        if (settled := equations.settle(guess, tight=True)) is None:
            return None
        (pose, determinant), distance = settled, self._course.distance
        correction = distance(pose, guess)
        if correction > LANDING * abs(determinant):
            # The determinant is too wary where the group is loose in two ways at once. No other
            # assembly is near if far worse guesses, on either side, lead to this pose as well.
            for times in WORSE_GUESSES:
                again = equations.settle(pose + times * (guess - pose), tight=True)
                if again is None or distance(again[0], pose) > LANDING * correction:
                    return None
        return Node(at, pose, determinant)

    def _allowed_misfit(self, at: float) -> float:
        branch, span = self._branch, self._course.span
        allowed = MISFIT * branch.layout.rounding / self._size
        inherits = inherits_error(branch, np.array([at]), branch.specials(at - span, at + span))
        return max(allowed, INHERITED_ERROR) if inherits[0] else allowed

    def _note(self, at: float, half_width: float) -> None:
        shared = self._branch.specials(at - SHARED * half_width, at + SHARED * half_width)
        if all(abs(at - other) > ONE_ROOT * half_width for other in self.specials):
            self.specials.append(float(shared[0]) if len(shared) else at)


def _marks(nodes: list[Node]) -> list[Node]:
    """Up to three nodes from the last one back, each with a much larger determinant.

    Trends are read over such stretches, since the very last steps may be all rounding.
    """
    marks = [nodes[-1]]
    for node in reversed(nodes):
        if len(marks) < 3 and abs(node.determinant) > STRETCH * abs(marks[-1].determinant):
            marks.append(node)
    return marks


def _way_to_root(nodes: list[Node]) -> float:
    """From the last node to where the determinant vanishes; 0 if the nodes are too few to tell.

    The determinant falls as some power n of that way, so its nth root is a straight line.
    """
    marks = _marks(nodes)
    if len(marks) < 3:
        return 0.0
    last, before, first = (mark.input for mark in marks)
    heights = np.abs([[mark.determinant] for mark in marks]) ** (1 / FLAT_ORDERS)
    near, far = np.diff(heights, axis=0) / [[last - before], [before - first]]
    straightest = abs(np.log(near / far)).argmin()
    return float(heights[0, straightest] / near[straightest])


def _multiple_roots(roots: Array) -> list[float]:
    """The real roots between −1 and 1. Rounding scatters a multiple one, but not its mean."""
    real = np.sort(roots[(abs(roots.real) < 1) & (abs(roots.imag) < ONE_ROOT)].real)
    clusters = np.split(real, np.flatnonzero(np.diff(real) > ONE_ROOT) + 1)
    return [float(cluster.mean()) for cluster in clusters if len(cluster)]
