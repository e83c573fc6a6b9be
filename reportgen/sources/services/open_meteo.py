"""ERA5's waves through Open-Meteo's marine API, and its weather through the archive."""

import datetime
import json
import os
import time
from types import NoneType
from typing import Any, ClassVar
from urllib.parse import urlencode

import pandas as pd

from reportgen.sources import era5, soundness, web
from reportgen.sources.contract import FetchError, Location, Position, Say, fetch_error
from reportgen.waves.geography import position_text
from reportgen.words import _

_KEY = "REPORTGEN_OPEN_METEO_KEY"
_CALLS_A_MINUTE = 600
_MINUTELY_WAITS = 3
_asked: list[tuple[float, float]] = []  # when, and how many calls it weighed; shared by all sites

Variables = dict[str, tuple[str, str]]


class _NoSeaError(FetchError):
    pass


class Service(era5.Reanalysis):
    """Free for non-commercial use. A paid plan's key comes from the environment."""

    title = "Open-Meteo"
    years_at_once = 5
    api: ClassVar[str] = "marine"
    options: ClassVar[dict[str, str]] = {"models": "era5_ocean"}
    # Each with our name for it, and its unit. The wave_period is ERA5's mwp, the energy period.
    variables: ClassVar[Variables] = {
        "wave_height": ("hs", "m"),
        "wave_period": ("te", "s"),
        "wave_direction": ("direction", "°"),
    }

    def __init__(self, say: Say) -> None:
        super().__init__(say)
        self.key = os.environ.get(_KEY, "").strip() or None
        host = f"customer-{self.api}-api" if self.key else f"{self.api}-api"
        base = web.address("REPORTGEN_OPEN_METEO_URL", f"https://{host}.open-meteo.com")
        self.url = base.removesuffix("/marine").removesuffix("/v1") + f"/v1/{self.api}"

    def locate(self, site: Position, years: range, station: str | None) -> Location:
        """The cell that the service chooses, which is the nearest sea cell among nine."""
        if place := self._probe(site, years):
            return place
        raise era5.no_sea(site)

    def _probe(self, cell: Position, years: range) -> Location | None:
        for day in dict.fromkeys(era5.ice_free_day(cell[0], span) for span in (years, years[:1])):
            try:
                place, frame = self._ask(cell, day, day)
            except _NoSeaError:
                break
            if soundness.has_waves(frame):
                return place
        return None

    def rows(
        self, site: Position, place: Location, first: datetime.date, last: datetime.date
    ) -> pd.DataFrame:
        """Asks for the record's own cell, and refuses any other."""
        served, frame = self._ask(place.position, first, last)
        if era5.is_for_another_cell(frame, served, place):
            raise fetch_error(
                "Open-Meteo now serves the cell at {served}, but the record is for {stored}. "
                "Two cells must not be mixed: name a new folder under 'series'.",
                served=position_text(*served.position),
                stored=position_text(*place.position),
            )
        return frame

    def credit(self, place: Location) -> str:
        """The credit for both the service and ERA5."""
        return (
            "Weather data by Open-Meteo.com (https://open-meteo.com; Zippenfenig 2023, "
            f"doi:10.5281/zenodo.7970649), from {era5.credit()}"
        )

    def terms(self) -> str | None:
        """The terms of free use; None with the key of a paid plan."""
        if self.key:
            return None
        return _(
            "Open-Meteo is free for non-commercial use only. For paid work use the source cds, or "
            "put the key of an Open-Meteo plan in {variable}.",
            variable=_KEY,
        )

    def _ask(
        self, site: Position, first: datetime.date, last: datetime.date
    ) -> tuple[Location, pd.DataFrame]:
        query = {
            "latitude": site[0],
            "longitude": site[1],
            "start_date": first,
            "end_date": last,
            "hourly": ",".join(self.variables),
            **self.options,
            "timezone": "GMT",
        } | ({"apikey": self.key} if self.key else {})
        weight = max(1, len(self.variables) / 10 * ((last - first).days + 1) / 14)
        url = f"{self.url}?{urlencode(query, safe=',')}"
        for waits_left in range(_MINUTELY_WAITS, -1, -1):
            self._keep_to_limit(weight)
            reply = web.get(url, self.title, self.say, _is_whole)
            reason = "" if reply.status == 200 else web.quotable(_reason(reply.body), self.key)
            if reply.status != 429 or not waits_left or reason.startswith(("Hourly", "Daily")):
                break
            usual = 5 if "concurrent" in reason else 60
            self._wait(min(usual if reply.retry_after is None else reply.retry_after, 120))
        if reply.status != 200:
            raise self._refusal(reply.status, reason)
        try:
            return _parsed(json.loads(reply.body), self.variables)
        except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
            raise web.broken(self.title) from None

    def _keep_to_limit(self, weight: float) -> None:
        _asked[:] = [call for call in _asked if time.monotonic() - call[0] < 60]
        if not self.key and sum(calls for _when, calls in _asked) + weight > _CALLS_A_MINUTE:
            self._wait(60)
        _asked.append((time.monotonic(), weight))

    def _wait(self, seconds: float) -> None:
        self.say(_("Waiting {seconds:g} s for Open-Meteo's rate limit.", seconds=seconds))
        web.pause(seconds)
        _asked.clear()

    def _refusal(self, status: int, reason: str) -> FetchError:
        if status == 429:
            return fetch_error(
                "Open-Meteo's rate limit is reached (“{reason}”). Run the same command later, "
                "and it goes on from here.",
                reason=reason,
            )
        if self.key and (status in (401, 403) or "key" in reason.lower()):
            return fetch_error(
                "Open-Meteo refused the key in {variable} (“{reason}”).",
                variable=_KEY,
                reason=reason,
            )
        kind = _NoSeaError if "No data is available" in reason else FetchError
        values = {"status": status, "reason": reason}
        return kind(
            _("Open-Meteo refused the request with status {status} (“{reason}”).", **values)
        )


class Weather(era5.Atmosphere, Service):
    """The island's weather, from another host under the same terms and limits."""

    api = "archive"
    options: ClassVar[dict[str, str]] = {
        "models": "era5",
        "cell_selection": "sea",
        "wind_speed_unit": "ms",
    }
    variables: ClassVar[Variables] = {
        "shortwave_radiation": ("sunlight", "W/m²"),
        "wind_speed_100m": ("wind100", "m/s"),
        "temperature_2m": ("air", "°C"),
    }


def _is_whole(body: bytes) -> bool:
    """Whether a reply is complete.

    Under load, the server sends status 200 and then a line of text about its failure.
    """
    return b'"hourly"' in body and web.is_json(body)


def _reason(body: bytes) -> object:
    try:
        return json.loads(body)["reason"]
    except (ValueError, TypeError, LookupError, RecursionError):
        return ""


def _parsed(reply: dict[str, Any], variables: Variables) -> tuple[Location, pd.DataFrame]:
    """A reply's cell and rows. Any departure from the documented form raises a built-in error."""
    hourly, units = reply["hourly"], reply.get("hourly_units", {})
    place = Location(round(float(reply["latitude"]), 4), round(float(reply["longitude"]), 4))
    times = pd.to_datetime(_list_of(hourly["time"], str), format="ISO8601")
    times -= pd.Timedelta(seconds=reply.get("utc_offset_seconds", 0))
    columns = {
        ours: _list_of(hourly[name], int, float, NoneType)
        for name, (ours, _unit) in variables.items()
    }
    frame = pd.DataFrame(columns, times, dtype=float)
    for name, (ours, unit) in variables.items():
        if frame[ours].notna().any() and units.get(name, unit) != unit:
            raise ValueError(name)
    if times.tz or not (abs(place.lat) <= 90 and abs(place.lon) <= 360):
        raise ValueError("position")
    return place, frame


def _list_of(values: object, *kinds: type) -> list[Any]:
    """Require a list of some types. pandas would take a lone value for a column, and true for 1."""
    if not isinstance(values, list) or not set(map(type, values)) <= set(kinds):
        raise TypeError(kinds)
    return values
