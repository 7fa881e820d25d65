"""The [[loads]] and [[springs]] of a mechanism file."""

from collections.abc import Mapping
from typing import Any

from ...i18n import N_, _
from ..model import FRAME, Coordinate, Load, Mechanism, Spring, consistency
from ..model.frozen import Path
from ..model.loads import BRANCHES, Rows
from .entries import Entry
from .keys import SPRING_KEYS, load_keys, stroke_near
from .links import NO_LINK, NO_POINT, mass_of, moving_link
from .sections import coordinate
from .sizes import Sizes

Fields = dict[str, Entry]

_PUMP_WORDS = {"suction": "intake", "discharge": "exhaust"}
_KEYS = ("link", "point", "during", "stroke_of", "head", "weight", "s", "diagram_of")
_AT_A_POINT = {"force", "resisting_force", "mass", "weight"}
_ALONG_A_SLIDE = {"push", "pressure_MPa", "bore"}
_TORQUES = {"torque", "resisting_torque"}
_TABLES = ("table", "by_travel", "by_angle")
_ONE_MEGAPASCAL = 1e6


def loads(entry: Entry, mech: Mechanism, sizes: Sizes) -> tuple[Load, ...]:
    """The working loads, in the file's order."""
    found: list[Load] = []
    diagrams: dict[str, Fields] = {}
    for index, each in enumerate(entry.tables()):
        fields = _fields(each, diagrams, mech)
        found.append(_load(each, fields, ("loads", index), mech, sizes))
        if found[-1].diagram:
            diagrams[found[-1].link] = {k: fields[k] for k in (*BRANCHES, "s") if k in fields}
    return tuple(found)


def _fields(entry: Entry, diagrams: Mapping[str, Fields], mech: Mechanism) -> Fields:
    """A load's keys, with an engine's words for a pump's, and with a borrowed diagram."""
    fields = entry.fields(*_KEYS, *load_keys(None), *_PUMP_WORDS, required=("link",))
    for word, branch in _PUMP_WORDS.items():
        if entry.at_most_one(fields, branch, word) == word:
            fields[branch] = fields.pop(word)
    if "diagram_of" not in fields:
        return fields
    lender = fields["diagram_of"].one_of(mech.links, NO_LINK)
    if lender not in diagrams:
        message = _('No load above this one gives "{name}" an indicator diagram. Put that first.')
        raise fields["diagram_of"].error(message, name=lender)
    return diagrams[lender] | fields


def _load(entry: Entry, fields: Fields, path: Path, mech: Mechanism, sizes: Sizes) -> Load:
    name = moving_link(fields["link"], mech.links)
    _check_what_acts(entry, fields, name, mech)
    _check_when_it_acts(entry, fields, mech)
    stroke_of = _stroke_of(fields, name, mech)
    plain = {key: each for key, each in fields.items() if key not in (*BRANCHES, "mass")}
    values: dict[str, Any] = sizes.by_keys(plain, load_keys(stroke_of), path)
    values["mass"] = mass_of(fields, path, sizes, mech.gravity)
    for key in BRANCHES:
        if key in fields:
            values[key] = _branch(fields[key], fields.get("s"), (*path, key), sizes)
    for key in (*_TABLES, *BRANCHES):
        if key in fields:
            fields[key].checked(consistency.check_rows, key, values[key])
    if "bore" in fields:
        values.setdefault("pressure", _ONE_MEGAPASCAL)
    if "point" in fields:
        no_point = N_('The loaded link has no point "{name}".')
        values["point"] = fields["point"].one_of(mech.links[name].points, no_point)
    if "during" in fields:
        strokes = ("increasing", "decreasing")
        values["during"] = fields["during"].one_of(strokes, N_('There is no stroke "{name}".'))
    if "head" in fields:
        values["head"] = fields["head"].one_of(("low", "high"), N_('There is no end "{name}".'))
    return Load(name, stroke_of=stroke_of, **values)


def _check_what_acts(entry: Entry, fields: Fields, loaded: str, mech: Mechanism) -> None:
    given = fields.keys()
    at_point, along_slide = given & _AT_A_POINT, given & _ALONG_A_SLIDE
    if not along_slide and not ("point" in given if at_point else given & _TORQUES):
        raise entry.error(
            _(
                "A load needs a torque, or both a point and a force. It may also be a "
                "resisting_force or a mass at a point, a resisting_torque, a push, or a "
                "pressure_MPa on a bore."
            )
        )
    if "point" in given and not (at_point or along_slide):
        raise entry.error(_("A load needs a torque, or both a point and a force."))
    for key in sorted(at_point):
        _require(fields, key, "point")
    _require(fields, "pressure_MPa", "bore")
    _require(fields, "bore", "pressure_MPa", *_TABLES, *BRANCHES)
    _require(fields, "head", "bore", *BRANCHES)
    if along_slide and not any(loaded in (each.link, each.on) for each in mech.slides.values()):
        message = _('This acts along a slide, but "{name}" is in none. Load the piston.')
        raise fields[min(along_slide)].error(message, name=loaded)


def _check_when_it_acts(entry: Entry, fields: Fields, mech: Mechanism) -> None:
    branches = [key for key in BRANCHES if key in fields]
    scale = entry.at_most_one(fields, *_TABLES, *branches[:1])
    if scale:
        entry.at_most_one(fields, scale, "mass", "weight")
    _require(fields, "phase_deg", "by_angle", *BRANCHES)
    _require(fields, "s", *BRANCHES)
    if scale and (branches or scale == "by_angle") and mech.driver.kind != "link":
        raise fields[scale].error(_("This needs a crank, but the driver is a slide."))
    outwards, inwards = {"expansion", "intake"}, {"compression", "exhaust"}
    if branches and not (fields.keys() & outwards and fields.keys() & inwards):
        raise entry.error(
            _(
                "An indicator diagram needs a branch for each stroke: expansion or intake away "
                "from the head, and compression or exhaust towards it."
            )
        )


def _require(fields: Fields, key: str, *one_of: str) -> None:
    if key in fields and fields.keys().isdisjoint(one_of):
        message = _("This has no effect alone. Add one of: {keys}.")
        raise fields[key].error(message, keys=", ".join(one_of))


def _stroke_of(fields: Fields, loaded: str, mech: Mechanism) -> Coordinate | None:
    along_slide = not fields.keys().isdisjoint({*_ALONG_A_SLIDE, *BRANCHES})
    if not along_slide:
        _require(fields, "stroke_of", "during", "table", "by_travel")
        if fields.keys().isdisjoint({"during", "table", "by_travel"}):
            return None
    entry = fields.get("stroke_of")
    if entry is None:
        return stroke_near(loaded, along_slide, mech)
    if isinstance(entry.value, dict):
        return coordinate(entry, mech.links, mech.slides)
    known = dict.fromkeys([*mech.slides, *(name for name in mech.links if name != FRAME)])
    name = entry.one_of(known, N_('There is no slide or moving link "{name}".'))
    return Coordinate("slide" if name in mech.slides else "link", name)


def _branch(entry: Entry, column: Entry | None, path: Path, sizes: Sizes) -> Rows:
    """Rows of [s/H, pressure], or a column of pressures that goes with the column `s`."""
    items = entry.items()
    if any(isinstance(each.value, list) for each in items):
        rows = [each.pair() for each in items]
    else:
        places = column.items() if column else []
        if len(places) != len(items):
            message = _(
                "This has {count} values, and the column s has {places}. Give s = [0, ..., 1] "
                "with a fraction of the stroke for each value, or write rows [fraction, pressure]."
            )
            raise entry.error(message, count=len(items), places=len(places))
        rows = list(zip(places, items))
    return tuple(sizes.row(*row, (*path, index), "number") for index, row in enumerate(rows))


def springs(entry: Entry, mech: Mechanism, sizes: Sizes) -> tuple[Spring, ...]:
    """The springs, in the file's order."""
    known = dict.fromkeys(point for link in mech.links.values() for point in link.points)
    found = []
    for index, each in enumerate(entry.tables()):
        fields = each.fields("between", *SPRING_KEYS, required=("between", *SPRING_KEYS))
        ends = [end.one_of(known, NO_POINT) for end in fields["between"].items()]
        if len(ends) != 2 or ends[0] == ends[1]:
            raise fields["between"].error(_('Name two different points, as in ["D", "K"].'))
        values = sizes.by_keys(fields, SPRING_KEYS, ("springs", index))
        found.append(Spring((ends[0], ends[1]), **values))
    return tuple(found)
