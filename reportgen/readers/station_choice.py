"""Choose one station or grid cell, and say how far it is from the site."""

from collections.abc import Mapping, Sequence

import numpy as np

from reportgen.errors import InputError
from reportgen.readers import ice
from reportgen.readers.piece import LatLon, Piece, Request, quoted, some
from reportgen.text import fold
from reportgen.waves.geography import distance_km, position_text
from reportgen.waves.theory import Array
from reportgen.words import _, _n

# Our assumption: beyond this, or two cells of a coarser grid, the data is for another place.
FAR_KM = 100.0
# Our assumption: a warning is due past half the diagonal of ERA5's wave cell of 0.5°.
NOTABLE_KM = 40.0
# Our assumption: positions closer than this are one place.
SAME_KM = 0.3

# What a position is that of, for `note_distance`.
DATA = "The data"
STATION = "The nearest station"
SEA_CELL = "The nearest sea cell"
SEA_POINT = "The nearest sea point"


def pick_station(
    piece: Piece, request: Request, stations: Sequence[str], nearest: str | None = None
) -> int:
    """The station that the site file names, or else the `nearest`, where a file holds several."""
    wanted = request.settings.station or nearest
    matches = [i for i, name in enumerate(stations) if wanted and fold(name) == fold(wanted)]
    if not matches and (wanted or len(stations) > 1):
        problem = f"there is no station '{wanted}'. It has" if wanted else "it mixes"
        raise request.ask(
            piece.item,
            f"{problem} {len(stations)} stations: {some(stations)}.",
            f"station: {quoted(stations[0])}",
        )
    index = matches[0] if matches else 0
    piece.station = stations[index]
    if len(stations) > 1:
        note = _n(
            "Of {count:d} station, {station} is used.",
            "Of {count:d} stations, {station} is used.",
            len(stations),
            station=piece.station,
        )
        piece.assumptions.append(note)
    return index


def nearest_station(request: Request, positions: Mapping[str, LatLon | None]) -> str | None:
    """The station nearest to the site, if none is named and the positions leave no doubt."""
    known = {name: position for name, position in positions.items() if position}
    if request.settings.station or not request.position or not 1 < len(known) == len(positions):
        return None
    site = request.position
    first, second = sorted(known, key=lambda name: float(distance_km(*known[name], site)))[:2]
    return first if distance_km(*known[first], known[second]) > SAME_KM else None


def needs_position(piece: Piece, request: Request, lat: Array, lon: Array) -> InputError:
    """The error for a grid when the site has no position."""
    where = "under 'reference:'" if request.block == "reference" else "to the site file"
    middle = f"{{lat: {np.nanmedian(lat):.2f}, lon: {np.nanmedian(lon):.2f}}}"
    return piece.item.error(
        f"this is a grid or a set of places, {_extent(lat, lon)}. Add the position {where} "
        f"(or give --lat and --lon to inspect):\n    position: {middle}"
    )


def needs_mooring(piece: Piece, request: Request, moorings: Sequence[LatLon]) -> InputError:
    """The error for a buoy that lay at sites far apart, when the site has no position."""
    where = "under 'reference:'" if request.block == "reference" else "to the site file"
    lines = (f"\n    position: {{lat: {lat:.2f}, lon: {lon:.2f}}}" for lat, lon in moorings[:6])
    return piece.item.error(
        f"the buoy moved between {len(moorings)} sites far apart, whose waves cannot be pooled. "
        f"Add one of these {where} (or give --lat and --lon to inspect):{''.join(lines)}"
    )


def _extent(lat: Array, lon: Array) -> str:
    corners = ((float(pick(lat)), float(pick(lon))) for pick in (np.nanmin, np.nanmax))
    low, high = (position_text(*corner) for corner in corners)
    return f"from {low} to {high}"


def too_far(piece: Piece, position: tuple[float, float], lat: Array, lon: Array) -> InputError:
    """The error for a position that a file does not cover."""
    return piece.item.error(
        f"it has no sea point near {position_text(*position)}: its data runs {_extent(lat, lon)}. "
        "The position is outside that or inland. Check it: south and west are negative."
    )


def note_distance(piece: Piece, request: Request, what: str, limit_km: float) -> None:
    """State where the data is for. Refuse it if that is past a limit from the site."""
    if piece.position is None or request.position is None:
        return
    km = float(distance_km(*piece.position, request.position))
    sentence = _where(what, position_text(*piece.position), km)
    if km > limit_km:
        raise piece.item.error(
            f"{sentence[0].lower()}{sentence[1:]} That is too far to stand for it. Check the "
            "position: south and west are negative."
        )
    (piece.warnings if km > NOTABLE_KM else piece.assumptions).append(sentence)


def keep_to_one_cell(pieces: Sequence[Piece], request: Request) -> None:
    """Make the files of one grid give one cell: the nearest that has waves in any of them.

    A file in which that cell is empty, as under ice, would otherwise give a neighbour's waves.
    """
    places = [piece.position for piece in pieces if piece.position and "hs" in piece.values]
    cell = None
    if places and (site := request.position):
        cell = places[int(np.argmin([distance_km(*place, site) for place in places]))]
    for piece in pieces:
        if cell is None or cell not in piece.empty_cells:
            if piece.refusal:
                raise piece.refusal
            continue
        cover = piece.empty_cells[cell]
        piece.values = {name: np.full(len(piece.time), np.nan) for name in piece.values}
        piece.position, piece.station, piece.depth_m = cell, None, None
        piece.assumptions, piece.warnings = [], []
        piece.blanked.clear()
        if cover is not None:
            piece.values[ice.ICE] = cover
        elif "hs" in piece.values:
            piece.warn(
                "The cell at {position} has waves in some files and none in others, as under "
                "sea ice. It is used throughout, so those times are missing. To use another "
                "cell, give its position.",
                position=position_text(*cell),
            )


def _where(what: str, position: str, km: float) -> str:
    """The whole sentence for each kind of place. A caller's own subject stays in English."""
    values = {"position": position, "km": km}
    sentences = {
        DATA: _("The data is at {position}, {km:,.1f} km from the site.", **values),
        STATION: _("The nearest station is at {position}, {km:,.1f} km from the site.", **values),
        SEA_CELL: _("The nearest sea cell is at {position}, {km:,.1f} km from the site.", **values),
        SEA_POINT: _(
            "The nearest sea point is at {position}, {km:,.1f} km from the site.", **values
        ),
    }
    return sentences.get(what, f"{what} is at {position}, {km:,.1f} km from the site.")
