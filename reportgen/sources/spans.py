"""Which days a record lacks, and the requests that would bring them."""

import datetime
from collections.abc import Collection, Iterator, Sequence

import numpy as np
import pandas as pd

from reportgen.sources import era5, subjects
from reportgen.sources.contract import Fetcher, Location
from reportgen.sources.subjects import Subject

Span = tuple[datetime.date, datetime.date]  # the first day and the last

# All three are our assumptions.
_MODEL_GAP_DAYS, _BUOY_GAP_DAYS = 1, 30  # the fewest whole days without waves that make a gap
_LATE_DAYS = 14  # by when a service should have a day; ERA5 runs five days late
_DAY = datetime.timedelta(1)


def to_ask(
    source: Fetcher,
    place: Location,
    years: Sequence[int],
    files: Collection[int],
    rows: pd.DataFrame,
) -> list[Span]:
    """The days that are missing or may have been revised, in pieces that the source likes.

    `files` are the years that are stored, and `rows` what they hold.
    """
    wanted = [_whole(year) for year in years if year not in files]
    # The years of a source that revises nothing are final, with their gaps.
    if years and source.revised_days is not None:
        subject = subjects.of(source)
        known = rows.index[subject.is_usable(rows) | subject.is_final_blank(rows, place)]
        wanted += _between(known, years, _MODEL_GAP_DAYS)
        end, window = _whole(years[-1])[1], datetime.timedelta(source.revised_days)
        last = last_day(rows, subject)
        if last and last <= end and (last < end or era5.today() - end < window):
            wanted.append((last - window, end))
    return _joined(list(_in_each_year(wanted, years)), source.years_at_once)


def gaps(source: Fetcher, years: Sequence[int], rows: pd.DataFrame) -> list[Span]:
    """The stretches of some years for which a record has no values, whatever the cause."""
    if source.measured:
        return _between(rows.index[subjects.of(source).has_value(rows)], years, _BUOY_GAP_DAYS)
    return _between(rows.index[subjects.of(source).is_usable(rows)], years, _MODEL_GAP_DAYS)


def last_day(rows: pd.DataFrame, subject: Subject = subjects.WAVES) -> datetime.date | None:
    """The day of the last value."""
    times = rows.index[subject.has_value(rows)]
    return times.max().date() if len(times) else None


def _whole(year: int) -> Span:
    return datetime.date(year, 1, 1), datetime.date(year, 12, 31)


def _between(times: pd.Index, years: Sequence[int], fewest_days: int) -> list[Span]:
    """The runs of days that have none of the times."""
    first = _whole(years[0])[0]
    last = min(_whole(years[-1])[1], era5.today() - _LATE_DAYS * _DAY)
    before, after = np.datetime64(first - _DAY), np.datetime64(last + _DAY)
    days = np.unique(times.to_numpy().astype("M8[D]"))
    days = np.concatenate([[before], days[(days > before) & (days < after)], [after]])
    starts = np.flatnonzero(np.diff(days).astype(int) > fewest_days)
    return [(days[n].item() + _DAY, days[n + 1].item() - _DAY) for n in starts]


def _in_each_year(wanted: list[Span], years: Sequence[int]) -> Iterator[Span]:
    """From the first day that is wanted in a year to the last, so that gaps cost few requests."""
    for year in years:
        start, end = _whole(year)
        if inside := [span for span in wanted if span[0] <= end and span[1] >= start]:
            firsts, lasts = zip(*inside, strict=True)
            yield max(min(firsts), start), min(max(lasts), end, era5.today())


def _joined(pieces: list[Span], most_years: int) -> list[Span]:
    """Join successive pieces into requests of at most some years.

    The present year always joins the years before it, since a service may have nothing of it yet.
    """
    spans: list[Span] = []
    for first, last in pieces:
        follows = spans and spans[-1][1] + _DAY == first
        if follows and (last.year - spans[-1][0].year < most_years or last == era5.today()):
            first = spans.pop()[0]
        spans.append((first, last))
    return spans
