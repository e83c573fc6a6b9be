"""Bring every site that has a source up to date."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from pathlib import Path
from typing import Any

from reportgen import sources
from reportgen.config.data import Reading
from reportgen.config.island import Weather
from reportgen.config.site import Site
from reportgen.errors import ReportgenError, located
from reportgen.pipeline.discover import discover
from reportgen.sources import folders, reasons, store, update
from reportgen.sources.contract import Position, Say
from reportgen.sources.exposure import Exposure
from reportgen.tasks import fetch_notes, first_fetch
from reportgen.words import _

# The blocks that may have a source, and where each stands in a site file.
_PLACES = {"waves": ("waves",), "reference": ("reference",), "weather": ("island", "weather")}


@dataclass
class FetchResult:
    """By the name of each record: the years that were written, or the message of its failure."""

    written: dict[str, tuple[int, ...]] = field(default_factory=dict)
    started: list[Path] = field(default_factory=list)  # sites whose first fetch is now finished
    failed: dict[str, str] = field(default_factory=dict)


def fetch_all(paths: Sequence[Path], say: Say, debug: bool = False) -> FetchResult:
    """Update every record.

    One record's failure does not stop the others, unless it is our fault and `debug` is set.
    """
    result = FetchResult()
    done: dict[Path, tuple[str, update.FetchJob]] = {}
    for folder in paths:
        for order in first_fetch.unfinished(folder) if folder.is_dir() else ():
            note = _(
                "Going on with the first fetch of {site}. To give it up, remove {folder}.",
                site=order.name,
                folder=str(folders.waiting(folder) / order.stem),
            )
            say(note)
            try:
                result.started.append(first_fetch.start_site(order, folder, say))
            except Exception as error:
                result.failed[order.name] = _failure(order.name, error, debug)
    found = discover(paths)
    result.failed |= {name: why for name, why in found.problems.items() if name not in found.empty}
    for name, site, block in _records([s for s in found.sites if s.path not in result.started]):
        try:
            job = _job(site, block)
            first, other = done.setdefault(job.folder.resolve(), (name, job))
            if other is job:
                plants = _plants(found.sites, job.folder) if block == "waves" else {}
                job = replace(job, exposure=Exposure.of(job.site, plants))
                with folders.locked(job.folder):
                    result.written[name] = _updated(name, job, _settings(site, block), say)
            elif other.provider != job.provider:
                problem = _(
                    "{other} fills the same folder from another source, station or years. "
                    "Give both the same source, or each a folder of its own.",
                    other=first,
                )
                raise site.error((*_PLACES[block], "source"), problem)
            elif other.site != job.site and site.position:
                note = _(
                    "{site} shares the record that is fetched for {other}. For its own cell, "
                    "give it its own 'series' and 'source'.",
                    site=name,
                    other=first,
                )
                say(note)
        except Exception as error:
            result.failed[name] = _failure(name, error, debug)
    return result


def _failure(name: str, error: Exception, debug: bool) -> str:
    if isinstance(error, ReportgenError | OSError):
        return f"{name}: {error}"
    if debug:
        raise error
    # Without the error's own text, which may quote a key.
    return f"{name}: reportgen itself failed ({type(error).__name__}). --debug shows where."


def _records(sites: Sequence[Site]) -> Iterator[tuple[str, Site, str]]:
    for site in sites:
        for page in [site, *site.points]:
            name = site.id if page is site else f"{site.id}/{page.id}"
            for block in _PLACES:
                reading = _settings(page, block)
                if reading and reading.source and (page is not site or _is_own(site, block)):
                    yield name if block == "waves" else f"{name}, {block}", page, block


def _settings(site: Site, block: str) -> Any:
    """A `Reading` or the island's `Weather`, if the site has that block."""
    return reduce(lambda outer, key: outer and getattr(outer, key), _PLACES[block], site)


def _plants(sites: Sequence[Site], folder: Path) -> dict[str, Position]:
    """The plants whose waves come from a folder, by the name of their site or point."""
    found = {}
    for site in sites:
        for page in site.points or [site]:
            series, at = page.waves.series, page.plant.position
            if at and series and (page.folder / series[0]).parent.resolve() == folder.resolve():
                found[site.id if page is site else f"{site.id}/{page.id}"] = at.pair
    return found


def _is_own(site: Site, block: str) -> bool:
    """Whether to fetch a block for the site itself, and not only for its points.

    A record that points inherit is fetched for the site's position, not the first point's.
    """
    reading = _settings(site, block)
    heirs = (_settings(point, block) for point in site.points)
    is_inherited = any(heir and heir.series == reading.series for heir in heirs)
    return not site.points or bool(site.position and is_inherited)


def _job(site: Site, block: str) -> update.FetchJob:
    reading: Reading | Weather = _settings(site, block)
    first = reading.series[0] if reading.series else ""  # others may follow, such as ice cover
    match = re.fullmatch(r"([^*?\[]+)/\*\.csv", first)
    folder = site.folder / match[1] if match else None
    parts = _parts_under(site.folder, folder) if folder else ()
    if folder is None or not parts:
        own = site.id if block == "waves" else f"{site.id}-{block}"
        problem = _(
            "a source fills a folder of its own under the site file's. Write 'series: "
            "data/{id}/*.csv'.",
            id=own,
        )
        raise site.error((*_PLACES[block], "series"), problem)
    position = getattr(reading, "position", None) or site.position or site.plant.position
    if block == "weather":  # that of the island, however far out the waves are taken
        position = site.plant.position or position
    if position is None:
        problem = _("a source needs the site's place. Add 'position: {lat: 14.9, lon: -23.8}'.")
        raise site.error((*_PLACES[block], "source"), problem)
    if isinstance(reading, Reading):
        _require_our_units(site, block, reading)
    assert reading.source
    waiting = folders.waiting(site.folder) / f"{'-'.join(parts)}.update"
    return update.FetchJob(reading.source, position.pair, folder, waiting)


def _require_our_units(site: Site, block: str, reading: Reading) -> None:
    for key, value, ours in (
        ("units", reading.units.hs, "m"),
        ("units", reading.units.direction, "deg"),
        ("direction_convention", reading.direction_convention, "from"),
    ):
        if value not in (None, ours):
            problem = _(
                "fetched data is in metres, with directions 'from', and this setting would "
                "misread it. Write '{key}: null' beside the source.",
                key=key,
            )
            raise site.error((block, key), problem)


def _parts_under(sites: Path, folder: Path) -> tuple[str, ...]:
    """The way down to a folder, if it lies under another. A link on the way may lead anywhere."""
    for top, path in (sites, folder), (sites.resolve(), folder.resolve()):
        if path.is_relative_to(top) and ".." not in (parts := path.relative_to(top).parts):
            return parts
    return ()


def _updated(
    name: str, job: update.FetchJob, reading: Reading | Weather, say: Say
) -> tuple[int, ...]:
    subject = "weather" if isinstance(reading, Weather) else "waves"
    service = sources.named(job.provider.name, lambda text: say(located(name, text)), subject)
    is_first = not store.years_in(job.folder)
    if is_first and (terms := service.terms()):
        service.say(terms)
    outcome = update.update(job, service)
    update.clear(job.waiting)
    if is_first:
        for line in fetch_notes.account_of(job, service, outcome.place):
            service.say(line)
        fetch_notes.check_directions(job, service)
        credit = service.credit(outcome.place)
        service.say(_("The data's terms ask for this credit: {credit}.", credit=credit))
    elif job.exposure and (warnings := reasons.sheltered(job.exposure, outcome.place)):
        advice = _(
            "A record keeps its place. If the plant was added or moved after the first fetch, "
            "name a new folder under 'series' to have a place chosen for it."
        )
        for line in (*warnings, advice):
            service.say(line)
    first, last = getattr(reading, "years", None) or (outcome.years[0], outcome.years[-1])
    # Weather counts only in the years that the waves have.
    if subject == "weather":
        return outcome.written
    if job.provider.start and max(first, outcome.years[0]) < job.provider.start:
        note = _(
            "The record is to start in {year}, but {folder} holds earlier years. They are used "
            "until you remove their files, or leave them out with 'years' beside the source.",
            year=job.provider.start,
            folder=str(job.folder),
        )
        service.say(note)
    if job.provider.end and min(last, outcome.years[-1]) > job.provider.end:
        note = _(
            "The record is to end in {year}, but {folder} holds later years. They are used "
            "until you remove their files.",
            year=job.provider.end,
            folder=str(job.folder),
        )
        service.say(note)
    return outcome.written
