"""Structure, and the awkward cases of assembly: symmetric, nearly merged, and beyond the solver."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from random_linkages import AllCoordinates, apart, closure_error

import mechkit as mk
from mechkit.errors import AssemblyError, InputError, StructureError
from mechkit.linkage import (
    Coordinate,
    Friction,
    Load,
    Sketch,
    cycle_inputs,
    keep_assembly,
    sketched_at,
    special_positions,
    stroke,
)

CASES = Path(__file__).parents[1] / "cases"


def case(name):
    return mk.load(CASES / f"{name}.toml")


def pinned(links, points, angle_deg=0, extra=""):
    """Links named by their pins, drawn in one pose; the frame and the crank come first."""
    names = ["frame", "crank", *links[2:]]
    lines = ["format = 1", 'driver.link = "crank"', f"sketch.angle_deg = {angle_deg}", extra]
    for name, pins in zip(names, links):
        listed = ", ".join(f"{pin} = {list(points[pin])}" for pin in pins)
        lines.append(f"links.{name}.points = {{ {listed} }}")
    lines += [f"sketch.points.{pin} = {list(points[pin])}" for pin in set("".join(links))]
    return mk.loads("\n".join(lines))


@pytest.mark.parametrize(
    ("name", "formula", "kinds", "orders"),
    [
        ("shaper", "I(0, 1) → II(2, 3) → II(4, 5)", ["RPR", "RRP"], [2, 2]),
        ("scotch_yoke", "I(0, 1) → II(2, 3)", ["RPP"], [2]),
        ("tangent", "I(0, 1) → II(2, 3)", ["PRP"], [2]),
        ("valve_six_bar", "I(0, 1) → III(2, 3, 4, 5)", [""], [3]),
        ("loader", "I(0) → IV(1, 2+3, 4, 5)", [""], [2]),
    ],
)
def test_structure(name, formula, kinds, orders):
    structure = mk.decompose(case(name))
    assert (structure.mobility, structure.formula) == (1, formula)
    assert [group.kind for group in structure.groups] == kinds
    assert [group.order for group in structure.groups] == orders


def test_the_class_depends_on_the_input_and_both_inputs_give_one_curve():
    valve, angles = case("valve_six_bar"), np.radians(np.linspace(75, 105, 9))
    forward = mk.sweep(valve, angles)
    travel = forward.slide_travel("bore")
    sketch = Sketch(travel[4], {point: tuple(forward.position(point)[4]) for point in "BCD"})
    inverse = replace(valve, driver=Coordinate("slide", "bore"), sketch=sketch)
    assert [group.assur_class for group in mk.decompose(inverse).groups] == [2, 2]
    np.testing.assert_allclose(mk.sweep(inverse, travel).angle("crank"), angles, atol=1e-9)


TRIAD = ["AEG", "AB", "BC", "ED", "GF", "CDF"]


@pytest.mark.parametrize(
    "points",
    [
        # Mirror symmetry; a platform like the base; like its mirror image; all in one line.
        {
            "A": (0, -4),
            "B": (0, -3),
            "E": (-3, 2),
            "G": (3, 2),
            "C": (0, -1),
            "D": (-1, 1),
            "F": (1, 1),
        },
        {
            "A": (-1, 0),
            "B": (0, 0),
            "E": (4, 0),
            "G": (0, 3),
            "C": (1, 2),
            "D": (1, 4),
            "F": (-0.5, 2),
        },
        {
            "A": (-1, 0),
            "B": (0, 0),
            "E": (4, 0),
            "G": (0, 3),
            "C": (1, 2),
            "D": (5, 2),
            "F": (1, -1),
        },
        {
            "A": (-1, 0),
            "B": (0, 0),
            "E": (2, 0),
            "G": (5, 0),
            "C": (1, 2),
            "D": (2, 2),
            "F": (4, 2),
        },
    ],
)
def test_symmetric_layouts_lose_no_assembly(points):
    mech = pinned(TRIAD, points)
    oracle = AllCoordinates(mech)
    listed = np.hstack([oracle.coordinates(pose) for pose in mk.assemble(mech, 0)])
    found, error = oracle.solve(np.random.default_rng(0).uniform(-4, 4, (15, 300)), 0, 40)
    nearest = [apart(listed, column[:, None]) for column in found[:, error < 1e-12].T]
    assert np.min(nearest, axis=1).max() < 1e-5
    assert set(np.argmin(nearest, axis=1)) == set(range(listed.shape[1]))


@pytest.mark.parametrize("name", ["loader", "loader_with_slider", "tetrad_six"])
def test_two_assemblies_merge_at_each_dead_position(name):
    mech = case(name)
    branches = [sketched_at(mech, pose) for pose in mk.assemble(mech, mech.sketch.input)]
    ends = [ends for branch in branches if (ends := mk.travel(branch))]
    assert ends
    for low, high in ends:
        for end, inwards in ((low, 1e-10), (high, -1e-10)):
            assert (
                len(mk.assemble(mech, end + inwards)) == len(mk.assemble(mech, end - inwards)) + 2
            )


def test_a_higher_group_passes_where_two_branches_cross():
    # ED and GF make a parallelogram. Branches cross where it lies flat, or parallel to BC.
    points = {
        "A": (0, 0),
        "B": (0, 1),
        "E": (3, -2),
        "G": (6, 2),
        "C": (2, 1),
        "D": (3, -1),
        "F": (6, 3),
    }
    mech = pinned(TRIAD, points)
    motion = mk.sweep(mech, cycle_inputs(mech, 721))
    along_eg = np.arctan2(4, 3) + np.pi / 2
    crossings = [np.pi / 2, along_eg, 1.5 * np.pi, along_eg + np.pi]
    assert special_positions(mech) == pytest.approx(crossings, abs=1e-6)
    assert closure_error(mech, motion) < 1e-8
    np.testing.assert_allclose(motion.omega("CDF"), 0, atol=1e-6)
    np.testing.assert_allclose(motion.omega("ED"), 1, atol=1e-6)


def test_a_group_of_six_links_is_named_and_its_assemblies_are_not_listed():
    spots = np.random.default_rng(3).integers(-50, 50, (13, 2)).tolist()
    mech = pinned(
        ["AEGH", "AB", "BC", "ED", "CDK", "KFL", "GF", "HL"], dict(zip("ABCDEFGHKL", spots))
    )
    (group,) = mk.decompose(mech).groups
    assert (group.assur_class, group.order) == (3, 4)
    with pytest.raises(StructureError, match="BC, ED, CDK, KFL, GF, HL form one group of 6"):
        mk.assemble(mech, 0)


SPOTS = {"A": (0, 0), "B": (1, 0), "C": (2, 3), "D": (4, 0), "E": (5, 4), "F": (7, 1), "G": (2, -2)}


@pytest.mark.parametrize(
    ("links", "message"),
    [
        (["AD", "AB", "BC", "CE", "DE"], "W = 3·4 − 2·5 = 2"),
        (["AD", "AB", "BC", "DE"], r"C \(BC\), E \(DE\)"),
        (["AD", "AB", "BD"], "too many pairs"),
        (["AD", "AB", "BD", "BC"], "BD have too many pairs"),
    ],
)
def test_a_wrong_structure_is_explained(links, message):
    with pytest.raises(StructureError, match=message):
        mk.assemble(pinned(links, SPOTS), 0)


def test_impossible_lengths_have_no_assembly_and_no_motion():
    mech = mk.loads(
        (CASES / "crank_rocker.toml").read_text(encoding="utf-8").replace("[400, 0]", "[4000, 0]")
    )
    assert mk.assemble(mech, 1.0) == []
    with pytest.raises(
        AssemblyError, match="coupler, rocker cannot be joined at the sketch's input 60°"
    ):
        mk.sweep(mech, [1.0])


def test_an_input_beyond_travel_names_the_group_and_the_range():
    with pytest.raises(AssemblyError, match=r"coupler, rocker .* between -97\.9° and 97\.9°"):
        mk.sweep(case("triple_rocker"), [0, 2 * np.pi])


def test_a_russian_message_has_decimal_commas():
    mk.set_language("ru")
    with pytest.raises(AssemblyError, match="от -97,9° до 97,9°"):
        mk.sweep(case("triple_rocker"), [2 * np.pi])


def test_slides_that_become_parallel_end_the_travel():
    mech = case("tangent")
    assert mk.travel(mech) == pytest.approx((-np.pi / 2, np.pi / 2))
    assert np.abs(mk.sweep(mech, cycle_inputs(mech, 9)).position("B")).max() < 2


def test_angles_count_whole_turns_whatever_the_inputs():
    drag_link = mk.FourBar(1, 3, 3.5, 2.5).mechanism()
    angles = mk.sweep(drag_link, 1 + 2 * np.pi * np.array([0, 5, -3])).angle("rocker")
    np.testing.assert_allclose(angles - angles[0], 2 * np.pi * np.array([0, 5, -3]))


def test_changed_dimensions_keep_the_assembly_where_the_rough_sketch_would_not():
    text = (
        (CASES / "crank_rocker.toml").read_text(encoding="utf-8").replace("[400, 0]", '["AD", 0]')
    )
    mech = mk.loads(text + "\n[dimensions]\nAD = 400")

    def sign(mech):
        b, c, d = (mk.sweep(mech, mech.sketch.input).position(p)[0] @ [1, 1j] for p in "BCD")
        return np.sign(((c - b) / (d - b)).imag)

    assert sign(mech.with_dimensions(AD=-300)) != sign(mech)
    for frame in (-300, 50, 400, 740):
        assert sign(keep_assembly(mech, mech.with_dimensions(AD=frame))) == sign(mech)
    with pytest.raises(AssemblyError, match="coupler, rocker cannot be joined"):
        keep_assembly(mech, mech.with_dimensions(AD=760))


def test_a_long_chain_moves_but_its_assemblies_are_too_many_to_list():
    lines = ["format = 1", 'driver.link = "crank"', "links.frame.points.A = [0, 0]"]
    lines += ["links.crank.points = { A = [0, 0], B = [1, 0] }"]
    for i in range(40):
        lines += [
            f"links.frame.points.D{i} = [{4 + i / 50}, 0]",
            f"links.rod{i}.points = {{ B = [0, 0], C{i} = [4, 0] }}",
            f"links.arm{i}.points = {{ D{i} = [0, 0], C{i} = [3, 0] }}",
            f"sketch.points.C{i} = [4, {3 * (-1) ** i}]",
        ]
    mech = mk.loads("\n".join(lines))
    motion = mk.sweep(mech, [2.0])
    assert [np.sign(motion.position(f"C{i}")[0, 1]) for i in range(40)] == [1, -1] * 20
    with pytest.raises(InputError, match="too many to list"):
        mk.assemble(mech, 0)


@pytest.mark.parametrize("height", [-0.38, 0.38])
@pytest.mark.parametrize(
    "slot",
    ['{ link = "block", on = "lever" }', '{ link = "block", on = "lever", angle_deg = 180 }'],
)
def test_a_lever_that_no_sketch_point_can_orient_has_its_slot_towards_the_block(height, slot):
    mech = mk.loads(f"""
        format = 1
        links.frame.points = {{ O = [0, 0], B = [0, {height}] }}
        links.crank.points = {{ O = [0, 0], A = [0.11, 0] }}
        links.lever.points = {{ B = [0, 0] }}
        links.block.points = {{ A = [0, 0] }}
        slides.slot = {slot}
        driver.link = "crank"
    """)
    assert mk.sweep(mech, [0]).slide_travel("slot") == pytest.approx(np.hypot(0.11, height))


def forces_with(mech, **changes):
    return mk.solve_forces(mk.sweep(replace(mech, **changes), [0]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda mech: mk.sweep(mech, [0, np.nan]), "not a number"),
        (lambda mech: mk.sweep(mech, "1,5"), "flat list"),
        (lambda mech: mk.sweep(mech, [[0, 1], [2]]), "flat list"),
        (lambda mech: mk.sweep(mech, []), "empty"),
        (lambda mech: mk.sweep(mech, range(10**10)), "fewer positions"),
        (lambda mech: mk.sweep(mech, [0, 1, 2], speed=[1, 2]), "2 values for 3 inputs"),
        (lambda mech: mk.sweep(mech, [0], at_special="bounce"), "rebound"),
        (lambda mech: mk.sweep("shaper.toml", [0]), "mk.load"),
        (lambda mech: mk.sweep(mech, [0]).position("С"), "Cyrillic"),
        (lambda mech: mk.sweep(mech, [0]).omega("rokcer"), "rocker"),
        (lambda mech: mk.assemble(mech, [0, 1]), "one input"),
        (lambda mech: mk.solve_forces(mech), "motion is needed"),
        (lambda mech: mk.sweep(mech, [0]).point("rocker", "C"), "use position"),
        (lambda mech: stroke(mech, "rocker"), "Coordinate"),
        (lambda mech: sketched_at(mech, mk.assemble(mech, 0)), "One pose"),
        (lambda mech: forces_with(mech, friction={"Z": Friction(0.1, 0.01)}), "no pin or slide"),
        (lambda mech: forces_with(mech, friction={"B": Friction(-0.1, 0.01)}), "zero or more"),
        (lambda mech: forces_with(mech, loads=(Load("Rocker", torque=1),)), "rocker"),
        (lambda mech: mk.solve_forces(mk.sweep(mech, [0])).reaction("B", on="rocker"), "crank"),
    ],
)
def test_a_wrong_call_is_explained(call, message):
    with pytest.raises(InputError, match=message):
        call(case("crank_rocker"))


def test_results_do_not_share_memory_with_the_caller():
    inputs = np.array([0.0, 1.0])
    motion = mk.sweep(case("crank_rocker"), inputs)
    before = motion.position("C").tolist()
    inputs[:] = 9
    motion.position("C")[:] = 9
    assert (motion.position("C").tolist(), motion.inputs.tolist()) == (before, [0, 1])
