"""An island's demand, as its utility keeps it."""

import numpy as np
import pandas as pd

from reportgen.config.island import Demand
from reportgen.readers.island import daily_course
from reportgen.readers.island.columns import FileColumn, files_of, read_column
from reportgen.readers.island.hourly import Rows, hourly_means, joined, without_short_gaps
from reportgen.readers.island.notes import Notes
from reportgen.readers.piece import some

# Our assumptions.
_MOST_HOURS_FROM_UTC = 1.5  # by the sun; farther away, times without a zone are not taken as UTC
_SPIKE = 4  # times the demand that is passed in one row of a hundred
_OTHER_UNIT = 100  # one day's typical demand over another's
_MOST_NEGATIVE = 0.02  # of the rows
_STUCK_HOURS = 72


def read_demand(settings: Demand, notes: Notes) -> tuple[Rows, str]:
    """Hourly means in kW, and the zone of the clocks."""
    columns = [read_column(item, settings, notes) for item in files_of(notes)]
    zone = _zone(columns, notes)
    rows = joined([_in_kw(column, settings.unit, notes) for column in columns], notes)
    _require_one_demand(rows, notes)
    hours = without_short_gaps(hourly_means(_without_faults(rows, notes)), notes)
    _check_stuck(hours, notes)
    daily_course.check_demand(hours, notes, zone)
    return hours, zone


def _zone(columns: list[FileColumn], notes: Notes) -> str:
    if all(column.zone for column in columns):
        return str(columns[0].zone)
    if notes.position and abs(hours := notes.position[1] / 15) > _MOST_HOURS_FROM_UTC:
        raise notes.refuse(
            "the times carry no time zone, and a wrong one would set the demand against the sun "
            "of other hours. Give an offset or UTC, or a name if the clocks change for the summer.",
            f'timezone: "{round(hours):+03d}:00"',
            "timezone: Region/City",
        )
    notes.warn("No time zone is given, so the times are taken as UTC. Set island.demand.timezone.")
    return "UTC"


def _in_kw(column: FileColumn, setting: str | None, notes: Notes) -> Rows:
    stated = column.power_unit
    if not (unit := setting or stated):
        raise notes.refuse(
            f"column '{some([column.label])}' of {column.table.item.name} states no unit. kWh and "
            "MWh are the energy of each step.",
            *(f"unit: {unit}" for unit in ("kW", "MW", "kWh", "MWh")),
        )
    rows = column.in_kw(unit)
    if stated and not np.allclose(column.in_kw(stated).values, rows.values, equal_nan=True):
        notes.warn(
            "The site file gives the unit {unit}, which was used, but the column “{column}” "
            "states another.",
            unit=unit,
            column=some([column.label]),
        )
    if "h" in unit:
        notes.assume("The values are the energy of each step, and are converted to mean power.")
    return rows


def _require_one_demand(rows: Rows, notes: Notes) -> None:
    """Refuse a meter's running total, a net flow, and a change of unit."""
    values = rows.values[np.isfinite(rows.values)]
    if not (values > 0).any():
        raise notes.refuse("no value is above zero. Name the column of the demand.", "column: NAME")
    if (values < 0).mean() > _MOST_NEGATIVE:
        raise notes.refuse(
            f"{(values < 0).mean():.0%} of the values are negative. Give the whole demand, before "
            "any sun or wind is taken from it, and leave missing values blank."
        )
    change = np.diff(values)
    if len(change) > 48 and (change < 0).mean() < 0.01 and (change > 0).mean() > 0.5:
        raise notes.refuse(
            "the values only rise, as a meter's running total does. Give the difference between "
            "each reading and the one before, with 'unit: kWh'."
        )
    positive = pd.Series(rows.values, rows.time)[rows.values > 0]
    weeks = positive.groupby(positive.index.to_numpy().astype("M8[W]")).median()
    if weeks.max() > _OTHER_UNIT * weeks.min():
        raise notes.refuse(
            f"the demand is about {weeks.min():,.4g} kW in the week from {str(weeks.idxmin())[:10]}"
            f", and {weeks.max():,.0f} kW in that from {str(weeks.idxmax())[:10]}. Use one unit "
            "throughout."
        )


def _check_stuck(hours: Rows, notes: Notes) -> None:
    """Warn of days on end with one value, in a demand that otherwise changes by the hour."""
    starts = np.flatnonzero(np.append(True, ~np.isclose(hours.values[1:], hours.values[:-1])))
    lengths = np.diff(starts, append=len(hours.values))
    if len(hours.values) and lengths.max() >= _STUCK_HOURS and np.median(lengths) == 1:
        notes.warn(
            "The value does not change for {hours:,} hours from {day:date}, as if the meter had "
            "stuck. Those hours are used. If they are wrong, leave them blank.",
            hours=int(lengths.max()),
            day=hours.time[starts[lengths.argmax()]].item().date(),
        )


def _without_faults(rows: Rows, notes: Notes) -> Rows:
    """The rows without faulty values.

    Zero is a power cut or a meter's fault, unless the supply stops on most days.
    """
    values = rows.values
    day = pd.Series(values, rows.time).groupby(rows.time.astype("M8[D]"))
    is_part_time = ((day.min() == 0) & (day.max() > 0)).mean() > 0.5
    is_off = (day.transform("max").to_numpy() == 0) if is_part_time else values == 0
    is_spike = values > _SPIKE * np.quantile(values[values > 0], 0.99, method="lower")
    faulty = (is_off | is_spike | (values < 0)) & np.isfinite(values)
    if faulty.any():
        notes.warn(
            "Values that are zero, negative or over {factor:d} times the usual peak are taken as "
            "gaps ({rows:,} in all, the first on {day:date}).",
            factor=_SPIKE,
            rows=int(faulty.sum()),
            day=rows.time[faulty][0].item().date(),
        )
    return Rows(rows.time, np.where(faulty, np.nan, values))
