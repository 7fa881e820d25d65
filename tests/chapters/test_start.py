import numpy as np
import pytest

import mechkit as mk
from mechkit.chapters import start


def test_the_driving_moment_follows_the_chapters_power_balance():
    scene = start.four_bar_explorer().set(weight=150, moment=-10).scene
    (degrees, ratio), (_same, drive) = (panel.columns.values() for panel in scene.panels[1:])
    motion = mk.sweep(start.four_bar(), np.radians(degrees))
    assert drive == pytest.approx(150 * motion.velocity("P")[:, 1] + 10 * ratio, abs=1e-9)


@pytest.mark.parametrize(("b", "playback"), [(139, "cycle"), (140, "cycle"), (141, "rock")])
def test_link_1_is_a_crank_up_to_140_mm(b, playback):
    assert start.four_bar_explorer().set(b=b).scene.playback == playback


def test_the_suggested_impossible_lengths_are_explained():
    assert "shorter" in start.four_bar_explorer().set(a=400, c=100).problem


def test_both_explorers_mean_the_same_by_the_first_assembly():
    rows = start.circles_explorer().scene.panels[-1].rows
    for (_name, shown), assembly in zip(rows, (1, -1), strict=True):
        motion = mk.sweep(start.four_bar(assembly=assembly), [np.radians(60)])
        assert float(shown) == pytest.approx(np.degrees(motion.angle("rocker")[0]) % 360, abs=0.06)
    assert not start.circles_explorer().set(b=160, angle=180).scene.panels[-1].rows


@pytest.mark.parametrize("variant", range(1, 21))
def test_the_tasks_answer_agrees_with_the_solver(variant):
    (task,) = start.TASKS
    given = task.given(variant)
    mech = start.four_bar(given.a, given.b, given.c, given.d)
    angles = [pose.angle("rocker") for pose in mk.assemble(mech, np.radians(given.angle))]
    assert sorted(task.solution(variant)) == pytest.approx(sorted(np.degrees(angles) % 360))
