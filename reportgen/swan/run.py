"""One run of SWAN. It exits with 0 when it fails, so its files have to say how it went."""

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Event

import numpy as np

from reportgen.parallel import programs
from reportgen.swan.commands import CONVERGED_PERCENT, TABLE
from reportgen.swan.program import TIME_LIMIT, Program, SwanError
from reportgen.waves.theory import Array


@dataclass(frozen=True)
class Output:
    """Hs in m, Te in s, and the shoreward and alongshore transport in W/m, at each point."""

    hs_m: Array
    te_s: Array
    shoreward_w_m: Array
    alongshore_w_m: Array
    version: str | None


def run(program: Program, files: Mapping[str, str], stop: Event) -> str:
    """Run SWAN in a new folder, and return the text of its table."""
    with tempfile.TemporaryDirectory(prefix="reportgen-swan-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        for file, text in files.items():
            (folder / file).write_text(text, encoding="ascii")
        code = _execute(program, folder, stop)
        log, errors, table = (_text(folder / file) for file in ("PRINT", "Errfile", TABLE))
    complaint = re.search(r"(?im)^\s*\*\* *((?:terminating |severe )?error.*)", f"{log}\n{errors}")
    if complaint:
        raise SwanError(f"it reported '{_line(complaint[1])}'.")
    if errors is not None:
        raise SwanError(f"it left an Errfile that says '{_line(errors)}'.")
    if code:
        raise SwanError(f"it ended with code {code}.")
    if not table:
        raise SwanError(f"it wrote no table. Check that {program.path} is SWAN's own executable.")
    reached = re.findall(r"accuracy OK in\s+(\d+\.?\d*)\s*%", log or "")
    if not reached:
        raise SwanError("its PRINT file does not say that it converged.")
    if float(reached[-1]) < CONVERGED_PERCENT:
        remedy = "Smooth the profile, or end it in deeper water."
        if "TWODIMENSIONAL" in files.get("INPUT", ""):
            remedy = "Try another 'shelter.swan.cell_m' or 'shelter.swan.box'."
        raise SwanError(
            f"it converged at only {reached[-1]} % of the points, and {CONVERGED_PERCENT} % are "
            f"needed. {remedy}"
        )
    return table


def read(table: str, depth_m: Array) -> Output:
    """The numbers in a table, if it is a whole and sound one for these depths."""
    _x, depth, hs, te, _direction, shoreward, alongshore, _qb = rows_of(table, len(depth_m), 8).T
    if (depth <= 0).any():
        raise SwanError(f"it took {(depth <= 0).sum()} of the {len(depth)} points to be dry.")
    if not np.allclose(depth, depth_m, rtol=0.02, atol=0.02):
        raise SwanError("the depths in its table are not those of the profile.")
    if not (hs > 0).any():
        raise SwanError("no waves entered the profile: Hs is 0 everywhere.")
    if "m3/s" in table:
        raise SwanError("it gave the transport in m3/s, although it was asked for W/m.")
    return Output(
        np.maximum(hs, 0),
        np.where((hs > 0) & (te > 0), te, np.nan),
        np.where(hs > 0, shoreward, 0),
        np.where(hs > 0, alongshore, 0),
        version_in(table),
    )


def rows_of(table: str, count: int, width: int) -> Array:
    """The numbers of a table that must have so many rows and columns."""
    lines = [line.split() for line in table.splitlines() if line.strip()[:1] not in ("", "%")]
    try:
        rows = np.array(lines, float)
    except ValueError:
        raise SwanError("its table holds something other than rows of numbers.") from None
    if rows.shape != (count, width) or not np.isfinite(rows).all():
        raise SwanError(f"its table does not have {count} whole rows of {width} numbers.")
    return rows


def version_in(table: str) -> str | None:
    """The version of SWAN that wrote a table."""
    version = re.search(r"SWAN version:\s*(\d[\w.]{0,15})", table)
    return version[1] if version else None


def _text(path: Path) -> str | None:
    return path.read_text(encoding="ascii", errors="replace") if path.is_file() else None


def _line(text: str) -> str:
    return " ".join(text.split())[:200]


def _execute(program: Program, folder: Path, stop: Event) -> int:
    deadline = time.monotonic() + program.seconds
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    one_thread = os.environ | {"OMP_NUM_THREADS": "1"}  # the runs are parallel already
    try:
        with programs.started([program.path], cwd=folder, env=one_thread, **quiet) as process:
            while not stop.is_set() and time.monotonic() < deadline:
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(0.1)
    except OSError as error:
        raise SwanError(f"{program.path} cannot be started: {error.strerror}.") from error
    raise SwanError(f"it did not finish in {program.seconds:g} s. {TIME_LIMIT} sets that limit.")
