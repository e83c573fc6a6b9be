"""How steady the wave power is, from hour to hour, through the year and between years."""

from dataclasses import dataclass, field
from typing import ClassVar, Literal

import numpy as np

from reportgen.analysis.stats.annual import Annual, annual_means
from reportgen.analysis.stats.basics import (
    Interval,
    anderson_darling,
    known,
    mean_interval,
    quantiles,
    season_mean,
    varies,
)
from reportgen.analysis.stats.persistence import between_years, persistence
from reportgen.analysis.study import Study
from reportgen.errors import not_possible
from reportgen.waves.calendar import MONTH_SHARE, MONTHS, Timeline
from reportgen.waves.record import MonthlyTable
from reportgen.waves.theory import Array, Indices

Rating = Literal["stable", "moderately unstable", "unstable"]
NORMAL_LIMIT = 0.752  # of the Anderson-Darling statistic, at 5 %: D'Agostino (1986)
_LEAST_MONTHS = 9  # calendar months with data; our assumption


@dataclass(frozen=True)
class MonthStatistics:
    """One quantity in one calendar month."""

    name: str
    """The name of the month."""
    mean: float
    """The mean of its readings."""
    sd: float
    """Their standard deviation."""
    cov: float
    """The standard deviation divided by the mean."""
    as_published: Interval | None
    """The mean, with limits that treat the readings as independent."""
    between_years: Interval | None = None
    """The mean, with limits from the differences between years."""
    anderson_darling: float | None = None
    """The Anderson-Darling statistic of the readings. Above 0.752, they fail the test for a normal
    distribution at 5 %.
    """


@dataclass(frozen=True)
class YearStatistics:
    """The wave power in one complete year.

    `mv` and `cov` are equations 5 and 6 of Monteiro et al. (2016). Outliers lie beyond the fences
    of Tukey (1977), as in their section 4.2.
    """

    year: int
    """The calendar year."""
    mean_kw_m: float
    """The mean of its twelve monthly means."""
    sd_kw_m: float
    """The standard deviation of its readings."""
    lower_quartile_kw_m: float
    """Their 25th percentile."""
    median_kw_m: float
    """Their median."""
    upper_quartile_kw_m: float
    """Their 75th percentile."""
    cov: float
    """Their standard deviation divided by their mean."""
    mv: float
    """The strongest month's power less the calmest month's, divided by the mean."""
    sv: float
    """The same for the seasons."""
    outliers: int
    """The number of readings that are outliers."""
    mean_without_outliers_kw_m: float
    """The mean without those readings."""


@dataclass(frozen=True)
class Stability:
    """The three indices of variability, and what lies behind them.

    `cov`, `sv` and `mv` are equations 2, 3 and 4 of Amrutha and Sanil Kumar (2020), after Cornett
    (2008).
    """

    cov: float
    """The standard deviation of the wave power, divided by its mean."""
    mv: float | None
    """The strongest month's power less the calmest month's, divided by the mean."""
    sv: float | None
    """The strongest season's power less the calmest season's, divided by the mean."""
    rating: Rating
    """The class of `cov`, by `climate.cov_limits`."""
    sd_kw_m: float
    """The standard deviation of the wave power."""
    power: tuple[MonthStatistics, ...]
    """The wave power in each calendar month, in kW/m."""
    hs: tuple[MonthStatistics, ...] = ()
    """The significant wave height in each calendar month, in m."""
    period: tuple[MonthStatistics, ...] = ()
    """The record's own period in each calendar month, in s."""
    years: tuple[YearStatistics, ...] = ()
    annual_sd_kw_m: float | None = None
    """The standard deviation of the annual mean power."""
    year_to_year: float | None = None
    """That standard deviation, divided by the mean power."""
    # The share of the standard deviation that is lost in going from readings to annual means.
    sd_lost: float | None = None
    outlier_effect: float | None = None  # the share by which the mean falls without outliers
    interval_ratio: float | None = None
    """How many times as wide a month's `between_years` is as its `as_published`, as the median over
    the months.
    """
    normal_months: int | None = None
    """The number of months whose power passes the test for a normal distribution."""
    month_by_year_kw_m: Array | None = field(default=None, metadata={"json": False})
    calendar_years: Indices | None = field(default=None, metadata={"json": False})
    normal_limit: ClassVar[float] = NORMAL_LIMIT

    @property
    def has_run_of_years(self) -> bool:
        """Whether there are years enough to compare."""
        return len(self.years) > 2

    @property
    def rough_interval_ratio(self) -> float:
        """`interval_ratio`, to no more figures than it deserves."""
        ratio = self.interval_ratio or 0
        return float(f"{ratio:.{2 if ratio < 3 else 1}g}")

    @property
    def heights_with_periods(self) -> list[tuple[MonthStatistics, MonthStatistics | None]]:
        """Each month's heights, beside its periods if it has any."""
        periods = {month.name: month for month in self.period}
        return [(month, periods.get(month.name)) for month in self.hs]


def mean_and_sd(study: Study) -> tuple[float, float]:
    """The power's mean and standard deviation, if the series is long and fine enough."""
    timeline, states = study.daily_series()[0], study.states
    if np.count_nonzero(np.bincount(timeline.month)) < _LEAST_MONTHS or len(states.power) < 50:
        raise not_possible(
            "The record is too short to show how the power varies. A full year of data would."
        )
    mean = states.mean(states.power)
    sd = float(np.sqrt(states.mean((states.power - mean) ** 2))) if varies(states.power) else 0.0
    return mean, sd


def measure(study: Study) -> Stability:
    """The stability, from a series or as far as a published monthly table allows."""
    if study.monthly:
        return _from_table(study, study.monthly)
    mean, sd = mean_and_sd(study)
    (timeline, annual), states = study.series(), study.states
    mv, sv = _ranges(study, states.monthly(states.power), mean)
    power = _by_month(timeline, states.power)
    years = _by_year(study, timeline, annual)
    annual_sd = float(annual.values.std(ddof=1)) if len(years) > 2 else None
    ratios = [
        (month.between_years.high - month.between_years.low) / (2 * month.as_published.half)
        for month in power
        if month.between_years and month.as_published and month.sd
    ]
    tested = [month.anderson_darling for month in power if month.anderson_darling is not None]
    trimmed = sum(year.mean_without_outliers_kw_m for year in years)
    hs, _weight, hs_timeline = study.heights
    afloat = states.open_water
    return Stability(
        cov=sd / mean,
        mv=known(mv),
        sv=known(sv),
        rating=_rating(study, sd / mean),
        sd_kw_m=sd,
        power=power,
        hs=_by_month(hs_timeline or timeline, hs),
        period=_by_month(timeline.select(afloat), states.others[states.basis][afloat]),
        years=years,
        annual_sd_kw_m=annual_sd,
        year_to_year=None if annual_sd is None else annual_sd / mean,
        sd_lost=1 - annual_sd / sd if annual_sd is not None and sd else None,
        outlier_effect=1 - trimmed / float(annual.values.sum()) if annual.values.any() else None,
        interval_ratio=float(np.median(ratios)) if ratios else None,
        normal_months=sum(value <= NORMAL_LIMIT for value in tested) if tested else None,
        month_by_year_kw_m=annual.months,
        calendar_years=annual.years,
    )


def _rating(study: Study, cov: float) -> Rating:
    """The classes of Monteiro et al. (2016), section 3.3."""
    steady, unsteady = study.site.climate.cov_limits
    return "stable" if cov < steady else "moderately unstable" if cov <= unsteady else "unstable"


def _ranges(study: Study, monthly: Array, mean: float) -> tuple[float, float]:
    """The range of the monthly and of the seasonal means, over the mean."""
    seasonal = [season_mean(monthly, months) for months in study.seasons.values()]
    return float(np.ptp(monthly) / (mean or 1)), float(np.ptp(seasonal) / (mean or 1))


def _from_table(study: Study, table: MonthlyTable) -> Stability:
    mean = season_mean(table.mean_kw_m, np.arange(12))
    sd = float(np.sqrt((MONTH_SHARE * (table.sd_kw_m**2 + (table.mean_kw_m - mean) ** 2)).sum()))
    counts = table.count if table.count is not None else np.zeros(12)
    months = tuple(
        MonthStatistics(name, m, s, s / m, mean_interval(m, s, n) if n > 1 else None)
        for name, m, s, n in zip(MONTHS, table.mean_kw_m, table.sd_kw_m, counts, strict=True)
    )
    mv, sv = _ranges(study, table.mean_kw_m, mean)
    return Stability(sd / mean, mv, sv, _rating(study, sd / mean), sd, months)


def month_spread(timeline: Timeline, values: Array, month: int) -> tuple[Array, float, float]:
    """A calendar month's readings, and their mean and standard deviation weighted by step."""
    rows = timeline.month == month
    part, hours = values[rows], timeline.step_hours[rows]
    if len(part) < 2:
        return part, np.nan, np.nan
    mean = float(np.average(part, weights=hours))
    variance = np.average((part - mean) ** 2, weights=hours) * len(part) / (len(part) - 1)
    return part, mean, float(np.sqrt(variance)) if varies(part) else 0.0


def _by_month(timeline: Timeline, values: Array) -> tuple[MonthStatistics, ...]:
    yearly = annual_means(timeline, values).months
    correlation = persistence(*yearly.T)
    months = []
    for index, name in enumerate(MONTHS):
        part, mean, sd = month_spread(timeline, values, index)
        if len(part) < 2:
            continue
        shape = anderson_darling(part) if sd and len(part) > 7 else None
        published = mean_interval(mean, sd, len(part))
        honest = between_years(yearly[:, index], mean, correlation)
        months.append(MonthStatistics(name, mean, sd, sd / (mean or 1), published, honest, shape))
    return tuple(months)


def _by_year(study: Study, timeline: Timeline, annual: Annual) -> tuple[YearStatistics, ...]:
    years = []
    for index in np.flatnonzero(annual.counts):
        rows = slice(*np.searchsorted(timeline.year, annual.years[index] + np.array([0, 1])))
        power, mean = study.states.power[rows], float(annual.mean[index])
        hours = timeline.step_hours[rows]
        shares = [0.25, 0.5, 0.75]
        quartiles = quantiles(power, hours, shares) if varies(hours) else np.quantile(power, shares)
        lower, median, upper = map(float, quartiles)
        reach = 1.5 * (upper - lower)  # Tukey's fences
        usual = (power >= lower - reach) & (power <= upper + reach)
        level = float(np.average(power, weights=hours)) or 1.0  # a year may be all ice
        usual_level = float(np.average(power, weights=hours * usual))
        variance = np.average((power - level) ** 2, weights=hours)
        sd = float(np.sqrt(variance * len(power) / (len(power) - 1))) if varies(power) else 0.0
        mv, sv = _ranges(study, annual.completed[index], mean)
        years.append(
            YearStatistics(
                year=int(annual.years[index]),
                mean_kw_m=mean,
                sd_kw_m=sd,
                lower_quartile_kw_m=lower,
                median_kw_m=median,
                upper_quartile_kw_m=upper,
                cov=sd / level,
                mv=mv,
                sv=sv,
                outliers=int((~usual).sum()),
                mean_without_outliers_kw_m=mean * usual_level / level,
            )
        )
    return tuple(years)
