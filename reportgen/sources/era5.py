"""What the sources of ERA5 share."""

import datetime

from reportgen.sources.contract import Fetcher, FetchError, Position, fetch_error
from reportgen.waves.geography import position_text


class Reanalysis(Fetcher):
    """A service that gives ERA5."""

    licence = "CC BY 4.0"
    first_year = 1940
    revised_days = 100  # the final release replaces the preliminary one after two to three months
    reach_km = 125.0  # to the far corner of the neighbouring 0.5° cell


def credit() -> str:
    """The notice that Copernicus asks for, which stays in its own words."""
    return (
        "ERA5 (Hersbach et al. 2020, doi:10.1002/qj.3803). Contains modified Copernicus Climate "
        f"Change Service information {today().year}. Neither the European Commission nor ECMWF is "
        "responsible for its use"
    )


def today() -> datetime.date:
    """In UTC, as the services count days."""
    return datetime.datetime.now(datetime.UTC).date()


def ice_free_day(lat: float, years: range) -> datetime.date:
    """A day with the least sea ice, in the latest of some years that has one well past."""
    year = min(years[-1], today().year - 1)
    return datetime.date(year, 9 if lat >= 0 else 3, 1)


def no_sea(site: Position) -> FetchError:
    """The refusal of a position with no waves near it."""
    return fetch_error(
        "ERA5 has no waves at {position} or in the cells beside it, so that is land, a lake or "
        "lasting ice. Give a position at sea, with the latitude first; south and west are "
        "negative.",
        position=position_text(*site),
    )
