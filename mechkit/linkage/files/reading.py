"""Read a mechanism file. docs/file-format.md is the reference."""

import os
from dataclasses import replace
from pathlib import Path

from ...errors import InputError
from ...i18n import N_, _
from ...limits import MAX_TITLE_LENGTH
from ..fitting import fitted
from ..model import METRES_PER_UNIT, Mechanism
from ..model.mechanism import bound
from . import checks, links, sections, settings
from . import loads as load_sections
from .decoding import decode, read_bytes, refuse_lost_backslash
from .entries import OPENING_KEYS, Entry
from .keys import FORMAT
from .sizes import Sizes
from .syntax import Source

_SECTIONS = ("dimensions", "links", "slides", "driver", "output", "sketch", "friction", "fit")
_LOADING = ("loads", "springs", "motor", "project")
_RUSSIAN_UNITS = {"м": "m", "см": "cm", "мм": "mm"}


def load(path: str | os.PathLike[str]) -> Mechanism:
    """The mechanism described in a TOML file, such as `load("shaper.toml")`.

    The file's lengths are in its own `unit` and its angles in degrees; the mechanism holds metres
    and radians. A mistake raises a `MechkitError` that gives the line and the cure.
    On Windows, write a path with forward slashes: "C:/tmm/shaper.toml".
    """
    if isinstance(path, str | os.PathLike):
        refuse_lost_backslash(str(path))
    if not isinstance(path, str | os.PathLike) or "\n" in str(path):
        raise InputError(
            _('load takes a file name, as in load("shaper.toml"). For text, use loads.')
        )
    file = Path(os.path.expanduser(path))
    content = read_bytes(file)
    try:
        return _read(content, untitled=file.stem)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None


def loads(text: str | bytes) -> Mechanism:
    """The mechanism described by the text of a file. It holds metres and radians.

    >>> mech = loads('''
    ... unit = "mm"
    ... dimensions = { H = 160, AB = "H / 2" }
    ... links.frame.points = { A = [0, 0] }
    ... links.crank.points = { A = [0, 0], B = ["AB", 0] }
    ... driver.link = "crank"
    ... ''')
    >>> mech.links["crank"].points["B"]
    (0.08, 0.0)
    """
    if not isinstance(text, str | bytes) or (
        isinstance(text, str) and "\n" not in text and text.lower().endswith(".toml")
    ):
        raise InputError(_("loads takes the text of a mechanism file. For a file name, use load."))
    return _read(text, untitled=_("Mechanism"))


def _read(content: str | bytes, untitled: str) -> Mechanism:
    source = Source(decode(content))
    root = Entry(source.data, (), source)
    _check_format(root)
    top = root.fields(*OPENING_KEYS, *_SECTIONS, *_LOADING)
    if "links" not in top:
        raise root.error(_("The file has no links. Describe each in a section like [links.crank]."))
    dimension_entries = top["dimensions"].named() if "dimensions" in top else {}
    sizes = Sizes(dimension_entries, _unit(top["unit"]) if "unit" in top else "m")
    link_entries = links.link_entries(top["links"])

    mech = _linkage(top, link_entries, sizes, untitled)
    mech = replace(
        mech,
        sketch=sections.sketch(top.get("sketch", Entry({})), mech, sizes),
        friction=sections.friction(top.get("friction", Entry({})), mech, sizes),
        loads=load_sections.loads(top.get("loads", Entry([])), mech, sizes),
        springs=load_sections.springs(top.get("springs", Entry([])), mech, sizes),
        motor=settings.motor(top["motor"], mech, sizes) if "motor" in top else None,
        project=settings.project(top.get("project", Entry({})), mech, sizes),
    )
    lengths = checks.link_lengths(mech, tuple(sizes.rules))
    mech = bound(mech, sizes.dimensions(), tuple(sizes.rules), lengths)
    checks.check_sizes(mech, lengths, dimension_entries, link_entries)
    if "fit" not in top:
        return mech
    asked = sections.fit(top["fit"], mech, sizes)
    mech = bound(replace(mech, fit=asked), sizes.dimensions(), tuple(sizes.rules), lengths)
    return top["fit"].checked(fitted, mech)


def _linkage(
    top: dict[str, Entry], link_entries: dict[str, Entry], sizes: Sizes, untitled: str
) -> Mechanism:
    """The links, pairs, input and output, to which the other sections refer."""
    gravity = sizes.pair(top["gravity"], ("gravity",)) if "gravity" in top else (0.0, 0.0)
    bodies = {name: links.link(name, entry, sizes, gravity) for name, entry in link_entries.items()}
    slide_entries = top["slides"].named() if "slides" in top else {}
    slides = {
        name: sections.slide(name, entry, bodies, sizes) for name, entry in slide_entries.items()
    }
    points = {name: links.point_entries(entry) for name, entry in link_entries.items()}
    checks.check_names(points, slide_entries)
    if "driver" not in top:
        raise InputError(_('The file has no [driver] section. Add one, with link = "crank".'))
    driver, working_range = sections.driver(top["driver"], bodies, slides, sizes)
    titled = "name" in top and top["name"].value != ""
    return Mechanism(
        name=top["name"].text(MAX_TITLE_LENGTH) if titled else untitled,
        links=bodies,
        slides=slides,
        driver=driver,
        range=working_range,
        output=sections.coordinate(top["output"], bodies, slides) if "output" in top else None,
        gravity=gravity,
        unit=sizes.unit,
    )


def _check_format(root: Entry) -> None:
    """Comes first, as a newer file may have keys that would be reported as misspelt."""
    for key, value in root.value.items():
        entry = Entry(value, (key,), root.source)
        if key.lower() != "format" or entry.number() == FORMAT:
            continue
        if value > FORMAT:
            message = _("The file has format {value}, but this mechkit reads 1. Update mechkit.")
            raise entry.error(message, value=value)
        raise entry.error(_("There is no format {value}. Write format = 1."), value=value)


def _unit(entry: Entry) -> str:
    unit = entry.text().lower()
    return entry.one_of(
        METRES_PER_UNIT, N_('There is no unit "{name}".'), _RUSSIAN_UNITS.get(unit, unit)
    )
