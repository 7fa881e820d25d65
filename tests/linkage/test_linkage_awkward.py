"""Runaways, touching branches, working ranges, the last guard, and growth with the links."""

from dataclasses import replace
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from motion_checks import check_branch
from random_linkages import AllCoordinates, closure_error

import mechkit as mk
from mechkit.errors import AssemblyError, InputError
from mechkit.linkage import (
    Coordinate,
    Link,
    Mechanism,
    Sketch,
    cycle_inputs,
    special_positions,
    stroke,
)
from mechkit.linkage.motion import kinematics
from mechkit.linkage.motion.branch import Track
from mechkit.linkage.motion.extremes import UnboundedStrokeError
from mechkit.linkage.motion.results import sketch_frame
from mechkit.linkage.positions.dyads import Dyad

HERE = Path(__file__).parent
GUIDE = Coordinate("slide", "guide")


def awkward(name):
    return mk.load(HERE / "awkward" / f"{name}.toml")


def tangent(extra=""):
    """The ram's height is 100 mm times the tangent of the lever's angle."""
    return mk.loads(f"""
        unit = "mm"
        links.frame.points = {{ O = [0, 0] }}
        links.lever.points = {{ O = [0, 0] }}
        links.block.points = {{ D = [0, 0] }}
        links.ram.points = {{ D = [0, 0] }}
        slides.slot = {{ link = "block", on = "lever" }}
        slides.guide = {{ link = "ram", on = "frame", through = [100, 0], angle_deg = 90 }}
        sketch.angle_deg = 40
        driver.link = "lever"
        {extra}
    """)


@pytest.mark.parametrize("mode", ["pass", "rebound"])
def test_a_higher_group_does_not_pass_through_parallel_guides(mode):
    mech = awkward("parallel_guides")
    assert mk.travel(mech, mode) == pytest.approx((0, np.pi), abs=1e-8)
    for degrees in (0, 180, 180.1):
        with pytest.raises(AssemblyError, match="out of reach"):
            mk.sweep(mech, np.radians(degrees), at_special=mode)


def test_parallel_slides_of_a_dyad_are_out_of_reach():
    with pytest.raises(AssemblyError, match="out of reach"):
        mk.sweep(tangent(), np.pi / 2)


def test_a_group_keeps_its_assembly_while_the_dyad_before_it_runs_away():
    mech = awkward("after_a_runaway")
    origin = mk.sweep(mech, -2.5473).point("L7", (0, 0))[0]
    assert origin == pytest.approx([-0.00317, 0.01989], abs=1e-5)
    path = mk.sweep(mech, np.linspace(-2.561, -2.4, 1600)).point("L7", (0, 0))
    assert abs(np.diff(path, axis=0)).max() < 1e-4


@pytest.mark.parametrize("mech", [tangent(), awkward("parallel_guides")], ids=["dyad", "class IV"])
def test_an_unbounded_stroke_says_so(mech):
    with pytest.raises(UnboundedStrokeError, match=r"guide has no end.*range ="):
        stroke(mech, GUIDE)


def test_a_link_has_a_stroke_where_a_slide_runs_away():
    swing = stroke(tangent(), Coordinate("link", "lever"))
    assert (swing.low, swing.high) == pytest.approx((-np.pi / 2, np.pi / 2))


def test_an_input_without_an_end_has_no_stroke():
    mech = replace(tangent(), driver=GUIDE, sketch=Sketch(0.05))
    for coordinate in GUIDE, Coordinate("link", "lever"):
        with pytest.raises(UnboundedStrokeError):
            stroke(mech, coordinate)


@pytest.mark.parametrize("typed", ["[20, 60]", "[60, 20]"])
def test_the_working_range_bounds_the_cycle_and_the_stroke(typed):
    mech, ends = tangent(f"driver.range = {typed}"), np.radians([20, 60])
    assert cycle_inputs(mech, 3) == pytest.approx(np.radians([20, 40, 60]))
    assert stroke(mech, GUIDE) == pytest.approx((*0.1 * np.tan(ends), *ends))
    assert mk.travel(mech) == pytest.approx((-np.pi / 2, np.pi / 2))


def test_a_working_range_on_a_crank_counts_only_what_lies_in_it():
    mech = replace(mk.FourBar(2, 1, 2, 1).mechanism(), range=(1.0, np.pi))
    assert special_positions(mech) == pytest.approx([np.pi])
    assert stroke(mech, Coordinate("link", "rocker")) == pytest.approx((1, np.pi, 1, np.pi))


def test_a_working_range_beyond_the_travel_is_refused():
    with pytest.raises(AssemblyError, match="100° is out of reach"):
        cycle_inputs(replace(tangent(), range=tuple(np.radians([20, 100]))), 5)


def test_the_acceleration_where_two_groups_are_special_at_once():
    mech = awkward("two_groups_special")
    motion = mk.sweep(mech, [-1e-7, 0, 1e-9, 1e-5], speed=0.03, acceleration=0.01)
    rows = [np.c_[100 * motion.point(k, (0, 0), 2), motion.epsilon(k)] for k in mech.links]
    assert np.abs(rows).max(axis=(0, 2)) == pytest.approx(5.0, abs=0.05)


def test_a_dead_position_on_a_special_one_leaves_no_pair_open():
    mech = awkward("dead_on_special")
    assert mk.travel(mech) == pytest.approx((0, np.pi / 2), abs=1e-9)
    assert closure_error(mech, mk.sweep(mech, [0, 1e-6, 0.002, 0.03])) < 1e-11


def polynomial_through(inputs, poses):
    def at(target):
        weights = [mp.fprod((target - b) / (a - b) for b in inputs if b != a) for a in inputs]
        return sum(pose * weight for pose, weight in zip(poses, weights))

    return at


@mp.workdps(60)
def test_branches_that_touch_are_passed_on_the_smooth_one():
    mech = awkward("touching_branches")

    def exact(travel, guess):
        """The angles of L2 to L5, from the two loops in millimetres."""

        def loops(*angles):
            first, second, rocker, plate = (mp.exp(1j * angle) for angle in angles)
            pin = 30 * first - travel
            gaps = (
                pin + 20 * plate + travel + 10 - 40 * second,
                pin + (30 - 30j) * plate - 30 * rocker,
            )
            return [part for gap in gaps for part in (gap.real, gap.imag)]

        return np.array(list(mp.findroot(loops, list(guess))))

    def swept(travel):
        motion = mk.sweep(mech, float(travel) / 1000)
        return [float(motion.angle(link)[0]) for link in ("L2", "L3", "L4", "L5")]

    # A polynomial through exact poses on the near side alone must arrive at the far side's.
    near = [mp.mpf(-59) + mp.mpf(k) / 4 for k in range(14)]
    extended = polynomial_through(near, [exact(at, swept(at)) for at in near])(-62)
    assert swept(-62) == pytest.approx(extended.astype(float), abs=1e-8)
    assert special_positions(mech) == pytest.approx([-0.06], abs=1e-9)

    low, oracle = mk.travel(mech)[0], AllCoordinates(mech)
    assert low == pytest.approx(-0.08836, abs=1e-5)
    assert np.linalg.cond(oracle.jacobian(oracle.coordinates(mk.sweep(mech, low)), low))[0] > 1e6


@mp.workdps(60)
def test_a_flat_contact_of_four_branches_is_passed_on_the_smooth_one():
    mech, links = awkward("flat_contact"), ("L2", "L3", "L4", "L5", "L6", "L7", "L8")

    def exact(travel):
        """The links' angles and the travel of s1, from the four loops in millimetres."""

        def loops(*unknowns):
            e2, e3, e4, e5, e6, e7, e8 = (mp.exp(1j * angle) for angle in unknowns[:7])
            gaps = (
                (40 + (travel - 10) * 1j) * e5 - (10 + 30j) * e2 - (30 + 30j) * e3 - 20,
                (20 + 20j) * e5 - (10 + 30j) * e2 - (10 + 40j) * e3 - (20 + 10j) * e4,
                (30j - 20) * e2 - (30 + 20j) * e5 - 30j * e6 + 60 * e7 - 30j * e8,
                60 * e7 - 10j * e6 + (30 - 50j - unknowns[7]) * e8,
            )
            return [part for gap in gaps for part in (gap.real, gap.imag)]

        motion = mk.sweep(mech, float(travel) / 1000)
        guess = [*(motion.angle(link)[0] for link in links), 1000 * motion.slide_travel("s1")[0]]
        return np.array(list(mp.findroot(loops, guess)))

    near = [mp.mpf("29.5") + mp.mpf(k) / 50 for k in range(14)]
    extended = polynomial_through(near, [exact(at) for at in near])
    # At 30.3 mm the nearest other branch is 0.001 rad away.
    for travel in 29.99, 30, 30.01, 30.3:
        motion, step = mk.sweep(mech, travel / 1000, speed=0.001), mp.mpf("1e-9")
        before, here, after = (extended(travel + k * step)[:7] for k in (-1, 0, 1))
        rates = here, (after - before) / (2 * step), (after - 2 * here + before) / step**2
        for found, expected in zip((motion.angle, motion.omega, motion.epsilon), rates):
            assert [found(link)[0] for link in links] == pytest.approx(expected, abs=2e-6)
    assert special_positions(mech) == pytest.approx([0.03], abs=1e-9)


def test_a_sketch_where_the_first_group_is_loose_is_read_beside_it():
    mech = awkward("cylinder_at_zero")
    assert mk.travel(mech)[1] == pytest.approx(0.2)
    assert closure_error(mech, mk.sweep(mech, [0, 0.1])) < 1e-11
    with pytest.raises(AssemblyError, match="can move while the driver rests"):
        mk.assemble(mech, 0)


@pytest.mark.parametrize("error", [0, 1e-13, 1e-12, 1e-11])
def test_a_loose_group_is_not_listed_as_having_no_assembly(error):
    # The bars hang from one place, so the plate can turn about it, with its pin E standing there.
    mech = mk.loads(f"""
        links.frame.points = {{ O = [-1, 0], G = [0, 0] }}
        links.crank.points = {{ O = [0, 0], A = [1, 0] }}
        links.first.points = {{ A = [0, 0], B = [1, 2] }}
        links.second.points = {{ G = [0, 0], C = [2, 0] }}
        links.plate.points = {{ B = [1, 2], C = [2, 0], E = [0, 0] }}
        links.block.points = {{ E = [0, 0] }}
        slides.guide = {{ link = "block", on = "frame", through = [{error}, 0], angle_deg = 90 }}
        driver.link = "crank"
    """)
    with pytest.raises(AssemblyError, match="can move while the driver rests"):
        mk.assemble(mech, 0)


@pytest.mark.parametrize(
    ("part", "order", "error"),
    [("origin", 0, 1e-3), ("turn", 0, 1e-3), ("origin", 0, np.nan), ("turn", 2, np.inf)],
)
@pytest.mark.parametrize("name", ["crank_rocker", "tangent"])
def test_no_pose_leaves_the_solver_unless_it_is_sound(monkeypatch, name, part, order, error):
    mech, place = mk.load(HERE.parent / "cases" / f"{name}.toml"), Dyad.place
    mk.travel(mech)

    def spoilt(dyad, state, inputs, choice):
        placed = place(dyad, state, inputs, choice)
        link = next(link for link, at in placed.items() if hasattr(getattr(at, part), "terms"))
        wrong = getattr(placed[link], part) * (1 + 0j)
        wrong.terms[order, 1] += error
        return placed | {link: placed[link]._replace(**{part: wrong})}

    monkeypatch.setattr(Dyad, "place", spoilt)
    with pytest.raises(AssemblyError, match=r"At the input 30° the links .* no definite position"):
        mk.sweep(mech, np.radians([20, 30, 40]))


def parallelograms(count, phase):
    """A row of parallelograms. Each leads the next by the phase, and all turn as the crank."""
    lead = (np.cos(phase), np.sin(phase))
    links = [Link("frame", {f"D{k}": (3 * k, 0) for k in range(count + 1)})]
    links.append(Link("arm0", {"D0": (0, 0), "B0": (1, 0)}))
    points, driving = {}, "B0"
    for k in range(1, count + 1):
        links.append(Link(f"rod{k}", {driving: (0, 0), f"C{k}": (3, 0)}))
        driving = f"B{k}" if phase else f"C{k}"
        links.append(Link(f"arm{k}", {f"D{k}": (0, 0), f"C{k}": (1, 0), driving: lead}))
        points[f"C{k}"] = 3 * k + np.cos(1 + (k - 1) * phase), np.sin(1 + (k - 1) * phase)
    named = {link.name: link for link in links}
    return Mechanism("row", named, Coordinate("link", "arm0"), Sketch(1.0, points))


@pytest.mark.parametrize("phase", [0, 0.37])
def test_the_trace_places_each_group_a_bounded_number_of_times(monkeypatch, phase):
    place, calls = Track.place, []
    monkeypatch.setattr(Track, "place", lambda *given: calls.append(1) or place(*given))
    counts = []
    for count in (25, 50):
        mech = parallelograms(count, phase)
        calls.clear()
        assert mk.travel(mech) is None
        counts.append(len(calls))
    assert counts[1] < 2.3 * counts[0]
    np.testing.assert_allclose(mk.sweep(mech, np.radians(range(360))).omega("arm50"), 1, atol=1e-8)


def test_too_many_links_times_positions_are_refused_before_any_work(monkeypatch):
    monkeypatch.delattr(kinematics, "trace")
    with pytest.raises(InputError, match="at most 125000 positions"):
        mk.sweep(parallelograms(39, 0), np.zeros(1_000_000))


def test_the_sketch_is_found_among_inputs_a_whole_turn_away():
    mech = replace(mk.FourBar(7, 1, 5, 5).mechanism(), sketch=Sketch(np.radians(-160)))
    assert sketch_frame(mk.sweep(mech, np.radians(range(0, 361, 10)))) == 20


def test_a_crossing_that_rounding_bends_is_still_passed():
    mech = awkward("rounded_crossing")
    assert special_positions(mech) == pytest.approx([0.04], abs=1e-9)
    before, after = mk.sweep(mech, [0.04 - 1e-7, 0.04 + 1e-7]).omega("L6")
    assert before == pytest.approx(after, rel=1e-3)


def test_a_crossing_under_the_sketch_is_known_as_a_special_position():
    assert special_positions(awkward("crossing_at_the_sketch")) == pytest.approx([np.pi / 2])


def test_a_dyad_that_is_singular_at_every_input_is_refused_by_name():
    with pytest.raises(AssemblyError, match="The links L9, L8 stand in a singular position"):
        mk.travel(mk.load(HERE / "always_singular.toml"))


def test_nodes_that_all_but_coincide_make_no_dead_position():
    mech = awkward("twin_nodes")
    high, oracle = mk.travel(mech)[1], AllCoordinates(mech)
    assert high == pytest.approx(0.03, abs=1e-9)
    last = high - 1e-11
    assert np.linalg.cond(oracle.jacobian(oracle.coordinates(mk.sweep(mech, last)), last))[0] > 1e5


def fast_yoke(slot, pivot, sketched):
    """A yoke whose slot nearly follows its guide drives bars of 30 and 20 mm; all in mm and rad.

    Also gives the crank's angle at any place of the yoke, from the sine rule.
    """

    def crank_angle(place):
        return slot - np.arcsin(place * np.sin(slot) / 100)

    mech = mk.loads(f"""
        unit = "mm"
        links.frame.points = {{ O = [0, 0], D = [0, {pivot}] }}
        links.crank.points = {{ O = [0, 0], A = [100, 0] }}
        links.block.points = {{ A = [0, 0] }}
        links.yoke.points = {{ B = [0, 0] }}
        links.rod.points = {{ B = [0, 0], C = [30, 0] }}
        links.rocker.points = {{ D = [0, 0], C = [20, 0] }}
        slides.slot = {{ link = "block", on = "yoke", angle_deg = {np.degrees(slot)} }}
        slides.guide = {{ link = "yoke", on = "frame" }}
        driver.link = "crank"
        sketch.angle_deg = {np.degrees(crank_angle(sketched))}
        sketch.points = {{ C = [10, 25] }}
    """)
    return mech, crank_angle


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.floats(-4, -1), st.floats(0, 9.99), st.floats(12, 45))
def test_a_dead_position_is_found_however_fast_the_dyad_is_carried(exponent, pivot, sketched):
    mech, crank_angle = fast_yoke(10**exponent, pivot, sketched)
    stretched, folded = np.sqrt(np.square([30 + 20, 30 - 20]) - pivot**2)
    assert mk.travel(mech) == pytest.approx(crank_angle(np.r_[stretched, folded]), rel=1e-7)


@pytest.mark.parametrize("slot", [0.1, 0.01, 0.001])
def test_a_special_position_is_found_however_fast_the_dyad_is_carried(slot):
    mech, crank_angle = fast_yoke(slot, pivot=10, sketched=40)
    stretched = np.sqrt(50**2 - 10**2)
    assert mk.travel(mech) == pytest.approx(crank_angle(np.r_[stretched, -stretched]), rel=1e-7)
    assert special_positions(mech) == pytest.approx([crank_angle(0)], rel=1e-6)
    check_branch(mech)
