"""The ways in which a mechanism can be put together at one input.

Each group can be added to the links before it in a few ways, so the assemblies form a tree.
"""

from contextlib import suppress

from ...errors import AssemblyError, InputError
from ...i18n import _
from ...limits import MAX_ASSEMBLIES
from ..model.structure import Group
from .closure import first_fault
from .dyads import Dyad
from .four_link_groups import FourLinkGroup, NotAPlatform
from .large_groups import LargeGroup
from .passive_links import PassiveLink
from .placement import Layout, State

Solver = Dyad | FourLinkGroup | LargeGroup | PassiveLink


def solvers_of(layout: Layout) -> list[Solver]:
    """What places each group, in the order of attachment."""
    return [_solver(layout, group) for group in layout.structure.steps]


def _solver(layout: Layout, group: Group) -> Solver:
    if len(group.bodies) == 1:
        return PassiveLink(layout, group)
    if group.assur_class == 2:
        return Dyad(layout, group)
    if len(group.bodies) == 4 and not group.redundant:
        with suppress(NotAPlatform):
            return FourLinkGroup(layout, group)
    return LargeGroup(layout, group)


def every_assembly(layout: Layout, at: float) -> list[State]:
    """The placements of the links in each real assembly."""
    states = [layout.drive_at(at)]
    for solver in solvers_of(layout):
        longer = []
        for state in states:
            listing = solver.all_options if isinstance(solver, LargeGroup) else solver.options
            options = listing(state, at)
            if options is None:
                raise _loose(solver, at)
            longer += [state | option.placed for option in options]
        if len(longer) > MAX_ASSEMBLIES:
            raise InputError(
                _(
                    "This mechanism has more than {limit} assemblies, too many to list. "
                    "Pick one with points under [sketch] and use sweep."
                ).format(limit=MAX_ASSEMBLIES)
            )
        states = longer
    return [state for state in states if first_fault(layout, state) is None]


def _loose(solver: Solver, at: float) -> AssemblyError:
    return AssemblyError(
        _(
            "At the input {input} the links {links} can move while the driver rests, so their "
            "assemblies cannot be listed. Take an input slightly to one side."
        ).format(input=solver.layout.input_text(at), links=", ".join(solver.group.links))
    )
