"""Other programs, such as SWAN and Quarto, run so that none outlives the process that began it."""

import os
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

# A shell that leads the program's process group, and kills that group when its input closes. The
# system closes the input however this process ends, even if it is killed.
_WATCHDOG = ("/bin/sh", "-c", "read line; kill -s KILL 0")


@contextmanager
def started(command: Sequence[str | Path], **options: Any) -> Iterator["subprocess.Popen[Any]"]:
    """A running program. It ends with the block, as do its children except on Windows."""
    with ExitStack() as stack:
        if os.name == "posix":
            quiet: Any = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            watchdog = subprocess.Popen(_WATCHDOG, stdin=subprocess.PIPE, process_group=0, **quiet)
            options["process_group"] = stack.enter_context(watchdog).pid
        process = stack.enter_context(subprocess.Popen(command, **options))
        stack.callback(process.wait)
        stack.callback(process.kill)
        yield process


def run(
    command: Sequence[str | Path], given: bytes = b"", seconds: float | None = None, **options: Any
) -> "subprocess.CompletedProcess[Any]":
    """Give a program its input, and wait for what it prints. It raises as `subprocess.run` does."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with started(command, **pipes, **options) as process:
        out, errors = process.communicate(given or None, seconds)
    return subprocess.CompletedProcess(command, process.returncode, out, errors)
