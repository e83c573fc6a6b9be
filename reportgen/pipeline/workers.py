"""Run jobs in this process, in worker processes, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, as_completed
from contextlib import contextmanager
from functools import partial

from reportgen.errors import ReportgenError, located
from reportgen.parallel import open_executor
from reportgen.pipeline.jobs import Job, Page, run_job

Runner = Callable[[Sequence[Job]], Iterator[tuple[Job, Page]]]


@contextmanager
def runner(count: int, scheduler: str | None) -> Iterator[Runner]:
    """A function that runs jobs, and yields each with its page as it finishes."""
    if scheduler is None:
        yield partial(_locally, count=count)
        return
    with open_executor(count, scheduler) as executor:
        yield lambda jobs: ((job, page or _died(job)) for job, page in _pages(jobs, executor))


def _locally(jobs: Sequence[Job], count: int) -> Iterator[tuple[Job, Page]]:
    """Run jobs on this machine.

    A worker that dies takes its pool with it, so the jobs that were running are then run again, one
    by one.
    """
    if min(count, len(jobs)) <= 1:
        yield from ((job, run_job(job)) for job in jobs)
        return
    left = {job.folder: job for job in jobs}
    while left:
        with open_executor(min(count, len(left))) as executor:
            finished = _pages([*left.values()], executor)
            yield from ((left.pop(job.folder), page) for job, page in finished if page)
        for folder in [*left][:count]:
            with open_executor(1) as executor:
                [(job, page)] = _pages([left.pop(folder)], executor)
            yield job, page or _died(job)


def _pages(jobs: Sequence[Job], executor: Executor) -> Iterator[tuple[Job, Page | None]]:
    """Yield each job with its page as it finishes, or with None if its worker died."""
    futures = {executor.submit(run_job, job): job for job in jobs}
    for future in as_completed(futures):
        job = futures.pop(future)
        try:
            page = future.result()
        except BrokenExecutor:
            page = None
        except ReportgenError as error:  # the cluster is lost
            page = Page(error=located(job.site.path, str(error)))
        yield job, page


def _died(job: Job) -> Page:
    problem = f"the process that was building {job.folder} died. It may have run out of memory."
    return Page(error=located(job.site.path, problem))
