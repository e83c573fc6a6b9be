"""A project that release 0.2.0 fetched, built and screened carries on working.

Nothing in `project-0.2.0/` is ever brought up to date. That release made it from the stand-ins for
Open-Meteo and SWAN, with the commands below. The user's own files were added afterwards.

    reportgen fetch --at 14.9,-23.8 --name "Outer Bank" --source open-meteo --years 2001
    reportgen fetch          # on 20 March 2002
    reportgen catalogue pt   # then cut to three sentences, of which one is reworded
    reportgen build sites/outer-bank.yml sites/pair.yml -o output --format json
    reportgen build sites/cove.yml -o output --format html,json
    reportgen screen grid.nc -o screen --format html

The cache is stored as `cache/`, and each `.gitignore` in it without its dot, so that git keeps it.
"""

import csv
import json
import math
import shutil
import sys
from pathlib import Path

import pytest
from released.inputs import swan_stand_in
from sources.stand_ins import Services, waves

import reportgen
from helpers import files_in, invoke, text_of

STORED = Path(__file__).parent / "project-0.2.0"
DEEP_WATER = 1.025 * 9.81**2 / (64 * math.pi)  # kW/m for each m² s of Hs² Te


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "project"))
    for path in list(Path("cache").rglob("gitignore")):
        path.rename(path.with_name(".gitignore"))
    Path("cache").rename("sites/.reportgen-cache")
    monkeypatch.delenv("REPORTGEN_CACHE", raising=False)
    for name, value in swan_stand_in(tmp_path).items():
        monkeypatch.setenv(name, value)


@pytest.fixture
def open_meteo(monkeypatch):
    server = Services()
    monkeypatch.delenv("REPORTGEN_OPEN_METEO_KEY", raising=False)
    monkeypatch.setenv("REPORTGEN_OPEN_METEO_URL", server.url)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    yield server
    server.shutdown()
    server.server_close()


def command(*words):
    done = invoke(*words)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def results(page, output="output"):
    return json.loads(Path(output, page, "results.json").read_bytes())


def mean_power(sea):
    """In deep water, with each calendar month counting by its mean length."""
    months = (sea.hs**2 * sea.te).groupby(sea.index.month).mean()
    return DEEP_WATER * months.dot([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) / 365.25


def power_in_2001():
    """That of the grid's first cell. The second has waves half as high again."""
    return mean_power(waves("2001-01-01", "2001-12-31", "24h").assign(te=9))


def test_fetch_adds_to_the_stored_record_and_a_build_then_reads_all_of_it(open_meteo):
    site, data = Path("sites/outer-bank.yml"), Path("sites/data/outer-bank")
    text = site.read_text(encoding="utf-8")
    site.write_text(text.replace("start: 2001", "start: 2001, end: 2002"), encoding="utf-8")
    before = files_in(data)
    command("fetch")
    assert open_meteo.spans == [("2001-12-04", "2002-12-31")]  # from 100 days before its last row
    after = files_in(data)
    assert after.pop("2002.csv").startswith(before.pop("2002.csv"))
    assert after == before

    assert reportgen.build(site, "output", formats="json").built == ["outer-bank"]
    power = mean_power(waves("2001-01-01", "2002-12-31"))
    assert results("outer-bank")["resource"]["mean_power_kw_m"] == pytest.approx(power)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for SWAN is a script")
def test_it_rebuilds_in_place_with_its_own_words_and_its_cache(tmp_path, monkeypatch):
    pages = ["cove", "outer-bank", "pair", "pair/east", "pair/west"]
    done = reportgen.build("sites", "output", formats="json")
    assert (done.failed, sorted(done.built)) == ({}, pages)
    assert reportgen.build("sites/cove.yml", "output", formats="html").built == ["cove"]
    assert not (tmp_path / "swan.log").exists(), "SWAN ran again, though its table was cached"

    before, after = files_in(STORED / "output"), files_in(Path("output"))
    assert after["cove/minutes.txt"] == before["cove/minutes.txt"]
    assert [name for name in after if "kept" in name] == []
    assert "E agora, senhores conselheiros?" in text_of(after["cove/index.html"].decode())
    assert results("pair/west")["resource"]["mean_power_kw_m"] == pytest.approx(DEEP_WATER * 81)
    assert results("cove")["nearshore"]["profile"]["headline"]["mean_hs_m"] == pytest.approx(1.8)
    changes = command("diff", STORED / "output", "output")
    assert [words for words in (": added", ": removed", "Mean power") if words in changes] == []
    assert sorted(reportgen.build("sites", "output", formats="json").unchanged) == pages

    monkeypatch.setenv("REPORTGEN_CACHE", "off")
    assert reportgen.build("sites", "cold", formats="json").ok
    assert [page for page in pages if results(page) != results(page, "cold")] == []


def test_a_screen_replaces_the_stored_one_and_keeps_the_user_s_file():
    command("screen", "grid.nc", "-o", "screen", "--format", "csv", "--box=-24,15.15,-23,16", "-j1")
    after = files_in(Path("screen"))
    assert after["notes.txt"] == (STORED / "screen/notes.txt").read_bytes()
    assert [name for name in after if name.startswith(("index", "figures/", "tables/"))] == []
    assert [name for name in after if "kept" in name] == []
    powers = [
        row["mean_power_kw_m"] for row in csv.DictReader(after["screen.csv"].decode().splitlines())
    ]
    assert [*map(float, powers)] == pytest.approx([power_in_2001(), 1.5**2 * power_in_2001()])


def test_a_screen_does_not_lose_an_edit_to_the_stored_shortlist():
    with Path("screen/shortlist.yml").open("a", encoding="utf-8") as file:
        file.write("depth_m: 47\n")
    edited = Path("screen/shortlist.yml").read_bytes()
    done = invoke("screen", "grid.nc", "-o", "screen", "--format", "csv", "-j1")
    assert "shortlist.yml" in done.stderr
    assert edited in files_in(Path("screen")).values()


def test_the_stored_shortlist_builds():
    assert reportgen.build("screen/shortlist.yml", "places", formats="json").ok
    power = results("shortlist/place-1", "places")["resource"]["mean_power_kw_m"]
    assert power == pytest.approx(1.5**2 * power_in_2001())
