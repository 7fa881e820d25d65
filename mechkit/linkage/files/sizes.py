"""Numbers and formulas of a file, read into SI units with a note of what each value follows."""

from collections.abc import Mapping
from graphlib import CycleError
from typing import Any

from ...i18n import _
from ..model import Dimension, Vector
from ..model.dimensions import Kind, in_order
from ..model.formulas import Formula, Tree
from ..model.frozen import Path
from ..model.names import excerpt
from ..model.rules import Least, Measure, Number, Rule, at_least, si_factor
from .dimension_kinds import kinds_of
from .entries import Entry
from .formula_syntax import FormulaReader
from .keys import Key


class Sizes:
    """The file's [dimensions], and the `rules` of all values that were read with them so far."""

    def __init__(self, entries: Mapping[str, Entry], unit: str) -> None:
        self.unit = unit
        self.rules: list[tuple[Path, Rule]] = []
        self.values: dict[str, float] = dict.fromkeys(entries, 0.0)
        self._reader = FormulaReader(entries)
        self._uses: list[tuple[Tree, Kind]] = []
        self._plain_uses: dict[str, Kind] = {}
        formulas = {}
        for name, entry in entries.items():
            if isinstance(entry.value, str | list):
                entry.refuse_opening_key(name.lower())
            if isinstance(entry.value, str):
                formulas[name] = entry.checked(self._reader.read, entry.value)
            else:
                self.values[name] = entry.number()
        try:
            self._dependent = in_order(tuple(formulas.items()))
        except CycleError as error:
            circle = error.args[1][::-1]
            message = _("These formulas go in a circle: {circle}. Give one of them as a number.")
            raise entries[circle[0]].error(message, circle=excerpt(" → ".join(circle))) from None
        for name, formula in self._dependent:
            self.values[name] = entries[name].checked(formula.value, self.values)

    def dimensions(self) -> dict[str, Dimension]:
        """The dimensions, each of the kind that its use shows."""
        kinds = kinds_of(self._uses, self._dependent, self.values) | self._plain_uses
        formulas = dict(self._dependent)
        return {
            name: Dimension(value, kinds.get(name, "length"), formulas.get(name))
            for name, value in self.values.items()
        }

    def formula(self, entry: Entry, measure: Measure = "number", least: Least = None) -> Formula:
        """A number or a formula, checked to have a usable value."""
        if isinstance(entry.value, str):
            formula = entry.checked(self._reader.read, entry.value)
            self._note_use(entry, formula, measure)
        else:
            formula = Formula(entry.number())
        entry.checked(at_least, entry.checked(formula.value, self.values), least)
        return formula

    def number(
        self, entry: Entry, path: Path, measure: Measure = "number", least: Least = None
    ) -> float:
        """The value in SI units, for the place in the mechanism that `path` leads to."""
        formula = self.formula(entry, measure, least)
        if formula.text:
            self.rules.append((path, Number(formula, measure, least)))
        return formula.value(self.values) * si_factor(measure, self.unit)

    def pair(self, entry: Entry, path: Path, measure: Measure = "number") -> Vector:
        """Two values in SI units."""
        x, y = entry.pair()
        return self.number(x, (*path, 0), measure), self.number(y, (*path, 1), measure)

    def row(self, place: Entry, factor: Entry, path: Path, measure: Measure) -> Vector:
        """A row of a table, whose second number has no unit to convert."""
        return self.number(place, (*path, 0), measure), self.number(factor, (*path, 1))

    def by_keys(
        self, fields: Mapping[str, Entry], keys: Mapping[str, Key], path: Path
    ) -> dict[str, Any]:
        """The values of those `keys` that are among the `fields`, named as in the model."""
        found: dict[str, Any] = {}
        for name, key in keys.items():
            if name not in fields:
                continue
            entry, field = fields[name], key.field or name
            if key.shape == "one":
                found[field] = self.number(entry, (*path, field), key.measure, key.least)
            elif key.shape == "pair":
                found[field] = self.pair(entry, (*path, field), key.measure)
            else:
                found[field] = tuple(
                    self.row(*row.pair(), (*path, field, index), key.measure)
                    for index, row in enumerate(entry.items())
                )
        return found

    def _note_use(self, entry: Entry, formula: Formula, measure: Measure) -> None:
        kind: Kind = measure if measure == "length" or measure == "angle" else "number"
        self._uses.append((formula.tree, kind))
        name = plain_name(formula.tree)
        if name and kind != "number" and self._plain_uses.setdefault(name, kind) != kind:
            message = _(
                '"{name}" is used both as a length and as an angle. Make it two dimensions.'
            )
            raise entry.error(message, name=name)


def plain_name(tree: Tree) -> str | None:
    """The name in "AB" or "-AB"; None for any other formula."""
    if isinstance(tree, tuple) and tree[0] == "negative":
        tree = tree[1]
    return tree if isinstance(tree, str) else None
