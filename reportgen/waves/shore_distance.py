"""How far many positions are from the shore, and which lie in lakes, by GSHHG.

Time and memory are bounded for a grid of any size: the world's shores are marked once, and
positions are taken a batch or a tile at a time.
"""

from functools import cache
from typing import Any

import numpy as np

from reportgen.waves.geography import EARTH_RADIUS_KM, on_sphere, wrap
from reportgen.waves.shoreline import Box, Shoreline, gshhg, is_cut
from reportgen.waves.theory import Array, Indices, Mask

LEAST_LAKE_DEG = 0.2  # our assumption: a smaller lake has no waves worth a screen, and is land
_APART_KM = 3.0  # between the marks along a shore
_EXACT_KM = 60.0  # farther out, the nearest mark stands for the shore
_MARKS_TRIED = 8
_POINTS_AT_ONCE, _POSITIONS_AT_ONCE, _TILE_DEG = 200_000, 500, 30


class Shores:
    """Marks along every shore, which lead to the pieces of shore nearest to a position."""

    def __init__(self, shoreline: Shoreline) -> None:
        from scipy.spatial import KDTree

        self._shoreline, self._counted = shoreline, _counted(shoreline)
        last = len(shoreline.points) - 1
        batches = (
            self._marks(np.arange(first, min(first + _POINTS_AT_ONCE, last)))
            for first in range(0, last, _POINTS_AT_ONCE)
        )
        marks, self._edge = map(np.concatenate, zip(*batches, strict=True))
        self._tree: Any = KDTree(marks, leafsize=32, balanced_tree=False, compact_nodes=False)

    def _marks(self, edge: Indices) -> tuple[Array, Indices]:
        """The marks on some consecutive edges, and the edge of each.

        Every ring has at least one.
        """
        points = self._shoreline.points[edge[0] : edge[-1] + 2]
        start, step = points[:-1], np.diff(points, axis=0)
        is_shore = self._is_shore(edge, start, points[1:])
        degrees = np.hypot(step[:, 0] * np.cos(np.radians(start[:, 1])), step[:, 1]) * is_shore
        along = np.cumsum(degrees, dtype=float) * (np.radians(EARTH_RADIUS_KM) / _APART_KM)
        count = np.diff(along.astype(int), prepend=0)
        count = np.maximum(count, is_shore & ~np.append(False, is_shore[:-1]))
        at = np.repeat(np.arange(len(edge)), count)
        share = (np.arange(len(at)) - (np.cumsum(count) - count)[at] + 0.5) / count[at]
        lon, lat = (start[at] + step[at] * share[:, None]).T
        return on_sphere(lat, lon), edge[at].astype(np.int32)

    def _is_shore(self, edge: Indices, start: Array, end: Array) -> Mask:
        """Which edges are shore.

        An edge has its first point's number, so a ring's last has none.
        """
        starts = self._shoreline.starts
        ring = np.searchsorted(starts, edge, "right") - 1
        return np.asarray(self._counted[ring] & (edge + 1 < starts[ring + 1]) & ~is_cut(start, end))

    def distance_km(self, lat: Array, lon: Array) -> Array:
        """The great-circle distance to the nearest shore, from water or from land."""
        places = on_sphere(lat, lon)
        chord = self._tree.query(places)[0]
        near = np.flatnonzero(chord < _EXACT_KM / EARTH_RADIUS_KM)
        for first in range(0, len(near), _POSITIONS_AT_ONCE):
            some = near[first : first + _POSITIONS_AT_ONCE]
            chord[some] = np.minimum(chord[some], self._to_edges(places[some]))
        return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1)))

    def _to_edges(self, places: Array) -> Array:
        """The chord to the nearest of the edges on either side of the nearest few marks."""
        points, marks = self._shoreline.points, len(self._edge)
        mark = self._tree.query(places, range(1, min(_MARKS_TRIED, marks) + 1))[1]
        starts = self._shoreline.starts
        ring = np.searchsorted(starts, self._edge[mark], "right") - 1
        first = np.maximum(np.where(mark > 0, self._edge[mark - 1], 0), starts[ring]).ravel()
        last = np.where(mark + 1 < marks, self._edge[(mark + 1) % marks], len(points))
        count = np.minimum(last, starts[ring + 1] - 2).ravel() - first + 1
        pair = np.repeat(np.arange(len(count)), count)
        edge = first[pair] + np.arange(len(pair)) - (np.cumsum(count) - count)[pair]
        is_shore = ~is_cut(points[edge], points[edge + 1])
        edge, place = edge[is_shore], pair[is_shore] // mark.shape[1]
        start, end = (on_sphere(*points[n].astype(float).T[::-1]) for n in (edge, edge + 1))
        along, away = end - start, places[place] - start
        share = (away * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-30)
        nearest = start + np.clip(share, 0, 1)[:, None] * along
        nearest /= np.linalg.norm(nearest, axis=1, keepdims=True)
        chord = np.full(len(places), np.inf)
        np.minimum.at(chord, place, np.linalg.norm(places[place] - nearest, axis=1))
        return chord


def _counted(shoreline: Shoreline) -> Mask:
    """The rings that bound open water: the sea's, and those of large lakes and their islands."""
    low, high, levels = shoreline.boxes[:, :2], shoreline.boxes[:, 2:], shoreline.levels
    lakes = (levels == 2) & ((high - low).max(axis=1) >= LEAST_LAKE_DEG)
    counted, islands = (levels == 1) | lakes, levels == 3
    within = (low[lakes] <= low[islands, None]) & (high[islands, None] <= high[lakes])
    counted[islands] = within.all(axis=2).any(axis=1)
    return np.asarray(counted)


@cache
def world_shores() -> Shores:
    """The marks along GSHHG's shores."""
    return Shores(gshhg())


def level_at(lat: Array, lon: Array) -> Indices:
    """0 at sea, 1 on land, 2 in a lake, and 3 on its islands. Ponds and islets are passed over."""
    east, levels = wrap(lon), np.zeros(len(lat), np.intp)
    tile = east // _TILE_DEG * 360 + lat // _TILE_DEG
    for some in (np.flatnonzero(tile == n) for n in np.unique(tile)):
        x, y = east[some], lat[some]
        box = Box(x.min() - 0.01, y.min() - 0.01, x.max() + 0.01, y.max() + 0.01)
        levels[some] = gshhg().land(box, LEAST_LAKE_DEG).level_at(y, x)
    return levels
