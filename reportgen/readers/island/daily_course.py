"""Signs of a wrong time zone: sunshine at night, or a demand that peaks while people sleep."""

import numpy as np
import pandas as pd

from reportgen.config.fields import time_zone
from reportgen.readers.island.clocks import DAY, HOUR
from reportgen.readers.island.hourly import Rows
from reportgen.readers.island.notes import Notes
from reportgen.waves.theory import Array

# Our assumptions. Clouds and the bearing of panels move the middle of a day's output by under an
# hour, and a country's clocks may be another hour and a half from the sun.
MOST_HOURS_FROM_NOON, _MOST_BY_THE_CLOCK = 1.5, 3.0
_LEAST_FOCUS = 0.35  # of sunshine round its middle: 0.8 in the tropics, and 0 if it never sets
_NO_PEAK, _NO_TROUGH = (1, 5), (15, 21)  # the local hours in which a demand has neither
_LEAST_SWING = 1.1  # a day's highest demand over its lowest, under which it has no course


def hours_from_noon(sun: Rows, lon: float) -> float:
    """How long after the sun's noon the middle of the sunshine is."""
    return float(np.angle(_middle(sun, _solar_hour(sun, lon))) * 12 / np.pi)


def check_sun(sun: Rows, notes: Notes, lon: float | None, zone: str | None) -> None:
    """Warn of sunshine at the wrong hours, by the longitude or else the demand's time zone."""
    if len(sun.time) < 24 or not sun.values.any():
        return
    hour = _clock_hour(sun, zone or "UTC") if lon is None else _solar_hour(sun, lon)
    middle = _middle(sun, hour)
    late = float(np.angle(middle) * 12 / np.pi)
    if abs(middle) < _LEAST_FOCUS:
        notes.warn("The sun shines by night nearly as much as by day. Is it the right column?")
    elif lon is None and zone is None:
        return
    elif abs(late) > (_MOST_BY_THE_CLOCK if lon is None else MOST_HOURS_FROM_NOON):
        notes.warn(
            "The sunshine is centred on {hour:02d}:00 local time, so the sun shines at night. The "
            "time zone is probably wrong by about {hours:.0f} hours: check {block}.timezone.",
            hour=round(12 + late) % 24,
            hours=abs(late),
            block=notes.block,
        )


def check_demand(demand: Rows, notes: Notes, zone: str) -> None:
    """Warn of a demand that peaks at night, by the sun or else by the demand's own clocks."""
    position = notes.position
    hour = _solar_hour(demand, position[1]) if position else _clock_hour(demand, zone)
    course = pd.Series(demand.values).groupby(hour.astype(int)).mean()
    if len(course) < 24 or course.max() < _LEAST_SWING * course.min():
        return
    peak, trough = int(course.argmax()), int(course.argmin())
    if _NO_PEAK[0] <= peak < _NO_PEAK[1] or _NO_TROUGH[0] <= trough < _NO_TROUGH[1]:
        notes.warn(
            "The demand peaks at {peak:02d}:00 and is lowest at {trough:02d}:00 local time. The "
            "time zone is probably wrong: check {block}.timezone.",
            peak=peak,
            trough=trough,
            block=notes.block,
        )


def _middle(sun: Rows, hour: Array) -> complex:
    """The circular mean of the hours, weighted by sunshine. An angle of zero is noon."""
    return complex(np.average(np.exp(1j * np.pi * (hour - 12) / 12), weights=sun.values))


def _solar_hour(hours: Rows, lon: float) -> Array:
    """The solar time at the middle of each hour."""
    return np.asarray((hours.time.astype(int) % DAY / HOUR + 0.5 + lon / 15) % 24)


def _clock_hour(hours: Rows, zone: str) -> Array:
    local = pd.DatetimeIndex(hours.time, tz="UTC").tz_convert(time_zone(zone))
    return np.asarray((local.hour + local.minute / 60 + 0.5) % 24)
