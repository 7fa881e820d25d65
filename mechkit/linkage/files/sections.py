"""Each section of a mechanism file, read into its part of the model."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Literal

from ...i18n import N_, _
from ...limits import MAX_LINKS, MIN_LENGTH
from ..model import (
    FRAME,
    Contact,
    Coordinate,
    Friction,
    Link,
    Load,
    Mechanism,
    Sketch,
    Slide,
    Vector,
)
from ..model.names import listed
from .entries import Entry
from .sizes import Sizes
from .syntax import DECIMAL_COMMA

_LINK_KEYS = ("points", "mass", "centre", "inertia")
_NO_LINK = N_('There is no link "{name}".')


def link_entries(entry: Entry) -> dict[str, Entry]:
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
    fields = link_entry.fields(*_LINK_KEYS)
    return fields["points"].named() if "points" in fields else {}


def link(name: str, entry: Entry, sizes: Sizes) -> Link:
    fields = entry.fields(*_LINK_KEYS)
    points = fields["points"].named() if "points" in fields else {}
    return Link(
        name,
        MappingProxyType({point: sizes.point(at) for point, at in points.items()}),
        mass=fields["mass"].not_negative() if "mass" in fields else 0.0,
        centre=sizes.point(fields["centre"]) if "centre" in fields else (0.0, 0.0),
        inertia=fields["inertia"].not_negative() if "inertia" in fields else 0.0,
    )


def slide(name: str, entry: Entry, links: Mapping[str, Link], sizes: Sizes) -> Slide:
    fields = entry.fields("link", "on", "through", "angle_deg", "contacts", required=("link", "on"))
    sliding, on = fields["link"].one_of(links, _NO_LINK), fields["on"].one_of(links, _NO_LINK)
    if sliding == on:
        message = _('"{name}" cannot slide on itself. Name the link that carries the guide.')
        raise fields["on"].error(message, name=on)
    return Slide(
        name,
        sliding,
        on,
        through=sizes.point(fields["through"]) if "through" in fields else (0.0, 0.0),
        angle=sizes.angle(fields["angle_deg"]) if "angle_deg" in fields else 0.0,
        contacts=_contacts(fields["contacts"], sizes) if "contacts" in fields else None,
    )


def _contacts(entry: Entry, sizes: Sizes) -> tuple[Contact, Contact]:
    fields = entry.fields("link", "on")
    sides: tuple[Literal["link", "on"], ...] = ("link", "on")
    found = [
        Contact(side, sizes.length(at))
        for side in sides
        if side in fields
        for at in fields[side].items()
    ]
    if len(found) != 2:
        message = _("A guide needs two contacts in all, not {count}, as in {{ link = [-40, 40] }}.")
        raise entry.error(message + (" " + _(DECIMAL_COMMA)) * (len(found) > 2), count=len(found))
    first, second = found
    if first.fixed_to == second.fixed_to and abs(first.at - second.at) < MIN_LENGTH:
        raise entry.error(_("The two contacts coincide and can bear no moment. Move them apart."))
    return first, second


def _moving_link(entry: Entry, links: Mapping[str, Link]) -> str:
    name = entry.one_of(links, _NO_LINK)
    if name == FRAME:
        raise entry.error(_("The frame is fixed. Name a moving link here."))
    return name


def coordinate(entry: Entry, links: Mapping[str, Link], slides: Mapping[str, Slide]) -> Coordinate:
    fields = entry.fields("link", "slide")
    if len(fields) != 1:
        raise entry.error(_('Give exactly one of link = "NAME" and slide = "NAME".'))
    if "link" in fields:
        return Coordinate("link", _moving_link(fields["link"], links))
    return Coordinate("slide", fields["slide"].one_of(slides, N_('There is no slide "{name}".')))


def driver(entry: Entry, links: Mapping[str, Link], slides: Mapping[str, Slide]) -> Coordinate:
    found = coordinate(entry, links, slides)
    if found.kind == "link" and links[found.name].points.keys().isdisjoint(links[FRAME].points):
        message = _(
            'The driving link "{name}" is not pinned to the frame: its points are {own}, and the '
            "frame's are {fixed}. Give the pin one name on both, or drive a slide instead."
        )
        own, fixed = (listed(links[name].points) or "—" for name in (found.name, FRAME))
        raise entry.error(message, name=found.name, own=own, fixed=fixed)
    return found


def sketch(entry: Entry, mech: Mechanism, sizes: Sizes) -> Sketch:
    fields = entry.fields("angle_deg", "travel", "points")
    turning = mech.driver.kind == "link"
    key, other = ("angle_deg", "travel") if turning else ("travel", "angle_deg")
    if other in fields:
        message = _('The input of the driver "{name}" is {key}. Write that in place of {other}.')
        raise fields[other].error(message, name=mech.driver.name, key=key, other=other)
    known = dict.fromkeys(point for each in mech.links.values() for point in each.points)
    points: dict[str, Vector] = {}
    for written, at in (fields["points"].named() if "points" in fields else {}).items():
        name = at.one_of(known, N_('No link has a point "{name}".'), written)
        if name in points:
            raise at.repeated()
        points[name] = sizes.point(at)
    read = sizes.angle if turning else sizes.length
    value = read(fields[key]) if key in fields else 0.0
    return Sketch(value, MappingProxyType(points), MappingProxyType({}))


def friction(entry: Entry, mech: Mechanism, sizes: Sizes) -> Mapping[str, Friction]:
    pairs = dict.fromkeys([*mech.pins, *mech.slides])
    found: dict[str, Friction] = {}
    for written, each in entry.named().items():
        name = each.one_of(pairs, N_('There is no pin or slide "{name}".'), written)
        if name in found:
            raise each.repeated()
        keys = ("mu",) if name in mech.slides else ("mu", "radius")
        fields = each.fields(*keys, required=keys)
        mu = fields["mu"].not_negative()
        radius = sizes.length(fields["radius"]) if "radius" in fields else 0.0
        if "radius" in fields and (radius < 0 or (radius == 0 and mu > 0)):
            message = _("A pin's radius must be above zero. For no friction, write mu = 0.")
            raise fields["radius"].error(message)
        found[name] = Friction(mu, radius)
    return MappingProxyType(found)


def loads(entry: Entry, mech: Mechanism) -> tuple[Load, ...]:
    # [loads] with single brackets can only mean one load.
    entries = [entry] if entry.value and isinstance(entry.value, dict) else entry.items()
    return tuple(_load(each, mech) for each in entries)


def _load(entry: Entry, mech: Mechanism) -> Load:
    keys = ("link", "torque", "point", "force", "during", "table", "stroke_of")
    fields = entry.fields(*keys, required=("link",))
    name = _moving_link(fields["link"], mech.links)
    if ("point" in fields) != ("force" in fields) or not fields.keys() & {"torque", "force"}:
        raise entry.error(_("A load needs a torque, or both a point and a force."))
    point = None
    if "point" in fields:
        no_point = N_('The loaded link has no point "{name}".')
        point = fields["point"].one_of(mech.links[name].points, no_point)
    during: Literal["increasing", "decreasing"] | None = None
    if "during" in fields:
        strokes = ("increasing", "decreasing")
        stroke = fields["during"].one_of(strokes, N_('There is no stroke "{name}".'))
        during = "increasing" if stroke == "increasing" else "decreasing"
    varies = "during" in fields or "table" in fields
    if "stroke_of" in fields and not varies:
        raise fields["stroke_of"].error(_('This has no effect alone. Add "during" or "table".'))
    return Load(
        name,
        torque=fields["torque"].number() if "torque" in fields else 0.0,
        point=point,
        force=fields["force"].numbers() if "force" in fields else (0.0, 0.0),
        stroke_of=_stroke_of(fields.get("stroke_of"), name, mech) if varies else None,
        during=during,
        table=_table(fields["table"]) if "table" in fields else (),
    )


def _stroke_of(entry: Entry | None, loaded: str, mech: Mechanism) -> Coordinate:
    if entry is not None:
        known = dict.fromkeys([*mech.slides, *(name for name in mech.links if name != FRAME)])
        name = entry.one_of(known, N_('There is no slide or moving link "{name}".'))
        return Coordinate("slide" if name in mech.slides else "link", name)
    for each in mech.slides.values():
        if {each.link, each.on} == {loaded, FRAME}:
            return Coordinate("slide", each.name)
    return mech.output or Coordinate("link", loaded)


def _table(entry: Entry) -> tuple[Vector, ...]:
    rows = tuple(row.numbers() for row in entry.items())
    fractions = [fraction for fraction, factor in rows]
    if len(rows) < 2 or fractions != sorted(fractions) or fractions[0] < 0 or fractions[-1] > 1:
        raise entry.error(
            _(
                "A table needs two or more rows [fraction of the stroke, factor], with the "
                "fractions in rising order between 0 and 1, as in [[0, 1], [0.5, 1], [1, 0]]."
            )
        )
    return rows
