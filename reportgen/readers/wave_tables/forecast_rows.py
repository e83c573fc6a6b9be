"""Tables of forecasts, in which a time recurs with several leads."""

import re

import numpy as np
import pandas as pd

from reportgen.readers.piece import LEAD, Piece
from reportgen.readers.tables.parsing import Table
from reportgen.text import fold
from reportgen.waves.calendar import HOUR
from reportgen.waves.theory import Array
from reportgen.words import _


def store_leads(table: Table, column: int, piece: Piece) -> None:
    """Keep each row's lead, and add it to times that are those of the runs.

    Runs are further apart than the leads of one run. Valid times are closer together than the
    leads of one time.
    """
    lead, in_hours = _leads(table, column)
    rows = pd.DataFrame({"time": piece.time, "lead": lead}).dropna().drop_duplicates()
    rows = rows.sort_values(["time", "lead"])
    again = rows["time"].duplicated()
    values = pd.DataFrame({"time": piece.time, "value": next(iter(piece.values.values()), 0)})
    differs = values.dropna().drop_duplicates()["time"].duplicated()
    if not again.any() or differs.sum() <= 0.1 * len(values):
        return
    steps = np.diff(np.unique(rows["time"])) / HOUR
    time_step = np.median(steps) if len(steps) else np.inf
    lead_step = rows["lead"].diff()[again].median()
    is_valid_time = "valid" in fold(piece.columns["time"]) or time_step < lead_step
    is_run_time = time_step > lead_step
    if not (is_valid_time or (is_run_time and in_hours)):
        problem = _(
            "these are forecasts, with several leads in '{lead}' for one time. Add a column "
            "valid_time, with the time that each row is for.",
            lead=table.names[column],
        )
        raise table.item.error(problem)
    if not is_valid_time:
        piece.time = piece.time + pd.to_timedelta(lead, "h").to_numpy().astype("m8[s]")
        piece.assume("Each row stands at its time plus its lead, {lead}.", lead=table.names[column])
    piece.values[LEAD] = lead


def _leads(table: Table, column: int) -> tuple[Array, bool]:
    """The leads, and whether they are known to be hours."""
    values, unreadable, _unit = table.numbers(column)
    if unreadable.any():
        spans = pd.to_timedelta(table.texts(column), errors="coerce")
        return np.asarray(spans / pd.Timedelta(hours=1), float), True
    label = fold(f"{table.names[column]} {table.units[column]}")
    in_hours = bool(re.search(r"hour|(?<![a-z])f?h(rs?)?\b", label))
    return np.where(np.abs(values) < 1e6, values, np.nan), in_hours
