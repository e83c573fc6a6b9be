"""Invent a year of demand and sun, and three of wind, for the example of the made-up island.

The wind rises and falls with the example's real waves, a few hours ahead of them. Run this from
the project's root.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

DATA = Path("sites/data")
LATITUDE = np.radians(67.1)


def weather(random: np.random.Generator, rows: int, lasting_rows: float) -> np.ndarray:
    """Standard normal noise that changes slowly."""
    memory = np.exp(-1 / lasting_rows)
    return np.asarray(lfilter([np.sqrt(1 - memory**2)], [1, -memory], random.normal(size=rows)))


def main() -> None:
    """Write one table, whose demand and sunlight are blank but for its last year."""
    random = np.random.default_rng(27)
    time = pd.date_range("1977-01-01", "1979-12-31 23:00", freq="h", tz="UTC")
    hour, rows = time.hour.to_numpy() + 0.5, len(time)
    winter = np.cos(2 * np.pi * (time.day_of_year.to_numpy() + 10) / 365.25)
    waking = np.exp(-(((hour - 10) / 4) ** 2)) + 1.2 * np.exp(-(((hour - 18.5) / 3) ** 2))
    demand = 12_000 * (1 + 0.15 * winter) * (1 + 0.4 * waking + 0.02 * weather(random, rows, 30))
    tilt, angle = np.radians(-23.44 * winter), np.radians(15 * (hour - 12))
    height = np.sin(LATITUDE) * np.sin(tilt) + np.cos(LATITUDE) * np.cos(tilt) * np.cos(angle)
    sunlight = 1000 * np.maximum(height, 0) / (1 + np.exp(weather(random, rows, 20) - 0.2))
    waves = pd.read_csv(DATA / "nora10.csv.gz", index_col="time", parse_dates=True)["Hs (m)"]
    coming = waves.reindex(time + pd.Timedelta(hours=4)).interpolate().bfill().to_numpy()
    wind = np.maximum(4.6 * coming**0.6 + 2.6 * weather(random, rows, 14), 0)
    table = pd.DataFrame({"demand_kw": demand.round(-2), "sunlight": sunlight.round(-1)}, time)
    table = table[time.year == time.year[-1]].astype("Int64").reindex(time)
    table["wind_speed"] = wind.round(1)
    table.to_csv(
        DATA / "made-up-island.csv.gz",
        index_label="time",
        date_format="%Y-%m-%dT%H:%MZ",
        compression={"method": "gzip", "mtime": 0},
    )


if __name__ == "__main__":
    main()
