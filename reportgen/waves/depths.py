"""A grid of measured depths, evenly spaced in longitude and latitude."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reportgen.waves.geography import EARTH_RADIUS_KM
from reportgen.waves.shoreline import Box
from reportgen.waves.theory import Array, Mask

METRES_IN_A_DEGREE = float(np.radians(1000 * EARTH_RADIUS_KM))


@dataclass(frozen=True)
class DepthGrid:
    """Depths at the centres of cells. The first is the south-western one."""

    west: float  # the longitude of the first column; the others may run on past 180°
    south: float  # the latitude of the first row
    lon_step: float
    lat_step: float
    depth_m: Array  # by row and column: negative on land, and NaN where it is not known
    name: str = ""  # of its file

    @property
    def lon(self) -> Array:
        """The longitude of each column."""
        return np.asarray(self.west + self.lon_step * np.arange(self.depth_m.shape[1]))

    @property
    def lat(self) -> Array:
        """The latitude of each row."""
        return np.asarray(self.south + self.lat_step * np.arange(self.depth_m.shape[0]))

    @property
    def box(self) -> Box:
        """The box from the first node to the last."""
        return Box(self.west, self.south, float(self.lon[-1]), float(self.lat[-1]))

    @property
    def cell_m(self) -> float:
        """The longer side of a cell."""
        wide = self.lon_step * np.cos(np.radians(self.lat.mean()))
        return METRES_IN_A_DEGREE * float(max(wide, self.lat_step))

    def at(self, lat: Array | float, lon: Array | float) -> Array:
        """The depths at some positions, interpolated bilinearly.

        They are NaN outside the grid, and beside an unknown depth.
        """
        from scipy.ndimage import map_coordinates

        row, column = np.broadcast_arrays(
            (lat - self.south) / self.lat_step, self._east_of_first(lon) / self.lon_step
        )
        at = [row.ravel(), column.ravel()]
        return np.reshape(map_coordinates(self.depth_m, at, float, 1, cval=np.nan), row.shape)

    def covers(self, lat: Array | float, lon: Array | float) -> Mask:
        """Which positions are within its `box`."""
        box, east = self.box, self._east_of_first(lon)
        level = (lat >= box.south) & (lat <= box.north)
        return np.asarray(level & (east >= 0) & (east <= box.east - box.west))

    def within(self, box: Box, most_nodes: int | None = None) -> Self | None:
        """The part that covers a box, if any does, thinned to some nodes a side."""
        half = (box.east - box.west) / 2
        middle = self._east_of_first(box.west + half)
        spans = (
            np.array([box.south - self.south, box.north - self.south]) / self.lat_step,
            np.array([middle - half, middle + half]) / self.lon_step,
        )
        cuts = []
        for (low, high), size in zip(spans, self.depth_m.shape, strict=True):
            first, last = max(int(np.floor(low)), 0), min(int(np.ceil(high)), size - 1)
            if last <= first:
                return None
            cuts.append(slice(first, last + 1, 1 + (last - first) // (most_nodes or size)))
        rows, columns = cuts
        return replace(
            self,
            west=self.west + columns.start * self.lon_step,
            south=self.south + rows.start * self.lat_step,
            lon_step=self.lon_step * columns.step,
            lat_step=self.lat_step * rows.step,
            depth_m=self.depth_m[rows, columns].copy(),
        )

    def contour(self, box: Box, depth_m: float) -> list[Array]:
        """The lines of one depth in and round a box, as points of longitude and latitude."""
        from contourpy import contour_generator

        if (part := self.within(box)) is None:
            return []
        lines = contour_generator(part.lon, part.lat, part.depth_m, line_type="Separate")
        return [np.asarray(line) for line in lines.lines(depth_m)]

    def _east_of_first(self, lon: Array | float) -> Array:
        """Degrees from the first column, by the way round that is nearer to the grid's middle."""
        half = self.lon_step * (self.depth_m.shape[1] - 1) / 2
        return np.asarray((np.asarray(lon) - self.west - half + 180) % 360 - 180 + half)
