"""Each row's time of day, as seconds after midnight and an offset from UTC in seconds.

Either is NaN where a row does not give it.
"""

import numpy as np
import pandas as pd

from reportgen.readers.piece import Request
from reportgen.readers.tables.date_spellings import read_clock
from reportgen.readers.tables.labels import time_role
from reportgen.readers.tables.parsing import Table
from reportgen.waves.theory import Array

_MOST_UNKNOWN_ZONES = 0.05  # up to this share of rows, they are taken as slips: our assumption


def from_columns(table: Table, columns: list[int], request: Request) -> tuple[Array, Array]:
    """Read a clock and perhaps AM or PM; or hours and perhaps minutes and seconds."""
    hours, not_numbers, _unit = table.numbers(columns[0])
    twelve_hour = time_role(table.names[columns[-1]]).quantity == "meridiem"
    if twelve_hour or not_numbers.sum() > np.isfinite(hours).sum():
        texts = table.texts(columns[0]) + (table.texts(columns[-1]) if twelve_hour else "")
        seconds, offset = from_texts(table, texts, request)
        return np.where(texts == "", np.nan, seconds), offset
    hours = _as_hours(hours, alone=len(columns) == 1)
    seconds = np.where((hours >= 0) & (hours <= 24), hours * 3600, np.nan)
    for column, seconds_each in zip(columns[1:], (60, 1), strict=False):
        part = table.numbers(column)[0]
        seconds = seconds + np.where((part >= 0) & (part < 60), part * seconds_each, np.nan)
    return seconds, np.full(len(seconds), np.nan)


def from_texts(table: Table, texts: pd.Series, request: Request) -> tuple[Array, Array]:
    """Read clocks such as 13:30 or 1:30 PM AEST. An empty text is midnight."""
    codes, distinct = pd.factorize(texts)
    clocks = [read_clock(text) for text in distinct]
    seconds = np.array([clock.seconds for clock in clocks])[codes]
    unknown_zone = np.array([bool(clock.unknown_zone) for clock in clocks])[codes]
    if unknown_zone.any() and not request.settings.timezone:
        if unknown_zone.mean() > _MOST_UNKNOWN_ZONES:
            name = str(clocks[codes[unknown_zone][0]].unknown_zone).upper()
            problem = f"the time zone '{name}' is unknown, or means more than one thing."
            raise request.ask(table.item, problem, 'timezone: "-05:00"', "timezone: America/Lima")
        seconds[unknown_zone] = np.nan
    return seconds, np.array([clock.offset_seconds for clock in clocks])[codes]


def _from_six_digits(values: Array, known: Array) -> Array:
    """Hours from 0, 30000 and 213000; or from seconds of the day, as 0, 10800 and 77400."""
    minutes, seconds = known // 100 % 100, known % 100
    is_clock = ((minutes < 60) & (seconds < 60)).mean() > 0.95
    is_rounder_as_seconds = (known % 300 == 0).all() and (minutes % 5 != 0).any()
    if (known <= 86_400).mean() > 0.95 and (not is_clock or is_rounder_as_seconds):
        return values / 3600
    minutes, seconds = values // 100 % 100, values % 100
    hours = values // 10_000 + minutes / 60 + seconds / 3600
    return np.where((minutes < 60) & (seconds < 60), hours, np.nan)


def _as_hours(values: Array, alone: bool) -> Array:
    """Hours from a column of numbers. `alone` says that no column of minutes follows it."""
    known = values[np.isfinite(values)]
    if not len(known):
        return values
    if alone and (known > 2400).mean() > 0.2:
        return _from_six_digits(values, known)
    if alone and (known > 24).mean() > 0.2:  # 0, 300, 2130
        return np.where(values % 100 < 60, values // 100 + values % 100 / 60, np.nan)
    if 0 < known.max() < 1:  # a spreadsheet's fraction of a day
        return np.rint(values * 1440) / 60
    return values
