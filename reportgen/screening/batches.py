"""A few cells at a time, worked here, in other processes, or on a Dask cluster.

A batch carries its cells' series, so a worker needs to see no file.
"""

import math
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from multiprocessing import get_context
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

from reportgen.analysis.coast.cell_figures import CellFigures, measure
from reportgen.analysis.economy.reference_model import DISTANCE_KM
from reportgen.analysis.study import Study
from reportgen.config.site import Site
from reportgen.devices.device import Device
from reportgen.errors import InputError, ReportgenError
from reportgen.pipeline import workers
from reportgen.readers.grids.tiles.cell_series import Block, read_cell
from reportgen.readers.piece import Request
from reportgen.version import __version__
from reportgen.words import _

_DEPTHS_M = (0.5, 11_000)  # those that a site file takes
_AHEAD = 2  # batches in hand for each worker


class Centre(NamedTuple):
    """What is known of a cell beside its series. The last two may be NaN."""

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


Runner = Callable[[Iterable[Batch]], Iterator[list[CellFigures]]]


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
def runner(jobs: int, scheduler: str | None) -> Iterator[Runner]:
    """A function that works batches, and yields their figures in order."""
    if scheduler:
        with workers.dask_client(scheduler) as client:
            yield partial(_on_cluster, client=client)
    else:
        yield partial(_in_pool, jobs=jobs) if jobs > 1 else partial(map, work)


def _ahead(futures: Iterable[Any], count: int) -> Iterator[Any]:
    """The futures in order, with only so many started early: their series fill memory."""
    waiting: deque[Any] = deque()
    for future in futures:
        waiting.append(future)
        if len(waiting) >= count:
            yield waiting.popleft()
    yield from waiting


def _in_pool(batches: Iterable[Batch], jobs: int) -> Iterator[list[CellFigures]]:
    jobs = min(jobs, workers.MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
    with workers.safe_path():
        pool = ProcessPoolExecutor(jobs, get_context("spawn"), workers.start_worker)
    submit = workers.safe_path()(pool.submit)
    try:
        for future in _ahead((submit(work, batch) for batch in batches), _AHEAD * jobs):
            yield future.result()
    except BrokenExecutor as error:
        for process in list(pool._processes.values()):  # one that was starting would never end
            process.kill()
        problem = "a worker process died. It may have run out of memory: try fewer --jobs."
        raise ReportgenError(problem) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _work_on_worker(batch: Batch, version: str) -> list[CellFigures]:
    if version != __version__:
        raise ReportgenError(f"a worker has reportgen {__version__}, and this machine {version}.")
    with workers.ONE_AT_A_TIME:
        return work(batch)


def _on_cluster(batches: Iterable[Batch], client: Any) -> Iterator[list[CellFigures]]:
    import warnings

    def submit(batch: Batch) -> Any:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return client.submit(partial(_work_on_worker, batch, __version__), pure=False)

    try:
        for future in _ahead(map(submit, batches), _AHEAD * max(len(client.nthreads()), 1)):
            yield _result(future, client)
    except ReportgenError:
        raise
    except Exception as error:
        problem = workers.trouble(client) or f"the cluster failed to screen some cells: {error!r}"
        raise ReportgenError(problem) from error


def _result(future: Any, client: Any) -> list[CellFigures]:
    """Dask would wait for ever for a worker."""
    last_sound = time.monotonic()
    while True:
        try:
            return list(future.result(timeout=workers.PATIENCE_SECONDS / 6))
        except TimeoutError:
            if (problem := workers.trouble(client)) is None:
                last_sound = time.monotonic()
            elif time.monotonic() - last_sound > workers.PATIENCE_SECONDS:
                raise ReportgenError(problem) from None
