"""Any planar linkage: its file, structure, positions, motion and forces."""

from .applied import Applied, applied_loads
from .extremes import Stroke, stroke
from .forces import Forces, solve_forces
from .kinematics import assemble, cycle_inputs, special_positions, sweep, travel
from .model import FRAME, Contact, Coordinate, Friction, Link, Load, Mechanism, Sketch, Slide
from .motion import Motion, Pose
from .reader import load, loads
from .resketch import keep_assembly, sketched_at
from .structure import Group, Pair, Structure, count_mobility, decompose

__all__ = [
    "FRAME",
    "Applied",
    "Contact",
    "Coordinate",
    "Forces",
    "Friction",
    "Group",
    "Link",
    "Load",
    "Mechanism",
    "Motion",
    "Pair",
    "Pose",
    "Sketch",
    "Slide",
    "Stroke",
    "Structure",
    "applied_loads",
    "assemble",
    "count_mobility",
    "cycle_inputs",
    "decompose",
    "keep_assembly",
    "load",
    "loads",
    "sketched_at",
    "solve_forces",
    "special_positions",
    "stroke",
    "sweep",
    "travel",
]
