"""Measure reportgen beside the baseline, and print the ratios as Markdown. Run `make benchmark`.

Each command runs in a new process, with compiled bytecode. Memory is the peak of all its processes
together on Linux, and elsewhere that of the largest. A ratio of times compares the fastest run of
each side. Watching the memory takes time from a command that uses both cores, so it is done in the
first round alone.
"""

import argparse
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = [sys.executable, "-m", "reportgen", "build"]
CACHE = ".reportgen-cache"
_TIMING_ONLY = threading.Event()
ISLANDS = ("bare10", "island10", "bare30", "island30")


@dataclass(frozen=True)
class Cost:
    """Wall-clock seconds, peak megabytes, and megabytes read by it and its workers (on Linux)."""

    seconds: float
    megabytes: float
    read: float = 0.0


def megabytes_read() -> float:
    """By this process and the children that it has waited for. Only Linux says."""
    counts = Path("/proc/self/io")
    return int(counts.read_text().split()[1]) / 1e6 if counts.exists() else 0.0


def _held_by_descendants(pid: int) -> float:
    """Megabytes, where Linux tells. A library that two of them share counts once."""
    total = 0.0
    for task in Path(f"/proc/{pid}/task").glob("*"):
        try:
            for child in (task / "children").read_text().split():
                sizes = Path(f"/proc/{child}/smaps_rollup").read_text()
                own = re.search(r"Pss: +(\d+) kB", sizes)
                total += (int(own[1]) * 1024 / 1e6 if own else 0) + _held_by_descendants(int(child))
        except OSError:
            continue
    return total


def measure(command: list[str], folder: Path) -> Cost:
    """Run a command once."""
    cache = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    cache["REPORTGEN_CACHE"] = ""
    before, together, ended = megabytes_read(), 0.0, threading.Event()

    def watch() -> None:
        nonlocal together
        while not (_TIMING_ONLY.is_set() or ended.wait(0.2)):
            together = max(together, _held_by_descendants(os.getpid()))

    threading.Thread(target=watch, daemon=True).start()
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=folder, env=os.environ | cache, stdout=log, stderr=log
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        ended.set()
        if status:
            log.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{log.read()}")
    peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Cost(seconds, max(peak, together), megabytes_read() - before)


def build(folder: Path, site: str, formats: str = "json", *more: str, cold: bool = True) -> Cost:
    """Build a site: from nothing, or on what the last build of it left."""
    output = f"{site}-{formats}"
    for left in (CACHE, output) if cold else ():
        shutil.rmtree(folder / left, ignore_errors=True)
    return measure([*BUILD, f"{site}.yml", "--format", formats, "-o", output, *more], folder)


def edited(folder: Path, formats: str, file: str, text: str) -> Cost:
    """Build the record's site again with a line added to a file, which is then put back."""
    path = folder / file
    was = path.read_text() if path.exists() else None
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"{was or ''}{text}\n")
    cost = build(folder, "record", formats, cold=False)
    if was is None:
        path.unlink()
    else:
        path.write_text(was)
    return cost


def one_round(folder: Path, baseline: list[str], everything: bool) -> dict[str, Cost]:
    """Each command in turn. An edit follows the cold build that it is compared with."""
    notes = "chapters/_notes.md.j2"
    template = (HERE.parent / "templates" / notes).read_text() + "\nEdited."
    costs = {
        "baseline": measure(baseline, folder),
        "json": build(folder, "record"),
        "tariff": edited(folder, "json", "record.yml", "economics: {tariff_per_mwh: 321}"),
        "html": build(folder, "record", "html"),
        "note": edited(folder, "html", "record.yml", "notes: {summary: Ask the harbour.}"),
        "template": edited(folder, "html", f"templates/{notes}", template),
        "pdf": build(folder, "record", "html,pdf"),
        **{site: build(folder, site) for site in ("priced", "scenarios")},
        **{site: build(folder, site, "json", "--jobs", "1") for site in ("offshore", "spot")},
        **{site: build(folder, site, "html", "--jobs", "1") for site in ISLANDS},
    }
    sizes = ("long", "small", "large") if everything else ()
    return costs | {site: build(folder, site) for site in sizes}


def best_of(one: Callable[[], dict[str, Cost]], count: int) -> dict[str, Cost]:
    """Each command's fastest run in some rounds, as other work can only slow it, and its memory."""
    first = one()
    _TIMING_ONLY.set()
    rounds = [first, *(one() for _ in range(count - 1))]
    _TIMING_ONLY.clear()
    return {
        name: Cost(min(costs[name].seconds for costs in rounds), first[name].megabytes)
        for name in first
    }


def row(work: str, ours: float, other: float, unit: str, limit: float) -> None:
    """Print one ratio against its upper limit."""
    digits = 1 if unit == "s" else 0
    measured = f"{ours:,.{digits}f} {unit} / {other:,.{digits}f} {unit}"
    met = "yes" if ours / other <= limit else "**no**"
    print(f"| {work} | {measured} | {ours / other:.3g} | {limit:.3g} | {met} |", flush=True)


def one_grid(folder: Path) -> None:
    """How often fifty points read their grid, apart from the pass that takes its digest.

    The same points on a tiny grid show what a build reads besides.
    """
    fine, coarse = (build(folder, name, "json", "--jobs", "2").read for name in ("fine", "coarse"))
    size = (folder / "fine.nc").stat().st_size / 1e6
    if fine:
        row("50 points of a grid, read / its size", fine - coarse - size, size, "MB", 1.2)


def larger(folder: Path, cost: dict[str, Cost], coast: bool) -> None:
    """The rows on long records, large grids and many sites."""
    row("400 years / 40 years", cost["long"].seconds, cost["json"].seconds, "s", 12)
    row("400 years, in memory / 2 GB", cost["long"].megabytes, 2000, "MB", 1)
    large, small = cost["large"].megabytes, cost["small"].megabytes
    row("Grid 100 times as large, in memory", large, small, "MB", 1.5)
    if coast:
        runs = []
        for jobs in "122":
            shutil.rmtree(folder / "coast" / CACHE, ignore_errors=True)
            runs.append(measure([*BUILD, "coast", "--jobs", jobs, "-o", f"coast-{jobs}"], folder))
        one, two, again = runs
        row("20 sites, 2 jobs / 1 job", two.seconds, one.seconds, "s", 1 / 1.6)
        row("20 sites, unchanged / cold", again.seconds, two.seconds, "s", 0.03)


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline_python", type=Path, help="a Python with requirements.txt")
    parser.add_argument("--repeats", "--rounds", type=int, default=5, help="rounds to measure")
    parser.add_argument("--all", action="store_true", help="add long records and twenty sites")
    parser.add_argument("--skip-coast", action="store_true", help="leave out the twenty sites")
    options = parser.parse_args()
    baseline = [str(options.baseline_python.absolute()), str(HERE / "baseline.py"), "record.csv"]
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Work | Measured | Ratio | At most | Met |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        inputs = [sys.executable, str(HERE / "inputs.py"), scratch]
        subprocess.run([*inputs, "--all"] if options.all else inputs, check=True)
        measure(baseline, folder)  # these three compile the bytecode
        measure([sys.executable, "-c", "import reportgen.readers.grids.held_cells"], folder)
        build(folder, "record", "html,pdf")
        cost = best_of(lambda: one_round(folder, baseline, options.all), options.repeats)
        for work, ours, other, limit in (
            ("All numbers / baseline", "json", "baseline", 0.25),
            ("With HTML / baseline", "html", "baseline", 0.45),
            ("With HTML and PDF / baseline", "pdf", "baseline", 0.9),
            ("HTML after a note is edited / cold", "note", "html", 0.25),
            ("HTML after a template is edited / cold", "template", "html", 0.25),
            ("Numbers after a tariff is edited / cold", "tariff", "json", 0.7),
            ("Numbers with five scenarios / without", "scenarios", "priced", 1.25),
        ):
            row(work, cost[ours].seconds, cost[other].seconds, "s", limit)
        ours_mb, base_mb = cost["json"].megabytes, cost["baseline"].megabytes
        row("All numbers / baseline, in memory", ours_mb, base_mb, "MB", 0.5)
        spot, offshore = cost["spot"], cost["offshore"]
        row("A plant's spot adds / 5 s", spot.seconds - offshore.seconds, 5, "s", 1)
        row("The same, in memory / 300 MB", spot.megabytes - offshore.megabytes, 300, "MB", 1)
        for years, limit in ((10, 4), (30, 12)):
            added = cost[f"island{years}"].seconds - cost[f"bare{years}"].seconds
            row(f"The island's chapter adds, {years} years / {limit} s", added, limit, "s", 1)
        one_grid(folder)
        if options.all:
            larger(folder, cost, not options.skip_coast)
    timed = [sys.executable, "-X", "importtime", "-m", "reportgen", "--help"]
    imports = subprocess.run(timed, capture_output=True, text=True, check=True).stderr
    heavy = set(re.findall(r"\b(pandas|matplotlib)\b", imports))
    print(
        f"| `--help` imports pandas or matplotlib | {len(heavy)} | | 0 | "
        f"{'**no**' if heavy else 'yes'} |"
    )


if __name__ == "__main__":
    main()
