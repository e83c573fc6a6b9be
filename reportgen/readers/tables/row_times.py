"""The time of each row of a table, in UTC.

`time_columns` picks the columns. Their dates are read here and their clocks in `time_of_day`, and
`readers.time_zones` brings the sum to UTC.
"""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from reportgen.readers.piece import Piece, Request
from reportgen.readers.tables import date_spellings, time_of_day
from reportgen.readers.tables.date_spellings import Times, add_seconds, calendar_days, full_year
from reportgen.readers.tables.labels import time_role
from reportgen.readers.tables.parsing import Table
from reportgen.readers.tables.time_columns import first_cell
from reportgen.readers.time_zones import LOCAL, Stamps, to_utc, zone_in
from reportgen.text import fold
from reportgen.words import _

_NUMBER = re.compile(r"\d+([.,]\d*)?(e\+?\d+)?", re.IGNORECASE)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?(?P<utc>Z|\+00:00)?)?")
_ORDER_IN_LABEL = {
    "dmy": r"\b(dd?|jj)[-/. ]mm?[-/. ](yy|aa)",
    "mdy": r"\bmm?[-/. ]dd?[-/. ]yy",
    "ymd": r"\b(yy|aa)+[-/. ]mm[-/. ](dd|jj)",
}
# By the order that `date_spellings.read_dates` reports.
_ORDER_NOTES = {
    "dmy": _("Dates are read as day/month/year."),
    "mdy": _("Dates are read as month/day/year."),
    "ymd": _("Dates are read as year/month/day."),
    "by year": _(
        "The dates have the day first in some years and the month first in others. Each year "
        "was read in the only order that fits it, and the result runs in sequence."
    ),
}
# By the scale that `date_spellings.from_numbers` reports.
_SCALE_NOTES = {
    "seconds since 1970": _("The times are numbers, read as seconds since 1970."),
    "milliseconds since 1970": _("The times are numbers, read as milliseconds since 1970."),
    "microseconds since 1970": _("The times are numbers, read as microseconds since 1970."),
    "nanoseconds since 1970": _("The times are numbers, read as nanoseconds since 1970."),
    "spreadsheet day numbers": _("The times are numbers, read as spreadsheet day numbers."),
    "MATLAB day numbers": _("The times are numbers, read as MATLAB day numbers."),
}


def read_times(
    table: Table, columns: list[int], request: Request, piece: Piece, zone: str | None
) -> Times:
    """The rows' times in UTC. `zone` is what the file says of its zone elsewhere, if anything."""
    return to_utc(*read_stamps(table, columns, request, piece, zone), request, piece)


def read_stamps(
    table: Table, columns: list[int], request: Request, piece: Piece, zone: str | None
) -> tuple[Stamps, str | None]:
    """The rows' times as they are written, and any zone that the file gives them."""
    label = fold(" ".join(f"{table.names[i]} {table.units[i]}" for i in columns))
    if len(columns) > 1:
        _repeat_dates(table, columns[0], columns[-1])
    stamps, clock_columns = _dates(table, columns, label, request, piece)
    if clock_columns:
        seconds, offset = time_of_day.from_columns(table, clock_columns, request)
        stamps = Stamps(add_seconds(stamps.time, seconds), offset, 86_400 in seconds)
    zone = zone_in(label) or _zone_in_column(table) or zone
    if zone == LOCAL and np.isnan(stamps.offset).all() and not request.settings.timezone:
        problem = "the times are local, and their zone is not given beyond doubt."
        raise request.ask(table.item, problem, 'timezone: "+10:00"', "timezone: Europe/Lisbon")
    return stamps, None if zone == LOCAL else zone


def _repeat_dates(table: Table, date: int, clock: int) -> None:
    """Fill in a date that is written once for all the rows of its day."""
    dates = table.frame[date]
    table.frame[date] = dates.where(table.frame[clock].isna(), dates.ffill())


def _zone_in_column(table: Table) -> str | None:
    """The zone that a column of its own gives; LOCAL unless every row agrees on a known one."""
    for index, name in enumerate(table.names):
        if time_role(name).quantity == "zone" and index in table.frame:
            zones = {zone_in(fold(text)) or LOCAL for text in set(table.texts(index)) - {""}}
            return zones.pop() if len(zones) == 1 else LOCAL
    return None


def _dates(
    table: Table, columns: list[int], label: str, request: Request, piece: Piece
) -> tuple[Stamps, list[int]]:
    """What the leading columns give, and the columns that are left for the time of day."""
    if len(columns) > 1 and time_role(table.names[columns[1]]).quantity == "yearday":
        return Stamps(_from_day_of_year(table, *columns[:2])), columns[2:]
    if len(columns) >= 3 and len(first_cell(table, columns[0]).removesuffix(".0")) <= 4:  # a year
        return Stamps(_from_year_month_day(table, *columns[:3])), columns[3:]
    return _from_one_column(table, columns[0], label, request, piece), columns[1:]


def _from_day_of_year(table: Table, year_column: int, day_column: int) -> Times:
    """Day 1 is 1 January, and a fraction is the time of day."""
    year, day = table.numbers(year_column)[0], table.numbers(day_column)[0]
    first = np.ones(len(year))
    return add_seconds(calendar_days(full_year(year), first, first), (day - 1) * 86_400)


def _from_year_month_day(
    table: Table, year_column: int, month_column: int, day_column: int
) -> Times:
    """Midnight of each date. A month is a number or a name."""
    year, day = table.numbers(year_column)[0], table.numbers(day_column)[0]
    month, is_word, _unit = table.numbers(month_column)
    if is_word.any():
        names = table.texts(month_column)[is_word]
        month[is_word] = names.map(lambda name: date_spellings.month_number(name) or np.nan)
    return calendar_days(full_year(year), month, day)


def _from_one_column(
    table: Table, column: int, label: str, request: Request, piece: Piece
) -> Stamps:
    """Dates, with or without a clock: as Parquet stores them, as numbers, or as text."""
    cells, first = table.frame[column], first_cell(table, column)
    if pd.api.types.is_datetime64_any_dtype(cells):
        if cells.dt.tz is None:
            return Stamps(cells.to_numpy("datetime64[s]"))
        return Stamps(cells.dt.tz_convert(None).to_numpy("datetime64[s]"), 0.0)
    if _NUMBER.fullmatch(first):
        return _from_numbers(table, column, label, piece)
    return _from_uniform_iso(cells, first) or _from_any_text(table, column, label, request, piece)


def _from_numbers(table: Table, column: int, label: str, piece: Piece) -> Stamps:
    """Times such as 2016101106, or counts from some origin. A guessed origin is noted."""
    time, scale, is_utc = date_spellings.from_numbers(table.numbers(column)[0], label)
    if scale:
        # Days since 1950 pass for early spreadsheet days.
        doubtful = scale.startswith("spreadsheet") and (time < np.datetime64("1985")).any()
        (piece.warnings if doubtful else piece.assumptions).append(_SCALE_NOTES[scale])
    return Stamps(time, 0.0 if is_utc else np.nan)


def _from_uniform_iso(cells: pd.Series, first: str) -> Stamps | None:
    """Times in ISO 8601 that are all of one length, or None.

    This common case is read ten times as fast as the general one.
    """
    iso = _ISO.fullmatch(first)
    if not (iso and pd.api.types.is_string_dtype(cells) and (cells.str.len() == len(first)).all()):
        return None
    if getattr(cells.dtype, "storage", None) == "pyarrow" and not iso["utc"]:
        with suppress(TypeError, ValueError):  # Arrow's own parser is eight times as fast again
            return Stamps(cells.astype("timestamp[s][pyarrow]").to_numpy("M8[s]"))
    parsed = pd.to_datetime(cells, format="ISO8601", errors="coerce", utc=True)
    if parsed.isna().any():
        return None
    return Stamps(parsed.dt.tz_convert(None).to_numpy("M8[s]"), 0.0 if iso["utc"] else np.nan)


def _from_any_text(table: Table, column: int, label: str, request: Request, piece: Piece) -> Stamps:
    """Split each cell into a date and a clock. The order of day and month is noted."""
    parts = [date_spellings.split_stamp(text) for text in table.texts(column)]
    codes, dates = pd.factorize(np.array([date for date, _clock in parts], object))
    given_order = request.settings.date_order or _order_in(label)
    try:
        days, order = date_spellings.read_dates(list(dates), given_order)
    except date_spellings.UndecidedOrderError as error:
        first, line = first_cell(table, column)[:40], int(table.frame.index[0])
        problem = f"in column '{table.names[column]}', which starts at '{first}', {error}"
        settings = "date_order: dmy", "date_order: mdy"
        raise request.ask(table.item, problem, *settings, line=line) from None
    if order:
        (piece.warnings if order == "by year" else piece.assumptions).append(_ORDER_NOTES[order])
    clocks = pd.Series([clock for _date, clock in parts], dtype=object)
    seconds, offset = time_of_day.from_texts(table, clocks, request)
    return Stamps(add_seconds(days[codes], seconds), offset, 86_400 in seconds)


def _order_in(label: str) -> str | None:
    """The order that a label such as "date (dd/mm/yyyy)" spells out."""
    return next((order for order, form in _ORDER_IN_LABEL.items() if re.search(form, label)), None)
