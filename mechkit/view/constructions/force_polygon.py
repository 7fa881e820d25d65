"""One force polygon: the known forces head to tail, and the unknown ones that close it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...i18n import _
from ...linkage.plans import Arrow, Plan
from ...linkage.plans.free_bodies import Action
from ..plans.polygons import Paper, typeset
from ..scene.panels import Panel
from ..scene.shapes import Shape
from ..scene.text import number
from .figures import construction_line, glow
from .force_wording import ForceWording
from .notation import amount, formula, product

KINDS = {"reaction": "known", "drive": "known", "friction": "friction"}
# A force shorter than this on the plan, in mm, is rounding.
SHORTEST = 1e-6


class ForcePolygon:
    """Of two unknown forces one comes first and one last, each beside the other part of its pin."""

    def __init__(
        self,
        known: Sequence[Action],
        unknown: Sequence[Action],
        words: ForceWording,
        millimetres: float,
    ) -> None:
        self.unknown, self.words, self.index = unknown, words, words.index
        *first, last = unknown
        leading = [action.pair for action in first]
        known = sorted(known, key=lambda a: (a.pair == last.pair) - (a.pair in leading))
        self.order = [*first, *known, last]
        origin = np.zeros_like(last.value)
        self.arrows: dict[Action, Arrow] = {}
        tip = origin
        for action in (*known, last, *first):
            kind = "sought" if action in unknown else KINDS.get(action.kind, "load")
            self.arrows[action] = Arrow(action.symbol, kind, tip, action.value)
            tip = tip + action.value
        # A pin's whole force joins the ends of its parts n and τ.
        self.wholes: list[tuple[Arrow, Action, Action]] = []
        for pair in zip(self.order, self.order[1:]):
            symbol, _brace, _part = pair[0].symbol.partition("^")
            if {action.symbol for action in pair} == {symbol + "^{n}", symbol + "^{τ}"}:
                start, total = self.arrows[pair[0]].start, pair[0].value + pair[1].value
                self.wholes.append((Arrow(symbol, "reaction", start, total), *pair))
        arrows = (*self.arrows.values(), *(whole for whole, _one, _other in self.wholes))
        self.plan = Plan("force", {"": origin}, arrows, ())
        self.paper = Paper(self.plan, self.index, millimetres)
        self.mu = float(self.paper.mu[0])

    def is_zero(self, action: Action) -> bool:
        """Whether a force is nothing but rounding."""
        return bool(action.size[self.index] < SHORTEST * self.mu)

    def working(self) -> tuple[str, ...]:
        """Each unknown from its length on the plan, and each whole reaction from its parts."""
        lines = []
        for action in self.unknown:
            size, symbol = self._size(action), typeset(action.symbol)
            numbers = product(size / self.mu, self.mu) if size else ""
            lines.append(formula(symbol, numbers, amount(size, _("N"))))
        for whole, one, other in self.wholes:
            root = f"√({number(self._size(one))}² + {number(self._size(other))}²)"
            lines.append(formula(whole.symbol, root, amount(whole.size[self.index], _("N"))))
        split = {whole.symbol for whole, _one, _other in self.wholes}
        for action in self.unknown:  # a pin with no part τ
            symbol = action.symbol.removesuffix("^{n}")
            if action.reference and action.kind == "reaction" and symbol not in split:
                lines.append(formula(symbol, action.symbol, amount(self._size(action), _("N"))))
        return tuple(lines)

    def panel(self, closed: bool) -> Panel:
        """The known forces alone, or the `closed` polygon with the lines that closed it."""
        if not closed:
            known = (arrow for action, arrow in self.arrows.items() if action not in self.unknown)
            return self.paper.panel(replace(self.plan, arrows=tuple(known)))
        under: list[Shape] = []
        for action in self.unknown:
            arrow = self.arrows[action]
            ends = [self.paper.drawn(end)[0] for end in (arrow.start, arrow.end)]
            under.append(glow(ends))
            if action.line is not None and len(self.unknown) == 2:
                through, crossing = ends if action is self.unknown[-1] else ends[::-1]
                line, name = action.line[self.index], self.words.direction(action)
                under += construction_line(through, line, crossing, self.paper.size, name)
        return self.paper.panel(self.plan, under=under)

    def _size(self, action: Action) -> float:
        return 0.0 if self.is_zero(action) else float(action.size[self.index])
