"""Draw the pictures of docs/solver.md, from the mechanism in its example.

python tools/solver_pictures.py

Points are complex numbers, x + iy, in millimetres.
"""

from pathlib import Path
from typing import Any

import mpmath  # type: ignore[import-untyped]
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

import mechkit as mk
from mechkit.linkage import Link, Mechanism, Pose
from mechkit.linkage.motion.continuation import Course, March, Node
from mechkit.linkage.motion.group_tracing import STRIDE
from mechkit.linkage.motion.tracing import trace
from mechkit.linkage.positions.four_link_groups import FourLinkGroup

DOCS = Path(__file__).resolve().parents[1] / "docs"
INK, FAINT, DYAD, TRIAD, GREEN = "#222222", "#b5bbc2", "#1565c0", "#b3400c", "#2e7d32"
FOUR_BAR = ("frame", "crank", "coupler", "rocker")
COLOURS = {"crank": INK, "coupler": DYAD, "rocker": DYAD}

MECH = mk.loads((DOCS / "solver.md").read_text(encoding="utf-8").split('"""')[1])


def sheet(columns: int, height: float, rows: int = 1, **options: Any) -> list[Axes]:
    figure = Figure(figsize=(8, height), layout="constrained")
    panels = list(figure.subplots(rows, columns, squeeze=False, **options).ravel())
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
    return panels


def place(pose: Pose, point: str) -> complex:
    return 1000 * complex(*pose.position(point))


def four_bar(coupler: float) -> Mechanism:
    """The crank and the dyad alone."""
    mech = MECH.with_dimensions(BC=coupler)
    links: dict[str, Link] = {name: mech.links[name] for name in FOUR_BAR}
    sketch = mk.linkage.Sketch(mech.sketch.input, {"C": mech.sketch.points["C"]})
    return Mechanism("", links, mech.driver, sketch)


def scheme(axes: Axes, pose: Pose, named: bool = True) -> None:
    axes.set_aspect("equal")
    axes.axis("off")
    mech = pose.mechanism
    for name, link in list(mech.links.items())[1:]:
        corners, colour = [place(pose, point) for point in link.points], COLOURS.get(name, TRIAD)
        axes.fill(np.real(corners), np.imag(corners), fc=(colour, 0.15), ec=colour, linewidth=2)
    for pin, links in mech.pins.items():
        at = place(pose, pin)
        if "frame" in links:
            support = at + np.array([0, -6 - 10j, 6 - 10j]) * (-1 if pin == "K" else 1)
            axes.fill(support.real, support.imag, fc=FAINT, ec=INK, linewidth=0.8)
        axes.plot(at.real, at.imag, "o", mfc="white", mec=INK, ms=6 if named else 4)
        if named:
            aside = (7, 4) if pin in "DGHK" else (-15, 3)
            axes.annotate(pin, (at.real, at.imag), aside, textcoords="offset points", size=11)


def upper_assemblies(at: float) -> list[Pose]:
    """Those in which the dyad is assembled as in the sketch."""
    joint = mk.sweep(MECH, at).position("C")[0]
    return [pose for pose in mk.assemble(MECH, at) if np.allclose(pose.position("C"), joint)]


def is_sketched(pose: Pose) -> bool:
    return bool(np.allclose(pose.position("G"), mk.sweep(MECH, pose.input).position("G")[0]))


def groups() -> Axes:
    whole, dyad = sheet(2, 3.6)
    scheme(whole, next(filter(is_sketched, upper_assemblies(MECH.sketch.input))))
    notes = [(-5, 45, "driver", INK), (25, 70, "dyad", DYAD), (160, 112, "class III group", TRIAD)]
    for x, y, text, colour in notes:
        whole.text(x, y, text, color=colour, size=11, ha="center" if colour == INK else "left")

    up, down = mk.assemble(four_bar(90), MECH.sketch.input)
    scheme(dyad, up)
    b, d, other = place(up, "B"), place(up, "D"), place(down, "C")
    for centre, radius in (b, 90), (d, 60):
        dyad.add_patch(Circle((centre.real, centre.imag), radius, fill=False, ec=FAINT))
    dyad.plot(np.real([b, other, d]), np.imag([b, other, d]), "--o", color=DYAD, mfc="white", lw=1)
    dyad.annotate("", (d.real, d.imag), (b.real, b.imag), arrowprops={"arrowstyle": "-|>"})
    dyad.text(62, 15, "d", size=11)
    dyad.text(b.real + 17, b.imag - 2, "α", size=11)
    dyad.text(place(up, "C").real + 4, place(up, "C").imag + 5, "sign +", color=DYAD)
    dyad.text(other.real + 6, other.imag - 8, "sign −", color=DYAD)
    return whole


def assemblies() -> Axes:
    poses = upper_assemblies(MECH.sketch.input)
    panels = sheet(len(poses), 2.1, sharex=True, sharey=True)
    rough = 1000 * np.array([MECH.sketch.points[point] for point in "EFG"])
    for axes, pose in zip(panels, poses):
        scheme(axes, pose, named=False)
        axes.plot(*rough.T, "x", color=GREEN, ms=7, mew=2)
        title = "nearest to the sketch ×" if is_sketched(pose) else ""
        axes.set_title(title, size=10, color=GREEN)
    return panels[0]


def discriminant() -> Axes:
    (axes,), degrees = sheet(1, 3), np.arange(361)
    base2 = abs(100 - 30 * np.exp(1j * np.radians(degrees))) ** 2
    cases = [
        (90, DYAD, "turns fully"),
        (70, GREEN, "special position"),
        (60, TRIAD, "dead positions"),
    ]
    for coupler, colour, meaning in cases:
        delta = 4 * base2 * coupler**2 - (base2 + coupler**2 - 60**2) ** 2
        axes.plot(degrees, delta / 1e6, color=colour, label=f"BC = {coupler} mm: {meaning}")
        zeros = mk.travel(four_bar(coupler)) or mk.linkage.special_positions(four_bar(coupler))[:1]
        axes.plot(np.degrees(zeros) % 360, np.zeros(len(zeros)), "o", color=colour)
    axes.axhline(0, color=INK, linewidth=0.8)
    axes.set(
        xlabel="crank angle q, °", ylabel="Δ, 10⁶ mm⁴", xticks=range(0, 361, 60), xlim=(0, 360)
    )
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    return axes


def steps_of(mech: Mechanism, direction: int) -> list[Node]:
    """The march of the class III group from the sketch, for a turn or until it stops."""
    branch = trace(mech)
    solver, option = branch.tracks[-1].solver, branch.start.options[-1]
    assert isinstance(solver, FourLinkGroup)
    course = Course(
        lambda at: solver.equations_at(branch.state(at), at), solver.distance, solver.extend, 1.0
    )
    steps = March(course, Node(branch.start.input, option.choice, option.determinant))
    with np.errstate(all="ignore"):
        steps.go(branch.start.input + direction * np.radians(np.arange(1, 361)), STRIDE)
    return steps.nodes


def march() -> Axes:
    top, bottom = sheet(1, 4.4, rows=2, sharex=True, height_ratios=[2, 1])
    for degrees in range(60, 421, 2):
        angles = np.degrees([pose.angle("plate") for pose in upper_assemblies(np.radians(degrees))])
        top.plot(np.full(len(angles), degrees), angles, ".", color=FAINT, ms=3)
    short_lived = mk.linkage.sketched_at(MECH, upper_assemblies(np.radians(420))[2])
    for nodes, colour in (steps_of(MECH, 1), TRIAD), (steps_of(short_lived, -1), DYAD):
        inputs = np.degrees([node.input for node in nodes])
        top.plot(inputs, np.degrees([node.pose[2] for node in nodes]), "-o", color=colour, ms=4)
        bottom.plot(inputs, [abs(node.determinant) for node in nodes], "-o", color=colour, ms=4)
    top.set(ylabel="the plate's angle, °", yticks=range(-90, 136, 45))
    top.set_title("grey: every assembly;  red and blue: the steps of two marches", size=10)
    bottom.set(xlabel="crank angle q, °", ylabel="|determinant|", xticks=range(60, 421, 60))
    return top


def special() -> Axes:
    (ways, errors), mech = sheet(2, 3), four_bar(70)
    degrees = np.linspace(120, 240, 241)
    for mode, colour, dash in ("pass", DYAD, "-"), ("rebound", TRIAD, "--"):
        rocker = mk.sweep(mech, np.radians(degrees), at_special=mode).angle("rocker")
        ways.plot(degrees, np.degrees(rocker), dash, color=colour, label=mode)
    ways.set(xlabel="crank angle q, °", ylabel="the rocker's angle, °")
    ways.legend(frameon=False)

    offsets = np.logspace(-7, -0.5, 120)
    inputs, branch = np.pi - offsets, trace(mech)
    exact = np.array([exact_acceleration(offset) for offset in offsets])
    (track,) = branch.tracks
    bare = track.solver.place(branch.layout.drive(inputs), inputs, track.choose(inputs))["rocker"]
    formula = 2 * bare.point(0.06 + 0j).terms[2]
    fitted = mk.sweep(mech, inputs).acceleration("C") @ [1, 1j]
    for found, colour, name in (
        (formula, FAINT, "the formula alone"),
        (fitted, DYAD, "with the fit"),
    ):
        errors.loglog(offsets, abs(found / exact - 1), ".", color=colour, ms=4, label=name)
    errors.set(
        xlabel="distance from the position, rad", ylabel="relative error of C's acceleration"
    )
    errors.legend(frameon=False)
    return ways


def exact_acceleration(offset: float) -> complex:
    """Of C at unit speed, this far before 180° with BC = 70 mm, in 60-digit arithmetic."""

    def joint(angle: Any) -> Any:
        b = 30 * mpmath.expj(angle)
        base2 = abs(100 - b) ** 2
        c = base2 + 70**2 - 60**2
        return b + (100 - b) * (c + 1j * mpmath.sqrt(4 * base2 * 70**2 - c**2)) / (2 * base2)

    with mpmath.workdps(60):
        return complex(mpmath.diff(joint, mpmath.pi - offset, 2)) / 1000


if __name__ == "__main__":
    for draw in groups, assemblies, discriminant, march, special:
        figure: Any = draw().figure
        figure.savefig(DOCS / "images" / f"solver-{draw.__name__}.png", dpi=100)
