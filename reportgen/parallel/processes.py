"""Worker processes on this machine. loky starts them without importing the user's script again."""

import gc
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

MOST_ON_WINDOWS = 61  # Windows cannot wait for more
_SAFE_PATH, _OURS = "PYTHONSAFEPATH", "reportgen"


@contextmanager
def calling(count: int) -> Iterator[Callable[[Callable[[], Any]], Any]]:
    """A function that has one of so many processes do some work, and waits for its result."""
    from multiprocessing import resource_tracker

    from loky import ProcessPoolExecutor

    count = min(count, MOST_ON_WINDOWS) if sys.platform == "win32" else count
    with safe_path():  # for the processes that keep track of the pool's locks
        pool = ProcessPoolExecutor(
            count, initializer=start_worker, initargs=(os.getpid(),), env=_environment()
        )
        if os.name == "posix":
            resource_tracker.ensure_running()

    def call(work: Callable[[], Any]) -> Any:
        if hasattr(signal, "pthread_sigmask"):  # a worker that this thread starts inherits it
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        return pool.submit(work).result()

    try:
        yield call
    finally:
        pool.shutdown(kill_workers=True)


def _environment() -> dict[str, str]:
    """The environment variables of a worker.

    It looks for code only where this process does. It computes on one thread, since the number of
    threads would change the last digits of results.
    """
    flags = {
        _SAFE_PATH: (True, os.environ[_SAFE_PATH]),
        "PYTHONPATH": (sys.flags.ignore_environment, ""),
        "PYTHONNOUSERSITE": (sys.flags.no_user_site, "1"),
        "PYTHONDONTWRITEBYTECODE": (sys.dont_write_bytecode, "1"),
    }
    threads = {f"{library}_NUM_THREADS": "1" for library in ("OPENBLAS", "MKL", "BLIS", "OMP")}
    return threads | {name: value for name, (is_set, value) in flags.items() if is_set}


@contextmanager
def safe_path() -> Iterator[None]:
    """Keep a Python that is started in the block from importing from the working folder.

    A `signal.py` there would pass for Python's own. Nor does that Python warn of the locks that it
    clears away after a worker is stopped.
    """
    before = {name: os.environ.get(name) for name in (_SAFE_PATH, "PYTHONWARNINGS")}
    os.environ.update({_SAFE_PATH: before[_SAFE_PATH] or _OURS, "PYTHONWARNINGS": "ignore"})
    try:
        yield
    finally:
        for name, value in before.items():
            os.environ.pop(name, None)
            os.environ.update({name: value} if value else {})


def start_worker(parent: int | None = None) -> None:
    """Leave Ctrl-C and the terminal to the build, and end with it even if it is killed."""
    import psutil

    def follow() -> None:
        with suppress(psutil.NoSuchProcess):
            build = psutil.Process(parent or os.getppid())
            while build.is_running() and build.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        os._exit(1)

    if os.environ.get(_SAFE_PATH) == _OURS:  # it is not for the user's programs, such as SWAN
        del os.environ[_SAFE_PATH]
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings.simplefilter("ignore")
    gc.set_threshold(1_000_000, 20, 50)  # loading libraries makes many objects, and little garbage
    threading.Thread(target=follow, daemon=True).start()
