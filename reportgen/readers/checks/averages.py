"""Averages whose rows are an hour or so apart, and would pass for the weather of those hours."""

import numpy as np

from reportgen.readers.piece import Piece
from reportgen.waves.calendar import HOUR
from reportgen.waves.theory import Array, Indices, totals
from reportgen.words import _

_MONTH_HOURS = 26 * 24  # from the last hour of one month's day to the first of the next
_FEWEST_MONTHS = 3
_FEWEST_TURNS = 12  # our assumption: so many do not fall at one hour by chance
_MOST_TURNS = 500


def join_hours_of_months(whole: Piece) -> None:
    """Join a month's hours into one row where each month has a single day.

    ERA5's monthly means by hour of day come in that form.
    """
    is_first = np.append(True, np.diff(whole.time) > _MONTH_HOURS * HOUR)
    first = np.flatnonzero(is_first)
    if len(first) < _FEWEST_MONTHS or len(whole.time) < 1.5 * len(first):
        return
    last = np.append(first[1:], len(whole.time)) - 1
    if (whole.time[last] - whole.time[first] >= 24 * HOUR).any():
        return
    month = np.cumsum(is_first) - 1
    means = {name: _mean(name, column, month) for name, column in whole.values.items()}
    whole.drop(~is_first, _("joined into one row for its month"))
    whole.values = means
    whole.warn(
        "The record has only one day in each month, as monthly means by hour of day have. Each "
        "such day is used as one row. Averages smooth out storms and understate the mean power: "
        "download the hourly data."
    )


def _mean(name: str, column: Array, group: Indices) -> Array:
    known, count = np.isfinite(column), int(group[-1]) + 1

    def mean(values: Array) -> Array:
        sums = totals(group, np.where(known, values, 0), count)
        return np.asarray(sums / totals(group, known, count))

    if name.endswith("direction"):
        angle = np.radians(column)
        return np.degrees(np.arctan2(mean(np.sin(angle)), mean(np.cos(angle)))) % 360
    return np.sqrt(mean(column**2)) if name.endswith("hs") else mean(column)


def warn_of_filled_hours(whole: Piece) -> None:
    """Warn of hourly rows that were filled in from daily or monthly values.

    Such values, repeated or interpolated, turn at one hour of the day only.
    """
    hs, time = whole.values["hs"], whole.time
    moves = np.flatnonzero(np.diff(hs))
    rises = hs[moves + 1] > hs[moves]
    turns = np.flatnonzero(rises[1:] != rises[:-1])
    if len(turns) < _FEWEST_TURNS:
        return
    turns = turns[:: len(turns) // _MOST_TURNS + 1]
    start, end = moves[turns] + 1, moves[turns + 1]  # the level rows of each crest or trough
    if np.median(time[end + 1] - time[end]) > 6 * HOUR:
        return  # the analysis warns of rows that are so far apart
    hour = (time[start] - time[start].astype("M8[D]")) // HOUR
    level_hours = (time[end] - time[start]) / HOUR
    holds = (np.arange(24)[:, None] - hour) % 24 <= level_hours
    if holds.mean(axis=1).max() > 0.95:
        whole.warn(
            "The heights turn at one hour of the day only, as daily or monthly values do when they "
            "are repeated or interpolated to fill the hours. If those values are averages, they "
            "smooth out storms and understate the mean power."
        )
