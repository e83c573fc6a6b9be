"""Read ahead for the reports that share a grid, so that its files are passed over once.

Whatever fails here is left to the page's own job, which then gives the error.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.pipeline.jobs import Job, undisturbed
from reportgen.pipeline.region_map import region_of

if TYPE_CHECKING:
    from reportgen.analysis.coast.region import Region

_MOST_PLACES = 200  # that one pass over a grid serves
_MOST_BYTES = 512 * 2**20  # of records that wait for their jobs


def in_batches(
    reports: Sequence[Job], groups: Sequence[Job], regions: dict[str, "Region | None"]
) -> Iterator[list[Job]]:
    """The reports, with their records read wherever several share a grid.

    `regions` gains the maps of those groups whose grids were read.
    """
    if len(reports) < 2:  # so one site's second process starts before the readers are imported
        yield list(reports)
        return
    from reportgen.readers.grids.many_points import files_of, open_shared

    sharers: dict[tuple[Path, ...], list[Job]] = {}
    for job in reports:
        sharers.setdefault(() if job.store.has("waves") else files_of(job.site), []).append(job)
    waiting, size = {job.folder: job for job in reports}, 0
    ready = []
    for files, jobs in ((files, jobs) for files, jobs in sharers.items() if files and jobs[1:]):
        for start in range(0, len(jobs), _MOST_PLACES):
            some = jobs[start : start + _MOST_PLACES]
            unmapped = (job for job in groups if job.folder not in regions)
            maps = [job for job in unmapped if files_of(job.site.points[0]) == files]
            with open_shared([j.site for j in some], [j.site for j in maps]) as grid:
                if grid is None:
                    break
                for job in maps:
                    regions[job.folder] = None
                    with undisturbed(), suppress(Exception):
                        regions[job.folder] = region_of(job.store, grid.blocks(job.site))
                for job in some:
                    with undisturbed():
                        record = grid.record(job.site)
                    ready.append(replace(waiting.pop(job.folder), record=record))
                    size += sum(column.nbytes for column in record.values.values()) if record else 0
                    if size > _MOST_BYTES:
                        yield ready
                        ready, size = [], 0
    place = {job.folder: n for n, job in enumerate(reports)}
    yield sorted([*ready, *waiting.values()], key=lambda job: place[job.folder])
