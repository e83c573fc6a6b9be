"""A screened coast on a map: a ribbon of coloured stretches, over any contours of depth."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from reportgen.analysis.coast.cells import Coast
from reportgen.figures.kit import contours, maps
from reportgen.figures.kit.contours import beside, thinned
from reportgen.figures.kit.palette import GREY, INK, PLUM
from reportgen.figures.kit.placing import Sheet
from reportgen.figures.kit.style import BACKDROP
from reportgen.waves.geography import wrap
from reportgen.waves.shoreline import gshhg
from reportgen.waves.surroundings import BEARINGS_DEG, Surroundings
from reportgen.waves.theory import Array, Mask
from reportgen.words import say

_CONTOURS_M = (50, 200, 1000, 3000)
_RIBBON_PT, _LEAST_PT = 5.0, 2.2
_NEAR_LAND_M = 25_000.0
_DOTS_APART_PT = 4.5


def draw(ax: Axes, coast: Coast, colours: Array, labelled: bool = True) -> None:
    """Each stretch in its colour, with the land and the contours."""
    maps.coast(ax, sea="white", shoreline=coast.shoreline)
    if coast.depths:
        contours.draw(ax, coast.depths, _CONTOURS_M, _on_map(ax, coast).reshape(-1, 2), labelled)
    lines, width = _on_map(ax, coast), _width_pt(ax, coast)
    # Stretches of one colour that follow one another are one line, so that no joins show.
    joins = np.isclose(lines[1:, 0], lines[:-1, -1], rtol=0, atol=1e-7).all(axis=1)
    for is_joined, edge in ((joins, True), (joins & (colours[1:] == colours[:-1]).all(1), False)):
        starts = np.flatnonzero(np.append(True, ~is_joined))
        runs = [thinned(ax, run.reshape(-1, 2)) for run in np.split(lines, starts[1:])]
        ribbon = LineCollection(
            runs,
            colors=GREY if edge else colours[starts],
            lw=width + 0.6 * edge,
            capstyle="butt",
            joinstyle="round",
            zorder=2.5,
            label=BACKDROP,  # its shape is the coast's, and the CSV has the classes of its colours
        )
        ax.add_collection(ribbon, autolim=False)


def mark(ax: Axes, coast: Coast, misses_seas: Mask | None) -> dict[str, Any]:
    """The record's position if it is on the map, and the spots whose seas it misses.

    Returns their columns for the CSV.
    """
    data: dict[str, Any] = {}
    fixed: dict[str, Any] = {"scalex": False, "scaley": False, "zorder": 2.8}
    if misses_seas is not None and misses_seas.any():
        spots = _on_map(ax, coast)[misses_seas].reshape(-1, 2)
        points, apart = Sheet(ax).points(*spots.T), [0]
        for index, point in enumerate(points):
            if np.hypot(*(point - points[apart[-1]])) >= _DOTS_APART_PT:
                apart.append(index)
        dots: dict[str, Any] = {"ms": 3, "color": INK, "mec": "white", "mew": 0.4}
        ax.plot(*spots[apart].T, "o", label=say("The record misses seas"), **dots, **fixed)
        data |= {"missed_lat": spots[:, 1], "missed_lon": wrap(spots[:, 0])}
    if coast.data_position:
        lat, lon = coast.data_position[0], float(beside(ax, np.array(coast.data_position[1])))
        if ax.viewLim.contains(lon, lat):
            ax.plot(
                lon, lat, "D", ms=5.5, color=PLUM, mec="white", label=say("The wave data"), **fixed
            )
            data |= {"data_lat": [lat], "data_lon": [wrap(lon)]}
    return data


def seaward(coast: Coast, lat: float, lon: float) -> Array:
    """A step of one unit from a spot towards its open sea, east and north."""
    fetch_m = Surroundings(coast.shoreline or gshhg(), (lat, lon), _NEAR_LAND_M).fetch_m
    bearing = np.radians(BEARINGS_DEG)
    angle = np.arctan2(fetch_m @ np.sin(bearing), fetch_m @ np.cos(bearing))
    return np.array([np.sin(angle), np.cos(angle)])


def _on_map(ax: Axes, coast: Coast) -> Array:
    return np.stack([beside(ax, coast.stretches[..., 0]), coast.stretches[..., 1]], axis=-1)


def _width_pt(ax: Axes, coast: Coast) -> float:
    """Narrow enough to leave the shore in view, where the map's scale allows."""
    points_per_km = np.ptp(Sheet(ax).points([0, 0], [0, 1 / 111.2])[:, 1])
    return float(np.clip(1.5 * (coast.offset_km or 2) * points_per_km, _LEAST_PT, _RIBBON_PT))
