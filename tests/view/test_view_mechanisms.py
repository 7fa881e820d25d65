from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.chapters.start import slider_crank
from mechkit.view import Label, Line, Marker, Polygon, animate, explore, scheme
from mechkit.view.scene.layout import lay_out

pytestmark = pytest.mark.filterwarnings("error")

CASES = Path(__file__).parents[1] / "cases"
FILES = sorted(CASES.glob("*.toml"))


def labels(shapes):
    return {shape.text: np.asarray(shape.at) for shape in shapes if isinstance(shape, Label)}


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_scheme_shows_every_point_and_link(path):
    mech = mk.load(path)
    motion, _playback = animate(mech, 9)
    shapes = scheme(motion, unit="cm")
    found = labels(shapes)
    points = {point for link in mech.links.values() for point in link.points}
    assert set(found) == points | {str(number) for number in range(len(mech.links))}
    for point in points:
        assert np.allclose(found[point], 100 * motion.position(point))
    assert sum(isinstance(s, Marker) and s.symbol == "ring" for s in shapes) == len(mech.pins)
    # Every part is rigid: the distance between its first two corners never changes.
    for shape in shapes:
        if isinstance(shape, Line | Polygon) and np.ndim(shape.points) == 3:
            assert np.ptp(np.hypot(*(shape.points[:, 1] - shape.points[:, 0]).T)) < 1e-7


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_explore_draws_each_kind_of_curve_at_each_end_of_the_sliders(path):
    explorer = explore(mk.load(path))
    kinds = {
        name: {option[0]: option for option in explorer.settings[name].options}.values()
        for name in {"subject", "force"} & explorer.settings.keys()
    }
    for name, options in kinds.items():
        for order, option in enumerate(options):
            assert lay_out(explorer.set(order=order, **{name: option}).scene).frames == 181
    for name in mk.load(path).dimensions:
        for end in (-1e9, 1e9):
            explorer.reset().set(**{name: end})
            assert explorer.problem or lay_out(explorer.scene).frames == 181


def test_explore_plots_the_solvers_numbers():
    mech = mk.load(CASES / "crank_rocker.toml")
    _scheme, speeds, forces = explore(mech, speed=12).scene.panels
    (degrees, omega), (_same, drive) = speeds.columns.values(), forces.columns.values()
    motion = mk.sweep(mech, np.radians(degrees), speed=12)
    assert (degrees[0], degrees[-1]) == pytest.approx((0, 360))
    assert omega == pytest.approx(motion.omega("rocker"))
    assert drive == pytest.approx(mk.solve_forces(motion).drive)


def test_a_linkage_that_cannot_turn_rocks_between_its_dead_positions():
    mech = mk.load(CASES / "triple_rocker.toml")
    scene = explore(mech).scene
    degrees, _values = scene.panels[1].columns.values()
    assert scene.playback == "rock"
    assert degrees[[0, -1]] == pytest.approx(np.degrees(mk.travel(mech)), abs=0.5)
    assert "from −97.9° to 97.9°" in scene.note


@settings(max_examples=30)
@given(st.floats(15, 100), st.floats(60, 500))
def test_sliders_never_flip_the_assembly(crank, rod):
    at = labels(explore(slider_crank()).set(AB=crank, BC=rod, e=10).scene.panels[0].shapes)
    assert (at["C"][:, 0] >= at["B"][:, 0]).all()


def test_explore_refuses_what_is_not_a_mechanism():
    with pytest.raises(mk.MechkitError, match="load"):
        explore("shaper.toml")


def test_sliders_can_mend_a_file_that_does_not_assemble():
    explorer = explore(slider_crank().with_dimensions(BC=30))
    assert explorer.problem
    assert not explorer.set(BC=60).problem
