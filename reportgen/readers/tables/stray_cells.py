"""Find the cells that make a small workbook huge, before its sheets are loaded.

A sheet is loaded as one rectangle, so a single cell at XFD1500 costs 25 million.
"""

import io
import re
import zipfile
from collections import Counter

from reportgen import limits
from reportgen.readers.archives import Item
from reportgen.words import _

_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]{1,3})(\d{1,7})["'][^>]*(?<!/)>""")
_CELL_END = re.compile(rb"</(?:\w+:)?c>")
# Our assumptions: a rectangle that is cheap to load, and the gaps that no table has inside it.
_CHEAP_CELLS = 2_000_000
_COLUMN_GAP, _ROW_GAP = 100, 10_000
_MOST_STRAYS = 100


def without_strays(item: Item, wanted: str | None) -> tuple[io.BytesIO | None, list[str]]:
    """A copy of an .xlsx workbook without its far cells, if it has any, and their addresses."""
    if not zipfile.is_zipfile(item.path):
        return None, []
    with zipfile.ZipFile(item.path) as book:
        if sum(member.file_size for member in book.infolist()) > limits.TABLE_BYTES:
            most = limits.TABLE_BYTES // limits.MIB
            problem = _("the workbook unpacks to over {most:,} MiB. Save it as CSV.", most=most)
            raise item.error(problem)
        mended, strays = {}, []
        for part in _sheet_parts(book, wanted):
            xml, far = _mended(item, book.read(part))
            if far:
                mended[part] = xml
                strays += far
        if not mended:
            return None, []
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as target:
            for part in dict.fromkeys(book.namelist()):
                target.writestr(part, mended.get(part) or book.read(part))
    copy.seek(0)
    return copy, strays


def _sheet_parts(book: zipfile.ZipFile, wanted: str | None) -> list[str]:
    """The members that hold sheets: that of the wanted sheet alone, if it can be told."""
    parts = [name for name in book.namelist() if re.search(r"(?i)worksheets/[^/]+\.xml$", name)]
    index = ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    if wanted is None or not set(index) <= set(book.namelist()):
        return parts
    sheets, links = (book.read(name).decode(errors="replace") for name in index)
    tag = re.search(rf'(?i)<[^<>]*\bname="{re.escape(wanted)}"[^<>]*>', sheets)
    id = tag and re.search(r':id=("[^"]*")', tag[0])
    link = id and re.search(rf"<[^<>]*\bId={re.escape(id[1])}[^<>]*>", links)
    return [part for part in parts if link and f'/{part.split("/")[-1]}"' in link[0]] or parts


def _mended(item: Item, xml: bytes) -> tuple[bytes, list[str]]:
    columns, rows = Counter[bytes](), Counter[bytes]()
    for cell in _CELL.finditer(xml):
        columns[cell[1]] += 1
        rows[cell[2]] += 1
    across = {_column_number(letters): count for letters, count in columns.items()}
    down = {int(digits): count for digits, count in rows.items()}
    if max(across, default=0) * max(down, default=0) <= _CHEAP_CELLS:
        return xml, []
    width, height = _extent(across, _COLUMN_GAP), _extent(down, _ROW_GAP)
    if width * height > limits.SHEET_CELLS:
        problem = _(
            "a sheet reaches to column {column} and row {row}, over the limit of {most:,} "
            "cells. Delete what lies outside the table, or save the table as CSV.",
            column=max(columns, key=_column_number).decode(),
            row=str(max(down)),
            most=limits.SHEET_CELLS,
        )
        raise item.error(problem)
    outside = {letters for letters in columns if _column_number(letters) > width}
    kept, far, at = [], [], 0
    for cell in _CELL.finditer(xml) if outside or height < max(down) else ():
        is_far = cell[1] in outside or int(cell[2]) > height
        if is_far and (end := _CELL_END.search(xml, cell.end())):
            kept.append(xml[at : cell.start()])
            far.append((cell[1] + cell[2]).decode())
            at = end.end()
    return b"".join([*kept, xml[at:]]), far


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**n for n, letter in enumerate(reversed(letters)))


def _extent(counts: dict[int, int], gap: int) -> int:
    """The last row or column before a wide gap that has only a few cells beyond it."""
    places, beyond = sorted(counts), 0
    last = places[-1]
    for before, after in zip(places[-2::-1], places[::-1], strict=False):
        beyond += counts[after]
        if beyond > _MOST_STRAYS:
            break
        last = before if after - before > gap else last
    return last
