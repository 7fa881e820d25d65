"""Plans are drawn true to their stated scale."""

from pathlib import Path

import numpy as np
import pytest

import mechkit as mk
from mechkit.linkage.dynamics import size_flywheel
from mechkit.linkage.plans import acceleration_plan, force_plans, velocity_plan, zhukovsky_lever
from mechkit.view import Arrow, Label, Panel, Row, Scene
from mechkit.view.plans import energy_mass_panel, force_directions, lever_panel, plan_panel

SHAPER = mk.load(Path(__file__).parents[1] / "cases" / "shaper.toml")


def label(panel, text):
    (found,) = (shape for shape in panel.shapes if isinstance(shape, Label) and shape.text == text)
    return found


@pytest.mark.parametrize("index", [1, -1])
def test_a_ruler_on_the_drawing_gives_the_velocity(index):
    motion = mk.sweep(SHAPER, [0.0, 0.5], 10)
    panel = plan_panel(velocity_plan(motion), index)
    assert "μ_v = 0.02 (m/s)/mm" in panel.title
    assert np.allclose(label(panel, "p, a, c").at, 0)
    assert np.allclose(0.02 * label(panel, "e").at, motion.velocity("E")[index])


def test_a_rescaled_plan_states_the_scale_of_each_frame():
    panel = plan_panel(velocity_plan(mk.sweep(SHAPER, [0.5, 0.5], [10, 1000])), rescale=True)
    assert [title.split(" = ")[1] for title in panel.title.values] == [
        "0.02 (m/s)/mm",
        "2 (m/s)/mm",
    ]


def test_the_balancing_force_turns_the_lever_the_way_of_the_drive():
    lever = zhukovsky_lever(mk.sweep(SHAPER, [0.5, 4.5], 3))
    for index in (0, 1):
        shapes = lever_panel(lever, index).shapes
        (push,) = (shape for shape in shapes if isinstance(shape, Arrow) and shape.colour == "red")
        assert np.sign(np.linalg.det([push.start, push.end])) == np.sign(lever.drive[index])


@pytest.mark.parametrize("speed", [0, 10])
def test_every_panel_renders_even_at_rest(speed):
    motion = mk.sweep(SHAPER, np.linspace(0, 6, 5), speed)
    forces = force_plans(mk.solve_forces(motion))
    panels = [plan_panel(plan) for plan in (velocity_plan(motion), acceleration_plan(motion))]
    panels += [plan_panel(forces[0], 2), Panel(force_directions(forces[0], 50, 0.001))]
    panels += [energy_mass_panel(size_flywheel(SHAPER, 10, 0.05))]
    svg = Scene(Row(panels)).svg()
    assert "<svg" in svg
    assert "nan" not in svg
