"""What a finished mechanism does: its stroke, its time ratio and its worst pressure angle.

`measure` asks the solver, so it takes any mechanism. The two closed forms are quick enough to run
over a whole family of designs, or over every variant of a task.
"""

import math
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...fourbar import FourBar, Zone
from ...i18n import _
from ...linkage import Mechanism, stroke, sweep, travel
from ...linkage.output import default_output
from ...linkage.transmission import pressure_angles
from ...view import in_unit, number, unit_name

SAMPLES = 1441  # over a turn, in search of the worst pressure angle


class Performance(NamedTuple):
    """The output's `stroke` in `unit`, its `time_ratio`, and the worst `pressure_angle` in degrees.

    The stroke of a rocker is its swing, and its unit is "°". `print` gives all of them in one line.
    """

    stroke: float
    time_ratio: float
    pressure_angle: float
    unit: str

    @property
    def transmission_angle(self) -> float:
        """The least transmission angle over a turn, in degrees."""
        return 90 - self.pressure_angle

    def __str__(self) -> str:
        size = number(self.stroke, 1)
        travelled = f"ψ = {size}°" if self.unit == "°" else f"H = {size} {unit_name(self.unit)}"
        return _("{stroke}; K = {K}; greatest θ = {theta}°; least γ = {gamma}°").format(
            stroke=travelled,
            K=number(self.time_ratio, 3),
            theta=number(self.pressure_angle, 1),
            gamma=number(self.transmission_angle, 1),
        )


def measure(mech: Mechanism) -> Performance:
    """Turn the crank of any mechanism once, and find the `Performance` of its output.

    The stroke is in the file's unit, or in degrees for a rocker. The pressure angle is the worst
    of all groups over the whole turn.

    >>> import mechkit as mk
    >>> print(measure(mk.FourBar(200, 70, 190, 150).mechanism()))
    ψ = 58.2°; K = 1.159; greatest θ = 47.0°; least γ = 43.0°
    """
    if not isinstance(mech, Mechanism):
        raise InputError(_("Give a mechanism, such as mk.FourBar(a, b, c, d).mechanism()."))
    if mech.driver.kind != "link" or mech.range or travel(mech):
        raise InputError(_("The input link does not make full turns, so there is no time ratio."))
    output = default_output(mech)
    ends = stroke(mech, output)
    unit = "°" if output.kind == "link" else mech.unit
    rise = (ends.input_at_high - ends.input_at_low) % math.tau
    angles = pressure_angles(sweep(mech, np.linspace(0, math.tau, SAMPLES)))
    worst = np.nanmax([np.zeros(SAMPLES), *angles.values()])
    size = in_unit(ends.high - ends.low, unit)
    return Performance(size, _time_ratio(rise - math.pi), math.degrees(worst), unit)


def _time_ratio(overlap: float) -> float:
    return (math.pi + abs(overlap)) / (math.pi - abs(overlap))


def _corner(first: float, second: float, opposite: float) -> float:
    """The angle of a triangle between its sides `first` and `second`, by the cosine law."""
    cosine = (first**2 + second**2 - opposite**2) / (2 * first * second)
    return math.acos(min(max(cosine, -1), 1))


def transmission_angle(bar: FourBar, angle: float) -> float:
    """The acute angle between coupler and rocker in degrees, with b at `angle` radians from AD."""
    diagonal = math.hypot(bar.b * math.cos(angle) - bar.a, bar.b * math.sin(angle))
    corner = math.degrees(_corner(bar.c, bar.d, diagonal))
    return min(corner, 180 - corner)


def of_slider_crank(crank: float, rod: float, offset: float) -> Performance:
    """The performance of a slider-crank, from its two extreme positions."""
    offset = abs(offset)
    if crank + offset >= rod:
        raise InputError(_("The crank cannot make full turns: the rod must be longer than r + e."))
    near, far = (math.asin(offset / reach) for reach in (rod - crank, rod + crank))
    size = (rod + crank) * math.cos(far) - (rod - crank) * math.cos(near)
    worst = math.degrees(math.asin((crank + offset) / rod))
    return Performance(size, _time_ratio(near - far), worst, "mm")


def of_crank_rocker(bar: FourBar) -> Performance:
    """The performance of a four-bar whose link b is a crank, from its two extreme positions."""
    if bar.zone is not Zone.CRANK_ROCKER:
        raise InputError(_("These lengths do not make a crank-rocker with the crank b."))
    near, far = bar.c - bar.b, bar.c + bar.b
    swing = _corner(bar.a, bar.d, far) - _corner(bar.a, bar.d, near)
    overlap = _corner(bar.a, near, bar.d) - _corner(bar.a, far, bar.d)
    least = min(transmission_angle(bar, 0), transmission_angle(bar, math.pi))
    return Performance(math.degrees(swing), _time_ratio(overlap), 90 - least, "°")
