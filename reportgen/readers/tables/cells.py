"""Rows of text cells from CSV text or a workbook, and numbers from cells."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from reportgen import limits
from reportgen.errors import InputError
from reportgen.readers.archives import Item
from reportgen.readers.tables.stray_cells import without_strays

SPACE = " "
SEPARATORS = ("\t", ";", ",", "|", SPACE)
MISSING = frozenset(
    ("", "mm", "nan", "-nan", "na", "n/a", "#n/a", "n.a.", "null", "none", "-", "--", "---", "–",
     "—", "?", "nd", "n/d", "n.d.", "s/d", "missing", "no data",
     "#value!", "#div/0!", "nat", "<na>",
     "*", "."),
)  # fmt: skip
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,3})?", re.IGNORECASE | re.ASCII)
HEAD_LINES = 500


def head_lines(text: str) -> list[str]:
    """The first lines of a text."""
    lines = text[: 4 * limits.MIB].split("\n", HEAD_LINES)[:HEAD_LINES]
    return [line[: limits.LINE_CHARACTERS] for line in lines]


def split(line: str, separator: str) -> list[str]:
    """The cells of one line."""
    if separator == SPACE:
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]


def trimmed(cells: Sequence[str]) -> list[str]:
    """The cells without the empty ones at the end."""
    last = max((index for index, cell in enumerate(cells) if cell), default=-1)
    return list(cells[: last + 1])


def plain(cell: str) -> str:
    """A cell without the wrapping that spreadsheets put round numbers."""
    return cell.strip().lstrip("='").strip('"').strip().replace("−", "-")


def number(cell: str) -> float | None:
    """The value of a cell with either decimal mark; None if it is not a number."""
    cell = plain(cell)
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def is_missing(cell: str) -> bool:
    """Whether a cell says that there is no value."""
    return plain(cell).lower() in MISSING


def sheets(
    item: Item,
    wanted: str | None = None,
    strays: list[str] | None = None,
    words: Sequence[str] = (),
) -> dict[str, str]:
    """Each sheet that is not empty, as tab-separated text. A text file is one unnamed sheet.

    Lone cells far outside a table are left out, and their addresses added to `strays`. `words` are
    names that the user expects in a text, which tell its code page.
    """
    if item.kind != "workbook":
        return {"": item.text(words)}
    from python_calamine import CalamineWorkbook

    item.check_size()
    found = {}
    try:
        mended, far = without_strays(item, wanted)
        if strays is not None:
            strays += far
        with mended or item.path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        names = [n for n in book.sheet_names if wanted is None or n.lower() == wanted.lower()]
        for name in names:
            sheet = book.get_sheet_by_name(name)
            if sheet.total_height * sheet.total_width > limits.SHEET_CELLS:
                raise MemoryError(f"over the limit of {limits.SHEET_CELLS:,} cells")
            found[name] = _as_text(sheet.to_python(skip_empty_area=False))
    except (KeyboardInterrupt, SystemExit, InputError):
        raise
    except BaseException as error:  # a panic in the Rust parser is not an Exception
        raise item.error(f"the workbook cannot be read ({error}). Save it as CSV.") from error
    if not names:
        raise item.error(f"there is no sheet '{wanted}'. It has: {', '.join(book.sheet_names)}.")
    found = {name: text for name, text in found.items() if text.strip()}
    if not found:
        raise item.error("the workbook is empty.")
    return found


def _as_text(rows: Iterable[Sequence[Any]]) -> str:
    out = io.StringIO()
    csv.writer(out, delimiter="\t", lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return out.getvalue()


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.datetime):  # spreadsheets store 03:00 as 02:59:59.999
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, datetime.timedelta):  # as 24:00 is stored
        return "{}:{:02d}".format(*divmod(round(value.total_seconds() / 60), 60))
    return " ".join(str(value).replace("\0", "").split())
