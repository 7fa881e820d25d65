"""What a course project fixes before any drawing: the output, the cycle and its 12 positions."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from numbers import Real

import numpy as np

from .. import linkage
from ..errors import InputError, MechkitError, SelfLockingError
from ..i18n import _
from ..linkage import FRAME, Coordinate, Forces, Mechanism, Motion, Stroke
from ..linkage.dynamics import Flywheel, size_flywheel
from ..view import number, unit_name

POSITIONS = 12
SAMPLES = 361
SLOWEST, FASTEST = 1e-6, 1e6
# Rates have no bound at a dead position, so curves stop this part of the range short of it.
MARGIN = 0.02


@dataclass(frozen=True, eq=False)
class Project:
    """A mechanism at a steady input speed: `rpm` for a link, or `speed` in m/s for a slide.

    `position` is the input at which plans are drawn, in degrees or in the file's unit; by default
    it is that of the sketch. `delta` is the fluctuation of speed that the flywheel must keep to.
    """

    mechanism: Mechanism
    _keywords: KW_ONLY
    rpm: float = 60.0
    speed: float = 0.1
    position: float | None = None
    delta: float = 0.05

    def __post_init__(self) -> None:
        linkage.decompose(self.mechanism)
        rate = self.rpm if self.turns else self.speed
        if not (isinstance(rate, Real) and SLOWEST <= abs(rate) <= FASTEST):
            message = _("The speed must be a number whose size is from 0.000001 to 1000000.")
            raise InputError(message)
        if not (isinstance(self.delta, Real) and 1e-6 <= self.delta < 1):
            raise InputError(_("The fluctuation δ must lie between 0 and 1: write 5 % as 0.05."))
        low, high = (-1e5, 1e5) if self.cyclic else self.reach / self.input_unit
        at = self.position
        if at is not None and not (isinstance(at, Real) and low <= float(at) <= high):
            message = _("The position must be a number from {low} to {high}.")
            ends = (self.input_text(end * self.input_unit) for end in (low, high))
            raise InputError(message.format(low=next(ends), high=next(ends)))

    @property
    def turns(self) -> bool:
        """Whether the input is an angle."""
        return self.mechanism.driver.kind == "link"

    @cached_property
    def cyclic(self) -> bool:
        """Whether the input is a crank that goes round."""
        return self.turns and linkage.travel(self.mechanism) is None

    @property
    def input_speed(self) -> float:
        """In rad/s or m/s."""
        return float(self.rpm * np.pi / 30 if self.turns else self.speed)

    @property
    def direction(self) -> int:
        return 1 if self.input_speed > 0 else -1

    def unit_of(self, coordinate: Coordinate) -> tuple[float, str]:
        """The unit in which a coordinate is shown: its size in SI, and its name."""
        if coordinate.kind == "link":
            return np.pi / 180, "°"
        return self.mechanism.metres_per_unit, unit_name(self.mechanism.unit)

    def text_of(self, coordinate: Coordinate, value: float) -> str:
        size, name = self.unit_of(coordinate)
        shown = number(round(value / size, 7)) if np.isfinite(value) else "−∞"[value > 0 :]
        return shown + name if coordinate.kind == "link" else f"{shown}\u00a0{name}"

    @property
    def input_unit(self) -> float:
        return self.unit_of(self.mechanism.driver)[0]

    def input_text(self, value: float) -> str:
        return self.text_of(self.mechanism.driver, float(self.wrapped(value)))

    def wrapped(self, inputs: np.ndarray | float) -> np.ndarray:
        """A crank's angles brought within one cycle from zero; other inputs as they are."""
        return (
            np.round(np.mod(np.add(inputs, 1e-9), self.span) - 1e-9, 12)
            if self.cyclic
            else np.asarray(inputs)
        )

    @cached_property
    def reach(self) -> np.ndarray:
        """The first and last input of a cycle, or of the range between dead positions."""
        return linkage.cycle_inputs(self.mechanism, 2)

    @property
    def span(self) -> float:
        return float(np.ptp(self.reach))

    @cached_property
    def output(self) -> Coordinate:
        """The file's output, or else the last link that moves to and fro on the frame."""
        if self.mechanism.output:
            return self.mechanism.output
        candidates = [*_moving_on_frame(self.mechanism), self.mechanism.driver]
        return next((each for each in candidates if self._stroke_of(each)), candidates[0])

    @cached_property
    def stroke(self) -> Stroke | None:
        """The output's extreme positions; None if it turns fully or stands still."""
        return self._stroke_of(self.output)

    def _stroke_of(self, coordinate: Coordinate) -> Stroke | None:
        with suppress(InputError):
            return linkage.stroke(self.mechanism, coordinate)
        return None

    @cached_property
    def loaded_sense(self) -> int:
        """+1 or −1 if loads act only while the output grows or only while it shrinks, or 0."""
        loads = self.mechanism.loads
        strokes = {load.during for load in loads if load.stroke_of == self.output}
        return ("increasing" in strokes) - ("decreasing" in strokes)

    @cached_property
    def working(self) -> tuple[int, float, float]:
        """The working stroke: the output's sense, the input at its start, and the angle it takes.

        It is the loaded stroke, or else the slower one, or else the inward one. Without extreme
        positions, the angle is zero.
        """
        if not (self.cyclic and self.stroke):
            return 1, self.mechanism.sketch.input, 0.0
        _low, _high, at_low, at_high = self.stroke
        growing = self.direction * (at_high - at_low) % self.span
        if (self.loaded_sense or growing - self.span / 2 - 1e-6) > 0:
            return 1, at_low, growing
        return -1, at_high, self.span - growing

    @property
    def time_ratio(self) -> float | None:
        """The time of the working stroke over that of the return, if there are such strokes."""
        angle = self.working[2]
        return angle / (self.span - angle) if angle else None

    def _at(self, fractions: np.ndarray) -> np.ndarray:
        """The inputs at these parts of the way through the cycle, or through the range."""
        first = self.working[1] if self.cyclic else self.reach[:: self.direction][0]
        return first + self.direction * self.span * fractions

    @cached_property
    def positions(self) -> dict[str, float]:
        """The input at each numbered position. The other extreme position gets a prime: 7′."""
        steps = {str(step): step + 0.5 * (not self.cyclic) for step in range(POSITIONS)}
        extreme = self.working[2] / self.span * POSITIONS
        if abs(extreme - round(extreme)) > 1e-4:
            steps[f"{int(extreme)}′"] = extreme
        names = sorted(steps, key=steps.__getitem__)
        inputs = self._at(np.array([steps[name] for name in names]) / POSITIONS)
        return dict(zip(names, inputs.tolist()))

    def sweep(self, inputs: np.ndarray | list[float]) -> Motion:
        return linkage.sweep(self.mechanism, inputs, self.input_speed)

    @cached_property
    def at_positions(self) -> Motion:
        return self.sweep(list(self.positions.values()))

    @cached_property
    def over_cycle(self) -> Motion:
        margin = 0 if self.cyclic else MARGIN
        return self.sweep(self._at(np.linspace(margin, 1 - margin, SAMPLES)))

    @cached_property
    def chosen(self) -> Motion:
        """The one position of the plans."""
        if self.position is not None:
            return self.sweep([self.position * self.input_unit])
        at, margin = self.mechanism.sketch.input, MARGIN * self.span
        inside = np.clip(at, self.reach[0] + margin, self.reach[1] - margin)
        return self.sweep([at if self.cyclic else inside])

    def abscissa(self, inputs: np.ndarray) -> np.ndarray:
        """What diagrams are drawn against: the angle turned from position 0, or the input."""
        turned = self.direction * (inputs - self.working[1]) if self.cyclic else inputs
        return turned / self.input_unit

    def output_motion(self, motion: Motion, order: int) -> np.ndarray:
        """The output's displacement along the working stroke, or a rate of it, in SI units."""
        sense, start, _angle = self.working
        values = motion.coordinate(self.output, order)
        if not order and self.stroke:
            values = values - (self.stroke.low if sense > 0 else self.stroke.high)
        elif not order:
            values = values - self.sweep([start]).coordinate(self.output)
        return sense * values

    def forces(self, motion: Motion) -> tuple[Forces, np.ndarray, str]:
        """Forces where they exist, the mask of those inputs, and why any others are left out."""
        kept, reason = np.ones(len(motion.inputs), bool), ""
        while True:
            try:
                forces = linkage.solve_forces(self.sweep(motion.inputs[kept]))
                lost = forces.unbounded
                why = _("In a special position the reactions have no finite value.")
            except SelfLockingError as error:
                lost, why = self._within(motion.inputs[kept], error.ranges), str(error)
                if not lost.any():
                    raise
            if not lost.any():
                return forces, kept, reason
            if lost.all():
                raise MechkitError(why)
            kept[kept], reason = ~lost, reason or why

    def _within(self, inputs: np.ndarray, ranges: tuple[tuple[float, float], ...]) -> np.ndarray:
        low, high = np.transpose(ranges) + 1e-4 * self.span * np.array([[-1], [1]])
        past = self.wrapped(inputs[:, None] - low)
        return ((past >= 0) & (past <= high - low)).any(axis=1)

    @cached_property
    def flywheel(self) -> Flywheel:
        """The steady cycle from position 0, with the flywheel that keeps to `delta`."""
        start = self.working[1]
        return size_flywheel(self.mechanism, self.input_speed, self.delta, start, SAMPLES)


def _moving_on_frame(mech: Mechanism) -> Iterator[Coordinate]:
    """The coordinates of driven links that are paired with the frame, from the last group back."""
    for group in reversed(linkage.decompose(mech).groups):
        slides_last = sorted(group.outer, key=lambda pair: pair.kind == "P")
        for pair in reversed(slides_last):
            if FRAME in pair.links and pair.kind == "P":
                yield Coordinate("slide", pair.name)
            elif FRAME in pair.links:
                yield Coordinate("link", pair.links[1])
