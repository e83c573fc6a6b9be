"""A second process that shares the work of one report. If it fails, that only costs time.

It is a plain subprocess: a Dask worker may start no `multiprocessing` child, and a script that
builds is not imported again.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import IO, Any, Generic, TypeVar

T = TypeVar("T")

PATIENCE_SECONDS = 300.0  # for one order; our choice, far longer than any PDF has taken
# The package is entered without running its __init__, which would load all the settings.
_START = f"""
import importlib.util as util, sys
sys.path[:] = sys.argv[1:]
sys.modules["reportgen"] = util.module_from_spec(util.find_spec("reportgen"))
from {__name__} import serve
serve()
"""
_READY = b"reportgen is ready\n"  # what comes before it was printed as Python started
# As in the first process: the number of threads would change the last digits.
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OPENBLAS", "MKL", "BLIS", "OMP")}

Parts = list[bytes | memoryview]  # a pickle, then the memory of its arrays, which is not copied


@dataclass(frozen=True)
class Order(Generic[T]):
    """Work that the second process has been asked for."""

    work: Callable[[], T]
    answer: "Future[list[bytearray]]"
    give_up: Callable[[], None]

    def take_back(self) -> bool:
        """Withdraw it, unless it is begun."""
        return self.answer.cancel()

    def result(self) -> T:
        """What it gave there. If it gave nothing it is done here, where an error can be seen."""
        try:
            found: T = _unpack(self.answer.result(PATIENCE_SECONDS))
            return found
        except TimeoutError:
            self.give_up()
        except Exception:
            pass
        return self.work()


class SecondProcess:
    """Carries out orders in turn. It starts with the first."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._courier = ThreadPoolExecutor(1)
        self._held: Parts = []
        self._is_in_step = False  # after a broken exchange, an answer might be another order's

    def orders_for(self, work: Callable[..., T]) -> Callable[..., Order[T]]:
        """A function that orders `work` with its arguments.

        The work crosses over only once, and its arrays must not change meanwhile.
        """
        packed: Parts = []
        with suppress(Exception):  # what cannot be sent is done here
            self._start()
            packed = _pack(work)

        def order(*arguments: object) -> Order[T]:
            answer = self._courier.submit(self._ask, packed, _pack(arguments))
            return Order(partial(work, *arguments), answer, self._kill)

        return order

    def prepare(self, *modules: str) -> None:
        """Have it import what later orders will need."""
        self.orders_for(_import)(*modules)

    def _start(self) -> None:
        if self._process:
            return
        self._process = subprocess.Popen(
            [sys.executable, *_flags(), "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_THREAD,
        )
        self._courier.submit(self._await_start)

    def _await_start(self) -> None:
        lines = self._process and self._process.stdout
        self._is_in_step = any(line.endswith(_READY) for line in lines or ())

    def _ask(self, work: Parts, arguments: Parts) -> list[bytearray]:
        process = self._process if self._is_in_step else None
        if not (work and process and process.stdin and process.stdout):
            return []
        self._is_in_step = False
        _send(process.stdin, [] if work is self._held else work)
        _send(process.stdin, arguments)
        answer = _receive(process.stdout)
        self._held, self._is_in_step = work, True
        return answer

    def _kill(self) -> None:
        if self._process:
            self._process.kill()

    def end(self) -> None:
        """Stop it, whatever it is doing."""
        self._kill()
        self._courier.shutdown(cancel_futures=True)
        if self._process:
            with suppress(OSError), self._process:  # closes its pipes, and waits
                pass


_second: ContextVar[SecondProcess | None] = ContextVar("second process", default=None)


@contextmanager
def spare_core(is_there: bool) -> Iterator[None]:
    """Say whether what is done meanwhile may use a second core."""
    second = SecondProcess() if is_there and can_start() else None
    token = _second.set(second)
    try:
        yield
    finally:
        _second.reset(token)
        if second:
            second.end()


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def can_start() -> bool:
    """Whether there is an interpreter to start."""
    return bool(sys.executable) and not getattr(sys, "frozen", False)


def at_hand() -> SecondProcess | None:
    """The second process, if there is a core for it."""
    return _second.get()


def begin(work: Callable[[], T]) -> Callable[[], T]:
    """Start some work on the spare core, if any. What is returned gives its result."""
    second = at_hand()
    return second.orders_for(work)().result if second else work


def _flags() -> list[str]:
    """It looks for code only where this process does, and so not in the working directory."""
    own = {
        "-I": sys.flags.isolated,
        "-E": sys.flags.ignore_environment,
        "-s": sys.flags.no_user_site,
        "-B": sys.dont_write_bytecode,
    }
    return ["-P", *(flag for flag, is_set in own.items() if is_set)]


def _import(*modules: str) -> None:
    for module in modules:
        import_module(module)


def _pack(value: object) -> Parts:
    arrays: list[pickle.PickleBuffer] = []
    return [pickle.dumps(value, 5, buffer_callback=arrays.append), *(a.raw() for a in arrays)]


def _unpack(parts: list[bytearray]) -> Any:
    return pickle.loads(parts[0], buffers=parts[1:])


def _send(pipe: IO[bytes], parts: Parts) -> None:
    pickle.dump([len(part) for part in parts], pipe)
    pipe.writelines(parts)
    pipe.flush()


def _receive(pipe: Any) -> list[bytearray]:
    parts = [bytearray(size) for size in pickle.load(pipe)]
    if any(pipe.readinto(part) < len(part) for part in parts):
        raise EOFError
    return parts


def serve() -> None:
    """Answer until the first process closes the pipe, or dies. A failure gives nothing."""
    there, back = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that a library's printing stays out of the answers
    back.write(_READY)
    back.flush()
    gc.disable()  # it collects between orders, when nothing waits for it
    sys.modules["pyarrow"] = None  # type: ignore[assignment]  # pandas would load it for nothing
    work: Any = None
    while True:
        packed, arguments = _receive(there), _receive(there)
        work = _unpack(packed) if packed else work
        try:
            answer = _pack(work(*_unpack(arguments)))
        except Exception:
            answer = []
        _send(back, answer)
        if gc.get_count()[0] > 1_000_000:
            gc.collect()
