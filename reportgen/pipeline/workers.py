"""Run jobs in this process, in worker processes, or on a Dask cluster."""

from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, as_completed

from reportgen.errors import ReportgenError, located
from reportgen.parallel import open_executor
from reportgen.pipeline.jobs import Job, Page, run_job


def run_jobs(jobs: Sequence[Job], count: int, scheduler: str | None) -> Iterator[tuple[Job, Page]]:
    """Yield each job with its page, as it finishes."""
    if not jobs or (scheduler is None and min(count, len(jobs)) <= 1):
        yield from ((job, run_job(job)) for job in jobs)
        return
    left = {job.folder: job for job in jobs}
    while left:
        yield from _until_one_dies(left, count, scheduler)
        # Those that may have been running when a worker died go again, one by one.
        for job in list(left.values())[:count]:
            alone = {job.folder: left.pop(job.folder)}
            yield from _until_one_dies(alone, 1, scheduler)
            if alone:
                yield job, _died(job)


def _until_one_dies(
    left: dict[str, Job], count: int, scheduler: str | None
) -> Iterator[tuple[Job, Page]]:
    """Run jobs, taking each out of `left` when it has finished."""
    with open_executor(min(count, len(left)), scheduler) as executor:
        futures = {executor.submit(run_job, job): job for job in left.values()}
        for future in as_completed(futures):
            job = futures.pop(future)
            try:
                page = future.result()
            except BrokenExecutor:
                if scheduler is None:  # the whole pool is lost with it
                    return
                page = _died(job)  # Dask has tried other workers already
            except ReportgenError as error:
                page = Page(error=located(job.site.path, str(error)))
            yield left.pop(job.folder), page


def _died(job: Job) -> Page:
    problem = f"the process that was building {job.folder} died. It may have run out of memory."
    return Page(error=located(job.site.path, problem))
