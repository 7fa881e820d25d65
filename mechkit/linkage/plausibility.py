"""Input that is allowed but is probably a slip, such as a centre of mass left in millimetres."""

import math
from collections.abc import Iterable, Iterator
from itertools import combinations

import numpy as np

from ..errors import MechkitError
from ..i18n import _
from ..tables import format_number
from .model import FRAME, Link, Mechanism, Vector, unit_name
from .model.names import listed
from .motion.kinematics import assemble, sweep
from .motion.results import Motion, Pose
from .motion.tracing import trace

# How far a mass may lie, in sizes of the mechanism. A link with a single point shows no size of its
# own, and the driver often carries the inertia of a flywheel or of a geared rotor.
_FAR_CENTRE, _FAR_CENTRE_OF_A_BLOCK = 2, 10
_FAR_GYRATION, _FAR_GYRATION_OF_THE_DRIVER = 4, 30
# A bar's origin is no likely centre of mass if it is this part of the length from the middle.
_OFF_MIDDLE = 0.25
_SHORT_TABLE = 0.8
# A sketch is clear if it is at most this part as far from one assembly as from any other.
_CLEAR_SKETCH = 0.7
# The motion misses a sketch if a point is this part of the size farther off than it need be.
_OFF_SKETCH = 0.2
# A sketch that is this many times too large or too small was typed in another unit.
_OTHER_UNIT = 8
# In sizes of the mechanism: places that a drawing cannot tell apart, and equal distances.
_SAME_PLACE, _TIE = 1e-3, 1e-6


def doubts(mech: Mechanism) -> list[str]:
    """Sentences on what looks like a slip in the mechanism, each with its likely cause.

    The list is empty if all is plausible. A mechanism that cannot be solved raises nothing here.

    >>> import mechkit as mk
    >>> doubts(mk.FourBar(200, 70, 190, 150).mechanism(unit="mm"))
    []
    """
    size, found = _size(mech), []
    for link in mech.links.values():
        if link.name != FRAME and size:
            found += [*_of_centre(link, mech, size), *_of_inertia(link, mech, size)]
    return list(dict.fromkeys([*found, *_of_tables(mech), *_of_sketch(mech, size)]))


def _span(points: Iterable[Vector]) -> float:
    return max((math.dist(*ends) for ends in combinations(points, 2)), default=0.0)


def _size(mech: Mechanism) -> float:
    """The greatest distance within one link, between its points and its slides."""
    places = {name: list(link.points.values()) for name, link in mech.links.items()}
    for slide in mech.slides.values():
        places[slide.on].append(slide.through)
        places[slide.link].append((0.0, 0.0))
    return max(map(_span, places.values()))


def _length(metres: float, mech: Mechanism) -> str:
    return f"{format_number(metres / mech.metres_per_unit, 3)} {unit_name(mech.unit)}"


def _of_centre(link: Link, mech: Mechanism, size: float) -> Iterator[str]:
    if not link.mass:
        return
    points = list(link.points.values()) or [(0.0, 0.0)]
    length = _span(points)
    distance = min(math.dist(link.centre, point) for point in points)
    from_origin = math.hypot(*link.centre)
    in_wrong_unit = _(
        'Check the unit of its "centre": all lengths of this file are in {unit}.'
    ).format(unit=unit_name(mech.unit))
    if from_origin and distance > size * (_FAR_CENTRE if length else _FAR_CENTRE_OF_A_BLOCK):
        message = _(
            'The centre of mass of "{link}" lies {distance} from the link, though the whole '
            "mechanism measures about {size}."
        )
        shown = {"distance": _length(distance, mech), "size": _length(size, mech)}
        yield f"{message.format(link=link.name, **shown)} {in_wrong_unit}"
    elif not _turns(link, mech) or math.hypot(*np.mean(points, axis=0)) <= _OFF_MIDDLE * length:
        return
    elif mech.unit != "m" and 0 < from_origin <= length * mech.metres_per_unit:
        message = _(
            'The centre of mass of "{link}" lies only {distance} from its end, '
            "as if it were typed in metres."
        )
        shown = {"distance": _length(from_origin, mech)}
        yield f"{message.format(link=link.name, **shown)} {in_wrong_unit}"
    elif length and not from_origin and not _centre_is_given(link, mech):
        yield _(
            'The link "{link}" has a mass but no "centre", so all of its mass is put at the origin '
            "of its axes. Give its centre of mass, or write centre = [0, 0] if that is meant."
        ).format(link=link.name)


def _turns(link: Link, mech: Mechanism) -> bool:
    return all({slide.link, slide.on} != {link.name, FRAME} for slide in mech.slides.values())


def _centre_is_given(link: Link, mech: Mechanism) -> bool:
    rules = mech.bindings.rules if mech.bindings else ()
    return any(path[:3] == ("links", link.name, "centre") for path, _rule in rules)


def _of_inertia(link: Link, mech: Mechanism, size: float) -> Iterator[str]:
    drives = mech.driver.kind == "link" and mech.driver.name == link.name
    if link.mass <= 0 or link.inertia <= 0:
        return
    radius = math.sqrt(link.inertia / link.mass)
    if radius > size * (_FAR_GYRATION_OF_THE_DRIVER if drives else _FAR_GYRATION):
        yield _(
            'The inertia of "{link}" means a radius of gyration of {radius}, though the whole '
            'mechanism measures about {size}. Check its "inertia": that is in kg·m², '
            "whatever the file's unit of length."
        ).format(link=link.name, radius=_length(radius, mech), size=_length(size, mech))


def _of_tables(mech: Mechanism) -> Iterator[str]:
    for load in mech.loads:
        # Two branches of a diagram may share one stroke, as a compressor's do.
        for keys in (("table",), ("expansion", "intake"), ("compression", "exhaust")):
            key = ", ".join(each for each in keys if getattr(load, each))
            rows = [row for each in keys for row in getattr(load, each)]
            end = max((fraction for fraction, _factor in rows), default=1.0)
            if end < _SHORT_TABLE:
                yield _(
                    'The rows "{key}" of the load on "{link}" stop at {end} of the stroke, as if '
                    "they were typed in metres. They take fractions of the stroke, from 0 to 1. "
                    "For distances, use by_travel."
                ).format(key=key, link=load.link, end=format_number(end, 3))


def _of_sketch(mech: Mechanism, size: float) -> Iterator[str]:
    try:
        poses = assemble(mech, mech.sketch.input)
    except MechkitError:  # the solver has its own words for that
        poses = []
    if _is_left_aside(mech, poses, size):
        yield _(
            "The sketch stands on or beside a singular position, where the links have no one way "
            "to move, and the motion that is shown does not pass through it. Under [sketch], draw "
            "the mechanism at another input."
        )
    else:
        yield from _of_rivals(mech, poses, size)


def _is_left_aside(mech: Mechanism, poses: list[Pose], size: float) -> bool:
    """Whether the branch that the solver follows misses the sketch. `poses` are its assemblies."""
    sketch = mech.sketch
    try:
        branch = trace(mech)
        reached = min(max(sketch.input, branch.low.input), branch.high.input)
        followed = sweep(mech, reached)
    except MechkitError:
        return False
    if abs(reached - sketch.input) > _SAME_PLACE * branch.layout.span:
        return True
    if not poses and branch.start.input == sketch.input:
        return False  # a group that is too large to list, and is not singular here

    def misses(placed: Pose | Motion) -> list[float]:
        gaps = (placed.position(name) - at for name, at in sketch.points.items())
        return [float(np.linalg.norm(gap)) for gap in gaps]

    roughness = min((math.hypot(*misses(pose)) for pose in poses), default=0.0)
    return bool(max(misses(followed), default=0.0) > roughness + _OFF_SKETCH * size)


def _of_rivals(mech: Mechanism, poses: list[Pose], size: float) -> Iterator[str]:
    names = list(dict.fromkeys(point for link in mech.links.values() for point in link.points))
    if len(poses) < 2 or not names:
        return
    places = np.array([[complex(*pose.position(name)) for name in names] for pose in poses])
    sketched = [name in mech.sketch.points for name in names]
    rough = np.array([complex(*mech.sketch.points.get(name, (0, 0))) for name in names])
    squared_misses = abs(places - rough) ** 2 * sketched
    # Where the points leave a tie, the solver points each moving guide at its block.
    backwards = np.array([_guides_backwards(pose, mech) for pose in poses])
    totals = squared_misses.sum(axis=1)
    tied = totals <= totals.min() + (_TIE * size) ** 2
    best = np.where(tied, backwards, np.inf).argmin()

    differs = abs(places - places[best]) > _SAME_PLACE * size
    own_miss = (squared_misses[best] * differs).sum(axis=1)
    rival_miss = (squared_misses * differs).sum(axis=1)
    drawn, true = abs(rough).max(), (abs(places[best]) * sketched).max()
    out_of_scale = max(drawn, true) > max(_OTHER_UNIT * min(drawn, true), size / 2)
    rivals = differs.any(axis=1) & (out_of_scale | (own_miss >= _CLEAR_SKETCH**2 * rival_miss))
    rivals &= ~(tied & (backwards > backwards[best]))
    unsettled = [name for name, open_ in zip(names, differs[rivals].any(axis=0)) if open_]
    if unsettled:
        yield _(
            "The sketch does not settle the assembly: another one, with {points} elsewhere, "
            "fits it about as well. Under [sketch], give the rough places of these points, "
            "in {unit}."
        ).format(points=listed(unsettled), unit=unit_name(mech.unit))


def _guides_backwards(pose: Pose, mech: Mechanism) -> int:
    moving = [slide for slide in mech.slides.values() if FRAME not in (slide.link, slide.on)]
    return sum(pose.slide_travel(slide.name) < 0 for slide in moving)
