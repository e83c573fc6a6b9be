"""Text that stays text in Markdown and in CSV."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from typing import Any

from reportgen.words.formats import is_absent

_PUNCTUATION = re.compile(r"[!-+\-/:-@\[-`{-~]")  # all of ASCII's but the comma and the full stop


def markdown_text(text: str) -> str:
    """Text that CommonMark and pandoc both read as plain words, wherever it stands."""
    escaped = _PUNCTUATION.sub(r"\\\g<0>", re.sub(r"[^\S\xa0]+", " ", text))
    return re.sub(r"^( ?\w+)\.(?= |$)", r"\1\\.", escaped).replace("...", r"\.\.\.")


def without_escapes(markdown: str) -> str:
    """Markdown without the backslashes of `markdown_text`, for a person to read as it is."""
    return re.sub(r"\\([!-/:-@\[-`{-~])", r"\1", markdown)


def code_span(text: str) -> str:
    """Markdown that shows some text as code, whatever it holds."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.splitlines())} {fence}"


def csv_bytes(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> bytes:
    """Unrounded CSV whose text no spreadsheet takes for a formula."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return for_spreadsheets(out.getvalue())


def for_spreadsheets(text: str) -> bytes:
    """A CSV file's bytes. Excel reads accents rightly only after a byte-order mark."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def no_formula(text: str) -> str:
    """A cell's text, which no spreadsheet takes for a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _csv_cell(value: Any) -> str:
    if is_absent(value):
        return ""
    if isinstance(value, str):
        return no_formula(value)
    is_float = isinstance(value, Real) and not isinstance(value, Integral)  # numpy's too
    return f"{value:.12g}" if is_float else str(value)
