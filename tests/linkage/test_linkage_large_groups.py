"""Groups with no formula of their own: scissor lifts, and random groups of six and eight links."""

from dataclasses import replace

import numpy as np
import pytest
from drawn_linkages import (
    LARGE_SHAPES,
    drawn,
    large_group,
    scissor_lift,
    scissor_spots,
    shuffled,
    with_point,
)
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from random_linkages import AllCoordinates, apart, closure_error, with_friction

import mechkit as mk
from mechkit.errors import SelfLockingError, StructureError
from mechkit.linkage import Load, Sketch, applied_loads, cycle_inputs, keep_assembly


def strokes(stages, angles, foot=0.25, head=0.8, top=1):
    """The cylinder's travel, from the drawn angle of 0.6, at which the arms have these angles."""
    spots = scissor_spots(stages, np.r_[0.6, angles], foot, head, top)
    lengths = abs(spots["V"] - spots["Z"])
    return lengths[1:] - lengths[0]


def unbalanced(forces):
    """The largest force or moment that is left on any link, against the largest that acts."""
    motion, mech = forces.motion, forces.motion.mechanism
    acting = [
        (a.link, motion.point(a.link, a.at), a.force, a.torque) for a in applied_loads(motion)
    ]
    for pin, links in mech.pins.items():
        place = motion.position(pin)
        acting += [(k, place, forces.reaction(pin, k), forces.moment(pin, k)) for k in links]
    for name, slide in mech.slides.items():
        place, angle = motion.point(slide.link, (0, 0)), motion.angle(slide.link)
        push = (
            np.c_[np.cos(angle), np.sin(angle)] * forces.drive[:, None] * (name == mech.driver.name)
        )
        for link, sign in ((slide.link, 1), (slide.on, -1)):
            force = forces.reaction(name, link) + sign * push
            acting.append((link, place, force, forces.moment(name, link)))
    if mech.driver.kind == "link":
        acting.append((mech.driver.name, *np.zeros((2, len(motion.inputs), 2)), forces.drive))
    totals = dict.fromkeys(mech.links, 0.0)
    for link, place, force, torque in acting:
        moment = torque + place[:, 0] * force[:, 1] - place[:, 1] * force[:, 0]
        totals[link] = totals[link] + np.c_[force, moment]
    left = max(abs(total).max() for link, total in totals.items() if link != "frame")
    return left / max(abs(force).max() for _link, _place, force, _torque in acting)


@pytest.mark.parametrize(
    ("stages", "foot", "head", "top"),
    [
        (1, 0.75, 0.25, 0),
        (3, 0.75, 0.25, 0),
        (2, 0.25, 0.8, 1),
        (3, 0.25, 0.8, 2),
        (4, 0.2 - 0.05j, 0.7 + 0.08j, 1),
        (6, 0.3, 0.6, 5),
    ],
)
def test_a_scissor_lift_rises_as_its_formula_says(stages, foot, head, top):
    mech, angles = scissor_lift(stages, 0.6, foot, head, top), np.linspace(0.1, 1.2, 12)
    weightless = {name: replace(link, mass=0.0, inertia=0.0) for name, link in mech.links.items()}
    load = Load("deck", point=f"L{stages}", force=(0.0, -1000.0))
    mech = replace(mech, links=weightless, loads=(load,))
    step = 1e-4
    back, travel, ahead = (strokes(stages, angles + d, foot, head, top) for d in (-step, 0, step))
    omega = 2 * step / (ahead - back)
    epsilon = -(ahead - 2 * travel + back) / step**2 * omega**3
    motion = mk.sweep(mech, travel)
    np.testing.assert_allclose(motion.position(load.point)[:, 1], stages * np.sin(angles))
    np.testing.assert_allclose(motion.omega("up0"), omega, rtol=1e-6)
    np.testing.assert_allclose(motion.epsilon("up0"), epsilon, rtol=1e-4, atol=1e-4)
    drive = mk.solve_forces(motion).drive
    np.testing.assert_allclose(drive, 1000 * stages * np.cos(angles) * omega, rtol=1e-6)


@pytest.mark.parametrize(("stages", "top"), [(1, 0), (2, 1), (3, 2), (5, 4)])
def test_a_scissor_lift_travels_from_flat_to_upright(stages, top):
    foot, head = (0.25, 0.8) if top else (0.75, 0.4)
    ends = strokes(stages, [0, np.pi / 2], foot, head, top)
    assert mk.travel(scissor_lift(stages, 0.6, foot, head, top)) == pytest.approx(ends, abs=1e-7)


def test_a_cylinder_across_a_pin_has_every_assembly_listed():
    mech = scissor_lift(1, 0.6, 0.75, 0.25, 0)
    links = {name: link for name, link in mech.links.items() if name not in ("deck", "roller")}
    slides = {name: slide for name, slide in mech.slides.items() if name != "rail"}
    mech = replace(mech, links=links, slides=slides)
    found = [pose.position("M0") @ (1, 1j) for pose in mk.assemble(mech, 0.0)]
    middle = np.exp(0.6j) / 2
    mirrored = [middle, -middle, middle.conjugate(), -middle.conjugate()]
    np.testing.assert_allclose(np.sort_complex(np.round(found, 9)), np.sort_complex(mirrored))


@pytest.mark.parametrize("seed", range(4))
def test_a_rough_sketch_of_a_few_points_is_enough(seed):
    mech = shuffled(scissor_lift(4, top=3, sketched=["R0", "L2", "L4", "R4"]), seed)
    errors = np.random.default_rng(seed).uniform(-0.1, 0.1, (4, 2))
    rough = {p: tuple(at + e) for (p, at), e in zip(mech.sketch.points.items(), errors)}
    motion = mk.sweep(replace(mech, sketch=Sketch(0.0, rough)), [0.0])
    for point, spot in scissor_spots(4, 0.6, 0.25, 0.8, 3).items():
        if point in mech.pins:
            assert motion.position(point)[0] @ (1, 1j) == pytest.approx(spot, abs=1e-9)


@pytest.mark.parametrize(
    ("angle", "foot", "head", "shift"),
    [
        (0.6, 0.25, 0.8, -0.5),
        (0.6, 0.25, 0.8, 0.4),
        (1.2, 0.22, 0.46, -0.4),
        (0.3, 0.75, 0.4, -0.1),
    ],
)
def test_a_lift_keeps_its_assembly_and_does_not_list_the_others(angle, foot, head, shift):
    mech = scissor_lift(2, angle, foot, head)
    changed = keep_assembly(mech, with_point(mech, "up1", "V", shift))
    motion = mk.sweep(changed, [changed.sketch.input])
    angle = motion.angle("up0")[0]
    assert 0 < angle < np.pi / 2
    np.testing.assert_allclose(motion.position("L2")[0], (0, 2 * np.sin(angle)), atol=1e-9)
    with pytest.raises(StructureError, match="too large to list"):
        mk.assemble(mech, 0.0)


@pytest.mark.parametrize(("scale", "shift"), [(1e-3, 0), (1e3, 0), (1, 500 - 300j)])
def test_the_size_and_the_place_of_the_drawing_change_nothing(scale, shift):
    spots = {"O": 0j, "A": 0.3j, "B": 2 + 1j, "C": 3 + 1j, "D": 2 + 3j, "E": 3 + 2j}
    spots |= {"F": 5 + 2j, "G": 6 + 1j, "H": 7 - 1j, "K": 5 + 4j, "L": 8 + 5j, "N": 3 - 1j}
    links = {"frame": "O N H L", "crank": "O A", "a": "A B", "b": "N C", "c": "B C E"}
    links |= {"d": "E G K", "e": "G H", "f": "K L"}
    plain, moved = (
        drawn(links, {p: z * k + d for p, z in spots.items()}) for k, d in [(1, 0), (scale, shift)]
    )
    inputs = cycle_inputs(plain, 9)
    np.testing.assert_allclose(cycle_inputs(moved, 9), inputs, atol=1e-7)
    np.testing.assert_allclose(
        mk.sweep(moved, inputs).angle("d"), mk.sweep(plain, inputs).angle("d")
    )


def check_against_all_coordinates(mech):
    """March a second solver from the sketch, and compare poses, rates and the ends of travel."""
    solver, start = AllCoordinates(mech), mech.sketch.input
    sketched = mk.sweep(mech, [start])
    for point, spot in mech.sketch.points.items():
        np.testing.assert_allclose(sketched.position(point)[0], spot, atol=1e-7)
    ends = mk.travel(mech) or (-np.inf, np.inf)
    for end, side in zip(ends, (-1, 1)):
        inputs = np.linspace(start, start + 0.9 * np.clip(end - start, -1, 1), 30)
        motion = mk.sweep(mech, inputs)
        assert closure_error(mech, motion) < 1e-9
        poses = solver.coordinates(motion)
        # Each pose, settled at the next input, must lead to the next pose.
        marched, errors = solver.solve(poses[:, :-1], inputs[1:], 8)
        short = apart(poses[:, :-1], poses[:, 1:]) < 0.05
        assert (apart(marched, poses[:, 1:])[short] < 1e-7).all() and (errors[short] < 1e-9).all()
        if abs(end - start) < 1:
            last = solver.coordinates(mk.sweep(mech, [end - side * 1e-9]))
            least = np.linalg.svd(solver.jacobian(last, end)[0], compute_uv=False)[-1]
            assert least < 1e-3

    step = 1e-5 * min(1, start - ends[0], ends[1] - start)
    beside = mk.sweep(mech, [start - step, start + step])
    for link in mech.links:
        for order in (1, 2):
            slope = np.diff(beside.point(link, (1, 1), order - 1), axis=0) / (2 * step)
            rate = sketched.point(link, (1, 1), order)
            np.testing.assert_allclose(rate, slope, atol=1e-5 * (1 + abs(rate).max()))
    assert unbalanced(mk.solve_forces(mk.sweep(mech, [start], 2, 1))) < 1e-9


@settings(max_examples=10, derandomize=True, deadline=None)
@given(
    st.integers(0, 10**6),
    st.sampled_from(["crank", "slider"]),
    st.sampled_from(LARGE_SHAPES),
    st.integers(0, 2),
)
def test_a_random_large_group_agrees_with_a_second_solver(seed, driver, shape, slides):
    mech = large_group(seed, driver, shape, slides)
    assume(len(mk.decompose(mech).groups) == 1)
    check_against_all_coordinates(mech)


def test_a_large_group_is_in_equilibrium_with_friction_and_can_lock():
    mech = scissor_lift(3, top=2)
    motion = mk.sweep(with_friction(mech, 0.05), strokes(3, [0.4, 0.8], top=2), speed=0.2)
    forces, free = mk.solve_forces(motion), mk.solve_forces(mk.sweep(mech, motion.inputs, 0.2))
    assert unbalanced(forces) < 1e-9
    assert (forces.friction_power > 0).all()
    np.testing.assert_allclose(0.2 * (forces.drive - free.drive), forces.friction_power)
    with pytest.raises(SelfLockingError):
        mk.solve_forces(mk.sweep(with_friction(mech, 0.9), strokes(3, [0.01], top=2)))
