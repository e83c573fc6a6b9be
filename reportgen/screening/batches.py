"""A few cells at a time, worked here, in other processes, or on a Dask cluster.

A batch carries its cells' series, so a worker needs to see no file.
"""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

from reportgen.analysis.coast.cell_figures import CellFigures, measure
from reportgen.analysis.economy.reference_model import DISTANCE_KM
from reportgen.analysis.study import Study
from reportgen.config.site import Site
from reportgen.devices.device import Device
from reportgen.errors import InputError, ReportgenError
from reportgen.parallel.executors import Workers, open_executor
from reportgen.readers.grids.tiles.cell_series import Block, read_cell
from reportgen.readers.piece import Request
from reportgen.words import _

_DEPTHS_M = (0.5, 11_000)  # those that a site file takes


class Centre(NamedTuple):
    """What is known of a cell beside its series. The distance and the depth may be NaN."""

    lat: float
    lon: float
    distance_to_shore_km: float
    depth_m: float


@dataclass(frozen=True)
class Batch:
    """Some cells of one tile."""

    settings: Site
    device: Device
    places: list[Centre]
    blocks: list[Block]


Work = Callable[[Any], list[Any]]  # from a batch to the figures of its cells or spots
Runner = Callable[[Iterable[Any]], Iterator[list[Any]]]


def work(batch: Batch) -> list[CellFigures]:
    """The figures of each cell."""
    with threadpool_limits(1):  # the number of threads would change the last digits
        return [_cell(batch, index) for index in range(len(batch.places))]


def _cell(batch: Batch, index: int) -> CellFigures:
    (lat, lon, km, sea_bed), site = batch.places[index], batch.settings
    request = Request(site.waves, position=(lat, lon), water=site.physics.water)
    try:
        record = read_cell(batch.blocks, index, request)
    except InputError as error:
        return CellFigures(refusal=str(error), low_confidence=True, record_warning=True)
    known = (d for d in (record.depth_m, sea_bed) if d and _DEPTHS_M[0] <= d <= _DEPTHS_M[1])
    place = {"depth_m": next(known, None), "distance_to_shore_km": None if math.isnan(km) else km}
    figures = measure(Study(site.model_copy(update=place), record, (batch.device,)))
    if not math.isnan(km):
        return figures
    lake = _(
        "The coastline has no water here, as in a lake, so the distance to the shore is unknown. "
        "Any cost is that at {km:g} km.",
        km=DISTANCE_KM,
    )
    return replace(figures, cost_warning=True, warnings=(*figures.warnings, lake))


@contextmanager
def runner(jobs: int, scheduler: str | None, task: Work | None = None) -> Iterator[Runner]:
    """A function that works batches, and yields their figures in order. The default is cells."""
    task = task or work
    if jobs <= 1 and not scheduler:
        yield partial(map, task)
        return
    with open_executor(jobs, scheduler) as executor:
        for _worker in range(0 if scheduler else jobs):
            executor.submit(_get_ready)
        yield partial(_in_order, executor=executor, task=task)


def _get_ready() -> None:
    """A worker loads its libraries while the files are still being read."""
    import xarray as xr

    xr.Variable("time", [0.0])  # for which xarray loads more of them


def _in_order(batches: Iterable[Any], executor: Workers, task: Work) -> Iterator[list[Any]]:
    """Yield each batch's figures in order, making few batches ahead, as they fill memory."""
    waiting: deque[Future[list[Any]]] = deque()
    try:
        for batch in batches:
            waiting.append(executor.submit(task, batch))
            if len(waiting) >= executor.capacity:
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)
    except BrokenExecutor as error:
        problem = "a worker process died. It may have run out of memory: try fewer --jobs."
        raise ReportgenError(problem) from error
