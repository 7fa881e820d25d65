"""The data of the mechanism, and part 1 of the report: its structure."""

import numpy as np

from ..i18n import N_, _
from ..linkage import FRAME, Group, Load, Mechanism, count_mobility, decompose
from ..linkage.model.structure import ROMAN
from ..view import number, unit_name
from .blocks import Blocks, Table, Text
from .drawings import to_scale, whole_scheme
from .project import Project

DYADS = (N_("RRR"), N_("RRP"), N_("RPR"), N_("PRP"), N_("RPP"))


def link_numbers(mech: Mechanism, links: tuple[str, ...]) -> str:
    return ", ".join(map(str, sorted(decompose(mech).numbers[link] for link in links)))


def group_name(mech: Mechanism, group: Group) -> str:
    return f"{ROMAN[group.assur_class]}({link_numbers(mech, group.links)})"


def _vector(values: tuple[float, float], unit: float = 1.0) -> str:
    return "({};\u00a0{})".format(*(number(value / unit) for value in values))


def data(project: Project) -> Blocks:
    mech = project.mechanism
    size, unit = mech.metres_per_unit, unit_name(mech.unit)
    if project.turns:
        speed = _("The input link turns steadily at n_1 = {rpm} rpm, so ω_1 = {speed} rad/s.")
    else:
        speed = _("The driving slide moves steadily at {speed} m/s.")
    yield Text(
        speed.format(
            rpm=number(project.rpm) if project.turns else "", speed=number(project.input_speed)
        )
        + " "
        + _("The x axis points right and the y axis up; counter-clockwise is positive.")
        + " "
        + _("Gravity is {vector} m/s².").format(vector=_vector(mech.gravity))
    )
    yield to_scale("scheme", _("Kinematic scheme"), whole_scheme(project), mech, 160)
    rows = []
    for name, count in decompose(mech).numbers.items():
        link = mech.links[name]
        points = ", ".join(f"{point}\u00a0{_vector(at, size)}" for point, at in link.points.items())
        masses = (link.mass, _vector(link.centre, size), link.inertia)
        if not (link.mass or link.inertia):
            masses = (np.nan, "—", np.nan)
        rows.append((str(count), _("frame") if name == FRAME else name, points, *masses))
    header: tuple[str, ...]
    header = (_("Link"), _("Name"), _("Points"), _("m, kg"), _("Centre S"), _("J_S, kg·m²"))
    caption = _("Links; coordinates are in each link's own axes, in {unit}").format(unit=unit)
    yield Table.of_rows("links", caption, header, rows)
    for slide in mech.slides.values():
        yield Text(
            _(
                "Slide “{name}”: link {link} runs on link {on}, along the line "
                "through {point} at {angle}°."
            ).format(
                name=slide.name,
                link=link_numbers(mech, (slide.link,)),
                on=link_numbers(mech, (slide.on,)),
                point=_vector(slide.through, size),
                angle=number(np.degrees(slide.angle)),
            )
        )
    if mech.loads:
        header = (
            _("Link"),
            _("Point"),
            _("Force, N"),
            _("Torque, N·m"),
            _("When it acts"),
            _("Table of factors"),
        )
        yield Table.of_rows(
            "loads",
            _("Working loads"),
            header,
            [_load_row(mech, load) for load in mech.loads],
        )
    if mech.friction:
        header = (_("Pair"), "μ", _("Pin radius, {unit}").format(unit=unit))
        rubbing = [(name, f.mu, f.radius / size or np.nan) for name, f in mech.friction.items()]
        yield Table.of_rows("friction", _("Friction in the pairs"), header, rubbing)


def _load_row(mech: Mechanism, load: Load) -> tuple[str | float, ...]:
    when = {
        "increasing": _("while “{name}” increases"),
        "decreasing": _("while “{name}” decreases"),
        None: _("always"),
    }[load.during].format(name=load.stroke_of.name if load.stroke_of else load.link)
    force = _vector(load.force) if load.point else "—"
    table = " ".join(map(_vector, load.table)) or "—"
    return (
        link_numbers(mech, (load.link,)),
        load.point or "—",
        force,
        load.torque or np.nan,
        when,
        table,
    )


def structure(project: Project) -> Blocks:
    mech = project.mechanism
    found = decompose(mech)
    kinds = {"R": _("pin (turning pair)"), "P": _("slide (sliding pair)")}
    pairs = [(pair.name, link_numbers(mech, pair.links), kinds[pair.kind]) for pair in found.pairs]
    caption = _("Pairs: each is a lower pair with one freedom")
    yield Table.of_rows("pairs", caption, (_("Pair"), _("Links"), _("Kind of pair")), pairs)
    n, p1, mobility = count_mobility(mech)
    yield Text(
        _("Moving links: n = {n}. Pairs: p_1 = {p1}. By Chebyshev's formula,").format(n=n, p1=p1)
    )
    yield Text(f"W = 3n − 2p_1 = 3·{n} − 2·{p1} = {mobility}", "equation")
    rows = [
        (
            link_numbers(mech, group.links),
            ROMAN[group.assur_class],
            str(group.order),
            f"{DYADS.index(group.kind) + 1} ({_(group.kind)})" if group.kind else "—",
            ", ".join(pair.name for pair in group.outer),
            ", ".join(pair.name for pair in group.inner),
        )
        for group in found.groups
    ]
    if rows:
        header = (
            _("Links"),
            _("Class"),
            _("Group order"),
            _("Kind of dyad"),
            _("Outer pairs"),
            _("Inner pairs"),
        )
        yield Table.of_rows("groups", _("Assur groups, in the order of attachment"), header, rows)
    if not found.input_links:
        yield Text(_("The two links of the driving cylinder count as one link of a given length."))
    highest = max((group.assur_class for group in found.groups), default=1)
    yield Text(
        _("The mechanism is of class {highest}. Its structural formula is").format(
            highest=ROMAN[highest]
        )
    )
    yield Text(found.formula, "equation")
