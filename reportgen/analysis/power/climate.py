"""The wave climate: which seas occur, when, and which of them carry the energy."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.power import joint, relations
from reportgen.analysis.power.joint import Cell, Directions, Joint
from reportgen.analysis.power.parameters import Parameters, summarise
from reportgen.analysis.power.relations import Relation
from reportgen.analysis.power.resource import Resource
from reportgen.analysis.power.spectral import Spectral, spectral_shape
from reportgen.analysis.stats.annual import MONTH_COVERAGE
from reportgen.analysis.stats.basics import known, quantiles, season_mean
from reportgen.analysis.study import Study
from reportgen.errors import not_possible
from reportgen.waves.calendar import HOURS_PER_YEAR, MONTH_SHARE, MONTHS, ratio
from reportgen.waves.theory import Array, Indices
from reportgen.words import Message, _

PERCENTILES = (5, 10, 25, 50, 75, 90, 95, 99)  # our choice
_EXCEEDED = np.concatenate([np.linspace(0.999, 0.11, 60), np.geomspace(0.1, 0.001, 25)])


@dataclass(frozen=True)
class MonthClimate:
    """One calendar month."""

    name: str
    """The name of the month."""
    mean_kw_m: float | None
    """Its mean wave power."""
    least_kw_m: float | None
    """Its lowest mean power in any one year."""
    greatest_kw_m: float | None
    """Its highest mean power in any one year."""
    mean_hs_m: float | None
    """Its mean significant wave height."""
    mean_te_s: float | None
    """Its mean energy period."""


@dataclass(frozen=True)
class SeasonClimate:
    """One season, with the mean of its months' highest seas (Perera et al. 2010)."""

    name: str
    """The name of the season."""
    mean_kw_m: float | None
    """Its mean wave power."""
    energy_share: float | None
    """Its share of the year's wave energy."""
    peak_hs_m: float | None = None
    """The mean of its months' highest significant wave heights."""
    peak_period_s: float | None = None
    """The mean of the periods that came with those heights."""
    yearly_peak_hs_m: Array | None = None
    """That mean height in each of `climate.years`."""
    yearly_peak_period_s: Array | None = None
    """That mean period in each of `climate.years`."""


@dataclass(frozen=True)
class Band:
    """The sea states within a range of power."""

    name: str
    """The name of the band, as the report prints it."""
    time: float
    """Its share of the time."""
    energy: float
    """Its share of the wave energy."""
    mean_kw_m: float | None
    """The mean wave power of its sea states."""


@dataclass(frozen=True)
class Percentile:
    """The values that a share of the time stays at or below."""

    percent: int
    """The share of the time, in percent."""
    hs_m: float
    """The significant wave height."""
    te_s: float
    """The energy period."""
    power_kw_m: float
    """The wave power."""

    @property
    def heading(self) -> str:
        """The share, as a table prints it."""
        return Message("{share:.0%}", {"share": self.percent / 100})


@dataclass(frozen=True)
class Exceedance:
    """The values exceeded for each share of the time."""

    share: Array
    """The shares of the time, from the largest down."""
    hs_m: Array
    """The significant wave height that is exceeded for each."""
    power_kw_m: Array
    """The wave power that is exceeded for each."""


@dataclass(frozen=True)
class Climate:
    """How the waves vary with height, period, direction and season.

    The period is the record's own, which `resource.period_basis` names, unless a key says `te`.
    """

    sea_states: Joint
    """The scatter table, with heights in rows and periods in columns."""
    sea_states_by_season: tuple[Joint, ...]
    """The same table for each season."""
    hs_by_power: Joint
    """A table with heights in rows and wave power in columns."""
    period_by_power: Joint
    """A table with periods in rows and wave power in columns."""
    commonest: Cell
    """The cell of `sea_states` that holds most time."""
    most_energetic: Cell
    """The cell of `sea_states` that holds most energy."""
    usual_hs_m: tuple[float, float]
    """The range of the two neighbouring classes of height that hold most time."""
    usual_hs_share: float
    """The share of the time in that range."""
    directions: Directions | None
    months: tuple[MonthClimate, ...]
    """Each calendar month. The list is empty for a scatter table without monthly figures."""
    strongest_month: MonthClimate | None
    """The month with the highest mean power."""
    calmest_month: MonthClimate | None
    """The month with the lowest mean power."""
    seasons: tuple[SeasonClimate, ...]
    years: Indices | None
    """The calendar years of the record."""
    month_by_year_kw_m: Array | None
    """The mean power of each month, with a row for each of those years."""
    percentiles: tuple[Percentile, ...]
    exceedance: Exceedance
    power_bands: tuple[Band, ...]
    exploitable: Band
    """The sea states above `climate.exploitable_above_kw_m` and below
    `climate.exploitable_below_hs_m`.
    """
    exploitable_mwh_m: float
    """The wave energy of those sea states in a mean year."""
    hmax_line: Relation | None
    """The highest single wave, as a straight line in the significant wave height."""
    period_curve: Relation | None
    """The mean period, as a sum of Gaussian curves in the peak period."""
    spectral: Spectral | None
    parameters: Parameters | None = None
    """Further statistics of a series, which the report does not print."""

    @property
    def months_differ(self) -> bool:
        """Whether there is a strongest month to speak of."""
        if not (self.strongest_month and self.calmest_month):
            return False
        return (self.strongest_month.mean_kw_m or 0) > 1.001 * (self.calmest_month.mean_kw_m or 0)

    @property
    def has_run_of_years(self) -> bool:
        """Whether there are years enough to draw a line through."""
        return self.years is not None and len(self.years) > 2

    @property
    def median_kw_m(self) -> float:
        """The power that half of the time stays at or below."""
        return self.percentiles[PERCENTILES.index(50)].power_kw_m


def describe(study: Study, resource: Resource) -> Climate:
    """Tabulate the sea states. Heights use every row; all else, the rows that have a period.

    Exploitable energy and the bands of power follow Amrutha and Sanil Kumar (2020), table 2.
    """
    if study.record.kind == "sea_state":
        raise not_possible(
            "One sea state has no climate to describe. A scatter table or a time series would "
            "give it."
        )
    states, settings = study.states, study.site.climate
    sorter = joint.Classifier(study)
    table = sorter.table("Year", "hs", "period")
    pairs = np.convolve(table.time.sum(axis=1), [1, 1])[1:]
    frozen_share = states.mean(~states.open_water)
    usual = int(np.argmax(pairs))
    months = _months(study, resource)
    measured = [month for month in months if month.mean_kw_m is not None]
    shares = np.concatenate([np.array(PERCENTILES) / 100, 1 - _EXCEEDED])
    hs = quantiles(*study.heights[:2], shares)
    te = quantiles(states.te[states.open_water], states.weight[states.open_water], shares)
    power = quantiles(states.power, states.weight, shares)
    low, high = settings.power_bands_kw_m
    middling = (states.power >= low) & (states.power <= high)
    usable = states.power > settings.exploitable_above_kw_m
    usable &= states.hs < settings.exploitable_below_hs_m
    annual = study.annual_power
    mapped = annual if annual and np.isfinite(annual.months).any(axis=1).sum() > 1 else None

    def band(name: str, rows: np.ndarray) -> Band:
        time, part = states.mean(rows), states.mean(states.power * rows)
        return Band(name, time, part / resource.mean_power_kw_m, part / time if time else None)

    return Climate(
        sea_states=table,
        sea_states_by_season=tuple(
            sorter.table(name, "hs", "period", rows)
            for name, rows in joint.season_masks(study).items()
        ),
        hs_by_power=sorter.table("Year", "hs", "power"),
        period_by_power=sorter.table("Year", "period", "power"),
        commonest=table.greatest(table.time),
        most_energetic=table.greatest(table.energy),
        usual_hs_m=(table.row_edges[usual], table.row_edges[min(usual + 2, len(pairs))]),
        usual_hs_share=float(pairs[usual]) * (1 - frozen_share),
        directions=joint.directions(study, sorter),
        months=months,
        strongest_month=max(measured, key=lambda month: month.mean_kw_m or 0, default=None),
        calmest_month=min(measured, key=lambda month: month.mean_kw_m or 0, default=None),
        seasons=_seasons(study, resource) if months else (),
        years=annual.years if annual else None,
        month_by_year_kw_m=mapped.months if mapped else None,
        percentiles=tuple(map(Percentile, PERCENTILES, hs, te, power)),
        exceedance=Exceedance(_EXCEEDED, hs[len(PERCENTILES) :], power[len(PERCENTILES) :]),
        power_bands=(
            band(_("Below {power:g} kW/m", power=low), states.power < low),
            band(_("{low:g} to {high:g} kW/m", low=low, high=high), middling),
            band(_("Above {power:g} kW/m", power=high), states.power > high),
        ),
        exploitable=band(_("Exploitable"), usable),
        exploitable_mwh_m=states.mean(states.power * usable) * HOURS_PER_YEAR / 1000,
        hmax_line=relations.hmax_line(study.record.values),
        period_curve=relations.period_curve(study.record.values),
        spectral=spectral_shape(states),
        parameters=summarise(study, sorter, resource.mean_te_s),
    )


def _months(study: Study, resource: Resource) -> tuple[MonthClimate, ...]:
    if np.isnan(resource.monthly_power_kw_m).all():
        return ()
    states, annual = study.states, study.annual_power
    heights, weight, timeline = study.heights
    afloat = states.open_water * 1.0
    te = ratio(states.monthly(states.te * afloat), states.monthly(afloat))
    months = []
    for index, name in enumerate(MONTHS):
        years = annual.months[:, index] if annual else np.empty(0)
        years = years[np.isfinite(years)]
        least, most = (float(years.min()), float(years.max())) if len(years) > 1 else (None, None)
        rows = timeline.month == index if timeline else np.zeros(0, bool)
        hs = float(np.average(heights[rows], weights=weight[rows])) if rows.any() else None
        mean = known(resource.monthly_power_kw_m[index])
        months.append(MonthClimate(name, mean, least, most, hs, known(te[index])))
    return tuple(months)


def _seasons(study: Study, resource: Resource) -> tuple[SeasonClimate, ...]:
    monthly = resource.monthly_power_kw_m
    peaks = _monthly_peaks(study)
    seasons = []
    for name, months in study.seasons.items():
        mean = season_mean(monthly, months)
        share = known(mean * MONTH_SHARE[months].sum() / season_mean(monthly, np.arange(12)))
        hs, period = peaks[:, :, months].mean(axis=2)
        if np.isnan(hs).all():
            seasons.append(SeasonClimate(name, known(mean), share))
            continue
        typical = float(np.nanmean(period)) if np.isfinite(period).any() else None
        seasons.append(
            SeasonClimate(name, known(mean), share, float(np.nanmean(hs)), typical, hs, period)
        )
    return tuple(seasons)


def _monthly_peaks(study: Study) -> Array:
    """The highest Hs of each well-covered month, and the period that came with it."""
    hs, _weight, timeline = study.heights
    if timeline is None or study.annual_power is None:
        return np.full((2, 1, 12), np.nan)
    period = study.record.values[study.states.basis]
    cell = (timeline.year - timeline.year[0]) * 12 + timeline.month
    starts = np.flatnonzero(np.diff(cell, prepend=-1))
    top = starts + np.array([np.argmax(part) for part in np.split(hs, starts[1:])], np.intp)
    peaks = np.full((2, len(timeline.years) * 12), np.nan)
    peaks[:, cell[top]] = hs[top], period[top]
    peaks[:, timeline.coverage().ravel() < MONTH_COVERAGE] = np.nan
    return peaks.reshape(2, -1, 12)[:, np.isin(timeline.years, study.annual_power.years)]
