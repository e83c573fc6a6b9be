import json
from dataclasses import replace

import numpy as np
import pytest

import reportgen
from helpers import HOSTILE, VIETNAM, chapter_text, page_one, sea, study_of, write
from reportgen.analysis.hazards.cyclones import identify, match, missed
from reportgen.figures import cyclones as figures
from reportgen.pipeline.assessment import analyse
from reportgen.pipeline.fingerprint import of_site
from reportgen.readers.tracks import read_tracks
from reportgen.waves.calendar import Timeline
from reportgen.waves.tracks import Tracks

PEAK, HOUR = np.datetime64("2001-06-01T12:00:00"), np.timedelta64(1, "h")
SITE = (10.0, 179.9)
TAIL = "Cyclones bring the highest seas"


def tracks_of(*fixes, start=PEAK):
    """From (id, hours after the start, degrees north of the site, knots). A degree is 111.19 km."""
    ids, hours, north, wind = zip(*sorted(fixes, key=lambda fix: fix[1]), strict=True)
    ids, time = np.array(ids, object), start + np.array(hours) * HOUR
    lon = np.full(len(ids), SITE[1])
    return Tracks("t.csv", ids, ids, time, SITE[0] + np.array(north), lon, np.array(wind, float))


@pytest.mark.parametrize(
    ("fixes", "expected"),
    [
        ([("a", 24, 4.49, 34)], "a"),
        ([("a", -24, 1, 34)], "a"),
        ([("a", 25, 1, 90)], "no_cyclone"),
        ([("a", 0, 4.5, 90)], "no_cyclone"),
        ([("a", 0, 1, 33)], "no_cyclone"),
        ([("a", 0, 1, np.nan)], "no_wind"),
        ([("a", 0, 1, 33), ("b", 6, 2, 40), ("c", 0, 3, 120)], "b"),
        ([("a", 6, 1, 90), ("b", -6, -1, 40)], "b"),
    ],
)
def test_the_nearest_gale_within_a_day_and_500_km_names_a_storm(fixes, expected):
    found = match(tracks_of(*fixes, ("x", -999, 30, 50), ("y", 999, 30, 50)), SITE, PEAK)
    assert (found.cyclone.name if found.cyclone else found.outcome) == expected


@pytest.mark.parametrize(
    "fixes",
    [
        [("a", -99, 1, 50)],
        [("a", 99, 1, 50)],
        [("a", -99, 1, 50), ("south", 99, -20, 50)],
        [("a", -5000, 1, 50), ("b", 5000, 1, 50)],
    ],
)
def test_a_date_that_the_file_does_not_cover_is_not_free_of_cyclones(fixes):
    assert match(tracks_of(*fixes), SITE, PEAK).outcome == "no_tracks"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Two years at the date line, whose four highest storms are planted."""
    folder, waves = tmp_path_factory.mktemp("cyclones"), sea(2, step_hours=6)
    for day, hs in (("2001-06-01", 9), ("2001-08-01", 8), ("2001-07-01", 7.5), ("2002-09-01", 7)):
        waves.loc[waves.time == f"{day} 12:00", ["hs", "tp"]] = hs, 13
    waves.to_csv(folder / "waves.csv", index=False)
    name = '"' + HOSTILE.replace('"', '""') + '"'
    write(
        folder / "tracks.csv",
        f"""
        storm,name,time,lat,lon,wind_kt
        A,{name},2001-06-01 06:00,12,178,60
        A,{name},2001-06-01 12:00,11,179.9,70
        A,{name},2001-06-01 18:00,12,-178,80
        B7,,2001-08-01 12:00,10,-179.1,40
        """,
    )
    write(
        folder / "site.yml",
        f"""
        name: Atoll
        position: {{lat: 10, lon: 179.9}}
        waves: {{series: waves.csv}}
        devices: [rm3]
        extremes: {{threshold_m: 3, tracks: {folder / "tracks.csv"}}}
        """,
    )
    return folder


@pytest.fixture(scope="module")
def atoll(folder):
    return reportgen.assess(reportgen.load_site(folder / "site.yml"))


def test_the_report_names_the_storms_and_says_what_the_tracks_cannot_show(atoll):
    data = atoll.to_dict()
    names = [storm["name"] for storm in data["extremes"]["storms"]]
    assert names[:4] == [HOSTILE, "unnamed cyclone B7", None, None]
    km = [fix.distance_km for fix in atoll.cyclones.found]
    assert km == pytest.approx([111.19, 111.19 * np.cos(np.radians(10))], abs=0.02)
    text = chapter_text(atoll, "extremes")
    assert HOSTILE in text
    assert "no cyclone nearby on 1 July 2001." in text
    assert "1 September 2002" in text.partition("no tracks for these dates")[2]
    assert TAIL in text
    assert chapter_text(atoll, "decision").count(TAIL) == 1
    assert (
        chapter_text(replace(atoll, verdict=replace(atoll.verdict, risks=())), "decision").count(
            TAIL
        )
        == 1
    )


def test_a_track_runs_on_across_the_date_line(atoll):
    ax = figures.tracks(atoll).figure.axes[0]
    assert ax.lines[0].get_xdata() == pytest.approx([178, 179.9, 182])
    assert ax.lines[3].get_xdata() == pytest.approx([180.9])


def test_the_tracks_are_an_input_whose_folder_stays_private(atoll, folder):
    assert "tracks.csv" in [source.name for source in atoll.provenance.inputs]
    assert folder.name not in json.dumps(atoll.to_dict())
    before = of_site(atoll.site, "", None)
    with (folder / "tracks.csv").open("a") as file:
        file.write("C,,2001-08-02 12:00,30,100,40\n")
    assert of_site(atoll.site, "", None) != before


@pytest.mark.parametrize(("ranks", "tail"), [([0], True), ([1, 2, 5], False), ([1, 2, 4], True)])
def test_when_cyclones_make_the_tail_and_whose_name_comes_first(atoll, ranks, tail):
    storms = [replace(storm, name="Ours") for storm in atoll.extremes.storms]
    fixes = [("a", int((storms[n].time - PEAK) / HOUR), 1, 50) for n in ranks]
    named, found = identify(tracks_of(*fixes), SITE, replace(atoll.extremes, storms=storms))
    assert found.make_the_tail == tail
    assert (TAIL in chapter_text(replace(atoll, cyclones=found), "decision")) == tail
    assert {storm.name for storm in named.storms} == {"Ours"}


def test_no_position_or_another_oceans_file_rules_out_nothing(atoll):
    far = tracks_of(("a", -99, 30, 50), ("b", 99, 30, 50))
    assert {one.outcome for one in identify(far, SITE, atoll.extremes)[1].storms} == {"no_tracks"}
    extremes, found = identify(far, None, atoll.extremes)
    assert found is None
    assert "no position" in extremes.warnings[-1]


def test_a_name_from_an_inferred_code_page_is_flagged(atoll, tmp_path):
    text = "storm,name,time,lat,lon,wind_kt\nA,Désirée,2001-06-01 12:00,11,179,70\n"
    (tmp_path / "t.csv").write_bytes(text.encode("cp1252"))
    extremes, found = identify(read_tracks(tmp_path / "t.csv"), SITE, atoll.extremes)
    assert found.found[0].name == "Désirée"
    assert "read as Windows-1252" in extremes.warnings[-1]


@pytest.fixture(scope="module")
def world(real_data):
    return read_tracks(real_data / "cyclone-tracks.csv.gz")


# Positions and dates from Amrutha and Sanil Kumar (2020), tables 1 and 3.
@pytest.mark.parametrize(
    ("position", "day", "id", "name", "fix", "km", "kt"),
    [
        ((22.5, 68.25), "2007-06-25", "2007172N15088", None, "06-25T06", 110, 35),
        ((21, 89), "2009-05-25", "2009143N17089", "Aila", "05-25T06", 106, 65),
        ((12, 80), "2011-12-30", "2011360N09088", "Thane", "12-30T00", 35, 65),
        ((20, 86.75), "2013-10-12", "2013281N12098", "Phailin", "10-12T18", 201, 100),
        ((18.5, 84.5), "2014-10-12", "2014279N11096", "Hudhud", "10-12T00", 151, 115),
        ((13.5, 80.5), "2016-12-12", "2016341N08092", "Vardah", "12-12T06", 47, 80),
        ((10.5, 80.25), "1993-12-03", "1993331N07108", None, "12-04T00", 44, 70),
        ((19.5, 71.25), "1996-06-18", "1996167N16072", None, "06-18T12", 81, 55),
        ((21, 69.5), "1998-06-08", "1998152N11075", None, "06-09T00", 76, 105),
        ((10.5, 75.5), "2004-05-06", "2004125N11074", None, "05-06T00", 266, 35),
    ],
)
def test_indias_cyclones(world, position, day, id, name, fix, km, kt):
    found = match(world, position, np.datetime64(f"{day}T12")).cyclone
    assert (found.storm, found.name, found.wind_kt) == (id, name or f"unnamed cyclone {id}", kt)
    assert found.time == np.datetime64(f"{day[:4]}-{fix}")
    assert found.distance_km == pytest.approx(km, abs=1)


@pytest.mark.parametrize(
    ("position", "time", "outcome"),
    [
        ((7.75, 77.25), "2011-02-22T12", "no_cyclone"),
        ((15.509, 109.939), "2006-05-14T15", "no_cyclone"),  # Chanchu was 564 km away
        ((15, 80.25), "1979-05-12T12", "no_tracks"),
        ((-18, 150), "2024-11-01T12", "no_tracks"),
    ],
)
def test_real_storms_without_a_cyclone(world, position, time, outcome):
    assert match(world, position, np.datetime64(time)).outcome == outcome


def test_vietnams_cyclones(real, world):
    results = real(VIETNAM)
    extremes, found = identify(world, results.position, results.extremes)
    assert [storm.name for storm in extremes.storms] == [
        "Ketsana", "Kai-Tak", "Lingling", "Xangsane", "Mirinae", None,
        "Nepartak", "Lekima", "Hagibis", None,
    ]  # fmt: skip
    km = [36, 13, 220, 60, 267, 82, 229, 410]
    assert [fix.distance_km for fix in found.found] == pytest.approx(km, abs=1)
    assert [fix.wind_kt for fix in found.found] == [90, 65, 95, 95, 60, 70, 70, 60]
    assert found.make_the_tail


@pytest.mark.parametrize(
    ("fix", "lost", "is_missed"),
    [
        ((0, 0.3, 115), (-48, 500), True),
        ((0, 0.3, 115), (-3, 6), True),  # for its peak alone
        ((0, 0.3, 115), (-6, 9999), True),  # it ended the record
        ((0, 0.3, 115), (-2, 3), False),
        ((0, 0.3, 115), (13, 500), False),
        ((0, 0.3, 115), (-48, 9999), False),  # after the record's end
        ((0, 4, 115), (-48, 500), True),
        ((0, 4, 100), (-48, 500), False),
        ((0, 0.3, 30), (-48, 500), False),
    ],
)
def test_a_cyclone_is_missed_if_it_is_near_for_its_strength_during_a_gap(fix, lost, is_missed):
    hours = np.arange(-1000, 1000)
    timeline = Timeline.of(PEAK + hours[(hours < lost[0]) | (hours >= lost[1])] * HOUR)
    assert bool(missed(tracks_of(("a", *fix)), SITE, timeline)) == is_missed


@pytest.mark.parametrize("is_reference", [False, True])
def test_a_report_names_a_missed_cyclone_on_page_one(is_reference):
    whole = sea(4, 6)
    buoy = whole[~whole.time.between("2001-05-30", "2001-07-01")]
    daily = whole.resample("D", on="time").mean().reset_index()
    records = (daily, buoy) if is_reference else (buoy, None)
    settings = {"position": {"lat": SITE[0], "lon": SITE[1]}, "devices": ["rm3"]}
    study = study_of(
        *records, True, reference={"series": "b"} if is_reference else None, **settings
    )
    results = analyse(
        replace(study, tracks=tracks_of(("Ada", 0, 0.3, 115), ("Bo", 9000, 0.3, 115)))
    )
    assert any("Ada (1 June 2001, 115 kt at 33 km)." in text for text in results.data_warnings)
    assert "has a gap when Ada passed on 1 June 2001" in page_one(results)
    assert "Cyclones that the record missed" in chapter_text(results, "extremes")
