"""The letters of a scheme's points and the numbers of its links."""

from collections.abc import Container, Mapping

import numpy as np

from ...linkage.model import FRAME
from ...linkage.notation import point_symbol
from ..scene.marks import Array
from ..scene.shapes import Label, Shape
from .bodies import Bodies

# A link's number wants this many symbol sizes between it and the link's points.
ENOUGH_ROOM = 2.0


def point_letters(bodies: Bodies) -> list[Shape]:
    """Each point's name, on the side away from its links."""
    labels: list[Shape] = []
    for point in bodies.point_names:
        at = bodies.position(point)
        if point in bodies.points[FRAME] and FRAME in bodies.shown:
            away = np.array([[-1.0, 0.35]])
        else:
            away = np.array([-0.01, 0.02]) - bodies.leaning(point)
        gap = 14 if bodies.in_block(point) else 7
        labels.append(Label(at, point_symbol(point), side=away, gap=gap, size=14, italic=True))
    return labels


def link_numbers(
    bodies: Bodies, colours: Mapping[str, str], weighed: Container[str]
) -> list[Shape]:
    """Each link's number beside it. On the `weighed` links it keeps off the centre of mass."""
    labels: list[Shape] = []
    for link, number in bodies.numbers.items():
        if link in bodies.shown:
            at, gap = _number_place(bodies, link, link in weighed)
            side = bodies.axes[link][1][:, ::-1] * ((1, -1) if link == FRAME else (-1, 1))
            colour = colours.get(link, "grey")
            labels.append(
                Label(at, str(number), side=side, gap=gap, colour=colour, bold=True, size=12)
            )
    return labels


def _number_place(bodies: Bodies, link: str, weighed: bool) -> tuple[Array, float]:
    """The point that a link's number stands beside, and the gap in pixels."""
    slide = bodies.cylinder
    if slide and link in (slide.link, slide.on):
        base, eye = (bodies.position(bodies.pin_of(name)) for name in (slide.on, slide.link))
        return (0.65 * base + 0.35 * eye, 13) if link == slide.on else (0.92 * eye + 0.08 * base, 5)
    corners = len(bodies.hulls[link])
    guide = next((slide for slide in bodies.blocks if slide.on == link), None)
    if link == FRAME:
        pivots = [point for point in bodies.points[FRAME] if point in bodies.pins]
        if pivots:
            pivot = min(pivots, key=bodies.hangs)
            to_ground = (1.6, 1.5) if bodies.hangs(pivot) else (0, -1.8)
            return bodies.position(pivot) + bodies.size * np.array(to_ground), 3
        if guide is None:
            return np.array([0, -1.8 * bodies.size]), 3
    if guide and (link == FRAME or corners < 2):
        end = bodies.along(guide, [(bodies.guide_ends(guide)[1] - 0.5 * bodies.size, 0)])
        return bodies.at(link, end), 5
    return bodies.at(link, _free_spot(bodies, link, weighed)), {2: 5, 1: 13}.get(corners, 0)


def _free_spot(bodies: Bodies, link: str, weighed: bool) -> Array:
    """The middle of a link, or halfway from there to a corner if a point is in the way."""
    middle = bodies.middle(link)
    taken = [*bodies.points[link].values(), *([bodies.centre(link)] if weighed else [])]
    if len(bodies.hulls[link]) < 2 or not taken:
        return middle
    spots = np.vstack([middle, (middle + bodies.hulls[link]) / 2])
    room = np.linalg.norm(spots[:, None] - taken, axis=2).min(axis=1)
    return spots[np.minimum(room, ENOUGH_ROOM * bodies.size).argmax()]
