"""The [links] of a mechanism file: their points and their masses."""

from collections.abc import Collection, Mapping
from graphlib import CycleError, TopologicalSorter

from ...i18n import N_, _
from ...limits import MAX_LINKS
from ..model import FRAME, Link, Vector
from ..model.formulas import Formula
from ..model.frozen import Path
from ..model.names import excerpt, listed
from ..model.rules import AtPoint, Bar, Number, Polar, Weight
from .entries import Entry
from .sizes import Sizes

NO_LINK = N_('There is no link "{name}".')
NO_POINT = N_('No link has a point "{name}".')

_KEYS = ("points", "mass", "weight", "mass_per_metre", "centre", "inertia")
_NO_OWN_POINT = N_('This link has no point "{name}".')
# A value with a rule stands at this until the whole file is read, and the rule is worked out.
_PENDING = (0.0, 0.0)


def link_entries(entry: Entry) -> dict[str, Entry]:
    """The entry of each link by name; one of them is the frame."""
    named = entry.named()
    if len(named) > MAX_LINKS:
        message = _("There are {count} links. Keep to {limit} or fewer.")
        raise entry.error(message, count=len(named), limit=MAX_LINKS)
    entries: dict[str, Entry] = {}
    for name, each in named.items():
        if entries.setdefault(FRAME if name.lower() == FRAME else name, each) is not each:
            raise each.repeated()
    if FRAME not in entries:
        message = _('No link is named "frame". Give that name to the fixed one of: {links}.')
        raise entry.error(message, links=listed(entries) or "—")
    return entries


def point_entries(link_entry: Entry) -> dict[str, Entry]:
    """The entry of each point of a link by name."""
    fields = link_entry.fields(*_KEYS)
    return fields["points"].named() if "points" in fields else {}


def moving_link(entry: Entry, links: Mapping[str, Link]) -> str:
    """The name of a link other than the frame."""
    name = entry.one_of(links, NO_LINK)
    if name == FRAME:
        raise entry.error(_("The frame is fixed. Name a moving link here."))
    return name


def link(name: str, entry: Entry, sizes: Sizes, gravity: Vector) -> Link:
    """A link. The values that it derives are left to their rules in `sizes`."""
    fields, path = entry.fields(*_KEYS), ("links", name)
    points = _points(name, point_entries(entry), sizes)
    mass, centre, inertia = mass_of(fields, path, sizes, gravity), _PENDING, 0.0
    if "centre" in fields:
        centre = place(fields["centre"], (*path, "centre"), name, points, sizes)
        if fields["centre"].value == [0, 0]:
            # A rule tells a centre that was put at the origin from one that was forgotten.
            sizes.rules.append(((*path, "centre", 0), Number(Formula(0.0), "length")))
    if "inertia" in fields:
        inertia = sizes.number(fields["inertia"], (*path, "inertia"), least="zero")
    if "mass_per_metre" in fields:
        per_metre = sizes.formula(fields["mass_per_metre"], least="zero")
        if len(points) < 2:
            message = _("A bar needs two points for its length. Add its far end, or give mass.")
            raise fields["mass_per_metre"].error(message)
        given = {"mass" if key == "weight" else key for key in fields}
        for field in ("mass", "centre", "inertia"):
            if field not in given:
                sizes.rules.append(((*path, field), Bar(name, per_metre, field)))
    return Link(name, points, mass, centre, inertia)


def mass_of(fields: Mapping[str, Entry], path: Path, sizes: Sizes, gravity: Vector) -> float:
    """The `mass` among the fields, or else zero; a `weight` is left to its rule."""
    if "weight" in fields:
        if "mass" in fields:
            raise fields["weight"].error(_("Give mass in kg or weight in newtons, not both."))
        fields["weight"].checked(Weight.check_gravity, gravity)
        sizes.rules.append(((*path, "mass"), Weight(sizes.formula(fields["weight"], least="zero"))))
    if "mass" in fields:
        return sizes.number(fields["mass"], (*path, "mass"), least="zero")
    return 0.0


def place(entry: Entry, path: Path, on: str, points: Collection[str], sizes: Sizes) -> Vector:
    """A place on a link: [x, y], the name of one of its points, or a distance and an angle."""
    start = _start_of(entry, points)
    if isinstance(entry.value, dict):
        fields = _polar_fields(entry)
        distance = sizes.formula(fields["distance"], "length")
        angle = Formula(0.0)
        if "angle_deg" in fields:
            angle = sizes.formula(fields["angle_deg"], "angle")
        sizes.rules.append((path, Polar(on, start, distance, angle)))
    elif start:
        sizes.rules.append((path, AtPoint(on, start)))
    else:
        return sizes.pair(entry, path, "length")
    return _PENDING


def _polar_fields(entry: Entry) -> dict[str, Entry]:
    return entry.fields("from", "distance", "angle_deg", required=("distance",))


def _start_of(entry: Entry, points: Collection[str]) -> str | None:
    """The point from which a place is measured, if any."""
    if isinstance(entry.value, dict):
        start = _polar_fields(entry).get("from")
        return start.one_of(points, _NO_OWN_POINT) if start else None
    return entry.one_of(points, _NO_OWN_POINT) if isinstance(entry.value, str) else None


def _points(name: str, entries: Mapping[str, Entry], sizes: Sizes) -> dict[str, Vector]:
    starts = {point: _start_of(entry, entries) for point, entry in entries.items()}
    sorter = TopologicalSorter({point: [start] if start else [] for point, start in starts.items()})
    points = dict.fromkeys(entries, _PENDING)
    try:
        for point in sorter.static_order():
            path = ("links", name, "points", point)
            points[point] = place(entries[point], path, name, entries, sizes)
    except CycleError as error:
        circle = error.args[1][::-1]
        message = _("These points are measured in a circle: {circle}. Give one of them as [x, y].")
        raise entries[circle[0]].error(message, circle=excerpt(" → ".join(circle))) from None
    return points
