"""Kinematic pairs drawn as two bodies, with the motions that they allow."""

from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from ...i18n import _
from ...linkage.motion.results import xy
from ...mobility import Pair
from ...view import (
    Arrow,
    Circle,
    Column,
    Label,
    Line,
    Marker,
    Panel,
    Polygon,
    Row,
    Scene,
    Shape,
    rounded,
)
from ...view.drawing.annotations import turn_arrow
from .drawing import kind_name, ring

X, Y, Z = np.eye(3)
_ORIGIN = np.zeros(3)
# Where the axes x, y and z point on the paper.
_VIEW = np.array([(0.94, -0.2), (0.5, 0.42), (0.0, 1.0)])
_HELD, _MOVING = "grey", "blue"


def _body(corners: ArrayLike, colour: str, radius: float = 0.0) -> Polygon:
    return Polygon(rounded(corners @ _VIEW, radius), colour=colour, opacity=0.3, edge=colour)


def _prism(near: np.ndarray, along: np.ndarray, colour: str) -> list[Shape]:
    """A face swept along a vector, with that face outlined."""
    face = Polygon(near @ _VIEW, colour=colour, opacity=0.1, edge=colour)
    return [_body(np.vstack([near, near + along]), colour), face]


def _shaft(axis: np.ndarray, radius: float, half: float, colour: str, at: float = 0) -> list[Shape]:
    return _prism(ring((at + half) * axis, axis, radius), -2 * half * axis, colour)


def _box(centre: ArrayLike, half: ArrayLike, colour: str) -> list[Shape]:
    corners = centre + np.array(list(product((-1, 1), repeat=3))) * half
    faces = ([4, 5, 7, 6], [1, 3, 7, 5], [0, 1, 5, 4])  # right, top, front
    return [
        Polygon(corners[face] @ _VIEW, colour=colour, opacity=0.25, edge=colour) for face in faces
    ]


def _fork(pin: np.ndarray, way: np.ndarray, colour: str) -> list[Shape]:
    prongs = np.array([pin, pin + way, way - pin, -pin]) * 0.7
    lines = (prongs, np.array([0.7 * way, 1.5 * way]))
    return [Line(line @ _VIEW, colour=colour, width=5, opacity=0.7) for line in lines]


def _bodies() -> dict[str, list[Shape]]:
    """Each kind's two bodies. The pair's centre is the origin."""
    sleeve, shaft = _shaft(X, 0.55, 0.5, _HELD), _shaft(X, 0.3, 1.3, _MOVING)
    collars = [shape for at in (-0.62, 0.62) for shape in _shaft(X, 0.48, 0.08, _MOVING, at)]
    ball = _body([_ORIGIN], _MOVING, 0.55)
    cup = [(0.72 * np.cos(angle), -0.72 * np.sin(angle)) for angle in np.linspace(-0.4, 3.54, 25)]
    stem = Line([(-0.3, 0.46), (-0.75, 1.15)], colour=_MOVING, width=6, opacity=0.6)
    rails = [_box(side * 0.55 * Y, (1.1, 0.15, 0.15), _HELD) for side in (1, -1)]
    cross = [Line(np.outer((-0.7, 0.7), arm) @ _VIEW, width=2.5) for arm in (Y, Z)]
    return {
        "revolute": [*shaft, *sleeve, *collars],
        "prismatic": [*_box(0, (1.3, 0.25, 0.25), _MOVING), *_box(0, (0.5, 0.5, 0.5), _HELD)],
        "cylindrical": [*shaft, *sleeve],
        "pin-in-slot": [*rails[0], *_shaft(Z, 0.36, 0.65, _MOVING), *rails[1]],
        "universal": [*_fork(Y, -X, _HELD), *_fork(Z, X, _MOVING), *cross],
        "ball": [Line(cup, colour=_HELD, width=6), ball, stem],
        "planar": [*_box(-0.3 * Z, (1.1, 1, 0.05), _HELD), *_box(0, (0.5, 0.5, 0.25), _MOVING)],
        "ball-in-cylinder": [*_shaft(X, 0.58, 1.1, _HELD), ball],
        "contact": [*_box(-0.6 * Z, (1.1, 1, 0.05), _HELD), ball],
    }


def _motions(kind: str) -> list[Shape]:
    """A straight arrow for each slide of the pair, and a curved one for each turn."""
    axis = {"universal": (0, 1, 0), "planar": (0, 0, 1), "contact": (0, 0, 1)}.get(kind, (1, 0, 0))
    shapes: list[Shape] = []
    for freedom in Pair("", kind, ("0", "1"), (0, 0, 0), axis, (0, 0, 1)).freedoms:
        way = np.array(freedom.direction)
        reach = 1.15 if way[2] else 1.65
        if freedom.move == "slide":
            shapes.append(Arrow((0, 0), (reach + 0.8) * way @ _VIEW, colour="green"))
        else:
            arc = ring(reach * way, way, 0.33, turns=0.85) @ _VIEW
            guide = np.outer((0, reach + 0.2), way) @ _VIEW
            shapes.append(Line(guide, colour="red", width=1, dash="dashed"))
            shapes += [Line(arc[:-2], colour="red"), Arrow(arc[-5], arc[-1], colour="red")]
    return shapes


def pairs_picture() -> Scene:
    """The nine kinds of pair. Curved arrows are the turns they allow, straight ones the slides."""
    xlim, ylim = (-1.9, 2.5), (-1.35, 1.5)
    panels = [
        Panel([*bodies, *_motions(kind)], title=kind_name(kind), equal=True, xlim=xlim, ylim=ylim)
        for kind, bodies in _bodies().items()
    ]
    return Scene(Column([Row(panels[i : i + 3]) for i in (0, 3, 6)]), width=860, height=520)


def cam_picture() -> Scene:
    """A cam and its follower in the plane: their contact leaves one slide and one turn."""
    cam = rounded([(0, 0), (1.4, 0.4)], [0.8, 0.4])
    touch = (0.0, 0.8)
    follower = [touch, (0.2, 1.2), (0.2, 2.2), (-0.2, 2.2), (-0.2, 1.2)]
    shapes = [
        Polygon(cam, colour=_HELD, edge=_HELD),
        Polygon(follower, colour=_MOVING, edge=_MOVING),
        Marker((0, 0), symbol="ring"),
        Marker(touch),
        Arrow(touch, (1.5, 0.8), colour="green"),
        *turn_arrow(touch, 1, 0.75, colour="red", towards=2.3, span=1.3),
        Label((1.1, -0.3), _("cam"), side="se", colour=_HELD),
        Label((0.2, 2), _("follower"), side="e", colour=_MOVING),
        Label((1.5, 0.8), _("slides along the cam"), side="ne", colour="green"),
        Label((-0.8, 1.2), _("turns about the contact"), side="w", colour="red"),
    ]
    return Scene(Panel(shapes, equal=True, xlim=(-4.2, 4.8)), width=640, height=220)


def bearing_picture() -> Scene:
    """A double-row spherical bearing in section. Loose on its pin, it is a pair p₄."""
    track = 2 * np.exp(1j * np.linspace(1.1, np.pi - 1.1, 15))  # a sphere about the centre
    outer = xy(np.array([*track, track[-1].real + 2.4j, track[0].real + 2.4j]))
    inner = np.array([(-0.9, 0.8), (0.9, 0.8), (0.9, 1.3), (-0.9, 1.3)])
    shapes: list[Shape] = [Polygon(rounded([(-2, 0), (2, 0)], 0.8), colour=_HELD, edge=_HELD)]
    for side in ((1, 1), (1, -1)):
        shapes.append(Polygon(outer * side, colour=_MOVING, edge=_MOVING))
        shapes.append(Polygon(inner * side, colour="sky", edge=_MOVING))
        balls = (rounded([(x, 1.62)], 0.32) * side for x in (-0.42, 0.42))
        shapes += [Polygon(ball, colour="ink", edge="ink") for ball in balls]
    shapes += [
        Circle((0, 0), 2, colour="red", dash="dashed"),
        *turn_arrow((0, 0), 1, 2.9, colour="red", towards=2.5, span=0.7),
        Arrow((0, 0), (2.4, 0), colour="green"),
        Label((0.9, 2.2), _("outer ring, in the rod"), side="e", colour=_MOVING, gap=14),
        Label((2.8, 0), _("inner ring slides along the pin"), side="e", colour="green"),
        Label((-2.6, 1.6), _("turns on a spherical track"), side="w", colour="red"),
    ]
    return Scene(Panel(shapes, equal=True, xlim=(-9, 10)), width=760, height=220)


def twist_picture() -> Scene:
    """A turn about the unit vector e through the point r moves the origin with velocity r × e."""
    r = 1.6 * Y + 1.2 * Z
    shapes: list[Shape] = [
        Line(np.array([r - 1.2 * X, r + 2.4 * X]) @ _VIEW, width=1, dash="dashed")
    ]
    vectors = [(_ORIGIN, 1.5 * axis, name, "grey") for axis, name in zip((X, Y, Z), "xyz")]
    vectors += [(_ORIGIN, r, "r", "blue"), (r, r + X, "e", "red")]
    vectors.append((_ORIGIN, np.cross(r, X), "r × e", "green"))
    for tail, tip, name, colour in vectors:
        shapes.append(Arrow(tail @ _VIEW, tip @ _VIEW, colour=colour))
        shapes.append(Label(tip @ _VIEW, name, colour=colour, bold=colour != "grey", size=15))
    arc = ring(r + 1.9 * X, X, 0.4, turns=0.85) @ _VIEW
    shapes += [Line(arc[:-2], colour="red"), Arrow(arc[-5], arc[-1], colour="red")]
    return Scene(Panel(shapes, equal=True), width=480, height=220)
