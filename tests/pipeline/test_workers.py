"""The limits of process pools and clusters."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from types import SimpleNamespace

import loky
import pytest
from distributed import KilledWorker

from reportgen.parallel import cluster, processes
from reportgen.pipeline import workers
from reportgen.pipeline.jobs import Page


def jobs(count):
    site = SimpleNamespace(path="bay.yml")
    return [SimpleNamespace(folder=str(n), site=site) for n in range(count)]


@pytest.mark.parametrize(("platform", "size"), [("win32", 61), ("linux", 64)])
def test_windows_gets_no_more_workers_than_it_allows(monkeypatch, platform, size):
    sizes = []

    def pool(count, **_):
        sizes.append(count)
        return SimpleNamespace(submit=ThreadPoolExecutor(1).submit, shutdown=lambda **_: None)

    monkeypatch.setattr(processes, "sys", SimpleNamespace(**vars(sys) | {"platform": platform}))
    monkeypatch.setattr(workers, "run_job", lambda job: Page())
    monkeypatch.setattr(loky, "ProcessPoolExecutor", pool)
    with workers.runner(64, None) as run:
        assert (len(list(run(jobs(70)))), sizes) == (70, [size])


@pytest.fixture
def on_cluster(monkeypatch):
    """The errors of some jobs, on a made-up cluster that gives `answer(job)`, or None for no answer."""

    def run(count, answer, threads):
        def submit(task, pure):
            def result(timeout):
                time.sleep(timeout)
                if page := answer(task.args[0].args[0]):
                    return page
                raise TimeoutError

            return SimpleNamespace(result=result)

        def nthreads(callback_timeout=None):
            return threads() if callback_timeout else {"worker": 1}

        client = SimpleNamespace(submit=submit, nthreads=nthreads)
        monkeypatch.setattr(cluster, "dask_client", lambda address: nullcontext(client))
        monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 0.3)
        with workers.runner(1, "address") as on_it:
            pages = {job.folder: page for job, page in on_it(jobs(count))}
        return [pages[str(n)].error for n in range(count)]

    return run


@pytest.mark.parametrize(
    ("threads", "cause"), [(dict, "lost its last worker"), (lambda: 1 / 0, "stopped answering")]
)
def test_a_cluster_that_cannot_work_fails_the_pages_that_are_left(on_cluster, threads, cause):
    first, *rest = on_cluster(40, lambda job: job.folder == "0" and Page(), threads)
    assert first is None
    assert all(cause in error for error in rest)


def test_a_slow_page_and_a_restarted_worker_are_waited_for(on_cluster):
    asked = []

    def threads():
        asked.append(1)
        return {} if len(asked) == 35 else {"worker": 1}

    assert on_cluster(1, lambda job: len(asked) == 40 and Page(), threads) == [None]


def test_a_page_that_kills_its_workers_fails_alone(on_cluster):
    def answer(job):
        if job.folder == "1":
            raise KilledWorker("task", SimpleNamespace(address="here"), 3)
        return Page()

    errors = on_cluster(3, answer, lambda: {"worker": 1})
    assert [error and "died" in error for error in errors] == [None, True, None]
