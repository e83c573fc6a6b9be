"""Join classes that are given by two cells, "from" and "to", into ranges.

         Tp from   4    6
         Tp to     6    8                          4-6   6-8
0        1         12   20        becomes    0-1   12    20
1        2         5    41                   1-2   5     41
"""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from reportgen.readers.matrices.class_labels import label
from reportgen.readers.tables.cells import is_missing, number, plain, trimmed

LOWER = re.compile(r"(?i)(?<![a-z])(from|min|lower|low|lo|start|desde)(?![a-z])")
UPPER = re.compile(r"(?i)(?<![a-z])(to|max|upper|high|hi|end|hasta)(?![a-z])")
_FILLER = re.compile(r"(?i)(?<![a-z])(bound|edge|limit|bin|class|cent(re|er)|mid)(?![a-z])")
_FEWEST = 3  # classes that must meet end to end; our assumption


def without_edge_words(name: str) -> str:
    """The name of the quantity alone: Hs (m) for "Hs from (m)" and "hs_min_m"."""
    name = unicodedata.normalize("NFKC", name)
    for words in (LOWER, UPPER, _FILLER):
        name = words.sub(" ", name)
    name = " ".join(name.replace("_", " ").split())
    return re.sub(r" (m|cm|ft|s)$", r" (\1)", name)


def as_range(low: str, high: str) -> str:
    """The label of a class with two edges, of which one may be open."""
    low, high = (x if (value := number(x)) is None else f"{value:.10g}" for x in (low, high))
    if _is_open(high):
        return "" if _is_open(low) else f">{plain(low).lstrip('>≥= ')}"
    return f"<{plain(high)}" if _is_open(low) else f"{plain(low)}-{plain(high)}"


def with_ranges(rows: list[list[str]], spaced: bool) -> list[list[str]]:
    """The rows with each pair of edges as one label. Their number stays the same."""
    return _joined_columns(_joined_rows(rows), spaced)


def _is_open(cell: str) -> bool:
    return is_missing(cell) or plain(cell).lower().lstrip("+") in ("inf", "∞", "infinity", "", ">")


def _meet(pairs: Sequence[tuple[str, str]]) -> bool:
    """Whether classes follow each other, up or down. 0.5 to 0.9 meets 1.0 to 1.4."""
    found = [one for pair in pairs if (one := label(as_range(*pair))) and not one.low >= one.high]
    if len(found) < max(len(pairs), _FEWEST):
        return False
    return any(
        all(-1e-9 < after.low - before.high < 0.1 + 1e-9 for before, after in pairwise(order))
        for order in (found, found[::-1])
    )


def _joined_rows(rows: list[list[str]]) -> list[list[str]]:
    """Two rows of edges become one of their words and one of ranges."""
    for at, below in pairwise(n for n, row in enumerate(rows[:30]) if any(row)):
        upper, lower = rows[at], rows[below]
        starts = [
            next((n for n, x in enumerate(r) if number(x) is not None), 0) for r in (upper, lower)
        ]
        lows = [cell for cell in trimmed(upper[starts[0] :]) if label(cell)]
        highs = [*lower[starts[1] :], ""][: len(lows)]
        if not starts[1] or any(map(label, lower[: starts[1]])):  # a row of values
            continue
        if len(highs) == len(lows) and _meet(pairs := list(zip(lows, highs, strict=True))):
            words = " / ".join(map(without_edge_words, upper[: starts[0]] + lower[: starts[1]]))
            rest = upper[starts[0] + len(lows) :]
            header = [""] * starts[0] + [as_range(*pair) for pair in pairs] + rest
            return [*rows[:at], [words], *rows[at + 1 : below], header, *rows[below + 1 :]]
    return rows


def _joined_columns(rows: list[list[str]], spaced: bool) -> list[list[str]]:
    """Two columns of edges become one of ranges, unless the second has a class above it."""
    for column in range(1 if spaced else 3):
        edged = [n for n, row in enumerate(rows) if len(row) > column + 3 and label(row[column])]
        above = rows[: edged[0] if edged else 0]
        heads = [row for row in above if sum(map(bool, map(label, row))) > 1]
        if not heads or not _meet([(rows[n][column], rows[n][column + 1]) for n in edged]):
            continue
        if spaced:
            is_free = sum(map(bool, map(label, heads[-1]))) <= len(rows[edged[0]]) - 2
        else:
            is_free = not any(map(label, heads[-1][: column + 2]))
        if is_free:
            return [_joined(row, column, n in edged, spaced) for n, row in enumerate(rows)]
    return rows


def _joined(row: list[str], column: int, is_class: bool, spaced: bool) -> list[str]:
    pair = row[column : column + 2]
    if is_class:
        return [*row[:column], as_range(*pair), *row[column + 2 :]]
    if spaced:
        return [word for word in row if without_edge_words(word)]
    words = " / ".join(filter(None, map(without_edge_words, pair)))
    return [*row[:column], words, *row[column + 2 :]]
