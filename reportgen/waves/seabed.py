"""Depths round a position, on nested squares that are finest at the centre."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from reportgen.waves.depths import DepthGrid
from reportgen.waves.geography import from_plane
from reportgen.waves.surroundings import REACH_M, Surroundings
from reportgen.waves.theory import Array

_NODES = 401  # along the side of a square
_HALF_WIDTHS_M = REACH_M / 4.0 ** np.arange(4)
_LEAST_STRIP_M = 10.0  # water along the shore may be this deep, although a grid has land there


class Soundings(NamedTuple):
    """The seabed at some places."""

    offshore_m: Array  # the distance from the shore, negative on land
    depth_m: Array  # NaN where a depth grid has none
    east_slope: Array  # metres of depth gained in a metre
    north_slope: Array
    cell_m: Array  # the spacing of the nodes that these come from


@dataclass(frozen=True)
class Seabed:
    """Square n reaches `_HALF_WIDTHS_M[n]` from the centre, and is used out to `sound_m[n]`."""

    nodes: Array  # by square, row and column in one axis; then the first four `Soundings`
    sound_m: Array
    steepest: float  # of all its slopes

    @classmethod
    def of(cls, offshore_m: Sequence[Array], depth_m: Sequence[Array], margin_m: float) -> Self:
        """A seabed from the values on each square, the widest first.

        A square's values are not trusted within `margin_m` of its edge.
        """
        squares = []
        for half, offshore, depth in zip(_HALF_WIDTHS_M, offshore_m, depth_m, strict=False):
            north, east = np.nan_to_num(np.gradient(depth, 2 * half / (_NODES - 1)))
            squares.append(np.stack([offshore, depth, east, north], axis=-1, dtype=np.float32))
        nodes = np.concatenate(squares).reshape(-1, 4)
        sound = np.append(np.inf, 0.99 * _HALF_WIDTHS_M[1 : len(squares)] - margin_m)
        return cls(nodes, sound, float(np.hypot(nodes[:, 2], nodes[:, 3]).max()))

    @classmethod
    def sloping(cls, around: Surroundings, depth_m: float) -> Self:
        """A bed that deepens with the distance from the shore, and has some depth at the centre.

        That distance is averaged over a square that reaches as far each way as the shore is from
        the centre. Without that, every bay would become a canyon.
        """
        from scipy.ndimage import uniform_filter

        own = min(around.shore_m, REACH_M)
        offshore, smooth = [], []
        for half in (half for half in _HALF_WIDTHS_M if half == REACH_M or half > 2 * own):
            axis = np.linspace(-half, half, _NODES)
            offshore.append(around.offshore_m(*np.meshgrid(axis, axis)))
            window = 2 * round(own / (axis[1] - axis[0])) + 1
            smooth.append(uniform_filter(offshore[-1], window, mode="nearest"))
        slope = depth_m / max(smooth[-1][_NODES // 2, _NODES // 2], own / 4)
        return cls.of(offshore, [slope * distance for distance in smooth], own)

    @classmethod
    def over(cls, grid: DepthGrid, around: Surroundings, depth_m: float) -> Self:
        """The bed of a depth grid, which has no slope where the grid has no depths.

        A cell at the coast mixes land with sea. So within one cell of the shore the bed is the
        `sloping` one, and it blends into the grid's at two cells. That slope is the centre's own.
        Along other shores the strip is kept no deeper than the cells beside it, since a trench
        there would turn rays back to sea.
        """
        from scipy.ndimage import maximum_filter

        def trust(away_m: Array) -> Array:
            return np.asarray(np.clip(away_m / grid.cell_m - 1, 0, 1))

        deepest = replace(grid, depth_m=maximum_filter(np.fmax(grid.depth_m, _LEAST_STRIP_M), 3))
        plain, offshore, depths = cls.sloping(around, depth_m), [], []
        for half in _HALF_WIDTHS_M:
            axis = np.linspace(-half, half, _NODES)
            x, y = np.meshgrid(axis, axis)
            away, sloping = (part.reshape(x.shape) for part in plain.at(x.ravel(), y.ravel())[:2])
            lat, lon = from_plane(x, y, around.position)
            strip, share = np.fmin(sloping, deepest.at(lat, lon)), trust(away)
            strip += (sloping - strip) * (1 - trust(np.hypot(x, y) / 2))
            blended = strip + np.where(share > 0, share * (grid.at(lat, lon) - strip), 0)
            offshore.append(away)
            depths.append(np.where(grid.covers(lat, lon), blended, np.nan))
        return cls.of(offshore, depths, 0)

    def at(self, x_m: Array, y_m: Array) -> Soundings:
        """The seabed at some places, interpolated within the finest square that holds each."""
        out = np.maximum(np.abs(x_m), np.abs(y_m))
        square = np.zeros(len(out), np.intp)
        for limit in self.sound_m[1:]:
            square += out < limit
        cell = (2 * _HALF_WIDTHS_M / (_NODES - 1))[square]
        across, up = (np.clip(v / cell + _NODES // 2, 0, _NODES - 1.001) for v in (x_m, y_m))
        column, row = across.astype(np.intp), up.astype(np.intp)
        u, v = ((part).astype(np.float32)[:, None] for part in (across - column, up - row))
        first = (square * _NODES + row) * _NODES + column
        a, b, c, d = (self.nodes.take(first + n, axis=0) for n in (0, 1, _NODES, _NODES + 1))
        a += u * (b - a)
        c += u * (d - c)
        offshore, depth, east, north = (a + v * (c - a)).T
        return Soundings(offshore, depth, east, north, cell)
