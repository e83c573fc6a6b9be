"""Forecasts, whose values stand at the time of their run plus a lead."""

import numpy as np
import xarray as xr

_LEAD_NAMES = ("step", "lead", "leadtime", "lead_time", "forecast_period", "forecast_hour")
_RUN_NAMES = ("reftime", "reference_time", "forecast_reference_time", "init_time", "run_time")
_HOURS = {"d": 24.0, "h": 1.0, "m": 1 / 60, "s": 1 / 3600}
_UNITS = {"d", "day", "h", "hr", "hour", "min", "minute", "s", "sec", "second"}


def is_run_time(time: xr.DataArray) -> bool:
    """Whether a variable of times gives the starts of runs."""
    return time.attrs.get("standard_name") == "forecast_reference_time" or time.name in _RUN_NAMES


def stated_lead(dataset: xr.Dataset, subject: xr.DataArray) -> xr.DataArray | None:
    """The hours ahead of a variable's values, where another variable gives them."""
    for name, variable in dataset.variables.items():
        is_lead = variable.attrs.get("standard_name") == "forecast_period"
        is_lead |= str(name).lower() in _LEAD_NAMES
        if not (is_lead and set(variable.dims) <= set(subject.dims)):
            continue
        if variable.dtype.kind == "m":
            return dataset[name] / np.timedelta64(3600, "s")
        unit = str(variable.attrs.get("units", "h" if "hour" in str(name) else "")).strip().lower()
        if variable.dtype.kind in "fiu" and {unit, unit.removesuffix("s")} & _UNITS:
            return dataset[name].astype(float) * _HOURS[unit[0]]
    return None


def lead_hours(
    dataset: xr.Dataset, subject: xr.DataArray, time: xr.DataArray
) -> xr.DataArray | None:
    """The hours ahead at each of the times, or None if they are not a forecast's."""
    lead = stated_lead(dataset, subject)
    if lead is None and time.dtype.kind == "M":
        names = (n for n, v in dataset.variables.items() if v.dtype.kind == "M" and n != time.name)
        others = (dataset[name] for name in names)
        fitting = (other for other in others if set(other.dims) <= set(time.dims))
        run = next((t for t in fitting if is_run_time(t) or t.ndim < time.ndim > 1), None)
        lead = None if run is None else (time - run) / np.timedelta64(3600, "s")
    if lead is None or not set(lead.dims) <= set(time.dims):
        return None
    return lead.broadcast_like(time).transpose(*time.dims)
