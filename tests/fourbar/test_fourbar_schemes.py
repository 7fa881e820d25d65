from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.fourbar import FourBar
from mechkit.fourbar.cycles import dwell_cycle, mode_cycle
from mechkit.fourbar.schemes import changes, schemes

MODES = ("double-rocker", "crank-rocker", "double-crank")  # by the number of cranks
# The schemes as Ziyaliev (2000) lists them, with ties in alphabetical order.
PAPER = {
    ("crank-rocker", "double-crank", "double-rocker"): "a=b=c=d a=b<c=d b=d<a=c",
    ("double-crank", "double-rocker"): "a<b<c<d a<b=c<d a<c<b<d a<b<d<c a<b=d<c a=c<b=d",
    ("crank-rocker", "double-rocker"): "b<c<a<d b<a=c<d b<a<c<d b<c<d<a b<c=d<a b<d<c<a "
    "b<a<d<c b<a=d<c b<d<a<c b=c<a=d",
}


def joints(cycle):
    """B and C as the side links carry them."""
    bar, (phi1, _phi2, phi3) = cycle.bar, cycle.angles.T
    return bar.b * np.exp(1j * phi1), bar.a + bar.d * np.exp(1j * phi3)


def assert_closed_continuous_and_unstretched(cycle, largest_step):
    b, c = joints(cycle)
    size = max(cycle.bar.lengths)
    assert abs(c - b - cycle.bar.c * np.exp(1j * cycle.angles[:, 1])).max() < 1e-7 * size
    assert max(abs(b[0] - b[-1]), abs(c[0] - c[-1])) < 1e-6 * size
    assert abs(np.diff(cycle.angles, axis=0)).max() < largest_step


def assert_has_exactly_its_modes(bar):
    for mode in MODES:
        if mode not in bar.modes:
            with pytest.raises(mk.MechkitError):
                mode_cycle(bar, mode)
            continue
        cycle = mode_cycle(bar, mode, 721)
        assert_closed_continuous_and_unstretched(cycle, 0.08)
        b, c = joints(cycle)
        sides = np.unwrap(np.angle([b, c - bar.a]))
        turns = np.round((sides[:, -1] - sides[:, 0]) / (2 * np.pi))
        assert MODES[np.count_nonzero(turns)] == mode
        assert tuple(turns) == cycle.turns
        assert np.ptp(sides, axis=1).min() > 0.01
        # It never merely turns back along the way it came.
        steps = np.diff(cycle.angles, axis=0)
        steps /= np.linalg.norm(steps, axis=1)[:, None]
        assert (steps[2:] * steps[:-2]).sum(axis=1).min() > -0.9999


def test_brute_force_finds_the_same_schemes():
    found = {}
    for a, b, c, d in product(range(1, 8), repeat=4):
        if any(a + i * b + j * c + k * d == 0 for i, j, k in product((1, -1), repeat=3)):
            bar = FourBar(a, b, c, d)
            if 2 * max(bar.lengths) < sum(bar.lengths):
                found.setdefault(bar.ordering, set()).add(frozenset(bar.modes))
    assert found == {each.ordering: {frozenset(each.bar.modes)} for each in schemes(mirrors=True)}
    assert (len(found), len(schemes())) == (43, 24)


def test_the_nineteen_are_the_papers_and_the_other_five_can_only_rock():
    by_modes = {}
    for each in schemes():
        by_modes.setdefault(tuple(sorted(each.bar.modes)), set()).add(
            each.ordering.replace(" ", "")
        )
    left_out = by_modes.pop(("double-rocker",))
    assert by_modes == {modes: set(names.split()) for modes, names in PAPER.items()}
    assert len(left_out) == 5
    assert all(name.startswith("c<") for name in left_out)


def test_each_kind_has_three_schemes_and_its_own_condition():
    assert Counter((each.kind, each.condition) for each in schemes() if each.kind) == {
        ("rocker", "b + d = a + c"): 3,
        ("coupler", "b + c = a + d"): 3,
        ("frame", "a + b = c + d"): 3,
    }


def test_each_change_leads_straight_to_its_end_and_keeps_the_special_position():
    for change in changes():
        start = dict(zip("abcd", change.start.bar.lengths))
        met = [change.start.ordering]
        for step in np.arange(1, 9) / 8:
            bar = FourBar(
                **start | {name: start[name] + sign * step for name, sign in change.signs}
            )
            assert 0 in bar.signs
            met.append(bar.ordering)
        assert list(dict.fromkeys(met))[1] == change.end.ordering
    touched = {each for change in changes() for each in (change.start, change.end)}
    assert touched == set(schemes())


@pytest.mark.parametrize("scheme", schemes(mirrors=True), ids=lambda each: each.ordering)
def test_every_mode_of_every_scheme_is_a_real_motion(scheme):
    assert_has_exactly_its_modes(scheme.bar)


@settings(max_examples=60, deadline=None)
@given(st.tuples(*[st.integers(1, 9)] * 4), st.sampled_from([0.1, 0.007, 35.3]))
def test_any_four_bar_has_a_cycle_for_exactly_its_modes(lengths, scale):
    assert_has_exactly_its_modes(FourBar(*(scale * length for length in lengths)))


def test_the_crank_rocker_mode_of_a_hammer_is_the_solvers_rebound():
    bar = FourBar(3, 1, 4, 2)
    cycle = mode_cycle(bar, "crank-rocker")
    motion = mk.sweep(bar.mechanism(), cycle.angle("crank"), at_special="rebound")
    assert cycle.point("coupler", (4, 0)) == pytest.approx(motion.position("C"), abs=1e-6)


@pytest.mark.parametrize("rest", range(5))
@pytest.mark.parametrize(
    ("lengths", "driver", "stroke"),
    [
        ((2, 1, 1, 2), 0, 1),
        ((1, 2, 2, 1), 0, 1),
        ((1, 1, 2, 2), 2, 1),
        ((0.3, 0.3, 0.1 + 0.2, 0.3), 0, 2),
    ],
)
def test_the_output_rests_for_as_long_as_asked_while_the_driver_turns(
    lengths, driver, stroke, rest
):
    cycle = dwell_cycle(FourBar(*lengths), stroke * rest, 90)
    assert_closed_continuous_and_unstretched(cycle, 0.15)
    steps = np.diff(cycle.angles, axis=0)
    assert steps[:, driver] == pytest.approx(np.pi / 90)
    resting = abs(steps[:, 2 - driver]) < 1e-9
    assert not resting[: 90 * stroke].any()
    assert resting.mean() == pytest.approx(rest / (1 + rest))


@pytest.mark.parametrize(
    ("lengths", "rest"),
    [((2, 1, 2, 1), 1), ((3, 1, 2, 4), 1), ((1, 1, 1, 1), 1), ((2, 1, 1, 2), -1)],
)
def test_impossible_dwells_are_refused(lengths, rest):
    with pytest.raises(mk.MechkitError, match="dwell"):
        dwell_cycle(FourBar(*lengths), rest)
