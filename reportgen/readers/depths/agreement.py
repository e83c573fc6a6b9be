"""A grid's sign and position, checked against the coastline."""

from dataclasses import replace

import numpy as np

from reportgen.readers.archives import Item
from reportgen.readers.depths.lattice import DEEPEST_M
from reportgen.waves.depths import DepthGrid
from reportgen.waves.geography import to_plane
from reportgen.waves.shoreline import Box, Shoreline
from reportgen.waves.surroundings import Surroundings

_NODES = 200  # along each side of the sample
_SLACK_CELLS, _SLACK_M = 2, 500.0  # this near the shore, a grid and a coastline may well disagree
_BAND = 5  # the position is judged from one to this many times that distance from the shore
_LOWEST_LAND_M = 8.0  # polders lie up to 7 m below the sea
_HIGHEST_FLAT_M = 3.0  # and tidal flats about this far above it
_MOST_WRONG, _FEWEST = 0.25, 10  # the share of the nodes that may disagree, if there are so many


def as_depths(
    item: Item, grid: DepthGrid, is_height: bool, shoreline: Shoreline, focus: Box
) -> DepthGrid:
    """The grid with its sea positive. It is judged within `focus`, if it has sea there."""
    values = np.where(np.abs(grid.depth_m) <= DEEPEST_M, grid.depth_m, np.float32("nan"))
    too_deep = np.unique(np.abs(grid.depth_m[np.abs(grid.depth_m) > DEEPEST_M]))
    if len(too_deep) > 2:  # one or two such values are marks of no data
        raise item.error(
            f"its values reach {too_deep.max():,.0f}, which is deeper than any sea in metres. "
            "Convert them to metres."
        )
    grid = replace(grid, depth_m=values)
    for box in (focus, grid.box):  # a site may be far inland
        sample = grid.within(box, _NODES) or grid.within(grid.box, _NODES) or grid
        offshore, found = _offshore_m(sample, shoreline), sample.depth_m
        if (offshore[np.isfinite(found)] > 0).sum() >= _FEWEST:
            break
    slack, known = max(_SLACK_CELLS * grid.cell_m, _SLACK_M), np.isfinite(found)
    at_sea = found[known & (offshore > slack)]
    at_sea = at_sea if len(at_sea) >= _FEWEST else found[known & (offshore > 0)]
    if not at_sea.any():
        raise item.error("it has no depths where the coastline has sea. Check its position.")
    sign = 1 if (at_sea > 0).sum() > (at_sea < 0).sum() else -1
    if is_height and sign > 0:
        raise item.error(
            "it says that its values are heights, but they are above zero where the coastline has "
            "water. Its sign or its position is wrong. In a lake, give depths below the surface."
        )
    for side, is_wrong, problem in (
        (-offshore, sign * found > _LOWEST_LAND_M, "sea on {:.0%} of the land"),
        (offshore, (sign * found < -_HIGHEST_FLAT_M) | (found == 0), "land on {:.0%} of the sea"),
    ):
        clear = (side > slack) & (known | (offshore < 0))
        for nodes in (clear, clear & (side < _BAND * slack)):
            if nodes.sum() >= _FEWEST and (wrong := is_wrong[nodes].mean()) > _MOST_WRONG:
                raise item.error(
                    f"it does not fit the coastline: it has {problem.format(wrong)} that was "
                    "checked. It may be shifted, upside down or for another place, or have a mark "
                    "of no data that it does not declare. If the coastline is at fault, give your "
                    "own as 'shelter.coastline'."
                )
    return replace(grid, depth_m=sign * values)


def _offshore_m(grid: DepthGrid, shoreline: Shoreline) -> np.ndarray:
    """The distance of each node from the shore, negative on land."""
    centre = float(grid.lat.mean()), float(grid.lon.mean())
    lon, lat = np.meshgrid(grid.lon, grid.lat)
    x, y = to_plane(lat, lon, centre)
    reach = float(np.hypot(x, y).max()) + 2 * _BAND * max(grid.cell_m, _SLACK_M)
    return Surroundings(shoreline, centre, reach).offshore_m(x, y)
