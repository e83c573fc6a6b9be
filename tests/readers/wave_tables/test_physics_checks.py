"""Readings that no sea could give."""

import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from helpers import read, write
from reportgen import InputError
from reportgen.tasks.inspection import inspect_files

ROWS = 300
TIME = pd.date_range("2020-01-20", periods=ROWS, freq="h")
HS = np.resize([1.8, 2.0, 2.2], ROWS)  # mean 2
TP = np.resize([8.5, 9.0, 9.5], ROWS)  # mean 9


def saved(folder, **columns):
    pd.DataFrame({"time": TIME, **columns}).to_csv(
        folder / "a.csv", index=False, float_format="%.2f"
    )
    return folder / "a.csv"


def read_as_advised(path):
    """The record by the first line that the refusal offers."""
    with pytest.raises(InputError) as caught:
        read(path)
    return inspect_files([path], None, re.findall(r"\n +(.*)", str(caught.value))[:1]).record


def changed(column, rows, value):
    column = column.copy()
    column[rows] = value
    return column


@pytest.mark.parametrize(
    "columns",
    [
        {"hs": 1.7 * HS, "hmax": HS, "tp": TP},
        {"hs": TP, "tp": HS},
        {"hs": HS, "tp": 0.7 * TP, "tz": TP},
        {"hs": HS, "te": TP, "tp": 0.85 * TP},
        {"hs": HS, "te": 0.7 * TP, "tz": 0.85 * TP, "tp": TP},
    ],
)
def test_swapped_columns_are_refused_with_the_reading_that_passes(tmp_path, columns):
    found = read_as_advised(saved(tmp_path, **columns))
    assert [found.values[q].mean() for q in ("hs", "tp")] == pytest.approx([2, 9])
    assert found.warnings == ()


def test_netcdf_is_checked_too(tmp_path):
    variables = {"hs": ("time", HS), "te": ("time", 0.7 * TP), "t02": ("time", TP)}
    xr.Dataset(variables, {"time": TIME}).to_netcdf(tmp_path / "a.nc")
    with pytest.raises(InputError, match="'t02' is read as Tz and 'te' as Te"):
        read(tmp_path / "a.nc")


@pytest.mark.parametrize(
    ("columns", "settings", "left_out"),
    [
        ({"hmax": 17 * HS}, {}, "hmax"),
        ({"hmax": 0.5 * HS}, {"columns": {"hs": "hs"}}, "hmax"),
        ({"tz": 1.3 * TP}, {"columns": {"tp": "tp"}}, "tz"),
        ({"te": 0.9 * TP, "tz": 1.3 * TP}, {}, "tz"),
    ],
)
def test_a_column_that_power_does_not_need_is_left_out(tmp_path, columns, settings, left_out):
    found = read(saved(tmp_path, hs=HS, tp=TP, **columns), **settings)
    assert found.values.keys() == {"hs", "tp", *columns} - {left_out}
    assert found.warnings[0].startswith(f"The column {left_out} is not used")


def test_columns_that_change_places_late_in_the_file(tmp_path):
    late = np.arange(ROWS) >= 240
    path = saved(tmp_path, hs=HS, tp=np.where(late, 0.7, 1) * TP, tz=np.where(late, 1, 0.7) * TP)
    with pytest.raises(InputError, match="change places in the rows around 2020-01-30"):
        read(path)


def test_a_period_must_fit_the_height(tmp_path):
    with pytest.raises(InputError, match="too long for the Te"):
        read(saved(tmp_path, hs=HS, Te=TP + 12))  # the water's temperature
    # 2 / (1.56 x 4.5²) = 0.063
    assert "hardly fits" in read(saved(tmp_path, hs=HS, tp=TP / 2)).warnings[0]


def test_the_value_that_strays_from_its_neighbours_is_the_false_one(tmp_path):
    hs, hmax = changed(HS, [100, 101], [3.9, 3.8]), changed(1.6 * HS, [100, 101, 200], [3, 3, 0.4])
    found = read(saved(tmp_path, hs=hs, hmax=hmax, tp=changed(TP, 250, 2)))
    assert found.dropped == {"height does not fit hmax": 2}
    assert found.blanked == {"hmax does not fit the height": 1, "tp does not fit the height": 1}
    assert found.warnings[0].endswith("The highest is 3.9 m on 2020-01-24.")


@pytest.mark.parametrize(("cut", "count"), [(1, ROWS), (4, ROWS - 1), (8, ROWS - 1)])
def test_a_last_row_cut_short(tmp_path, cut, count):
    path = saved(tmp_path, hs=HS, tp=TP + 1)  # it ends in 2.20,10.50
    path.write_text(path.read_text()[:-cut])
    found = read(path)
    assert (len(found.time), len(found.warnings)) == (count, ROWS - count)


def test_a_header_with_a_name_too_many(tmp_path):
    rows = "2020-01-20 00:00,1,1.6,6\n2020-01-20 03:00,2,3.2,7\n"
    found = read(write(tmp_path / "a.csv", f"Date,Time,Hs,Hmax,Tz\n{rows}"))
    assert (found.values["hs"].tolist(), found.values["tz"].tolist()) == ([1, 2], [6, 7])
    found = read(write(tmp_path / "a.csv", f"Date,Hs,Hmax,Tz,Tp\n{rows}"))
    assert "5 names but the first rows have 4 fields" in found.warnings[0]
