"""Part 1 of the report: pairs, mobility and Assur groups."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from ..i18n import N_, _
from ..linkage import FRAME, Group, Mechanism, Motion, Pair, count_mobility, decompose
from ..linkage.model.structure import ROMAN
from ..linkage.notation import as_typed, point_symbol
from ..view import Line, Panel, Row, Scene, Shape, scheme
from ..view.drawing import symbols
from ..view.drawing.bodies import Bodies
from .blocks import Blocks, Drawing, Table, Text
from .drawings import group_colours, too_large_to_draw
from .project import Project

DYADS = (N_("RRR"), N_("RRP"), N_("RPR"), N_("PRP"), N_("RPP"))

GROUPS_IN_A_ROW = 3
# The half-length of the guide that an outer sliding pair is drawn on, in symbol sizes.
GUIDE = 3.0
# A group's panel is small, so its symbols are this many times their usual size.
ENLARGED = 2.2

# It is asked for in every row of a table, and takes time in proportion to the links.
structure_of = lru_cache(maxsize=4)(decompose)


def link_numbers(mech: Mechanism, links: tuple[str, ...]) -> str:
    """The links by their numbers, as in "2, 3"."""
    numbers = structure_of(mech).numbers
    return ", ".join(map(str, sorted(numbers[link] for link in links)))


def group_name(mech: Mechanism, group: Group) -> str:
    """A group's class and links, as in "II(2, 3)"."""
    return f"{ROMAN[group.assur_class]}({link_numbers(mech, group.links)})"


def pair_name(mech: Mechanism, name: str) -> str:
    """A pin's letter with its index, or a slide's name as it was typed."""
    return as_typed(name) if name in mech.slides else point_symbol(name)


def structure(project: Project) -> Blocks:
    """Part 1."""
    mech = project.mechanism
    found = structure_of(mech)
    kinds = {"R": _("pin (turning pair)"), "P": _("slide (sliding pair)")}
    pairs = [
        (pair_name(mech, pair.name), link_numbers(mech, pair.links), kinds[pair.kind])
        for pair in found.pairs
    ]
    caption = _("Pairs: each is a lower pair with one freedom")
    yield Table.of_rows("pairs", caption, (_("Pair"), _("Links"), _("Kind of pair")), pairs)
    n, p1, mobility = count_mobility(mech)
    yield Text(
        _("Moving links: n = {n}. Pairs: p_1 = {p1}. By Chebyshev's formula,").format(n=n, p1=p1)
    )
    yield Text(f"W = 3n − 2p_1 = 3·{n} − 2·{p1} = {mobility}", "equation")
    if found.passive_note:
        yield Text(as_typed(found.passive_note))
    rows = [
        (
            link_numbers(mech, group.links),
            ROMAN[group.assur_class],
            str(group.order),
            f"{DYADS.index(group.kind) + 1} ({_(group.kind)})" if group.kind else "—",
            ", ".join(pair_name(mech, pair.name) for pair in group.outer),
            ", ".join(pair_name(mech, pair.name) for pair in group.inner),
        )
        for group in found.groups
    ]
    if rows:
        header = (
            _("Links"),
            _("Class"),
            _("Group order"),
            _("Kind of dyad"),
            _("Outer pairs"),
            _("Inner pairs"),
        )
        yield Table.of_rows("groups", _("Assur groups, in the order of attachment"), header, rows)
    if not too_large_to_draw(mech):
        yield from _drawn_apart(project.chosen)
    if not found.input_links:
        yield Text(_("The two links of the driving cylinder count as one link of a given length."))
    highest = max((group.assur_class for group in found.groups), default=1)
    yield Text(
        _("The mechanism is of class {highest}. Its structural formula is").format(
            highest=ROMAN[highest]
        )
    )
    yield Text(found.formula, "equation")


def _drawn_apart(motion: Motion) -> Blocks:
    """The input link on its frame and then each group alone, with the count of its mobility."""
    mech = motion.mechanism
    found, colours = structure_of(mech), group_colours(mech)
    parts = [(group_name(mech, group), group.links, group.pairs) for group in found.groups]
    if links := found.input_links:
        parts.insert(0, (f"I({link_numbers(mech, (FRAME, *links))})", links, (found.driver_pair,)))
    panels = []
    for name, links, pairs in parts:
        bodies = Bodies(motion, size=ENLARGED * Bodies(motion, only=links).size, only=links)
        shapes = list(_what_holds(bodies, pairs))
        shapes += scheme(motion, only=links, colours=colours, size=bodies.size)
        n, p = len(links), len(pairs)
        if bodies.cylinder and bodies.cylinder.link in links:  # its two links count as one
            n, p = n - 1, sum(pair.name != bodies.cylinder.name for pair in pairs)
        title = f"{name}:  W = 3·{n} − 2·{p} = {3 * n - 2 * p}"
        panels.append(Panel(shapes, title=title, equal=True))
    for count, start in enumerate(range(0, len(panels), GROUPS_IN_A_ROW), 1):
        row = Scene(Row(panels[start : start + GROUPS_IN_A_ROW]), width=680, height=240)
        yield Drawing("assur_groups" + f"_{count}" * (count > 1), row, None)


def _what_holds(bodies: Bodies, pairs: Sequence[Pair]) -> Iterator[Shape]:
    """The input's support, and in dashes the other half of each outer sliding pair."""
    mech, size = bodies.mechanism, bodies.size
    for pair in pairs:
        if pair.kind == "R" and pair == structure_of(mech).driver_pair:
            yield from symbols.support(bodies.points[FRAME][pair.name], size / ENLARGED)
        elif pair.kind == "P" and not set(pair.links) <= set(bodies.shown):
            block = mech.slides[pair.name].link
            outline = np.array([(-GUIDE * size, 0), (GUIDE * size, 0)])
            if block not in bodies.shown:
                outline = symbols.rectangle(-size, size, 0.6 * size)[[0, 1, 2, 3, 0]]
            yield Line(bodies.place(block, outline), colour="grey", width=1.5, dash="dashed")
