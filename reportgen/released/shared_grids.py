"""Reading many points of a grid, as release 0.2.0 offered it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TypeVar

from reportgen.analysis.coast.region import Region
from reportgen.caching.store import Store
from reportgen.config.site import Site
from reportgen.pipeline.region_map import region_of
from reportgen.readers.grids.many_points import SharedGrid, open_shared

T = TypeVar("T")


class Grid(SharedGrid):
    """Files that several sites read."""

    def region(self, store: Store) -> Region | None:
        """The map of a group, which is kept in the cache too."""
        with suppress(Exception):
            return region_of(store, self.blocks(store.site))
        return None


@contextmanager
def opened(sites: Sequence[Site], groups: Sequence[Site]) -> Iterator[Grid | None]:
    """The files that these sites share, and that these groups map. None unless they are grids."""
    with open_shared(sites, groups) as grid:
        yield Grid(grid.sharing) if grid else None
