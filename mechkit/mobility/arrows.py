"""Which link an arrow of the mobility table names, where a turn stands in for a slide.

A link that turns by Ω carries its far pair, relative to its near one, by Ω × span. The gap that
a motion closes in a loop is the sum of these over the loop's links, and of the slides in its pairs.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .loops import Loops
from .scheme import Freedom, Scheme, Triple

# Of a slide, in units of the scheme's size per radian, less than this is rounding.
NO_SLIDE = 1e-9
# A link of the arrow's own pair is preferred if it gives this share of what the best link gives.
FAIR_SHARE = 0.1


class Swing(NamedTuple):
    """A link turning about a direction. The table may spend each of them once."""

    link: str
    about: Triple


def round_the_loop(scheme: Scheme, signs: np.ndarray) -> list[tuple[str, str]]:
    """The loop's pairs in order, each with the link that leads from it to the next."""
    left = [pair for pair, sign in zip(scheme.pairs, signs, strict=True) if sign]
    link, way = left[0].links[0], []
    while left:
        pair = next(pair for pair in left if link in pair.links)
        link = pair.links[1 - pair.links.index(link)]
        left.remove(pair)
        way.append((pair.name, link))
    return way


def swings(
    scheme: Scheme, loops: Loops, loop: int, freedom: Freedom, rates: np.ndarray, axis: int
) -> list[Swing]:
    """The links of a loop whose turn about `freedom` gives a slide along `axis`, best first.

    `rates` is the motion that spends this freedom: a rate for each freedom of the scheme.
    """
    owners = loops.owners(scheme.freedoms)
    in_loop = loops.signs[loop][owners] != 0
    spins = loops.twists(scheme.freedoms)[:, :3] * (rates * in_loop)[:, None]
    about = np.array(freedom.direction)
    way = round_the_loop(scheme, loops.signs[loop])
    slides = {}
    for (near, link), (far, _next) in zip(way, way[1:] + way[:1], strict=True):
        span = loops.places[loops.index[far]] - loops.places[loops.index[near]]
        turn = np.array(scheme.paths[link])[owners] @ spins
        # Both the link's whole turn and its part about the arrow's axis must give the slide.
        slides[link] = abs(np.cross([turn, (turn @ about) * about], span)[:, axis]).min().round(12)
    fair = FAIR_SHARE * max(slides.values())
    own = scheme.pair(freedom.pair).links
    links = [link for link in slides if slides[link] > NO_SLIDE]
    links.sort(key=lambda link: (link in own and slides[link] >= fair, slides[link]), reverse=True)
    either_way = max(about.round(9).tolist(), (-about).round(9).tolist())
    return [Swing(link, tuple(either_way)) for link in links]


def share_out(choices: Sequence[Sequence[Swing]]) -> list[str | None]:
    """A link for each arrow from its choices, none twice about one axis; None if none is left."""
    taken: dict[Swing, int] = {}

    def place(arrow: int, tried: set[Swing]) -> bool:
        # A free swing if there is one; else an earlier arrow moves on to its next choice.
        for swing in sorted(choices[arrow], key=lambda swing: swing in taken):
            if swing not in tried:
                tried.add(swing)
                if swing not in taken or place(taken[swing], tried):
                    taken[swing] = arrow
                    return True
        return False

    for arrow in range(len(choices)):
        place(arrow, set())
    links = {arrow: swing.link for swing, arrow in taken.items()}
    return [links.get(arrow) for arrow in range(len(choices))]
