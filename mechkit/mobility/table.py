"""The mobility table: which freedom closes which gap of a loop, and which gaps stay as strains.

Filling it in is Gaussian elimination on the closure equations. A loop needs three turns and three
slides; each takes one freedom (a pivot), and what a loop leaves passes to the next.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..i18n import _
from .loops import TOLERANCE, Loops, null_space, rank
from .scheme import Freedom, Move, Scheme, Triple, triple, unit

AXES = "xyz"
MOVES: tuple[Move, Move] = ("turn", "slide")


def direction_name(direction: Triple) -> str:
    """The letter of an axis of the frame, or the components of any other direction."""
    nearest = int(np.argmax(np.abs(direction)))
    if abs(direction[nearest]) > 1 - 1e-9:
        return AXES[nearest]
    return "({:g}, {:g}, {:g})".format(*np.round(direction, 2) + 0.0)


def motion_name(move: Move, direction: str) -> str:
    phrase = _("about {direction}") if move == "turn" else _("along {direction}")
    return phrase.format(direction=direction)


@dataclass(frozen=True)
class Use:
    """A freedom spent on the cell (`move`, `axis`). A turn stands in for a slide by `link`."""

    move: Move
    axis: str
    freedom: Freedom
    link: str | None = None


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
            if use.link:
                cells[use.move, use.axis] = _("← turn of {pair} {about}, by link {link}").format(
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
    """A table for each independent loop. The freedoms that none of them uses number W."""
    loops = Loops(scheme)
    return _eliminate(scheme, loops, np.zeros(6 * len(loops.closing)), tolerance)[0]


def strains(scheme: Scheme, tolerance: float = TOLERANCE) -> tuple[Strain, ...]:
    """One strain for each redundant constraint: a turn or a shift that assembly must force."""
    return tuple(each for table in mobility_table(scheme, tolerance) for each in table.strains)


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
) -> tuple[tuple[LoopTable, ...], dict[Strain, float]]:
    freedoms = scheme.freedoms
    owners = loops.owners(freedoms)
    matrix = loops.matrix(freedoms)
    # The rows below the equations record which freedoms each column has come to combine.
    work = np.block([[matrix, gaps[:, None]], [np.eye(len(freedoms), len(freedoms) + 1)]])
    unused = list(range(len(freedoms)))
    met = np.zeros(len(freedoms), dtype=bool)
    tables, remaining = [], {}
    for loop, signs in enumerate(loops.signs):
        met |= signs[owners] != 0
        offered = tuple(freedoms[i] for i in unused if met[i])
        uses, missing = [], []
        for top, move in zip((6 * loop, 6 * loop + 3), MOVES, strict=True):
            block, rates = work[top : top + 3], work[len(matrix) :].copy()
            # The rank says how many cells can be filled, so the two never disagree.
            fillable = rank(matrix[: top + 3], tolerance) - (len(freedoms) - len(unused))
            rows, spans = [0, 1, 2], np.zeros((3, 3))
            for step in range(fillable):
                column = _best_column(block, unused, freedoms, move)
                row = max(rows, key=lambda row: round(abs(block[row, column]), 12))
                spans[step] = unit(block[:, column])
                work -= np.outer(work[:, column], block[row] / block[row, column])
                unused.remove(column)
                rows.remove(row)
                link = None
                if move == "slide" and freedoms[column].move == "turn":
                    link = _turning_link(scheme, loops, freedoms[column], rates[:, column])
                uses.append(Use(move, AXES[row], freedoms[column], link))
            across = null_space(spans, TOLERANCE)
            for row, normal in zip(rows, np.linalg.solve(across[:, rows], across), strict=True):
                strain = Strain(loop + 1, move, AXES[row], unit(normal.round(12)))
                missing.append(strain)
                scale = loops.size if move == "slide" else 1
                remaining[strain] = float(block[row, -1] * strain.direction[row] * scale)
        tables.append(
            LoopTable(
                pairs=_round_the_loop(scheme, signs),
                closed_at=scheme.pairs[loops.closing[loop]].name,
                offered=offered,
                uses=tuple(uses),
                strains=tuple(sorted(missing, key=lambda strain: strain.move)),
                spare=tuple(freedoms[i] for i in unused if met[i]),
            )
        )
    return tuple(tables), {each: remaining[each] for table in tables for each in table.strains}


def _best_column(
    block: np.ndarray, unused: list[int], freedoms: Sequence[Freedom], move: Move
) -> int:
    """A freedom of the cell's own sort if there is one; the last, so that the input stays spare."""
    sizes = np.abs(block).max(axis=0)
    least = 0.01 * sizes[unused].max()
    return max(unused, key=lambda i: (sizes[i] >= least, freedoms[i].move == move, i))


def _turning_link(scheme: Scheme, loops: Loops, freedom: Freedom, rates: np.ndarray) -> str:
    """The link of this freedom's pair that turns the more while it stands in for a slide."""
    spins = loops.twists(scheme.freedoms)[:, :3] * rates[:, None]
    owners = loops.owners(scheme.freedoms)
    return max(
        scheme.pair(freedom.pair).links,
        key=lambda link: np.linalg.norm(np.array(scheme.paths[link])[owners] @ spins).round(9),
    )


def _round_the_loop(scheme: Scheme, signs: np.ndarray) -> tuple[str, ...]:
    left = [pair for pair, sign in zip(scheme.pairs, signs, strict=True) if sign]
    link, names = left[0].links[0], []
    while left:
        pair = next(pair for pair in left if link in pair.links)
        link = pair.links[1 - pair.links.index(link)]
        left.remove(pair)
        names.append(pair.name)
    return tuple(names)
