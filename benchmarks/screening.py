"""Measure a screen of 1,000 and of 10,000 cells beside the baseline, and print Markdown rows.

The larger grid takes 3.5 GB of the temporary folder, and its screen 7 GB more.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from run import HERE, Cost, measure, row

STEPS = 87_660  # 30 years, every three hours
COLUMNS = 50
_SEAS = 16  # records that the cells share, each at its own size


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
    parser.add_argument("--skip-large", action="store_true", help="leave out the larger grid")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)

        def prepare(code: str) -> None:
            """In a process of its own, whose memory no later one inherits."""
            subprocess.run([sys.executable, "-c", code], cwd=HERE, check=True)

        def screen(cells: int) -> Cost:
            prepare(f"import screening; screening.write_grid({str(folder / 'grid.nc')!r}, {cells})")
            command = [sys.executable, "-m", "reportgen", "screen", "grid.nc", "--jobs", "2"]
            return measure(command, folder)

        csv = str(folder / "record.csv")
        prepare(f"import inputs; inputs.record(inputs.HOURS, 0).to_csv({csv!r}, index=False)")
        baseline = [str(options.baseline_python.absolute()), str(HERE / "baseline.py"), csv]
        measure(baseline, folder)  # these two compile the bytecode
        screen(2 * COLUMNS)
        base, small, cells = measure(baseline, folder), screen(options.cells), options.cells
        row(f"Screening {cells:,} cells / baseline", small.seconds, base.seconds, "s", 6)
        row("The same, in memory / 2 GB", small.megabytes, 2000, "MB", 1)
        if not options.skip_large:
            large = screen(10 * cells)
            row(f"{10 * cells:,} cells / {cells:,} cells", large.seconds, small.seconds, "s", 11)
            row("The same, in memory", large.megabytes, small.megabytes, "MB", 1.5)


if __name__ == "__main__":
    main()
