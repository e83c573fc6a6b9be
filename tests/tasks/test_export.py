import json

import numpy as np
import pandas as pd
import pytest

import reportgen
from helpers import SEA_STATE, invoke, sea, write

# Its output is 10 kW for each metre of height, and a tenth of that is lost.
DEVICE = {
    "d.yml": "name: D\nmatrix: d.csv\nrated_kw: 100\n",
    "d.csv": "Hs/Te,2,30\n0.1,1,1\n10,100,100\n",
}
BASE = {
    "name": "Bay",
    "waves": {"series": "data/w*.csv"},
    "devices": ["devices/d.yml"],
    "economics": {"losses": {"downtime": 0.1, "electrical": 0}},
}
ROWS = sea(0.05, 3)


@pytest.fixture
def export(tmp_path):
    write(tmp_path / "data/w.csv", ROWS.rename(columns={"tp": "te"}).to_csv(index=False))
    for name, text in DEVICE.items():
        write(tmp_path / "devices" / name, text)

    def run(*more, **settings):
        write(tmp_path / "bay.yml", json.dumps(BASE | settings))
        done = invoke("export", "bay.yml", *more, cwd=tmp_path)
        done.table = None if done.returncode else pd.read_csv(tmp_path / "hourly.csv")
        return done

    return run


def test_every_row_with_its_power_and_output(export):
    table = export("-o", "hourly.csv").table
    assert list(table) == [
        "time", "offshore_hs_m", "offshore_te_s", "offshore_direction_deg", "offshore_power_kw_m",
        "d_output_kw",
    ]  # fmt: skip
    assert list(table.time) == [f"{time:%Y-%m-%dT%H:%M:%S}Z" for time in ROWS.time]
    assert list(table.offshore_power_kw_m) == pytest.approx(0.4906 * ROWS.hs**2 * ROWS.tp, rel=1e-4)
    assert list(table.d_output_kw) == pytest.approx(9 * ROWS.hs)


def test_the_device_works_in_the_plants_waves_as_in_the_report(export, tmp_path):
    land = [[[19.8, 5.9], [19.95, 5.9], [19.95, 6.05], [19.8, 6.05], [19.8, 5.9]]]
    write(tmp_path / "land.geojson", json.dumps({"type": "Polygon", "coordinates": land}))
    table = export(
        position={"lat": 6, "lon": 19},
        plant={"position": {"lat": 6, "lon": 20}},
        shelter={"coastline": "land.geojson"},
    ).table
    assert list(table.offshore_hs_m) == list(ROWS.hs)
    assert (table.plant_hs_m < 0.9 * table.offshore_hs_m).mean() > 0.8
    assert list(table.d_output_kw) == pytest.approx(9 * table.plant_hs_m, rel=1e-5)
    results = reportgen.assess(reportgen.load_site(tmp_path / "bay.yml"))
    assert table.plant_power_kw_m.mean() == pytest.approx(
        results.at_plant.mean_power_kw_m, rel=0.01
    )


def test_converters_on_a_profile_have_waves_of_their_own(export, tmp_path):
    write(tmp_path / "p.csv", "distance_km,depth_m\n0,200\n5,60\n10,2\n")
    shore = {"profile": "p.csv", "facing_deg": 270, "converter_depth_m": 15, "model": "simple"}
    table = export(nearshore=shore).table
    assert list(table.d_output_kw) == pytest.approx(9 * table.converter_hs_m, rel=1e-5)
    assert not np.allclose(table.converter_hs_m, table.offshore_hs_m, rtol=0.02)


def test_the_islands_demand_is_repeated_from_another_year_and_its_wind_is_not(export, tmp_path):
    time = pd.date_range("2019-01-01", periods=8760, freq="1h")
    pd.DataFrame({"time": time, "load_kw": 100 + time.hour}).to_csv(
        tmp_path / "load.csv", index=False
    )
    wind = {"time": pd.date_range("2001-01-01", periods=24, freq="1h"), "wind": 0.5}
    pd.DataFrame(wind).to_csv(tmp_path / "wind.csv", index=False)
    island = {"demand": {"series": "load.csv", "timezone": "-02:00"}, "wind": "wind.csv"}
    table = export(island=island).table
    assert list(table.demand_kw) == list(100 + (ROWS.time.dt.hour - 2) % 24)
    assert list(table.wind_per_kw.dropna()) == [0.5] * 8
    assert "sun_per_kw" not in table


def test_points_follow_one_another_or_one_is_chosen(export):
    points = [{"id": "a"}, {"id": "b", "economics": {"losses": {"downtime": 0.5}}}]
    output = export(points=points).table.groupby("point").d_output_kw.sum()
    assert output.to_dict() == pytest.approx({"a": 9 * ROWS.hs.sum(), "b": 5 * ROWS.hs.sum()})
    assert set(export("--point", "b", points=points).table.point) == {"b"}
    assert "there is no point 'c'" in export("--point", "c", points=points).stderr


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("data/w.csv", "the site reads this file"),
        ("devices/d.csv", "the site reads this file"),
        ("data/w2.csv", "would read this file as its waves.series"),
        ("bay.yml", "ends in .csv"),
        ("data", "this is a folder"),
        ("data/w.csv/out.csv", "cannot be written"),
    ],
)
def test_a_target_that_would_harm_the_site_is_refused(export, tmp_path, target, words):
    before = (tmp_path / "data/w.csv").read_bytes()
    done = export("-o", target)
    assert done.returncode == 1 and words in done.stderr
    assert [path.read_bytes() for path in (tmp_path / "data").iterdir()] == [before]


def test_a_site_without_times_leaves_the_last_export_alone(tmp_path):
    old = write(tmp_path / "hourly.csv", "old")
    done = invoke("export", write(tmp_path / "a.yml", SEA_STATE), "-o", old)
    assert done.returncode == 1 and "one sea state, which has no times" in done.stderr
    assert old.read_text() == "old"
