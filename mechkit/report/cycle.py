"""The cycle of a course project: its output, its working stroke and its numbered positions."""

from functools import cached_property
from numbers import Real

import numpy as np

from .. import linkage
from ..errors import InputError
from ..i18n import _
from ..linkage import Coordinate, Load, Stroke
from ..linkage.forces import applied_timing as timing
from ..linkage.output import default_output
from .conditions import Conditions

USUAL_POSITIONS = 12
# Rates have no bound at a dead position, so curves stop this part of the range short of it.
MARGIN = 0.02
# Inputs this part of the cycle apart are the same position.
SAME = 1e-5
MOST_DEGREES = 1e5


class Cycle(Conditions):
    """The positions of a `Project`. Inputs are in radians or metres."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.position is not None and self.number is not None:
            raise InputError(_("Choose the position by its number or by the input, not by both."))
        self.chosen_input  # noqa: B018 (refuses a position that does not exist)

    def input_text(self, value: float) -> str:
        """An input written in degrees within one cycle, or in the file's unit."""
        return self.text_of(self.mechanism.driver, float(self.wrapped(value)))

    @property
    def input_symbol(self) -> str:
        """The input's letter: φ₁ for a link's angle, s for a slide's travel."""
        return "φ_1" if self.turns else "s"

    def input_equation(self, value: float) -> str:
        """An input with its letter, as in "φ_1 = 30°"."""
        return f"{self.input_symbol}\u00a0=\u00a0{self.input_text(value)}"

    def wrapped(self, inputs: np.ndarray | float) -> np.ndarray:
        """A crank's angles brought within one cycle from zero; other inputs as they are."""
        if not self.cyclic:
            return np.asarray(inputs)
        # The shift makes a rounding error below zero come out as zero, not as a whole cycle.
        return np.round(np.mod(np.add(inputs, 1e-9), self.span) - 1e-9, 12)

    @cached_property
    def reach(self) -> np.ndarray:
        """The smallest and largest input of a cycle, of the working range or of the travel."""
        return timing.load_cycle(self.mechanism, 2)

    @property
    def span(self) -> float:
        """The length of `reach`: two turns for a four-stroke engine."""
        return float(np.ptp(self.reach))

    @cached_property
    def period(self) -> float:
        """The angle after which the links' positions repeat, whatever the loads do."""
        return float(np.ptp(linkage.cycle_inputs(self.mechanism, 2)))

    @cached_property
    def margin(self) -> float:
        """The part of `reach` that curves leave out beside each dead position."""
        if self.cyclic:
            return 0.0
        dead = np.array(linkage.travel(self.mechanism) or (-np.inf, np.inf))
        clear = np.abs(dead - self.reach).min() > 1e-3 * self.span
        return 0.0 if self.mechanism.range and clear else MARGIN

    @cached_property
    def output(self) -> Coordinate:
        """The file's output; or the first piston with an indicator diagram; or else the last link
        that moves to and fro on the frame.
        """
        mech = self.mechanism
        if mech.output is None and (gas := [load for load in mech.loads if load.diagram]):
            return timing.measured_on(mech, gas[0])
        return default_output(self.mechanism)

    @cached_property
    def stroke(self) -> Stroke | None:
        """The output's extreme positions; None if it turns fully, stands still or runs away."""
        try:
            return linkage.stroke(self.mechanism, self.output)
        except InputError:
            return None

    @cached_property
    def loaded_sense(self) -> int:
        """+1 or −1 if loads work only while the output grows or only while it shrinks, or 0."""
        mech = self.mechanism
        own = [load for load in mech.loads if timing.measured_on(mech, load) == self.output]
        for load in own:
            if load.diagram:
                outward = timing.outward_sense(linkage.sweep(mech, self.reach[0]), load)
                return outward if _gas_drives(load) else -outward
        strokes = {load.during for load in own}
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
        growing = self.direction * (at_high - at_low) % self.period
        if (self.loaded_sense or growing - self.period / 2 - 1e-6) > 0:
            return 1, at_low, growing
        return -1, at_high, self.period - growing

    @property
    def time_ratio(self) -> float | None:
        """The time of the working stroke over that of the return, if there are such strokes."""
        angle = self.working[2]
        return angle / (self.period - angle) if angle else None

    @cached_property
    def zero(self) -> float:
        """The input from which positions and diagrams count.

        It is the file's `start_deg`; or else where the first four-stroke cylinder fires, or where
        a table by crank angle begins; or else the start of the working stroke, or of the range.
        """
        mech = self.mechanism
        if not self.cyclic:
            return float(self.reach[:: self.direction][0])
        if mech.project.start is not None:
            return mech.project.start
        for load in mech.loads:
            if load.diagram and timing.turns_of(load) == 2:
                return timing.expansion_inputs(linkage.sweep(mech, self.reach[0]), load)[0]
            if load.by_angle and not self.loaded_sense:
                return load.phase
        return self.working[1]

    def inputs_at(self, fractions: np.ndarray) -> np.ndarray:
        """The inputs at these parts of the way through the cycle, or through the range."""
        return self.zero + self.direction * self.span * fractions

    @property
    def divisions(self) -> int:
        """Into how many equal parts the numbered positions divide the cycle or the range."""
        return self.mechanism.project.positions or USUAL_POSITIONS

    @cached_property
    def positions(self) -> dict[str, float]:
        """The input at each numbered position. An extreme one in between gets a prime: 7′."""
        count = self.divisions
        if self.margin:
            steps = {str(step): step + 0.5 for step in range(count)}
        else:
            steps = {str(step): float(step) for step in range(count + (not self.cyclic))}
        for extreme in self._extremes() / self.span * count:
            if abs(extreme - round(extreme)) > SAME * count:
                name = f"{int(extreme)}′"
                steps[name + "′" * (name in steps)] = extreme
        names = sorted(steps, key=steps.__getitem__)
        inputs = self.inputs_at(np.array([steps[name] for name in names]) / count)
        return dict(zip(names, inputs.tolist()))

    def _extremes(self) -> np.ndarray:
        """The angles turned from position 0 to each extreme position of the output."""
        _sense, start, angle = self.working
        if not angle:
            return np.zeros(0)
        first = (self.direction * (start - self.zero) + np.array([0, angle])) % self.period
        return np.sort(np.add.outer(np.arange(0, self.span - 1, self.period), first).ravel())

    @cached_property
    def chosen_input(self) -> float:
        """The input at which the plans are drawn: as chosen, or else that of the sketch."""
        given = self.mechanism.project
        if self.position is not None:
            return self._reachable(self.position)
        if (name := given.position if self.number is None else self.number) is not None:
            return self._numbered(name)
        if (at := given.angle if self.turns else given.travel) is not None:
            return self._reachable(at / self.input_unit)
        at, margin = self.mechanism.sketch.input, self.margin * self.span
        inside = np.clip(at, self.reach[0] + margin, self.reach[1] - margin)
        return at if self.cyclic else float(inside)

    @property
    def chosen_number(self) -> str | None:
        """The number of the position at which the plans are drawn, if it has one."""
        for name, at in self.positions.items():
            apart = float(self.wrapped(abs(at - self.chosen_input)))
            if min(apart, self.span - apart if self.cyclic else apart) < SAME * self.span:
                return name
        return None

    def _reachable(self, position: object) -> float:
        low, high = (-MOST_DEGREES, MOST_DEGREES) if self.cyclic else self.reach / self.input_unit
        slack = 1e-9 * (high - low)
        if not (isinstance(position, Real) and low - slack <= float(position) <= high + slack):
            first, last = (
                self.text_of(self.mechanism.driver, end * self.input_unit) for end in (low, high)
            )
            message = _("The position must be a number from {low} to {high}.")
            raise InputError(message.format(low=first, high=last))
        return float(position) * self.input_unit

    def _numbered(self, given: object) -> float:
        name = str(given).strip().removesuffix(".0").replace("'", "′").replace("’", "′")
        if self.cyclic and name == str(self.divisions):  # many sheets call position 0 so
            name = "0"
        if name not in self.positions:
            message = _("There is no position {name}. Its number must be one of: {known}.")
            raise InputError(message.format(name=name, known=", ".join(self.positions)))
        return self.positions[name]

    def abscissa(self, inputs: np.ndarray) -> np.ndarray:
        """What diagrams are drawn against: the degrees turned from position 0, or the input."""
        turned = self.direction * (inputs - self.zero) if self.cyclic else inputs
        return turned / self.input_unit

    @property
    def chosen_abscissa(self) -> float:
        """Where the chosen position lies on the diagrams."""
        along = self.abscissa(np.asarray(self.chosen_input)) * self.input_unit
        return float(self.wrapped(along)) / self.input_unit


def _gas_drives(load: Load) -> bool:
    """Whether the pressure is higher while the piston leaves the head, as in an engine."""
    places = np.linspace(0, 1, 101)
    outward, inward, *second_turn = (
        np.interp(places, *np.transpose(rows)).mean() for rows in timing.diagram_strokes(load)
    )
    return bool(second_turn or outward > inward)
