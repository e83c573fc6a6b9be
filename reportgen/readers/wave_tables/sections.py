"""Texts with several dated tables, as Open-Meteo's with its current, hourly and daily values."""

import re
from itertools import islice, pairwise

from reportgen.readers.names import Identify, Meaning
from reportgen.readers.tables.cells import SEPARATORS, split, trimmed

# A line after an empty one that starts with a letter, and holds no date, clock or decimal.
_HEADING = re.compile(r'\n[ \t,;]*\n(?="?[^\W\d])(?!.*\d[-/:.]\d)(.{1,4000})(?=\n)')
_MOST = 1000


def only_the_record(text: str, meaning: Identify) -> tuple[str, int | None]:
    """The text with its other dated tables made empty lines, and the line of the one that is left.

    The record is the one table with heights at more than one time for a station. If there is none,
    or there are several with different columns, the text stays as it is and the line is None.
    """
    headers = {}
    starts = [(0, text[:4000].partition("\n")[0])]
    starts += [(match.start(1), match[1]) for match in islice(_HEADING.finditer(text), _MOST)]
    for start, line in starts if len(starts) > 1 else ():
        separator = max(SEPARATORS[:4], key=line.count)
        names = trimmed(split(line, separator))
        found = [meaning(name) for name in names]
        if len(names) > 1 and any(one.quantity == "time" for one in found):
            headers[start] = separator, tuple(names), found
    if len(headers) < 2:
        return text, None
    parts = {start: text[start:end] for start, end in pairwise([*headers, len(text)])}
    records = {}
    for start, (separator, heading, found) in headers.items():
        rows = [split(row, separator) for row in parts[start].split("\n", 500)[1:500]]
        rows = [row for row in rows if any(row) and len(row) >= len(heading)]
        times, stations = (_distinct(rows, found, x) for x in (("time", "hour"), ("station",)))
        is_series = times > 1 and len(rows) > stations
        if is_series and any(one.quantity == "hs" and not one.partial for one in found):
            records[start] = heading
    if len(set(records.values())) != 1:
        return text, None
    first = min(records)
    kept = [start for start in parts if start >= first and headers[start][1] == records[first]]
    if len(kept) == len(parts):
        return text, None
    emptied = (part if start in kept else "\n" * part.count("\n") for start, part in parts.items())
    return text[: min(parts)] + "".join(emptied), text.count("\n", 0, first) + 1


def _distinct(rows: list[list[str]], found: list[Meaning], quantities: tuple[str, ...]) -> int:
    """How many different values the rows have in the columns of some quantities."""
    columns = [n for n, one in enumerate(found) if one.quantity in quantities]
    return len({tuple(row[n] for n in columns) for row in rows})
