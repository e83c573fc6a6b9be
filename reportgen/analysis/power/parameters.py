"""Each quantity of a series on its own, and the joint tables that the report does not draw.

After Muzathik et al. (2010), tables 4 and 10 and figures 8 and 10, and Amrutha and Sanil Kumar
(2020), table 1 and figure 11.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.power.joint import Classifier, Joint, season_masks
from reportgen.analysis.study import Study
from reportgen.waves.calendar import Timeline, ratio
from reportgen.waves.record import PERIODS
from reportgen.waves.theory import Array, Mask, totals, wave_number

_KINDS = (*PERIODS, "tm")


@dataclass(frozen=True)
class Quantity:
    """One quantity, over the rows that have it. A month without any is NaN."""

    known_share: float
    """The share of the time that has a value. For periods and the highest wave, time under ice is
    left out.
    """
    least: float
    """The lowest value."""
    greatest: float
    """The highest value."""
    mean: float
    """The mean."""
    sd: float
    """The standard deviation."""
    monthly_mean: Array
    """The mean in each calendar month."""
    monthly_greatest: Array
    """The highest value in each calendar month."""


@dataclass(frozen=True)
class Parameters:
    """Figures for results.json alone."""

    quantities: Mapping[str, Quantity]
    """The statistics of each quantity, by its name and unit, such as `hs_m`."""
    wavelength_m: float
    """The wavelength at the mean energy period, in the depth that the power is computed for."""
    too_high_share: float
    """The share of the time at or above `climate.exploitable_below_hs_m`."""
    hs_by_period: Mapping[str, Joint]
    """A scatter table for each kind of period that the record has besides its main one."""
    hs_by_power_by_season: tuple[Joint, ...]
    """The table `climate.hs_by_power` for each season."""


def summarise(study: Study, sorter: Classifier, mean_te_s: float) -> Parameters | None:
    """The figures of each quantity; None unless the record is a series.

    No period here is converted from another.
    """
    states = study.states
    hs, hs_weight, hs_timeline = study.heights
    if states.timeline is None or hs_timeline is None:
        return None
    quantities = {
        "hs_m": _quantity(hs, hs_weight, hs_timeline),
        "power_kw_m": _quantity(states.power, states.weight, states.timeline),
    }
    afloat, tables = hs_weight * (hs > 0), {}
    for name, unit in {"hmax": "m", **dict.fromkeys(_KINDS, "s")}.items():
        given = study.record.values.get(name, np.zeros(len(hs)))
        values = np.where(given > 0, given, np.nan)  # a zero beside real waves is a fill value
        if afloat[np.isfinite(values)].any():
            quantities[f"{name}_{unit}"] = _quantity(values, afloat, hs_timeline)
    for kind in _KINDS:
        known = np.isfinite(states.others.get(kind, np.nan)) & states.open_water
        if kind != states.basis and known.any():
            tables[kind] = _hs_by_period(study, kind, known)
    return Parameters(
        quantities=quantities,
        wavelength_m=_wavelength(study, mean_te_s),
        too_high_share=float(hs_weight[hs >= study.site.climate.exploitable_below_hs_m].sum()),
        hs_by_period=tables,
        hs_by_power_by_season=tuple(
            sorter.table(name, "hs", "power", rows) for name, rows in season_masks(study).items()
        ),
    )


def _quantity(values: Array, weight: Array, timeline: Timeline) -> Quantity:
    rows = np.isfinite(values) & (weight > 0)
    x, w, month = values[rows], weight[rows], timeline.month[rows]
    mean = float(np.average(x, weights=w))
    greatest = np.full(12, np.nan)
    np.fmax.at(greatest, month, x)
    return Quantity(
        known_share=float(w.sum() / weight.sum()),
        least=float(x.min()),
        greatest=float(x.max()),
        mean=mean,
        sd=float(np.sqrt(np.average((x - mean) ** 2, weights=w))),
        monthly_mean=ratio(totals(month, w * x, 12), totals(month, w, 12)),
        monthly_greatest=greatest,
    )


def _hs_by_period(study: Study, kind: str, known: Mask) -> Joint:
    period = study.states.others[kind]
    filled = np.where(known, period, period[known].min())  # these rows are given no weight
    return Classifier(study, filled).table("Year", "hs", "period", known)


def _wavelength(study: Study, period_s: float) -> float:
    depth, water = study.conversion.depth_m, study.conversion.water
    if depth is None:
        return water.gravity * period_s**2 / (2 * np.pi)
    return float(2 * np.pi / wave_number(np.array([period_s]), depth, water)[0])
