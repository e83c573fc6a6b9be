"""Tables in which no header names a height: columns by number, or an error that says why."""

import re
from collections.abc import Sequence

import numpy as np

from reportgen.errors import InputError
from reportgen.readers.archives import Item
from reportgen.readers.names import Identify, identify
from reportgen.readers.piece import NoWavesError, Request, no_waves, some
from reportgen.readers.tables.cells import SEPARATORS, head_lines, number, split
from reportgen.readers.tables.date_spellings import split_stamp
from reportgen.readers.tables.header import Header, fields_of, header_by_number
from reportgen.readers.wave_tables.columns import no_height
from reportgen.text import fold
from reportgen.words import _

_MOST_COLUMNS = 200


def by_numbers(lines: Sequence[str], found: Header | None, meaning: Identify) -> Header | None:
    """A header that numbers the columns from 1, if the height is given by such a number."""
    numbers = [str(n) for n in range(1, _MOST_COLUMNS + 1)]
    height = next((name for name in numbers if meaning(name).quantity == "hs"), None)
    return header_by_number(lines, found, height) if height else None


def ask_for_numbers(item: Item, lines: Sequence[str], request: Request) -> NoWavesError | None:
    """The error that shows each column by number; None unless the table lacks names."""
    header = header_by_number(lines, None, "1")
    if header is None:
        return None
    rows = [fields_of(line, header.separator) for line in lines]
    width, start = len(header.names), header.first_row
    above = rows[:start]
    is_named = any(identify(cell).quantity == "hs" for row in above for cell in row)
    if is_named or any(len(row) >= max(2, width - 1) for row in above):
        return None
    rows = [row for row in rows[start:] if len(row) == width]
    shown = [f"{n} = {cell.replace('_', ' ')}" for n, cell in enumerate(rows[0], 1)]
    problem = _(
        "the file has no header line. Its columns start: {columns}. Give them by number. The line "
        "below is a guess: check it, and write te, tz or tm01 unless the period is the peak one.",
        columns=some(shown, 20),
    )
    return NoWavesError(*request.ask(item, problem, _guess(rows)).args)


def _guess(rows: list[list[str]]) -> str:
    """The time from the look of the cells, then the first height and period that could be such."""
    first = rows[0]
    time = [n for n, cell in enumerate(first) if split_stamp(cell)[0] or re.match(r"\d\d?:", cell)]
    if not time and re.fullmatch(r"(19|20)\d\d", first[0]):
        time = [0]
    if len(time) == 1 and first[time[0]].isdigit():  # more whole numbers follow a year or a day
        most = 5 if len(first[time[0]]) == 4 else 2 if len(first[time[0]]) == 8 else 1
        for n in range(time[0] + 1, min(time[0] + most, len(first) - 2)):
            if time[-1] == n - 1 and all(row[n].isdigit() for row in rows):
                time.append(n)
    typical = {
        n: np.median(values)
        for n in range(len(first))
        if n not in time and (values := [v for row in rows if (v := number(row[n])) is not None])
    }
    hs = next((n for n, value in typical.items() if 0.05 <= value <= 6), None)
    shortest = 3.4 * typical[hs] ** 0.5 if hs is not None else 2  # a steepness of 1/18
    period = next((n for n, value in typical.items() if n != hs and shortest <= value <= 20), None)
    times = ", ".join(str(n + 1) for n in time) or "NUMBER"
    height, tp = ("NUMBER" if n is None else n + 1 for n in (hs, period))
    return f"columns: {{time: {f'[{times}]' if len(time) > 1 else times}, hs: {height}, tp: {tp}}}"


def no_header(item: Item, text: str, request: Request) -> InputError:
    """Say what the file holds in place of waves."""
    lines = [line for line in head_lines(text) if line.strip(" \t,;")]
    rows = [max((split(line, mark) for mark in SEPARATORS[:4]), key=len) for line in lines]
    rows = [row if len(row) > 1 else line.split() for row, line in zip(rows, lines, strict=True)]
    start = next((n for n, row in enumerate(rows) if _is_numeric(row)), len(rows))
    labelled = [row for row in rows[:start] if len(row) > 1]
    if error := ask_for_numbers(item, lines, request):
        return error
    if not labelled:
        what = "has no header line" if start < len(rows) else "holds no table"
        return no_waves(item, f"the file {what}. Start it with the columns' names: time,hs,tp")
    width = len(rows[start]) if start < len(rows) else len(labelled[0])
    names = next((row for row in labelled if len(row) == width), labelled[-1])
    if not _names_a_time(names):  # a table of places may stand above the record
        names = next((row for row in reversed(rows) if _names_a_time(row)), names)
    if height := next((name for name in names if identify(name).quantity == "hs"), None):
        at, below = names.index(height), rows[rows.index(names) + 1 :]
        cells = [row[at] for row in below if len(row) == len(names) and re.search(r"\d", str(row))]
        if cells and all(number(cell) is None for cell in cells):
            problem = _(
                "'{cell}' in column '{name}' is not a height. Write plain numbers, or name the "
                "right column.",
                cell=some(cells[-1:]),
                name=some([height]),
            )
            return request.ask(item, problem, "columns: {hs: NAME}")
        if start == len(rows):
            return item.error(f"there are no rows of numbers under '{some([height])}'.")
        return item.error(
            f"the rows do not line up with the header ({some(names)}). Give every column one "
            "name, and separate names and values by the same character."
        )
    joined, found = " ".join(names).lower(), some(names)
    if re.search(r"wspd|wind", joined):
        found += ". It looks like a record of wind"
    elif re.search(r"power|flux", joined):
        found += ". Wave power alone is not enough: download the height and period too"
    return no_height(item, request, found)


def _names_a_time(row: Sequence[str]) -> bool:
    is_header = len(row) > 1 and not any(number(x) is not None or split_stamp(x)[0] for x in row)
    return is_header and any(fold(name) in ("time", "date") for name in row)


def _is_numeric(row: Sequence[str]) -> bool:
    return len(row) > 1 and sum(number(cell) is not None for cell in row) >= len(row) / 2
