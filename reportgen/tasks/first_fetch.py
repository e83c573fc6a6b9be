"""A new site from a position alone."""

import json
from contextlib import ExitStack
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np
from pydantic import TypeAdapter

from reportgen import sources
from reportgen.config.data import Provider
from reportgen.errors import bad_input
from reportgen.output import atomic
from reportgen.sources import era5, folders, update
from reportgen.sources.contract import Fetcher, FetchError, Location, Position, Say, fetch_error
from reportgen.sources.exposure import Exposure
from reportgen.sources.services import cds
from reportgen.tasks import depth_fetch, drafting, fetch_notes
from reportgen.waves import coastline
from reportgen.waves.geography import position_text
from reportgen.waves.shoreline import gshhg
from reportgen.waves.surroundings import Surroundings
from reportgen.words import _

WAITING = folders.WAITING
_ORDER = "order.json"
# Our assumptions: a position is near a coast within the first, and far out beyond the second.
_COASTAL_KM, _FAR_OUT_KM = 20, 300
_NEEDS_DEMAND = _(
    "The chapter on the island's grid needs the demand too. Add plant.demand_mwh to the site "
    "file, or the utility's hourly record as island.demand."
)


@dataclass(frozen=True)
class Order:
    """What `fetch --at` was asked."""

    name: str
    site: Position
    source: str
    years: tuple[int, int]
    reference: str | None = None
    depth_m: float | None = None  # at the plant
    weather: str | None = None  # the source of the island's sun and wind
    bathymetry: bool = False

    @property
    def stem(self) -> str:
        """The name of its files."""
        return drafting.stem_for(self.name)

    def of(self, block: str) -> "Order":
        """What bears on one block's data: not the depth, nor the other blocks' sources."""
        reference = self.reference if block == "reference" else None
        weather = self.weather if block == "weather" else None
        return replace(self, reference=reference, depth_m=None, weather=weather, bathymetry=False)


def default_source(say: Say = lambda text: None) -> str:
    """The Climate Data Store, which allows commercial use, if it has a key; else Open-Meteo."""
    if cds.is_token(key := cds.account()["key"]):
        return "cds"
    if key:
        note = _(
            "Your key for the Climate Data Store is not a personal access token, so Open-Meteo is "
            "used. Keys with a colon were for the store that closed in 2024."
        )
        say(note)
    return "open-meteo"


def weather_source(of_waves: str, say: Say) -> str:
    """The source of the waves if it has weather too, and otherwise the default source."""
    return of_waves if sources.has_weather(of_waves) else default_source(say)


def default_years() -> tuple[int, int]:
    """The last 30 whole years."""
    return era5.today().year - update.DEFAULT_YEARS, era5.today().year - 1


def unfinished(folder: Path) -> list[Order]:
    """The first fetches in a folder of sites that stopped before their site file was written."""
    found = [_kept(path.parent)[0] for path in sorted(folders.waiting(folder).glob(f"*/{_ORDER}"))]
    return [o for o in found if o and not drafting.taken(folder / f"{o.stem}.yml")]


def start_site(order: Order, folder: Path, say: Say) -> Path:
    """Fetch the data, then write the site file. It overwrites nothing."""
    drafting.require_name(order.name)
    names = {"waves": order.source, "reference": order.reference}
    services = {block: sources.named(name, say) for block, name in names.items() if name}
    if order.weather:
        services["weather"] = sources.named(order.weather, say, "weather")
    jobs = {block: _job(order, block, service, folder) for block, service in services.items()}
    with ExitStack() as locks:
        for job in jobs.values():
            locks.enter_context(folders.locked(job.folder))
        return _start(order, folder, services, jobs, say)


def _start(
    order: Order,
    folder: Path,
    services: dict[str, Fetcher],
    jobs: dict[str, update.FetchJob],
    say: Say,
) -> Path:
    path, waiting = folder / f"{order.stem}.yml", folders.waiting(folder) / order.stem
    unset = {block: drafting.inherited_reading(folder, block) for block in jobs}
    kept, found = _kept(waiting)
    places = {b: found[b] for b in jobs if b in found and kept and kept.of(b) == order.of(b)}
    _require_free(path, [job.folder for block, job in jobs.items() if block not in places])
    depths_file = folder / depth_fetch.file_for(order.stem)
    _require_free(path, [depths_file] if order.bathymetry else [])
    _check_position(order.site, say)
    exposure = Exposure.of(order.site, {order.name: order.site})
    jobs["waves"] = replace(jobs["waves"], exposure=exposure)
    for terms in dict.fromkeys(filter(None, (service.terms() for service in services.values()))):
        say(terms)
    for block, service in services.items():
        places[block] = places.get(block) or update.locate(jobs[block], service)
        for line in fetch_notes.account_of(jobs[block], service, places[block]):
            say(line)
    depths = depth_fetch.download(order.site, say) if order.bathymetry else None
    _keep(waiting, order, places, say)
    position = f"{{lat: {order.site[0]:.7g}, lon: {order.site[1]:.7g}}}"
    lines = [f"name: {json.dumps(order.name, ensure_ascii=False)}", f"position: {position}"]
    for block, job in jobs.items():
        years = _fetched(job, services[block], places[block], waiting)
        # A model has every year, so one that did not come is still to be asked for.
        start = years[0] if services[block].measured else job.provider.start or years[0]
        lines += _block(block, job, services[block], places[block], start)
        why = _("the project's default is not for fetched data")
        lines += [f"  {key}: null  # {why}" for key in unset[block]]
    if exposure:
        afloat = exposure.plants[order.name]
        notes = fetch_notes.of_plant(order.site, afloat, order.depth_m, order.bathymetry)
    else:
        notes = fetch_notes.of_no_plant(order.site, order.depth_m)
    notes += fetch_notes.of_screening(order.site, path)
    notes += [_NEEDS_DEMAND] if order.weather else []
    if depths:
        atomic.create(depths_file, depths)
        lines += depth_fetch.shelter_block(order.stem)
    lines += ["", *([] if exposure else [f"# {notes[0]}"])]
    lines += drafting.plant_block(position if exposure else None, order.depth_m)
    drafting.write_new(path, "\n".join(lines))
    for note in notes:
        say(note)
    update.clear(waiting)
    return path


def _job(order: Order, block: str, service: Fetcher, folder: Path) -> update.FetchJob:
    """The fetch for one block. A reference or the weather starts no earlier than its source."""
    (start, end), source, name = order.years, order.source, order.stem
    if block != "waves":
        source, name = getattr(order, block), f"{name}-{block}"
        start = min(max(start, service.first_year), end)
    provider = Provider(name=source, start=start, end=end)
    update.years_wanted(provider, service)  # refuse years that it lacks, before any request
    waiting = folders.waiting(folder) / order.stem / block
    return update.FetchJob(provider, order.site, folder / "data" / name, waiting)


def _fetched(
    job: update.FetchJob, service: Fetcher, place: Location, waiting: Path
) -> tuple[int, ...]:
    """The years that came. A failure before any did leaves nothing behind."""
    try:
        years = update.update(job, service, place).years
    except FetchError:
        if not any(waiting.glob("*/*.csv")):
            update.clear(waiting)
        raise
    lacking = [str(y) for y in update.years_wanted(job.provider, service) if y not in years]
    if lacking and service.subject == "waves":
        values = {"service": service.title, "years": lacking}
        service.say(_("{service} has no waves there for {years:list}.", **values))
    fetch_notes.check_directions(job, service)
    return years


def _block(
    block: str, job: update.FetchJob, service: Fetcher, place: Location, start: int
) -> list[str]:
    station = f', station: "{place.station}"' if place.station else ""
    advice = _(
        "Each 'reportgen fetch' adds what is new. To fix the record's end, add 'end: YEAR' to "
        "the source."
    )
    lines = [
        f"{block}:",
        *(f"  # {line}" for line in fetch_notes.account_of(job, service, place)),
        f"  series: data/{job.folder.name}/*.csv",
        f"  source: {{name: {job.provider.name}, start: {start}{station}}}",
        f"  # {advice}",
        f"  credit: {json.dumps(service.credit(place), ensure_ascii=False)}",
        f"  licence: {service.licence}",
    ]
    if terms := service.terms():
        lines.append(f"  # {terms}")
    if block == "weather":
        return ["island:", *(f"  {line}" for line in lines)]
    return [*lines, f"  measured: {str(service.measured).lower()}"]


def _keep(waiting: Path, order: Order, places: dict[str, Location], say: Say) -> None:
    state = {"order": asdict(order), "places": {block: asdict(p) for block, p in places.items()}}
    update.keep(waiting / _ORDER, json.dumps(state).encode(), say)


def _kept(waiting: Path) -> tuple[Order | None, dict[str, Location]]:
    """The order of a fetch that stopped, and the places that it found."""
    try:
        state = json.loads((waiting / _ORDER).read_bytes())
        order = TypeAdapter(Order).validate_python(state["order"])
        return order, TypeAdapter(dict[str, Location]).validate_python(state["places"])
    except (OSError, ValueError, LookupError, TypeError):
        return None, {}


def _require_free(path: Path, records: list[Path]) -> None:
    if other := drafting.taken(path):
        problem = _(
            "this site file is there already, and is left alone. Run 'reportgen fetch' alone to "
            "update it, or choose another --name."
        )
        raise bad_input(other, problem)
    for folder in records:
        if folder.exists() and (folder.is_file() or any(folder.iterdir())):
            problem = _("this is there already, and is left alone. Choose another --name.")
            raise bad_input(folder, problem)


def _check_position(site: Position, say: Say) -> None:
    """Catch a latitude and a longitude that have changed places, where the coastline shows it."""
    lat, lon = site
    if abs(lon) > 90:
        return
    here, there = coastline.distance_to_coast_km(np.array(site), np.array(site[::-1]))
    values = {"position": position_text(lat, lon), "km": here, "swapped": f"{lon:g},{lat:g}"}
    if coastline.is_land(lat, lon):
        looks_swapped = there <= _COASTAL_KM or not coastline.is_land(lon, lat)
        # The world map's coastline takes lakes for land, and the full one does not.
        if here > _COASTAL_KM and looks_swapped and Surroundings(gshhg(), site).is_land:
            raise fetch_error(
                "{position} is on land, {km:,.0f} km from the coast. If latitude and longitude "
                "are swapped, give --at {swapped}. If not, give a position at sea.",
                **values,
            )
    elif here > _FAR_OUT_KM and there < _FAR_OUT_KM / 3:
        say(
            _(
                "{position} is {km:,.0f} km from any coast. Are latitude and longitude swapped? "
                "--at {swapped} is near one.",
                **values,
            )
        )
