"""The conditions of a course project: each is an argument, or the file's [project], or usual."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from numbers import Real

import numpy as np

from .. import linkage
from ..errors import InputError
from ..i18n import _
from ..linkage import Coordinate, Mechanism
from ..linkage.dynamics.motor import RAD_S_PER_RPM
from ..linkage.plans.free_bodies import Balancing
from ..view import number, unit_name

USUAL_RPM, USUAL_SPEED, USUAL_DELTA = 60.0, 0.1, 0.05
BALANCINGS = ("moment", "force")
SLOWEST, FASTEST, HARDEST = 1e-6, 1e6, 1e12


@dataclass(frozen=True, eq=False)
class Conditions:
    """The speed and the units of a `Project`. Its arguments are described there."""

    mechanism: Mechanism
    _keywords: KW_ONLY
    # None until __post_init__ has looked in the file.
    rpm: float = None  # type: ignore[assignment]
    speed: float = None  # type: ignore[assignment]
    position: float | None = None
    delta: float = None  # type: ignore[assignment]
    number: int | str | None = None
    acceleration: float | None = None
    true_motion: bool | None = None
    balancing: Balancing = None  # type: ignore[assignment]

    def __post_init__(self) -> None:
        linkage.decompose(self.mechanism)
        for name, default in self._defaults().items():
            if getattr(self, name) is None:
                object.__setattr__(self, name, default)
        rate = self.rpm if self.turns else self.speed
        if not (isinstance(rate, Real) and SLOWEST <= abs(rate) <= FASTEST):
            message = _("The speed must be a number whose size is from 0.000001 to 1000000.")
            raise InputError(message)
        if not (isinstance(self.delta, Real) and 1e-6 <= self.delta < 1):
            raise InputError(_("The fluctuation δ must lie between 0 and 1: write 5 % as 0.05."))
        if not (isinstance(self.acceleration, Real) and abs(self.acceleration) <= HARDEST):
            raise InputError(_("The acceleration must be a finite number."))
        if not (isinstance(self.balancing, str) and self.balancing in BALANCINGS):
            message = _("{name} cannot be {value!r}. Choose one of: {known}.")
            known = ", ".join(BALANCINGS)
            raise InputError(message.format(name="balancing", value=self.balancing, known=known))
        if not self.turns:  # a slide is always held by a force along it
            object.__setattr__(self, "balancing", "moment")
        if self.acceleration and self.true_motion:
            raise InputError(
                _("In the true motion the acceleration is found, so it must not be given as well.")
            )

    def _defaults(self) -> dict[str, object]:
        mech = self.mechanism
        given, motor = mech.project, mech.motor
        way = -1 if mech.range and mech.range[1] < mech.range[0] else 1
        geared = motor.rpm / motor.ratio if motor and motor.rpm and motor.ratio else USUAL_RPM
        return {
            "rpm": given.rpm or (given.omega or 0) / RAD_S_PER_RPM or way * geared,
            "speed": given.speed or way * USUAL_SPEED,
            "delta": given.delta or USUAL_DELTA,
            "balancing": given.balancing or "moment",
            # An argument for one of these two also overrides the file's other one.
            "true_motion": (given.true_motion or given.from_rest) and not self.acceleration,
            "acceleration": 0.0 if self.true_motion else given.acceleration or 0.0,
        }

    @property
    def turns(self) -> bool:
        """Whether the input is an angle."""
        return self.mechanism.driver.kind == "link"

    @cached_property
    def cyclic(self) -> bool:
        """Whether the input is a crank that goes round."""
        mech = self.mechanism
        return self.turns and mech.range is None and linkage.travel(mech) is None

    @property
    def input_speed(self) -> float:
        """The input's speed, or its mean speed in the true motion, in rad/s or m/s."""
        return float(self.rpm * RAD_S_PER_RPM if self.turns else self.speed)

    @property
    def direction(self) -> int:
        """+1 if the input grows, as when a crank turns counter-clockwise, or else −1."""
        return 1 if self.input_speed > 0 else -1

    def unit_of(self, coordinate: Coordinate) -> tuple[float, str]:
        """The unit in which a coordinate is shown: its size in SI, and its name."""
        if coordinate.kind == "link":
            return np.pi / 180, "°"
        return self.mechanism.metres_per_unit, unit_name(self.mechanism.unit)

    def text_of(self, coordinate: Coordinate, value: float) -> str:
        """A coordinate's value in radians or metres, written in degrees or the file's unit."""
        size, name = self.unit_of(coordinate)
        infinity = "∞" if value > 0 else "−∞"
        shown = number(round(value / size, 7)) if np.isfinite(value) else infinity
        return shown + name if coordinate.kind == "link" else f"{shown}\u00a0{name}"

    @property
    def input_unit(self) -> float:
        """One degree in radians, or the file's unit in metres."""
        return self.unit_of(self.mechanism.driver)[0]
