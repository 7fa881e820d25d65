"""Zones and modes against linkages turned by brute force, with no use of Grashof's rule."""

from collections import deque
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

from mechkit.errors import AssemblyError, InputError
from mechkit.fourbar import FourBar, Zone

TURN = np.exp(1j * np.radians(np.arange(360)))
ALL_MODES = {"double-crank", "crank-rocker", "double-rocker"}
any_length = st.floats(0.05, 20)


def closes(frame, turned, first, second):
    """At each angle of the link `turned`, whether the other two links can bridge the gap."""
    gap = abs(frame - turned * TURN)
    return (abs(first - second) <= gap) & (gap <= first + second)


def zone_by_turning(a, b, c, d):
    left, right, coupler = closes(a, b, c, d), closes(a, d, b, c), closes(a, c, b, d)
    if left.all():
        return Zone.DOUBLE_CRANK if right.all() else Zone.CRANK_ROCKER
    if right.all():
        return Zone.ROCKER_CRANK
    if coupler.all():
        return Zone.TURNING_COUPLER
    fine = abs(a - b * np.exp(1j * np.linspace(0, np.pi, 5000)))
    return Zone.NON_GRASHOF if ((abs(c - d) < fine) & (fine < c + d)).any() else Zone.IMPOSSIBLE


def modes_by_walking(a, b, c, d, size=90):
    """Walk the curve |BC| = c on the torus of the two side links' angles, and count the turns."""
    turn = np.exp(2j * np.pi * np.arange(size) / size)
    gap = np.round(abs(a + d * turn[None, :] - b * turn[:, None]) - c, 9)
    on_curve = (ndimage.minimum_filter(gap, 2, mode="wrap") <= 0) & (
        ndimage.maximum_filter(gap, 2, mode="wrap") >= 0
    )

    def windings(mask):
        """For each connected piece, the turns (of b, of d) made by its closed walks."""
        left = set(map(tuple, np.argwhere(mask).tolist()))
        while left:
            start = left.pop()
            reached, queue, turns = {start: start}, deque([start]), set()
            while queue:
                i, j = queue.popleft()
                for p, q in ((i + 1, j), (i - 1, j), (i, j + 1), (i, j - 1)):
                    cell = (p % size, q % size)
                    if cell in left:
                        left.remove(cell)
                        reached[cell] = (p, q)
                        queue.append((p, q))
                    elif cell in reached and reached[cell] != (p, q):
                        turns.add(((p - reached[cell][0]) // size, (q - reached[cell][1]) // size))
            yield turns

    modes = set()
    for turns in windings(on_curve):
        for first, second in product(turns, [*turns, (0, 0)]):
            turning = np.count_nonzero(np.add(first, second))
            modes |= {2: {"double-crank"}, 1: {"crank-rocker"}, 0: set()}[turning]
    # The rim of an island is a closed motion in which neither side link turns.
    if any(not turns for turns in windings(~on_curve)):
        modes.add("double-rocker")
    return modes


def test_zones_of_random_linkages_agree_with_turning_them():
    found = set()
    for lengths in np.random.default_rng(2).uniform(0.1, 5, (1000, 4)):
        bar = FourBar(*lengths)
        assert bar.zone == zone_by_turning(*lengths), lengths
        found.add(bar.zone)
    assert found == set(Zone) - {Zone.SPECIAL}


def test_modes_of_every_ordering_on_and_off_the_boundaries_agree_with_walking():
    samples = {}
    for lengths in product((3, 4, 5, 6), repeat=4):
        bar = FourBar(*lengths)
        samples[bar.ordering if bar.zone is Zone.SPECIAL else bar.signs] = bar
    assert len(samples) == 43 + 8
    for bar in samples.values():
        assert bar.modes == modes_by_walking(*bar.lengths), bar


@pytest.mark.parametrize(
    ("lengths", "modes"),
    [
        ((1, 2, 3, 4), {"double-crank", "double-rocker"}),
        ((1, 2, 1, 2), {"double-crank", "double-rocker"}),
        ((3, 1, 2, 4), {"crank-rocker", "double-rocker"}),
        ((2, 1, 1, 2), {"crank-rocker", "double-rocker"}),
        ((2, 3, 1, 4), {"double-rocker"}),
        ((1, 1, 1, 1), ALL_MODES),
        ((1, 1, 2, 2), ALL_MODES),
        ((2, 1, 2, 1), ALL_MODES),
        ((1, 1, 1, 3), set()),
        ((9, 1, 2, 3), set()),
    ],
)
def test_published_modes_hold_for_mirror_images_and_decimals(lengths, modes):
    a, b, c, d = lengths
    assert FourBar(a, b, c, d).modes == FourBar(a, d, c, b).modes == modes
    assert FourBar(a / 10, b * 0.1, c * 0.7 / 7, 1 - (1 - d / 10)).modes == modes


def test_a_small_real_difference_is_not_rounding():
    assert FourBar(3 + 1e-9, 1, 2, 4).modes == {"crank-rocker"}
    assert FourBar(3 - 1e-9, 1, 2, 4).modes == {"double-rocker"}
    assert FourBar(0.1 + 0.2, 0.3, 1, 2).ordering == "a = b < c < d"


@given(any_length, any_length, any_length, any_length, st.sampled_from([1, -1]))
def test_the_sketch_closes_on_the_assembly_asked_for(a, b, c, d, assembly):
    bar = FourBar(a, b, c, d)
    if not bar.modes:
        with pytest.raises(AssemblyError, match="shorter than the other three"):
            bar.mechanism()
        return
    sketch = FourBar(1, 1, 1, 1).mechanism(assembly).with_dimensions(a=a, b=b, c=c, d=d).sketch
    joint_b, joint_c = b * np.exp(1j * sketch.input), complex(*sketch.points["C"])
    assert [abs(joint_c - joint_b), abs(joint_c - a)] == pytest.approx([c, d])
    assert assembly * ((joint_c - joint_b) / (a - joint_b)).imag > 0


def test_the_mechanism_is_in_metres_and_its_dimensions_in_the_unit():
    mech = FourBar(400, 100, 350, 300).mechanism(coupler_point=(180, 120), unit="mm")
    assert mech.links["coupler"].points["P"] == pytest.approx((0.18, 0.12))
    assert mech.with_dimensions(b=120).links["crank"].points["B"] == pytest.approx((0.12, 0))
    with pytest.raises(InputError, match="no dimension 'AB'"):
        mech.with_dimensions(AB=1)


@pytest.mark.parametrize("bad", [0, -1, float("nan"), float("inf"), "2", None, (1, 5), True])
def test_a_length_that_is_no_positive_number_is_refused(bad):
    with pytest.raises(InputError, match="length c"):
        FourBar(1, 1, bad, 1)
