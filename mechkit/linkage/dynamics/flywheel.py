"""The flywheel for a given fluctuation of speed, by the energy–mass (Wittenbauer) diagram."""

from dataclasses import dataclass
from numbers import Real

import numpy as np

from ...errors import InputError
from ...i18n import _
from ..forces.applied_timing import load_cycle
from ..model import Mechanism
from ..motion.arguments import per_input
from ..motion.kinematics import sweep, travel
from .equation import Run, integrate_motion
from .friction_loop import settle_friction
from .reduction import integration_nodes, reduce_to_input, running_integral


@dataclass(frozen=True)
class Tangent:
    """The line ΔT = intercept + slope·J of the speed ω, where slope = ω²/2.

    It touches the energy–mass curve at `touches` = (J, ΔT).
    """

    slope: float
    intercept: float
    touches: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Flywheel:
    """One steady cycle under a constant drive. The arrays follow the motion over `inputs`.

    `inertia` is the flywheel's, in kg·m², `drive` the constant moment in N·m, and `start_speed` the
    speed in rad/s at the first input. Works are in joules, counted from that input.
    """

    mechanism: Mechanism
    inertia: float  # of the flywheel; 0 if the links alone keep the speed even enough
    drive: float
    start_speed: float
    inputs: np.ndarray
    reduced_inertia: np.ndarray  # of the links and the motor's rotor
    reduced_moment: np.ndarray  # of weights, loads and friction
    load_work: np.ndarray  # of that moment
    drive_work: np.ndarray
    fastest: Tangent
    slowest: Tangent

    @property
    def energy(self) -> np.ndarray:
        """The gain ΔT of kinetic energy. Against `reduced_inertia` it is the energy–mass curve."""
        return self.drive_work + self.load_work

    def run(self) -> Run:
        """The cycle integrated with this flywheel and drive. Its `fluctuation` checks δ."""
        return integrate_motion(
            self.mechanism, self.inputs, self.start_speed, self.drive, self.inertia
        )


def size_flywheel(
    mech: Mechanism, speed: float, delta: float, start: float | None = None, count: int = 361
) -> Flywheel:
    """The flywheel that keeps a crank within speed·(1 ± δ/2), over a cycle from `start`.

    `speed` is the mean speed in rad/s, negative for clockwise, and `start` an angle in radians. The
    cycle is as long as the loads need to repeat: two turns for a four-stroke engine. The result is
    a `Flywheel`, whose curves have `count` values each.

    >>> from mechkit.chapters.your_mechanism import machine
    >>> wheel = size_flywheel(machine("slider_crank"), speed=20, delta=0.05)
    >>> round(wheel.run().fluctuation, 4)
    0.05
    """
    _check_request(mech, speed, delta)
    direction = float(np.sign(speed))
    cycle = load_cycle(mech, count)
    inputs = direction * (cycle - cycle[0]) + per_input(
        "start", cycle[0] if start is None else start, 1
    )
    nodes = integration_nodes(mech, inputs, direction, "pass", fine=True)
    path = sweep(mech, nodes, direction)
    reduced = reduce_to_input(path)
    turned = nodes - nodes[0]
    rows = np.searchsorted(direction * nodes, direction * inputs)

    def move_against(friction: np.ndarray) -> tuple[np.ndarray, np.ndarray, Flywheel]:
        work = reduced.work + running_integral(friction, nodes)
        drive = -work[-1] / turned[-1]
        gain = work + drive * turned
        fastest = _tangent(reduced.inertia, gain, speed * (1 + delta / 2), side=1)
        slowest = _tangent(reduced.inertia, gain, speed * (1 - delta / 2), side=-1)
        flywheel = max(0.0, (fastest.intercept - slowest.intercept) / (delta * speed**2))
        inertia = reduced.inertia + flywheel
        if not inertia.min() > 0:
            raise InputError(_("The links have no masses and no loads to size a flywheel for."))
        if flywheel:
            initial = flywheel * fastest.slope - fastest.intercept
        else:
            initial = _centred_energy(inertia, gain, speed, fastest, slowest)
        speeds = direction * np.sqrt(2 * (initial + gain) / inertia)
        moment = reduced.moment + friction
        surplus = drive + moment - reduced.inertia_slope * speeds**2 / 2
        wheel = Flywheel(
            mechanism=mech,
            inertia=flywheel,
            drive=float(drive),
            start_speed=float(speeds[0]),
            inputs=inputs,
            reduced_inertia=reduced.inertia[rows],
            reduced_moment=moment[rows],
            load_work=work[rows],
            drive_work=drive * turned[rows],
            fastest=fastest,
            slowest=slowest,
        )
        return speeds, surplus / inertia, wheel

    return settle_friction(path, move_against)[2]


def _check_request(mech: Mechanism, speed: float, delta: float) -> None:
    if travel(mech) is not None or mech.range or mech.driver.kind != "link":
        raise InputError(_("A flywheel needs an input link that makes full turns."))
    if not (isinstance(speed, Real) and 0 < abs(speed) < np.inf):
        raise InputError(_("The mean speed must be a finite number other than zero."))
    if not (isinstance(delta, Real) and 0 < delta < 1):
        raise InputError(_("The fluctuation δ must lie between 0 and 1: write 5 % as 0.05."))


def _tangent(inertia: np.ndarray, gain: np.ndarray, speed: float, side: int) -> Tangent:
    intercepts = gain - inertia * speed**2 / 2
    row = np.argmax(side * intercepts)
    return Tangent(speed**2 / 2, float(intercepts[row]), (float(inertia[row]), float(gain[row])))


def _centred_energy(
    inertia: np.ndarray, gain: np.ndarray, speed: float, fastest: Tangent, slowest: Tangent
) -> float:
    """With no flywheel: the initial energy that puts `speed` midway between the extremes."""
    low, high = -slowest.intercept, -fastest.intercept
    for _step in range(50):
        middle = (low + high) / 2
        speeds = np.sqrt(2 * (middle + gain) / inertia)
        too_slow = speeds.min() + speeds.max() < 2 * abs(speed)
        low, high = (middle, high) if too_slow else (low, middle)
    return middle
