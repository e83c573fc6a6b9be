"""Read the points that share a grid, and the map around them, in one pass over its files."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from reportgen.config.site import Site
from reportgen.errors import ReportgenError
from reportgen.readers.archives import UnpackedPaths, unpacked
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

    files: UnpackedPaths | None

    def record(self, site: Site) -> Record | None:
        """One site's wave record. None if that fails: reading it alone then gives the error."""
        import scipy.linalg  # noqa: F401  (loads its BLAS, so that the limit below reaches it)
        from threadpoolctl import threadpool_limits

        # One thread, as in an assessment, for the same last digits.
        with threadpool_limits(1), suppress(Exception):
            return read_waves(site, self.files)
        return None

    def blocks(self, group: Site) -> Iterator[GridBlock]:
        """The grid around a group's points."""
        return read_region(group, self.files)


@contextmanager
def open_shared(sites: Sequence[Site], groups: Sequence[Site]) -> Iterator[SharedGrid | None]:
    """The files that these sites share, and that these groups map. None unless they are grids."""
    mapped = [point for group in groups if group.region_maps for point in group.points]
    positions, around = ([s.position.pair for s in some if s.position] for some in (sites, mapped))
    files = UnpackedPaths(files_of(sites[0]))
    with ExitStack() as stack:
        with suppress(ReportgenError):
            files.items = stack.enter_context(unpacked(tuple(files)))
        if count := sum(item.kind in ("netcdf", "grib") for item in files.items):
            from reportgen.readers.grids.datasets import few_files_open  # slow: loads xarray
            from reportgen.readers.grids.held_cells import share

            stack.enter_context(few_files_open())
            stack.callback(setattr, files, "items", ())  # which frees the cells and the files
            files.items = [share(item, positions, around, count) for item in files.items]
        yield SharedGrid(files) if count else None
