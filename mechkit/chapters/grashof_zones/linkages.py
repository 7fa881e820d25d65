"""The pictures of four-bars that go with the diagrams."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...fourbar import FourBar, Zone
from ...i18n import _
from ...linkage import Motion, sweep
from ...linkage.motion.results import sketch_frame
from ...view import (
    Circle,
    Label,
    Line,
    Marker,
    Panel,
    Polygon,
    Row,
    Rule,
    Scene,
    Shape,
    animate,
    curves,
    place,
    scheme,
)
from . import legend


def three_types() -> Scene:
    """The same three moving links on three frames."""
    panels = []
    for a, mode in zip((30, 120, 170), legend.MODES, strict=True):
        mech = FourBar(a, 60, 110, 90).mechanism(unit="mm")
        motion, _playback = animate(mech)
        paths = [Line(place(motion, point), colour="blue", width=1.3) for point in "BC"]
        shapes = [*paths, *_lettered(sweep(mech, [np.radians(75)]), size=7)]
        left = -105 if a < 60 else -75
        shapes.append(Label((a / 2 + 15, -108), _("a = {a} mm").format(a=a), side="centre"))
        panels.append(
            Panel(
                shapes,
                title=_(mode).capitalize(),
                equal=True,
                xlim=(left, left + 265),
                ylim=(-120, 112),
            )
        )
    return Scene(Row(panels), height=300)


def moving_scene(bar: FourBar) -> Scene:
    """The four-bar over its cycle, or its links laid side by side if they make no mechanism."""
    if bar.zone is Zone.IMPOSSIBLE:
        return Scene(Panel(_laid_out(bar), equal=True))
    motion, playback = animate(bar.mechanism(), 121)
    panel = Panel(_lettered(motion, traces=("B", "C")), equal=True)
    return Scene(panel, playback=playback, frame=sketch_frame(motion))


def _lettered(motion: Motion, **options: Any) -> list[Shape]:
    """The scheme with each link named by its length, as the text names it."""
    joints = {name: place(motion, name) for name in "ABCD"}
    shapes = scheme(motion, numbers=False, **options)
    shapes.insert(0, Line([joints["A"][0], joints["D"][0]], colour="grey", width=1, dash="dashdot"))
    for name, start, end in zip("abcd", "DABC", "ABCD", strict=True):
        left = (joints[end] - joints[start]) @ [(0, 1), (-1, 0)]
        shapes.append(Label((joints[start] + joints[end]) / 2, name, side=left, italic=True))
    return shapes


def _laid_out(bar: FourBar) -> list[Shape]:
    *others, longest = sorted(zip(bar.lengths, "abcd", strict=True))
    shapes: list[Shape] = []
    for chain, y, side in (([longest], 0.0, "s"), (others, longest[0] / 8, "n")):
        x = 0.0
        for length, name in chain:
            ends = np.array([(x, y), (x + length, y)])
            shapes += [Line(ends, width=3), *(Marker(end, symbol="ring") for end in ends)]
            shapes.append(Label(ends.mean(axis=0), name, side=side, italic=True))
            x += length
    return shapes


def reach_scene(a: float, b: float, c: float, d: float) -> Scene:
    """The circle of B against the ring that c and d can reach, and BD over a turn."""
    bar = FourBar(a, b, c, d)
    motion, playback = animate(bar.mechanism(unit="mm"), 121)
    near, far = abs(c - d), c + d
    degrees = np.linspace(-180, 180, 361)
    turn = np.stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], axis=-1)
    gap = np.linalg.norm(b * turn - (a, 0), axis=-1)
    low, high = np.degrees(bar.input_range())
    beyond = np.where((abs(degrees) < low - 1e-6) | (abs(degrees) > high + 1e-6), 1.0, np.nan)

    ring = np.vstack([far * turn[::3], near * turn[::-3]]) + np.array([a, 0])
    linkage = [
        Polygon(ring, colour="green", opacity=0.12, fit=False),
        Circle((a, 0), near, colour="green"),
        Circle((a, 0), far, colour="green", fit=False),
        Line([(a - far, 0), (a, 0)], opacity=0),  # keeps the near side of the ring in sight
        Circle((0, 0), b, colour="blue"),
        Line(b * turn * beyond[:, None], colour="red", width=3),
        Line(np.stack([place(motion, p) for p in "BD"], 1), colour="blue", dash="dashed"),
        *_lettered(motion),
    ]
    now = np.stack(
        [
            (np.degrees(motion.inputs) + 180) % 360 - 180,
            np.linalg.norm(place(motion, "B") - place(motion, "D"), axis=-1),
        ],
        axis=-1,
    )
    band = [
        Polygon([(-180, near), (180, near), (180, far), (-180, far)], colour="green", opacity=0.12),
        *(Rule(y=y, colour="green") for y in (near, far)),
        Label((0, far), "c + d", side="n", colour="green"),
        Label((135, near), "|c − d|", side="n", colour="green"),
    ]
    plot = curves(
        degrees,
        {"": gap},
        xlabel="φ_1, °",
        ylabel=_("{name}, mm").format(name="BD"),
        cursor=False,
        extra=band,
        xticks=range(-180, 181, 90),
        ylim=(0, 1.12 * max(far, a + b)),
    )
    marks = [
        Line(np.stack([degrees, gap * beyond], axis=-1), colour="red", width=3),
        Marker(now, colour="blue"),
    ]
    if np.isnan(beyond).all():
        note = _("B never leaves the ring, so link b makes full turns.")
    else:
        note = _("On the red arc B is out of the ring, so link b can only rock.")
    return Scene(
        Row([Panel(linkage, equal=True), replace(plot, shapes=[*plot.shapes, *marks])]),
        note=note,
        playback=playback,
        frame=sketch_frame(motion),
    )
