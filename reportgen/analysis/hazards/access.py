"""Weather windows: calm spells long enough to work in."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from reportgen.analysis.hazards.design_period import design_period
from reportgen.analysis.hazards.extremes import fine_heights, require_fine
from reportgen.analysis.stats.basics import known
from reportgen.analysis.study import Study
from reportgen.errors import NotPossibleError
from reportgen.waves.calendar import MONTHS, Timeline, ratio
from reportgen.waves.theory import Array, Mask, totals
from reportgen.words import _

USUAL_WIND_M_S = 10.0  # for lifting at sea; our assumption
_LEAST_UNBROKEN = 0.9  # of the time, for gaps to matter little; our assumption


@dataclass(frozen=True)
class Window:
    """Weather windows, which are spells of some length with the waves under a limit."""

    hs_m: float
    """The limit on the significant wave height."""
    hours: int
    """The least length of a spell."""
    share: float  # the share of the time that lies inside such spells
    wait_days: float | None  # the mean wait, from a random moment, until a job can start
    monthly_share: Array
    """The share of the time inside such spells, in each calendar month."""
    monthly_wait_days: Array
    """The mean wait in each calendar month."""
    worst_month: str
    """The month with the lowest share."""
    worst_share: float
    """The share in that month."""
    worst_wait_days: float | None
    """The mean wait in that month."""

    @property
    def is_seasonal(self) -> bool:
        """Whether the worst month differs visibly from the year."""
        return self.share - self.worst_share > 0.01

    @property
    def has_long_wait(self) -> bool:
        """Whether the wait in the worst month is a day or more."""
        return (self.worst_wait_days or 0) >= 1


@dataclass(frozen=True)
class Narrowing:
    """What further limits do to the typical window. Both are judged on the same readings."""

    without: Window
    """The window without those limits."""
    within: Window
    """The window with them."""
    known_share: float  # the share of the readings that have all that the limits need

    @property
    def is_visible(self) -> bool:
        """Whether the shares differ, to a percent."""
        return round(self.without.share, 2) != round(self.within.share, 2)

    @property
    def is_partly_known(self) -> bool:
        """Whether enough readings were left out to say so."""
        return self.known_share < 0.99


@dataclass(frozen=True)
class Access:
    """How often the sea is calm for long enough that a boat can work."""

    windows: tuple[Window, ...]
    """One for each pair of `extremes.access_hs_m` and `extremes.access_hours`."""
    typical: Window
    """The one that the summary quotes: the lowest height, with the middle length."""
    period: str | None = None
    """The kind of period that `period_s` limits: `te`, `tp` or `tz`."""
    period_converted: bool = False
    """Whether that period had to be converted from another kind."""
    period_s: float | None = None
    """The limit on the period, if one was applied."""
    wind_m_s: float | None = None
    """The limit on the wind speed, if one was applied."""
    by_limits: Narrowing | None = None
    """What those two limits do to the typical window."""
    usual_wind_m_s: float | None = None
    """A usual limit on the wind, which is tried if the record has wind and the site file sets no
    limit.
    """
    by_usual_wind: Narrowing | None = None
    """What that limit would do to the typical window."""
    warnings: tuple[str, ...] = ()
    """The warnings about limits that could not be applied."""
    unbroken_share: float = 1.0
    """The typical window's share if every reading were calm. It falls below 1 through gaps in the
    record.
    """

    @property
    def is_cut_by_gaps(self) -> bool:
        """Whether gaps alone rule out so many spells that the shares mislead."""
        return self.unbroken_share < _LEAST_UNBROKEN


@dataclass(frozen=True)
class _Readings:
    """The rows of a record that windows are judged on."""

    rows: Mask
    hs: Array
    timeline: Timeline
    weight: Array
    closed: Mask  # by ice, or by a limit other than that on Hs

    def under(self, values: Array, limit: float) -> Self | None:
        """With one more limit, on a column of the record. None if too little of it is known.

        A row without a value is a gap, neither calm nor rough. Ice needs no value to be closed, so
        it stays in the years that have any.
        """
        values, year = values[self.rows], self.timeline.year
        has_value = np.isfinite(values)
        keep = has_value | ((self.hs == 0) & np.isin(year, np.unique(year[has_value])))
        if keep.sum() < 2:
            return None
        timeline = self.timeline.select(keep)
        try:
            require_fine(timeline)
        except NotPossibleError:
            return None
        rows = self.rows.copy()
        rows[self.rows] = keep
        closed = self.closed | (values >= limit)
        return type(self)(rows, self.hs[keep], timeline, timeline.weights(), closed[keep])

    def window(self, limit: float, hours: int, closed: Mask | None = None) -> Window:
        """The window under a limit on Hs, with other rows closed if those are given.

        Waits are counted in observed time, so a gap does not lengthen them.
        """
        closed = self.closed if closed is None else closed
        weight, month = self.weight, self.timeline.month
        clock, inside, can_start = calm_spells(self.hs, self.timeline, limit, hours, closed)
        wait = np.minimum.accumulate(np.where(can_start, clock, np.inf)[::-1])[::-1] - clock
        ended = weight * np.isfinite(wait)  # after the last window, the wait is not known
        days = np.where(np.isfinite(wait), wait, 0) / 24
        whole, timed = totals(month, weight, 12), totals(month, ended, 12)
        share = ratio(totals(month, weight * inside, 12), whole)
        monthly_wait = ratio(totals(month, ended * days, 12), timed)
        # Unless most waits end within the record, their mean would be too short.
        reliable = ended.sum() > 0.5
        monthly_wait[(timed < 0.5 * whole) | ~reliable] = np.nan
        worst = int(np.nanargmin(share))
        return Window(
            hs_m=limit,
            hours=hours,
            share=float((weight * inside).sum()),
            wait_days=float((ended * days).sum() / ended.sum()) if reliable else None,
            monthly_share=share,
            monthly_wait_days=monthly_wait,
            worst_month=MONTHS[worst],
            worst_share=float(share[worst]),
            worst_wait_days=known(monthly_wait[worst]),
        )

    def unbroken_share(self, hours: int) -> float:
        """The share of the time in stretches of some hours that have no gap."""
        return float(self.weight[calm_spells(self.hs, self.timeline, np.inf, hours)[1]].sum())

    def narrowing(self, typical: Window, closed_before: Mask) -> Narrowing:
        """The window with these limits, and with those that closed some rows of the record."""
        case = typical.hs_m, typical.hours
        without = self.window(*case, closed_before[self.rows])
        return Narrowing(without, self.window(*case), float(self.rows.mean()))


def windows(study: Study, only_typical: bool = False) -> Access:
    """The windows that the site file asks for."""
    hs, timeline = fine_heights(study)
    settings = study.site.extremes
    readings = _Readings(np.ones(len(hs), bool), hs, timeline, study.heights[1], hs == 0)
    kind, period, converted = design_period(study)
    wind = study.record.values.get("wind", np.full(len(hs), np.nan))
    period_s = wind_m_s = None
    if (limit := settings.access_period_s) and (limited := readings.under(period, limit)):
        readings, period_s = limited, limit
    if (limit := settings.access_wind_m_s) and (limited := readings.under(wind, limit)):
        readings, wind_m_s = limited, limit
    pairs = list(itertools.product(settings.access_hs_m, settings.access_hours))
    quoted = pairs[len(settings.access_hours) // 2]
    found = tuple(readings.window(*pair) for pair in ([quoted] if only_typical else pairs))
    typical = found[0 if only_typical else pairs.index(quoted)]
    trial = None if settings.access_wind_m_s else readings.under(wind, USUAL_WIND_M_S)
    closed = (hs == 0) | (period >= (period_s or np.inf))
    return Access(
        windows=found,
        typical=typical,
        period=kind if period_s else None,
        period_converted=bool(period_s) and converted,
        period_s=period_s,
        wind_m_s=wind_m_s,
        by_limits=readings.narrowing(typical, hs == 0) if period_s or wind_m_s else None,
        usual_wind_m_s=USUAL_WIND_M_S if trial else None,
        by_usual_wind=trial.narrowing(typical, closed) if trial else None,
        warnings=tuple(_ignored_limits(study, period_s, wind_m_s)),
        unbroken_share=readings.unbroken_share(typical.hours),
    )


def _ignored_limits(study: Study, period_s: float | None, wind_m_s: float | None) -> Iterator[str]:
    if study.site.extremes.access_period_s and not period_s:
        yield _(
            "The weather windows ignore the limit on the period, since the record does not have a "
            "period every few hours in every month."
        )
    if study.site.extremes.access_wind_m_s and not wind_m_s:
        yield _(
            "The weather windows ignore the limit on the wind, since the record does not have a "
            "wind speed every few hours in every month."
        )


def calm_spells(
    hs: Array, timeline: Timeline, limit: float, hours: int, frozen: Mask | None = None
) -> tuple[Array, Mask, Mask]:
    """Each row's start in observed hours, whether it is in a spell, and whether a job can start.

    Ice or a gap ends a spell.
    """
    calm = hs < limit if frozen is None else (hs < limit) & ~frozen
    joined = calm[1:] & calm[:-1] & timeline.unbroken
    starts = np.flatnonzero(calm & np.append(True, ~joined))
    ends = np.flatnonzero(calm & np.append(~joined, True)) + 1
    clock, (inside, can_start) = timeline.clock_hours, np.zeros((2, len(hs)), bool)
    inside[calm] = np.repeat(clock[ends] - clock[starts] >= hours - 1e-6, ends - starts)
    can_start[calm] = np.repeat(clock[ends], ends - starts) - clock[:-1][calm] >= hours - 1e-6
    return clock[:-1], inside, can_start
