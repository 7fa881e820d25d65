"""Velocity, acceleration and force plans, and Zhukovsky's lever. See docs/constructions.md."""

from .forces import ForcePlan, force_plans
from .kinematic import acceleration_plan, velocity_plan
from .lever import Lever, LeverTerm, zhukovsky_lever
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
