"""Narrow a table to one place: a station, a cell of a grid, or one mooring of a buoy."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from reportgen.readers import station_choice
from reportgen.readers.names import identify
from reportgen.readers.piece import LatLon, Piece, Request
from reportgen.readers.station_choice import FAR_KM, SAME_KM
from reportgen.readers.tables.cells import SEPARATORS, split, trimmed
from reportgen.readers.tables.parsing import Table
from reportgen.readers.wave_tables import providers
from reportgen.waves.geography import distance_km, position_text
from reportgen.waves.theory import Array, Mask
from reportgen.words import _n

# Our assumptions: how far apart the rows of one site lie, and how far a moored buoy swings.
_SITE_KM, _SWING_KM = 25.0, 5.0
_MOST_MOORINGS = 20
Columns = Mapping[str, int]


def keep_one(
    table: Table, chosen: Columns, subject: int, time: list[int], piece: Piece, request: Request
) -> None:
    """Keep the rows of one place, among those with values in the subject column."""
    is_nearest = "station" in chosen and _keep_station(table, chosen, subject, piece, request)
    if "station" not in chosen and request.settings.station and piece.station is None:
        problem = "a station is asked for, but no column names stations."
        raise request.ask(table.item, problem, "columns: {station: NAME}")
    what = station_choice.STATION if is_nearest else station_choice.DATA
    lat, lon, valid = _positions(table, chosen, subject)
    if valid.any():
        if _is_a_grid(lat[valid], lon[valid], table.frame[valid], time):
            if request.position is None:
                raise station_choice.needs_position(piece, request, lat[valid], lon[valid])
            row = np.argmin(distance_km(lat[valid], lon[valid], request.position))
            here = distance_km(lat, lon, (lat[valid][row], lon[valid][row])) < SAME_KM
            what = station_choice.SEA_POINT
        else:
            here = _at_one_mooring(lat, lon, valid, piece, request)
        valid, table.frame = valid & here, table.frame if here.all() else table.frame[here]
        piece.position = _middle(lat[valid], lon[valid])
        if np.percentile(distance_km(lat[valid], lon[valid], piece.position), 95) > _SITE_KM:
            piece.warn("The rows' positions lie over 25 km apart: the buoy moved.")
    limit_km = np.inf if what == station_choice.DATA else FAR_KM
    station_choice.note_distance(piece, request, what, limit_km)


def position_of(table: Table) -> LatLon | None:
    """Where a table of one place is, by its rows or by the lines above them."""
    found = {str(identify(x).quantity): n for n, x in enumerate(table.names) if n in table.frame}
    lat, lon, valid = _positions(table, found, found.get("lat", 0))
    if valid.any():
        return _middle(lat[valid], lon[valid])
    return providers.stated_position(table.preamble)


def _positions(table: Table, chosen: Columns, subject: int) -> tuple[Array, Array, Mask]:
    """Each row's latitude and longitude, and which rows have both and a value."""
    if not {"lat", "lon"} <= chosen.keys():
        return np.array([]), np.array([]), np.array([], bool)
    lat, lon = table.numbers(chosen["lat"])[0], table.numbers(chosen["lon"])[0]
    valid = (np.abs(lat) <= 90) & (np.abs(lon) <= 360) & np.isfinite(table.numbers(subject)[0])
    has_fix = valid & ((lat != 0) | (lon != 0))  # a receiver without a fix writes zeros
    return lat, lon, has_fix if has_fix.any() else valid


def _middle(lat: Array, lon: Array) -> LatLon:
    return float(np.median(lat)), float(np.median(lon))


def _keep_station(
    table: Table, chosen: Columns, subject: int, piece: Piece, request: Request
) -> bool:
    """Keep one station's rows. True if the site's position chose it."""
    stations = table.texts(chosen["station"])
    named = stations[np.isfinite(table.numbers(subject)[0]) & (stations != "")]
    known, listed = list(named.unique()), _listed_above(table.preamble)
    is_a_station = len(known) < min(len(named), 200) or set(known) <= listed.keys()
    if not known or not (request.settings.station or is_a_station):
        return False
    positions = {name: providers.stated_position(listed.get(name, [])) for name in known}
    lat, lon, valid = _positions(table, chosen, subject)
    if request.position and len(known) > 1 and valid.any():
        rows = pd.DataFrame({"lat": lat, "lon": lon})[valid]
        for name, y, x in rows.groupby(stations.to_numpy()[valid]).median().itertuples():
            positions |= {name: (y, x)} if name in positions else {}
    nearest = station_choice.nearest_station(request, positions)
    station = known[station_choice.pick_station(piece, request, known, nearest)]
    if len(known) > 1:
        table.frame = table.frame[stations == station]
        piece.position = piece.depth_m = None  # what stands above may be another station's
    if station in listed:
        table.preamble = listed[station]
        piece.position = providers.stated_position(table.preamble)
        piece.depth_m = providers.stated_depth(table.preamble)
    return nearest is not None


def _listed_above(preamble: list[str]) -> dict[str, list[str]]:
    """For each station in a table of places above the header: those lines, without the others'."""
    for at, line in enumerate(preamble):
        for separator in (mark for mark in SEPARATORS[:4] if mark in line):
            found = [identify(name).quantity for name in split(line, separator)]
            if not {"station", "lat", "lon"} <= set(found):
                continue
            column, rows = found.index("station"), list[tuple[str, str]]()
            for row in preamble[at + 1 :]:
                if len(cells := trimmed(split(row, separator))) < max(3, column + 1):
                    break
                rows.append((cells[column].lstrip("#% "), row))
            below = preamble[at + 1 + len(rows) :]
            return {name: [*preamble[: at + 1], row, *below] for name, row in rows}
    return {}


def _is_a_grid(lat: Array, lon: Array, rows: pd.DataFrame, time: list[int]) -> bool:
    """Whether times recur at other places, or the rows go back and forth between places.

    A drifting buoy may go as far from one row to the next, but it does not come back.
    """
    if distance_km(lat, lon, (lat[0], lon[0])).max() <= 1:
        return False
    hops = distance_km(lat[1:], lon[1:], (lat[:-1], lon[:-1]))
    come_back = pd.Series(_cells(lat, lon)).duplicated().mean() >= 0.5
    goes_to_and_fro = (hops > _SITE_KM).mean() > 0.2 and come_back
    return bool(goes_to_and_fro or rows.duplicated(time).mean() > 0.3)


def _cells(lat: Array, lon: Array) -> Array:
    """A number for each position's square of 0.05°."""
    return np.asarray(np.rint(lat * 20) * 20_000 + np.rint(lon * 20))


def _moorings(lat: Array, lon: Array) -> list[LatLon]:
    """The places at which a buoy stayed. One that only drifts has none."""
    found: list[LatLon] = []
    fewest = min(24, max(2, 0.05 * len(lat)))
    while len(lat) >= fewest and len(found) < _MOST_MOORINGS:
        cells = _cells(lat, lon)
        busiest = cells == pd.Series(cells).mode().iloc[0]
        km = distance_km(lat, lon, _middle(lat[busiest], lon[busiest]))
        near = km <= _SITE_KM
        if near.sum() < fewest or np.median(km[near]) > _SWING_KM:
            break
        found.append(_middle(lat[near], lon[near]))
        lat, lon = lat[~near], lon[~near]
    return found


def _at_one_mooring(lat: Array, lon: Array, valid: Mask, piece: Piece, request: Request) -> Mask:
    """The rows of the mooring nearest to the site, for a buoy that was moved or broke adrift."""
    everywhere = np.ones(len(lat), bool)
    far = distance_km(lat[valid], lon[valid], _middle(lat[valid], lon[valid])) > _SITE_KM
    moorings = _moorings(lat[valid], lon[valid]) if far.any() else []
    if not moorings or (len(moorings) == 1 and far.mean() <= 0.05):
        return everywhere
    if (site := request.position) is None:
        if any(distance_km(*other, moorings[0]) > FAR_KM for other in moorings):
            raise station_choice.needs_mooring(piece, request, moorings)
        return everywhere
    mooring = min(moorings, key=lambda place: float(distance_km(place[0], place[1], site)))
    near = pd.Series(np.where(valid, distance_km(lat, lon, mooring) <= _SITE_KM, np.nan))
    here: Mask = near.ffill().bfill().to_numpy() == 1  # a row with no position goes with the last
    note = _n(
        "The buoy was moved. Its rows from {position} are used, and {count:,} row from "
        "elsewhere is not.",
        "The buoy was moved. Its rows from {position} are used, and {count:,} rows from "
        "elsewhere are not.",
        int((~here).sum()),
        position=position_text(*mooring),
    )
    piece.assumptions.append(note)
    return here
