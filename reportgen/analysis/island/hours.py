"""Demand, sun, wind and waves on the same hours, in UTC.

Wind and waves come from the same weather, so they must share their years. Demand and sun follow
the calendar, so a year of them can stand for the others.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reportgen.analysis.economy.production import Production
from reportgen.analysis.economy.surplus import Room, flat_demand
from reportgen.analysis.study import Study
from reportgen.config.fields import time_zone
from reportgen.errors import NotPossibleError, not_possible
from reportgen.waves.calendar import HOURS_PER_YEAR, Timeline
from reportgen.waves.island import Hourly, IslandSeries
from reportgen.waves.states import SeaStates
from reportgen.waves.theory import Array, Indices, Mask

Times = NDArray[np.datetime64]

LONGEST_GAP_HOURS = 6  # that is interpolated
LEAST_COVERAGE = 0.9  # of a year's hours
SIZING_YEARS = 10  # the latest; against 22 years, ten moved a plant's value by 4 % at most
_LEAST_ROOM_KW = 1e-6  # keeps the cost of a MWh used finite
_NOTABLE_REPEAT = 0.02  # of the hours; fewer are only the ends of a record on another clock


@dataclass(frozen=True)
class Hours:
    """The hours that every record has, in the years that have most of theirs."""

    time: Times  # the start of each
    year: Indices  # in which its twelve months begin
    demand_kw: Array
    output: Mapping[str, Array]  # for each kW, of "sun" and "wind" if known, and of each converter
    repeated: tuple[str, ...]  # those of "demand" and "sun" that are taken from another year
    coverage: float  # of those years' hours

    @staticmethod
    def name_of(device_id: str) -> str:
        """A converter's name among the sources."""
        return f"waves:{device_id}"

    @property
    def for_sizing(self) -> slice:
        """The hours of the latest years."""
        first = np.unique(self.year)[-SIZING_YEARS:][0]
        return slice(int(np.searchsorted(self.year, first)), None)


def align(study: Study, states: SeaStates, production: Mapping[str, Production]) -> Hours:
    """`states` are those in which the converters make that production."""
    series, timeline = _series(study), _timeline(states)
    hour = timeline.time.astype("datetime64[h]")
    time = np.arange(hour[0], hour[-1] + 1)
    row = (hour - hour[0]).astype(np.intp)
    known = {"waves": _hourly(row, np.zeros(len(row)), len(time))}
    known |= _with_demand(study, series, time)
    shared = np.isfinite(sum(known.values()))
    year, keep, coverage = _whole_years(time, shared)
    if not keep.any():
        raise _too_few_hours(series, time, known)
    output: dict[str, Array] = {
        name: known[name][keep] for name in ("sun", "wind") if name in known
    }
    for id, made in production.items():
        if made.summary.produces:
            per_kw = made.output_kw * made.kept / made.summary.rated_kw
            output[Hours.name_of(id)] = _hourly(row, per_kw, len(time))[keep]
    repeated = tuple(
        name
        for name in ("demand", "sun")
        if (own := getattr(series, name)) and _outside(own, time[keep]).mean() > _NOTABLE_REPEAT
    )
    return Hours(time[keep], year[keep], known["demand"][keep], output, repeated, coverage)


def room_for_waves(study: Study, states: SeaStates) -> Room | None:
    """The demand that the existing sun and wind leave, where that says more than `plant` does."""
    series, island = _series(study), study.site.island
    assert island
    hourly, timeline = series.demand, states.timeline
    mean = _calendar_year(hourly, series.timezone) if hourly else None
    if mean is not None and np.isfinite(mean).mean() < LEAST_COVERAGE:
        return None
    demand_mwh = None if mean is None else float(f"{np.nanmean(mean) * HOURS_PER_YEAR / 1000:.3g}")
    if timeline is None or timeline.typical_step_hours > LONGEST_GAP_HOURS:
        return Room(demand_mwh) if hourly else None
    known = _with_demand(study, series, timeline.time)
    left, beside = known["demand"], False
    for name in ("sun", "wind"):
        if (kw := getattr(island.existing, f"{name}_kw")) and name in known:
            rest = left - kw * known[name]
            if (
                timeline.observed_hours()[np.isfinite(rest)].sum()
                >= LEAST_COVERAGE * HOURS_PER_YEAR
            ):
                left, beside = rest, True
    if not (hourly or beside) or np.isnan(left).all():
        return None
    return Room(demand_mwh, np.maximum(left, _LEAST_ROOM_KW), bool(hourly), beside)


def on_hours(series: IslandSeries, time: Times) -> dict[str, Array]:
    """Those of "demand", "sun" and "wind" that are known, in the hour of each time, or NaN."""
    hour, found = time.astype("datetime64[h]"), {}
    if series.demand:
        found["demand"] = _repeating(series.demand, series.timezone, hour)
    if series.sun:
        found["sun"] = _repeating(series.sun, "UTC", hour)
    if series.wind:
        found["wind"] = _own(series.wind, hour)
    return found


def on_clock(time: Times, zone: str) -> Times:
    """Times in UTC as a zone's clocks show them."""
    import pandas as pd

    local = pd.DatetimeIndex(time.astype("datetime64[s]"), tz="UTC").tz_convert(time_zone(zone))
    return np.asarray(local.tz_localize(None).to_numpy())


def _series(study: Study) -> IslandSeries:
    series = study.island or IslandSeries()
    if not (series.demand or study.site.plant.demand_mwh):
        raise not_possible(
            "The island's demand is not given. A series under island.demand, or a year's total as "
            "plant.demand_mwh, would give this."
        )
    return series


def _timeline(states: SeaStates) -> Timeline:
    if states.timeline is None:
        raise not_possible(
            "The value of waves to a grid depends on when they come, and a scatter table or one "
            "sea state has no times. A record of a year or more, as waves.series, would give this."
        )
    if states.timeline.typical_step_hours > LONGEST_GAP_HOURS:
        raise not_possible(
            "The rows of the waves are too far apart to follow a grid hour by hour. A record with "
            "a row at least every {hours} hours, as waves.series, would give this.",
            hours=LONGEST_GAP_HOURS,
        )
    return states.timeline


def _hourly(hour: Indices, values: Array, count: int) -> Array:
    """The mean of each of some hours. Short gaps are interpolated, and the others are NaN."""
    rows = np.bincount(hour, minlength=count)
    known = np.flatnonzero(rows)
    means = np.bincount(hour, values, count)[known] / rows[known]
    filled = np.interp(np.arange(count), known, means, left=np.nan, right=np.nan)
    gap = np.repeat(np.diff(known) - 1, np.diff(known))
    filled[known[0] : known[-1]][gap > LONGEST_GAP_HOURS] = np.nan
    filled[known] = means
    return np.asarray(filled)


def _with_demand(study: Study, series: IslandSeries, time: Times) -> dict[str, Array]:
    """The island's series on some hours. Without a demand series, the days are flat."""
    found = on_hours(series, time)
    if not series.demand:
        month = time.astype("datetime64[M]").astype(np.intp) % 12
        found["demand"] = flat_demand(study.site.plant, month)
    return found


def _own(series: Hourly, time: Times) -> Array:
    """A series at some hours, with NaN where it has none."""
    hours = series.time.astype("datetime64[h]")
    at = np.minimum(np.searchsorted(hours, time), len(hours) - 1)
    return np.where(hours[at] == time, series.values[at], np.nan)


def _outside(series: Hourly, time: Times) -> Mask:
    first, last = series.time[[0, -1]].astype("datetime64[h]")
    return np.asarray((time < first) | (time > last))


def _repeating(series: Hourly, zone: str, time: Times) -> Array:
    """Before and after a series, each hour takes its latest value for the same date and hour."""
    values, outside = _own(series, time), _outside(series, time)
    values[outside] = _calendar_year(series, zone)[_hour_of_year(time[outside], zone)]
    return values


def _calendar_year(series: Hourly, zone: str) -> Array:
    """The latest value for each hour of the clock's year, with the hour that summer time skips."""
    hour, latest = np.unique(_hour_of_year(series.time, zone)[::-1], return_index=True)
    return _hourly(hour, series.values[::-1][latest], 365 * 24)


def _hour_of_year(time: Times, zone: str) -> Indices:
    """Counted on the local clock, with 29 February as the 28th."""
    local = on_clock(time, zone).astype("datetime64[h]")
    year = local.astype("datetime64[Y]")
    hour = (local - year).astype(np.intp)
    is_leap = ((year + 1).astype("datetime64[D]") - year).astype(np.intp) == 366
    return np.asarray(hour - 24 * (is_leap & (hour >= 59 * 24)))


def _whole_years(time: Times, known: Mask) -> tuple[Indices, Mask, float]:
    """Each hour's year, the known hours of the years that have enough, and their share of those.

    The years are the calendar's. Only if none of those has enough do they begin in another month.
    """
    month = time.astype("datetime64[M]").astype(np.intp)
    best: tuple[Indices, Mask, float] = month // 12 + 1970, np.zeros(len(time), bool), 0.0
    for shift in range(12):
        year = (month - shift) // 12
        edges = (12 * np.arange(year[0], year[-1] + 2) + shift).astype("datetime64[M]")
        length = np.diff(edges.astype("datetime64[h]")).astype(np.intp)
        is_whole = np.bincount(year - year[0], known) >= LEAST_COVERAGE * length
        keep = known & is_whole[year - year[0]]
        if keep.sum() > best[1].sum():
            best = year + 1970, keep, float(keep.sum() / length[is_whole].sum())
        if shift == 0 and keep.any():
            break
    return best


def _too_few_hours(
    series: IslandSeries, time: Times, known: Mapping[str, Array]
) -> NotPossibleError:
    """The error for too few common hours. It names the record to blame, if there is one."""

    def lacks_year(name: str) -> bool:
        both = np.isfinite(known["waves"] + known.get(name, 0))
        return not _whole_years(time, both)[1].any()

    if lacks_year("waves"):
        return not_possible(
            "The waves have no twelve months with {share:.0%} of their hours, which the island's "
            "grid needs. A longer or more complete record, as waves.series, would give this.",
            share=LEAST_COVERAGE,
        )
    if series.wind and lacks_year("wind"):
        dates = [*series.wind.time[[0, -1]], *time[np.isfinite(known["waves"])][[0, -1]]]
        first, last, start, end = (str(date.astype("datetime64[D]")) for date in dates)
        return not_possible(
            "The wind ({first} to {last}) and the waves ({start} to {end}) share too few hours: no "
            "twelve months have {share:.0%} of theirs. Wind for the years of the waves, as "
            "island.wind or island.weather, would give this.",
            first=first, last=last, start=start, end=end, share=LEAST_COVERAGE,
        )  # fmt: skip
    if short := next(filter(lacks_year, ("demand", "sun")), None):
        setting = f"island.{short}"
        return not_possible(
            "The series under {setting} shares too few hours with the waves: no twelve months "
            "have {share:.0%} of theirs. A whole year of it would give this.",
            setting=setting,
            share=LEAST_COVERAGE,
        )
    return not_possible(
        "The waves and the series under island share too few hours: their gaps together leave no "
        "twelve months with {share:.0%} of theirs. Records with fewer gaps would give this.",
        share=LEAST_COVERAGE,
    )
