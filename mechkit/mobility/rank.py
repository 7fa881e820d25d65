"""True mobility and redundant constraints by rank, and the search for schemes that have none."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..errors import InputError
from ..i18n import _
from .loops import TOLERANCE, Loops, null_space, rank
from .scheme import Scheme

MOST_COMBINATIONS = 50_000


@dataclass(frozen=True)
class Mobility:
    """W is `mobility`, of which `local` freedoms move only `local_links`; q is `redundant`."""

    mobility: int
    redundant: int
    local: int
    local_links: tuple[str, ...]

    @property
    def working(self) -> int:
        """The freedoms that need a drive: W without the local ones."""
        return self.mobility - self.local

    def __str__(self) -> str:
        return _("W = {W} (working: {working}, local: {local}), q = {q}").format(
            W=self.mobility, working=self.working, local=self.local, q=self.redundant
        )


def analyse(scheme: Scheme, tolerance: float = TOLERANCE) -> Mobility:
    """The true mobility W and the number q of redundant constraints, in this position.

    Both come from the rank of the loops' equations. Loosen `tolerance` for a special geometry
    that is typed in few digits. A shaft in two bearings:

    >>> from mechkit.mobility import Pair
    >>> bearings = [Pair(name, "revolute", ("0", "1"), (x, 0, 0)) for name, x in zip("AB", (0, 9))]
    >>> print(analyse(Scheme(bearings)))
    W = 1 (working: 1, local: 0), q = 5
    """
    loops = Loops(scheme)
    matrix = loops.matrix(scheme.freedoms)
    independent = rank(matrix, tolerance)
    equations, freedoms = matrix.shape
    return Mobility(
        freedoms - independent, equations - independent, *_local(scheme, loops, tolerance)
    )


def _local(scheme: Scheme, loops: Loops, tolerance: float) -> tuple[int, tuple[str, ...]]:
    """Motions of one link, or of a two-link strut as one body, between links that stand still."""
    twists = loops.twists(scheme.freedoms)
    owners = np.array(loops.owners(scheme.freedoms))
    forbidden = [null_space(twists[owners == i], TOLERANCE) for i in range(len(scheme.pairs))]
    ends = [link for pair in scheme.pairs for link in pair.links]
    binary = {link for link in scheme.links if ends.count(link) == 2}
    bodies = [{link} for link in scheme.links]
    bodies += [set(pair.links) for pair in scheme.pairs if binary.issuperset(pair.links)]
    motions = []
    for body in bodies:
        outer = [i for i, pair in enumerate(scheme.pairs) if len(body & set(pair.links)) == 1]
        neighbours = {link for i in outer for link in scheme.pairs[i].links} - body
        if len(neighbours) < 2:  # a shaft in its bearings, or the last link of an arm, does work
            continue
        members = [link in body for link in scheme.links]
        allowed = null_space(np.vstack([forbidden[i] for i in outer]), tolerance)
        motions += [np.outer(members, twist) for twist in allowed]
    if not motions:
        return 0, ()
    moved = np.any(motions, axis=(0, 2))
    links = tuple(link for link, moves in zip(scheme.links, moved, strict=True) if moves)
    return rank(np.reshape(motions, (len(motions), -1)), math.sqrt(tolerance)), links


def self_aligning(
    scheme: Scheme, allowed: Mapping[str, Sequence[str]], tolerance: float = TOLERANCE
) -> list[Scheme]:
    """Every scheme with q = 0 among the kinds allowed at the named pairs, fewest freedoms first.

    `allowed` maps a pair's name to the kinds to try there. The list may be empty.

    >>> from mechkit.mobility import Pair
    >>> bearings = [Pair(name, "revolute", ("0", "1"), (x, 0, 0)) for name, x in zip("AB", (0, 9))]
    >>> allowed = {"A": ["revolute", "ball"], "B": ["ball", "ball-in-cylinder"]}
    >>> self_aligning(Scheme(bearings), allowed)[0].kinds
    {'A': 'ball', 'B': 'ball-in-cylinder'}
    """
    loops = Loops(scheme)
    if not isinstance(allowed, Mapping) or not all(
        isinstance(kinds, list | tuple | set) and kinds for kinds in allowed.values()
    ):
        raise InputError(
            _('List the kinds allowed at each pair, as in {"A": ["revolute", "ball"]}.')
        )
    choices = {pair.name: [pair] for pair in scheme.pairs}
    for name, kinds in allowed.items():
        pairs = {replace(scheme.pair(name), kind=kind) for kind in kinds}
        choices[name] = sorted(pairs, key=lambda pair: (len(pair.freedoms), pair.kind))
    total = math.prod(map(len, choices.values()))
    if total > MOST_COMBINATIONS:
        raise InputError(
            _(
                "The search would try {total} schemes, and its limit is {limit}. "
                "Allow fewer kinds, or name fewer pairs."
            ).format(total=total, limit=MOST_COMBINATIONS)
        )
    options = [[(pair, loops.matrix(pair.freedoms)) for pair in row] for row in choices.values()]
    found = []
    for combination in product(*options):
        chosen, columns = zip(*combination, strict=True)
        matrix = np.hstack(columns)
        equations, freedoms = matrix.shape
        if freedoms >= equations and rank(matrix, tolerance) == equations:
            found.append(replace(scheme, pairs=chosen))
    return sorted(found, key=lambda candidate: len(candidate.freedoms))
