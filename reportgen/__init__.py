"""Turn ocean-wave data into wave-energy feasibility reports."""

from reportgen import interrupts as _interrupts

_interrupts.end_at_once()  # before the imports, which take tenths of a second

from importlib import import_module as _import_module
from typing import TYPE_CHECKING, Any

from reportgen.released import finder as _finder

_finder.install()  # early, so that it sees every module load

from reportgen.errors import InputError, ReportgenError
from reportgen.version import __version__

if TYPE_CHECKING:
    from reportgen.config.load import load_site
    from reportgen.pipeline import assess, build

__all__ = ["InputError", "ReportgenError", "__version__", "assess", "build", "load_site"]
_HOMES = {"assess": "pipeline", "build": "pipeline", "load_site": "config.load"}


def __getattr__(name: str) -> Any:
    """The functions load when they are first used, so that a worker loads only what it needs."""
    if name in _HOMES:
        return getattr(_import_module(f"reportgen.{_HOMES[name]}"), name)
    return _finder.submodule(name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
