"""Formulas, derived values and the keys with which an assignment is typed as it is given."""

import math
import re

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from press_files import FULL, full, refusal

import mechkit as mk
from mechkit.linkage.model import Coordinate, Motor, Settings, Spring

BAR = 'links.frame.points.A = [0, 0]\nlinks.bar.points.A = [0, 0]\ndriver.link = "bar"\n'


def value(formula, **dimensions):
    lines = "".join(f'"{name}" = {number}\n' for name, number in dimensions.items())
    return mk.loads(f'{BAR}[dimensions]\nresult = "{formula}"\n{lines}').dimensions["result"].value


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("1 + 2 * 3", 7),
        ("8 / 4 / 2", 1),
        ("8 - 4 - 2", 2),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2 ** -1", 0.5),
        ("(1 + 2) × −3", -9),
        ("1.5e2 + .5", 150.5),
        ("2 * pi", math.tau),
        ("sqrt(3^2 + 4^2)", 5),
        ("sin(30) + cos(60) + tg(45)", 2),
        ("asin(0.5) + acos(0.5) + atan(1)", 135),
        ("asin(0.1 * 3 / 0.3)", 90),
    ],
)
def test_arithmetic(formula, expected):
    assert value(formula) == pytest.approx(expected)


def combined(parts):
    joined = st.tuples(parts, st.sampled_from("+-*/"), parts).map(" ".join)
    return joined | parts.map("({})".format) | parts.map("-{}".format)


@given(st.recursive(st.sampled_from(["a", "b", "2", "0.5"]), combined, max_leaves=6))
def test_formulas_agree_with_python(formula):
    assume(formula.count("(") <= 8)
    try:
        expected = eval(formula, {"a": 3.0, "b": -7.0})
    except ZeroDivisionError:
        assert "divides by zero" in refusal(value, formula, a=3, b=-7)
    else:
        assert value(formula, a=3, b=-7) == expected


def test_a_dimension_may_be_named_like_arithmetic():
    names = {"A-B": 5, "A": 100, "B": 1, "pi": 3, "sin": 7, "2": 9, "l 1": 4, "B'": 6}
    formulas = {"A-B": 5, "-A-B": -5, "a-b": 5, "A - B": 99, "2 * A-B": 10, "pi": 3, "2": 9}
    formulas |= {"sin": 7, "sin * sin(90)": 7, "l 1 + B'": 10}
    assert {formula: value(formula, **names) for formula in formulas} == formulas


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('BC = "4 * AB"', 'BC = "BC + 1"', "circle: BC → BC"),
        ('BC = "4 * AB"\nAB = "H / 2"', 'BC = "4 * AB"\nAB = "BC / 4"', "circle: BC → AB → BC"),
        ('"H / 2"', '"H / (e - 20)"', "divides by zero"),
        ('"H / 2"', '"0^-1"', "divides by zero"),
        ('"H / 2"', '"tan(90)"', "divides by zero"),
        ('"H / 2"', '"9^9^9^9"', "too large"),
        ('"H / 2"', '"1e999 - 1e999"', "too large"),
        ('"H / 2"', '"sqrt(-H)"', "no real value"),
        ('"H / 2"', '"(-8)^0.5"', "no real value"),
        ('"H / 2"', '"-H"', "above zero"),
        ('"H / 2"', '"0,5 * H"', "not a comma"),
        ('"H / 2"', '"80 mm"', "without its unit"),
        ('"H / 2"', '"(H / 2"', "signs and brackets"),
        ('"H / 2"', '""', "signs and brackets"),
        ('"H / 2"', '"Н / 2"', "Cyrillic"),
        ('"H / 2"', '"exp(1)"', 'no function "exp"'),
        ('"H / 2"', '"sin 30"', "brackets after"),
        ('"H / 2"', '"H.real"', "cannot be read"),
        ('"H / 2"', '"' + "(" * 99 + "1" + ")" * 99 + '"', "too many brackets"),
        ('"H / 2"', '"' + "1+" * 999 + '1"', "300 characters"),
        ('"H / 2"', "H / 2", "in quotes"),
        ('"H / 2"', "(H + e) / 2", "in quotes"),
        ('from = "S2"', 'from = "P"', "circle: P → P"),
        ('centre = "S2"', 'centre = "K"', 'no point "K"'),
        ("weight = 700", "weight = 700\nmass = 1", "not both"),
        ("weight = 700", 'weight = "-F"', "zero or more"),
        ("weight = 700", "mass_per_metre = 1", "two points"),
        ('link = "crank"', 'range = [5, 5]\nlink = "crank"', "equal"),
        ("pressure_MPa = 1.1\nbore = 78", "pressure_MPa = 1.1", "bore"),
        ("expansion = [1, 0.3, 0.1]", "expansion = [1, 0.3]", "the column s has 3"),
        ("discharge = [[1, 0.1], [0, 0.05]]", "discharge = [[2, 1], [0, 1]]", "between 0 and 1"),
        ('diagram_of = "ram"', 'diagram_of = "rod"', "No load above"),
        ("by_angle = [[0, 0], [720", "by_angle = [[0, 0], [721", "between 0 and 720"),
        ('["C", "K"]', '["C", "C"]', "two different"),
        ("idle_rpm = 1000", "idle_rpm = 900", "above the rated"),
        ("rpm = -72", "rpm = 0", "cannot be zero"),
        ("rpm = -72", "speed = 1", "driving slide"),
        ("rpm = -72", "omega = 1\nrpm = -72", "together"),
        ('"1/20"', "20", "between 0 and 1"),
        ('"7\'"', "2.5", "angle_deg"),
        ("true_motion = true", 'true_motion = "yes"', "true or false"),
    ],
)
def test_a_mistake_gets_its_line_and_cause(old, new, words):
    line = FULL[: FULL.index(old)].count("\n") + 1
    message = refusal(mk.loads, full(old, new))
    assert words in message
    # A value that spoils a dependent dimension is reported there, on the line above.
    assert re.match(rf"Line ({line}|{line - 1 if 'above zero' in words else line})\b", message)


def test_a_formula_is_never_run(tmp_path):
    mark = tmp_path / "ran"
    assert "function" in refusal(value, f"open('{mark.as_posix()}', 'w')")
    assert not mark.exists()


def test_a_long_chain_of_formulas_in_any_order():
    chain = "".join(f'x{index} = "x{index + 1} + 1"\n' for index in range(998))
    mech = mk.loads(f"{BAR}[dimensions]\n{chain}x998 = 0")
    assert mech.with_dimensions(x998=2).dimensions["x0"].value == 1000


def test_derived_points_and_masses():
    mech = mk.loads(FULL)
    rod = mech.links["rod"]
    assert rod.points["P"] == pytest.approx((0.112 + 0.025 * 3**0.5 / 2, 0.0125))
    assert (rod.mass, *rod.centre, rod.inertia) == pytest.approx(
        (6.4, 0.112, 0, 6.4 * 0.32**2 / 12)
    )
    assert (mech.links["ram"].mass, mech.slides["guide"].through) == (70, (0.6, 0.02))
    assert "needs gravity" in refusal(mk.loads, full('gravity = [0, "-g"]', ""))


def test_each_key_overrides_its_part_of_the_bar():
    rod = mk.loads(full('centre = "S2"', "mass = 3")).links["rod"]
    assert (rod.mass, *rod.centre, rod.inertia) == pytest.approx((3, 0.16, 0, 3 * 0.32**2 / 12))
    rod = mk.loads(full('centre = "S2"', "inertia = 0")).links["rod"]
    assert (rod.mass, rod.inertia) == pytest.approx((6.4, 0))


def test_loads_springs_motor_and_project_are_in_si_units():
    mech = mk.loads(full('link = "crank"', 'link = "crank"\nrange = [90, "tilt"]'))
    cut, gas, copy, carried, moment = mech.loads
    assert mech.range == pytest.approx((math.pi / 2, math.pi / 6))
    assert np.ravel(cut.by_travel) == pytest.approx([0, 0, 0.04, 1, 0.16, 1])
    assert (gas.pressure, gas.bore, gas.phase) == pytest.approx((1.1e6, 0.078, math.pi))
    branches = {"expansion": ((0, 1), (0.5, 0.3), (1, 0.1)), "exhaust": ((1, 0.1), (0, 0.05))}
    assert gas.diagram == copy.diagram == branches
    assert (copy.pressure, copy.head, copy.stroke_of) == (1e6, "high", Coordinate("slide", "guide"))
    assert (carried.mass, carried.resisting_force) == (5, 100)
    assert moment.by_angle[1] == pytest.approx((4 * math.pi, 1))
    assert mech.springs == (Spring(("C", "K"), 4530, 0.08),)
    assert mech.motor == Motor(0.2, 950, power=1500, idle_rpm=1000)
    others = {"position": "7'", "positions": 24, "true_motion": True, "balancing": "force"}
    assert mech.project == Settings(rpm=-72, delta=0.05, start=math.pi / 2, **others)


@settings(max_examples=25)
@given(H=st.floats(10, 600), e=st.floats(1, 50), k=st.floats(0.1, 0.9), g=st.floats(1, 20))
def test_changing_dimensions_equals_editing_the_formulas_file(**values):
    text = FULL
    for name, number in values.items():
        text = re.sub(rf"(?m)^{name} = [\d.]+", f"{name} = {number}", text)
    assert vars(mk.loads(FULL).with_dimensions(**values)) == vars(mk.loads(text))


def test_free_dimensions_and_their_kinds():
    mech = mk.loads(full("F = 2000", "F = 2000\nunused = 1"))
    kinds = {name: size.kind for name, size in mech.free_dimensions.items()}
    numbers = dict.fromkeys("kgF", "number")
    assert kinds == {"H": "length", "e": "length", "tilt": "angle"} | numbers


def test_a_dependent_dimension_that_is_set_becomes_free():
    mech = mk.loads(FULL)
    assert mech.with_dimensions(BC=320).dimensions["BC"].formula.text == "4 * AB"
    changed = mech.with_dimensions(BC=300).with_dimensions(H=100)
    assert [changed.dimensions[name].value for name in ("AB", "BC")] == [50, 300]
    assert "BC" in changed.free_dimensions


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"H": -1}, "above zero"),
        ({"H": 1000}, "rising order"),
        ({"g": 0}, "needs gravity"),
        ({"e": -40}, "contacts coincide"),
        ({"k": 1e12}, "too large"),
    ],
)
def test_a_slider_is_refused_what_a_file_would_be(values, words):
    assert words in refusal(mk.loads(FULL).with_dimensions, **values)
