"""What acts on a mechanism from outside, and how its course project runs it. Plain data."""

from dataclasses import dataclass
from typing import Literal

from .parts import Coordinate, Vector

Rows = tuple[Vector, ...]

# The branches of an indicator diagram, in the order in which a four-stroke engine runs them.
BRANCHES = ("expansion", "exhaust", "intake", "compression")


@dataclass(frozen=True)
class Load:
    """A working load on `link`, in SI units and radians.

    What acts; several may be given, and they add up:

    - `torque`, counter-clockwise, and `force` (x, y) in the frame's axes at `point`;
    - `resisting_force` against the motion of `point`, `resisting_torque` against the link's;
    - `push` along the link's slide, positive where the travel grows; the guide takes the opposite;
    - `pressure` on a piston of diameter `bore`, which pushes it away from the cylinder's head.
      `head` is the "low" or "high" end of the travel; by default the end away from the rod;
    - `mass` carried at `point`, with its weight and its inertia.

    When it acts: `during` limits it to the stroke on which `stroke_of` grows or shrinks, and one
    kind of table may scale it. Rows are (where, factor), joined by straight lines, and `where` is

    - in `table`, the fraction of the stroke from its smallest value;
    - in `by_travel`, the distance or angle covered since the stroke `during` began, or else from
      the smallest value;
    - in `by_angle`, the angle that the crank has turned since it stood at `phase`;
    - in `expansion`, `exhaust`, `intake` and `compression`, the branches of an indicator diagram,
      the fraction of the stroke from the head. The expansion begins at the dead centre that is
      nearest to the crank angle `phase`.

    >>> Load("ram", point="E", resisting_force=100.0).varies
    True
    """

    link: str
    torque: float = 0.0
    point: str | None = None
    force: Vector = (0.0, 0.0)
    stroke_of: Coordinate | None = None
    during: Literal["increasing", "decreasing"] | None = None
    table: Rows = ()
    resisting_force: float = 0.0
    resisting_torque: float = 0.0
    push: float = 0.0
    pressure: float = 0.0
    bore: float = 0.0
    head: Literal["low", "high"] | None = None
    mass: float = 0.0
    by_travel: Rows = ()
    by_angle: Rows = ()
    phase: float = 0.0
    expansion: Rows = ()
    exhaust: Rows = ()
    intake: Rows = ()
    compression: Rows = ()

    @property
    def diagram(self) -> dict[str, Rows]:
        """The branches of the indicator diagram that are given, by name; empty if there is none."""
        return {name: getattr(self, name) for name in BRANCHES if getattr(self, name)}

    @property
    def varies(self) -> bool:
        """Whether the load's size or direction changes as the mechanism moves."""
        scaled = self.during or self.table or self.by_travel or self.by_angle or self.diagram
        turns_about = self.resisting_force or self.resisting_torque or self.push or self.pressure
        return bool(scaled or turns_about)


@dataclass(frozen=True)
class Spring:
    """A linear spring `between` two named points: `stiffness` in N/m, `free_length` in metres."""

    between: tuple[str, str]
    stiffness: float
    free_length: float = 0.0


@dataclass(frozen=True)
class Motor:
    """The motor that turns the input link through a gear. Everything is on the motor's shaft.

    `inertia` is the rotor's, in kg·m², and `rpm` the rated speed. `ratio` is the motor's speed over
    the crank's; by default it is `rpm` over the project's speed.

    Its torque, in N·m, is one of: a constant `torque`; a `characteristic` of (rpm, torque) rows; or
    the straight line from the rated `power`, in watts, at `rpm` to no torque at `idle_rpm`. With
    none of them the drive is the constant moment that keeps the cycle steady.
    """

    inertia: float = 0.0
    rpm: float | None = None
    ratio: float | None = None
    torque: float | None = None
    characteristic: Rows = ()
    power: float | None = None
    idle_rpm: float | None = None


@dataclass(frozen=True)
class Settings:
    """The file's [project]: what the report and chapter 8 assume unless they are told otherwise.

    The input's speed is `rpm` or `omega` (rad/s) for a link, and `speed` (m/s) for a slide.
    `acceleration` is in rad/s² or m/s², counter-clockwise or towards a growing travel.

    Plans are drawn at the numbered `position`, such as 5 or "7'", or at the input `angle` (rad) or
    `travel` (m). Position 0 is at the crank angle `start`, or else where the working stroke begins.

    `true_motion` takes the speed and acceleration there from the equation of motion, and
    `from_rest` also starts that motion from rest. `flywheel`, in kg·m², is fitted to the crank
    instead of the one that `delta` calls for.

    The cycle is divided into `positions` parts, and the crank is held by a `balancing` moment or
    force.
    """

    rpm: float | None = None
    omega: float | None = None
    speed: float | None = None
    acceleration: float | None = None
    delta: float | None = None
    position: int | str | None = None
    angle: float | None = None
    travel: float | None = None
    start: float | None = None
    true_motion: bool = False
    from_rest: bool = False
    flywheel: float | None = None
    positions: int | None = None
    balancing: Literal["moment", "force"] | None = None
