"""NDBC's spectral text files, archived and realtime, with their directional companions."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reportgen.readers.archives import Item
from reportgen.readers.paths import ndbc_part
from reportgen.readers.piece import RAGGED, UNREADABLE_TIME, Piece, Request, no_waves
from reportgen.readers.tables.date_spellings import Times, add_seconds, calendar_days, full_year
from reportgen.readers.tables.parsing import require_few_rows
from reportgen.readers.time_zones import Stamps, to_utc
from reportgen.waves.sectors import sector_columns
from reportgen.waves.spectra import Spectra, reduce_spectra
from reportgen.waves.theory import Array
from reportgen.words import _, _n

_HEADER = re.compile(
    r"\s*#?\s*YY(?:YY)?\s+MM\s+DD\s+hh(\s+mm)?\s+(?=0?\.\d+\s+0?\.\d|(Sep_Freq)|<?\s*(\w+)_1 )",
    re.IGNORECASE,
)
_NEXT_HEADER = re.compile(r"(?im)^(?=[ \t]*#?[ \t]*YY(?:YY)?\s+MM\s+DD\s+hh\s)")
_CONTENTS = {"d": "mean direction", "i": "principal direction", "j": "r1", "k": "r2"}
_REALTIME = {"alpha1": "d", "alpha2": "i", "r1": "j", "r2": "k"}


@dataclass(frozen=True)
class _Bands:
    time: Times
    frequency: Array
    values: Array
    broken_rows: int
    separation: Array | None  # NDBC's own, between swell and wind sea


_File = tuple[Item, list[_Bands]]
Moment = NDArray[np.complex128]


def recognises(text: str) -> bool:
    """Whether a text has the layout of these files."""
    return bool(_HEADER.match(text[:400]))


def read_spectra(item: Item, text: str, beside: Sequence[Item], request: Request) -> list[Piece]:
    """A density file, reduced. A directional file gives nothing: it is read with its density."""
    group, letter = ndbc_part(item.name)
    header = _HEADER.match(text[:400])
    assert header
    letter = _REALTIME.get((header[3] or "").lower(), letter)
    parts = {ndbc_part(x.name)[1]: x for x in beside if ndbc_part(x.name)[0] == group}
    if letter != "w":
        if parts.get("w", item) is not item:
            return []
        raise no_waves(
            item,
            f"this is one of NDBC's directional files: it holds the {_CONTENTS[letter]} of each "
            "band, not wave energy. Name the density file (with 'w' after the station, or "
            "'.data_spec'); the directional files beside it are then read too.",
        )
    beside_it = {
        letter: (parts[letter], _sections(parts[letter], parts[letter].text()))
        for pair in ("dj", "ik")
        if set(pair) <= parts.keys()
        for letter in pair
    }
    return [_reduced(item, bands, beside_it, request) for bands in _sections(item, text)]


def _reduced(item: Item, bands: _Bands, parts: Mapping[str, _File], request: Request) -> Piece:
    known = bands.values[np.isfinite(bands.values)]
    if len(known) and (known % 1 == 0).all() and np.median(known) > 5:
        raise no_waves(
            item,
            "its values are whole numbers in every band, as in NDBC's directional files. Name the "
            "density file, and keep NDBC's own file names.",
        )
    matched = {letter: _matched(file, bands) for letter, file in parts.items()}
    first = directional_moment(1, matched["d"], matched["j"]) if "d" in matched else None
    second = directional_moment(2, matched["i"], matched["k"]) if "i" in matched else None
    spectra = Spectra(
        bands.frequency, bands.values, None, first, second, separation_hz=bands.separation
    )
    piece = Piece(item, _("NDBC spectra"), measured=True)
    piece.time = to_utc(Stamps(bands.time), "UTC", request, piece)
    piece.columns["time"] = "YY MM DD hh"
    store_spectra(piece, spectra, request, _("spectral density"))
    if bands.broken_rows:
        piece.dropped[RAGGED] = bands.broken_rows
    piece.drop(np.isnat(piece.time), UNREADABLE_TIME)
    return piece


def store_spectra(piece: Piece, spectra: Spectra, request: Request, name: str) -> None:
    """Add what spectra give to a piece; parameters that the file states itself stay."""
    f = spectra.frequency_hz
    if len(f) < 3 or not (np.diff(f) > 0).all() or f[0] <= 0 or f[-1] > 5:
        raise piece.item.error("the frequencies of its spectra are not ascending values in Hz.")
    values = reduce_spectra(spectra, request.depth_m, request.water)
    values |= sector_columns(spectra) if request.sectors else {}
    if "hs" in piece.values:
        del values["power"], values["deep_power"]
    else:
        note = _n(
            "Heights, periods and power are computed from spectra of {count:d} band, from "
            "{low:.3g} to {high:.3g} Hz.",
            "Heights, periods and power are computed from spectra of {count:d} bands, from "
            "{low:.3g} to {high:.3g} Hz.",
            len(f),
            low=f[0],
            high=f[-1],
        )
        piece.assumptions.append(note)
    for quantity, column in values.items():
        if quantity not in piece.values:
            piece.values[quantity] = column
            if quantity in ("hs", "te", "tp", "tz", "tm01", "direction"):
                piece.columns[quantity] = name


def directional_moment(order: int, angle_deg: Array, r: Array) -> Moment:
    """The first or second moment of each band, from its direction and its r1 or r2."""
    if (r > 1.5).any():  # archived files hold hundredths
        r = r / 100
    return np.asarray(r * np.exp(1j * order * np.radians(angle_deg)))


def _matched(file: _File, density: _Bands) -> Array:
    item, sections = file
    alike = [bands for bands in sections if np.array_equal(bands.frequency, density.frequency)]
    if not alike and any(np.isin(bands.time, density.time).any() for bands in sections):
        raise item.error("its frequencies differ from those of the density file beside it.")
    times = [time for bands in alike for time in bands.time.tolist()]
    row_at = {time: row for row, time in enumerate(times)}
    missing = np.full(len(density.frequency), np.nan)
    padded = np.vstack([*(bands.values for bands in alike), missing])
    return padded[[row_at.get(time, -1) for time in density.time.tolist()]]


def _sections(item: Item, text: str) -> list[_Bands]:
    """Files that are joined end to end each keep their header, and so their own bands."""
    require_few_rows(item, text.count("\n"))
    parts = [part for part in _NEXT_HEADER.split(text) if re.search(r"\n\s*\d", part)]
    return [_bands(item, part) for part in parts or [text]]


def _bands(item: Item, text: str) -> _Bands:
    header = _HEADER.match(text[:400])
    if not header:
        raise item.error("it is named as an NDBC spectral file, but lacks the header of one.")
    labels, _, body = text[header.end() :].partition("\n")
    clock = 5 if header[1] else 4
    realtime = bool(header[2] or header[3])
    first = clock + bool(header[2])
    lines = body.replace("(", " ").replace(")", " ").replace("MM", "999").split("\n")
    rows = [_floats(line) for line in lines if line.strip() and not line.lstrip().startswith("#")]
    frequency = next((r[first + 1 :: 2] for r in rows if r), []) if realtime else _floats(labels)
    width = first + len(frequency) * (2 if realtime else 1)
    good = [row for row in rows if len(row) == width]
    if realtime:
        good = [row for row in good if row[first + 1 :: 2] == frequency]
    if not frequency or not good or len(rows) - len(good) > max(2, 0.05 * len(rows)):
        raise item.error("its rows do not hold one number for each frequency. Download it again.")
    table = np.array(good)
    values = table[:, first :: 2 if realtime else 1]
    days = calendar_days(full_year(table[:, 0]), table[:, 1], table[:, 2])
    time = add_seconds(days, table[:, 3] * 3600 + (table[:, 4] * 60 if header[1] else 0))
    values = np.where((values == 999) | (values >= 9999) | (values < 0), np.nan, values)
    separation = np.where(table[:, clock] < 1, table[:, clock], np.nan) if header[2] else None
    return _Bands(time, np.array(frequency), values, len(rows) - len(good), separation)


def _floats(line: str) -> list[float]:
    try:
        return [float(cell) for cell in line.split()]
    except ValueError:
        return []
