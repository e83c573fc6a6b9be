"""The figures that compare the points of a site."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable

from reportgen.analysis.coast.group import Group
from reportgen.analysis.coast.overview import Overview
from reportgen.analysis.coast.region import Region
from reportgen.analysis.economy.yields import cell_edges
from reportgen.figures.kit import maps
from reportgen.figures.kit.labels import POWER, month_axis, short, zone_name
from reportgen.figures.kit.palette import GREY, INK, ORANGE, SEA, ZONES
from reportgen.figures.kit.plots import colour_bar, heatmap, label_cells, long_form
from reportgen.figures.kit.style import Drawing, canvas, column, legend, present
from reportgen.waves.geography import wrap
from reportgen.waves.theory import Array
from reportgen.words import say, worded


def _height(rows: int, margins: float) -> float:
    return margins + max(rows * (6 if rows < 8 else 4.2), 14)


def _label(point: Overview) -> str:
    return (
        say("{name} (open sea)", name=short(point.name, 14))
        if point.open_sea
        else short(point.name)
    )


def places(group: Group) -> Drawing:
    """The points on a map, by zone."""
    if any(point.plant_lat is not None for point in group.points):  # the coast beside them matters
        return maps.sites(group.drawn, shoreline=group.shoreline, least_deg=0.6)
    return maps.sites(group.drawn, shoreline=group.shoreline)


def ranking(group: Group) -> Drawing:
    """Mean power at each point's converters, against the limits of the zones."""
    points = group.points[: group.most_drawn]
    figure, (ax,) = canvas(_height(len(points), 19), left=40, right=5, grid="x")
    power = column(points, "power_kw_m")
    for zone, (colour, _) in ZONES.items():
        if len(rows := np.flatnonzero([point.known_zone == zone for point in points])):
            ax.barh(rows, power[rows], 0.68, color=colour, label=zone_name(zone))
    data: dict[str, Any] = {"point": [point.name for point in points]}
    data["mean_power_kw_m"] = column(points, "mean_power_kw_m")
    if rows_carried := [n for n, point in enumerate(points) if point.is_carried]:
        offshore = data["mean_power_kw_m"][rows_carried]
        ax.plot(offshore, rows_carried, "o", mfc="white", mec=INK, ms=4.5, label=say("In the data"))
        data["converter_power_kw_m"] = [point.converter_power_kw_m for point in points]
    low, high = np.array([point.carried_range_kw_m or (np.nan, np.nan) for point in points]).T
    if np.isfinite(low).any():
        ax.hlines(range(len(points)), low, high, INK, lw=1, label=say("Range of the method"))
        data |= {"low_kw_m": low, "high_kw_m": high}
    data["class_limits_kw_m"] = group.site.climate.zone_limits_kw_m
    for limit in data["class_limits_kw_m"]:
        ax.axvline(limit, color=GREY, ls="--", lw=0.9, label=say("Limits of the classes"))
    ax.set_yticks(range(len(points)), [*map(_label, points)])
    ax.set(xlabel=worded(POWER), xlim=(0, None), ylim=(len(points) - 0.4, -0.6))
    legend(figure, ax)
    return Drawing(figure, data)


def months(group: Group) -> Drawing:
    """Monthly mean power at each point's converters."""
    points = [point for point in group.drawn if any(point.monthly_power_kw_m)][: group.most_drawn]
    power = np.array([point.monthly_power_kw_m for point in points], float)
    figure, (ax,) = canvas(max(_height(len(points), 11), 36), left=40, right=18, top=3, bottom=7)
    edges = np.arange(13) - 0.5, np.arange(len(points) + 1) - 0.5
    scale = heatmap(ax, *edges, power)
    label_cells(ax, *edges, power, scale, 0.05)
    ax.set_yticks(range(len(points)), [*map(_label, points)])
    ax.invert_yaxis()
    month_axis(ax)
    colour_bar(ax, scale, worded(POWER))
    axes = {"point": [point.name for point in points], "month": np.arange(1, 13)}
    return Drawing(figure, long_form(axes, {"mean_kw_m": power}))


def _power_map(ax: Axes, group: Group, power: Array, top: float) -> ScalarMappable:
    region = present(group.region)
    x, y = cell_edges(region.lon), cell_edges(region.lat)
    extent = x[0], x[-1], y[0], y[-1]
    image = ax.imshow(
        power, SEA, vmin=0, vmax=top, origin="lower", extent=extent, interpolation="none"
    )
    ax.set_aspect(1 / max(np.cos(np.radians(region.lat.mean())), 0.2))
    ax.apply_aspect()
    maps.coast(ax, sea="white", ticks=3, shoreline=group.shoreline)
    return image


def _region_data(region: Region, tables: Mapping[str, Array]) -> dict[str, Any]:
    return long_form({"lat": region.lat, "lon": wrap(region.lon)}, tables)


def region(group: Group) -> Drawing:
    """Annual mean power over the sea around the points."""
    found = present(group.region)
    figure, (ax,) = canvas(84, left=12, right=19, top=3, bottom=6, grid=None)
    colour_bar(ax, _power_map(ax, group, found.annual_kw_m, found.greatest_kw_m), worded(POWER))
    placed = [point for point in group.drawn if point.lat is not None]
    lon = found.lon[0] + (column(placed, "lon") - found.lon[0] + 90) % 360 - 90
    lat = column(placed, "lat")
    ax.plot(lon, lat, "o", color=ORANGE, mec="white", ms=5, zorder=3, scalex=False, scaley=False)
    marks = {"point": [point.name for point in placed], "point_lat": lat, "point_lon": wrap(lon)}
    return Drawing(figure, _region_data(found, {"mean_kw_m": found.annual_kw_m}) | marks)


def region_seasons(group: Group) -> Drawing:
    """The same for each season, on one scale."""
    found = present(group.region)
    seasons = found.seasonal_kw_m
    across = 2 if len(seasons) in (2, 4) else min(len(seasons), 3)
    rows = -(-len(seasons) // across)
    figure, axes = canvas(
        6 + 50 * rows, across, rows, left=12, right=19, bottom=6, across=13, down=13, grid=None
    )
    top = max(float(np.nanmax(power)) for power in seasons.values())
    for ax, (name, power) in zip(axes, seasons.items(), strict=False):
        scale = _power_map(ax, group, power, top)
        ax.set_title(short(name))
    for ax in axes[len(seasons) :]:
        ax.remove()
    colour_bar(axes[across - 1], scale, worded(POWER))
    tables = {f"kw_m: {name}": power for name, power in seasons.items()}
    return Drawing(figure, _region_data(found, tables))
