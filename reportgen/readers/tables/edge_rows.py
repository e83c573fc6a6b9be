"""Whether the first and the last rows of a text table fit its header."""

import dataclasses
import re
from collections.abc import Sequence

from reportgen.readers.archives import Item
from reportgen.readers.tables.cells import SPACE, split
from reportgen.readers.tables.header import Header
from reportgen.readers.tables.labels import time_role
from reportgen.words import Message, _

_ROWS = 20  # that show what a row of this table looks like
_REMARK = re.compile(r"(?i)(comment|note|remark|observa|nota)\w*")  # a row may well have none
_STAMP = re.compile(r"\d[-/.]\w+[-/.]\d+[ T]+\d\d?:\d\d")


def fitted_header(item: Item, head: Sequence[str], header: Header) -> tuple[Header, list[str]]:
    """A header with more names than any row has fields: mended if we can tell how, or warned of."""
    lines = [line for line in head[header.first_row : -1] if re.match(r"\W?\d", line.strip())]
    if header.separator == SPACE or header.trailing or not lines:
        return header, []
    if lines[0].count(header.separator) >= len(header.names) - 1:
        return header, []
    rows = [split(line, header.separator) for line in lines]
    fields, names = max(map(len, rows)), header.names
    if all(map(_REMARK.fullmatch, names[fields:])):
        return header, []
    for at, cell in enumerate(rows[0] if fields == len(names) - 1 else ()):
        both = {time_role(name).quantity for name in names[at : at + 2]}
        next_is_clock = ":" in "".join(rows[0][at + 1 : at + 2])
        if _STAMP.search(cell) and both <= {"time", "hour"} and not next_is_clock:
            # Date and time have a name each, but share a field.
            joined = [*names[:at], f"{names[at]} {names[at + 1]}", *names[at + 2 :]]
            units = header.units[:at] + header.units[at + 1 :]
            return dataclasses.replace(header, names=joined, units=units), []
    warning = _(
        "In {file}, the header has {names:d} names but the first rows have {fields:d} fields. "
        "They are matched from the left: check that each value is under its own name.",
        file=item.name,
        names=len(names),
        fields=fields,
    )
    return header, [warning]


def ends_in_mid_row(
    body: str, header: Header, used: Sequence[int], measured: Sequence[int] | None = None
) -> bool:
    """Whether a text stops before a `used` column or within a `measured` one, as if cut short."""
    lines = body.rsplit("\n", _ROWS + 1)[1:] or [""]
    *before, last = (split(line, header.separator) for line in lines)
    if len(before) < 3 or not last or body[-1].isspace() or len({*map(len, before)}) > 1:
        return False
    column = len(last) - 1
    if len(before[0]) != len(header.names) or column >= len(header.names):
        return False
    if len(last) < len(header.names):  # between spaces, a short row is counted with the ragged
        return header.separator != SPACE and bool(re.match(r"\d", last[0])) and column <= max(used)
    places = {_decimals(row[column]) for row in before}
    is_used = column in (used if measured is None else measured)
    is_number = re.fullmatch(r"\d+[.,]?\d*", last[column]) is not None
    is_fixed = len(places) == 1 and len(before) == _ROWS
    return is_used and is_number and is_fixed and _decimals(last[column]) < min(places)


def _decimals(cell: str) -> int:
    return len(re.sub(r"^[^.,]*[.,]?", "", cell))


def cut_short(item: Item) -> Message:
    """The warning for a text that stops in the middle of a row."""
    return _(
        "{file} stops in the middle of its last row, which is left out. If the download was cut "
        "short, later rows are missing too.",
        file=item.name,
    )
