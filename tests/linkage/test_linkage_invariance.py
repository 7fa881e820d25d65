"""How a mechanism is drawn and typed changes nothing about its motion."""

import cmath
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_linkages import DYADS, pair_of, random_linkage

import mechkit as mk
from mechkit.linkage import Link, Mechanism, Sketch, cycle_inputs, special_positions

HERE = Path(__file__).parent
FILES = [
    *(HERE.parent / "cases" / f"{name}.toml" for name in ("valve_six_bar", "loader", "tangent")),
    *(HERE / "awkward" / f"{name}.toml" for name in ("touching_branches", "two_groups_special")),
]
FOUR_LINKS = [f"{c} {pairs}" for c in ("III", "IV") for pairs in ("RRRRRR", "PRRRRR", "RPRRRP")]


class Redrawn:
    """The same mechanism in other axes, scale and unit, shuffled, and with far unused points."""

    def __init__(self, mech, seed):
        choose = random.Random(seed)
        self.scale = 10 ** choose.uniform(-3, 3)
        size = max(abs(complex(*z)) for link in mech.links.values() for z in link.points.values())
        sliding = {slide.link for slide in mech.slides.values()}  # their x axis is the guide

        def far(sizes):
            return cmath.rect(size * sizes ** choose.random(), choose.uniform(-3, 3))

        def shuffled(named):
            return dict(choose.sample(list(named.items()), len(named)))

        self.origins = {link: far(1000 if link == "frame" else 30) for link in mech.links}
        self.angles = {link: (link not in sliding) * choose.uniform(-3, 3) for link in mech.links}
        turns = mech.driver.kind == "link"
        self.factor = 1 if turns else self.scale
        self.shift = self.angles[mech.driver.name] - self.angles["frame"] if turns else 0

        links = {}
        for name, link in mech.links.items():
            points = self.points(name, link.points) | {f"far {name}": pair_of(1e4 * far(10))}
            links[name] = Link(name, shuffled(points))
        slides = {}
        for name, slide in mech.slides.items():
            through = complex(*slide.through) + self.origins[slide.link] * cmath.rect(
                1, slide.angle
            )
            slides[name] = replace(
                slide,
                through=pair_of(self.local(slide.on, through)),
                angle=slide.angle - self.angles[slide.on],
            )
        sketch = Sketch(self.input(mech.sketch.input), self.points("frame", mech.sketch.points))
        unit = choose.choice(["m", "cm", "mm"])
        self.mech = Mechanism("", shuffled(links), mech.driver, sketch, shuffled(slides), unit=unit)

    def local(self, link, z):
        return (z - self.origins[link]) * cmath.rect(self.scale, -self.angles[link])

    def points(self, link, points):
        return {name: pair_of(self.local(link, complex(*z))) for name, z in points.items()}

    def input(self, q):
        return q * self.factor + self.shift

    def back(self, q):
        return (np.asarray(q) - self.shift) / self.factor


def check_invariance(mech, seed):
    other, inputs = Redrawn(mech, seed), cycle_inputs(mech, 13)
    close = {"rtol": 1e-6, "atol": 1e-6 * np.ptp(inputs)}
    endless = (-np.inf, np.inf)
    ends = mk.travel(other.mech) or endless
    np.testing.assert_allclose(other.back(ends), mk.travel(mech) or endless, **close)
    specials = other.back(special_positions(other.mech))
    np.testing.assert_allclose(specials, special_positions(mech), **close)
    same_cycle = other.back(cycle_inputs(other.mech, 13))
    np.testing.assert_allclose(same_cycle, inputs, atol=1e-4 * np.ptp(inputs))
    sketched = mech.sketch.input
    assert len(mk.assemble(other.mech, other.input(sketched))) == len(mk.assemble(mech, sketched))

    old = mk.sweep(mech, inputs)
    new = mk.sweep(other.mech, other.input(inputs), speed=other.factor)
    turn = cmath.rect(other.scale, -other.angles["frame"])
    for kind, origin in ("position", other.origins["frame"]), ("velocity", 0), ("acceleration", 0):
        expected = np.array([getattr(old, kind)(pin) @ [1, 1j] for pin in mech.pins])
        found = np.array([getattr(new, kind)(pin) @ [1, 1j] for pin in mech.pins]) / turn + origin
        assert (abs(found - expected) <= 1e-5 * abs(expected).max(axis=0) + 1e-9).all(), kind


@settings(max_examples=50)
@given(
    st.builds(
        random_linkage,
        st.integers(0, 10**6),
        st.sampled_from(["crank", "crank", "slider", "cylinder"]),
        st.lists(st.sampled_from(DYADS + FOUR_LINKS), min_size=1, max_size=2),
    ),
    st.integers(0, 10**6),
)
def test_redrawing_a_random_linkage_changes_nothing(mech, seed):
    check_invariance(mech, seed)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_redrawing_changes_no_dead_or_special_position(path, seed):
    mech = mk.load(path)
    sketched = mk.sweep(mech, mech.sketch.input)
    points = {pin: tuple(sketched.position(pin)[0]) for pin in mech.pins}
    check_invariance(replace(mech, sketch=Sketch(mech.sketch.input, points)), seed)


@pytest.mark.parametrize("seed", range(5))
def test_a_redrawn_parallelogram_keeps_its_special_positions(seed):
    check_invariance(mk.FourBar(0.3, 0.1, 0.3, 0.1).mechanism(), seed)


def test_one_far_point_does_not_select_another_assembly():
    mech = mk.load(HERE / "awkward" / "far_point.toml")
    assert mk.sweep(mech, [0.7]).position("E")[0] == pytest.approx([0.361, 0.827], abs=5e-4)
    assert mk.travel(mech) == pytest.approx((0.660, 0.828), abs=5e-4)
