"""Reduction to the input, the equation of motion and the flywheel. See docs/dynamics.md."""

from .equation import Run, StallError, integrate_motion
from .flywheel import Flywheel, Tangent, size_flywheel
from .reduction import Reduced, reduce_to_input

__all__ = [
    "Flywheel",
    "Reduced",
    "Run",
    "StallError",
    "Tangent",
    "integrate_motion",
    "reduce_to_input",
    "size_flywheel",
]
