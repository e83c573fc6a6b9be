"""The polygons of a GeoJSON file (RFC 7946), for a screen's area and for a coastline."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from reportgen import limits
from reportgen.errors import bad_input
from reportgen.text import decode, read_bytes
from reportgen.waves.theory import Array

Rings = list[Array]  # a polygon's outline and then its holes, as rows of longitude and latitude
_PARTS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}


def read_rings(path: Path, *, allow_lines: bool = False) -> list[Rings]:
    """Every polygon. Points, such as labels, are passed over, and so are lines if allowed."""
    try:
        shapes = list(_shapes(_parsed(path)))
    except (LookupError, TypeError, ValueError, OverflowError):
        problem = (
            "a polygon is malformed. Each ring must be a list of [longitude, latitude], with "
            "three corners or more."
        )
        raise bad_input(path, problem) from None
    except RecursionError:
        raise bad_input(path, "this is not GeoJSON: it is nested too deeply.") from None
    polygons = [rings for shape in shapes for rings in shape.get("polygons", ())]
    has_lines = any(shape["type"] in ("LineString", "MultiLineString") for shape in shapes)
    if has_lines and not (allow_lines and polygons):
        raise bad_input(path, "it holds lines, which have no inside. Close them into polygons.")
    if not polygons:
        raise bad_input(path, "it holds no polygon. Give each area as a Polygon of GeoJSON.")
    if not all((np.abs(ring) <= (360, 90)).all() for rings in polygons for ring in rings):
        raise bad_input(
            path,
            "its coordinates are not degrees of longitude and then latitude. Export it in WGS 84 "
            "(EPSG:4326).",
        )
    return polygons


def _parsed(path: Path) -> Any:
    remedy = "Cut it to the part that you need, or simplify it."
    text = decode(read_bytes(path, limits.JSON_BYTES, remedy), path)[0]
    try:
        return json.loads(text, object_hook=_packed)
    except json.JSONDecodeError as error:
        problem = f"this is not GeoJSON ({error.msg}). Export the polygons as GeoJSON."
        raise bad_input(path, problem, error.lineno) from None


def _packed(node: dict[str, Any]) -> dict[str, Any]:
    """Corners become arrays as each shape is parsed, which takes an eighth of the memory."""
    node.pop("polygons", None)
    if "coordinates" in node:
        corners, kind = node.pop("coordinates"), node.get("type")
        found = [corners] if kind == "Polygon" else corners if kind == "MultiPolygon" else []
        node["polygons"] = [[_ring(ring) for ring in rings] for rings in found if rings]
    return node


def _ring(corners: Any) -> Array:
    ring = np.array([corner[:2] for corner in corners], float)
    if ring.shape[1:] != (2,) or len(ring) < 3 or not np.isfinite(ring).all():
        raise ValueError("not a ring")
    return ring


def _shapes(node: Any) -> Iterator[dict[str, Any]]:
    """The geometries in any GeoJSON object."""
    kind = node.get("type") if isinstance(node, dict) else None
    if kind in _PARTS or kind == "Feature":
        for part in node[_PARTS[kind]] if kind in _PARTS else [node.get("geometry")]:
            yield from _shapes(part)
    elif kind:
        if kind in ("Polygon", "MultiPolygon") and "polygons" not in node:
            raise ValueError("no coordinates")
        yield node
