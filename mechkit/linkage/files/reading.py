"""Read a mechanism file. docs/file-format.md is the reference."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from types import MappingProxyType

from ...errors import InputError
from ...i18n import N_, _
from ...limits import MAX_TITLE_LENGTH
from ..model import METRES_PER_UNIT, Mechanism
from ..model.names import excerpt, suggestion
from . import checks, sections
from .decoding import decode, read_bytes
from .entries import OPENING_KEYS, Entry
from .sizes import UNKNOWN_DIMENSION, Sizes
from .syntax import Source

FORMAT = 1
_SECTIONS = ("dimensions", "links", "slides", "driver", "output", "sketch", "loads", "friction")
_RUSSIAN_UNITS = {"м": "m", "см": "cm", "мм": "mm"}


def load(path: str | os.PathLike[str]) -> Mechanism:
    """The mechanism described in a TOML file."""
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
    """The mechanism described by the text of a file."""
    if not isinstance(text, str | bytes) or (
        isinstance(text, str) and "\n" not in text and text.lower().endswith(".toml")
    ):
        raise InputError(_("loads takes the text of a mechanism file. For a file name, use load."))
    return _read(text, untitled=_("Mechanism"))


def _read(content: str | bytes, untitled: str) -> Mechanism:
    source = Source(decode(content))
    root = Entry(source.data, (), source)
    _check_format(root)
    top = root.fields(*OPENING_KEYS, *_SECTIONS)
    if "links" not in top:
        raise root.error(_("The file has no links. Describe each in a section like [links.crank]."))
    unit = _unit(top["unit"]) if "unit" in top else "m"
    dimensions = top["dimensions"].named() if "dimensions" in top else {}
    sizes = Sizes({name: _dimension(name, entry) for name, entry in dimensions.items()}, unit)

    link_entries = sections.link_entries(top["links"])
    links = {name: sections.link(name, entry, sizes) for name, entry in link_entries.items()}
    slide_entries = top["slides"].named() if "slides" in top else {}
    slides = {
        name: sections.slide(name, entry, links, sizes) for name, entry in slide_entries.items()
    }
    points = {name: sections.point_entries(entry) for name, entry in link_entries.items()}
    checks.check_names(points, slide_entries)
    if "driver" not in top:
        raise root.error(_('The file has no [driver] section. Add one, with link = "crank".'))

    titled = "name" in top and top["name"].value != ""
    mech = Mechanism(
        name=top["name"].text(MAX_TITLE_LENGTH) if titled else untitled,
        links=MappingProxyType(links),
        slides=MappingProxyType(slides),
        driver=sections.driver(top["driver"], links, slides),
        output=sections.coordinate(top["output"], links, slides) if "output" in top else None,
        gravity=top["gravity"].numbers() if "gravity" in top else (0.0, 0.0),
        unit=unit,
    )
    mech = replace(
        mech,
        sketch=sections.sketch(top.get("sketch", Entry({})), mech, sizes),
        friction=sections.friction(top.get("friction", Entry({})), mech, sizes),
        loads=sections.loads(top.get("loads", Entry([])), mech),
    )
    lengths = checks.link_lengths(points, mech.pins, sizes)
    checks.check_lengths(dimensions, lengths)
    checks.check_pins_apart(link_entries, links, mech.pins)
    mech = replace(mech, dimensions=sizes.dimensions())
    if not dimensions:
        return mech
    rebuild = _Rebuild(
        mech,
        lengths,
        links=_with_names(link_entries),
        slides=_with_names(slide_entries),
        others=_with_names({key: top[key] for key in ("sketch", "friction") if key in top}),
    )
    return replace(mech, rebuild=rebuild)


@dataclass(frozen=True)
class _Rebuild:
    """Reads again, with new dimensions, only those sections that may mention one."""

    original: Mechanism
    lengths: Mapping[str, str]
    links: Mapping[str, Entry]
    slides: Mapping[str, Entry]
    others: Mapping[str, Entry]

    def __call__(self, values: Mapping[str, float]) -> Mechanism:
        mech = self.original
        for name in values:
            if name not in mech.dimensions:
                unknown = _(UNKNOWN_DIMENSION).format(name=excerpt(name))
                raise InputError(f"{unknown} {suggestion(name, mech.dimensions)}")
        given = {
            name: Entry(values.get(name, size.value), (name,))
            for name, size in mech.dimensions.items()
        }
        sizes = Sizes({name: entry.number() for name, entry in given.items()}, mech.unit)
        checks.check_lengths(given, self.lengths)
        links = {name: sections.link(name, entry, sizes) for name, entry in self.links.items()}
        checks.check_pins_apart(self.links, links, mech.pins)
        slides = {
            name: sections.slide(name, entry, mech.links, sizes)
            for name, entry in self.slides.items()
        }
        sketch, friction = self.others.get("sketch"), self.others.get("friction")
        return replace(
            mech,
            links=MappingProxyType({**mech.links, **links}),
            slides=MappingProxyType({**mech.slides, **slides}),
            sketch=sections.sketch(sketch, mech, sizes) if sketch else mech.sketch,
            friction=sections.friction(friction, mech, sizes) if friction else mech.friction,
            dimensions=sizes.dimensions(),
            rebuild=self,
        )


def _with_names(entries: Mapping[str, Entry]) -> dict[str, Entry]:
    """The entries that hold text anywhere, cut loose from the file: its lines are not at fault."""

    def has_text(value: object) -> bool:
        if isinstance(value, dict):
            value = list(value.values())
        return any(map(has_text, value)) if isinstance(value, list) else isinstance(value, str)

    return {
        name: Entry(entry.value, entry.address)
        for name, entry in entries.items()
        if has_text(entry.value)
    }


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


def _dimension(name: str, entry: Entry) -> float:
    if isinstance(entry.value, str | list):
        entry.refuse_opening_key(name.lower())
    return entry.number()
