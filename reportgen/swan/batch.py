"""Many runs of SWAN, side by side."""

from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Executor, as_completed
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from threading import Event
from typing import Generic, TypeVar

import numpy as np

from reportgen.caching.cache import Cache
from reportgen.caching.digests import digest
from reportgen.parallel.cluster import Abandoned
from reportgen.parallel.executors import open_threads
from reportgen.swan import area
from reportgen.swan.commands import Line
from reportgen.swan.program import AREA_SECONDS, Program, SwanError, find
from reportgen.swan.run import Output, read, run
from reportgen.waves.area_runs import AreaPlan, AreaRuns
from reportgen.waves.surf import Carried, Seas, SwanRuns
from reportgen.words import _

# Our assumption: from this angle on, under 0.1 % of a sea's power crosses towards the shore.
_AWAY_DEG = 150

Sea = tuple[float, float, float]
T = TypeVar("T")
Heard = Callable[[int, int], None]  # is told how many runs are done, and how many the cache lacked


@dataclass(frozen=True)
class _Run(Generic[T]):
    state: str  # its sea state, in words
    files: dict[str, str]
    read: Callable[[str], T]


def run_all(
    program: Program, line: Line, seas: Seas, site_folder: Path, cache: Cache | None = None
) -> SwanRuns:
    """Carry each sea along the line. The first failure ends them all.

    SWAN's tables are kept in `cache`, which by default is the one beside the site files.
    """
    asked: list[Sea] = list(zip(seas.hs_m, seas.te_s, seas.angle_deg, strict=True))
    needed = [sea for sea in dict.fromkeys(asked) if sea[2] < _AWAY_DEG]
    tables = (cache or Cache.beside(site_folder)).of("swan")
    words, check = (
        "Hs {:.3g} m and Te {:.3g} s at {:.0f}° to the shore's normal",
        partial(read, depth_m=line.depth_m),
    )
    runs = [_Run(words.format(*sea), line.files(*sea), check) for sea in needed]
    done = {needed[number]: output for number, output in _outputs(program, runs, tables)}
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


def run_area(
    plan: AreaPlan,
    cache: Cache,
    cluster: Executor | None = None,
    heard: Heard = lambda done, due: None,
) -> AreaRuns:
    """Run each sea over the area, on this machine or on a cluster's workers."""
    program = cluster.submit(find, AREA_SECONDS).result() if cluster else find(AREA_SECONDS)
    seas, tables, open_plan = plan.seas, cache.of("swan"), area.without_land(plan)

    def runs(of: AreaPlan) -> list[_Run[area.Field]]:
        words, check = "Hs {:.3g} m and Te {:.3g} s from {:.0f}°", partial(area.read, mesh=of.mesh)
        states = zip(seas.hs_m, seas.te_s, seas.direction_deg, strict=True)
        return [
            _Run(words.format(*state), area.files(of, number, of is plan), check)
            for number, state in enumerate(states)
        ]

    open_seas = dict(_outputs(program, runs(open_plan), tables, cluster))
    found = {
        number: area.ratios(field, plan.mesh, open_seas[number], open_plan.mesh)
        for number, field in _outputs(program, runs(plan), tables, cluster, heard)
    }
    hs, te, direction = np.stack([found[number] for number in range(len(seas))], axis=1)
    version = open_seas[0].version
    return AreaRuns(plan.mesh, seas, plan.held_out, plan.wind, hs, te, direction, version)


def _outputs(
    program: Program,
    runs: Sequence[_Run[T]],
    tables: Cache,
    cluster: Executor | None = None,
    heard: Heard = lambda done, due: None,
) -> list[tuple[int, T]]:
    """The output of each run with its number, from the cache or from SWAN."""
    keys, found = [digest(program.sha256, one.files) for one in runs], {}
    for number, key in enumerate(keys):
        if kept := tables.get(key):
            with suppress(SwanError):
                found[number] = runs[number].read(kept.decode(errors="replace"))
    due = [number for number in range(len(runs)) if number not in found]
    heard(0, len(due))
    with ExitStack() as ending:
        if cluster:
            pool, work = cluster, partial(_on_worker, program.sha256)
        else:
            pool, stop = open_threads(), Event()
            work = partial(run, program, stop=stop)
            ending.callback(pool.shutdown, cancel_futures=True)
            ending.callback(stop.set)
        futures = {pool.submit(work, runs[number].files): number for number in due}
        for future in futures:
            ending.callback(future.cancel)
        for done, future in enumerate(as_completed(futures), 1):
            number = futures[future]
            try:
                found[number] = runs[number].read(table := future.result())
            except (SwanError, BrokenExecutor) as error:
                why = str(error) if isinstance(error, SwanError) else "its worker died."
                raise SwanError(f"SWAN failed for {runs[number].state}: {why}") from error
            tables.put(keys[number], table.encode())
            heard(done, len(due))
    return list(found.items())


def _on_worker(sha256: str, files: dict[str, str]) -> str:
    """Run a cluster worker's own SWAN, and stop it if the command that asked has gone."""
    if (program := find(AREA_SECONDS)).sha256 != sha256:
        raise SwanError("the cluster's workers have different builds of SWAN. Give them all one.")
    return run(program, files, Abandoned())
