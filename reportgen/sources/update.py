"""Bring one stored record up to date.

Replies wait in a folder of their own until all have come. So a fetch that stops leaves the record
as it was, and the next goes on from there.
"""

import datetime
import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.config.data import Provider
from reportgen.errors import InputError
from reportgen.output import atomic
from reportgen.readers.piece import some
from reportgen.sources import era5, folders, moves, spans, store, subjects
from reportgen.sources.contract import Fetcher, FetchError, Location, Position, Say, fetch_error
from reportgen.sources.exposure import Exposure
from reportgen.sources.soundness import UnsoundError
from reportgen.sources.spans import Span
from reportgen.sources.store import Stored
from reportgen.sources.subjects import Subject
from reportgen.waves.geography import distance_km, position_text
from reportgen.words import _

DEFAULT_YEARS = 30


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
    years = years_wanted(job.provider, source, min(files, default=None))
    stored = _stored(files)
    old = _joined(stored.values())
    for note in moves.notes(old, source, place, stored=True):
        source.say(note)
    wanted = [year for year in years if year in stored or year not in files]
    asked = spans.to_ask(source, place, wanted, stored.keys(), old)
    subject = subjects.of(source)
    new = _by_year(_replies(job, source, replace(place, owner=None), asked, old), subject)
    if store.years_in(job.folder) != files:  # a fetch on another machine, which no lock stops
        raise folders.in_use(job.folder)
    changed = _merged(job, place, new, files, subject)
    if not files and not changed:
        raise FetchError(subject.nothing_sent(service=source.title, first=years[0], last=years[-1]))
    _write(job.folder, changed)
    stored |= {year: content.rows for year, content in changed.items()}
    _name_gaps(source, spans.gaps(source, years, _joined(stored.values())), asked)
    return Outcome(place, tuple(sorted(changed)), tuple(sorted({*files, *changed})))


def keep(path: Path, content: bytes, say: Say) -> bool:
    """Save progress, so that a fetch which stops can go on. Returns whether it was saved."""
    try:
        atomic.write(path, content)
    except OSError as error:
        note = _(
            "{folder} cannot be written to ({why}), so a fetch that stops will start again. "
            "REPORTGEN_CACHE can name another folder.",
            folder=str(path.parent),
            why=error.strerror,
        )
        say(note)
        return False
    return True


def clear(waiting: Path) -> None:
    """Remove the replies, and the folders above them if that leaves them empty."""
    shutil.rmtree(waiting, ignore_errors=True)
    for parent in waiting.parents[:2]:
        with suppress(OSError):
            parent.rmdir()


def _stored(files: dict[int, Path]) -> dict[int, pd.DataFrame]:
    """Each year's rows, but for a file that its user has rewritten, which is left alone."""
    stored = {}
    for year, path in files.items():
        with suppress(InputError):
            stored[year] = store.read(path).rows
    return stored


def _joined(parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    rows = pd.concat([store.EMPTY, *parts])
    return rows[~rows.index.duplicated()].sort_index()


def _require_same(job: FetchJob, source: Fetcher, stored: Stored) -> None:
    station = job.provider.station
    is_other = stored.source != job.provider.name or subjects.of(source).key not in stored.rows
    if is_other or (station and station.lower() != stored.place.station):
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


def _replies(
    job: FetchJob,
    source: Fetcher,
    place: Location,
    asked: list[Span],
    old: pd.DataFrame,
) -> dict[Span, pd.DataFrame]:
    """The sound rows of each span: those kept from a fetch that stopped, or else the source's."""
    replies, can_keep, subject = {}, True, subjects.of(source)
    last_stored = spans.last_day(old, subject) or datetime.date.min
    for count, span in enumerate(asked, 1):
        days = {"first": str(span[0]), "last": str(span[1])}
        source.say(_("[{count}/{total}] {first} to {last}", count=count, total=len(asked), **days))
        path = job.waiting / f"{span[0]}_{span[1]}.csv"
        with suppress(OSError, InputError, UnsoundError):
            kept = store.read(path)
            if (kept.source, kept.place) == (job.provider.name, place):
                replies[span] = _sound(kept.rows, old, source, place)
                continue
        sent = _within(source.rows(job.site, place, *span), span, source)
        try:
            rows = _sound(sent, old, source, place)
        except UnsoundError as error:
            problem = _(
                "What {service} sent for {first} to {last} is not stored: {why}.",
                service=source.title,
                why=error.args[0],
                **days,
            )
            # A buoy's bad year, or an old gap that stays bad, must not hold up the rest for ever.
            if not source.measured and span[1] >= last_stored:
                raise FetchError(problem) from None
            source.say(problem)
            continue
        replies[span] = rows
        if can_keep and subject.has_value(rows).any():
            can_keep = keep(path, Stored(job.provider.name, place, rows).to_bytes(), source.say)
    return replies


def _within(rows: pd.DataFrame, span: Span, source: Fetcher) -> pd.DataFrame:
    """The rows that were asked for, in order, and one to a minute as they are stored."""
    rows = rows.set_axis(pd.DatetimeIndex(rows.index).floor("min"))
    days = rows.index.to_numpy().astype("M8[D]")
    # NDBC's file for a year may start at 23:50 on the day before.
    first = span[0] - datetime.timedelta(1 if source.revised_days is None else 0)
    inside = (days >= np.datetime64(first)) & (days <= np.datetime64(span[1]))
    return rows[inside & ~rows.index.duplicated()].sort_index()


def _sound(sent: pd.DataFrame, old: pd.DataFrame, source: Fetcher, place: Location) -> pd.DataFrame:
    """The part of a reply that may be stored. It says what is left out."""
    for note in moves.notes(sent, source, place, stored=False):
        source.say(note)
    sent = moves.at_place(sent, source, place)
    subject = subjects.of(source)
    rows = subject.checked(sent, place, source)
    subject.require_revision(old, rows)
    lost = (sent.notna() & rows.reindex_like(sent).isna()).any(axis=1)
    lost &= sent.filter([subject.key]).notna().any(axis=1)
    if lost.any():
        note = subject.left_out(
            service=source.title,
            first=str(sent.index[lost][0].date()),
            last=str(sent.index[lost][-1].date()),
            count=int(lost.sum()),
            total=len(sent),
        )
        source.say(note)
    return rows


def _by_year(replies: dict[Span, pd.DataFrame], subject: Subject) -> dict[int, pd.DataFrame]:
    """The rows for each year's file, up to the last value."""
    values = [time for rows in replies.values() if (time := rows[subject.key].last_valid_index())]
    found: dict[int, pd.DataFrame] = {}
    for (first, _last), reply in replies.items() if values else ():
        rows = reply.loc[: max(values)]
        years = np.maximum(pd.DatetimeIndex(rows.index).year, first.year)
        found |= {int(year): rows[years == year] for year in np.unique(years)}
    return found


def _merged(
    job: FetchJob,
    place: Location,
    new: dict[int, pd.DataFrame],
    files: dict[int, Path],
    subject: Subject,
) -> dict[int, Stored]:
    """The content of each year that changes."""
    changed = {}
    for year, rows in new.items():
        old = _rows_at(place, files[year]) if year in files else None
        rows = rows if old is None else subject.merged(old, rows, place)
        content = Stored(job.provider.name, place, rows.dropna(axis=1, how="all"))
        if subject.key in content.rows and (
            old is None or content.to_bytes() != replace(content, rows=old).to_bytes()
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


def _write(folder: Path, changed: dict[int, Stored]) -> None:
    try:
        for year in sorted(changed):  # in order, so that a stop here leaves no hole
            atomic.write(folder / f"{year}.csv", changed[year].to_bytes())
    except OSError as error:
        raise fetch_error(
            "{folder} cannot be written to ({why}). Mend that and run the same command, and it "
            "goes on from here.",
            folder=str(folder),
            why=error.strerror,
        ) from None


def _name_gaps(source: Fetcher, gaps: list[Span], asked: list[Span]) -> None:
    """Say which of the days that were asked for are still missing."""
    days = [
        _("{first} to {last}", first=str(first), last=str(last))
        for first, last in gaps
        if any(first <= end and last >= start for start, end in asked)
    ]
    if days:
        source.say(subjects.of(source).gaps(days=some(days)))
