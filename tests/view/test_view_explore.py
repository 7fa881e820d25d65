"""What `explore` offers beyond its curves: the hand, the saved file, centrodes and angles."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit import view
from mechkit.view import Label, Line, explore
from mechkit.view.scene.layout import lay_out
from mechkit.view.scene.marks import points_of
from mechkit.view.scene.text import plain

pytestmark = pytest.mark.filterwarnings("error")

CASES = Path(__file__).parents[1] / "cases"
FOUR_BAR = mk.FourBar(200, 70, 190, 150).mechanism(unit="mm")
ENGINE = """
name = "Насос 1/2"
unit = "mm"
dimensions = { H = 160, AB = "H / 2", k = 4, BC = "k * AB" }
links.frame.points = { O_1 = [0, 0] }
links.crank.points = { O_1 = [0, 0], B = ["AB", 0] }
links.l_rod = { points = { B = [0, 0], C_1 = ["BC", 0] }, mass = 2, centre = [100, 0] }
links.piston.points = { C_1 = [0, 0] }
slides.x_guide = { link = "piston", on = "frame" }
driver.link = "crank"
sketch = { angle_deg = 30, points = { C_1 = [400, 0] } }
project.rpm = -60
"""
ELLIPSOGRAPH = CASES.with_name("linkage") / "ellipsograph.toml"


def drawn(explorer):
    """Where each label of the scheme stands, as complex numbers for each frame."""
    shapes = explorer.scene.panels[0].shapes
    return {plain(s.text): points_of(s)[:, 0] @ (1, 1j) for s in shapes if isinstance(s, Label)}


def test_a_dragged_pivot_takes_its_slider_along():
    explorer = explore(FOUR_BAR)
    assert (explorer.handles["D"].shift, explorer.handles["B"].shift) == (False, True)
    explorer.pull("D", 230, 40)
    assert [explorer.values[name] for name in "abcd"] == [230, 70, 190, 150]


def test_a_dragged_pin_arrives_under_the_hand():
    explorer = explore(FOUR_BAR).pull("C", 120, 170, frame=45)
    assert drawn(explorer)["C"][45] == pytest.approx(120 + 170j, abs=2.5)
    assert (explorer.values["a"], explorer.values["b"]) == (200, 70)


@settings(max_examples=12)
@given(st.sampled_from("BCD"), st.floats(-300, 400), st.floats(-300, 300), st.integers(0, 180))
def test_no_drag_flips_the_assembly(point, x, y, frame):
    explorer = explore(FOUR_BAR).pull(point, x, y, frame)
    at = drawn(explorer)
    side = ((at["C"] - at["B"]) * (at["D"] - at["B"]).conjugate()).imag
    assert side[explorer.scene.frame] >= -1e-6


def test_a_chapter_gets_handles_under_its_own_names():
    def draw(rod):
        motion, _playback = view.animate(FOUR_BAR.with_dimensions(c=rod), 9)
        return view.Scene(view.Panel(view.scheme(motion, unit="cm", handles={"c": "rod"})))

    explorer = view.Explorer(draw, [view.Slider("rod", "c", 190, 150, 260, 1)])
    assert list(explorer.handles) == ["C"]
    # The rocker has no slider, so C can only reach (200, 150) mm on its way to the hand.
    assert explorer.pull("C", 20, 30, frame=0).values == {"rod": round(np.hypot(130, 150))}


@pytest.mark.parametrize(
    ("mech", "sizes"), [(FOUR_BAR, {"b": 160, "d": 90}), (mk.loads(ENGINE), {"H": 200})]
)
def test_the_saved_file_is_the_mechanism_on_the_screen(mech, sizes):
    explorer = explore(mech).set(**sizes)
    download = explorer.press("Save the mechanism")
    assert "/" not in download.filename
    again = explore(mk.loads(download.content.decode()))
    assert again.values == explorer.values
    for text, places in drawn(explorer).items():
        assert drawn(again)[text] == pytest.approx(places, abs=1e-6, nan_ok=True)


def test_formulas_follow_the_free_sliders_and_the_file_sets_the_speed():
    explorer = explore(mk.loads(ENGINE)).set(H=200, k=3)
    assert {"AB", "BC"}.isdisjoint(explorer.settings)
    assert "AB = 100 mm; BC = 300 mm" in explorer.scene.note
    assert explorer.values["speed"] == pytest.approx(-2 * np.pi)
    at = drawn(explorer)
    assert abs(at["C₁"] - at["B"]) == pytest.approx(300)
    assert (np.angle(at["B"][1:] / at["B"][:-1]) < 0).all()  # the frames run clockwise too
    assert explorer.set(speed=720).values["speed"] == 720


def test_the_input_keeps_to_its_working_range():
    scene = explore(replace(FOUR_BAR, range=(np.radians(70), np.radians(20)))).scene
    degrees, _values = scene.panels[1].columns.values()
    assert scene.playback == "rock"
    assert (degrees.min(), degrees.max()) == pytest.approx((20, 70))
    assert "from 20° to 70°" in scene.note


def test_names_are_shown_as_typed_or_with_their_index():
    explorer = explore(mk.loads(ENGINE))
    listed = [plain(label) for label in explorer.settings["subject"].options.values()]
    assert {"link 2 (l_rod)", "slide x_guide", "point C₁"} <= set(listed)
    assert "x_guide: Velocity" in explorer.scene.csv().decode()
    assert "vC₁: Velocity" in explorer.set(subject=("point", "C_1")).scene.csv().decode()


def test_the_ellipsograph_rolls_one_circle_in_another():
    explorer = explore(mk.load(ELLIPSOGRAPH))
    assert list(explorer.settings["centrodes"].options) == ["", "ruler"]
    shapes = explorer.set(centrodes="ruler").scene.panels[0].shapes
    fixed, moving = (points_of(s) @ (1, 1j) for s in shapes if isinstance(s, Line) and s.legend)
    at = drawn(explorer)
    assert abs(fixed) == pytest.approx(100)
    assert abs(moving - (at["A"] + at["B"])[:, None] / 2) == pytest.approx(50)
    assert moving.diagonal() == pytest.approx(fixed[0])


def test_the_worst_transmission_angle_is_named():
    scene = explore(FOUR_BAR).set(transmission="transmission").scene
    least = np.degrees(np.arccos((190**2 + 150**2 - 130**2) / (2 * 190 * 150)))
    _degrees, curve = scene.panels[2].columns.values()
    assert curve.min() == pytest.approx(least)
    assert f"{least:.1f}°, in the pair C" in scene.note


def test_a_doubtful_file_is_pointed_out():
    assert "l_rod" not in plain(explore(mk.loads(ENGINE)).scene.note)
    doubtful = mk.loads(ENGINE.replace("centre = [100, 0]", "centre = [100000, 0]"))
    assert "l_rod" in plain(explore(doubtful).scene.note)


def test_the_constructions_follow_the_sliders():
    explorer = explore(mk.load(CASES / "crank_rocker.toml"))
    assert "step" in explorer.hidden
    first = explorer.set(view="steps", step=3).scene.svg()
    assert "subject" in explorer.hidden
    assert explorer.set(speed=20).scene.svg() != first
    assert lay_out(explorer.set(view="motion").scene).frames == 181
