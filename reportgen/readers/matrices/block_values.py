"""Read the labels and the numbers of a block, without its totals."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from reportgen import limits
from reportgen.errors import InputError, bad_input
from reportgen.readers.matrices.block import MatrixBlock, Row
from reportgen.readers.matrices.class_labels import Label, label
from reportgen.readers.matrices.totals import without_unlabelled_totals
from reportgen.readers.tables import thousands
from reportgen.readers.tables.cells import is_missing, number, plain
from reportgen.text import fold
from reportgen.waves.theory import Array
from reportgen.words import _

_TOTAL = re.compile(r"tot|sum|som|all|tod[oa]s|%|occurr|cumul|acum|σ")
# The gap in 1 200 or 1'200, a percent sign, and cells that stand for next to nothing.
_NOT_THE_NUMBER = re.compile(r"(?<=\d)[\s'’](?=\d{3})|\s*%$|^idle$|^<0[.,]\d+$")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,]\d{3})+")  # 18,854 or 18.854
_POINTS_THEN_COMMA = re.compile(r"[\d.]+\.\d{3},\d+")  # 1.200,5
_COMMAS_THEN_POINT = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")  # 1,200 or 1,200.5
_POINTS_ALONE = re.compile(r"[1-9]\d{0,2}(\.\d{3})+")  # 1.200
_SURE_DECIMAL_COMMA = re.compile(r"\d+,(\d\d?|\d{4,})|(0|\d{4,}),\d+|[\d.]+\.\d{3},\d+")
_SURE_DECIMAL_POINT = re.compile(r"\d+\.(\d\d?|\d{4,})|0\.\d+|[\d,]+,\d{3}\.\d+")


@dataclass(frozen=True)
class BlockValues:
    """A block's content the way round that the file has it."""

    down: list[Label]
    across: list[Label]
    values: Array  # NaN where a cell is blank
    assumptions: list[str]
    doubts: tuple[str, ...] = ()  # those of the assumptions that may be wrong


def read_values(
    path: Path, grid: MatrixBlock, of_power: bool = False, at_face_value: bool = False
) -> BlockValues:
    """The classes of both axes, and the number in each cell."""
    whole, grid = grid, grid if at_face_value else without_unlabelled_totals(grid)
    across = _column_classes(path, grid)
    columns = list(across)
    down, rows = [], []
    for line, cells in grid.rows:
        if not any(cells):
            continue
        name, *row = cells
        if found := label(name):
            _require_full_row(path, grid, columns, row, line)
            down.append(found)
            rows.append((line, [row[n] for n in columns]))
        elif not is_total(name):
            raise _bad_label(path, name, line)
    comma_in_labels = of_power and _has_decimal_commas([*grid.header, *grid.row_labels])
    values, doubts = cell_numbers(path, rows, comma_in_labels, at_face_value)
    if of_power and not doubts:
        doubts = doubts_of_decimals(rows, [*grid.header, *grid.row_labels])
    assumptions = list(doubts)
    if _filled(grid) < _filled(whole):
        assumptions.append(_("Unlabelled numbers that add the others up are left out as totals."))
    return BlockValues(down, list(across.values()), values, assumptions, tuple(doubts))


def doubts_of_decimals(rows: Sequence[Row], labels: Sequence[str]) -> list[str]:
    """A doubt about output that is all written as 1,200, where no label shows the decimal mark."""
    cells = [plain(cell) for _line, row in rows for cell in row]
    found = thousands.doubtful([*cells, *labels])
    example = next((cell for cell in cells if cell in found), None)
    if example is None or not ("," in example or "0" in cells or _has_decimal_commas(labels)):
        return []
    doubt = _(
        "Numbers such as {example} are read as decimals. If they are thousands, remove the marks.",
        example=example,
    )
    return [doubt]


def _has_decimal_commas(labels: Sequence[str]) -> bool:
    """Whether labels are written as 0,5 and never as 0.5."""
    has_comma = any(map(_SURE_DECIMAL_COMMA.fullmatch, labels))
    return has_comma and not any("." in cell for cell in labels)


def _filled(grid: MatrixBlock) -> int:
    return sum(bool(cell) for _line, cells in grid.rows for cell in cells)


def _column_classes(path: Path, grid: MatrixBlock) -> dict[int, Label]:
    """The class of each column that has one. Any other column of numbers must be of totals."""
    classes = {n: found for n, cell in enumerate(grid.header) if (found := label(cell))}
    if len(classes) * len(grid.rows) > limits.GRID_CELLS:
        raise bad_input(path, f"over the limit of {limits.GRID_CELLS:,} cells.")
    for n, cell in enumerate(grid.header):
        unnamed_at_the_end = not cell and n >= len(classes)
        if n in classes or unnamed_at_the_end or is_total(cell):
            continue
        if any(label(row[n + 1]) for _line, row in grid.rows if len(row) > n + 1):
            raise _bad_label(path, cell, grid.header_line)
    if len(classes) < 2:
        raise _bad_label(path, grid.header[0], grid.header_line)
    return classes


def is_total(name: str) -> bool:
    """Whether a label heads totals."""
    return bool(_TOTAL.search(fold(name)))


def _bad_label(path: Path, cell: str, line: int) -> InputError:
    problem = _(
        "'{cell}' is not a height or a period. Write a value (1.5) or a range (1.5-2), and "
        "head any totals with 'Total'. Spreadsheets turn ranges such as 3-6 into dates.",
        cell=cell[:40],
    )
    return bad_input(path, problem, line)


def _require_full_row(
    path: Path, grid: MatrixBlock, columns: Sequence[int], row: Sequence[str], line: int
) -> None:
    """Refuse a row that stops before the last class, or runs on past the header."""
    named = max(n for n, cell in enumerate(grid.header) if cell) + 1
    short = len(row) <= columns[-1]
    if short or any(row[named:]):
        count = len(row) if short else sum(map(bool, row))
        problem = _(
            "the table is ragged: this row has {found} values for {named} columns. Give each cell "
            "a value, 0 if need be.",
            found=count,
            named=named,
        )
        raise bad_input(path, problem, line)


def cell_numbers(
    path: Path, rows: Sequence[Row], comma_in_labels: bool = False, at_face_value: bool = False
) -> tuple[Array, list[str]]:
    """The cells as numbers, and what was assumed of them.

    What a point or a comma means is judged from the whole table: 18,854 beside 170 is thousands,
    and beside 0,25 it is a decimal. So 1.250 beside 260,5 is thousands. Where the cells leave
    it open, `comma_in_labels` settles it. `at_face_value` does not ask whether the marks agree.
    """
    rows = [(n, [_NOT_THE_NUMBER.sub("", plain(x).lower()) for x in row]) for n, row in rows]
    cells = [cell for _line, row in rows for cell in row]
    marked = [cell for cell in cells if re.search(r"\d[.,]\d", cell)]
    has_counts = any(cell.isdigit() and int(cell) > 0 for cell in cells)
    all_thousands = bool(marked) and has_counts and all(map(_GROUPED.fullmatch, marked))
    decimal_point = any(map(_SURE_DECIMAL_POINT.fullmatch, marked))
    decimal_comma = any(map(_SURE_DECIMAL_COMMA.fullmatch, marked))
    pointed = [cell for cell in marked if _POINTS_ALONE.fullmatch(cell) and not at_face_value]
    has_both = bool(pointed) and any("," in cell for cell in marked)
    if has_both and comma_in_labels and not decimal_point:
        decimal_comma, all_thousands = True, False
    if has_both and decimal_comma == decimal_point:
        problem = _(
            "the table uses both points and commas, so '{cell}' could be a decimal or thousands. "
            "Write its numbers with one decimal mark and no mark for thousands.",
            cell=pointed[0],
        )
        raise bad_input(path, problem, next(line for line, row in rows if pointed[0] in row))
    if pointed and decimal_comma:
        rows = [(n, [x.replace(".", "") if x in pointed else x for x in row]) for n, row in rows]
    values = np.full((len(rows), len(rows[0][1])), np.nan)
    for n, (line, row) in enumerate(rows):
        ungrouped = (_without_thousands_marks(cell, all_thousands, decimal_point) for cell in row)
        values[n] = [_value(path, cell, line) for cell in ungrouped]
    if grouped := marked if all_thousands else pointed if decimal_comma else []:
        return values, [thousands.read_as_thousands(grouped[0])]
    return values, []


def _without_thousands_marks(cell: str, all_thousands: bool, decimal_point: bool) -> str:
    """A cell with at most a decimal mark, given what the table as a whole uses."""
    if all_thousands:
        return re.sub("[.,]", "", cell) if _GROUPED.fullmatch(cell) else cell
    if _POINTS_THEN_COMMA.fullmatch(cell):
        return cell.replace(".", "")
    if decimal_point and _COMMAS_THEN_POINT.fullmatch(cell):
        return cell.replace(",", "")
    return cell


def _value(path: Path, cell: str, line: int) -> float:
    """A cell's number, or NaN if it is blank. A spreadsheet's #N/A is an error, not a blank."""
    value = number(cell)
    if value is not None and 0 <= value < 1e15:
        return value
    if is_missing(cell) and not cell.startswith("#"):
        return np.nan
    problem = "is negative" if value is not None and value < 0 else "is not a number"
    raise bad_input(path, f"'{cell[:40]}' {problem}. Write 0 or more.", line)
