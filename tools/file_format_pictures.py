"""Draw the pictures of docs/file-format.md: a link's own axes, and a slide.

python tools/file_format_pictures.py

Points are complex numbers, x + iy, in millimetres.
"""

import cmath
import math
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
INK, AXES, KEY, BODY = "#222222", "#1565c0", "#b3400c", "#e9edf1"


def sheet(right: float, top: float) -> Axes:
    axes = Figure(figsize=(7.2, 7.2 * (top + 30) / (right + 30))).add_axes((0, 0, 1, 1))
    axes.set(xlim=(-30, right), ylim=(-30, top), aspect="equal")
    axes.axis("off")
    return axes


def line(
    axes: Axes, *points: complex, colour: str = INK, width: float = 1, dash: str = "-"
) -> None:
    axes.plot(np.real(points), np.imag(points), dash, color=colour, linewidth=width)


def body(axes: Axes, *corners: complex) -> None:
    axes.fill(np.real(corners), np.imag(corners), facecolor=BODY, edgecolor=INK, linewidth=1.5)


def label(axes: Axes, at: complex, text: str, colour: str = INK, align: str = "center") -> None:
    family = "monospace" if colour == KEY else "sans-serif"
    axes.text(at.real, at.imag, text, color=colour, family=family, size=11, ha=align, va="center")


def arrow(axes: Axes, start: complex, end: complex, colour: str, heads: str = "-|>") -> None:
    style = {"arrowstyle": heads, "color": colour, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=style, zorder=2)


def dot(axes: Axes, at: complex, fill: str = "white") -> None:
    axes.plot(at.real, at.imag, "o", markerfacecolor=fill, markeredgecolor=INK, zorder=5)


def arc(axes: Axes, centre: complex, radius: float, *degrees: float, colour: str = KEY) -> None:
    points = centre + radius * np.exp(1j * np.radians(np.linspace(degrees[0], degrees[1], 40)))
    line(axes, *points, colour=colour)
    arrow(axes, points[-5], points[-1], colour)


def own_axes(axes: Axes, origin: complex, along: complex, size: complex, colour: str) -> None:
    for name, length, way in (("x", size.real, along), ("y", size.imag, 1j * along)):
        arrow(axes, origin, origin + length * way, colour)
        label(axes, origin + (length + 9) * way, name, colour)


def link_picture() -> Axes:
    axes = sheet(500, 265)
    own_axes(axes, 0, 1, 110 + 90j, INK)
    label(axes, -16j, "the frame's axes", align="left")
    b, along = 90 + 60j, cmath.rect(1, math.radians(15))
    c, p = b + 300 * along, b + cmath.rect(190, math.radians(55))
    centre = b + (170 + 35j) * along
    body(axes, b, c, p)
    own_axes(axes, b, along, 365 + 120j, AXES)
    label(axes, 8 + 205j, "the link's axes", AXES, "left")
    line(axes, b, b + 250, dash="--")
    arc(axes, b, 230, 0, 15, colour=AXES)
    label(axes, b + 238 + 26j, "the link's angle", AXES, "left")
    arc(axes, b, 60, 15, 55)
    label(axes, b + 55 + 40j, "40°", KEY, "left")
    for point in (b, c, p):
        dot(axes, point)
    dot(axes, centre, INK)
    label(axes, b - 18j, "B = [0, 0]", KEY)
    label(axes, c + 10 - 14j, "C = [300, 0]", KEY, "left")
    label(axes, p + 30 + 20j, 'P = { from = "B", distance = 190, angle_deg = 40 }', KEY)
    line(axes, centre, centre + 55 + 45j, colour=KEY)
    label(axes, centre + 58 + 50j, "centre = [170, 35]", KEY, "left")
    return axes


def slide_picture() -> Axes:
    axes = sheet(500, 245)
    own_axes(axes, 0, 1, 110 + 110j, INK)
    label(axes, -16j, 'the axes of the link "on"', align="left")
    through, along = 70 + 55j, cmath.rect(1, math.radians(18))
    origin = through + 270 * along
    body(axes, *(origin + at * along for at in (-55 - 20j, 55 - 20j, 55 + 20j, -55 + 20j)))
    line(axes, through - 50 * along, through + 350 * along, width=0.8, dash="-.")
    own_axes(axes, origin, along, 100 + 80j, AXES)
    label(axes, origin + 75j, 'the axes of "link"', AXES, "left")
    line(axes, through, through + 130, dash="--")
    arc(axes, through, 110, 0, 18)
    label(axes, through + 116 + 16j, "angle_deg", KEY, "left")
    label(axes, through + 10 - 16j, "through", KEY)
    above = 50j * along
    line(axes, through, through + 1.15 * above, width=0.6)
    arrow(axes, through + above, origin + above, INK)
    label(axes, (through + origin) / 2 + 1.35 * above, "travel")
    caption = origin + 30 - 70j
    for contact in (origin - 55 * along, origin + 55 * along):
        dot(axes, contact, KEY)
        line(axes, contact, caption + 10j, colour=KEY, width=0.6)
    label(axes, caption + 25 - 10j, "contacts =\n{ link = [-55, 55] }", KEY)
    dot(axes, through, INK)
    dot(axes, origin)
    return axes


if __name__ == "__main__":
    for name, picture in (("link-axes", link_picture()), ("slide", slide_picture())):
        figure = picture.get_figure()
        assert isinstance(figure, Figure)
        figure.savefig(IMAGES / f"{name}.png", dpi=100)
