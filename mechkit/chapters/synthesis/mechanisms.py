"""The chapter's mechanisms, built from the dimensions that a synthesis gives, in millimetres."""

import cmath
from functools import cache
from pathlib import Path

from ...i18n import _
from ...linkage import FRAME, Coordinate, Link, Mechanism, Sketch, load
from ...linkage.model import Vector
from ...linkage.model.frozen import FrozenDict
from ...view import in_si


@cache
def _from_file(name: str) -> Mechanism:
    return load(Path(__file__).with_name(f"{name}.toml"))


def slider_crank(r: float, l: float, e: float) -> Mechanism:
    """The slider-crank with crank `r`, rod `l` and its guide `e` above the crank's pivot, in mm.

    >>> slider_crank(50, 200, 30).dimensions["e"].value
    30.0
    """
    return _from_file("slider_crank").with_dimensions(r=r, l=l, e=e)


def shaper(AB: float, AC: float, CD: float) -> Mechanism:
    """The shaper with crank `AB`, pivots `AC` apart and slotted lever `CD`, in mm.

    Its rod DE is 0.3·CD, and the ram's guide halves the rise of the arc of D.

    >>> shaper(120, 350, 600).dimensions["DE"].value
    180.0
    """
    return _from_file("shaper").with_dimensions(AB=AB, AC=AC, CD=CD)


def four_bar_at(A: complex, B: complex, C: complex, D: complex) -> Mechanism:
    """The four-bar whose joints stand at these points x + iy, sketched in that position."""

    def metres(point: complex) -> Vector:
        return in_si(point.real, "mm"), in_si(point.imag, "mm")

    points = {
        FRAME: {"A": metres(A), "D": metres(D)},
        "crank": {"A": metres(0), "B": metres(abs(B - A))},
        "coupler": {"B": metres(0), "C": metres(abs(C - B))},
        "rocker": {"D": metres(0), "C": metres(abs(C - D))},
    }
    return Mechanism(
        name=_("Four-bar linkage"),
        links={name: Link(name, own) for name, own in points.items()},
        driver=Coordinate("link", "crank"),
        output=Coordinate("link", "rocker"),
        sketch=Sketch(cmath.phase(B - A) % cmath.tau, FrozenDict(C=metres(C)), FrozenDict()),
        unit="mm",
    )
