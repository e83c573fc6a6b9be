"""Refuse sunlight, wind speeds and output that are plainly in another unit. Blank lone faults."""

import numpy as np

from reportgen.readers.island.hourly import Rows
from reportgen.readers.island.notes import Notes
from reportgen.readers.piece import LatLon
from reportgen.waves.geography import distance_km
from reportgen.waves.theory import Array

# Our assumptions. The least of each range allows for a sensor's offset, or a plant's own use.
SUNLIGHT_W_M2 = (-50, 1500)
SPEED_M_S = (0, 75)
AIR_C = (-70, 60)
_PER_KW = (-0.1, 1.25)
LEAST_PEAK_W_M2 = 20
_USUAL_SPEED_M_S = (1, 18)
_LEAST_PEAK_PER_KW, _LOW_PEAK_PER_KW = 0.05, 0.3
_MOST_OUTSIDE = 0.01  # the share of rows that may be faults
_FAR_KM = 100


def sunlight(rows: Rows, notes: Notes) -> Rows:
    """Sunlight on level ground, in W/m²."""
    if not LEAST_PEAK_W_M2 <= (peak := _peak(rows.values)) <= SUNLIGHT_W_M2[1]:
        raise notes.refuse(
            f"the sunlight would reach {peak:,.4g} W/m², where a clear noon gives about 1,000. It "
            "is in another unit, or summed over more than an hour."
        )
    return _within(rows, SUNLIGHT_W_M2, notes)


def is_usual_speed(median_m_s: float) -> bool:
    """Whether any place on Earth has such a wind for half of the time."""
    return _USUAL_SPEED_M_S[0] <= median_m_s <= _USUAL_SPEED_M_S[1]


def speeds(rows: Rows, notes: Notes) -> Rows:
    """Wind speeds in m/s."""
    if not is_usual_speed(usual := float(np.nanmedian(rows.values))):
        raise notes.refuse(
            f"the usual wind speed would be {usual:,.3g} m/s, so the column holds something else. "
            "Put any other unit in its name, as in 'wind (km/h)' or 'wind (knots)'."
        )
    return _within(rows, SPEED_M_S, notes)


def per_kw(rows: Rows, notes: Notes, capacity_kw: float | None) -> Rows:
    """Output for each kW, which may be a little over 1."""
    peak = _peak(rows.values)
    if capacity_kw and not _LEAST_PEAK_PER_KW <= peak <= _PER_KW[1]:
        raise notes.refuse(
            f"the output reaches {peak * capacity_kw:,.6g} kW, which does not fit a capacity of "
            f"{capacity_kw:,.10g} kW. Check capacity_kw. If the column is not in kW, put its unit "
            "in its name, as in 'output (MW)'."
        )
    if not _LEAST_PEAK_PER_KW <= peak <= _PER_KW[1]:
        weather = {
            "sun": "unit: W/m2          # for sunlight on level ground",
            "wind": "height_m: 10        # for wind speeds, with their height",
        }
        raise notes.refuse(
            f"the values reach {peak:,.6g}, so they are not the output of one kW, which runs from "
            "0 to about 1.",
            "capacity_kw: SIZE   # for the output of a real plant, with its size",
            weather[notes.key],
        )
    if peak < _LOW_PEAK_PER_KW:
        notes.warn(
            "The output seldom passes {peak:.0%} of the capacity. Check the column, and "
            "{block}.capacity_kw.",
            peak=peak,
            block=notes.block,
        )
    return _within(rows, _PER_KW, notes)


def check_place(position: LatLon | None, notes: Notes) -> None:
    """Warn of a file that is for some other place."""
    if position and notes.position and (km := distance_km(*position, notes.position)) > _FAR_KM:
        notes.warn("The data is for a place {km:,.0f} km from the site.", km=float(km))


def _peak(values: Array) -> float:
    """The highest value, but for lone faults."""
    return float(np.nanquantile(values, 1 - _MOST_OUTSIDE, method="lower"))


def _within(rows: Rows, limits: tuple[float, float], notes: Notes) -> Rows:
    outside = (rows.values < limits[0]) | (rows.values > limits[1])
    if outside.any():
        notes.warn(
            "Impossible values are taken as gaps ({rows:,} in all, the first on {day:date}).",
            rows=int(outside.sum()),
            day=rows.time[outside][0].item().date(),
        )
    return Rows(rows.time, np.where(outside, np.nan, np.maximum(rows.values, 0)))
