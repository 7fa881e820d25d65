"""Zhukovsky's lever: the velocity plan turned by 90°, with the loads and their arms."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...i18n import _
from ...linkage.plans import Lever, LeverTerm, velocity_plan
from ...linkage.plans.free_bodies import crank_pin
from ...linkage.plans.lever import FRICTION
from ...linkage.plans.polygons import NEGLIGIBLE, guide_direction, heading, turned
from ..drawing.annotations import lever_arm, turn_arrow
from ..drawing.forces import Force, force_directions
from ..scene.marks import bounds, points_of
from ..scene.panels import Panel
from ..scene.shapes import Arrow, Line, Shape
from .polygons import letters, sheet, typeset

# In parts of the lever's size: a force's arrow, a couple's radius, the mark of a right angle.
ARROW_LENGTH = 0.17
COUPLE_RADIUS = 0.09
RIGHT_ANGLE = 0.022
# A moment below this part of the largest is rounding.
NOISE = 1e-9


class LeverLoad(NamedTuple):
    """A load on the lever as drawn: its `moment` in N·mm, and its forces as (image, force).

    One force turns about the pole, two make a couple, and with none it is a bare couple.
    `source` is the symbol of the load on the mechanism.
    """

    symbol: str
    source: str
    moment: float
    pushes: tuple[tuple[np.ndarray, np.ndarray], ...]

    @property
    def pivot(self) -> np.ndarray:
        """Where the arm starts: at the pole, or on the other force of a couple."""
        return self.pushes[1][0] if len(self.pushes) == 2 else np.zeros(2)

    @property
    def arm(self) -> np.ndarray:
        """From the pivot to the nearest point of the force's line. A zero force is across it."""
        image, force = self.pushes[0]
        reach, along = image - self.pivot, heading(force) * force.any()
        return np.asarray(reach - (reach @ along) * along)


class ArmNames:
    """Numbers the arms h_1, h_2, … of a drawing this large. Forces on one line share an arm."""

    def __init__(self, size: float) -> None:
        self.same = NOISE * size
        self.arms: list[np.ndarray] = []

    def name(self, arm: np.ndarray) -> tuple[str, bool]:
        """The name of the arm with these coordinates, and whether it is a new one."""
        for count, known in enumerate(self.arms, 1):
            if np.abs(known - arm).max() < self.same:
                return f"h_{{{count}}}", False
        self.arms.append(arm)
        return f"h_{{{len(self.arms)}}}", True


def lever_panel(lever: Lever, index: int, *, millimetres: float = 100) -> Panel:
    """Zhukovsky's lever at one position, with the arm of each force and the balancing force.

    Arrows show directions, not sizes. Class II only, since it is made of the velocity plan.
    """
    return LeverDrawing(lever, index, millimetres).panel()


class LeverDrawing:
    """The lever in millimetres: its `loads` that have a moment, and the `balancing` force."""

    def __init__(self, lever: Lever, index: int, millimetres: float) -> None:
        self.unit, self.index = lever.motion.analogues(), index
        self.plan = velocity_plan(self.unit)
        self.mu = self.plan.scale(index, millimetres)
        self.points = {name: self._image(point)[None] for name, point in self.plan.points.items()}
        corners = np.concatenate(list(self.points.values()))
        self.size = float(max(np.ptp(corners, axis=0).max(), millimetres / 2))
        largest = max((abs(term.moment[index]) for term in lever.terms), default=0.0)
        noise = max(NOISE * largest, NEGLIGIBLE)
        self.loads = [self._load(term) for term in lever.terms if abs(term.moment[index]) > noise]
        drive = float(lever.drive[index])
        self.balancing = self._balancing(drive * (abs(drive) > noise))
        names = ArmNames(self.size)
        self.arm_names = {
            load.symbol: names.name(np.r_[load.pivot, load.arm])
            for load in (self.balancing, *self.loads)
            if load.pushes
        }

    def panel(self, loaded: bool = True, solved: bool = True) -> Panel:
        """The lever. `loaded` adds the loads, and `solved` the arms and the balancing force."""
        ends = [(self._image(arrow.start), self._image(arrow.end)) for arrow in self.plan.arrows]
        ends += [(self.points[a][0], self.points[b][0]) for a, b in self.plan.images]
        bars: list[Shape] = [Line(each, width=2.1) for each in ends]
        forces, arms = self._forces(bars, [*self.loads, self.balancing]), self._arms()
        # The limits are those of the finished drawing, so that it stands still as it grows.
        low, high = bounds([points_of(shape) for shape in (*bars, *forces, *arms)], 2)
        if not solved:
            forces, arms = self._forces(bars, self.loads if loaded else []), []
        shapes = [*arms, *bars, *letters(self.points, self.size), *forces]
        return sheet(shapes, low, high, self.size, _("Zhukovsky's lever"))

    def _image(self, velocity: np.ndarray) -> np.ndarray:
        return np.asarray(-turned(velocity[self.index]) / self.mu)

    def _load(self, term: LeverTerm) -> LeverLoad:
        pushes = tuple((at[self.index] / self.mu, force[self.index]) for at, force in term.forces)
        symbol = term.symbol
        if len(pushes) == 2:  # the forces that stand for M_{Φ2} are F_{MΦ2}
            letter, _brace, index = symbol.partition("_{")
            symbol = f"F_{{{letter}{index}"
        elif not pushes:
            symbol = typeset(symbol).replace("M", "M*", 1).replace("^", "_")
        return LeverLoad(symbol, term.symbol, float(term.moment[self.index]) / self.mu, pushes)

    def _balancing(self, drive: float) -> LeverLoad:
        """A force across the crank at its pin, or along the driving slide."""
        mech = self.unit.mechanism
        if mech.driver.kind == "link":
            velocity = self.unit.point(mech.driver.name, crank_pin(mech)[1], 1)
            along = velocity[self.index]
            pushes = [(self._image(velocity), drive * along / (along @ along))]
        else:
            slide = mech.slides[mech.driver.name]
            along, velocity = (
                guide_direction(self.unit, slide),
                self.unit.point(slide.link, (0, 0), 1),
            )
            force = drive * along[self.index]
            # The slide pushes both its links, at one place. A push at the pole has no moment.
            both = (self._image(velocity), force), (self._image(velocity - along), -force)
            pushes = [push for push in both if np.hypot(*push[0]) > NOISE * self.size]
        return LeverLoad(typeset("F_{d}"), "F_{d}", drive / self.mu, tuple(pushes))

    def _colour(self, load: LeverLoad) -> str:
        if load is self.balancing:
            return "red"
        return (
            "orange" if load.source == FRICTION else "purple" if load.source[0] == "M" else "green"
        )

    def _forces(self, bars: list[Shape], loads: list[LeverLoad]) -> list[Shape]:
        pushes = [
            Force(image, force, load.symbol, self._colour(load))
            for load in loads
            for image, force in load.pushes
        ]
        shapes = [
            replace(shape, start=np.ravel(shape.start), end=np.ravel(shape.end))
            if isinstance(shape, Arrow)
            else shape
            for shape in force_directions(pushes, ARROW_LENGTH * self.size, bars)
        ]
        for count, load in enumerate(load for load in loads if not load.pushes):
            radius = (1 + count / 2) * COUPLE_RADIUS * self.size
            shapes += turn_arrow((0, 0), load.moment, radius, load.symbol, self._colour(load))
        return shapes

    def _arms(self) -> list[Shape]:
        shapes: list[Shape] = []
        for load in (*self.loads, self.balancing):
            name, is_new = self.arm_names.get(load.symbol, ("", False))
            if is_new and load.moment:
                mark = RIGHT_ANGLE * self.size
                shapes += lever_arm(load.pivot, *load.pushes[0], mark, name, "blue")
        return shapes
