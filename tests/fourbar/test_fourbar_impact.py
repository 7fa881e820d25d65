import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.fourbar.impact import KINDS, Impact, coupler_for, ratio_bounds, synthesise

# Kind, a, b, c, d, then u31 and u21 at the impact and the rebound.
KNOWN = [
    ("rocker", 3, 1, 2, 4, -1.112372436, 0.112372436, -1.724744871, 0.724744871),
    ("coupler", 3, 1, 4, 2, -1.724744871, 0.724744871, -1.112372436, 0.112372436),
    ("frame", 4, 1, 2, 3, 0.526598632, -0.126598632, -0.289897949, 0.689897949),
]


def of_kind(kind, b, first, second):
    """Any two positive excesses give a mechanism of the kind."""
    middle = b + first
    c, d = {
        "rocker": (middle, middle + second),
        "coupler": (middle + second, middle),
        "frame": (middle, b + second),
    }[kind]
    return Impact(kind, b, c, d)


sizes = st.floats(0.1, 10)
hammers = st.builds(of_kind, st.sampled_from(list(KINDS)), st.floats(0.5, 2), sizes, sizes)


def random_hammers(kind, count, spread=4):
    excesses = np.exp(np.random.default_rng(3).uniform(-spread, spread, (count, 2)))
    return [of_kind(kind, 1, *pair) for pair in excesses]


def u31_by_plan(hammer, phi1):
    """Two circles and the sine law, without the solver."""
    a, b, c, d = hammer.bar.lengths
    gap = a - b * np.exp(1j * phi1)
    phi2 = np.angle(gap) + hammer.assembly * np.arccos(
        (c**2 + abs(gap) ** 2 - d**2) / (2 * c * abs(gap))
    )
    phi3 = np.angle(c * np.exp(1j * phi2) - gap)
    return b * np.sin(phi2 - phi1) / (d * np.sin(phi2 - phi3))


@pytest.mark.parametrize("row", KNOWN)
def test_known_ratios(row):
    kind, a, b, c, d, *ratios = row
    hammer = Impact(kind, b, c, d)
    assert hammer.a == a
    assert [*hammer.u31, *hammer.u21] == pytest.approx(ratios, abs=1e-9)


@settings(max_examples=40, deadline=None)
@given(hammers)
def test_the_solver_arrives_with_the_impact_ratio_and_leaves_with_the_rebound(hammer):
    mechanism, blow = hammer.mechanism(), hammer.first_blow
    inputs = [blow - 1e-9, blow, blow + 1e-9, blow + 2 * np.pi - 1e-9]
    rebounding = mk.sweep(mechanism, inputs, at_special="rebound")
    passing = mk.sweep(mechanism, inputs, at_special="pass")
    for link, (impact, rebound) in (("rocker", hammer.u31), ("coupler", hammer.u21)):
        near = {"abs": 1e-6 * abs(hammer.u31.impact)}
        assert rebounding.omega(link) == pytest.approx([impact, impact, rebound, impact], **near)
        assert passing.omega(link) == pytest.approx([impact, impact, impact, rebound], **near)


@pytest.mark.parametrize("row", KNOWN)
def test_the_plan_formula_holds_elsewhere_and_a_reversed_crank_strikes_weakly(row):
    hammer = Impact(row[0], *row[2:5])
    phi1 = hammer.angle + np.radians(np.arange(5, 360, 10))
    motion = mk.sweep(hammer.mechanism(), phi1, at_special="rebound")
    assert motion.omega("rocker") == pytest.approx(u31_by_plan(hammer, phi1))
    back = mk.sweep(hammer.mechanism(), [hammer.angle], speed=-1, at_special="rebound")
    assert -back.omega("rocker")[0] == pytest.approx(hammer.u31.rebound)


@pytest.mark.parametrize("kind", ["rocker", "coupler"])
def test_the_rocker_is_fastest_at_the_impact_in_the_first_two_kinds(kind):
    phi1 = np.radians(np.arange(1, 360))
    for hammer in random_hammers(kind, 2000, spread=3):
        assert abs(u31_by_plan(hammer, phi1)).max() <= abs(hammer.u31.impact) * (1 + 1e-6)


def test_a_longest_frame_mechanism_can_be_faster_elsewhere():
    hammer, degrees = Impact("frame", 1, 1.5, 1.5), np.arange(360)
    u31 = mk.sweep(hammer.mechanism(), np.radians(degrees), at_special="rebound").omega("rocker")
    assert hammer.u31.impact == pytest.approx(u31[180])
    assert u31.min() == pytest.approx(-1.042, abs=1e-3)
    assert degrees[u31.argmin()] == 353
    assert hammer.u31.impact == pytest.approx(0.805, abs=1e-3)


@pytest.mark.parametrize(
    ("kind", "impact", "rebound"),
    [
        ("rocker", (-np.inf, 0), (0, 0.5)),
        ("coupler", (-np.inf, 0), (0, 1)),
        ("frame", (0, 1), (-1, 0)),
    ],
)
def test_the_bounds_hold_and_are_approached(kind, impact, rebound):
    found = random_hammers(kind, 1500, spread=10)
    for values, (low, high) in zip(np.array([h.u31 for h in found]).T, (impact, rebound)):
        assert low < values.min() < max(low + 0.03, -1000)
        assert high - 0.03 < values.max() < high
    for hammer in found:
        low, high = ratio_bounds(kind, hammer.b, hammer.d)
        assert low * (1 - 1e-9) < abs(hammer.u31.impact) < high * (1 + 1e-9)


@given(hammers)
def test_synthesis_recovers_the_coupler(hammer):
    kind, b, d = hammer.kind, hammer.b, hammer.d
    assert synthesise(kind, abs(hammer.u31.impact), b, d).c == pytest.approx(hammer.c, rel=1e-6)
    if kind == "rocker":  # the others' rebound ratio can be the same for two couplers
        assert coupler_for(kind, hammer.u31.rebound, b, d) == pytest.approx(hammer.c, rel=1e-6)


@pytest.mark.parametrize("kind", KINDS)
def test_synthesis_works_up_to_its_bounds_and_no_further(kind):
    low, high = ratio_bounds(kind, 1, 3)
    for ratio in (low * 1.0001, min(high, 100) * 0.9999):
        assert abs(synthesise(kind, ratio, 1, 3).u31.impact) == pytest.approx(ratio)
    for ratio in (low, high, -1, np.nan):
        with pytest.raises(mk.MechkitError, match="lies between"):
            synthesise(kind, ratio, 1, 3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("rocker", 1, 4, 2), "b < c < d"),
        (("coupler", 1, 2, 2), "b < d < c"),
        (("frame", 2, 2, 3), "b < c, b < d"),
        (("frame", -1, 2, 3), "positive"),
        (("crank", 1, 2, 3), "rocker, coupler, frame"),
    ],
)
def test_lengths_of_another_kind_are_refused(arguments, words):
    with pytest.raises(mk.MechkitError, match=words):
        Impact(*arguments)
