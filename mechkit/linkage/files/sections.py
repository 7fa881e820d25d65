"""The slides, driver, output, sketch, friction and [fit] of a mechanism file."""

from collections.abc import Mapping
from typing import Literal

from ...i18n import N_, _
from ..fitting import output_to_fit
from ..model import (
    FRAME,
    Contact,
    Coordinate,
    Fit,
    Friction,
    Link,
    Mechanism,
    Sketch,
    Slide,
    Vector,
    consistency,
)
from ..model.frozen import Path
from ..model.names import DECIMAL_COMMA, listed
from .entries import Entry
from .formula_syntax import UNKNOWN_DIMENSION
from .keys import measure_of
from .links import NO_LINK, NO_POINT, moving_link, place
from .sizes import Sizes


def slide(name: str, entry: Entry, links: Mapping[str, Link], sizes: Sizes) -> Slide:
    """One of the [slides]."""
    fields = entry.fields("link", "on", "through", "angle_deg", "contacts", required=("link", "on"))
    sliding, on = fields["link"].one_of(links, NO_LINK), fields["on"].one_of(links, NO_LINK)
    if sliding == on:
        message = _('"{name}" cannot slide on itself. Name the link that carries the guide.')
        raise fields["on"].error(message, name=on)
    path, through, angle, contacts = ("slides", name), (0.0, 0.0), 0.0, None
    if "through" in fields:
        through = place(fields["through"], (*path, "through"), on, links[on].points, sizes)
    if "angle_deg" in fields:
        angle = sizes.number(fields["angle_deg"], (*path, "angle"), "angle")
    if "contacts" in fields:
        contacts = _contacts(fields["contacts"], (*path, "contacts"), sizes)
    found = Slide(name, sliding, on, through, angle, contacts)
    fields.get("contacts", entry).checked(consistency.check_contacts, found)
    return found


def _contacts(entry: Entry, path: Path, sizes: Sizes) -> tuple[Contact, Contact]:
    fields = entry.fields("link", "on")
    sides: tuple[Literal["link", "on"], ...] = ("link", "on")
    given = [(side, at) for side in sides if side in fields for at in fields[side].items()]
    if len(given) != 2:
        message = _("A guide needs two contacts in all, not {count}, as in {{ link = [-40, 40] }}.")
        raise entry.error(message + (" " + _(DECIMAL_COMMA)) * (len(given) > 2), count=len(given))
    first, second = (
        Contact(side, sizes.number(at, (*path, index, "at"), "length"))
        for index, (side, at) in enumerate(given)
    )
    return first, second


def coordinate(
    entry: Entry, links: Mapping[str, Link], slides: Mapping[str, Slide], *other_keys: str
) -> Coordinate:
    """The link or the slide that a table names."""
    fields = entry.fields("link", "slide", *other_keys)
    if ("link" in fields) == ("slide" in fields):
        raise entry.error(_('Give exactly one of link = "NAME" and slide = "NAME".'))
    if "link" in fields:
        return Coordinate("link", moving_link(fields["link"], links))
    return Coordinate("slide", fields["slide"].one_of(slides, N_('There is no slide "{name}".')))


def driver(
    entry: Entry, links: Mapping[str, Link], slides: Mapping[str, Slide], sizes: Sizes
) -> tuple[Coordinate, Vector | None]:
    """The input, and its working range if that is given."""
    found = coordinate(entry, links, slides, "range")
    if found.kind == "link" and links[found.name].points.keys().isdisjoint(links[FRAME].points):
        message = _(
            'The driving link "{name}" is not pinned to the frame: its points are {own}, and the '
            "frame's are {fixed}. Give the pin one name on both, or drive a slide instead."
        )
        own, fixed = (listed(links[name].points) or "—" for name in (found.name, FRAME))
        raise entry.error(message, name=found.name, own=own, fixed=fixed)
    range_entry = entry.fields("link", "slide", "range").get("range")
    if range_entry is None:
        return found, None
    ends = sizes.pair(range_entry, ("range",), measure_of(found))
    range_entry.checked(consistency.check_range, ends)
    return found, ends


def refuse_other_input(fields: Mapping[str, Entry], input_: Coordinate) -> str:
    """The key that gives a value of this input. The key for the other kind is refused."""
    key, other = ("angle_deg", "travel") if input_.kind == "link" else ("travel", "angle_deg")
    if other in fields:
        message = _('The input of the driver "{name}" is {key}. Write that in place of {other}.')
        raise fields[other].error(message, name=input_.name, key=key, other=other)
    return key


def sketch(entry: Entry, mech: Mechanism, sizes: Sizes) -> Sketch:
    """The [sketch]."""
    fields = entry.fields("angle_deg", "travel", "points", "link_angles_deg")
    key, value = refuse_other_input(fields, mech.driver), 0.0
    if key in fields:
        value = sizes.number(fields[key], ("sketch", "input"), measure_of(mech.driver))
    known = dict.fromkeys(point for each in mech.links.values() for point in each.points)
    points = fields.get("points", Entry({})).named_among(known, NO_POINT)
    angles = fields.get("link_angles_deg", Entry({})).named_among(mech.links, NO_LINK)
    return Sketch(
        value,
        {name: sizes.pair(at, ("sketch", "points", name), "length") for name, at in points.items()},
        {
            name: sizes.number(at, ("sketch", "angles", name), "angle")
            for name, at in angles.items()
        },
    )


def friction(entry: Entry, mech: Mechanism, sizes: Sizes) -> dict[str, Friction]:
    """The [friction] of each pin and slide that has some."""
    pairs = dict.fromkeys([*mech.pins, *mech.slides])
    found: dict[str, Friction] = {}
    for name, each in entry.named_among(pairs, N_('There is no pin or slide "{name}".')).items():
        keys = ("mu",) if name in mech.slides else ("mu", "radius")
        fields, path = each.fields(*keys, required=keys), ("friction", name)
        found[name] = Friction(sizes.number(fields["mu"], (*path, "mu"), least="zero"))
        if "radius" in fields:
            radius = sizes.number(fields["radius"], (*path, "radius"), "length")
            found[name] = Friction(found[name].mu, radius)
            fields["radius"].checked(consistency.check_radius, found[name])
    return found


def fit(entry: Entry, mech: Mechanism, sizes: Sizes) -> Fit:
    """What [fit] asks of the output."""
    fields = entry.fields("vary", "stroke", "swing", "time_ratio", required=("vary",))
    names = [fields["vary"]] if isinstance(fields["vary"].value, str) else fields["vary"].items()
    vary = tuple(dict.fromkeys(each.one_of(sizes.values, UNKNOWN_DIMENSION) for each in names))
    if not vary or len(fields) == 1:
        raise entry.error(
            _('Name the dimensions to find and what they must give: vary = ["AB"], stroke = 400.')
        )
    output = entry.checked(output_to_fit, mech, vary)
    if "swing" in fields and output.kind == "slide":
        message = _(
            'The output is the slide "{name}", which has a stroke and no swing. '
            "Name the rocking link under [output]."
        )
        raise fields["swing"].error(message, name=output.name)
    stroke = time_ratio = None
    if given := entry.at_most_one(fields, "stroke", "swing"):
        stroke = sizes.number(fields[given], ("fit", "stroke"), measure_of(output), "above zero")
    if "time_ratio" in fields:
        time_ratio = sizes.number(fields["time_ratio"], ("fit", "time_ratio"))
        if time_ratio < 1:
            message = _("The time ratio is the slower stroke over the quicker, so it is 1 or more.")
            raise fields["time_ratio"].error(message)
    return Fit(vary, output, stroke, time_ratio)
