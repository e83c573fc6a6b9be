import ast
import os
import shutil
import sys
from pathlib import Path

import pytest

import reportgen
from helpers import assess_text, chapter_text, check_wording, sea, write
from reportgen.errors import ReportgenError
from reportgen.pipeline import fingerprint
from reportgen.tasks.checking import check_sites

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a script")

SHORE = "nearshore: {profile: p.csv, model: swan}\n"
SITE = "name: Secret\ndepth_m: 50\nwaves: {sea_state: {hs_m: 2, te_s: 9.03}}\n" + SHORE


@pytest.fixture
def runs(tmp_path, monkeypatch):
    """Installs the stand-in, and gives a function that lists the commands of each run."""
    code = Path(__file__).with_name("stand_in.py").read_text(encoding="utf-8")
    write(tmp_path / "bin/swan.exe", f"#!{sys.executable} -IS\n{code}").chmod(0o755)
    write(tmp_path / "p.csv", "distance_m,depth_m\n0,50\n4000,10\n")
    log = write(tmp_path / "log", "")
    monkeypatch.delenv("REPORTGEN_SWAN", raising=False)
    monkeypatch.delenv("REPORTGEN_CACHE")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("STAND_IN_LOG", str(log))
    return lambda: [ast.literal_eval(line) for line in log.read_text().splitlines()]


def test_one_sea_state_is_one_run(tmp_path, runs):
    results = assess_text(tmp_path, SITE)
    (commands,) = runs()
    assert [float(x) for x in commands["BOUNDSPEC"][5:]] == [2, 10, 0, 25]
    assert "INRHOG=1" in commands["SET"]
    assert "Secret" not in str(commands)
    point = results.nearshore.profile.headline
    assert (point.mean_hs_m, point.shoreward_kw_m, point.power_kw_m) == pytest.approx((1.8, 16, 20))
    text = chapter_text(results, "nearshore")
    check_wording(text)
    assert "one run of the SWAN wave model. Its version is 41.01." in text


def test_a_sea_from_the_land_is_added_to_what_swan_carries(tmp_path, runs):
    """Half of a sea along the coast heads away, and half of the fetch is left at 25 m."""
    sea(0.1).assign(hs=2, tp=9, dir=0).to_csv(tmp_path / "w.csv", index=False)
    shore = SHORE.replace("}", ", facing_deg: 270, converter_depth_m: 25}")
    results = assess_text(tmp_path, "name: A\nwaves: {series: w.csv}\n" + shore)
    profile = results.nearshore.profile
    assert profile.headline.outward_kw_m == pytest.approx(results.resource.mean_power_kw_m / 4)
    assert profile.converter_states.hs == pytest.approx((1.8**2 + 2**2 / 4) ** 0.5)


def test_a_record_is_spanned_by_a_grid(tmp_path, runs):
    frame = sea(0.1).assign(dir=270, tp=9)
    frame.to_csv(tmp_path / "w.csv", index=False)
    site = "name: A\nwaves: {series: w.csv}\n" + SHORE.replace("}", ", converter_depth_m: 20}")
    write(tmp_path / "p.csv", "distance_m,depth_m\n0,50\n4800,2\n")
    states = assess_text(tmp_path, site).nearshore.profile.converter_states
    heights = [float(commands["BOUNDSPEC"][5]) for commands in runs()]
    assert min(heights) <= frame.hs.min() < frame.hs.max() <= max(heights)
    assert len(heights) < 8
    assert states.hs == pytest.approx(0.9 * frame.hs.to_numpy())
    assert states.power == pytest.approx(5 * frame.hs.to_numpy() ** 2)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("terminating", "Terminating error: no file"),
        ("error", "Illegal keyword"),
        ("errfile", "Errfile"),
        ("silent", "no table"),
        ("crashes", "code 3"),
        ("unconverged", "only 81.00 %"),
        ("no accuracy", "does not say that it converged"),
        ("dry", "to be dry"),
        ("no waves", "Hs is 0"),
        ("cut short", "whole rows"),
        ("stars", "other than rows of numbers"),
        ("hangs", "did not finish in 0.2 s"),
    ],
)
def test_each_failure_stops_the_site_and_is_not_kept(tmp_path, runs, monkeypatch, fault, words):
    monkeypatch.setenv("STAND_IN_FAULT", fault)
    monkeypatch.setenv("REPORTGEN_SWAN_SECONDS", "0.2" if fault == "hangs" else "60")
    with pytest.raises(ReportgenError, match=f"SWAN failed for Hs 2 m.*{words}"):
        assess_text(tmp_path, SITE)
    assert not (tmp_path / ".reportgen-cache").exists()


def test_the_cache_saves_runs_and_changes_nothing(tmp_path, runs):
    def build(force=False):
        for folder in ("out", ".reportgen-cache/results"):
            shutil.rmtree(tmp_path / folder, ignore_errors=True)
        assert reportgen.build(site, tmp_path / "out", formats="json", force=force).ok
        return (tmp_path / "out/a/results.json").read_bytes(), len(runs())

    site = write(tmp_path / "a.yml", SITE)
    cold, _ = build()
    assert build() == (cold, 1)
    (entry,) = (tmp_path / ".reportgen-cache/swan").glob("[!.]*")
    entry.write_bytes(entry.read_bytes().replace(b"16000", b"17000"))
    assert build() == (cold, 2)
    with (tmp_path / "bin/swan.exe").open("a") as program:
        program.write("# another version\n")
    assert build() == (cold, 3)
    assert build(force=True) == (cold, 4)
    assert not list((tmp_path / "out").rglob("*cache*"))


def test_the_variable_moves_the_tables_or_turns_them_off(tmp_path, runs, monkeypatch):
    for value, total in (("off", 1), ("off", 2), (tmp_path / "moved", 3), (tmp_path / "moved", 3)):
        monkeypatch.setenv("REPORTGEN_CACHE", str(value))
        assess_text(tmp_path, SITE)
        assert len(runs()) == total
    assert not (tmp_path / ".reportgen-cache").exists()


def test_a_cache_that_cannot_be_written_is_no_failure(tmp_path, runs):
    write(tmp_path / ".reportgen-cache", "a file")
    assert assess_text(tmp_path, SITE).nearshore.profile.swan_runs == 1


def test_without_swan_nothing_is_built_or_up_to_date(tmp_path, runs, monkeypatch):
    site = write(tmp_path / "a.yml", SITE)
    assert reportgen.build(site, tmp_path / "out", formats="json").built == ["a"]
    monkeypatch.setenv("PATH", os.devnull)
    failed = reportgen.build(site, tmp_path / "out", formats="json").failed
    assert "swanmodel.sourceforge.io" in failed["a"]
    assert "swanmodel.sourceforge.io" in check_sites([site], strict=False).failed["a"]
    monkeypatch.setenv("REPORTGEN_SWAN", str(tmp_path / "bin/swan.exe"))
    assert reportgen.build(site, tmp_path / "out", formats="json").unchanged == ["a"]


def test_a_wrong_variable_is_not_passed_over_for_the_path(tmp_path, runs, monkeypatch):
    monkeypatch.setenv("REPORTGEN_SWAN", str(tmp_path / "p.csv"))
    with pytest.raises(ReportgenError, match="not a program"):
        assess_text(tmp_path, SITE)


def test_the_check_does_not_start_swan(tmp_path, runs):
    assert "a" in check_sites([write(tmp_path / "a.yml", SITE)], strict=False).passed
    assert not runs()


def test_stating_the_default_ratio_makes_a_page_stale(tmp_path, runs):
    def digest(shore):
        site = write(tmp_path / "a.yml", SITE.replace(", model: swan", shore))
        return fingerprint.of_site(reportgen.load_site(site), "", None)

    assert digest("") != digest(", breaking_ratio: 0.6")


@pytest.mark.parametrize(("unit", "scale"), [("W/m", 1), ("m3/s", 1025 * 9.81)])
def test_a_users_table_gives_its_own_transport(tmp_path, unit, scale):
    table = f"""
        % SWAN version:41.01
        % Xp Depth Hsig Tm_10 X-Transp Y-Transp
        % [m] [m] [m] [sec] [{unit}] [{unit}]
        0. 20. 2.0 9. {12000 / scale} {-9000 / scale}
        5. 10. 1.8 9. {-10000 / scale} 0.
        9. -99. -9. -9. 0. 0.
    """
    write(tmp_path / "a.tab", table)
    results = assess_text(tmp_path, SITE.replace(SHORE, "nearshore: {swan: a.tab}"))
    assert results.nearshore.swan.power_kw_m == pytest.approx([15, 10])
    assert "own transport" in chapter_text(results, "nearshore")
