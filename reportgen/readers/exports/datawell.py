"""A Datawell Waverider's history of spectral parameters (.his), which has no header line."""

import re

from reportgen.readers.archives import Item
from reportgen.readers.exports import named_columns
from reportgen.readers.exports.named_columns import Conventions, first_rows
from reportgen.readers.piece import Piece, Request
from reportgen.readers.tables.cells import number
from reportgen.words import _

_NAMES = (
    "time", "Tp", "Dirp", "Sprp", "Tz", "Hm0", "TI", "T1", "Tc", "Tdw2", "Tdw1", "Tpc", "nu",
    "eps", "QP", "Ss", "Tref", "Tsea", "Bat",
)  # fmt: skip
_UNITS = {"Hm0": "cm", "Dirp": "deg"}
_FORMAT = Conventions(
    _("Datawell history file"),
    measured=True,
    aliases=dict.fromkeys(_NAMES[6:], "") | {"T1": "Tm01", "Sprp": ""},
    convention="from",
)


def is_history(text: str) -> bool:
    """Whether most rows have a history's width, a time, and its periods in their order."""
    rows = first_rows(text)[1]
    full = [row for row in rows if len(row) in (18, 19) and re.search(r"\d:\d\d", row[0])]
    return len(full) > len(rows) / 2 and sum(map(_periods_fit, full)) >= len(full) / 2


def read_history(item: Item, text: str, request: Request) -> list[Piece] | None:
    """The record, or None if the text is something else."""
    if not is_history(text):
        return None
    table = named_columns.headerless_table(item, text, first_rows(text)[0], _NAMES, _UNITS)
    return [named_columns.read_as(_FORMAT, table, request)]


def _periods_fit(row: list[str]) -> bool:
    """Whether a row's four periods are in the order that any spectrum's moments give them."""
    periods = [number(row[_NAMES.index(name)]) or 0 for name in ("Tc", "Tz", "T1", "TI")]
    return periods[0] > 0 and periods == sorted(periods)
