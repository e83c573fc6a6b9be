"""A table over height and period that is written as a list, with a row for each cell.

Hs from   Hs to   Tp from   Tp to   count            Hs     Tp    probability
0         1       4         6       12               0.5    5     0.12
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from reportgen import limits
from reportgen.errors import bad_input
from reportgen.readers.matrices.block import MatrixBlock, Row
from reportgen.readers.matrices.block_values import cell_numbers, doubts_of_decimals, is_total
from reportgen.readers.matrices.class_labels import Label, label
from reportgen.readers.matrices.edge_pairs import LOWER, UPPER, as_range, without_edge_words
from reportgen.readers.names import identify
from reportgen.readers.tables.cells import SEPARATORS, SPACE, head_lines, split, trimmed
from reportgen.text import fold
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Array
from reportgen.words import _

OCCURRENCE = re.compile(
    r"\b(counts?|n|no|number|records|hours|occ\w*|ocurr\w*|prob\w*|fre[qc]\w*|per ?cent\w*|pct|"
    r"share|fraction|weight)\b|%"
)
OUTPUT = re.compile(r"\b(power|output|potencia|puissance|[km]?w)\b")
_DERIVED = re.compile(
    r"cumul|exceed|energy|peak|\bhz\b|/ ?m\b|\b(bin|class|state|case) (n|no|number)\b"
)
_COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?]|N/A)")  # but #REF! is a spreadsheet's cell
_ROW_COUNTS = ("n", "no", "number")  # these may only count rows, so any other name goes first
_LEAST_FILLED = 0.1  # the share of the table that a list gives; our assumption


@dataclass(frozen=True)
class ClassList:
    """Where a list starts, and which of its columns hold what."""

    line: int
    separator: str
    names: list[str]
    hs: list[int]  # one column, or the lower and the upper edge
    period: list[int]
    value: int
    above: str


@dataclass(frozen=True)
class ListValues:
    """A list's content, and its words as a block would have them."""

    hs: list[Label]
    periods: list[Label]
    values: Array  # NaN where the list has no row
    words: MatrixBlock
    assumptions: list[str]


def find_list(text: str, value_name: re.Pattern[str]) -> ClassList | None:
    """The first header that names a height, a period and the values, and no time."""
    lines = head_lines(text)[:30]
    for at, line in enumerate(lines):
        for separator in SEPARATORS:
            spaced = re.sub(r"\s+(?=[(\[])", "", line) if separator == SPACE else line
            names = trimmed(split(spaced.lstrip("#"), separator))
            if not 3 <= len(names) <= 30 or any(map(label, names)):
                continue
            meanings = [identify(without_edge_words(name)).quantity for name in names]
            hs = _axis(names, [n for n, x in enumerate(meanings) if x == "hs"])
            kind = next((x for x in (*PERIODS, "tm", "period") if x in meanings), "")
            period = _axis(names, [n for n, x in enumerate(meanings) if x == kind])
            others = {n: _words(x) for n, x in enumerate(names) if n not in (*hs, *period)}
            others = {n: x for n, x in others.items() if not _DERIVED.search(x)}
            values = [n for n, x in others.items() if value_name.search(x)]
            values.sort(key=lambda n: others[n].strip(".") in _ROW_COUNTS)
            below = next((x for x in lines[at + 1 :] if re.search(r"\d", x)), "")
            fits = len(split(below, separator)) >= len(names)
            if hs and period and values and fits and not {"time", "year"} & set(meanings):
                above = "\n".join(lines[:at])
                found = ClassList(at + 1, separator, names, hs, period, values[0], above)
                return found if _is_in_classes(text, found) else None
    return None


def _is_in_classes(text: str, found: ClassList) -> bool:
    """Whether a list's heights and periods recur from row to row, as classes do.

    Typical seas, of each month say, all have their own values.
    """
    rows = [split(line, found.separator) for line in head_lines(text)[found.line :]]
    hs, period = found.hs[0], found.period[0]
    full = (row for row in rows if len(row) > max(hs, period))
    cells = {(row[hs], row[period]) for row in full if label(row[hs])}
    heights, periods = ({cell[n] for cell in cells} for n in (0, 1))
    return bool(cells) and len(cells) >= _LEAST_FILLED * len(heights) * len(periods)


def _words(name: str) -> str:
    return fold(name).replace("_", " ")


def _axis(names: Sequence[str], columns: list[int]) -> list[int]:
    """The lower and upper edges among the columns of a quantity, or else its one column."""
    lower, upper = ([n for n in columns if x.search(_words(names[n]))] for x in (LOWER, UPPER))
    if len(lower) == len(upper) == 1 and lower != upper:
        return [*lower, *upper]
    return columns if len(columns) == 1 else []


def read_list(path: Path, text: str, found: ClassList, may_add: bool) -> ListValues:
    """The cells of a list. If `may_add`, a cell that other columns divide is their sum."""
    if text.count("\n") > limits.GRID_CELLS:
        raise bad_input(path, _("over the limit of {most:,} cells.", most=limits.GRID_CELLS))
    rows = _rows(path, text, found)
    written = [(line, [row[found.value]]) for line, row in rows]
    numbers, assumptions = cell_numbers(path, written)
    # Only output needs this doubt: shares are scaled to their sum, so a misreading cancels.
    if not (may_add or assumptions):
        labels = [row[n] for _line, row in rows for n in (*found.hs, *found.period)]
        assumptions = doubts_of_decimals(written, labels)
    cells: dict[tuple[str, str], float] = {}
    seen, unlabelled = set(), []
    for (line, row), value in zip(rows, numbers[:, 0], strict=True):
        key = _class_of(row, found.hs), _class_of(row, found.period)
        rest = tuple(cell for n, cell in enumerate(row) if may_add and n != found.value)
        if not all(key):
            unlabelled.append((line, key, value))
        elif (key, rest) in seen:
            raise bad_input(path, _("this sea state is listed twice. Keep one row."), line)
        else:
            seen.add((key, rest))
            cells[key] = np.nansum([cells[key], value]) if key in cells else value
    if len(cells) < len(seen):
        assumptions.append(_("Rows of the list with the same height and period are added up."))
    for line, (hs, period), value in unlabelled:
        parts = [x for (h, p), x in cells.items() if hs in ("", h) and period in ("", p)]
        if not np.isclose(np.nansum(parts), value, rtol=0.01):
            problem = _("this row lacks its height or period, and is no total. Give it both.")
            raise bad_input(path, problem, line)
    (down, heights), (across, periods) = (_classes(path, {k[n] for k in cells}) for n in (0, 1))
    if len(heights) * len(periods) > limits.GRID_CELLS:
        raise bad_input(path, _("over the limit of {most:,} cells.", most=limits.GRID_CELLS))
    values = np.full((len(heights), len(periods)), np.nan)
    for (hs, period), value in cells.items():
        values[down[hs], across[period]] = np.nansum([values[down[hs], across[period]], value])
    return ListValues(heights, periods, values, _as_grid(found, rows), assumptions)


def _rows(path: Path, text: str, found: ClassList) -> list[Row]:
    """The rows of the list, without notes and labelled totals."""
    rows = []
    for line, content in enumerate(text.split("\n")[found.line :], found.line + 1):
        row = split(content, found.separator)
        if _COMMENT.match(content) or not any(map(label, row)):
            continue
        if any(is_total(cell) and not re.search(r"\d", cell) for cell in row[: found.value]):
            continue
        if len(row) <= max(found.value, *found.hs, *found.period) or any(row[len(found.names) :]):
            problem = _("this row does not have a value under each name. Complete or remove it.")
            raise bad_input(path, problem, line)
        for name in (_class_of(row, found.hs), _class_of(row, found.period)):
            if name and label(name) is None:
                problem = _(
                    "'{cell}' is not a height or a period. Write a value (1.5) or a range (1.5-2).",
                    cell=name[:40],
                )
                raise bad_input(path, problem, line)
        rows.append((line, row))
    if not rows:
        raise bad_input(path, _("the list has no rows under its names."), found.line)
    return rows


def _class_of(row: Sequence[str], columns: Sequence[int]) -> str:
    return as_range(*(row[n] for n in columns)) if len(columns) == 2 else row[columns[0]]


def _classes(path: Path, names: set[str]) -> tuple[dict[str, int], list[Label]]:
    """The place of each name, and the classes in order. Ranges that no row has are put in."""
    ends = {name: (one.low, one.high) for name in names if (one := label(name))}
    keys = {name: tuple(np.nan_to_num(pair, nan=-1)) for name, pair in ends.items()}
    order = sorted({keys[name]: Label(*pair) for name, pair in ends.items()}.items())
    if len(order) < 2:
        raise bad_input(path, _("the list needs at least two heights and two periods."))
    classes, places = [order[0][1]], {order[0][0]: 0}
    for (_key, before), (key, after) in pairwise(order):
        if before.low != before.high and after.low - before.high > 0.1 + 1e-9:
            classes.append(Label(before.high, after.low))
        places[key] = len(classes)
        classes.append(after)
    return {name: places[key] for name, key in keys.items()}, classes


def _as_grid(found: ClassList, rows: Sequence[Row]) -> MatrixBlock:
    """A list's names and labels as a block, in which `axes` finds units and the kind of period."""
    names = [without_edge_words(found.names[axis[0]]) for axis in (found.hs, found.period)]
    cells = [(line, [row[found.hs[0]], row[found.value]]) for line, row in rows]
    around = f"{found.above}\n({re.sub(r'.*[(_ ]|[)]', '', found.names[found.value])})"
    return MatrixBlock([], cells, found.line, " / ".join(names), around, False)


def lone_edge(found: ClassList, columns: Sequence[int]) -> str | None:
    """Which edge of its class an axis of one column gives, if its name says."""
    name = _words(found.names[columns[0]]) if len(columns) == 1 else ""
    return "lower" if LOWER.search(name) else "upper" if UPPER.search(name) else None
