"""A planar linkage as an immutable value, in SI units and radians."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from ...errors import InputError
from ...i18n import _
from . import consistency
from .bindings import Bindings, Rules, follow, key_of, still_holding
from .dimensions import Dimension, free_behind, values_of, with_values
from .frozen import FrozenDict, Path, copied, frozen, value_at, with_edits
from .loads import Load, Motor, Settings, Spring
from .parts import METRES_PER_UNIT, Coordinate, Fit, Friction, Link, Sketch, Slide, Vector

Rebuild = Callable[[Mapping[str, float]], "Mechanism"]

# The fields that say how a mechanism follows its dimensions, and not what it is.
_FOLLOWING = ("rebuild", "bindings")
# A slider for a dimension that only these sections use would move nothing.
_READ_ONCE = ("fit", "project")


class _RebuildField:
    """The field `rebuild`: the function that was given, or else the mechanism's own."""

    def __get__(self, mech: "Mechanism | None", owner: object = None) -> Rebuild | None:
        if mech is None:
            return None
        return mech._rebuilt if mech.bindings and mech.dimensions else vars(mech)["rebuild"]

    def __set__(self, mech: "Mechanism", rebuild: Rebuild | None) -> None:
        vars(mech)["rebuild"] = rebuild


@dataclass(frozen=True, eq=False, repr=False)
class Mechanism:
    """Links, pairs, a driver and loads, in SI units and radians. Get one from `load` or `loads`.

    A mechanism never changes. `with_dimensions` and `dataclasses.replace` give changed copies,
    and `dumps` writes one as a file. Lists, arrays and dictionaries that are passed in are copied.

    - `links`, `slides` and `friction` are by name; `loads` and `springs` are tuples.
    - `driver` is the input, and `range` its first and last working value, or None.
    - `output` is the motion that the machine is built for, or None.
    - `sketch` picks the assembly. `gravity` is (x, y) in m/s².
    - `dimensions` are the named sizes, in `unit` or degrees, and `bindings` say what follows them.
      A mechanism built by hand may give `rebuild` instead: a function from their values, by name,
      to a new mechanism.
    - `motor`, `project` and `fit` hold the sections of the file with those names.
    """

    name: str
    links: Mapping[str, Link]
    driver: Coordinate
    sketch: Sketch = field(default_factory=Sketch)
    slides: Mapping[str, Slide] = field(default_factory=dict)
    loads: tuple[Load, ...] = ()
    friction: Mapping[str, Friction] = field(default_factory=dict)
    gravity: Vector = (0.0, 0.0)
    unit: str = "m"
    output: Coordinate | None = None
    dimensions: Mapping[str, Dimension] = field(default_factory=dict)
    rebuild: _RebuildField = _RebuildField()
    range: Vector | None = None
    springs: tuple[Spring, ...] = ()
    motor: Motor | None = None
    project: Settings = field(default_factory=Settings)
    fit: Fit | None = None
    bindings: Bindings | None = None

    def __post_init__(self) -> None:
        fields = vars(self)
        fields.update({name: frozen(fields[name]) for name in fields if name not in _FOLLOWING})
        # `replace` hands on the original's own `rebuild`, which stands for its bindings.
        rebuild: Any = fields["rebuild"]
        bindings = None
        if getattr(rebuild, "__func__", None) is Mechanism._rebuilt:
            rebuild, bindings = None, rebuild.__self__.bindings
        elif rebuild is None and not self.dimensions:
            bindings = self.bindings
        if bindings:
            values = {name: x for name, x in bindings.values.items() if name in self.dimensions}
            bindings = copied(bindings, {"rules": still_holding(self, bindings.rules, values)})
        fields.update(rebuild=rebuild, bindings=bindings)

    def __repr__(self) -> str:
        return f"<Mechanism {self.name!r}>"

    @property
    def metres_per_unit(self) -> float:
        """The file's unit of length in metres: 0.001 for "mm"."""
        return METRES_PER_UNIT[self.unit]

    @property
    def pins(self) -> dict[str, tuple[str, ...]]:
        """Each point that two or more links share, with the names of those links."""
        return dict(_pins_of(self))

    @property
    def free_dimensions(self) -> dict[str, Dimension]:
        """The dimensions for sliders: they follow no other, and something follows them."""
        if not self.bindings:
            return dict(self.dimensions) if self.rebuild else {}
        rules = [rule for path, rule in self.bindings.rules if path[0] not in _READ_ONCE]
        used = (name for rule in rules for name in rule.names)
        return {name: self.dimensions[name] for name in free_behind(self.dimensions, used)}

    def with_dimensions(self, /, **values: float) -> "Mechanism":
        """A copy with these dimensions changed; values are in the file's unit, or in degrees.

        All that the file derives from them follows. All else stays, and so does whatever was
        changed by `dataclasses.replace`. A dimension with a formula takes the value that it is
        given here, and then no longer follows its formula.

        >>> import mechkit as mk
        >>> mech = mk.FourBar(200, 70, 190, 150).mechanism(unit="mm")
        >>> mech.with_dimensions(b=80).links["crank"].points["B"]
        (0.08, 0.0)
        """
        if self.rebuild is None:
            raise InputError(
                _(
                    "This mechanism has no named dimensions. "
                    "List them under [dimensions] in its file."
                )
            )
        if self.bindings:
            return self._rebuilt(values)
        # A function of the user's knows nothing of later edits, so they are made again.
        old = self.rebuild(values_of(self.dimensions))
        new = self.rebuild(values_of(self.dimensions) | values)
        fields = with_edits(*(FrozenDict(vars(each)) for each in (new, old, self)))
        return copied(new, {name: fields[name] for name in fields if name not in _FOLLOWING})

    def _rebuilt(self, given: Mapping[str, float]) -> "Mechanism":
        assert self.bindings
        dimensions = with_values(self.dimensions, given)
        values, rules, lengths = values_of(dimensions), self.bindings.rules, self.bindings.lengths
        for name, link in lengths.items():
            if values.get(name, 1) <= 0:
                _checked((name,), consistency.check_length, values[name], link)
        mech, changed = follow(self, rules, values)
        for path in dict.fromkeys(path[:2] for path in changed):
            _check_part(mech, path)
        fit = self.fit
        if fit and any(map(_undoes_fit, changed)):
            fit, rules = None, tuple(each for each in rules if each[0][0] != "fit")
        bindings = Bindings(rules, FrozenDict(values), lengths)
        return copied(mech, {"dimensions": dimensions, "bindings": bindings, "fit": fit})


def bound(
    mech: Mechanism, dimensions: Mapping[str, Dimension], rules: Rules, lengths: Mapping[str, str]
) -> Mechanism:
    """The mechanism with these dimensions, and with each value that has a rule set by that rule."""
    values = FrozenDict(values_of(dimensions))
    bindings = Bindings(rules, values, FrozenDict(lengths))
    mech = follow(mech, rules, values)[0]
    return copied(mech, {"dimensions": FrozenDict(dimensions), "bindings": bindings})


@lru_cache(maxsize=16)
def _pins_of(mech: Mechanism) -> dict[str, tuple[str, ...]]:
    owners: dict[str, tuple[str, ...]] = {}
    for link in mech.links.values():
        for point in link.points:
            owners[point] = (*owners.get(point, ()), link.name)
    return {point: links for point, links in owners.items() if len(links) > 1}


def _undoes_fit(path: Path) -> bool:
    """Whether a change here may alter the stroke and the time ratio, or what they should be."""
    return path[0] in ("slides", "range", "fit") or (path[0] == "links" and path[2] == "points")


def _check_part(mech: Mechanism, path: Path) -> None:
    """Refuse new dimensions that spoil this part, as the reader would refuse them in a file."""
    section = path[0]
    if section == "links":
        _checked(path, consistency.check_pins_apart, value_at(mech, path), mech.links)
    elif section == "slides":
        _checked(path, consistency.check_contacts, value_at(mech, path))
    elif section == "friction" and path[1] not in mech.slides:
        _checked(path, consistency.check_radius, value_at(mech, path))
    elif section == "loads":
        _checked(path, consistency.check_tables, value_at(mech, path))
    elif section == "range":
        _checked(path, consistency.check_range, mech.range)
    elif section == "motor":
        _checked(path, consistency.check_motor, mech.motor)
    elif section == "project":
        _checked(path, consistency.check_settings, mech.project)


def _checked(path: Path, check: Callable[..., None], *arguments: Any) -> None:
    try:
        check(*arguments)
    except InputError as error:
        raise InputError(f"{key_of(path)}: {error}") from None
