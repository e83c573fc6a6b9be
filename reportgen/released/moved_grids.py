"""A part of the table of aliases."""

ALIASES = {
    "caching.together": "released.shared_grids readers.grids.many_points pipeline.region_map",
    "pipeline.jobs": "pipeline.shared_grids",
    "readers.grids.held_cells": "readers.grids.cell_reader released.shared_grids",
    "readers.grids.sharing": "released.shared_grids Position=readers.grids.held_cells:Position",
    "readers.grids.whole": "readers.grids.tiles",
    "readers.grids.whole.all_cells": "readers.grids.tiles.tile Grid=readers.grids.tiles.tile:Tile",
    "readers.grids.whole.cell_series": "readers.grids.tiles.cell_series",
    "readers.grids.whole.sea_bed": "readers.grids.places",
    "readers.grids.whole.spill": "readers.grids.tiles.scratch_file",
    "readers.grids.whole.tiles": "readers.grids.tiles.mosaic",
}
