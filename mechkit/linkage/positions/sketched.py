"""Finds the assembly that the sketch shows: the one whose points lie nearest to the sketch's."""

import cmath
import heapq
import math
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import AssemblyError
from ...i18n import _
from ..model.structure import Group
from .assembly import Solver
from .passive_links import misfit_penalty
from .placement import Layout, Option, State, slide_travel

# Partial assemblies that are tried for each group; all of them, up to eight dyads.
MOST_TRIED = 256
# A sketch on a singular position is read beside it, at the first of these offsets, in spans,
BESIDE = (1e-3, -1e-3, 0.03, -0.03)
# that comes as near to the sketch as any other, to within this part of the size.
AS_NEAR = 0.1
# If all are farther from it than the singular assembly by these many sizes, none continues it.
ANOTHER_ASSEMBLY = 1.0
# The weight of a preference that only breaks a tie between the sketch's points.
TIE = 1e-10


class Start(NamedTuple):
    """One assembly at an input where no group is singular: each group's option there."""

    input: float
    options: tuple[Option, ...]


@dataclass
class _Found:
    """What the search finds at one input. Misses are distances from the sketch, in metres."""

    start: Start | None = None  # the nearest assembly in which no group is singular
    miss: float = math.inf
    singular: Solver | None = None  # a group that is singular in a nearer one, whole or partial
    singular_miss: float = math.inf  # of the nearest whole one
    deepest: int = 0  # the last group that was reached


def sketched_start(layout: Layout, solvers: list[Solver], shift: float = 0.0) -> Start:
    """The assembly nearest to the sketch, from which the branch is followed.

    It is looked for at the sketch's input, or `shift` spans from there.
    """
    at = float(layout.mech.sketch.input) + shift * layout.span
    here = _nearest(layout, solvers, at)
    if here.singular is None:
        if here.start is None:
            raise _apart(solvers[here.deepest], at)
        return here.start

    # On one side of a dead position the sketched assembly does not exist, but another may.
    tried = [*(_nearest(layout, solvers, at + offset * layout.span) for offset in BESIDE), here]
    least = min(found.miss for found in tried)
    if least < here.singular_miss + ANOTHER_ASSEMBLY * layout.size:
        for found in tried:
            if found.start and found.miss <= least + AS_NEAR * layout.size:
                return found.start
    # A group that is singular only at the sketch itself is not the one to blame.
    singular = next(found.singular for found in tried if found.singular)
    raise AssemblyError(
        _(
            "The links {links} stand in a singular position at the sketch and next to it, so the "
            "driver does not move them in one definite way. Change a length."
        ).format(links=", ".join(singular.group.links))
    )


def _nearest(layout: Layout, solvers: list[Solver], at: float) -> _Found:
    """Always extend the partial assembly that misses the sketch least.

    A miss only grows as groups are added, so the first assembly to be complete is the nearest.
    """
    # Equal misses go by the options' numbers, which also keeps the states from being compared.
    waiting: list[tuple[float, tuple[int, ...], tuple[Option, ...], State]]
    waiting = [(0.0, (), (), layout.drive_at(at))]
    found, tried = _Found(), [0] * (len(solvers) + 1)
    while waiting:
        miss, numbers, chosen, state = heapq.heappop(waiting)
        depth = len(chosen)
        tried[depth] += 1
        if tried[depth] > MOST_TRIED:
            continue
        singular = [solver for solver, option in zip(solvers, chosen) if not option.clear]
        if depth == len(solvers):
            if not singular:
                found.start, found.miss = Start(at, chosen), math.sqrt(miss)
                break
            found.singular = found.singular or singular[0]
            found.singular_miss = min(found.singular_miss, math.sqrt(miss))
            continue
        solver, found.deepest = solvers[depth], max(found.deepest, depth)
        options = solver.options(state, at)
        # A singular group is placed only roughly, which may be all that keeps the next one apart.
        if options is None or (singular and not options):
            found.singular = found.singular or (*singular, solver)[0]
        for number, option in enumerate(options or ()):
            longer = state | option.placed
            total = miss + _miss(layout, longer, solver.group)
            heapq.heappush(waiting, (total, (*numbers, number), (*chosen, option), longer))
    return found


def _miss(layout: Layout, state: State, group: Group) -> float:
    """The squared distance of the group that was placed last from the sketch."""
    mech, sketch, links = layout.mech, layout.mech.sketch, group.links
    # A pin counts once, with the first group that holds it.
    counted = [pair.name for pair in group.outer if pair.kind == "R"]
    misses = {
        point: abs(state[link].point(complex(*local)) - complex(*sketch.points[point]))
        for link in links
        for point, local in mech.links[link].points.items()
        if point in sketch.points and point not in counted
    }
    total = sum([miss**2 for miss in misses.values()])
    if group.redundant:
        total += misfit_penalty(layout, group, state)
    for link in links:
        if link in sketch.angles:
            total += abs((state[link].turn - cmath.rect(1, sketch.angles[link])) * layout.size) ** 2
    # Where the points leave a tie, as on a lever with only its pivot, a guide points at its block.
    for slide in mech.slides.values():
        if (slide.link in links or slide.on in links) and slide.link in state and slide.on in state:
            total += TIE * layout.size**2 * (slide_travel(state, slide) < 0)
    return total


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
