"""What the commands print: progress, warnings and errors."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import typer
from rich import progress
from rich.console import Console

from reportgen.errors import ReportgenError
from reportgen.pipeline import BuildResult, build
from reportgen.pipeline.run import Progress
from reportgen.text import counted

stderr = Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)

STATE = {"debug": False}


def printable(message: str) -> str:
    """A message without control characters, which a file or a service may have put in it."""
    return "".join(c if c.isprintable() or c == "\n" else "?" for c in message)


def show(message: str) -> None:
    """A message that may quote a file or a service."""
    stderr.print(printable(message))


def tell(label: str, style: str, message: str) -> None:
    """A message after a coloured label."""
    stderr.print(label, style=style, end=" ")
    show(message)


@contextmanager
def explained(debug: bool) -> Iterator[None]:
    """End with a message and status 1, in place of a traceback."""
    STATE["debug"] |= debug
    try:
        yield
    except (typer.Exit, typer.BadParameter, BrokenPipeError):
        raise
    except Exception as error:
        if STATE["debug"]:
            raise
        message = str(error)
        if not isinstance(error, ReportgenError | OSError):
            message = f"reportgen itself failed ({error!r}). --debug shows where."
        tell("error:", "bold red", message)
        raise typer.Exit(1) from None


def report(warnings: Mapping[str, Sequence[str]], failed: Mapping[str, str]) -> None:
    """Print each warning and each error once."""
    places: dict[str, list[str]] = {}
    for folder in sorted(warnings):
        for warning in warnings[folder]:
            places.setdefault(warning, []).append(folder)
    for warning, folders in places.items():
        others = f" and {counted(len(folders) - 1, 'other')}" if len(folders) > 1 else ""
        tell("warning:", "yellow", f"{folders[0]}{others}: {warning}")
    for message in dict.fromkeys(failed.values()):
        tell("error:", "bold red", message)


def progress_bar(*figures: progress.ProgressColumn) -> progress.Progress:
    """A task's name, a bar and some figures. It shows on a terminal only, and leaves no trace."""
    is_log = not stderr.is_terminal
    columns = progress.TextColumn("{task.description}"), progress.BarColumn(), *figures
    return progress.Progress(*columns, console=stderr, transient=True, disable=is_log)


class _Terminal(Progress):
    """A bar on a terminal; in a log, a line for each page."""

    def __init__(self) -> None:
        self.bar = progress_bar(progress.MofNCompleteColumn(), progress.TimeElapsedColumn())
        self.count = self.total = 0

    def say(self, message: str) -> None:
        stderr.print(message)

    def expect(self, pages: int) -> None:
        self.count, self.total = 0, pages
        self.task = self.bar.add_task("Building", total=pages)
        self.bar.start()

    def done(self, folder: str, ok: bool) -> None:
        self.count += 1
        self.bar.advance(self.task)
        stderr.print(f"[{self.count}/{self.total}] {folder}{'' if ok else ' failed'}")

    def finish(self, result: BuildResult) -> None:
        """Sum up a build."""
        report(result.warnings, result.failed)
        for trace in result.tracebacks.values() if STATE["debug"] else ():
            stderr.print(trace)
        for folder, line in result.verdicts.items():
            tell(f"{folder}:", "bold", line)
        parts = {"unchanged": result.unchanged, "removed": result.removed, "failed": result.failed}
        counts = [f"{len(pages)} {word}" for word, pages in parts.items() if pages]
        index = result.output / "index.html"
        where = f" Open {index}" if index.exists() and result.ok else ""
        stderr.print(f"{', '.join([f'{len(result.built)} built', *counts])}.{where}")


def run_build(paths: Sequence[Path], output: Path, **options: Any) -> bool:
    """Build, show how it goes, and say whether all went well."""
    return shown_build(paths, output, **options).ok


def shown_build(paths: Sequence[Path], output: Path, **options: Any) -> BuildResult:
    """Build, and show how it goes."""
    terminal = _Terminal()
    try:
        result = build(paths, output, progress=terminal, **options)
    finally:
        if terminal.bar.live.is_started:
            terminal.bar.stop()
    terminal.finish(result)
    return result
