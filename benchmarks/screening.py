"""Measure screens of a grid and of an island's coast beside the baseline, and print Markdown rows.

Each round runs the baseline and the screens in turn, and a ratio compares the fastest run of each
side. The larger grid, which is screened once, takes 3.5 GB of the temporary folder, and its screen
7 GB more.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from run import HERE, Cost, best_of, measure, row

STEPS = 87_660  # 30 years, every three hours
COLUMNS = 50
_SEAS = 16  # records that the cells share, each at its own size
OAHU = "-158.35,21.2,-157.58,21.78"
# These give 200 spots: 2 km from the shore, and at the converter's depth.
SPACING_KM, ON_CONTOUR_KM = 1.11, 1.14


def write_grid(path: Path, cells: int) -> None:
    """Packed and chunked by time, as ERA5 is, off the coast of Portugal."""
    import netCDF4
    import numpy as np
    from inputs import record

    seas = [record(3 * STEPS, seed)[::3] for seed in range(_SEAS)]
    which, rows = np.arange(cells) % _SEAS, cells // COLUMNS
    sizes = {"swh": np.linspace(700, 1300, cells), "pp1d": np.linspace(950, 1050, cells)}
    with netCDF4.Dataset(path, "w") as grid:
        for name, values, units in (
            ("time", 3.0 * np.arange(STEPS), "hours since 1981-01-01"),
            ("latitude", 37 + np.arange(rows) / 40, "degrees_north"),
            ("longitude", -9 - np.arange(COLUMNS) / 40, "degrees_east"),
        ):
            grid.createDimension(name, len(values))
            grid.createVariable(name, "f8", [name])[:] = values
            grid[name].units = units
        for name, column in (("swh", "hs"), ("pp1d", "tp")):
            variable = grid.createVariable(
                name, "i2", list(grid.dimensions), chunksizes=(8, rows, COLUMNS)
            )
            variable.scale_factor = np.float32(0.001)
            variable.set_auto_scale(False)
            series = np.column_stack([sea[column] for sea in seas]).astype("f4")
            for start in range(0, STEPS, 800):
                values = series[start : start + 800, which] * sizes[name].astype("f4")
                variable[start : start + 800] = values.astype("i2").reshape(-1, rows, COLUMNS)


def main() -> None:
    """Print the rows."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline_python", type=Path, help="a Python with requirements.txt")
    parser.add_argument("--cells", type=int, default=1000, help="of the smaller grid, in fifties")
    parser.add_argument("--skip-large", action="store_true", help="leave out the tenfold screens")
    parser.add_argument("--skip-large-grid", action="store_true", help="leave out that one alone")
    parser.add_argument("--rounds", type=int, default=3, help="rounds to measure")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder, cells, spots = Path(scratch), options.cells, {}

        def prepare(code: str) -> None:
            """In a process of its own, whose memory no later one inherits."""
            imports = f"import inputs, pathlib, screening; folder = pathlib.Path({scratch!r})"
            subprocess.run([sys.executable, "-c", f"{imports}; {code}"], cwd=HERE, check=True)

        def screen(*arguments: str) -> Cost:
            command = [sys.executable, "-m", "reportgen", "screen", *arguments, "--jobs", "2"]
            return measure(command, folder)

        def coast(name: str, site: str, spacing_km: float) -> dict[str, Cost]:
            cost = screen(site, "--box", OAHU, "--spacing-km", f"{spacing_km:g}")
            spots[name] = len((folder / "_screen/screen.csv").read_bytes().splitlines()) - 1
            return {name: cost}

        def one_round() -> dict[str, Cost]:
            costs = {"baseline": measure(baseline, folder), "grid": screen("grid.nc")}
            costs |= coast("coast", "island.yml", SPACING_KM)
            costs |= coast("depths", "depths.yml", ON_CONTOUR_KM)
            return costs | (
                {} if options.skip_large else coast("fine", "island.yml", SPACING_KM / 10)
            )

        prepare("inputs.record(inputs.HOURS, 0).to_csv(folder / 'record.csv', index=False)")
        prepare(f"inputs.island(folder); screening.write_grid(folder / 'grid.nc', {cells})")
        baseline = [
            str(options.baseline_python.absolute()),
            str(HERE / "baseline.py"),
            "record.csv",
        ]
        measure(baseline, folder)  # these two compile the bytecode
        coast("coast", "depths.yml", 50)
        cost = best_of(one_round, options.rounds)
        for name, work, limit in (
            ("coast", f"{spots['coast']:,} spots round an island", 6),
            ("depths", f"{spots['depths']:,} spots over a depth grid", 20),
            ("grid", f"Screening {cells:,} cells", 2.5),
        ):
            row(f"{work} / baseline", cost[name].seconds, cost["baseline"].seconds, "s", limit)
            row("The same, in memory / 2 GB", cost[name].megabytes, 2000, "MB", 1)
        if options.skip_large:
            return
        pairs = {
            f"{spots['fine']:,} spots / {spots['coast']:,} spots": (cost["fine"], cost["coast"])
        }
        if not options.skip_large_grid:
            prepare(f"screening.write_grid(folder / 'grid.nc', {10 * cells})")
            pairs[f"{10 * cells:,} cells / {cells:,} cells"] = screen("grid.nc"), cost["grid"]
        for work, (large, small) in pairs.items():
            row(work, large.seconds, small.seconds, "s", 11)
            row("The same, in memory", large.megabytes, small.megabytes, "MB", 1.5)


if __name__ == "__main__":
    main()
