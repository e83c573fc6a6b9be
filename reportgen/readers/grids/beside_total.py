"""The variables that stand beside those of the total sea: its parts, and the wind."""

import xarray as xr

from reportgen.readers import sea_parts, wind
from reportgen.readers.grids.datasets import Dims, meaning_of
from reportgen.readers.grids.variables import Variables
from reportgen.readers.piece import Piece, ReadColumn, Request


def store(
    piece: Piece,
    request: Request,
    place: xr.Dataset,
    times: Dims,
    total: Variables,
    read: ReadColumn,
) -> None:
    """Add the parts of the sea and the wind to a piece that has the total sea.

    Only plain series over time are looked at.
    """
    taken, parts, winds = {name for name, _meaning in total.values()}, {}, {}
    for name, variable in ((str(key), value) for key, value in place.data_vars.items()):
        beyond = [dim for dim in variable.dims if dim not in (*times, "expver")]
        is_series = set(times) <= set(variable.dims) and all(variable.sizes[d] == 1 for d in beyond)
        if name in taken or not is_series or variable.dtype.kind not in "fiu":
            continue
        labels = name, *(str(variable.attrs.get(key, "")) for key in ("long_name", "standard_name"))
        meaning = meaning_of(name, variable.variable)
        # WAVEWATCH III describes periods of the total sea as those of wind waves.
        recognised = map(sea_parts.recognise, labels if meaning.partial else [name])
        if column := next(filter(None, recognised), None):
            parts[name] = column, meaning
        elif wind.names_wind(name):
            winds[name] = str(variable.attrs.get("units", ""))
    if "sea_hs" not in piece.values:  # spectra have been parted already
        sea_parts.store(piece, request, parts, read, {q: found[1] for q, found in total.items()})
    wind.store(piece, winds, read)
