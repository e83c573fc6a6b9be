"""The errors that a user can act on. Any other exception is a fault in reportgen."""

from pathlib import Path

from reportgen.words import _


class NotPossibleError(Exception):
    """The data cannot support an analysis. The message says why, and what would."""

    @property
    def reason(self) -> str:
        """The message, which `str` would turn into plain English."""
        return self.args[0] if self.args and isinstance(self.args[0], str) else str(self)


def not_possible(reason: str, /, **values: object) -> NotPossibleError:
    """The error for a reason, which is a message of the catalogue."""
    return NotPossibleError(_(reason, **values))


class ReportgenError(Exception):
    """A failure whose message is complete without a traceback."""


class InputError(ReportgenError):
    """A file or an argument is wrong. The message says where, what was found and what to do."""


def located(file: Path | str, problem: str, line: int | None = None) -> str:
    """Prefix a problem with its place, in the form that editors can jump to."""
    place = f"{file}:{line}" if line else str(file)
    return _("{place}: {problem}", place=place, problem=problem)


def bad_input(file: Path | str, problem: str, line: int | None = None) -> InputError:
    """The error for one problem in one file."""
    return InputError(located(file, problem, line))
