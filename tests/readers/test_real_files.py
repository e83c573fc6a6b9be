"""Every real file gives its listed count and mean, or an error that names the true cause."""

import csv

import pytest

from helpers import read
from reportgen import InputError
from reportgen.tasks.inspection import inspect_files

# Part of a file's name: the error without help, and the help that it needs.
NEEDS_HELP = {
    "DutchCoast": ("this is a grid", {"position": (53.0, 4.0)}),
    "ww3file": ("mixes 2 stations", {"station": "1"}),
    "cefas": ("mixes 10 stations", {"station": "SW Isles of Scilly WaveNet Site"}),
    "buoy_data.parquet": ("mixes 5 stations", {"station": "M4", "columns": {"tz": "wave_period"}}),
    "hindcast_1hr": ("mixes 2 stations", {"station": "0"}),
    "cdip": ("flagged by the provider: 7", {"good_flags": ["4"]}),
}
REFUSED = {
    **{f"41010{letter}2019": "directional files" for letter in "dijk"},
    "46002c2016": "record of wind",
    "data_stream-oper": "atmosphere stream",
    "era5file": "this is a grid",
    "multi_year_hindcast": "Wave power alone",
    "Long-term-analysis": "not a time series",
    "power_matrices": "power matrix",
}
NOT_SERIES = {"Humboldt": "scatter", "WETS": "scatter", "P1.TAB": "points"}


def listed_for(name, table):
    return next((value for part, value in table.items() if part in name), None)


def test_every_listed_file(real_data):
    with (real_data / "files.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert len(rows) > 40
    for row in rows:
        name = row["file"]
        paths = sorted(real_data.glob(name)) if "*" in name else [real_data / name]
        if cause := listed_for(name, REFUSED):
            with pytest.raises(InputError, match=cause):
                inspect_files(paths, None, [])
            continue
        if kind := listed_for(name, NOT_SERIES):
            assert inspect_files(paths, None, []).record.kind == kind
            continue
        cause, settings = listed_for(name, NEEDS_HELP) or (None, {})
        if cause:
            with pytest.raises(InputError, match=cause):
                read(*paths)
        record = read(*paths, **settings)
        count, mean = int(row["count"]), float(row["mean_hs_m"])
        assert len(record.time) == pytest.approx(count, rel=0.01), name
        assert record.values["hs"].mean() == pytest.approx(mean, rel=0.005), name
        if "uk_cco" not in name:  # whose greatest height is flagged as false
            assert record.values["hs"].max() == pytest.approx(float(row["max_hs_m"]), rel=0.005), (
                name
            )


@pytest.mark.parametrize(("depth_m", "power"), [(None, 26.51), (60, 29.12)])
def test_spectra_as_mhkit_reduces_them(real_data, depth_m, power):
    values = read(real_data / "ndbc_spectral/46042w1996.txt.gz", depth_m=depth_m).values
    means = [values[name].mean() for name in ("hs", "te", "tz", "power")]
    assert len(values["hs"]) == 8600
    assert means == pytest.approx([2.193, 9.557, 7.276, power], rel=5e-4)


def test_nora3_waves_come_from_where_the_wind_does(real_data):
    import numpy as np
    import pandas as pd

    (path,) = real_data.glob("nora/NORA3*")
    table = pd.read_csv(path, comment="#")
    apart = np.radians(read(path).values["direction"] - table["wind_direction_10m"])
    assert np.cos(apart[table["wind_speed_10m"] > 12]).mean() > 0.8
