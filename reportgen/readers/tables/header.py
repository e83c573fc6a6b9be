"""Find the header of a table of wave data, among titles, notes and units."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from reportgen.readers.names import Meaning, unit_of
from reportgen.readers.tables.cells import SEPARATORS, SPACE, is_missing, number, split, trimmed
from reportgen.readers.tables.irregular import partitions

_LOOK_AHEAD = 60  # lines of units and notes that may stand between the header and the data
_COMMENT = re.compile(r"\s*[#%](?![A-Z/0]+[!?]|N/A)")  # but #REF! is a spreadsheet's cell
# R's write.table starts each row with its number, in quotes and under no name.
_ROW_NAME = re.compile(r'"\d{1,7}".*[,;\s](-?[\d.]+|NA)([,;\s]|$)')
# A name, its CF standard name, a description and a unit.
_NOTE_ON_A_COLUMN = re.compile(r"\s*[#%]\s*\w+[;,\t|]\s*sea_surface_\w+[;,\t|]\s*[\w-]+ \w")
_DATE_THEN_CLOCK = re.compile(
    r"(?<=\d) +(?=\d{1,2}:\d\d)|(?<=:\d\d) +(?=[AaPp][Mm]\b|UTC\b|GMT\b|[+-]\d\d:?\d\d\b)"
)

Identify = Callable[[str], Meaning]


@dataclass(frozen=True)
class Header:
    """Where a table starts, and what its columns are called."""

    line: int  # counted from 0
    first_row: int
    separator: str
    names: list[str]
    units: list[str]
    joins_clock: bool = False  # a space-separated time spans two fields under one name
    trailing: int = 0  # fields for each of the partitions that follow the named columns


def join_clock(text: str) -> str:
    """Tie each clock time to its date, so that a split at spaces keeps them together."""
    return _DATE_THEN_CLOCK.sub("_", text)


def find_header(lines: Sequence[str], identify: Identify, key: str = "hs") -> Header | None:
    """The first line that names the key quantity and has rows of data under it."""
    best: tuple[int, Header] | None = None
    for index, line in enumerate(lines):
        if best and index >= best[1].first_row:
            if best[0] >= 100:
                break
            if not re.match(r"\W*[^\W\d]", line):
                continue
        if not re.search(r"[^\W\d]", line) or _NOTE_ON_A_COLUMN.match(line):
            continue
        for separator, names in _readings(line):
            quantities = [identify(name).quantity for name in names]
            if key not in quantities or len(names) < 2:
                continue
            total, trailing = partitions.cut(names)
            if key not in quantities[: len(total)]:
                total, trailing = names, 0
            header = _with_rows(lines, index, separator, total, quantities.index(key), trailing)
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
    lines: Sequence[str], index: int, separator: str, names: list[str], key: int, trailing: int
) -> Header | None:
    units = [""] * len(names)
    following = [(n, lines[n]) for n in range(index + 1, len(lines)) if lines[n].strip(" \t,;|")]
    first = None
    for position, (at, line) in enumerate(following[:_LOOK_AHEAD]):
        if _COMMENT.match(line) or not re.search(r"\d", line.replace("s-1", "")):
            units = _units(line, separator, len(names)) or units
            continue
        first = at if first is None else first
        fields = len(split(join_clock(line), separator))
        lead = [""] if fields == len(names) + 1 and _ROW_NAME.match(line) else []
        for joins in (False, True) if separator == SPACE else (False,):
            cells = split(join_clock(line) if joins else line, separator)
            cells = partitions.total_cells(cells, len(lead + names), trailing, separator)
            if _is_row(cells, lead + names, key + len(lead), separator):
                stray = [text for _, text in following[:position] if _has_values(text, separator)]
                start = first if stray else at
                return Header(index, start, separator, lead + names, lead + units, joins, trailing)
        units = _units(line, separator, len(names)) or units
    return None


def _has_values(line: str, separator: str) -> bool:
    return any(number(cell) is not None for cell in split(line, separator))


def _is_row(cells: list[str], names: list[str], key: int, separator: str) -> bool:
    if separator == SPACE:
        lacks_tide = names[-1].upper() == "TIDE" and len(cells) == len(names) - 1  # NDBC in 2000
        if len(cells) != len(names) and not lacks_tide:
            return False
    if len(cells) <= key or not any(re.search(r"\d", cell) for cell in cells):
        return False
    return is_missing(cells[key]) or number(cells[key].rstrip("kmcft ")) is not None


def _units(line: str, separator: str, count: int) -> list[str] | None:
    line = re.sub(r"^ *[#%]+ *", "", line)
    cells = split(re.sub(r"\[\s+\]", "[]", line), separator)
    if not any(map(unit_of, cells)):
        return None
    if separator == SPACE and len(cells) < count:  # the time columns have no unit under them
        return [""] * (count - len(cells)) + cells
    return (cells + [""] * count)[:count]
