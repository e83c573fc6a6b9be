"""Text that stays text in Markdown and in CSV."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from reportgen.words.formats import is_absent

_PUNCTUATION = re.compile(r"[!-+\-/:-@\[-`{-~]")  # all of ASCII's but the comma and the full stop


def markdown_text(text: str) -> str:
    """Text that CommonMark and pandoc both read as plain words, wherever it stands."""
    escaped = _PUNCTUATION.sub(r"\\\g<0>", re.sub(r"[^\S\xa0]+", " ", text))
    return re.sub(r"^( ?\w+)\.(?= |$)", r"\1\\.", escaped).replace("...", r"\.\.\.")


def csv_bytes(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> bytes:
    """Unrounded CSV whose text no spreadsheet takes for a formula."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    text = out.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _csv_cell(value: Any) -> str:
    if is_absent(value):
        return ""
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return f"{value:.12g}" if isinstance(value, float | np.floating) else str(value)
