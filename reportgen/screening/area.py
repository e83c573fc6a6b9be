"""The part of a grid to screen: a box, polygons, and a distance from the shore."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from reportgen.analysis.economy.reference_model import FARTHEST_KM
from reportgen.errors import bad_input
from reportgen.readers.geojson import read_rings
from reportgen.waves.shore_distance import level_at, world_shores
from reportgen.waves.theory import Array, Mask

Box = tuple[float, float, float, float]  # west, south, east, north
Polygon = list[Array]  # its outline, then its holes
_SLACK_DEG = 1e-4  # a cell on the edge of an area is in it, whatever its rounding
_CORNERS = _SLACK_DEG * np.array([[-1, -1, 1, 1], [-1, 1, -1, 1]])


@dataclass(frozen=True)
class Area:
    """A cell's centre must meet every limit that is given."""

    box: Box | None = None
    polygons: tuple[Polygon, ...] = ()
    within_km: float | None = None

    def holds(self, lat: Array, lon: Array) -> Mask:
        """Which positions are in the area."""
        inside = np.ones(len(lat), bool)
        if self.box:
            west, south, east, north = self.box
            width = east - west if east >= west else east - west + 360
            inside &= (lat >= south - _SLACK_DEG) & (lat <= north + _SLACK_DEG)
            inside &= (lon - west + _SLACK_DEG) % 360 <= width + 2 * _SLACK_DEG
        if self.polygons:
            found = [_in_polygon(rings, lat[inside], lon[inside]) for rings in self.polygons]
            inside[inside] = np.any(found, axis=0)
        if self.within_km is not None and inside.any():
            inside[inside] = shore_km(lat[inside], lon[inside]) <= self.within_km
        return inside


def shore_km(lat: Array, lon: Array) -> Array:
    """The distance to the shore as a site file would state it, to 100 m."""
    return np.round(world_shores().distance_km(lat, lon), 1)


def in_lake(lat: Array, lon: Array, km: Array) -> Mask:
    """Which cells with waves lie far inland, as in a lake that the coastline lacks."""
    found = km > FARTHEST_KM
    found[found] = level_at(lat[found], lon[found]) % 2 == 1
    return found


def parse_box(text: str) -> Box:
    """Read WEST,SOUTH,EAST,NORTH in degrees. Raises ValueError for anything else."""
    try:
        west, south, east, north = map(float, text.split(","))
    except ValueError:
        raise ValueError("write WEST,SOUTH,EAST,NORTH in degrees, as in -26,14,-22,18.") from None
    if not -90 <= south <= north <= 90:
        raise ValueError("in WEST,SOUTH,EAST,NORTH, the latitudes must rise, within ± 90.")
    if not all(-180 <= side <= 360 for side in (west, east)):
        raise ValueError("in WEST,SOUTH,EAST,NORTH, the longitudes must be from -180 to 360.")
    return west, south, east, north


def read_polygons(path: Path) -> tuple[Polygon, ...]:
    """Every polygon of a GeoJSON file (RFC 7946)."""
    found = tuple(read_rings(path, allow_lines=True))
    for lon in (ring[:, 0] for rings in found for ring in rings):
        steps = np.abs(np.diff(lon))
        for at in np.flatnonzero((steps > 180) & (steps < 360)):
            here, there = lon[at : at + 2]
            raise bad_input(
                path,
                f"a side from longitude {here:g} to {there:g} goes the long way round the Earth. "
                "Split the polygon at 180°, or count on past it, as from 170 to 190. If the long "
                "way is meant, add a corner halfway.",
            )
    return found


def _in_polygon(rings: Polygon, lat: Array, lon: Array) -> Mask:
    """Whether any corner of a tiny square round a position is in the outline and in no hole."""
    import shapely

    (west, south), (east, north) = rings[0].min(axis=0), rings[0].max(axis=0)
    west -= 2 * _SLACK_DEG
    lon = west + (lon - west) % 360
    near = (lon <= east + _SLACK_DEG) & (south - _SLACK_DEG <= lat) & (lat <= north + _SLACK_DEG)
    x, y = lon[near, None] + _CORNERS[0], lat[near, None] + _CORNERS[1]
    inside = shapely.intersects_xy(shapely.Polygon(rings[0]), x, y)
    for hole in rings[1:]:
        inside &= ~shapely.contains_xy(shapely.Polygon(hole), x, y)
    near[near] = inside.any(axis=1)
    return np.asarray(near)
