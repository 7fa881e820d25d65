"""The constructions in the report: the same steps that the explorer shows, printed in a row."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..i18n import _
from ..linkage import Forces
from ..linkage.plans import (
    Plan,
    acceleration_plan,
    force_plans,
    has_plans,
    velocity_plan,
    zhukovsky_lever,
)
from ..linkage.plans.free_bodies import Balancing
from ..view import Label, Panel, Shape, number
from ..view.constructions import Step, acceleration_steps, force_steps, lever_steps, velocity_steps
from ..view.constructions.notation import NO_BREAK, NOTHING, UNKNOWN, amount, magnitude
from ..view.constructions.steps import Term
from ..view.plans import free_body, plan_panel, typeset
from ..view.plans.polygons import CAPTIONS, Paper
from .blocks import Blocks, Drawing, Table, Text
from .drawings import sheet, to_scale
from .project import Project

# Millimetres of paper: a plan, the lever, the height of a scheme and of a free body.
PLAN_MILLIMETRES = 140
POLYGON_MILLIMETRES = 120
LEVER_MILLIMETRES = 100
SCHEME_HEIGHT = 100
BODY_HEIGHT = 100
# The sheet of all velocity plans: its cells, a plan in a cell, and how many go on a page.
CELL = np.array([54.0, 48.0])
SMALL_PLAN = 38
COLUMNS = 3
CELLS_ON_A_PAGE = 15
# A part of a vector below this many millimetres of the plan is rounding.
NOISE = 1e-7


def plan_blocks(project: Project) -> Blocks:
    """The velocity and acceleration plans at the chosen position, with ω and ε on the scheme."""
    motion = project.chosen
    for plan_of, steps_of, unit, senses in (
        (velocity_plan, velocity_steps, _("m/s"), _("Senses of the angular velocities")),
        (
            acceleration_plan,
            acceleration_steps,
            _("m/s²"),
            _("Senses of the angular accelerations"),
        ),
    ):
        plan, steps = plan_of(motion), steps_of(motion, millimetres=PLAN_MILLIMETRES)
        name = f"{plan.quantity}_plan"
        yield Text(_(CAPTIONS[plan.quantity][0]), "heading")
        for count, step in enumerate(steps):
            before = steps[count - 1] if count else None
            if before and before.title != step.title and step.kind != "result":
                yield Text(step.title + ".")
            yield from _text(step, before)
        yield sheet(name, plan_panel(plan, 0, millimetres=PLAN_MILLIMETRES))
        scheme = replace(steps[-1].scheme, xlim=None, ylim=None)
        yield to_scale(f"{name}_senses", senses, scheme, motion.mechanism, SCHEME_HEIGHT)
        yield vector_table(f"{name}_vectors", plan, unit, PLAN_MILLIMETRES)


def twelve_plans(project: Project) -> Blocks:
    """The velocity plans of all numbered positions, at one scale. A repeated one is drawn once."""
    plan = velocity_plan(project.at_positions, centres=False)
    images = np.stack(list(plan.points.values()), axis=1)
    noise = NOISE * np.abs(images).max()
    drawn = [
        (index, name)
        for index, name in enumerate(project.positions)
        if not any(np.abs(images[index] - earlier).max() < noise for earlier in images[:index])
    ]
    mu = max(plan.scale(index, SMALL_PLAN) for index, _name in drawn)
    title = _("Velocity plans of all positions") + ", " + _(CAPTIONS["velocity"][1])
    for page, start in enumerate(range(0, len(drawn), CELLS_ON_A_PAGE), 1):
        cells = drawn[start : start + CELLS_ON_A_PAGE]
        shapes: list[Shape] = []
        for count, (index, name) in enumerate(cells):
            corner = CELL * (count % COLUMNS, -(count // COLUMNS))
            paper = Paper(plan, index, SMALL_PLAN).moved(mu, corner + CELL * (0.5, -0.5))
            shapes += paper.shapes(plan, symbols=False)
            shapes.append(Label(corner, name, side="se", gap=0, colour="blue", bold=True))
        right, bottom = CELL * (COLUMNS, -np.ceil(len(cells) / COLUMNS))
        caption = title.format(mu=number(mu))
        panel = Panel(shapes, title=caption, equal=True, xlim=(0, right), ylim=(bottom, 0))
        yield sheet("velocity_plans" + f"_{page}" * (page > 1), panel)


def force_blocks(project: Project, found: Forces, balancing: Balancing = "moment") -> Blocks:
    """Each group and the driven link of a class II linkage: free bodies, equations, polygons."""
    mech = found.motion.mechanism
    steps = force_steps(found, balancing=balancing, millimetres=POLYGON_MILLIMETRES)
    plans = {plan.links: plan for plan in force_plans(found, balancing)}
    starts = [count for count, step in enumerate(steps) if step.kind == "body"]
    for part, (start, end) in enumerate(zip(starts, [*starts[1:], len(steps)]), 1):
        yield Text(steps[start].title, "heading")
        polygons = 0
        for count, step in enumerate(steps[start:end]):
            yield from _text(step, steps[start + count - 1] if count else None)
            has_arms = step.kind == "moments" and bool(step.terms)
            if (not count or has_arms) and (body := step.body):
                name = f"free_body_{part}" + f"_{count}" * has_arms
                yield to_scale(name, str(body.title), body, mech, BODY_HEIGHT)
            if step.kind == "polygon" and len(step.terms) > 2 and (polygon := step.plan):
                polygons += 1
                yield sheet(f"force_plan_{part}" + f"_{polygons}" * (polygons > 1), polygon)
        if plan := plans.get(steps[start].links):
            yield vector_table(f"reactions_{part}", plan, _("N"))


def lever_blocks(project: Project, found: Forces) -> Blocks:
    """Zhukovsky's lever: drawn for class II, and as the shares of the loads for any class."""
    lever = zhukovsky_lever(found.motion, found.friction_power)
    symbol, unit = (_("M_d"), _("N·m")) if project.turns else (_("F_d"), _("N"))
    yield Text(_("Check by Zhukovsky's lever"), "heading")
    if has_plans(found.motion.mechanism):
        for step in lever_steps(found, millimetres=LEVER_MILLIMETRES):
            yield from _text(step, None)
            if step.kind == "moments" and (drawing := step.plan):
                yield sheet("lever", drawing)
    else:
        result = _("By the lever, {symbol} = {lever}. Group by group, {symbol} = {groups}.")
        by_lever, by_groups = (amount(round(x.drive[0], 9), unit) for x in (lever, found))
        yield Text(result.format(symbol=symbol, lever=by_lever, groups=by_groups), "equation")
    if rows := [(typeset(term.symbol), term.moment[0]) for term in lever.terms]:
        yield Text(
            _(
                "The share of a load is its power divided by the input speed. The driver "
                "balances the sum of the shares."
            )
        )
        header = (_("Load"), _("Share, {unit}").format(unit=unit))
        yield Table.of_rows("lever_shares", _("Shares of the loads"), header, rows)


def free_body_drawing(
    project: Project,
    found: Forces,
    links: Iterable[str],
    name: str,
    balancing: Balancing = "moment",
) -> Drawing:
    """Some links of a mechanism of any class, alone under their forces and couples."""
    panel = free_body(found, links, 0, balancing=balancing, values=False)
    return to_scale(name, _("Directions of the forces"), panel, project.mechanism, BODY_HEIGHT)


def _text(step: Step, before: Step | None) -> Blocks:
    """A step in words. An equation that the step `before` has given is not given again."""
    given = step.kind in ("crossing", "turning") or (before and before.equation == step.equation)
    equation = [step.equation] if step.equation and not given else []
    if step.terms and (equation or not step.equation) and step.kind != "similar":
        equation.append("; ".join(filter(None, (_known(step, term) for term in step.terms))))
    lines = [Text(line, "equation") for line in equation if line]
    # A line of a plan is drawn from its equation; other equations come from their sentence.
    leads = step.equation and step.kind in ("vector", "line")
    yield from [*lines, Text(step.sentence)] if leads else [Text(step.sentence), *lines]
    yield from (Text(line, "equation") for line in step.working)


def _known(step: Step, term: Term) -> str:
    """What is known of a term: "v_B = 1.3 m/s (∠ 130°)", "v_CB ⊥ CB", or a force's arm."""
    direction = "" if term.direction in (UNKNOWN, NOTHING) else term.direction
    if step.kind == "moments":
        return direction
    if term.size == UNKNOWN:
        return direction and f"{term.symbol} {direction}"
    size = f"{magnitude(term.symbol)} = {term.size}".replace(" ", NO_BREAK)
    return f"{size} ({direction})" if direction else size


def vector_table(name: str, plan: Plan, unit: str, millimetres: float | None = None) -> Table:
    """Each vector of a plan. With `millimetres`, also what a ruler should find on the drawing."""
    mu = plan.scale(0, millimetres or PLAN_MILLIMETRES)
    rows = []
    for arrow in plan.arrows:
        x, y = np.where(np.abs(arrow.vector[0]) > NOISE * mu, arrow.vector[0], 0)
        angle = np.degrees(np.arctan2(y, x)) % 360 if x or y else np.nan
        size = np.hypot(x, y)
        rows.append((typeset(arrow.symbol), size, x, y, angle, size / mu))
    header = [
        _("Vector"),
        _("Size, {unit}").format(unit=unit),
        f"x, {unit}",
        f"y, {unit}",
        _("Direction, °"),
    ]
    header += [_("On the plan, mm")] if millimetres else []
    return Table.of_rows(name, _("Vectors of the plan"), header, rows)
