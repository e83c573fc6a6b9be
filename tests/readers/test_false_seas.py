"""Values that pass for waves and are not, beside the real seas that resemble them."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from helpers import read
from reportgen import InputError

N = np.arange(960)
TIME = pd.date_range("2020-07-01", periods=len(N), freq="h")
HS = (1.2 + 0.3 * np.sin(N / 9)).round(2)
TP = (11 + np.sin(N / 13)).round(2)
WEST = (270 + 15 * np.sin(N / 7)).round(1)


def table(folder, time=TIME, **columns):
    pd.DataFrame({"time": time, "hs": HS, "tp": TP} | columns).to_csv(folder / "a.csv", index=False)
    return folder / "a.csv"


def netcdf(folder, time=TIME, **variables):
    """A variable is its values, or its values and its unit."""
    given = {"time": time, "hs": HS, "tp": TP} | variables
    pairs = {name: v if isinstance(v, tuple) else (v, None) for name, v in given.items()}
    found = {name: ("time", v, {"units": u} if u else {}) for name, (v, u) in pairs.items()}
    xr.Dataset(found).to_netcdf(folder / "a.nc")
    return folder / "a.nc"


def between(start, stop):
    return (start <= N) & (stop > N)


def said(record):
    return " ".join(record.warnings)


@pytest.mark.parametrize("save", [table, netcdf])
@pytest.mark.parametrize(
    ("start", "stop", "factor"), [(0, 30, 100), (400, 480, 100), (900, 960, 1000)]
)
def test_a_stretch_in_a_small_unit_is_left_out(tmp_path, save, start, stop, factor):
    rows, lagoon = between(start, stop), HS / 6
    record = read(save(tmp_path, hs=np.where(rows, factor * lagoon, lagoon), tp=TP / 3))
    assert record.values["hs"] == pytest.approx(lagoon[~rows])
    assert f"from {TIME[start]:%F} to {TIME[stop - 1]:%F} are about" in said(record)


@pytest.mark.parametrize("factor", [1 / 0.3048, 0.3048, 10])
def test_a_stretch_that_could_be_true_is_asked_about(tmp_path, factor):
    path = table(tmp_path, hs=np.where(between(240, 480), factor * HS, HS) / 2)
    with pytest.raises(InputError, match=r"seems to change.*from 2020-07-11 to 2020-07-20"):
        read(path)
    record = read(path, units={"hs": "m"})
    assert len(record.time) == len(N)
    assert "used as metres" in said(record)


def test_a_year_in_feet_after_a_gap_is_told_from_a_stormy_season(tmp_path):
    time = pd.date_range("2019-01-01", periods=480, freq="6h")
    time, feet = time.append(time + pd.Timedelta("365D")), between(480, 960)
    hs = np.where(feet, HS / 0.3048, HS)
    with pytest.raises(InputError, match="as feet do from metres"):
        read(table(tmp_path, time, hs=hs))
    assert not read(table(tmp_path, time.where(~feet, time - pd.Timedelta("180D")), hs=hs)).warnings


@pytest.mark.parametrize(
    ("rows", "longer"), [(between(240, 480), 1.4), (between(900, 960), np.nan)]
)
def test_a_sudden_storm_is_no_change_of_unit(tmp_path, rows, longer):
    path = table(tmp_path, hs=np.where(rows, 3.3, 1) * HS, tp=longer ** (rows - 0.5) * TP)
    assert not read(path).warnings


@pytest.mark.parametrize("rows", [between(0, 100), between(500, 560), between(950, 960)])
def test_a_buoy_on_deck_is_left_out(tmp_path, rows):
    noise = 0.01 + 0.01 * (N % 3)
    record = read(table(tmp_path, hs=np.where(rows, noise, HS), tp=np.where(rows, 20 + N % 5, TP)))
    assert record.values["hs"] == pytest.approx(HS[~rows])
    assert record.dropped == {"instrument out of the water": rows.sum()}


def test_a_calm_that_comes_by_degrees_is_kept(tmp_path):
    fading = np.interp(N, [400, 410, 440, 450], [1, 0.03, 0.03, 1])
    record = read(table(tmp_path, hs=fading * HS))
    assert (len(record.time), record.warnings) == (len(N), ())


def test_a_flat_winter_may_be_ice_and_is_kept_with_a_warning(tmp_path):
    hs = np.where(between(300, 600), 0.02, HS)
    record = read(table(tmp_path, TIME + pd.Timedelta("200D"), hs=hs), position=(58, 20))
    assert len(record.time) == len(N)
    assert "kept as a calm, or as sea ice" in said(record)


def test_monthly_means_by_hour_of_day_become_one_row_a_month(tmp_path):
    months = pd.date_range("2015-01-01", periods=40, freq="MS")
    time = months.repeat(24) + pd.to_timedelta(N % 24, "h")
    record = read(
        table(tmp_path, time, hs=np.where(N % 24 < 12, 1, 1.4), dir=np.where(N % 2, 15, 345))
    )
    assert record.values["hs"] == pytest.approx(np.full(40, 1.48**0.5))  # (1 + 1.96) / 2
    assert np.cos(np.radians(record.values["direction"])) == pytest.approx(np.ones(40))
    assert "understate the mean power" in said(record)


@pytest.mark.parametrize("filled", [N // 24 * 24, N])
def test_daily_values_that_fill_the_hours_bring_a_warning(tmp_path, filled):
    hs = np.interp(filled, N[::24], 2 + np.sin(2.0 * np.arange(40)))
    assert "one hour of the day only" in said(read(table(tmp_path, hs=hs)))


@pytest.mark.parametrize(
    ("values", "unit", "true_unit"), [(np.radians(WEST), "degrees", "rad"), (WEST, "rad", "deg")]
)
def test_directions_that_belie_their_unit_wait_for_the_setting(tmp_path, values, unit, true_unit):
    path = netcdf(tmp_path, dir=(values, unit))
    assert "direction" not in (record := read(path)).values
    assert "radians" in said(record)
    assert read(path, units={"direction": true_unit}).values["direction"] == pytest.approx(WEST)


def test_a_stretch_of_radians_is_blanked_and_a_sea_from_the_north_is_not(tmp_path):
    rows = between(100, 300)
    record = read(table(tmp_path, dir=np.where(rows, np.radians(WEST), WEST)))
    assert (np.isnan(record.values["direction"]) == rows).all()
    assert not read(table(tmp_path, dir=(3 + 20 * np.sin(N / 150)) % 360)).warnings
    assert not read(table(tmp_path, dir=np.where(rows, WEST / 200, WEST))).warnings  # a new swell


def test_ripples_are_not_taken_for_a_frequency(tmp_path):
    with pytest.raises(InputError, match="ripples"):
        read(table(tmp_path, hs=HS / 25, tp=TP / 14))
    with pytest.raises(InputError, match="is a frequency"):
        read(table(tmp_path, tp=1 / TP))


@pytest.mark.parametrize("save", [table, netcdf])
@pytest.mark.parametrize("blank", [np.nan, 0, -999])
def test_a_point_without_waves_is_probably_land(tmp_path, save, blank):
    path = save(tmp_path, hs=0 * HS + blank, tp=0 * TP + blank)
    with pytest.raises(InputError, match=r"probably land.*Download a point further out"):
        read(path)
    with pytest.raises(InputError, match="measured no waves"):
        read(path, measured=True)


def test_a_drifting_buoy_in_netcdf_is_said_to_move(tmp_path):
    path = netcdf(tmp_path, lat=30 + N / 200, lon=0 * N - 40.0)
    assert "the buoy moved" in said(read(path, position=(30, -40)))
    with pytest.raises(InputError, match="too far"):
        read(path, position=(-30, -40))
    assert not read(netcdf(tmp_path, lat=30 + N / 20_000, lon=0 * N - 40.0)).warnings


@pytest.mark.parametrize(
    "time",
    [
        (737_973 + N / 24, "datenum"),  # MATLAB's day 730486 is 1 January 2000
        (737_973 + N / 24, "days since 0000-00-00"),
        (737_973 + N / 24, None),
        (1_593_561_600 + 3600 * N, "Unix time"),
    ],
)
def test_netcdf_as_matlab_saves_it(tmp_path, time):
    record = read(netcdf(tmp_path, time, tp=(1000 * TP + 1, "milliseconds")))
    assert (record.time == TIME).all()
    assert record.values["tp"] == pytest.approx(TP + 0.001)


def test_times_in_cf_units_go_before_day_numbers(tmp_path):
    record = read(netcdf(tmp_path, processed=(738_000 + N / 24, "datenum")))
    assert (record.time == TIME).all()


@pytest.mark.parametrize(
    ("unit", "m_s"),
    [("meter/second", 10), ("metres_per_second", 10), ("m s^-1", 10), ("km h-1", 2.778), ("miles per hour", 4.47)],
)  # fmt: skip
def test_units_of_wind_that_are_spelt_out(tmp_path, unit, m_s):
    record = read(netcdf(tmp_path, wind_speed=(0 * HS + 10, unit)))
    assert record.values["wind"][0] == pytest.approx(m_s, rel=1e-3)


def era5(folder, is_sea):
    """Waves and wind on 9 by 9 cells of 0.25°, from 20° N, 40° W."""
    dims, ones = ("time", "latitude", "longitude"), np.ones((10, 9, 9))
    swh = HS[:10, None, None] * np.where(is_sea(*np.indices((9, 9))), 1, np.nan)
    axes = {"time": TIME[:10], "latitude": 20 - N[:9] / 4, "longitude": N[:9] / 4 - 40}
    fields = {"swh": (dims, swh), "mwp": (dims, 9 * ones), "u10": (dims, ones)}
    xr.Dataset(fields, axes).to_netcdf(folder / "a.nc")
    return folder / "a.nc"


def test_era5_waves_in_a_corner_are_refused_and_a_coast_is_not(tmp_path):
    with pytest.raises(InputError, match="north-west quarter"):
        read(era5(tmp_path, lambda y, x: (y < 5) & (x < 5)), position=(20, -40))
    assert read(era5(tmp_path, lambda y, x: y + x < 5), position=(20, -40)).position == (20, -40)


def test_a_grid_without_waves_near_the_site_is_probably_land(tmp_path):
    with pytest.raises(InputError, match=r"probably land.*further out"):
        read(era5(tmp_path, lambda y, x: y + x < 0), position=(20, -40))
