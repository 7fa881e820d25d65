"""Tells from how a dimension is used whether it is a length, an angle or another number.

The kind labels and scales a slider. It never changes a value.
"""

from collections.abc import Iterator, Mapping, Sequence

from ..model.dimensions import Kind
from ..model.formulas import Formula, Tree, Values, names_in


def kinds_of(
    uses: Sequence[tuple[Tree, Kind]], dependent: Sequence[tuple[str, Formula]], values: Values
) -> dict[str, Kind]:
    """The kind of each dimension whose use shows it.

    `uses` are the file's formulas with what each stands for. `dependent` are the dimensions that
    have a formula, each after those that it uses.
    """
    kinds: dict[str, Kind] = {}

    def learn(tree: Tree, kind: Kind) -> None:
        for name, found in _shown_by(tree, kind, kinds, values):
            kinds.setdefault(name, found)

    # A length may enter a mass, as in "20 * BC / 1000", so the geometry is asked first.
    for geometry in (True, False):
        chosen = [(tree, kind) for tree, kind in uses if (kind != "number") == geometry]
        for tree, kind in sorted(chosen, key=lambda use: len(set(names_in(use[0])))):
            learn(tree, kind)
        for name, formula in reversed(dependent):
            if name in kinds:
                learn(formula.tree, kinds[name])
    return kinds


def _shown_by(
    tree: Tree, kind: Kind, known: Mapping[str, Kind], values: Values
) -> Iterator[tuple[str, Kind]]:
    if isinstance(tree, str):
        yield tree, kind
    if not isinstance(tree, tuple):
        return
    operation, *branches = tree
    parts: list[tuple[Tree, Kind]] = [(branch, kind) for branch in branches]
    if operation in ("sin", "cos", "tan"):
        parts = [(branches[0], "angle")]
    elif operation in ("asin", "acos", "atan"):
        parts = []  # a ratio of two lengths, or a plain number: it does not tell which
    elif operation in ("/", "^"):
        parts = [(branches[1], "number"), (branches[0], kind)]
    elif operation == "*":
        # One factor carries the unit: the one known to, or else the one with the larger numbers.
        def likelihood(factor: Tree) -> tuple[bool, float]:
            names = list(_outside_functions(factor))
            sizes = [abs(values[name]) for name in names if name not in known]
            return any(known.get(name) == kind for name in names), max(sizes, default=-1.0)

        ratio, carrier = sorted(branches, key=likelihood)
        parts = [(carrier, kind), (ratio, "number")]
    for branch, branch_kind in parts:
        yield from _shown_by(branch, branch_kind, known, values)


def _outside_functions(tree: Tree) -> Iterator[str]:
    if isinstance(tree, str):
        yield tree
    elif isinstance(tree, tuple) and tree[0] not in ("sin", "cos", "tan"):
        for branch in tree[1:]:
            yield from _outside_functions(branch)
