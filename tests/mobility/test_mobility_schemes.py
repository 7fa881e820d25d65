from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mechkit import MechkitError
from mechkit.chapters.structure.mill import CURE_1, CURE_2, five_pins, slider_crank, two_rods
from mechkit.mobility import (
    PAIR_KINDS,
    Pair,
    Scheme,
    analyse,
    count,
    misfit,
    mobility_table,
    self_aligning,
    strains,
)

X, Y, Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)
ORIGIN = (0, 0, 0)


def w_and_q(scheme, **options):
    result = analyse(scheme, **options)
    return result.mobility, result.redundant


def loop(*pairs):
    """One loop from (kind, place, axis) rows, starting and ending at the frame."""
    return Scheme(
        [
            Pair("ABCDEFGH"[i], kind, (i, (i + 1) % len(pairs)), *rest)
            for i, (kind, *rest) in enumerate(pairs)
        ]
    )


def rotation(vector):
    angle = np.linalg.norm(vector)
    k = np.cross(np.eye(3), np.divide(vector, angle or 1))
    return np.eye(3) + np.sin(angle) * k + (1 - np.cos(angle)) * k @ k


def double_parallelogram(lean=0.0):
    pairs = []
    for i in (1, 2, 3):
        pairs.append(Pair(f"O{i}", "revolute", (0, i), (2 * i + lean * (i == 3), 0, 0), Z))
        pairs.append(Pair(f"A{i}", "revolute", (i, 4), (2 * i + 0.6, 0.8, 0), Z))
    return Scheme(pairs)


def sarrus():
    left = [("revolute", at, X) for at in [(0, 1, 0), (0, 1.6, 0.8), (0, 1, 1.6)]]
    right = [("revolute", at, Y) for at in [(1, 0, 1.6), (1.6, 0, 0.8), (1, 0, 0)]]
    return loop(*left, *right)


def bennett(first, digits=15):
    """Built from Denavit–Hartenberg parameters and Bennett's own closure condition."""
    alpha, beta = 0.6, 1.3
    ratio = np.sin((beta + alpha) / 2) / np.sin((beta - alpha) / 2)
    second = 2 * np.arctan(ratio / np.tan(first / 2))
    axes, place, pairs = np.eye(3), np.zeros(3), []
    for turn, twist in [(first, alpha), (second, beta), (-first, alpha), (-second, beta)]:
        pairs.append(("revolute", place.round(digits), axes[:, 2].round(digits)))
        axes = axes @ rotation((0, 0, turn)) @ rotation((twist, 0, 0))
        place = place + np.sin(twist) * axes[:, 0]
    assert np.allclose(place, 0) and np.allclose(axes, np.eye(3))
    return loop(*pairs)


def yawing():
    return two_rods().with_kinds(G="pin-in-slot")


@pytest.mark.parametrize(
    ("build", "cure", "expected"),
    [
        (slider_crank, {}, (1, 3)),
        (five_pins, {}, (2, 3)),
        (five_pins, CURE_1, (5, 0)),
        (five_pins, CURE_2, (5, 0)),
        (five_pins, {"A": "ball", "C": "cylindrical"}, (2, 0)),
        (two_rods, {}, (1, 7)),
        (two_rods, CURE_1, (1, 1)),
        (two_rods, CURE_2, (1, 1)),
        (yawing, {}, (1, 6)),
        (yawing, CURE_1, (1, 0)),
        (yawing, CURE_2, (1, 0)),
    ],
)
def test_mill(build, cure, expected):
    scheme = build().with_kinds(**cure)
    assert w_and_q(scheme) == expected
    counts = count(scheme, mobility=expected[0])
    assert counts.malyshev.value == counts.ozol.value == len(strains(scheme)) == expected[1]
    assert len(mobility_table(scheme)[-1].spare) == expected[0]


def test_the_papers_counts_and_strains():
    counts = count(five_pins())
    assert (counts.n, counts.p, counts.k, counts.f) == (4, (5, 0, 0, 0, 0), 1, 5)
    assert str(counts.chebyshev) == "W = 3n − 2p₁ − p₂ = 3·4 − 2·5 − 0 = 2"
    assert str(counts.ozol) == "q = W + 6k − f = 2 + 6·1 − 5 = 3"
    assert [str(strain) for strain in strains(five_pins())] == ["along x", "about y", "about z"]


def test_table_of_the_slider_crank():
    (table,) = mobility_table(slider_crank())
    cells = {(use.move, use.axis): (use.freedom.pair, use.link) for use in table.uses}
    assert cells == {
        ("turn", "x"): ("C", None),
        ("slide", "y"): ("G", None),
        ("slide", "z"): ("A", "2"),
    }
    assert [freedom.pair for freedom in table.spare] == ["O"]
    assert table.pairs == ("O", "A", "C", "G")
    assert "← turn of A about x, by link 2" in str(table)


def test_the_strain_that_the_cures_leave_lies_along_the_rod():
    scheme = two_rods().with_kinds(**CURE_1)
    (strain,) = strains(scheme)
    rod = np.subtract(scheme.pair("F").at, scheme.pair("H").at)
    assert strain.move == "slide"
    assert strain.direction == pytest.approx(rod / np.linalg.norm(rod))


def test_where_counting_fails():
    assert count(double_parallelogram()).chebyshev.value == 0
    assert w_and_q(double_parallelogram()) == (1, 7)
    assert w_and_q(double_parallelogram(lean=0.1)) == (0, 6)
    assert count(sarrus(), mobility=0).malyshev.value == 0
    assert w_and_q(sarrus()) == (1, 1)
    assert [str(strain) for strain in strains(sarrus())] == ["about z"]
    assert not count(sarrus()).planar


@pytest.mark.parametrize("angle", [0.4, 1.0, 2.5])
def test_bennett(angle):
    assert w_and_q(bennett(angle)) == (1, 3)
    assert w_and_q(bennett(angle, digits=4)) == (0, 2)
    assert w_and_q(bennett(angle, digits=4), tolerance=1e-3) == (1, 3)
    assert len(strains(bennett(angle, digits=4), tolerance=1e-3)) == 3


def test_rank_is_that_of_one_position():
    flat = loop(*[("revolute", (x, 0, 0), Z) for x in (0, 1, 4, 3)])
    assert w_and_q(flat) == (2, 4)


def test_chebyshev_counts_the_plane_scheme():
    assert count(five_pins().with_kinds(**CURE_1)).chebyshev.value == 2
    cam = loop(("revolute", ORIGIN, Z), ("contact", (1, 2, 0), Y), ("prismatic", (0, 3, 0), Y))
    assert count(cam).chebyshev.numbers == "3·2 − 2·2 − 1"
    assert w_and_q(cam) == (1, 0)


def test_a_rod_spins_between_two_balls():
    rssr = loop(
        ("revolute", ORIGIN, Z), ("ball", X), ("ball", (2, 3, 1)), ("revolute", (0, 3, 2), X)
    )
    result = analyse(rssr)
    assert (result.working, result.local, result.local_links) == (1, 1, ("2",))
    assert analyse(rssr.with_kinds(B="universal")).local == 0


def test_the_legs_of_a_stewart_platform_spin():
    random, pairs = np.random.default_rng(1), []
    for i in range(6):
        foot, head = random.normal(size=(2, 3))
        pairs += [
            Pair(f"A{i}", "ball", ("0", f"tube{i}"), foot),
            Pair(f"P{i}", "prismatic", (f"tube{i}", f"rod{i}"), ORIGIN, head - foot),
            Pair(f"B{i}", "ball", (f"rod{i}", "top"), head),
        ]
    result = analyse(Scheme(pairs))
    assert (result.working, result.local, result.redundant) == (6, 6, 0)


def test_shafts_and_arms_do_work():
    shaft = Scheme([Pair(f"B{x}", "revolute", (0, 1), (x, 0, 0)) for x in (0, 1)])
    assert str(analyse(shaft)) == "W = 1 (working: 1, local: 0), q = 5"
    hooke = loop(("revolute", ORIGIN, X), ("universal", ORIGIN, Y, Z), ("revolute", ORIGIN, X))
    assert str(analyse(hooke)) == "W = 1 (working: 1, local: 0), q = 3"
    arm = Scheme([Pair("A", "ball", (0, 1), ORIGIN), Pair("B", "revolute", (1, 2), Y)])
    assert str(analyse(arm)) == "W = 4 (working: 4, local: 0), q = 0"
    assert mobility_table(arm) == ()


# Small whole coordinates make parallel, coaxial and coincident pairs common.
points = st.tuples(*[st.integers(-2, 2)] * 3)
axes = st.sampled_from([X, X, Y, Z, (1, 1, 0), (1, -2, 2)])


@st.composite
def schemes(draw):
    n = draw(st.integers(1, 5))
    joined = [(draw(st.integers(0, i)), i + 1) for i in range(n)]
    chords = st.lists(st.integers(0, n), min_size=2, max_size=2, unique=True)
    joined += draw(st.lists(chords, min_size=1, max_size=3))
    kinds = st.sampled_from(["revolute"] * 6 + list(PAIR_KINDS))
    return Scheme(
        [Pair(i, draw(kinds), links, draw(points), draw(axes)) for i, links in enumerate(joined)]
    )


def equilibrium(scheme):
    """A second method, without loops: a row for each reaction, six columns for each link."""
    rows = []
    for pair in scheme.pairs:
        twists = [
            [*f.direction, *np.cross(pair.at, f.direction)]
            if f.move == "turn"
            else [0, 0, 0, *f.direction]
            for f in pair.freedoms
        ]
        sides = [(link == pair.links[1]) - (link == pair.links[0]) for link in scheme.links]
        rows += [np.kron(sides, w) for w in np.linalg.svd(twists)[2][PAIR_KINDS[pair.kind] :]]
    return np.array(rows)


@given(schemes())
@settings(max_examples=200)
def test_rank_counts_and_table_agree_with_statics(scheme):
    matrix = equilibrium(scheme)
    rank = np.linalg.matrix_rank(matrix, tol=1e-9)
    w, q = matrix.shape[1] - rank, matrix.shape[0] - rank
    assert w_and_q(scheme) == (w, q)
    assert 0 <= analyse(scheme).local <= w
    assert count(scheme).malyshev.value == count(scheme).ozol.value == q
    tables = mobility_table(scheme)
    used = [use.freedom for table in tables for use in table.uses]
    assert len(set(used)) == len(used) == len(scheme.freedoms) - w
    for table in tables:
        cells = sorted((each.move, each.axis) for each in table.uses + table.strains)
        assert cells == list(product(("slide", "turn"), "xyz"))
        assert {use.freedom for use in table.uses} | set(table.spare) == set(table.offered)


@given(schemes(), st.sampled_from([1e-6, 1e-3, 1e3]), points, points)
@settings(max_examples=60)
def test_units_origin_and_axes_do_not_matter(scheme, scale, origin, turn):
    turned = rotation(turn)
    pairs = [
        replace(
            pair,
            at=scale * (turned @ pair.at + 1e3 * np.array(origin)),
            axis=turned @ pair.axis,
            second_axis=turned @ replace(pair, kind="universal").freedoms[1].direction,
        )
        for pair in scheme.pairs
    ]
    assert analyse(Scheme(pairs)) == analyse(scheme)


@given(schemes(), points)
@settings(max_examples=60)
def test_misfit_vanishes_just_when_the_links_can_take_up_the_error(scheme, shift):
    pair = scheme.pairs[0]
    matrix = equilibrium(scheme)
    column = 6 * scheme.links.index(pair.links[1])
    demanded = np.zeros(len(matrix))
    held = 6 - PAIR_KINDS[pair.kind]
    demanded[:held] = matrix[:held, column + 3 : column + 6] @ shift
    fits = np.allclose(matrix @ np.linalg.lstsq(matrix, demanded, rcond=1e-9)[0], demanded)
    assert np.allclose(list(misfit(scheme, shifts={pair.name: shift}).values()), 0) == fits


def test_misfit_by_geometry():
    scheme = two_rods()
    rod = np.subtract(scheme.pair("C").at, scheme.pair("A").at)
    longer = {"C": 0.5 * rod / np.linalg.norm(rod)}
    gaps = misfit(scheme, shifts=longer)
    assert sorted(np.abs(list(gaps.values()))) == pytest.approx([0] * 6 + [0.5])
    gaps = misfit(slider_crank(), shifts=longer, tilts={"A": (0, 0, 1e-3)})
    assert {str(strain): gap for strain, gap in gaps.items()} == pytest.approx(
        {"along x": -1e-3 * rod[1], "about y": 0, "about z": 1e-3}
    )
    assert misfit(yawing().with_kinds(**CURE_1), longer, {"A": (0, 0, 1e-3)}) == {}


def test_search_finds_what_trying_each_scheme_finds():
    kinds = ["ball", "revolute", "cylindrical"]
    found = self_aligning(slider_crank(), dict.fromkeys("OAC", kinds))
    every = [slider_crank().with_kinds(O=o, A=a, C=c) for o, a, c in product(kinds, repeat=3)]
    determinate = [s for s in every if np.linalg.matrix_rank(equilibrium(s)) == len(equilibrium(s))]
    assert set(found) == set(determinate)
    freedoms = [count(scheme).f for scheme in found]
    assert freedoms == sorted(freedoms) and freedoms[0] == 7
    assert self_aligning(slider_crank(), {"A": ["ball"]}) == []


PIN = Pair("A", "revolute", (0, 1), ORIGIN)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Scheme([PIN, replace(PIN, name="B", links=(2, 3))]), "disconnected.*2, 3"),
        (lambda: replace(PIN, kind="hinge"), "unknown kind 'hinge'.*revolute"),
        (lambda: replace(PIN, axis=ORIGIN), "zero axis"),
        (lambda: replace(PIN, second_axis=ORIGIN), "zero axis"),
        (lambda: replace(PIN, kind="universal", second_axis=(-2, 0, 0)), "parallel"),
        (lambda: replace(PIN, at=(1, 2)), "three finite numbers"),
        (lambda: replace(PIN, at=(1, 2, np.nan)), "three finite numbers"),
        (lambda: replace(PIN, links=(1, 1)), "two different links"),
        (lambda: Scheme([]), "one or more pairs"),
        (lambda: Scheme([PIN, PIN]), "Two pairs are named A"),
        (lambda: Scheme([PIN], frame="base"), "No pair touches the frame"),
        (lambda: two_rods().with_kinds(Q="ball"), "no pair 'Q'"),
        (lambda: analyse("mill"), "Expected a spatial scheme"),
        (lambda: analyse(two_rods(), tolerance=-1), "tolerance"),
        (lambda: count(two_rods(), mobility=1.5), "whole number"),
        (lambda: misfit(two_rods(), shifts=[1, 2, 3]), "errors by pair"),
        (lambda: self_aligning(two_rods(), {"A": "ball"}), "List the kinds"),
        (lambda: self_aligning(two_rods(), dict.fromkeys("OACFHG", (*PAIR_KINDS,))), "limit"),
    ],
)
def test_bad_input_gets_a_sentence(call, words):
    with pytest.raises(MechkitError, match=words):
        call()
