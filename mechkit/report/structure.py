"""Part 1 of the report: pairs, mobility and Assur groups."""

from functools import lru_cache

from ..i18n import N_, _
from ..linkage import Group, Mechanism, count_mobility, decompose
from ..linkage.model.structure import ROMAN
from ..linkage.notation import as_typed, point_symbol
from .blocks import Blocks, Table, Text
from .project import Project

DYADS = (N_("RRR"), N_("RRP"), N_("RPR"), N_("PRP"), N_("RPP"))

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
    if not found.input_links:
        yield Text(_("The two links of the driving cylinder count as one link of a given length."))
    highest = max((group.assur_class for group in found.groups), default=1)
    yield Text(
        _("The mechanism is of class {highest}. Its structural formula is").format(
            highest=ROMAN[highest]
        )
    )
    yield Text(found.formula, "equation")
