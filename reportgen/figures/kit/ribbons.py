"""A screened coast on a map: a ribbon of coloured stretches, over any contours of depth."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline

from reportgen.analysis.coast.cells import Coast
from reportgen.figures.kit import maps
from reportgen.figures.kit.labels import tick_text
from reportgen.figures.kit.palette import GREY, INK, PLUM
from reportgen.figures.kit.placing import Sheet
from reportgen.waves.geography import wrap
from reportgen.waves.shoreline import Box, gshhg
from reportgen.waves.surroundings import BEARINGS_DEG, Surroundings
from reportgen.waves.theory import Array, Mask
from reportgen.words import say

_CONTOURS_M = (50, 200, 1000, 3000)
_CONTOUR, _DEPTH = "#7f9bb3", "#4f6b84"
_RIBBON_PT, _LEAST_PT = 5.0, 2.2
_NEAR_LAND_M = 25_000.0
_DOTS_APART_PT, _CLEAR_PT = 4.5, 16.0


def draw(ax: Axes, coast: Coast, colours: Array, labelled: bool = True) -> None:
    """Each stretch in its colour, with the land and the contours."""
    maps.coast(ax, sea="white", shoreline=coast.shoreline)
    _contours(ax, coast, labelled)
    lines, width = _on_map(ax, coast), _width_pt(ax, coast)
    # Stretches of one colour that follow one another are one line, so that no joins show.
    joins = np.isclose(lines[1:, 0], lines[:-1, -1], rtol=0, atol=1e-7).all(axis=1)
    for is_joined, edge in ((joins, True), (joins & (colours[1:] == colours[:-1]).all(1), False)):
        starts = np.flatnonzero(np.append(True, ~is_joined))
        runs = [_thinned(ax, run.reshape(-1, 2)) for run in np.split(lines, starts[1:])]
        ribbon = LineCollection(
            runs,
            colors=GREY if edge else colours[starts],
            lw=width + 0.6 * edge,
            capstyle="butt",
            joinstyle="round",
            zorder=2.5,
        )
        ax.add_collection(ribbon, autolim=False)


def mark(ax: Axes, coast: Coast, misses_seas: Mask | None) -> None:
    """The record's position if it is on the map, and the spots whose seas it misses."""
    fixed: dict[str, Any] = {"scalex": False, "scaley": False, "zorder": 2.8}
    if misses_seas is not None and misses_seas.any():
        spots = _on_map(ax, coast)[misses_seas].reshape(-1, 2)
        points, apart = Sheet(ax).points(*spots.T), [0]
        for index, point in enumerate(points):
            if np.hypot(*(point - points[apart[-1]])) >= _DOTS_APART_PT:
                apart.append(index)
        dots: dict[str, Any] = {"ms": 3, "color": INK, "mec": "white", "mew": 0.4}
        ax.plot(*spots[apart].T, "o", label=say("The record misses seas"), **dots, **fixed)
    if coast.data_position:
        lat, lon = coast.data_position[0], float(_beside(ax, np.array(coast.data_position[1])))
        if ax.viewLim.contains(lon, lat):
            ax.plot(
                lon, lat, "D", ms=5.5, color=PLUM, mec="white", label=say("The wave data"), **fixed
            )


def seaward(coast: Coast, lat: float, lon: float) -> Array:
    """A step of one unit from a spot towards its open sea, east and north."""
    fetch_m = Surroundings(coast.shoreline or gshhg(), (lat, lon), _NEAR_LAND_M).fetch_m
    bearing = np.radians(BEARINGS_DEG)
    angle = np.arctan2(fetch_m @ np.sin(bearing), fetch_m @ np.cos(bearing))
    return np.array([np.sin(angle), np.cos(angle)])


def _beside(ax: Axes, lon: Array) -> Array:
    """Longitudes on the map's side of 180°."""
    middle = np.mean(ax.get_xlim())
    return np.asarray(middle + wrap(lon - middle))


def _on_map(ax: Axes, coast: Coast) -> Array:
    return np.stack([_beside(ax, coast.stretches[..., 0]), coast.stretches[..., 1]], axis=-1)


def _width_pt(ax: Axes, coast: Coast) -> float:
    """Narrow enough to leave the shore in view, where the map's scale allows."""
    points_per_km = np.ptp(Sheet(ax).points([0, 0], [0, 1 / 111.2])[:, 1])
    return float(np.clip(1.5 * (coast.offset_km or 2) * points_per_km, _LEAST_PT, _RIBBON_PT))


def _thinned(ax: Axes, line: Array) -> Array:
    """Without the points that would not show."""
    import shapely

    grain = np.ptp(ax.get_ylim()) / 1500
    return np.asarray(shapely.get_coordinates(shapely.simplify(shapely.linestrings(line), grain)))


def _contours(ax: Axes, coast: Coast, labelled: bool) -> None:
    if coast.depths is None:
        return
    (west, east), (south, north), sheet = ax.get_xlim(), ax.get_ylim(), Sheet(ax)
    for number, depth in enumerate(_CONTOURS_M):
        lines = [
            _thinned(ax, np.column_stack([_beside(ax, line[:, 0]), line[:, 1]]))
            for line in coast.depths.contour(Box(west, south, east, north), depth)
        ]
        if not lines:
            continue
        shape = Outline.make_compound_path(*map(Outline, lines))
        ax.add_artist(
            PathPatch(shape, fill=False, ec=_CONTOUR, lw=0.4, zorder=1, gid=f"at-{depth}")
        )
        if labelled:
            _label(sheet, coast, max(lines, key=len), f"{tick_text(depth)} m", (2 * number + 1) / 9)


def _label(sheet: Sheet, coast: Coast, line: Array, text: str, along: float) -> None:
    """Some way along the part of a contour that is clear of the frame and of the ribbon."""
    from scipy.spatial import KDTree

    points, (low, high) = sheet.points(*line.T), sheet.frame.padded(-_CLEAR_PT).get_points()
    ribbon = KDTree(sheet.points(*_on_map(sheet.ax, coast).reshape(-1, 2).T))
    is_clear = ((points > low) & (points < high)).all(axis=1) & (
        ribbon.query(points)[0] > _CLEAR_PT
    )
    if is_clear.any():
        lon, lat = line[is_clear][int(along * is_clear.sum())]
        backing = {"fc": "white", "lw": 0, "pad": 0.4}
        sheet.ax.text(lon, lat, text, size=7, c=_DEPTH, ha="center", va="center", bbox=backing)
