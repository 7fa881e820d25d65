"""The mobility table: which freedom closes which gap of a loop, and which gaps stay as strains.

Filling it in is Gaussian elimination on the closure equations. A loop needs three turns and three
slides; each takes one freedom (a pivot), and what a loop leaves passes to the next.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from ..errors import InputError
from ..i18n import _
from .arrows import round_the_loop, share_out, swings
from .loops import TOLERANCE, Loops, null_space, rank
from .scheme import Freedom, Move, Scheme, Triple, triple, unit

AXES = "xyz"
MOVES: tuple[Move, Move] = ("turn", "slide")
# A freedom may fill a cell if it moves it by this share of what the best one does.
SOUND_PIVOT = 0.01


def direction_name(direction: Triple) -> str:
    """The letter of an axis of the frame, or the components of any other direction."""
    nearest = int(np.argmax(np.abs(direction)))
    if abs(direction[nearest]) > 1 - 1e-9:
        return AXES[nearest]
    return "({:g}, {:g}, {:g})".format(*np.round(direction, 2) + 0.0)


def motion_name(move: Move, direction: str) -> str:
    """A motion in words, such as "about x" or "along y"."""
    phrase = _("about {direction}") if move == "turn" else _("along {direction}")
    return phrase.format(direction=direction)


@dataclass(frozen=True)
class Use:
    """A freedom spent on the cell (`move`, `axis`).

    Where a turn stands in for a slide, `link` is the link of this loop whose turn about the
    freedom's axis gives that slide. It is None if no single link does, as when a crank of an
    earlier loop pushes a slider of this one.
    """

    move: Move
    axis: str
    freedom: Freedom
    link: str | None = None

    @property
    def stands_in(self) -> bool:
        """Whether a turn stands in for a slide, which the table shows by an arrow."""
        return (self.freedom.move, self.move) == ("turn", "slide")


@dataclass(frozen=True)
class Strain:
    """A gap of loop number `loop` that no freedom closes. `axis` is its row in the table."""

    loop: int
    move: Move
    axis: str
    direction: Triple

    def __str__(self) -> str:
        return motion_name(self.move, direction_name(self.direction))


@dataclass(frozen=True)
class LoopTable:
    """One loop: the freedoms it is offered, the six cells as uses and strains, and the rest."""

    pairs: tuple[str, ...]
    closed_at: str
    offered: tuple[Freedom, ...]
    uses: tuple[Use, ...]
    strains: tuple[Strain, ...]
    spare: tuple[Freedom, ...]

    def __str__(self) -> str:
        cells = {(each.move, each.axis): _("strain") + f" {each}" for each in self.strains}
        for use in self.uses:
            cells[use.move, use.axis] = use.freedom.pair
            if use.stands_in:
                arrow = (
                    _("← turn of {pair} {about}, by link {link}")
                    if use.link
                    else _("← turn of {pair} {about}, through other links")
                )
                cells[use.move, use.axis] = arrow.format(
                    pair=use.freedom.pair,
                    about=motion_name("turn", direction_name(use.freedom.direction)),
                    link=use.link,
                )
        rows = [("", _("slide freedoms"), _("turn freedoms"))]
        rows += [(axis, cells["slide", axis], cells["turn", axis]) for axis in AXES]
        width = max(len(row[1]) for row in rows)
        lines = [f"{axis:1} | {slide:{width}} | {turn}" for axis, slide, turn in rows]
        return "\n".join([_("Loop {pairs}").format(pairs="–".join(self.pairs)), *lines])


def mobility_table(scheme: Scheme, tolerance: float = TOLERANCE) -> tuple[LoopTable, ...]:
    """A table for each independent loop. The freedoms that none of them uses number W.

    No link stands in twice about one axis. A shaft in two balls:

    >>> from mechkit.mobility import Pair
    >>> bearings = [Pair(name, "ball", ("0", "1"), (x, 0, 0)) for name, x in zip("AB", (0, 9))]
    >>> [str(strain) for strain in mobility_table(Scheme(bearings))[0].strains]
    ['along x']
    """
    loops = Loops(scheme)
    tables, _gaps, motions = _eliminate(scheme, loops, np.zeros(6 * len(loops.closing)), tolerance)
    uses = [(loop, use) for loop, table in enumerate(tables) for use in table.uses]
    choices = [
        swings(scheme, loops, loop, use.freedom, rates, AXES.index(use.axis))
        if use.stands_in
        else []
        for (loop, use), rates in zip(uses, motions, strict=True)
    ]
    links = iter(share_out(choices))
    return tuple(
        replace(table, uses=tuple(replace(use, link=next(links)) for use in table.uses))
        for table in tables
    )


def strains(scheme: Scheme, tolerance: float = TOLERANCE) -> tuple[Strain, ...]:
    """One strain for each redundant constraint: a turn or a shift that assembly must force."""
    return tuple(misfit(scheme, tolerance=tolerance))


def misfit(
    scheme: Scheme,
    shifts: Mapping[str, Sequence[float]] | None = None,
    tilts: Mapping[str, Sequence[float]] | None = None,
    tolerance: float = TOLERANCE,
) -> dict[Strain, float]:
    """The gap to be forced shut along each strain, at its loop's closing pair, to first order.

    The errors move a pair's seat on its first link: `shifts` in the scheme's unit, `tilts` as
    rotation vectors in radians. The gaps are in the same units.
    """
    loops = Loops(scheme)
    gaps = np.zeros(6 * len(loops.closing))
    for move, errors, scale in zip(MOVES, (tilts, shifts), (1, loops.size), strict=True):
        if not isinstance(errors, Mapping | None):
            raise InputError(_('Give the errors by pair, as in {"A": (0, 0.5, 0)}.'))
        for name, vector in (errors or {}).items():
            error = Freedom(scheme.pair(name).name, move, triple(vector, name))
            gaps += loops.matrix([error])[:, 0] / scale
    return _eliminate(scheme, loops, gaps, tolerance)[1]


def _eliminate(
    scheme: Scheme, loops: Loops, gaps: np.ndarray, tolerance: float
) -> tuple[list[LoopTable], dict[Strain, float], list[np.ndarray]]:
    """The tables without their arrows' links, the gap left at each strain, and each use's motion.

    A motion is a rate for every freedom. It keeps the earlier loops closed.
    """
    freedoms = scheme.freedoms
    owners = loops.owners(freedoms)
    matrix = loops.matrix(freedoms)
    # The rows below the equations record which freedoms each column has come to combine.
    work = np.block([[matrix, gaps[:, None]], [np.eye(len(freedoms), len(freedoms) + 1)]])
    unused = list(range(len(freedoms)))
    in_loop = loops.signs[:, owners] != 0
    tables, remaining, motions = [], {}, []
    for loop, signs in enumerate(loops.signs):
        met = in_loop[: loop + 1].any(axis=0)
        offered = tuple(freedoms[i] for i in unused if met[i])
        # Spend this loop's own pairs first; keep the input, and what later loops can use.
        later = in_loop[loop + 1 :].any(axis=0)
        order = [(in_loop[loop, i], owners[i] > 0, not later[i], i) for i in range(len(freedoms))]
        uses, missing = [], []
        for top, move in zip((6 * loop, 6 * loop + 3), MOVES, strict=True):
            block, before = work[top : top + 3], work.copy()
            # The rank says how many cells can be filled, so the two never disagree.
            fillable = rank(matrix[: top + 3], tolerance) - (len(freedoms) - len(unused))
            empty, filled, columns, spans = [0, 1, 2], [], [], np.zeros((3, 3))
            for step in range(fillable):
                sizes = np.abs(block).max(axis=0)
                sound = sizes >= SOUND_PIVOT * sizes[unused].max()
                column = max(unused, key=lambda i: (sound[i], freedoms[i].move == move, order[i]))
                row = max(empty, key=lambda row: round(abs(block[row, column]), 12))
                spans[step] = unit(block[:, column])
                work -= np.outer(work[:, column], block[row] / block[row, column])
                unused.remove(column)
                empty.remove(row)
                filled.append(row)
                columns.append(column)
            cells = _nearest_cells(before[top : top + 3], filled, columns)
            for row, column in zip(cells, columns, strict=True):
                uses.append(Use(move, AXES[row], freedoms[column]))
                motions.append(before[len(matrix) :, column])
            across = null_space(spans, TOLERANCE)
            for row, normal in zip(empty, np.linalg.solve(across[:, empty], across), strict=True):
                strain = Strain(loop + 1, move, AXES[row], unit(normal.round(12)))
                missing.append(strain)
                scale = loops.size if move == "slide" else 1
                remaining[strain] = float(block[row, -1] * strain.direction[row] * scale)
        tables.append(
            LoopTable(
                pairs=tuple(pair for pair, _link in round_the_loop(scheme, signs)),
                closed_at=scheme.pairs[loops.closing[loop]].name,
                offered=offered,
                uses=tuple(uses),
                strains=tuple(sorted(missing, key=lambda strain: strain.move)),
                spare=tuple(freedoms[i] for i in unused if met[i]),
            )
        )
    return tables, {each: remaining[each] for table in tables for each in table.strains}, motions


def _nearest_cells(block: np.ndarray, rows: list[int], columns: list[int]) -> tuple[int, ...]:
    """The filled rows, dealt out so that each column has one along which it moves by itself."""
    sizes = np.abs(block[:, columns]).round(12).T.tolist()
    return max(
        permutations(rows),
        key=lambda dealt: math.prod(size[row] for size, row in zip(sizes, dealt, strict=True)),
    )
