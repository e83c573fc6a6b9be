"""Read the points that share a grid, and the map around them, in one pass over its files."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from reportgen.config.site import Site
from reportgen.errors import ReportgenError
from reportgen.readers.archives import unpacked
from reportgen.readers.grids.sharing import Sharing
from reportgen.readers.inputs import read_region, read_waves
from reportgen.readers.paths import find_series
from reportgen.waves.record import GridBlock, Record


def files_of(site: Site) -> tuple[Path, ...]:
    """The files of a series that is read at a position. Otherwise, none."""
    with suppress(ReportgenError):
        if site.position and site.waves.series:
            return tuple(find_series(site, "waves", site.waves.series))
    return ()


@dataclass
class SharedGrid:
    """Open files that several sites read."""

    sharing: Sharing

    def record(self, site: Site) -> Record | None:
        """One site's wave record. None if that fails: reading it alone then gives the error."""
        import scipy.linalg  # noqa: F401  (loads its BLAS, so that the limit below reaches it)
        from threadpoolctl import threadpool_limits

        # One thread, as in an assessment, for the same last digits.
        with threadpool_limits(1), self.sharing.in_use(), suppress(Exception):
            return read_waves(site)
        return None

    def blocks(self, group: Site) -> Iterator[GridBlock]:
        """The grid around a group's points."""
        with self.sharing.in_use():
            yield from read_region(group)


@contextmanager
def open_shared(sites: Sequence[Site], groups: Sequence[Site]) -> Iterator[SharedGrid | None]:
    """The files that these sites share, and that these groups map. None unless they are grids."""
    mapped = [point for group in groups if group.region_maps for point in group.points]
    positions, around = ([s.position.pair for s in some if s.position] for some in (sites, mapped))
    with ExitStack() as stack:
        sharing = Sharing(stack, positions, around, files=0)
        with sharing.in_use(), suppress(ReportgenError), unpacked(files_of(sites[0])) as items:
            sharing.files = sum(item.kind in ("netcdf", "grib") for item in items)
        yield SharedGrid(sharing) if sharing.files else None
