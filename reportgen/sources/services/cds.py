"""ERA5's waves and weather from the Copernicus Climate Data Store, through its official client."""

import datetime
import io
import logging
import os
import re
import time
import warnings
import zipfile
import zlib
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import pandas as pd

from reportgen.sources import era5, soundness, store, web
from reportgen.sources.contract import FetchError, Location, Position, Say, fetch_error
from reportgen.waves.geography import distance_km, wrap
from reportgen.words import _

_DATASET = "reanalysis-era5-single-levels-timeseries"
_PAGE = f"https://cds.climate.copernicus.eu/datasets/{_DATASET}"
_BAD_TABLE = ValueError, LookupError, TypeError, OverflowError
_BAD_ZIP = EOFError, RuntimeError, zipfile.BadZipFile, zlib.error
_NO_DATA = re.compile(r"no data|none of the data|not yet available", re.IGNORECASE)
QUEUE_SECONDS = 3600  # for one job
RETRY_SECONDS = 5  # after a refusal for too many requests


class _NoDataError(FetchError):
    pass


def account() -> dict[str, str]:
    """The `url` and the `key`, from where the client looks for them."""
    found = {}
    with suppress(OSError, RuntimeError):
        path = Path(os.environ.get("CDSAPI_RC") or Path.home() / ".cdsapirc")
        for line in path.read_text(encoding="utf-8-sig", errors="replace").splitlines():
            name, _colon, value = line.partition(":")
            found[name.strip()] = value.strip()
    names = ("url", "key")
    return {n: os.environ.get(f"CDSAPI_{n.upper()}", "").strip() or found.get(n, "") for n in names}


def is_token(key: str) -> bool:
    """Whether a key could be of today's store. Those of the one that closed in 2024 had a colon."""
    return bool(key) and ":" not in key and key.isascii() and key.isprintable()


class Service(era5.Reanalysis):
    """The Climate Data Store, which needs a free account and allows commercial use."""

    title = "Climate Data Store"
    years_at_once = 10
    variables: ClassVar[dict[str, str]] = {  # by the name in a reply: the one to ask for
        "swh": "significant_height_of_combined_wind_waves_and_swell",
        "mwp": "mean_wave_period",
        "mwd": "mean_wave_direction",
    }

    def __init__(self, say: Say) -> None:
        super().__init__(say)
        known = account()
        self.key = known["key"]
        retired = re.compile(r"(?<=/api)/v2/?$")  # as in the address of the store that closed
        usual = retired.sub("", known["url"]) or "https://cds.climate.copernicus.eu/api"
        self.url = web.address("REPORTGEN_CDS_URL", usual)
        if not is_token(self.key):
            raise fetch_error(
                "The source cds needs a personal access token, which has no colon in it. Copy "
                "it from your profile at the Climate Data Store into CDSAPI_KEY, or into "
                "~/.cdsapirc."
            )

    def locate(self, site: Position, years: range, station: str | None) -> Location:
        """The nearest cell with waves. The service serves land cells too, so nine are tried."""
        for cell in era5.cells_beside(site):
            if place := self._probe(cell, years):
                return place
        raise era5.no_sea(site)

    def _probe(self, cell: Position, years: range) -> Location | None:
        day = era5.ice_free_day(cell[0], years)
        served, frame = self._ask(cell, day, day)
        return served if soundness.has_waves(frame) else None

    def rows(
        self, site: Position, place: Location, first: datetime.date, last: datetime.date
    ) -> pd.DataFrame:
        """One job. The store fails it if it has none of the days."""
        try:
            served, frame = self._ask(place.position, first, last)
        except _NoDataError as error:
            self.say(error.args[0])
            return self._as_stored(store.EMPTY.reindex(columns=[*self.variables]))
        if era5.is_for_another_cell(frame, served, place):
            raise web.broken(self.title)
        return frame

    def credit(self, place: Location) -> str:
        """The credit that Copernicus asks for."""
        return era5.credit()

    @cached_property
    def _client(self) -> Any:
        try:
            import cdsapi

            from reportgen.sources.client_session import Session
        except ImportError:
            raise fetch_error(
                'The source cds needs its client. Run: pip install "cdsapi>=0.7.7"'
            ) from None
        logging.getLogger("multiurl").setLevel(logging.CRITICAL)  # its retries quote addresses
        mute = {f"{level}_callback": _ignore for level in ("info", "warning", "error", "debug")}
        return cdsapi.Client(
            self.url,
            self.key,
            quiet=True,
            progress=False,
            timeout=web.SILENCE_SECONDS,
            retry_max=3,
            sleep_max=RETRY_SECONDS,
            wait_until_complete=False,
            session=Session(self.url, self.title, self.say),
            **mute,
        )

    def _ask(
        self, cell: Position, first: datetime.date, last: datetime.date
    ) -> tuple[Location, pd.DataFrame]:
        request = {
            "variable": [*self.variables.values()],
            "location": {"latitude": cell[0], "longitude": cell[1]},
            "date": [f"{first}/{last}"],
            "data_format": "csv",
        }
        try:
            with warnings.catch_warnings(action="ignore"):  # they quote the service's replies
                url, size = self._finished(self._client.retrieve(_DATASET, request))
        except FetchError:
            raise
        except Exception as error:  # the client raises many kinds, and their text may hold the key
            raise self._refusal(error) from None
        reply = web.get(url, self.title, self.say, lambda body: len(body) == size)
        if reply.status != 200:
            raise web.broken(self.title)
        try:
            place, frame = _parsed(reply.body, cell, [*self.variables])
        except (*_BAD_TABLE, *_BAD_ZIP):
            raise web.broken(self.title) from None
        return place, self._as_stored(frame)

    def _as_stored(self, frame: pd.DataFrame) -> pd.DataFrame:
        return frame.rename(columns={"swh": "hs", "mwp": "te", "mwd": "direction"})

    def _finished(self, job: Any) -> tuple[str, int]:
        """The address and the size of a job's file. The client's own wait has no limit."""
        start, seconds = time.monotonic(), 1.0
        while not job.results_ready:
            if (waited := time.monotonic() - start) > QUEUE_SECONDS:
                raise fetch_error(
                    "The request has waited {minutes:.0f} minutes in the Climate Data Store's "
                    "queue. Run the same command later, and it goes on from here.",
                    minutes=waited / 60,
                )
            if seconds == 16:
                self.say(_("The request is in the Climate Data Store's queue."))
            web.pause(seconds)
            seconds = min(2 * seconds, 30)
        results = job.get_results()
        return str(results.location), int(results.content_length)

    def _refusal(self, error: Exception) -> FetchError:
        status = getattr(getattr(error, "response", None), "status_code", None)
        reason = web.quotable(str(error).replace(self.url, ""), self.key)
        if status == 403 and "licen" in str(error).lower():
            return fetch_error(
                "ERA5's terms are not yet accepted for your account. Accept the licence at "
                "{page}, and run this again.",
                page=_PAGE,
            )
        if status in (401, 403):
            return fetch_error(
                "The Climate Data Store refused your key (status {status}). Copy the personal "
                "access token from your profile there into CDSAPI_KEY, or into ~/.cdsapirc.",
                status=status,
            )
        if status == 429:
            return fetch_error(
                "The Climate Data Store's rate limit is reached. Run the same command later, "
                "and it goes on from here."
            )
        if status is None and isinstance(error, (*_BAD_TABLE, AssertionError, AttributeError)):
            return web.broken(self.title)
        kind = _NoDataError if status == 400 and _NO_DATA.search(str(error)) else FetchError
        return kind(_("The Climate Data Store did not give the data (“{reason}”).", reason=reason))


class Weather(era5.Atmosphere, Service):
    """The island's weather, from the same dataset and with the same account."""

    variables: ClassVar[dict[str, str]] = {
        "ssrd": "surface_solar_radiation_downwards",
        "u100": "100m_u_component_of_wind",
        "v100": "100m_v_component_of_wind",
        "t2m": "2m_temperature",
    }

    def _as_stored(self, frame: pd.DataFrame) -> pd.DataFrame:
        """From J/m² in the hour, the wind's two components, and kelvin."""
        speed = (frame["u100"] ** 2 + frame["v100"] ** 2) ** 0.5
        ours = {"sunlight": frame["ssrd"] / 3600, "wind100": speed, "air": frame["t2m"] - 273.15}
        return pd.DataFrame(ours).round({"sunlight": 1, "wind100": 2, "air": 2}) + 0.0  # no -0.0


def _ignore(*_arguments: Any, **_options: Any) -> None:
    """The client's log is not for users, and its debugging lines hold the key."""


def _parsed(body: bytes, asked: Position, names: list[str]) -> tuple[Location, pd.DataFrame]:
    """Some variables of one cell, from a zip of CSV files or from one on its own."""
    texts = [body]
    if body.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(body)) as archive:
            if sum(member.file_size for member in archive.infolist()) > web.REPLY_BYTES:
                raise ValueError("size")
            texts = [archive.read(name) for name in archive.namelist()]
    wanted = [text for text in texts if names[0].encode() in text.partition(b"\n")[0]]
    table = pd.concat([pd.read_csv(io.BytesIO(text)) for text in wanted])
    if len(table):  # should a reply hold several cells, keep to the one that was asked for
        cells = table[["latitude", "longitude"]].to_numpy(float)
        nearest = cells[distance_km(cells[:, 0], cells[:, 1], asked).argmin()]
        table = table[~(abs(cells - nearest) > 0.01).any(axis=1)]
    frame = table[names].astype(float)
    times = pd.to_datetime(table["valid_time"], format="ISO8601", utc=True)
    frame.index = pd.DatetimeIndex(times).tz_localize(None)
    lat, lon = table[["latitude", "longitude"]].astype(float).iloc[0] if len(table) else asked
    if not (abs(lat) <= 90 and abs(lon) <= 360):
        raise ValueError("position")
    return Location(round(float(lat), 4), round(float(wrap(lon)), 4)), frame
