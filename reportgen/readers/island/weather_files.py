"""ERA5's variables in one file: a table from the Climate Data Store or Open-Meteo, or a grid."""

from dataclasses import dataclass

import numpy as np

from reportgen.readers.archives import Item
from reportgen.readers.island.hourly import Rows
from reportgen.readers.island.notes import Notes
from reportgen.readers.piece import LatLon, Request
from reportgen.readers.tables.cells import number
from reportgen.readers.tables.labels import spellings
from reportgen.readers.tables.preamble import stated
from reportgen.readers.tables.timed import read_timed, value_columns
from reportgen.readers.wind import speed_unit
from reportgen.waves.geography import distance_km, wrap
from reportgen.waves.theory import Array

# By ECMWF's names and Open-Meteo's. Sunlight is that of the hour which has just ended.
_VARIABLES = {
    **{name: name for name in ("ssrd", "t2m", "u100", "v100", "u10", "v10")},
    "shortwave_radiation": "sunlight",
    "temperature_2m": "t2m",
    "wind_speed_100m": "speed100",
    "wind_speed_10m": "speed10",
}
_PLACE = ("latitude", "longitude")


@dataclass(frozen=True)
class WeatherFile:
    """Sunlight in W/m², speeds in m/s and air in °C, by the times as the file has them."""

    variables: dict[str, Rows]  # `sunlight`, `t2m`, and `speed`, `u` or `v` with its height
    position: LatLon | None = None


def read_file(item: Item, notes: Notes) -> WeatherFile:
    """Of several cells, the nearest to the site is taken. A file may have no such variable."""
    return _grid(item, notes) if item.kind in ("netcdf", "grib") else _table(item, notes)


def _table(item: Item, notes: Notes) -> WeatherFile:
    request = Request(block=notes.block)
    known = {*_VARIABLES, *_PLACE}
    names = value_columns(item, lambda label: spellings(label)[1] in known, request)
    labels = {spellings(label)[1]: label for label in names}
    if not (wanted := [label for name, label in labels.items() if name in _VARIABLES]):
        return WeatherFile({})
    place = [labels[name] for name in _PLACE if labels.keys() >= set(_PLACE)]
    table, piece = read_timed(item, wanted + place, request)
    piece.assumptions.clear()  # ERA5's times are in UTC, and its dates leave no doubt
    notes.take(piece)
    if place:
        lat, lon = (piece.values[label] for label in place)
        row = _nearest(lat, lon, item, notes)
        position: LatLon | None = float(lat[row]), float(wrap(lon[row]))
        piece.drop((lat != lat[row]) | (lon != lon[row]), "")
    else:
        north, east = (number(stated(table.preamble, name) or "") for name in _PLACE)
        position = None if north is None or east is None else (north, east)
    found = (
        _in_our_units(spellings(label)[1], Rows(piece.time, piece.values[label]), label)
        for label in wanted
    )
    return WeatherFile(dict(found), position)


def _grid(item: Item, notes: Notes) -> WeatherFile:
    import xarray as xr

    from reportgen.readers.grids import datasets, places

    found, position = [], None
    with datasets.opened(item) as opened:
        for dataset, name in ((d, name) for d in opened for name in _VARIABLES if name in d):
            variable = datasets.join_releases(dataset[name])
            time = datasets.time_of(item, dataset, variable)
            if pair := places.coordinates(dataset):
                space = [dim for dim in variable.dims if dim not in time.dims]
                lat, lon = xr.broadcast(*(places.over_space(part, space) for part in pair))
                cell = _nearest(lat.values.ravel(), lon.values.ravel(), item, notes)
                position = float(lat.values.flat[cell]), float(wrap(lon.values.flat[cell]))
                index = np.unravel_index(cell, lat.shape)
                variable = variable.isel(dict(zip(lat.dims, index, strict=True)))
            if variable.size != time.size:
                raise item.error(f"'{name}' has several values for each time, as an ensemble has.")
            values = variable.transpose(*time.dims, ...).values.astype(float).ravel()
            times = datasets.as_times(item, time)
            rows = Rows(times[~np.isnat(times)], values[~np.isnat(times)])
            found.append(_in_our_units(name, rows, f"{name} ({variable.attrs.get('units', '')})"))
    return WeatherFile(dict(found), position)


def _nearest(lat: Array, lon: Array, item: Item, notes: Notes) -> int:
    if notes.position:
        return int(np.nanargmin(distance_km(lat, lon, notes.position)))
    if np.nanmax(lat) > np.nanmin(lat) or np.nanmax(lon) > np.nanmin(lon):
        raise item.error("it holds several cells. Give the site a 'position', to choose one.")
    return int(np.isfinite(lat + lon).argmax())


def _in_our_units(name: str, rows: Rows, label: str) -> tuple[str, Rows]:
    name, values = _VARIABLES[name], rows.values
    if name == "ssrd":
        name, values = "sunlight", values / 3600
    elif name == "t2m":
        values = (values - 32) / 1.8 if "°F" in label else values - 273.15 * (values > 150)
    elif name != "sunlight":
        values = values * (speed_unit(label)[1] or 1)
    return name, Rows(rows.time, values)
