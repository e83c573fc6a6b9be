"""Workers of a Dask cluster."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from reportgen.errors import ReportgenError
from reportgen.version import __version__
from reportgen.words import _

PATIENCE_SECONDS = 30.0  # our assumption of how long a cluster takes to restart a worker
# Matplotlib and netCDF are not thread-safe, and a Dask worker runs tasks in threads.
ONE_AT_A_TIME = threading.Lock()


def dask_client(address: str) -> Any:
    """A client of a scheduler that has workers."""
    try:
        from distributed import Client
    except ImportError as error:
        problem = "--scheduler needs the 'dask' extra: pip install \"dask[distributed]\""
        raise ReportgenError(problem) from error
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        problem = f"no Dask scheduler answers at {address}. Start one with 'dask scheduler'."
        raise ReportgenError(problem) from error
    try:
        client.wait_for_workers(1, timeout=60)
    except TimeoutError as error:
        client.close()
        problem = f"the scheduler has no workers. Start some with 'dask worker {address}'."
        raise ReportgenError(problem) from error
    return client


def trouble(client: Any) -> str | None:
    """Why a cluster cannot work, if it cannot."""
    try:
        if client.nthreads(callback_timeout=PATIENCE_SECONDS):
            return None
    except Exception:
        return _("the Dask scheduler stopped answering. Start it and its workers, and build again.")
    return _(
        "the cluster lost its last worker, which may have run out of memory. Start some with "
        "'dask worker', or build without --scheduler."
    )


@contextmanager
def calling(client: Any) -> Iterator[Callable[[Callable[[], Any]], Any]]:
    """A function that has a worker do some work, and waits while the cluster can still do it."""
    from distributed import KilledWorker

    troubled_since, ended = math.inf, threading.Event()

    def call(work: Callable[[], Any]) -> Any:
        nonlocal troubled_since
        try:
            future = client.submit(partial(_on_worker, work, __version__), pure=False)
            while not ended.is_set():  # Dask itself would wait for ever for a worker
                with suppress(TimeoutError):
                    result, troubled_since = future.result(PATIENCE_SECONDS / 30), math.inf
                    return result
                problem = trouble(client)
                troubled_since = min(troubled_since, time.monotonic()) if problem else math.inf
                if time.monotonic() - troubled_since > PATIENCE_SECONDS:
                    raise ReportgenError(problem)
        except KilledWorker as error:
            raise BrokenExecutor from error
        except ReportgenError:
            raise
        except Exception as error:
            raise ReportgenError(trouble(client) or f"the cluster failed: {error!r}") from error

    try:
        yield call
    finally:
        ended.set()


class Abandoned(threading.Event):
    """An event that is set once nobody waits for the worker's task in which it was made."""

    def __init__(self) -> None:
        from distributed import get_worker

        super().__init__()
        worker = get_worker()
        self._task = worker.state.tasks[worker.get_current_task()]

    def is_set(self) -> bool:
        return self._task.state not in ("executing", "long-running", "resumed")


def _on_worker(work: Callable[[], Any], version: str) -> Any:
    if version != __version__:
        raise ReportgenError(f"a worker has reportgen {__version__}, and this machine {version}.")
    with ONE_AT_A_TIME:
        return work()
