"""Which rows of a table are the site's: stations, moorings and drifting buoys."""

import json

import pandas as pd
import pytest

from helpers import read, write
from reportgen import InputError

HOURS = pd.date_range("2020-01-20", periods=60, freq="h").strftime("%Y-%m-%d %H:%M")


def stations(folder, north="41,-9", above=""):
    rows = [f"{name},{t},{at},{hs},9" for name, at, hs in (("S", "39,-9", 1), ("N", north, 2)) for t in HOURS[:3]]  # fmt: skip
    return write(folder / "a.csv", "\n".join([f"{above}station,time,lat,lon,hs,tp", *rows, ""]))


def test_a_position_picks_the_nearest_station_unless_one_is_named(tmp_path):
    found = read(stations(tmp_path), position=(40.9, -9))
    assert (list(found.values["hs"]), found.position) == ([2, 2, 2], (41, -9))
    assert "Of 2 stations, N is used." in found.assumptions
    assert read(stations(tmp_path), position=(40.9, -9), station="S").position == (39, -9)


@pytest.mark.parametrize(
    ("north", "position", "problem"),
    [
        ("41,-9", None, "mixes 2 stations"),
        ("39,-9", (39, -9), "mixes 2 stations"),  # two instruments on one buoy
        (",", (39, -9), "mixes 2 stations"),
        ("41,-9", (41, 9), "too far"),
    ],
)
def test_no_station_is_picked_in_doubt(tmp_path, north, position, problem):
    with pytest.raises(InputError, match=problem):
        read(stations(tmp_path, north), position=position)


@pytest.mark.parametrize("choice", [{"station": "b"}, {"position": (41.1, -9)}])
def test_a_station_has_its_own_row_of_a_table_of_places(tmp_path, choice):
    lines = ["location_id,latitude,longitude,utc_offset_seconds", "a,39,-28,-3600", "b,41,-9,3600"]
    lines += ["", "location_id,time,hs,tp"]
    lines += [f"{name},{t},{hs},9" for name, hs in (("a", 1), ("b", 2)) for t in HOURS[1:3]]
    found = read(write(tmp_path / "a.csv", "\n".join(lines) + "\n"), **choice)
    assert (list(found.values["hs"]), found.position) == ([2, 2], (41, -9))
    assert found.time[0] == pd.Timestamp(HOURS[0])


def test_a_position_above_several_stations_is_given_to_none(tmp_path):
    rows = "".join(f"{name},{time},1,9\n" for name in "SN" for time in HOURS[:2])
    text = f"# S: lat 39 lon -9\n# N: lat 41 lon -9\nstation,time,hs,tp\n{rows}"
    assert read(write(tmp_path / "a.csv", text), station="N").position is None


def test_a_position_picks_among_the_places_of_a_json_reply(tmp_path):
    reply = [
        {"latitude": lat, "longitude": -9, "location_id": n, "hourly": {"time": [*HOURS[:2]], "hs": [n, n]}}
        for n, lat in ((1, 39), (2, 41))
    ]  # fmt: skip
    del reply[0]["location_id"]  # as Open-Meteo leaves it out
    path = write(tmp_path / "a.json", json.dumps(reply))
    assert list(read(path, position=(41, -9.1)).values["hs"]) == [2, 2]
    assert list(read(path, station="0").values["hs"]) == [1, 1]


def buoy(folder, latitudes):
    rows = [f"{t},{lat},-9,{1 + n / 100},9" for n, (t, lat) in enumerate(zip(HOURS, latitudes, strict=True))]  # fmt: skip
    return write(folder / "a.csv", "\n".join(["time,lat,lon,hs,tp", *rows, ""]))


def test_a_buoy_with_two_moorings(tmp_path):
    path = buoy(tmp_path, [39] * 20 + [""] + [39.01] * 19 + [40.5] + [42] * 19)
    south, north = read(path, position=(39, -9)), read(path, position=(42, -9))
    assert (len(south.time), len(north.time), north.position) == (40, 19, (42, -9))
    assert not south.warnings
    assert any("20 rows from elsewhere are not" in note for note in south.assumptions)
    with pytest.raises(InputError, match=r"(?s)2 sites far apart.*lat: 42.00, lon: -9.00"):
        read(path)


@pytest.mark.parametrize("step", [0.02, 0.3])
@pytest.mark.parametrize("position", [None, (30, -9)])
def test_a_drifting_buoy_is_no_grid(tmp_path, step, position):
    found = read(buoy(tmp_path, [30 + step * n for n in range(60)]), position=position)
    assert len(found.time) == 60
    assert any("the buoy moved" in warning for warning in found.warnings)
