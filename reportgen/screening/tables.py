"""The cells as CSV, GeoJSON and CF NetCDF."""

import csv
import io
import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr

from reportgen.analysis.coast.cells import Screening
from reportgen.version import __version__
from reportgen.words.escaping import for_spreadsheets, no_formula

NAMES = ("screen.csv", "screen.geojson", "screen.nc")
_FIGURES = 10  # significant ones, in text
# Each column's description and its unit in UDUNITS. A flag has none.
_COLUMNS = {
    "lat": ("latitude", "degrees_north"),
    "lon": ("longitude", "degrees_east"),
    "distance_to_shore_km": ("distance to the nearest coast", "km"),
    "depth_m": ("water depth, where the grid gives it", "m"),
    "mean_power_kw_m": ("mean wave power", "kW m-1"),
    "power_low_kw_m": ("low end of the range of the mean wave power", "kW m-1"),
    "power_high_kw_m": ("high end of the range of the mean wave power", "kW m-1"),
    "month_ratio": ("mean power of the strongest month over that of the calmest", "1"),
    "cov": ("coefficient of variation of wave power", "1"),
    "storm_hs_m": ("cautious 50-year significant wave height", "m"),
    "access_share": ("share of the time in weather windows", "1"),
    "capacity_factor": ("capacity factor of {device}, before losses", "1"),
    "lcoe_per_mwh": ("levelised cost of energy of {device}, in {currency}", "MW-1 h-1"),
    "cost_is_lower_bound": ("so far from the shore that the cost is a lower bound", None),
    "outside_design_depth": ("depth known to be outside the design range of {device}", None),
    "covers_year": ("record has a week or more of every calendar month", None),
    "low_confidence": ("a full report would put low confidence in the wave figures", None),
    "record_warning": ("there is a warning about the wave record", None),
    "storm_warning": ("there is a warning about the 50-year height", None),
    "cost_warning": ("there is a warning about the output or the cost of {device}", None),
    "recent_kw_m": (
        "mean wave power of the recent years, where the record is not steady",
        "kW m-1",
    ),
    "share": ("mean wave power over that at the position of the wave data", "1"),
    "share_error": ("standard uncertainty of the share", "1"),
    "misses_seas": ("open to seas that land hides from the wave data", None),
    "excluded": ("in an area that is kept off the shortlist", None),
}
_OFFSHORE = ("cov", "storm_hs_m", "access_share")  # a coast's spots all have the record's own
_STANDARD_NAMES = {"lat": "latitude", "lon": "longitude"}


def table_files(screening: Screening) -> dict[str, bytes]:
    """The three files, by name. The same cells give the same bytes."""
    return dict(zip(NAMES, (_csv(screening), _geojson(screening), _netcdf(screening)), strict=True))


def _columns(screening: Screening) -> dict[str, Any]:
    """The columns that this screen has."""
    found = {name: getattr(screening.cells, name) for name in _COLUMNS}
    return {name: values for name, values in found.items() if values is not None}


def _rows(screening: Screening) -> Iterator[dict[str, Any]]:
    columns = _columns(screening)
    for index, warnings in enumerate(screening.cells.warnings):
        row = {name: _plain(column[index].item()) for name, column in columns.items()}
        yield row | {"warnings": " ".join(warnings)}


def _plain(value: float | bool) -> float | bool | None:
    if isinstance(value, bool):
        return value
    return float(f"{value:.{_FIGURES}g}") if math.isfinite(value) else None


def _csv(screening: Screening) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow([*_columns(screening), "warnings"])
    for row in _rows(screening):
        row["warnings"] = no_formula(row["warnings"])
        writer.writerow(json.dumps(v) if isinstance(v, bool) else v for v in row.values())
    return for_spreadsheets(out.getvalue())


def _geojson(screening: Screening) -> bytes:
    features = (
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [row["lon"], row["lat"]]},
            "properties": row,
        }
        for row in _rows(screening)
    )
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    return f'{{"type": "FeatureCollection", "features": [\n{lines}\n]}}\n'.encode()


def _netcdf(screening: Screening) -> bytes:
    """The cells as classic NetCDF, which holds no time of writing and no library's version."""
    words = {"device": screening.device_name, "currency": screening.settings.economics.currency}
    variables = {}
    for name, values in _columns(screening).items():
        description, unit = _COLUMNS[name]
        if screening.coast and name in _OFFSHORE:
            description += ", offshore at the position of the wave data"
        attrs: dict[str, Any] = {"long_name": description.format(**words)}
        if unit:
            attrs["units"] = unit
        else:
            values = values.astype(np.int8)
            attrs |= {"flag_values": np.array([0, 1], np.int8), "flag_meanings": "no yes"}
        if name in _STANDARD_NAMES:
            attrs["standard_name"] = _STANDARD_NAMES[name]
        fill = np.nan if unit and name not in _STANDARD_NAMES else None
        variables[name] = xr.Variable("cell", values, attrs, {"_FillValue": fill})
    about = {
        "Conventions": "CF-1.8",
        "title": screening.settings.name,
        "source": ", ".join(f"{file.name} ({file.size_bytes} bytes)" for file in screening.sources),
        "history": f"reportgen {__version__} screen",
        "time_coverage_start": screening.start is not None and f"{screening.start}Z",
        "time_coverage_end": screening.end is not None and f"{screening.end}Z",
        "comment": "\n".join((*screening.warnings, *screening.assumptions)),
    }
    dataset = xr.Dataset(variables, attrs={key: str(text) for key, text in about.items() if text})
    return bytes(dataset.set_coords(["lat", "lon"]).to_netcdf(engine="scipy"))
