"""Decide which columns of a table hold the time."""

import re
from collections.abc import Mapping, Sequence

import pandas as pd

from reportgen.readers.tables.date_spellings import read_clock, split_stamp
from reportgen.readers.tables.labels import Role
from reportgen.readers.tables.parsing import Table
from reportgen.text import fold

PARTS = ("year", "month", "day", "hour", "minute", "second", "yearday", "meridiem")
# In a column that is named as a time: 6, 0630, 6.5, 6h30 or 06:30:00+10:00.
_ANY_CLOCK = re.compile(r"\d{1,4}(\.\d+)?|\d{1,2}[:h]\d*(:[\d.]+)?\s*(\D*|[+-][\d:]+)")
# In any other column, only what can be nothing else: 6:30 or 06:30:00 PM.
_SURE_CLOCK = re.compile(r"\d{1,2}:\d\d(:\d\d)?( ?[AaPp][Mm])?")


def time_columns(table: Table, meanings: Sequence[Role]) -> list[int]:
    """The columns that make up the time, from the largest unit to the smallest.

    They are year, month and day; or year and day of the year; or a date. The time of day follows,
    unless the date's own cells hold it. The list is empty if the table has no time.
    """
    parts = _named_parts(meanings)
    dates, clocks = _dates_and_clocks(table, meanings)
    time_of_day = _time_of_day(table, meanings, parts, clocks)
    if {"year", "month", "day"} <= parts.keys() and (time_of_day or not dates):
        seconds = [parts["second"]] if "second" in parts and len(time_of_day) == 2 else []
        return [parts["year"], parts["month"], parts["day"], *time_of_day, *seconds]
    if {"year", "yearday"} <= parts.keys() and not dates:
        return [parts["year"], parts["yearday"], *time_of_day]
    dates = dates or _unnamed_dates(table, parts)
    if stamps := [column for column in dates if _has_clock(table, column)]:
        # A forecast has the time of its run too, beside the time for which it is valid.
        return [min(stamps, key=lambda column: "valid" not in fold(table.names[column]))]
    return [dates[0], *time_of_day] if dates else []


def first_cell(table: Table, column: int) -> str:
    """The first cell of a column that is not empty, if there is one near the top."""
    cells = _top_cells(table, column)
    return str(cells.iloc[0]).strip() if len(cells) else ""


def _top_cells(table: Table, column: int) -> pd.Series:
    return table.frame[column].head(50).dropna()


def _named_parts(meanings: Sequence[Role]) -> dict[str, int]:
    """The column that is best named for each of the PARTS that the table has."""
    found: dict[str, int] = {}
    for index, meaning in enumerate(meanings):
        part = meaning.quantity
        if part == "month" and "month" in found and "hour" in found:
            part = "minute"  # the second MM of YY MM DD hh mm
        if part in PARTS and (part not in found or meaning.rank < meanings[found[part]].rank):
            found[part] = index
    return found


def _dates_and_clocks(table: Table, meanings: Sequence[Role]) -> tuple[list[int], list[int]]:
    """The columns that are named as a date or a time, sorted by what they hold. UTC comes first."""
    named = [column for column, meaning in enumerate(meanings) if meaning.quantity == "time"]
    named.sort(key=lambda column: not re.search("utc|gmt", fold(table.names[column])))
    clocks = [column for column in named if _ANY_CLOCK.fullmatch(first_cell(table, column))]
    dates = [column for column in named if column not in clocks and first_cell(table, column)]
    for column in [n for n in dates if len(dates) > 1 and _is_six_digit_clock(table, n, dates)]:
        dates.remove(column)
        clocks.append(column)
    if dates and "local" in fold(table.names[dates[0]]):  # a local date goes with a local clock
        clocks.reverse()
    return dates, clocks


def _is_six_digit_clock(table: Table, column: int, dates: list[int]) -> bool:
    """Whether a column holds 30000 for 03:00:00, which alone would pass for a spreadsheet's day."""
    cells = table.texts(column).head(50)
    cells = cells[cells != ""]
    if not cells.str.fullmatch(r"\d{1,6}").all() or cells.astype(int).max() > 240_000:
        return False
    others = [first_cell(table, n) for n in dates if n != column]
    jumps = cells.astype(int).diff().abs().max() >= 500
    return bool(jumps or (column != dates[0] and all(len(cell) >= 8 for cell in others)))


def _time_of_day(
    table: Table, meanings: Sequence[Role], parts: Mapping[str, int], clocks: list[int]
) -> list[int]:
    """A named clock, or hour and minute, or a clock under any name. AM or PM may follow."""
    if clocks:
        columns = clocks[:1]
    elif "hour" in parts:
        columns = [parts[part] for part in ("hour", "minute") if part in parts]
    else:
        headed = [column for column in table.frame if column < len(meanings)]
        columns = [n for n in headed if _SURE_CLOCK.fullmatch(first_cell(table, n))][:1]
    if len(columns) == 1 and "meridiem" in parts:
        columns.append(parts["meridiem"])
    return columns


def _unnamed_dates(table: Table, parts: Mapping[str, int]) -> list[int]:
    """Those of the first two columns, and of one named "day", whose cells are dates."""
    candidates = [n for n in (0, 1, parts.get("day")) if n is not None and n in table.frame]
    return [n for n in candidates if re.search(r"\d\D.*\D\d", split_stamp(first_cell(table, n))[0])]


def _has_clock(table: Table, column: int) -> bool:
    """Whether a column of dates also gives a time other than midnight."""
    clocks = (split_stamp(str(cell))[1] for cell in _top_cells(table, column))
    return any(read_clock(text).seconds > 0 for text in clocks)
