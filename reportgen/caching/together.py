"""Read the places that share a grid, and the map around them, in one pass over its files.

Whatever fails here is left to the page's own job, which then gives the error.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from reportgen.caching.store import Store
from reportgen.config.site import Site
from reportgen.errors import ReportgenError
from reportgen.readers.archives import unpacked
from reportgen.readers.grids.sharing import Sharing
from reportgen.readers.paths import find_series

if TYPE_CHECKING:
    from reportgen.analysis.coast.region import Region
    from reportgen.waves.record import Record

T = TypeVar("T")


def files_of(site: Site) -> tuple[Path, ...]:
    """The files of a series that is read at a position. Otherwise, none."""
    with suppress(ReportgenError):
        if site.position and site.waves.series:
            return tuple(find_series(site, "waves", site.waves.series))
    return ()


class Grid:
    """Files that several sites read."""

    def __init__(self, sharing: Sharing) -> None:
        self.sharing = sharing

    def record(self, site: Site) -> Record | None:
        """One site's wave record."""
        import scipy.linalg  # noqa: F401  (loads its BLAS, so that the limit below reaches it)
        from threadpoolctl import threadpool_limits

        from reportgen.readers.inputs import read_waves

        with threadpool_limits(1):  # as in an assessment, for the same last digits
            return self._attempt(lambda: read_waves(site))

    def region(self, store: Store) -> Region | None:
        """The map of a group, which is kept in the cache too."""
        return self._attempt(lambda: region_of(store))

    def _attempt(self, read: Callable[[], T]) -> T | None:
        with self.sharing.in_use(), suppress(Exception):
            return read()
        return None


def region_of(store: Store) -> Region | None:
    """The power over the sea around a site's points, from the cache if it is there."""
    from reportgen.analysis.coast.region import map_power
    from reportgen.readers.inputs import read_region

    region: Region | None = store.load("region")
    if region is None:
        keep_region(store, region := map_power(read_region(store.site), store.site))
    return region


def keep_region(store: Store, region: Region | None) -> None:
    """Store a map that was just made."""
    from reportgen.readers.piece import sources

    if region:
        store.keep("region", region, sources(*files_of(store.site.points[0])))


@contextmanager
def opened(sites: Sequence[Site], groups: Sequence[Site]) -> Iterator[Grid | None]:
    """The files that these sites share, and that these groups map. None unless they are grids."""
    mapped = [point for group in groups if group.region_maps for point in group.points]
    positions, around = ([s.position.pair for s in some if s.position] for some in (sites, mapped))
    with ExitStack() as stack:
        sharing = Sharing(stack, positions, around, files=0)
        with sharing.in_use(), suppress(ReportgenError), unpacked(files_of(sites[0])) as items:
            sharing.files = sum(item.kind in ("netcdf", "grib") for item in items)
        yield Grid(sharing) if sharing.files else None
