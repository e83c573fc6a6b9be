"""Turn ocean-wave data into wave-energy feasibility reports."""

from reportgen import interrupts as _interrupts

_interrupts.end_at_once()  # before the imports, which take tenths of a second

from importlib import import_module as _import_module
from sys import modules as _modules
from typing import TYPE_CHECKING, Any
from warnings import catch_warnings as _catch_warnings

from reportgen.released import finder as _finder

_finder.install()  # early, so that it sees every module load

from reportgen.errors import InputError, ReportgenError
from reportgen.logs import ONE_CALL as _ONE_CALL
from reportgen.version import __version__

if TYPE_CHECKING:
    from reportgen.api.reports import figure, tables, write_report
    from reportgen.api.sites import assess, make_site
    from reportgen.api.waves import read_waves
    from reportgen.config.load import load_site
    from reportgen.pipeline import build

__all__ = [
    "InputError", "ReportgenError", "__version__", "assess", "build", "figure", "load_site",
    "make_site", "read_waves", "tables", "write_report",
]  # fmt: skip
_HOMES = {
    "read_waves": "api.waves",
    "load_site": "config.load",
    "make_site": "api.sites",
    "assess": "api.sites",
    "tables": "api.reports",
    "figure": "api.reports",
    "write_report": "api.reports",
    "build": "pipeline",
}


def __getattr__(name: str) -> Any:
    """The functions load when they are first used, so that a worker loads only what it needs."""
    if name in _HOMES:
        home = f"reportgen.{_HOMES[name]}"
        if home not in _modules:
            with _ONE_CALL, _catch_warnings():  # some libraries add filters as they load
                _import_module(home)
        return getattr(_import_module(home), name)
    return _finder.submodule(name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
