"""Natural Earth's 1:10m land, for wide maps and rough checks.

It lacks the smallest islands, and takes lakes for land. `shoreline` has the shore in full detail.
"""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from reportgen.waves.geography import EARTH_RADIUS_KM, on_sphere, wrap
from reportgen.waves.theory import Array, Mask

_SPACING_DEG = 0.02  # between the points that stand for the coast
# These put a position that is on an edge, as at 180° in Antarctica, on one side of it.
_NUDGE_EAST_DEG, _NUDGE_NORTH_DEG = 1e-9, 1e-12


@cache
def land() -> tuple[list[Array], Array]:
    """The rings of the land polygons, and the box round each: west, south, east, north."""
    with np.load(Path(__file__).parent / "land.npz") as packed:
        points = np.cumsum(packed["steps"], axis=1).T * packed["scale"] + packed["origin"]
        starts = np.cumsum(packed["sizes"]) - packed["sizes"]
    boxes = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    return np.split(points, starts[1:]), boxes


def is_land(lat: float, lon: float) -> bool:
    """Whether one position is on land."""
    return bool(on_land(np.array([lat]), np.array([lon]))[0])


def on_land(lat: Array, lon: Array) -> Mask:
    """Which positions are inside an odd number of rings. A ring may run on past 180°."""
    import shapely

    found, order = np.zeros(len(lat), bool), np.argsort(lat)
    lat, lon = lat[order] + _NUDGE_NORTH_DEG, wrap(lon[order]) + _NUDGE_EAST_DEG
    west, south, east, north = land()[1].T
    starts, stops = np.searchsorted(lat, [south, north])  # the positions level with each ring
    for x in (lon - 360, lon, lon + 360) if len(lat) else ():
        for n in np.flatnonzero((starts < stops) & (west <= x.max()) & (x.min() <= east)):
            level = x[starts[n] : stops[n]]
            if len(near := starts[n] + np.flatnonzero((west[n] <= level) & (level <= east[n]))):
                found[order[near]] ^= shapely.contains_xy(_polygon(n), x[near], lat[near])
    return found


@cache
def _polygon(ring: int) -> Any:
    import shapely

    shapely.prepare(polygon := shapely.Polygon(land()[0][ring]))
    return polygon


def distance_to_coast_km(lat: Array | float, lon: Array | float) -> Array:
    """The great-circle distance to the nearest coast, from sea or land, to about a kilometre."""
    chord = _coast().query(on_sphere(np.asarray(lat), np.asarray(lon)))[0]
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1)))


@cache
def _coast() -> Any:
    """A tree of points along every coast, without the edges that close Antarctica at the pole."""
    from scipy.spatial import KDTree

    rings = land()[0]
    start = np.vstack([ring[:-1] for ring in rings])
    step = np.vstack([np.diff(ring, axis=0) for ring in rings])
    real = np.minimum(start[:, 1], start[:, 1] + step[:, 1]) > -89
    start, step = start[real], step[real]
    count = np.maximum(np.ceil(np.abs(step).max(axis=1) / _SPACING_DEG), 1).astype(int)
    edge = np.repeat(np.arange(len(count)), count)
    along = (np.arange(len(edge)) - (np.cumsum(count) - count)[edge]) / count[edge]
    lon, lat = (start[edge] + step[edge] * along[:, None]).T
    return KDTree(on_sphere(lat, lon), leafsize=64, balanced_tree=False, compact_nodes=False)
