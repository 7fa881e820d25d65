"""Mistakes that show only when several entries of a file are read together."""

from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import combinations

from ...i18n import _
from ...limits import MAX_POINTS
from ..model import FRAME, Mechanism, consistency
from ..model.bindings import Rules
from ..model.formulas import Tree
from ..model.names import alphabet_advice, appearance, rough_appearance
from ..model.rules import Number, Polar
from .entries import Entry
from .sizes import plain_name

PointEntries = Mapping[str, Mapping[str, Entry]]  # by link, then by point


def check_names(points: PointEntries, slides: Mapping[str, Entry]) -> None:
    """Refuse two spellings of what was meant as one pin, and a slide named like a pin."""
    places = [(link, point) for link in points for point in points[link]]
    if len(places) > MAX_POINTS:
        link, point = places[MAX_POINTS]
        message = _("The links have {count} points in all. Keep to {limit} or fewer.")
        raise points[link][point].error(message, count=len(places), limit=MAX_POINTS)
    owners: dict[str, list[str]] = {}
    for link, point in places:
        owners.setdefault(point, []).append(link)

    def refuse(first: str, second: str, advice: str) -> Exception:
        # Point at the spelling that is more likely the slip: the rarer, or else the Cyrillic.
        slip, kept = sorted((second, first), key=lambda name: (len(owners[name]), name.isascii()))
        message = _(
            'The point "{slip}" of "{link}" and the point "{kept}" of "{other}" look like one pin, '
            "but their names differ. {advice}"
        )
        link, other = owners[slip][0], owners[kept][0]
        return points[link][slip].error(
            message, slip=slip, link=link, kept=kept, other=other, advice=advice
        )

    for first, second in _alike(owners, appearance):
        raise refuse(first, second, alphabet_advice(first, second))
    # "b" beside "B" may be meant, so it counts as a slip only where a pair is missing.
    pairs = len(places) - len(owners) + len(slides)
    if 3 * (len(points) - 1) - 2 * pairs > 1:
        for first, second in _alike(owners, rough_appearance):
            if set(owners[first]).isdisjoint(owners[second]):
                raise refuse(first, second, _("Write them alike, in the same letter case."))
    for name, entry in slides.items():
        if len(owners.get(name, ())) > 1:
            raise entry.error(_('"{name}" names both a slide and a pin. Rename one.'), name=name)


def _alike(names: Collection[str], look: Callable[[str], str]) -> Iterator[tuple[str, str]]:
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault(look(name), []).append(name)
    for group in groups.values():
        yield from combinations(group, 2)


def link_lengths(mech: Mechanism, rules: Rules) -> dict[str, str]:
    """The dimensions that alone set the distance between two pins of a moving link, with the link.

    Any other dimension is a coordinate or an angle, which may be zero or negative.
    """
    rule_at, pins = dict(rules), mech.pins
    lengths: dict[str, str] = {}
    for name, link in mech.links.items():
        written: list[list[Tree]] = []
        for point in [point for point in link.points if point in pins and name != FRAME]:
            path = ("links", name, "points", point)
            if (rule := rule_at.get(path)) is None:
                axes = [(rule_at.get((*path, axis)), link.points[point][axis]) for axis in (0, 1)]
                written.append([by.formula.tree if isinstance(by, Number) else x for by, x in axes])
            elif isinstance(rule, Polar) and rule.start in pins:
                written_length = plain_name(rule.distance.tree)
                if written_length:
                    lengths.setdefault(written_length, name)
        for first, second in combinations(written, 2):
            differing = [pair for pair in zip(first, second, strict=True) if pair[0] != pair[1]]
            names = {plain_name(tree) for pair in differing for tree in pair if tree != 0}
            if len(names) == 1 and (length := names.pop()):
                lengths.setdefault(length, name)
    return lengths


def check_sizes(
    mech: Mechanism,
    lengths: Mapping[str, str],
    dimensions: Mapping[str, Entry],
    links: Mapping[str, Entry],
) -> None:
    """Refuse a link whose length is zero or negative, at the entry that makes it so."""
    for name, link in lengths.items():
        dimensions[name].checked(consistency.check_length, mech.dimensions[name].value, link)
    for name, entry in links.items():
        entry.checked(consistency.check_pins_apart, mech.links[name], mech.links)
