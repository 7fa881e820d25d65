"""Dimensions found from a stroke and a time ratio, or from a dragged point."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from press_files import FULL, full, refusal

import mechkit as mk
from mechkit.linkage import keep_assembly
from mechkit.linkage.fitting import dimensions_for_point, movable_points

PLANER = """unit = "mm"
dimensions = { OA = 50, CD = 600, H = 400, half = "CD / 2" }
links.frame.points = { O = [0, 0], C = [0, -350] }
links.crank.points = { O = [0, 0], A = ["OA", 0] }
links.block.points = { A = [0, 0] }
links.lever = { points = { C = [0, 0], D = ["CD", 0] }, centre = ["half", 0] }
links.shoe.points = { D = [0, 0] }
links.ram.points = { M = [0, 0] }
slides.slot = { link = "block", on = "lever" }
slides.yoke = { link = "shoe", on = "ram", angle_deg = 90 }
slides.guide = { link = "ram", on = "frame", through = [0, 400] }
driver.link = "crank"
sketch = { angle_deg = 90, points = { D = [0, 407] } }
fit = { vary = ["OA", "CD"], stroke = "H", time_ratio = 1.41 }
"""


def slider_crank(fit, AB=50, BC=300, e=0, driver=""):
    return mk.loads(f"""unit = "mm"
        dimensions = {{ AB = {AB}, BC = {BC}, e = {e} }}
        links.frame.points = {{ A = [0, 0] }}
        links.crank.points = {{ A = [0, 0], B = ["AB", 0] }}
        links.rod.points = {{ B = [0, 0], C = ["BC", 0] }}
        links.ram.points = {{ C = [0, 0] }}
        slides.guide = {{ link = "ram", on = "frame", through = [0, "e"] }}
        sketch = {{ angle_deg = 90, points = {{ C = [300, 0] }} }}
        fit = {{ {fit} }}
        [driver]
        link = "crank"
        {driver}""")


def time_ratio(theta):
    return (math.pi + theta) / (math.pi - theta)


@pytest.mark.parametrize("start", ["OA = 50, CD = 600", "OA = 340, CD = 100"])
def test_the_planer_gets_the_lengths_of_the_classical_construction(start):
    mech = mk.loads(PLANER.replace("OA = 50, CD = 600", start))
    half_swing = math.pi / 2 * 0.41 / 2.41
    expected = {"OA": 350 * math.sin(half_swing), "CD": 200 / math.sin(half_swing)}
    assert mech.fit.found == pytest.approx(expected, rel=1e-7)
    assert mech.links["lever"].centre[0] == pytest.approx(expected["CD"] / 2000)
    assert mk.sweep(mech, [math.pi / 2]).position("D")[0, 1] > 0
    assert list(mech.free_dimensions) == ["OA", "CD"]


def test_the_starting_values_choose_among_solutions():
    found = mk.loads(PLANER.replace("OA = 50, CD = 600", "OA = 900, CD = 150")).fit.found
    turning_lever = {"OA": 350 / math.sin(math.pi / 2 * 0.41 / 2.41), "CD": 200}
    assert found == pytest.approx(turning_lever)


@settings(max_examples=6)
@given(st.floats(20, 200), st.floats(2.5, 6), st.floats(0.2, 1))
def test_an_offset_slider_crank_is_found_again(crank, rod_ratio, offset_ratio):
    rod, e = crank * rod_ratio, crank * offset_ratio
    stroke = math.sqrt((rod + crank) ** 2 - e**2) - math.sqrt((rod - crank) ** 2 - e**2)
    ratio = time_ratio(math.asin(e / (rod - crank)) - math.asin(e / (rod + crank)))
    mech = slider_crank(f'vary = ["AB", "BC"], stroke = {stroke}, time_ratio = {ratio}', e=e)
    assert mech.fit.found == pytest.approx({"AB": crank, "BC": rod}, rel=1e-5)


def test_a_crank_rocker_from_its_swing_and_time_ratio():
    fit = '[fit]\nvary = ["b", "c"]\nswing = 45\ntime_ratio = 1.2'
    mech = mk.loads(mk.dumps(mk.FourBar(200, 30, 190, 150).mechanism(unit="mm")) + fit)
    b, c = mech.fit.found.values()
    reach = np.array([c + b, c - b])
    rocker = np.arccos((200**2 + 150**2 - reach**2) / (2 * 200 * 150))
    crank = np.arccos((200**2 + reach**2 - 150**2) / (2 * 200 * reach))
    assert (np.ptp(rocker), time_ratio(np.ptp(crank))) == pytest.approx((math.pi / 4, 1.2))


@pytest.mark.parametrize("start", [50, 900, '"BC / 5"'])
def test_a_round_answer_is_round_from_any_start(start):
    assert slider_crank('vary = ["AB"], stroke = 160', AB=start).fit.found == {"AB": 80}


def test_a_time_ratio_of_one_centres_the_guide():
    found = slider_crank('vary = ["AB", "e"], stroke = 160, time_ratio = 1', e=30).fit.found
    assert found == pytest.approx({"AB": 80, "e": 0}, abs=1e-5)


def test_the_stroke_is_measured_over_the_working_range():
    mech = slider_crank('vary = ["AB"], stroke = 100', driver="range = [0, 90]")
    crank = mech.fit.found["AB"]
    assert 300 + crank - math.sqrt(300**2 - crank**2) == pytest.approx(100)


@pytest.mark.parametrize(
    ("fit", "words"),
    [
        ('vary = ["AB"], stroke = 700', "meet the conditions. The nearest (AB = "),
        ('vary = ["AB"], stroke = 160, time_ratio = 1.3', "K = 1"),
        ('vary = ["AB", "BC"], stroke = 160', "leave a freedom"),
        ('vary = ["AB", "BC"], stroke = 160, time_ratio = 1', "other values of BC"),
        ('vary = ["AC"], stroke = 160', 'no dimension "AC"'),
        ('vary = ["AB"]', "what they must give"),
        ('vary = ["AB"], swing = 30', "no swing"),
        ('vary = ["AB"], time_ratio = 0.7', "1 or more"),
    ],
)
def test_a_fit_that_fails_says_why(fit, words):
    message = refusal(slider_crank, fit)
    assert words in message
    assert message.startswith("Line 9, fit")


def test_a_fit_is_written_only_while_it_holds():
    mech = mk.loads(PLANER)
    assert 'stroke = "H"' in mk.dumps(mech)
    assert vars(mk.loads(mk.dumps(mech))) == vars(mech)
    assert mech.with_dimensions(OA=80).fit is None
    frame = replace(mech.links["frame"], points={"O": (0, 0), "C": (0, -0.3)})
    moved = replace(mech, links=mech.links | {"frame": frame})
    assert mk.loads(mk.dumps(moved)).links == moved.links


def dragged(mech, q, point, target):
    changed = mech.with_dimensions(**dimensions_for_point(mech, q, point, target))
    return mk.sweep(keep_assembly(mech, changed), [q]).position(point)[0]


def test_points_are_moved_by_the_free_dimensions_that_place_them():
    assert movable_points(mk.loads(FULL)) == {
        "K": ("e",),
        "B": ("H",),
        "P": ("tilt",),
        "C": ("H",),
        "S2": ("H", "k"),
    }
    offset = mk.loads(full('through = "K"', 'through = [0, "e"]'))
    assert movable_points(offset)["C"] == ("H", "e")
    assert list(dimensions_for_point(offset, 0.0, "C", (0.4, 0.05), vary=["e", "k"])) == ["e"]


@pytest.mark.parametrize("assembly", [1, -1])
def test_a_dragged_point_gets_as_near_as_its_dimensions_allow(assembly):
    mech = mk.FourBar(200, 70, 190, 150).mechanism(assembly, unit="mm")
    target = (0.25, 0.17 * assembly)
    assert dragged(mech, 1.0, "C", target) == pytest.approx(target)
    assert dragged(mech, 1.0, "D", (0.22, 0.05)) == pytest.approx((0.22, 0))
    assert dragged(mech, math.pi / 2, "B", (0.03, 0.05)) == pytest.approx((0, 0.05))
    assert "No dimension places" in refusal(dimensions_for_point, mech, 1.0, "A", target)


def test_a_point_dragged_too_far_stops_where_the_links_still_join():
    mech = mk.FourBar(200, 70, 190, 150).mechanism(unit="mm")
    assert 380 < dimensions_for_point(mech, 0.0, "D", (5, 0))["a"] <= 410
