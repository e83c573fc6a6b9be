"""Sea states that repeat are looked up once, and count as often as they occur."""

import numpy as np
import pytest

from reportgen.devices.matrix import PowerMatrix
from reportgen.waves import pairs


@pytest.mark.parametrize("most_cells", [0, 100], ids=["sorted", "by a table"])
def test_pairs_ascend_and_gather_their_weights(monkeypatch, most_cells):
    monkeypatch.setattr(pairs, "_MOST_CELLS", most_cells)
    hs, period = np.array([2, 1, 2, 2, 3.0]), np.array([9, 9, 7, 9, 8.0])
    found = pairs.Pairs.of(hs, period, np.array([1, 2, 4, 8, 16.0]))
    rows = zip(found.heights[found.row], found.periods[found.column], found.weight, strict=True)
    assert [*rows] == [(1, 9, 2), (2, 7, 4), (2, 9, 9), (3, 8, 16)]


@pytest.mark.parametrize(
    ("lookup", "expected"),
    [("bilinear", [17.5, 0, 0, 0, 0, 43.75]), ("nearest", [10, 0, 0, 0, 20, 80])],
)
def test_the_output_of_pairs_is_interpolated_inside_the_matrix_and_zero_outside(lookup, expected):
    matrix = PowerMatrix(np.array([1, 3.0]), np.array([6, 10.0]), np.array([[10, 20], [40, 80.0]]))
    heights, periods = np.array([1.5, 2, 5]), np.array([6, 9, 11, 13, np.nan])
    of_hs, of_period = np.array([0, 2, 0, 0, 0, 1]), np.array([0, 0, 3, 4, 2, 1])
    output = matrix.output_of_pairs_kw(heights, periods, of_hs, of_period, lookup)
    assert output == pytest.approx(expected)
