"""Bring one stored record up to date.

Replies wait in a folder of their own until all have come. So a fetch that stops leaves the record
as it was, and the next goes on from there.
"""

import datetime
import itertools
import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.config.data import Provider
from reportgen.errors import InputError
from reportgen.output import atomic
from reportgen.sources import era5, store, web
from reportgen.sources.contract import Fetcher, Location, Position, fetch_error
from reportgen.sources.exposure import Exposure
from reportgen.sources.store import Stored
from reportgen.waves.geography import distance_km, position_text
from reportgen.waves.record import PERIODS
from reportgen.words import _

DEFAULT_YEARS = 30
Span = tuple[datetime.date, datetime.date]


@dataclass(frozen=True)
class FetchJob:
    """One record to keep."""

    provider: Provider
    site: Position
    folder: Path
    waiting: Path  # for the replies so far
    exposure: Exposure | None = None  # of the plants that the record is for


@dataclass(frozen=True)
class Outcome:
    """What a fetch did."""

    place: Location
    written: tuple[int, ...]  # years
    years: tuple[int, ...]  # all that the record now has


def years_wanted(provider: Provider, source: Fetcher, stored_from: int | None = None) -> range:
    """The years of a record, as far as the source can have them."""
    now = era5.today().year
    newest = now if source.revised_days else now - 1
    last = min(provider.end or now, newest)
    usual = max(min(last, now - 1) - DEFAULT_YEARS + 1, source.first_year)
    first = provider.start or stored_from or usual
    if not source.first_year <= first <= last:
        raise fetch_error(
            "{service} has the years {first} to {last}. Ask for years among those.",
            service=source.title,
            first=source.first_year,
            last=newest,
        )
    return range(first, last + 1)


def locate(job: FetchJob, source: Fetcher) -> Location:
    """The place for a record that has no data yet."""
    years, station = years_wanted(job.provider, source), job.provider.station
    if job.exposure and not (station and source.measured):
        place = source.choose(job.exposure, years)
    else:
        place = source.locate(job.site, years, station)
    _require_near(job, source, place)
    return place


def update(job: FetchJob, source: Fetcher, place: Location | None = None) -> Outcome:
    """Ask for what is new or may have been revised, and rewrite the years that change."""
    files = store.years_in(job.folder)
    latest = store.read(files[max(files)]) if files else None
    if latest:
        _require_same(job, source, latest)
    place = latest.place if latest else place or locate(job, source)
    last_value = _last_value(latest, max(files)) if latest else None
    years = years_wanted(job.provider, source, min(files, default=None))
    spans = list(_spans(source, years, set(files), last_value))
    replies: dict[Span, pd.DataFrame] = {}
    for count, span in enumerate(spans, 1):
        values = {"count": count, "total": len(spans), "first": str(span[0]), "last": str(span[1])}
        source.say(_("[{count}/{total}] {first} to {last}", **values))
        replies[span] = _reply(job, source, replace(place, owner=None), span)
    changed = _merged(job, place, _by_year(replies), files)
    if not files and not changed:
        raise fetch_error(
            "{service} sent no waves for {first} to {last}, so nothing is stored.",
            service=source.title,
            first=years[0],
            last=years[-1],
        )
    for year in sorted(changed):  # in order, so that a stop here leaves no hole
        atomic.write(job.folder / f"{year}.csv", changed[year])
    return Outcome(place, tuple(sorted(changed)), tuple(sorted({*files, *changed})))


def clear(waiting: Path) -> None:
    """Remove the replies, and the folders above them if that leaves them empty."""
    shutil.rmtree(waiting, ignore_errors=True)
    for parent in waiting.parents[:2]:
        if parent.is_dir() and not any(parent.iterdir()):
            parent.rmdir()


def _last_value(stored: Stored, year: int) -> datetime.date:
    last = stored.rows["hs"].last_valid_index()
    return last.date() if last else datetime.date(year, 1, 1)


def _require_same(job: FetchJob, source: Fetcher, stored: Stored) -> None:
    station = job.provider.station
    if stored.source != job.provider.name or (station and station.lower() != stored.place.station):
        raise fetch_error(
            "The data in {folder} is from another source or station. Two records must not be "
            "mixed: name a new folder under 'series'.",
            folder=str(job.folder),
        )
    _require_near(job, source, stored.place)


def _require_near(job: FetchJob, source: Fetcher, place: Location) -> None:
    if not (km := float(distance_km(*place.position, job.site))) <= source.reach_km:
        raise fetch_error(
            "The data is for {place}, {km:,.0f} km from the site, which is too far to stand "
            "for it. Check the position. If the site has moved, name a new folder under "
            "'series'.",
            place=position_text(*place.position),
            km=km,
        )


def _spans(
    source: Fetcher, years: range, stored: set[int], last_value: datetime.date | None
) -> Iterator[Span]:
    """The days to ask for, in pieces of the size that the source likes."""
    today, since = era5.today(), None
    if source.revised_days is None:  # a year that such a source lacked once, it lacks for good
        lacking = [y for y in years if not stored or not min(stored) <= y <= max(stored)]
    else:
        lacking = [year for year in years if year not in stored]
        end = datetime.date(years[-1], 12, 31)
        window = datetime.timedelta(source.revised_days)
        if last_value and last_value <= end and (last_value < end or today - end < window):
            since = max(last_value - window, datetime.date(years[0], 1, 1))
            lacking = sorted({*lacking, *range(since.year, years.stop)})
    for _key, group in itertools.groupby(enumerate(lacking), lambda pair: pair[1] - pair[0]):
        run = [year for _index, year in group]
        for start in range(0, len(run), source.years_at_once):
            piece = run[start : start + source.years_at_once]
            yield from _days(piece, since if since and since.year in stored else None, today)


def _days(years: list[int], since: datetime.date | None, today: datetime.date) -> Iterator[Span]:
    """Whole years, but for the part of a stored one that is final."""
    first, last = datetime.date(years[0], 1, 1), min(datetime.date(years[-1], 12, 31), today)
    if since and since.year in years:
        if since.year > first.year:
            yield first, datetime.date(since.year - 1, 12, 31)
        first = since
    yield first, last


def _reply(job: FetchJob, source: Fetcher, place: Location, span: Span) -> pd.DataFrame:
    """One span's rows: those kept from a fetch that stopped, or else the source's."""
    path = job.waiting / f"{span[0]}_{span[1]}.csv"
    with suppress(OSError, InputError):
        kept = store.read(path)
        if (kept.source, kept.place) == (job.provider.name, place):
            return kept.rows
    rows = source.rows(job.site, place, *span)
    days = rows.index.to_numpy().astype("M8[D]")
    # NDBC's file for a year may start at 23:50 on the day before.
    first = span[0] - datetime.timedelta(1 if source.revised_days is None else 0)
    inside = (days >= np.datetime64(first)) & (days <= np.datetime64(span[1]))
    rows = rows[inside & ~rows.index.duplicated()].sort_index()
    has_period = rows[[kind for kind in PERIODS if kind in rows]].notna().to_numpy().any()
    has_waves = rows["hs"].notna().any()
    if np.isinf(rows.to_numpy()).any() or (has_waves and not (has_period or source.measured)):
        raise web.broken(source.title)
    if has_waves:
        atomic.write(path, Stored(job.provider.name, place, rows).to_bytes())
    return rows


def _by_year(replies: dict[Span, pd.DataFrame]) -> dict[int, pd.DataFrame]:
    """The rows for each year's file, up to the last value."""
    values = [time for rows in replies.values() if (time := rows["hs"].last_valid_index())]
    found: dict[int, pd.DataFrame] = {}
    for (first, _last), reply in replies.items() if values else ():
        rows = reply.loc[: max(values)]
        years = np.maximum(pd.DatetimeIndex(rows.index).year, first.year)
        found |= {int(year): rows[years == year] for year in np.unique(years)}
    return found


def _merged(
    job: FetchJob, place: Location, new: dict[int, pd.DataFrame], files: dict[int, Path]
) -> dict[int, bytes]:
    """The content of each year that changes. A blank never replaces a value."""
    changed = {}
    for year, rows in new.items():
        old = _rows_at(place, files[year]) if year in files else None
        rows = (rows if old is None else rows.combine_first(old)).dropna(axis=1, how="all")
        if "hs" not in rows:
            continue
        content = Stored(job.provider.name, place, rows).to_bytes()
        if old is None or content not in (
            files[year].read_bytes(),
            Stored(job.provider.name, place, old).to_bytes(),  # whatever its line endings
        ):
            changed[year] = content
    return changed


def _rows_at(place: Location, path: Path) -> pd.DataFrame:
    """A stored year's rows, which new ones may join only if both are for one place."""
    stored = store.read(path)
    if distance_km(*stored.place.position, place.position) > 5:
        raise fetch_error(
            "{file} is for {other}, but the latest year is for {place}. Two places must not be "
            "mixed: move that file away, and fetch again.",
            file=str(path),
            other=position_text(*stored.place.position),
            place=position_text(*place.position),
        )
    return stored.rows
