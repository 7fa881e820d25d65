"""Passive constraints: such linkages move, name them, and say which reactions are not known."""

from dataclasses import replace

import numpy as np
import pytest
from drawn_linkages import drawn, locomotive, passive_linkages, shuffled, with_point
from random_linkages import AllCoordinates, closure_error

import mechkit as mk
from mechkit.errors import IndeterminateError, StructureError
from mechkit.linkage import (
    Coordinate,
    Friction,
    Link,
    Load,
    Mechanism,
    Slide,
    applied_loads,
    count_mobility,
    cycle_inputs,
    keep_assembly,
    special_positions,
)
from mechkit.linkage.dynamics import integrate_motion

LINKAGES = passive_linkages()

# Meshchersky's problem book, 38.49.
ELLIPSOGRAPH = """
links.frame.points = { O = [0, 0] }
links.crank.points = { O = [0, 0], C = [0.5, 0] }
links.sa = { points = { A = [0, 0] }, mass = 2 }
links.sb = { points = { B = [0, 0] }, mass = 2 }
slides.gx = { link = "sa", on = "frame" }
slides.gy = { link = "sb", on = "frame", angle_deg = 90 }
driver.link = "crank"
sketch = { angle_deg = 30, points = { A = [0.87, 0], B = [0, 0.5] } }
[links.bar]
points = { A = [-0.5, 0], C = [0, 0], B = [0.5, 0] }
mass = 4
centre = [0, 0]
inertia = 0.333333333333
"""


def load_power(motion):
    return sum(
        np.vecdot(load.force, motion.point(load.link, load.at, 1))
        + load.torque * motion.omega(load.link)
        for load in applied_loads(motion)
    )


def inputs_of(mech):
    """A whole turn in steps of 15°, which hit the special positions; or the inside of the range."""
    if mech.driver.kind == "link" and mk.travel(mech) is None:
        return np.radians(np.arange(0, 361, 15))
    return cycle_inputs(mech, 27)[1:-1]


@pytest.mark.parametrize("name", LINKAGES)
@pytest.mark.parametrize("order", [None, 1, 2])
def test_it_moves_with_all_pairs_closed_and_the_drive_balances_the_power(name, order):
    mech, redundant = LINKAGES[name]
    mech = shuffled(mech, order) if order else mech
    structure = mk.decompose(mech)
    assert (structure.mobility, structure.redundant) == (1, redundant)
    assert count_mobility(mech)[2] == 1 - redundant
    assert set(structure.numbers) == set(mech.links)
    assert len(structure.pairs) == count_mobility(mech)[1]

    inputs, step = inputs_of(mech), 1e-5
    motion = mk.sweep(mech, inputs, speed=3, acceleration=2)
    assert closure_error(mech, motion) < 1e-8
    ahead, back = (mk.sweep(mech, inputs + sign * step, speed=3) for sign in (1, -1))
    for link in mech.links:
        slope = (ahead.point(link, (1, 1)) - back.point(link, (1, 1))) / (2 * step)
        np.testing.assert_allclose(motion.point(link, (1, 1), 1), 3 * slope, rtol=1e-4, atol=1e-4)
    drive = mk.solve_forces(motion).drive
    np.testing.assert_allclose(3 * drive, -load_power(motion), rtol=1e-7, atol=1e-6)


@pytest.mark.parametrize("name", [name for name in LINKAGES if "flat" not in name])
def test_the_indeterminate_pairs_are_those_that_a_second_method_finds(name):
    """The equations of all coordinates have a left null space, which is the self-stress."""
    mech = LINKAGES[name][0]
    at = mech.sketch.input + 0.03
    motion, solver = mk.sweep(mech, [at]), AllCoordinates(mech)
    jacobian = solver.jacobian(solver.coordinates(motion), at)[0]
    stress = abs(np.linalg.svd(jacobian)[0][:, jacobian.shape[1] :]).max(axis=1)
    names = [pin for pin, links in mech.pins.items() for _row in range(2 * len(links) - 2)]
    for slide in mech.slides:
        names += [slide] * (3 if mech.driver == Coordinate("slide", slide) else 2)
    expected = {name for name, size in zip(names, stress) if size > 1e-6}
    assert set(mk.solve_forces(motion).indeterminate) == expected


def test_the_ellipsograph_gains_the_published_speed():
    mech = mk.loads(ELLIPSOGRAPH)
    run = integrate_motion(mech, [0, np.pi / 2], speed=0, drive=10)
    assert run.speed[-1] == pytest.approx(np.sqrt(3 * np.pi), rel=1e-9)
    structure = mk.decompose(mech)
    assert [(part.links, part.redundant) for part in structure.passive] == [(("sb",), 1)]
    assert "the link sb with the pairs B, gy" in structure.passive_note
    assert [group.kind for group in structure.groups] == ["RRP"]
    assert len(mk.assemble(mech, 1.0)) == 1


@pytest.mark.parametrize("at_special", ["pass", "rebound"])
def test_the_third_crank_carries_the_rod_through_its_special_positions(at_special):
    inputs = np.pi * np.arange(-8, 9) / 4
    motion = mk.sweep(locomotive(), inputs, speed=2, at_special=at_special)
    np.testing.assert_allclose(motion.omega("rod"), 0, atol=1e-7)
    np.testing.assert_allclose(motion.angle("crank2"), inputs, atol=1e-9)
    np.testing.assert_allclose(motion.epsilon("crank2"), 0, atol=1e-5)


@pytest.mark.parametrize(
    ("name", "degrees"),
    [("ellipsograph", []), ("cranks out of line", []), ("double parallelogram", [180, 360])],
)
def test_a_passive_link_can_take_special_positions_away(name, degrees):
    assert np.degrees(special_positions(LINKAGES[name][0])).tolist() == pytest.approx(degrees)


def test_a_repeated_rod_leaves_the_other_reactions_as_they_were():
    doubled = LINKAGES["repeated rod"][0]
    links = dict(doubled.links)
    twin = links.pop("twin")
    links["rod"] = replace(links["rod"], mass=2 * twin.mass, inertia=2 * twin.inertia)
    friction = {"O": Friction(0.1, 0.05), "D": Friction(0.2, 0.05)}
    found, expected = (
        mk.solve_forces(mk.sweep(replace(mech, friction=friction), np.arange(6), speed=4))
        for mech in (doubled, replace(doubled, links=links))
    )
    np.testing.assert_allclose(found.drive, expected.drive)
    for pin, link in [("O", "crank"), ("A", "crank"), ("B", "rocker"), ("D", "frame")]:
        np.testing.assert_allclose(found.reaction(pin, link), expected.reaction(pin, link))
    with pytest.raises(IndeterminateError, match=r"in A are statically indeterminate.*link twin"):
        found.reaction("A", on="rod")


def test_friction_in_an_indeterminate_pair_is_refused_and_not_guessed():
    mech = replace(LINKAGES["ram in two guides"][0], friction={"near": Friction(0.1)})
    with pytest.raises(IndeterminateError, match=r"near .* the drive is not known"):
        mk.solve_forces(mk.sweep(mech, [1.0]))


def test_a_wedge_has_the_textbook_drive_with_friction():
    """Three slides in a loop repeat only the condition on the angles, so the forces are known."""
    slope, mu = 0.3, 0.1
    links = {name: Link(name, {name.upper(): (0.0, 0.0)}) for name in ("frame", "wedge", "post")}
    slides = {
        "floor": Slide("floor", "frame", "wedge", angle=-slope),
        "face": Slide("face", "wedge", "post", angle=slope - np.pi / 2),
        "wall": Slide("wall", "post", "frame", angle=np.pi / 2),
    }
    load = Load("post", point="POST", force=(0.0, -100.0))
    friction = dict.fromkeys(slides, Friction(mu))
    mech = Mechanism("wedge", links, Coordinate("slide", "floor"), slides=slides, loads=(load,))
    motion = mk.sweep(replace(mech, friction=friction), [0.0, 0.5])
    np.testing.assert_allclose(motion.velocity("POST")[:, 1], np.tan(slope))
    forces = mk.solve_forces(motion)
    np.testing.assert_allclose(forces.drive, 100 * np.tan(slope + 2 * np.arctan(mu)))
    with pytest.raises(IndeterminateError):
        forces.moment("wall", on="post")


@pytest.mark.parametrize(
    ("name", "link", "point"),
    [
        ("locomotive", "crank2", "A2"),
        ("locomotive drawn flat", "crank2", "A2"),
        ("repeated rod", "twin", "B"),
        ("repeated rod", "rod", "B"),
        ("double parallelogram", "tie", "F"),
    ],
)
@pytest.mark.parametrize("call", [mk.travel, mk.decompose, lambda mech: mk.assemble(mech, 1.0)])
def test_a_length_that_is_slightly_off_jams_by_that_misfit(name, link, point, call):
    with pytest.raises(StructureError, match=r"jams.* by 0\.002 m"):
        call(with_point(LINKAGES[name][0], link, point, 0.002))


@pytest.mark.parametrize("name", LINKAGES)
def test_no_wrong_length_passes_unnoticed(name):
    mech = LINKAGES[name][0]
    for link in list(mech.links.values())[-3:]:
        for point in set(link.points) & set(mech.pins):
            changed = with_point(mech, link.name, point, 1e-3)
            try:
                motion = mk.sweep(changed, inputs_of(changed))
            except StructureError as error:
                assert "jams" in str(error)
            else:
                assert closure_error(changed, motion) < 1e-6


def test_a_chain_that_fits_only_as_drawn_jams_when_it_moves():
    spots = {"O": 0j, "A": 1j, "B": 2 + 1j, "C": 4 + 1j, "D": 2 + 0j, "E": 4 - 1j}
    links = {"frame": "O D E", "crank": "O A", "rod": "A B C", "short": "D B", "long": "E C"}
    with pytest.raises(StructureError, match=r"too many pairs.*jams.*link long"):
        mk.sweep(drawn(links, spots), [np.pi / 2])


def test_guides_that_are_not_parallel_jam():
    mech = LINKAGES["ram in two guides"][0]
    slides = {**mech.slides, "far": replace(mech.slides["far"], angle=0.001)}
    with pytest.raises(StructureError, match=r"jams.*the pair far"):
        mk.travel(replace(mech, slides=slides))


def test_the_assembly_is_kept_when_all_cranks_grow_alike():
    reference = changed = locomotive(sketched=())
    for k, link in enumerate(("crank", "crank1", "crank2")):
        changed = with_point(changed, link, f"A{k}", 0.4)
    motion = mk.sweep(keep_assembly(reference, changed), [0, 1, 2])
    np.testing.assert_allclose(motion.position("A2")[:, 1], 0.9 * np.sin([0, 1, 2]), atol=1e-9)
