"""One record in many layouts, and sound seas that are only unusual."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy.io import savemat

from helpers import read, write
from reportgen import InputError
from reportgen.readers.formats import ScatterTableError

ROWS = 240
TIME = pd.date_range("2022-02-01", periods=ROWS, freq="3h")
HS = np.resize([1.8, 2.0, 2.2], ROWS)  # mean 2
TP = np.resize([8.5, 9.0, 9.5], ROWS)  # mean 9
QUARTER = (np.arange(ROWS) >= 60) & (np.arange(ROWS) < 120)
OPEN_WATER = np.where(QUARTER, np.nan, HS)


def saved(path, time=TIME, rows=slice(None), **columns):
    frame = pd.DataFrame({"time": time, **columns})[rows]
    if path.suffix == ".json":
        frame.to_json(path, orient="records", date_format="iso")
    elif path.suffix == ".xlsx":
        frame.to_excel(path, index=False)
    elif path.suffix == ".mat":
        savemat(path, {"mtime": 738553 + np.arange(ROWS) / 8, **columns})
    else:
        frame.to_csv(path, index=False)
    return path


def means(record):
    return [np.nanmean(record.values[quantity]) for quantity in ("hs", "tp")]


def netcdf(path, **variables):
    found = {name: ("time", *variable) for name, variable in variables.items()}
    xr.Dataset(found | {"tp": ("time", TP)}, {"time": TIME}).to_netcdf(path)
    return path


@pytest.mark.parametrize(
    ("name", "frozen", "loose"), [("seaice", 0.8, 0.1), ("ice_pct", 80, 1), ("Ice (tenths)", 8, 1)]
)
def test_ice_in_any_column_of_a_table(tmp_path, name, frozen, loose):
    hs, cover = OPEN_WATER.copy(), np.where(QUARTER, frozen, loose)
    hs[:3] = np.nan  # an outage, in too little ice
    flag = np.where(np.isnan(hs), 9, 1)
    found = read(saved(tmp_path / "a.csv", hs=hs, **{name: cover}, tp=TP, flag=flag))
    assert (len(found.time), (found.values["hs"] == 0).sum()) == (237, 60)


@pytest.mark.parametrize("rows", [slice(None), ~QUARTER], ids=["empty", "absent"])
@pytest.mark.parametrize("name", ["ice.csv", "ice.json"])
def test_ice_in_a_table_of_its_own(tmp_path, name, rows):
    waves = saved(tmp_path / "a.csv", rows=rows, hs=OPEN_WATER, tp=TP)
    found = read(waves, saved(tmp_path / name, siconc=0.9 * QUARTER))
    assert (found.time == TIME).all()
    assert means(found) == pytest.approx([1.5, 9])


def test_a_gap_in_open_water_stays_a_gap(tmp_path):
    waves = saved(tmp_path / "a.csv", rows=~QUARTER, hs=HS, tp=TP)
    found = read(waves, saved(tmp_path / "ice.csv", siconc=0 * HS))
    assert (len(found.time), found.dropped) == (180, {})


def test_a_trace_of_a_wave_under_ice(tmp_path):
    path = saved(tmp_path / "a.csv", hs=np.where(QUARTER, HS, 0.002), tp=TP, ice=1 * ~QUARTER)
    assert means(read(path)) == pytest.approx([0.5, 9])


@pytest.mark.parametrize("name", ["b.json", "b.xlsx", "b.mat"])
def test_periods_apart_in_any_format(tmp_path, name):
    found = read(saved(tmp_path / "a.csv", hs=HS), saved(tmp_path / name, tp=TP))
    assert means(found) == pytest.approx([2, 9])


@pytest.mark.parametrize(("sheets", "joined"), [(["Periods"], True), (["North", "South"], False)])
def test_periods_on_another_sheet(tmp_path, sheets, joined):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame({"time": TIME, "hs": HS}).to_excel(book, sheet_name="Heights", index=False)
        for sheet in sheets:
            pd.DataFrame({"time": TIME, "tp": TP}).to_excel(book, sheet_name=sheet, index=False)
    assert ("tp" in read(tmp_path / "a.xlsx").values) == joined


def test_periods_for_other_times(tmp_path):
    periods = saved(tmp_path / "b.csv", TIME + pd.Timedelta("20min"), tp=TP)
    with pytest.raises(InputError, match="They start at 2022-02-01T00:20"):
        read(saved(tmp_path / "a.csv", hs=HS), periods)


@pytest.mark.parametrize(
    ("unit", "metres"), [("international_feet", 0.3048), ("dm", 0.1), ("inches", 0.0254)]
)
def test_rarer_units(tmp_path, unit, metres):
    table = saved(tmp_path / "a.csv", **{f"Hs ({unit})": HS / metres}, tp=TP)
    for path in (table, netcdf(tmp_path / "a.nc", hs=(HS / metres, {"units": unit}))):
        assert means(read(path)) == pytest.approx([2, 9])


def test_json_in_imperial_units_from_xarray_or_with_h(tmp_path):
    path = saved(tmp_path / "a.json", H=HS, Tp=TP)
    assert means(read(path)) == pytest.approx([2, 9])
    rows = json.loads(saved(path, hs=HS / 0.3048, tp=TP).read_text())
    with pytest.raises(InputError, match=r"units: \{hs: ft\}"):
        read(write(path, json.dumps({"units": "imperial", "data": rows})))
    data = xr.Dataset({"hs": ("time", HS), "tp": ("time", TP)}, {"time": list(map(str, TIME))})
    assert means(read(write(path, json.dumps(data.to_dict())))) == pytest.approx([2, 9])


@pytest.mark.parametrize(
    "attrs",
    [{"standard_name": "sea_surface_wave_maximum_height"}, {"long_name": "Maximum wave height"}],
)
def test_a_variable_hs_that_the_file_calls_the_highest_wave(tmp_path, attrs):
    path = netcdf(tmp_path / "a.nc", hs=(1.7 * HS, attrs), hsig=(HS,))
    assert means(read(path)) == pytest.approx([2, 9])
    with pytest.raises(InputError, match="calls 'hs' the highest wave"):
        read(netcdf(tmp_path / "b.nc", hs=(1.7 * HS, attrs)))


@pytest.mark.parametrize(
    ("name", "bad", "good"), [("hs_status", "bad", "good"), ("hs_qc_flag", 4, 1)]
)
def test_other_names_of_flags(tmp_path, name, bad, good):
    flag = {name: np.where(QUARTER, bad, good)}
    found = read(saved(tmp_path / "a.csv", hs=HS + QUARTER, tp=TP, **flag))
    assert means(found) == pytest.approx([2, 9])


def test_a_status_of_unknown_meaning_is_only_warned_of(tmp_path):
    path = saved(tmp_path / "a.csv", hs=HS, tp=TP, hs_status=1 * QUARTER)
    assert "takes the values 0, 1, and all are kept" in read(path).warnings[0]
    assert len(read(path, good_flags=["0"]).time) == 180


def test_forecasts_in_a_table(tmp_path):
    path, runs = tmp_path / "a.csv", TIME.floor("D")
    for lead in ({"step": TIME - runs}, {"lead_hours": TIME.hour}):
        assert (read(saved(path, runs, hs=HS, tp=TP, **lead)).time == TIME).all()
    with pytest.raises(InputError, match="Add a column valid_time"):
        read(saved(path, runs, hs=HS, tp=TP, step=TIME.hour // 3))
    twice = {"time": TIME.repeat(2), "tp": TP.repeat(2)}
    ahead = np.resize([24, 0], 2 * ROWS)
    found = read(saved(path, hs=HS.repeat(2) + ahead / 48, lead_time=ahead, **twice))
    assert means(found) == pytest.approx([2, 9])
    assert len(read(saved(path, hs=HS.repeat(2), step=range(2 * ROWS), **twice)).time) == ROWS


@pytest.mark.parametrize(
    "periods",
    [
        {"tp": TP / 3, "te": 0.4 * TP},
        {"tp": TP / 3, "tz": 0.37 * TP},
        {"tp": TP + 7, "tz": TP / 3},
    ],
)
def test_swell_mixed_with_chop_is_only_warned_of(tmp_path, periods):
    found = read(saved(tmp_path / "a.csv", hs=HS / 5, **periods))
    assert periods.keys() <= found.values.keys()
    assert "swell mixed with short waves" in found.warnings[0]


def test_low_and_long_swell(tmp_path):
    assert read(saved(tmp_path / "a.csv", hs=HS / 25, te=TP + 5)).warnings == ()
    two_days = pd.date_range("2022-02-01", periods=ROWS, freq="12min")
    assert means(read(saved(tmp_path / "a.csv", two_days, hs=HS, tp=TP + 13)))[1] == 22


def test_the_height_of_a_hurricane_can_be_confirmed(tmp_path):
    path = saved(tmp_path / "a.csv", rows=slice(9), hs=HS + 10, tp=TP + 6)
    with pytest.raises(InputError, match=r"units: \{hs: m\}"):
        read(path)
    assert means(read(path, units={"hs": "m"})) == pytest.approx([12, 15])
    with pytest.raises(InputError, match="which no sea has"):  # for a month
        read(saved(path, hs=HS + 10, tp=TP + 6), units={"hs": "m"})


def test_a_long_period_under_the_name_of_the_height(tmp_path):
    with pytest.raises(InputError, match=r"columns: \{hs: tp, tp: hs\}"):
        read(saved(tmp_path / "a.json", hs=TP + 3, tp=HS))


def test_rows_need_no_field_for_a_last_column_of_remarks(tmp_path):
    text = "time,hs,tp,comment\n2022-02-01 00:00,1,8\n2022-02-01 03:00,2,9\n"
    assert read(write(tmp_path / "a.csv", text)).warnings == ()


def test_a_height_in_seconds_is_named(tmp_path):
    with pytest.raises(InputError, match=r"'2\.5 s' in column 'hs' is not a height"):
        read(saved(tmp_path / "a.csv", hs="2.5 s", tp=TP))


def test_a_list_of_files_is_no_scatter_table(tmp_path):
    row = "a.csv\tcount 120; Tp checked; Hs checked\n"
    text = f"file\tnotes\n{row}b.csv\tcount 80; from 2019; rounded\n"
    with pytest.raises(InputError) as caught:
        read(write(tmp_path / "a.tsv", text))
    assert not isinstance(caught.value, ScatterTableError)


def test_a_netcdf_flag_known_by_its_name_alone(tmp_path):
    path = netcdf(tmp_path / "a.nc", hs=(HS + QUARTER,), hs_qc_flag=(np.where(QUARTER, 4, 1),))
    assert means(read(path)) == pytest.approx([2, 9])


@pytest.mark.parametrize(("unit", "metres"), [("cm2/Hz", 0.01), ("ft^2 s", 0.3048)])
def test_spectra_in_other_units_of_length(tmp_path, unit, metres):
    density = np.tile([0, 0, 25, 0, 0], (ROWS, 1)) / metres**2  # 4 √(25 x 0.01) = 2 m
    axes = {"time": TIME, "f": ("f", [0.08, 0.09, 0.1, 0.11, 0.12], {"units": "Hz"})}
    xr.Dataset({"ef": (("time", "f"), density, {"units": unit})}, axes).to_netcdf(tmp_path / "a.nc")
    assert means(read(tmp_path / "a.nc")) == pytest.approx([2, 10])
