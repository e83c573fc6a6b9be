"""Nortek's wave parameters (.wap), whose columns are named in a header file (.whr) beside it."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from reportgen.readers.archives import Item
from reportgen.readers.exports import named_columns
from reportgen.readers.exports.named_columns import Conventions, first_rows
from reportgen.readers.flags import FLAGGED
from reportgen.readers.piece import Piece, Request
from reportgen.readers.tables.cells import number
from reportgen.words import _, _n

_TIME = ("Month", "Day", "Year", "Hour", "Minute", "Second")
_ERROR = "Error code"
# The two layouts that the IMOS toolbox documents for QuickWave and Storm, by their width.
_LAYOUTS = {
    15: (*_TIME, "Hs", "Tm02", "Tp", "DirTp", "Spr1", "Mdir", "Pressure", "UI", _ERROR),
    31: (
        *_TIME, "Spectrum type", "Hm0", "H3", "H10", "Hmax", "Hmean", "Tm02", "Tp", "Tz", "T3",
        "T10", "Tmax", "DirTp", "SprTp", "Mdir", "UI", "Pressure", "AST", "AST ice", "No detects",
        "Bad detects", "Crossings", "Current speed", "Current direction", _ERROR,
    ),
}  # fmt: skip
_USED = {name: name for name in (*_TIME, "Hm0", "Hs", "Hmax", "Tm02", "Tp", "Mdir")}
_USED |= {"DirTp": "Dirp", _ERROR: "flag"}
_COLUMN = re.compile(r"\s*(\d+)\s+([A-Za-z].*)")


def is_header_file(item: Item, items: Sequence[Item]) -> bool:
    """Whether a file only names the columns of another."""
    return _parts(item)[1] == ".whr" and any(_header_file(other, [item]) for other in items)


def row_width(item: Item, text: str) -> int:
    """How many values the rows of a file of wave parameters have; 0 for any other text."""
    rows = first_rows(text)[1]
    dated = [row for row in rows if _is_dated(row)]
    widths = [len(row) for row in dated]
    width = max(widths, key=widths.count) if len(dated) > len(rows) / 2 else 0
    names_a_spectrum = width == 31 and all(number(row[6]) in (0, 1, 2, 3) for row in dated)
    return width if _parts(item)[1] == ".wap" or names_a_spectrum else 0


def read_parameters(
    item: Item, text: str, items: Sequence[Item], request: Request
) -> list[Piece] | None:
    """The record, or None if the text is something else."""
    if not (width := row_width(item, text)):
        return None
    header = _header_file(item, items)
    listed = _listed_columns(header.text()) if header else []
    names = _names(item, header, listed, width)
    units = {name: "m" for name in names if re.fullmatch(r"H(m0|s|max|3)", name)}
    table = named_columns.headerless_table(item, text, first_rows(text)[0], names, units)
    for column in range(len(_TIME), len(names)):  # -9 and -999 stand for no value
        missing = table.numbers(column)[0] < 0
        table.frame[column] = table.frame[column].mask(missing & (names[column] != _ERROR))
    aliases = {name: _USED.get(name, "") for name in names}
    if "Tm02" not in names:
        aliases["Tz"] = "Tz"
    format = Conventions(_("Nortek wave parameters"), True, aliases, "from", good_flags=("0",))
    piece = named_columns.read_as(format, table, request)
    if not listed:
        piece.assume(
            "No header file (.whr) names the columns, so they are taken as Nortek's usual {width}.",
            width=width,
        )
    _add_notes(piece, request)
    return [piece]


def _parts(item: Item) -> tuple[str, str]:
    path = PurePosixPath(item.label.lower().replace("\\", "/").removesuffix(".gz"))
    return str(path.parent / path.stem), path.suffix


def _header_file(item: Item, items: Sequence[Item]) -> Item | None:
    stem, suffix = _parts(item)
    beside = (other for other in items if suffix == ".wap" and _parts(other) == (stem, ".whr"))
    return next(beside, None)


def _is_dated(row: Sequence[str]) -> bool:
    if len(row) < 8:
        return False
    spans = ((1, 31), (1, 31), (1980, 2200), (0, 24), (0, 59), (0, 60))
    values = zip(map(number, row), spans, strict=False)
    return all(value is not None and low <= value <= high for value, (low, high) in values)


def _listed_columns(text: str) -> list[str]:
    """The names in the header file's list of columns that has the significant height."""
    lists: list[list[str]] = [[]]
    for match in filter(None, map(_COLUMN.fullmatch, text.split("\n"))):
        if match[1] == "1":
            lists.append([])
        if int(match[1]) == len(lists[-1]) + 1:
            lists[-1].append(_short_name(match[2], lists[-1]))
    return next((names for names in lists if {"Hm0", "Hs"} & set(names)), [])


def _short_name(description: str, earlier: Sequence[str]) -> str:
    """The symbol in "Peak period (Tp)  (s)", or else the words. A repeat gets its number."""
    symbol = re.search(r"\(((?:H|T|Dir|Spr|Mdir)\w*)\)", description)
    name = symbol[1] if symbol else " ".join(description.split("(")[0].split()).capitalize()
    return f"{name} #{len(earlier) + 1}" if name in earlier else name


def _names(item: Item, header: Item | None, listed: list[str], width: int) -> Sequence[str]:
    if header and listed and len(listed) != width:
        problem = _(
            "its rows have {found} values, but {header} lists {listed} columns. "
            "Export both files again.",
            found=width,
            header=header.name,
            listed=len(listed),
        )
        raise item.error(problem)
    if not listed and width not in _LAYOUTS:
        problem = _(
            "Nortek's layouts differ, and one of {found} columns is not known. Put the header "
            "file {header} beside it, or start it with a line that names every column, as in:"
            "\n    month day year hour minute second hm0 tm02 tp",
            found=width,
            header=PurePosixPath(item.name).with_suffix(".whr").name,
        )
        raise item.error(problem)
    return listed or _LAYOUTS[width]


def _add_notes(piece: Piece, request: Request) -> None:
    if "direction" in piece.values:
        piece.assume(
            "Nortek's directions are from magnetic north, unless corrected before the export."
        )
    if (count := piece.dropped[FLAGGED]) and not request.settings.good_flags:
        warning = _n(
            "In {file}, {count} row has an error code and is left out. "
            "To keep a code, list it with 0 under 'good_flags'.",
            "In {file}, {count} rows have an error code and are left out. "
            "To keep a code, list it with 0 under 'good_flags'.",
            count,
            file=piece.item.name,
        )
        piece.warnings.append(warning)
