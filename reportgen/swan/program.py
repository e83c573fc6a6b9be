"""Finding SWAN. A site file has no say in which program is started."""

import os
import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from reportgen.caching.digests import sha256
from reportgen.errors import ReportgenError
from reportgen.text import with_home

PROGRAM, TIME_LIMIT = "REPORTGEN_SWAN", "REPORTGEN_SWAN_SECONDS"
_SECONDS = 300.0  # for one run, which takes a few; our assumption
AREA_SECONDS = 7200.0  # for one over an area, which may take many minutes


class SwanError(ReportgenError):
    """SWAN is missing, or a run of it failed."""


@dataclass(frozen=True)
class Program:
    """An executable, the digest of its content, and how long one run may take."""

    path: Path
    sha256: str
    seconds: float


def find(seconds: float = _SECONDS) -> Program:
    """The program that the environment names, or else the one on PATH, and its time limit."""
    named = os.environ.get(PROGRAM)
    names = [str(with_home(named))] if named else ["swan.exe", "swan"]
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None and named:
        raise SwanError(
            f"{PROGRAM} is '{named}', which is not a program that can be run. Set it to the path "
            "of swan.exe, with no arguments."
        )
    if found is None:
        raise SwanError(
            "SWAN is not installed, or not on PATH. It is free, from "
            "https://swanmodel.sourceforge.io. Put swan.exe on PATH, or set "
            f"{PROGRAM} to its path. 'model: spectral' needs no SWAN on a profile, nor does "
            "'model: rays' for shelter."
        )
    return Program(Path(found).absolute(), sha256(Path(found)), _time_limit(seconds))


def identity() -> str | None:
    """What tells one SWAN from another; None without one."""
    try:
        return find().sha256
    except SwanError:
        return None


def _time_limit(default: float) -> float:
    text = os.environ.get(TIME_LIMIT)
    with suppress(ValueError):
        if (seconds := float(text or default)) > 0:
            return seconds
    raise SwanError(f"{TIME_LIMIT} is '{text}'. Set it to a number of seconds above 0.")
