"""Ctrl-C, or a request to end, stops a command tidily and without a traceback.

It is loaded before anything else, so it imports next to nothing.
"""

import _thread
import os
import signal
import sys
import time
from collections.abc import Callable
from types import FrameType

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP")
_ECHO_SECONDS = 1.0  # `timeout` and shells send one signal twice, which must not stop the tidying
_RETRY_SECONDS = 0.02


def is_the_command() -> bool:
    """Whether this process is `reportgen` or `python -m reportgen`, and not a user's script."""
    started_as = sys.orig_argv[-len(sys.argv) :][:1]
    names = ("reportgen", "reportgen.exe")
    return any(os.path.basename(word) in names for word in started_as)  # noqa: PTH119


def end_at_once() -> None:
    """While the command has nothing to tidy, Ctrl-C simply ends its process."""
    if is_the_command() and signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)


def run_command(command: Callable[[], object]) -> None:
    """Run a command. A signal becomes a `KeyboardInterrupt`, then the status 128 + its number."""
    stop, hook = _Stop(), sys.unraisablehook
    numbers = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]
    before = {n: signal.getsignal(n) for n in numbers if signal.getsignal(n) != signal.SIG_IGN}
    sys.unraisablehook = lambda lost: (
        stop.again() if isinstance(lost.exc_value, KeyboardInterrupt) else hook(lost)
    )
    try:
        try:
            for number in before:
                signal.signal(number, stop.on_signal)
            command()
        finally:
            stop.is_over = True
    except BaseException as error:
        if not stop.number or (isinstance(error, SystemExit) and not error.code):
            raise
        raise SystemExit(128 + stop.number) from None
    finally:
        sys.unraisablehook = hook
        for number, handler in before.items():
            signal.signal(number, handler)


class _Stop:
    """The signal that came, if one did."""

    def __init__(self) -> None:
        self.number, self.is_over = 0, False
        self._raised_at = -float("inf")
        self._main = _thread.get_ident()

    def on_signal(self, number: int, frame: FrameType | None) -> None:
        """Raise `KeyboardInterrupt`, but not during an import, which would report a false fault."""
        self.number = self.number or number
        if self.is_over or time.monotonic() - self._raised_at < _ECHO_SECONDS:
            return
        if _is_importing(frame):
            self.again()
            return
        self._raised_at = time.monotonic()
        raise KeyboardInterrupt

    def again(self) -> None:
        """Repeat the signal soon. Python drops an exception that is raised in a finaliser."""
        self._raised_at = -float("inf")
        _thread.start_new_thread(self._repeat, ())

    def _repeat(self) -> None:
        time.sleep(_RETRY_SECONDS)
        if self.is_over:
            return
        if hasattr(signal, "pthread_kill"):  # which also ends a wait
            signal.pthread_kill(self._main, self.number)
        else:
            _thread.interrupt_main()


def _is_importing(frame: FrameType | None) -> bool:
    while frame and frame.f_code is not run_command.__code__:
        if frame.f_code.co_name == "_find_and_load":
            return True
        frame = frame.f_back
    return False
