"""Velocity, acceleration and force plans, and Zhukovsky's lever. See docs/dynamics.md."""

from .forces import ForcePlan, Lever, LeverTerm, force_plans, zhukovsky_lever
from .kinematic import acceleration_plan, velocity_plan
from .polygons import Arrow, Plan, has_plans

__all__ = [
    "Arrow",
    "ForcePlan",
    "Lever",
    "LeverTerm",
    "Plan",
    "acceleration_plan",
    "force_plans",
    "has_plans",
    "velocity_plan",
    "zhukovsky_lever",
]
