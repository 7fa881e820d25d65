"""Any planar linkage: its file, structure, positions, motion and forces."""

from .files.reading import load, loads
from .files.writing import dumps
from .forces.applied import Applied, applied_loads
from .forces.reactions import Forces, solve_forces
from .model import FRAME, Contact, Coordinate, Friction, Link, Load, Mechanism, Sketch, Slide
from .model.structure import Group, Pair, Structure, count_mobility
from .motion.extremes import Stroke, stroke
from .motion.kinematics import assemble, cycle_inputs, decompose, special_positions, sweep, travel
from .motion.resketch import keep_assembly, sketched_at
from .motion.results import Motion, Pose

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
    "dumps",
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
