"""The vector equations behind a velocity or an acceleration plan, in the order they are used."""

from dataclasses import dataclass

import numpy as np

from ..model import Slide
from ..model.structure import Group
from ..notation import point_symbol
from .polygons import Arrow


@dataclass(frozen=True, eq=False)
class Point:
    """A point of one link: its name, its place (n, 2) and its image on the plan (n, 2).

    A point that only lies under a named point of another link has that name in `under`.
    """

    name: str
    link: str
    place: np.ndarray
    image: np.ndarray
    under: str = ""

    @property
    def symbol(self) -> str:
        """The name as it is written in equations."""
        return point_symbol(self.name)


@dataclass(frozen=True, eq=False)
class Part:
    """One term of the motion of `point` relative to `base`: along one link, or across a `slide`.

    `line` is its unit direction (n, 2), which is known even when its size is not. `corner` is the
    letter at its end, if that is no point of the mechanism.
    """

    arrow: Arrow
    base: Point
    point: Point
    line: np.ndarray
    slide: Slide | None = None
    corner: str = ""


@dataclass(frozen=True, eq=False)
class Relation:
    """The motion of `target` is that of `base` plus the `parts`.

    `unknown` is the part whose size the plan has to give. `similar` is a second point of the same
    link that is on the plan already, so that the target follows by similarity.
    """

    target: Point
    base: Point
    parts: tuple[Part, ...]
    unknown: Part | None = None
    similar: Point | None = None


@dataclass(frozen=True, eq=False)
class Stage:
    """How one point is found: from one relation, or where the two lines of a dyad cross."""

    relations: tuple[Relation, ...]
    group: Group | None = None
