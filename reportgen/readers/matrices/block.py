"""Find the block of a table over height and period, among titles and notes.

Occurrence at the buoy (%)      the text around it
Hs/Tp    4-6   6-8   8-10       the corner, then the header
0-1       12    20      3       the rows, each led by its label
1-2        5    41     19
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from reportgen.readers.matrices.class_labels import label, run_in_order
from reportgen.readers.matrices.edge_pairs import with_ranges
from reportgen.readers.tables.cells import SEPARATORS, SPACE, head_lines, number, split

Row: TypeAlias = tuple[int, list[str]]  # a line's number in the file, and its cells

_SPACE_IN_LABEL = re.compile(r"(?<=\d) ([-–]) (?=\d)|(?<=[<>≤≥]) ")  # "2 - 4" and "> 14"
_NEAR = 4  # the rows' labels start within this many rows of the header, and columns of the margin


@dataclass(frozen=True)
class MatrixBlock:
    """A block of cells as it stands in the file."""

    header: list[str]
    rows: list[Row]  # from the label on
    header_line: int
    corner: str
    around: str  # the text above and beside the block
    spaced: bool

    @property
    def row_labels(self) -> list[str]:
        """The first cell of each row."""
        return [cells[0] for _line, cells in self.rows if cells]


def find_grid(text: str, at_face_value: bool = False) -> MatrixBlock | None:
    """The first row of class labels that has labelled rows under it.

    Every separator is tried. Spaces are the last resort; then the earliest and longest block wins.
    `at_face_value` joins no edges, and fits a header to its rows by their width alone.
    """
    lines = head_lines(text)
    found = [grid for mark in SEPARATORS if (grid := _first_grid(lines, mark, at_face_value))]
    return min(found, key=lambda g: (g.spaced, g.header_line, -len(g.rows)), default=None)


def has_classes(text: str) -> bool:
    """Whether a text is plainly such a table: the labels of both axes run in order."""
    grid = find_grid(text)
    return grid is not None and all(
        run_in_order([found for cell in axis if (found := label(cell))])
        for axis in (grid.header, grid.row_labels)
    )


def _first_grid(lines: Sequence[str], separator: str, at_face_value: bool) -> MatrixBlock | None:
    """The first block that shows when the lines are split in one way."""
    spaced = separator == SPACE
    if spaced:
        lines = [_SPACE_IN_LABEL.sub(r"\1", line) for line in lines]
    rows = [split(line, separator) for line in lines]
    rows = rows if at_face_value else with_ranges(rows, spaced)
    for index, row in enumerate(rows):
        if _is_header(row) and (grid := _grid_under(rows, index, spaced, at_face_value)):
            return grid
    return None


def _is_header(row: Sequence[str]) -> bool:
    """Whether a row is mostly class labels, or is led by a corner such as Hs/Tp."""
    cells = [cell for cell in row if cell]
    if sum(bool(label(cell)) for cell in cells) >= max(2, 0.6 * (len(cells) - 2)):
        return True
    numbered = len(cells) > 2 and all(re.search(r"\d", cell) for cell in cells[1:3])
    return numbered and len(re.split(r"[/\\]", cells[0])) == 2 and len(cells[0]) < 20


def _grid_under(
    rows: list[list[str]], index: int, spaced: bool, at_face_value: bool
) -> MatrixBlock | None:
    """The block that one of the rows heads, if there is one."""
    below = [(n + 1, cells) for n, cells in enumerate(rows) if n > index and any(cells)]
    if not below:
        return None
    width = len(below[0][1])
    header = _with_one_corner(rows[index], width, at_face_value) if spaced else rows[index]
    side = _label_column(below)
    if header is None or side is None or len(header[side + 1 :]) < 2:
        return None
    body = [(line, cells[side:]) for line, cells in below]
    used = [n for n, (_line, cells) in enumerate(body) if _is_data(cells)]
    start, end = used[0], used[-1] + 1
    if start > 1:  # only one line, of an axis's name or units, may follow the header
        return None
    # An axis may be named in the corner, under it, or to the left of the labels.
    beside = [cell for _line, cells in below[:end] for cell in cells[:side]]
    under = [" ".join(cells) for _line, cells in body[:start]]
    return MatrixBlock(
        header=header[side + 1 :],
        rows=body[start:end],
        header_line=index + 1,
        corner=" / ".join(filter(None, [*beside, *under, *header[: side + 1]])),
        around="\n".join(" ".join(filter(None, cells)) for cells in rows[:index]),
        spaced=spaced,
    )


def _with_one_corner(header: list[str], width: int, at_face_value: bool) -> list[str] | None:
    """Fit a header that was split at spaces to its rows: the corner is any number of words."""
    words = len(header) - width + 1
    lead = next((n for n, cell in enumerate(header) if re.search(r"^\W*\d", cell)), 0)
    first = [one for cell in header[lead : lead + 2] if (one := label(cell))]
    if lead and len(first) == 2 and all(map(label, header[lead:])) and not at_face_value:
        class_in_corner = lead == words - 1 and 0 < first[0].high < first[1].high
        corner_over_values = lead > words and not re.search(r"(?i)tot|sum|all|%", header[lead - 1])
        if class_in_corner or corner_over_values:  # the rows are short, or end in totals
            words = lead
    if words < 0 or any(map(label, header[: max(words - 1, 0)])):
        return None
    return [" ".join(header[:words]), *header[words:]]


def _label_column(below: Sequence[Row]) -> int | None:
    """The first column in which several of the rows under the header have a class label."""
    for column in range(_NEAR):
        found = [cells[column] for _line, cells in below[:_NEAR] if column < len(cells)]
        if sum(bool(label(cell)) for cell in found) > 1:
            return column
    return None


def _is_data(cells: Sequence[str]) -> bool:
    """Whether a row has a class label, or several numbers as a row of totals has."""
    if cells and label(cells[0]):
        return True
    return sum(number(cell) is not None for cell in cells) > 1
