"""What is drawn says what was computed: the way of each arrow, the size of each arc and arm."""

from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit import view
from mechkit.linkage import Load
from mechkit.linkage.model.loads import Spring
from mechkit.linkage.notation import as_typed, point_symbol
from mechkit.view import Arrow, Label, Line, Marker, Polygon, scheme
from mechkit.view.drawing.annotations import lever_arm
from mechkit.view.drawing.forces import Force, force_directions
from mechkit.view.scene.marks import points_of
from mechkit.view.scene.text import braced, pieces, plain

pytestmark = pytest.mark.filterwarnings("error")

CASES = Path(__file__).parents[1] / "cases"
FOUR_BAR = mk.FourBar(200, 70, 190, 150).mechanism(coupler_point=(90, 60), unit="mm")
INPUTS = np.radians([20, 100, 190, 280])


def ends(shape):
    """A shape's points as complex numbers, (points, frames)."""
    return (points_of(shape) @ (1, 1j)).T


def of_kind(shapes, kind, colour=None):
    return [s for s in shapes if isinstance(s, kind) and colour in (None, s.colour)]


def labels(shapes):
    return {plain(shape.text): ends(shape)[0] for shape in of_kind(shapes, Label)}


def at(state, point):
    return view.place(state, point) @ (1, 1j)


def sense(arrow, pivot):
    start, end = ends(arrow) - pivot
    return np.sign((end * start.conjugate()).imag)


def test_an_arrow_to_scale_is_the_force():
    forces = np.array([(3.0, -4.0), (-1.0, 0.5)])
    arrow, label = view.force_arrows((1, 2), forces, 10, "F")
    start, end = ends(arrow)
    assert start == pytest.approx(1 + 2j)
    assert end - start == pytest.approx(10 * forces @ (1, 1j))
    assert ends(label)[0] == pytest.approx(end)


@settings(max_examples=60)
@given(st.lists(st.integers(0, 7), min_size=1, max_size=4), st.floats(0, 6.3))
def test_directions_stay_on_their_lines_and_do_not_hide_each_other(eighths, turn):
    ways = np.exp(1j * (turn + np.pi / 4 * np.array(eighths)))
    shapes = force_directions([Force((5, 5), (7 * way.real, 7 * way.imag)) for way in ways], 2)
    tails, tips = np.array([ends(arrow)[:, 0] for arrow in of_kind(shapes, Arrow)]).T - (5 + 5j)
    assert tips - tails == pytest.approx(2 * ways)
    assert (tails / ways).imag == pytest.approx(0, abs=1e-9)
    assert all(abs(one - other) > 0.7 for one, other in combinations((tails + tips) / 2, 2))


def test_a_force_is_drawn_only_while_it_acts_and_off_its_link():
    bar = Line([(0, 0), (10, 0)], width=3)
    forces = [Force((0, 0), [(5, 0), (0, 0)]), Force((0, 0), (0, 0), "never")]
    (arrow,) = force_directions(forces, 2, avoid=[bar])
    assert ends(arrow)[:, 0] == pytest.approx([-2, 0])
    assert np.isnan(ends(arrow)[:, 1]).all()


def test_an_arm_times_the_force_is_the_moment():
    action, arm, _mark = lever_arm((1, 1), (4, 3), (3, -4), 0.1)
    pivot, foot = ends(arm)[:, 0]
    assert pivot == 1 + 1j
    assert 5 * abs(foot - pivot) == pytest.approx(abs(3 * -4 - 2 * 3))
    assert ((foot - (4 + 3j)) / (3 - 4j)).imag == pytest.approx(0)
    assert ends(action)[0, 0] == 4 + 3j


@pytest.mark.parametrize("speed", [5, -5])
def test_curved_arrows_turn_as_the_link_does(speed):
    motion = mk.sweep(FOUR_BAR, INPUTS, speed=speed)
    shapes = scheme(motion, omegas=["rocker"], epsilons={"rocker": "ε", "crank": "never"})
    (omega,), (epsilon,) = (of_kind(shapes, Arrow, colour) for colour in ("blue", "purple"))
    assert sense(omega, 200) == pytest.approx(np.sign(motion.omega("rocker")))
    assert sense(epsilon, 200) == pytest.approx(np.sign(motion.epsilon("rocker")))
    assert {"ω3", "ε"} <= labels(shapes).keys()
    assert "never" not in labels(shapes)


def test_arcs_run_from_the_axis_to_the_link_and_across_a_corner():
    motion = mk.sweep(FOUR_BAR, INPUTS)
    shapes = scheme(motion, angles={"crank": "φ", ("B", "C", "D"): "γ"})
    for colour, corner, first, last in (("blue", "A", "D", "B"), ("green", "C", "B", "D")):
        (arc,), (head,) = of_kind(shapes, Line, colour), of_kind(shapes, Arrow, colour)
        for drawn, point in ((ends(arc)[0], first), (ends(head)[1], last)):
            ratio = (drawn - at(motion, corner)) / (at(motion, point) - at(motion, corner))
            assert np.angle(ratio) == pytest.approx(0, abs=1e-9)
    (head,) = of_kind(shapes, Arrow, "blue")
    assert sense(head, 0) == pytest.approx(1)  # also past 180°


def test_lengths_and_centres_stand_where_they_belong():
    links = dict(FOUR_BAR.links)
    links["coupler"] = replace(links["coupler"], mass=1, centre=(0.08, 0.02))
    links["rocker"] = replace(links["rocker"], mass=1, centre=links["rocker"].points["D"])
    motion = mk.sweep(replace(FOUR_BAR, links=links), INPUTS)
    found = labels(scheme(motion, centres=True, lengths={"AB": "b", "AD": "a"}))
    assert found["b"] == pytest.approx(at(motion, "B") / 2)
    assert found["a"].real == pytest.approx(100)
    assert found["a"].imag < 0
    assert found["S2"] == pytest.approx(1000 * motion.point("coupler", (0.08, 0.02)) @ (1, 1j))
    assert found["S3"] == pytest.approx(200)
    assert not any("S1" in text for text in found)


@pytest.mark.parametrize("posed", [False, True])
def test_loads_are_drawn_the_way_they_act(posed):
    loads = Load("coupler", point="P", force=(0, -200)), Load("rocker", torque=-7)
    mech = replace(FOUR_BAR, loads=loads)
    state = mk.assemble(mech, 1.0)[1] if posed else mk.sweep(mech, INPUTS)
    shapes = scheme(state, loads={"F_2": "G"})
    couple, force = of_kind(shapes, Arrow, "green")
    tail, tip = ends(force)
    assert np.angle(tip - tail) == pytest.approx(-np.pi / 2)
    assert tail.real == pytest.approx(at(state, "P").real)
    assert sense(couple, 200) == pytest.approx(-1)
    assert {"G", "M3"} <= labels(shapes).keys()


def test_a_spring_joins_its_points_and_is_no_arrow():
    motion = mk.sweep(replace(FOUR_BAR, springs=(Spring(("P", "D"), 100.0),)), INPUTS)
    shapes = scheme(motion, loads=True)
    (coil,) = [line for line in of_kind(shapes, Line) if line.width == 1.3]
    assert ends(coil)[0] == pytest.approx(at(motion, "P"))
    assert ends(coil)[-1] == pytest.approx(200)
    assert not of_kind(shapes, Arrow)


def test_a_straight_link_is_marked_as_whole_at_its_middle_pin():
    def marks(case):
        mech = mk.load(CASES / f"{case}.toml")
        motion = mk.sweep(mech, [mech.sketch.input])
        return motion, [s for s in of_kind(scheme(motion), Polygon, "ink") if s.opacity == 1]

    motion, (bridge,) = marks("valve_six_bar")
    assert np.ptp(abs(ends(bridge)[:11] - at(motion, "C"))) < 1e-9
    assert marks("crank_rocker")[1] == []


def test_chosen_links_stand_alone_or_glow():
    motion = mk.sweep(FOUR_BAR, INPUTS)
    alone = scheme(motion, only=["rocker"])
    assert labels(alone).keys() == {"C", "D", "3"}
    assert [type(s) for s in alone if not isinstance(s, Label | Marker)] == [Line]
    (glow,) = of_kind(scheme(motion, lit=["crank"]), Line, "orange")
    assert ends(glow)[1] == pytest.approx(at(motion, "B"))


def test_an_outline_moves_with_its_link():
    motion = mk.sweep(FOUR_BAR, INPUTS)
    outlines = {"coupler": [(0, 0), (190, 0), (90, 60)], "frame": [view.rounded([(0, 0)], 30)] * 2}
    _first, disc, plate, *rest = scheme(motion, outlines=outlines)
    assert abs(ends(disc)) == pytest.approx(30)
    assert ends(plate) == pytest.approx(np.array([at(motion, point) for point in "BCP"]))
    assert all(each.colour == "paper" for each in of_kind(rest, Polygon))  # P makes no plate


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"omegas": ["roker"]}, 'Did you mean "rocker"'),
        ({"only": "crnk"}, 'Did you mean "crank"'),
        ({"lengths": {"AX": "x"}}, "no point 'X'"),
        ({"lengths": {"ABC": "x"}}, "2 points"),
        ({"outlines": {"crank": [1, 2]}}, "list of corners"),
        ({"outlines": {"hammer": [(1, 2)]}}, "no link 'hammer'"),
    ],
)
def test_a_wrong_option_is_explained(options, words):
    with pytest.raises(mk.MechkitError, match=words):
        scheme(mk.sweep(FOUR_BAR, INPUTS), **options)


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("v_{C_1B}", "v_{C₁B}"),
        ("R_O_12, N", "R_{O₁₂}, N"),
        (f"a_{{{point_symbol('C_1')}{point_symbol('O_a')}}}^{{n}}", "a_{C₁Oa}^{n}"),
    ],
)
def test_an_index_of_an_index_leaves_no_markup(text, read):
    assert braced(text) == braced(braced(text)) == read


@given(st.text("ab_^{}1Ш′ ", min_size=1, max_size=8))
def test_any_name_stays_as_typed_and_any_point_fits_in_an_index(name):
    assert pieces(braced(as_typed(name))) == [(name, "")]
    assert [level for _piece, level in pieces(f"v_{{{point_symbol(name)}}}")] == ["", "_"]
