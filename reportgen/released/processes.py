"""Workers and the second process, as release 0.2.0 offered them."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import partial

from reportgen.parallel import Delegated, delegate, open_executor, preload
from reportgen.parallel.delegation import T
from reportgen.released.caches import holding

Parts = list[bytes | memoryview]


def refuse_second_start() -> None:
    """There is nothing to refuse, since a worker no longer imports the script that started it."""


class SecondProcess:
    """Carries out orders in turn. It starts with the first."""

    def __init__(self) -> None:
        self._stack = ExitStack()
        self._executor = self._stack.enter_context(open_executor(1))

    def orders_for(self, work: Callable[..., T]) -> Callable[..., Delegated[T]]:
        """A function that orders `work` with its arguments."""
        return lambda *arguments: delegate(self._executor, partial(work, *arguments))

    def prepare(self, *modules: str) -> None:
        """Have it import what later orders will need."""
        preload(self._executor, *modules)

    def end(self) -> None:
        """Stop it, whatever it is doing."""
        self._stack.close()


_second: ContextVar[SecondProcess | None] = ContextVar("second process", default=None)


@contextmanager
def spare_core(is_there: bool) -> Iterator[None]:
    """Say whether `begin` may use a second core meanwhile."""
    with ExitStack() as stack:
        if second := SecondProcess() if is_there and can_start() else None:
            stack.callback(second.end)
        yield stack.enter_context(holding(_second, second))


def can_start() -> bool:
    """Whether there is an interpreter to start."""
    return bool(sys.executable) and not getattr(sys, "frozen", False)


def at_hand() -> SecondProcess | None:
    """The second process, if there is a core for it."""
    return _second.get()


def begin(work: Callable[[], T]) -> Callable[[], T]:
    """Start some work on the spare core, if any. What is returned gives its result."""
    return second.orders_for(work)().result if (second := at_hand()) else work


def serve() -> None:
    """Wait until the first process closes the pipe. Orders no longer come through it."""
    sys.stdin.buffer.read()
