"""The chapter's still pictures, and the parts that its explorers share with them."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ...i18n import _
from ...linkage import Motion, Pose, assemble
from ...view import (
    Arrow,
    Circle,
    Dots,
    Label,
    Line,
    Panel,
    Row,
    Rule,
    Scene,
    Shape,
    curves,
    force_arrows,
    place,
    scheme,
)
from ...view.drawing.annotations import angle_arc, dimension, right_angle
from .valve import Array, Valve, xy

LETTER_SIDES = {"A": "sw", "B": "nw", "C": "e", "D": "e", "E": "nw", "F": "s"}
TURN_TICKS = (0, 90, 180, 270, 360)
GROUP = dict.fromkeys(("rod", "lever", "rocker", "spool"), "blue")
SYMBOL_SIZE = 2.6  # mm
ON_CIRCLE = 1e-6  # a root this near to |z| = 1 is an assembly
LINKS = {"rod": "blue", "lever": "green", "rocker": "purple"}
LENGTHS = {"AB": "a", "BC": "b", "ED": "d", "FC": "c_1", "CD": "c_2"}


def pin(pose: Pose, name: str) -> complex:
    """A point of a pose in millimetres."""
    return complex(*place(pose, name))


def _tilted() -> Pose:
    """A linkage with no link along an axis, so that every angle can be seen."""
    valve = Valve(a=22, b=45, c1=36, c2=26, d=54, bx=14, by=40)
    poses = assemble(valve.mechanism(), np.radians(55))
    return min(poses, key=lambda pose: abs(pin(pose, "D") - (64 + 60j)))


def _direction(start: complex, end: complex, label: str, radius: float) -> list[Shape]:
    """The angle from the x axis to the line from `start` to `end`."""
    return angle_arc(xy(start), 0, np.angle(end - start), radius, label, "ink")


def _x_axis(end: float) -> list[Shape]:
    return [
        Arrow((0, 0), (end, 0), colour="grey", width=0.8, dash="dashdot"),
        Label((end, 0), "x", side="n", colour="grey", italic=True),
    ]


def structure() -> Scene:
    """The scheme with every length and angle, and its group of class III alone."""
    pose = _tilted()
    A, B, C, D, E, F = (pin(pose, name) for name in "ABCDEF")
    shapes = _x_axis(F.real + 24) + scheme(pose, colours=LINKS, lengths=LENGTHS, size=SYMBOL_SIZE)
    for start, end, label, radius in (
        (A, B, "φ_1", 8),
        (B, C, "φ_2", 15),
        (F, D, "φ_3", 8),
        (E, D, "φ_4", 15),
    ):
        shapes += _direction(start, end, label, radius)
    corner = 1j * E.imag  # level with E, above A
    for start, end, label, offset in (
        (A, F, "X_F", -13),
        (F, D, "c", -18),
        (A, corner, "b_y", 10),
        (corner, E, "b_x", 10),
    ):
        shapes += dimension(xy(start), xy(end), label, offset)
    shapes.append(Line(xy(np.array([A, corner, E])), colour="grey", width=0.7))
    group: list[Shape] = [Line(xy(F + np.array([-12, 12])), colour="grey", dash="dashed")]  # guide
    group += scheme(pose, colours=LINKS, only=GROUP, size=SYMBOL_SIZE)
    panels = [
        Panel(shapes, equal=True, title=_("Kinematic scheme")),
        Panel(group, equal=True, title=_("The triad alone")),
    ]
    return Scene(Row(panels, sizes=(2, 1)), height=440)


def contours() -> Scene:
    """The two vector contours, with the lengths and angles of their sides."""
    pose = _tilted()
    sides = {"AB": ("a", "φ_1"), "BC": ("b", "φ_2"), "FC": ("c_1", "φ_3"), "AF": ("X_F", "")}
    sides |= {"AE": ("(b_x, b_y)", ""), "ED": ("d", "φ_4"), "FD": ("c", "φ_3")}
    panels = []
    for name, colour, vectors in (("ABCF", "blue", "AB BC AF FC"), ("AEDF", "red", "AE ED AF FD")):
        shapes = scheme(pose, ghost=True, size=SYMBOL_SIZE)
        shapes += [
            Label(xy(pin(pose, point)), point, side=LETTER_SIDES[point], gap=10, italic=True)
            for point in name
        ]
        for vector in vectors.split():
            start, end = (pin(pose, point) for point in vector)
            length, angle = sides[vector]
            shapes.append(Arrow(xy(start), xy(end), colour=colour, width=2.4))
            shapes += dimension(xy(start), xy(end), length, colour=colour)
            if angle:
                shapes += _direction(start, end, angle, 16 if vector in ("BC", "ED") else 8)
        panels.append(Panel(shapes, equal=True, title=_("Contour {name}").format(name=name)))
    return Scene(Row(panels), height=340)


def triangles() -> Scene:
    """The right triangles on the rod and on the rocker, from which P is built."""
    pose = _tilted()
    lengths = {"BC": "b", "ED": "d"}
    shapes = scheme(pose, colours=LINKS, numbers=False, lengths=lengths, size=SYMBOL_SIZE)
    for ends, level, upright in (("BC", "X_F + u_1", "h_1"), ("ED", "X_F + u_2", "h_2")):
        start, end = (pin(pose, point) for point in ends)
        corner = complex(end.real, start.imag)
        shapes.insert(0, Line(xy(np.array([start, corner, end])), colour="red", width=1.6))
        shapes += right_angle(xy(corner), (-1, 0), (0, 1), 2, "red")
        shapes += dimension(xy(corner), xy(start), level, colour="red")
        shapes += dimension(xy(end), xy(corner), upright, colour="red")
    A, F, D = (pin(pose, name) for name in "AFD")
    shapes += dimension(xy(A), xy(F), "X_F", -11) + _direction(F, D, "φ_3", 7)
    return Scene(Panel(shapes, equal=True), height=380)


def velocities(motion: Motion) -> Scene:
    """The linkage with the directions of ω1, ω3 and the spool's velocity v_F.

    `motion` is a `mk.sweep` of the chapter's linkage through one angle of the handle.
    """
    turning = ["handle", "lever"]
    shapes = scheme(
        motion, colours=LINKS, numbers=False, lengths=LENGTHS, omegas=turning, size=SYMBOL_SIZE
    )
    shapes += force_arrows(place(motion, "F"), np.sign(motion.velocity("F").round(9)), 20, "v_F")
    return Scene(Panel(shapes, equal=True), height=340)


def two_inputs() -> Scene:
    """One chain as a triad, driven by the handle, and as two dyads, driven by the spool."""
    pose = _tilted()
    A, C, E, F = (pin(pose, name) for name in "ACEF")
    draw = partial(scheme, pose, colours=LINKS, numbers=False, size=3.2)
    triad = scheme(pose, colours=GROUP, size=3.2)
    first = draw(
        only=["lever", "rocker"],
        lengths={"FC": "c_1", "CD": "c_2", "ED": "d", "FE": "l_1"},
    )
    first += _direction(F, E, "θ_1", 8)
    first += angle_arc(xy(F), np.angle(E - F), pose.angle("lever"), 18, "β", "red", ray=False)
    second = draw(only=["handle", "rod"], lengths={"AB": "a", "BC": "b", "AC": "l_2"})
    second += _direction(A, C, "θ_2", 11)
    second += angle_arc(xy(A), np.angle(C), pose.angle("handle"), 16, "γ", "red", ray=False)
    panels = [
        Panel(triad, equal=True, title=_("Input: the handle. One triad")),
        Panel(first, equal=True, title=_("Input: the spool. Dyad FDE")),
        Panel(second, equal=True, title=_("Then dyad ABC")),
    ]
    return Scene(Row(panels), height=340)


def polynomial_panel(
    polynomial: Callable[[Array], Array], roots: Sequence[float] | Array, numbered: bool = False
) -> Panel:
    """P over a turn of the lever, with its real roots, given in radians."""
    degrees = np.linspace(0, 360, 361)
    P = polynomial(np.radians(degrees)) / 1e6
    # The tallest hump may run off the plot, or it would flatten the ones between the roots.
    slopes = np.diff(P)
    humps = np.sort(abs(P[:-1][slopes * np.roll(slopes, 1) <= 0]))
    limit = max(2 * humps[-2:][0], humps[-1] / 25, 1e-9)
    low, high = np.clip([P.min(initial=0), P.max(initial=0)], -limit, limit)
    at = xy(np.degrees(roots) % 360)
    marks: list[Shape] = [Rule(y=0), Dots(at, colour="red", size=5)]
    if numbered:
        marks += [Label(p, str(n), colour="red", bold=True) for n, p in enumerate(at, 1)]
    return curves(
        degrees,
        {"": P},
        xlabel=_("Lever angle φ_3, °"),
        ylabel=_("P, 10⁶ mm⁴"),
        cursor=False,
        extra=marks,
        xticks=TURN_TICKS,
        ylim=(low - limit / 8, high + limit / 8),
    )


def roots_picture(polynomial: Callable[[Array], Array], roots: Array) -> Scene:
    """A polynomial in φ3 beside its complex roots z = exp(iφ3).

    `polynomial` turns an array of angles in radians into values in mm⁴. `roots` are complex
    numbers, as `np.roots` gives them; those on the unit circle are marked as assemblies.
    """
    roots = np.asarray(roots, complex)
    real = abs(abs(roots) - 1) < ON_CIRCLE
    shapes: list[Shape] = [
        Circle((0, 0), 1, colour="grey"),
        Dots(xy(roots[real]), colour="red", size=5, legend=_("an assembly")),
        Dots(xy(roots[~real]), symbol="cross", size=5, legend=_("no assembly")),
    ]
    plane = Panel(shapes, equal=True, xlabel="Re z", ylabel="Im z")
    return Scene(
        Row([polynomial_panel(polynomial, np.angle(roots[real])), plane], (3, 2)), height=340
    )
