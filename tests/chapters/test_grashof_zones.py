"""The claims of chapter 2, and what its diagrams do with a click."""

import numpy as np
import pytest

import mechkit as mk
from mechkit.chapters import grashof_zones
from mechkit.chapters.grashof_zones import tasks
from mechkit.fourbar import FourBar, Zone
from mechkit.view import Label, Polygon


def bar_of(explorer):
    return FourBar(*(explorer.values.get(name, 1) for name in "abcd"))


def texts(panel):
    return [shape.text for shape in panel.shapes if isinstance(shape, Label)]


def test_the_wiper_works_between_80_and_140_mm():
    turning = [a for a in range(1, 250) if FourBar(a, 60, 110, 90).zone is Zone.CRANK_ROCKER]
    assert turning == list(range(81, 140))


def test_zones_agree_with_the_general_solver():
    for lengths in np.random.default_rng(5).uniform(1, 4, (60, 4)):
        bar = FourBar(*lengths)
        if not bar.modes:
            continue
        mech = bar.mechanism()
        turns = bar.zone in (Zone.DOUBLE_CRANK, Zone.CRANK_ROCKER)
        assert (mk.travel(mech) is None) == turns
        if turns:
            rocker = mk.sweep(mech, [0, 2 * np.pi]).angle("rocker")
            assert round(np.ptp(rocker) / (2 * np.pi)) == (bar.zone is Zone.DOUBLE_CRANK)


@pytest.mark.parametrize(
    ("point", "expected"),
    [((150.2, 139.7), (150, 140)), ((52, 98), (50, 100)), ((-30, 900), (1, 200))],
)
def test_a_click_sets_the_lengths_and_snaps_to_corners(point, expected):
    values = grashof_zones.plane_explorer().drag("diagram", *point).values
    assert (values["a"], values["d"]) == expected


@pytest.mark.parametrize("axes", ["ad", "ac", "cd"])
def test_dragging_across_any_section_meets_boundaries_and_always_keeps_the_diagram(axes):
    explorer = grashof_zones.space_explorer().set(axes=axes)
    fixed = ({"a", "c", "d"} - set(axes)).pop()
    before, met = explorer.values[fixed], set()
    for x in np.arange(0, 3, 0.06):
        met.add(bar_of(explorer.drag("diagram", x, 0.6)).zone)
        assert not explorer.problem
    assert {
        Zone.SPECIAL,
        Zone.IMPOSSIBLE,
        Zone.NON_GRASHOF,
        Zone.ROCKER_CRANK if "d" in axes else Zone.TURNING_COUPLER,
    } <= met
    assert explorer.values[fixed] == before


@pytest.mark.parametrize(
    "lengths", [(70, 70, 70, 70), (45, 45, 105, 105), (105, 45, 105, 45), (70, 40, 40, 70)]
)
def test_squares_kites_and_parallelograms_move_beside_the_diagram(lengths):
    explorer = grashof_zones.plane_explorer().set(**dict(zip("abcd", lengths)))
    assert not explorer.problem
    assert "crank-rocker, double-rocker" in explorer.scene.note


def test_the_three_sections_number_31_13_and_31_orderings():
    panels = grashof_zones.three_sections(orderings=True).panels[:3]
    assert [sum(text.isdigit() for text in texts(panel)) for panel in panels] == [31, 13, 31]


def test_the_plane_diagram_names_its_boundaries():
    labels = " ".join(texts(grashof_zones.plane_explorer().scene.panels[0]))
    for words in ("T_1 = 0", "T_2 = 0", "T_3 = 0", "d = a + b + c", "kite", "parallelogram"):
        assert words in labels


def test_zones_and_faces_of_the_3d_diagram_can_be_hidden():
    def faces(**layers):
        shapes = grashof_zones.space_panel(**layers).shapes
        return [shape.colour for shape in shapes if isinstance(shape, Polygon)]

    assert faces(zones=[], impact=True) == ["red"] * 6
    assert set(faces(zones=[Zone.DOUBLE_CRANK], impact=False)) == {"blue"}


def test_the_dead_position_task_agrees_with_the_solver():
    for variant in range(1, 21):
        given = tasks.DEAD_POSITION.given(variant)
        low, high = np.degrees(mk.travel(FourBar(**vars(given)).mechanism()))
        assert [-low, high] == pytest.approx([tasks.DEAD_POSITION.solution(variant)] * 2)


def test_the_design_task_needs_a_margin_of_four_errors():
    given = tasks.TOLERANCE.given(1)
    for errors, state in ((3.9, "wrong"), (4, "wrong"), (4.1, "right")):
        total = given.a + given.b + errors * given.error
        assert tasks.TOLERANCE.check(1, [total / 2 + 3, total / 2 - 3]).state == state
