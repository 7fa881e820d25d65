"""The points of a scheme that the hand drags to change the mechanism's dimensions."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from ... import linkage
from ...linkage.fitting import dimensions_for_point, movable_points
from ...linkage.model import FRAME
from ..scene.shapes import Handle, Shape
from .bodies import Bodies


def handle_shapes(bodies: Bodies, sliders: Mapping[str, str]) -> list[Shape]:
    """A handle on each point that dimensions place. One that moves with a link needs Shift.

    `sliders` gives the name of a dimension's slider, where that is not the dimension's own.
    """
    mechanism, shown = bodies.mechanism, bodies.point_names
    handles: list[Shape] = []
    for point, names in movable_points(mechanism).items():
        if point in shown:
            behind = {sliders.get(name, name): name for name in names}
            sets = {slider: mechanism.dimensions[name].value for slider, name in behind.items()}
            move = partial(_move, bodies, point, behind)
            moves = point not in bodies.points[FRAME]
            handles.append(Handle(bodies.position(point), point, sets, move, shift=moves))
    return handles


def _move(
    bodies: Bodies,
    point: str,
    behind: Mapping[str, str],
    x: float,
    y: float,
    frame: int,
    free: Sequence[str],
) -> dict[str, float]:
    """The values of the `free` sliders that bring the point nearest to (x, y) at this frame."""
    state = bodies.state
    assert isinstance(state, linkage.Motion | linkage.Pose)
    inputs = state.inputs if isinstance(state, linkage.Motion) else np.array([state.input])
    mechanism = state.mechanism
    if isinstance(state, linkage.Pose):  # it may be any of the assemblies
        mechanism = linkage.sketched_at(mechanism, state)
    target = x / bodies.scale, y / bodies.scale
    at = float(inputs[min(frame, len(inputs) - 1)])
    found = dimensions_for_point(mechanism, at, point, target, [behind[name] for name in free])
    return {slider: found[behind[slider]] for slider in free}
