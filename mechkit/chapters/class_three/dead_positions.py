"""The three lines that hold the lever, and the dead positions in which they meet."""

import numpy as np

from ...linkage import Pose, assemble, sketched_at, sweep, travel
from ...view import Line, Marker, Shape, place
from .pictures import pin
from .valve import Array, xy

SHORT_OF_DEAD = 1e-8  # radians; in the dead position itself, rounding may lose the assembly


def holding_lines(pose: Pose, box: Array) -> list[Shape]:
    """The lines along which the rod, the rocker and the guide hold the lever."""
    B, C, D, E, F = (pin(pose, name) for name in "BCDEF")
    reach = np.array([-3, 3]) * np.ptp(box)
    return [
        Line(xy(at + reach * way / abs(way)), colour="red", width=1, dash="dashed", fit=False)
        for at, way in ((C, C - B), (D, D - E), (F, 1j))
    ]


def dead_position_by(pose: Pose, folds: Array) -> Pose | None:
    """The dead position on this pose's branch, if it is less than a degree away.

    `folds` are the rows (φ1 in degrees, X_F) of all the linkage's folds.
    """
    turns_to_folds = np.exp(1j * (np.radians(folds[:, 0]) - pose.input))
    if not (abs(np.angle(turns_to_folds, deg=True)) < 2).any():
        return None  # spares the search for the ends
    mech = sketched_at(pose.mechanism, pose)
    for end, inwards in zip(travel(mech) or (), (SHORT_OF_DEAD, -SHORT_OF_DEAD)):
        if abs(np.degrees(end - pose.input)) < 1:
            there = complex(*place(sweep(mech, [end + inwards]), "D")[0])
            poses = assemble(mech, end + inwards)
            return min(poses, key=lambda other: abs(pin(other, "D") - there), default=None)
    return None


def meeting_point(dead: Pose, box: Array) -> list[Shape]:
    """Where the three lines meet in a dead position, unless that is far off the picture."""
    B, C, D, E, F = (pin(dead, name) for name in "BCDEF")
    at, way = max((C, C - B), (D, D - E), key=lambda line: abs(line[1].real))
    if abs(F.real - at.real) * abs(way) >= np.ptp(box) * abs(way.real):
        return []
    point = at + way * (F.real - at.real) / way.real
    return [Marker(xy(point), symbol="diamond", colour="red", size=5)]
