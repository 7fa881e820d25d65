"""The three constructions from a stroke and a time ratio, drawn a line at a time."""

import cmath
import math

import numpy as np

from ...i18n import _
from ...linkage import Mechanism, Motion
from ...linkage.motion.results import xy
from ...view import (
    Circle,
    Explorer,
    Label,
    Line,
    Scene,
    Shape,
    Slider,
    number,
    place,
)
from ...view.drawing.annotations import angle_arc, dimension, right_angle
from ...view.widgets.controls import Setting, Stepper
from .analysis import of_crank_rocker, of_slider_crank
from .mechanisms import four_bar_at, shaper, slider_crank
from .quick_return import (
    Extremes,
    lever_lengths,
    overlap_angle,
    ray_limits,
    rocker_extremes,
    rocker_lengths,
    slider_extremes,
)
from .running import LETTERS, length_slider
from .stages import Stage, angle, in_degrees, in_mm, line, point, spot, staged_scene


def ratio_slider(value: float, high: float) -> Slider:
    """The time ratio K. At K = 1 the constructions have no circle, so it starts above."""
    return Slider("K", _("Time ratio K"), value, 1.05, high, 0.01, reach=(1.01, high))


def rocker_sliders() -> list[Slider]:
    """The data of a crank-rocker, and the choice of its pivot A."""
    return [
        length_slider("d", _("Rocker d"), 150, 80, 250),
        Slider("psi", _("Swing ψ"), 50, 20, 90, 1, unit="°", reach=(5, 120)),
        ratio_slider(1.2, 1.6),
        Slider("delta", _("Angle δ"), 35, -60, 69, 1, unit="°", reach=(-89, 89)),
    ]


def slider_crank_steps() -> Explorer:
    """The offset slider-crank from its stroke H, its time ratio K and its offset e."""
    controls = [
        length_slider("H", _("Stroke H"), 200, 100, 400),
        ratio_slider(1.25, 1.6),
        length_slider("e", _("Offset e"), 80, 10, 200),
    ]
    steps = Stepper("step", _("Step"), 7)
    return Explorer(_draw_slider_crank, [*controls, steps], name="slider_crank_synthesis")


def slotted_lever_steps() -> Explorer:
    """The shaper's slotted lever from its stroke H, its time ratio K and its frame AC."""
    controls = [
        length_slider("H", _("Stroke H"), 400, 300, 600),
        ratio_slider(1.5, 2.5),
        length_slider("AC", _("Frame AC"), 350, 150, 450),
    ]
    steps = Stepper("step", _("Step"), 6)
    return Explorer(_draw_slotted_lever, [*controls, steps], name="slotted_lever_synthesis")


def crank_rocker_steps() -> Explorer:
    """The crank-rocker from its rocker d, its swing ψ and its time ratio K."""
    controls: list[Setting] = [*rocker_sliders(), Stepper("step", _("Step"), 7)]
    return Explorer(_draw_crank_rocker, controls, name="crank_rocker_synthesis")


def _overlap_row(time_ratio: float) -> dict[str, str]:
    return {"β = 180°·(K − 1)/(K + 1)": in_degrees(overlap_angle(time_ratio))}


def _circle_stages(ends: Extremes, time_ratio: float, chord: str) -> list[Stage]:
    """From the points C₁ and C₂ to the circle from which they are seen β apart."""
    near, far, centre = ends.near, ends.far, ends.centre
    middle, radius = (near + far) / 2, abs(far - centre)
    size = abs(far - near)
    return [
        Stage(
            _("Draw the perpendicular bisector of C₁C₂. The centre O will lie on it."),
            [
                line(middle, middle + 1.1 * (centre - middle), dash="dashdot"),
                *right_angle(spot(middle), spot(near - middle), spot(centre - middle), size / 16),
            ],
            {},
        ),
        Stage(
            _("From C₂ draw a line at 90° − β to C₂C₁. It meets the bisector at O."),
            [
                line(far, centre),
                *angle(centre, middle, far, radius / 5, "β"),
                *point(centre, "O"),
            ],
            _overlap_row(time_ratio),
        ),
        Stage(
            _("Draw the circle about O. From its long arc, C₁C₂ is seen at the angle β."),
            [
                Circle(spot(centre), radius, fit=False),
                Label(spot((far + centre) / 2), "R", italic=True),
            ],
            {f"R = {chord}/(2 sin β)": in_mm(radius)},
        ),
    ]


def _lengths_stage(ends: Extremes, crank: str, coupler: str) -> Stage:
    """The two extreme positions, which give the crank and the coupler."""
    pivot, (folded, stretched) = ends.pivot, ends.pins
    return Stage(
        _("Join A to C₁ and C₂. The crank and the coupler fold on AC₁ and stretch out on AC₂."),
        [
            Circle(spot(pivot), ends.crank, dash="dashed"),
            line(folded, ends.near),
            line(pivot, ends.far),
            *angle(pivot, ends.far, ends.near, 0.7 * abs(ends.near - pivot), "β"),
            *point(folded, "B_1"),
            *point(stretched, "B_2"),
        ],
        {
            "AC₁": in_mm(ends.coupler - ends.crank),
            "AC₂": in_mm(ends.coupler + ends.crank),
            f"{crank} = (AC₂ − AC₁)/2": in_mm(ends.crank),
            f"{coupler} = (AC₂ + AC₁)/2": in_mm(ends.coupler),
        },
    )


def _rod_angle(motion: Motion) -> list[Shape]:
    """The pressure angle at C, between the guide and the rod."""
    B, C = place(motion, "B"), place(motion, "C")
    rod = (C - B) @ (1, 1j)
    return angle_arc(C, np.pi, np.pi + np.angle(rod), 0.35 * abs(rod[0]), "θ", "purple")


def _draw_slider_crank(H: float, K: float, e: float, step: int) -> Scene:
    ends = slider_extremes(H, K, e)
    near, far = ends.near, ends.far
    stages = [
        Stage(
            _("On the guide, mark the slider's extreme positions C₁ and C₂, the stroke H apart."),
            [
                line(1j * e - ends.crank, far + H / 5),
                *point(near, "C_1"),
                *point(far, "C_2"),
                *dimension(spot(near), spot(far), "H", offset=H / 5),
            ],
            {"H": in_mm(H)},
        ),
        *_circle_stages(ends, K, "H"),
        Stage(
            _("Draw a line at the offset e from the guide. It cuts the circle at the pivot A."),
            [
                line(-ends.crank, far.real + H / 5, dash="dashed"),
                *point(0j, "A"),
                *dimension((far.real, 0), spot(far), "e", offset=-H / 6),
            ],
            {"e": in_mm(e)},
        ),
        _lengths_stage(ends, "r", "l"),
    ]
    result = _("Check by analysis: {performance}.").format(
        performance=of_slider_crank(ends.crank, ends.coupler, e)
    )
    mech = slider_crank(ends.crank, ends.coupler, e)
    return staged_scene(stages, step, mech, result, _rod_angle, lengths={"AB": "r", "BC": "l"})


def _draw_slotted_lever(H: float, K: float, AC: float, step: int) -> Scene:
    crank, lever = lever_lengths(H, K, AC)
    half, pivot = overlap_angle(K) / 2, -1j * AC
    ways = [1j * cmath.rect(1, side * half) for side in (1, -1)]
    left, right = (pivot + lever * way for way in ways)
    feet = [pivot + AC * math.cos(half) * way for way in ways]
    arc = pivot + 1j * lever * np.exp(1j * np.linspace(-half, half, 25))
    mech = shaper(crank, AC, lever)
    guide, rod = (mech.dimensions[name].value for name in ("h", "DE"))
    stages = [
        Stage(
            _("From the lever's pivot C draw its extreme positions. The swing ψ equals β."),
            [
                line(pivot, pivot + 1j * max(lever, AC + crank), dash="dashdot"),
                line(left, pivot, right),
                *angle(pivot, right, left, min(AC, lever) / 3, "ψ"),
                *point(pivot, "C"),
            ],
            _overlap_row(K),
        ),
        Stage(
            _("Fit a chord as long as the stroke H between them. Its ends give the lever CD."),
            [
                line(left, right),
                *point(left, "D_1"),
                *point(right, "D_2"),
                *dimension(spot(left), spot(right), "H", offset=H / 4),
            ],
            {"CD = H/(2 sin(β/2))": in_mm(lever)},
        ),
        Stage(
            _("Mark A on the axis, and drop a perpendicular from it on each extreme position."),
            [
                line(feet[0], 0j, feet[1]),
                *right_angle(spot(feet[0]), spot(-feet[0]), spot(ways[0]), crank / 6),
                *right_angle(spot(feet[1]), spot(-feet[1]), spot(ways[1]), crank / 6),
                *point(0j, "A"),
                *point(feet[0], "B_1"),
                *point(feet[1], "B_2"),
            ],
            {"AC": in_mm(AC)},
        ),
        Stage(
            _("They are the crank. Its circle has an arc of 180° + β above and 180° − β below."),
            [Circle((0, 0), crank, dash="dashed")],
            {"AB = AC·sin(β/2)": in_mm(crank)},
        ),
        Stage(
            _("Lay the ram's guide halfway between the chord and the top of the arc of D."),
            [
                Line(xy(arc), width=1.3, dash="dashed"),
                line(complex(-H / 2, guide), complex(H / 2 + 1.2 * rod, guide)),
            ],
            {f"DE = {number(rod / lever, 1)}·CD": in_mm(rod)},
        ),
    ]
    result = _("The slow stroke takes {slow}° of the crank's turn, and the quick one {quick}°.")
    slow = 180 + 2 * math.degrees(half)
    result = result.format(slow=number(slow, 1), quick=number(360 - slow, 1))
    if lever <= AC + crank:
        result = _("The block runs off the end of the lever: CD < AC + AB. Shorten the frame AC.")
    return staged_scene(stages, step, mech, result)


def rocker_verdict(d: float, psi: float, K: float, delta: float) -> str:
    """What analysis says of the crank-rocker that the construction gives. Angles in degrees."""
    low, high = (round(math.degrees(end), 6) for end in ray_limits(math.radians(psi), K))
    if not low < delta < high:
        return _(
            "One assembly does not serve both C₁ and C₂, so the swing and K are not the given "
            "ones. Keep δ between {low}° and {high}°."
        ).format(low=number(low, 1), high=number(high, 1))
    bar = rocker_lengths(rocker_extremes(d, math.radians(psi), K, math.radians(delta)))
    return _("Check by analysis: {performance}.").format(performance=of_crank_rocker(bar))


def rocker_mechanism(ends: Extremes) -> Mechanism:
    """The crank-rocker where it was constructed, in the assembly that holds C₂."""
    return four_bar_at(ends.pivot, ends.pins[1], ends.far, 0j)


def _draw_crank_rocker(d: float, psi: float, K: float, delta: float, step: int) -> Scene:
    ends = rocker_extremes(d, math.radians(psi), K, math.radians(delta))
    near, far, pivot = ends.near, ends.far, ends.pivot
    stages = [
        Stage(
            _("From the pivot D draw the rocker in its extreme positions, the swing ψ apart."),
            [
                line(near, 0j, far, near),
                *angle(0j, far, near, d / 3, "ψ"),
                *point(0j, "D"),
                *point(near, "C_1"),
                *point(far, "C_2"),
            ],
            {"C₁C₂ = 2d·sin(ψ/2)": in_mm(abs(far - near))},
        ),
        *_circle_stages(ends, K, "C₁C₂"),
        Stage(
            _("Choose A on the circle: here, on the line from C₂ at the angle δ to the chord."),
            [
                line(far, pivot),
                line(pivot, 0j, dash="dashed"),
                *angle(far, near, pivot, 0.4 * abs(far - near), "δ"),
                *point(pivot, "A"),
            ],
            {"a = AD": in_mm(abs(pivot))},
        ),
        _lengths_stage(ends, "b", "c"),
    ]
    result = rocker_verdict(d, psi, K, delta)
    return staged_scene(stages, step, rocker_mechanism(ends), result, lengths=LETTERS)
