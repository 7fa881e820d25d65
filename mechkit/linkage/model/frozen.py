"""Values that cannot be changed in place, and copies of them with one part changed.

A path leads to a value inside a mechanism: ("links", "crank", "points", "B", 0) is
`mech.links["crank"].points["B"][0]`.
"""

from collections.abc import Iterable, Mapping
from typing import Any, NoReturn, TypeVar

from ...i18n import _

Path = tuple[str | int, ...]
Part = TypeVar("Part")


class FrozenDict(dict[str, Any]):
    """A dictionary that cannot be changed. Unlike a `MappingProxyType`, it can be pickled."""

    __slots__ = ()

    def _refuse(self, *args: object, **keywords: object) -> NoReturn:
        raise TypeError(
            _("A mechanism cannot be changed in place. Use with_dimensions or dataclasses.replace.")
        )

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type, tuple[dict[str, Any]]]:
        return FrozenDict, (dict(self),)


_FROZEN_TYPES = frozenset({float, int, str, bool, type(None), FrozenDict})
_INDEXED_TYPES = frozenset({tuple, FrozenDict})


def frozen(value: Any) -> Any:
    """The value with tuples for its lists and arrays, and a `FrozenDict` for each mapping."""
    if type(value) in _FROZEN_TYPES:
        return value
    if type(value) in (tuple, list):
        return tuple([each if type(each) is float else frozen(each) for each in value])
    if hasattr(value, "__dataclass_fields__"):
        return copied(value, {name: frozen(each) for name, each in vars(value).items()})
    if isinstance(value, Mapping):
        return FrozenDict({name: frozen(each) for name, each in value.items()})
    if hasattr(value, "tolist"):  # a numpy array or number
        return frozen(value.tolist())
    if isinstance(value, Iterable) and not isinstance(value, str):
        return frozen(list(value))
    return value


def copied(part: Part, changes: Mapping[Any, object]) -> Part:
    """`dataclasses.replace` for values that are frozen already: it skips the constructor."""
    copy = object.__new__(type(part))
    object.__setattr__(copy, "__dict__", {**part.__dict__, **changes})
    return copy


def value_at(part: Any, path: tuple[Any, ...]) -> Any:
    """The value that the path leads to."""
    for step in path:
        part = part[step] if type(part) in _INDEXED_TYPES else getattr(part, step)
    return part


def with_value(part: Any, path: tuple[Any, ...], value: object) -> Any:
    """A copy of `part` that has `value` at the end of the path, and shares all the rest."""
    way = []
    for step in path:
        way.append((part, step))
        part = part[step] if type(part) in _INDEXED_TYPES else getattr(part, step)
    for part, step in reversed(way):
        if type(part) is tuple:
            value = (*part[:step], value, *part[step + 1 :])
        elif type(part) is FrozenDict:
            value = FrozenDict({**part, step: value})
        else:
            value = copied(part, {step: value})
    return value


def with_edits(new: Any, old: Any, edited: Any) -> Any:
    """`new`, with the same edits that turned `old` into `edited`."""
    if edited == old:
        return new
    if new == old or not type(new) is type(old) is type(edited):
        return edited
    if type(edited) is FrozenDict:
        return FrozenDict(
            {
                name: with_edits(new[name], old[name], each)
                if name in new and name in old
                else each
                for name, each in edited.items()
            }
        )
    if type(edited) is tuple and len(new) == len(old) == len(edited):
        return tuple(map(with_edits, new, old, edited))
    if hasattr(edited, "__dataclass_fields__"):
        return copied(edited, with_edits(*(FrozenDict(vars(each)) for each in (new, old, edited))))
    return edited
