"""The ways in which a mechanism can be put together at one input, and the one that is sketched."""

from typing import NamedTuple

import numpy as np

from ...errors import AssemblyError, InputError
from ...i18n import _
from ...limits import MAX_ASSEMBLIES
from .dyads import Dyad
from .four_link_groups import FourLinkGroup
from .jet import Array, value
from .placement import Layout, State, select, slide_travel, without_rates
from .platform_equations import Jacobian, all_poses

Solver = Dyad | FourLinkGroup

# Partial assemblies kept while looking for the sketched one; all of them, up to eight dyads.
KEPT_FOR_SKETCH = 256
# A sketch on a singular position is read this far beside it, in spans.
BESIDE = 1e-3
TIE = 1e-10
CLEAR_SLACK = 1e-10
CLEAR_DETERMINANT = 1e-5


class Options(NamedTuple):
    """Each way to add one group: the column of the state that it continues, and its choice."""

    columns: Array
    choices: Array
    sides: Array  # +1 or −1; the two assemblies that merge at a dead position differ in it
    clear: Array  # not on a singular position
    loose: bool  # at some column the group can move while the driver rests


class Start(NamedTuple):
    """One assembly at an input where no group is singular."""

    input: float
    choices: list[Array]
    sides: list[float]


def solvers_of(layout: Layout) -> list[Solver]:
    return [
        Dyad(layout, group) if group.assur_class == 2 else FourLinkGroup(layout, group)
        for group in layout.structure.groups
    ]


def options(solver: Solver, state: State, inputs: Array) -> Options:
    if isinstance(solver, Dyad):
        return _dyad_options(solver, state, inputs)
    columns, poses, determinants, loose = [], [], [], False
    for column, legs in enumerate(solver.legs_at(state, inputs)):
        found = all_poses(legs)
        loose |= found is None
        for z, angle in found or ():
            columns.append(column)
            poses.append((z, angle))
            determinants.append(Jacobian(legs, z, np.exp(1j * angle)).determinant)
    choices = np.array(poses, complex).reshape(-1, 2).T
    clear = np.abs(determinants) > CLEAR_DETERMINANT
    return Options(np.array(columns, int), choices, np.sign(determinants), clear, loose)


def _dyad_options(dyad: Dyad, state: State, inputs: Array) -> Options:
    closure = dyad.close(state, inputs, 0.0)[1]
    slack = np.broadcast_to(closure.slack(), inputs.shape)
    singular = abs(slack) <= dyad.tolerance
    loose = singular & dyad.may_be_loose(state, inputs) if singular.any() else singular
    apart, merged = np.flatnonzero(slack > dyad.tolerance), np.flatnonzero(singular & ~loose)
    columns = np.concatenate([np.repeat(apart, len(dyad.signs)), merged])
    signs = np.concatenate([np.tile(dyad.signs, len(apart)), np.zeros(len(merged))])
    clear = slack[columns] > CLEAR_SLACK * dyad.layout.size
    return Options(columns, signs, signs, clear, bool(loose.any()))


def extend(solver: Solver, state: State, inputs: Array, found: Options) -> tuple[State, Array]:
    state, inputs = select(state, found.columns), inputs[found.columns]
    return state | solver.place(state, inputs, found.choices), inputs


def every_assembly(layout: Layout, at: float) -> tuple[State, int]:
    """A state with a column for each real assembly, and their number."""
    inputs = np.array([at])
    state = without_rates(layout.drive(inputs))
    for solver in solvers_of(layout):
        found = options(solver, state, inputs)
        if found.loose:
            raise _loose(solver, at)
        if len(found.columns) > MAX_ASSEMBLIES:
            raise InputError(
                _(
                    "This mechanism has more than {limit} assemblies, too many to list. "
                    "Pick one with points under [sketch] and use sweep."
                ).format(limit=MAX_ASSEMBLIES)
            )
        if not len(found.columns):
            return state, 0
        state, inputs = extend(solver, state, inputs, found)
    return state, len(inputs)


def sketched_start(layout: Layout, solvers: list[Solver]) -> Start:
    """The assembly nearest to the sketch."""
    at = layout.mech.sketch.input
    start = _nearest(layout, solvers, at)
    if isinstance(start, Start):
        return start
    failed, singular = start
    if not singular:
        raise _apart(failed, at)
    for step in (1, -1, 30, -30):
        beside = _nearest(layout, solvers, at + step * BESIDE * layout.span)
        if isinstance(beside, Start):
            return beside
    raise AssemblyError(
        _(
            "The links {links} stand in a singular position at the sketch and next to it, so the "
            "driver does not move them in one definite way. Change a length."
        ).format(links=", ".join(failed.group.links))
    )


def _nearest(layout: Layout, solvers: list[Solver], at: float) -> Start | tuple[Solver, bool]:
    """The start, or else the group that prevents it and whether that is singular or apart."""
    inputs, misses = np.array([at]), np.zeros(1)
    state, steps = without_rates(layout.drive(inputs)), []
    for solver in solvers:
        found = options(solver, state, inputs)
        if not len(found.columns):
            return solver, found.loose
        state, inputs = extend(solver, state, inputs, found)
        misses = misses[found.columns] + _miss(layout, state, solver.group.links)
        kept = np.argsort(misses, kind="stable")[:KEPT_FOR_SKETCH]
        state, inputs, misses = select(state, kept), inputs[kept], misses[kept]
        steps.append((solver, found, kept))
    start, column = Start(at, [], []), 0
    for solver, found, kept in reversed(steps):
        option = kept[column]
        if not found.clear[option]:
            return solver, True
        start.choices.insert(0, found.choices[..., option])
        start.sides.insert(0, found.sides[option])
        column = found.columns[option]
    return start


def _miss(layout: Layout, state: State, links: tuple[str, ...]) -> Array | float:
    """The squared distance of these links from the sketch. A pin counts on its first link only."""
    mech, numbers = layout.mech, layout.structure.numbers
    total = 0.0
    for point, rough in mech.sketch.points.items():
        owners = [link.name for link in mech.links.values() if point in link.points]
        owner = min(owners, key=numbers.__getitem__)
        if owner in links:
            placed = value(state[owner].point(complex(*mech.links[owner].points[point])))
            total = total + abs(placed - complex(*rough)) ** 2
    for link in set(links) & set(mech.sketch.angles):
        swing = value(state[link].turn) - np.exp(1j * mech.sketch.angles[link])
        total = total + abs(swing * layout.size) ** 2
    # Where the points leave a tie, as on a lever with only its pivot, a guide points at its block.
    for slide in mech.slides.values():
        if max(slide.link, slide.on, key=numbers.__getitem__) in links:
            total = total + TIE * layout.size**2 * (value(slide_travel(state, slide)) < 0)
    return total


def _loose(solver: Solver, at: float) -> AssemblyError:
    return AssemblyError(
        _(
            "At the input {input} the links {links} can move while the driver rests, so their "
            "assemblies cannot be listed. Take an input slightly to one side."
        ).format(input=solver.layout.input_text(at), links=", ".join(solver.group.links))
    )


def _apart(solver: Solver, at: float) -> AssemblyError:
    return AssemblyError(
        _(
            "The links {links} cannot be joined at the sketch's input {input}: their lengths do "
            "not fit between the pairs {pairs}. Check the lengths, or give [sketch] another input."
        ).format(
            links=", ".join(solver.group.links),
            input=solver.layout.input_text(at),
            pairs=", ".join(pair.name for pair in solver.group.outer),
        )
    )
