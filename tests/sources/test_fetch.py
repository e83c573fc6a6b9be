import datetime
import json
import re
import time
import traceback
from pathlib import Path

import pytest
from stand_ins import KEY, Services, buoy_file, waves

import reportgen
from helpers import files_in, invoke, write
from reportgen import sources
from reportgen.analysis.power import validation
from reportgen.cli.terminal import STATE
from reportgen.pipeline.assessment import read_study
from reportgen.sources import era5, store, web
from reportgen.sources.services import cds, open_meteo

AT = ("fetch", "--at", "14.9,-39.8", "--name", "Porto Mosquito")  # far from any land
SITE, DATA = Path("sites/porto-mosquito.yml"), Path("sites/data/porto-mosquito")


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Every source's address is the stand-in's. It is 20 March 2003, and waits are only noted."""
    services = Services()
    services.waits = []
    monkeypatch.chdir(tmp_path)
    for name in ("CDSAPI_KEY", "CDSAPI_URL", "REPORTGEN_OPEN_METEO_KEY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("CDSAPI_RC", str(tmp_path / "none"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name in (*sources.names(), "etopo"):
        address = services.url + "/api" * (name == "cds")
        monkeypatch.setenv(f"REPORTGEN_{name.upper().replace('-', '_')}_URL", address)
    monkeypatch.setattr(era5, "today", lambda: datetime.date(2003, 3, 20))
    monkeypatch.setattr(web, "pause", services.waits.append)
    monkeypatch.setattr(cds, "RETRY_SECONDS", 0)
    monkeypatch.setattr(open_meteo, "_asked", [])
    yield services
    services.shutdown()
    services.server_close()


@pytest.fixture
def key(server, monkeypatch):
    monkeypatch.setenv("CDSAPI_KEY", KEY)


def start(source="open-meteo", years="2001-2002", *more):
    return invoke(*AT, "--source", source, "--years", years, *more)


def power(site=SITE):
    states = read_study(reportgen.load_site(site)).states
    return states.mean(states.power)


def power_of_file(name, text):
    write(Path("plain") / name, text)
    return power(write(Path("plain/site.yml"), f"name: A\nwaves: {{series: {name}}}"))


@pytest.mark.parametrize("source", ["open-meteo", "cds"])
def test_from_a_position_to_a_report_and_on(server, key, source):
    done = start(source)
    assert done.returncode == 0
    assert "the cell at 15.000° N, 40.000° W, 24 km from the site" in done.stderr
    assert ("non-commercial use only" in done.stderr) == (source == "open-meteo")
    assert sorted(files_in(Path("sites"))) == [
        "data/porto-mosquito/2001.csv",
        "data/porto-mosquito/2002.csv",
        "porto-mosquito.yml",
    ]
    assert invoke("build", "--format", "json", "-j", "1").returncode == 0
    results = json.loads(Path("_output/porto-mosquito/results.json").read_text())
    same = waves("2001-01-01", "2002-12-31").to_csv(index_label="time")
    assert results["resource"]["mean_power_kw_m"] == power_of_file("a.csv", same)
    assert results["resource"]["period_basis"] == "te"
    assert any("24.2 km" in note for note in results["record"]["assumptions"] + results["warnings"])
    assert "Contains modified Copernicus" in results["provenance"]["settings"]["waves"]["credit"]

    before, server.until = files_in(DATA), "2003-03-15"
    server.spans.clear()
    assert "wrote 2003." in invoke("fetch").stderr
    assert server.spans == [("2002-09-22", "2003-03-20")]  # 100 days back
    assert files_in(DATA).items() > before.items()
    assert power() == power_of_file(
        "a.csv", waves("2001-01-01", "2003-03-14").to_csv(index_label="time")
    )
    assert KEY.encode() not in b"".join(files_in(Path()).values())


def test_the_suggested_settings_work_when_their_marks_are_removed(server):
    start()
    SITE.write_text(re.sub(r"(?m)^( *)# (\w+:)", r"\1\2", SITE.read_text("utf-8")), "utf-8")
    site = reportgen.load_site(SITE)
    assert (site.depth_m, site.economics.tariff_per_mwh) == (None, 250)
    assert (site.plant.depth_m, site.plant.demand_mwh) == (50, 10_000)


def test_the_defaults(server, monkeypatch):
    server.until = "1975"
    assert invoke(*AT).returncode == 0
    assert (server.spans[2][0], server.spans[-1][1]) == ("1973-01-01", "2002-12-31")
    monkeypatch.setenv("CDSAPI_RC", str(write(Path("rc"), f"url: x\nkey: {KEY}")))
    assert "Climate Data Store" in invoke(*AT[:-1], "B", "--years", "1974").stderr


def test_blanks_are_nothing_new_and_never_replace_a_value(server):
    start()
    before = {path: path.stat().st_mtime_ns for path in Path("sites").rglob("*.*")}
    server.until = "2002-11-01"
    for _ in range(2):
        done = invoke("fetch")
        assert (done.returncode, server.spans[-1][0]) == (0, "2002-09-22")
        assert "nothing is new" in done.stderr
    assert {path: path.stat().st_mtime_ns for path in Path("sites").rglob("*.*")} == before


def test_a_revision_rewrites_its_year_alone(server):
    start()
    before, server.until = files_in(DATA), "2003"
    server.change = lambda frame: frame.assign(
        hs=frame.hs + (frame.index >= "2002-12-31"), te=frame.te.mask(frame.index >= "2002-12-31")
    )
    assert "wrote 2002." in invoke("fetch").stderr
    assert files_in(DATA)["2001.csv"] == before["2001.csv"]
    last, was = (
        store.read(DATA / "2002.csv").rows.iloc[-1],
        waves("2002-12-31", "2002-12-31").iloc[-1],
    )
    assert (last.hs, last.te) == pytest.approx((was.hs + 1, was.te))


def test_a_fixed_end_an_earlier_start_and_a_lost_file(server):
    start()
    SITE.write_text(
        SITE.read_text("utf-8").replace("start: 2001", "start: 1999, end: 2001"), "utf-8"
    )
    server.spans.clear()
    assert "holds later years" in invoke("fetch").stderr
    (DATA / "2000.csv").unlink()
    invoke("fetch")
    assert server.spans == [("1999-01-01", "2000-12-31"), ("2000-01-01", "2000-12-31")]
    assert sorted(files_in(DATA)) == [f"{year}.csv" for year in range(1999, 2003)]


@pytest.mark.parametrize(
    "again", [("fetch",), (*AT, "--source", "open-meteo", "--years", "1996-2002")]
)
def test_an_interrupted_fetch_goes_on(server, again):
    server.faults = dict.fromkeys((2, 3, 4), "drop")
    done = start(years="1996-2002")
    assert (done.returncode, server.waits) == (1, [2, 8])
    assert "the connection dropped" in done.stderr
    assert not SITE.exists()
    assert not DATA.exists()
    server.spans.clear()
    assert invoke(*again).returncode == 0
    assert server.spans == [("2001-01-01", "2002-12-31")]
    assert len(files_in(Path("sites"))) == 8


BROKEN = {
    "cannot be read": (200, b"<html>Welcome</html>"),
    "cannot be read as": (200, b""),
    "be read as wave": (
        200,
        {
            "latitude": 15,
            "longitude": -40,
            "hourly": {"time": ["2003-01-01T00:00"], "wave_height": [1, 2]},
        },
    ),
    "connection dropped": (200, b'{"lat', 900),
    "over 64 MB": (200, b"{", 10**9),
    "status 503": (503, b""),
    "status 302": (302, b"", None, [("Location", "file:///nowhere")]),
    "rate limit is reached (“Daily": (
        429,
        {"error": True, "reason": "Daily API request limit exceeded"},
    ),
    "status 400 (“Bad date”)": (400, {"error": True, "reason": "Bad date"}),
}


@pytest.mark.parametrize("words", BROKEN)
def test_a_failed_fetch_names_its_cause_and_changes_nothing(server, words):
    server.faults["all"] = BROKEN[words]
    assert words in start().stderr
    assert not Path("sites").exists()
    may_pass = words in ("status 503", "connection dropped") or words.startswith("cannot be read")
    assert len(server.paths) == (3 if may_pass else 1)
    server.faults.clear()
    start(years="1996")
    before = files_in(Path("sites"))
    server.faults = dict.fromkeys(range(len(server.paths) + 1, 99), BROKEN[words])
    done = invoke("fetch")
    assert (done.returncode, words in done.stderr) == (1, True)
    assert {
        name: data for name, data in files_in(Path("sites")).items() if name[0] != "."
    } == before


def test_the_minutely_limit_is_waited_for_but_not_for_ever(server):
    limit = 429, {"error": True, "reason": "Minutely API request limit exceeded"}
    server.faults = {1: limit}
    assert (start().returncode, server.waits) == (0, [60])
    server.faults = {"all": limit}
    assert (invoke("fetch").returncode, server.waits) == (1, [60] * 4)


def test_a_long_record_keeps_under_600_calls_a_minute(server):
    """Five years of three variables weigh 39 calls."""
    open_meteo._asked.append((time.monotonic(), 550))
    start(years="1993-2002")
    assert server.waits == [60]


@pytest.mark.parametrize("source", ["open-meteo", "cds"])
def test_land(server, key, source):
    server.land = {(15 + a / 2, -40 + b / 2) for a in range(-4, 5) for b in range(-4, 5)}
    done = start(source)
    assert (done.returncode, Path("sites").exists()) == (1, False)
    assert "has no waves at 14.900° N, 39.800° W" in done.stderr
    assert len(server.spans) <= (30 if source == "open-meteo" else 15)
    server.land = {(15, -40)}
    assert "own cell is land" in start(source).stderr
    assert store.read(DATA / "2001.csv").place.position == (15, -39.5)


def test_open_meteo_s_other_answer_for_land(server):
    server.faults["all"] = 400, {"error": True, "reason": "No data is available for this location"}
    assert "so that is land" in start().stderr


def test_an_empty_reply(server):
    empty = (
        200,
        {
            "latitude": 15,
            "longitude": -40,
            "hourly": {
                name: [] for name in ("time", "wave_height", "wave_period", "wave_direction")
            },
        },
    )
    server.faults = {1: empty}
    assert "sent no waves for 2001 to 2002" in start().stderr
    assert files_in(Path()) == {}
    start()
    server.faults = {"all": empty}
    assert "nothing is new" in invoke("fetch").stderr


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"accepted": False}, "Accept the licence at"),
        ({"status": "failed"}, "The job of *** broke"),
        ({"status": "running"}, "queue"),
        ({"faults": {"all": "drop"}}, "failed three times"),
        ({"faults": {"all": (429, {})}}, "rate limit"),
        ({"faults": dict.fromkeys((6, 7, 8), (200, b"PK"))}, "cannot be read"),
        ({"key": "wrong-k3y"}, "refused your key"),
        ({"key": "123:k3y"}, "no colon"),
    ],
)
def test_the_climate_data_store_s_refusals(server, monkeypatch, caplog, change, words):
    vars(server).update(change)
    monkeypatch.setenv("CDSAPI_KEY", change.get("key", KEY))
    monkeypatch.setattr(cds, "QUEUE_SECONDS", 0)
    monkeypatch.setitem(STATE, "debug", False)
    with pytest.raises(reportgen.ReportgenError, match=re.escape(words)) as caught:
        start("cds", "2001", "--debug")
    assert "k3y" not in "".join(traceback.format_exception(caught.value)) + caplog.text
    assert len(server.paths) < 12


def test_a_key_for_open_meteo_is_sent_and_never_shown(server, monkeypatch):
    monkeypatch.setenv("REPORTGEN_OPEN_METEO_KEY", KEY)
    server.faults = {0: (400, {"reason": f"The API key {KEY} is invalid"})}
    assert "refused the key in REPORTGEN_OPEN_METEO_KEY (“The API key *** is" in start().stderr
    assert "non-commercial" not in start().stderr
    assert server.paths[-1].endswith(f"apikey={KEY}")
    assert KEY.encode() not in b"".join(files_in(Path()).values())


def test_the_nearest_buoy_that_measures_waves(server):
    server.buoy_years = (2000,)
    done = start("ndbc", "1999-2001")
    assert "serves station 13999 at 14.800° N, 39.900° W, 15 km" in done.stderr
    assert "no waves there for 1999, 2001" in done.stderr
    assert not any("tide1" in path for path in server.paths)
    assert len(set(server.paths)) == len(server.paths)
    assert power() == power_of_file("b.txt", buoy_file(2000))
    assert reportgen.load_site(SITE).waves.measured
    server.buoy_years, server.paths = (2000, 2002), []
    assert "wrote 2002." in invoke("fetch").stderr
    assert [path[-11:-7] for path in server.paths if "stdmet" in path] == ["2001", "2002"]


def test_a_buoy_as_the_reference(server):
    assert start("open-meteo", "2001", "--reference", "ndbc").returncode == 0
    check = validation.compare(read_study(reportgen.load_site(SITE)))
    assert check.hs.relative_bias == pytest.approx(2 / 1.85 - 1, abs=0.005)
    assert "reference: wrote 2002." in invoke("fetch").stderr


def test_no_buoy_is_near(server):
    done = invoke("fetch", "--at", "28,-16", "--name", "A", "--source", "ndbc")
    assert (done.returncode, "No NDBC buoy was found" in done.stderr) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--at -23.8,14.9 --name A", "give --at 14.9,-23.8"),
        ("--at 151.3,-33.9 --name A", "Give --at -33.9,151.3"),
        ("--at 14,9,-23,8 --name A", "decimal points"),
        ("--at 14.9,-23.8", "--name"),
        ("--name A", "go with --at"),
        ("--depth 60", "--depth goes with --at"),
        *[
            (f"--at 14.9,-23.8 --name A --depth={depth}", "write --depth in metres")
            for depth in ("0", "-60", "11001", "nan", "inf", "deep", "")
        ],
        ("--at 14.9,-23.8 --name A --years 2002-2001", "first-last"),
        ("--at 14.9,-23.8 --name A --years 1930-2001", "has the years 1940 to 2003"),
        ("--at 14.9,-23.8 --name A --source openmeteo", "open-meteo"),
        ("--at 14.9,-23.8 --name A --source cds", "CDSAPI_KEY"),
    ],
)
def test_bad_arguments_ask_nothing(server, arguments, words):
    done = invoke("fetch", *arguments.split())
    assert done.returncode
    assert words in " ".join(done.stderr.replace("│", "").split())
    assert (server.paths, files_in(Path())) == ([], {})


@pytest.mark.parametrize(
    "mine", ["sites/Porto-Mosquito.yaml", "sites/data/porto-mosquito/2001.csv"]
)
def test_it_overwrites_nothing(server, mine):
    write(Path(mine), "mine")
    assert "left alone" in start().stderr
    assert (server.paths, files_in(Path())) == ([], {mine: b"mine"})


@pytest.mark.parametrize("name", ['São "Vicente": #1', "quarto", "1995", "那覇", "../../x"])
def test_any_name_stays_text(server, name):
    invoke(*AT[:-1], name, "--years", "2001")
    (path,) = Path("sites").glob("*.yml")
    assert reportgen.load_site(path).name == name


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("lat: 14.9", "lat: 24.9", "too far"),
        ("name: open-meteo", "name: ndbc", "another source"),
        ("data/porto-mosquito/*", "../out/*", "a folder of its own"),
        ("data/porto-mosquito/*", "data/mine/*", "not as a fetch wrote it"),
    ],
)
def test_records_are_never_mixed_and_one_failure_stops_no_other(server, old, new, words):
    start()
    write(Path("sites/data/mine/2002.csv"), "time,hs\n")
    write(
        Path("sites/zeta.yml"),
        "name: Z\nposition: 15N 24W\nwaves: {series: data/z/*.csv, source: {name: open-meteo, start: 2002}}",
    )
    SITE.write_text(SITE.read_text("utf-8").replace(old, new), "utf-8")
    before, done = files_in(DATA), invoke("fetch")
    assert (done.returncode, files_in(DATA)) == (1, before)
    assert words in done.stderr
    assert "zeta: wrote 2002, 2003." in done.stderr


def test_inspect_writes_a_draft_that_builds(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(
        Path("in/north_point_waves_2001.csv"),
        waves("2001-01-01", "2001-01-09").to_csv(index_label="time"),
    )
    assert "--write" in invoke("inspect", "in/north_point_waves_2001.csv").stdout
    assert not Path("sites").exists()
    codes = [invoke("inspect", "in/north_point_waves_2001.csv", "--write").returncode for _ in "12"]
    site = reportgen.load_site("sites/north-point.yml")
    assert (codes, site.name, len(read_study(site).states.hs)) == ([0, 1], "North Point", 36)
    assert "# depth_m:" in site.path.read_text("utf-8")
