"""Each arrow of the mobility table, checked by the links' own twists and with no loop equations."""

from itertools import combinations

import numpy as np
import pytest

from mechkit.chapters.structure.mill import CURE_1, CURE_2, five_pins, two_rods
from mechkit.mobility import PAIR_KINDS, Pair, Scheme, mobility_table

X, Y, Z = np.eye(3)


def arrows(table):
    return {use.axis: (use.freedom.pair, use.link) for use in table.uses if use.stands_in}


@pytest.mark.parametrize("cure", [CURE_1, CURE_2])
def test_the_stand_swivels_to_take_up_the_rods_lengths(cure):
    first, second = mobility_table(two_rods().with_kinds(**cure, G="pin-in-slot"))
    assert arrows(first) == {"z": ("A", "2")}
    assert arrows(second) == {"y": ("G", "3"), "z": ("H", "4")}


def test_two_arrows_about_one_axis_take_two_links():
    assert arrows(*mobility_table(five_pins())) == {"y": ("C", "3"), "z": ("F", "4")}


def test_a_crank_that_pushes_a_slider_of_the_next_loop_names_no_link():
    scheme = Scheme(
        [
            Pair("O", "revolute", (0, 1), (0, 0, 0)),
            Pair("A", "revolute", (1, 2), (0, 1, 1)),
            Pair("C", "revolute", (2, 3), (0, 4, 0)),
            Pair("G", "prismatic", (3, 0), (0, 4, 0), Y),
            Pair("K", "prismatic", (3, 0), (0, 5, 0), Z),
        ]
    )
    (table,) = (table for table in mobility_table(scheme) if "K" in table.pairs)
    assert arrows(table) == {"y": ("O", None)}
    assert "← turn of O about x, through other links" in str(table)


def random_scheme(random):
    n = random.integers(1, 7)
    joined = [(random.integers(i + 1), i + 1) for i in range(n)]
    joined += [tuple(random.choice(n + 1, 2, replace=False)) for _ in range(random.integers(1, 4))]
    kinds = ["revolute"] * 6 + list(PAIR_KINDS)
    axes = [X, X, Y, Z, X + Y, random.normal(size=3)][: random.integers(2, 7)]
    pairs = [
        Pair(i, str(random.choice(kinds)), links, random.integers(-2, 3, 3), random.choice(axes))
        for i, links in enumerate(joined)
    ]
    return Scheme(pairs)


def link_turns(scheme, tables, arrow):
    """Each link's angular velocity when the arrow's freedom moves at a rate of 1.

    The freedoms spent before it keep the earlier loops shut, and the last one's halves parallel.
    """
    *earlier, table = tables
    spent = [use.freedom for each in earlier for use in each.uses]
    spent += [use.freedom for use in table.uses if use.move == "turn"]
    moving = [*spent, arrow.freedom]
    still_open = {each.closed_at for each in mobility_table(scheme)[len(tables) :]}
    blocks = []
    for pair in scheme.pairs:
        sides = [(link == pair.links[1]) - (link == pair.links[0]) for link in scheme.links]
        twists = [
            np.r_[f.direction, np.cross(pair.at, f.direction)]
            if f.move == "turn"
            else np.r_[0, 0, 0, f.direction]
            for f in moving
        ]
        own = np.transpose(twists) * [f.pair == pair.name for f in moving]
        rows = 0 if pair.name in still_open else 3 if pair.name == table.closed_at else 6
        blocks.append(np.hstack([np.kron(sides, np.eye(6)), -own])[:rows])
    matrix = np.vstack(blocks)
    solution = np.linalg.lstsq(matrix[:, :-1], -matrix[:, -1], rcond=None)[0]
    assert np.allclose(matrix @ np.r_[solution, 1], 0)
    turns = solution[: 6 * len(scheme.links)].reshape(-1, 6)[:, :3]
    return {"0": np.zeros(3), **dict(zip(scheme.links, turns))}


def test_every_arrow_names_a_link_of_its_loop_whose_turn_gives_that_slide():
    random, named, unnamed = np.random.default_rng(17), 0, 0
    for _ in range(400):
        scheme = random_scheme(random)
        tables, served = mobility_table(scheme), []
        for count, table in enumerate(tables, 1):
            pairs = [scheme.pair(name) for name in table.pairs]
            links = {link for pair in pairs for link in pair.links}
            base = min(links, key=lambda link: np.count_nonzero(scheme.paths[link]))
            for use in table.uses:
                unnamed += use.stands_in and not use.link
                if not use.link:
                    continue
                named += 1
                assert use.stands_in and use.link in links
                near, far = (pair.at for pair in pairs if use.link in pair.links)
                about, along = np.array(use.freedom.direction), "xyz".index(use.axis)
                turns = link_turns(scheme, tables[:count], use)
                turn = turns[use.link] - turns[base]
                for spin in (turn, (turn @ about) * about):
                    assert abs(np.cross(spin, np.subtract(far, near))[along]) > 1e-9
                served.append((use.link, about))
        for (link, about), (other, other_about) in combinations(served, 2):
            assert link != other or np.linalg.norm(np.cross(about, other_about)) > 1e-9
    assert named > 300 and unnamed < named / 8
