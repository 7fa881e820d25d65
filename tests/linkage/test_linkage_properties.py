"""Random linkages of every kind of group and driver, each checked by a second method."""

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st
from random_linkages import (
    DYADS,
    AllCoordinates,
    apart,
    closure_error,
    random_linkage,
    with_friction,
)

import mechkit as mk
from mechkit.errors import SelfLockingError
from mechkit.linkage import cycle_inputs

FOUR_LINK_PAIRS = ["RRRRRR", "RRRRRR", "PRRRRR", "RPRRRR", "RRRPRR", "RRPRRP", "RRRRPP", "PRRPPR"]
FOUR_LINKS = [f"{shape} {pairs}" for shape in ("III", "IV") for pairs in FOUR_LINK_PAIRS]


def chains(first, later, most):
    groups = st.tuples(st.sampled_from(first), st.lists(st.sampled_from(later), max_size=most))
    return st.builds(
        random_linkage,
        st.integers(0, 10**6),
        st.sampled_from(["crank", "crank", "slider", "cylinder"]),
        groups.map(lambda pair: [pair[0], *pair[1]]),
    )


linkages = st.one_of(
    chains(DYADS, DYADS, 2), chains(FOUR_LINKS, DYADS, 1), chains(DYADS, FOUR_LINKS, 1)
)


def inner_inputs(mech, count):
    return cycle_inputs(mech, count + 2)[1:-1]


@settings(max_examples=30)
@given(linkages)
def test_assemblies_are_those_of_a_dense_search(mech):
    oracle, q = AllCoordinates(mech), mech.sketch.input
    poses = mk.assemble(mech, q)
    assert all(closure_error(mech, pose) < 1e-8 for pose in poses)
    listed = np.hstack([oracle.coordinates(pose) for pose in poses])
    assert all((apart(listed, column[:, None]) < 1e-7).sum() == 1 for column in listed.T)
    starts = np.random.default_rng(1).uniform(-np.pi, np.pi, (len(listed), 100))
    found, error = oracle.solve(starts, q, 25)
    for column in found[:, (error < 1e-11) & (np.abs(found).max(axis=0) < 1e3)].T:
        assert apart(listed, column[:, None]).min() < 1e-6


@settings(max_examples=40)
@given(linkages)
@example(random_linkage(117, "crank", ["III RPRRRR"]))  # passes close by a dead position
def test_the_branch_starts_at_the_sketch_and_never_hops(mech):
    at_sketch = mk.sweep(mech, mech.sketch.input)
    for point, place in mech.sketch.points.items():
        np.testing.assert_allclose(at_sketch.position(point)[0], place, atol=1e-8)
    oracle, inputs = AllCoordinates(mech), cycle_inputs(mech, 200)
    motion = mk.sweep(mech, inputs)
    assert closure_error(mech, motion) < 1e-8
    x = oracle.coordinates(motion)
    assert len(set(np.sign(np.linalg.det(oracle.jacobian(x, inputs))))) == 1
    # A hop stays as large however finely the step that holds it is cut.
    worst = np.abs(np.diff(x)).max(axis=0).argmax()
    finer = oracle.coordinates(mk.sweep(mech, np.linspace(*inputs[worst : worst + 2], 500)))
    assert np.abs(np.diff(finer)).max() <= 0.3 * np.abs(np.diff(x)).max()
    few = [199, 0, 77]
    np.testing.assert_allclose(
        oracle.coordinates(mk.sweep(mech, inputs[few])), x[:, few], atol=1e-9
    )


@settings(max_examples=40)
@given(linkages)
def test_travel_ends_where_the_full_jacobian_is_singular(mech):
    ends = [end for end in mk.travel(mech) or () if np.isfinite(end)]
    assume(ends)
    oracle, start = AllCoordinates(mech), mech.sketch.input
    for end in ends:
        inputs = end + (start - end) * np.array([1e-2, 0])
        x = oracle.coordinates(mk.sweep(mech, inputs))
        assert np.isfinite(x).all()
        if np.abs(x).max() < 1e3:
            before, at_end = np.linalg.svd(oracle.jacobian(x, inputs), compute_uv=False)[:, -1]
            assert at_end < 0.02 * before
        with pytest.raises(mk.MechkitError, match="out of reach"):
            mk.sweep(mech, end + 1e-7 * np.sign(end - start))


@settings(max_examples=40)
@given(linkages)
def test_rates_are_the_differences_of_positions(mech):
    inputs, speed, acceleration = inner_inputs(mech, 7), 1.7, -2.3
    dt = 1e-6 * np.ptp(inputs)
    before, now, after = (
        mk.sweep(
            mech,
            inputs + speed * t + acceleration * t**2 / 2,
            speed + acceleration * t,
            acceleration,
        )
        for t in (-dt, 0, dt)
    )
    rates = [("position", "velocity"), ("velocity", "acceleration")]
    checks = [(point, *rate) for point in mech.sketch.points for rate in rates]
    checks += [
        (link, *rate) for link in mech.links for rate in [("angle", "omega"), ("omega", "epsilon")]
    ]
    for name, quantity, rate in checks:
        difference = (getattr(after, quantity)(name) - getattr(before, quantity)(name)) / (2 * dt)
        exact = getattr(now, rate)(name)
        assert np.abs(difference - exact).max() < 1e-4 * (1 + np.abs(exact).max())


@settings(max_examples=60)
@given(linkages, st.sampled_from([0, 0.02, 0.1]), st.sampled_from([2.0, -2.0]))
def test_links_balance_and_the_drive_supplies_the_power(mech, mu, speed):
    mech = with_friction(mech, mu)
    motion = mk.sweep(mech, inner_inputs(mech, 3), speed, 1.5)
    try:
        forces = mk.solve_forces(motion)
    except SelfLockingError:
        assume(not mu)
        raise
    powers = [forces.drive * speed]
    for name, link in list(mech.links.items())[1:]:
        own = link.mass * (mech.gravity - motion.point(name, link.centre, 2))
        powers.append((own * motion.point(name, link.centre, 1)).sum(axis=1))
        powers.append(-link.inertia * motion.epsilon(name) * motion.omega(name))
        pushes = [own, *(np.tile(load.force, (3, 1)) for load in mech.loads if load.link == name)]
        pushes += [forces.reaction(pin, on=name) for pin in link.points if pin in mech.pins]
        for slide in mech.slides.values():
            if name in (slide.link, slide.on):
                pushes.append(forces.reaction(slide.name, on=name))
                if slide.name == mech.driver.name:
                    angle, sign = motion.angle(slide.link), 1 if name == slide.link else -1
                    pushes.append((sign * forces.drive * [np.cos(angle), np.sin(angle)]).T)
        assert np.abs(np.sum(pushes, axis=0)).max() < 1e-7 * np.abs(pushes).max()
    for load in mech.loads:
        powers.append(load.torque * motion.omega(load.link))
        powers.append(motion.velocity(load.point) @ load.force if load.point else np.zeros(3))
    lost = np.zeros(3)
    for pin, (one, two) in mech.pins.items():
        size = np.hypot(*forces.reaction(pin, on=one).T)
        lost += mu * 0.05 * size * abs(motion.omega(one) - motion.omega(two))
    for name, slide in mech.slides.items():
        x, y = forces.reaction(name, on=slide.link).T
        normal = y * np.cos(motion.angle(slide.link)) - x * np.sin(motion.angle(slide.link))
        lost += mu * abs(normal * motion.slide_travel(name, 1))
    scale = np.abs(powers).max()
    np.testing.assert_allclose(np.sum(powers, axis=0), lost, atol=1e-7 * scale)
    np.testing.assert_allclose(forces.friction_power, lost, atol=1e-7 * scale)
