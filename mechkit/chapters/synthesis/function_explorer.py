"""A four-bar that shows a logarithm: its three precision points and its error curve."""

import cmath
from collections.abc import Sequence
from functools import partial

import numpy as np

from ...i18n import _
from ...linkage import sweep
from ...view import (
    Dots,
    Explorer,
    Panel,
    Preset,
    Row,
    Rule,
    Scene,
    Slider,
    curves,
    number,
    scheme,
)
from ...view.scene.shapes import Handle
from .freudenstein import four_bar_through, logarithm_law, output_errors, root_mean_square
from .mechanisms import four_bar_at
from .running import LETTERS
from .stages import in_mm

FRAME_LENGTH = 100  # mm
INPUT_SPAN, OUTPUT_SPAN = 90, 60  # degrees
FRAMES = 41


def function_explorer() -> Explorer:
    """A four-bar whose output shows log₂ x, exact at three values of x that the reader chooses."""
    even = {"x1": 1.0, "x2": 1.5, "x3": 2.0}
    controls = [
        *(Slider(name, f"x{index}", even[name], 1, 2, 0.01) for name, index in zip(even, "₁₂₃")),
        Slider("start_1", _("φ₁ at x = 1"), 90, 50, 140, 1, unit="°"),
        Slider("start_3", _("φ₃ at x = 1"), 60, 30, 120, 1, unit="°"),
    ]
    presets = [
        Preset(_("Ends and middle"), even),
        Preset(_("Chebyshev's points"), {"x1": 1.07, "x2": 1.5, "x3": 1.93}),
    ]
    return Explorer(_draw, [*controls, *presets], name="function_generator")


def _move(name: str, x: float, _y: float, _frame: int, _free: Sequence[str]) -> dict[str, float]:
    return {name: x}


def _draw(x1: float, x2: float, x3: float, start_1: float, start_3: float) -> Scene:
    law = start_1, INPUT_SPAN, start_3, OUTPUT_SPAN
    bar = four_bar_through(FRAME_LENGTH, *logarithm_law([x1, x2, x3], *law))
    x = np.linspace(1, 2, FRAMES)
    inputs, outputs = logarithm_law(x, *law)
    errors, _assembly = output_errors(bar, inputs, outputs)
    B = cmath.rect(bar.b, inputs[0])
    C = bar.a + cmath.rect(bar.d, outputs[0] + np.radians(errors[0]))
    motion = sweep(four_bar_at(0j, B, C, bar.a), inputs)
    shapes = scheme(
        motion, numbers=False, lengths=LETTERS, angles={"crank": "φ_1", "rocker": "φ_3"}
    )
    exact = Dots([(each, 0) for each in (x1, x2, x3)], colour="red", size=4.5)
    points = {"x1": x1, "x2": x2, "x3": x3}
    grips = [Handle((at, 0), name, {name: at}, partial(_move, name)) for name, at in points.items()]
    plot = curves(
        x,
        {"": errors},
        xlabel="x",
        ylabel=_("Error Δφ_3, °"),
        xlim=(0.96, 2.04),
        extra=[Rule(y=0), exact, *grips],
    )
    return Scene(
        Row([Panel(shapes, equal=True), plot]),
        readouts=[f"{name} = {in_mm(size)}" for name, size in zip("abcd", bar.lengths)],
        note=_(
            "The largest error is {largest}°, and the root-mean-square error is {mean}°."
        ).format(largest=number(np.abs(errors).max(), 3), mean=number(root_mean_square(errors), 3)),
        playback="rock",
        height=370,
    )
