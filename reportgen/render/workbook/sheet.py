"""A workbook's sheets, written from top to bottom, and the look of their cells."""

import datetime
import io
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from reportgen.render.brand import Brand
from reportgen.words import worded

# A spreadsheet shows these with its own marks for decimals and thousands.
WHOLE, TENTHS, HUNDREDTHS, FACTOR, PERCENT = "#,##0", "#,##0.0", "#,##0.00", "0.000", "0.00%"
_INK, _GREY, _RED = "#12395b", "#595959", "#b00020"
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": _INK},
    "head": {"bold": True, "font_color": "white", "bg_color": _INK},
    "section": {"bold": True, "font_color": _INK, "bg_color": "#e4ecf3"},
    "input": {"font_color": "blue", "bg_color": "#fff8d6", "border": 1, "border_color": "silver"},
    "fixed": {"font_color": _GREY, "italic": True},
    "note": {"font_color": _GREY},
    "alert": {"font_color": _RED, "bold": True},
    "total": {"bold": True, "top": 1},
    "bold": {"bold": True},
    "wrap": {"text_wrap": True},
    "right": {"align": "right"},
    "indent": {"align": "left", "indent": 1},
}  # fmt: skip
_LINE_POINTS = 15
_LONGEST_NAME, _LONGEST_LITERAL = 31, 250  # that Excel allows for a sheet, and within a formula


@dataclass(frozen=True)
class Formula:
    """A formula and its result, which a viewer shows if it does not calculate."""

    text: str
    value: float | str


@dataclass(frozen=True)
class Cell:
    """A cell to write. Text is always written as text, even if it looks like a formula."""

    content: Formula | str | float | None = None
    looks: str = ""  # any of `_LOOKS`, with spaces between
    digits: str = ""  # the format of a number
    name: str = ""  # by which formulas refer to it


def literal(text: str) -> str:
    """Some words as a formula holds them."""
    return '"{}"'.format(worded(text)[:_LONGEST_LITERAL].replace('"', '""'))


class Book:
    """A workbook being written. The same calls always give the same bytes."""

    def __init__(self, title: str, brand: Brand) -> None:
        self._out = io.BytesIO()
        self.file = xlsxwriter.Workbook(self._out, {"in_memory": True})
        day = brand.date or datetime.date(1980, 1, 1)
        created = datetime.datetime.combine(day, datetime.time(12))
        author = brand.project.organisation or ""
        self.file.set_properties({"title": title, "author": author, "created": created})
        self._formats: dict[tuple[str, str], Any] = {}
        self._is_from_the_right = brand.edition.language.is_set_from_the_right

    def sheet(self, title: str, widths: Sequence[float]) -> "Sheet":
        """The next sheet. A translated title may need mending to be a sheet's name."""
        taken = [page.name.lower() for page in self.file.worksheets()]
        name = re.sub(r"[][:*?/\\'!=]", " ", worded(title))[:_LONGEST_NAME].strip()
        page = self.file.add_worksheet(name if name and name.lower() not in taken else None)
        if self._is_from_the_right:
            page.right_to_left()
        return Sheet(self, page, widths)

    def format(self, looks: str, digits: str = "") -> Any:
        """The cell format for some looks and digits, which is made once and then reused."""
        if (looks, digits) not in self._formats:
            parts = {key: value for look in looks.split() for key, value in _LOOKS[look].items()}
            number = {"num_format": digits, "align": "right"} if digits else {}
            self._formats[looks, digits] = self.file.add_format({"valign": "top"} | number | parts)
        return self._formats[looks, digits]

    def to_bytes(self) -> bytes:
        """Finish the file."""
        self.file.close()
        return self._out.getvalue()


class Sheet:
    """`row` is the next row to be written, from zero."""

    def __init__(self, book: Book, page: Any, widths: Sequence[float]) -> None:
        self.book, self.page, self.widths, self.row = book, page, widths, 0
        for column, width in enumerate(widths):
            page.set_column(column, column, width)
        page.hide_gridlines(2)
        page.set_paper(9)  # A4
        page.fit_to_pages(1, 0)
        page.set_footer("&L&A&R&P")  # the sheet's name and the page's number

    def add(self, *cells: Cell) -> None:
        """A row, as high as its wrapped text needs."""
        for column, cell in enumerate(cells):
            self._write(column, cell)
        self._next(max(map(_lines, cells, self.widths), default=1))

    def title(self, text: str) -> None:
        """The sheet's first line."""
        self.paragraph(text, "title", scale=1.5)

    def head(self, *titles: str, numbers: Sequence[int] = ()) -> None:
        """The headings of the columns, flush right over those of `numbers`."""
        looks = ("head wrap right" if n in numbers else "head wrap" for n in range(len(titles)))
        self.add(*map(Cell, titles, looks))

    def section(self, title: str) -> None:
        """A band across the sheet."""
        self.add(Cell(title, "section"), *[Cell(None, "section")] * (len(self.widths) - 1))

    def paragraph(self, text: Formula | str, looks: str = "", scale: float = 1) -> None:
        """Words across the sheet. A formula gets room for two lines."""
        cell = Cell(text, f"{looks} wrap")
        self.page.merge_range(
            self.row, 0, self.row, len(self.widths) - 1, "", self.book.format(cell.looks)
        )
        self._write(0, cell)
        lines = 2 if isinstance(text, Formula) else _lines(cell, sum(self.widths) / scale)
        self._next(scale * lines)

    def name(self, name: str, top: int, left: int, bottom: int, right: int) -> None:
        """Let formulas on any sheet refer to some cells."""
        cells = xl_range_abs(top, left, bottom, right)
        self.book.file.define_name(name, f"={quote_sheetname(self.page.name)}!{cells}")

    def tint(self, cells: tuple[int, int, int, int], condition: str, colour: str = _RED) -> None:
        """Colour the text of some cells while a condition, written for the first, holds."""
        look = self.book.file.add_format({"font_color": colour})
        rule = {"type": "formula", "criteria": f"={condition}", "format": look}
        self.page.conditional_format(*cells, rule)

    def _next(self, lines: float) -> None:
        if lines > 1:
            self.page.set_row(self.row, _LINE_POINTS * lines)
        self.row += 1

    def _write(self, column: int, cell: Cell) -> None:
        at, content = (self.row, column), cell.content
        look = self.book.format(cell.looks, cell.digits)
        if isinstance(content, Formula):
            value = worded(content.value) if isinstance(content.value, str) else content.value
            self.page.write_formula(*at, f"={content.text}", look, value)
        elif isinstance(content, str) and content:
            self.page.write_string(*at, worded(content), look)
        elif isinstance(content, int | float):
            self.page.write_number(*at, content, look)
        else:
            self.page.write_blank(*at, None, look)
        if cell.name:
            self.name(cell.name, *at, *at)


def _lines(cell: Cell, width: float) -> int:
    if "wrap" not in cell.looks or not isinstance(cell.content, str):
        return 1
    return len(textwrap.wrap(worded(cell.content), int(width)))
