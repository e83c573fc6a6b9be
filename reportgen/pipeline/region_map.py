"""The map of power around a group's points, and its entry in the cache."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from reportgen.caching.store import PageStore

if TYPE_CHECKING:
    from reportgen.analysis.coast.region import Region
    from reportgen.waves.record import GridBlock


def region_of(store: PageStore, blocks: "Iterable[GridBlock] | None" = None) -> "Region | None":
    """The map from the cache, or else from the blocks given, or else from the group's files."""
    from reportgen.analysis.coast.region import map_power

    region: Region | None = store.load("region")
    if region is None:
        from reportgen.readers.inputs import read_region

        region = map_power(blocks or read_region(store.site), store.site)
        keep_region(store, region)
    return region


def keep_region(store: PageStore, region: "Region | None") -> None:
    """Store a map that was just made."""
    from reportgen.readers.grids.many_points import files_of
    from reportgen.readers.piece import sources

    if region:
        store.keep("region", region, sources(*files_of(store.site.points[0])))
