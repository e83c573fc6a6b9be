"""Read columns of numbers and their times from a table on any subject.

`read_timed` does it all for named columns. The reader of wave tables calls the same steps one by
one, since it chooses its columns and its station in between.
"""

import dataclasses
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from reportgen.errors import InputError, bad_input
from reportgen.readers.archives import Item, unpacked
from reportgen.readers.piece import RAGGED, UNREADABLE_TIME, Piece, Request, quoted, some
from reportgen.readers.tables import parsing
from reportgen.readers.tables.cells import sheets
from reportgen.readers.tables.date_spellings import Times
from reportgen.readers.tables.header import Header, Vocabulary, header_by_number, locate_header
from reportgen.readers.tables.labels import Role, spellings, time_role
from reportgen.readers.tables.parsing import Table, checked_head, numbered
from reportgen.readers.tables.preamble import stated_fill, stated_zone
from reportgen.readers.tables.row_times import read_stamps, read_times
from reportgen.readers.tables.time_columns import time_columns
from reportgen.readers.time_zones import Stamps, to_utc
from reportgen.text import counted, fold, suggestion
from reportgen.waves.theory import Array, Mask
from reportgen.words import _, _n

NINES = (99.0, 99.9, 99.99, 99.999, 999.0, 999.9, 999.99, 999.999, 9999.0, 9999.9, 99999.0)
_MOST_UNREADABLE = 0.05
# What meters call a time: "Hour ending", "Interval start" or "HE".
_EDGE_OF_STEP = re.compile(r"(hour|hr|interval|period)?[ _]?(end|start|begin|beginn)(ing)?|he")

InUtc = Callable[[Stamps, str | None, Request, Piece], Times]  # as `time_zones.to_utc` is


def read_timed(
    file: Path | Item, columns: Sequence[str], request: Request, in_utc: InUtc = to_utc
) -> tuple[Table, Piece]:
    """A file's table, with its header, and the rows of the named columns in the file's order.

    Values keep the file's unit, and are NaN where it has none. Of the request's settings,
    `timezone`, `date_order`, `sheet` and `columns.time` apply.
    """
    if isinstance(file, Path):
        with unpacked([file]) as items:
            if len(items) > 1:
                raise bad_input(file, "the archive holds several files. Unpack it, and name one.")
            return read_timed(items[0], columns, request, in_utc)
    wanted = {fold(re.sub(r" #\d+$", "", name)) for name in columns}
    vocabulary = _vocabulary(lambda name: wanted & set(spellings(name)), request)
    with np.errstate(all="ignore"):
        table = _table(file, columns[0], vocabulary, request)
        piece = Piece(file, file.kind, warnings=[*table.warnings])
        if not (time := find_time(table, [*map(vocabulary.identify, table.names)], request)):
            raise no_time(table, request)
        stamps, zone = read_stamps(table, time, request, piece, stated_zone(table.preamble))
        piece.time, piece.columns["time"] = stamps.time, _time_label(table, time)
        for name in columns:
            column = position_of(file, request, name, numbered(table.names), "column")
            piece.columns[name] = table.names[column]
            piece.values[name] = _values(table, column, piece, request)
        piece.time = in_utc(stamps, zone, request, piece)
        drop_rows(table, piece, rows_without_time(table, time[0], piece, request))
    if empty := [name for name in columns if np.isnan(piece.values[name]).all()]:
        raise file.error(f"no row has both a time and a number under '{empty[0]}'.")
    return table, piece


def value_columns(item: Item, is_value: Callable[[str], object], request: Request) -> list[str]:
    """The names in a file's header that pass a test and are no part of the time."""
    of_time = _vocabulary(lambda _name: False, request).identify
    vocabulary = _vocabulary(lambda n: n and is_value(n) and not of_time(n).quantity, request)
    if item.kind == "parquet":
        headers = [parsing.parquet_table(item).names]
    else:
        texts = sheets(item, request.settings.sheet).values()
        found = (locate_header(checked_head(item, text), vocabulary) for text in texts)
        headers = [header.names for header in found if header]
    names = (
        unique
        for header in headers
        for name, unique in zip(header, numbered(header), strict=True)
        if vocabulary.is_measured(name)
    )
    return list(dict.fromkeys(names))


def _vocabulary(is_value: Callable[[str], object], request: Request) -> Vocabulary:
    times = set(map(fold, named_times(request)))

    def role(name: str) -> Role:
        if is_value(name):
            return Role("value")
        is_time = times & set(spellings(name)) or _EDGE_OF_STEP.fullmatch(spellings(name)[1])
        return Role("time") if is_time else time_role(name)

    return Vocabulary(role, "value", is_value)


def _table(item: Item, column: str, vocabulary: Vocabulary, request: Request) -> Table:
    """The one table that has the column, in a file or among a workbook's sheets."""
    if item.kind == "parquet":
        return parsing.parquet_table(item)
    tables, texts = {}, sheets(item, request.settings.sheet, words=[column])
    for sheet, text in texts.items():
        head = checked_head(item, text)
        header = locate_header(head, vocabulary)
        if header := (column.isdigit() and header_by_number(head, header, column)) or header:
            tables[sheet] = _parsed(item, text, header, vocabulary)
    if len(tables) > 1:
        problem = f"several sheets have a column '{column}': {some([*tables])}."
        raise request.ask(item, problem, *(f"sheet: {quoted(name)}" for name in [*tables][:4]))
    if tables:
        return tables.popitem()[1]
    lines = [line for text in texts.values() for line in checked_head(item, text) if line.strip()]
    raise item.error(
        f"no header has a column '{column}' with plain numbers under it. The file starts: "
        + " / ".join(repr(line[:100]) for line in lines[:3])
    )


def _parsed(item: Item, text: str, header: Header, vocabulary: Vocabulary) -> Table:
    """The rows under a header, unless their numbers are in doubt."""
    table = parsing.parse_text(item, text, header, vocabulary)
    for column in (n for n, name in enumerate(table.names) if vocabulary.is_measured(name)):
        table.refuse_doubtful(column)
    return table


def _values(table: Table, column: int, piece: Piece, request: Request) -> Array:
    """A column without its fill values. Nines are a fill only far outside the other values."""
    values, unreadable, _unit = table.numbers(column)
    dated = ~np.isnat(piece.time)
    first_unreadable(table, column, unreadable & dated, "number", request)
    fill = (values == stated_fill(table.preamble)) | (np.abs(values) >= 1e30)
    nines = np.isin(np.abs(values).round(3), NINES)
    if len(others := values[np.isfinite(values) & dated & ~nines & ~fill]):
        fill |= nines & ((values < 2 * min(others.min(), 0)) | (values > 2 * max(others.max(), 0)))
    if lost := int(((unreadable | fill) & dated).sum()):
        piece.blanked[_("unreadable value in {column}", column=table.names[column])] += lost
    return np.where(fill, np.nan, values)


def with_settings(request: Request, **settings: object) -> Request:
    """A request with some of its settings changed."""
    return dataclasses.replace(request, settings=request.settings.model_copy(update=settings))


def with_defaults(request: Request, **settings: object) -> Request:
    """A request with what a format implies, wherever the site file says nothing."""
    own = request.settings
    return with_settings(request, **{key: getattr(own, key) or x for key, x in settings.items()})


def position_of(
    item: Item, request: Request, wanted: str, names: Sequence[str], setting: str = "columns"
) -> int:
    """The column that a setting names, with or without the unit in its label."""
    for candidates in zip(*map(spellings, names), strict=True):
        if candidates.count(fold(wanted)) == 1:
            return candidates.index(fold(wanted))
    raise item.error(
        f"{request.block}.{setting} names '{wanted}', and no single column is called that. "
        + suggestion(wanted, [name[:60] for name in names[:40]])
    )


def named_times(request: Request) -> tuple[str, ...]:
    """The columns that the site file names for the time."""
    setting = request.settings.columns.time
    return (setting,) if isinstance(setting, str) else setting or ()


def find_time(table: Table, roles: Sequence[Role], request: Request) -> list[int]:
    """The columns of the time: the site file's, or else those that names and cells show."""
    names = numbered(table.names)
    named = [position_of(table.item, request, name, names) for name in named_times(request)]
    return named or time_columns(table, roles)


def no_time(table: Table, request: Request) -> InputError:
    """The error for a table in which `find_time` finds nothing."""
    return request.ask(
        table.item,
        f"this is not a time series: no date or time is among its columns "
        f"({some([*dict.fromkeys(filter(None, table.names))])}). If one is, name it.",
        "columns: {time: NAME}",
    )


def store_times(
    table: Table, columns: list[int], piece: Piece, request: Request, zone: str | None = None
) -> None:
    """Give a piece its times in UTC. `zone` holds if the site file and the table state none."""
    piece.time = read_times(table, columns, request, piece, stated_zone(table.preamble) or zone)
    piece.columns["time"] = _time_label(table, columns)


def _time_label(table: Table, columns: list[int]) -> str:
    return " ".join(table.names[i] for i in columns).strip() or _("(unnamed)")


def rows_without_time(table: Table, column: int, piece: Piece, request: Request) -> dict[str, Mask]:
    """The rows that have no time, by reason. Many unreadable times are an error."""
    untimed = np.isnat(piece.time)
    has_value = np.isfinite(next(iter(piece.values.values()), np.nan))
    looks_dated = np.zeros(len(untimed), bool)
    looks_dated[untimed] = table.frame[column][untimed].astype(str).str.contains(r"\d")
    within = np.arange(len(untimed)) < (np.flatnonzero(~untimed).max(initial=-1))
    rows = untimed & has_value & (looks_dated | within | untimed.all())
    if first := first_unreadable(table, column, rows, "time", request, 0 if untimed.all() else 2):
        warning = _n(
            "In {file}, the time cannot be read in {count} row of {total:,}, which are left "
            "out. The first is “{found}” on line {line}.",
            "In {file}, the time cannot be read in {count} rows of {total:,}, which are left "
            "out. The first is “{found}” on line {line}.",
            int(rows.sum()),
            **first,
        )
        piece.warnings.append(warning)
    return {UNREADABLE_TIME: rows, _("note or total, not data"): untimed}


def first_unreadable(
    table: Table, column: int, rows: Mask, what: str, request: Request, allowed: int = 2
) -> dict[str, Any]:
    """Where the first of some unreadable cells is, for a warning. Many of them are an error."""
    if not rows.any():
        return {}
    line = int(table.frame.index[rows][0])
    found = some([str(table.frame[column].loc[line])])
    if rows.mean() > _MOST_UNREADABLE and rows.sum() > allowed:
        remedy = "Write times as 2030-12-31 23:00" if what == "time" else "Write plain numbers"
        raise table.item.error(
            f"'{found}' in column '{table.names[column]}' is not a {what}, and "
            f"{counted(rows.sum(), 'row')} of {len(rows):,} are like it. {remedy}, or name the "
            f"right column under {request.block}.columns.",
            line,
        )
    return {"file": table.item.name, "total": len(rows), "found": found, "line": line}


def drop_rows(table: Table, piece: Piece, reasons: dict[str, Mask]) -> None:
    """Count the table's ragged rows, and leave each other row out for its first reason."""
    if table.ragged:
        if table.ragged > max(2, _MOST_UNREADABLE * len(piece.time)):
            raise table.item.error(
                f"{counted(table.ragged, 'row')} have more or fewer fields than the header, so "
                "their values cannot be placed. Give every row a value or NaN in every column."
            )
        piece.dropped[RAGGED] += table.ragged
        warning = _n(
            "In {file}, the fields do not match the header in {count} row, which are left out.",
            "In {file}, the fields do not match the header in {count} rows, which are left out.",
            table.ragged,
            file=table.item.name,
        )
        piece.warnings.append(warning)
    kept = np.ones(len(piece.time), bool)
    for reason, rows in reasons.items():
        piece.drop(rows[kept], reason)
        kept &= ~rows
