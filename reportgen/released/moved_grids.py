"""A part of the table of aliases."""

ALIASES = {
    "caching.together": "released.shared_grids readers.grids.many_points pipeline.region_map",
    "pipeline.jobs": "pipeline.shared_grids",
}
