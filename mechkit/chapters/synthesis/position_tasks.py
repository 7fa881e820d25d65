"""The exercises on given positions: of the coupler, and of the input and the output."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, permutations

import numpy as np

from ...errors import InputError
from ...exercise import Data, Design, Draw, Task
from ...fourbar import FourBar
from ...fourbar.diagram import Array
from ...i18n import N_, _
from ...view import number
from .analysis import transmission_angle
from .design_answers import Drawn, in_millimetres, require_lengths
from .freudenstein import best_fit, four_bar_through, logarithm_law, output_errors, root_mean_square
from .three_positions import PLATE, Guidance, Position, guide, places

# How closely a design must meet its conditions. The statements give the same figures.
RADIUS_ERROR, PINS_APART, PIVOT_REACH = 0.5, 30, 200  # mm
PLATE_TRANSMISSION, POINT_ERROR = 30, 0.2  # degrees


def _positions(data: Data) -> list[Position]:
    return [(data.x1, data.y1, data.a1), (data.x2, data.y2, data.a2), (data.x3, data.y3, data.a3)]


def _judge_plate(data: Data, design: Sequence[float], spare: float = 0) -> str | None:
    """`spare` asks for that many degrees of transmission angle, and millimetres, in hand."""
    to_B, to_C, x_A, y_A, x_D, y_D = design
    if not (0 <= to_B <= PLATE and 0 <= to_C <= PLATE and abs(to_C - to_B) >= PINS_APART):
        return _("The pins must lie on the plate, at least 30 mm apart.")
    if max(math.hypot(x_A, y_A), math.hypot(x_D, y_D)) > PIVOT_REACH - spare:
        return _("A pivot is more than 200 mm from the origin. Try other pins.")
    B, C = (places(_positions(data), along) for along in (to_B, to_C))
    found = Guidance(complex(x_A, y_A), B, C, complex(x_D, y_D))
    for link, pivot, pins in (("AB", found.A, B), ("DC", found.D, C)):
        radii = [abs(pin - pivot) for pin in pins]
        if max(radii) - min(radii) > RADIUS_ERROR:
            message = _("The link {link} would have three different lengths: {lengths} mm.")
            return message.format(link=link, lengths="; ".join(number(r, 1) for r in radii))
    if found.fault:
        return found.fault
    if found.least_transmission < PLATE_TRANSMISSION + spare:
        message = _("On the way the transmission angle falls to {gamma}°. Try other pins.")
        return message.format(gamma=number(found.least_transmission, 1))
    return None


def _plate_design(data: Data, to_B: float, to_C: float) -> tuple[float, ...] | None:
    """The design with these pins, if it passes with enough to spare for rounding."""
    with suppress(InputError):
        found = guide(_positions(data), to_B, to_C)
        design = to_B, to_C, found.A.real, found.A.imag, found.D.real, found.D.imag
        return None if _judge_plate(data, design, spare=2) else design
    return None


def _plate_designs(data: Data) -> list[tuple[float, ...]]:
    """The first two that pass, of those whose pins stand on a coarse grid."""
    pins = permutations(range(0, PLATE + 1, 40), 2)
    return list(islice(filter(None, (_plate_design(data, *each) for each in pins)), 2))


def _plate(draw: Draw) -> Drawn:
    data = {"x1": draw.steps(-160, -110, 10), "y1": draw.steps(0, 50, 10)}
    data |= {"x2": draw.steps(-90, -40, 10), "y2": draw.steps(80, 130, 10)}
    data |= {"x3": draw.steps(10, 60, 10), "y3": draw.steps(70, 120, 10)}
    data["a1"] = draw.steps(15, 65, 10)
    data["a2"] = data["a1"] - draw.steps(10, 40, 5)
    data["a3"] = data["a2"] - draw.steps(0, 40, 5)
    return data if len(_plate_designs(Data(**data))) == 2 else None


THREE_POSITIONS = Task(
    id="synthesis.three_positions",
    title=N_("Design: a plate through three positions"),
    statement=N_(
        "A plate $MN$, 120 mm long, must pass in turn through three positions. Its end $M$ and its "
        "angle are $x_1$ = {x1} mm, $y_1$ = {y1} mm, $\\alpha_1$ = {a1}°; then $x_2$ = {x2} mm, "
        "$y_2$ = {y2} mm, $\\alpha_2$ = {a2}°; then $x_3$ = {x3} mm, $y_3$ = {y3} mm, "
        "$\\alpha_3$ = {a3}°. Choose pins $B$ and $C$ on $MN$, at least 30 mm apart, and find the "
        "pivots $A$ and $D$ to 0.1 mm. The link $AB$ drives. The pivots must lie within 200 mm of "
        "the origin, and the transmission angle on the way must be at least 30°."
    ),
    data=_plate,
    solve=lambda data: _plate_designs(data)[0],
    answer=Design(in_millimetres("MB", "MC", "$x_A$", "$y_A$", "$x_D$", "$y_D$"), _judge_plate),
    hints=(
        N_("A is the centre of the circle through the three places of B, and D of those of C."),
        N_("Type the positions into the explorer and move the pins. B may also lie beyond C."),
    ),
)


def _pairs(data: Data) -> tuple[Array, Array]:
    return np.radians([data.in1, data.in2, data.in3]), np.radians([data.out1, data.out2, data.out3])


def _is_sound(bar: FourBar, inputs: Array) -> bool:
    """Whether a four-bar has handy proportions, and passes the force well at these inputs."""
    handy = min(bar.lengths) > 0.3 * bar.a and max(bar.lengths) < 2.5 * bar.a
    return handy and min(transmission_angle(bar, angle) for angle in inputs) > 30


def _three_pairs(draw: Draw) -> Drawn:
    data = {"a": draw.steps(110, 300, 10), "in1": draw.steps(40, 100, 5)}
    data["out1"] = draw.steps(60, 100, 5)
    for count in (2, 3):
        data[f"in{count}"] = data[f"in{count - 1}"] + draw.steps(25, 40, 5)
        data[f"out{count}"] = data[f"out{count - 1}"] + draw.steps(14, 26, 1)
    inputs, outputs = _pairs(Data(**data))
    with suppress(InputError):
        bar = four_bar_through(data["a"], inputs, outputs)
        rounded = [round(length, 1) for length in bar.lengths[1:]]
        if _is_sound(bar, inputs) and not _judge_pairs(Data(**data), rounded):
            return data
    return None


def _judge_pairs(data: Data, design: Sequence[float]) -> str | None:
    require_lengths(design)
    inputs, outputs = _pairs(data)
    errors = np.abs(output_errors(FourBar(data.a, *design), inputs, outputs)[0])
    if errors.max() <= POINT_ERROR:
        return None
    return _("At φ₁ = {angle}° the output of this four-bar is off by {error}°.").format(
        angle=number(np.degrees(inputs[errors.argmax()]), 1), error=number(errors.max(), 3)
    )


FREUDENSTEIN = Task(
    id="synthesis.freudenstein",
    title=N_("Design: three pairs of angles"),
    statement=N_(
        "A four-bar has the frame $a$ = {a} mm. At the input angles $\\varphi_1$ = {in1}°, {in2}° "
        "and {in3}°, its output must stand at $\\varphi_3$ = {out1}°, {out2}° and {out3}°, to "
        "within 0.2°. Find $b$, $c$ and $d$ to 0.1 mm."
    ),
    data=_three_pairs,
    solve=lambda data: four_bar_through(data.a, *_pairs(data)).lengths[1:],
    answer=Design(in_millimetres("b", "c", "d"), _judge_pairs),
    data_names={
        "in1": "$\\varphi_1$ = {in1}°, {in2}°, {in3}°",
        "out1": "$\\varphi_3$ = {out1}°, {out2}°, {out3}°",
        **dict.fromkeys(["in2", "in3", "out2", "out3"], ""),
    },
    hints=(
        N_("Write Freudenstein's equation for each pair, and solve the three for p₁, p₂ and p₃."),
        N_("Then b = a/p₁ and d = a/p₂, and p₃ gives c."),
    ),
)


def _law(data: Data) -> tuple[Array, Array]:
    x = np.linspace(1, 2, 41)
    return logarithm_law(x, data.start1, data.span1, data.start3, data.span3)


def _ends_and_middle(data: Data) -> FourBar:
    inputs, outputs = _law(data)
    return four_bar_through(data.a, inputs[::20], outputs[::20])


def _least_squares(data: Data) -> tuple[float, ...]:
    return best_fit(_ends_and_middle(data), *_law(data)).lengths[1:]


def _logarithm(draw: Draw) -> Drawn:
    data = {"a": draw.steps(110, 300, 10), "start1": draw.steps(80, 120, 5)}
    data |= {"span1": draw.choice((75, 80, 85, 95, 100)), "start3": draw.steps(50, 100, 5)}
    data["span3"] = draw.steps(40, 65, 5)
    given = Data(**data)
    with suppress(InputError):
        start, law = _ends_and_middle(given), _law(given)
        if _is_sound(start, law[0][::10]):
            best = FourBar(start.a, *_least_squares(given))
            least = root_mean_square(output_errors(best, *law)[0])
            limit = math.ceil(105 * least + 0.5) / 100  # 5 % and half a digit in hand
            return data | {"error": limit} if least > 0.1 else None
    return None


def _judge_logarithm(data: Data, design: Sequence[float]) -> str | None:
    require_lengths(design)
    error = root_mean_square(output_errors(FourBar(data.a, *design), *_law(data))[0])
    message = _("The root-mean-square error of this four-bar is {error}°, which is too much.")
    return message.format(error=number(error, 3)) if error > data.error else None


LEAST_SQUARES = Task(
    id="synthesis.least_squares",
    title=N_("Design: a scale of logarithms"),
    statement=N_(
        "A four-bar with the frame $a$ = {a} mm must show $\\log_2 x$ for $x$ from 1 to 2. Its "
        "input is $\\varphi_1$ = {start1}° + {span1}°·$(x - 1)$, and its output must be "
        "$\\varphi_3$ = {start3}° + {span3}°·$\\log_2 x$. Over 41 evenly spaced values of $x$, "
        "the root-mean-square error must not exceed $[\\Delta]$ = {error}°. "
        "Find $b$, $c$ and $d$ to 0.01 mm."
    ),
    data=_logarithm,
    solve=_least_squares,
    answer=Design(in_millimetres("b", "c", "d"), _judge_logarithm),
    data_names={
        "start1": "$\\varphi_1$ = {start1}° + {span1}°·(x − 1)",
        "start3": "$\\varphi_3$ = {start3}° + {span3}°·log₂ x",
        **dict.fromkeys(["span1", "span3"], ""),
    },
    hints=(
        N_("The four-bar through the ends and the middle is too rough, but is a good start."),
        N_("Copy the cell with `least_squares`, and put in your frame and your angles."),
    ),
)
