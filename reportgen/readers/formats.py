"""The formats of a series, in the order in which they are tried."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from reportgen.errors import InputError
from reportgen.readers import spectral_files
from reportgen.readers.archives import Item
from reportgen.readers.exports import datawell, json_file, matlab, mike, nortek, rijkswaterstaat
from reportgen.readers.matrices.block import has_classes
from reportgen.readers.matrices.class_labels import label
from reportgen.readers.matrices.class_list import OCCURRENCE, find_list
from reportgen.readers.names import identify
from reportgen.readers.piece import Piece, Request, no_waves, quoted, some
from reportgen.readers.tables.cells import head_lines, sheets, split
from reportgen.readers.tables.parsing import Table, parquet_table
from reportgen.readers.wave_tables import ndbc_spectra, spectra_table
from reportgen.readers.wave_tables.columns import identifier
from reportgen.readers.wave_tables.headerless import no_header
from reportgen.readers.wave_tables.heightless import companion_table
from reportgen.readers.wave_tables.long_form import long_table
from reportgen.readers.wave_tables.vocabulary import find_header
from reportgen.readers.wave_tables.wave_table import read_table, text_table
from reportgen.waves.record import PERIODS

_NDBC_HEADER = re.compile(r"(?m)^(?=#?YY(?:YY)? +MM +DD +hh )")
_ReadText = Callable[[Item, str, Request], list[Piece] | None]


class ScatterTableError(InputError):
    """The file is a table of height by period, not a series."""


@dataclass
class SeriesFile:
    """A file among the others of its series. Its content is loaded once, when a format asks."""

    item: Item
    items: Sequence[Item]
    request: Request
    strays: list[str] = field(default_factory=list)  # cells far outside a workbook's table

    @cached_property
    def texts(self) -> dict[str, str]:
        """The text of each sheet, or of the file."""
        if self.item.packed_with_others and self.item.kind not in ("text", "workbook"):
            raise no_waves(self.item, f"this is {self.item.kind}, not wave data.")
        return sheets(self.item, self.request.settings.sheet, self.strays, self.request.names)

    @property
    def first(self) -> str:
        """The text of the file, or of its first sheet."""
        return next(iter(self.texts.values()))

    @property
    def text(self) -> str:
        """The only text. It is empty for several sheets, which no instrument or service writes."""
        return self.first if len(self.texts) == 1 else ""

    @cached_property
    def tables(self) -> dict[str, Table]:
        """The tables that have heights, by sheet."""
        meaning = identifier(self.request)
        found = {name: text_table(self.item, text, meaning) for name, text in self.texts.items()}
        return {name: table for name, table in found.items() if table}

    @property
    def dated(self) -> list[str]:
        """The sheets whose tables also name a time, or SWAN's points."""
        return [name for name, table in self.tables.items() if _is_dated(table.names)]

    @cached_property
    def companions(self) -> list[Piece]:
        """The rows of the texts without heights. Nothing, if two give the same quantity."""
        texts = [text for name, text in self.texts.items() if name not in self.tables]
        tables = (companion_table(self.item, text, identifier(self.request)) for text in texts)
        pieces = [read_table(table, self.request) for table in tables if table]
        given = [quantity for piece in pieces for quantity in piece.values]
        return pieces if len(given) == len(set(given)) else []


@dataclass(frozen=True)
class Format:
    """A kind of file. `read` is called only for a file that it `recognises`."""

    name: str  # as in docs/reference/formats.md
    recognises: Callable[[SeriesFile], object]
    read: Callable[[SeriesFile], list[Piece] | None]


def read_file(item: Item, items: Sequence[Item], request: Request) -> list[Piece]:
    """The rows of one of a series' files, by the first format that recognises it."""
    file = SeriesFile(item, items, request)
    format = next((format for format in FORMATS if format.recognises(file)), None)
    if format is None:
        raise no_header(item, file.first, request)
    pieces = format.read(file) or []
    if pieces and file.strays:
        pieces[0].assume(
            "In {file}, what lies far outside the table is not used: {cells}.",
            file=item.name,
            cells=some(file.strays, 4),
        )
    return pieces


def _read_grid(file: SeriesFile) -> list[Piece]:
    from reportgen.readers.grids.point_series import read_datasets  # xarray is slow to import

    return read_datasets(file.item, file.request)


def _ndbc_years(file: SeriesFile) -> list[str]:
    """Each part of NDBC's files that were joined end to end, with its own header."""
    is_ndbc = file.item.kind == "text" and _NDBC_HEADER.match(file.text)
    return _NDBC_HEADER.split(file.text)[1:] if is_ndbc else []


def _read_ndbc_years(file: SeriesFile) -> list[Piece]:
    found = (text_table(file.item, year, identifier(file.request)) for year in _ndbc_years(file))
    return [read_table(table, file.request) for table in found if table]


def _refuse_scatter(file: SeriesFile) -> list[Piece]:
    raise ScatterTableError(
        f"{file.item.label}: this is a table of height by period, not a time series. "
        "If it gives how often each sea state occurs, write 'scatter:' in place of 'series:'."
    )


def _read_sheets(file: SeriesFile) -> list[Piece]:
    """The one table with heights, and the other sheets if it has no period."""
    dated, request = file.dated, file.request
    if len(dated) > 1:
        problem = f"several sheets hold wave data: {some(dated)}."
        raise request.ask(file.item, problem, *(f"sheet: {quoted(name)}" for name in dated[:4]))
    piece = read_table(file.tables[next(iter(dated or file.tables))], request)
    is_whole = not dated or request.block != "waves" or piece.values.keys() & PERIODS.keys()
    return [piece] if is_whole else [piece, *file.companions]


def _has_values(file: SeriesFile) -> bool:
    return find_header(head_lines(file.first), identifier(file.request), "value") is not None


def _read_long_table(file: SeriesFile) -> list[Piece]:
    warnings: list[str] = []
    table = long_table(file.item, file.first, identifier(file.request), warnings)
    if table is None:
        raise no_header(file.item, file.first, file.request)
    piece = read_table(table, file.request)
    piece.warnings += warnings
    return [piece]


def _is_scatter(text: str) -> bool:
    """Whether a text is a block of classes, or a list of sea states with classes of period."""
    if has_classes(text):
        return True
    if (found := find_list(text, OCCURRENCE)) is None:
        return False
    rows = (split(line, found.separator) for line in head_lines(text)[found.line :])
    return any(label(row[n]) for row in rows for n in found.period if n < len(row))


def _is_dated(names: Sequence[str]) -> bool:
    return any(identify(name).quantity in ("time", "year", "x") for name in names)


def _binary(name: str, kind: str, read: Callable[[Item, Request], list[Piece]]) -> Format:
    return Format(name, lambda f: f.item.kind == kind, lambda f: read(f.item, f.request))


def _textual(name: str, fits: Callable[[str], object], read: _ReadText) -> Format:
    return Format(name, lambda f: fits(f.text), lambda f: read(f.item, f.text, f.request))


FORMATS = (
    Format("NetCDF or GRIB", lambda f: f.item.kind in ("netcdf", "grib"), _read_grid),
    _binary("Parquet", "parquet", lambda item, request: [read_table(parquet_table(item), request)]),
    _binary("MATLAB", "MATLAB", matlab.read_matlab),
    _binary("MIKE", "MIKE", mike.read_mike),
    Format(
        "Nortek header", lambda f: f.text and nortek.is_header_file(f.item, f.items), lambda f: []
    ),
    *(_textual(f"{one.maker} spectra", one.fits, one.read) for one in spectral_files.FORMATS),
    _textual("JSON", json_file.is_json, json_file.read_json),
    _textual("Waterinfo", rijkswaterstaat.find_headings, rijkswaterstaat.read_waterinfo),
    _textual("Datawell history", datawell.is_history, datawell.read_history),
    Format(
        "Nortek wave parameters",
        lambda f: nortek.row_width(f.item, f.text),
        lambda f: nortek.read_parameters(f.item, f.text, f.items, f.request),
    ),
    Format(
        "NDBC spectra",
        lambda f: f.item.kind == "text" and ndbc_spectra.recognises(f.text),
        lambda f: ndbc_spectra.read_spectra(f.item, f.text, f.items, f.request),
    ),
    Format("NDBC years", lambda f: len(_ndbc_years(f)) > 1, _read_ndbc_years),
    Format(
        "Table of spectra",
        lambda f: not f.tables and spectra_table.find_bands(f.text),
        lambda f: spectra_table.read_bands(f.item, f.text, f.request),
    ),
    Format(
        "Table without heights",
        lambda f: not f.tables and (f.text or len(f.items) > 1) and f.companions,
        lambda f: f.companions,
    ),
    Format(
        "Scatter table",
        lambda f: not f.dated and any(map(_is_scatter, f.texts.values())),
        _refuse_scatter,
    ),
    Format("Table", lambda f: f.tables, _read_sheets),
    Format("Long table", _has_values, _read_long_table),
)
