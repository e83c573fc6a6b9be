"""What a depth grid says of the plant's spot."""

from collections.abc import Iterator

import numpy as np

from reportgen.analysis.study import Study
from reportgen.waves.depths import DepthGrid
from reportgen.waves.shoreline import Box, gshhg
from reportgen.words import _

_COASTAL_CELLS = 2  # within these of the shore, a cell may mix land with sea
_FAR_OFF, _FAR_OFF_M = 1.5, 5.0  # a stated depth is queried beyond this factor and these metres
_LAKE = 2  # the level of one in a shoreline


def grid_at(
    study: Study, position: tuple[float, float], shore_km: float | None
) -> DepthGrid | None:
    """The depth grid, unless it knows nothing of the seabed at a position."""
    if (grid := study.depths) is None or not grid.covers(*position):
        return None
    return grid if _is_coastal(grid, shore_km) or grid.at(*position) > 0 else None


def depth_warnings(study: Study, position: tuple[float, float], shore_km: float) -> Iterator[str]:
    """Where the grid gives no depth, a rough one, or another than the site file."""
    if (grid := study.depths) is None:
        return
    stated, found = study.site.plant.depth_m, study.grid_depth_m
    if not grid_at(study, position, shore_km) or not (stated or found):
        yield _(
            "The depth grid has no water at the plant's position, so it is not used. Check that "
            "the grid covers the plant, and that it is fine enough to show the sea there."
        )
        return
    least, most = sorted((stated or 0, found or 0))
    if least and most > max(_FAR_OFF * least, least + _FAR_OFF_M):
        yield _(
            "The plant's depth is stated as {stated:g} m, but the depth grid has {found:,.0f} m "
            "there. The stated depth is used. Check it, and the plant's position.",
            stated=stated,
            found=found,
        )
    if not stated and shore_km * 1000 < grid.cell_m:
        yield _(
            "The plant's depth of {found:,.0f} m is rough: the depth grid's cells are "
            "{cell:,.0f} m wide, and the shore is nearer than that. Give 'plant.depth_m' from a "
            "chart.",
            found=found,
            cell=grid.cell_m,
        )
    water = (study.coastline or gshhg()).land(Box.around(*position, 0.1))
    if not study.coastline and water.level_at(*np.array(position)[:, None])[0] == _LAKE:
        yield _(
            "The plant is in a lake. Check that the depth grid counts from the lake's surface: "
            "GEBCO and ETOPO count from sea level."
        )


def _is_coastal(grid: DepthGrid, shore_km: float | None) -> bool:
    return 1000 * (shore_km or 0) < _COASTAL_CELLS * grid.cell_m
