"""A course project's motion and forces, at a constant speed or in the true motion."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from .. import linkage
from ..errors import InputError, MechkitError
from ..i18n import _
from ..linkage import Forces, Mechanism, Motion
from ..linkage.dynamics import Flywheel, Run, StallError, integrate_motion, size_flywheel
from ..linkage.dynamics.motor import motor_drive, run_until_rest, steady_run, with_flywheel
from ..linkage.dynamics.reduction import reduce_to_input, refined_at_steps
from ..linkage.forces.gaps import forces_where_they_exist
from ..linkage.motion.results import finest_of
from .cycle import Cycle

STEPS_PER_PERIOD = 360
# "Just before" a position is this part of the cycle before it.
JUST_BEFORE = 1e-6
# A mechanism that stops within this part of its stroke from the end has made the stroke.
ARRIVED = 1e-3
# A mechanism at rest is given this speed, which says which way it is about to move.
ABOUT_TO_MOVE = 1e-12
WIDEST_DELTA = 0.99


class Project(Cycle):
    """A mechanism with the conditions of its course project. Results are in SI units and radians.

    An argument that is left out comes from the file's [project], or else has its usual value.

    - `rpm` (60, negative for clockwise) is an input link's speed, and `speed` (0.1 m/s) a slide's.
    - Plans are drawn at the position with this `number`, such as 5 or "7'", or at the input
      `position`, in degrees or the file's unit. By default they are drawn at the sketch.
    - `acceleration` is the input's at that position, in rad/s² or m/s².
    - `delta` (0.05) is the fluctuation of speed that the flywheel must keep to.
    - With `true_motion`, speeds and accelerations come from the equation of motion.
    - `balancing` says what holds the crank in the force analysis: a "moment", or a "force" at
      its pin, which also loads the main bearing.

    >>> from mechkit.chapters.your_mechanism import machine
    >>> project = Project(machine("shaper"), rpm=90, number=3)
    >>> round(project.stroke.high - project.stroke.low, 3), round(project.time_ratio, 2)
    (0.483, 1.64)
    """

    def at(self, *, number: int | str | None = None, position: float | None = None) -> "Project":
        """The same project with its plans at another position. The true motion is found once."""
        moved = replace(self, number=number, position=position)
        if self.true_motion and not self._failure:
            vars(moved).update(run=self.run, searched_inputs=self.searched_inputs)
        return moved

    def sweep(self, inputs: np.ndarray | list[float]) -> Motion:
        """The motion at these inputs: the true one if it is asked for and exists, else uniform."""
        if not self.true_motion or self.why_not_true:
            return linkage.sweep(self._with_given_flywheel, inputs, self.input_speed)
        true = finest_of(self.run.motion)
        along = self.direction * (true.inputs - self.zero)
        wanted = self.direction * (self._in_first_cycle(np.asarray(inputs, float)) - self.zero)
        speed = np.maximum(np.sqrt(np.interp(wanted, along, true.speed**2)), ABOUT_TO_MOVE)
        acceleration = np.interp(wanted, along, true.input_acceleration)
        motion = linkage.sweep(true.mechanism, inputs, self.direction * speed, acceleration)
        if self.cyclic or wanted.max() <= along[-1]:
            return motion
        # A soft landing stops a hair short of the end, and the loads go on changing over that hair.
        last = reduce_to_input(linkage.sweep(true.mechanism, true.inputs[-1], self.direction))
        here = reduce_to_input(motion)
        landed = (last.inertia * acceleration + here.moment - last.moment) / here.inertia
        return motion.at_speed(motion.speed, np.where(wanted > along[-1], landed, acceleration))

    def _in_first_cycle(self, inputs: np.ndarray) -> np.ndarray:
        if not self.cyclic:
            return np.clip(inputs, *self.reach)
        turned = self.direction * (inputs - self.zero)
        outside = (turned < 0) | (turned > self.span * (1 + 1e-12))
        within = self.zero + self.direction * np.maximum(self.wrapped(turned), 0)
        return np.where(outside, within, inputs)

    @cached_property
    def cycle_inputs(self) -> np.ndarray:
        """The inputs of the diagrams, in the order of the motion."""
        steps = STEPS_PER_PERIOD * round(self.span / self.period)
        return self.inputs_at(np.linspace(self.margin, 1 - self.margin, steps + 1))

    @cached_property
    def at_positions(self) -> Motion:
        """The motion with a row for each of `positions`."""
        return self.sweep(list(self.positions.values()))

    @cached_property
    def over_cycle(self) -> Motion:
        """The motion over the whole cycle or range, for diagrams."""
        return self.sweep(self.cycle_inputs)

    @cached_property
    def chosen(self) -> Motion:
        """The motion at the one position of the plans."""
        motion = self.sweep([self.chosen_input])
        return motion.at_speed(motion.speed, self.acceleration) if self.acceleration else motion

    def just_before(self, inputs: np.ndarray) -> np.ndarray:
        """Inputs on the side from which the motion arrives. Nothing comes before its start."""
        before = inputs - self.direction * JUST_BEFORE * self.span
        if self.cyclic and not (self.true_motion and self.mechanism.project.from_rest):
            return before
        return np.where(self.direction * (before - self.zero) < 0, inputs, before)

    @cached_property
    def searched_inputs(self) -> np.ndarray:
        """The inputs among which peaks are sought: the cycle's, with both sides of every step."""
        angles = [
            load.phase + self.direction * turned
            for load in self.mechanism.loads
            for turned, _factor in load.by_angle
        ]
        named = np.array([*self.positions.values(), *angles])
        special = linkage.special_positions(self.mechanism)
        more = self._in_first_cycle(np.r_[named, self.just_before(named), special])
        return refined_at_steps(self.geared, np.r_[self.cycle_inputs, more], self.direction)

    def output_motion(self, motion: Motion, order: int) -> np.ndarray:
        """The output's displacement along the working stroke (order 0), or a rate of it (1, 2)."""
        sense, start, _angle = self.working
        values = motion.coordinate(self.output, order)
        if not order and self.stroke:
            values = values - (self.stroke.low if sense > 0 else self.stroke.high)
        elif not order:
            values = values - linkage.sweep(self.mechanism, start).coordinate(self.output)
        return sense * values

    def forces(self, motion: Motion) -> tuple[Forces, np.ndarray, str]:
        """Forces where they exist, the mask of those inputs, and why any others are left out."""
        return forces_where_they_exist(motion)

    @cached_property
    def geared(self) -> Mechanism:
        """The mechanism with its gear ratio set, if the file leaves that to the two speeds."""
        motor = self.mechanism.motor
        if not (motor and motor.rpm) or motor.ratio:
            return self.mechanism
        return replace(self.mechanism, motor=replace(motor, ratio=abs(motor.rpm / self.rpm)))

    @cached_property
    def _with_given_flywheel(self) -> Mechanism:
        return with_flywheel(self.geared, self.mechanism.project.flywheel or 0.0)

    @cached_property
    def flywheel(self) -> Flywheel:
        """The steady cycle from position 0, with the flywheel that keeps to `delta`."""
        count = len(self.cycle_inputs)
        return size_flywheel(self.geared, self.input_speed, self.delta, self.zero, count)

    @cached_property
    def with_flywheel(self) -> Mechanism:
        """The mechanism with the file's flywheel on its crank, or else with the one found."""
        if self.cyclic and self.mechanism.project.flywheel is None:
            return with_flywheel(self.geared, self.flywheel.inertia)
        return self._with_given_flywheel

    @cached_property
    def steady(self) -> Run:
        """The steady cycle of `with_flywheel`, under the motor's characteristic if there is one."""
        mech, inputs = self.with_flywheel, self.searched_inputs
        if callable(drive := motor_drive(mech, self.direction)):
            return steady_run(mech, inputs, self.input_speed, drive)
        if self.mechanism.project.flywheel is None:
            wheel = self.flywheel
        else:
            # Where no more flywheel is needed, this finds the cycle that has the mean speed.
            wheel = size_flywheel(mech, self.input_speed, WIDEST_DELTA, self.zero)
            if wheel.inertia:
                raise InputError(_("The given flywheel is too small to keep the crank turning."))
        return integrate_motion(mech, inputs, wheel.start_speed, wheel.drive)

    @cached_property
    def run(self) -> Run:
        """The true motion: the steady cycle, or the first cycle from rest, or the one stroke.

        A stroke ends early where the mechanism comes to rest.
        """
        from_rest = self.mechanism.project.from_rest
        if self.cyclic and not from_rest:
            return self.steady
        if self.margin:
            raise InputError(
                _(
                    "To follow the true motion over one stroke, give its ends as range under "
                    "[driver], clear of the dead positions."
                )
            )
        mech, speed = self.with_flywheel, 0.0 if from_rest else self.input_speed
        drive = motor_drive(mech, self.direction) or 0.0
        try:
            return run_until_rest(mech, self.searched_inputs, speed, drive)
        except StallError:
            raise MechkitError(
                _(
                    "The mechanism does not move off: nothing overcomes its loads at the start. "
                    "Check the direction of motion, and give a driving load or the motor's torque."
                )
            ) from None

    @cached_property
    def stop(self) -> float | None:
        """The input at which the true motion comes to rest short of its end, if it does."""
        last = float(self.run.inputs[-1])
        return last if abs(last - self.searched_inputs[-1]) > ARRIVED * self.span else None

    @property
    def why_not_true(self) -> str:
        """Why the true motion, though asked for, is not used; "" if it is, or is not asked for."""
        if not self.true_motion:
            return ""
        return str(self._failure) if self._failure else self.stop_text

    @property
    def stop_text(self) -> str:
        """`stop` in a sentence, or "" if there is none."""
        message = _("The mechanism comes to rest at {input}, before the end of its motion.")
        return "" if self.stop is None else message.format(input=self.input_equation(self.stop))

    @cached_property
    def _failure(self) -> MechkitError | None:
        try:
            self.run  # noqa: B018 (tried once, and not again for every table)
        except MechkitError as error:
            return error
        return None
