"""Results of kinematics: one pose, or the motion over many inputs. SI units and radians."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from ...errors import InputError
from ...i18n import _
from ..model import Coordinate, Mechanism, Vector
from ..model.names import suggestion
from ..positions.jet import Array, Quantity, terms_of, value
from ..positions.placement import Layout, State, slide_travel, without_rates
from .arguments import per_input
from .branch import TURN, Branch

Named = TypeVar("Named")


def look_up(name: str, known: Mapping[str, Named], problem: str) -> Named:
    """`problem` is a sentence with the field {name}."""
    if isinstance(name, str) and name in known:
        return known[name]
    advice = suggestion(str(name), known)
    raise InputError(f"{problem.format(name=repr(name))} {advice}")


def xy(points: Array) -> Array:
    """Complex numbers as (x, y) pairs."""
    return np.array(points, complex)[..., None].view(float)


@dataclass(frozen=True, eq=False, repr=False)
class _Placed:
    mechanism: Mechanism
    _state: State
    _points: dict[str, Quantity] = field(default_factory=dict, kw_only=True)  # worked out so far

    def _placement(self, link: str) -> Quantity:
        return look_up(link, self._state, _("There is no link {name}."))

    def _named_point(self, point: str) -> Quantity:
        links = self.mechanism.links
        if not (isinstance(point, str) and point in self._points):
            owners = {name: link for link in reversed(self._state) for name in links[link].points}
            owner = look_up(point, owners, _("There is no point {name}."))
            self._points[point] = self._point(owner, links[owner].points[point])
        return self._points[point]

    def _point(self, link: str, local: Vector) -> Quantity:
        placement = self._placement(link)
        try:
            x, y = local
            return placement.point(np.complex128(x + 1j * y))
        except (TypeError, ValueError):
            raise InputError(
                _("Give the point as (x, y) in the link's axes. For a named one, use position.")
            ) from None

    def _travel(self, name: str) -> Quantity:
        slide = look_up(name, self.mechanism.slides, _("There is no slide {name}."))
        return slide_travel(self._state, slide)


@dataclass(frozen=True, eq=False, repr=False)
class Pose(_Placed):
    """One assembly at one input."""

    input: float

    def __repr__(self) -> str:
        return f"<Pose of {self.mechanism.name!r} at {self.input:.6g}>"

    def position(self, point: str) -> Array:
        return xy(self._named_point(point))

    def point(self, link: str, local: Vector) -> Array:
        """The position of any point that is given in the link's own axes."""
        return xy(self._point(link, local))

    def angle(self, link: str) -> float:
        if self.mechanism.driver == Coordinate("link", link):
            return self.input
        return float(np.angle(self._placement(link).turn))

    def slide_travel(self, slide: str) -> float:
        return float(self._travel(slide))


@dataclass(frozen=True, eq=False, repr=False)
class Motion(_Placed):
    """The sketched branch at each of `inputs`. Vectors have shape (n, 2), all else (n,).

    Where a call takes an `order`, 0 is the position, 1 the velocity and 2 the acceleration.
    """

    inputs: Array
    speed: Array
    input_acceleration: Array
    _branch: Branch = field(kw_only=True)
    # The same motion on a finer grid, if it came from the equation of motion.
    _finer: "Motion | None" = field(default=None, kw_only=True)

    def __repr__(self) -> str:
        return f"<Motion of {self.mechanism.name!r} at {len(self.inputs)} inputs>"

    def position(self, point: str) -> Array:
        return xy(self._in_time(self._named_point(point), 0))

    def velocity(self, point: str) -> Array:
        return xy(self._in_time(self._named_point(point), 1))

    def acceleration(self, point: str) -> Array:
        return xy(self._in_time(self._named_point(point), 2))

    def point(self, link: str, local: Vector, order: int = 0) -> Array:
        """The motion of any point that is given in the link's own axes."""
        return xy(self._in_time(self._point(link, local), order))

    def angle(self, link: str) -> Array:
        """Continuous along the branch, and within ±π at the sketch; the driver's is the input."""
        turn = self._placement(link).turn
        if self.mechanism.driver == Coordinate("link", link):
            return self.inputs.copy()
        angle = np.angle(value(turn))
        return angle + TURN * np.round((self._branch.rough_angle(link, self.inputs) - angle) / TURN)

    def omega(self, link: str) -> Array:
        return self._turning(link, 1)

    def epsilon(self, link: str) -> Array:
        return self._turning(link, 2)

    def slide_travel(self, slide: str, order: int = 0) -> Array:
        return self._in_time(self._travel(slide), order)

    def coordinate(self, which: Coordinate, order: int = 0) -> Array:
        """A link's angle or a slide's travel."""
        if not isinstance(which, Coordinate):
            raise InputError(
                _('Name the output as Coordinate("slide", name) or Coordinate("link", name).')
            )
        if which.kind == "slide":
            return self.slide_travel(which.name, order)
        return self._turning(which.name, order) if order else self.angle(which.name)

    def at_speed(self, speed: Quantity, acceleration: Quantity = 0.0) -> "Motion":
        """The same poses at another speed. On a special position, the side is kept."""
        return replace(
            self,
            speed=per_input("speed", speed, len(self.inputs)),
            input_acceleration=per_input("acceleration", acceleration, len(self.inputs)),
            _finer=None,
        )

    def analogues(self) -> "Motion":
        """The same poses at unit speed, where rates are derivatives with respect to the input."""
        return self.at_speed(1.0)

    def _turning(self, link: str, order: int) -> Array:
        turn = terms_of(self._placement(link).turn, len(self.inputs))
        return self._rate((turn * turn[0].conjugate()).imag, order)

    def _in_time(self, quantity: Quantity, order: int) -> Array:
        return self._rate(terms_of(quantity, len(self.inputs)), order)

    def _rate(self, terms: Array, order: int) -> Array:
        if order == 0:
            return terms[0].copy()
        if order == 1:
            return terms[1] * self.speed
        if order == 2:
            return terms[2] * (2 * self.speed**2) + terms[1] * self.input_acceleration
        raise InputError(_("The order must be 0, 1 or 2, not {value!r}.").format(value=order))


def require_motion(motion: object) -> None:
    if not isinstance(motion, Motion):
        raise InputError(_("A motion is needed here. Get one from mk.sweep(mech, inputs)."))


# For the package's own folders. These are functions so that a student's Tab does not list them.


def branch_of(motion: Motion) -> Branch:
    """The traced branch that the motion lies on."""
    return motion._branch


def layout_of(motion: Motion) -> Layout:
    """The mechanism's structure and size, and the way to write its inputs in a message."""
    return motion._branch.layout


def placements_of(motion: Motion) -> State:
    """Each link's origin and rotation at every input, as complex numbers without rates."""
    return without_rates(motion._state)


def finest_of(motion: Motion) -> Motion:
    """The finer motion that `with_finer` attached, or else the motion itself."""
    return motion._finer or motion


def with_finer(motion: Motion, finer: Motion) -> Motion:
    """The motion, with the same motion on a finer grid attached for the reactions to read."""
    return replace(motion, _finer=finer)


def sketch_frame(motion: Motion) -> int:
    """The number of the input that is nearest to the sketch's: the frame for a still picture."""
    return int(np.abs(motion.inputs - motion.mechanism.sketch.input).argmin())
