"""The plans of an impact mechanism, and their collapse into a line at the special position."""

import numpy as np

from ...fourbar.impact import Impact
from ...i18n import _
from ...linkage import Motion, sweep
from ...linkage.plans import Plan, acceleration_plan, velocity_plan
from ...linkage.plans.polygons import turned
from ...view import Column, Explorer, Line, Panel, Readout, Row, Scene, scheme
from ...view.plans import plan_panel
from ...view.plans.polygons import Paper
from .blow import chosen, length_controls, lengths_text
from .machine import HAMMER

SPEED = 10.0  # rad/s


def plans_explorer() -> Explorer:
    """Both plans beside the moving four-bar, with the ratios read from the velocity plan."""
    return Explorer(_draw_plans, length_controls(), name="plans")


def collapse() -> Scene:
    """The mechanism and its plans at three positions, the last of them special."""
    columns = []
    for degrees in (-60, -15, 0):
        motion = _motion(HAMMER, np.array([degrees]))
        title = f"φ_1 = {degrees}°".replace("-", "−")
        panels = [
            Panel(scheme(motion, size=4), title=title, equal=True, xlim=(-12, 112), ylim=(-24, 50)),
            _with_construction(motion, velocity_plan(motion), title=""),
            plan_panel(acceleration_plan(motion), title=""),
        ]
        columns.append(Column(panels, sizes=(3, 3.6, 4)))
    return Scene(Row(columns), height=580)


def _motion(hammer: Impact, offsets: np.ndarray) -> Motion:
    inputs = hammer.first_blow + np.radians(offsets)
    return sweep(hammer.mechanism("mm"), inputs, speed=SPEED, at_special="rebound")


def _with_construction(
    motion: Motion, plan: Plan, title: str | None = None, fill: float | None = None
) -> Panel:
    """The velocity plan with the two lines whose crossing is the point c."""
    paper = Paper(plan, None, millimetres=100, fill=fill)
    lines = []
    for start, base, colour in (("b", "B", "blue"), ("p", "D", "grey")):
        across = turned(motion.position("C") - motion.position(base))
        reach = 120 * across / np.hypot(*across.T)[:, None]
        ends = np.stack([paper.drawn(plan.points[start]) + side * reach for side in (-1, 1)], 1)
        lines.append(Line(ends, colour=colour, width=0.8, dash="dashed", fit=False))
    return paper.panel(plan, title, under=lines)


def _draw_plans(**values: object) -> Scene:
    hammer = chosen(values)
    offsets = np.linspace(-180, 180, 121)
    motion = _motion(hammer, offsets)
    plan = velocity_plan(motion)
    pb, bc, pc = (plan.arrow(name).size / plan.scale() for name in ("v_B", "v_CB", "v_C"))
    panels = [
        Panel(scheme(motion), equal=True),
        _with_construction(motion, plan, fill=0.8),
        plan_panel(acceleration_plan(motion), rescale=True, fill=0.95),
    ]
    segments = (("pb", pb), ("bc", bc), ("pc", pc))
    readouts = [
        Readout("φ_1 = {}°", np.degrees(hammer.angle) + offsets, 0),
        *(Readout(f"({name}) = {{}} {_('mm')}", length, 1) for name, length in segments),
        Readout("|u_21| = {}", bc / pb * hammer.b / hammer.c, 3),
        Readout("|u_31| = {}", pc / pb * hammer.b / hammer.d, 3),
    ]
    return Scene(
        Row(panels, sizes=(5, 5.5, 6.5)),
        readouts=readouts,
        note=lengths_text(hammer.bar),
        height=430,
        seconds=8,
        frame=40,
    )
