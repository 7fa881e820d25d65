import numpy as np
import pytest

import mechkit as mk
from mechkit.chapters import start
from mechkit.chapters.start import machines


def test_the_driving_moment_follows_the_chapters_power_balance():
    scene = start.four_bar_explorer().set(weight=150, moment=-10).scene
    (degrees, ratio), (_same, drive) = (panel.columns.values() for panel in scene.panels[1:])
    motion = mk.sweep(start.four_bar(), np.radians(degrees))
    assert drive == pytest.approx(150 * motion.velocity("P")[:, 1] + 10 * ratio, abs=1e-9)


@pytest.mark.parametrize(("b", "playback"), [(139, "cycle"), (140, "cycle"), (141, "rock")])
def test_link_1_is_a_crank_up_to_140_mm(b, playback):
    assert start.four_bar_explorer().set(b=b).scene.playback == playback


def test_the_suggested_impossible_lengths_are_explained():
    explorer = start.four_bar_explorer().set(b=300).reset()
    assert not explorer.set(a=400).problem
    assert "shorter" in explorer.set(c=100).problem


def test_the_drags_that_the_text_asks_for_move_the_sliders_that_it_names():
    explorer = start.four_bar_explorer()
    assert explorer.pull("D", 230, 0).values["a"] == 230
    moved = explorer.reset().pull("C", 235, 60.6).values
    assert (moved["b"], moved["c"], moved["d"]) == (70, 200, 70)
    assert start.circles_explorer().pull("B", 0, -50).values["angle"] == 270


@pytest.mark.parametrize(
    ("scene", "symbols"),
    [
        (lambda: start.four_bar_explorer().set(moment=5).scene, "a b c d φ_1 G M_3"),
        (lambda: start.circles_explorer().scene, "a b c d φ_1 φ_2 φ_3 ψ β x C′"),
        (start.power_balance, "ω_1 ω_3 v_P v_Py G M_3 M_d"),
        (start.pump, "e F_3 200"),
    ],
)
def test_each_symbol_of_the_text_is_on_its_picture(scene, symbols):
    labels = " ".join(getattr(shape, "text", "") for shape in scene().panels[0].shapes)
    assert set(symbols.split()) <= set(labels.replace("{", "").replace("}", "").split())


def test_the_mixers_arm_stays_inside_its_bowl():
    crank = start.mixer_explorer().settings["b"]
    for b in crank.limits:
        motion = mk.sweep(start.four_bar(b=b, point=machines.TIP), np.radians(np.arange(360)))
        reach = np.hypot(*(mk.view.place(motion, "P") - machines.BOWL).T)
        assert reach.max() < machines.BOWL_RADIUS - 10


def test_the_worked_example_is_what_the_circles_show():
    distances, angles = (dict(table.rows) for table in start.circles_explorer().scene.panels[1:])
    assert distances["BD"] == "175.8"
    assert angles == {"ψ": "159.8", "β": "70.8", "φ_3": "89.0", "φ′_3": "230.7"}


def test_both_explorers_mean_the_same_by_the_first_assembly():
    rows = start.circles_explorer().scene.panels[-1].rows[-2:]
    for (_name, shown), assembly in zip(rows, (1, -1), strict=True):
        motion = mk.sweep(start.four_bar(assembly=assembly), [np.radians(60)])
        assert float(shown) == pytest.approx(np.degrees(motion.angle("rocker")[0]) % 360, abs=0.06)


def test_with_a_crank_of_160_mm_the_circles_part_after_141_degrees():
    explorer = start.circles_explorer().set(b=160)
    assert "cross twice" in explorer.set(angle=141).scene.note
    assert "BD > c + d" in explorer.set(angle=142).scene.note
    assert "BD < |c − d|" in explorer.set(angle=0, b=170).scene.note
    assert "no single place" in explorer.set(b=200, c=150).scene.note


@pytest.mark.parametrize("variant", range(1, 21))
def test_the_tasks_answer_agrees_with_the_solver(variant):
    (task,) = start.TASKS
    given = task.given(variant)
    mech = start.four_bar(given.a, given.b, given.c, given.d)
    angles = [pose.angle("rocker") for pose in mk.assemble(mech, np.radians(given.angle))]
    assert sorted(task.solution(variant)) == pytest.approx(sorted(np.degrees(angles) % 360))


def test_an_arctangent_in_the_wrong_quadrant_is_named():
    (task,) = start.TASKS
    assert "add 180°" in task.check(417, [-55.3, 37.8]).message
