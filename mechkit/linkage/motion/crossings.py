"""Carries a higher group across a position where two of its branches cross or touch.

Newton's method cannot tell the two apart there. So poses are taken at a safe distance on the near
side, extended to the far side, and settled there. A polynomial through the poses of both sides
bridges the gap. The bridge stands only if it satisfies the group's equations all the way across,
which tells a true passage from a dead position that merely looks like one.
"""

from itertools import pairwise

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
# The extended pose may need a correction of this part of the determinant, and no more.
LANDING = 0.1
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


class Crossings:
    """Bridges the crossings that one group meets. `specials` are their inputs."""

    def __init__(self, branch: Branch, course: Course, size: float) -> None:
        self._branch, self._course, self._size = branch, course, size
        self.specials: list[float] = []

    def get_across(self, march: March) -> bool:
        """Carry the march beyond the singular position at its last node, if it can be passed."""
        if len(march.nodes) < 2 or self._runs_into_dead_position(march.nodes):
            return False
        middle = march.nodes[-1].input
        direction = np.sign(middle - march.nodes[0].input)
        room = min(middle - self._branch.low.input, self._branch.high.input - middle)
        for gap in GAPS:
            half_width = gap * self._course.span
            if half_width * PIERS[-1] < room and self._bridge(march, half_width * direction):
                return True
        return False

    def _runs_into_dead_position(self, nodes: list[Node]) -> bool:
        """There the pose moves ever faster as the determinant falls; at a crossing it does not."""
        # Speeds are taken over stretches, since the very last steps may be all rounding.
        marks = [nodes[-1]]
        for node in reversed(nodes):
            if len(marks) < 3 and abs(node.determinant) > STRETCH * abs(marks[-1].determinant):
                marks.append(node)
        speeds = [
            self._course.distance(one.pose, two.pose) / abs(one.input - two.input)
            for one, two in pairwise(marks)
        ]
        if speeds and speeds[0] * self._course.span > DEAD_SPEED:
            return True
        # At a halt, rounding can make a crossing look like this too.
        pausing = abs(nodes[-1].determinant) > NEARLY_SINGULAR / STRETCH
        return pausing and len(speeds) == 2 and speeds[0] > DEAD_GAIN * speeds[1]

    def _bridge(self, march: March, half_width: float) -> bool:
        """Try one gap. Within it, inputs are measured from the middle in units of `half_width`."""
        middle = march.nodes[-1].input
        behind = [node for node in march.nodes if (node.input - middle) / half_width < -1]
        behind = behind or march.nodes[:1]
        near = self._piers(behind[-1], middle - half_width * PIERS)
        landing = near and self._land(near, middle, half_width)
        far = landing and self._piers(landing, middle + half_width * PIERS)
        if not near or not far:
            return False

        # The series run over all the piers, from −1 to 1.
        offsets, piers = np.r_[-PIERS, PIERS] / PIERS[-1], near + far
        degree, whole_width = len(piers) - 1, half_width * PIERS[-1]
        poses = chebfit(offsets, [pier.pose for pier in piers], degree)
        # Where two loops of a large group turn singular at once, its determinant keeps its sign
        # and has a corner. Then the series is the smooth one, with the far side's sign changed.
        values = np.array([pier.determinant for pier in piers])
        series = [chebfit(offsets, values * signs, degree) for signs in (1, -np.sign(offsets))]
        determinants = min(series, key=lambda terms: abs(terms[-2:]).sum())

        checked = np.linspace(-1, 1, CHECKS) / PIERS[-1]
        equations = self._course.equations_at(middle + whole_width * checked)
        misfit = max(map(lambda at, pose: at.misfit(pose), equations, chebval(checked, poses).T))
        roots = _multiple_roots(chebroots(determinants) * PIERS[-1])
        if not misfit < self._allowed_misfit(middle) or not roots:
            return False

        for root in roots:
            self._note(middle + half_width * root, abs(half_width))
        inner = np.unique(np.add.outer(roots, np.r_[-NODE_OFFSETS, NODE_OFFSETS]))
        inner = inner[
            (inner > (behind[-1].input - middle) / half_width + 1e-3) & (abs(inner) < 0.99)
        ]
        at = inner / PIERS[-1]
        inputs = (middle + half_width * inner).tolist()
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

    def _land(self, near: list[Node], middle: float, half_width: float) -> Node | None:
        """The first pose on the far side, if there is one where the near side points."""
        series = chebfit(-PIERS, [pier.pose for pier in near], len(near) - 1)
        at, guess = middle + half_width, chebval(1.0, series)
        settled = self._course.equations_at(np.array([at]))[0].settle(guess, tight=True)
        if settled is None or self._course.distance(settled[0], guess) > LANDING * abs(settled[1]):
            return None
        return Node(at, *settled)

    def _allowed_misfit(self, at: float) -> float:
        branch, span = self._branch, self._course.span
        allowed = MISFIT * branch.layout.rounding / self._size
        inherits = inherits_error(branch, np.array([at]), branch.specials(at - span, at + span))
        return max(allowed, INHERITED_ERROR) if inherits[0] else allowed

    def _note(self, at: float, half_width: float) -> None:
        shared = self._branch.specials(at - SHARED * half_width, at + SHARED * half_width)
        if all(abs(at - other) > ONE_ROOT * half_width for other in self.specials):
            self.specials.append(float(shared[0]) if len(shared) else at)


def _multiple_roots(roots: Array) -> list[float]:
    """The real roots between −1 and 1. Rounding scatters a multiple one, but not its mean."""
    real = np.sort(roots[(abs(roots.real) < 1) & (abs(roots.imag) < ONE_ROOT)].real)
    clusters = np.split(real, np.flatnonzero(np.diff(real) > ONE_ROOT) + 1)
    return [float(cluster.mean()) for cluster in clusters if len(cluster)]
