"""The slider for the speed of any mechanism's input, and the round step of such a slider."""

import math

from ..i18n import _
from ..limits import MAX_NUMBER
from ..linkage.model import Mechanism
from .drawing.units import in_si
from .widgets.controls import Slider

ANY_NUMBER = (-MAX_NUMBER, MAX_NUMBER)
# In rad/s and m/s, for a file that gives no speed.
USUAL_SPEEDS = {"link": 10.0, "slide": 0.1}


def slider_step(span: float) -> float:
    """1, 2 or 5 times a power of ten, for 100 to 250 steps over the span."""
    power = 10.0 ** math.floor(math.log10(span / 100))
    return float(f"{max(k * power for k in (1, 2, 5) if k * power <= span / 99):.1g}")


def speed_slider(mechanism: Mechanism, speed: float | None) -> Slider:
    """The input's speed, starting at `speed`, or else at the file's."""
    kind, project = mechanism.driver.kind, mechanism.project
    if kind == "link":
        label, unit = _("Speed ω_1"), _("rad/s")
        given = in_si(project.rpm, "rpm") if project.rpm else project.omega
    else:
        label, unit, given = _("Speed v_1"), _("m/s"), project.speed
    if speed is None:
        falling = mechanism.range and mechanism.range[1] < mechanism.range[0]
        speed = given or USUAL_SPEEDS[kind] * (-1 if falling else 1)
    start = Slider("speed", label, 0, *ANY_NUMBER, 1).accept(speed)
    top = 5 * abs(start) or USUAL_SPEEDS["link"]
    step = slider_step(2 * top)
    top = float(f"{math.ceil(top / step - 1e-9) * step:.12g}")
    return Slider("speed", label, start, -top, top, step, unit=unit, reach=ANY_NUMBER)
