"""The hourly output of each kW of sun or wind, from whatever its files hold."""

import re
from typing import cast

import numpy as np
import pandas as pd

from reportgen.config.island import Output, Sun, TimeColumn, Wind
from reportgen.errors import InputError
from reportgen.readers.archives import Item
from reportgen.readers.island import conversion, daily_course, models, plausible
from reportgen.readers.island.columns import FileColumn, files_of, read_column
from reportgen.readers.island.hourly import Rows, hourly_means, joined, without_short_gaps
from reportgen.readers.island.notes import Notes
from reportgen.readers.piece import LatLon, Request, some
from reportgen.readers.tables.labels import spellings
from reportgen.readers.tables.timed import value_columns
from reportgen.readers.wind import speed_unit
from reportgen.text import fold
from reportgen.waves.island import Origin
from reportgen.waves.theory import Array

AIR_C = 25.0  # where no temperature is given
_AIR = re.compile(r"(t2m|(air.?)?temp(erature)?(.?air)?)[ _(\[]*((°|deg ?)?c[)\]]?)?")
_HOTTEST_CLIMATE_C = 36  # a column that is usually above this is in another unit
_MOST_WITHOUT_AIR = 0.01  # of the hours, before that is worth a note
_MOST_SCALING = 1.6  # beyond this factor either way, `mean` is queried; our assumption


def read_output(settings: Sun | Wind, notes: Notes, demand_zone: str | None) -> tuple[Rows, Origin]:
    """Hourly means of the output for each kW, and what the files held."""
    parts: list[Rows] = []
    air: list[Rows] = []
    origin: Origin = "plant" if settings.capacity_kw else "per_kw"
    capacity, is_sunlight = settings.capacity_kw, settings.weather_setting == "unit"
    for item in files_of(notes):
        own, zone, unit = cast(Output, settings), None, "kw"
        if download := models.recognise(item, settings.sheet):
            own, zone, unit = _for_download(settings, download, item, notes), "UTC", download.unit
            origin, capacity = download.origin, own.capacity_kw
        parts.append(_values(read_column(item, own, notes, zone), own, unit, notes))
        air += _air_beside(item, own, notes, zone) if is_sunlight else []
    rows = joined(parts, notes)
    if isinstance(settings, Wind) and settings.height_m:
        return from_speeds(rows, settings.height_m, notes), "speeds"
    if is_sunlight:
        rows = plausible.sunlight(rows, notes)
    else:
        rows = plausible.per_kw(rows, notes, capacity)
    hours = without_short_gaps(hourly_means(rows), notes)
    if isinstance(settings, Sun):
        daily_course.check_sun(hours, notes, notes.position and notes.position[1], demand_zone)
    if is_sunlight:
        return from_sunlight(hours, air, notes.position, notes), "sunlight"
    return hours, origin


def _air_beside(item: Item, settings: Output, notes: Notes, zone: str | None) -> list[Rows]:
    """The air's temperature, if a column beside the sunlight is plainly that, in °C."""
    names = value_columns(item, lambda name: _AIR.fullmatch(fold(name)), Request(settings.reading))
    if len(names) != 1:
        return []
    try:
        named = settings.model_copy(update={"column": names[0]})
        rows = read_column(item, named, Notes(notes.site, notes.key), zone).rows
    except InputError:  # the sunlight will do without it
        return []
    if not np.nanmedian(rows.values) < _HOTTEST_CLIMATE_C:
        return []
    notes.assume("The air's temperature is read from “{column}”, in °C.", column=some(names))
    return [rows]


def _for_download(settings: Output, download: models.Download, item: Item, notes: Notes) -> Output:
    """The settings, with what the service's file implies."""
    plausible.check_place(download.position, notes)
    implied: dict[str, object] = {}
    if not settings.columns.time:
        implied = {"timezone": None, "columns": TimeColumn(time="time")}
    if settings.weather_setting:
        return settings.model_copy(update=implied)
    if download.source not in (None, notes.key):
        raise item.error(
            f"this {download.service} file is for the {download.source}, and is named under "
            f"{notes.block}."
        )
    name = settings.column or download.column
    request = Request(settings.reading)
    found = value_columns(item, lambda label: fold(name) in spellings(label), request)
    if not (settings.column or found):
        raise item.error(
            f"this {download.service} file has no hourly column '{name}'. Download the hourly "
            "output of a plant, which in PVGIS is 'Hourly data' with 'PV power' ticked."
        )
    if not (capacity := settings.capacity_kw or download.capacity_kw):
        raise notes.refuse(f"{item.name} does not say how large its plant is.", "capacity_kw: SIZE")
    notes.assume(
        "The output is that which {service} gives for a plant of {size:,.10g} kW.",
        service=download.service,
        size=capacity,
    )
    return settings.model_copy(update=implied | {"column": name, "capacity_kw": capacity})


def _values(column: FileColumn, settings: Output, unit: str, notes: Notes) -> Rows:
    """Output for each kW, sunlight as it is, or speeds in m/s."""
    rows, label = column.rows, some([column.label])
    if settings.capacity_kw:
        rows = column.in_kw(column.power_unit or unit)
        return Rows(rows.time, rows.values / settings.capacity_kw)
    if settings.weather_setting == "height_m":
        if not (factor := speed_unit(column.label, column.unit_cell)[1]):
            notes.assume("The speeds in “{column}” are taken to be in m/s.", column=label)
        return Rows(rows.time, rows.values * (factor or 1))
    if not settings.weather_setting and column.power_unit in ("mw", "mwh"):
        raise notes.refuse(f"'{label}' is the output of a whole plant.", "capacity_kw: SIZE")
    return rows


def from_speeds(rows: Rows, height_m: float, notes: Notes) -> Rows:
    """Hourly output from wind speeds.

    Each row is converted before the hour's mean is taken, since the power curve is not straight.
    """
    rows = plausible.speeds(rows, notes)
    notes.assume(
        "Speeds at {height:g} m are carried to a hub at {hub:g} m with an exponent of {shear:g}, "
        "and through the curve of a class II turbine. Losses take {loss:.0%}.",
        height=height_m,
        hub=conversion.HUB_M,
        shear=conversion.SHEAR,
        loss=1 - conversion.TURBINE_YIELD,
    )
    output = Rows(rows.time, conversion.wind_per_kw(rows.values, height_m))
    return without_short_gaps(hourly_means(output), notes)


def from_sunlight(hours: Rows, air: list[Rows], position: LatLon | None, notes: Notes) -> Rows:
    """Hourly output from the mean sunlight on level ground, and any rows of air temperature."""
    if position is None:
        raise notes.refuse(
            "sunlight becomes output only at a known place. At the top of the site file, add "
            "'position: {lat: 14.9, lon: -23.8}'."
        )
    notes.assume(
        "Sunlight on the ground is carried to panels that face the equator at a tilt of "
        "{tilt:.0f}°. Losses other than from heat take {loss:.0%}.",
        tilt=conversion.tilt_deg(position[0]),
        loss=1 - conversion.PANEL_YIELD,
    )
    air_c = _air_at(hours, air)
    if np.isnan(air_c).mean() > _MOST_WITHOUT_AIR:
        notes.assume("Where no temperature is given, the air is at {air:g} °C.", air=AIR_C)
    air_c = np.nan_to_num(air_c, nan=AIR_C)
    return Rows(hours.time, conversion.sun_per_kw(hours.time, hours.values, air_c, position))


def _air_at(hours: Rows, air: list[Rows]) -> Array:
    """The mean temperature in each hour, or NaN."""
    if not air:
        return np.full(len(hours.time), np.nan)
    rows = pd.concat(pd.Series(part.values, part.time.astype("M8[h]")) for part in air)
    means = rows[rows.between(*plausible.AIR_C)].groupby(level=0).mean()
    return np.asarray(means.reindex(pd.DatetimeIndex(hours.time)))


def scaled(values: Array, mean: float, notes: Notes) -> Array:
    """The values scaled to reach a given mean after each hour is cut to the capacity."""
    from scipy.optimize import brentq

    def excess(factor: float) -> float:
        return float(np.minimum(factor * values, 1).mean() - mean)

    if excess(100) <= 0:
        raise notes.refuse(
            f"no scaling brings the mean output from {values.mean():.3g} to {mean:g} for each kW. "
            "Write 'mean' as a capacity factor, such as 0.19 or 19%."
        )
    factor = float(brentq(excess, 0, 100))
    said = {"before": float(values.mean()), "after": mean}
    if 1 / _MOST_SCALING <= factor <= _MOST_SCALING:
        notes.assume("The mean output is scaled from {before:.1%} to {after:.1%}.", **said)
    else:
        notes.warn(
            "The mean output is scaled from {before:.1%} to {after:.1%}, which is a large change. "
            "Check {block}.mean, and that the series is for this place.",
            block=notes.block,
            **said,
        )
    return np.asarray(factor * values)
