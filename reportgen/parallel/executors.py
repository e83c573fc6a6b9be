"""The one factory of executors."""

import os
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import partial
from typing import Any

from reportgen.parallel import cluster, processes

Call = Callable[[Callable[[], Any]], Any]  # does some work elsewhere, and waits for its result

_AHEAD = 2  # tasks in hand for each worker, so that none waits for its next
_ROOM_TO_GROW = 64  # further tasks that a cluster is given, for workers that have yet to join
# loky replaces a worker that has grown, as one does in laying out a PDF. Dask's tasks carry data.
_NO_FAULTS = "A worker was restarted|A worker stopped|Sending large graph"


class Workers(ThreadPoolExecutor):
    """An executor in which each task has a thread that waits for a worker to do it.

    So tasks are copied to the workers only a few at a time, and the rest can still be cancelled.
    The workers start with the first task, and are stopped at shutdown whatever they are doing.
    """

    def __init__(self, start: AbstractContextManager[Call], capacity: int, threads: int) -> None:
        super().__init__(threads)
        self.capacity = capacity  # how many tasks keep the workers busy
        self._start, self._running = start, ExitStack()
        self._call: Call | None = None

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        self._call = self._call or self._running.enter_context(self._start)
        return super().submit(self._call, partial(fn, *args, **kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        super().shutdown(wait=False, cancel_futures=cancel_futures)
        self._running.close()
        super().shutdown(wait)


@contextmanager
def open_executor(count: int, scheduler: str | None = None) -> Iterator[Workers]:
    """So many processes, or else the workers of a Dask scheduler.

    A task whose worker dies raises `BrokenExecutor`.
    """
    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", _NO_FAULTS)
        if scheduler:
            client = stack.enter_context(cluster.dask_client(scheduler))
            capacity = _AHEAD * max(len(client.nthreads()), 1)
            workers = Workers(cluster.calling(client), capacity, capacity + _ROOM_TO_GROW)
        else:
            workers = Workers(processes.calling(count), _AHEAD * count, _AHEAD * count)
        yield stack.enter_context(workers)


def open_threads() -> Executor:
    """For tasks that only wait for another program: one at a time for each core."""
    return ThreadPoolExecutor(cores())


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
