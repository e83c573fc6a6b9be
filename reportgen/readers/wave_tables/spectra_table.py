"""Spectra as a plain table: a time, then a column for each frequency, as pandas saves NDBC's."""

import re

import numpy as np

from reportgen.readers.archives import Item
from reportgen.readers.names import identify
from reportgen.readers.piece import Piece, Request, no_waves
from reportgen.readers.tables import timed
from reportgen.readers.tables.cells import SEPARATORS, head_lines, number, split, trimmed
from reportgen.readers.tables.date_spellings import split_stamp
from reportgen.readers.tables.header import Header, Vocabulary
from reportgen.readers.tables.labels import Role
from reportgen.readers.tables.parsing import parse_text, require_few_rows
from reportgen.readers.wave_tables import places
from reportgen.readers.wave_tables.ndbc_spectra import store_spectra
from reportgen.waves.spectra import Spectra
from reportgen.waves.theory import Array
from reportgen.words import _

_FEWEST_BANDS = 10


def _frequency(name: str) -> float | None:
    value = number(re.sub(r"(?i)\s*hz$", "", name))
    return value if value and 0 < value <= 5 else None


def _role(name: str) -> Role:
    return Role("band") if _frequency(name) else identify(name)


def find_bands(text: str) -> Header | None:
    """A header of frequencies that rise from that of a swell, over rows that have a time."""
    lines = head_lines(text)[:50]
    for at, line in enumerate(lines[:-1]):
        for separator in (x for x in SEPARATORS[:4] if line.count(x) >= _FEWEST_BANDS):
            names = trimmed(split(line, separator))
            bands = [*filter(None, map(_frequency, names))]
            if len(bands) < _FEWEST_BANDS or bands[0] > 0.1 or (np.diff(bands) <= 0).any():
                continue
            is_named = any(identify(name).quantity in ("time", "year") for name in names)
            if is_named or (not names[0] and split_stamp(lines[at + 1].split(separator)[0])[0]):
                return Header(at, at + 1, separator, names, [""] * len(names))
    return None


def read_bands(item: Item, text: str, request: Request) -> list[Piece] | None:
    """The spectra, reduced to heights, periods and power. None if the text is something else."""
    if not (header := find_bands(text)):
        return None
    require_few_rows(item, text.count("\n"))
    table = parse_text(item, text, header, Vocabulary(_role, "band", _frequency))
    roles = [*map(_role, table.names)]
    bands = [n for n, role in enumerate(roles) if role.quantity == "band"]
    if not (time := timed.find_time(table, roles, request)):
        raise timed.no_time(table, request)
    piece = Piece(item, _("table of spectra"), warnings=[*table.warnings])
    found = {str(role.quantity): n for n, role in reversed([*enumerate(roles)])}
    places.keep_one(table, found, bands[len(bands) // 2], time, piece, request)
    timed.store_times(table, time, piece, request)
    density = np.column_stack([table.numbers(n)[0] for n in bands])
    density[(density == 999) | (density >= 9999) | (density < 0)] = np.nan
    _require_densities(item, density)
    frequency = np.array([_frequency(table.names[n]) for n in bands], float)
    piece.assume("The table states no unit for its spectra; they are taken as m²/Hz.")
    store_spectra(piece, Spectra(frequency, density), request, _("spectral density"))
    timed.drop_rows(table, piece, timed.rows_without_time(table, time[0], piece, request))
    return [piece]


def _require_densities(item: Item, values: Array) -> None:
    """Refuse values that do not die away at either end of the bands, as wave energy does.

    Directions, r1 and r2 do not.
    """
    mean = np.nansum(values, axis=0) / np.isfinite(values).sum(axis=0)
    mean = mean[np.isfinite(mean)]
    if len(mean) and np.median(mean) > 0.4 * mean.max() and mean[-3:].mean() > 0.2 * mean.max():
        raise no_waves(
            item,
            "its values are much the same at every frequency, so they are not wave energy. They "
            "may be directions, or NDBC's r1 or r2. Give the table of spectral density.",
        )
