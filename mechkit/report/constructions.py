"""The constructions in the report: the same steps that the explorer shows, printed in a row."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..i18n import _
from ..linkage import Forces, Motion
from ..linkage.plans import (
    Plan,
    acceleration_plan,
    force_plans,
    has_plans,
    velocity_plan,
    zhukovsky_lever,
)
from ..linkage.plans.free_bodies import Balancing
from ..view import Arrow, Label, Panel, Shape
from ..view.constructions import Step, acceleration_steps, force_steps, lever_steps, velocity_steps
from ..view.constructions.notation import NO_BREAK, NOTHING, UNKNOWN, amount, magnitude
from ..view.constructions.steps import Term
from ..view.plans import free_body, typeset
from ..view.plans.polygons import CAPTIONS
from ..view.scene.axes import data_limits
from .blocks import Blocks, Drawing, Table, Text
from .drawings import WIDTH, sheet, to_scale
from .project import Project

# Millimetres of paper. Of several sizes, the first at which the drawing fits the page is taken.
PLAN_MILLIMETRES = 140, 100, 70
POLYGON_MILLIMETRES = 120
LEVER_MILLIMETRES = 240, 150, 110, 80
BODY_HEIGHT, GROUP_HEIGHT = 105, 135
SHORTEST_SIDE = 6
# A part of a vector below this many millimetres of the plan is rounding.
NOISE = 1e-7


def plan_blocks(project: Project) -> Blocks:
    """The velocity and acceleration plans at the chosen position."""
    motion = project.chosen
    for plan_of, steps_of, unit in (
        (velocity_plan, velocity_steps, _("m/s")),
        (acceleration_plan, acceleration_steps, _("m/s²")),
    ):
        plan, (steps, millimetres) = plan_of(motion), _largest(steps_of, motion, PLAN_MILLIMETRES)
        name = f"{plan.quantity}_plan"
        yield Text(_(CAPTIONS[plan.quantity][0]), "heading")
        steps = _said_once(steps)
        for count, step in enumerate(steps[:-1]):  # the last one only looks back
            before = steps[count - 1] if count else None
            if before and before.title != step.title:
                yield Text(step.title, "step")
            yield from _text(step, before)
        yield sheet(name, _finished(steps))
        yield vector_table(f"{name}_vectors", plan, unit, millimetres)


def _finished(steps: Sequence[Step]) -> Panel:
    """The finished plan, with the auxiliary points that the text names and the screen rubs out."""
    finished = steps[-1].plan
    assert finished is not None
    ends = [np.r_[s.start, s.end] for s in finished.shapes if isinstance(s, Arrow)]
    aids: list[Shape] = []
    for plan in (step.plan for step in steps if step.kind == "crossing"):
        for shape in plan.shapes if plan else ():
            if isinstance(shape, Arrow):
                if not any(np.allclose(np.r_[shape.start, shape.end], each) for each in ends):
                    aids.append(replace(shape, colour="grey", width=1, dash="dashed"))
            elif aids and isinstance(shape, Label) and re.fullmatch("m′*", str(shape.text)):
                aids.append(replace(shape, colour="grey"))
    return replace(finished, shapes=[*aids, *finished.shapes])


def force_blocks(project: Project, found: Forces, balancing: Balancing = "moment") -> Blocks:
    """Each group and the driven link of a class II linkage: free bodies, equations, polygons."""
    steps = _said_once(force_steps(found, balancing=balancing, millimetres=POLYGON_MILLIMETRES))
    plans = {plan.links: plan for plan in force_plans(found, balancing)}
    starts = [count for count, step in enumerate(steps) if step.kind == "body"]
    for part, (start, end) in enumerate(zip(starts, [*starts[1:], len(steps)]), 1):
        yield Text(steps[start].title, "heading")
        yield from _one_body(project, steps[start:end], part)
        if plan := plans.get(steps[start].links):
            yield vector_table(f"reactions_{part}", plan, _("N"))


def _one_body(project: Project, steps: Sequence[Step], part: int) -> Blocks:
    """The steps of one group or link. It is not drawn bare if it is drawn with arms."""
    with_arms = [step for step in steps if step.kind == "moments" and step.terms]
    whole = any(set(step.links) == set(steps[0].links) for step in with_arms)
    drawn = with_arms if whole else [steps[0], *with_arms]
    polygons = 0
    for before, step in zip([None, *steps], steps):
        yield from _text(step, before, set(steps[0].terms) if before else set())
        if step in drawn and (body := step.body):
            name = f"free_body_{part}" + f"_{drawn.index(step)}" * (step is not drawn[0])
            height = GROUP_HEIGHT if len(step.links) > 1 else BODY_HEIGHT
            yield to_scale(name, str(body.title), body, project.mechanism, height)
        sides = sum(not term.size.startswith("0" + NO_BREAK) for term in step.terms)
        if step.kind == "polygon" and sides > 2 and (polygon := step.plan):
            arrows = [shape for shape in polygon.shapes if isinstance(shape, Arrow)]
            seen = sum(np.linalg.norm(np.subtract(a.end, a.start)) > SHORTEST_SIDE for a in arrows)
            if polygons and seen <= 2:  # a further polygon that would look like one line
                continue
            polygons += 1
            # The glow that marks a step's news has no meaning on paper.
            shapes = [shape for shape in polygon.shapes if shape.opacity == 1]
            name = f"force_plan_{part}" + f"_{polygons}" * (polygons > 1)
            yield sheet(name, replace(polygon, shapes=shapes))


def lever_blocks(project: Project, found: Forces) -> Blocks:
    """Zhukovsky's lever: drawn for class II, and as the shares of the loads for any class."""
    lever = zhukovsky_lever(found.motion, found.friction_power)
    symbol, unit = (_("M_d"), _("N·m")) if project.turns else (_("F_d"), _("N"))
    yield Text(_("Check by Zhukovsky's lever"), "heading")
    if has_plans(found.motion.mechanism):
        for step in _largest(lever_steps, found, LEVER_MILLIMETRES)[0]:
            yield from _text(step, None, step.terms if step.kind == "vector" else ())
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
        caption = _("Reduced moments of the loads") if project.turns else _("Reduced forces")
        yield Table.of_rows("lever_shares", caption, header, rows)


def _largest(
    steps_of: Callable[..., list[Step]], subject: Motion | Forces, sizes: Sequence[float]
) -> tuple[list[Step], float]:
    """A construction at the first of these sizes at which it fits the page, and that size."""
    for millimetres in sizes:
        steps = steps_of(subject, millimetres=millimetres)
        drawing = steps[-1].plan
        if drawing is None or np.diff(data_limits(drawing)).max() <= WIDTH:
            break
    return steps, millimetres


def free_body_drawing(
    project: Project,
    found: Forces,
    links: Iterable[str],
    name: str,
    balancing: Balancing = "moment",
) -> Drawing:
    """Some links of a mechanism of any class, alone under their forces and couples."""
    panel = free_body(found, links, 0, balancing=balancing, values=False)
    return to_scale(name, _("Directions of the forces"), panel, project.mechanism, GROUP_HEIGHT)


def _said_once(steps: Sequence[Step]) -> list[Step]:
    """On the screen each step stands alone. On paper a remark is not made again, but a scale is."""
    said: set[str] = set()
    shortened = []
    for step in steps:
        sentences = re.split(r"(?<=\.) ", step.sentence)
        new = [sentence for sentence in sentences if sentence not in said or "=" in sentence]
        shortened.append(replace(step, sentence=" ".join(new or sentences)))
        said.update(sentences)
    return shortened


def _text(step: Step, before: Step | None, said: Collection[Term] = ()) -> Blocks:
    """A step in words, without the equation of the step `before` or the terms already `said`."""
    given = step.kind in ("crossing", "turning") or (before and before.equation == step.equation)
    equation = [step.equation] if step.equation and not given else []
    if (equation or not step.equation) and step.kind != "similar":
        # A polygon's last step knows the sizes that its working is about to find.
        terms = [term for term in step.terms if term not in said and step.kind != "polygon"]
        equation.append("; ".join(filter(None, dict.fromkeys(_known(step, t) for t in terms))))
    lines = [Text(line, "equation") for line in equation if line]
    # A line of a plan is drawn from its equation; other equations come from their sentence.
    leads = step.equation and step.kind in ("vector", "line")
    yield from [*lines, Text(step.sentence)] if leads else [Text(step.sentence), *lines]
    yield from (Text(line, "equation") for line in step.working)


def _known(step: Step, term: Term) -> str:
    """What is known of a term: "v_B = 1.3 m/s (∠ 130°)", "v_CB ⊥ CB", or a force's arm."""
    direction = "" if term.direction in (UNKNOWN, NOTHING) else term.direction
    if step.kind == "moments":
        return direction.replace(" ", NO_BREAK)
    if term.size == UNKNOWN:
        return direction and f"{term.symbol} {direction}"
    size = f"{magnitude(term.symbol)} = {term.size}".replace(" ", NO_BREAK)
    return f"{size} ({direction})" if direction else size


def vector_table(name: str, plan: Plan, unit: str, millimetres: float | None = None) -> Table:
    """Each vector of a plan. With `millimetres`, also what a ruler should find on the drawing."""
    mu = plan.scale(0, millimetres or POLYGON_MILLIMETRES)
    rows = []
    for arrow in plan.arrows:
        x, y = np.where(np.abs(arrow.vector[0]) > NOISE * mu, arrow.vector[0], 0)
        angle = np.degrees(np.arctan2(y, x)) % 360 if x or y else np.nan
        size = np.hypot(x, y)
        if size or arrow.kind != "relative":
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
