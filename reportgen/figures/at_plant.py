"""The figures of the chapter on the plant's own spot."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from reportgen.analysis.results import Results
from reportgen.analysis.shelter.at_plant import AtPlant
from reportgen.analysis.shelter.spot import Spot
from reportgen.figures.kit import contours, maps
from reportgen.figures.kit.labels import POWER, month_axis
from reportgen.figures.kit.naming import scale_bar
from reportgen.figures.kit.palette import GREY, NAVY, ORANGE, PALE, PLUM, TEAL
from reportgen.figures.kit.placing import Sheet
from reportgen.figures.kit.plots import rose
from reportgen.figures.kit.style import NARROW_MM, Drawing, canvas, legend, present
from reportgen.waves.geography import COMPASS, wrap
from reportgen.waves.shoreline import Box
from reportgen.waves.surroundings import REACH_M
from reportgen.waves.theory import Array
from reportgen.words import say, worded

_CONTOURS_M = (10, 20, 50, 100, 200, 500, 1000, 2000)


def rays_narrow(results: Results) -> Drawing:
    """The maps for a telephone, one above the other."""
    return rays(results, narrow=True)


def rays(results: Results, narrow: bool = False) -> Drawing:
    """The coast, the data's position, the plant and its rays: from afar, and close to."""
    plant, spot = present(results.at_plant), present(results.spot)
    margins: dict[str, Any] = {"left": 12.0, "right": 3.0, "bottom": 6.0}
    if narrow:
        figure, axes = canvas(166, 1, 2, top=13, down=9, width=NARROW_MM, grid=None, **margins)
    else:
        figure, axes = canvas(84, 2, top=8, across=14, grid=None, **margins)
    for ax, km, is_wide in zip(
        axes, (REACH_M / 1000, spot.close_up_km), (True, False), strict=True
    ):
        box = Box.around(spot.lat, spot.lon, 0.8 * km)
        lat, lon = [box.south, box.north], [box.west, box.east]
        if is_wide and spot.data_position:
            lat, lon = [*lat, spot.data_position[0]], [*lon, _beside(spot, spot.data_position[1])]
        maps.frame(ax, np.array(lat), np.array(lon), 0)
        maps.coast(ax, ticks=3, shoreline=spot.shoreline)
        if plant.depths and not is_wide:
            avoided = np.vstack([[spot.lon, spot.lat], *plant.depths.contour(box, 0)])
            avoided[:, 0] = contours.beside(ax, avoided[:, 0])
            contours.draw(ax, plant.depths, _levels(plant.depths.depth_m), avoided)
        _draw_rays(ax, plant, spot)
        scale_bar(Sheet(ax), spot.lat, bbox={"fc": "white", "lw": 0, "pad": 0.5})
    legend(figure, *axes, most=2 if narrow else 4)
    paths, (data_lat, data_lon) = plant.paths, spot.data_position or (None, None)
    return Drawing(
        figure,
        {
            "ray": np.repeat(np.arange(1, len(paths) + 1), [len(path.lat) for path in paths]),
            "reaches_open_sea": [path.is_open for path in paths for _point in path.lat],
            "lat": np.concatenate([path.lat for path in paths]).round(4),
            "lon": wrap(np.concatenate([path.lon for path in paths])).round(4),
            "plant_lat": [spot.lat],
            "plant_lon": [spot.lon],
            "data_lat": [data_lat],
            "data_lon": [data_lon],
        },
    )


def _levels(depth_m: Array) -> list[int]:
    """Round depths that the map has: all of them, or every other one if they are too many."""
    found = [depth for depth in _CONTOURS_M if (depth_m > depth).any()]
    return found if len(found) <= 4 else found[1::2]


def _beside(spot: Spot, lon: float) -> float:
    """A longitude on the plant's side of 180°."""
    return spot.lon + float(wrap(lon - spot.lon))


def _draw_rays(ax: Axes, plant: AtPlant, spot: Spot) -> None:
    kinds = (
        (True, TEAL, "-", say("Rays from the open sea")),
        (False, ORANGE, (0, (3, 1.2)), say("Rays that end on land")),
    )
    for is_open, colour, dash, label in kinds:
        if lines := [np.column_stack([p.lon, p.lat]) for p in plant.paths if p.is_open == is_open]:
            fan = LineCollection(lines, colors=colour, linestyles=dash, lw=0.5, label=label)
            ax.add_collection(fan, autolim=False)
    fixed: dict[str, Any] = {"mec": "white", "zorder": 4, "scalex": False, "scaley": False}
    ax.plot(spot.lon, spot.lat, "o", ms=6.5, color=NAVY, label=say("The plant"), **fixed)
    if spot.data_position:
        lat, lon = spot.data_position
        ax.plot(_beside(spot, lon), lat, "D", ms=6, color=PLUM, label=say("The wave data"), **fixed)
    ax.spines[:].set_color(GREY)


def roses(results: Results) -> Drawing:
    """The power by direction at the data's position and at the plant, on one scale."""
    sectors = present(present(results.at_plant).sectors)
    percent = 100 / sectors.offshore_kw_m.sum()
    passed, arriving = percent * sectors.passed_kw_m, percent * sectors.arriving_kw_m
    lost = np.maximum(percent * sectors.offshore_kw_m - passed, 0)
    figure, (left, right) = canvas(72, 2, left=2, right=2, top=13, bottom=1, across=4, grid=None)
    top = float(max((passed + lost).max(), arriving.max()))
    labels = say("Reaches the plant"), say("Lost on the way")
    rose(left, np.array([passed, lost]), (NAVY, TEAL), labels, top)
    rose(right, arriving[None], (NAVY,), labels[:1], top)
    left.set_title(say("At the data's position"), loc="center")
    right.set_title(say("At the plant"), loc="center")
    legend(figure, left)
    petals = {"passed": passed, "lost": lost, "arriving": arriving}
    shares = {f"{name}_share_of_offshore": values / 100 for name, values in petals.items()}
    return Drawing(figure, {"direction": COMPASS, **vars(sectors), **shares})


def months(results: Results) -> Drawing:
    """The mean power of each month, at the data's position and at the plant."""
    offshore, arrives = (
        present(place).monthly_power_kw_m for place in (results.resource, results.at_plant)
    )
    figure, (ax,) = canvas(50, bottom=7)
    for shift, power, colour, label in (
        (-0.2, offshore, PALE, say("At the data's position")),
        (0.2, arrives, NAVY, say("At the plant")),
    ):
        ax.bar(np.arange(12) + shift, power, 0.38, color=colour, ec=NAVY, lw=0.4, label=label)
    month_axis(ax)
    ax.set(ylabel=worded(POWER), ylim=(0, None))
    legend(figure, ax)
    data = {"month": np.arange(1, 13), "offshore_kw_m": offshore, "at_plant_kw_m": arrives}
    return Drawing(figure, data)
