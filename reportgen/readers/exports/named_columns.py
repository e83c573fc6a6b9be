"""Hand columns that a format's reader has found to the one reader of tables."""

import dataclasses
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from reportgen.errors import InputError
from reportgen.readers import quantities
from reportgen.readers.archives import Item
from reportgen.readers.names import identify
from reportgen.readers.piece import Piece, Request, quoted
from reportgen.readers.tables.cells import SEPARATORS, head_lines, split, trimmed
from reportgen.readers.tables.parsing import Table, require_few_rows
from reportgen.readers.tables.timed import with_defaults
from reportgen.readers.wave_tables.wave_table import read_table
from reportgen.text import fold


@dataclass(frozen=True)
class Conventions:
    """What a format leaves unsaid. The site file overrules it."""

    name: str
    measured: bool = False
    # The name that the reader of tables knows, by the format's own. "" passes a column over.
    aliases: Mapping[str, str] = field(default_factory=dict)
    convention: str | None = None
    good_flags: tuple[str, ...] | None = None


def table_of(
    item: Item,
    columns: Mapping[str, Any],
    units: Mapping[str, str],
    preamble: Sequence[str] = (),
    lines: Sequence[int] | None = None,
    ragged: int = 0,
) -> Table:
    """A table of columns of one length. Rows count from 1 unless their lines are given."""
    require_few_rows(item, max(map(len, columns.values()), default=0))
    frame = pd.DataFrame(dict(enumerate(columns.values())))
    frame.index = frame.index + 1 if lines is None else lines
    stated = [units.get(name, "") for name in columns]
    return Table(item, list(columns), stated, frame, list(preamble), ragged)


def read_as(format: Conventions, table: Table, request: Request) -> Piece:
    """The rows of a table, with its columns reported under the file's own names."""
    assigned, own = quantities.assigned(request), table.names
    names = [name if fold(name) in assigned else format.aliases.get(name, name) for name in own]
    request = with_defaults(
        request, direction_convention=format.convention, good_flags=format.good_flags
    )
    shown = dict(zip(names, own, strict=True))
    try:
        piece = read_table(dataclasses.replace(table, names=names), request)
    except InputError as error:
        if (text := _in_own_names(str(error), shown)) != str(error):
            error.args = (text, *error.args[1:])
        raise
    piece.columns = {key: shown.get(name, name) for key, name in piece.columns.items()}
    piece.format, piece.measured = format.name, format.measured or piece.measured
    return piece


def _in_own_names(text: str, shown: Mapping[str, str]) -> str:
    """An error, with the file's own name for each column that it quotes or puts in a setting."""
    text = re.sub(r"'(\w+)'", lambda m: f"'{shown.get(m[1], m[1])}'", text)
    return re.sub(
        r"(?m)^ +columns: .*",
        lambda line: re.sub(
            r"(?<=: )\w+(?=[,}])", lambda m: quoted(shown.get(m[0], m[0])), line[0]
        ),
        text,
    )


def first_rows(text: str) -> tuple[str, list[list[str]]]:
    """The separator and the first rows of a text without names. No rows if names stand above."""
    lines = [line for line in head_lines(text)[:60] if line.strip(" \t,;|")]
    data = [line for line in lines if _starts_with_digit(line)]
    if not data:
        return "", []
    middle = data[len(data) // 2]
    separator = next((mark for mark in SEPARATORS[:4] if middle.count(mark) > 5), " ")
    if separator == "," and len(middle.split()) > middle.count(",") + 2:
        separator = " "  # the commas are decimal marks
    rows = [trimmed(split(line, separator)) for line in data]
    titles = [trimmed(split(line, separator)) for line in lines[: lines.index(data[0])]]
    named = any(
        not cells[0].startswith(("#", "%")) or any(identify(x).quantity == "hs" for x in cells)
        for cells in titles
        if cells and len(cells) >= len(rows[0])
    )
    return separator, [] if named else rows


def headerless_table(
    item: Item, text: str, separator: str, names: Sequence[str], units: Mapping[str, str]
) -> Table:
    """The rows of a text under given names. A row of another length is counted, not used."""
    require_few_rows(item, text.count("\n"))
    rows, lines, ragged = [], [], 0
    for at, line in enumerate(text.split("\n"), 1):
        if _starts_with_digit(line):
            cells = split(line, separator)
            if len(cells) < len(names) or any(cells[len(names) :]):
                ragged += 1
            else:
                rows.append([cell or None for cell in cells[: len(names)]])
                lines.append(at)
    columns = {name: [row[n] for row in rows] for n, name in enumerate(names)}
    return table_of(item, columns, units, lines=lines, ragged=ragged)


def _starts_with_digit(line: str) -> bool:
    return bool(re.match(r"""[\s"'=]*\d""", line))
