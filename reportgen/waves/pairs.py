"""Each pair of height and period once. A rounded record repeats most of its pairs."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from reportgen.waves.theory import Array, Indices, distinct, totals

_MOST_CELLS = 4_000_000  # of heights by periods, for a table of them to be quicker than sorting


@dataclass(frozen=True)
class Pairs:
    """Pair n is of `heights[row[n]]` and `periods[column[n]]`. They ascend by height first."""

    heights: Array
    periods: Array
    row: Indices
    column: Indices
    weight: Array

    @classmethod
    def of(cls, hs: Array, period: Array, weight: Array) -> Self:
        """The distinct pairs of some rows, each with the summed weight of its rows."""
        (heights, row), (periods, column) = distinct(hs), distinct(period)
        cell, size = row * len(periods) + column, len(heights) * len(periods)
        if size > min(_MOST_CELLS, 20 * len(cell)):
            cells, pair = distinct(cell)
        else:
            is_met = np.zeros(size, bool)
            is_met[cell] = True
            cells, pair = np.flatnonzero(is_met), np.cumsum(is_met, dtype=np.intp)[cell] - 1
        row, column = np.divmod(cells, len(periods))
        return cls(heights, periods, row, column, totals(pair, weight, len(cells)))
