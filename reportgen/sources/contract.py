"""What every source is asked, and what it answers."""

import datetime
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import pandas as pd

from reportgen.errors import ReportgenError
from reportgen.sources.exposure import Exposure
from reportgen.words import _

Say = Callable[[str], None]
Position = tuple[float, float]


class FetchError(ReportgenError):
    """A source did not give what was asked. The message holds no key."""


def fetch_error(text: str, /, **values: object) -> FetchError:
    """The error with a message, which the catalogue collects as it does those of `_`."""
    return FetchError(_(text, **values))


@dataclass(frozen=True)
class Location:
    """The cell or the station that a source serves for a site."""

    lat: float
    lon: float
    station: str | None = None
    owner: str | None = None

    @property
    def position(self) -> Position:
        """Latitude and longitude."""
        return self.lat, self.lon


@dataclass(frozen=True)
class Deployment:
    """Where a buoy lay, from one day until before another."""

    start: datetime.date
    stop: datetime.date
    position: Position


class Fetcher(ABC):
    """A service with a long record of waves, or of an island's weather."""

    title: ClassVar[str]
    licence: ClassVar[str]
    first_year: ClassVar[int]
    years_at_once: ClassVar[int]
    # How far back the latest values may still be revised. None if it gives finished years alone.
    revised_days: ClassVar[int | None]
    reach_km: ClassVar[float]  # how far from a site its place may be; our assumption
    measured: ClassVar[bool] = False
    subject: ClassVar[str] = "waves"  # of `subjects.SUBJECTS`

    def __init__(self, say: Say) -> None:
        self.say = say

    @abstractmethod
    def locate(self, site: Position, years: range, station: str | None) -> Location:
        """The nearest place that has waves in those years, or a `FetchError`."""

    def choose(self, exposure: Exposure, years: range) -> Location:
        """The place with waves that best stands for some plants. By default it is the nearest."""
        return self.locate(exposure.site, years, None)

    @abstractmethod
    def rows(
        self, site: Position, place: Location, first: datetime.date, last: datetime.date
    ) -> pd.DataFrame:
        """Whole days, by time in UTC, with NaN for a blank. The columns are of `store.COLUMNS`."""

    @abstractmethod
    def credit(self, place: Location) -> str:
        """Who made the data, as its terms ask a report to say."""

    def deployments(self, place: Location) -> list[Deployment]:
        """Where a station has lain, as far as the source says."""
        return []

    def terms(self) -> str | None:
        """What a user must know before using the data."""
        return None
