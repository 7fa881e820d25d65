"""The symbols of the formulas, put on a scheme: angles, lengths, rates, centres and loads."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ... import linkage
from ...errors import InputError
from ...i18n import _
from ...linkage.model import FRAME
from ...linkage.motion.results import require_motion, xy
from ..scene.marks import Array
from ..scene.shapes import Label, Line, Shape, Text
from .annotations import angle_arc, centre_mark, dimension, turn_arrow
from .bodies import TOUCHING, Bodies
from .forces import Force, force_directions
from .symbols import as_complex, unit_along

# Radii and lengths, in symbol sizes.
ARC_RADIUS = 2.3
CURVED_ARROW_LENGTH = 3.6
FORCE_LENGTH = 4.5
FRAME_DIMENSION_OFFSET = 4.0
# A short link has room for its ω alone, this far from its end; a still shorter one has none.
SHORT_LINK, SHORTEST_CROSSED, FROM_END = 9.0, 5.5, 1.6
# Where a curved arrow crosses its link: the part of the link's length, and the least radius.
CROSSINGS = {"ω": (0.4, 3.4), "ε": (0.72, 4.8), "M": (0.58, 4.1)}
INNERMOST = CROSSINGS["ω"][1]
COLOURS = {"ω": "blue", "ε": "purple", "M": "green"}
# A rate below this part of the largest among the links is rounding.
NOISE = 1e-9

Labelled = Iterable[str] | Mapping[str, Text]


def _labels(bodies: Bodies, links: Labelled, letter: str) -> dict[str, Text]:
    """The label of each link asked for; in a plain list, the letter with the link's number."""
    names = bodies.known_links(links)
    if isinstance(links, Mapping):
        return dict(links)
    return {link: f"{letter}_{{{bodies.numbers[link]}}}" for link in names}


def _reach(bodies: Bodies, link: str) -> tuple[Array, complex]:
    """A link's pivot or first pin in its own axes, and the way from there to its farthest point."""
    pin = bodies.pin_of(link)
    pivot = bodies.points[link][pin] if pin else np.zeros(2)
    ends = [*bodies.hulls[link]]
    for slide in bodies.blocks:
        if slide.on == link:
            ends += [*bodies.along(slide, [(end, 0) for end in bodies.guide_ends(slide)])]
    return pivot, max((complex(*(end - pivot)) for end in ends), key=abs, default=0j)


def _heading(bodies: Bodies, link: str) -> Array:
    return np.angle(as_complex(bodies.axes[link][1]))


def angle_marks(
    bodies: Bodies, angles: Labelled | Mapping[str | tuple[str, str, str], Text]
) -> list[Shape]:
    """An arc from the x axis to each link named, and in each corner given by three points."""
    shapes: list[Shape] = []
    keys = [angles] if isinstance(angles, str) else list(angles)
    for key in keys:
        label = angles[key] if isinstance(angles, Mapping) else None  # type: ignore[index]
        if isinstance(key, tuple):
            shapes += _corner(bodies, key, label or "")
        else:
            usual = _labels(bodies, [key], "φ")[key]
            shapes += _link_angle(bodies, key, usual if label is None else label)
    return shapes


def _link_angle(bodies: Bodies, link: str, label: Text) -> list[Shape]:
    pivot, reach = _reach(bodies, link)
    radius = ARC_RADIUS * bodies.size
    if abs(reach) > bodies.size:  # a short crank's pin must not lie on the arc
        radius = min(radius, max(0.62 * abs(reach), 1.5 * bodies.size))
    angle = _heading(bodies, link)
    if isinstance(bodies.state, linkage.Motion | linkage.Pose):
        angle = np.fmod(bodies.state.angle(link), 2 * np.pi)  # the sign that a plot of it shows
    shapes = angle_arc(bodies.at(link, pivot), 0.0, angle, radius, label)
    if reach.real <= 0 or abs(reach.imag) > 1e-3 * abs(reach):
        # The angle is that of the link's own x axis, along which no bar runs here.
        axis = bodies.place(link, [pivot, pivot + np.array([1.35 * radius, 0])])
        shapes.insert(0, Line(axis, colour="grey", width=1))
    return shapes


def _corner(bodies: Bodies, points: Sequence[str], label: Text) -> list[Shape]:
    """The angle of at most 180° at the middle one of three points."""
    first, corner, last = (as_complex(bodies.position(point)) for point in _points(points, 3))
    start = np.angle(first - corner)
    span = np.angle((last - corner) * (first - corner).conjugate())
    radius = 0.85 * ARC_RADIUS * bodies.size
    return angle_arc(xy(corner), start, start + span, radius, label, "green", ray=False)


def _points(names: Sequence[str], count: int) -> Sequence[str]:
    if len(names) != count:
        message = _("{count} points are needed here, as in {example}, not {given!r}.")
        example = tuple("ABC"[:count])
        raise InputError(message.format(count=count, example=example, given=names))
    return names


def length_marks(bodies: Bodies, lengths: Mapping[Sequence[str], Text]) -> list[Shape]:
    """A letter for each distance between two points, outside its plate or the mechanism."""
    if not lengths:
        return []
    places = np.broadcast_arrays(*(as_complex(bodies.position(p)) for p in bodies.point_names))
    middle = np.mean(places, axis=0)
    shapes: list[Shape] = []
    for ends, label in lengths.items():
        start, end = (bodies.position(point) for point in _points(ends, 2))
        first, last = as_complex(start), as_complex(end)
        left = 1j * unit_along(last - first)
        links = [link for link, points in bodies.points.items() if set(ends) <= points.keys()]
        plates = [link for link in links if link != FRAME and len(bodies.hulls[link]) > 2]
        inside = as_complex(bodies.at(plates[0], bodies.middle(plates[0]))) if plates else middle
        inwards = np.nansum(((inside - first) * left.conjugate()).real)
        side = -1 if inwards > 0 else 1  # one side for all frames, so the letter does not jump
        if links == [FRAME]:
            offset = FRAME_DIMENSION_OFFSET * bodies.size
            below = -1 if left.imag[0] > 0 else 1  # beyond the supports
            is_level = abs(left.imag[0]) > 0.7
            shapes += dimension(start, end, label, offset * (below if is_level else side))
            continue
        if not links:
            chord = np.stack(np.broadcast_arrays(start, end), axis=1)
            shapes.append(Line(chord, colour="blue", width=1, dash="dashed"))
        shapes += dimension(start, end, label, side=xy(side * left))
    return shapes


def centre_labels(bodies: Bodies, centres: bool | Labelled) -> dict[str, Text]:
    """The label S of each link named, or with True of each that has a mass."""
    links = bodies.mechanism.links
    if isinstance(centres, bool):
        centres = [name for name in bodies.shown if centres and links[name].mass and name != FRAME]
    return _labels(bodies, centres, "S")


def centre_marks(bodies: Bodies, labels: Mapping[str, Text]) -> list[Shape]:
    """The centres of mass. One that lies on a pin gets only its label."""
    shapes: list[Shape] = []
    for link, label in labels.items():
        local, points = bodies.centre(link), bodies.points[link]
        near = (p for p, at in points.items() if np.hypot(*(at - local)) < TOUCHING * bodies.size)
        point, at = next(near, ""), bodies.at(link, local)
        if point in bodies.pins:
            gap = 14 if bodies.in_block(point) else 7
            shapes.append(Label(at, label, side=(1, 1), gap=gap, italic=True))
        else:  # a point called S2 says by itself what it is
            shapes += centre_mark(at, "" if point.upper().startswith("S") else label)
    return shapes


def _curved_arrow(bodies: Bodies, link: str, sense: Array, label: Text, kind: str) -> list[Shape]:
    """An arrow across a link, round its pivot; beside a block, or beyond a short link's end."""
    pivot, reach = _reach(bodies, link)
    part, least = CROSSINGS[kind]
    radius = max(part * abs(reach), least * bodies.size)
    towards = _heading(bodies, link) + (np.angle(reach) if reach else np.pi / 2)
    length = abs(reach) / bodies.size
    if 0 < length < SHORT_LINK:
        inside = kind == "ω" and length > SHORTEST_CROSSED
        radius = (length + (-FROM_END if inside else FROM_END + least - INNERMOST)) * bodies.size
    for at in bodies.points[link].values():  # step aside from a point on the way
        apart = radius - np.hypot(*(at - pivot))
        if abs(apart) < bodies.size:
            radius += np.copysign(bodies.size, apart) - apart
    span = CURVED_ARROW_LENGTH * bodies.size / radius
    at = bodies.at(link, pivot)
    return turn_arrow(at, sense, radius, label, COLOURS[kind], towards=towards, span=span)


def rate_marks(bodies: Bodies, links: Labelled, order: int) -> list[Shape]:
    """Curved arrows for the links' ω (`order` 1) or ε (2). A link without that rate has none."""
    letter = "ω" if order == 1 else "ε"
    if not (labels := _labels(bodies, links, letter)):
        return []
    motion = bodies.state
    require_motion(motion)
    assert isinstance(motion, linkage.Motion)
    driver = bodies.mechanism.driver
    span = 1.0 if driver.kind == "link" else bodies.size / bodies.scale
    noise = NOISE * np.abs(motion.speed / span) ** order
    shapes: list[Shape] = []
    for link, label in labels.items():
        rate = motion.omega(link) if order == 1 else motion.epsilon(link)
        if (sense := rate * (np.abs(rate) > noise)).any():
            shapes += _curved_arrow(bodies, link, sense, label, letter)
    return shapes


def load_marks(bodies: Bodies, names: Mapping[str, Text], avoid: Sequence[Shape]) -> list[Shape]:
    """The working loads while they act: forces F and couples M, by the number of their link.

    `names` replaces labels, as in {"F_2": "G"}. The arrows keep off the links to `avoid`.
    """
    mechanism, motion = bodies.mechanism, bodies.state
    if not mechanism.loads:
        return []
    if isinstance(motion, linkage.Pose):
        motion = linkage.sweep(linkage.sketched_at(mechanism, motion), [motion.input])
    require_motion(motion)
    assert isinstance(motion, linkage.Motion)
    if mechanism.springs:  # they are drawn as springs
        motion = replace(motion, mechanism=replace(mechanism, springs=()))
    used: list[str] = []

    def label(letter: str, link: str) -> Text:
        symbol = f"{letter}_{bodies.numbers[link]}"
        primed = symbol.replace("_", "′" * used.count(symbol) + "_")
        used.append(symbol)
        return names.get(primed, primed)

    forces, couples = [], []
    for load in linkage.applied_loads(motion):
        if load.kind == "load" and load.link in bodies.shown:
            if load.force.any():
                at = bodies.at(load.link, bodies.scale * np.array(load.at))
                forces.append(Force(at, load.force, label("F", load.link), "green"))
            if load.torque.any():
                couple = label("M", load.link)
                couples += _curved_arrow(bodies, load.link, load.torque, couple, "M")
    return couples + force_directions(forces, FORCE_LENGTH * bodies.size, avoid)
