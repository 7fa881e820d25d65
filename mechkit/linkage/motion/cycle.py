"""Which inputs a branch can reach, and which of them make one cycle."""

from functools import lru_cache

import numpy as np

from ...errors import AssemblyError
from ...i18n import _
from ..positions.jet import Array
from ..positions.placement import slide_travel, without_rates
from .branch import SAME_SPECIAL, Branch

# An input that overshoots a dead position by this many spans is taken as on it.
OVERSHOOT = 1e-10
# A cycle between dead positions stops short of each by this part of the range.
CLEARANCE = 1e-3
# Links in a row cannot move a slide by more than twice their total size. Beyond that it runs away.
FAR_TRAVEL = 2.05
ZOOM_SAMPLES = 65


def reachable(branch: Branch, inputs: Array) -> Array:
    """The inputs, or an error that names the first one beyond the dead positions."""
    if branch.period:
        return inputs
    layout, low, high = branch.layout, branch.low.input, branch.high.input
    clipped = np.clip(inputs, low, high)
    beyond = inputs[abs(inputs - clipped) > OVERSHOOT * layout.span]
    if len(beyond):
        raise AssemblyError(
            _(
                "The input {input} is out of reach: the group of links {links} stops the motion. "
                "From its sketch the mechanism moves between {low} and {high}, so keep the inputs "
                "from {si_low:.6g} to {si_high:.6g} {unit}."
            ).format(
                input=layout.input_text(beyond[0]),
                links=", ".join((branch.low if beyond[0] < low else branch.high).links),
                low=layout.input_text(low),
                high=layout.input_text(high),
                si_low=low,
                si_high=high,
                unit=_("rad") if layout.turns else _("m"),
            )
        )
    return clipped


def working_range(branch: Branch) -> tuple[float, float] | None:
    """The mechanism's own `range` of the input, smaller end first, if it has one."""
    given = branch.layout.mech.range
    if given is None:
        return None
    low, high = reachable(branch, np.sort(np.array(given, float))).tolist()
    return low, high


def whole_travel(branch: Branch) -> tuple[float, float]:
    """The ends of a branch that does not repeat; they may be infinite."""
    low, high = branch.low.input, branch.high.input
    is_cylinder = not branch.layout.structure.input_links
    if is_cylinder and low < 0 < high:
        # A cylinder does not draw in through its own length, where its two pins would meet.
        near = SAME_SPECIAL * branch.layout.span
        if np.isinf(high - low) or len(branch.specials(-near, near)):
            return (0.0, high) if branch.start.input > 0 else (low, 0.0)
    return low, high


@lru_cache(maxsize=16)
def cycle(branch: Branch) -> tuple[float, float]:
    """The first and the last input of the working range, of one period, or of the travel."""
    if (given := working_range(branch)) is not None:
        return given
    if branch.period:
        first = branch.layout.mech.sketch.input
        return first, first + branch.period
    low, high = whole_travel(branch)
    if branch.layout.mech.slides:
        nodes, start = branch.nodes, branch.start.input
        low = max(low, _last_near(branch, nodes[nodes <= start][::-1]))
        high = min(high, _last_near(branch, nodes[nodes >= start]))
    margin = CLEARANCE * (high - low)
    return float(low + margin), float(high - margin)


def _last_near(branch: Branch, way: Array) -> float:
    """The input on this way from the start at which the first slide has run far, or the last."""
    excess = _excess_travel(branch, way)
    if (excess <= 0).all():
        return float(way[-1])
    first_far = int((excess <= 0).argmin())
    inputs = np.linspace(way[first_far - 1], way[first_far], ZOOM_SAMPLES)
    return float(np.interp(0, np.maximum.accumulate(_excess_travel(branch, inputs)), inputs))


@np.errstate(all="ignore")
def _excess_travel(branch: Branch, inputs: Array) -> Array:
    """By how much the slide that has moved most since the start has exceeded `FAR_TRAVEL`."""
    layout, inputs = branch.layout, np.r_[branch.start.input, inputs]
    state = without_rates(branch.state(inputs))
    travels = [slide_travel(state, slide) + 0 * inputs for slide in layout.mech.slides.values()]
    moved = np.max([abs(travel[1:] - travel[0]) for travel in travels], axis=0)
    return moved - FAR_TRAVEL * layout.total_size
