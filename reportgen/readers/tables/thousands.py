"""Numbers with a mark for thousands: 1 200 and 1,200.5 are plain, but 1,200 may be a decimal."""

import re
from collections.abc import Iterable

from reportgen.readers.tables.cells import number, plain
from reportgen.text import typed_number
from reportgen.words import Message, _

DOUBTFUL = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}([.,\s'’]\d{3})+([.,]\d+)?")


def grouped_number(cell: str) -> float | None:
    """The value of a cell, whose thousands may be marked in a way that leaves no doubt."""
    value = number(cell)
    if value is None and _GROUPS.fullmatch(cell := plain(cell)):
        return number(typed_number(cell))
    return value


def doubtful(cells: Iterable[str], most: float = float("inf")) -> list[str]:
    """The cells of a column, such as 1,200 or 1.200, whose mark may be one for thousands.

    It is a decimal mark if another cell shows that, as 0,25 does, or if a value would otherwise
    pass the `most` that the column can hold.
    """
    distinct = list(dict.fromkeys(cells))
    found = []
    for mark in ",.":
        marked = [x for x in distinct if re.fullmatch(rf"[+-]?[\d\s'’]*[{mark}]\d+", x)]
        if all(DOUBTFUL.fullmatch(x) and abs(int(x.replace(mark, ""))) <= most for x in marked):
            found += marked
    return found


def in_doubt(cell: str, column: str) -> Message:
    """Why a cell is refused."""
    return _(
        "'{cell}' in column '{column}' could be a decimal or thousands. Remove the marks for "
        "thousands, or write two or four decimals.",
        cell=cell,
        column=column[:60],
    )


def read_as_thousands(example: str) -> Message:
    """The note that doubtful cells were taken for thousands."""
    return _("Numbers such as {example} are read as thousands.", example=example)
