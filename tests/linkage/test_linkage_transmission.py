"""Pressure angles and instant centres, against closed forms and the definitions."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from drawn_linkages import scissor_lift
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.linkage import Load, cycle_inputs
from mechkit.linkage.centrodes import centrodes
from mechkit.linkage.transmission import pressure_angles

pytestmark = pytest.mark.filterwarnings("error")

CASES = Path(__file__).parents[1] / "cases"
ELLIPSOGRAPH = CASES.with_name("linkage") / "ellipsograph.toml"


def cycle(mech, count=23):
    return mk.sweep(mech, cycle_inputs(mech, count))


def cosine(first, second):
    return abs(np.vecdot(first, second)) / np.hypot(*first.T) / np.hypot(*second.T)


@settings(max_examples=20)
@given(st.floats(0.3, 1.4), st.floats(3, 4), st.floats(2.6, 3.5))
def test_a_four_bars_transmission_angle_follows_the_law_of_cosines(b, c, d):
    motion = cycle(mk.FourBar(4, b, c, d).mechanism())
    diagonal_squared = 16 + b**2 - 8 * b * np.cos(motion.inputs)
    cos_gamma = (c**2 + d**2 - diagonal_squared) / (2 * c * d)
    assert np.sin(pressure_angles(motion)["C"]) == pytest.approx(abs(cos_gamma), abs=1e-7)


@pytest.mark.parametrize(
    ("case", "pair"), [("slider_crank", "C"), ("shaper", "E"), ("valve_six_bar", "F")]
)
def test_it_is_the_angle_between_the_reaction_and_the_velocity(case, pair):
    mech = mk.load(CASES / f"{case}.toml")
    link = next(each.link for each in mech.slides.values() if each.on == "frame")
    links = {name: replace(each, mass=0, inertia=0) for name, each in mech.links.items()}
    load = Load(link, point=pair, force=(3.0, 1.0))
    bare = cycle(replace(mech, links=links, loads=(load,), friction={}), 22)
    expected = cosine(mk.solve_forces(bare).reaction(pair, on=link), bare.velocity(pair))
    assert np.cos(pressure_angles(cycle(mech, 22))[pair]) == pytest.approx(expected, abs=1e-7)


def test_slots_press_along_their_normals():
    # The yoke's slot stands at 75° to its guide.
    for case, degrees in (("shaper", 0), ("scotch_yoke", 15)):
        first, *_later = pressure_angles(cycle(mk.load(CASES / f"{case}.toml"))).values()
        assert first == pytest.approx(np.radians(degrees), abs=1e-6)
    motion = cycle(mk.load(CASES / "tangent.toml"))
    (angle,) = pressure_angles(motion).values()
    assert angle == pytest.approx(abs(motion.inputs), abs=1e-6)


@pytest.mark.parametrize("case", ["triple_rocker", "loader", "tetrad_six"])
def test_it_is_a_right_angle_at_a_dead_position(case):
    mech = mk.load(CASES / f"{case}.toml")
    ends = np.array(mk.travel(mech))
    motion = mk.sweep(mech, ends + 1e-7 * (ends[::-1] - ends))
    worst = np.max(list(pressure_angles(motion).values()), axis=0)
    assert np.degrees(worst) == pytest.approx(90, abs=0.5)


def test_a_scissor_lifts_cylinder_pushes_askew():
    motion = cycle(scissor_lift(2), 9)
    arms = motion.position("R1") @ (1, 1j)
    # Z is a quarter of the way up the first rising arm, and V is 0.8 of the way up the second.
    chord = 0.55 * arms.real + 1.55j * arms.imag
    path = -0.55 * arms.imag + 1.55j * arms.real
    expected = abs(np.cos(np.angle(path / chord)))
    assert np.cos(pressure_angles(motion)["cylinder"]) == pytest.approx(expected, abs=1e-7)


def test_the_ellipsographs_centrodes_are_cardans_circles():
    motion = cycle(mk.load(ELLIPSOGRAPH))
    fixed, moving = centrodes(motion, "ruler")
    assert np.hypot(*fixed.T) == pytest.approx(0.1)
    assert np.hypot(*(moving - (0.05, 0)).T) == pytest.approx(0.05)
    assert fixed == pytest.approx(motion.position("A") + motion.position("B"))
    assert np.isnan(centrodes(motion, "first").fixed).all()


def test_the_centre_is_at_rest_whatever_the_speed():
    motion = cycle(mk.load(CASES / "crank_rocker.toml"), 7)
    _fixed, moving = centrodes(motion.at_speed(0), "coupler")
    for frame, local in enumerate(moving):
        assert motion.point("coupler", local, 1)[frame] == pytest.approx([0, 0], abs=1e-9)
