"""What the record covers, and what was left out of it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.study import Study
from reportgen.waves.calendar import HOURS_PER_YEAR, MONTH_DAYS, MONTHS, Timeline
from reportgen.waves.record import PERIODS, Kind
from reportgen.waves.theory import Array, Indices
from reportgen.words import Message, _, _n

LONG_YEARS = 10  # for a long-term mean; our assumption
_QUANTITIES = {kind: symbol for kind, (symbol, name) in PERIODS.items()} | {
    "hs": "Hs",
    "hmax": "Hmax",
    "tm": _("a mean period"),
    "direction": _("direction"),
}


@dataclass(frozen=True)
class Coverage:
    """How a series fills its span."""

    years: Indices
    """The calendar years from the first row to the last."""
    by_month: Array
    """The share of each month that has data, with a row for each year. It is None outside the span.
    """
    span_years: float
    """The length of the record, with its gaps."""
    observed_years: float
    """The years of data, without the gaps."""
    power_years: float  # the years of data that have a period too
    is_long: bool
    """Whether the rows that have a period span ten years, and hold seven years of data."""
    counted_years: int
    """The number of complete years."""
    longest_gap_days: float
    """The longest time without data."""
    missing_months: tuple[str, ...]  # calendar months with under a week of data in all

    @property
    def power_hours(self) -> float:
        """`power_years`, in hours."""
        return self.power_years * HOURS_PER_YEAR

    @property
    def long_gap_hours(self) -> float | None:
        """The longest gap, if it is a day or more."""
        return self.longest_gap_days * 24 if self.longest_gap_days >= 1 else None


@dataclass(frozen=True)
class RecordSummary:
    """The record behind a report."""

    kind: Kind
    """Whether the data is a time series, a scatter table or one sea state."""
    format: str
    """The format that the data was recognised as."""
    count: int | None
    """The number of rows that were kept, or of readings in a scatter table."""
    measured: bool
    """Whether the data comes from an instrument, not a model."""
    columns: Mapping[str, str]
    """The data's own name for each quantity that was read."""
    dropped: Mapping[str, int]
    """The number of rows that were left out, by the reason."""
    blanked: Mapping[str, int]
    """The number of single values that were removed from rows that were kept, by the reason."""
    assumptions: tuple[str, ...]
    """What was assumed in reading the data."""
    warnings: tuple[str, ...]
    """The warnings about the record."""
    given: Mapping[str, float] | None = None
    """The height and periods, where the data is one sea state."""
    without_period: int = 0
    """The number of rows that have a height but no period, and so no power."""
    start: np.datetime64 | None = None
    """The time of the first row."""
    end: np.datetime64 | None = None
    """The time of the last row."""
    step_hours: float | None = None
    """The usual time between rows."""
    coverage: float | None = None
    """The share of the time from `start` to `end` that has data."""
    calendar: Coverage | None = None

    @property
    def is_long(self) -> bool:
        """Whether power is known daily over ten years, for seven of them, in every month."""
        calendar = self.calendar
        fine = self.sees_storms
        return calendar is not None and calendar.is_long and fine and not calendar.missing_months

    @property
    def covers_year(self) -> bool:
        """Whether its means stand for a whole year."""
        return not (self.calendar and self.calendar.missing_months)

    @property
    def sees_storms(self) -> bool:
        """Whether its rows are a day apart at most."""
        return (self.step_hours or 0) <= 24

    @property
    def shows_seasons(self) -> bool:
        """Whether it has the three months or more that a plot by month needs."""
        return self.calendar is not None and len(self.calendar.missing_months) < 10

    @property
    def has_gaps(self) -> bool:
        """Whether it has more than a stray missing row."""
        return self.coverage is not None and self.coverage < 0.995

    @property
    def columns_read(self) -> list[str]:
        """Each column of the file, with what was read from it."""
        read: dict[str, list[str]] = {}
        for quantity, column in self.columns.items():
            if quantity != "time":
                read.setdefault(column, []).append(_QUANTITIES.get(quantity, quantity))
        return [
            _("{quantities:and} from “{column}”", quantities=quantities, column=column)
            for column, quantities in read.items()
        ]

    @property
    def row_account(self) -> list[tuple[str, int | None]]:
        """What became of the rows, with the number of each kind."""
        rows: list[tuple[str, int | None]] = [(_("Rows used"), self.count)]
        rows += [(_("Rows left out: {reason}", reason=why), n) for why, n in self.dropped.items()]
        for why, count in self.blanked.items():
            rows.append((_("Rows used, but with one value left out: {reason}", reason=why), count))
        if self.without_period:
            rows.append((_("Rows used for height only, having no period"), self.without_period))
        return rows


def describe(study: Study) -> RecordSummary:
    """Summarise the record, and warn of what weakens every figure drawn from it."""
    record, timeline = study.record, study.heights[2]
    given = None
    if record.kind == "sea_state":
        given = {quantity: float(values[0]) for quantity, values in record.values.items()}
    calendar = _coverage(study, timeline) if timeline else None
    without_period = len(timeline.time) - len(study.states.hs) if timeline else 0
    # The waves are carried to a plant from wherever the data is, so its distance is no fault.
    remote = [text for text in record.warnings if study.site.plant.position and _is_distance(text)]
    warnings = [text for text in record.warnings if text not in remote]
    return RecordSummary(
        kind=record.kind,
        format=record.format,
        count=record.scatter.count if record.scatter else len(record.values["hs"]),
        measured=record.measured,
        columns=record.columns,
        dropped=record.dropped,
        blanked=record.blanked,
        assumptions=(*record.assumptions, *remote),
        warnings=(*warnings, *_warnings(study, calendar, without_period)),
        given=given,
        without_period=without_period,
        start=timeline.time[0] if timeline else None,
        end=timeline.time[-1] if timeline else None,
        step_hours=timeline.typical_step_hours if timeline and len(timeline.time) > 1 else None,
        coverage=min(calendar.observed_years / calendar.span_years, 1.0) if calendar else None,
        calendar=calendar,
    )


def _is_distance(text: str) -> bool:
    """Whether a reader's message says how far the data is from the site's position."""
    return isinstance(text, Message) and text.values.keys() == {"position", "km"}


def _coverage(study: Study, timeline: Timeline) -> Coverage:
    by_month = timeline.coverage()
    by_month[0, : timeline.month[0]] = by_month[-1, timeline.month[-1] + 1 :] = np.nan
    powered, annual = study.series()
    return Coverage(
        years=timeline.years,
        by_month=by_month,
        span_years=timeline.span_years,
        observed_years=timeline.observed_years,
        power_years=powered.observed_years,
        is_long=powered.span_years >= LONG_YEARS - 0.05
        and powered.observed_years >= 0.7 * LONG_YEARS,
        counted_years=int(annual.counts.sum()),
        longest_gap_days=timeline.longest_gap_days,
        missing_months=tuple(MONTHS[m] for m in np.flatnonzero(powered.days_by_month() < 7)),
    )


def _warnings(study: Study, calendar: Coverage | None, without_period: int) -> Iterator[str]:
    if study.site.code_page:
        yield _(
            "The site's settings are not saved as UTF-8, and were read as {code_page}. "
            "Check the accented letters.",
            code_page=study.site.code_page,
        )
    if study.record.kind == "sea_state":
        yield _(
            "The report rests on one sea state, so every figure is rough. A real sea has calms and "
            "storms, and a converter's output over them can differ from this by a quarter or more."
        )
    if calendar is None:
        return
    timeline = study.series()[0]
    days = timeline.days_by_month()
    if calendar.missing_months:
        yield _part_of_year(calendar.missing_months, [MONTHS[m] for m in np.flatnonzero(days)])
    thin = [MONTHS[m] for m in np.flatnonzero((days > 0) & (days < MONTH_DAYS / 2 - 1))]
    if thin and (days > 0).sum() > 1:
        yield _(
            "The whole record has under half a month of data for {months:and}, and those "
            "few days stand for a full month in the means.",
            months=thin,
        )
    if not calendar.is_long:
        yield _too_short(calendar.power_years)
    if timeline.typical_step_hours > 6:
        yield _(
            "The record has one row every {hours:,.0f} hours. If the rows are averages, "
            "they smooth out storms and understate the mean power.",
            hours=timeline.typical_step_hours,
        )
    if without_period > 0.1 * (rows := len(study.record.values["hs"])):
        yield _(
            "{share:.0%} of the rows have no period. They count for wave heights, but not "
            "for power.",
            share=without_period / rows,
        )


def _part_of_year(missing: Sequence[str], present: Sequence[str]) -> str:
    if len(present) < 6:
        return _(
            "The record has data for {months:and} only, so its means do not stand for a "
            "whole year.",
            months=present,
        )
    if len(missing) + len(present) == 12:
        return _(
            "The record has no data for {months:or}, so its means do not stand for a whole year.",
            months=missing,
        )
    return _(
        "The record has little or no data for {months:or}, so its means do not stand "
        "for a whole year.",
        months=missing,
    )


def _too_short(years: float) -> str:
    if years >= 0.95:
        return _(
            "The record holds {years:.1f} years of data. Under {needed} years is too short "
            "to be sure of the long-term mean.",
            years=years,
            needed=LONG_YEARS,
        )
    return _n(
        "The record holds {count} day of data. Under {needed} years is too short to be "
        "sure of the long-term mean.",
        "The record holds {count} days of data. Under {needed} years is too short to be "
        "sure of the long-term mean.",
        max(int(years * 365.25 + 0.5), 1),
        needed=LONG_YEARS,
    )
