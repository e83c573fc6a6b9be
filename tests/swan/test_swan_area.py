"""SWAN over an area, with a stand-in that halves the height, and so leaves a quarter of the power."""

import json
import sys
import time

import numpy as np
import pandas as pd
import psutil
import pytest
from round_island import KM, plant, site_file
from test_swan_driver import runs

import reportgen
from helpers import chapter_text, check_wording, invoke, sea
from reportgen.analysis.shelter import swan_plan, swan_seas
from reportgen.errors import ReportgenError
from reportgen.parallel import open_executor
from reportgen.pipeline.assessment import read_study
from reportgen.swan import batch, program
from reportgen.tasks.checking import check_sites
from reportgen.waves.shoreline import gshhg

__all__ = ["runs"]
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a script")
COARSE = {"cell_m": 2000, "runs": 5}
LOOPBACK = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}


def over_the_bed(runs):
    return [commands for commands in runs() if "FRICTION" in commands]


def series(folder, years=0.1, **columns):
    rows = sea(years, 6)
    rows.assign(**{"dir": 270 + 60 * np.sin(rows.index)} | columns).to_csv(
        folder / "w.csv", index=False
    )
    return {"series": "w.csv", "direction_convention": "from"}


def test_the_report_has_swan_s_figure_beside_the_rays(tmp_path, runs):
    path = site_file(tmp_path, COARSE, plant=plant(24, 0), waves=series(tmp_path, wspd=8, wdir=45))
    found = reportgen.assess(reportgen.load_site(path))
    swan = found.at_plant.swan
    assert (found.at_plant.share, swan.rays_share) == pytest.approx((0.25, 1), abs=0.01)
    assert found.at_plant.direction_deg == pytest.approx(10)
    assert (swan.runs, swan.held_out, swan.wind, swan.version) == (5, 1, "recorded", "41.01")
    assert [commands["WIND"][1:] for commands in over_the_bed(runs)] == [["8.00", "45.0"]] * 5
    check_wording(text := chapter_text(found, "at_plant"))
    assert "SWAN gives 25%. Rays over the same depths give" in text and "held out" in text
    assert "more than the stated uncertainty" in str(found.data_warnings)


def test_one_set_of_runs_serves_points_a_screen_and_its_shortlist(tmp_path, runs):
    points = [{"id": "a", "plant": plant(15, 0)}, {"id": "b", "plant": plant(13, 180)}]
    path = site_file(tmp_path, COARSE, points=points)
    done = invoke("build", path, "-o", tmp_path / "out", "--format", "json", "-j", "1")
    assert done.returncode == 0, done.stderr
    assert "SWAN: 1 run over 30 by 30 cells of 2000 m." in done.stderr
    box = f"--box={-16 * KM},{-16 * KM},{16 * KM},{16 * KM}"
    options = "--spacing-km", "40", "--offset-km", "5", "--format", "csv", "-j", "1"
    done = invoke("screen", path, box, *options, "-o", tmp_path / "atlas")
    assert done.returncode == 0, done.stderr
    assert len(over_the_bed(runs)) == 1
    shares = pd.read_csv(tmp_path / "atlas/screen.csv").share
    report = json.loads((tmp_path / "out/round/a/results.json").read_bytes())["at_plant"]
    assert list(shares) == pytest.approx([report["share"]] * len(shares), abs=0.003)
    drafted = reportgen.load_site(tmp_path / "atlas/shortlist.yml").points[0]
    assert drafted.shelter.swan.box == pytest.approx(30 * KM * np.array([-1, -1, 1, 1]), abs=0.001)
    site_file(tmp_path, COARSE | {"cell_m": 3000}, points=points[:1])
    assert reportgen.build(path, tmp_path / "out", formats="json").built == ["round/a", "round"]
    assert len(over_the_bed(runs)) == 2


@pytest.mark.parametrize(
    ("fault", "swan", "cause"),
    [
        ("unconverged", {}, r"SWAN failed for Hs 2 m and Te 12.6 s from 270°.*81.00 %.*cell_m"),
        ("no waves", {}, "no waves entered the area"),
        ("", {"box": [-0.25, -0.25, 0.25, 0]}, "SWAN has no water at this position"),
        ("", {"box": [1, 1, 2, 2]}, "does not reach the area"),
        ("", {"cell_m": 10}, "too many"),
    ],
)
def test_a_failure_stops_the_site_with_its_cause(tmp_path, runs, monkeypatch, fault, swan, cause):
    monkeypatch.setenv("STAND_IN_FAULT", fault)
    built = reportgen.build(site_file(tmp_path, COARSE | swan), tmp_path / "out", formats="json")
    assert (
        not built.built and pd.Series(built.failed).str.contains(f"shelter.model: .*{cause}").all()
    )
    assert fault or not runs()


def test_a_check_finds_swan_and_its_depths_without_running_it(tmp_path, runs, monkeypatch):
    path = site_file(tmp_path, COARSE)
    assert not check_sites([path], strict=False).failed and not runs()
    monkeypatch.setenv("PATH", "")
    assert "shelter.model: SWAN is not installed" in str(check_sites([path], strict=False).failed)
    with pytest.raises(ReportgenError, match="Add 'depths:'"):
        reportgen.load_site(site_file(tmp_path, shelter={"model": "swan"}))


def test_dask_s_workers_give_the_same_and_stop_with_the_command(tmp_path, runs, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setenv("REPORTGEN_CACHE", "off")
    path = site_file(tmp_path, COARSE)
    with distributed.LocalCluster(n_workers=2, processes=False, **LOOPBACK) as cluster:
        for name, scheduler in (("here", None), ("there", cluster.scheduler_address)):
            assert reportgen.build(path, tmp_path / name, formats="json", scheduler=scheduler).ok
        here, there = (
            (tmp_path / n / "round/results.json").read_bytes() for n in ("here", "there")
        )
        assert here == there and len(over_the_bed(runs)) == 2
        monkeypatch.setenv("STAND_IN_FAULT", "hangs")
        started = tmp_path / "log.pid"
        with open_executor(1, cluster.scheduler_address) as workers:
            workers.submit(batch._on_worker, program.identity(), {"INPUT": "STOP\n"})
            while not (started.exists() and started.read_text()):
                time.sleep(0.02)
            process = psutil.Process(int(started.read_text()))
        assert not psutil.wait_procs([process], 30)[1]  # it would sleep for a minute


def test_the_interpolation_follows_a_smooth_shadow_and_knows_its_error(tmp_path):
    """The made-up share is cos² of half the angle from the west, times the root of Te over 14 s."""

    def share(seas):
        return np.cos(np.radians(seas.direction_deg - 270) / 2) ** 2 * np.sqrt(seas.te_s / 14)

    directions = np.random.default_rng(1).normal(300, 50, 1461) % 360
    path = site_file(tmp_path, waves=series(tmp_path, 1, dir=directions))
    states = read_study(reportgen.load_site(path)).states
    true, errors = share(swan_seas.of_record(states)[0]), []
    for count in (10, 60):
        seas, held_out, wind = swan_seas.choose(states, count)
        assert (len(seas), held_out, wind) == (count, count // 5, "none")
        values = np.column_stack([np.sqrt(share(seas)), *np.ones((3, count))])
        spot = swan_seas.SpotRuns(seas, held_out, wind, values, 500, None)
        found = spot.ratios(states, (None, None))
        errors.append(spot.error)
    assert np.abs(found.power - true).mean() < 0.002 and found.hs == pytest.approx(found.power**0.5)
    assert 0 < errors[1] < 0.005 < errors[0]


@pytest.mark.parametrize(
    ("columns", "wind", "direction"),
    [
        ({"u10": -3, "v10": -3}, "recorded", 45),
        ({"wspd": 5, "Wind direction (deg)": 200}, "recorded", 200),
        ({"wspd": 5, "wdir": 999, "dir": 300}, "with_waves", 300),
        ({"wdir": 20, "dir": 300}, "none", 300),
    ],
)
def test_the_wind_s_direction_is_the_record_s_or_else_the_waves(tmp_path, columns, wind, direction):
    path = site_file(tmp_path, waves=series(tmp_path, **columns))
    seas, _known, found = swan_seas.of_record(read_study(reportgen.load_site(path)).states)
    assert found == wind and seas.wind_deg == pytest.approx(direction)


def test_the_area_is_the_whole_island_or_else_the_sea_round_the_plants():
    """Santiago lies between 14.89° and 15.34° N, and 20 km is 0.18°."""
    north, south = (swan_plan.area_for(gshhg(), [at]) for at in ((15.36, -23.7), (14.88, -23.6)))
    assert north == south and (north.south, north.north) == pytest.approx((14.71, 15.52), abs=0.02)
    off_portugal = swan_plan.area_for(gshhg(), [(40.3, -9.0), (40.5, -9.0)])
    assert (off_portugal.south, off_portugal.north) == pytest.approx((40.12, 40.68), abs=0.001)
