"""The claims of chapter 2, and what its diagrams do with a click."""

from itertools import combinations

import numpy as np
import pytest

import mechkit as mk
from mechkit.chapters import grashof_zones
from mechkit.chapters.grashof_zones import machines, tasks
from mechkit.fourbar import FourBar, Zone
from mechkit.view import Arrow, Label, Polygon


def bar_of(explorer):
    return FourBar(*(explorer.values.get(name, 1) for name in "abcd"))


def texts(panel):
    return [shape.text for shape in panel.shapes if isinstance(shape, Label)]


def test_the_wiper_works_between_80_and_140_mm():
    turning = [a for a in range(1, 250) if FourBar(a, 60, 110, 90).zone is Zone.CRANK_ROCKER]
    assert turning == list(range(81, 140))


def test_the_machines_are_of_the_types_that_their_titles_name():
    assert machines.SCREEN.modes == {"double-crank"}
    assert machines.CRANE.modes == {"double-rocker"}
    wiper = grashof_zones.wiper_explorer()
    assert wiper.scene.playback == "cycle"
    assert wiper.pull("D", 150, 0).scene.playback == "rock"


def test_the_cranes_tip_moves_almost_level():
    angles = machines.CRANE_MIDDLE + machines.CRANE_SWING * np.linspace(-1, 1)
    crane = machines.CRANE.mechanism(coupler_point=machines.CRANE_TIP)
    reach, rise = np.ptp(mk.view.place(mk.sweep(crane, np.radians(angles)), "P"), axis=0)
    assert rise < 0.02 * reach


def test_each_inversion_is_the_wipers_chain():
    panels = grashof_zones.inversions().panels
    titles = ["AD: crank-rocker", "AB: double-crank", "BC: crank-rocker", "CD: double-rocker"]
    assert [panel.title for panel in panels] == titles
    for panel in panels:
        at = {shape.text: shape.at for shape in panel.shapes if isinstance(shape, Label)}
        lengths = [np.linalg.norm(at[p] - at[q]) for p, q in ("AD", "AB", "BC", "CD")]
        assert lengths == pytest.approx([120, 60, 110, 90])


@pytest.mark.parametrize("make", [grashof_zones.reach_explorer, grashof_zones.plane_explorer])
def test_dragging_the_support_sets_the_frame(make):
    assert make().pull("D", 90, 0).values["a"] == 90


@pytest.mark.parametrize(("b", "c"), [(1, 2), (12, 20), (50, 100), (180, 195), (400, 390)])
def test_the_plane_diagram_shows_every_zone_and_its_numbers_do_not_overlap(b, c):
    explorer = grashof_zones.plane_explorer().set(b=b, c=c, orderings=True)
    panel = explorer.scene.panels[0]
    side = panel.xlim[1]
    assert 0.1 * side < b + c <= side
    assert sum(isinstance(shape, Polygon) for shape in panel.shapes) == 6  # 3 strips, cut by T2 = 0
    numbers = [s.at for s in panel.shapes if isinstance(s, Label) and s.text.isdigit()]
    assert min(np.hypot(*(p - q)) for p, q in combinations(numbers, 2)) > 0.045 * side
    assert explorer.drag("diagram", 0.2 * side, 0.3 * side).scene.panels[0].xlim == panel.xlim


def test_an_arrow_points_to_a_four_bar_beyond_the_diagram():
    panel = grashof_zones.plane_explorer().set(b=12, c=20).scene.panels[0]
    (arrow,) = (shape for shape in panel.shapes if isinstance(shape, Arrow))
    assert arrow.end == pytest.approx([100, 88])
    assert "a = 125; d = 110" in texts(panel)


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


def test_on_a_boundary_the_path_of_c_is_a_smooth_arc_between_its_extremes():
    a, b, c, d = 60, 50, 100, 110
    path = grashof_zones.plane_explorer().set(a=a).scene.panels[1].shapes[1]
    x, y = (np.reshape(path.points, (-1, 2)) - (a, 0)).T
    assert np.hypot(x, y) == pytest.approx(d)
    assert np.hypot(np.diff(x), np.diff(y)).max() < d / 10
    assert np.hypot(x + a, y)[[0, -1]] == pytest.approx(b + c, abs=0.5)
