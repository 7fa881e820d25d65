"""Part 4 of the report: reactions group by group, and the balancing moment found twice."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ..errors import IndeterminateError, InputError
from ..i18n import _
from ..linkage import FRAME, Forces, Mechanism, Pair, applied_loads
from ..linkage.notation import as_typed
from ..linkage.plans import has_plans
from ..linkage.plans.polygons import NEGLIGIBLE, guide_direction, turned
from ..linkage.plausibility import doubts
from ..view import number
from ..view.plans import typeset
from .blocks import Blocks, Table, Text, attempt
from .constructions import force_blocks, free_body_drawing, lever_blocks
from .drawings import too_large_to_draw
from .force_tables import all_positions, balancing_size, both_sides, named_reactions
from .kinematics import chosen_heading, how_it_moves
from .project import Project
from .structure import group_name, link_numbers, pair_name, structure_of


def require_loads(mech: Mechanism) -> None:
    """Refuse a mechanism on which no force acts."""
    moving = [link for link in mech.links.values() if link.name != FRAME]
    masses = any(link.mass or link.inertia for link in moving)
    if not (masses or mech.loads or mech.springs or mech.motor):
        raise InputError(
            _(
                "The file gives no masses and no loads, so all forces are zero. "
                "Add them to get this part."
            )
        )


def reminder(mech: Mechanism) -> Blocks:
    """A part that is read alone must not look surer than its data."""
    if doubts(mech):
        yield Text(
            _("Some of the data look like slips: see the notes that open the report."), "note"
        )


def forces(project: Project) -> Blocks:
    """Part 4."""
    require_loads(project.mechanism)
    yield from reminder(project.mechanism)
    yield Text(chosen_heading(project), "heading")
    yield from how_it_moves(project)
    yield from attempt(_at_chosen, project)
    yield Text(_("All positions"), "heading")
    yield from attempt(all_positions, project)


def _at_chosen(project: Project) -> Blocks:
    mech = project.mechanism
    kinds = {"weight": _("weight G"), "inertia": _("inertia Φ"), "load": _("working load F")}
    structure = structure_of(mech)
    loads = sorted(applied_loads(project.chosen), key=lambda load: structure.numbers[load.link])
    rows = [
        (
            str(structure.numbers[load.link]),
            kinds[load.kind],
            np.hypot(*load.force[0]),
            *load.force[0],
            load.torque[0],
        )
        for load in loads
        if max(np.abs(load.force).max(), abs(load.torque[0])) > NEGLIGIBLE
    ]
    newtons = _("N")
    header = (
        _("Link"),
        _("Kind of load"),
        _("Size, {unit}").format(unit=newtons),
        f"x, {newtons}",
        f"y, {newtons}",
        _("Torque, N·m"),
    )
    if rows:
        yield Table.of_rows("applied_loads", _("Loads on the links"), header, rows)
    yield Text(
        _(
            "R_{ij} is the force of link i on link j. At a pin, its part n lies along the link and "
            "τ across it. A slide bears a force normal to its guide, and a moment M_{ij}."
        )
    )
    if mech.friction:
        notation = _(
            "The force and the moment of friction are written {force} and {couple}. In the tables, "
            "a slide's friction is the part τ of its reaction."
        )
        yield Text(notation.format(force=typeset("F^{f}"), couple=typeset("M^{f}")))
    if project.turns:
        yield Text(_what_balances(project))
    found = project.forces(project.chosen)[0]
    if found.indeterminate:
        yield Text(as_typed(found.indeterminate_note), "note")
    yield from both_sides(project, found)
    if too_large_to_draw(mech):
        # The lever's check is in the table of all positions.
        yield from _without_plans(project, found)
        return
    if has_plans(mech):
        yield from force_blocks(project, found, project.balancing)
    else:
        yield from _without_plans(project, found)
    yield from lever_blocks(project, found)


def _what_balances(project: Project) -> str:
    if project.balancing == "force":
        return _(
            "The crank is balanced by a force F_d at its pin, at right angles to it, as by a gear. "
            "This force loads the main bearing too, so R_{01} is not what a moment would give."
        )
    return _(
        "The crank is balanced by a moment M_d, as by a coupling. A balancing force would give "
        "another reaction R_{01} in the main bearing."
    )


def _without_plans(project: Project, found: Forces) -> Blocks:
    """Each group as a free body with its reactions, where the textbook's plans do not serve."""
    mech = project.mechanism
    structure = structure_of(mech)
    if any(group.assur_class > 2 for group in structure.groups):
        note = _("Force plans are not drawn for groups above class II; all the numbers follow.")
        yield Text(note, "note")
    parts = [(_("Passive constraint"), group.links, group.pairs) for group in structure.passive]
    parts += [
        (_("Group {name}").format(name=group_name(mech, group)), group.links, group.pairs)
        for group in reversed(structure.groups)
    ]
    driven = _("Input link") if structure.input_links else _("Driving cylinder")
    parts.append((driven, structure.input_links, (structure.driver_pair,)))
    for count, (heading, links, pairs) in enumerate(parts, 1):
        if all(pair.name in found.indeterminate for pair in pairs):
            continue
        yield Text(heading, "heading")
        if links and not too_large_to_draw(mech):
            with suppress(IndeterminateError):  # the note above has said so
                yield free_body_drawing(
                    project, found, links, f"free_body_{count}", project.balancing
                )
        yield _reaction_table(project, found, pairs, count)
        yield from _moments(found, pairs)
    if project.balancing == "force":
        yield Text(_("F_d") + " = " + _value(balancing_size(found)[0], _("N")), "equation")


def _value(value: float, unit: str) -> str:
    return f"{number(round(value, 9))}\u00a0{unit}"


def _reaction_table(project: Project, found: Forces, pairs: Sequence[Pair], count: int) -> Table:
    motion, rows = found.motion, []
    mech = motion.mechanism
    pins = mech.pins
    outer = {pair for group in structure_of(mech).groups for pair in group.outer}
    for symbol, pair, forces in named_reactions(project, found, pairs):
        force, normal = forces[0], np.full(2, np.nan)
        if pair.kind == "P":
            normal = turned(guide_direction(motion, mech.slides[pair.name])[0])
        else:
            # "Along the link" has a meaning only on a link with two pins.
            for link in pair.links:
                far = [p for p in mech.links[link].points if p in pins and p != pair.name]
                if len(far) == 1 and link != FRAME and (pair.links[1] == link or pair not in outer):
                    normal = (motion.position(far[0]) - motion.position(pair.name))[0]
        normal = normal / np.hypot(*normal)
        parts = abs(force @ normal), abs(force @ turned(normal))
        rows.append((symbol, pair_name(mech, pair.name), np.hypot(*force), *force, *parts))
    unit = _("N")
    header = (
        _("Vector"),
        _("Pair"),
        _("Size, {unit}").format(unit=unit),
        *(f"{axis}, {unit}" for axis in "xynτ"),
    )
    return Table.of_rows(f"reactions_{count}", _("Reactions in the pairs"), header, rows)


def _moments(found: Forces, pairs: Sequence[Pair]) -> Blocks:
    """What a force alone does not tell: where a guide bears, and a pin's friction."""
    mech = found.motion.mechanism
    for pair in pairs:
        if pair.name in found.indeterminate:
            continue
        slide = mech.slides[pair.name] if pair.kind == "P" else None
        link = slide.link if slide else pair.links[1]
        moment = found.moment(pair.name, on=link)[0]
        fields = {
            "name": pair_name(mech, pair.name),
            "link": link_numbers(mech, (link,)),
            "moment": _value(moment, _("N·m")),
        }
        if slide and (slide.contacts or abs(moment) > 1e-9):
            text = _(
                "The slide “{name}” puts a moment of {moment} on link {link}, "
                "about that link's origin."
            ).format(**fields)
            yield Text(text)
            if slide.contacts:
                yield _contacts(found, slide.name)
        elif not slide and pair.name in mech.friction:
            yield Text(
                _("Friction in the pin {name} puts a moment of {moment} on link {link}.").format(
                    **fields
                )
            )


def _contacts(found: Forces, name: str) -> Text:
    """The forces at the two contacts of a slide."""
    first, second = (_value(each, _("N")) for each in found.contact_forces(name)[0])
    text = _("The contacts of the slide “{name}” bear R′ = {first} and R″ = {second}.")
    return Text(text.format(name=as_typed(name), first=first, second=second))
