"""Small files of demand, sun and wind, and the reading of a site that names them."""

import json

import numpy as np
import pandas as pd

import reportgen
from helpers import write
from reportgen.readers.island.entry import read_island


def read(folder, position=None, **island):
    site = {"name": "A", "waves": {"sea_state": {"hs_m": 2, "tp_s": 9}}, "island": island}
    if position:
        site["position"] = dict(zip(("lat", "lon"), position, strict=True))
    return read_island(reportgen.load_site(write(folder / "a.yml", json.dumps(site))))


def table(folder, name, time, **columns):
    pd.DataFrame({"time": time, **columns}).to_csv(folder / name, index=False)
    return name


def hours(count=72, start="2021-01-01", step="1h"):
    return pd.date_range(start, periods=count, freq=step)


def load(time, peak=19):
    """A daily course by the clock, which is lowest at 04:00 if it peaks at 19:00."""
    course = np.interp((time.hour - peak + 19) % 24, [0, 4, 10, 19, 24], [6, 5, 8, 10, 6])
    return 100 * course


def daylight(time, noon=12):
    return np.maximum(np.cos((time.hour.to_numpy() + 0.5 - noon) * np.pi / 12), 0).round(3)


def as_series(hourly):
    return pd.Series(hourly.values, hourly.time)
