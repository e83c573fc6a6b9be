"""Buoys of NOAA's National Data Buoy Center, from its yearly files."""

import datetime
import re
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from urllib.parse import urlsplit
from xml.etree import ElementTree

import pandas as pd

from reportgen.errors import InputError
from reportgen.readers.piece import NoWavesError, Request
from reportgen.readers.series import read_pieces
from reportgen.sources import moves, soundness, store, web
from reportgen.sources.contract import (
    Deployment,
    Fetcher,
    FetchError,
    Location,
    Position,
    Say,
    fetch_error,
)
from reportgen.sources.exposure import Exposure
from reportgen.waves.geography import distance_km, position_text
from reportgen.words import _

_POSITION = re.compile(r"\s*(\d+(?:\.\d+)?) ([NS]) (\d+(?:\.\d+)?) ([EW])")
_ASHORE = re.compile(r"water level|weather station|water quality|tsunami|dart", re.IGNORECASE)
_MOST_STATIONS = 12  # to look into
_EMPTY_YEARS = 3  # with files but no waves, after which a station is taken to measure none
PAUSE_SECONDS = 0.5  # between requests to NDBC itself, which states no limit


class Service(Fetcher):
    """Measurements, mostly in US waters, with no key."""

    title = "NDBC"
    licence = "US Government data in the public domain"
    first_year = 1970
    years_at_once = 1
    revised_days = None
    reach_km = 200.0
    measured = True

    def __init__(self, say: Say) -> None:
        super().__init__(say)
        self.url = web.address("REPORTGEN_NDBC_URL", "https://www.ndbc.noaa.gov")
        self._seen: dict[tuple[str, int], pd.DataFrame | None] = {}

    def locate(self, site: Position, years: range, station: str | None) -> Location:
        """The nearest station whose files have waves, which the table of stations does not tell."""
        for place in self._near(site, station):
            if self._latest_waves(place, years) is not None:
                return place
        raise self._none_found(site, years, station)

    def choose(self, exposure: Exposure, years: range) -> Location:
        """The best station for some plants.

        A buoy at the plant comes first. Otherwise one that measures directions is preferred.
        """
        near = self._near(exposure.site, None)
        there = [place for place in near if exposure.is_at_a_plant(place.position)]
        others = sorted(near, key=lambda place: exposure.cost(place.position))
        without = []
        for place in dict.fromkeys([*there, *others]):
            if (rows := self._latest_waves(place, years)) is None:
                continue
            if place in there or store.has_directions(rows):
                return place
            self.say(_("Station {station} has no wave directions.", station=place.station))
            without.append(place)
        if not without:
            raise self._none_found(exposure.site, years, None)
        return without[0]

    def _near(self, site: Position, station: str | None) -> list[Location]:
        """The stations that may measure waves, the nearest first."""
        near = [
            place
            for place, kind in self._stations()
            if (place.station == station.lower() if station else not _ASHORE.search(kind))
            and distance_km(*place.position, site) <= self.reach_km
        ]
        near.sort(key=lambda place: float(distance_km(*place.position, site)))
        return near[:_MOST_STATIONS]

    def _none_found(self, site: Position, years: range, station: str | None) -> FetchError:
        values = {"km": self.reach_km, "position": position_text(*site)}
        values |= {"first": years[0], "last": years[-1]}
        if station:
            return fetch_error(
                "NDBC has no station {station} with waves from {first} to {last} within {km:g} km "
                "of {position}.",
                station=station,
                **values,
            )
        return fetch_error(
            "No NDBC buoy was found with waves from {first} to {last} within {km:g} km of "
            "{position}. Check the position, with the latitude first, or use a model: cds or "
            "open-meteo.",
            **values,
        )

    def rows(
        self, site: Position, place: Location, first: datetime.date, last: datetime.date
    ) -> pd.DataFrame:
        """One year. A year that is missing has no rows."""
        key = str(place.station), first.year
        frame = self._seen.pop(key) if key in self._seen else self._year(*key)
        return store.EMPTY if frame is None else frame

    def credit(self, place: Location) -> str:
        """The station and NDBC, with the code of any partner that owns the buoy."""
        owner = f" (owner's code {place.owner})" if place.owner not in (None, "", "N") else ""
        return f"Station {str(place.station).upper()}{owner}, NOAA National Data Buoy Center"

    def deployments(self, place: Location) -> list[Deployment]:
        """The table of stations gives only the last position, and this list the earlier ones."""
        return _deployments(self._histories.get(str(place.station), []))

    @cached_property
    def _histories(self) -> dict[str, list[ElementTree.Element]]:
        with suppress(FetchError, ElementTree.ParseError, ValueError, LookupError):
            body = self._get("/metadata/stationmetadata.xml", lambda body: b"</station" in body)
            stations = ElementTree.fromstring(body or b"").iter("station")
            return {one.get("id", "").lower(): one.findall("history") for one in stations}
        self.say(
            _(
                "NDBC's list of deployments could not be read, so it is not known whether the "
                "buoy was ever moved. Check the station's page at NDBC."
            )
        )
        return {}

    def _latest_waves(self, place: Location, years: range) -> pd.DataFrame | None:
        """The rows of the last of those years in which a station measured waves."""
        self.say(_("Looking for waves at station {station}.", station=place.station))
        station, empty = str(place.station), 0
        for year in reversed(years):
            frame = self._seen[station, year] = self._year(station, year)
            if frame is not None and soundness.has_waves(frame):
                if len(here := moves.at_place(frame, self, place)):
                    return here
                for note in moves.notes(frame, self, place, stored=False):
                    self.say(note)
                continue
            if (empty := empty + (frame is not None)) == _EMPTY_YEARS:
                break
        return None

    def _get(self, path: str, is_whole: Callable[[bytes], bool]) -> bytes | None:
        if str(urlsplit(self.url).hostname).endswith(".noaa.gov"):
            web.pause(PAUSE_SECONDS)
        reply = web.get(self.url + path, self.title, self.say, is_whole)
        if reply.status == 429:
            raise fetch_error(
                "NDBC's rate limit is reached. Run the same command later, and it goes on "
                "from here."
            )
        if reply.status not in (200, 404):
            raise fetch_error("NDBC refused the request with status {status}.", status=reply.status)
        return reply.body if reply.status == 200 else None

    def _stations(self) -> list[tuple[Location, str]]:
        """Each station with its type."""
        found = []
        table = self._get("/data/stations/station_table.txt", lambda body: b"|" in body) or b""
        for line in table.decode("latin-1").splitlines():
            id, owner, kind, *rest = [*line.split("|"), *[""] * 6]
            if re.fullmatch(r"[0-9A-Za-z]{3,10}", id) and (at := _POSITION.match(rest[3])):
                lat, lon = (float(at[n]) * (-1 if at[n + 1] in "SW" else 1) for n in (1, 3))
                found.append((Location(lat, lon, id.lower(), re.sub(r"\W", "", owner)[:10]), kind))
        if not found:
            raise web.broken(self.title)
        return found

    def _year(self, station: str, year: int) -> pd.DataFrame | None:
        """The rows that have a height, or None if there is no file."""
        name = f"{station}h{year}.txt.gz"
        if (body := self._get(f"/data/historical/stdmet/{name}", _is_year)) is None:
            return None
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, name if body.startswith(b"\x1f\x8b") else name.removesuffix(".gz"))
            path.write_bytes(body)
            try:
                piece = read_pieces(path, Request())[0]
            except InputError as error:
                if isinstance(error, NoWavesError) and "WSPD" in str(error):
                    return store.EMPTY
                why = str(error).replace(f"{folder}/", "").splitlines()[0]
                raise fetch_error("NDBC sent a file that cannot be read. {why}", why=why) from None
        frame = pd.DataFrame(piece.values, pd.DatetimeIndex(piece.time))
        return frame.filter(list(store.COLUMNS)).dropna(subset="hs")


def _is_year(body: bytes) -> bool:
    """Whether a reply is a year's table, and not a page about a failure or half an archive."""
    if not body.startswith(b"\x1f\x8b"):
        return b"YY" in body[:10]
    unpacker = zlib.decompressobj(wbits=31)
    try:
        unpacker.decompress(body, web.REPLY_BYTES)
    except zlib.error:
        return False
    return unpacker.eof


def _deployments(history: list[ElementTree.Element]) -> list[Deployment]:
    """The deployments with a date and a position. One with no end lasts until the next."""
    found = []
    starts = sorted(entry.get("start", "") for entry in history)
    for entry in history:
        with suppress(KeyError, ValueError):
            start = entry.attrib["start"]
            stop = entry.get("stop") or next((s for s in starts if s > start), "9999-12-31")
            first, last = (datetime.date.fromisoformat(day[:10]) for day in (start, stop))
            lat, lon = float(entry.attrib["lat"]), float(entry.attrib["lng"])
            if abs(lat) <= 90 and abs(lon) <= 360:
                found.append(Deployment(first, last, (lat, lon)))
    return sorted(found, key=lambda deployment: deployment.start)
