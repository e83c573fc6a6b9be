"""Print how often the ranges held. Run `make replay`; see docs/methods/ranges.md."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from threadpoolctl import threadpool_limits

from benchmarks.replay.history import LEAST_HELD_OUT, History
from benchmarks.replay.run import replay
from benchmarks.replay.scores import markdown, table
from benchmarks.replay.simulation import simulate
from reportgen.analysis.economy.yields import LEAST_YEARS
from reportgen.analysis.study import Study
from reportgen.config.load import load_site
from reportgen.config.site import Site
from reportgen.errors import InputError, bad_input
from reportgen.pipeline.assessment import read_study

PERSISTENCE = {"Independent years": 0.0, "Persistent years": 0.6}
BLOCKS = 50  # in each simulated sea


def read(path: Path) -> Study:
    """The series that a site file names, or that a wave file holds."""
    if path.suffix.lower() in (".yml", ".yaml"):
        site = load_site(path)
    else:
        site = Site.model_validate({"name": path.name, "waves": {"series": str(path.resolve())}})
    if not site.waves.series or site.points:
        raise bad_input(path, "a replay needs a time series at one point.")
    return read_study(site)


def describe(study: Study) -> list[str]:
    """A record's row in the list of records."""
    history = History(study)
    years, complete = history.annual.years, history.annual.counts.sum()
    return [
        study.site.name,
        study.site.waves.credit or "",
        f"{years[0]}–{years[-1]}" if len(years) > 1 else str(years[0]),
        str(complete),
        f"{history.persistence:.2f}".replace("-", "−") if complete >= 10 else "",
    ]


def at_least(least: int) -> Callable[[str], int]:
    """An argument's type."""

    def count(text: str) -> int:
        if int(text) < least:
            raise argparse.ArgumentTypeError(f"give {least} or more")
        return int(text)

    return count


def arguments(words: list[str] | None) -> argparse.Namespace:
    """The command line."""
    parser = argparse.ArgumentParser("python -m benchmarks.replay", description=__doc__)
    parser.add_argument("records", nargs="*", type=Path, help="site files or wave files")
    parser.add_argument("--years", type=at_least(LEAST_YEARS), default=12, help="in each block")
    parser.add_argument(
        "--seas", type=at_least(0), default=4, help=f"of each kind, with {BLOCKS} blocks in each"
    )
    parser.add_argument("--seed", type=at_least(0), default=0, help="of the first simulated sea")
    parser.add_argument("--each", action="store_true", help="give each record a column")
    found = parser.parse_args(words)
    if not found.records and not found.seas:
        parser.error("with --seas 0, name a record")
    return found


def main(words: list[str] | None = None) -> None:
    """Replay the records, then the simulations."""
    asked = arguments(words)
    try:
        studies = [read(path) for path in asked.records]
    except InputError as error:
        sys.exit(str(error))
    columns, listed = {}, []
    for path, study in zip(asked.records, studies, strict=True):
        if scores := replay(study, asked.years):
            columns.setdefault(study.site.name if asked.each else "Records", []).append(scores)
            listed.append(describe(study))
        else:
            print(
                f"{path} tests nothing. It needs {asked.years + LEAST_HELD_OUT} complete years, "
                "or four weeks of Te beside Tp or Tz.",
                file=sys.stderr,
            )
    seeds = range(asked.seed, asked.seed + asked.seas)
    for name, persistence in PERSISTENCE.items() if seeds else ():
        seas = (simulate(seed, BLOCKS * asked.years, persistence) for seed in seeds)
        columns[name] = [replay(sea, asked.years) for sea in seas]
    if not columns:
        sys.exit(1)
    print(table(columns))
    if listed:
        print()
        print(markdown(["Record", "Owner", "Span", "Complete years", "Persistence"], listed))


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
