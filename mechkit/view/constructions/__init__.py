"""The graphical constructions of the course, a step at a time, for any class II linkage.

Each call returns a list of `Step`s, which an explorer shows and the report prints.
"""

from .explorer import explore_steps
from .force_steps import force_steps
from .lever_steps import lever_steps
from .motion_steps import acceleration_steps, velocity_steps
from .steps import Step

__all__ = [
    "Step",
    "acceleration_steps",
    "explore_steps",
    "force_steps",
    "lever_steps",
    "velocity_steps",
]
