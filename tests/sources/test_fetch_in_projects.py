"""Fetching beside defaults, points, other files and fetches that stopped."""

from pathlib import Path

import pytest
import stand_ins
from test_fetch import DATA, SITE, power, power_of_file, server, start

import reportgen
from helpers import files_in, invoke, write
from reportgen.sources import store

__all__ = ["server"]
PROJECT = Path("sites/_project.yml")
BY_HAND = """\
name: A
position: {lat: 14.9, lon: -23.8}
waves: {series: data/a/*.csv, source: {name: open-meteo, start: 2002}}
"""


def said(done):
    return " ".join(done.stderr.replace("│", "").split())


def test_a_project_s_defaults_do_not_misread_fetched_data(server):
    write(
        PROJECT,
        "defaults: {waves: {Units: {hs: ft}, direction_convention: to, columns: {hs: H}, measured: true}}",
    )
    start(years="2002")
    waves = reportgen.load_site(SITE).waves
    assert (waves.direction_convention, waves.measured) == (None, False)
    assert power() == power_of_file(
        "a.csv", stand_ins.waves("2002-01-01", "2002-12-31").to_csv(index_label="time")
    )
    assert invoke("fetch").returncode == 0


@pytest.mark.parametrize("setting", ["units: {hs: ft}", "direction_convention: to"])
def test_a_setting_that_would_misread_a_source_is_refused(server, setting):
    write(PROJECT, f"defaults: {{waves: {{{setting}}}}}")
    write(Path("sites/a.yml"), BY_HAND)
    done = invoke("fetch")
    assert (done.returncode, server.paths) == (1, [])
    assert f"{setting.split(':')[0]}: null" in said(done)


def test_points_share_the_record_of_the_site_s_position(server):
    write(
        Path("sites/a.yml"),
        BY_HAND
        + "points:\n- {id: n, position: 15.6N 23.8W}\n- id: s\n  position: 14.4N 23.8W\n  waves: {series: data/s/*.csv, source: {name: open-meteo, start: 2003}}",
    )
    done = invoke("fetch")
    assert (done.returncode, "a/n shares the record" in said(done)) == (0, True)
    assert [store.read(Path(f"sites/data/{x}/2003.csv")).place.lat for x in "as"] == [15, 14.5]


def test_years_that_a_site_leaves_out_are_still_kept(server):
    write(Path("sites/a.yml"), BY_HAND)
    assert invoke("fetch").returncode == 0
    stored = files_in(Path("sites/data/a"))
    write(Path("sites/a.yml"), BY_HAND.replace("source:", "years: [2003, 2003], source:"))
    assert invoke("fetch").returncode == 0
    assert "2002.csv" in stored and files_in(Path("sites/data/a")) == stored


def test_two_sources_for_one_folder_are_refused(server):
    write(Path("sites/a.yml"), BY_HAND)
    write(Path("sites/b.yml"), BY_HAND.replace("open-meteo", "ndbc"))
    done = invoke("fetch")
    assert (done.returncode, "a fills the same folder" in said(done)) == (1, True)


def test_ice_cover_may_be_listed_after_the_record(server):
    server.change = lambda frame: frame[["hs", "te", "dir"]].mask(
        frame.assign(hs=1, te=1, dir=1).mul(frame.index.month == 2, axis=0) > 0
    )
    ice = stand_ins.waves("2002-01-01", "2002-12-31")
    ice = ice.assign(siconc=(ice.index.month == 2) * 1.0)[["siconc"]]
    write(Path("sites/ice.csv"), ice.to_csv(index_label="time"))
    text = BY_HAND.replace("2002", "2002, end: 2002")
    site = write(Path("sites/a.yml"), text.replace("data/a/*.csv", "[data/a/*.csv, ice.csv]"))
    assert invoke("fetch").returncode == 0
    without = power(write(Path("sites/b.yml"), text))
    assert power(site) == pytest.approx(without * 337 / 365, rel=0.01)


def test_a_buoy_s_year_keeps_its_row_from_the_evening_before(server, monkeypatch):
    text = stand_ins.buoy_file(2002).replace("2002 01 01 00 00", "2001 12 31 23 50")
    monkeypatch.setattr(
        stand_ins,
        "buoy_file",
        lambda year, has: (
            text
            if has
            else "\n".join(text.splitlines()[:2])
            + "\n2002 01 01 00 00 200 6.5 99.0 99.00 99.00 99.00 999\n"
        ),
    )
    start("ndbc", "2002")
    assert list(files_in(DATA)) == ["2002.csv"]
    assert power() == power_of_file("b.txt", text)


def test_a_reference_that_lacks_the_years_is_refused_at_once(server):
    done = start("open-meteo", "1950-1960", "--reference", "ndbc")
    assert ("NDBC has the years 1970 to 2002" in said(done), server.paths) == (True, [])


def test_a_reference_that_fails_can_be_left_out(server):
    server.faults = dict.fromkeys(range(7, 99), (403, b""))
    assert start("open-meteo", "2001-2002", "--reference", "ndbc").returncode == 1
    assert DATA.exists()
    assert "To give it up, remove" in said(invoke("fetch"))
    server.paths.clear()
    assert (start().returncode, SITE.exists()) == (0, True)


def test_blanks_of_many_years_are_nothing_new(server):
    server.until = "1991"
    start(years="1990")
    before = files_in(Path("sites"))
    for _ in range(2):
        server.spans.clear()
        assert (invoke("fetch").returncode, server.spans[0][0]) == (0, "1990-09-22")
    assert files_in(Path("sites")) == before


def test_an_address_that_cannot_be_sent_does_not_show_the_key(server, monkeypatch):
    monkeypatch.setenv("REPORTGEN_OPEN_METEO_KEY", stand_ins.KEY)
    monkeypatch.setenv("REPORTGEN_OPEN_METEO_URL", f"{server.url}/météo")
    words = said(start())
    assert ("must be an address" in words, stand_ins.KEY in words) == (True, False)


def test_inspect_checks_the_name_and_tells_of_defaults(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(Path("a.csv"), stand_ins.waves("2001-01-01", "2001-01-09").to_csv(index_label="time"))
    assert "goes with --write" in said(invoke("inspect", "a.csv", "--name", "B"))
    assert "--name cannot" in said(invoke("inspect", "a.csv", "--write", "--name", "x" * 121))
    assert not Path("sites").exists()
    write(PROJECT, "defaults: {waves: {units: {hs: ft}, timezone: UTC}}")
    done = invoke("inspect", "a.csv", "--write", "--set", "timezone: UTC")
    assert "sets units for every site" in said(done)
