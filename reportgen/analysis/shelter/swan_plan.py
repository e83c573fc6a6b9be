"""The area that SWAN is run over, its depths, and the seas that enter it."""

from collections.abc import Sequence

import numpy as np

from reportgen.analysis.shelter import swan_seas
from reportgen.analysis.shelter.passage import by_straight_rays
from reportgen.analysis.shelter.spot import Position, record_depth_m
from reportgen.analysis.study import Study
from reportgen.config.shore import SwanArea
from reportgen.errors import not_possible
from reportgen.waves.area_runs import AreaPlan, Edge, Mesh
from reportgen.waves.depths import METRES_IN_A_DEGREE, DepthGrid
from reportgen.waves.geography import distance_km, from_plane, unwrapped
from reportgen.waves.shoreline import Box, Shoreline, gshhg
from reportgen.waves.surroundings import Surroundings
from reportgen.waves.theory import Array
from reportgen.waves.transfer import SPREAD_DEG

# Our choices.
_MARGIN_KM = 20.0  # round an island, or round the plants on a longer coast
_NEAR_KM = 10.0  # a plant this near to an island shares the island's area
_WIDEST_KM = 120.0  # of an island, or of a site's plants, that one area is to hold
_CELLS, _FINE_ENOUGH_M = 120, 500.0  # along the longer side; no finer than this, or than the depths
_MOST_NODES = 250_000  # SWAN needs about 10 kB for each
_EDGE_NODES = 10  # along each side, at which the shadows of the land beyond are found
_LAND_M, _LEAST_M, _DEEP_M = -5.0, 1.0, 1000.0


def area_for(shoreline: Shoreline, plants: Sequence[Position]) -> Box:
    """The whole island that the plants are beside, or else the sea round them.

    So the plants of one island share their runs, wherever they stand.
    """
    lat, lon = np.array(plants).T
    lon = unwrapped(lon)
    own = Box(lon.min(), lat.min(), lon.max(), lat.max())
    numbers, shifts = shoreline.reaching(own.widened(_NEAR_KM))
    islands = shoreline.boxes[numbers] + shifts[:, None] * [1, 0, 1, 0]
    boxes = (Box(*box) for box in islands)
    fitting = [b for b in boxes if across_km(b) <= _WIDEST_KM and _holds(b.widened(_NEAR_KM), own)]
    own = max(fitting, key=across_km, default=own)
    west, south, east, north = own.widened(_MARGIN_KM)
    turn = 360 * np.floor((west + 180) / 360)
    return Box(*np.round([west - turn, south, east - turn, north], 3).tolist())


def serves(area: Box, plants: Sequence[Position]) -> bool:
    """Whether some plants all lie well within an area."""
    lat, lon = np.array(plants).T
    lon = area.west + (lon - area.west) % 360
    return _holds(area, Box(lon.min(), lat.min(), lon.max(), lat.max()).widened(_NEAR_KM / 2))


def _holds(outer: Box, inner: Box) -> bool:
    return bool(np.less_equal([*outer[:2], *inner[2:]], [*inner[:2], *outer[2:]]).all())


def sharing(own: Position, plants: Sequence[Position]) -> Sequence[Position]:
    """The plants that one area holds: all those of a site, unless they are far apart."""
    lat, lon = np.array([own, *plants]).T
    lon = unwrapped(lon)
    is_compact = across_km(Box(lon.min(), lat.min(), lon.max(), lat.max())) <= _WIDEST_KM
    return plants if plants and is_compact else [own]


def across_km(box: Box) -> float:
    """The longer side of a box."""
    return max(_sides_m(box)) / 1000


def _sides_m(box: Box) -> tuple[float, float]:
    narrow = np.cos(np.radians(box.centre[0]))
    wide, tall = narrow * (box.east - box.west), box.north - box.south
    return float(METRES_IN_A_DEGREE * wide), float(METRES_IN_A_DEGREE * tall)


def plan(sea: Study, depths: DepthGrid, box: Box, settings: SwanArea) -> AreaPlan:
    """The runs for a record over a box. They do not depend on where in it the plant is."""
    shoreline, start_m = sea.coastline or gshhg(), record_depth_m(sea)
    if (part := depths.within(box)) is None:
        raise not_possible("The depth grid does not reach the area that SWAN is to cover.")
    turn = 360 * np.rint((box.centre[1] - part.box.centre[1]) / 360)
    reach = np.add(part.box, [turn, 0, turn, 0])
    box = Box(*np.maximum(box[:2], reach[:2]).tolist(), *np.minimum(box[2:], reach[2:]).tolist())
    finest = min(depths.cell_m, _FINE_ENOUGH_M)
    cell_m = settings.cell_m or round(max(1000 * across_km(box) / _CELLS, finest))
    mesh = _mesh(shoreline, depths, box, cell_m, start_m or _DEEP_M)
    seas, held_out, wind = swan_seas.choose(sea.states, settings.runs)
    edge, water = _edge(shoreline, mesh, sea.data_position), sea.conversion.water
    return AreaPlan(box, mesh, edge, seas, held_out, wind, start_m, SPREAD_DEG, water)


def _mesh(shoreline: Shoreline, grid: DepthGrid, box: Box, cell_m: float, deepest_m: float) -> Mesh:
    """SWAN's mesh. The coastline says which nodes are land, and none is deeper than the data."""
    wide, tall = (max(round(side / cell_m), 2) for side in _sides_m(box))
    if (wide + 1) * (tall + 1) > _MOST_NODES:
        raise not_possible(
            "SWAN would have {wide:,} by {tall:,} cells, which is too many. Give a larger "
            "'shelter.swan.cell_m', or a smaller 'shelter.swan.box'.",
            wide=wide,
            tall=tall,
        )
    corner, blank = (-wide * cell_m / 2, -tall * cell_m / 2), np.zeros((tall + 1, wide + 1))
    x, y = Mesh(box.centre, corner, cell_m, blank).nodes_m
    reach_m = float(np.hypot(*corner)) + 10 * max(cell_m, grid.cell_m)
    offshore = Surroundings(shoreline, box.centre, reach_m).offshore_m(x, y)
    depth = _mended(grid.at(*from_plane(x, y, box.centre)), offshore, grid.cell_m)
    is_wet = (offshore > 0) & (depth > 0)
    depth = np.where(is_wet, np.clip(depth, _LEAST_M, min(deepest_m, _DEEP_M)), _LAND_M)
    return Mesh(box.centre, corner, float(cell_m), depth.round(1))


def _mended(depth: Array, offshore_m: Array, grid_cell_m: float) -> Array:
    """Fill in depths that are missing or mixed with land, by a slope to the nearest known one."""
    from scipy.ndimage import distance_transform_edt

    unknown = np.isnan(depth) | (offshore_m <= 0) | ((depth <= 0) & (offshore_m < 2 * grid_cell_m))
    if unknown.all():
        raise not_possible("The depth grid has no water in the area that SWAN is to cover.")
    nearest = tuple(distance_transform_edt(unknown, return_distances=False, return_indices=True))
    return np.asarray(depth[nearest] * np.minimum(offshore_m / offshore_m[nearest], 1))


def _edge(shoreline: Shoreline, mesh: Mesh, start: Position | None) -> Edge:
    """The shadows round the mesh's edge. A node on land takes those of the nearest wet node."""
    tall, wide = mesh.depth_m.shape
    up, along = (np.unique(np.linspace(0, n - 1, _EDGE_NODES + 1).round()) for n in (tall, wide))
    sides = (0, along[:-1]), (up[:-1], wide - 1), (tall - 1, along[:0:-1]), (up[:0:-1], 0)
    rows, columns = np.hstack([np.broadcast_arrays(*side) for side in sides]).astype(np.intp)
    x, y = mesh.nodes_m
    lat, lon = from_plane(x[rows, columns], y[rows, columns], mesh.centre)
    if not len(wet := np.flatnonzero(mesh.depth_m[rows, columns] > 0)):
        raise not_possible(
            "The edges of SWAN's area are all on land, so no waves can enter it. Give a larger "
            "'shelter.swan.box'."
        )
    shadows = [by_straight_rays(Surroundings(shoreline, (lat[n], lon[n])), start) for n in wet]
    nearest = distance_km(lat[wet], lon[wet], (lat[:, None], lon[:, None])).argmin(axis=1)
    gain, prior = np.array([(shadows[n].gain[0], shadows[n].prior) for n in nearest]).swapaxes(0, 1)
    return Edge(rows, columns, gain, prior)
