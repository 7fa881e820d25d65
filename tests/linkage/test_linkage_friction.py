"""Friction, self-locking and stroke loads, against closed forms for the slider-crank."""

from pathlib import Path

import numpy as np
import pytest

import mechkit as mk
from mechkit.errors import InputError, SelfLockingError
from mechkit.linkage import Coordinate, stroke

CASES = Path(__file__).parents[1] / "cases"
CRANK, ROD = 0.1, 0.12


def slider_crank(mu=0.0, guide="", load="", offset=0.0):
    return mk.loads(f"""
        format = 1
        links.frame.points = {{ A = [0, 0] }}
        links.crank.points = {{ A = [0, 0], B = [{CRANK}, 0] }}
        links.rod.points = {{ B = [0, 0], C = [{ROD}, 0] }}
        links.ram.points = {{ C = [0, 0], T = [0, 0.03] }}
        slides.guide = {{ link = "ram", on = "frame", through = [0, {offset}] {guide} }}
        driver.link = "crank"
        sketch = {{ angle_deg = 0, points = {{ C = [0.2, 0] }} }}
        friction.guide.mu = {mu}
        loads = [{{ link = "ram", point = "T", force = [100, 0] {load} }}]
    """)


def rod_slope(inputs):
    return np.tan(np.arcsin(CRANK / ROD * np.sin(inputs)))


@pytest.mark.parametrize("speed", [1, -1])
def test_guide_friction_opposes_the_sliding(speed):
    inputs = np.radians([20, 60, 90, 140])
    forces = mk.solve_forces(mk.sweep(slider_crank(0.5), inputs, speed))
    along = -100 / (1 - speed * 0.5 * rod_slope(inputs))
    np.testing.assert_allclose(forces.reaction("C", on="ram")[:, 0], along)


@pytest.mark.parametrize("inputs", [[np.pi / 2], np.linspace(0, 2 * np.pi, 50)])
def test_self_locking_is_reported_with_its_whole_range(inputs):
    with pytest.raises(SelfLockingError, match=r"58\.\d+° … 121\.\d+°") as caught:
        mk.solve_forces(mk.sweep(slider_crank(1.0), inputs))
    edge = np.arcsin(np.sin(np.pi / 4) * ROD / CRANK)
    np.testing.assert_allclose(caught.value.ranges, [(edge, np.pi - edge)], atol=3e-4)


def test_the_edge_of_self_locking_is_sharp_and_the_way_back_is_free():
    mech, edge = slider_crank(1.0), np.arcsin(np.sin(np.pi / 4) * ROD / CRANK)
    force = mk.solve_forces(mk.sweep(mech, edge - 1e-6)).reaction("C", on="ram")[0, 0]
    assert force == pytest.approx(-100 / (1 - rod_slope(edge - 1e-6)), rel=1e-6)
    assert np.isfinite(mk.solve_forces(mk.sweep(mech, np.pi / 2, speed=-1)).drive).all()


@pytest.mark.parametrize("contacts", ["link = [-0.02, 0.02]", "link = [-0.02], on = [0.3]"])
def test_two_contacts_carry_the_moment_and_each_rubs(contacts):
    motion = mk.sweep(slider_crank(0.1, f", contacts = {{ {contacts} }}"), np.radians([5, 50, 200]))
    forces = mk.solve_forces(motion)
    first, second = forces.contact_forces("guide").T
    arm = 0.3 - motion.position("C")[:, 0] if "on" in contacts else 0.02
    pin = forces.reaction("C", on="ram")
    drag = 0.1 * (abs(first) + abs(second)) * np.sign(motion.velocity("C")[:, 0])
    assert (first * second < 0).any()
    np.testing.assert_allclose(first + second, -pin[:, 1])
    np.testing.assert_allclose(-0.02 * first + arm * second, 100 * 0.03)
    np.testing.assert_allclose(pin[:, 0] + 100, drag)


def test_a_mechanism_at_rest_has_no_friction():
    rough, smooth = (mk.solve_forces(mk.sweep(slider_crank(mu), [1.0], 0)).drive for mu in (1, 0))
    assert rough == pytest.approx(smooth)


def test_extreme_positions_of_an_offset_slider():
    found = stroke(slider_crank(offset=0.01), Coordinate("slide", "guide"))
    near, far = ROD - CRANK, ROD + CRANK
    expected = np.sqrt(near**2 - 1e-4), np.sqrt(far**2 - 1e-4)
    assert found == pytest.approx(
        (*expected, np.pi + np.arcsin(0.01 / near), np.arcsin(0.01 / far))
    )


def test_extreme_positions_need_a_link_that_rocks():
    with pytest.raises(InputError, match="turns fully"):
        stroke(slider_crank(), Coordinate("link", "crank"))
    rocking = mk.load(CASES / "triple_rocker.toml")
    assert stroke(rocking, Coordinate("link", "crank"))[:2] == pytest.approx(mk.travel(rocking))


@pytest.mark.parametrize("speed", [3, -3])
def test_a_load_that_follows_a_table_on_one_stroke_does_the_work_of_its_area(speed):
    mech = slider_crank(
        load=', during = "decreasing", table = [[0, 2], [0.5, 2], [0.5, 1], [1, 0]]'
    )
    motion = mk.sweep(mech, np.linspace(0, 2 * np.pi, 20000, endpoint=False), speed)
    drive = mk.solve_forces(motion).drive
    assert not drive[motion.velocity("C")[:, 0] > 0].any()
    work = np.sign(speed) * drive.mean() * 2 * np.pi
    assert work == pytest.approx(100 * 2 * CRANK * 1.25, rel=1e-3)
