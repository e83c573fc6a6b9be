"""Campaigns replayed from every day of a long record, to see how far out each would have been."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from reportgen.analysis.economy.yields import LEAST_YEARS
from reportgen.analysis.outlook.campaign_pair import long_pair
from reportgen.analysis.power.joint import Classifier
from reportgen.analysis.power.resource import Resource
from reportgen.analysis.power.uncertainty import about_levels
from reportgen.analysis.stats.annual import MONTH_COVERAGE
from reportgen.analysis.stats.daily import Days, runs
from reportgen.analysis.stats.persistence import inflation
from reportgen.analysis.study import Study
from reportgen.waves.calendar import MONTH_DAYS, MONTHS, ratio
from reportgen.waves.theory import Array, Indices, Mask, totals
from reportgen.words import _n

_WEEKS = {7: 1, 14: 2}
_MONTHS = {30: 1, 61: 2, 91: 3, 183: 6, 274: 9, 365: 12, 548: 18, 730: 24}
LENGTHS = {days: _n("{count} week", "{count} weeks", n) for days, n in _WEEKS.items()} | {
    days: _n("{count} month", "{count} months", n) for days, n in _MONTHS.items()
}
YEAR = 365
_PERCENTILE = 90  # of the errors: nine campaigns in ten; our choice
_ICED = 0.1  # a month frozen for more of its time is none to launch a buoy in; our assumption


@dataclass(frozen=True)
class Option:
    """A campaign of some length and start, as replayed on the record.

    Each error is one that nine campaigns in ten stay within. A tied campaign is used to scale a
    long model record.
    """

    days: int
    """The length of the campaign."""
    length: str
    """That length in words."""
    start_month: str
    """The month in which it starts."""
    error_kw_m: float
    """The error in the mean wave power, from the campaign alone."""
    error_share: float
    """That error as a share of the mean power."""
    output_error_share: float | None
    """The error in the converter's mean output, as a share of it."""
    energy_seen: float | None
    """The median share of the year's energy that comes in the sea states which the campaign meets.
    """
    tied_error_share: float | None = None
    """The error in the mean power if the campaign is tied, as replayed on this site's own two
    records.
    """
    typical_tied_error_share: float | None = None
    """An estimate of that error for a site without two records, from the gain found at another
    site.
    """

    @property
    def misses_a_season(self) -> bool:
        """Whether it is shorter than a year."""
        return self.days < YEAR


@dataclass(frozen=True)
class _Trials:
    """Every campaign of one length, by its first day.

    Errors are shares of the true mean, and NaN for a campaign that is not covered well enough.
    """

    month: Indices  # of the first day, counted from January 1970
    alone: Array
    output: Array | None
    tied: Array | None


def iced_months(study: Study) -> Mask:
    """Which calendar months are often frozen."""
    states = study.states
    return np.asarray(states.monthly(1.0 - states.open_water) > _ICED)


class Replay:
    """A record as daily totals, so that any campaign is a subtraction."""

    def __init__(self, study: Study, resource: Resource, output_kw: Array | None) -> None:
        """`output_kw` is a converter's output in each of the study's sea states."""
        self._resource, self._days = resource, Days.of(study.series()[0])
        days, states = self._days, study.states
        self._energy = days.total(states.power)
        self._output = None
        if output_kw is not None:  # scaled so that its long-term mean equals the waves'
            self._output = days.total(output_kw) * resource.mean_power_kw_m / states.mean(output_kw)
        self._iced = iced_months(study)
        annual = study.series()[1]
        self._persistence = about_levels(annual)[0].correlation if len(annual.values) > 2 else 0.0
        self._seen = _energy_seen(study, days)
        self.pair = pair = long_pair(study, days)
        # A campaign meets the real sea, which a model smooths, so measurements come first.
        self._measured, self._hours = self._energy, days.hours
        month, monthly = days.months % 12, resource.monthly_power_kw_m
        if pair and pair.reference_is_measured:
            self._measured, self._hours = pair.measured, pair.hours
            monthly = ratio(totals(month, pair.measured, 12), totals(month, pair.hours, 12))
        self._usual = self._hours * np.nan_to_num(monthly)[month]

    def hit_rate(self, month: int, length: int, margin_kw_m: float) -> float | None:
        """The share of campaigns inside a calendar month that found its mean within a margin."""
        if length > MONTH_DAYS[month] or self._resource.monthly_power_kw_m[month] == 0:
            return None
        days, months = self._days, self._days.months
        first, last = months[: len(months) - length + 1], months[length - 1 :]
        inside = (first == last) & (first % 12 == month) & days.covered(length)
        if not inside.any():
            return None
        means = ratio(runs(self._energy, length), runs(days.hours, length))[inside]
        error = np.abs(means - self._resource.monthly_power_kw_m[month])
        return float((error <= margin_kw_m).mean())

    def options(self, length: int) -> tuple[list[Option], Option | None]:
        """A campaign of some days from each month that has starts enough, and the best of them.

        The best of twelve owes much to luck, so it is given the errors of all starts together.
        It starts in open water, and meets as little ice as it can.
        """
        trials = self._trials(length)
        found = [option for month in range(12) if (option := self._option(trials, length, month))]
        if not found or self._hours.sum() < 2 * 24 * length:
            return [], None

        def rank(option: Option) -> tuple[bool, int, float]:
            months = MONTHS.index(option.start_month) + np.arange(_MONTHS.get(length, 1))
            iced = self._iced[months % 12]
            return iced[0], iced.sum(), option.tied_error_share or option.error_share

        best = min(found, key=rank)
        alone, output, tied = self._stated(trials, length)
        assert alone is not None
        return found, replace(
            best,
            error_kw_m=alone * self._resource.mean_power_kw_m,
            error_share=alone,
            output_error_share=output,
            tied_error_share=tied,
        )

    def _stated(self, trials: _Trials, length: int) -> list[float | None]:
        """The errors over all starts: alone, in output and tied to a model.

        Part of a year is never given a smaller error than a year.
        """
        kinds = (
            (trials.alone, self._hours),
            (trials.output, self._days.hours),
            (trials.tied, self.pair.hours if self.pair else self._hours),
        )
        stated = [
            _widened(_nine_in_ten(errors), hours, length, self._persistence)
            for errors, hours in kinds
        ]
        if length >= YEAR:
            return stated
        return [
            None if error is None else max(error, floor or 0)
            for error, floor in zip(stated, self._stated_for_year, strict=True)
        ]

    @cached_property
    def _stated_for_year(self) -> list[float | None]:
        return self._stated(self._trials(YEAR), YEAR)

    def _trials(self, length: int) -> _Trials:
        """Each campaign's energy is set against the usual for its days, and against the model's."""
        alone = _errors(self._measured, self._usual, self._hours, length)
        output = tied = None
        if self._output is not None:
            output = _errors(self._output, self._energy, self._days.hours, length)
        if pair := self.pair:
            scaled = pair.model * pair.measured.sum() / pair.model.sum()
            tied = _errors(pair.measured, scaled, pair.hours, length)
        return _Trials(self._days.months[: len(alone)], alone, output, tied)

    def _option(self, trials: _Trials, length: int, month: int) -> Option | None:
        rows = (trials.month % 12 == month) & np.isfinite(trials.alone)
        if trials.tied is not None:
            rows &= np.isfinite(trials.tied)
        starts = np.unique(trials.month[rows])  # one for each year
        if len(starts) < LEAST_YEARS - 1:
            return None
        share = float(np.percentile(trials.alone[rows], _PERCENTILE))
        seen = self._seen[starts - trials.month[0], list(LENGTHS).index(length)]
        return Option(
            days=length,
            length=LENGTHS[length],
            start_month=MONTHS[month],
            error_kw_m=share * self._resource.mean_power_kw_m,
            error_share=share,
            output_error_share=_nine_in_ten(trials.output, rows),
            energy_seen=float(np.median(seen)),
            tied_error_share=_nine_in_ten(trials.tied, rows),
        )


def _errors(found: Array, expected: Array, hours: Array, length: int) -> Array:
    """How far each run of days is from what was expected of it, as a share."""
    covered = runs(hours, length) >= MONTH_COVERAGE * 24 * length
    return np.where(covered, np.abs(ratio(runs(found, length), runs(expected, length)) - 1), np.nan)


def _nine_in_ten(errors: Array | None, rows: Mask | slice = slice(None)) -> float | None:
    if errors is None or not (known := np.isfinite(errors[rows])).any():
        return None
    return float(np.percentile(errors[rows][known], _PERCENTILE))


def _widened(error: float | None, hours: Array, length: int, r: float) -> float | None:
    """A record holds few separate campaigns of a year or more, so Student's t replaces the normal.

    Where a year resembles the next, with correlation r, it holds fewer still, and shows less than
    their whole spread. Gaps do not count towards the record's length. The rule is ours.
    """
    if error is None or length < YEAR:
        return error
    separate, tail = hours.sum() / (24 * length), 0.5 + _PERCENTILE / 200
    freedom = max((separate - 1) * (1 - r**2) / (1 + r**2), min(separate - 1, 2), 1)
    years = max(round(hours.sum() / (24 * YEAR)), 2)
    unseen = np.sqrt((years - 1) / (years - inflation(r, years)))
    return float(error * unseen * scipy.special.stdtrit(freedom, tail) / scipy.special.ndtri(tail))


def _energy_seen(study: Study, days: Days) -> Array:
    """For the first of each month (rows) and each length: the energy share of the classes met."""
    sorter = Classifier(study)
    cell = sorter.index["hs"] * len(sorter.edges["period"]) + sorter.index["period"]
    energy = totals(cell, study.states.weight * study.states.power, cell.max() + 1)
    firsts = np.flatnonzero(np.diff(days.months, prepend=days.months[0] - 1))
    bounds = np.searchsorted(days.of_row, firsts[:, None] + np.array([0, *LENGTHS]))
    seen = np.zeros((len(firsts), len(LENGTHS)))
    for row, ends in enumerate(bounds):
        met = np.zeros(len(energy), bool)
        for column in range(len(LENGTHS)):
            met[cell[ends[column] : ends[column + 1]]] = True
            seen[row, column] = energy[met].sum()
    return np.asarray(seen / energy.sum())
