"""The paper's algorithm 1 on the loader: guess the boom's angle, and halve the error."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...i18n import _
from ...linkage import FRAME, Mechanism, assemble
from ...linkage.model import Vector
from ...linkage.motion.results import xy
from ...view import (
    Band,
    Checkbox,
    Choice,
    Circle,
    Dots,
    Explorer,
    Marker,
    Panel,
    Preset,
    Readout,
    Row,
    Rule,
    Scene,
    Shape,
    Slider,
    curves,
    in_si,
    in_unit,
    number,
)
from ...view.scene.marks import Array
from ...view.widgets.controls import Control
from .machines import mechanism
from .pictures import picture

HALVINGS = 10
# The magnified plot reaches this far to either side: degrees of α, and millimetres of f.
NEAR_ANGLE, NEAR_RESIDUAL = 35, 3


@dataclass(frozen=True)
class Guess:
    """Scheme a with link 1 at the angles `alpha`, and a cylinder as long as it has to be.

    It can be drawn like a Motion. Where links 4 and 5 cannot be joined, it holds NaN.
    """

    mechanism: Mechanism
    axes: dict[str, tuple[Array, Array]]  # each link's origin and x axis, as complex numbers

    @classmethod
    def at(cls, mech: Mechanism, alpha: ArrayLike, z: int) -> "Guess":
        """The loader `mech` with its boom at `alpha` radians, in the assembly `z` = ±1."""

        def local(link: str, point: str) -> complex:
            return complex(*mech.links[link].points[point])

        boom = np.exp(1j * np.asarray(alpha, float))
        A, E, C = local("1", "A") * boom, local("1", "E") * boom, local(FRAME, "C") + 0 * boom
        ED, CD, EC = abs(local("5", "D")), abs(local("4", "D")), abs(C - E)
        x = (ED**2 - CD**2 + EC**2) / (2 * EC)
        with np.errstate(invalid="ignore"):
            D = E + (x + 1j * z * np.sqrt(ED**2 - x**2)) * (C - E) / EC
            B = C + local("4", "B") * (D - C) / CD
            axis = (B - A) / abs(B - A)
            axes = [(0 * boom, boom), (A, axis), (B, axis), (C, (D - C) / CD), (E, (D - E) / ED)]
        return cls(mech, dict(zip("12345", axes)))

    @property
    def length(self) -> Array:
        """The distance AB, in metres."""
        return abs(self.axes["3"][0] - self.axes["2"][0])

    def point(self, link: str, local: Vector) -> Array:
        """Where a point given in a link's axes is, in metres."""
        origin, turn = self.axes[link]
        return xy(origin + turn * complex(*local))

    def position(self, point: str) -> Array:
        """Where a named point is, in metres."""
        link = next(name for name in self.axes if point in self.mechanism.links[name].points)
        return self.point(link, self.mechanism.links[link].points[point])


def residual(degrees: ArrayLike, length: float, z: int) -> Array:
    """f(α) of the loader, with `length` and the result in millimetres."""
    return in_unit(Guess.at(mechanism("a"), np.radians(degrees), z).length, "mm") - length


def brackets(length: float, step: float, z: int) -> list[tuple[float, float]]:
    """The steps of a scan over which f changes its sign."""
    grid = np.r_[np.arange(-180, 180, step), 180]
    f = residual(grid, length, z)
    return [(grid[i], grid[i + 1]) for i in np.flatnonzero(f[:-1] * f[1:] < 0)]


def halve(low: float, high: float, length: float, z: int, count: int = HALVINGS) -> Array:
    """The bracket before each halving, (count, 2)."""
    rows, sign = [], np.sign(residual(low, length, z))
    for _step in range(count):
        rows.append((low, high))
        middle = (low + high) / 2
        low, high = (middle, high) if sign * residual(middle, length, z) > 0 else (low, middle)
    return np.array(rows)


def _guessed(degrees: Array, length: float, z: int, title: str = "") -> Panel:
    """The loader at the guessed angles, and the circle on which B should lie."""
    guess = Guess.at(mechanism("a"), np.radians(degrees), z)
    centre = in_unit(guess.position("A"), "mm")
    reach = Circle(centre, length, colour="grey", dash="dashed", fit=False)
    return Panel([reach, *picture("a", guess, angles={"1": "α"})], equal=True, title=title)


def _draw(length: float, step: float, z: int, start: float, zoom: bool) -> Scene:
    poses = assemble(mechanism("a"), in_si(length, "mm"))
    roots = np.degrees([pose.angle("1") for pose in poses])
    found = {sign: brackets(length, step, sign) for sign in (-1, 1)}
    grid, fine = np.r_[np.arange(-180, 180, step), 180], np.linspace(-180, 180, 1441)
    marks: list[Shape] = [Rule(y=0)]
    for sign, colour in ((-1, "blue"), (1, "red")):
        marks.append(Dots(np.column_stack([grid, residual(grid, length, sign)]), colour=colour))
    if len(roots):
        points = np.column_stack([roots, 0 * roots])
        marks.append(Dots(points, symbol="ring", size=5, legend=_("Roots")))
    note = _("Assemblies: {total}. Sign changes found by the scan: {found}.").format(
        total=len(roots), found=len(found[-1]) + len(found[1])
    )
    # A bracket whose ends lie across a gap in f holds no root to close in on.
    usable = [each for each in found[z] if np.isfinite(residual(np.linspace(*each), 0, z)).all()]
    readouts = []
    if usable:
        steps = halve(*min(usable, key=lambda each: abs(sum(each) / 2 - start)), length, z)
        middle = steps.mean(axis=1)
        error = residual(middle, length, z)
        left = _guessed(middle, length, z)
        marks += [
            Band(*steps.T, colour="orange", opacity=0.4),
            Marker(np.column_stack([middle, error]), symbol="diamond", colour="orange", size=6),
        ]
        readouts = [
            Readout(_("Halving {}"), np.arange(1, HALVINGS + 1), 0),
            Readout("{}", [f"{number(a, 2)}° … {number(b, 2)}°" for a, b in steps]),
            Readout("α = {}°", middle, 2),
            Readout(_("f = {} mm"), error, 2),
        ]
    else:
        joined = fine[np.isfinite(residual(fine, length, z))]
        nearest = joined[[abs(joined - start).argmin()]]
        left = _guessed(nearest, length, z, _("No bracket to halve for this z"))
    plot = curves(
        fine,
        {"z = −1": residual(fine, length, -1), "z = +1": residual(fine, length, 1)},
        xlabel=_("Guessed angle α, °"),
        ylabel=_("Residual f, mm"),
        cursor=False,
        extra=marks,
        xticks=range(-180, 181, 10 if zoom else 60),
        xlim=(start - NEAR_ANGLE, start + NEAR_ANGLE) if zoom else None,
        ylim=(-NEAR_RESIDUAL, NEAR_RESIDUAL) if zoom else None,
    )
    return Scene(Row([left, plot]), note=note, readouts=readouts, seconds=10, height=440)


def bisection_explorer() -> Explorer:
    """f(α) for both assembly signs, the roots that a scan misses, and bisection step by step."""
    controls: list[Control] = [
        Slider("length", _("Length l"), 1000, 650, 1300, 1, unit=_("mm"), reach=(100, 3000)),
        Slider("step", _("Scan step"), 30, 2, 60, 1, unit="°"),
        Slider("start", _("Root near α"), 0, -180, 180, 5, unit="°"),
        Choice("z", _("Assembly sign z"), {-1: "−1", 1: "+1"}),
        Checkbox("zoom", _("Magnify near this α")),
        Preset(_("A close pair"), {"length": 695, "step": 10, "start": -70, "z": -1, "zoom": True}),
    ]
    return Explorer(_draw, controls, name="bisection")
