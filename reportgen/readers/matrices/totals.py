"""Take a block's unlabelled totals out, once their numbers prove them to be totals."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from reportgen.readers.matrices.block import MatrixBlock
from reportgen.readers.matrices.class_labels import label, run_in_order
from reportgen.readers.tables.cells import number, trimmed
from reportgen.waves.theory import Array

# A cell's marks are decimal marks, or else those before three digits group thousands.
_READINGS: tuple[Callable[[str], str], ...] = (
    lambda cell: cell,
    lambda cell: re.sub(r"(?<=\d)[.,](?=\d{3}\b)", "", cell),
)


def without_unlabelled_totals(grid: MatrixBlock) -> MatrixBlock:
    """The block without the rows and last columns that only add the others up."""
    grid = _without_false_labels(grid)
    columns = [n for n, cell in enumerate(grid.header) if label(cell)]
    rows = [(line, cells) for line, cells in grid.rows if any(cells)]
    if len(columns) < 2:
        return grid

    def body(cells: Sequence[str]) -> list[str]:
        return [cells[n + 1] if n + 1 < len(cells) else "" for n in columns]

    classed = [cells for _line, cells in rows if label(cells[0])]
    # With no cell for its label, the last row's first total stands where a label would.
    if len(classed) > 2 and classed[-1] is rows[-1][1]:
        above = [*zip(*map(body, classed[:-1]), strict=True)]
        shorter = len(trimmed(classed[-1])) < max(len(trimmed(cells)) for cells in classed[:-1])
        if _are_totals(classed[-1][: len(columns)], above, exactly=not shorter):
            rows, classed = rows[:-1], classed[:-1]
    by_column = [*zip(*map(body, classed), strict=True)]
    rows = [row for row in rows if row[1][0] or not _are_totals(body(row[1]), by_column)]
    named = len(trimmed(grid.header)) + 1
    beyond = range(named, max((len(trimmed(cells)) for cells in classed), default=0))
    extra = [[cells[n] if n < len(cells) else "" for cells in classed] for n in beyond]
    if all(_are_totals(cells, [*map(body, classed)]) for cells in extra if any(cells)):
        rows = [(line, cells[:named]) for line, cells in rows]
    return replace(grid, rows=rows)


def _without_false_labels(grid: MatrixBlock) -> MatrixBlock:
    """Blank a last label that is out of order and heads totals, as a 0 or the grand total may."""
    columns = [n for n, cell in enumerate(grid.header) if label(cell)]
    rows = [(line, cells) for line, cells in grid.rows if cells and label(cells[0])]
    if len(columns) < 3 or len(rows) < 3 or min(len(x) for _line, x in rows) <= columns[-1] + 1:
        return grid
    body = [[cells[n + 1] for n in columns] for _line, cells in rows]
    header, (last, totals) = list(grid.header), rows[-1]
    if _ends_in_totals([header[n] for n in columns], body):
        header[columns[-1]] = ""
    if _ends_in_totals([cells[0] for _line, cells in rows], [*zip(*body, strict=True)]):
        totals = ["", *totals[1:]]
    rows = [(line, totals if line == last else cells) for line, cells in grid.rows]
    return replace(grid, header=header, rows=rows)


def _ends_in_totals(axis: Sequence[str], lines: Sequence[Sequence[str]]) -> bool:
    """Whether an axis's last label is out of order, and each line along it ends in its sum."""
    labels = [one for cell in axis if (one := label(cell))]
    is_odd = run_in_order(labels[:-1]) and not run_in_order(labels)
    return is_odd and _are_totals([x[-1] for x in lines], [x[:-1] for x in lines], exactly=True)


def _are_totals(
    cells: Sequence[str], parts: Sequence[Sequence[str]], exactly: bool = False
) -> bool:
    """Whether each cell is the sum of its parts, or that sum's share or running total."""
    if len(cells) != len(parts) or not parts:
        return False
    for reading in _READINGS:
        totals, values = _numbers(cells, reading), np.array([_numbers(x, reading) for x in parts])
        sums = values.sum(axis=1)
        if not 0 < sums.sum() < np.inf:
            continue
        # Each printed part may be rounded by half of its last digit. Whole counts are not.
        places = max(len(re.sub(r"^[^.,]*[.,]?|\D", "", reading(x))) for row in parts for x in row)
        is_rounded = places or abs(sums.sum() - 100) < 5 or abs(sums.sum() - 1000) < 20
        slack = 0.5 * 10.0**-places * (values.shape[1] + 1) if is_rounded else 0
        slack = min(slack, 0.05 * sums.max())
        shares = 100 * sums / sums.sum()
        forms = [(sums, slack), (sums.cumsum(), 2 * slack), (shares, 0.51), (shares.cumsum(), 0.51)]
        if any(np.allclose(totals, x, 1e-6, within) for x, within in forms[: 1 if exactly else 4]):
            return True
    return False


def _numbers(cells: Sequence[str], reading: Callable[[str], str]) -> Array:
    return np.array([number(reading(re.sub(r"[\s'’%]", "", cell))) or 0.0 for cell in cells])
