"""Many runs of SWAN, side by side."""

from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path
from threading import Event

import numpy as np

from reportgen.second_process import cores
from reportgen.swan.cache import Tables
from reportgen.swan.commands import Line
from reportgen.swan.program import Program, SwanError
from reportgen.swan.run import Output, read, run
from reportgen.waves.surf import Carried, Seas, SwanRuns
from reportgen.words import _

# Our assumption: from this angle on, under 0.1 % of a sea's power crosses towards the shore.
_AWAY_DEG = 150

Sea = tuple[float, float, float]


def run_all(program: Program, line: Line, seas: Seas, site_folder: Path) -> SwanRuns:
    """Carry each sea along the line. The first failure ends them all."""
    asked: list[Sea] = list(zip(seas.hs_m, seas.te_s, seas.angle_deg, strict=True))
    needed = [sea for sea in dict.fromkeys(asked) if sea[2] < _AWAY_DEG]
    tables = Tables(site_folder, program)
    stop, pool = Event(), ThreadPoolExecutor(cores())
    try:
        futures = {pool.submit(_one, program, line, sea, tables, stop): sea for sea in needed}
        done = {futures[future]: future.result() for future in as_completed(futures)}
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
    zero = np.zeros(len(line.depth_m))
    outputs = [done.get(sea) or Output(zero, zero + np.nan, zero, zero, None) for sea in asked]
    hs, te, shoreward, alongshore = (
        np.column_stack([getattr(output, name)[line.ramp :] for output in outputs])
        for name in ("hs_m", "te_s", "shoreward_w_m", "alongshore_w_m")
    )
    power, distance = np.hypot(shoreward, alongshore) / 1000, np.arange(len(hs)) * line.spacing_m
    coarse = _(
        "SWAN's points are {spacing:.0f} m apart, too far for the steepest part of the profile. "
        "Figures there and beyond are rough: shorten or smooth the profile.",
        spacing=line.spacing_m,
    )
    return SwanRuns(
        Carried(distance, hs, te, power, np.maximum(shoreward, 0) / 1000),
        count=len(needed),
        version=done[needed[0]].version if needed else None,
        warnings=(coarse,) if line.coarse else (),
    )


def _one(program: Program, line: Line, sea: Sea, tables: Tables, stop: Event) -> Output:
    files = line.files(*sea)
    if kept := tables.load(files):
        with suppress(SwanError):
            return read(kept, line.depth_m)
    try:
        table = run(program, files, stop)
        output = read(table, line.depth_m)
    except SwanError as error:
        state = "Hs {:.3g} m and Te {:.3g} s at {:.0f}° to the shore's normal".format(*sea)
        raise SwanError(f"SWAN failed for {state}: {error}") from error
    tables.store(files, table)
    return output
