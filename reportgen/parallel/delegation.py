"""Work that is offered to a second process. If that process fails, it only costs time."""

import gc
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from typing import Generic, TypeVar

T = TypeVar("T")

PATIENCE_SECONDS = 300.0  # for one task; our choice, far longer than any PDF has taken


@dataclass(frozen=True)
class Delegated(Generic[T]):
    """Some work, and the answer of the process that was asked to do it."""

    work: Callable[[], T]
    answer: Future[T] | None
    give_up: Callable[[], None]

    def take_back(self) -> bool:
        """Withdraw the work, unless it has begun."""
        return self.answer is None or self.answer.cancel()

    def result(self) -> T:
        """The other process's result. If it gave none, the work is done here, so errors show."""
        try:
            if self.answer:
                return self.answer.result(PATIENCE_SECONDS)
        except TimeoutError:
            self.give_up()
        except Exception:
            pass
        return self.work()


def delegate(executor: Executor | None, work: Callable[[], T]) -> Delegated[T]:
    """Start some work on an executor. Without one, it is done when its result is asked for."""
    if executor:
        with suppress(Exception):  # as where no process can be started
            return Delegated(work, executor.submit(work), executor.shutdown)
    return Delegated(work, None, lambda: None)


def preload(executor: Executor | None, *modules: str) -> None:
    """Have the second process import what its later work will need."""
    delegate(executor, lambda: _import(modules))


def _import(modules: tuple[str, ...]) -> None:
    for module in modules:
        import_module(module)
    gc.freeze()  # loky collects garbage after a task, and need not search the libraries for it
    gc.disable()  # the process serves one report, and collecting would only slow its PDF
