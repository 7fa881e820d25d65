"""The pictures of four-bars that go with the diagrams."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ...fourbar import FourBar, Zone
from ...i18n import _
from ...linkage import Motion, assemble, sweep
from ...linkage.motion.results import sketch_frame
from ...view import (
    Circle,
    Column,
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

LETTERS = {"AD": "a", "AB": "b", "BC": "c", "CD": "d"}
COLOURS = {"rocker": "blue"}
WIPER = (120, 60, 110, 90)  # mm


def three_types() -> Scene:
    """A still of the same three moving links on three frames, with the paths of B and C."""
    panels = []
    for a, mode in zip((30, 120, 170), legend.MODES, strict=True):
        bar = FourBar(a, *WIPER[1:])
        motion = sweep(bar.mechanism(unit="mm"), [np.radians(75)])
        shapes = [*_paths(animate(motion.mechanism)[0]), *lettered(motion, size=7)]
        shapes.append(Label((a / 2 + 15, -108), _("a = {a} mm").format(a=a), side="centre"))
        left = -105 if a < bar.b else -75
        limits: dict[str, Any] = {"xlim": (left, left + 265), "ylim": (-120, 112)}
        panels.append(Panel(shapes, title=_(mode).capitalize(), equal=True, **limits))
    return Scene(Row(panels), height=300)


def inversions() -> Scene:
    """A still of the wiper's chain with each link fixed in turn. The shortest link is red."""
    lengths = dict(zip(map(frozenset, LETTERS), WIPER, strict=True))
    panels = []
    # The pins from one support round to the other, and the part that the shortest link plays.
    for pins, shortest in (
        ("ABCD", "crank"),
        ("ADCB", "frame"),
        ("BADC", "crank"),
        ("DABC", "coupler"),
    ):
        bar = FourBar(*(lengths[frozenset(ends)] for ends in pairwise(pins[-1] + pins)))
        motion = sweep(bar.mechanism(unit="mm"), [np.radians(70)])
        ends = [place(motion, pin)[0] for pin in "AD"]
        is_shortest = shortest == "frame"
        shapes = [
            *_paths(animate(motion.mechanism)[0]),
            Line(ends, colour="red" if is_shortest else "grey", width=3 if is_shortest else 1),
            *scheme(motion, numbers=False, letters=False, colours={shortest: "red"}, size=8),
            *(Label(place(motion, own), pin, italic=True) for own, pin in zip("ABCD", pins)),
        ]
        (mode,) = bar.modes
        frame = "".join(sorted(pins[0] + pins[-1]))
        limits: dict[str, Any] = {"xlim": (-130, 180), "ylim": (-125, 135)}
        panels.append(Panel(shapes, title=f"{frame}: {_(mode)}", equal=True, **limits))
    return Scene(Column([Row(panels[:2]), Row(panels[2:])]), width=720, height=520)


def boundary_types() -> Scene:
    """A still of a four-bar in its special position, a parallelogram and a kite."""
    kinds = (
        (FourBar(140, *WIPER[1:]), 180, _("special position") + ": a + b = c + d"),
        (FourBar(110, 60, 110, 60), 60, _("parallelogram") + ": a = c, b = d"),
        (FourBar(110, 60, 60, 110), 100, _("kite") + ": a = d, b = c"),
    )
    panels = []
    for bar, degrees, title in kinds:
        motion = sweep(bar.mechanism(unit="mm"), [np.radians(degrees)])
        shapes = lettered(motion, size=7)
        if degrees == 180:  # both assemblies, shortly before they meet
            poses = assemble(motion.mechanism, np.radians(140))
            shapes[:0] = [shape for pose in poses for shape in scheme(pose, ghost=True)]
        panels.append(Panel(shapes, title=title, equal=True, xlim=(-75, 160), ylim=(-45, 110)))
    return Scene(Row(panels), height=240)


def _paths(motion: Motion) -> list[Shape]:
    """The arcs of B and C. Near a boundary C leaps between frames, so its trace would be jagged."""
    arcs: list[Shape] = []
    for pivot, pin in ("AB", "DC"):
        centre = place(motion, pivot)[0]
        x, y = (place(motion, pin) - centre).T
        swing = np.unwrap(np.arctan2(y, x)[np.isfinite(x)])
        angles = swing.min() + np.linspace(0, min(np.ptp(swing), 2 * np.pi), 91)
        arc = np.nanmax(np.hypot(x, y)) * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
        arcs.append(Line(centre + arc, colour="blue", width=1.3))
    return arcs


def moving_scene(bar: FourBar, handles: bool = False) -> Scene:
    """The four-bar over its cycle, or its links laid side by side if they make no mechanism."""
    if bar.zone is Zone.IMPOSSIBLE:
        return Scene(Panel(_laid_out(bar), equal=True))
    motion, playback = animate(bar.mechanism(), 121)
    panel = Panel([*_paths(motion), *lettered(motion, handles=handles)], equal=True)
    return Scene(panel, playback=playback, frame=sketch_frame(motion))


def lettered(motion: Motion, **options: Any) -> list[Shape]:
    """The scheme with each link named by its length, as the text names it."""
    return scheme(motion, numbers=False, lengths=LETTERS, **options)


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
        Circle((a, 0), near, colour="green", dash="dashed", legend=_("radius |c − d|")),
        Circle((a, 0), far, colour="green", fit=False, legend=_("radius c + d")),
        Line([(a - far, 0), (a, 0)], opacity=0),  # keeps the near side of the ring in sight
        Circle((0, 0), b, colour="blue"),
        Line(b * turn * beyond[:, None], colour="red", width=3),
        Line(np.stack([place(motion, p) for p in "BD"], 1), colour="blue", dash="dashed"),
        Line([(0, 0), (a, 0)], colour="grey", width=1),
        *lettered(motion, angles=["crank"], handles=True),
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
        Rule(y=near, colour="green", dash="dashed"),
        Rule(y=far, colour="green"),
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
