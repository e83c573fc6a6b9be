"""The greatest storms, and the heights to expect once in so many years."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from reportgen.analysis.hazards import storm_groups
from reportgen.analysis.hazards.storm_groups import Heights, StormGroup
from reportgen.analysis.stats import pareto
from reportgen.analysis.stats.basics import Interval, known, quantiles
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError, not_possible
from reportgen.waves.calendar import HOUR, Timeline
from reportgen.waves.periods import period_basis
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Array, Indices, Mask
from reportgen.words import _, _n

PERIODS_YEARS = (1, 10, 50, 100)  # our choice
LEAST_PEAKS = 10  # for a fit; our assumption
RUNAWAY = 2.5  # times the highest sea seen, beyond which a fit is not believed; our assumption
COARSEST_HOURS = 6  # between readings that show storms and calms; our assumption
_CURVE_YEARS = np.geomspace(0.5, 100, 30)


@dataclass(frozen=True)
class Storm:
    """One storm, at its peak."""

    time: np.datetime64
    """The time of its peak."""
    name: str | None
    """Its name, from the site file or from the cyclone tracks."""
    hs_m: float
    """The significant wave height."""
    period_s: float | None
    """The period, of the kind that `extremes.period_basis` names."""
    power_kw_m: float | None
    """The wave power."""
    direction_deg: float | None
    """The direction of the waves."""
    hours: float
    """How long it lasted, from its first to its last reading above the threshold or the 99th
    percentile, whichever is lower.
    """


@dataclass(frozen=True)
class Level:
    """The height for one return period. It has none if storms over the threshold are rarer."""

    years: float
    """The return period."""
    pareto: Interval | None
    """The significant wave height by the generalised Pareto fit, in m."""
    exponential_m: float | None
    """The height by an exponential tail."""
    cautious_m: float | None
    """The greater of the two."""
    extrapolated: bool
    """Whether the return period is over three times the years of data."""

    @property
    def key(self) -> str:
        """The return period as results are keyed by it."""
        return f"{self.years:g}"

    @property
    def caution_adds(self) -> bool:
        """Whether the cautious height differs from the best fit, to a decimetre."""
        return bool(self.pareto and round(self.cautious_m or 0, 1) != round(self.pareto.value, 1))

    @property
    def is_unbounded(self) -> bool:
        """Whether the interval reaches twice the cautious height, so that its end means nothing."""
        return bool(self.pareto and self.pareto.high > 2 * (self.cautious_m or 0))

    @property
    def may_be_far_higher(self) -> bool:
        """Whether the interval reaches over a tenth beyond the cautious height."""
        return bool(self.pareto and self.pareto.high > 1.1 * (self.cautious_m or 0))


@dataclass(frozen=True)
class ThresholdCase:
    """The fit at another threshold."""

    threshold_m: float
    """The threshold that is tried."""
    peaks: int
    """The number of storms above it."""
    shape: float
    """The shape of the generalised Pareto distribution."""
    shape_error: float
    """Half the width of the shape's 95 % interval, by large-sample theory."""
    hs_50_m: float
    """The 50-year significant wave height by that fit."""
    cautious_hs_50_m: float
    """The cautious estimate of that height."""


@dataclass(frozen=True)
class Extremes:
    """Peaks over a threshold."""

    peaks: int
    """The number of storms above the threshold."""
    return_hs_m: Mapping[str, float | None]
    """The significant wave height for each return period, by its years."""
    cautious_hs_m: Mapping[str, float | None]
    """The cautious estimate of the same heights."""
    threshold_m: float
    """The significant wave height above which a sea counts as a storm."""
    observed_years: float
    """The years of data, without the gaps."""
    rate_per_year: float
    """The mean number of storms in a year."""
    shape: float
    """The shape of the generalised Pareto distribution that is fitted to their peaks."""
    scale_m: float
    """The scale of that distribution."""
    levels: tuple[Level, ...]
    """The heights for 1, 10, 50 and 100 years, then for those in `extremes.return_years`."""
    curve: tuple[Level, ...]
    """The heights for return periods from half a year to 100 years, for the figure."""
    peak_hs_m: Array
    """The peak height of each storm, the highest first."""
    peak_return_years: Array
    """The return period of each of those peaks, from its rank."""
    thresholds: tuple[ThresholdCase, ...]
    storms: tuple[Storm, ...]
    """The ten highest storms, the highest first."""
    power_without_storms_kw_m: float
    """The mean wave power without the hours of those ten."""
    warnings: tuple[str, ...]
    """The warnings about the storms and the fit."""
    by_direction: tuple[StormGroup, ...] = ()
    """The storms from each of eight directions. The list is empty if too many readings in storms
    lack a direction.
    """
    by_season: tuple[StormGroup, ...] = ()
    """The storms of each season."""
    period_basis: str | None = None
    """The kind of each storm's period: `te`, `tp`, `tz` or `tm01`."""
    share_without_storms: float = field(default=1.0, metadata={"json": False})  # of the mean power
    resamples: ClassVar[int] = pareto.RESAMPLES
    least_group_peaks: ClassVar[int] = storm_groups.LEAST_GROUP_PEAKS

    @property
    def highest_m(self) -> float:
        """The highest sea in the record."""
        return float(self.peak_hs_m[0])

    @property
    def period_symbol(self) -> str:
        """The symbol of the kind of period that the storms have."""
        return PERIODS[self.period_basis or "te"][0]

    @property
    def levels_in_order(self) -> list[Level]:
        """The levels from the shortest return period to the longest."""
        return sorted(self.levels, key=lambda level: level.years)

    @property
    def groups(self) -> list[StormGroup]:
        """The sectors and seasons that had storms, if any of them had enough for a fit."""
        groups = [group for group in (*self.by_direction, *self.by_season) if group.peaks]
        return groups if any(group.is_fitted for group in groups) else []

    @property
    def groups_passed(self) -> list[StormGroup]:
        """The groups that have already seen a storm above their cautious 50-year height."""
        return [group for group in self.groups if group.has_passed(self.quoted.key)]

    @property
    def quoted(self) -> Level:
        """The 50-year level, which the report leads with."""
        return next(level for level in self.levels if level.years == 50)

    @property
    def storm_hs_m(self) -> float | None:
        """The cautious 50-year height. Storms over the threshold may be too rare to give one."""
        return self.quoted.cautious_m

    @property
    def span_over_thresholds_m(self) -> tuple[float, float] | None:
        """The least and the greatest 50-year height, if three thresholds could be tried."""
        heights = [case.hs_50_m for case in self.thresholds]
        return (min(heights), max(heights)) if len(heights) > 2 else None


def fine_heights(study: Study) -> tuple[Array, Timeline]:
    """Every height, if the readings are close enough to show peaks and short calms.

    The limits on the step and on the length of the record are our assumptions.
    """
    if study.record.time is None:
        study.series()  # raises the error that says why a series is needed
    hs, _weight, timeline = study.heights
    assert timeline
    require_fine(timeline)
    return hs, timeline


def require_fine(timeline: Timeline) -> None:
    """Refuse readings that are far apart, or that miss part of the year."""
    if timeline.typical_step_hours > COARSEST_HOURS:
        raise not_possible(
            "Readings {hours:,.0f} hours apart hide storm peaks and short calms. Readings "
            "every 6 hours or closer would give this.",
            hours=timeline.typical_step_hours,
        )
    if timeline.observed_years < 0.7 or timeline.days_by_month().min() < 7:
        raise not_possible(
            "Storms and calms cannot be judged from part of a year. Data for every month, over "
            "several years, would give this."
        )


def find_storms(
    hs: Array, timeline: Timeline, threshold_m: float, separation_hours: float
) -> tuple[Indices, Indices, Indices]:
    """The first, the highest and the last row of each run over the threshold.

    This is runs declustering (Coles 2001, chapter 5), so that a storm gives one peak.
    """
    over = np.flatnonzero(hs > threshold_m)
    if not len(over):
        return over, over, over
    new = np.concatenate([[True], np.diff(timeline.time[over]) / HOUR > separation_hours])
    by_height = over[np.lexsort((-hs[over], np.cumsum(new)))]
    return over[new], by_height[new], over[np.roll(new, -1)]


def storm_peaks(study: Study) -> tuple[Array, float, float, tuple[float, float]]:
    """The peaks from the highest down, their yearly rate, the threshold, and P90 and P99 of Hs."""
    hs, timeline = fine_heights(study)
    settings = study.site.extremes
    p90, p99 = map(float, quantiles(hs[hs > 0], study.heights[1][hs > 0], [0.9, 0.99]))
    threshold = settings.threshold_m or p99
    rows = find_storms(hs, timeline, threshold, settings.separation_hours)[1]
    peaks, rate = np.sort(hs[rows])[::-1], timeline.yearly_rate(rows)
    if len(peaks) < LEAST_PEAKS or len(np.unique(peaks)) < 4:
        raise NotPossibleError(
            _n(
                "The record has {count} storm over {threshold:.1f} m, and a fit needs {needed} "
                "of differing heights. A longer record or a lower threshold would give it.",
                "The record has {count} storms over {threshold:.1f} m, and a fit needs {needed} "
                "of differing heights. A longer record or a lower threshold would give it.",
                len(peaks),
                threshold=threshold,
                needed=LEAST_PEAKS,
            )
        )
    return peaks, rate, threshold, (p90, p99)


def estimate(study: Study) -> Extremes:
    """Fit the storm peaks. The rate is summed by calendar month, so lost winters cannot lower it.

    Peaks over a threshold, after Davison and Smith (1990). Observed peaks are plotted at the
    positions of Weibull (1939). The limits at which it warns are our assumptions.
    """
    hs, timeline = fine_heights(study)
    settings, years = study.site.extremes, timeline.observed_years
    peaks, rate, threshold, (p90, p99) = storm_peaks(study)
    shape, scale = (float(value[0]) for value in pareto.fit(peaks[None] - threshold))
    periods = return_periods(study)
    found = return_levels(periods, peaks, threshold, (shape, scale), rate, years)
    levels = found[: len(periods)]
    best = {x.key: x.pareto.value if x.pareto else None for x in levels}
    cautious = {x.key: x.cautious_m for x in levels}
    by_direction, by_season = _groups(study, hs, timeline, threshold, (best, cautious))
    storms, without, share = _greatest(study, hs, timeline, min(threshold, p99))
    return Extremes(
        peaks=len(peaks),
        return_hs_m=best,
        cautious_hs_m=cautious,
        threshold_m=threshold,
        observed_years=years,
        rate_per_year=rate,
        shape=shape,
        scale_m=scale,
        levels=levels,
        curve=tuple(level for level in found[len(periods) :] if level.pareto),
        peak_hs_m=peaks,
        peak_return_years=(len(peaks) + 1) / rate / np.arange(1, len(peaks) + 1),
        thresholds=_thresholds(hs, timeline, threshold, settings.separation_hours),
        storms=storms,
        power_without_storms_kw_m=without,
        warnings=fit_warnings({x.years: x.cautious_m for x in levels}, peaks[0], threshold, p90),
        by_direction=by_direction,
        by_season=by_season,
        period_basis=period_basis(study.record.values),
        share_without_storms=share,
    )


def return_periods(study: Study) -> tuple[float, ...]:
    """The four standard return periods, then the site's own."""
    asked = PERIODS_YEARS + study.site.extremes.return_years
    return tuple(dict.fromkeys(float(f"{x:g}") for x in asked))


def fit_warnings(
    cautious_m: Mapping[float, float | None], highest_m: float, threshold: float, p90: float
) -> tuple[str, ...]:
    """Why the cautious heights, by return period, should not be believed."""
    runaway = [years for years, hs in cautious_m.items() if (hs or 0) > RUNAWAY * highest_m]
    return tuple(_doubts(runaway, threshold, p90))


def _doubts(runaway: list[float], threshold: float, p90: float) -> Iterator[str]:
    if threshold < p90:
        yield _(
            "The storm threshold of {threshold:g} m is passed over a tenth of the time, so "
            "the fit describes ordinary seas and the return levels are unsafe. Raise it.",
            threshold=threshold,
        )
    if 100 in runaway:
        yield _(
            "The 100-year wave height comes out at over 2.5 times the highest in the record. "
            "One or two storms dominate the fit, so do not rely on the long return periods."
        )
    elif runaway:
        yield _(
            "The {years:,g}-year wave height comes out at over {times:g} times the highest in "
            "the record. The record cannot support so long a return period.",
            years=min(runaway),
            times=RUNAWAY,
        )


def _groups(
    study: Study, hs: Array, timeline: Timeline, threshold: float, overall: tuple[Heights, Heights]
) -> tuple[tuple[StormGroup, ...], tuple[StormGroup, ...]]:
    """The sectors and seasons. A storm that veers counts in each sector, at its height there."""
    apart = study.site.extremes.separation_hours

    def group(name: str, keep: Mask, seen: float = 1, is_sector: bool = False) -> StormGroup:
        rows = find_storms(hs * keep, timeline, threshold, apart)[1]
        rate = timeline.yearly_rate(rows) / seen
        return storm_groups.fit_group(name, hs[rows], rate, threshold, overall, is_sector)

    seasons = tuple(group(name, np.isin(timeline.month, m)) for name, m in study.seasons.items())
    direction = study.record.values.get("direction")
    seen = 0.0 if direction is None else float(np.isfinite(direction[hs > threshold]).mean())
    if direction is None or seen < storm_groups.LEAST_WITH_DIRECTION:
        return (), seasons
    sectors = storm_groups.sector_masks(direction)
    return tuple(group(name, keep, seen, True) for name, keep in sectors.items()), seasons


def is_extrapolated(period_years: float, observed_years: float) -> bool:
    """Whether a return period is over three times the record."""
    return period_years > 3 * observed_years


def return_levels(
    asked: tuple[float, ...],
    peaks: Array,
    threshold: float,
    fit: tuple[float, float],
    rate: float,
    years: float,
) -> tuple[Level, ...]:
    """The periods asked for, then those of the plotted curve.

    Two rules are ours: the cautious height is the greater of the fit and an exponential tail, and a
    period over three times the record is extrapolated.
    """
    periods = np.concatenate([asked, _CURVE_YEARS])
    events = periods * rate
    excess = pareto.excess_for(events, *fit)
    low, high = pareto.limits(peaks - threshold, np.maximum(events, 1.01))
    exponential = threshold + pareto.excess_for(events, 0.0, float(peaks.mean()) - threshold)
    levels = []
    for n, period in enumerate(map(float, periods)):
        far = is_extrapolated(period, years)
        if events[n] <= 1:
            levels.append(Level(period, None, None, None, far))
            continue
        fitted = Interval(*(threshold + float(x[n]) for x in (excess, low, high)))
        tail = float(exponential[n])
        levels.append(Level(period, fitted, tail, max(fitted.value, tail), far))
    return tuple(levels)


def _thresholds(
    hs: Array, timeline: Timeline, used: float, separation: float
) -> tuple[ThresholdCase, ...]:
    low, high = np.percentile(hs[hs > 0], [95, 99.9])
    cases = []
    for threshold in np.unique([*np.linspace(low, high, 14), used]):
        rows = find_storms(hs, timeline, threshold, separation)[1]
        excess = hs[rows] - threshold
        if len(excess) >= LEAST_PEAKS:
            shape, scale = (float(value[0]) for value in pareto.fit(excess[None]))
            events = np.array(50 * timeline.yearly_rate(rows))
            fitted = float(threshold + pareto.excess_for(events, shape, scale))
            tail = float(threshold + pareto.excess_for(events, 0.0, excess.mean()))
            error = 1.96 * max(1 + shape, 0.5) / np.sqrt(len(excess))
            cautious = max(fitted, tail)
            cases.append(ThresholdCase(threshold, len(excess), shape, error, fitted, cautious))
    return tuple(cases)


def _greatest(
    study: Study, hs: Array, timeline: Timeline, threshold: float
) -> tuple[tuple[Storm, ...], float, float]:
    """The ten highest storms, and the mean power without their hours, in kW/m and as a share.

    A reference may have no periods. It then has no power, and the share is that of Hs².
    """
    settings, values = study.site.extremes, study.record.values
    basis, direction = period_basis(values), values.get("direction")
    powered, power, weight = timeline, hs**2, study.heights[1]
    if basis:
        powered, power, weight = study.series()[0], study.states.power, study.states.weight
    first, peak, last = find_storms(hs, timeline, threshold, settings.separation_hours)
    calm = np.ones(len(power), bool)
    storms = []
    for n in np.argsort(-hs[peak], kind="stable")[:10]:
        time = timeline.time[peak[n]]
        start, end = timeline.time[first[n]], timeline.time[last[n]]
        during = np.searchsorted(powered.time, start), np.searchsorted(powered.time, end, "right")
        calm[slice(*during)] = False
        row = min(int(np.searchsorted(powered.time, time)), len(calm) - 1)
        apart = {
            s.name: abs(np.datetime64(s.date) + 12 * HOUR - time) / HOUR for s in settings.storms
        }
        name = min(apart, key=lambda name: apart[name], default=None)
        storms.append(
            Storm(
                time=time,
                name=name if name and apart[name] <= 84 else None,
                hs_m=float(hs[peak[n]]),
                period_s=known(values[basis][peak[n]]) if basis else None,
                power_kw_m=float(power[row]) if basis and powered.time[row] == time else None,
                direction_deg=None if direction is None else known(direction[peak[n]]),
                hours=float((end - start) / HOUR + timeline.step_hours[last[n]]),
            )
        )
    without = float((weight * power * calm).sum() / ((weight * calm).sum() or 1))
    return tuple(storms), without if basis else np.nan, without / float((weight * power).sum())
