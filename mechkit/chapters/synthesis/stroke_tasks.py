"""The exercises on the transmission angle, the stroke and the time ratio."""

import math

from ...exercise import Data, Design, Draw, InOrder, Number, Slip, Task
from ...fourbar import FourBar, Zone
from ...i18n import N_, _
from .analysis import Performance, of_crank_rocker, of_slider_crank, transmission_angle
from .design_answers import Drawn, in_millimetres, require_lengths
from .quick_return import lever_lengths, overlap_angle, rocker_family, slider_extremes

# How closely a design must meet its conditions. The statements give the same figures.
STROKE_SHARE, RATIO_ERROR, SWING_ERROR = 0.01, 0.01, 0.5


def _shortfall(found: Performance, stroke: float, ratio: float, pressure: float) -> str | None:
    """What analysis says of a design, and the first condition that it does not meet."""
    rocks = found.unit == "°"
    if abs(found.stroke - stroke) > (SWING_ERROR if rocks else STROKE_SHARE * stroke):
        fault = (
            _("The swing is not the given one.") if rocks else _("The stroke is not the given one.")
        )
    elif abs(found.time_ratio - ratio) > RATIO_ERROR:
        fault = _("The time ratio is not the given one.")
    elif found.pressure_angle > pressure:
        fault = _("It moves as asked, but passes the force badly. Move the pivot A along its arc.")
    else:
        return None
    return fault + " " + _("Check by analysis: {performance}.").format(performance=found)


def _crank_rocker(draw: Draw) -> Drawn:
    a, b = draw.steps(210, 320, 10), draw.steps(40, 100, 5)
    bar = FourBar(a, b, draw.steps(120, 300, 10), draw.steps(100, 250, 10))
    if bar.zone is not Zone.CRANK_ROCKER:
        return None
    least, other = sorted(transmission_angle(bar, angle) for angle in (0, math.pi))
    if least < 15 or other - least < 3 or abs(least - 45) < 2:
        return None
    return {name: int(length) for name, length in zip("abcd", bar.lengths)}


def _angles_along_frame(data: Data) -> list[float]:
    return [transmission_angle(FourBar(**vars(data)), angle) for angle in (0, math.pi)]


TRANSMISSION = Task(
    id="synthesis.transmission",
    title=N_("The worst transmission angle"),
    statement=N_(
        "A crank-rocker has $a$ = {a} mm, $b$ = {b} mm, $c$ = {c} mm and $d$ = {d} mm. Find its "
        "least transmission angle over a turn of the crank $b$."
    ),
    data=_crank_rocker,
    solve=lambda data: min(_angles_along_frame(data)),
    answer=Number("°", within=0.3, name="γ"),
    slips=(
        Slip(
            N_("This is the pressure angle. The transmission angle is 90° less it."),
            lambda data: 90 - min(_angles_along_frame(data)),
        ),
        Slip(
            N_("The crank lies along the frame twice in a turn. The other position is worse."),
            lambda data: max(_angles_along_frame(data)),
        ),
        Slip(
            N_("The transmission angle is acute: take 180° less the angle BCD."),
            lambda data: 180 - min(_angles_along_frame(data)),
        ),
    ),
    hints=(
        N_("The angle BCD is least when BD = a − b, and greatest when BD = a + b."),
        N_("Find both by the cosine law, make each acute, and take the smaller."),
    ),
)


def _best_slider_crank(data: Data) -> tuple[float, float, float]:
    """The best of the offsets from 0.2·H to 0.6·H."""
    offsets = [data.H * tenths / 10 for tenths in range(2, 7)]
    ends = [slider_extremes(data.H, data.K, offset) for offset in offsets]
    designs = [(each.crank, each.coupler, offset) for each, offset in zip(ends, offsets)]
    return min(designs, key=lambda design: of_slider_crank(*design).pressure_angle)


def _saw(draw: Draw) -> Drawn:
    data = {"H": draw.steps(110, 390, 20), "K": draw.steps(1.08, 1.3, 0.02)}
    best = of_slider_crank(*_best_slider_crank(Data(**data)))
    return data | {"theta": math.ceil(best.pressure_angle + 1)}


def _judge_slider_crank(data: Data, design: tuple[float, float, float]) -> str | None:
    require_lengths(design[:2])
    return _shortfall(of_slider_crank(*design), data.H, data.K, data.theta)


SLIDER_CRANK = Task(
    id="synthesis.slider_crank",
    title=N_("Design: the drive of a hacksaw"),
    statement=N_(
        "Design an offset slider-crank with the stroke $H$ = {H} mm, to within 1 %, and the time "
        "ratio $K$ = {K}, to within 0.01. Its pressure angle must nowhere exceed "
        "$[\\theta]$ = {theta}°. Choose the offset $e$, and find the crank $r$ and the rod $l$."
    ),
    data=_saw,
    solve=_best_slider_crank,
    answer=Design(in_millimetres("r", "l", "e"), _judge_slider_crank),
    hints=(
        N_("Every offset gives its own r and l. Start with e = 0.4·H."),
        N_("The greatest pressure angle has sin θ = (r + e)/l. If it is too large, try another e."),
    ),
)


def _shaper(draw: Draw) -> Drawn:
    H, K, AC = draw.steps(250, 650, 20), draw.steps(1.3, 2, 0.05), draw.steps(200, 500, 20)
    crank, lever = lever_lengths(H, K, AC)
    return {"H": H, "K": K, "AC": AC} if 1.1 < lever / (AC + crank) < 1.6 else None


def _with_sine(data: Data, sine: float) -> tuple[float, float]:
    return data.AC * sine, data.H / (2 * sine)


SLOTTED_LEVER = Task(
    id="synthesis.slotted_lever",
    title=N_("The slotted lever of a shaper"),
    statement=N_(
        "The ram of a shaper has the stroke $H$ = {H} mm and the time ratio $K$ = {K}. The pivots "
        "of the crank and the slotted lever are $AC$ = {AC} mm apart. Find the lengths of the "
        "crank $AB$ and the lever $CD$."
    ),
    data=_shaper,
    solve=lambda data: lever_lengths(data.H, data.K, data.AC),
    answer=InOrder(*[Number("mm", tolerance=0.005)] * 2, names=("AB", "CD")),
    slips=(
        Slip(
            N_("The lever leans from the axis by half its swing: use β/2, not β."),
            lambda data: _with_sine(data, math.sin(overlap_angle(data.K))),
        ),
        Slip(
            N_("The right angle is at B, so AC is the hypotenuse: use the sine, not the tangent."),
            lambda data: _with_sine(data, math.tan(overlap_angle(data.K) / 2)),
        ),
    ),
    hints=(
        N_("Find β from K. The lever swings through the same angle."),
        N_("In an extreme position the crank is square to the lever, and D is H/2 from the axis."),
    ),
)


def _best_crank_rocker(data: Data) -> FourBar:
    family = rocker_family(data.d, math.radians(data.psi), data.K, step=4).values()
    return min(family, key=lambda bar: of_crank_rocker(bar).pressure_angle)


def _rocker(draw: Draw) -> Drawn:
    data = {"d": draw.steps(100, 240, 20), "psi": draw.steps(30, 60, 2)}
    data["K"] = draw.steps(1.08, 1.3, 0.02)
    best = of_crank_rocker(_best_crank_rocker(Data(**data)))
    return data | {"gamma": math.floor(best.transmission_angle - 1.5)}


def _judge_crank_rocker(data: Data, design: tuple[float, float, float]) -> str | None:
    require_lengths(design)
    found = of_crank_rocker(FourBar(*design, data.d))
    return _shortfall(found, data.psi, data.K, 90 - data.gamma)


CRANK_ROCKER = Task(
    id="synthesis.crank_rocker",
    title=N_("Design: a crank-rocker with a quick return"),
    statement=N_(
        "A rocker of length $d$ = {d} mm must swing through $\\psi$ = {psi}°, to within 0.5°, with "
        "the time ratio $K$ = {K}, to within 0.01. The transmission angle must nowhere fall below "
        "$[\\gamma]$ = {gamma}°. Find the frame $a$, the crank $b$ and the coupler $c$."
    ),
    data=_rocker,
    solve=lambda data: _best_crank_rocker(data).lengths[:3],
    answer=Design(in_millimetres("a", "b", "c"), _judge_crank_rocker),
    hints=(
        N_("The whole family has the right swing and K. Only the transmission angle differs."),
        N_("Put your data into the explorer of the family, and find δ for the highest γ."),
    ),
)
