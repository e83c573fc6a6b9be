"""The figures of the nearshore chapter."""

import numpy as np

from reportgen.analysis.results import Results
from reportgen.figures.kit.labels import POWER, short
from reportgen.figures.kit.palette import DASHES, GREY, NAVY, PALE, PALETTE
from reportgen.figures.kit.style import Drawing, canvas, column, legend
from reportgen.words import _p, say, worded


def profile(results: Results) -> Drawing:
    """Power and depth against distance, for the year and each season."""
    assert results.nearshore and results.nearshore.profile
    transect = results.nearshore.profile
    names = ("distance_km", "depth_m", "power_kw_m", "shoreward_kw_m", "mean_hs_m")
    data = {name: column(transect.stations, name) for name in names}
    distance, depth = data["distance_km"], data["depth_m"]
    figure, (above, below) = canvas(84, 1, 2, down=4, right=5)
    label = worded(_p("all seasons", "Year"))
    above.plot(distance, data["power_kw_m"], color=NAVY, lw=2.2, label=label)
    seasons = transect.stations[0].seasonal_kw_m
    for index, name in enumerate(seasons):
        power = np.array([station.seasonal_kw_m[name] for station in transect.stations])
        if np.isfinite(power).any():
            dash, colour = DASHES[1 + index % 3], PALETTE[1 + index % 5]
            label = short(name, 80 // len(seasons))
            above.plot(distance, power, ls=dash, color=colour, lw=1.2, label=label)
            data[f"power_kw_m: {name}"] = power
    below.fill_between(distance, 0, depth, color=PALE, lw=0)
    below.plot(distance, depth, color=NAVY)
    for ax in (above, below):
        if transect.converter_depth_m:
            label = worded(_p("place on the profile", "Converters"))
            ax.axvline(transect.headline.distance_km, color=GREY, lw=0.9, label=label)
        ax.set_xlim(0, distance[-1])
    above.set(ylabel=worded(POWER), ylim=(0, None))
    above.tick_params(labelbottom=False)
    below.set(xlabel=say("Distance towards the shore (km)"), ylabel=say("Depth (m)"))
    below.set_ylim(1.08 * depth.max(), 0)
    legend(figure, above, most=8)
    if transect.converter_depth_m:
        data["converters_at_km"] = np.array([transect.headline.distance_km])
    return Drawing(figure, data)


def swan(results: Results) -> Drawing:
    """Power and height against depth at SWAN's points."""
    assert results.nearshore and results.nearshore.swan
    points = results.nearshore.swan
    figure, axes = canvas(48, 2, top=3, right=5)
    shown = slice(None, None, len(points.depth_m) // 1500 + 1)
    panels = (points.power_kw_m, POWER), (points.hs_m, "Hs (m)")
    for ax, (values, label) in zip(axes, panels, strict=True):
        ax.plot(points.depth_m[shown], values[shown], "o", color=NAVY, ms=3)
        ax.set(xlabel=say("Depth (m)"), ylabel=worded(label), ylim=(0, 1.12 * values.max()))
        ax.set_xlim(1.05 * points.depth_m[0], 0)
    data = {"depth_m": points.depth_m, "hs_m": points.hs_m, "power_kw_m": points.power_kw_m}
    return Drawing(figure, data)
