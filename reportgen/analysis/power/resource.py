"""The size of the resource, and its zone."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reportgen.analysis.power.recent import Recent, power_beside_reference, recent_power
from reportgen.analysis.power.uncertainty import Budget, budget
from reportgen.analysis.stats.basics import Interval, season_mean
from reportgen.analysis.stats.persistence import between_years
from reportgen.analysis.study import Study
from reportgen.waves.calendar import HOURS_PER_YEAR
from reportgen.waves.periods import SEEN, Origin, energy_weighted
from reportgen.waves.record import PERIODS
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array, wave_power
from reportgen.words import _

Zone = Literal["suitable", "intermediate", "exclusion"]
# Te over Tp in Perera et al. (2010), Muzathik et al. (2010) and Monteiro et al. (2016).
PUBLISHED_RATIOS = (0.857, 0.9, 1.0)


@dataclass(frozen=True)
class RatioCase:
    """The mean power if the energy period were a given share of the peak period."""

    te_over_tp: float
    """The energy period divided by the peak period."""
    mean_power_kw_m: float
    """The mean wave power with that ratio."""


@dataclass(frozen=True)
class Resource:
    """Long-term means."""

    mean_hs_m: float
    """The mean significant wave height."""
    max_hs_m: float
    """The highest significant wave height in the data."""
    mean_te_s: float
    """The mean energy period."""
    mean_power_kw_m: float
    """The mean wave power."""
    annual_energy_mwh_m: float
    """The wave energy of a mean year."""
    monthly_power_kw_m: Array
    """The mean wave power in each calendar month."""
    zone: Zone
    """The class of the waves. Reports call `suitable` good, `intermediate` borderline and
    `exclusion` weak.
    """
    deep_water_power_kw_m: float
    """The mean wave power by the formula for deep water."""
    depth_m: float | None
    """The depth that the power is computed for. There is none for deep water."""
    from_spectra: bool
    """Whether the power is computed from spectra, and not from heights and periods."""
    period_basis: str
    """The kind of period that the energy period is taken from: `te`, `tp`, `tz` or `tm01`."""
    te_ratio: float
    """The energy period divided by that period."""
    by_ratio: tuple[RatioCase, ...]
    """The mean power at each of three published ratios of the energy period to the peak period."""
    between_years: Interval | None
    """The mean power, with limits from the differences between years alone."""
    plausible_kw_m: tuple[float, float]
    """The range in which the long-term mean power plausibly lies."""
    near_limit_kw_m: float | None
    """The limit between two classes of waves that lies within that range, or the nearer of two."""
    monthly_table_mean_kw_m: float | None
    """The yearly mean of the table in `waves.monthly`. `monthly_power_kw_m` then follows that
    table.
    """
    warnings: tuple[str, ...]
    """The warnings about these means."""
    uncertainty: Budget | None = None
    """The standard errors that `plausible_kw_m` follows from."""
    period_origin: Origin = "default"
    """Where the energy period comes from. It is `given` in the data, or worked out from `both` the
    peak and the zero-crossing period. Otherwise it follows from a ratio that is the `default`,
    `stated` in the site file, or found from the `reference`.
    """
    recent_kw_m: float | None = None
    """The mean power of the recent years. There is none for a steady record."""
    recent: Recent | None = None
    recent_zone: Zone | None = None
    """The class of the waves in the recent years. There is none for a steady record."""

    @property
    def ratios_seen(self) -> tuple[float, float] | None:
        """The least and the greatest Te over this kind of period in the records that we know."""
        return SEEN.get(self.period_basis)

    @property
    def ratio_is(self) -> Literal["high", "low"] | None:
        """Whether the ratio used is outside those."""
        low, high = self.ratios_seen or (1, 1)
        return "high" if self.te_ratio > high else "low" if self.te_ratio < low else None

    @property
    def period_symbol(self) -> str:
        """The symbol of the period that Te came from."""
        return PERIODS[self.period_basis][0]

    @property
    def period_name(self) -> str:
        """The name of the period that Te came from."""
        return PERIODS[self.period_basis][1]

    @property
    def has_range(self) -> bool:
        """Whether the plausible range is wide enough to print: over 2 % of the mean."""
        return self.plausible_kw_m[1] - self.plausible_kw_m[0] > 0.02 * self.mean_power_kw_m

    @property
    def period_taken_as_te(self) -> bool:
        """Whether that period is used without conversion."""
        return self.te_ratio == 1


def zone_of(power_kw_m: float, limits: tuple[float, float]) -> Zone:
    """The screening zones of Perera et al. (2010)."""
    if power_kw_m >= limits[1]:
        return "suitable"
    return "intermediate" if power_kw_m >= limits[0] else "exclusion"


def measure(study: Study, errors: Budget | None = None) -> Resource:
    """The means, and the range of the mean power by some budget, or else by the record's own."""
    states, conversion = study.states, study.conversion
    hs, hs_weight = study.heights[:2]
    mean = states.mean(states.power)
    by_ratio: tuple[RatioCase, ...] = ()
    if states.basis != "te" or states.has_own("tp"):
        tp = states.period("tp")
        for ratio in PUBLISHED_RATIOS:
            power = wave_power(states.hs, ratio * tp, conversion.depth_m, conversion.water)
            by_ratio += (RatioCase(ratio, states.mean(power)),)
    annual, errors = study.annual_power, errors or budget(study)
    low, high = max(mean * (1 - errors.range_share), 0.0), mean * (1 + errors.range_share)
    monthly, table_mean = states.monthly(states.power), None
    if study.monthly:
        monthly = study.monthly.mean_kw_m
        table_mean = season_mean(monthly, np.arange(12))
        low, high = min(low, table_mean), max(high, table_mean)
    if recent := recent_power(study, errors):
        ends = low, high, *recent.plausible_kw_m, power_beside_reference(study) or mean
        low, high = min(ends), max(ends)
    limits = study.site.climate.zone_limits_kw_m
    near = [limit for limit in limits if low <= limit <= high]
    return Resource(
        mean_hs_m=float((hs * hs_weight).sum()),
        max_hs_m=float(hs.max()),
        mean_te_s=states.mean(states.te * states.open_water) / states.mean(states.open_water),
        mean_power_kw_m=mean,
        annual_energy_mwh_m=mean * HOURS_PER_YEAR / 1000,
        monthly_power_kw_m=monthly,
        zone=zone_of(mean, limits),
        deep_water_power_kw_m=states.mean(states.deep_power),
        depth_m=conversion.depth_m,
        from_spectra="power" in study.record.values,
        period_basis=states.basis,
        te_ratio=_te_ratio(states),
        by_ratio=by_ratio,
        between_years=between_years(annual.mean, mean) if annual else None,
        plausible_kw_m=(low, high),
        near_limit_kw_m=min(near, key=lambda limit: abs(limit - mean), default=None),
        monthly_table_mean_kw_m=table_mean,
        warnings=tuple(_warnings(study, mean, table_mean)),
        uncertainty=errors,
        period_origin=_origin(states),
        recent_kw_m=recent.mean_kw_m if recent else None,
        recent=recent,
        recent_zone=zone_of(recent.mean_kw_m, limits) if recent else None,
    )


def _warnings(study: Study, mean: float, table_mean: float | None) -> Iterator[str]:
    states, hs = study.states, study.heights[0]
    if table_mean is not None and abs(table_mean / mean - 1) > 0.05:
        yield _tables_differ(table_mean, mean)
    if _origin(states) == "stated" and states.basis not in study.site.physics.stated_ratios:
        yield _(
            "A ratio is stated for the energy period, but not for the {period}, which this "
            "record's power comes from. That of a pure wind sea is used, {ratio:g}. State "
            "'{setting}', or remove the other ratio.",
            period=PERIODS[states.basis][1],
            ratio=study.conversion.te_over[states.basis],
            setting="te_over_" + states.basis,
        )
    if (depth := study.data_depth_m) and hs.max() > 0.8 * depth:
        yield _(
            "Waves of {height:.1f} m would break in {depth:g} m of water, so the data is "
            "not for this depth. Give the depth at the data's own position.",
            height=hs.max(),
            depth=depth,
        )


def _origin(states: SeaStates) -> Origin:
    if states.basis == "te":
        return "given"
    if states.blended_share:
        return "both"
    return states.conversion.origins.get(states.basis, "default")


def _te_ratio(states: SeaStates) -> float:
    """Te over the period that it came from; where that varies, the ratio that it comes to."""
    if not states.blended_share:
        return states.conversion.te_over[states.basis]
    return round(energy_weighted(states.hs, states.te, states.others[states.basis]), 3)


def _tables_differ(table: float, mean: float) -> str:
    values = {"table": table, "share": abs(table / mean - 1), "mean": mean}
    if table > mean:
        return _(
            "The monthly table averages {table:.1f} kW/m, {share:.0%} above the {mean:.1f} "
            "kW/m that the sea states give. Annual figures here follow the sea states; "
            "monthly ones follow the table.",
            **values,
        )
    return _(
        "The monthly table averages {table:.1f} kW/m, {share:.0%} below the {mean:.1f} "
        "kW/m that the sea states give. Annual figures here follow the sea states; "
        "monthly ones follow the table.",
        **values,
    )
