"""The columns beside those of the total sea: its parts, the wind, and SWAN's transport."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from reportgen.errors import InputError
from reportgen.readers import sea_parts, wind
from reportgen.readers.names import Meaning, identify
from reportgen.readers.piece import Piece, Request
from reportgen.readers.tables.parsing import Table
from reportgen.readers.wave_tables.columns import groups_above
from reportgen.waves.geography import COMPASS
from reportgen.waves.theory import Array

# With SET INRHOG=1, and without.
_TRANSPORT = {"w/m": "transport_w_m", "m3/s": "transport_m3_s"}


def store(
    table: Table,
    names: list[str],
    meanings: list[Meaning],
    chosen: Mapping[str, int],
    piece: Piece,
    request: Request,
) -> None:
    """Add the parts of the sea and the wind to a piece that has the total sea."""
    unused = set(table.frame) - set(chosen.values())
    free = {name: n for n, name in enumerate(names) if n in unused}

    def read(name: str) -> Array:
        try:
            values, unreadable, _unit = table.numbers(free[name])
        except InputError:
            return np.full(len(table.frame), np.nan)
        if unreadable.any():
            return np.where(unreadable, compass(table.texts(free[name])), values)
        return values

    grouped, parts = _by_groups(table, meanings), {}
    for name, n in free.items():
        if column := sea_parts.recognise(table.names[n]) or grouped.get(n):
            meaning = meanings[n]
            if re.match(r"(?i)thq_", name) and not identify(name).convention:  # as NORA3's thq
                meaning = replace(meaning, convention="to")
            parts[name] = column, meaning
    sea_parts.store(piece, request, parts, read, {q: meanings[n] for q, n in chosen.items()})
    winds = {name: table.units[n] for name, n in free.items() if wind.names_wind(name)}
    wind.store(piece, winds, read)


def _by_groups(table: Table, meanings: list[Meaning]) -> dict[int, sea_parts.Column]:
    """Columns of the same names, under a line that reads TOTAL SEA, WIND SEA and SWELL."""
    groups = groups_above(table, meanings)
    if len(dict(groups)) != len(groups):
        return {}
    return {
        n: sea_parts.Column("swell" if group == "swell" else "sea", str(meanings[n].quantity))
        for group, columns in groups
        for n in columns
        if meanings[n].partial and meanings[n].quantity in sea_parts.QUANTITIES
    }


def compass(texts: pd.Series) -> Array:
    """Points of the compass in degrees, and NaN for any other text."""
    points = {name: index * 22.5 for index, name in enumerate(COMPASS)}
    return np.asarray(texts.map(lambda x: points.get(x.upper().replace("O", "W"), np.nan)), float)


def swan_transport(table: Table) -> dict[str, Array]:
    """The size of the TRANSP vector, named by its unit. Nothing, if no unit is stated."""
    parts = [n for n, name in enumerate(table.names) if name.lower() in ("x-transp", "y-transp")]
    units = {table.units[n].strip("[] ").lower() for n in parts}
    if len(parts) != 2 or len(units) != 1 or (name := _TRANSPORT.get(units.pop())) is None:
        return {}
    return {name: np.hypot(table.numbers(parts[0])[0], table.numbers(parts[1])[0])}
