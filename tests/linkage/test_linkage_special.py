"""Motion and forces through special positions, against 80-digit arithmetic and closed forms."""

from dataclasses import replace

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_linkages import closure_error

import mechkit as mk
from mechkit.errors import UnboundedReactionError
from mechkit.linkage import cycle_inputs, special_positions

OFFSETS = np.array([0, 1e-9, 1e-7, 1e-5, 1e-4, 1e-3, 5e-3, 0.02, 0.05, 0.1])


def joint_c(a, b, c, d, angle, sign):
    crank = b * mp.expj(angle)
    base = abs(a - crank)
    along = (base**2 + c**2 - d**2) / (2 * base)
    return crank + (a - crank) / base * (along + 1j * sign * mp.sqrt(c**2 - along**2))


def exact(lengths, angle, sign):
    """C with its first and second derivative. The lengths are the decimals that were typed."""
    lengths, h = [mp.mpf(str(x)) for x in lengths], mp.mpf(10) ** -25
    before, now, after = (joint_c(*lengths, angle + k * h, sign) for k in (-1, 0, 1))
    return [
        complex(x) for x in (now, (after - before) / (2 * h), (after - 2 * now + before) / h**2)
    ]


def four_bar(a, b, c, d, angle, sign=1, extra=""):
    rough = complex(joint_c(a, b, c, d, angle, sign))
    return mk.loads(f"""
        format = 1
        links.frame.points = {{ A = [0, 0], D = [{a}, 0] }}
        links.crank.points = {{ A = [0, 0], B = [{b}, 0] }}
        links.coupler.points = {{ B = [0, 0], C = [{c}, 0] }}
        links.rocker = {{ points = {{ D = [0, 0], C = [{d}, 0] }}, inertia = 1 }}
        driver.link = "crank"
        sketch.angle_deg = {np.degrees(angle)}
        sketch.points.C = [{rough.real}, {rough.imag}]
        {extra}
    """)


@mp.workdps(100)
def check_passage(lengths, half_turns, sign, mode, flips):
    centre = half_turns * np.pi
    mech = four_bar(*lengths, centre - 0.11, sign)
    offsets = np.r_[-OFFSETS, OFFSETS]
    sides = np.repeat([-1, 1], len(OFFSETS))
    expected = np.array(
        [
            exact(
                lengths,
                half_turns * mp.pi + offset + side * mp.mpf("1e-15"),
                -sign if flips and side > 0 else sign,
            )
            for offset, side in zip(offsets, sides)
        ]
    ).T
    motion = mk.sweep(mech, centre + offsets, speed=-sides, at_special=mode)
    found = [motion.position("C"), motion.velocity("C") * -sides[:, None], motion.acceleration("C")]
    for values, truth, tolerance in zip(found, expected, (1e-9, 1e-7, 1e-5)):
        assert np.abs(values @ [1, 1j] - truth).max() < tolerance * max(
            np.abs(truth).max(), lengths[1]
        )
    assert closure_error(mech, motion) < 1e-9 * max(lengths)


@pytest.mark.parametrize("mode", ["pass", "rebound"])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("lengths", "half_turns"),
    [
        ((3, 1, 4, 2), 0),
        ((3, 1, 2, 4), 0),
        ((4, 1, 2, 3), 1),
        ((0.3, 0.1, 0.4, 0.2), 0),
        ((1.3, 1, 2.3, 2), 0),
        ((1.001, 1, 2.001, 2), 0),  # nearly a kite: all happens within a thousandth of a radian
        ((1, 2, 3, 4), 0),
        ((3, 4, 1, 2), 0),  # can only rock
        ((2, 1, 2, 1), 0),
        ((2, 1, 2, 1), 1),
        ((2, 1, 1, 2), 0),
        ((2, 1, 1, 2), 1),
        ((1, 1, 1, 1), 1),
    ],
)
def test_through_a_special_position(lengths, half_turns, sign, mode):
    check_passage(lengths, half_turns, sign, mode, flips=mode == "pass")


@pytest.mark.parametrize("mode", ["pass", "rebound"])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("lengths", [(1, 1, 2, 2), (1, 1, 1, 1), (0.7, 0.7, 0.3, 0.3)])
def test_where_two_joints_coincide_the_only_unbroken_motion_is_taken(lengths, sign, mode):
    check_passage(lengths, 0, sign, mode, flips=True)


@settings(max_examples=20)
@given(*[st.integers(11, 90)] * 2, st.integers(0, 2), st.sampled_from(["pass", "rebound"]))
def test_any_impact_mechanism(one, two, kind, mode):
    lengths = [
        (one, 10, two, one + two - 10),
        (one, 10, one + two - 10, two),
        (one + two - 10, 10, one, two),
    ]
    check_passage([x / 100 for x in lengths[kind]], kind // 2, 1, mode, flips=mode == "pass")


def test_a_smooth_cycle_takes_two_turns_and_an_impact_cycle_one():
    mech = four_bar(3, 1, 4, 2, 1.0)
    assert np.ptp(cycle_inputs(mech, 5)) == pytest.approx(4 * np.pi)
    assert special_positions(mech, "rebound") == pytest.approx([2 * np.pi], abs=1e-13)
    turns = 1 + 2 * np.pi * np.array([0, 1, -1, 2, -1000])
    heights = mk.sweep(mech, turns).position("C")[:, 1]
    assert np.sign(heights).tolist() == [1, -1, -1, 1, 1]
    assert np.ptp(mk.sweep(mech, turns, at_special="rebound").position("C"), axis=0).max() < 1e-10


@pytest.mark.parametrize("error", [1e-4, 1e-7, 1e-10])
def test_a_near_miss_behaves_as_what_it_is(error):
    turning, rocking = four_bar(3, 1, 4 - error, 2, 1.0), four_bar(3, 1, 4 + error, 2, 1.0)
    assert mk.travel(turning) is None
    assert not len(special_positions(turning))
    assert (mk.sweep(turning, [-0.5, 0.5]).position("C")[:, 1] > 0).all()
    dead = np.sqrt(4 * error / 3)
    assert mk.travel(rocking) == pytest.approx((dead, 2 * np.pi - dead), abs=1e-3 * dead)


def test_a_sketch_on_the_special_position_is_read_beside_it():
    mech = four_bar(2, 1, 2, 1, 1.0)
    mech = replace(mech, sketch=replace(mech.sketch, input=0.0))
    assert mk.sweep(mech, [-1, 0, 4]).omega("rocker") == pytest.approx(1)
    assert len(mk.assemble(mech, 0)) == 1


ISOSCELES = """
    format = 1
    links.frame.points = { A = [0, 0] }
    links.crank.points = { A = [0, 0], B = [0.1, 0] }
    links.rod.points = { B = [0, 0], C = [0.1, 0] }
    links.slider.points = { C = [0, 0] }
    slides.guide = { link = "slider", on = "frame" }
    driver.link = "crank"
    sketch = { angle_deg = 20, points = { C = [0.2, 0] } }
"""


def test_a_slider_crank_whose_rod_equals_its_crank():
    inputs = np.add.outer([np.pi / 2, -np.pi / 2, 3.5 * np.pi], np.r_[-OFFSETS, OFFSETS]).ravel()
    motion = mk.sweep(mk.loads(ISOSCELES), inputs)
    np.testing.assert_allclose(motion.velocity("C")[:, 0], -0.2 * np.sin(inputs), atol=1e-9)
    np.testing.assert_allclose(motion.acceleration("C")[:, 0], -0.2 * np.cos(inputs), atol=1e-7)
    resting = mk.sweep(mk.loads(ISOSCELES), np.pi / 2 + OFFSETS, speed=-1, at_special="rebound")
    np.testing.assert_allclose(resting.velocity("C"), 0, atol=1e-9)


def test_a_slotted_lever_whose_pivot_lies_on_the_crank_circle_turns_at_half_speed():
    mech = mk.loads("""
        format = 1
        links.frame.points = { A = [0, 0], C = [0, -0.3] }
        links.crank.points = { A = [0, 0], B = [0.3, 0] }
        links.block.points = { B = [0, 0] }
        links.lever.points = { C = [0, 0], D = [1, 0] }
        slides.slot = { link = "block", on = "lever" }
        driver.link = "crank"
        sketch = { angle_deg = 90, points = { D = [0, 0.7] } }
    """)
    inputs = np.add.outer([-np.pi / 2, 5.5 * np.pi], np.r_[-OFFSETS, OFFSETS]).ravel()
    motion = mk.sweep(mech, inputs)
    np.testing.assert_allclose(motion.angle("lever"), inputs / 2 + np.pi / 4, atol=1e-10)
    np.testing.assert_allclose(motion.omega("lever"), 0.5, atol=1e-8)
    np.testing.assert_allclose(motion.epsilon("lever"), 0, atol=1e-6)


@pytest.mark.parametrize("mode", ["pass", "rebound"])
def test_two_dyads_that_are_special_at_once(mode):
    mech = mk.loads("""
        format = 1
        links.frame.points = { A = [0, 0], D = [3, 0], F = [5, 0] }
        links.crank.points = { A = [0, 0], B = [1, 0] }
        links.first.points = { B = [0, 0], C = [3, 0] }
        links.middle.points = { D = [0, 0], C = [1, 0] }
        links.second.points = { C = [0, 0], E = [2, 0] }
        links.last.points = { F = [0, 0], E = [1, 0] }
        driver.link = "crank"
        sketch = { angle_deg = 90, points = { C = [3, 1], E = [5, 1] } }
    """)
    inputs = np.r_[OFFSETS, np.pi - OFFSETS]
    speeds = np.repeat([-1, 1], len(OFFSETS))
    motion = mk.sweep(mech, inputs, speeds, at_special=mode)
    np.testing.assert_allclose(motion.omega("last"), speeds, atol=1e-7)
    np.testing.assert_allclose(motion.epsilon("last"), 0, atol=1e-5)
    # Crossed, a parallelogram turns (a + b)/(a − b) times as fast, the other way.
    beyond = mk.sweep(mech, -1e-9, at_special=mode).omega("last")
    assert beyond == pytest.approx(1 if mode == "pass" else -2, abs=1e-7)


def impact_force(motion):
    return np.hypot(*mk.solve_forces(motion).reaction("C", on="rocker").T)


def test_a_reaction_with_a_finite_limit_has_no_spike():
    mech = four_bar(1.3, 1, 2.3, 2, -1.0)
    force = impact_force(mk.sweep(mech, -OFFSETS[:6], at_special="rebound"))
    np.testing.assert_allclose(force, 208.36, atol=0.011)


def test_the_limit_of_a_coasting_crank_takes_its_changing_acceleration_into_account():
    mech, inputs = four_bar(1.3, 1, 2.3, 2, -1.0), np.radians(np.arange(-10, 1))
    unit = mk.sweep(mech, inputs, at_special="rebound")
    inertia = 10 + unit.omega("rocker") ** 2
    speed = np.sqrt(10 / inertia)
    acceleration = -(speed**2) * unit.omega("rocker") * unit.epsilon("rocker") / inertia
    force = impact_force(mk.sweep(mech, inputs, speed, acceleration, "rebound"))
    assert force[[0, 5, 10]] == pytest.approx([7.88, 5.75, 4.95], abs=0.01)


def test_a_load_across_the_line_of_links_has_no_finite_reaction():
    mech = four_bar(2, 1, 2, 1, 1.0, extra='loads = [{ link = "rocker", torque = 5 }]')
    near = mk.solve_forces(mk.sweep(mech, OFFSETS[1:]))
    np.testing.assert_allclose(
        near.reaction("C", on="rocker")[:, 0], 5 / np.sin(OFFSETS[1:]), rtol=1e-5
    )
    forces = mk.solve_forces(mk.sweep(mech, OFFSETS))
    assert forces.unbounded.tolist() == (OFFSETS == 0).tolist()
    np.testing.assert_allclose(forces.drive, -5, rtol=1e-6)
    with pytest.raises(UnboundedReactionError, match="no finite value"):
        forces.reaction("C", on="rocker")


@pytest.mark.parametrize("short", [1e-6, 1e-5, 1e-4, 3e-4])
def test_friction_where_a_later_group_stops_just_short_of_a_special_position(short):
    # The parallelogram lies flat at 180°, but the two bars are stretched straight before that.
    bar = np.sqrt(10 - 6 * np.sin(short)) / 2
    mech = mk.loads(f"""
        links.frame.points = {{ A = [0, 0], D = [2, 0], F = [0, 3] }}
        links.crank.points = {{ A = [0, 0], B = [1, 0] }}
        links.coupler.points = {{ B = [0, 0], C = [2, 0] }}
        links.rocker.points = {{ D = [0, 0], C = [1, 0] }}
        links.first.points = {{ B = [0, 0], E = [{bar}, 0] }}
        links.second.points = {{ F = [0, 0], E = [{bar}, 0] }}
        driver.link = "crank"
        sketch = {{ angle_deg = 90, points = {{ C = [2, 1], E = [-1, 2] }} }}
        friction.A = {{ mu = 0.1, radius = 1e-6 }}
        loads = [{{ link = "rocker", torque = -5 }}]
    """)
    assert mk.travel(mech)[1] == pytest.approx(np.pi - short, abs=1e-10)
    forces = mk.solve_forces(mk.sweep(mech, np.pi - 1.2 * short))
    # The coupler pulls with the torque over its arm, and the crank's bearing carries that.
    assert forces.drive == pytest.approx(5 + 1e-7 * 5 / np.sin(1.2 * short), rel=1e-4)


def test_the_friction_of_a_good_bearing_grows_with_its_force_up_to_a_special_position():
    extra = 'loads = [{ link = "rocker", torque = -5 }]\nfriction.A = { mu = 0.002, radius = 1e-4 }'
    offsets = np.array([1e-2, 1e-3, 1e-4, 1e-5])
    forces = mk.solve_forces(mk.sweep(four_bar(2, 1, 2, 1, 1.0, extra=extra), offsets))
    np.testing.assert_allclose(forces.drive, 5 + 2e-7 * 5 / np.sin(offsets), rtol=1e-5)
