"""When a working load acts, and how strongly: strokes, tables and indicator diagrams.

Where a load steps, as at a dead centre, it has the value of the motion that is beginning.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ...errors import AssemblyError, InputError
from ...i18n import _
from ..model import FRAME, Coordinate, Load, Mechanism, Slide
from ..model.loads import Rows
from ..motion.arguments import heading
from ..motion.branch import TURN
from ..motion.extremes import stroke_on
from ..motion.kinematics import cycle_inputs, move, travel
from ..motion.results import Motion, branch_of, layout_of
from ..positions.jet import Array

# A rate below this part of the mechanism's own scale is rounding, not motion.
AT_REST = 1e-9
# What is at rest moves off the way it goes this much further on, as a part of the input's span.
LOOK_AHEAD = 2e-3
# A place this close to a table's step, as a part of the stroke or in radians, is on the step.
ON_STEP = 1e-9


def sense(motion: Motion, rate_of: Callable[[Motion], Array], scale: float) -> Array:
    """Which way something moves or is about to: ±1, or a complex number of size 1 in the plane.

    `rate_of` reads its rate from a motion, and `scale` is its usual size: 1 for an angle. The
    result is 0 only for what stays at rest.
    """
    span, forwards = layout_of(motion).span, heading(motion.speed)

    def unit_rate(moving: Motion) -> Array:
        rate = rate_of(moving)
        return rate / np.where(abs(rate) * span > AT_REST * scale, abs(rate), np.inf)

    way = unit_rate(motion.at_speed(forwards))
    if (still := way == 0).any():
        ahead = motion.inputs[still] + forwards[still] * LOOK_AHEAD * span
        with suppress(AssemblyError):  # at the end of its travel, no motion begins
            way[still] = unit_rate(move(branch_of(motion), ahead, forwards[still], 0.0))
    return way


def stroke_sense(motion: Motion, coordinate: Coordinate) -> Array:
    """+1 on the stroke on which a link's angle or a slide's travel grows, and −1 on the other."""
    scale = 1.0 if coordinate.kind == "link" else layout_of(motion).size
    return sense(motion, lambda moving: moving.coordinate(coordinate, 1), scale)


def factor(motion: Motion, load: Load) -> Array:
    """What the load is multiplied by at each input."""
    factors = np.ones(len(motion.inputs))
    if load.by_angle:
        factors = _by_angle(motion, load)
    if not (load.during or load.table or load.by_travel or load.diagram):
        return factors
    coordinate = measured_on(motion.mechanism, load)
    way = stroke_sense(motion, coordinate)
    if load.table or load.by_travel or load.diagram:
        low, high, *_inputs = stroke_on(branch_of(motion), coordinate)
        fraction = (motion.coordinate(coordinate) - low) / (high - low)
        if load.table:
            factors = _read(load.table, fraction, way)
        elif load.diagram:
            factors = _indicated(motion, load, fraction, way)
        else:
            rows = tuple((gone / (high - low), size) for gone, size in load.by_travel)
            back = load.during == "decreasing"
            factors = _read(rows, 1 - fraction, -way) if back else _read(rows, fraction, way)
    if load.during:
        factors = factors * (way == (1 if load.during == "increasing" else -1))
    return factors


def _read(rows: Rows, at: Array, way: Array | float) -> Array:
    """A table's value. On a step it is that of the side towards which `at` moves."""
    places, values = np.transpose(rows)
    after = np.searchsorted(places, at + way * ON_STEP, side="right")
    left, right = np.maximum(after - 1, 0), np.minimum(after, len(places) - 1)
    width = np.where(right > left, places[right] - places[left], np.inf)
    part = np.clip((at - places[left]) / width, 0, 1)
    return np.asarray(values[left] + part * (values[right] - values[left]))


def _by_angle(motion: Motion, load: Load) -> Array:
    period = TURN * turns_of(load)
    turned = heading(motion.speed) * (motion.inputs - load.phase)
    turned = (turned + ON_STEP) % period - ON_STEP
    # The cycle repeats, so the table's last row is joined to its first.
    (first, at_first), (last, at_last) = load.by_angle[0], load.by_angle[-1]
    rows = ((last - period, at_last), *load.by_angle, (first + period, at_first))
    return _read(rows, turned, 1.0)


def _indicated(motion: Motion, load: Load, fraction: Array, way: Array) -> Array:
    """The indicator diagram's ordinate at each input."""
    outward = outward_sense(motion, load)
    from_head = fraction if outward > 0 else 1 - fraction
    leaving = way == outward
    strokes = diagram_strokes(load)
    index = np.where(leaving, 0, 1)
    if len(strokes) == 4:
        forwards = heading(motion.speed)
        begins, ends = expansion_inputs(motion, load)
        turned, outward_angle = forwards * (motion.inputs - begins), forwards * (ends - begins)
        # Turns are counted from the middle of a stroke, where rounding cannot miscount them.
        middle = (outward_angle % TURN) / 2 + np.where(leaving, 0, TURN / 2)
        index = index + 2 * (np.round((turned - middle) / TURN).astype(int) % 2)
    return np.choose(index, [_read(rows, from_head, way * outward) for rows in strokes])


def diagram_strokes(load: Load) -> list[Rows]:
    """The diagram as 2 or 4 strokes, from the one that leaves the head, each with rising rows."""
    branches = {
        name: rows if rows[0][0] <= rows[-1][0] else rows[::-1]
        for name, rows in load.diagram.items()
    }
    outward = [branches[name] for name in ("expansion", "intake") if name in branches]
    inward = [branches[name] for name in ("exhaust", "compression") if name in branches]
    if not (outward and inward):
        raise InputError(
            _(
                "An indicator diagram needs a branch for each way of the piston: "
                "expansion or intake, and compression or exhaust."
            )
        )
    if not (_overlap(outward) or _overlap(inward)):
        # A compressor's branches follow one another within a stroke.
        return [sum(sorted(part, key=lambda rows: rows[-1][0]), ()) for part in (outward, inward)]
    if len(branches) < 4:
        raise InputError(
            _(
                "A four-stroke diagram needs all of expansion, exhaust, intake and compression. "
                "In a cycle of one turn, the branches of one stroke must not overlap."
            )
        )
    return list(branches.values())


def _overlap(branches: list[Rows]) -> bool:
    starts, ends = [rows[0][0] for rows in branches], [rows[-1][0] for rows in branches]
    return len(branches) > 1 and max(starts) < min(ends)


def expansion_inputs(motion: Motion, load: Load) -> tuple[float, float]:
    """The input at which a diagram's expansion begins, and one with the piston at the far end."""
    coordinate = measured_on(motion.mechanism, load)
    _low, _high, at_low, at_high = stroke_on(branch_of(motion), coordinate)
    at_head, at_far_end = (at_low, at_high)[:: outward_sense(motion, load)]
    # The small excess settles a phase that lies just between two dead centres.
    turns = np.floor((load.phase - at_head) / TURN + 0.5 + 1e-6)
    return float(at_head + TURN * turns), at_far_end


def outward_sense(motion: Motion, load: Load) -> int:
    """+1 if the slide's travel grows as the piston leaves the cylinder's head, or else −1."""
    if load.head:
        return 1 if load.head == "low" else -1
    mech = motion.mechanism
    slide = slide_of(mech, load)
    if mech.driver == Coordinate("slide", slide.name):
        return 1
    pins = mech.pins
    rods = [
        (near, far)
        for near in mech.links[load.link].points
        for rod in pins.get(near, ())
        if rod not in (load.link, FRAME, mech.driver.name)
        for far in mech.links[rod].points
        if far in pins and far != near
    ]
    if not rods:
        raise InputError(
            _(
                "The piston {name} has no connecting rod to show where the cylinder's head is. "
                'Add head = "low" or head = "high" to its load: the end of the travel at the head.'
            ).format(name=load.link)
        )
    branch = branch_of(motion)
    sketched = move(branch, branch.start.input, 1.0, 0.0)
    near, far = (sketched.position(pin)[0] for pin in rods[0])
    angle = sketched.angle(slide.link)[0]
    rod_is_ahead = (far - near) @ (np.cos(angle), np.sin(angle)) > 0
    return 1 if rod_is_ahead == (slide.link == load.link) else -1


def slide_of(mech: Mechanism, load: Load) -> Slide:
    """The slide along which a push or a pressure acts."""
    own = [slide for slide in mech.slides.values() if load.link in (slide.link, slide.on)]
    if not own:
        raise InputError(
            _("The link {name} is in no slide, so give its load as a force or a torque.").format(
                name=load.link
            )
        )
    named = [slide for slide in own if load.stroke_of == Coordinate("slide", slide.name)]
    on_frame = [slide for slide in own if FRAME in (slide.link, slide.on)]
    return (named or on_frame or own)[0]


def measured_on(mech: Mechanism, load: Load) -> Coordinate:
    """The coordinate whose strokes the load follows."""
    if load.stroke_of:
        return load.stroke_of
    if load.push or load.pressure or load.diagram:
        return Coordinate("slide", slide_of(mech, load).name)
    return Coordinate("link", load.link)


def turns_of(load: Load) -> int:
    """After how many turns of the crank a load repeats: 1, or 2 as in a four-stroke engine."""
    if load.diagram:
        return len(diagram_strokes(load)) // 2
    return 2 if load.by_angle and load.by_angle[-1][0] > TURN + ON_STEP else 1


def load_cycle(mech: Mechanism, count: int) -> Array:
    """As `cycle_inputs`, but over as many turns as the loads need to repeat."""
    inputs = cycle_inputs(mech, count)
    if mech.driver.kind != "link" or mech.range or travel(mech) is not None:
        return inputs
    turns = round(np.ptp(inputs) / TURN)
    if turns % 2 and any(turns_of(load) == 2 for load in mech.loads):
        return np.asarray(inputs[0] + 2 * (inputs - inputs[0]))
    return inputs
