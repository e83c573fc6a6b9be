"""A user's own polygons of land, from GeoJSON (RFC 7946)."""

from pathlib import Path
from typing import Any

import numpy as np

from reportgen.errors import bad_input
from reportgen.readers.geojson import read_rings
from reportgen.waves.shoreline import Shoreline

_LONGEST_EDGE_DEG = 0.02  # an edge is straight in degrees, and so curved on the sea
_MOST_POINTS = 5_000_000


def read_coastline(path: Path) -> Shoreline:
    """Polygons may touch or overlap, and their holes are water."""
    import shapely

    polygons = shapely.make_valid(read_polygons(path))
    if shapely.length(polygons).sum() > _MOST_POINTS * _LONGEST_EDGE_DEG:
        raise bad_input(path, "the coastline is too long. Cut it to 400 km round the plant.")
    parts = shapely.get_parts(shapely.segmentize(shapely.union_all(polygons), _LONGEST_EDGE_DEG))
    parts = [part for part in parts if isinstance(part, shapely.Polygon) and part.area]
    if not parts:
        raise bad_input(path, "its polygons enclose no area. Give each three corners or more.")
    lakes = [shapely.Polygon(ring) for part in parts for ring in part.interiors]
    tree, rings, levels = shapely.STRtree(lakes), [], []
    for part in parts:
        level = 1 + 2 * len(tree.query(part, "within"))
        rings += [part.exterior, *part.interiors]
        levels += [level, *[level + 1] * len(part.interiors)]
    return Shoreline.of([shapely.get_coordinates(ring) for ring in rings], levels)


def read_polygons(path: Path) -> list[Any]:
    """Every polygon of a GeoJSON file, in degrees of longitude and latitude."""
    import shapely

    found = ([_joined(ring) for ring in rings] for rings in read_rings(path))
    return [shapely.Polygon(rings[0], rings[1:]) for rings in found]


def _joined(ring: np.ndarray) -> np.ndarray:
    """A small ring that leaps from 179° to -179° is taken the short way, across 180°."""
    joined = np.unwrap(ring[:, 0], period=360)
    if np.abs(ring[:, 0]).max() <= 180 and np.ptp(joined) < 90:
        ring[:, 0] = joined
    return ring
