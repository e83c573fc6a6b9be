"""Many runs of SWAN, side by side."""

from concurrent.futures import as_completed
from contextlib import suppress
from pathlib import Path
from threading import Event

import numpy as np

from reportgen.caching.cache import Cache
from reportgen.caching.digests import digest
from reportgen.parallel.executors import open_threads
from reportgen.swan.commands import Line
from reportgen.swan.program import Program, SwanError
from reportgen.swan.run import Output, read, run
from reportgen.waves.surf import Carried, Seas, SwanRuns
from reportgen.words import _

# Our assumption: from this angle on, under 0.1 % of a sea's power crosses towards the shore.
_AWAY_DEG = 150

Sea = tuple[float, float, float]


def run_all(
    program: Program, line: Line, seas: Seas, site_folder: Path, cache: Cache | None = None
) -> SwanRuns:
    """Carry each sea along the line. The first failure ends them all.

    SWAN's tables are kept in `cache`, which by default is the one beside the site files.
    """
    asked: list[Sea] = list(zip(seas.hs_m, seas.te_s, seas.angle_deg, strict=True))
    needed = [sea for sea in dict.fromkeys(asked) if sea[2] < _AWAY_DEG]
    tables = (cache or Cache.beside(site_folder)).of("swan")
    stop, pool = Event(), open_threads()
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


def _one(program: Program, line: Line, sea: Sea, tables: Cache, stop: Event) -> Output:
    files = line.files(*sea)
    key = digest(program.sha256, files)
    if kept := tables.get(key):
        with suppress(SwanError):
            return read(kept.decode(errors="replace"), line.depth_m)
    try:
        table = run(program, files, stop)
        output = read(table, line.depth_m)
    except SwanError as error:
        state = "Hs {:.3g} m and Te {:.3g} s at {:.0f}° to the shore's normal".format(*sea)
        raise SwanError(f"SWAN failed for {state}: {error}") from error
    tables.put(key, table.encode())
    return output
