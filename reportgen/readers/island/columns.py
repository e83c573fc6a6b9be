"""One column of an island's tables, and the unit that its label states."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from reportgen.config.island import Column
from reportgen.readers.archives import Item, unpacked
from reportgen.readers.island.clocks import HOUR, Clock, steps
from reportgen.readers.island.hourly import Rows
from reportgen.readers.island.notes import Notes
from reportgen.readers.piece import Request, quoted, some
from reportgen.readers.tables.parsing import Table, numbered
from reportgen.readers.tables.timed import position_of, read_timed, value_columns
from reportgen.text import fold

_LIKELY_NAMES = {
    "demand": r"load|demand|carga|consum|charge|puissance|potencia",
    "sun": r"(?<![a-z])(pv|fv|ghi|sun|sol)|solar|voltaic|radia",
    "wind": r"wind|wspd|vento|viento|eolic|eolien|(?<![a-z])ws(?![a-z])",
}
# A lone W is a unit only in brackets or as a suffix, since it is also short for "with" or "west".
_POWER_UNIT = re.compile(
    r"(?:[kmg]|\b[kmg] )w(?:[ .]?h)?(?![a-z])|(?<=[(\[])wh?(?=[)\]])|(?<=_)wh?$"
)
# kWh/h is mean power, however long the step is.
_ENERGY_EACH_HOUR = re.compile(r"w[ .]?h[ _]?(/|per|por)[ _]?(hour|hora|hr|h)(?![a-z])")
_HOUR_NAME = re.compile(r"(?i)(h|he|hr|hour|hora)?[ _]?\d\d?(:\d\d){0,2}h?")
_KW = {"w": 1e-3, "kw": 1.0, "mw": 1e3, "gw": 1e6}


@dataclass(frozen=True)
class FileColumn:
    """The column as one file has it."""

    rows: Rows
    table: Table
    label: str
    unit_cell: str  # from a row of units under the header
    zone: str | None  # None where neither the file nor the settings give one

    @property
    def power_unit(self) -> str | None:
        """The unit of power or energy in the label, in lower case. Output for each kW has none."""
        text = fold(f"{self.label} ({self.unit_cell})" if self.unit_cell else self.label)
        text = _ENERGY_EACH_HOUR.sub("w", text)
        found = [re.sub("[^a-z]", "", unit) for unit in _POWER_UNIT.findall(text)]
        return found[-1] if found and not re.search(r"(per|/)[ _]?([kmg]?w|m)", text) else None

    def in_kw(self, unit: str) -> Rows:
        """Mean power, from a unit of power or from the energy of each step."""
        kw = self.rows.values * _KW[unit.lower().removesuffix("h")]
        return Rows(self.rows.time, kw * HOUR / steps(self.rows.time) if "h" in unit else kw)


def files_of(notes: Notes) -> Iterator[Item]:
    """The files that a block names, with each archive replaced by its members."""
    with unpacked(notes.files) as items:
        yield from items


def read_column(item: Item, settings: Column, notes: Notes, zone: str | None = None) -> FileColumn:
    """The column that the settings name, or the only one there is. `zone` is the default."""
    request = Request(settings.reading, notes.block)
    name = settings.column or _only_column(item, request, notes)
    clock = Clock(settings.stamps, zone)
    table, piece = read_timed(item, [name], request, clock)
    notes.take(piece)
    column = position_of(item, request, name, numbered(table.names), "column")
    values = np.where(np.isinf(piece.values[name]), np.nan, piece.values[name])
    rows = Rows(piece.time, values)
    return FileColumn(rows, table, table.names[column], table.units[column], clock.zone)


def _only_column(item: Item, request: Request, notes: Notes) -> str:
    def named(test: Callable[[str], object]) -> list[str]:
        return value_columns(item, test, request)

    names = named(lambda name: re.search(_LIKELY_NAMES[notes.key], fold(name))) or named(bool)
    if len(names) == 1:
        notes.assume("The values are read from “{column}”.", column=some(names))
        return names[0]
    if sum(bool(_HOUR_NAME.fullmatch(name)) for name in names) >= 23:
        raise item.error(
            "the table has a row for each day and a column for each hour. Give one row for each "
            "time, with the values in one column."
        )
    problem = "several columns could hold the values."
    if not names:
        problem = "no column has a name with numbers under it."
    raise request.ask(item, problem, *(f"column: {quoted(name)}" for name in names[:6] or ["NAME"]))
