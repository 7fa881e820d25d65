from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import ConvexHull
from scipy.stats import qmc

from mechkit.fourbar import FourBar, Zone, diagram
from mechkit.fourbar.diagram import CELLS, CLOSING, Section
from mechkit.fourbar.lengths import T_ROWS

AXES = ["ad", "ac", "cd"]


def area(corners):
    x, y = corners.T
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def as_set(corners):
    return set(map(tuple, np.round(corners, 9).tolist()))


def bar_at(point):
    c, d, a = point
    return FourBar(a, 1, c, d)


def test_the_double_crank_triangle_of_the_paper():
    triangle = Section(FourBar(1, 1, 2, 1)).cells()[-1, -1, 1]
    assert as_set(triangle) == {(0, 1), (1, 2), (0, 3)}


@given(st.sampled_from(AXES), st.sampled_from([1.0, 0.5, 2.0]) | st.floats(0.1, 0.9))
def test_cells_tile_the_possible_part_and_hold_their_own_zone(axes, other):
    section = Section(FourBar(other, 1, other, other), *axes)
    cells = section.cells()
    assert sum(map(area, cells.values())) == pytest.approx(area(section.figure(CLOSING)))
    for signs, corners in cells.items():
        for point in 0.9 * corners + 0.1 * corners.mean(axis=0):
            assert FourBar(*section.lengths_at(point)).zone == CELLS[signs]


def test_polyhedra_have_the_volumes_found_by_sampling():
    points = 3 * qmc.Sobol(3, seed=0).random(8192)
    counts = Counter(bar.signs for bar in map(bar_at, points) if bar.modes)
    for signs in CELLS:
        faces = diagram.solid(diagram.cell_conditions(signs), 3)
        hull = ConvexHull(np.vstack(faces))
        assert hull.volume == pytest.approx(27 * counts[signs] / len(points), abs=0.1)
        sides = sum(len(face) for face in faces) / 2
        assert len(as_set(np.vstack(faces))) - sides + len(faces) == 2  # Euler: no face is missing


def test_impact_faces_and_edges():
    faces = diagram.impact_faces(3)
    assert len(faces) == 6
    for signs, corners in faces.items():
        bar = bar_at(corners.mean(axis=0))
        assert (bar.signs, bar.modes) == (signs, {"crank-rocker", "double-rocker"})
    edges = diagram.edges(3)
    assert len(edges) == 6
    for ordering, ends in edges.items():
        bar = bar_at(ends.mean(axis=0))
        assert (bar.ordering, bar.zone) == (ordering, Zone.SPECIAL)


@pytest.mark.parametrize(("c", "pieces"), [(2, (4, 15, 12)), (1, (1, 6, 6)), (0.5, (4, 15, 12))])
def test_each_ordering_is_a_point_a_segment_or_an_area_of_its_section(c, pieces):
    section = Section(FourBar(1, 1, c, 1))
    dimensions = Counter()
    for ordering in section.orderings():
        corners = section.figure(diagram.ordering_conditions(ordering))
        assert FourBar(*section.lengths_at(corners.mean(axis=0))).ordering == ordering
        dimensions[min(len(corners), 3)] += 1
    assert (dimensions[1], dimensions[2], dimensions[3]) == pieces


def test_there_are_75_orderings_each_with_an_example_that_moves():
    assert len(diagram.orderings()) == 31 + 13 + 31
    for ordering in diagram.orderings():
        bar = diagram.ordering_example(ordering)
        assert bar.ordering == ordering and bar.modes


def test_snapping_prefers_a_corner_then_a_line():
    section = Section(FourBar(1, 1, 2.3, 1))
    assert section.snap((1.04, 2.32), T_ROWS, 0.1) == pytest.approx((1, 2.3))
    assert FourBar(*section.lengths_at(section.snap((2.01, 3.37), T_ROWS, 0.1))).signs == (0, 1, 1)
    assert section.snap((3, 3), T_ROWS, 0.1) == pytest.approx((3, 3))
