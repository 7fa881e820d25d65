"""The drive and the reactions over the cycle: at every position, at each step, and at most."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..errors import IndeterminateError, MechkitError
from ..i18n import _
from ..linkage import FRAME, Forces, Pair, applied_loads
from ..linkage.notation import as_typed, point_symbol
from ..linkage.plans import zhukovsky_lever
from ..linkage.plans.free_bodies import balancing_force, crank_pin
from ..linkage.plans.polygons import NEGLIGIBLE
from ..view import Line, Marker, Panel
from ..view.plans.numbering import numbered_points
from ..view.scene.text import plain
from .blocks import Blocks, Table, Text, by_position
from .drawings import diagram, on_paper
from .project import Project
from .structure import structure_of

# A change by more than this part of the cycle's largest force is a step.
STEP = 1e-3
# A drive below this part of the largest load is rounding.
NOISE = 1e-10


def drive_names(project: Project) -> tuple[str, str]:
    """The symbol and the unit of what the driver supplies."""
    return (_("M_d"), _("N·m")) if project.turns else (_("F_d"), _("N"))


def named_reactions(
    project: Project, found: Forces, pairs: Sequence[Pair]
) -> Iterator[tuple[str, Pair, np.ndarray]]:
    """The symbol and the force on the second link of each pair. A triple pin acts as one."""
    mech = found.motion.mechanism
    numbers = structure_of(mech).numbers
    pins = mech.pins
    for pair in pairs:
        source, link = (str(numbers[name]) for name in pair.links)
        if pair.kind == "R" and len(pins[pair.name]) > 2:
            source = plain(point_symbol(pair.name))
        symbol = f"R_{{{source}{',' * (len(source + link) > 2)}{link}}}"
        try:
            force = found.reaction(pair.name, on=pair.links[1])
            if project.balancing == "force" and pair == structure_of(mech).driver_pair:
                # A balancing force, unlike a moment, also loads the main bearing.
                force = force - balancing_force(found) * (1 if pair.links[0] == FRAME else -1)
        except IndeterminateError:
            force = np.full((len(found.motion.inputs), 2), np.nan)
        yield symbol, pair, force


def balancing_size(found: Forces) -> np.ndarray:
    """The size of the balancing force, which is known even if the bearing's reaction is not."""
    try:
        return np.asarray(np.hypot(*balancing_force(found).T))
    except IndeterminateError:
        mech = found.motion.mechanism
        radius = np.hypot(
            *found.motion.at_speed(1).point(mech.driver.name, crank_pin(mech)[1], 1).T
        )
        return np.asarray(np.abs(found.drive) / radius)


def _spread(values: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """The values at their inputs, and NaN at the inputs that were left out."""
    spread = np.full(len(kept), np.nan)
    spread[kept] = values
    return spread


def _without_noise(found: Forces, drive: np.ndarray) -> np.ndarray:
    """A drive that is zero but for rounding, as zero: a diagram would magnify the rounding."""
    loads = applied_loads(found.motion)
    largest = max(
        (np.abs(each).max() for load in loads for each in (load.force, load.torque)), default=0
    )
    return np.where(np.abs(drive) < NOISE * largest, 0.0, drive)


def drive_curve(project: Project) -> tuple[str, np.ndarray, str]:
    """The label of the drive, its values over the cycle, and the reason for any gaps in them."""
    found, kept, reason = project.forces(project.over_cycle)
    label = _("Driving moment M_d, N·m") if project.turns else _("Driving force F_d, N")
    blank = reason + " " + _("Such positions are left blank.") if reason else ""
    return label, _spread(_without_noise(found, found.drive), kept), blank


def _sizes(project: Project, found: Forces) -> dict[str, np.ndarray]:
    """The drive and the size of each reaction, by heading."""
    symbol, unit = drive_names(project)
    structure, newtons = structure_of(project.mechanism), _("N")
    sizes = {f"{symbol}, {unit}": _without_noise(found, found.drive)}
    if project.balancing == "force":
        sizes[_("F_d") + ", " + newtons] = _without_noise(found, balancing_size(found))
    for name, _pair, force in named_reactions(project, found, structure.pairs):
        sizes[f"{name}, {newtons}"] = np.hypot(*force.T)
    return sizes


def _just_before(project: Project, found: Forces) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """`_sizes` on arriving at the same inputs, and a mask of those where any of them then steps."""
    motion, now = found.motion, _sizes(project, found)
    arriving = project.sweep(project.just_before(motion.inputs))
    if not project.true_motion:
        arriving = arriving.at_speed(motion.speed, motion.input_acceleration)
    try:
        earlier, kept, _reason = project.forces(arriving)
        numbered = project.forces(project.at_positions)[0]
    except MechkitError:
        return now, np.zeros(len(motion.inputs), bool)
    before = {name: _spread(values, kept) for name, values in _sizes(project, earlier).items()}
    sizes_now, sizes_before = (np.array([*each.values()]) for each in (now, before))
    # All forces may pass through zero at one position, so the others give the scale.
    everywhere = np.array([*_sizes(project, numbered).values()])
    largest = np.nanmax(np.abs(everywhere), initial=1e-6)
    return before, (np.abs(sizes_before - sizes_now) > STEP * largest).any(axis=0)


def both_sides(project: Project, found: Forces) -> Blocks:
    """The forces just before and just after one position, if they differ."""
    before, steps = _just_before(project, found)
    if steps[0]:
        yield Text(
            _(
                "A load steps at this position. What follows is for the motion that is beginning, "
                "and the table also gives the side from which the mechanism arrives."
            )
        )
        rows = [(name, before[name][0], now[0]) for name, now in _sizes(project, found).items()]
        header = (_("Quantity"), _("Just before"), _("Just after"))
        yield Table.of_rows("both_sides", _("Both sides of the step"), header, rows)


def _peaks(project: Project) -> Blocks:
    found, _kept, reason = project.forces(project.sweep(project.searched_inputs))
    if reason:
        yield Text(as_typed(reason) + " " + _("So no greatest values are given."), "note")
        return
    rows = []
    for name, values in _sizes(project, found).items():
        if np.isfinite(values).all():
            peak = np.abs(values).argmax()
            rows.append((name, values[peak], project.input_text(found.motion.inputs[peak])))
    header = (
        _("Quantity"),
        _("Greatest value"),
        _("At {input}").format(input=project.input_symbol),
    )
    caption = _("Greatest values, with both sides of every step counted")
    yield Table.of_rows("peaks", caption, header, rows)
    if project.turns:
        yield from _hodograph(project, found)


def _hodograph(project: Project, found: Forces) -> Blocks:
    """The path of the tip of the main bearing's reaction, as the crank turns."""
    bearing = [structure_of(project.mechanism).driver_pair]
    (symbol, _pair, path), (_symbol, _pair, places) = (
        next(named_reactions(project, each, bearing))
        for each in (found, project.forces(project.at_positions)[0])
    )
    if not np.isfinite(path).all() or np.abs(path).max() < NEGLIGIBLE:
        return
    text = _(
        "The hodograph is the path of the tip of {symbol}, laid off from one pole. It shows which "
        "side of the main bearing is loaded, and so where it wears."
    )
    yield Text(text.format(symbol=symbol))
    rays = np.stack([0 * places, places], axis=1).reshape(-1, 2)
    reach = np.ptp(np.vstack([path, (0, 0)]), axis=0).max()
    shapes = [
        Line(rays, colour="grey", width=0.6),
        Line(path, colour="blue"),
        # A flat hodograph still needs room for its numbers.
        Line(reach / 8 * np.array([(-1, -1), (1, 1)]), opacity=0),
        Marker((0, 0), symbol="ring"),
        *numbered_points(list(project.positions), places, np.full(2, reach)),
    ]
    unit = _("N")
    ylabel = _("Hodograph of {symbol}: y, {unit}").format(symbol=symbol, unit=unit)
    panel = Panel(shapes, xlabel=f"x, {unit}", ylabel=ylabel, equal=True)
    yield on_paper("hodograph", panel, (unit, unit), 130)


def all_positions(project: Project) -> Blocks:
    """The drive's diagram, and the tables of the drive and the reactions."""
    unit = drive_names(project)[1]
    label, drive, blank = drive_curve(project)
    if blank:
        yield Text(as_typed(blank), "note")
    yield diagram(project, "drive", label, {"": drive}, unit)
    found, kept, _reason = project.forces(project.at_positions)
    lever = zhukovsky_lever(found.motion, found.friction_power)
    balancing, *reactions = _sizes(project, found).items()
    by_lever = _("By the lever, {unit}").format(unit=unit), _without_noise(found, lever.drive)
    columns = {name: _spread(values, kept) for name, values in (balancing, by_lever, *reactions)}
    yield by_position(project, "forces", _("The drive and the sizes of the reactions"), columns)
    before, steps = _just_before(project, found)
    if steps.any():
        names = np.array(list(project.positions))[kept][steps].tolist()
        columns = {_("Pos."): names} | {name: values[steps] for name, values in before.items()}
        caption = _("The same just before each step of a load")
        yield Text(_("Where a load steps, the table above is for the motion that is beginning."))
        yield Table("forces_just_before", caption, columns)
    if any(len(links) > 2 for links in project.mechanism.pins.values()):
        yield Text(
            _(
                "Where a pin joins three links or more, the table gives the pin's whole force on "
                "a link, under the pin's name."
            )
        )
    if not blank:
        yield from _peaks(project)
