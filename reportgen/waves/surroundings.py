"""The land round one position: how near it is, and which bearings it hides."""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from reportgen.waves.geography import distance_km, from_plane, to_plane
from reportgen.waves.shoreline import Box, Land, Shoreline
from reportgen.waves.theory import Array, Mask

REACH_M = 300_000.0  # land farther away casts no shadow: 100 km would miss Kauai's on Oahu
BEARINGS_DEG = np.arange(720) / 2 + 0.25  # two to a degree
TOO_NEAR_M, MOVED_OUT_M, FARTHEST_MOVE_M = 100.0, 500.0, 2000.0
SHELTERED_DEG = 30.0  # a record that misses more of a plant's open sea understates its waves
_FINEST_M, _FINE = 10.0, 400  # the shore's points lie a 400th of their distance apart
# A box to screen holds an island that reaches this far from its middle, with a margin, or else
# this much of a longer coast to either side.
_ISLAND_KM, _MARGIN_KM, _COAST_KM = 120.0, 6.0, 40.0


class Surroundings:
    """The shores within reach of a position, in metres east (x) and north (y) of it."""

    def __init__(
        self, shoreline: Shoreline, position: tuple[float, float], reach_m: float = REACH_M
    ) -> None:
        self.shoreline, self.position, self.reach_m = shoreline, position, reach_m
        self._box = Box.around(*position, 1.1 * reach_m / 1000)
        edges = shoreline.near(self._box).edges(self._box)
        x, y = to_plane(edges[..., 1], edges[..., 0], position)
        self._from, self._to = (x + 1j * y).T

    @cached_property
    def _land(self) -> Land:
        return self.shoreline.near(self._box).land(self._box)

    def on_land(self, x_m: Array, y_m: Array) -> Mask:
        """Which places are on land."""
        return self._land.holds(*from_plane(x_m, y_m, self.position))

    @cached_property
    def is_land(self) -> bool:
        """Whether the position itself is."""
        return self.shoreline.is_land(*self.position)

    @cached_property
    def shore_m(self) -> float:
        """The distance to the nearest shore, from sea or land; infinite if none is within reach."""
        along = self._to - self._from
        share = np.clip(-(self._from * along.conj()).real / np.maximum(abs(along), 1e-9) ** 2, 0, 1)
        least = float(abs(self._from + share * along).min(initial=np.inf))
        return least if least <= self.reach_m else np.inf

    @cached_property
    def fetch_m(self) -> Array:
        """The straight distance to land on each of `BEARINGS_DEG`, up to the reach."""
        count = len(BEARINGS_DEG)
        start = np.pi / 2 - np.angle(self._from)
        turn = -np.angle(self._to * self._from.conj())
        first, last = (
            np.ceil(end * count / (2 * np.pi) - 0.5).astype(int)
            for end in (start + np.minimum(turn, 0), start + np.maximum(turn, 0))
        )
        edge, nth = _spread(last - first)
        ray = (first[edge] + nth) % count
        heading = np.exp(1j * np.radians(90 - BEARINGS_DEG[ray]))
        near, along = self._from[edge], (self._to - self._from)[edge]
        across = np.maximum(np.abs((heading.conj() * along).imag), 1e-12)
        fetch = np.full(count, self.reach_m)
        np.minimum.at(fetch, ray, np.abs((near.conj() * along).imag) / across)
        return fetch

    def offshore_m(self, x_m: Array, y_m: Array) -> Array:
        """The distance of places from the shore, negative on land, and at most the reach."""
        away = self._tree.query(np.stack([x_m, y_m], axis=-1), eps=0.002)[0]
        away = np.minimum(away, self.reach_m)
        return np.asarray(np.where(self.on_land(x_m, y_m), -away, away))

    @cached_property
    def _tree(self) -> Any:
        """Points along the shores, closest together near the position."""
        from scipy.spatial import KDTree

        along = self._to - self._from
        nearest = np.minimum(abs(self._from), abs(self._to)) - abs(along) / 2
        count = np.ceil(abs(along) / np.maximum(nearest / _FINE, _FINEST_M)).astype(int)
        edge, nth = _spread(count)
        points = self._from[edge] + along[edge] * nth / count[edge]
        cells = np.rint(np.log(points + 1e-9) * _FINE)
        points = points[np.unique(cells.real * 8 * _FINE + cells.imag, return_index=True)[1]]
        return KDTree(np.column_stack([points.real, points.imag]), leafsize=32, compact_nodes=False)

    def afloat(self) -> tuple[float, float] | None:
        """The position, or if that is on land or within 100 m of it, the nearest one 500 m out.

        None if that would move it over 2 km.
        """
        if not self.is_land and self.shore_m >= TOO_NEAR_M:
            return self.position
        if self.shore_m > FARTHEST_MOVE_M:
            return None
        steps = np.linspace(-FARTHEST_MOVE_M, FARTHEST_MOVE_M, 201)
        x, y = (axis.ravel() for axis in np.meshgrid(steps, steps))
        moves = np.where(self.offshore_m(x, y) >= MOVED_OUT_M, np.hypot(x, y), np.inf)
        if moves[best := int(moves.argmin())] > FARTHEST_MOVE_M:
            return None
        lat, lon = from_plane(x[best], y[best], self.position)
        return float(lat), float((lon + 180) % 360 - 180)


@lru_cache(maxsize=3)
def surroundings(shoreline: Shoreline, position: tuple[float, float]) -> Surroundings:
    """The land round a position. It is cached, since several steps ask about the same ones."""
    return Surroundings(shoreline, position)


def distance_to_shore_km(shoreline: Shoreline, position: tuple[float, float]) -> float:
    """The distance to the shore, however far. Beyond `REACH_M` it is good to about 1 km."""
    if np.isfinite(metres := surroundings(shoreline, position).shore_m):
        return metres / 1000
    lon, lat = np.vstack([shoreline.points[::50], shoreline.points[shoreline.starts[:-1]]]).T
    return float(distance_km(lat.astype(float), lon.astype(float), position).min())


def box_round_coast(shoreline: Shoreline, position: tuple[float, float]) -> Box | None:
    """A box to screen: round the island that a position is on or near, or else its nearest coast.

    None if no shore is within reach.
    """
    import shapely

    around = Surroundings(shoreline, position)
    if not np.isfinite(around.shore_m):
        return None
    box = Box.around(*position, around.shore_m / 1000 + _COAST_KM)
    nearby = shoreline.rings(Box.around(*position, around.shore_m / 1000 + 0.1))
    if lands := [shapely.polygons(ring) for level, ring in nearby if level == 1 and len(ring) > 3]:
        island = Box(*lands[shapely.distance(lands, shapely.Point(position[::-1])).argmin()].bounds)
        is_whole = 180 not in (abs(island.west), abs(island.east))  # land is cut there
        if is_whole and distance_km(island.south, island.west, island.centre) <= _ISLAND_KM:
            box = island.widened(_MARGIN_KM)
    low, high = np.floor(10 * np.array(box[:2])) / 10, np.ceil(10 * np.array(box[2:])) / 10
    return Box(*low.tolist(), *np.minimum(high, [np.inf, 90]).tolist())


def _spread(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For some groups of items: the group of each item, and its place within that."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]
