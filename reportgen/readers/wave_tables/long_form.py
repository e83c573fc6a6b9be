"""Tables with one row for each value, as Copernicus Marine's in-situ CSV has."""

import numpy as np
import pandas as pd

from reportgen.readers.archives import Item
from reportgen.readers.names import METRES, WAVE_QUANTITIES, Identify, unit_of
from reportgen.readers.tables.parsing import Table
from reportgen.readers.wave_tables.wave_table import text_table
from reportgen.words import _, _n


def long_table(
    item: Item, text: str, identify: Identify, warnings: list[str] | None = None
) -> Table | None:
    """The table with a column for each variable, or None if it is not in that form."""
    table = text_table(item, text, identify, "value")
    if table is None:
        return None
    table.keep_as_written([identify(name).quantity for name in table.names].index("value"))
    return widened(table, identify, warnings)


def widened(table: Table, identify: Identify, warnings: list[str] | None = None) -> Table | None:
    """A table of variables and values with a column for each variable. None if it has no Hs."""
    loaded = [n for n in range(len(table.names)) if n in table.frame]
    meanings = {n: identify(table.names[n]).quantity for n in loaded}
    found = {quantity: n for n, quantity in reversed(meanings.items())}
    if not {"variable", "value", "time"} <= found.keys():
        return None
    variables = table.texts(found["variable"])
    wanted = [name for name in variables.unique() if identify(name).quantity in WAVE_QUANTITIES]
    if not any(identify(name).quantity == "hs" for name in wanted):
        return None
    keys = [n for n, quantity in meanings.items() if quantity in ("time", "hour", "minute")]
    keys += [found[key] for key in ("station", "lat", "lon") if key in found]
    wide = table.frame[variables.isin(wanted)].drop_duplicates(keys)[keys]
    lines, names = wide.index, [table.names[n] for n in keys]
    units = [table.units[n] for n in keys]
    values = pd.Series(table.numbers(found["value"])[0], table.frame.index)
    for name in wanted:
        its = variables == name
        rows = _once_each(table.frame[its], values[its], keys, name, warnings)
        unit = _unit(table, found["units"], its & values.notna(), name) if "units" in found else ""
        for key, label in (("value", name), ("flag", f"{name}_QC")):
            if key in found:
                column = rows[[*keys, found[key]]].rename(columns={found[key]: label})
                wide = wide.merge(column, "left", keys)
                names, units = [*names, label], [*units, unit]
    wide.index, wide.columns = lines, range(len(names))
    return Table(table.item, names, units, wide, table.preamble, table.ragged)


def _once_each(
    rows: pd.DataFrame, values: pd.Series, keys: list[int], name: str, warnings: list[str] | None
) -> pd.DataFrame:
    """The first row of each time that has a value."""
    rows = rows.iloc[np.argsort(values.isna().to_numpy(), kind="stable")]
    distinct = rows[keys].assign(value=values).dropna(subset="value").drop_duplicates()
    if warnings is not None and (count := int(distinct.duplicated(keys).sum())):
        warning = _n(
            "{name} has a second value for the same time in {count} row. The first is used.",
            "{name} has a second value for the same time in {count} rows. The first is used.",
            count,
            name=name[:60],
        )
        warnings.append(warning)
    return rows.drop_duplicates(keys)


def _unit(table: Table, column: int, rows: pd.Series, name: str) -> str:
    """The one unit of a variable."""
    stated = [unit for unit in table.texts(column)[rows].unique() if unit]
    if len(lengths := sorted({str(unit_of(unit)) for unit in stated} & METRES.keys())) > 1:
        problem = _("'{column}' mixes {units:list}. Use one unit.", column=name[:60], units=lengths)
        raise table.item.error(problem)
    return str(stated[0]) if stated else ""
