"""A mechanism is plain data: it is immutable, keeps its edits, and can be copied and written."""

import copy
import math
import pickle
import re
import tomllib
from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from press_files import FULL, refusal

import mechkit as mk
from mechkit.linkage import Coordinate, Friction, Link, Load, Mechanism, Sketch, Slide, sketched_at
from mechkit.linkage.model import Dimension
from mechkit.linkage.model.names import tidy

FILES = [
    *sorted(Path(mk.__file__).parent.rglob("*.toml")),
    *sorted((Path(__file__).parents[1] / "cases").glob("*.toml")),
]


def four_bar():
    return mk.FourBar(200, 70, 190, 150).mechanism(coupler_point=(70, 30), unit="mm")


def with_link(mech, name, **changes):
    return replace(mech, links={**mech.links, name: replace(mech.links[name], **changes)})


def leaves(value, path=()):
    """Every plain value of a mechanism, by where it is."""
    if is_dataclass(value):
        names = [each.name for each in fields(value) if each.name not in ("rebuild", "bindings")]
        value = {name: getattr(value, name) for name in names}
    if isinstance(value, tuple):
        value = dict(enumerate(value))
    if not isinstance(value, dict):
        return {path: value}
    return {at: x for key, each in value.items() for at, x in leaves(each, (*path, key)).items()}


def assert_same(first, second):
    expected = {
        at: pytest.approx(x, rel=1e-15, abs=1e-300) if isinstance(x, float) else x
        for at, x in leaves(second).items()
    }
    assert leaves(first) == expected


@pytest.mark.parametrize("make", [four_bar, lambda: mk.loads(FULL)])
def test_edits_survive_new_dimensions(make):
    mech = make()
    edits = {
        "name": "Mine",
        "loads": (Load("crank", torque=3364),),
        "friction": {"B": Friction(0.3, 0.02)},
        "gravity": (1, 2),
        "sketch": Sketch(1.0, {"C": (0.2, -0.1)}),
        "output": Coordinate("link", "crank"),
        "range": (0, 1),
    }
    edited = with_link(replace(mech, **edits), "crank", mass=9, centre=(0.01, 0), inertia=4)
    changed = edited.with_dimensions(**{"H": 200} if "H" in mech.dimensions else {"b": 100})
    assert {name: getattr(changed, name) for name in edits} == edits
    assert changed.links["crank"] == Link("crank", {"A": (0, 0), "B": (0.1, 0)}, 9, (0.01, 0), 4)


def test_an_edited_value_stays_and_its_neighbours_follow():
    mech = mk.loads(FULL)
    edited = with_link(mech, "rod", mass=1, points=mech.links["rod"].points | {"C": (0.5, 0)})
    rod = edited.with_dimensions(H=200).links["rod"]
    assert (rod.mass, rod.points["C"]) == (1, (0.5, 0))
    assert rod.centre == rod.points["S2"] == pytest.approx((0.14, 0))
    assert edited.with_dimensions(H=200).links["ram"].mass == 70
    assert replace(mech, gravity=(0, 0)).with_dimensions(g=5).links["ram"].mass == 70


def test_a_load_keeps_its_formulas_when_it_moves_in_the_list():
    mech, mine = mk.loads(FULL), Load("ram", point="C", force=(5, 0))
    changed = replace(mech, loads=[mine, *mech.loads[::-1]]).with_dimensions(F=300)
    assert (changed.loads[0], changed.loads[-1].force) == (mine, (-300, 0))
    assert replace(mech, loads=[mine]).with_dimensions(F=300).loads == (mine,)


def test_rebuild_is_still_a_function_of_the_dimensions():
    mech = replace(four_bar(), gravity=(0, -1))
    rebuilt = mech.rebuild({"b": 50})
    assert (rebuilt.links["crank"].points["B"], rebuilt.gravity) == ((0.05, 0), (0, -1))
    assert "no named dimensions" in refusal(replace(mech, rebuild=None).with_dimensions, b=50)
    resized = replace(mech, dimensions=mech.dimensions | {"b": Dimension(50)})
    assert resized.with_dimensions().links == rebuilt.links


def test_edits_survive_a_rebuild_function_of_the_users():
    def build(sizes):
        links = {"frame": Link("frame", {"A": (0, 0)})}
        links["bar"] = Link("bar", {"A": (0, 0), "B": (sizes["l"], 0)})
        dimensions = {"l": Dimension(sizes["l"])}
        return Mechanism("", links, Coordinate("link", "bar"), dimensions=dimensions, rebuild=build)

    changed = with_link(build({"l": 1}), "bar", mass=3).with_dimensions(l=2).with_dimensions(l=4)
    assert changed.links["bar"] == Link("bar", {"A": (0, 0), "B": (4, 0)}, mass=3)


def test_what_was_passed_in_cannot_change_a_mechanism():
    end, rows = np.array([1.0, 0.0]), [[0, 1], [1, 2]]
    points, loads = {"A": [0, 0], "B": end}, [Load("bar", torque=1, table=rows)]
    links = {"frame": Link("frame", {"A": (0, 0)}), "bar": Link("bar", points)}
    mech = Mechanism("", links, Coordinate("link", "bar"), loads=loads, gravity=end)
    before = leaves(copy.deepcopy(mech))
    end[0] = rows[0][1] = points["A"][0] = 7
    for container in (points, loads, links):
        container.clear()
    assert leaves(mech) == before
    for change in (mech.links.clear, mech.links["bar"].points.popitem, mech.sketch.points.update):
        with pytest.raises(TypeError, match="cannot be changed"):
            change()


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda mech: pickle.loads(pickle.dumps(mech))])
def test_copies_follow_their_dimensions(clone):
    for mech, values in ((four_bar(), {"b": 50}), (mk.loads(FULL), {"H": 100})):
        assert vars(clone(mech).with_dimensions(**values)) == vars(mech.with_dimensions(**values))


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_every_file_is_read_back_exactly(path):
    mech = mk.load(path)
    assert vars(mk.loads(mk.dumps(mech))) == vars(mech)


def test_the_text_keeps_formulas_and_is_fit_to_edit():
    mech = mk.loads(FULL).with_dimensions(H=140)
    text = mk.dumps(mech)
    assert vars(mk.loads(text)) == vars(mech)
    assert tomllib.loads(text)["links"]["rod"]["points"]["P"]["from"] == "S2"
    lines = ['AB = "H / 2"', "weight = 700", "mass_per_metre = 20", 'centre = "S2"', "bore = 78"]
    assert {*lines, 'delta = "1/20"', "centre = [0, 0]"} <= set(text.splitlines())
    assert not re.search(r"\d{6}", text)
    assert max(map(len, text.splitlines())) <= 100


def test_edited_mechanisms_are_written_with_their_edits():
    bar, press = four_bar(), mk.loads(FULL)
    rocking = Load("rocker", torque=1, stroke_of=Coordinate("link", "coupler"), during="increasing")
    for mech in (
        sketched_at(bar, mk.assemble(bar, 2.0)[1]),
        replace(bar, loads=[rocking, Load("crank"), Load("crank", point="B")]),
        replace(bar, unit="cm", dimensions={}),
        with_link(press, "rod", mass=0),
        replace(press, gravity=(1, -10), loads=press.loads[::-1]),
    ):
        assert_same(mk.loads(mk.dumps(mech)), mech)


def test_millimetres_are_written_short():
    points = {f"p{size}": (size / 1000, size / 10000) for size in range(1, 300)}
    mech = four_bar()
    text = mk.dumps(with_link(mech, "frame", points=mech.links["frame"].points | points))
    assert not re.search(r"\d{6}", text.partition("[sketch]")[0])


def test_what_no_file_can_hold_is_refused():
    mech = four_bar()
    assert "zero or more" in refusal(mk.dumps, with_link(mech, "crank", mass=-1))
    spaced = with_link(mech, "crank", points=mech.links["crank"].points | {"a  b": (1, 1)})
    assert "'a  b'" in refusal(mk.dumps, spaced)
    assert "needs a mechanism" in refusal(mk.dumps, "press.toml")


odd_text = st.text("шатунЁй BC_1'\"\\#=.,[]{}«»“”−-+*^()$<é😀", min_size=1, max_size=8)
names = odd_text.filter(lambda name: name == tidy(name) and name not in ("B", "C"))
numbers = st.floats(-1e3, 1e3, allow_subnormal=False) | st.integers(-999, 999).map(
    lambda x: x / 1e3
)
vectors = st.tuples(numbers, numbers)


@settings(max_examples=60)
@given(
    st.lists(names, min_size=5, max_size=5, unique=True),
    st.lists(vectors, min_size=5, max_size=5),
    st.sampled_from(["m", "cm", "mm"]),
    st.booleans(),
)
def test_a_hand_built_mechanism_is_read_back(words, pairs, unit, by_slide):
    arm, block, slot, pin, title = words
    (mass, angle), centre, place, force, (start, mu) = pairs
    links = {
        "frame": Link("frame", {pin: place}),
        arm: Link(arm, {pin: (0, 0)}, abs(mass), centre, math.pi),
        block: Link(block, {}),
    }
    slides = {slot: Slide(slot, block, arm, centre, angle)}
    driver = Coordinate("slide", slot) if by_slide else Coordinate("link", arm)
    load = Load(arm, mu, pin, force, driver, "decreasing", ((0, angle), (1, mass)))
    friction = {slot: Friction(abs(mu)), pin: Friction(0.1, 0.007)}
    sketch = Sketch(start, {pin: force}, {block: angle})
    mech = Mechanism(title, links, driver, sketch, slides, (load,), friction, force, unit)
    text = mk.dumps(mech)
    assert tomllib.loads(text)["name"] == title
    assert_same(mk.loads(text), mech)


@settings(max_examples=40)
@given(names.filter(lambda name: name.lower() not in ("name", "unit")), st.floats(1, 500))
def test_a_dimension_of_any_name_is_read_back(name, size):
    quoted = '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'
    text = mk.dumps(four_bar()).replace("\nb = ", f"\n{quoted} = ").replace('"b"', quoted)
    mech = mk.loads(text).with_dimensions(**{name: size})
    assert mech.links["crank"].points["B"] == pytest.approx((size / 1000, 0))
    assert vars(mk.loads(mk.dumps(mech))) == vars(mech)
