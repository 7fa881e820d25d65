"""Write a mechanism as the text of a file. docs/file-format.md is the reference."""

import math
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from ...errors import InputError, MechkitError
from ...i18n import _
from ..model import Coordinate, Link, Load, Mechanism, Slide
from ..model.bindings import still_holding
from ..model.dimensions import values_of
from ..model.formulas import Formula
from ..model.frozen import Path, value_at
from ..model.names import listed
from ..model.rules import AtPoint, Bar, Measure, Number, Polar, Weight, si_factor
from .keys import (
    FORMAT,
    MOTOR_KEYS,
    PROJECT_KEYS,
    PROJECT_SWITCHES,
    SPRING_KEYS,
    Key,
    load_keys,
    measure_of,
    usual_stroke,
)
from .layout import toml_text
from .reading import loads

Table = dict[str, Any]

# A converted number is written short if that changes it by no more than the conversion's rounding.
_SHORT_DIGITS = 13
_ROUNDING_STEPS = 2


def dumps(mech: Mechanism) -> str:
    """The text of a file for this mechanism: `loads(dumps(mech))` is the same mechanism.

    Lengths are written in the mechanism's `unit` and angles in degrees. Formulas are kept, and
    comments are not. To save it: `Path("mine.toml").write_text(dumps(mech), encoding="utf-8")`.

    >>> import mechkit as mk
    >>> text = mk.dumps(mk.FourBar(200, 70, 190, 150).mechanism(unit="mm"))
    >>> print(text.split("\\n\\n")[3])
    [links.crank]
    points = { A = [0, 0], B = ["b", 0] }
    """
    if not isinstance(mech, Mechanism):
        raise InputError(_('dumps needs a mechanism, as in dumps(load("shaper.toml")).'))
    document = _Writer(mech).document()
    if "fit" in document and not _fit_holds(document, mech):
        del document["fit"]
    text = toml_text(document)
    try:
        lost = _names(mech) - _names(loads(text))
    except InputError as error:
        message = _("This mechanism cannot be written as a file, which would be refused: {problem}")
        raise InputError(message.format(problem=error)) from None
    if lost:
        message = _("A file cannot keep these names exactly: {names}. Choose plainer ones.")
        raise InputError(message.format(names=listed(sorted(map(repr, lost)))))
    return text


def _names(mech: Mechanism) -> set[str]:
    points = (point for link in mech.links.values() for point in link.points)
    return {*mech.links, *mech.slides, *mech.dimensions, *points}


def _fit_holds(document: Table, mech: Mechanism) -> bool:
    """After an edit the conditions may no longer be met, and [fit] would undo that edit."""
    try:
        return values_of(loads(toml_text(document)).dimensions) == values_of(mech.dimensions)
    except MechkitError:
        return False


class _Writer:
    """Turns a mechanism into TOML data, with each value as its rule says it, if it has one."""

    def __init__(self, mech: Mechanism) -> None:
        self.mech = mech
        rules = mech.bindings.rules if mech.bindings else ()
        self.rules = dict(still_holding(mech, rules, values_of(mech.dimensions)))

    def document(self) -> Table:
        mech = self.mech
        document = {
            "format": FORMAT,
            "name": mech.name,
            "unit": mech.unit,
            "gravity": self.pair(("gravity",)) if self.is_set(("gravity",)) else None,
            "dimensions": self.dimensions(),
            "links": {name: self.link(name, link) for name, link in mech.links.items()},
            "slides": {name: self.slide(name, slide) for name, slide in mech.slides.items()},
            "driver": self.driver(),
            "output": mech.output and _coordinate(mech.output),
            "sketch": self.sketch(),
            "fit": self.fit(),
            "loads": [self.load(index, load) for index, load in enumerate(mech.loads)],
            "springs": [
                {"between": list(spring.between)}
                | self.by_keys(("springs", index), SPRING_KEYS, always=True)
                for index, spring in enumerate(mech.springs)
            ],
            "friction": {name: self.friction(name) for name in mech.friction},
            "motor": mech.motor and self.by_keys(("motor",), MOTOR_KEYS),
            "project": self.project(),
        }
        return {key: value for key, value in document.items() if value}

    def dimensions(self) -> Table:
        return {
            name: size.formula.text if size.formula else size.value
            for name, size in self.mech.dimensions.items()
        }

    def link(self, name: str, link: Link) -> Table:
        path = ("links", name)
        table: Table = {}
        if link.points:
            table["points"] = {point: self.place((*path, "points", point)) for point in link.points}
        rules = {key: self.rules.get((*path, key)) for key in ("mass", "centre", "inertia")}
        bars = [rule for rule in rules.values() if isinstance(rule, Bar)]
        if bars:
            table["mass_per_metre"] = _written(bars[0].per_metre)
        for key, rule in rules.items():
            if isinstance(rule, Weight):
                table["weight"] = _written(rule.newtons)
            elif not isinstance(rule, Bar) and (bars or self.is_set((*path, key))):
                table[key] = (self.place if key == "centre" else self.number)((*path, key))
        return table

    def slide(self, name: str, slide: Slide) -> Table:
        path = ("slides", name)
        table: Table = {"link": slide.link, "on": slide.on}
        if self.is_set((*path, "through")):
            table["through"] = self.place((*path, "through"))
        if self.is_set((*path, "angle")):
            table["angle_deg"] = self.number((*path, "angle"), "angle")
        for index, contact in enumerate(slide.contacts or ()):
            at = self.number((*path, "contacts", index, "at"), "length")
            table.setdefault("contacts", {}).setdefault(contact.fixed_to, []).append(at)
        return table

    def driver(self) -> Table:
        table = _coordinate(self.mech.driver)
        if self.mech.range:
            table["range"] = self.pair(("range",), measure_of(self.mech.driver))
        return table

    def sketch(self) -> Table:
        sketch, measure = self.mech.sketch, measure_of(self.mech.driver)
        key = "angle_deg" if measure == "angle" else "travel"
        points = {name: self.pair(("sketch", "points", name), "length") for name in sketch.points}
        angles = {name: self.number(("sketch", "angles", name), "angle") for name in sketch.angles}
        rough = {"points": points, "link_angles_deg": angles}
        return {key: self.number(("sketch", "input"), measure)} | {
            name: table for name, table in rough.items() if table
        }

    def fit(self) -> Table:
        fit = self.mech.fit
        if not fit:
            return {}
        measure = measure_of(fit.output)
        size = "swing" if measure == "angle" else "stroke"
        keys = {size: Key(measure, field="stroke"), "time_ratio": Key()}
        return {"vary": list(fit.vary)} | self.by_keys(("fit",), keys)

    def load(self, index: int, load: Load) -> Table:
        path, usual = ("loads", index), usual_stroke(load, self.mech)
        stroke = load.stroke_of
        if usual and not stroke and not (load.push or load.bore or load.diagram):
            stroke = Coordinate("link", load.link)  # what the solver takes in place of None
        numbers = self.by_keys(path, load_keys(stroke or usual))
        if isinstance(rule := self.rules.get((*path, "mass")), Weight):
            del numbers["mass"]
            numbers["weight"] = _written(rule.newtons)
        if load.bore:
            numbers["pressure_MPa"] = self.number((*path, "pressure"), "MPa")
        # A load of zero still has to say what it is.
        if not numbers.keys() & {"force", "resisting_force", "mass", "weight", "push", "bore"}:
            if load.point:
                numbers["force"] = [0, 0]
            elif "resisting_torque" not in numbers:
                numbers.setdefault("torque", 0)
        words: Table = {"point": load.point, "head": load.head, "during": load.during}
        if usual and stroke and stroke != usual:
            is_clear = stroke.kind == "slide" or stroke.name not in self.mech.slides
            words["stroke_of"] = stroke.name if is_clear else _coordinate(stroke)
        return {"link": load.link} | {key: word for key, word in words.items() if word} | numbers

    def friction(self, name: str) -> Table:
        table = {"mu": self.number(("friction", name, "mu"))}
        if name not in self.mech.slides:
            table["radius"] = self.number(("friction", name, "radius"), "length")
        return table

    def project(self) -> Table:
        table = self.by_keys(("project",), PROJECT_KEYS)
        for key in ("position", "positions", "balancing", *PROJECT_SWITCHES):
            if (value := getattr(self.mech.project, key)) is not None and value is not False:
                table[key] = value
        return table

    def by_keys(self, path: Path, keys: Mapping[str, Key], always: bool = False) -> Table:
        """The part's values that have a rule or differ from their defaults, by their keys."""
        part, table = value_at(self.mech, path), {}
        defaults = {each.name: each.default for each in fields(part)}
        for name, key in keys.items():
            field = key.field or name
            here, value = (*path, field), getattr(part, field)
            if not (always or value != defaults[field] or self.has_rule(here)):
                continue
            if key.shape == "rows":
                table[name] = [
                    [self.number((*here, row, 0), key.measure), self.number((*here, row, 1))]
                    for row in range(len(value))
                ]
            else:
                write: Any = self.pair if key.shape == "pair" else self.number
                table[name] = write(here, key.measure)
        return table

    def has_rule(self, path: Path) -> bool:
        return any(each in self.rules for each in (path, (*path, 0), (*path, 1)))

    def is_set(self, path: Path) -> bool:
        return self.has_rule(path) or value_at(self.mech, path) not in (0, (0, 0))

    def place(self, path: Path) -> object:
        rule = self.rules.get(path)
        if isinstance(rule, AtPoint):
            return rule.point
        if isinstance(rule, Polar):
            start = {"from": rule.start} if rule.start else {}
            return start | {"distance": _written(rule.distance), "angle_deg": _written(rule.angle)}
        return self.pair(path, "length")

    def pair(self, path: Path, measure: Measure = "number") -> list[object]:
        return [self.number((*path, axis), measure) for axis in (0, 1)]

    def number(self, path: Path, measure: Measure = "number") -> object:
        rule = self.rules.get(path)
        if isinstance(rule, Number) and rule.measure == measure:
            return _written(rule.formula)
        return _in_file_units(float(value_at(self.mech, path)), si_factor(measure, self.mech.unit))


def _coordinate(coordinate: Coordinate) -> Table:
    return {coordinate.kind: coordinate.name}


def _written(formula: Formula) -> object:
    return formula.text or formula.tree


def _in_file_units(value: float, factor: float) -> float:
    """The number that gives this value when it is read: 70 mm for 0.07 m, not 70.00000000000001."""
    if factor == 1:
        return value
    number = value / factor
    short = float(f"{number:.{_SHORT_DIGITS}g}")
    if abs(short * factor - value) <= _ROUNDING_STEPS * math.ulp(value):
        return short
    neighbours = (number, math.nextafter(number, -math.inf), math.nextafter(number, math.inf))
    return min(neighbours, key=lambda each: abs(each * factor - value))
