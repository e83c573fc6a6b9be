"""Whether the resource is changing."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from reportgen.analysis.stats.annual import MONTH_COVERAGE, Annual, annual_means
from reportgen.analysis.stats.basics import (
    Interval,
    mean_interval,
    quietly,
    sd_interval,
    varies,
)
from reportgen.analysis.stats.daily import Days
from reportgen.analysis.stats.step_change import (
    STEP_ABOVE,
    TREND_BELOW,
    ChangeKind,
    StepChange,
    find_change,
)
from reportgen.analysis.stats.trend_test import LEAST_YEARS, SIGNIFICANCE, Finding, check_trend
from reportgen.analysis.stats.unit_root import UnitRoot, dickey_fuller
from reportgen.errors import NotPossibleError, not_possible
from reportgen.waves.calendar import MONTHS, ratio
from reportgen.waves.theory import Array, Indices, Mask
from reportgen.words import _, _n

if TYPE_CHECKING:  # the steps that stand alone load sooner without the settings
    from reportgen.analysis.study import Study

# The annual power, Hs and period, then the days and their power.
Means = tuple[Annual, Array, Array, NDArray[np.datetime64], Array]
_ANNUAL, _DAILY = _("Annual means"), _("Daily means")


@dataclass(frozen=True)
class Line:
    """The trend of one series of yearly means. Slopes are in the series' own unit per year."""

    name: str
    """The name of the quantity or of the month."""
    finding: Finding
    """What the tests conclude about a trend."""
    mean: float
    """The mean of the complete years."""
    least_squares: Interval
    """The least-squares slope, with limits that are widened where one year resembles the next."""
    as_published: Interval
    """The same slope, with limits that treat the years as independent."""
    theil_sen: Interval
    """The Theil-Sen slope, which odd years hardly move."""
    mann_kendall_p: float
    """The p-value of the Mann-Kendall test."""
    adjusted_p: float
    """That p-value, allowing for years that resemble each other."""
    values: Array
    """The mean in each of `trend.calendar_years`. It is NaN where the data is incomplete."""
    fitted: Array
    """The least-squares line in each of those years."""
    moving_average: Array
    """The centred mean of seven years, where at least five are complete."""


@dataclass(frozen=True)
class YearSpread:
    """The distribution of the annual mean power."""

    mean: Interval
    """The mean of the years, in kW/m."""
    median: Interval
    """Their median, in kW/m."""
    sd: Interval
    """Their standard deviation, in kW/m."""
    anderson_darling: float
    """The statistic of the Anderson-Darling test for a normal distribution."""
    normality_p: float
    """The p-value of that test."""
    ordered_kw_m: Array
    """The annual means, the lowest first."""
    normal_kw_m: Array  # what a normal distribution would give at the same ranks

    @property
    def is_normal(self) -> bool:
        """Whether the years are consistent with a normal distribution."""
        return self.normality_p >= SIGNIFICANCE


@dataclass(frozen=True)
class Wandering:
    """The Dickey-Fuller tests of one series together. It settles only if all of them say so."""

    p: float
    settles: bool


@dataclass(frozen=True)
class Trend:
    """Whether the waves have changed over the years of the record.

    Where there is or may be a step, the slopes only describe lines drawn across it, and none is
    named a trend.
    """

    years: int
    """The number of years that count towards the trend."""
    slope_kw_m_per_year: float
    """The slope of the annual mean power."""
    mann_kendall_p: float
    """The p-value of the Mann-Kendall test for a trend in that power."""
    finding: Finding
    """What the tests conclude about a trend in that power."""
    change_per_decade: Interval
    """The change in the mean power over ten years, as a share of the mean."""
    calendar_years: Indices
    """Every calendar year of the record."""
    filled: Mask
    """For each of those years, whether a month or two that it lacks were given their long-term
    mean.
    """
    power: Line
    """The trend of the wave power, in kW/m."""
    hs: Line
    """The trend of the significant wave height, in m."""
    period: Line
    """The trend of the record's own period, in s."""
    months: tuple[Line, ...]
    """The trend of the power in each calendar month that has ten years of data."""
    spread: YearSpread | None
    unit_roots: tuple[UnitRoot, ...]
    days: NDArray[np.datetime64] = field(metadata={"json": False})
    daily_kw_m: Array = field(metadata={"json": False})
    step: StepChange | None = None
    """A clear step in the annual mean power."""
    warnings: tuple[str, ...] = ()
    """The warning about a step, if there is or may be one."""
    change: ChangeKind | None = None
    """Whether the record changes by a step or by a trend, if it changes at all."""
    possible_step: StepChange | None = None
    """The two levels, where `change` is `unclear`."""
    significance: ClassVar[float] = SIGNIFICANCE
    step_above: ClassVar[float] = STEP_ABOVE
    trend_below: ClassVar[float] = TREND_BELOW

    @property
    def levels(self) -> StepChange | None:
        """Those of a step, or of a change that may be one."""
        return self.step or self.possible_step

    @property
    def flagged_months(self) -> list[str]:
        """The months whose own test shows a trend."""
        if self.levels:
            return []
        return [line.name for line in self.months if line.mann_kendall_p < SIGNIFICANCE]

    @property
    def annual_wandering(self) -> Wandering | None:
        """The Dickey-Fuller tests of the annual means; None if they could not be tested."""
        return self._wandering(_ANNUAL)

    @property
    def daily_wandering(self) -> Wandering | None:
        """The same for the daily means."""
        return self._wandering(_DAILY)

    def _wandering(self, series: str) -> Wandering | None:
        p = max((test.p for test in self.unit_roots if test.series == series), default=None)
        return None if p is None else Wandering(p, p < SIGNIFICANCE)


def long_enough(study: "Study") -> Annual:
    """The annual means. Raises `NotPossibleError` unless ten years count."""
    annual = study.series()[1]
    if (count := int(annual.counts.sum())) >= LEAST_YEARS:
        return annual
    values = {"needed": LEAST_YEARS, "coverage": MONTH_COVERAGE}
    if not count:
        raise not_possible(
            "No year of the record is complete enough, and a trend or an outlook needs {needed}. "
            "A year counts when ten of its months are at least {coverage:.0%} covered.",
            **values,
        )
    raise NotPossibleError(
        _n(
            "Only {count} year of the record is complete enough, and a trend or an outlook needs "
            "{needed}. A year counts when ten of its months are at least {coverage:.0%} covered.",
            "Only {count} years of the record are complete enough, and a trend or an outlook needs "
            "{needed}. A year counts when ten of its months are at least {coverage:.0%} covered.",
            count,
            **values,
        )
    )


def find(study: "Study") -> Trend:
    """Trends of power, height and period, and of the power in each month."""
    return of_means(means(study))


def means(study: "Study") -> Means:
    """Reduce the record to the means that the trends are fitted to."""
    annual, states = long_enough(study), study.states
    timeline = study.series()[0]
    hs = annual_means(timeline, states.hs).mean
    periods = annual_means(timeline, states.others[states.basis] * states.open_water).mean
    open_share = annual_means(timeline, 1.0 * states.open_water).mean
    days = Days.of(timeline)
    return annual, hs, ratio(periods, open_share), days.date, days.means(states.power)


def of_means(means: Means) -> Trend:
    """Fit the trends, and test the means."""
    annual, hs, period, days, daily = means
    change = find_change(annual)
    step = change.levels if change else None

    def line(name: str, values: Array) -> Line:
        found = fit_line(name, annual.years, values)
        named = found.finding in ("rising", "falling")
        return replace(found, finding="unclear") if step and named else found

    power = line("Wave power", annual.mean)
    slope = power.least_squares
    return Trend(
        years=len(annual.values),
        slope_kw_m_per_year=slope.value,
        mann_kendall_p=power.mann_kendall_p,
        finding=power.finding,
        change_per_decade=Interval(*(10 * end / power.mean for end in vars(slope).values())),
        calendar_years=annual.years,
        filled=annual.filled,
        power=power,
        hs=line("Hs", hs),
        period=line("Period", period),
        months=tuple(
            line(name, values)
            for name, values in zip(MONTHS, annual.months.T, strict=True)
            if np.isfinite(values).sum() >= LEAST_YEARS
        ),
        spread=_spread(annual.values) if varies(annual.values) else None,
        unit_roots=(*dickey_fuller(annual.mean, _ANNUAL), *dickey_fuller(daily, _DAILY)),
        days=days,
        daily_kw_m=daily,
        step=step if step and step.is_clear else None,
        warnings=(step_warning(step),) if step else (),
        change=change.kind if change else None,
        possible_step=step if step and not step.is_clear else None,
    )


def step_warning(step: StepChange) -> str:
    """What a reader should know of a record that jumps, or may do."""
    if not step.is_clear:
        return _(
            "The mean power changes from {before:.3g} kW/m before {year} to {after:.3g} kW/m from "
            "then on, either in a step or gradually. The sea may have changed, or only the "
            "instrument or the model: ask the data's provider.",
            before=step.before,
            after=step.after,
            year=step.year,
        )
    return _(
        "The mean power steps from {before:.3g} kW/m before {year} to {after:.3g} kW/m from then "
        "on. The sea may have changed, or only the instrument or the model: ask the data's "
        "provider.",
        before=step.before,
        after=step.after,
        year=step.year,
    )


def fit_line(name: str, years: Indices, values: Array) -> Line:
    """The slope by least squares, and by Theil (1950) and Sen (1968).

    A missing year stays a gap on the time axis.
    """
    from scipy import stats

    counts = np.isfinite(values)
    x, y = years[counts], values[counts]
    mean, smooth = float(y.mean()), _moving_average(values)
    if not varies(y):
        flat = Interval(0.0, 0.0, 0.0)
        fitted = np.full(len(years), mean)
        return Line(name, "none found", mean, flat, flat, flat, 1.0, 1.0, values, fitted, smooth)
    fit, robust = stats.linregress(x, y), stats.theilslopes(y, x)
    fitted = fit.intercept + fit.slope * years
    test = check_trend(years, values)

    def interval(widening: float) -> Interval:
        half = scipy.special.stdtrit(len(y) - 2, 0.975) * fit.stderr * np.sqrt(widening)
        return Interval(float(fit.slope), float(fit.slope - half), float(fit.slope + half))

    sen = Interval(float(robust.slope), float(robust.low_slope), float(robust.high_slope))
    widened, plain = interval(test.inflation), interval(1)
    p, adjusted = test.p, test.adjusted_p
    return Line(name, test.finding, mean, widened, plain, sen, p, adjusted, values, fitted, smooth)


def _moving_average(values: Array) -> Array:
    """Centred on seven years, as in Monteiro et al. (2016), figure 7. We ask that five count."""
    windows = sliding_window_view(values, 7)
    count = np.isfinite(windows).sum(axis=1)
    means = ratio(np.nansum(windows, axis=1), np.where(count >= 5, count, 0.0))
    return np.pad(means, 3, constant_values=np.nan)


def _spread(values: Array) -> YearSpread:
    """The normality test of Anderson and Darling (1954), and the normal scores of Blom (1958)."""
    from scipy import stats
    from statsmodels.stats.diagnostic import normal_ad

    n, mean, sd = len(values), float(values.mean()), float(values.std(ddof=1))
    median = float(np.median(values))
    with quietly():
        statistic, p = normal_ad(values)
    ends = stats.quantile_test(values, q=median).confidence_interval()
    return YearSpread(
        mean=mean_interval(mean, sd, n),
        median=Interval(median, float(ends.low), float(ends.high)),
        sd=sd_interval(sd, n),
        anderson_darling=float(statistic),
        normality_p=float(np.clip(p, 0, 1)),
        ordered_kw_m=np.sort(values),
        normal_kw_m=mean + sd * scipy.special.ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25)),
    )
