"""What all plans share: vector polygons as plain data, and their scale.

Vectors are (n, 2) arrays in SI units, with the pole at the origin. In symbols and equations,
`_{…}` is a subscript and `^{…}` a superscript.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...errors import InputError, StructureError
from ...i18n import _
from ..model import Mechanism, Slide
from ..model.structure import decompose
from ..motion.results import Motion, look_up
from ..notation import GUARD

# In SI units, a velocity, an acceleration or a force below this is rounding in any machine.
NEGLIGIBLE = 1e-8


@dataclass(frozen=True, eq=False)
class Arrow:
    """One vector of a plan.

    Kinds in plans of motion: absolute, relative, normal, tangential, sliding, coriolis, and
    centre for a centre of mass. In force plans: load, known, normal, tangential, reaction, inner.
    """

    symbol: str
    kind: str
    start: np.ndarray
    vector: np.ndarray

    @property
    def end(self) -> np.ndarray:
        """Where the arrow's head is, (n, 2)."""
        return self.start + self.vector

    @property
    def size(self) -> np.ndarray:
        """The vector's length at each input, (n,), in m/s, m/s² or N."""
        return np.hypot(*self.vector.T)


@dataclass(frozen=True, eq=False)
class Plan:
    """Lettered points (the pole first), arrows, and the vector equations that place them.

    `images` are the pairs of letters that outline the similar figure of each link.
    """

    quantity: Literal["velocity", "acceleration", "force"]
    points: Mapping[str, np.ndarray]
    arrows: tuple[Arrow, ...]
    equations: tuple[str, ...]
    images: tuple[tuple[str, str], ...] = ()

    def arrow(self, symbol: str) -> Arrow:
        """The arrow with this symbol, such as "v_{CB}"; the braces may be left out."""
        arrows = {_bare(arrow.symbol): arrow for arrow in self.arrows}
        return look_up(_bare(str(symbol)), arrows, _("The plan has no vector {name}."))

    def scale(self, index: int | None = None, millimetres: float = 100) -> float:
        """A round μ, in SI units per mm, that fits one position (or all) into `millimetres`."""
        require_index(index, len(next(iter(self.points.values()))))
        rows = slice(None) if index is None else [index]
        ends = [end[rows] for arrow in self.arrows for end in (arrow.start, arrow.end)]
        extent = np.ptp(np.concatenate([np.zeros((1, 2)), *ends]), axis=0).max()
        return round_scale(extent * (extent > NEGLIGIBLE) / millimetres)


def require_index(index: int | None, count: int) -> None:
    """Raise `InputError` unless `index` is None or picks one of `count` positions."""
    if index is not None and not (isinstance(index, int | np.integer) and -count <= index < count):
        message = _("The plan has no position {index!r}. Give a whole number from 0 to {last}.")
        raise InputError(message.format(index=index, last=count - 1))


def _bare(symbol: str) -> str:
    """The same for v_{C₁B}, v_C1B and v_C_1B."""
    letter, mark, index = symbol.partition("_")
    return letter + mark + index.translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "{}_" + GUARD))


def round_scale(least: float) -> float:
    """The smallest of 1, 2, 2.5, 4, 5 times a power of ten that is at least `least`."""
    if not 0 < least < math.inf:
        return 1.0
    power = math.floor(math.log10(least))
    steps = (float(f"{step}e{power}") for step in (1, 2, 2.5, 4, 5, 10))
    return next(step for step in steps if step >= least * (1 - 1e-9))


def has_plans(mech: Mechanism) -> bool:
    """Whether every driven link belongs to a dyad, so that plans can be drawn."""
    structure = decompose(mech)
    in_dyads = [link for g in structure.groups if g.assur_class == 2 for link in g.links]
    return len(in_dyads) + len(structure.input_links) == len(mech.links) - 1


def require_dyads(mech: Mechanism) -> None:
    """Raise `StructureError` for a mechanism that has no plans."""
    if any(group.assur_class != 2 for group in decompose(mech).groups):
        raise StructureError(
            _(
                "Plans are drawn only for class II linkages, and this one has a higher group. "
                "Its velocities, accelerations and forces are still computed."
            )
        )
    if not has_plans(mech):
        raise StructureError(
            _(
                "Plans are drawn only for class II linkages, and this one has a passive link, "
                "which belongs to no group. Leave it out of the file: the motion is the same."
            )
        )


def turned(vectors: np.ndarray) -> np.ndarray:
    """The vectors turned by 90° counter-clockwise."""
    return vectors[..., ::-1] * (-1, 1)


def heading(vectors: np.ndarray) -> np.ndarray:
    """Unit vectors the same way; along x for a vector of no length."""
    angle = np.arctan2(vectors[..., 1], vectors[..., 0])
    return np.stack([np.cos(angle), np.sin(angle)], axis=-1)


def cross(arm: np.ndarray, force: np.ndarray) -> np.ndarray:
    """The moment of a force at the end of an arm, counter-clockwise positive."""
    return np.asarray(np.vecdot(turned(arm), force))


def guide_direction(motion: Motion, slide: Slide) -> np.ndarray:
    """The unit vector (n, 2) along which a slide's travel grows."""
    angle = motion.angle(slide.link)
    return np.stack([np.cos(angle), np.sin(angle)], axis=-1)
