"""The mean year, and the weight of each row of a series in it."""

from collections import deque
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from reportgen.waves.sampling import steps
from reportgen.waves.theory import Array, Indices, Mask, totals
from reportgen.words import Message

HOURS_PER_YEAR = 8766.0  # 365.25 days
MONTHS = tuple(Message("{month:month}", {"month": month}) for month in range(1, 13))
MONTH_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_SHARE = MONTH_DAYS / MONTH_DAYS.sum()
HOUR = np.timedelta64(3600, "s")
_LATEST: "deque[Timeline]" = deque(maxlen=2)
_MOST_KEPT_ROWS = 800_000


@dataclass(frozen=True)
class Timeline:
    """The times of a series, in UTC and ascending, with the hours that each row stands for."""

    time: NDArray[np.datetime64]
    year: Indices
    month: Indices  # 0 is January
    step_hours: Array
    longest_hours: Array | None = None  # that each row can cover, where that is not its step

    @classmethod
    def of(cls, time: NDArray[np.datetime64]) -> Self:
        """Give each row the step at which the series was sampled then.

        The cells or spots of a screen mostly have the same times, so they share one timeline.
        """
        time = time.astype("datetime64[s]")
        for known in tuple(_LATEST):
            if isinstance(known, cls) and np.array_equal(known.time.view("i8"), time.view("i8")):
                return known
        months = time.astype("datetime64[M]").astype(np.intp)
        year = months // 12 + 1970
        timeline = cls(time, year, months % 12, *steps(np.diff(time) / HOUR, year))
        if len(time) <= _MOST_KEPT_ROWS:
            _LATEST.append(timeline)
        return timeline

    def select(self, keep: Mask) -> Self:
        """The timeline of some of the rows."""
        return self if keep.all() else self.of(self.time[keep])

    def weights(self) -> Array:
        """Weights that sum to 1, with each calendar month scaled to its share of the year."""
        return self._weights.copy()

    @cached_property
    def _weights(self) -> Array:
        hours = np.bincount(self.month, self.step_hours, minlength=12)
        weight = self.step_hours * MONTH_SHARE[self.month] / hours[self.month]
        return np.asarray(weight / weight.sum())

    @property
    def years(self) -> Indices:
        """Every calendar year from the first to the last, observed or not."""
        return np.arange(self.year[0], self.year[-1] + 1)

    @cached_property
    def typical_step_hours(self) -> float:
        """The step of the median row."""
        return float(np.median(self.step_hours))

    def observed_hours(self) -> Array:
        """The time that each row covers: its reach, cut short where the next row comes sooner."""
        return self._observed_hours.copy()

    @cached_property
    def _observed_hours(self) -> Array:
        until_next = np.append(np.diff(self.time) / HOUR, np.inf)
        return np.asarray(np.minimum(self.reach_hours, until_next))

    @property
    def reach_hours(self) -> Array:
        """How far apart rows may be without a gap between them."""
        return self.step_hours if self.longest_hours is None else self.longest_hours

    @cached_property
    def unbroken(self) -> Mask:
        """Whether each row follows the last without a gap: over 1.5 steps, by our assumption."""
        return np.asarray(np.diff(self.time) / HOUR <= 1.5 * self.reach_hours[:-1])

    @cached_property
    def clock_hours(self) -> Array:
        """The observed time before each row, and then that of all the rows."""
        return np.concatenate([[0], np.cumsum(self._observed_hours)])

    @cached_property
    def longest_gap_days(self) -> float:
        """The longest time between two rows that the earlier one does not reach."""
        gaps = np.diff(self.time) / np.timedelta64(1, "D") - self.reach_hours[:-1] / 24
        return float(gaps.max(initial=0))

    @cached_property
    def observed_years(self) -> float:
        """The length of the record without its gaps."""
        return float(self.observed_hours().sum() / HOURS_PER_YEAR)

    @property
    def span_years(self) -> float:
        """The length of the record with its gaps."""
        hours = (self.time[-1] - self.time[0]) / HOUR + self.step_hours[-1]
        return float(hours / HOURS_PER_YEAR)

    def days_by_month(self) -> Array:
        """The days of data in each calendar month, over all the years."""
        return self._days_by_month.copy()

    @cached_property
    def _days_by_month(self) -> Array:
        return totals(self.month, self._observed_hours, 12) / 24

    def yearly_rate(self, rows: Indices) -> float:
        """How many of some rows fall in a year. Each calendar month counts by its own data."""
        years = self.days_by_month() / MONTH_DAYS
        return float((1 / years[self.month[rows]]).sum())

    def month_sums(self, values: Array) -> Array:
        """Sums by year (rows) and month (columns)."""
        return totals(self._cell, values, len(self.years) * 12).reshape(-1, 12)

    @cached_property
    def _cell(self) -> Indices:
        return np.asarray((self.year - self.year[0]) * 12 + self.month)

    @cached_property
    def month_hours(self) -> Array:
        """The hours that the rows stand for, by year and month."""
        return self.month_sums(self.step_hours)

    def month_means(self, values: Array) -> Array:
        """Means by year and month; NaN where there is no row."""
        return ratio(self.month_sums(values * self.step_hours), self.month_hours)

    def coverage(self) -> Array:
        """The share of each month of each year that has data."""
        return self._coverage.copy()

    @cached_property
    def _coverage(self) -> Array:
        first = np.datetime64(f"{self.year[0]:04d}-01")
        edges = (first + np.arange(len(self.years) * 12 + 1)).astype("datetime64[s]")
        hours = (np.diff(edges) / HOUR).reshape(-1, 12)
        return np.asarray(np.minimum(self.month_sums(self.observed_hours()) / hours, 1.0))


def ratio(top: Array, bottom: Array) -> Array:
    """Element-wise division, NaN where the divisor is not positive."""
    out = np.full(np.broadcast(top, bottom).shape, np.nan)
    return np.asarray(np.divide(top, bottom, out=out, where=bottom > 0))
