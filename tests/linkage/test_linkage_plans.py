"""Plans close, and each part has the direction and size that the course gives it."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.errors import StructureError
from mechkit.linkage import cycle_inputs
from mechkit.linkage.model import Coordinate, Friction, Link, Load, Mechanism, Sketch, Slide
from mechkit.linkage.plans import (
    acceleration_plan,
    force_plans,
    has_plans,
    velocity_plan,
    zhukovsky_lever,
)
from mechkit.linkage.plans.polygons import round_scale

CASES = Path(__file__).parents[1] / "cases"


def case(name):
    return mk.load(CASES / f"{name}.toml")


def built(links, slides, driver, sketch, **more):
    """A mechanism whose links all have weight and inertia, with the centres off their axes."""
    bodies = {name: Link(name, points, 2, (0.1, 0.05), 0.3) for name, points in links.items()}
    bodies["frame"] = Link("frame", links["frame"])
    slides = {slide.name: slide for slide in slides}
    return Mechanism(
        "test", bodies, Coordinate(*driver), sketch, slides, gravity=(0, -9.81), **more
    )


def cylinder(swap=False):
    links = {
        "frame": {"A": (0, 0), "C": (2, 0)},
        "barrel": {"A": (0, 0.1)},
        "piston": {"B": (0.2, 0)},
        "boom": {"C": (0, 0), "B": (1.5, 0), "T": (3, 0.4)},
    }
    slide = Slide("ram", *(("barrel", "piston") if swap else ("piston", "barrel")))
    sketch = Sketch(-2 if swap else 2, {"B": (1.5, 1.4)})
    return built(links, [slide], ("slide", "ram"), sketch, loads=(Load("boom", 40, "T", (5, -90)),))


def cylinder_pushing_a_slider():
    links = {"frame": {"A": (0, 1)}, "barrel": {"A": (0, 0)}, "piston": {"B": (0, 0)}}
    slides = [Slide("ram", "piston", "barrel"), Slide("guide", "slider", "frame")]
    links["slider"] = {"B": (0, 0)}
    return built(links, slides, ("slide", "ram"), Sketch(2, {"B": (1.7, 0)}))


def slider_on_the_crank():
    """An RRP dyad whose guide turns, with every pin off the guide's line."""
    links = {
        "frame": {"A": (0, 0), "D": (0.5, 0.2)},
        "crank": {"A": (0, 0)},
        "rod": {"D": (0, 0), "C": (2, 0)},
        "block": {"C": (0.1, 0.2)},
    }
    slides = [Slide("slot", "block", "crank", (0, 0.1), 0.3)]
    return built(links, slides, ("link", "crank"), Sketch(0, {"C": (2.3, 1)}))


def rocking_block():
    """An RPR dyad whose block is pinned to the frame."""
    links = {
        "frame": {"A": (0, 0), "C": (3, 0)},
        "crank": {"A": (0, 0), "B": (1, 0)},
        "rod": {"B": (0, 0.2), "T": (5, 0)},
        "block": {"C": (0, 0)},
    }
    slides = [Slide("slot", "block", "rod")]
    return built(links, slides, ("link", "crank"), Sketch(0, {"T": (6, 0)}))


def yoke_on_the_crank():
    """An RPP dyad in which both guides turn."""
    links = {
        "frame": {"A": (0, 0), "B": (1, 0.5)},
        "crank": {"A": (0, 0)},
        "block": {"B": (0.1, 0.1)},
        "yoke": {"Y": (0.3, 0)},
    }
    slides = [Slide("slot", "block", "yoke", angle=1.2), Slide("guide", "yoke", "crank")]
    return built(links, slides, ("link", "crank"), Sketch(0))


MECHANISMS = {
    **{
        name: lambda name=name: case(name)
        for name in (
            "crank_rocker", "triple_rocker", "shaper", "scotch_yoke", "tangent", "walking_leg",
            "slider_crank",
        )
    },
    "slider drives": lambda: replace(
        case("slider_crank"),
        driver=Coordinate("slide", "guide"),
        sketch=Sketch(0.3, {"B": (0.02, 0.08)}),
        friction={},
    ),
    "cylinder": cylinder,
    "cylinder, slide reversed": lambda: cylinder(swap=True),
    "cylinder and slider": cylinder_pushing_a_slider,
    "slider on the crank": slider_on_the_crank,
    "rocking block": rocking_block,
    "yoke on the crank": yoke_on_the_crank,
}  # fmt: skip


@pytest.fixture(scope="module", params=MECHANISMS)
def motion(request):
    mech = MECHANISMS[request.param]()
    reach = 0.4 if mech.driver.kind == "link" else 0.04
    return mk.sweep(mech, mech.sketch.input + np.linspace(-reach, reach, 6), -3.0, 7.0)


def value(plan, symbol):
    """A term of an equation. Only points of the frame have no arrow."""
    vectors = {arrow.symbol: arrow.vector for arrow in plan.arrows}
    if symbol not in vectors:
        name = symbol[3:-1].lower()
        assert name.endswith("₀") or not plan.points[name].any()
    return vectors.get(symbol, 0)


@pytest.mark.parametrize("make", [velocity_plan, acceleration_plan])
def test_equations_hold_and_polygons_close(motion, make):
    plan = make(motion)
    lefts = [equation.split(" = ")[0] for equation in plan.equations]
    assert len(lefts) - len(set(lefts)) == len(mk.decompose(motion.mechanism).groups)
    for equation in plan.equations:
        left, right = equation.split(" = ")
        total = sum(value(plan, term) for term in right.split(" + "))
        assert np.allclose(total, value(plan, left), atol=1e-9), equation
    for arrow in plan.arrows:
        for end in (arrow.start, arrow.end):
            assert any(np.allclose(end, point, atol=1e-9) for point in plan.points.values())


def test_every_point_has_its_letter(motion):
    velocities, accelerations = velocity_plan(motion), acceleration_plan(motion)
    for link in motion.mechanism.links.values():
        for name in link.points:
            assert np.allclose(velocities.points[name.lower()], motion.velocity(name))
            assert np.allclose(accelerations.points[name.lower()], motion.acceleration(name))


def test_parts_have_the_textbook_directions(motion):
    velocities, accelerations = velocity_plan(motion), acceleration_plan(motion)
    for arrow in accelerations.arrows:
        if "^" not in arrow.symbol:
            continue
        velocity = velocities.arrow("v" + arrow.symbol[1:].split("^")[0]).vector
        if arrow.kind in ("normal", "coriolis"):
            assert np.allclose(np.vecdot(arrow.vector, velocity), 0, atol=1e-9)
        else:
            assert np.allclose(np.linalg.det(np.stack([arrow.vector, velocity], 1)), 0, atol=1e-9)


def test_the_shaper_reads_as_in_a_textbook():
    motion = mk.sweep(case("shaper"), [0.7], speed=10)
    velocities, accelerations = velocity_plan(motion), acceleration_plan(motion)
    assert [re.sub("[{}]", "", equation) for equation in accelerations.equations] == [
        "a_B = a_A + a_BA^n",
        "a_B₃ = a_B + a_B₃B^k + a_B₃B^r",
        "a_B₃ = a_C + a_B₃C^n + a_B₃C^τ",
        "a_D = a_C + a_DC",
        "a_E = a_D + a_ED^n + a_ED^τ",
        "a_E = a_E₀ + a_EE₀^r",
    ]
    arm = motion.position("B") - motion.position("C")
    length = np.hypot(*arm.T)
    turning, sliding = velocities.arrow("v_B3").size, velocities.arrow("v_B3B").size
    assert np.hypot(turning, sliding) == pytest.approx(1.3)
    assert accelerations.arrow("a_B3B^k").size == pytest.approx(2 * turning / length * sliding)
    assert np.allclose(accelerations.arrow("a_B3C^n").vector, -arm * (turning / length) ** 2)


def test_force_polygons_close(motion):
    plans = force_plans(mk.solve_forces(motion))
    covered = sorted(link for plan in plans for link in plan.links)
    assert covered == sorted(motion.mechanism.links.keys() - {"frame"})
    for plan in plans:
        for equation in plan.equations:
            terms = equation.removesuffix(" = 0").split(" + ")
            assert np.allclose(sum(plan.arrow(term).vector for term in terms), 0, atol=1e-6)
        assert np.allclose(plan.arrows[-1].end, 0, atol=1e-6)


def test_the_tangential_part_follows_from_the_moments_about_the_inner_pin():
    motion = mk.sweep(replace(case("crank_rocker"), loads=()), np.linspace(0, 6, 7), 12)
    plan = force_plans(mk.solve_forces(motion))[0]
    centre = motion.position("C")
    moment = sum(torque for symbol, torque in plan.torques.items() if "2" in symbol)
    for symbol in ("R_{12}^{τ}", "G_{2}", "Φ_{2}"):
        arm = plan.places[symbol.split("^")[0]] - centre
        moment = moment + np.linalg.det(np.stack([arm, plan.arrow(symbol).vector], 1))
    assert np.allclose(moment, 0, atol=1e-9)


def test_the_lever_agrees_with_the_reactions(motion):
    forces = mk.solve_forces(motion)
    assert np.allclose(zhukovsky_lever(motion, forces.friction_power).drive, forces.drive)


@settings(max_examples=10, deadline=None)
@given(st.floats(-20, 20), st.floats(-50, 50), st.sampled_from(["shaper", "valve_six_bar"]))
def test_the_lever_works_at_any_speed_and_for_any_class(speed, acceleration, name):
    mech = case(name)
    motion = mk.sweep(mech, cycle_inputs(mech, 9)[1:-1], speed, acceleration)
    assert np.allclose(zhukovsky_lever(motion).drive, mk.solve_forces(motion).drive)


def test_a_rubbing_guide_has_a_part_along_it():
    mech = replace(case("slider_crank"), friction={"guide": Friction(0.15)})
    plan = force_plans(mk.solve_forces(mk.sweep(mech, [1.0, 4.0], 5)))[0]
    assert np.allclose(plan.arrow("R_03^τ").size, 0.15 * plan.arrow("R_03^n").size)


def test_higher_groups_are_refused():
    mech = case("valve_six_bar")
    motion = mk.sweep(mech, [mech.sketch.input])
    assert not has_plans(mech)
    for make in (velocity_plan, acceleration_plan, lambda m: force_plans(mk.solve_forces(m))):
        with pytest.raises(StructureError, match="class II"):
            make(motion)


@given(st.floats(1e-9, 1e9))
def test_the_scale_is_round_and_barely_larger(least):
    scale = round_scale(least)
    assert least * (1 - 1e-8) <= scale <= 2 * least
    assert f"{scale:.2e}"[:4] in ("1.00", "2.00", "2.50", "4.00", "5.00")


def test_an_unknown_vector_or_position_gets_a_sentence():
    plan = velocity_plan(mk.sweep(mk.FourBar(4, 1, 3, 3).mechanism(), [0, 1]))
    with pytest.raises(mk.MechkitError, match=r"no vector 'speed'.*v_CB"):
        plan.arrow("speed")
    with pytest.raises(mk.MechkitError, match="from 0 to 1"):
        plan.scale(2)
