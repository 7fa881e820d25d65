"""Closed motions of a four-bar that chooses its branch at each special position.

All poses of a four-bar form a few arcs, which meet where the crank lies along the frame or can go
no further. A mode is a closed walk over these arcs, and its name says which side links it turns.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..errors import InputError
from ..i18n import _
from ..linkage.model import FRAME, Mechanism, Vector
from ..linkage.motion.results import xy
from .diagram import Array
from .lengths import FourBar

__all__ = ["Cycle", "dwell_cycle", "mode_cycle"]

LINKS = ("crank", "coupler", "rocker")
MODE_BY_CRANKS = ("double-rocker", "crank-rocker", "double-crank")
LONGEST_WALK = 6  # arcs; enough for every mode of every four-bar
SAME_ANGLE = 1e-5  # an arc's end has only half the digits of the lengths


@dataclass(frozen=True, eq=False)
class Cycle:
    """Poses whose last repeats the first. `angles` (n, 3) holds φ1, φ2 and φ3 without jumps."""

    bar: FourBar
    angles: Array

    @property
    def mechanism(self) -> Mechanism:
        """The linkage of `bar`, with its lengths taken as metres."""
        return self.bar.mechanism()

    @property
    def turns(self) -> tuple[int, int]:
        """The turns that b and d make in the cycle."""
        b, _c, d = np.round((self.angles[-1] - self.angles[0]) / math.tau)
        return int(b), int(d)

    def angle(self, link: str) -> Array:
        """The angle (n,) of "frame", "crank", "coupler" or "rocker" in each pose, in radians."""
        return np.zeros(len(self.angles)) if link == FRAME else self.angles[:, LINKS.index(link)]

    def point(self, link: str, local: Vector) -> Array:
        """The path (n, 2) of a point given as (x, y) in the link's axes, in the lengths' unit."""
        origins = {"coupler": self.bar.b * np.exp(1j * self.angles[:, 0]), "rocker": self.bar.a}
        path = origins.get(link, 0) + complex(*local) * np.exp(1j * self.angle(link))
        return xy(path)


def _folds_onto_support(bar: FourBar) -> bool:
    """Whether B can lie on D, which leaves c and d free to turn together."""
    return bar.signs[:2] == (0, 0)


@dataclass(frozen=True)
class _Arc:
    """One assembly (±1), or with 0 the dwell of b, on one `side` of the frame, run one `way`."""

    bar: FourBar
    assembly: int
    side: int
    way: int

    def angles(self, share: Array) -> Array:
        """φ1, φ2 and φ3 at shares of the arc from 0 to 1."""
        share = share if self.way > 0 else 1 - share
        if not self.assembly:
            return self.side * math.pi * np.outer(share, (0, 1, 1))
        a, b, c, d = self.bar.lengths
        low, high = self.bar.input_range()
        # Slow at both ends, where the other links move as the square root of φ1.
        crank = low + (high - low) * np.sin(share * math.pi / 2) ** 2
        gap = a - b * np.exp(1j * crank)
        if _folds_onto_support(self.bar):
            direction, offset = (crank - math.pi) / 2, 0.0
        else:
            direction, offset = -abs(np.angle(gap)), (c - d) * (c + d) / abs(gap)
        at_b = np.arccos(np.clip((abs(gap) + offset) / (2 * c), -1, 1))
        coupler = direction + self.assembly * at_b
        rocker = np.angle(c * np.exp(1j * coupler) - gap)
        return self.side * np.column_stack([crank, coupler, rocker])


def _same_pose(first: Array, second: Array) -> bool:
    return bool(abs(np.exp(1j * first) - np.exp(1j * second)).max() < SAME_ANGLE)


@lru_cache(maxsize=64)
def _walks(bar: FourBar) -> dict[str, tuple[_Arc, ...]]:
    """The plainest closed walk of each mode in which both side links move."""
    assemblies = (1, -1, 0) if _folds_onto_support(bar) else (1, -1)
    arcs = [_Arc(bar, k, side, way) for k in assemblies for side in (1, -1) for way in (1, -1)]
    paths = {arc: np.unwrap(arc.angles(np.linspace(0, 1, 33)), axis=0) for arc in arcs}
    gain = {arc: (path[-1] - path[0])[::2] / math.tau for arc, path in paths.items()}
    rests = {arc: np.ptp(path, axis=0)[::2] < SAME_ANGLE for arc, path in paths.items()}
    following = {
        arc: [
            other
            for other in arcs
            if _same_pose(paths[arc][-1], paths[other][0])
            and other != _Arc(bar, arc.assembly, arc.side, -arc.way)
        ]
        for arc in arcs
    }

    def closed(walk: tuple[_Arc, ...]) -> Iterator[tuple[_Arc, ...]]:
        for arc in following[walk[-1]]:
            if arc == walk[0]:
                yield walk
            elif len(walk) < LONGEST_WALK and arc not in walk:
                yield from closed((*walk, arc))

    ranked = []
    for walk in (walk for arc in arcs for walk in closed((arc,))):
        resting = np.sum([rests[arc] for arc in walk], axis=0)
        b, d = np.round(sum(gain[arc] for arc in walk))
        if resting.max() < len(walk):
            rank = resting.sum(), b <= 0, d < 0, len(walk)
            ranked.append((rank, MODE_BY_CRANKS[bool(b) + bool(d)], walk))
    ranked.sort(key=lambda entry: entry[0])
    return {mode: walk for _rank, mode, walk in reversed(ranked)}


def mode_cycle(bar: FourBar, mode: str, count: int = 181) -> Cycle:
    """A closed motion in one of `bar.modes`, as `count` poses about equally far apart."""
    walks = _walks(bar)
    if mode not in walks:
        raise InputError(
            _("This four-bar has no mode {mode!r}. Choose one of: {known}.").format(
                mode=mode, known=", ".join(sorted(walks))
            )
        )
    walk = walks[mode]

    def poses(places: Array) -> Array:
        index = np.minimum(places.astype(int), len(walk) - 1)
        pieces = [arc.angles(places[index == i] - i) for i, arc in enumerate(walk)]
        return np.unwrap(np.concatenate(pieces), axis=0)

    places = np.linspace(0, len(walk), 256 * len(walk) + 1)
    steps = np.linalg.norm(np.diff(poses(places), axis=0), axis=1)
    distance = np.concatenate([[0], np.cumsum(steps)])
    return Cycle(bar, poses(np.interp(np.linspace(0, distance[-1], count), distance, places)))


def dwell_cycle(bar: FourBar, half_turns: int, per_half_turn: int = 45) -> Cycle:
    """A kite or a square whose output makes a stroke and then rests for `half_turns` of the driver.

    The driver is the side link that equals the coupler: b if b = c, or else d. It turns
    counter-clockwise in equal steps. A square can leave its dwell only after whole turns.
    """
    t1, t2, t3 = bar.signs
    if t1 or (t2 and t3):
        raise InputError(
            _("Only a kite or a square can dwell. Make b = c and a = d, or a = b and c = d.")
        )
    stroke = 1 if t2 or t3 else 2  # half turns of the driver
    if half_turns < 0 or half_turns % stroke:
        raise InputError(
            _("A dwell lasts a whole number of half turns, and in a square an even number.")
        )
    period = stroke + int(half_turns)
    steps = np.arange(per_half_turn * period * (1 + period % 2) + 1)
    working = steps % (per_half_turn * period) < per_half_turn * stroke
    # A kite driven by d is the mirror image of one driven by b, which then turns the other way.
    driver = math.pi * (stroke - 1 + steps / per_half_turn) * (-1 if t3 else 1)
    # In a stroke, C is the mirror image of A in the diagonal BD. In a dwell it lies on A.
    diagonal = (
        np.angle(bar.c * np.exp(1j * driver) - bar.a) if stroke == 1 else (driver + math.pi) / 2
    )
    coupler = np.where(working, 2 * diagonal - driver - math.pi, driver + math.pi)
    output = np.where(working, 2 * diagonal - math.pi, math.pi)
    columns = (math.pi - output, -coupler, math.pi - driver) if t3 else (driver, coupler, output)
    angles = np.unwrap(np.column_stack(columns), axis=0)
    return Cycle(bar, angles - math.tau * np.floor(angles[0] / math.tau + SAME_ANGLE))
