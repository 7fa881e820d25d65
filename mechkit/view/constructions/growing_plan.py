"""A velocity or acceleration plan as far as it has been drawn, and the scheme beside it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from ...linkage import FRAME
from ...linkage.notation import point_symbol
from ...linkage.plans import Arrow
from ...linkage.plans.kinematic import Construction
from ...linkage.plans.relations import Part, Point
from ..drawing.annotations import TURN_SPAN, turn_arrow
from ..drawing.forces import force_arrows
from ..drawing.schemes import LIT_COLOUR
from ..plans.free_bodies import Position
from ..plans.polygons import STYLES, Paper
from ..scene.shapes import Label, Line, Marker, Polygon, Shape
from .figures import LitScheme, construction_line, glow
from .steps import Drawings

# In symbol sizes: a vector's arrow on the scheme, a curved arrow, and the least radius of one.
ARROW_LENGTH = 4.5
ARC_LENGTH = 4.5
LEAST_RADIUS = 2.0
# A curved arrow crosses its link this part of the way along.
ARC_PLACE = 0.55
# A vector shorter than this, in mm, has no direction to show.
SHORTEST = 1e-6


class GrowingPlan:
    """What stands on the paper so far. `aids` are all the arrows that will ever be drawn."""

    def __init__(
        self, built: Construction, index: int, millimetres: float, aids: Sequence[Arrow]
    ) -> None:
        self.built, self.index = built, index
        self.position = Position(built.motion, index)
        self.scheme = LitScheme(self.position, room=1.5)
        self.paper = Paper(built.plan, index, millimetres, beyond=aids)
        self.mu = float(self.paper.mu[0])
        self.pole = next(iter(built.points))
        fixed = [
            built.letters[name] for name in built.mech.links[FRAME].points if name in built.letters
        ]
        self.points = dict.fromkeys((self.pole, *fixed), built.zero)
        self.arrows: dict[str, Arrow] = {}
        self.turning: list[Shape] = []
        # What the last step drew, and what is rubbed out once a point is found.
        self.fresh: list[Shape] = []
        self.lines: list[Shape] = []
        self.aid_arrows: list[Arrow] = []
        self.aid_points: dict[str, np.ndarray] = {}

    def letter(self, point: Point, at_pole: bool = True) -> str:
        """A point's letter. With `at_pole`, a fixed point goes by the pole's."""
        fixed = point.link == FRAME or point.name in self.built.mech.links[FRAME].points
        if point.name not in self.built.letters or (fixed and at_pole):
            return self.pole
        return point_symbol(self.built.letters[point.name])

    def mark(self, point: Point) -> str:
        """Enter a point, with its vector from the pole, and return its letter."""
        self.points[self.built.letters[point.name]] = point.image
        symbol = self.built.term(point.symbol)
        if symbol in self.built.arrows:
            self.arrows[symbol] = self.built.arrows[symbol]
        return self.letter(point, at_pole=False)

    def lay(self, part: Part, arrow: Arrow, fresh: bool = True) -> str:
        """Draw a part as this arrow, and return the letter at its end."""
        if fresh:
            self.fresh.append(glow([self._at(arrow.start), self._at(arrow.end)]))
        if arrow is not part.arrow:
            letter = "m"
            while letter in self.built.points or letter in self.aid_points:
                letter += "′"
            self.aid_arrows.append(arrow)
            self.aid_points[letter] = arrow.end
            return letter
        if arrow.symbol in self.built.arrows:
            self.arrows[arrow.symbol] = arrow
        if not part.corner:
            return self.mark(part.point)
        self.points[part.corner] = arrow.end
        return part.corner

    def rule(self, through: np.ndarray, line: np.ndarray, reaches: np.ndarray, label: str) -> None:
        """Draw a construction line through a point of the plan."""
        start, goal = self._at(through), self._at(reaches)
        shapes = construction_line(start, line[self.index], goal, self.paper.size, label)
        self.lines += shapes
        self.fresh += [glow(shape.points) for shape in shapes if isinstance(shape, Line)]

    def outline(self, *corners: Point) -> None:
        """Tint the figure that is similar to a link's."""
        images = [self._at(point.image) for point in corners]
        self.fresh.append(Polygon(images, colour=LIT_COLOUR, opacity=0.15))
        self.fresh += [glow(side) for side in combinations(images, 2)]

    def rub_out_aids(self) -> None:
        """Remove the construction lines, and the arrows that only led to them."""
        self.lines, self.aid_arrows, self.aid_points = [], [], {}

    def add_turning(self, base: Point, point: Point | None, rate: float) -> None:
        """From here on the scheme shows a link's ω or ε, as a curved arrow across the link."""
        if not rate:
            return
        centre, size = self._place(base), self.scheme.size
        arm = self._place(point) - centre if point else np.array([0.0, size])
        radius = max(ARC_PLACE * float(np.hypot(*arm)), LEAST_RADIUS * size)
        label = f"{'ωε'[self.built.order - 1]}_{{{self.built.structure.numbers[base.link]}}}"
        span, towards = min(ARC_LENGTH * size / radius, TURN_SPAN), np.arctan2(arm[1], arm[0])
        self.turning += turn_arrow(
            centre, rate, radius, label, "purple", towards=towards, span=span
        )

    def arrow_on_scheme(self, part: Part) -> list[Shape]:
        """A part's direction, at the point whose motion it is."""
        arrow = part.arrow
        size = float(arrow.size[self.index])
        if size < SHORTEST * self.mu:
            return []
        scale, colour = ARROW_LENGTH * self.scheme.size / size, STYLES[arrow.kind][0]
        at = self._place(part.point)
        return force_arrows(at, arrow.vector[self.index], scale, arrow.symbol, colour)

    def line_on_scheme(self, part: Part) -> list[Shape]:
        """The line along which an unknown part lies."""
        at, colour = self._place(part.point), STYLES[part.arrow.kind][0]
        reach = ARROW_LENGTH * self.scheme.size * part.line[self.index]
        return [Line([at - reach, at + reach], colour=colour, width=1.8, dash="dashed")]

    def point_on_scheme(self, point: Point) -> list[Shape]:
        """A dot for the point that is being found, and its name if the scheme has none."""
        at = self._place(point)
        shapes: list[Shape] = [Marker(at, size=4, colour="red")]
        if point.name not in self.built.mech.links[point.link].points:
            shapes.append(Label(at, point.symbol, colour="red", italic=True, size=14))
        return shapes

    def snapshot(self, title: str, lit: Sequence[str], on_scheme: Sequence[Shape]) -> Drawings:
        """The way to draw the paper as it is now."""
        whole = self.built.plan
        images = tuple(ends for ends in whole.images if self.points.keys() >= set(ends))
        arrows = (*self.aid_arrows, *self.arrows.values())
        plan = replace(whole, points=self.points | self.aid_points, arrows=arrows, images=images)
        under, over = [*self.fresh, *self.lines], [*self.turning, *on_scheme]
        self.fresh = []
        return Drawings(
            lambda: self.scheme.panel(title, lit, over),
            plan=lambda: self.paper.panel(plan, under=under),
        )

    def _at(self, image: np.ndarray) -> np.ndarray:
        return np.asarray(self.paper.drawn(image)[0])

    def _place(self, point: Point) -> np.ndarray:
        return np.asarray(self.position.drawn(point.place)[0])
