"""SWAN's runs over an area: its mesh, the seas that are run, and what becomes of them."""

from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from reportgen.waves.geography import to_plane
from reportgen.waves.shoreline import Box
from reportgen.waves.theory import Array, Indices
from reportgen.waves.water import Water

# "with_waves" is a recorded speed, with the waves' direction.
Wind = Literal["none", "recorded", "with_waves"]


@dataclass(frozen=True)
class Mesh:
    """Square cells in the plane round a position. The first node is the south-western one."""

    centre: tuple[float, float]
    corner_m: tuple[float, float]  # of that node, east and north of the centre
    cell_m: float
    depth_m: Array  # by row and column; negative on land

    @property
    def nodes_m(self) -> tuple[Array, Array]:
        """How far east and north of the centre each node is."""
        rows, columns = np.indices(self.depth_m.shape)
        west, south = self.corner_m
        return np.asarray(west + self.cell_m * columns), np.asarray(south + self.cell_m * rows)

    def place(self, position: tuple[float, float]) -> tuple[float, float]:
        """The row and the column of a position, with their fractions."""
        x, y = to_plane(np.array(position[0]), np.array(position[1]), self.centre)
        up, across = (np.array([y, x]) - self.corner_m[::-1]) / self.cell_m
        return float(up), float(across)

    def round(self, position: tuple[float, float]) -> tuple[Indices, Indices, Array]:
        """The rows, columns and weights of the wet corners of the cell that holds a position."""
        up, across = self.place(position)
        rows = int(np.floor(up)) + np.array([0, 0, 1, 1])
        columns = int(np.floor(across)) + np.array([0, 1, 0, 1])
        weights = (1 - np.abs(rows - up)) * (1 - np.abs(columns - across)) + 1e-9
        tall, wide = self.depth_m.shape
        if 0 <= up < tall - 1 and 0 <= across < wide - 1:
            wet = self.depth_m[rows, columns] > 0
        else:
            wet = np.zeros(4, bool)
        return rows[wet], columns[wet], weights[wet] / weights[wet].sum()


@dataclass(frozen=True)
class Edge:
    """Nodes round a mesh, anticlockwise, and what the land beyond it leaves of a sea at each."""

    rows: Indices
    columns: Indices
    gain: Array  # by node and degree of the open sea, as in a `Transfer`
    prior: Array


@dataclass(frozen=True)
class AreaSeas:
    """Sea states at the data's position. Waves and wind come from their directions."""

    hs_m: Array
    te_s: Array
    direction_deg: Array
    wind_m_s: Array  # zero in all of them, if the record has no wind
    wind_deg: Array

    def __len__(self) -> int:
        return len(self.hs_m)

    def only(self, rows: Indices | slice) -> Self:
        """A selection of the seas."""
        return type(self)(*(values[rows] for values in vars(self).values()))


@dataclass(frozen=True)
class AreaPlan:
    """All that SWAN is to be told."""

    box: Box
    mesh: Mesh
    edge: Edge
    seas: AreaSeas
    held_out: int  # so many of the last seas test the interpolation between the others
    wind: Wind
    start_depth_m: float | None  # that of the wave data; None is deep
    spread_deg: float
    water: Water


@dataclass(frozen=True)
class AreaRuns:
    """The results of SWAN's runs, by sea, row and column.

    `hs` and `te` are ratios to what the same sea and wind give without land.
    """

    mesh: Mesh
    seas: AreaSeas
    held_out: int
    wind: Wind
    hs: Array
    te: Array
    direction_deg: Array  # the direction itself, not a ratio
    version: str | None

    def near(self, position: tuple[float, float]) -> Self:
        """The runs cut down to the few nodes round one position."""
        mesh = self.mesh
        last = np.subtract(mesh.depth_m.shape, 2)
        south, west = np.clip(np.floor(mesh.place(position)) - 1, 0, last).astype(int)
        part = np.s_[..., south : south + 4, west : west + 4]
        corner = tuple(float(axis[south, west]) for axis in mesh.nodes_m)
        return replace(
            self,
            mesh=replace(mesh, corner_m=(corner[0], corner[1]), depth_m=mesh.depth_m[part].copy()),
            hs=self.hs[part].copy(),
            te=self.te[part].copy(),
            direction_deg=self.direction_deg[part].copy(),
        )
