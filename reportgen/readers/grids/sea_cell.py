"""Find one station or sea cell in a dataset, without loading the rest."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import xarray as xr

from reportgen import limits
from reportgen.readers import ice, station_choice
from reportgen.readers.grids.cell_reader import CellReader
from reportgen.readers.grids.datasets import Dims, join_releases, require_within_limit
from reportgen.readers.grids.ice_cover import ice_variable
from reportgen.readers.grids.places import coordinates, over_space
from reportgen.readers.grids.spectra import is_logarithm
from reportgen.readers.piece import LatLon, Piece, Request
from reportgen.readers.quality import FURTHER_OUT
from reportgen.waves.geography import distance_km, position_text, wrap
from reportgen.waves.theory import Array

Selection = dict[Hashable, int]
Cell = tuple[Selection, LatLon]  # with its latitude and longitude
_SITE_KM = 25.0  # our assumption: how far apart the rows of one site may lie
_TRIES = 2000  # land cells to pass over before giving up
_SAMPLES = 12  # times at which a cell is tried, so that winter ice does not make it land
_CLOSE_LOOKS = 4  # the nearest cells are tried at ten times as many, for a short open season


def locate(
    dataset: xr.Dataset,
    subject: xr.DataArray,
    time_dims: Dims,
    piece: Piece,
    request: Request,
    reader: CellReader | None = None,
) -> Selection:
    """The index to take along each spatial dimension. Sets the piece's position."""
    pair = coordinates(dataset)
    stations = [d for d in subject.dims if str(d).lower() in ("station", "stations", "site")]
    if pair is None:
        return {dim: _station(dataset, dim, piece, request) for dim in stations}
    for part in pair:  # these may repeat at every time
        require_within_limit(piece.item, part.name, part.size, 10 * limits.ROWS)
    dims = [d for d in subject.dims if d in (*pair[0].dims, *pair[1].dims) and d not in time_dims]
    lat, lon = (over_space(part, dims) for part in pair)
    what, cell_km = station_choice.DATA, 0.0
    if stations and (request.settings.station or request.position is None):
        selection = {dim: _station(dataset, dim, piece, request) for dim in stations}
    elif all(dataset.sizes[dim] == 1 for dim in dims):
        selection = dict.fromkeys(dims, 0)
    elif request.position is None:
        raise station_choice.needs_position(piece, request, lat.values, wrap(lon.values))
    else:
        cells, cell_km = cells_near(lat, lon, request.position)
        found = _nearest_sea(reader or CellReader(dataset), subject, cells, time_dims, piece)
        if found is None:
            if not cells:
                raise station_choice.too_far(piece, request.position, lat.values, lon.values)
            piece.refusal = piece.item.error(
                f"it has no sea point near {position_text(*request.position)}: its cells there are "
                f"blank, zero or fill values, so they are probably land. {FURTHER_OUT} If the site "
                "is not on that coast, check its position: south and west are negative."
            )
            return cells[0][0]
        selection = found
        what = station_choice.STATION if stations else station_choice.SEA_CELL
    y, x = (float(part.isel(selection, missing_dims="ignore").median()) for part in (lat, lon))
    if abs(y) <= 90 and abs(x) <= 360:
        piece.position = _rounded(y, x)
    limit_km = max(station_choice.FAR_KM, 2 * cell_km)
    track = [part.isel(selection, missing_dims="ignore").values.ravel() for part in pair]
    if (drift_km := _drift_km(track[0], track[1], (y, x))) > _SITE_KM:
        piece.warn("The rows' positions lie over 25 km apart: the buoy moved.")
        limit_km += drift_km
    station_choice.note_distance(piece, request, what, limit_km)
    return selection


def _drift_km(lat: Array, lon: Array, middle: LatLon) -> float:
    """How far a buoy went from the middle of its track, without its few furthest positions."""
    if len(lat) != len(lon) or len(lat) < 2:
        return 0.0
    has_fix = (np.abs(lat) <= 90) & (np.abs(lon) <= 360) & ((lat != 0) | (lon != 0))
    km = distance_km(lat[has_fix], lon[has_fix], middle)
    return float(np.percentile(km, 95)) if has_fix.any() else 0.0


def _station(dataset: xr.Dataset, dim: Hashable, piece: Piece, request: Request) -> int:
    ids = [_text(value) for value in dataset[dim].values]
    if "station_name" in dataset.variables and dim in dataset["station_name"].dims:
        names = [_text(value) for value in dataset["station_name"].values]
        if request.settings.station not in ids and len(set(names)) == len(names):
            ids = names
    return station_choice.pick_station(piece, request, ids)


def _text(value: Any) -> str:
    parts = (p.decode(errors="replace") if isinstance(p, bytes) else p for p in np.ravel(value))
    return "".join(map(str, parts)).strip()


def cells_near(lat: xr.DataArray, lon: xr.DataArray, position: LatLon) -> tuple[list[Cell], float]:
    """The cells that could stand for a position, the nearest first, and their size."""
    window: dict[Hashable, Array] = {}
    cell_km = 0.0
    if lat.ndim == lon.ndim == 1 and lat.dims != lon.dims:  # a regular grid: look nearby only
        offsets = lat.values - position[0], wrap(lon.values - position[1])
        for axis, offset in zip((lat, lon), offsets, strict=True):
            window[axis.dims[0]] = np.sort(np.argsort(np.abs(offset), kind="stable")[:41])
            if axis.size > 1:
                cell_km = max(cell_km, 111.2 * float(np.median(np.abs(wrap(np.diff(axis.values))))))
        lat, lon = (axis.isel(window, missing_dims="ignore") for axis in (lat, lon))
    lat, lon = xr.broadcast(lat, lon)
    km = np.nan_to_num(distance_km(lat.values, lon.values, position), nan=np.inf)
    cells = []
    north, east = lat.values, lon.values
    for flat in np.argsort(km, axis=None, kind="stable")[:_TRIES]:
        if km.flat[flat] > max(station_choice.FAR_KM, 2 * cell_km):
            break
        cell = zip(lat.dims, np.unravel_index(flat, km.shape), strict=True)
        selection = {dim: int(window[dim][at] if window else at) for dim, at in cell}
        cells.append((selection, _rounded(float(north.flat[flat]), float(east.flat[flat]))))
    return cells, cell_km


def _rounded(lat: float, lon: float) -> LatLon:
    return round(lat, 5), round(float(wrap(lon)), 5)


def _nearest_sea(
    reader: CellReader, subject: xr.DataArray, cells: list[Cell], time_dims: Dims, piece: Piece
) -> Selection | None:
    """The first cell that has data. The piece notes those before it, which may only be frozen."""
    cover = ice_variable(reader.dataset)
    least = -np.inf if subject.name == cover or is_logarithm(subject) else 0
    sizes = {dim: subject.sizes[dim] for dim in time_dims}
    few = {dim: np.unique(np.linspace(0, n - 1, _SAMPLES).astype(int)) for dim, n in sizes.items()}
    many = {dim: slice(None, None, n // (10 * _SAMPLES) + 1) for dim, n in sizes.items()}
    for rank, (selection, position) in enumerate(cells):
        looks: list[Any] = [few, many] if rank < _CLOSE_LOOKS else [few]
        samples = (reader.take(subject.name, selection, when).values for when in looks)
        if any(((sample > least) & (sample < 9000)).any() for sample in samples):
            return selection
        piece.empty_cells[position] = None
        if cover and cover != subject.name:
            there = reader.take(cover, selection)
            if set(there.dims) - {"expver"} == set(time_dims) and (there.isel(few) > 0).any():
                values = join_releases(there).transpose(*time_dims).values.ravel().astype(float)
                piece.empty_cells[position] = ice.share(values, str(there.attrs.get("units", "")))
    return None
