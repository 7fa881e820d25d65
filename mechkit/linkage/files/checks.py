"""Mistakes that show only when several entries of a file are read together."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import combinations

from ...i18n import _
from ...limits import MAX_POINTS, MIN_LENGTH
from ..model import FRAME, Link
from ..model.names import alphabet_advice, appearance, rough_appearance
from .entries import Entry
from .sizes import Sizes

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


def link_lengths(points: PointEntries, pins: Collection[str], sizes: Sizes) -> dict[str, str]:
    """The dimensions that alone set the distance between two pins of a moving link, with the link.

    Any other dimension is a coordinate or an angle, which may be zero or negative.
    """
    lengths: dict[str, str] = {}
    for link in points:
        terms = [
            [sizes.term(coordinate) for coordinate in at.pair()]
            for point, at in points[link].items()
            if point in pins and link != FRAME
        ]
        for first, second in combinations(terms, 2):
            differing = [pair for pair in zip(first, second, strict=True) if pair[0] != pair[1]]
            names = {name for pair in differing for factor, name in pair if factor != 0}
            if len(names) == 1 and (name := names.pop()):
                lengths.setdefault(name, link)
    return lengths


def check_lengths(dimensions: Mapping[str, Entry], lengths: Mapping[str, str]) -> None:
    for name, link in lengths.items():
        if (value := dimensions[name].number()) <= 0:
            message = _('This is a length of the link "{link}". Make it above zero, not {value:g}.')
            raise dimensions[name].error(message, link=link, value=value)


def check_pins_apart(
    entries: Mapping[str, Entry], links: Mapping[str, Link], pins: Collection[str]
) -> None:
    for name, link in links.items():
        own = [point for point in link.points if point in pins and name != FRAME]
        for first, second in combinations(own, 2):
            if math.dist(link.points[first], link.points[second]) < MIN_LENGTH:
                message = _(
                    "The pins {first} and {second} coincide, so the length between them is zero. "
                    "Move one, or give them one name if they are one pin."
                )
                raise entries[name].error(message, first=first, second=second)
