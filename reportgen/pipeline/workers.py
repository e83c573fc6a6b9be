"""Run jobs in this process, in worker processes, or on a Dask cluster."""

import os
import queue
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from reportgen.errors import ReportgenError, located
from reportgen.pipeline.jobs import Job, Page, run_job
from reportgen.version import __version__
from reportgen.words import _

Runner = Callable[[Sequence[Job]], Iterator[tuple[Job, Page]]]

MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more
PATIENCE_SECONDS = 30.0  # our assumption of how long a cluster takes to restart a worker
_POLL_SECONDS = 1.0
_SAFE_PATH, _OURS = "PYTHONSAFEPATH", "reportgen"


@contextmanager
def runner(count: int, scheduler: str | None) -> Iterator[Runner]:
    """A function that runs jobs, and yields each with its page as it finishes."""
    if scheduler is None:
        yield partial(_locally, count=count)
        return
    with dask_client(scheduler) as client:
        yield partial(_on_cluster, client=client)


def refuse_second_start() -> None:
    """A worker imports the script that started it, and must not build from there as well."""
    processes = sys.modules.get("multiprocessing")
    if processes and getattr(processes.current_process(), "_inheriting", False):
        raise SystemExit(
            "reportgen: with jobs above 1, a script must build under if __name__ == '__main__':"
        )


def _died(job: Job) -> Page:
    problem = f"the process that was building {job.folder} died. It may have run out of memory."
    return Page(error=located(job.site.path, problem))


def _locally(jobs: Sequence[Job], count: int) -> Iterator[tuple[Job, Page]]:
    if sys.platform == "win32":
        count = min(count, MOST_ON_WINDOWS)
    if min(count, len(jobs)) <= 1:
        yield from ((job, run_job(job)) for job in jobs)
        return
    left = {job.folder: job for job in jobs}
    while left:
        yield from _in_pool(left, count)
        # A worker died, and took the pool with it. Those that were running go again, one by one.
        for job in list(left.values())[:count]:
            alone = {job.folder: left.pop(job.folder)}
            yield from _in_pool(alone, 1)
            if alone:
                yield job, _died(job)


def _in_pool(left: dict[str, Job], count: int) -> Iterator[tuple[Job, Page]]:
    """Run jobs, taking each out of `left` when it has finished."""
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
    from multiprocessing import get_context

    with safe_path():
        pool = ProcessPoolExecutor(min(count, len(left)), get_context("spawn"), start_worker)
    try:
        with safe_path():
            futures = {pool.submit(run_job, job): job.folder for job in left.values()}
        for future in as_completed(futures):
            page = future.result()
            yield left.pop(futures.pop(future)), page
    except BrokenExecutor:
        return
    finally:
        # A broken pool does not end a worker that was just starting, and would wait for it forever.
        for process in list(pool._processes.values()) if left else ():
            process.kill()
        pool.shutdown(cancel_futures=True)


@contextmanager
def safe_path() -> Iterator[None]:
    """A pool starts processes when it is made, and when it is given work: do both in here.

    Otherwise they run a `signal.py` of the working directory in place of Python's own.
    """
    os.environ[_SAFE_PATH] = os.environ.get(_SAFE_PATH) or _OURS
    try:
        yield
    finally:
        _restore_environment()


def _restore_environment() -> None:
    if os.environ.get(_SAFE_PATH) == _OURS:
        os.environ.pop(_SAFE_PATH, None)


def start_worker() -> None:
    """Leave Ctrl-C to the build, and end with it even if it is killed."""
    import multiprocessing
    import signal

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    _restore_environment()  # for the user's programs, such as a script that runs SWAN
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow, daemon=True).start()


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


# Matplotlib and netCDF are not thread-safe, and a Dask worker runs tasks in threads.
ONE_AT_A_TIME = threading.Lock()


def _run_on_worker(job: Job, version: str) -> Page:
    if version != __version__:
        return Page(error=f"a worker has reportgen {__version__}, and this machine {version}.")
    with ONE_AT_A_TIME:
        return run_job(job)


def _on_cluster(jobs: Sequence[Job], client: Any) -> Iterator[tuple[Job, Page]]:
    """Dask waits for ever for a worker, so a thread does the waiting while this one watches."""
    left = {job.folder: job for job in jobs}
    pages: queue.SimpleQueue[tuple[str, Page]] = queue.SimpleQueue()
    threading.Thread(target=_collect, args=(jobs, client, pages.put), daemon=True).start()
    last_sound = time.monotonic()
    while left:
        try:
            folder, page = pages.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            if (problem := trouble(client)) is None:
                last_sound = time.monotonic()
            elif time.monotonic() - last_sound > PATIENCE_SECONDS:
                for job in left.values():
                    yield job, Page(error=located(job.site.path, problem))
                return
        else:
            if folder in left:
                yield left.pop(folder), page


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


def _collect(jobs: Sequence[Job], client: Any, send: Callable[[tuple[str, Page]], None]) -> None:
    from distributed import KilledWorker, as_completed

    def failed(job: Job, error: BaseException) -> Page:
        problem = trouble(client) or f"the cluster failed to build it: {error!r}"
        return Page(error=located(job.site.path, problem))

    try:
        tasks = ((partial(_run_on_worker, job, __version__), job) for job in jobs)
        futures = {client.submit(task, pure=False): job for task, job in tasks}
        for future in as_completed(futures, loop=client.loop):
            job = futures.pop(future)
            try:
                page = future.result()
            except KilledWorker:
                page = _died(job)
            except Exception as error:
                page = failed(job, error)
            send((job.folder, page))
    except BaseException as error:
        for job in jobs:
            send((job.folder, failed(job, error)))
