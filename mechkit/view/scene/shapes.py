"""What a panel can hold, as plain data in the panel's own coordinates.

A *point* is an array (2,), or (n, 2) to move over the scene's n frames. *Points* are (k, 2), or
(n, k, 2). In a `Panel3D` the last axis has three entries. NaN breaks a line and hides anything
else. Widths and sizes are in pixels of a picture 960 wide.

In any text, an underscore after a lone letter starts a subscript: "M_d", "u_21", "R_{1,2}".
"a_{CB}^{n}" has a superscript. Nothing else is markup: "my_link", "$" and "<" stay as typed.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from numpy.typing import ArrayLike

# Name: (on a light page, on a dark page). The hues are Okabe and Ito's colour-blind safe set.
PALETTE = {
    "ink": ("#1c2128", "#e8eaed"),
    "grey": ("#6e7781", "#9aa4ae"),
    "faint": ("#dfe3e8", "#363b42"),
    "paper": ("#ffffff", "#111111"),
    "blue": ("#0072b2", "#3d9be0"),
    "red": ("#d55e00", "#f0762b"),
    "green": ("#009e73", "#1fbf92"),
    "purple": ("#c4629a", "#dd8fba"),
    "orange": ("#e69f00", "#f0b429"),
    "sky": ("#56b4e9", "#9ad6f7"),
    "yellow": ("#d9c91e", "#f0e442"),
}
SERIES = ("blue", "red", "green", "purple", "orange", "sky", "yellow")

Dash = Literal["solid", "dashed", "dotted", "dashdot"]
Symbol = Literal["dot", "ring", "square", "diamond", "cross"]


@dataclass(frozen=True, eq=False)
class Readout:
    """Text that follows the frame: `Readout("φ_1 = {}°", degrees, digits=0)`.

    `values` holds one number, or one ready string, per frame. NaN shows as a dash.
    """

    template: str
    values: ArrayLike | Sequence[str]
    digits: int = 2


Text = str | Readout


@dataclass(frozen=True, eq=False)
class Shape:
    """What all shapes share. Shapes are drawn in order, and labels last.

    `colour` is a name from `PALETTE`; `legend` lists the shape in the panel's legend; `shown` is
    one flag per frame; with `fit=False` the panel's limits do not grow to hold the shape.
    """

    _: KW_ONLY
    colour: str = "ink"
    opacity: float = 1.0
    legend: str = ""
    shown: ArrayLike | None = None
    fit: bool = True


@dataclass(frozen=True, eq=False)
class Line(Shape):
    """A broken line through points."""

    points: ArrayLike
    _: KW_ONLY
    width: float = 2.0
    dash: Dash = "solid"


@dataclass(frozen=True, eq=False)
class Polygon(Shape):
    """A face filled with `colour` at `opacity`, and outlined if `edge` names a colour."""

    points: ArrayLike
    _: KW_ONLY
    opacity: float = 0.3
    edge: str | None = None
    width: float = 1.0


@dataclass(frozen=True, eq=False)
class Circle(Shape):
    """A circle round a point; `radius` is in data units, one number or one per frame. 2D only."""

    centre: ArrayLike
    radius: ArrayLike
    _: KW_ONLY
    width: float = 1.2
    dash: Dash = "solid"


@dataclass(frozen=True, eq=False)
class Marker(Shape):
    """A symbol of radius `size` at a point. In 3D, `drop` adds lines to the floor and two walls."""

    at: ArrayLike
    _: KW_ONLY
    symbol: Symbol = "dot"
    size: float = 4.5
    drop: bool = False


@dataclass(frozen=True, eq=False)
class Dots(Shape):
    """The same symbol at many points."""

    points: ArrayLike
    _: KW_ONLY
    symbol: Symbol = "dot"
    size: float = 3.0


@dataclass(frozen=True, eq=False)
class Arrow(Shape):
    """An arrow from one point to another. Its head shrinks when it is short."""

    start: ArrayLike
    end: ArrayLike
    _: KW_ONLY
    width: float = 2.0
    dash: Dash = "solid"


@dataclass(frozen=True, eq=False)
class Label(Shape):
    """Text beside a point, kept inside the panel.

    With `side="auto"` it keeps clear of lines and other labels. So it does with a direction (2,)
    or (n, 2), y up, which is the side it prefers. "centre" or a compass point such as "ne" fixes
    it. `gap` is the distance from the point. `angle` turns a fixed label about the point, in
    degrees counter-clockwise, together with its side.
    """

    at: ArrayLike
    text: Text
    _: KW_ONLY
    side: str | ArrayLike = "auto"
    gap: float = 6.0
    size: float = 13.0
    bold: bool = False
    italic: bool = False
    angle: float = 0.0


@dataclass(frozen=True, eq=False)
class Band(Shape):
    """A shaded range of x over the panel's whole height. 2D only."""

    low: ArrayLike
    high: ArrayLike
    _: KW_ONLY
    colour: str = "grey"
    opacity: float = 0.18


@dataclass(frozen=True, eq=False)
class Rule(Shape):
    """A line across the panel at `x` or at `y`. With one x per frame it is a cursor. 2D only."""

    _: KW_ONLY
    x: ArrayLike | None = None
    y: ArrayLike | None = None
    colour: str = "grey"
    width: float = 1.0
    dash: Dash = "solid"


@dataclass(frozen=True, eq=False)
class Handle(Shape):
    """A point that the hand drags to move an explorer's sliders. A still does not show it. 2D only.

    `sets` holds the numbers that place the point, by name. Those that are sliders of the explorer,
    with the same name and value, are *free*; a handle with none is left out.
    `move(x, y, frame, free)` returns their values for the point at (x, y). One drag keeps asking
    the handle that was taken hold of. With `shift` it needs Shift held, or the Resize button.
    """

    at: ArrayLike
    name: str
    sets: Mapping[str, float]
    move: Callable[[float, float, int, Sequence[str]], Mapping[str, float]]
    _: KW_ONLY
    shift: bool = False
    fit: bool = False
