"""Which values of a mechanism follow its dimensions, and by what rule.

A binding lasts while the value is the one that its rule gives. A value changed in any other way,
as by `dataclasses.replace`, is set free and stays as it was put.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError, MechkitError
from .formulas import Values
from .frozen import Path, value_at, with_value
from .rules import Rule

Rules = tuple[tuple[Path, Rule], ...]

# Parts that are known by their place in a list, which changes when one is put in or taken out.
_LISTS = ("loads", "springs")


@dataclass(frozen=True)
class Bindings:
    """The `rules`, each after those that it reads, and the `values` for which they were worked out.

    `lengths` names the dimensions that are the length of a link, each with that link.
    """

    rules: Rules
    values: Values
    lengths: Mapping[str, str] = field(compare=False)


def follow(mech: Any, rules: Rules, values: Values) -> tuple[Any, list[Path]]:
    """The mechanism with every rule worked out for these values, and the paths that changed."""
    changed = []
    for path, rule in rules:
        try:
            value = rule.value(values, mech)
        except InputError as error:
            raise InputError(f"{key_of(path)}: {error}") from None
        if value != value_at(mech, path):
            mech = with_value(mech, path, value)
            changed.append(path)
    return mech, changed


def key_of(path: Path) -> str:
    """A path as a message shows it: links.crank.mass."""
    return ".".join(step for step in path if isinstance(step, str))


def still_holding(mech: Any, rules: Rules, values: Values) -> Rules:
    """The rules that give what the mechanism has, with each listed part at its present place."""
    places = _present_places(mech, rules, values)
    holding = []
    for path, rule in rules:
        if path[0] in _LISTS:
            if path[:2] not in places:
                continue
            path = (*places[path[:2]], *path[2:])
        if _holds(mech, path, rule, values):
            holding.append((path, rule))
    return tuple(holding)


def _present_places(mech: Any, rules: Rules, values: Values) -> dict[Path, Path]:
    """Where each bound load or spring stands: at the place where most of its rules hold."""
    rules_of: dict[Path, list[tuple[Path, Rule]]] = {}
    for path, rule in rules:
        if path[0] in _LISTS:
            rules_of.setdefault(path[:2], []).append((path[2:], rule))

    def held(old: Path, place: Path) -> int:
        return sum(_holds(mech, place + rest, rule, values) for rest, rule in rules_of[old])

    places = {old: old for old in rules_of if held(old, old) == len(rules_of[old])}
    for old in [each for each in rules_of if each not in places]:
        section, taken = old[0], set(places.values())
        everywhere = [(section, index) for index in range(len(value_at(mech, (section,))))]
        vacant: list[Path] = [place for place in everywhere if place not in taken]
        counts = {place: (held(old, place), place == old) for place in vacant}
        if any(count for count, _same in counts.values()):
            places[old] = max(counts, key=counts.__getitem__)
    return places


def _holds(mech: Any, path: Path, rule: Rule, values: Values) -> bool:
    try:
        return bool(rule.value(values, mech) == value_at(mech, path))
    except (LookupError, AttributeError, ValueError, MechkitError):  # what it needs was taken out
        return False
