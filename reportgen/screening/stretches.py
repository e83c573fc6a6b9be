"""Evenly spaced spots along the coasts in a box, each with the stretch that it stands for."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import compress
from typing import Any, Self

import numpy as np
import shapely

from reportgen.errors import InputError
from reportgen.waves.depths import DepthGrid
from reportgen.waves.geography import from_plane, to_plane, wrap
from reportgen.waves.shore_distance import LEAST_LAKE_DEG
from reportgen.waves.shoreline import Box, Shoreline
from reportgen.waves.theory import Array, Mask

MOST_SPOTS = 50_000
_ROUGHNESS = 0.01  # of the offset: the shore is simplified by this much before it is offset
_POINTS = 9  # along a stretch; the middle one is its spot
_DECIMALS = 5  # of a spot's degrees, so that a site file can state the very same place


@dataclass(frozen=True)
class Stretches:
    """Lines of longitude and latitude, in the box's own longitudes."""

    lines: Array  # by stretch, point, and longitude or latitude

    @property
    def lat(self) -> Array:
        """The latitude of each spot."""
        return np.round(self.lines[:, _POINTS // 2, 1], _DECIMALS)

    @property
    def lon(self) -> Array:
        """The longitude of each spot, within ±180."""
        return np.round(wrap(self.lines[:, _POINTS // 2, 0]), _DECIMALS)

    def only(self, kept: Mask) -> Self:
        """A selection of the stretches."""
        return type(self)(self.lines[kept])


def off_the_shore(shoreline: Shoreline, box: Box, offset_km: float, spacing_km: float) -> Stretches:
    """The stretches at some distance from the shore, on its seaward and its landward side."""
    wider = box.widened(2 * offset_km)
    rings = [shapely.linestrings(ring) for _level, ring in shoreline.rings(wider)]
    shores = _in_plane(shapely.get_parts(shapely.clip_by_rect(rings, *wider)), box)
    metres = 1000 * offset_km
    bands = shapely.buffer(shapely.simplify(shores, _ROUGHNESS * metres), metres, quad_segs=12)
    return _cut(shapely.get_rings(shapely.get_parts(shapely.union_all(bands))), box, spacing_km)


def at_depth(grid: DepthGrid, box: Box, depth_m: float, spacing_km: float) -> Stretches:
    """The stretches along a contour of a depth grid."""
    lines = [shapely.linestrings(line) for line in grid.contour(box, depth_m)]
    return _cut(_in_plane(lines, box), box, spacing_km)


def in_the_water_of(
    start: tuple[float, float] | None, shoreline: Shoreline, box: Box, spots: Stretches
) -> Mask:
    """Which spots are in the sea, or else in a lake if the wave data is in a large one."""
    level = 0
    if start:
        lakes = shoreline.land(Box.around(*start, 1), LEAST_LAKE_DEG)
        level = 2 * (int(lakes.level_at(np.array(start[:1]), np.array(start[1:]))[0]) // 2)
    return np.asarray(shoreline.land(box.widened(1)).level_at(spots.lat, spots.lon) == level)


def _in_plane(shapes: Any, box: Box) -> Any:
    def metres(degrees: Array) -> Array:
        return np.column_stack(to_plane(degrees[:, 1], degrees[:, 0], box.centre))

    return shapely.transform(shapes, metres)


def _cut(lines: Iterable[Any], box: Box, spacing_km: float) -> Stretches:
    """The parts of some lines that are in the box, each in equal stretches of about a length."""
    frame = _in_plane(shapely.segmentize(shapely.box(*box), 0.02), box)
    parts = [
        part
        for line in lines
        for part in shapely.get_parts(shapely.line_merge(shapely.intersection(line, frame)))
    ]
    lengths = shapely.length(parts) / (1000 * spacing_km)
    counts = np.maximum(np.rint(lengths), lengths == lengths.max(initial=0)).astype(int)
    if counts.sum() > MOST_SPOTS:
        raise InputError(
            f"--spacing-km: {spacing_km:g} km would give over {MOST_SPOTS:,} spots. Give a wider "
            "spacing or a smaller --box."
        )
    found = [np.empty((0, _POINTS, 2))]
    for part, count in compress(zip(parts, counts, strict=True), counts):
        x, y = shapely.get_coordinates(part).T
        along = np.append(0, np.cumsum(np.hypot(np.diff(x), np.diff(y))))
        at = (np.arange(count)[:, None] + np.linspace(0, 1, _POINTS)) * along[-1] / count
        lat, lon = from_plane(np.interp(at, along, x), np.interp(at, along, y), box.centre)
        found.append(np.stack([lon, lat], axis=-1))
    return Stretches(np.concatenate(found))
