"""Read a table over height and period: the part that scatter tables and power matrices share.

`block` finds the table in its file, `block_values` reads its numbers, `class_labels` its labels,
and `axes` tells which way round it is and in what units. `class_list` reads one written as a list.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from reportgen import limits
from reportgen.errors import bad_input
from reportgen.readers.archives import unpacked
from reportgen.readers.matrices import axes, class_list
from reportgen.readers.matrices.block import MatrixBlock, find_grid, has_classes
from reportgen.readers.matrices.block_values import BlockValues, read_values
from reportgen.readers.matrices.class_labels import Label, as_ranges, label, largest, run_in_order
from reportgen.readers.names import METRES, identify
from reportgen.readers.piece import converted_to_metres
from reportgen.readers.tables import thousands
from reportgen.readers.tables.cells import number, sheets, trimmed
from reportgen.waves.theory import Array
from reportgen.words import _

_MOST_ROWS = 490  # a block is looked for in a file's first 500 lines only
_HIGHEST_M = 30
_MOST_BYTES = 64 * limits.MIB
_SEVERAL = _("it holds several tables. Keep one, or name its sheet with 'sheet:'.")


@dataclass(frozen=True)
class Binned:
    """Values over height (rows, in metres) and period (columns), in the file's order."""

    hs: list[Label]
    periods: list[Label]
    values: Array  # NaN where a cell is blank
    period: str | None
    text: str
    assumptions: list[str]
    doubts: tuple[str, ...] = ()  # those of a power matrix's assumptions that may be wrong


def read_binned(
    path: Path,
    sheet: str | None,
    rows: str | None,
    length_unit: str | None,
    how_to_orient: str,
    of_power: bool = False,
    at_face_value: bool = False,
) -> Binned:
    """Read a table in either orientation. `rows` says what its rows are, if the user did.

    `at_face_value` reads as release 0.1 did, without the guards against a misreading. It tells a
    doubtful table from a broken one, and its numbers must not be used.
    """
    texts = _texts(path, sheet)
    value_name = class_list.OUTPUT if of_power else class_list.OCCURRENCE
    lists = [(text, one) for text in texts if (one := class_list.find_list(text, value_name))]
    lists = [pair for pair in lists if not (at_face_value or _is_a_title(*pair))]
    others = [text for text in texts if not any(text is listed for listed, _one in lists)]
    if lists and not any(map(has_classes, others)):
        if len(lists) > 1:
            raise bad_input(path, _SEVERAL)
        text, found = lists[0]
        listed = class_list.read_list(path, text, found, may_add=not of_power)
        hs = as_ranges(listed.hs, class_list.lone_edge(found, found.hs))
        periods = as_ranges(listed.periods, class_list.lone_edge(found, found.period))
        block = BlockValues(hs, periods, listed.values, listed.assumptions, (*listed.assumptions,))
        return _in_metres(path, listed.words, block, length_unit, of_power)
    grid = _only_grid(path, others, at_face_value)
    if of_power and grid.spaced:
        grid = _under_any_title(grid, others)
    block = read_values(path, grid, of_power, at_face_value)
    if not at_face_value and _is_headed_by_values(grid, block, of_power):
        problem = _(
            "this line holds values, not the labels of classes. Start the table with a row of "
            "periods, as in Hs/Tp,5,7,9, and head any totals with 'Total'."
        )
        raise bad_input(path, problem, grid.header_line)
    if of_power and not others[-1].endswith("\n") and _ends_abruptly(block.values):
        cut = _("The matrix's last value is far below those beside it: its file may be cut short.")
        block = replace(block, assumptions=[*block.assumptions, cut], doubts=(*block.doubts, cut))
    rows = rows or axes.what_rows_are(path, grid, block.down, block.across, how_to_orient)
    if rows == "period":
        block = replace(block, down=block.across, across=block.down, values=block.values.T)
    edge = axes.labelled_edge(grid)
    block = replace(block, down=as_ranges(block.down, edge), across=as_ranges(block.across, edge))
    return _in_metres(path, grid, block, length_unit, of_power)


def _is_a_title(text: str, found: class_list.ClassList) -> bool:
    """Whether the names of a list, such as "Hs Te Power", in truth stand over a block."""
    grid = find_grid(text)
    if grid is None or grid.header_line <= found.line or not has_classes(text):
        return False
    return label(grid.corner) is None or len(trimmed(grid.header)) >= len(found.names)


def _under_any_title(grid: MatrixBlock, texts: Sequence[str]) -> MatrixBlock:
    """The block itself, where a title such as "Mark 2 3" was taken for its header."""
    for text in texts:
        lower = find_grid(text, at_face_value=True)
        if lower and lower.header_line > grid.header_line:
            corner, across = label(lower.corner), [x for x in map(label, lower.header) if x]
            if (corner is None or corner.high == 0) and run_in_order(across):
                return lower
    return grid


def _is_headed_by_values(grid: MatrixBlock, block: BlockValues, of_power: bool) -> bool:
    """Whether the corner is a row's label, and the header that row's values.

    Output often rises along a row as labels do. Then the corner tells: it is the class before the
    first row's. A corner of 0 only fills the cell.
    """
    corner = label(grid.corner)
    if corner is None:
        return False
    if not any(map(run_in_order, (block.across, block.across[:-1]))):
        return True
    classes = [corner, *block.down]
    if not (of_power and corner.high > 0 and len(classes) > 2 and run_in_order(classes)):
        return False
    steps = np.abs(np.diff([np.nanmean([one.low, one.high]) for one in classes]))
    return bool(steps[0] <= steps[1:].max() + 1e-9)


def _ends_abruptly(values: Array) -> bool:
    """Whether the last cell seems cut short, by being far below both of its neighbours.

    A number that has lost a digit is a tenth of itself; the limit of a fifth is our assumption.
    """
    if min(values.shape) < 2 or values[-1, -1] == 0:
        return False
    return bool(np.nan_to_num(values[-1, -1]) < np.minimum(values[-1, -2], values[-2, -1]) / 5)


def _in_metres(
    path: Path, grid: MatrixBlock, block: BlockValues, length_unit: str | None, of_power: bool
) -> Binned:
    """The table of a block that has its heights down the side."""
    hs, periods, assumptions = block.down, block.across, list(block.assumptions)
    unit = length_unit or axes.height_unit(grid)
    if unit != "m" and unit in METRES:
        _refuse_grouped_heights(path, grid, hs, _HIGHEST_M / METRES[unit])
        hs = [Label(one.low * METRES[unit], one.high * METRES[unit]) for one in hs]
        assumptions.append(converted_to_metres(unit))
    _require_a_real_sea(path, hs, periods)
    kind, doubts = axes.period_kind(grid), block.doubts if of_power else ()
    return Binned(hs, periods, block.values, kind, _description(grid), assumptions, doubts)


def _refuse_grouped_heights(
    path: Path, grid: MatrixBlock, hs: Sequence[Label], most: float
) -> None:
    """Refuse a class of 1,500 mm, which has been read as 1.5 mm."""
    labels = " ".join([*grid.header, *(cells[0] for _line, cells in grid.rows if cells)])
    edges = {edge for one in hs for edge in (one.low, one.high)}
    written = [x for x in re.findall(r"\d+(?:[.,]\d+)?", labels) if number(x) in edges]
    for cell in written:
        if thousands.doubtful([cell], most):
            raise bad_input(path, thousands.in_doubt(cell, "Hs"))


def _texts(path: Path, sheet: str | None) -> list[str]:
    with unpacked([path]) as items:
        if any(x.kind == "text" and x.path.stat().st_size > _MOST_BYTES for x in items):
            problem = _(
                "over the limit of {most:,} MiB for a table of height by period.",
                most=_MOST_BYTES // limits.MIB,
            )
            raise bad_input(path, problem)
        return [text for item in items for text in sheets(item, sheet).values()]


def _only_grid(path: Path, texts: Sequence[str], at_face_value: bool) -> MatrixBlock:
    """The one table that a file, its sheets or its archive's members hold."""
    found = [(text, grid) for text in texts if (grid := find_grid(text, at_face_value))]
    if any(text.count("\n") > _MOST_ROWS for text, _grid in found):
        problem = f"over the limit of {_MOST_ROWS} rows for a table of height by period."
        raise bad_input(path, problem)
    if len(found) > 1:
        raise bad_input(path, _SEVERAL)
    if not found:
        problem = _(
            "no table of height by period was found. Put the periods along the first row, "
            "the heights down the first column, and 'Hs/Tp' or 'Hs/Te' in the corner."
        )
        raise bad_input(path, problem)
    grid = found[0][1]
    if _is_a_list(grid):
        problem = _(
            "this is a list of sea states. Name its columns Hs, Tp or Te, and 'count' or 'percent' "
            "(for a converter, 'power (kW)'), or lay it out as a table of height by period."
        )
        raise bad_input(path, problem)
    return grid


def _is_a_list(grid: MatrixBlock) -> bool:
    """Whether the header is in truth the first row of three columns, such as Hs, Tp and count."""
    above = [identify(word).quantity for word in grid.around.split("\n")[-1].split()]
    return len(grid.header) == 2 and "hs" in above and label(grid.corner) is not None


def _require_a_real_sea(path: Path, hs: Sequence[Label], periods: Sequence[Label]) -> None:
    """Refuse axes that can only be in some other unit. The bounds are our assumption."""
    if not (0 < largest(hs) <= _HIGHEST_M and 1 < largest(periods) <= 50):
        raise bad_input(
            path,
            f"its heights reach {largest(hs):g} m and its periods {largest(periods):g} s, which "
            "no sea has. State the unit in the corner, as in 'Hs (cm)/Tp (s)'.",
        )


def _description(grid: MatrixBlock) -> str:
    """The words that may give the values' unit, with "(%)" if the cells carry that sign."""
    percent = any(cell.endswith("%") for _line, cells in grid.rows for cell in cells)
    return f"{grid.around}\n{grid.corner}{' (%)' if percent else ''}"
