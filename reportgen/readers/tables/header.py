"""Find the header of a table, among titles, notes and units."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from reportgen.readers.tables.cells import SEPARATORS, SPACE, is_missing, number, split, trimmed
from reportgen.readers.tables.date_spellings import split_stamp
from reportgen.readers.tables.labels import Role, unit_of
from reportgen.readers.tables.thousands import grouped_number

_LOOK_AHEAD = 60  # lines of units and notes that may stand between the header and the data
_COMMENT = re.compile(r"\s*[#%](?![A-Z/0]+[!?]|N/A)")  # but #REF! is a spreadsheet's cell
# R's write.table starts each row with its number, in quotes and under no name.
_ROW_NAME = re.compile(r'"\d{1,7}".*[,;\s](-?[\d.]+|NA)([,;\s]|$)')
_DATE_THEN_CLOCK = re.compile(
    r"(?<=\d) +(?=\d{1,2}:\d\d)|(?<=:\d\d) +(?=[AaPp][Mm]\b|UTC\b|GMT\b|[+-]\d\d:?\d\d\b)"
)
_POWER = re.compile(r"(?i)[(\[]?[kmg]?(wh?|va)([ /].*)?[)\]]?")


@dataclass(frozen=True)
class Vocabulary:
    """What the reader of one subject looks for in a table, and the habits of its files."""

    identify: Callable[[str], Role]
    key: str  # the quantity that the header must name
    is_measured: Callable[[str], object]  # a column in which a number that is cut short matters
    is_extra: Callable[[str], object] = lambda _name: False  # loaded, though not identified
    is_unit: Callable[[str], object] = lambda cell: unit_of(cell) or _POWER.fullmatch(cell)
    is_note: Callable[[str], object] = lambda _line: False  # a line that only looks like a header
    # The names that every row has, and the size of the groups of fields that may follow them.
    cut: Callable[[list[str]], tuple[list[str], int]] = lambda names: (names, 0)
    optional_last: str | None = None  # a last column, in capitals, that rows may lack


@dataclass(frozen=True)
class Header:
    """Where a table starts, and what its columns are called."""

    line: int  # counted from 0
    first_row: int
    separator: str
    names: list[str]
    units: list[str]
    joins_clock: bool = False  # a space-separated time spans two fields under one name
    trailing: int = 0  # fields for each of the groups that follow the named columns


def join_clock(text: str) -> str:
    """Tie each clock time to its date, so that a split at spaces keeps them together."""
    return _DATE_THEN_CLOCK.sub("_", text)


def locate_header(lines: Sequence[str], vocabulary: Vocabulary) -> Header | None:
    """The first line that names the key quantity and has rows of data under it."""
    key = vocabulary.key
    best: tuple[int, Header] | None = None
    for index, line in enumerate(lines):
        if best and index >= best[1].first_row:
            if best[0] >= 100:
                break
            if not re.match(r"\W*[^\W\d]", line):
                continue
        if not re.search(r"[^\W\d]", line) or vocabulary.is_note(line):
            continue
        for separator, names in _readings(line):
            quantities = [vocabulary.identify(name).quantity for name in names]
            if key not in quantities or len(names) < 2:
                continue
            total, trailing = vocabulary.cut(names)
            if key not in quantities[: len(total)]:
                total, trailing = names, 0
            found = Header(index, index, separator, total, [""] * len(total), trailing=trailing)
            header = _with_rows(lines, found, quantities.index(key), vocabulary)
            score = len(set(quantities) - {None}) + 100 * bool({"time", "year"} & set(quantities))
            if header and (best is None or score > best[0]):
                best = (score, header)
    return best[1] if best else None


def _readings(line: str) -> list[tuple[str, list[str]]]:
    """The ways to split a line into names."""
    line = re.sub(r"^ *[#%]+ *", "", line)
    readings = [(mark, _mend(split(line, mark), mark)) for mark in SEPARATORS if mark in line]
    if "  " in line.strip():
        readings.append((SPACE, _mend(re.split(r"\s{2,}", line.strip()), SPACE)))
    if "\t" in line:  # tabs used to line columns up, not to separate them
        readings.append((SPACE, [cell for cell in split(line, "\t") if cell]))
    return readings


def _mend(cells: list[str], separator: str) -> list[str]:
    """Put back together the names that were split inside or before their brackets."""
    names: list[str] = []
    for cell in trimmed(cells):
        unclosed = names and names[-1].count("(") > names[-1].count(")") and ")" in cell
        if unclosed or (names and separator == SPACE and cell.startswith(("(", "["))):
            names[-1] += f"{separator.strip()} {cell}"
        else:
            names.append(cell)
    return names


def _with_rows(
    lines: Sequence[str], found: Header, key: int, vocabulary: Vocabulary
) -> Header | None:
    """A line of names with its units and its first row; None if no row follows it."""
    index, separator, names, units = found.line, found.separator, found.names, found.units
    following = [(n, lines[n]) for n in range(index + 1, len(lines)) if lines[n].strip(" \t,;|")]
    first = None
    for position, (at, line) in enumerate(following[:_LOOK_AHEAD]):
        if _COMMENT.match(line) or not re.search(r"\d", line.replace("s-1", "")):
            units = _units(line, separator, len(names), vocabulary) or units
            continue
        first = at if first is None else first
        fields = len(split(join_clock(line), separator))
        lead = [""] if fields == len(names) + 1 and _ROW_NAME.match(line) else []
        for joins in (False, True) if separator == SPACE else (False,):
            cells = split(join_clock(line) if joins else line, separator)
            cells = total_cells(cells, len(lead + names), found.trailing, separator)
            if _is_row(cells, lead + names, key + len(lead), separator, vocabulary.optional_last):
                above = (x for _, text in following[:position] for x in split(text, separator))
                stray = any(number(cell) is not None or _is_a_date(cell) for cell in above)
                start, names, units = first if stray else at, lead + names, lead + units
                return Header(index, start, separator, names, units, joins, found.trailing)
        units = _units(line, separator, len(names), vocabulary) or units
    return None


def _is_a_date(cell: str) -> bool:
    """Whether a cell starts with a date, or with a weekday and a date, as no unit does."""
    date = split_stamp(cell)[0]
    return bool(date) and len(cell[: cell.find(date)].split()) < 2


def _is_row(cells: list[str], names: list[str], key: int, separator: str, last: str | None) -> bool:
    lacks_last = names[-1].upper() == last and len(cells) == len(names) - 1
    if separator == SPACE and len(cells) != len(names) and not lacks_last:
        return False
    if len(cells) <= key or not any(re.search(r"\d", cell) for cell in cells):
        return False
    return is_missing(cells[key]) or grouped_number(cells[key].rstrip("kmcft ")) is not None


def _units(line: str, separator: str, count: int, vocabulary: Vocabulary) -> list[str] | None:
    line = re.sub(r"^ *[#%]+ *", "", line)
    cells = split(re.sub(r"\[\s+\]", "[]", line), separator)
    if not any(map(vocabulary.is_unit, cells)):
        return None
    if separator == SPACE and len(cells) < count:  # the time columns have no unit under them
        return [""] * (count - len(cells)) + cells
    return (cells + [""] * count)[:count]


def total_cells(cells: list[str], width: int, trailing: int, separator: str) -> list[str]:
    """A row without its trailing groups. Between spaces, part of one means that a field slipped."""
    if trailing and (separator != SPACE or (len(cells) - width) % trailing == 0):
        return cells[:width]
    return cells


def total_rows(body: str, width: int, trailing: int, separator: str) -> str:
    """The rows of a table without their trailing groups."""
    cells = (split(line, separator) for line in body.split("\n"))
    rows = (total_cells(row, width, trailing, separator) for row in cells)
    return "\n".join(separator.join(f'"{x}"' if separator in x else x for x in row) for row in rows)


def header_by_number(lines: Sequence[str], found: Header | None, column: str) -> Header | None:
    """A header that numbers the columns from 1, unless `column` is a name in the one found."""
    is_a_name = found and column in found.names and not _is_data(found.names)
    header = None if is_a_name else _numbered(lines)
    return header if header and column in header.names else None


def _numbered(lines: Sequence[str]) -> Header | None:
    for index, line in enumerate(lines):
        for separator in SEPARATORS:
            cells = fields_of(line, separator)
            if _is_data(trimmed(cells)) and not line.lstrip().startswith(("#", "%")):
                names = [str(n + 1) for n in range(len(cells))]
                return Header(index, index, separator, names, [""] * len(names), separator == SPACE)
    return None


def _is_data(cells: Sequence[str]) -> bool:
    """Whether cells are mostly values, and start as a row does, with a date or a number."""
    values = [bool(number(c) is not None or split_stamp(c)[0] or ":" in c) for c in cells]
    filled = sum(values) + sum(map(is_missing, cells))
    is_dated = any(split_stamp(cell)[0] for cell in cells)
    return sum(values) > 1 and filled > len(cells) / 2 and (values[0] or is_dated)


def fields_of(line: str, separator: str) -> list[str]:
    """The cells of a row. Between spaces, a date and its clock are one cell."""
    return split(join_clock(line) if separator == SPACE else line, separator)
