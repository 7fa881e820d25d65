"""Part 4 of the report: reactions group by group, and the balancing moment found twice."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..errors import InputError
from ..i18n import _
from ..linkage import FRAME, Forces, Mechanism, Pair, applied_loads, decompose
from ..linkage.plans import ForcePlan, force_plans, has_plans, zhukovsky_lever
from ..linkage.plans.polygons import guide_direction, turned
from ..view import number
from ..view.plans import lever_panel, plan_panel, typeset
from .blocks import Blocks, Table, Text, attempt
from .drawings import diagram, free_body, sheet, to_scale
from .kinematics import PLAN_MILLIMETRES, by_position, chosen_heading, vector_table
from .project import Project
from .structure import group_name, link_numbers


def require_loads(mech: Mechanism) -> None:
    moving = [link for link in mech.links.values() if link.name != FRAME]
    if not (mech.loads or any(link.mass or link.inertia for link in moving)):
        raise InputError(
            _(
                "The file gives no masses and no loads, so all forces are zero. "
                "Add them to get this part."
            )
        )


def drive_names(project: Project) -> tuple[str, str]:
    """The symbol and the unit of what the driver supplies."""
    return (_("M_d"), _("N·m")) if project.turns else (_("F_d"), _("N"))


def forces(project: Project) -> Blocks:
    require_loads(project.mechanism)
    yield Text(chosen_heading(project), "heading")
    yield from attempt(_at_chosen, project)
    yield Text(_("All positions"), "heading")
    yield from attempt(_all_positions, project)


def _at_chosen(project: Project) -> Blocks:
    mech = project.mechanism
    kinds = {"weight": _("weight G"), "inertia": _("inertia Φ"), "load": _("working load F")}
    loads = sorted(
        applied_loads(project.chosen), key=lambda load: decompose(mech).numbers[load.link]
    )
    rows = [
        (
            link_numbers(mech, (load.link,)),
            kinds[load.kind],
            np.hypot(*load.force[0]),
            *load.force[0],
            load.torque[0],
        )
        for load in loads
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
    yield Table.of_rows("applied_loads", _("Loads on the links"), header, rows)
    yield Text(
        _(
            "R_{ij} is the force of link i on link j. At a pin, its part n lies along the link and "
            "τ across it; at a slide, n is normal to the guide and τ is friction."
        )
    )
    found = project.forces(project.chosen)[0]
    structure = decompose(mech)
    parts = [
        (_("Group {name}").format(name=group_name(mech, g)), g.pairs)
        for g in reversed(structure.groups)
    ]
    parts.append(
        (
            _("Input link") if structure.input_links else _("Driving cylinder"),
            (structure.driver_pair,),
        )
    )
    plans = force_plans(found) if has_plans(mech) else ()
    if not plans:
        yield Text(
            _("Force plans are not drawn for groups above class II; all the numbers follow."),
            "note",
        )
    for count, (heading, pairs) in enumerate(parts):
        yield Text(heading, "heading")
        if count < len(plans):
            yield from _force_plan(project, plans[count], count + 1)
        else:
            yield _reaction_table(found, pairs, count + 1)
        yield from _moments(found, pairs)
    yield from _lever(project, found)


def _force_plan(project: Project, plan: ForcePlan, count: int) -> Blocks:
    title = _("Directions of the forces")
    yield to_scale(f"free_body_{count}", title, free_body(project, plan), project.mechanism, 120)
    yield Text(_("Vector equations:"))
    yield from (Text(typeset(equation), "equation") for equation in plan.equations)
    if any(arrow.size[0] > 1e-9 for arrow in plan.arrows):
        yield sheet(f"force_plan_{count}", plan_panel(plan, 0, millimetres=PLAN_MILLIMETRES))
    yield vector_table(f"reactions_{count}", plan, _("N"), PLAN_MILLIMETRES)
    if plan.torques:
        couples = (
            f"{typeset(name)} = " + _value(each[0], _("N·m")) for name, each in plan.torques.items()
        )
        yield Text(_("Couples on these links: {couples}.").format(couples="; ".join(couples)))


def _value(value: float, unit: str) -> str:
    return f"{number(round(value, 9))}\u00a0{unit}"


def _reactions(found: Forces, pairs: Sequence[Pair]) -> Iterator[tuple[str, Pair, np.ndarray]]:
    """The symbol and the force on the second link of each pair. A triple pin acts as one."""
    mech = found.motion.mechanism
    numbers = decompose(mech).numbers
    for pair in pairs:
        source, link = (str(numbers[name]) for name in pair.links)
        if pair.kind == "R" and len(mech.pins[pair.name]) > 2:
            source = pair.name
        symbol = f"R_{{{source}{',' * (len(source + link) > 2)}{link}}}"
        yield symbol, pair, found.reaction(pair.name, on=pair.links[1])


def _reaction_table(found: Forces, pairs: Sequence[Pair], count: int) -> Table:
    motion, rows = found.motion, []
    mech = motion.mechanism
    for symbol, pair, forces in _reactions(found, pairs):
        force, normal = forces[0], np.full(2, np.nan)
        if pair.kind == "P":
            normal = turned(guide_direction(motion, mech.slides[pair.name])[0])
        else:
            # "Along the link" has a meaning only on a link with two pins.
            for link in pair.links:
                far = [p for p in mech.links[link].points if p in mech.pins and p != pair.name]
                if (
                    len(far) == 1
                    and link != FRAME
                    and (pair.links[1] == link or pair not in _outer(mech))
                ):
                    normal = (motion.position(far[0]) - motion.position(pair.name))[0]
        normal = normal / np.hypot(*normal)
        parts = abs(force @ normal), abs(force @ turned(normal))
        rows.append((symbol, pair.name, np.hypot(*force), *force, *parts))
    unit = _("N")
    header = (
        _("Vector"),
        _("Pair"),
        _("Size, {unit}").format(unit=unit),
        *(f"{axis}, {unit}" for axis in "xynτ"),
    )
    return Table.of_rows(f"reactions_{count}", _("Reactions in the pairs"), header, rows)


def _outer(mech: Mechanism) -> list[Pair]:
    return [pair for group in decompose(mech).groups for pair in group.outer]


def _moments(found: Forces, pairs: Sequence[Pair]) -> Blocks:
    """What a force alone does not tell: where a guide bears, and a pin's friction."""
    mech = found.motion.mechanism
    for pair in pairs:
        slide = mech.slides[pair.name] if pair.kind == "P" else None
        link = slide.link if slide else pair.links[1]
        moment = found.moment(pair.name, on=link)[0]
        fields = {
            "name": pair.name,
            "link": link_numbers(mech, (link,)),
            "moment": _value(moment, _("N·m")),
        }
        if slide and (slide.contacts or abs(moment) > 1e-9):
            text = _(
                "The slide “{name}” puts a moment of {moment} on link {link}, "
                "about that link's origin."
            ).format(**fields)
            if slide.contacts:
                first, second = (
                    _value(each, _("N")) for each in found.contact_forces(pair.name)[0]
                )
                text += " " + _("Its contacts bear R′ = {first} and R″ = {second}.").format(
                    first=first, second=second
                )
            yield Text(text)
        elif not slide and pair.name in mech.friction:
            yield Text(
                _("Friction in the pin {name} puts a moment of {moment} on link {link}.").format(
                    **fields
                )
            )


def _lever(project: Project, found: Forces) -> Blocks:
    symbol, unit = drive_names(project)
    lever = zhukovsky_lever(found.motion, found.friction_power)
    yield Text(_("Check by Zhukovsky's lever"), "heading")
    text = _(
        "The share of a load is its power divided by the input speed. The driver "
        "balances the sum of the shares."
    )
    if project.mechanism.friction:
        text += " " + _("The share M_μ of friction is found from the reactions.")
    yield Text(text)
    if has_plans(project.mechanism):
        yield sheet("lever", lever_panel(lever, 0, millimetres=80))
    if rows := [(term.symbol, term.moment[0]) for term in lever.terms]:
        header = (_("Load"), _("Share, {unit}").format(unit=unit))
        yield Table.of_rows("lever_shares", _("Shares of the loads"), header, rows)
    result = _("By the lever, {symbol} = {lever}. Group by group, {symbol} = {groups}.")
    yield Text(
        result.format(
            symbol=symbol, lever=_value(lever.drive[0], unit), groups=_value(found.drive[0], unit)
        ),
        "equation",
    )


def _spread(values: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """The values at their inputs, and NaN at the inputs that were left out."""
    spread = np.full(len(kept), np.nan)
    spread[kept] = values
    return spread


def drive_curve(project: Project) -> tuple[str, np.ndarray, str]:
    """The label of the drive, its values over the cycle, and the reason for any gaps in them."""
    found, kept, reason = project.forces(project.over_cycle)
    label = _("Driving moment M_d, N·m") if project.turns else _("Driving force F_d, N")
    blank = reason + " " + _("Such positions are left blank.") if reason else ""
    return label, _spread(found.drive, kept), blank


def _all_positions(project: Project) -> Blocks:
    symbol, unit = drive_names(project)
    label, drive, blank = drive_curve(project)
    if blank:
        yield Text(blank, "note")
    yield diagram(project, "drive", label, {"": drive}, unit)
    found, kept, _reason = project.forces(project.at_positions)
    lever = zhukovsky_lever(found.motion, found.friction_power)
    columns = {
        f"{symbol}, {unit}": found.drive,
        _("By the lever, {unit}").format(unit=unit): lever.drive,
    }
    pairs = decompose(project.mechanism).pairs
    columns |= {
        f"{name}, " + _("N"): np.hypot(*force.T) for name, _pair, force in _reactions(found, pairs)
    }
    columns = {heading: _spread(values, kept) for heading, values in columns.items()}
    yield by_position(project, "forces", _("The drive and the sizes of the reactions"), columns)
    if any(len(links) > 2 for links in project.mechanism.pins.values()):
        yield Text(
            _(
                "Where a pin joins three links or more, the table gives the pin's whole force on "
                "a link, under the pin's name."
            )
        )
