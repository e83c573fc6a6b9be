"""Open NetCDF and GRIB lazily, and tell what their variables are."""

import dataclasses
import logging
import math
import warnings
from collections.abc import Hashable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import reduce
from typing import Any

import netCDF4
import numpy as np
import xarray as xr

from reportgen import limits
from reportgen.errors import InputError
from reportgen.readers.archives import Item
from reportgen.readers.grids import classic, day_numbers
from reportgen.readers.grids.forecasts import is_run_time, stated_lead
from reportgen.readers.names import WAVE_QUANTITIES, Meaning, fits_unit, identify, unit_of
from reportgen.readers.piece import Piece, Request
from reportgen.readers.tables.date_spellings import NO_TIME, Times
from reportgen.readers.time_zones import Stamps, to_utc
from reportgen.waves.record import PERIODS

Dims = tuple[Hashable, ...]


@contextmanager
def opened(item: Item, earlier: Sequence[xr.Dataset] = ()) -> Iterator[list[xr.Dataset]]:
    """The datasets in a file. Whatever the libraries raise for a damaged one becomes our error.

    Those of an `earlier` opening are used again: xarray reopens their file if it must.
    """
    with ExitStack() as stack, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            found = earlier or (_grib(item) if item.kind == "grib" else [_netcdf(item)])
            yield [stack.enter_context(dataset) for dataset in found]
        except InputError:
            raise
        except MemoryError as error:
            problem = "it is too large for this machine's memory. Save fewer places or years in it."
            raise item.error(problem) from error
        except Exception as error:
            reason = str(error).split("\n")[0].replace(str(item.path), item.name)[:200]
            problem = f"it is damaged, or laid out in a way that cannot be read ({reason})."
            raise item.error(problem) from error


def few_files_open() -> xr.set_options:
    """While many files are in use, keep only the latest open: each has its cache of chunks."""
    return xr.set_options(file_cache_maxsize=4)  # type: ignore[no-untyped-call]


def _netcdf(item: Item) -> xr.Dataset:
    if classic.is_cut_short(item.path):
        raise item.error("the file is cut short. Download it again.")
    with netCDF4.Dataset(item.path) as header:  # xarray loads every axis as it opens a file
        for name, dimension in header.dimensions.items():
            require_within_limit(item, name, len(dimension))
        numbered = day_numbers.undecodable(header)
    dataset = xr.open_dataset(
        item.path, engine="netcdf4", decode_times=not numbered, decode_timedelta=False, cache=False
    )
    day_numbers.decode(dataset, numbered)
    return dataset


def require_within_limit(item: Item, name: Hashable, size: int, most: int | None = None) -> None:
    """Refuse a variable by the size that the header gives, before it is loaded."""
    most = most or limits.ROWS
    if size > most:
        raise item.error(f"over the limit of {most:,} rows: '{name}' has {size:,}.")


def _grib(item: Item) -> list[xr.Dataset]:
    try:
        import cfgrib
    except (ImportError, RuntimeError) as error:
        problem = "reading GRIB needs the 'grib' extra: pip install cfgrib eccodes"
        raise item.error(problem) from error
    logging.getLogger("cfgrib").setLevel(logging.CRITICAL)
    options = {"indexpath": "", "errors": "raise"}
    return list(cfgrib.open_datasets(item.path, backend_kwargs=options, decode_timedelta=False))


def meaning_of(name: str, variable: xr.Variable) -> Meaning:
    """A variable's meaning: by its standard name, its own name or its long name."""
    attrs = {key: str(value) for key, value in variable.attrs.items()}
    own = identify(name)
    standard, long = (identify(attrs.get(key, "")) for key in ("standard_name", "long_name"))
    found = own if own.quantity else standard if standard.quantity else long
    decisive = standard.quantity in ("hs", *PERIODS) and standard.quantity != own.quantity
    decisive |= (own.quantity, standard.quantity) == ("hs", "hmax")
    if decisive or (standard.quantity in WAVE_QUANTITIES and own.quantity not in WAVE_QUANTITIES):
        found = standard
    if (own.quantity, standard.quantity, long.quantity) == ("hs", None, "hmax"):
        found = long
    if (found.quantity in ("tm", "period") or name.lower() == "mwp") and long.quantity in PERIODS:
        found = long
    if found.quantity not in WAVE_QUANTITIES and found.quantity != own.quantity:
        found = standard if standard.quantity in ("lat", "lon") else own
    units = attrs.get("units", "")
    if axis := {"degrees_north": "lat", "degrees_east": "lon"}.get(units):
        found = Meaning(axis) if "bound" not in name and "bnd" not in name else found
    unit = unit_of(units) or own.unit
    if not fits_unit(found.quantity, unit) or "precipitation" in attrs.get("long_name", ""):
        return Meaning()
    # WAVEWATCH III gives these periods of the total sea a standard name for wind waves.
    partial = any(m.partial for m in (own, standard, long)) and name not in ("t0m1", "t01", "t02")
    convention = next((m.convention for m in (standard, long, own) if m.convention), None)
    return dataclasses.replace(found, unit=unit, partial=partial, convention=convention)


def time_of(item: Item, dataset: xr.Dataset, subject: xr.DataArray) -> xr.DataArray:
    """The variable that gives the times of another."""
    found = [
        dataset[name]
        for name, variable in dataset.variables.items()
        if set(variable.dims) <= set(subject.dims)
        if variable.dtype.kind == "M" or "calendar" in variable.encoding
    ]
    if not found:
        raise item.error(
            f"'{subject.name}' has no time axis with units such as 'hours since 1900-01-01' "
            "or in MATLAB's 'datenum', so it is not a time series. If it has times, give them "
            "such a 'units' attribute."
        )
    best = max(
        found, key=lambda t: (t.name == "valid_time", t.ndim, not is_run_time(t), t.name in t.dims)
    )
    require_within_limit(item, best.name, best.size)
    lead = stated_lead(dataset, subject)
    if lead is None or (set(lead.dims) <= set(best.dims) and not is_run_time(best)):
        return best
    if best.name == "valid_time":
        return best
    require_within_limit(item, best.name, math.prod({**best.sizes, **lead.sizes}.values()))
    start = xr.DataArray(as_times(item, best).reshape(best.shape), dims=best.dims)
    ahead = xr.DataArray(np.rint(lead.values * 3600).astype("m8[s]"), dims=lead.dims)
    valid = (start + ahead).rename(f"{best.name} + {lead.name}")
    valid.encoding["calendar"] = best.encoding.get("calendar")
    return valid


def as_times(item: Item, time: xr.DataArray) -> Times:
    """Times to the nearest second."""
    values: Any = time.values.ravel()
    if time.dtype.kind != "M":
        values = np.array([_real_time(value) for value in values], "datetime64[ms]")
    rounded = (values + np.timedelta64(500, "ms")).astype("datetime64[s]")
    return np.where(np.isnat(values), NO_TIME, rounded)


def in_utc(piece: Piece, time: xr.DataArray, request: Request) -> Times:
    """Times in UTC, which they are in unless the site file says otherwise. The piece notes that."""
    return to_utc(Stamps(as_times(piece.item, time)), "UTC", request, piece)


def has_360_days(time: xr.DataArray) -> bool:
    """Whether times are in the calendar of twelve months of 30 days."""
    return str(time.encoding.get("calendar")).lower() == "360_day"


def _real_time(value: Any) -> np.datetime64:
    """A model calendar's time. Years of 360 days are spread over real ones, day by day."""
    if getattr(value, "calendar", None) == "360_day":
        year = np.datetime64(f"{value.year:04d}", "Y")
        length = ((year + 1).astype("M8[D]") - year.astype("M8[D]")).astype(int)
        day = int((value.dayofyr - 0.5) * length / 360)
        seconds = day * 86400 + value.hour * 3600 + value.minute * 60 + value.second
        milliseconds = seconds * 1000 + value.microsecond // 1000
        return np.datetime64(year + np.timedelta64(milliseconds, "ms"))
    try:
        return np.datetime64(value.isoformat(), "ms")
    except (AttributeError, ValueError):  # no time, or 29 February of a year that has none
        return np.datetime64("NaT", "ms")


def join_releases(variable: xr.DataArray) -> xr.DataArray:
    """Final ERA5 where there is any, and the preliminary release after it."""
    if "expver" not in variable.dims:
        return variable
    releases = (variable.isel(expver=n, drop=True) for n in np.argsort(variable["expver"].values))
    return reduce(xr.DataArray.fillna, releases)
