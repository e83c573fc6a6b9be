"""A user's own polygons of land, from GeoJSON (RFC 7946)."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from reportgen import limits
from reportgen.errors import bad_input
from reportgen.text import decode, read_bytes
from reportgen.waves.shoreline import Shoreline

_LONGEST_EDGE_DEG = 0.02  # an edge is straight in degrees, and so curved on the sea
_MOST_POINTS = 5_000_000
_PARTS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}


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

    content = read_bytes(path, limits.COASTLINE_BYTES)
    try:
        document = json.loads(decode(content, path)[0])
    except json.JSONDecodeError as error:
        problem = f"this is not GeoJSON ({error.msg}). Export the polygons as GeoJSON."
        raise bad_input(path, problem, error.lineno) from None
    except RecursionError:
        raise bad_input(path, "this is not GeoJSON: it is nested too deeply.") from None
    try:
        found = [[_ring(ring) for ring in rings] for rings in _polygons(document, path) if rings]
        polygons = [shapely.Polygon(rings[0], rings[1:]) for rings in found]
    except (KeyError, IndexError, TypeError, ValueError, RecursionError):
        problem = "a polygon is malformed. Each ring must be a list of [longitude, latitude]."
        raise bad_input(path, problem) from None
    if not polygons:
        raise bad_input(path, "it holds no polygon. Give each area as a Polygon of GeoJSON.")
    west, south, east, north = shapely.total_bounds(polygons)
    if max(-south, north) > 90 or max(-west, east) > 360:
        raise bad_input(
            path,
            "its coordinates are not degrees of longitude and then latitude. Export it in WGS 84 "
            "(EPSG:4326).",
        )
    return polygons


def _polygons(node: Any, path: Path) -> Iterator[Any]:
    """The rings of each polygon in any GeoJSON object. Points, such as labels, are passed over."""
    kind = node.get("type") if isinstance(node, dict) else None
    if kind in _PARTS or kind == "Feature":
        for part in node[_PARTS[kind]] if kind in _PARTS else [node["geometry"]]:
            yield from _polygons(part, path)
    elif kind in ("Polygon", "MultiPolygon"):
        yield from [node["coordinates"]] if kind == "Polygon" else node["coordinates"]
    elif kind in ("LineString", "MultiLineString"):
        raise bad_input(path, "it holds lines, which have no inside. Close them into polygons.")


def _ring(corners: Any) -> np.ndarray:
    """A small ring that leaps from 179° to -179° is taken the short way, across 180°."""
    ring = np.array([(corner[0], corner[1]) for corner in corners], float)
    if not np.isfinite(ring).all():
        raise ValueError("not a number")
    joined = np.unwrap(ring[:, 0], period=360)
    if np.abs(ring[:, 0]).max() <= 180 and np.ptp(joined) < 90:
        ring[:, 0] = joined
    return ring
