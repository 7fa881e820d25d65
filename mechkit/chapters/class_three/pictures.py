"""The chapter's still pictures, and the parts that its explorers share with them."""

from collections.abc import Callable, Sequence

import numpy as np

from ...i18n import _
from ...linkage import Pose, assemble, sweep
from ...view import (
    Arrow,
    Circle,
    Dots,
    Label,
    Line,
    Panel,
    Polygon,
    Row,
    Rule,
    Scene,
    Shape,
    curves,
    place,
    scheme,
)
from .valve import NEUTRAL, Array, Valve, mechanism, xy

LETTER_SIDES = {"A": "sw", "B": "nw", "C": "e", "D": "e", "E": "nw", "F": "s"}
TURN_TICKS = (0, 90, 180, 270, 360)
GROUP = dict.fromkeys(("rod", "lever", "rocker", "spool"), "blue")
LINKS = {"rod": "blue", "lever": "green", "rocker": "purple"}


def pin(pose: Pose, name: str) -> complex:
    """A point of a pose in millimetres."""
    return complex(*place(pose, name))


def _tilted() -> Pose:
    """The working assembly, with no link along an axis."""
    valve = Valve(a=18, b=45, c1=31, c2=24, d=54, bx=8, by=36)
    poses = assemble(valve.mechanism(), np.radians(55))
    return min(poses, key=lambda pose: abs(pin(pose, "D") - (60 + 52j)))


def pump() -> Scene:
    """The linkage in neutral, and what its spool sets in motion."""
    shapes = scheme(sweep(mechanism(), [NEUTRAL]), colours=LINKS, size=2.8)
    shapes += [
        Line([(-14, 0), (72, 0)], colour="grey", width=0.8, dash="dashdot"),
        Arrow((66, 0), (74, 0), colour="grey", width=1),
        Label((74, 0), "x", side="n", colour="grey", italic=True),
        Arrow((0, -12), (45, -12), colour="red", width=1.3),
        Label((22, -12), "X_F", side="n", colour="red", gap=3),
    ]
    steps = (
        _("The operator turns handle 1"),
        _("The linkage shifts spool 5"),
        _("The spool admits oil to the servo piston"),
        _("The servo piston tilts the swash plate"),
        _("The pistons' stroke and the pump's flow change"),
    )
    chain: list[Shape] = []
    for row, step in enumerate(steps):
        box = np.array([(-1, -0.3), (1, -0.3), (1, 0.3), (-1, 0.3)]) - (0, row)
        colour = "blue" if row < 2 else "grey"
        chain.append(Polygon(box, colour=colour, opacity=0.12, edge=colour))
        chain.append(Label((0, -row), step, side="centre", size=14))
        if row:
            chain.append(Arrow((0, 0.7 - row), (0, 0.3 - row), width=1.4))
    return Scene(Row([Panel(shapes, equal=True), Panel(chain)], sizes=(5, 4)), height=330)


def contours() -> Scene:
    """The two vector contours, with the lengths and angles of their sides."""
    pose = _tilted()
    sides = {"AB": ("a", "φ_1"), "BC": ("b", "φ_2"), "FC": ("c_1", "φ_3"), "AF": ("X_F", "")}
    sides |= {"AE": ("(b_x, b_y)", ""), "ED": ("d", "φ_4"), "FD": ("c", "φ_3")}
    panels = []
    for name, colour, vectors in (("ABCF", "blue", "AB BC AF FC"), ("AEDF", "red", "AE ED AF FD")):
        shapes = scheme(pose, ghost=True, size=2.5)
        shapes += [
            Label(xy(pin(pose, point)), point, side=LETTER_SIDES[point], gap=10, italic=True)
            for point in name
        ]
        for vector in vectors.split():
            start, end = (pin(pose, point) for point in vector)
            length, angle = sides[vector]
            shapes.append(Arrow(xy(start), xy(end), colour=colour, width=2.4))
            left = xy(1j * (end - start))
            shapes.append(Label(xy((start + end) / 2), length, side=left, colour=colour, size=14))
            if angle:
                turn = np.angle(end - start)
                radius = 7 if turn > 0.5 else 14
                arc = start + radius * np.exp(1j * np.linspace(0, turn, 20))
                level = xy(np.array([start, start + radius + 4]))
                shapes += [Line(line, width=0.9) for line in (xy(arc), level)]
                shapes.append(Label(xy(arc[10]), angle, side=xy(arc[10] - start), gap=4))
        panels.append(Panel(shapes, equal=True, title=_("Contour {name}").format(name=name)))
    return Scene(Row(panels), height=330)


def two_inputs() -> Scene:
    """The Assur groups of one chain, driven by the handle and by the spool."""
    dyads = {"lever": "green", "rocker": "green", "handle": "red", "rod": "red"}
    cases = (
        (GROUP, _("Input: the handle. One group of class III")),
        (dyads, _("Input: the spool. Dyad FDE, then dyad ABC")),
    )
    pose = _tilted()
    panels = [
        Panel(scheme(pose, colours=colours, size=2.8), equal=True, title=title)
        for colours, title in cases
    ]
    return Scene(Row(panels), height=280)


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
    """A polynomial in φ3 beside its complex roots z = exp(iφ3)."""
    roots = np.asarray(roots, complex)
    real = abs(abs(roots) - 1) < 1e-6
    shapes: list[Shape] = [
        Circle((0, 0), 1, colour="grey"),
        Dots(xy(roots[real]), colour="red", size=5, legend=_("an assembly")),
        Dots(xy(roots[~real]), symbol="cross", size=5, legend=_("no assembly")),
    ]
    plane = Panel(shapes, equal=True, xlabel="Re z", ylabel="Im z")
    return Scene(
        Row([polynomial_panel(polynomial, np.angle(roots[real])), plane], (3, 2)), height=340
    )
