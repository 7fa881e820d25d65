"""A spatial scheme in one position: links joined by pairs, each with a place and an axis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType
from typing import Literal

import numpy as np

from ..errors import InputError, StructureError
from ..i18n import _

Triple = tuple[float, float, float]
Move = Literal["turn", "slide"]

# The directions of each kind's (turns, slides): a is the pair's axis, b its second axis,
# u and v lie across the axis, and x, y, z are the frame's.
_DIRECTIONS = {
    "revolute": ("a", ""),
    "prismatic": ("", "a"),
    "cylindrical": ("a", "a"),
    "pin-in-slot": ("b", "a"),
    "universal": ("ab", ""),
    "ball": ("xyz", ""),
    "planar": ("a", "uv"),
    "ball-in-cylinder": ("xyz", "a"),
    "contact": ("xyz", "uv"),
}
PAIR_KINDS: Mapping[str, int] = MappingProxyType(
    {kind: len(turns + slides) for kind, (turns, slides) in _DIRECTIONS.items()}
)
_WORLD = {"x": (1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0), "z": (0.0, 0.0, 1.0)}


def triple(value: object, pair: str) -> Triple:
    """Three finite numbers, or a sentence saying that they are not."""
    try:
        numbers = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        numbers = np.empty(0)
    if numbers.shape != (3,) or not np.isfinite(numbers).all():
        raise InputError(
            _("Pair {pair}: expected three finite numbers (x, y, z), not {value!r}.").format(
                pair=pair, value=value
            )
        )
    x, y, z = numbers.tolist()
    return x, y, z


def unit(vector: Sequence[float] | np.ndarray) -> Triple:
    scaled = np.asarray(vector) / np.abs(vector).max()
    x, y, z = (scaled / np.linalg.norm(scaled) + 0.0).tolist()
    return x, y, z


def _direction(value: object, pair: str) -> Triple:
    vector = triple(value, pair)
    if not any(vector):
        raise InputError(
            _("Pair {pair} has a zero axis. Give a direction, such as (1, 0, 0).").format(pair=pair)
        )
    return unit(vector)


@dataclass(frozen=True)
class Freedom:
    """One motion that a pair allows: a turn about, or a slide along, a unit direction."""

    pair: str
    move: Move
    direction: Triple


@dataclass(frozen=True)
class Pair:
    """A kinematic pair of one of the `PAIR_KINDS`, which joins two links at the point `at`.

    `at` is (x, y, z) in any one unit. `axis` is the direction of the pair's turn or slide, and
    the normal of a planar pair and of a contact.

    `second_axis` is the other arm of a universal joint's cross, or the pin of a pin-in-slot.
    It defaults to the direction across `axis` that is nearest to an axis of the frame.
    """

    name: str
    kind: str
    links: tuple[str, str]
    at: Triple
    axis: Triple = (1.0, 0.0, 0.0)
    second_axis: Triple | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.kind, str) or self.kind not in PAIR_KINDS:
            raise InputError(
                _("Pair {pair} has the unknown kind {kind!r}. Choose one of: {known}.").format(
                    pair=self.name, kind=self.kind, known=", ".join(PAIR_KINDS)
                )
            )
        links = tuple(map(str, self.links)) if isinstance(self.links, tuple | list) else ()
        if len(links) != 2 or links[0] == links[1]:
            raise InputError(
                _('Pair {pair} must join two different links, such as ("1", "2").').format(
                    pair=self.name
                )
            )
        object.__setattr__(self, "name", str(self.name))
        object.__setattr__(self, "links", links)
        object.__setattr__(self, "at", triple(self.at, self.name))
        object.__setattr__(self, "axis", _direction(self.axis, self.name))
        if self.second_axis is None:
            return
        second = _direction(self.second_axis, self.name)
        object.__setattr__(self, "second_axis", second)
        if self.kind == "universal" and abs(np.dot(self.axis, second)) > 1 - 1e-12:
            raise InputError(
                _("The two axes of pair {pair} are parallel. Turn second_axis across axis.").format(
                    pair=self.name
                )
            )

    @cached_property
    def freedoms(self) -> tuple[Freedom, ...]:
        """The motions that the pair allows: its turns, then its slides."""
        axis = np.array(self.axis)
        nearest = int(np.argmin(np.abs(axis)))
        u = unit(np.eye(3)[nearest] - axis[nearest] * axis)
        named = _WORLD | {"a": self.axis, "b": self.second_axis or u, "u": u}
        turns, slides = _DIRECTIONS[self.kind]
        if "v" in slides:
            named["v"] = unit(np.cross(axis, u))
        return (
            *(Freedom(self.name, "turn", named[letter]) for letter in turns),
            *(Freedom(self.name, "slide", named[letter]) for letter in slides),
        )


@dataclass(frozen=True)
class Scheme:
    """Pairs, and the name of the link that is fixed. Lengths are in any one unit."""

    pairs: tuple[Pair, ...]
    frame: str = "0"

    def __post_init__(self) -> None:
        pairs = tuple(self.pairs) if isinstance(self.pairs, tuple | list) else ()
        if not pairs or not all(isinstance(pair, Pair) for pair in pairs):
            raise InputError(_("A scheme needs a list of one or more pairs, each made by Pair."))
        object.__setattr__(self, "pairs", pairs)
        object.__setattr__(self, "frame", str(self.frame))
        names = [pair.name for pair in pairs]
        for name in names:
            if names.count(name) > 1:
                raise InputError(
                    _("Two pairs are named {pair}. Give each its own name.").format(pair=name)
                )
        if not any(self.frame in pair.links for pair in pairs):
            raise StructureError(
                _(
                    "No pair touches the frame {frame!r}. Name the fixed link with frame=...; "
                    "the links are: {links}."
                ).format(frame=self.frame, links=", ".join(self.links))
            )
        if loose := [link for link in self.links if link not in self.paths]:
            raise StructureError(
                _(
                    "The scheme is disconnected: no chain of pairs leads from the frame to "
                    "{links}. Add a pair, or check the spelling of the links."
                ).format(links=", ".join(loose))
            )

    @cached_property
    def links(self) -> tuple[str, ...]:
        """The moving links."""
        named = dict.fromkeys(link for pair in self.pairs for link in pair.links)
        return tuple(link for link in named if link != self.frame)

    @cached_property
    def freedoms(self) -> tuple[Freedom, ...]:
        """The freedoms of all pairs, in the order of `pairs`. Their number is Ozol's f."""
        return tuple(freedom for pair in self.pairs for freedom in pair.freedoms)

    @cached_property
    def paths(self) -> Mapping[str, tuple[int, ...]]:
        """A shortest way from the frame to each link: +1, −1 or 0 for each pair."""
        paths = {self.frame: (0,) * len(self.pairs)}
        reached = [self.frame]
        for link in reached:
            for index, pair in enumerate(self.pairs):
                for sign, (near, far) in ((1, pair.links), (-1, pair.links[::-1])):
                    if near == link and far not in paths:
                        paths[far] = (*paths[link][:index], sign, *paths[link][index + 1 :])
                        reached.append(far)
        return MappingProxyType(paths)

    def pair(self, name: str) -> Pair:
        """The pair of this name."""
        for pair in self.pairs:
            if pair.name == name:
                return pair
        raise InputError(
            _("The scheme has no pair {pair!r}. Its pairs are: {known}.").format(
                pair=name, known=", ".join(pair.name for pair in self.pairs)
            )
        )

    @property
    def kinds(self) -> dict[str, str]:
        """Each pair's kind by its name, such as {"A": "revolute"}."""
        return {pair.name: pair.kind for pair in self.pairs}

    def with_kinds(self, /, **kinds: str) -> "Scheme":
        """The same scheme with other kinds of pair in the same places, on the same axes.

        Name each pair that changes: `scheme.with_kinds(A="ball", C="cylindrical")`.
        """
        changed = {name: replace(self.pair(name), kind=kind) for name, kind in kinds.items()}
        return replace(self, pairs=tuple(changed.get(pair.name, pair) for pair in self.pairs))
