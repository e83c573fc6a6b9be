"""The plant's settings in a new site file, and the cell or station that is chosen for it.

The cells that are expected were read from a map. Oahu lies between 21.25° and 21.71° N, and
between 157.65° and 158.28° W, so the cell at 21.5° N 158° W is in the middle of it.
"""

from pathlib import Path

import numpy as np
import pytest
from stand_ins import waves
from test_fetch import key, server
from test_fetch_in_projects import said

import reportgen
from helpers import files_in, invoke, write
from reportgen.pipeline.assessment import read_study
from reportgen.sources import exposure, store
from reportgen.sources.services import cds
from reportgen.waves.shoreline import Shoreline

__all__ = ["key", "server"]
SITE, DATA = Path("sites/a.yml"), Path("sites/data/a")
NORTH_SHORE, SOUTH_SHORE = "21.67,-158.12", "21.297,-157.959"
NORTH, SOUTH = "{position: {lat: 21.67, lon: -158.12}}", "{position: {lat: 21.297, lon: -157.959}}"
BY_HAND = "name: A\nwaves: {series: data/a/*.csv, source: {name: open-meteo, start: 2003}}\n"
ERA5 = pytest.mark.parametrize("source", ["open-meteo", "cds"])


def start(at, *more, source="open-meteo"):
    done = invoke("fetch", f"--at={at}", "--name=A", f"--source={source}", "--years=2002", *more)
    assert done.returncode == 0, done.stderr
    return said(done)


def cell(folder=DATA):
    (only,) = {store.read(path).place.position for path in folder.glob("*.csv")}
    return only


@ERA5
@pytest.mark.parametrize(
    ("at", "expected", "name"),
    [(NORTH_SHORE, (22, -158), "22.000° N"), (SOUTH_SHORE, (21, -158), "21.000° N")],
)
def test_the_cell_is_on_the_plant_s_side_and_a_build_reads_it(
    server, key, source, at, expected, name
):
    words = start(at, "--depth", "60", source=source)
    site = reportgen.load_site(SITE)
    assert site.position.pair == site.plant.position.pair == tuple(map(float, at.split(",")))
    assert (site.plant.depth_m, site.depth_m) == (60, None)
    record = read_study(site).record
    assert (record.position, server.cells) == (expected, [expected] * 2)
    assert record.values["direction"].tolist() == waves("2002-01-01", "2002-12-31").dir.tolist()
    for text in (words, SITE.read_text("utf-8")):
        assert f"serves the cell at {name}, 158.000° W" in text
        assert "of open sea that the plant faces" in text
        assert "21.500° N, 158.000° W, is on land" in text
    assert "plant.depth_m" not in words
    assert invoke("fetch").returncode == 0
    assert {cell(), *server.cells} == {expected}


def test_a_nearer_cell_at_sea_is_passed_over_if_it_is_sheltered(server):
    """West of Santiago, the nearest cell lies in the channel between that island and Fogo."""
    words = start("14.9,-23.8")
    assert "The nearest cell, at 15.000° N, 24.000° W, is more sheltered" in words
    assert (cell()[0], "understate" in words) == (14.5, False)


@pytest.mark.parametrize(
    ("source", "substitutes"), [("cds", False), ("open-meteo", False), ("open-meteo", True)]
)
def test_a_cell_that_the_model_takes_for_land_gives_way_to_the_next(
    server, key, source, substitutes
):
    server.land, server.substitutes = {(21, -158)}, substitutes
    start(SOUTH_SHORE, source=source)
    assert cell() == (21, -158.5)
    assert len(server.cells) <= 3


def test_a_sheltered_cell_is_the_last_resort_and_is_called_so(server):
    server.land = {(20 + a / 2, -160 + b / 2) for a in range(8) for b in range(8)} - {(21.5, -158)}
    server.substitutes = False
    assert "may understate the waves" in start(SOUTH_SHORE)
    assert cell() == (21.5, -158)


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ("-19.9,179.9", (-20, 180)),
        ("-19.9,-179.9", (-20, 180)),
        ("70.3,19.2", (70.5, 19)),
        ("42.1,50.1", (42, 50)),
        ("0.1,-20.1", (0, 340)),
    ],
)
def test_across_180_in_the_north_in_the_caspian_and_in_mid_ocean(server, at, expected):
    assert "With plant.depth_m" in start(at)
    site = reportgen.load_site(SITE)
    lat, lon = read_study(site).record.position
    assert ((lat, lon % 360), site.plant.position) == (expected, site.position)


def test_a_position_just_ashore_is_kept(server):
    assert "a build moves the plant" in start("21.66,-158.05")
    assert reportgen.load_site(SITE).plant.position.pair == (21.66, -158.05)


def test_a_position_well_inland_has_no_plant(server):
    words = start("21.5,-158.02", "--depth", "60")
    assert "is inland, with no open water within 2 km, so plant.position is left out" in words
    assert f"run: reportgen screen {SITE.as_posix()} --box -158.4,21.2,-157.5,21.8" in words
    assert "--depth is kept only as a comment" in words
    site, text = reportgen.load_site(SITE), SITE.read_text("utf-8")
    assert (site.plant.position, site.plant.depth_m, site.depth_m) == (None, None, None)
    assert (cell(), "is inland" in text, "#   depth_m: 60 " in text) == ((21.5, -158), True, True)


def test_a_depth_where_waves_break_is_told(server):
    assert "The plant is 7.5 m deep" in start("14.9,-39.8", "--depth", "7.5")


def test_a_fetch_that_stopped_keeps_its_depth_and_its_cell(server):
    server.faults = dict.fromkeys((2, 3, 4), "drop")
    invoke("fetch", "--at", NORTH_SHORE, "--name=A", "--years=1996-2002", "--depth=60")
    assert not SITE.exists()
    assert invoke("fetch").returncode == 0
    assert (reportgen.load_site(SITE).plant.depth_m, cell()) == (60, (22, -158))


@pytest.mark.parametrize("position", ["", "position: {lat: 21.5, lon: -158}\n"])
def test_a_site_file_of_one_s_own_gets_the_same_choice(server, position):
    write(SITE, f"{BY_HAND}{position}plant: {NORTH}")
    assert "that the plant faces" in said(invoke("fetch"))
    assert cell() == (22, -158)


def test_without_a_plant_the_nearest_cell_is_taken_and_then_kept(server):
    write(SITE, f"{BY_HAND}position: {{lat: 21.67, lon: -158.12}}\n")
    assert "plant" not in said(invoke("fetch"))
    write(SITE, f"{BY_HAND}position: {{lat: 21.9, lon: -158.12}}\nplant: {NORTH}")
    done = invoke("fetch")
    assert (done.returncode, {cell(), *server.cells}) == (0, {(21.5, -158)})
    assert "name a new folder under 'series' to have a place chosen" in said(done)


def test_points_that_share_a_record_all_count(server):
    """A cell off either shore would miss the other's seas, and one to the west sees round Oahu."""
    points = f"points:\n- {{id: n, plant: {NORTH}}}\n- {{id: s, plant: {SOUTH}}}"
    write(SITE, f"{BY_HAND}position: {{lat: 21.5, lon: -158}}\n{points}")
    assert "every plant that shares the record" in said(invoke("fetch"))
    assert cell()[1] != -158


def test_points_need_no_other_position_than_their_plants(server):
    write(SITE, f"{BY_HAND}points:\n- {{id: n, plant: {NORTH}}}\n- {{id: s, plant: {SOUTH}}}")
    server.land = {(20 + a / 2, -160 + b / 2) for a in range(8) for b in range(8)} - {(22, -158)}
    assert "open sea at a/s from the shared record" in said(invoke("fetch"))


def test_another_cell_never_joins_a_record(server):
    start(NORTH_SHORE)
    before, server.land = files_in(DATA), {(22, -158)}
    done = invoke("fetch")
    assert (done.returncode, files_in(DATA)) == (1, before)
    assert "now serves the cell at 22.000° N, 158.500° W" in said(done)


def test_a_stored_year_of_another_cell_is_not_relabelled(server):
    start(NORTH_SHORE)
    invoke("fetch")
    path = DATA / "2002.csv"
    path.write_bytes(path.read_bytes().replace(b"Latitude: 22.0", b"Latitude: 21.0"))
    before = files_in(DATA)
    assert "2002.csv is for 21.000° N" in said(invoke("fetch"))
    assert files_in(DATA) == before


def test_of_a_reply_with_several_cells_the_one_asked_for_is_kept():
    rows = "2002-01-01,1,9,0,21.5,202\n2002-01-01,2,9,0,22,202\n2002-01-02,3,9,0,21.5,202\n"
    place, frame = cds._parsed(
        f"valid_time,swh,mwp,mwd,latitude,longitude\n{rows}".encode(), (22, -158), ["swh"]
    )
    assert (place.position, frame.swh.tolist()) == ((22, -158), [2])


@pytest.fixture
def buoys(server):
    """One off Oahu's south shore, and two in open water to the north."""
    places = {"51001": "21.297 N 157.959 W", "51002": "22.200 N 158.100 W"}
    places["51003"] = "22.600 N 158.100 W"
    server.stations = "".join(f"{id}|N|Buoy||Buoy||{at} ()|| |\n" for id, at in places.items())
    return server


@pytest.mark.parametrize(
    ("at", "without", "expected", "warns"),
    [
        (NORTH_SHORE, set(), (22.2, -158.1), False),
        (NORTH_SHORE, {"51002"}, (22.6, -158.1), False),
        (NORTH_SHORE, {"51001", "51002", "51003"}, (22.2, -158.1), True),
        (SOUTH_SHORE, {"51001"}, (21.297, -157.959), True),
    ],
)
def test_a_buoy_is_on_the_plant_s_side_and_has_directions(buoys, at, without, expected, warns):
    buoys.no_directions = without
    assert ("Most of this record has no wave directions" in start(at, source="ndbc")) == warns
    assert read_study(reportgen.load_site(SITE)).record.position == expected


def test_a_reference_is_still_the_nearest_buoy(buoys):
    start(NORTH_SHORE, "--reference", "ndbc")
    assert cell(Path("sites/data/a-reference")) == (21.297, -157.959)


def test_the_angles_beside_a_square_island(monkeypatch):
    """A face 0.2° wide hides 2 atan(0.1 / d): 90° from 0.1° away, and 28.1° from 0.4° away."""
    ring = 0.1 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])
    monkeypatch.setattr(exposure, "gshhg", lambda: Shoreline.of([ring], [1]))
    seas = exposure.Exposure.of((0.2, 0), {"p": (0.2, 0)})
    north, south, middle = (0.5, 0), (-0.5, 0), (0, 0)
    assert seas.open_deg("p") == pytest.approx(270, abs=1)
    hidden = [seas.hidden_deg("p", place) for place in (north, south, middle)]
    assert hidden == pytest.approx([0, 28.1, 270], abs=1)
    assert list(seas.ranked([middle, south, north])) == [north, south, middle]
    # From 0.15° out the face hides 67°, inside the plant's 90° but where refraction brings waves.
    assert (seas.hidden_deg("p", (0.25, 0)), seas.missed((0.25, 0)) > 0.001) == (0, True)
    # A place is judged by the plant that it serves worst, whichever is listed first.
    both = exposure.Exposure.of((0, 0), {"n": (0.2, 0), "s": (-0.2, 0)})
    assert [both.missed(north), both.missed(south)] == pytest.approx([28.1 / 280] * 2, abs=0.015)
