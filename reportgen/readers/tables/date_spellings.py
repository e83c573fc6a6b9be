"""Dates and clock times in the spellings that people and providers use."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from reportgen.text import fold
from reportgen.waves.theory import Array

Times: TypeAlias = NDArray[np.datetime64]
NO_TIME = np.datetime64("NaT", "s")

_MONTH_STEMS = (
    "jan ene", "feb fev", "mar", "apr abr avr", "may mai", "jun juin",
    "jul juil", "aug ago aou", "sep set", "oct out", "nov", "dec dic dez",
)  # fmt: skip
_WORD = r"[^\W\d_]{3,10}\.?"
_DAY = r"\d{1,2}(?:st|nd|rd|th|er)?"
_DATE = re.compile(
    rf"\d{{4}}[-/. _]+\d{{1,2}}[-/. _]+\d{{1,2}}|\d{{1,2}}[-/. ]+\d{{1,2}}[-/. ]+(?:\d{{4}}|\d\d)"
    rf"|\d{{4}}[-/. ]*{_WORD}[-/. ]*\d{{1,2}}"
    rf"|{_DAY}(?: de |[-/. ]*){_WORD}(?: de |[-/., ]*)(?:\d{{4}}|\d\d)"
    rf"|{_WORD}[-/ ]*{_DAY}[-/, ]+\d{{4}}|\d{{8}}",
    re.IGNORECASE,
)
_CLOCK = re.compile(
    r"(?:(\d{1,2})(?:[:h.]? ?(\d\d)(?:[:m.]?(\d\d)(?:[.,](\d+))?s?)?)?h?)? ?(?:([ap])\.? ?m\.?)? ?"
    r"(z|[a-z]{2,5})? ?(?:([+-])(\d{1,2}):?(\d\d)?)?"
)
_LEADING_CLOCK = re.compile(r"(\d{1,2}:\d\d(?::\d\d)?(?: ?[ap]m)?)[, ]+(.+)", re.IGNORECASE)
_CLOCK_BEFORE_YEAR = re.compile(rf"(\D*{_WORD} +\d{{1,2}}) +(\d\d?:\d\d\S*(?: \S+)?) +(\d{{4}})")
ZONE_HOURS = {
    "z": 0, "utc": 0, "gmt": 0, "ut": 0, "tu": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2,
    "aest": 10, "aedt": 11, "awst": 8, "nzst": 12, "nzdt": 13, "sast": 2, "hst": -10,
}  # fmt: skip
_SWAPPED = (
    "day and month are swapped up to the 12th of each month, as a spreadsheet set to another "
    "country leaves them. Download the file again, or say which to believe."
)


class UndecidedOrderError(Exception):
    """Day and month cannot be told apart. The argument says why."""


def month_number(word: str) -> int | None:
    """The month of an English, Spanish, Portuguese or French name."""
    word = fold(word)
    months = enumerate(_MONTH_STEMS, 1)
    return next((month for month, stems in months if word.startswith(tuple(stems.split()))), None)


def split_stamp(text: str) -> tuple[str, str]:
    """The date and the clock part of a time stamp; the date is empty if there is none."""
    if leading := _LEADING_CLOCK.fullmatch(text):
        text = f"{leading[2]} {leading[1]}"
    elif inner := _CLOCK_BEFORE_YEAR.fullmatch(text):  # C's ctime: Mon Jan 20 03:00:00 2020
        text = f"{inner[1]} {inner[3]} {inner[2]}"
    match = _DATE.search(text)
    if not match or re.search(r"\d", text[: match.start()]):  # only a weekday may come first
        return "", ""
    return match[0], text[match.end() :]


@dataclass(frozen=True)
class Clock:
    """Seconds after midnight, and the zone if the text gives one."""

    seconds: float = np.nan
    offset_seconds: float = np.nan
    unknown_zone: str | None = None


def read_clock(text: str) -> Clock:
    """Read 13:30, 1:30 PM, 13h30, 1330, T13:30:00Z or 13:30+10:00. Nothing means midnight."""
    text = re.sub(r"^(?:[-t_ ,.:]|at |as |a )+", "", fold(text)).replace("_", " ")
    if ":" not in text:
        text = re.sub(r"^(\d\d?)[- ](\d\d)(?:[- ](\d\d))?$", r"\1:\2:\3", text).rstrip(":")
    match = _CLOCK.fullmatch(text)
    if not match:
        return Clock()
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[5]:
        hour = hour % 12 + 12 * (match[5] == "p") if hour <= 12 else 99
    seconds = hour * 3600 + minute * 60 + second + round(float(f"0.{match[4] or 0}"))
    if minute > 59 or second > 60 or seconds > 86_400:
        return Clock()
    if match[7]:
        shift = int(match[8]) * 3600 + int(match[9] or 0) * 60
        return Clock(seconds, -shift if match[7] == "-" else shift) if shift <= 50_400 else Clock()
    if match[6] in ZONE_HOURS:
        return Clock(seconds, ZONE_HOURS[match[6]] * 3600)
    return Clock(seconds, unknown_zone=match[6])


def full_year(year: Array) -> Array:
    """Two-digit years run from 1940 to 2039."""
    return np.where(year < 40, year + 2000, np.where(year < 100, year + 1900, year))


def calendar_days(year: Array, month: Array, day: Array) -> Times:
    """Midnight of each date; no time where the calendar has no such date."""
    with np.errstate(invalid="ignore"):
        valid = (year >= 1800) & (year <= 2300) & (month >= 1) & (month <= 12) & (day >= 1)
        valid &= (day <= 31) & (year % 1 == 0) & (month % 1 == 0) & (day % 1 == 0)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype("int64").astype("M8[M]")
    days = months.astype("M8[D]") + np.where(valid, day - 1, 0).astype("int64")
    return np.where(valid & (days.astype("M8[M]") == months), days.astype("M8[s]"), NO_TIME)


def add_seconds(time: Times, seconds: Array) -> Times:
    """Times moved on; no time where the seconds are missing."""
    known = np.isfinite(seconds) & (np.abs(seconds) < 1e12)
    shift = np.rint(np.where(known, seconds, 0)).astype("int64").astype("m8[s]")
    return np.where(known, time + shift, NO_TIME)


def read_dates(texts: Sequence[str], order: str | None) -> tuple[Times, str | None]:
    """Distinct dates in the order of the file, and how day and month were told apart."""
    parts = np.full((len(texts), 3), np.nan)
    open_order = np.zeros(len(texts), bool)
    for index, text in enumerate(texts):
        numbers = re.findall(r"\d+", text)
        word = re.search(r"[^\W\d_]{3,}", text)
        if word and len(numbers) == 2:
            day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
            parts[index] = int(year), month_number(word[0]) or 0, int(day)
        elif len(numbers) == 1:
            parts[index] = int(text[:4]), int(text[4:6]), int(text[6:])
        elif len(numbers) == 3:
            parts[index] = [int(number) for number in numbers]
            open_order[index] = len(numbers[0]) < 4
    days = calendar_days(full_year(parts[:, 0]), parts[:, 1], parts[:, 2])
    if not open_order.any():
        return days, None
    first, second, third = parts[open_order].T
    readings = {
        "dmy": calendar_days(full_year(third), second, first),
        "mdy": calendar_days(full_year(third), first, second),
        "ymd": calendar_days(full_year(first), second, third),
    }
    if order is None:
        days[open_order], order = _decide(readings, third)
        swapped = calendar_days(parts[:, 0], parts[:, 2], parts[:, 1])
        mended = np.where(open_order | np.isnat(swapped), days, swapped)
        if not _in_order(days) and _in_order(mended):
            raise UndecidedOrderError(_SWAPPED)
    else:
        days[open_order] = readings[order]
    return days, order


def _in_order(days: Times) -> bool:
    steps = np.diff(days[~np.isnat(days)]).astype("int64")
    return bool((steps >= 0).all() or (steps <= 0).all())


def _decide(readings: dict[str, Times], year: Array) -> tuple[Times, str]:
    valid = {order: ~np.isnat(days) for order, days in readings.items()}
    readable = valid["dmy"] | valid["mdy"] | valid["ymd"]
    fits = [order for order in readings if (valid[order] == readable).all()]
    if "ymd" in fits and len(fits) > 1 and readable.sum() > 2:
        # With two-digit years, the wrong end of the date scatters the days over decades.
        span = {order: np.ptp(readings[order][readable].astype("int64")) for order in fits}
        year_first = span.pop("ymd")
        if year_first > 5 * min(span.values()):
            fits.remove("ymd")
        elif 5 * year_first < min(span.values()):
            fits = ["ymd"]
    if fits and all((readings[o][readable] == readings[fits[0]][readable]).all() for o in fits):
        days = readings[fits[0]]
        other = readings["mdy" if fits[0] == "dmy" else "dmy"]
        if not _in_order(days) and _in_order(np.where(np.isnat(other), days, other)):
            raise UndecidedOrderError(_SWAPPED)
        return days, fits[0]
    if fits:
        raise UndecidedOrderError("the dates do not show whether the day or the month comes first.")
    days = np.full(len(year), NO_TIME)
    for value in np.unique(year):  # files joined from yearly downloads can change order
        rows = year == value
        orders = [o for o in ("dmy", "mdy") if (valid[o][rows] == readable[rows]).all()]
        if len(orders) != 1:
            break
        days[rows] = readings[orders[0]][rows]
    else:
        if _in_order(days):
            return days, "by year"
    raise UndecidedOrderError(
        "some dates have the day first and some the month. Correct them, or say which to believe."
    )


def _counts_seconds(values: Array, as_digits: Times) -> bool:
    """Whether numbers that start like a year are Unix seconds.

    Those from 2027 to 2042 start so, but seldom go on like a date and hour.
    """
    known = np.isfinite(values)
    steps = np.diff(np.unique(values[known]))
    step = float(np.median(steps)) if len(steps) else np.inf
    steps_like_digits = step <= 24 or step in (100, 10_000)  # hours, or days in either order
    return bool(np.isnat(as_digits[known]).mean() >= 0.5 and not steps_like_digits)


def from_numbers(values: Array, label: str) -> tuple[Times, str | None, bool]:
    """Times written as numbers, the scale they were taken to be on, and whether that is UTC."""
    since = re.search(r"(second|minute|hour|day)s? since (\d{4})-(\d\d?)-(\d\d?)([^)\]]*)", label)
    typical = float(np.median(values[np.isfinite(values)])) if np.isfinite(values).any() else 0.0
    if since:
        start = calendar_days(*(np.array([float(part)]) for part in since.groups()[1:4]))
        unit = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400}[since[1]]
        clock = read_clock(since[5].strip())
        shift = clock.seconds - np.nan_to_num(clock.offset_seconds)
        return add_seconds(start, values * unit + shift), None, bool(clock.offset_seconds >= -1e9)
    for digits in (8, 10, 12, 14):  # 20161011.060000, 2016101106, 201610110600, 20161011060000
        if 18 <= typical / 10 ** (digits - 2) < 23 and not re.search("epoch|unix", label):
            stamp = np.rint(values * 10.0 ** (14 - digits))
            year, month, day, hour, minute, second = (
                stamp // 10**shift % (10_000 if shift == 10 else 100) for shift in range(10, -1, -2)
            )
            clock_valid = (hour <= 24) & (minute < 60) & (second < 60)
            seconds = np.where(clock_valid, hour * 3600 + minute * 60 + second, np.nan)
            time = add_seconds(calendar_days(year, month, day), seconds)
            if digits != 10 or not _counts_seconds(values, time):
                return time, None, False
    scales = (
        (1e8, 5e9, "1970-01-01", 1.0, "seconds since 1970"),
        (1e11, 5e12, "1970-01-01", 1e-3, "milliseconds since 1970"),
        (1e14, 5e15, "1970-01-01", 1e-6, "microseconds since 1970"),
        (1e17, 5e18, "1970-01-01", 1e-9, "nanoseconds since 1970"),
        (1e4, 8e4, "1899-12-30", 86_400.0, "spreadsheet day numbers"),
        (6.8e5, 7.7e5, "-0001-12-31", 86_400.0, "MATLAB day numbers"),
    )
    for low, high, origin, seconds_each, name in scales:
        if low < typical < high and not re.search("mjd|julian|juld|1950", label):
            seconds = values * seconds_each
            if seconds_each > 1:  # day numbers are often saved with too few decimals for seconds
                seconds = np.rint(seconds / 60) * 60
            start = np.array([origin], "datetime64[s]")
            return add_seconds(start, seconds), name, "1970" in name
    return np.full(len(values), NO_TIME), None, False
