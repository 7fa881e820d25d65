"""How the steps write vectors, directions, numbers and equations of moments."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...i18n import _
from ...linkage import FRAME, Mechanism, decompose
from ...linkage.model import Slide
from ...linkage.model.structure import Group
from ..plans.polygons import typeset
from ..scene.text import braced, number
from .steps import Term

UNKNOWN = "?"
NOTHING = "—"
VECTOR_MARK = "\u20d7"
NO_BREAK = "\u00a0"
# They look the same, but fonts set the arrow clear of the Cyrillic letter only.
GREEK_PHI, CYRILLIC_EF = "\u03a6", "\u0424"


def vector(symbol: str) -> str:
    """A symbol with an arrow over its letter."""
    text = braced(typeset(symbol))
    return text[0].replace(GREEK_PHI, CYRILLIC_EF) + VECTOR_MARK + text[1:]


def magnitude(symbol: str) -> str:
    """A vector's symbol without its arrow."""
    return symbol.replace(CYRILLIC_EF + VECTOR_MARK, GREEK_PHI).replace(VECTOR_MARK, "")


def vector_sum(symbols: Iterable[str]) -> str:
    """The symbols with arrows, and plus signs between them."""
    return " + ".join(map(vector, symbols))


def amount(value: float, unit: str) -> str:
    """A number to four figures with its unit."""
    return f"{number(value)}{NO_BREAK}{unit}"


def formula(*sides: str) -> str:
    """Equal things in a row, such as a symbol, its formula, the numbers and the result."""
    return " = ".join(side for side in sides if side)


def product(*factors: float) -> str:
    """Numbers with dots between them."""
    return "·".join(map(number, factors))


def bearing(direction: np.ndarray) -> str:
    """A direction as its angle from the x axis."""
    return f"∠{NO_BREAK}{round(np.degrees(np.arctan2(direction[1], direction[0]))) % 360}°"


def sense(value: float) -> str:
    """Which way something of this sign turns, in words."""
    return _("counter-clockwise") if value > 0 else _("clockwise")


def to_guide(mech: Mechanism, slide: Slide, along: bool) -> str:
    """Along or across a guide, which is known by the number of the link that bears it."""
    if slide.on == FRAME:
        return _("∥ the fixed guide") if along else _("⊥ the fixed guide")
    text = _("∥ the guide on link {number}") if along else _("⊥ the guide on link {number}")
    return text.format(number=decompose(mech).numbers[slide.on])


def numbers_of(mech: Mechanism, links: Iterable[str]) -> str:
    """The links' numbers in order: "2, 3"."""
    numbers = decompose(mech).numbers
    return ", ".join(map(str, sorted(numbers[link] for link in links)))


def link_title(mech: Mechanism, link: str) -> str:
    """The heading of the steps about one link."""
    text = _("Input link {number}") if link in decompose(mech).input_links else _("Link {number}")
    return text.format(number=numbers_of(mech, [link]))


def group_title(mech: Mechanism, group: Group) -> str:
    """The heading of the steps about a dyad."""
    kinds = {"RRR": _("RRR"), "RRP": _("RRP"), "RPR": _("RPR"), "PRP": _("PRP"), "RPP": _("RPP")}
    text = _("Group ({links}), {kind}")
    return text.format(links=numbers_of(mech, group.links), kind=kinds[group.kind])


class Moment(NamedTuple):
    """A term of an equation of moments: a force with its arm, or a couple, which has no `arm_name`.

    `size` and `arm` are positive, and `sign` is +1 for counter-clockwise.
    """

    symbol: str
    size: float
    sign: float
    arm_name: str = ""
    arm: float = 1.0


class MomentEquation(NamedTuple):
    """The equation in symbols, its terms, and the line that solves it in numbers."""

    equation: str
    terms: tuple[Term, ...]
    solution: str


def moment_equation(
    name: str, unknown: Moment, known: Sequence[Moment], length_unit: str, couple_unit: str
) -> MomentEquation:
    """The sum `name` of these moments, set to zero and solved for the size of the unknown."""
    moments = (unknown, *known)
    symbols = [(m.sign, f"{m.symbol}·{m.arm_name}" if m.arm_name else m.symbol) for m in moments]

    def size(moment: Moment) -> str:
        return amount(moment.size, _("N") if moment.arm_name else couple_unit)

    terms = tuple(
        Term(
            moment.symbol,
            UNKNOWN if moment is unknown else size(moment),
            formula(moment.arm_name, amount(moment.arm, length_unit))
            if moment.arm_name
            else NOTHING,
        )
        for moment in moments
    )
    moved = [
        (-unknown.sign * m.sign, product(m.size, m.arm) if m.arm_name else number(m.size))
        for m in known
    ]
    numbers = _signed_sum(sorted(moved, key=lambda term: term[0] < 0))
    if unknown.arm_name and known:
        numbers = f"({numbers})" if len(known) > 1 else numbers
        numbers = f"{numbers}/{number(unknown.arm)}" if unknown.arm else ""
    solution = formula(unknown.symbol, numbers, size(unknown))
    return MomentEquation(formula(name, _signed_sum(symbols), "0"), terms, solution)


def _signed_sum(terms: Sequence[tuple[float, str]]) -> str:
    text = "".join(f" {'−' if sign < 0 else '+'} {term}" for sign, term in terms)
    return "−" + text[3:] if text.startswith(" −") else text[3:]
