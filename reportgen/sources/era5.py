"""What the sources of ERA5 share."""

import datetime

import pandas as pd

from reportgen.sources.contract import Fetcher, FetchError, Location, Position, fetch_error
from reportgen.sources.exposure import Exposure
from reportgen.waves.geography import distance_km, position_text, wrap

_CELL_DEG = 0.5
_NEARBY_KM = 100.0  # how far from a site a cell is sought; our assumption
_BEST_CELLS = 6  # to try, before only the nine round the site are


class Reanalysis(Fetcher):
    """A service that gives ERA5."""

    licence = "CC BY 4.0"
    first_year = 1940
    revised_days = 100  # the final release replaces the preliminary one after two to three months
    reach_km = 125.0  # to the far corner of the neighbouring 0.5° cell

    def choose(self, exposure: Exposure, years: range) -> Location:
        """Try the best cells in turn. A service that is asked for a land cell may give another."""
        site = exposure.site
        beside = cells_beside(site)
        found: dict[Location, float] = {}
        for rank, cell in enumerate(exposure.ranked([*beside, *_cells_nearby(site)])):
            if rank >= _BEST_CELLS and cell not in beside:
                continue
            if found and min(found.values()) <= exposure.cost(cell):
                break
            place = self._probe(cell, years)
            if place and is_same_cell(place.position, cell):
                return place
            if place and distance_km(*place.position, site) <= self.reach_km:
                found[place] = exposure.cost(cell_of(place.position))
        if not found:
            raise no_sea(site)
        return min(found, key=found.__getitem__)

    def _probe(self, cell: Position, years: range) -> Location | None:
        """The cell that is served when one is asked for, if it has waves."""
        return self.locate(cell, years, None)

    def _ask(
        self, cell: Position, first: datetime.date, last: datetime.date
    ) -> tuple[Location, pd.DataFrame]:
        """One request: the cell that is served, and its rows."""
        raise NotImplementedError


class Atmosphere(Reanalysis):
    """Its sunlight, wind and temperature, which are on 0.25° cells, over land and sea."""

    subject = "weather"
    reach_km = 60.0  # to the far corner of the neighbouring cell

    def locate(self, site: Position, years: range, station: str | None) -> Location:
        """The cell that the service gives for one day that it is sure to have."""
        day = ice_free_day(site[0], years)
        return self._ask(site, day, day)[0]


def cell_of(position: Position) -> Position:
    """The centre of the cell that holds a position."""
    lat, lon = (round(angle / _CELL_DEG) * _CELL_DEG for angle in position)
    return lat, float(wrap(lon))


def is_same_cell(one: Position, other: Position) -> bool:
    """Whether two centres are one, however a service rounds them or writes 180°."""
    return cell_of(one) == cell_of(other)


def is_for_another_cell(rows: pd.DataFrame, served: Location, asked: Location) -> bool:
    """Whether a reply has values, and they are for a cell over 5 km from the one asked for."""
    return bool(rows.notna().any(axis=None) and distance_km(*served.position, asked.position) > 5)


def cells_beside(site: Position) -> list[Position]:
    """A site's own cell and the eight round it, the nearest first."""
    return sorted(_block(site, 1, 1), key=lambda cell: float(distance_km(cell[0], cell[1], site)))


def _cells_nearby(site: Position) -> list[Position]:
    """Six columns each way span the whole distance up to 73° of latitude."""
    return [cell for cell in _block(site, 2, 6) if distance_km(*cell, site) <= _NEARBY_KM]


def _block(site: Position, rows: int, columns: int) -> list[Position]:
    """The cells within some rows and columns of a site's own."""
    lat, lon = cell_of(site)
    north, east = (sorted(range(-n, n + 1), key=abs) for n in (rows, columns))
    cells = [(lat + i * _CELL_DEG, float(wrap(lon + j * _CELL_DEG))) for i in north for j in east]
    return [cell for cell in cells if abs(cell[0]) <= 90]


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
