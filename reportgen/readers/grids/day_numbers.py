"""Times in NetCDF that are MATLAB's day numbers or Unix seconds, and have no unit of CF's."""

import re
from typing import Any

import numpy as np
import xarray as xr

from reportgen.readers.names import identify

_MATLAB = re.compile(r"datenum|matlab|serial da(te|y)|^days? since (0+-0?[01]-0+\b|jan\w* 0,? 0+)")
_UNIX = re.compile(r"unix|posix")
_DAY_OF_1970 = 719_529
_DAYS_1900_TO_2100 = (693_962, 767_011)


def undecodable(header: Any) -> dict[str, bool]:
    """The names of such variables in a netCDF4 file, and whether each counts days.

    There are none if the file also has times in CF's units, which go first.
    """
    found = {}
    for name, variable in header.variables.items():
        if variable.ndim != 1 or np.dtype(variable.dtype).kind not in "fiu" or not variable.size:
            continue
        units = str(getattr(variable, "units", "")).strip().lower()
        if _MATLAB.search(units) or (_UNIX.search(units) and " since " not in units):
            found[name] = bool(_MATLAB.search(units))
        elif " since " in units and variable.size > 1:
            return {}
        elif units in ("", "d", "day", "days") and identify(name).quantity == "time":
            ends = np.ma.filled(variable[[0, -1]].astype(float), np.nan)
            if ((ends >= _DAYS_1900_TO_2100[0]) & (ends < _DAYS_1900_TO_2100[1])).all():
                found[name] = True
    return found


def decode(dataset: xr.Dataset, in_days: dict[str, bool]) -> None:
    """Turn those variables into times, to the nearest second."""
    for name, is_days in in_days.items():
        numbers = dataset[name].values.astype(float)
        seconds = np.rint((numbers - _DAY_OF_1970) * 86400 if is_days else numbers)
        known = np.abs(seconds) < 9e9  # what nanoseconds can hold
        times = np.where(known, seconds, 0).astype("int64").astype("M8[s]").astype("M8[ns]")
        dataset[name] = dataset[name].dims, np.where(known, times, np.datetime64("NaT", "ns"))
