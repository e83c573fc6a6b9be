"""Read a series from files of any supported kind."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from reportgen.errors import InputError
from reportgen.readers import quality
from reportgen.readers.archives import Item, unpacked
from reportgen.readers.exports import recognition
from reportgen.readers.matrices.block import has_classes
from reportgen.readers.matrices.class_labels import label
from reportgen.readers.matrices.class_list import OCCURRENCE, find_list
from reportgen.readers.names import identify
from reportgen.readers.piece import NoWavesError, Piece, Request, no_waves, quoted, some, sources
from reportgen.readers.tables import ndbc_spectra
from reportgen.readers.tables.cells import SEPARATORS, head_lines, number, sheets, split
from reportgen.readers.tables.columns import identifier
from reportgen.readers.tables.irregular.headerless import ask_for_numbers
from reportgen.readers.tables.long_form import long_table
from reportgen.readers.tables.parsing import companion_table, parquet_table, text_table
from reportgen.readers.tables.wave_table import read_table
from reportgen.waves.record import PERIODS, Record
from reportgen.words import _

_NDBC_HEADER = re.compile(r"(?m)^(?=#?YY(?:YY)? +MM +DD +hh )")


class ScatterTableError(InputError):
    """The file is a table of height by period, not a series."""


def read_series(paths: Sequence[Path], request: Request) -> Record:
    """One record from any number of files, in any order. A SWAN table of points is one too."""
    pieces: list[Piece] = []
    passed_over: list[tuple[Item, NoWavesError]] = []
    with unpacked(paths) as items, np.errstate(all="ignore"):
        for item in items:
            try:
                pieces += _read(item, items, request)
            except NoWavesError as error:
                passed_over.append((item, error))
    if not any("hs" in piece.values for piece in pieces):
        if passed_over:
            raise passed_over[0][1]
        if highest := next((piece for piece in pieces if "hmax" in piece.values), None):
            problem = _(
                "the file calls '{name}' the highest wave, and has no significant wave height. "
                "Download that too; or, if the file is wrong, name it.",
                name=some([highest.columns["hmax"]]),
            )
            raise request.ask(highest.item, problem, "columns: {hs: NAME}")
        found = some([name for piece in pieces for name in piece.columns.values()])
        raise items[0].error(f"there is no significant wave height, only {found}. Download it too.")
    if "time" not in pieces[0].columns:
        return as_record(pieces[0], paths, request)
    with np.errstate(all="ignore"):
        whole = quality.clean([piece for piece in pieces if "time" in piece.columns], request)
    for item, _error in passed_over:
        is_extra = item.packed_with_others and (item.kind != "text" or "read" in item.name.lower())
        notes = whole.assumptions if is_extra else whole.warnings
        notes.append(
            _("{file} holds no wave record that can be read, and is not used.", file=item.name)
        )
    return as_record(whole, paths, request)


def read_pieces(path: Path, request: Request) -> list[Piece]:
    """One file's rows, before quality control."""
    with unpacked([path]) as items, np.errstate(all="ignore"):
        return [piece for item in items for piece in _read(item, items, request)]


def as_record(piece: Piece, paths: Sequence[Path], request: Request) -> Record:
    """A piece that has passed quality control, with the digests of its files."""
    timed = "time" in piece.columns
    measured = request.settings.measured
    return Record(
        kind="series" if timed else "points",
        format=piece.format,
        values=piece.values,
        time=piece.time if timed else None,
        columns=piece.columns,
        dropped=dict(piece.dropped),
        blanked={reason: count for reason, count in piece.blanked.items() if count},
        assumptions=tuple(dict.fromkeys(piece.assumptions)),
        warnings=tuple(dict.fromkeys(piece.warnings)),
        sources=sources(*paths),
        position=piece.position,
        depth_m=piece.depth_m,
        measured=piece.measured if measured is None else measured,
    )


def _read(item: Item, items: Sequence[Item], request: Request) -> list[Piece]:
    if item.kind in ("netcdf", "grib"):
        from reportgen.readers.grids.point_series import read_datasets  # xarray is slow to import

        return read_datasets(item, request)
    if item.kind == "parquet":
        return [read_table(parquet_table(item), request)]
    if (pieces := recognition.read_binary(item, request)) is not None:
        return pieces
    if item.packed_with_others and item.kind not in ("text", "workbook"):
        raise no_waves(item, f"this is {item.kind}, not wave data.")
    strays: list[str] = []
    pieces = _read_texts(item, sheets(item, request.settings.sheet, strays), items, request)
    if strays and pieces:
        pieces[0].assumptions.append(
            _(
                "In {file}, what lies far outside the table is not used: {cells}.",
                file=item.name,
                cells=some(strays, 4),
            )
        )
    return pieces


def _read_texts(
    item: Item, texts: dict[str, str], items: Sequence[Item], request: Request
) -> list[Piece]:
    """The record in a text file, or in one of a workbook's sheets."""
    text, *others = texts.values()
    if not others and (pieces := recognition.read_text(item, text, items, request)) is not None:
        return pieces
    if item.kind == "text" and ndbc_spectra.recognises(texts[""]):
        return ndbc_spectra.read_spectra(item, texts[""], items, request)
    meaning = identifier(request)
    is_ndbc = item.kind == "text" and _NDBC_HEADER.match(texts[""])
    if is_ndbc and len(years := _NDBC_HEADER.split(texts[""])[1:]) > 1:
        found = (text_table(item, year, meaning) for year in years)  # files joined end to end
        return [read_table(table, request) for table in found if table]
    tables = {n: t for n, text in texts.items() if (t := text_table(item, text, meaning))}
    dated = [name for name, table in tables.items() if _is_dated(table.names)]
    if len(dated) > 1:
        raise request.ask(
            item,
            f"several sheets hold wave data: {some(dated)}.",
            *(f"sheet: {quoted(name)}" for name in dated[:4]),
        )
    may_join = not tables and (not others or len(items) > 1)
    if may_join and (pieces := _companions(item, list(texts.values()), request)):
        return pieces
    if not dated and any(has_classes(x) or _lists_classes(x) for x in texts.values()):
        raise ScatterTableError(
            f"{item.label}: this is a table of height by period, not a time series. "
            "If it gives how often each sea state occurs, write 'scatter:' in place of 'series:'."
        )
    warnings: list[str] = []
    if not tables and (table := long_table(item, text, meaning, warnings)):
        piece = read_table(table, request)
        piece.warnings += warnings
        return [piece]
    if not tables:
        raise _no_header(item, text, request)
    piece = read_table(tables[next(iter(dated or tables))], request)
    if not dated or request.block != "waves" or piece.values.keys() & PERIODS.keys():
        return [piece]
    return [piece, *_companions(item, [texts[n] for n in texts if n not in tables], request)]


def _companions(item: Item, texts: Sequence[str], request: Request) -> list[Piece]:
    """The sheets, or the one text, without heights. None if two give the same quantity."""
    tables = (companion_table(item, text, identifier(request)) for text in texts)
    pieces = [read_table(table, request) for table in tables if table]
    given = [quantity for piece in pieces for quantity in piece.values]
    return pieces if len(given) == len(set(given)) else []


def _lists_classes(text: str) -> bool:
    """Whether a text lists how often each sea state occurs, with classes under its periods."""
    if (found := find_list(text, OCCURRENCE)) is None:
        return False
    rows = (split(line, found.separator) for line in head_lines(text)[found.line :])
    return any(label(row[n]) for row in rows for n in found.period if n < len(row))


def _is_dated(names: Sequence[str]) -> bool:
    return any(identify(name).quantity in ("time", "year", "x") for name in names)


def _no_header(item: Item, text: str, request: Request) -> InputError:
    """Say what the file holds in place of waves."""
    lines = [line for line in head_lines(text) if line.strip(" \t,;")]
    rows = [max((split(line, mark) for mark in SEPARATORS[:4]), key=len) for line in lines]
    rows = [row if len(row) > 1 else line.split() for row, line in zip(rows, lines, strict=True)]
    start = next((n for n, row in enumerate(rows) if _is_numeric(row)), len(rows))
    labelled = [row for row in rows[:start] if len(row) > 1]
    if error := ask_for_numbers(item, lines, request):
        return error
    if not labelled:
        what = "has no header line" if start < len(rows) else "holds no table"
        return no_waves(item, f"the file {what}. Start it with the columns' names: time,hs,tp")
    width = len(rows[start]) if start < len(rows) else len(labelled[0])
    names = next((row for row in labelled if len(row) == width), labelled[-1])
    if height := next((name for name in names if identify(name).quantity == "hs"), None):
        at, below = names.index(height), rows[rows.index(names) + 1 :]
        cells = [row[at] for row in below if len(row) == len(names) and re.search(r"\d", str(row))]
        if cells and all(number(cell) is None for cell in cells):
            problem = _(
                "'{cell}' in column '{name}' is not a height. Write plain numbers, or name the "
                "right column.",
                cell=some(cells[-1:]),
                name=some([height]),
            )
            return request.ask(item, problem, "columns: {hs: NAME}")
        if start == len(rows):
            return item.error(f"there are no rows of numbers under '{some([height])}'.")
        return item.error(
            f"the rows do not line up with the header ({some(names)}). Give every column one "
            "name, and separate names and values by the same character."
        )
    joined = " ".join(names).lower()
    hint = ""
    if re.search(r"wspd|wind", joined):
        hint = " It looks like a record of wind."
    elif re.search(r"power|flux", joined):
        hint = " Wave power alone is not enough: download the height and period too."
    advice = request.ask(
        item,
        f"no column holds a significant wave height. It has: {some(names)}.{hint} "
        "If one of them is the height, name it.",
        "columns: {hs: NAME, tp: NAME}",
    )
    return NoWavesError(*advice.args)


def _is_numeric(row: Sequence[str]) -> bool:
    return len(row) > 1 and sum(number(cell) is not None for cell in row) >= len(row) / 2
