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
from .branch import TURN, Branch, centred

Named = TypeVar("Named")


def look_up(name: str, known: Mapping[str, Named], problem: str) -> Named:
    """`problem` is a sentence with the field {name}."""
    if isinstance(name, str) and name in known:
        return known[name]
    advice = suggestion(str(name), known)
    raise InputError(f"{problem.format(name=repr(name))} {advice}")


def xy(points: Array | complex) -> Array:
    """Complex numbers as (x, y) pairs."""
    return np.array(points, complex)[..., None].view(float)


@dataclass(frozen=True, eq=False, repr=False)
class _Placed:
    mechanism: Mechanism
    _state: State
    _points: dict[str, Quantity] = field(default_factory=dict, kw_only=True)  # worked out so far

    def _placement(self, link: str) -> Quantity:
        if isinstance(link, str) and link in self._state:  # spares translating the message
            return self._state[link]
        return look_up(link, self._state, _("There is no link {name}."))

    def _named_point(self, point: str) -> Quantity:
        links = self.mechanism.links
        if not (isinstance(point, str) and point in self._points):
            owner = self._owner(point)
            self._points[point] = self._point(owner, links[owner].points[point])
        return self._points[point]

    def _owner(self, point: str) -> str:
        """The first link to be placed that has this point."""
        links = self.mechanism.links
        if isinstance(point, str):
            for link in self._state:
                if point in links[link].points:
                    return link
        known = {name: link for link in self._state for name in links[link].points}
        return look_up(point, known, _("There is no point {name}."))

    def _point(self, link: str, local: Vector) -> Quantity:
        placement = self._placement(link)
        try:
            x, y = local
            return placement.point(complex(x + 1j * y))
        except (TypeError, ValueError):
            raise InputError(
                _("Give the point as (x, y) in the link's axes. For a named one, use position.")
            ) from None

    def _travel(self, name: str) -> Quantity:
        slide = look_up(name, self.mechanism.slides, _("There is no slide {name}."))
        return slide_travel(self._state, slide)


@dataclass(frozen=True, eq=False, repr=False)
class Pose(_Placed):
    """One assembly at one input, as `assemble` lists them. Metres and radians.

    `input` is the driver's angle or travel, and `mechanism` the mechanism that it belongs to.

    >>> import mechkit as mk
    >>> pose = mk.assemble(mk.FourBar(7, 1, 5, 5).mechanism(), 0)[0]
    >>> pose.position("C").round(6).tolist(), round(pose.angle("coupler"), 4)
    ([4.0, 4.0], 0.9273)
    """

    input: float

    def __repr__(self) -> str:
        return f"<Pose of {self.mechanism.name!r} at {self.input:.6g}>"

    def position(self, point: str) -> Array:
        """The (x, y) of a named point in the frame's axes, in metres: shape (2,)."""
        return xy(self._named_point(point))

    def point(self, link: str, local: Vector) -> Array:
        """The (x, y) of any point of a link: shape (2,). `local` is in its own axes, in metres."""
        return xy(self._point(link, local))

    def angle(self, link: str) -> float:
        """The angle of the link's x axis in radians, within ±π; the driver's is the input."""
        if self.mechanism.driver == Coordinate("link", link):
            return self.input
        return float(np.angle(self._placement(link).turn))

    def slide_travel(self, slide: str) -> float:
        """How far the sliding link's origin is along its guide from `through`, in metres."""
        return float(self._travel(slide))


@dataclass(frozen=True, eq=False, repr=False)
class Motion(_Placed):
    """The motion of every link and point at n inputs, as `sweep` gives it. SI units and radians.

    Each call gives one row for each input: a vector has the shape (n, 2), and all else (n,).
    Counter-clockwise is positive. `inputs`, `speed` and `input_acceleration` are the driver's, and
    `mechanism` is the mechanism that moves.

    >>> import mechkit as mk
    >>> motion = mk.sweep(mk.FourBar(7, 1, 5, 5).mechanism(), np.radians(range(360)), speed=6)
    >>> motion.position("C").shape, motion.omega("rocker").shape
    ((360, 2), (360,))
    >>> speeds = np.hypot(*motion.velocity("C").T)  # m/s, at each degree
    >>> float(speeds[0].round(6))
    5.0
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
        """The (x, y) of a named point in the frame's axes, in metres: shape (n, 2).

        >>> import mechkit as mk
        >>> motion = mk.sweep(mk.FourBar(7, 1, 5, 5).mechanism(), [0], speed=6)
        >>> motion.position("C").round(6).tolist()
        [[4.0, 4.0]]
        """
        return self._vectors(self._named_point(point), 0)

    def velocity(self, point: str) -> Array:
        """The velocity (vx, vy) of a named point, in m/s: shape (n, 2).

        >>> import mechkit as mk
        >>> motion = mk.sweep(mk.FourBar(7, 1, 5, 5).mechanism(), [0], speed=6)
        >>> motion.velocity("C").round(6).tolist()
        [[4.0, 3.0]]
        """
        return self._vectors(self._named_point(point), 1)

    def acceleration(self, point: str) -> Array:
        """The acceleration (ax, ay) of a named point, in m/s²: shape (n, 2).

        >>> import mechkit as mk
        >>> motion = mk.sweep(mk.FourBar(7, 1, 5, 5).mechanism(), [0], speed=6)
        >>> motion.acceleration("B")[:, 0].round(6).tolist()  # ω²·r, towards the pivot
        [-36.0]
        """
        return self._vectors(self._named_point(point), 2)

    def point(self, link: str, local: Vector, order: int = 0) -> Array:
        """The motion of any point of a link, in the frame's axes: shape (n, 2).

        `local` is its (x, y) in the link's own axes, in metres. `order` 0 gives the position in m,
        1 the velocity in m/s, and 2 the acceleration in m/s².

        >>> import mechkit as mk
        >>> motion = mk.sweep(mk.FourBar(7, 1, 5, 5).mechanism(), [0], speed=6)
        >>> motion.point("coupler", (2.5, 0)).round(6).tolist()  # its middle
        [[2.5, 2.0]]
        """
        return self._vectors(self._point(link, local), order)

    def angle(self, link: str) -> Array:
        """The angle of the link's x axis, in radians: shape (n,).

        It is within ±π at the sketch and counts whole turns from there, so it never jumps. The
        driver's angle is the input.
        """
        turn = self._placement(link).turn
        if self.mechanism.driver == Coordinate("link", link):
            return self.inputs.copy()
        angle = np.angle(value(turn))
        whole_turns = np.round((self._branch.rough_angle(link, self.inputs) - angle) / TURN)
        return angle + TURN * whole_turns

    def omega(self, link: str) -> Array:
        """The link's angular velocity in rad/s, counter-clockwise positive: shape (n,).

        >>> import mechkit as mk
        >>> motion = mk.sweep(mk.FourBar(7, 1, 5, 5).mechanism(), [0], speed=6)
        >>> motion.omega("rocker").round(6).tolist()
        [-1.0]
        """
        return self._turning(link, 1)

    def epsilon(self, link: str) -> Array:
        """The link's angular acceleration in rad/s², counter-clockwise positive: shape (n,)."""
        return self._turning(link, 2)

    def slide_travel(self, slide: str, order: int = 0) -> Array:
        """How far the sliding link's origin is along its guide from `through`: shape (n,).

        `order` 0 gives the travel in m, 1 the sliding velocity in m/s, and 2 the sliding
        acceleration in m/s². All are relative to the guide.
        """
        return self._in_time(self._travel(slide), order)

    def coordinate(self, which: Coordinate, order: int = 0) -> Array:
        """A link's angle or a slide's travel, whichever is named: shape (n,).

        `which` is `Coordinate("link", name)` or `Coordinate("slide", name)`. `order` 0 gives the
        value in rad or m, 1 its velocity, and 2 its acceleration.
        """
        if not isinstance(which, Coordinate):
            raise InputError(
                _('Name the output as Coordinate("slide", name) or Coordinate("link", name).')
            )
        if which.kind == "slide":
            return self.slide_travel(which.name, order)
        return self._turning(which.name, order) if order else self.angle(which.name)

    def at_speed(self, speed: Quantity, acceleration: Quantity = 0.0) -> "Motion":
        """The same poses with another speed and acceleration of the driver, as a new motion.

        Each is one number, or one for each input. Nothing is solved again, so on a special position
        the side that the motion arrived from is kept.
        """
        return replace(
            self,
            speed=per_input("speed", speed, len(self.inputs)),
            input_acceleration=per_input("acceleration", acceleration, len(self.inputs)),
            _finer=None,
        )

    def analogues(self) -> "Motion":
        """The same poses at unit speed, where rates are derivatives with respect to the input.

        So `omega` gives a link's velocity ratio dφ/dq, and `velocity` a point's ds/dq.
        """
        return self.at_speed(1.0)

    def _turning(self, link: str, order: int) -> Array:
        turn = terms_of(self._placement(link).turn, len(self.inputs))
        # Seen from the link itself, the rotation's imaginary terms are those of its angle.
        return self._rate((turn * turn[0].conjugate()).imag, order)

    def _vectors(self, point: Quantity, order: int) -> Array:
        return self._in_time(point, order).view(float).reshape(-1, 2)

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
    """Refuse anything but a motion, with advice on how to get one."""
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
    """The number of the pose that is nearest to the sketched one: the frame for a still picture."""
    offsets = centred(motion.inputs - motion.mechanism.sketch.input, motion._branch.period)
    return int(abs(offsets).round(12).argmin())  # of the same pose a cycle apart, the first
