"""The velocity plans of all positions on one sheet, at one scale."""

from dataclasses import replace

import numpy as np

from ..i18n import _
from ..linkage.plans import Plan, velocity_plan
from ..linkage.plans.polygons import round_scale
from ..view import Label, Panel, Shape, number
from ..view.plans.polygons import CAPTIONS, Paper
from .blocks import Blocks
from .drawings import WIDTH, sheet
from .project import Project

# Millimetres of paper: the sheet's height, the room round a plan, and the largest plan.
HEIGHT = 235
ROOM = np.array([16.0, 16.0])
LARGEST_PLAN = 90
PLANS_ON_A_SHEET = 15
# Images nearer than this part of the largest plan are the same.
NOISE = 1e-7


def twelve_plans(project: Project) -> Blocks:
    """The plans in rows, as large as a sheet allows. A repeated one is drawn once."""
    plan = _without_twins(velocity_plan(project.at_positions, centres=False))
    images = np.stack(list(plan.points.values()), axis=1)
    noise = NOISE * np.abs(images).max()
    names: dict[int, list[str]] = {}
    for index, name in enumerate(project.positions):
        same = (first for first in names if np.abs(images[index] - images[first]).max() <= noise)
        names.setdefault(next(same, index), []).append(name)
    pages = np.array_split(list(names), -(-len(names) // PLANS_ON_A_SHEET))
    extents = np.ptp(images, axis=1)
    mu = round_scale(extents.max() / LARGEST_PLAN)
    while any(_in_rows(extents[page] / mu + ROOM)[1] > HEIGHT for page in pages):
        mu = round_scale(1.01 * mu)
    title = _("Velocity plans of all positions") + ", " + _(CAPTIONS["velocity"][1])
    for count, page in enumerate(pages, 1):
        cells = extents[page] / mu + ROOM
        centres, height = _in_rows(cells)
        shapes: list[Shape] = []
        for index, centre, cell in zip(page.tolist(), centres, cells):
            heading = centre[0], centre[1] + cell[1] / 2
            name = ", ".join(names[index])
            shapes.append(Label(heading, name, side="s", gap=0, colour="blue", bold=True))
            paper = Paper(plan, index, extents[index].max() / mu or 1).moved(mu, centre - (0, 1.5))
            shapes += paper.shapes(plan, symbols=False)
        caption = title.format(mu=number(mu))
        panel = Panel(shapes, title=caption, equal=True, xlim=(0, WIDTH), ylim=(-height, 0))
        yield sheet("velocity_plans" + f"_{count}" * (count > 1), panel)


def _without_twins(plan: Plan) -> Plan:
    """With one letter for points that always move alike, such as those of the frame or of a ram."""
    noise = NOISE * np.abs(list(plan.points.values())).max()
    kept: dict[str, np.ndarray] = {}
    twin = {}
    for letter, image in plan.points.items():
        same = (first for first, other in kept.items() if np.abs(image - other).max() <= noise)
        twin[letter] = next(same, letter)
        kept.setdefault(twin[letter], image)
    return replace(plan, points=kept, images=tuple((twin[a], twin[b]) for a, b in plan.images))


def _in_rows(cells: np.ndarray) -> tuple[np.ndarray, float]:
    """The centres of cells of these sizes, spread in rows from the top, and their whole height."""
    rows: list[list[np.ndarray]] = [[]]
    for cell in cells:
        if rows[-1] and sum(each[0] for each in (*rows[-1], cell)) > WIDTH:
            rows.append([])
        rows[-1].append(cell)
    centres: list[tuple[float, float]] = []
    top = 0.0
    for row in rows:
        widths, heights = np.transpose(row)
        widths = widths + (WIDTH - widths.sum()) / len(row)
        centres += zip(np.cumsum(widths) - widths / 2, -top - heights / 2)
        top += heights.max()
    return np.array(centres), top
