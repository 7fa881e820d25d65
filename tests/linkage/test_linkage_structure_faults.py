"""Structures that are refused with a reason, long chains, and friction at singular instants."""

from dataclasses import replace

import numpy as np
import pytest
from drawn_linkages import drawn, scissor_lift, shuffled

import mechkit as mk
from mechkit.errors import SelfLockingError, StructureError, UnboundedReactionError
from mechkit.linkage import Friction, Load, applied_loads

SPOTS = {"O": 0j, "A": 1j, "B": 2 + 2j, "C": 4 + 1j, "D": 4 + 0j, "K": 3 + 3j}


def test_a_five_bar_is_told_that_it_may_need_two_drivers():
    links = {"frame": "O D", "crank": "O A", "left": "A B", "right": "B C", "other": "D C"}
    with pytest.raises(StructureError, match=r"2 freedoms and needs 2 drivers.*hold the other"):
        mk.decompose(drawn(links, SPOTS))


def test_a_link_between_two_parallel_slides_is_refused():
    links = {"frame": "O D", "crank": "O A", "rod": "A B", "rocker": "D C", "plate": "B C"}
    slides = [("lower", "block", "frame", 0.0), ("upper", "plate", "block", np.pi)]
    with pytest.raises(StructureError, match="block is held only by the parallel slides lower, up"):
        mk.sweep(drawn(links | {"block": "K"}, SPOTS, slides), [np.pi / 2])


def test_a_long_chain_of_triads_in_any_order_is_split_into_them():
    links, count = {"frame": "O", "crank": "O T0"}, 49
    for k in range(count):
        links["frame"] += f" E{k} F{k}"
        links |= {f"a{k}": f"T{k} B{k}", f"b{k}": f"E{k} C{k}", f"c{k}": f"F{k} D{k} T{k + 1}"}
        links[f"plate{k}"] = f"B{k} C{k} D{k}"
    names = " ".join(links.values()).split()
    mech = shuffled(drawn(links, {name: np.exp(1j * k) for k, name in enumerate(names)}), 1)
    found = [(set(group.links), group.assur_class) for group in mk.decompose(mech).groups]
    assert found == [({f"a{k}", f"b{k}", f"c{k}", f"plate{k}"}, 3) for k in range(count)]


def test_a_group_of_dozens_of_links_is_found():
    sizes = [len(group.links) for group in mk.decompose(scissor_lift(30, top=29)).groups]
    assert sizes == [63, 2]


def slotted_lever():
    """The crank's pin passes through the lever's pivot at 270°."""
    spots = {"O": 0j, "A": 0.06j, "B": 0.06 + 0.06j, "C": -0.05 * np.exp(0.25j * np.pi), "E": 0.12}
    links = {"frame": "O A", "crank": "A B", "block": "B", "lever": "O C", "rod": "C E", "ram": "E"}
    slides = [("slot", "block", "lever", np.pi / 4), ("guide", "ram", "frame", 0.0)]
    return drawn(links, spots, slides), 1.5 * np.pi


def parallelogram():
    links = {"frame": "O D", "crank": "O A", "rod": "A B", "rocker": "D B"}
    return drawn(links, {"O": 0j, "D": 0.2 + 0j, "A": 0.1j, "B": 0.2 + 0.1j}), np.pi


@pytest.mark.parametrize("make", [slotted_lever, parallelogram])
@pytest.mark.parametrize("radii", [(2, 2, 2, 2), (2, 0, 0, 0), (0, 2, 0, 0), (1, 0, 3, 1)])
@pytest.mark.parametrize("torque", [3.0, -3.0])
def test_friction_keeps_the_balance_of_power_beside_a_special_position(make, radii, torque):
    mech, special = make()
    friction = {pin: Friction(0.1, radius / 1000) for pin, radius in zip(mech.pins, radii)}
    mech = replace(mech, friction=friction, loads=(Load(list(mech.links)[3], torque),))
    solved = 0
    for offset in np.outer((-1, 1), (3e-2, 1e-3, 1e-4, 1e-5, 1e-8)).ravel():
        motion = mk.sweep(mech, [special + offset], speed=3)
        try:
            forces = mk.solve_forces(motion)
        except SelfLockingError:
            continue
        solved += 1
        power = sum(
            np.vecdot(load.force, motion.point(load.link, load.at, 1))
            + load.torque * motion.omega(load.link)
            for load in applied_loads(motion)
        )
        np.testing.assert_allclose(3 * forces.drive + power, forces.friction_power, 1e-6, 1e-6)
        # Coulomb's law itself: each pin loses μ·r·|R| times its relative speed.
        lost = sum(
            friction[pin].mu
            * friction[pin].radius
            * np.hypot(*forces.reaction(pin, one).T)
            * abs(motion.omega(one) - motion.omega(two))
            for pin, (one, two) in mech.pins.items()
            if pin in friction
        )
        np.testing.assert_allclose(forces.friction_power, lost, rtol=1e-3)
    assert solved >= 2


def test_friction_under_an_unbounded_reaction_has_no_finite_power():
    mech, special = slotted_lever()
    forces = mk.solve_forces(
        mk.sweep(replace(mech, friction={"A": Friction(0.1, 0.002)}), [special])
    )
    assert forces.unbounded.all()
    for name in ("drive", "friction_power"):
        with pytest.raises(UnboundedReactionError):
            getattr(forces, name)


def test_a_ram_at_its_dead_centre_has_the_friction_of_the_stroke_that_begins():
    links = {"frame": "O", "crank": "O A", "rod": "A B", "ram": "B"}
    mech = drawn(links, {"O": 0j, "A": 1j, "B": 3 + 0j}, [("guide", "ram", "frame", 0.0)])
    mech = replace(mech, friction={"guide": Friction(0.2)})
    along = mk.solve_forces(mk.sweep(mech, [-1e-6, 0, 1e-6])).reaction("guide", "ram")[:, 0]
    assert along[0] < -1 and along[1] == pytest.approx(along[2], rel=1e-4) and along[1] > 1
    at_rest = mk.solve_forces(mk.sweep(mech, [0, 1], speed=0))
    np.testing.assert_allclose(at_rest.reaction("guide", "ram")[:, 0], 0, atol=1e-12)
