import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from island_files import as_series, daylight, hours, load, read, table

from helpers import write
from reportgen import InputError
from reportgen.readers.island.conversion import wind_per_kw

TIME = hours()
SUN, WIND = 0.8 * daylight(TIME), np.tile([0.1, 0.5, 0.9], 24)


def pvgis(folder, columns="P,G(i)"):
    rows = (
        f"{t:%Y%m%d:%H}10,{2500 * p:.2f},{1200 * p:.2f},22.4,10"
        for t, p in zip(TIME, SUN, strict=True)
    )
    lines = [
        "Latitude (decimal degrees):\t15.000",
        "Longitude (decimal degrees):\t-2.500",
        "Radiation database:\tPVGIS-SARAH3\n\n",
        "Nominal power of the PV system (c-Si) (kWp):\t2.5",
        f"time,{columns},T2m,WS10m",
        *rows,
        "\nP: PV system power (W)\nT2m: 2-m air temperature (degree Celsius)\n",
    ]
    return write(folder / "pvgis.csv", "\n".join(lines)).name


def ninja(folder, params='"lat": "15.0", "lon": "-2.5", "capacity": "2000"'):
    local = TIME - pd.Timedelta("10h")
    rows = (
        f"{t:%Y-%m-%d %H:%M},{c:%Y-%m-%d %H:%M},{2000 * p:g}"
        for t, c, p in zip(TIME, local, WIND, strict=True)
    )
    lines = [
        "# Renewables.ninja Wind (Point API) - 15.000, -2.500 - Version: 1.3",
        "# Units: time in UTC, local_time in Pacific/Honolulu, electricity in kW",
        f'# {{"units": {{"time": "UTC", "electricity": "kW"}}, "params": {{{params}}}}}',
        "time,local_time,electricity",
        *rows,
    ]
    return write(folder / "ninja.csv", "\n".join([*lines, ""])).name


def test_downloads_need_no_setting_and_are_in_utc_whatever_is_set(tmp_path):
    wind = {"series": ninja(tmp_path), "timezone": "-10:00"}
    found = read(tmp_path, (15, -2.5), sun=pvgis(tmp_path), wind=wind)
    assert (found.sun.time == TIME).all() and (found.wind.time == TIME).all()
    assert (found.sun.values, found.wind.values) == (pytest.approx(SUN), pytest.approx(WIND))
    assert (found.sun.origin, found.wind.origin, found.warnings) == ("pvgis", "ninja", ())
    assert "a place 1,112 km from the site" in read(tmp_path, (25, -2.5), wind=wind).warnings[0]


def test_the_wind_speeds_in_a_file_of_pvgis(tmp_path):
    found = read(tmp_path, wind={"series": pvgis(tmp_path), "column": "WS10m", "height_m": 100})
    assert found.wind.values == pytest.approx([0.618] * 72, abs=5e-4)


def test_downloads_that_will_not_do(tmp_path):
    with pytest.raises(InputError, match=r"is for the wind, and is named under island.sun"):
        read(tmp_path, sun=ninja(tmp_path))
    with pytest.raises(InputError, match=r"how large its plant is.*\n    capacity_kw"):
        read(tmp_path, wind=ninja(tmp_path, '"lat": 15'))
    with pytest.raises(InputError, match="'PV power' ticked"):
        read(tmp_path, sun=pvgis(tmp_path, "Gb(i),Gd(i)"))


@pytest.mark.parametrize(("label", "factor"), [("farm", 4000), ("farm (MW)", 4), ("kWh", 2000)])
def test_a_real_plant_every_half_hour(tmp_path, label, factor):
    file = table(tmp_path, "w.csv", hours(144, step="30min"), **{label: WIND.repeat(2) * factor})
    found = read(tmp_path, wind={"series": file, "capacity_kw": 4000})
    assert found.wind.values == pytest.approx(WIND)


def test_columns_of_the_demands_file_are_on_its_clock_unless_they_say_otherwise(tmp_path):
    file = table(tmp_path, "all.csv", TIME, load_kw=load(TIME), pv=SUN, wind=WIND)
    found = read(
        tmp_path,
        (21, -150),
        demand={"series": file, "timezone": "-10:00"},
        sun=file,
        wind={"series": file, "timezone": "UTC"},
    )
    assert (found.sun.time == TIME + pd.Timedelta("10h")).all()
    assert (found.wind.time == TIME).all()
    assert (found.warnings, len(found.sources)) == ((), 1)


def test_sun_at_night(tmp_path):
    file = table(tmp_path, "s.csv", TIME, pv=SUN)
    (warning,) = read(tmp_path, (21, -150), sun=file).warnings
    assert "centred on 02:00 local time" in warning and "by about 10 hours" in warning
    assert read(tmp_path, (21, -15), sun=file).warnings == ()
    demand = {"series": table(tmp_path, "d.csv", TIME, kw=load(TIME)), "timezone": "-10:00"}
    assert "shines at night" in read(tmp_path, sun=file, demand=demand).warnings[0]
    assert (
        "the right column"
        in read(tmp_path, sun=table(tmp_path, "s.csv", TIME, pv=WIND)).warnings[0]
    )


def test_a_mean_is_met_without_passing_the_capacity(tmp_path):
    file = table(tmp_path, "w.csv", TIME, wind=WIND)
    found = read(tmp_path, wind={"series": file, "mean": "60%"})
    # 0.1 f + 0.5 f + 1 = 1.8
    assert found.wind.values[:3] == pytest.approx([0.4 / 3, 2 / 3, 1])
    assert found.warnings == ()
    assert "a large change" in read(tmp_path, wind={"series": file, "mean": 0.2}).warnings[0]


def test_the_turbines_curve():
    assert wind_per_kw(np.array([10.0]), 100) == pytest.approx(0.618, abs=5e-4)
    at_hub = np.array([1.9, 6.5, 14, 25, 25.1])
    assert wind_per_kw(at_hub, 60) == pytest.approx([0, 0.85 * 0.2518, 0.85, 0.85, 0])


def test_speeds_in_knots_are_converted_before_the_hours_mean_is_taken(tmp_path):
    knots = np.tile([2, 14], 72) * 3600 / 1852
    file = table(tmp_path, "w.csv", hours(144, step="30min"), **{"Wind (knots)": knots})
    found = read(tmp_path, wind={"series": file, "height_m": 60})
    assert found.wind.values == pytest.approx([0.425] * 72)


@pytest.mark.parametrize(
    ("key", "values", "settings", "words"),
    [
        ("sun", 1000 * SUN, {}, "not the output of one kW.*capacity_kw.*unit: W/m2"),
        ("wind", 12 * WIND, {}, "not the output of one kW.*height_m"),
        ("wind", WIND / 1000, {}, "not the output of one kW"),
        ("wind", 4000 * WIND, {"capacity_kw": 4}, "reaches 3,600 kW.*capacity of 4 kW"),
        ("wind", 4 * WIND, {"capacity_kw": 4000}, "does not fit a capacity"),
        ("wind", WIND, {"height_m": 10}, "usual wind speed would be 0.5 m/s"),
        ("sun", 3.6e6 * SUN, {"unit": "W/m²"}, "in another unit"),
        ("sun", SUN, {"unit": "W/m2"}, "in another unit"),
        ("sun", 1000 * SUN, {"unit": "W/m2"}, "only at a known place"),
        ("sun", SUN, {"mean": 0.7}, "no scaling brings"),
        ("wind", WIND, {"capacity_kw": 4, "height_m": 10}, "Keep one"),
    ],
)
def test_refusals(tmp_path, key, values, settings, words):
    file = table(tmp_path, "x.csv", TIME, x=values)
    with pytest.raises(InputError, match=f"(?s){words}"):
        read(tmp_path, **{key: {"series": file} | settings})


# From pvlib: the end of the hour, ssrd, °C, the position, and the output of a kW.
PVLIB = [("14:00", 3_240_000, 25, (28, -18), 0.627), ("21:00", 1_080_000, 23, (-21, -175), 0.276)]


def era5(end, ssrd, celsius, position):
    """Three hours, with a wind of 10 m/s."""
    time = hours(3, pd.Timestamp(f"2020-06-21 {end}") - pd.Timedelta("1h"))
    columns = {"ssrd": [ssrd / 2, ssrd, ssrd / 3], "t2m": celsius + 273.15, "u100": -6, "v100": 8}
    place = dict(zip(("latitude", "longitude"), position, strict=True))
    return pd.DataFrame({"valid_time": time, **columns, **place})


def as_csv(rows, folder):
    elsewhere = rows.assign(latitude=rows.latitude + 0.25, ssrd=9e5, u100=0)
    pd.concat([elsewhere, rows]).to_csv(folder / "w.csv", index=False)
    return "w.csv"


def as_open_meteo(rows, folder):
    columns = {
        "time": rows.valid_time + pd.Timedelta("2h"),
        "temperature_2m (°C)": rows.t2m - 273.15,
        "wind_speed_100m (km/h)": 36.0,
        "shortwave_radiation (W/m²)": rows.ssrd / 3600,
    }
    head = f"latitude,longitude,utc_offset_seconds\n{rows.latitude[0]},{rows.longitude[0]},7200\n\n"
    return write(folder / "w.csv", head + pd.DataFrame(columns).to_csv(index=False)).name


def as_zipped_grids(rows, folder):
    """As the Climate Data Store sends them, with sums apart from instants, and longitudes to 360."""
    grid = xr.Dataset.from_dataframe(rows.set_index("valid_time")[["ssrd", "t2m", "u100", "v100"]])
    cells = {
        "latitude": rows.latitude[0] + np.array([0.25, 0]),
        "longitude": [rows.longitude[0] % 360],
    }
    grid = grid * xr.DataArray([[0.5], [1]], cells)
    with zipfile.ZipFile(folder / "w.zip", "w") as archive:
        for name, part in (("accum", grid[["ssrd"]]), ("instant", grid.drop_vars("ssrd"))):
            part.to_netcdf(folder / f"{name}.nc")
            archive.write(folder / f"{name}.nc", f"{name}.nc")
        archive.writestr("wav.csv", "valid_time,swh\n2020-06-21 00:00:00,2\n")
    return "w.zip"


@pytest.mark.parametrize("save", [as_csv, as_open_meteo, as_zipped_grids])
@pytest.mark.parametrize(("end", "ssrd", "celsius", "position", "output"), PVLIB)
def test_era5s_weather_against_pvlib(tmp_path, save, end, ssrd, celsius, position, output):
    file = save(era5(end, ssrd, celsius, position), tmp_path)
    found = read(tmp_path, position, weather=file)
    ending = pd.Timestamp(f"2020-06-21 {end}")
    assert as_series(found.sun)[ending - pd.Timedelta("1h")] == pytest.approx(output, abs=0.002)
    assert as_series(found.wind)[ending] == pytest.approx(0.618, abs=5e-4)
    assert (found.sun.origin, found.warnings) == ("weather", ())


def test_sunlight_of_ones_own_with_the_temperature_beside_it(tmp_path):
    time, sun = hours(2, "2020-06-21 13:00"), {"series": "s.csv", "unit": "W/m2"}
    table(tmp_path, "s.csv", time, ghi=[900, 850])
    assert read(tmp_path, (28, -18), sun=sun).sun.values[0] == pytest.approx(0.627, abs=0.002)
    table(tmp_path, "s.csv", time, ghi=[900, 850], temp_c=5)
    # With 844 W/m² on the panel, 20 degrees less gain 0.82 × 0.844 × 0.0037 × 20.
    assert read(tmp_path, (28, -18), sun=sun).sun.values[0] == pytest.approx(0.678, abs=0.002)


def test_the_weather_serves_only_what_has_no_file_and_takes_its_mean(tmp_path):
    era5(*PVLIB[0][:4]).to_csv(tmp_path / "w.csv", index=False)
    weather = {"series": "w.csv", "credit": "ERA5.", "licence": "CC BY 4.0"}
    sun = table(tmp_path, "s.csv", TIME, pv=SUN)
    found = read(tmp_path, sun=sun, wind={"mean": 0.5}, weather=weather)
    assert (found.sun.origin, found.wind.credit) == ("per_kw", "ERA5. CC BY 4.0")
    assert found.wind.values == pytest.approx([0.5] * 3)


def test_weather_that_lacks_a_part_or_all(tmp_path):
    era5(*PVLIB[0][:4]).drop(columns="v100").to_csv(tmp_path / "w.csv", index=False)
    found = read(tmp_path, weather="w.csv")
    assert (found.wind, found.warnings) == (
        None,
        ("Weather: The files have no wind (u100 and v100).",),
    )
    with pytest.raises(InputError, match="nothing for the sun or the wind"):
        read(tmp_path, weather=table(tmp_path, "x.csv", TIME, pv=SUN))
    with pytest.raises(InputError, match="several cells"):
        read(tmp_path, weather=as_csv(era5(*PVLIB[0][:4]), tmp_path))
