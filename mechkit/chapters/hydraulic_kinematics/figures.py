"""The still drawings of chapter 6, which carry the symbols of its formulas."""

from collections.abc import Sequence

import numpy as np

from ...i18n import _
from ...linkage import Motion, sweep
from ...linkage.motion.results import xy
from ...view import Arrow, Label, Line, Marker, Panel, Row, Scene, Shape, force_arrows, place
from ...view.drawing.annotations import angle_arc, dimension, right_angle, turn_arrow
from ...view.scene.marks import Array
from .machines import MACHINES, mechanism
from .pictures import COLOURS, picture

# The worked examples: the loader's l in metres, and scheme c's l and its offset in millimetres.
LOADER_LENGTH = 1.0
STRUT_LENGTH, STRUT_OFFSET = 0.9, 250
# The loader is drawn higher than it is worked, to leave room for the arc of α.
DRAWN_LENGTH = 1.07


def three_schemes() -> Scene:
    """A picture of the three machines' schemes in mid-stroke."""
    panels = [
        Panel(
            picture(kind, sweep(each.mechanism, each.lengths(3)[1:2])),
            equal=True,
            title=_(each.title),
        )
        for kind, each in MACHINES.items()
    ]
    return Scene(Row(panels, sizes=(6, 4.5, 6.5)), height=310)


def _points(motion: Motion, names: str) -> list[Array]:
    """The named points in the motion's one position, as complex numbers."""
    return [place(motion, name)[0] @ (1, 1j) for name in names]


def _thin(points: Sequence[Array], colour: str = "grey") -> Line:
    return Line(xy(np.array(points)), colour=colour, width=1.2, dash="dashed")


def _axes() -> list[Shape]:
    return [
        *force_arrows((0, 0), (1100, 0), 1, "x", "grey"),
        *force_arrows((0, 0), (0, 600), 1, "y", "grey"),
    ]


def position_figure() -> Scene:
    """A picture of the loader with the symbols of its position: α, l, a, b, m, n and z."""
    motion = sweep(mechanism("a"), [DRAWN_LENGTH])
    A, B, C, D, E = _points(motion, "ABCDE")
    towards_C = (C - E) / abs(C - E)
    foot = E + ((D - E) / towards_C).real * towards_C
    other_D = 2 * foot - D
    shapes = [
        *_axes(),
        _thin([E, C]),
        _thin([C, other_D, E], "faint"),
        _thin([foot, other_D]),
        *picture("a", motion, size=70, lengths={"OA": "a", "CB": "b"}),
        *angle_arc((0, 0), 0, np.angle(E), 900, "α", "ink", ray=False),
        *dimension(xy(A), xy(B), "l", offset=230, colour="red"),
        Line(xy(np.array([E, foot, D])), colour="orange", width=2.5),
        *dimension(xy(E), xy(foot), "m", colour="ink", side=(0, 1)),
        *dimension(xy(foot), xy(D), "n", colour="ink"),
        *right_angle(xy(foot), xy(C - foot), xy(D - foot), 70),
        Label(xy(D), "z = −1", side="e", gap=26),
        Marker(xy(other_D), symbol="ring", colour="grey"),
        Label(xy(other_D), "z = +1", side="e", gap=10, colour="grey"),
    ]
    return Scene(Panel(shapes, equal=True), width=720, height=470)


def _contour(kind: str, motion: Motion, vectors: dict[str, str], turning: str) -> list[Shape]:
    """A pale scheme under a contour's vectors, each of them in the colour of its link."""
    grey = dict.fromkeys(COLOURS, "faint")
    shapes = picture(kind, motion, colours=grey, numbers=False, omegas=list(turning), outlines={})
    for ends, link in vectors.items():
        start, end = (place(motion, point) for point in ends)
        colour = COLOURS.get(link, "ink")
        shapes.append(Arrow(start, end, colour=colour, width=2.6))
        shapes += dimension(start, end, f"r_{{{ends}}}", colour=colour)
    return shapes


def contours_figure() -> Scene:
    """A picture of the loader's two vector contours, with φ₂, φ₄, e₂ and the links' ω."""
    motion = sweep(mechanism("a"), [DRAWN_LENGTH])
    A, B, C, D, E, K = _points(motion, "ABCDEK")
    first = [
        *_contour("a", motion, {"OA": "1", "AB": "2", "CB": "4", "OC": "0"}, ""),
        *turn_arrow(xy(A), motion.omega("2"), 800, "ω_2", towards=np.angle(B - A), span=0.5),
        *angle_arc(xy(A), 0, np.angle(B - A), 230, "φ_2", "red"),
        *force_arrows(xy(B), xy(B - A), 0.35, "e_2", "ink"),
    ]
    second = [
        *_contour("a", motion, {"OE": "1", "ED": "5", "CD": "4", "OC": "0"}, "145"),
        *angle_arc(xy(C), 0, np.angle(D - C), 480, "φ_4", "green"),
        *force_arrows(xy(E), xy(K - E), 1, "", "grey"),
        *dimension(xy(E), xy(K), "r_{EK}", colour="grey", side=(0, -1)),
    ]
    panels = [
        Panel(shapes, equal=True, title=_("Contour {name}").format(name=name), ylim=(-250, 1950))
        for name, shapes in (("OABC", first), ("OEDC", second))
    ]
    return Scene(Row(panels), height=420)


def offset_figure() -> Scene:
    """A picture of scheme c with its guide offset by h, and the symbols of its second contour."""
    motion = sweep(mechanism("c").with_dimensions(h=STRUT_OFFSET), [STRUT_LENGTH])
    C, E = _points(motion, "CE")
    guide = np.exp(1j * motion.angle("4")[0])
    foot = C - 1j * STRUT_OFFSET * guide
    shapes = [
        *picture("c", motion, size=60),
        *force_arrows(xy(C), xy(E - C), 1, "", "ink"),
        *dimension(xy(C + 0.5 * (E - C)), xy(E), "r_{CE}", colour="ink"),
        *dimension(xy(foot), xy(C), "h", offset=260),
        *dimension(xy(foot), xy(E), "s", offset=1000),
        *angle_arc(xy(foot), 0, np.angle(guide), 400, "φ_4", "green"),
        *force_arrows(xy(E + 130 * guide), xy(guide), 400, "e_4", "ink"),
    ]
    return Scene(Panel(shapes, equal=True), width=720, height=440)
