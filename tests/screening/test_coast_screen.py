"""A coast's spots lie where they should, and have the figures of a full report on each."""

import html
import io
import json
import re
import shlex
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely
import xarray as xr

import reportgen
from helpers import files_in, invoke, sea, write
from reportgen.analysis.coast.shortlist import Atlas, shortlist
from reportgen.config.site import Project
from reportgen.figures import atlas as figures
from reportgen.render.atlas.pages import atlas_files
from reportgen.render.brand import Brand
from reportgen.screening import stretches
from reportgen.screening.area import Area
from reportgen.screening.coast import Placing, survey_coast
from reportgen.screening.settings import coast_settings
from reportgen.screening.tables import table_files
from reportgen.waves.geography import distance_km
from reportgen.waves.shoreline import Box, gshhg
from reportgen.waves.surroundings import box_round_coast

KM = 1 / 111.195  # in degrees, on the equator
BOX = (-0.2, -0.2, 0.2, 0.2)
WEST = {"sea_state": {"hs_m": 2.5, "te_s": 9, "direction_deg": 270}}


def polygon_file(path, shape):
    return write(path, shapely.to_geojson(shape))


def island(folder, waves=WEST, east=0, **settings):
    """A round island of radius 10 km on the equator, and a record from 400 km west of it."""
    polygon_file(folder / "land.geojson", shapely.Point(east, 0).buffer(10 * KM, 64))
    usual = {
        "name": "Round", "position": {"lat": 0, "lon": east - 3.6}, "waves": waves,
        "shelter": {"coastline": "land.geojson"}, "devices": ["rm3"],
    }  # fmt: skip
    return write(folder / "round.yml", json.dumps(usual | settings))


def with_depths(folder):
    """The bed slopes at 1:50 from the shore."""
    axis = np.arange(-0.3, 0.3001, 0.004)
    elevation = (10 - np.hypot(*np.meshgrid(axis, axis)) / KM) * 20
    grid = xr.Dataset({"elevation": (("lat", "lon"), elevation)}, {"lat": axis, "lon": axis})
    grid.to_netcdf(folder / "depths.nc")
    return {"coastline": "land.geojson", "depths": "depths.nc"}


def series(folder, name="waves.csv", scale=1.0, years=4):
    rows = sea(years, 6)
    rows.assign(hs=(rows.hs * scale).round(2)).to_csv(folder / name, index=False)
    return {"series": name, "direction_convention": "from"}


def screened(path, box=BOX, spacing_km=10, offset_km=None, **options):
    site, device = coast_settings(path, "rm3")
    return survey_coast(site, device, Area(box), Placing(spacing_km, offset_km), **options)


def page_of(screening):
    files = atlas_files(screening, Brand(Project(), None, None, None), ["html"]).files
    return " ".join(html.unescape(files["index.html"].decode()).split())


@pytest.fixture(scope="module")
def ring(tmp_path_factory):
    return screened(island(tmp_path_factory.mktemp("ring")), spacing_km=4)


def test_spots_ring_the_island_and_its_lee_is_calm(ring):
    cells = ring.cells
    assert len(cells.lat) == 19  # 2π × 12 km, in stretches of 4 km
    assert distance_km(cells.lat, cells.lon, (0, 0)) == pytest.approx(12, abs=0.05)
    steps = distance_km(cells.lat[1:], cells.lon[1:], (cells.lat[:-1], cells.lon[:-1]))
    assert steps == pytest.approx(3.95, abs=0.05)
    # The island hides asin(10 / 12) to either side of its centre, from a spread of 35°.
    bearing = np.radians(np.arange(0, 360, 0.1))
    spread = np.abs(np.cos((bearing - np.radians(270)) / 2)) ** (4 / np.radians(35) ** 2 - 2)
    to_centre = np.arctan2(-cells.lon, -cells.lat)[:, None]
    is_open = np.cos(bearing - to_centre) < np.cos(np.arcsin(10 / 12))
    assert cells.share == pytest.approx(is_open @ spread / spread.sum(), abs=0.01)
    assert cells.share.min() < 0.15 and cells.share.max() > 0.99
    assert np.isnan(cells.depth_m).all()


@pytest.mark.parametrize("box", [(179.8, -0.2, -179.8, 0.2), (179.8, -0.2, 180.2, 0.2)])
def test_an_island_on_the_date_line_is_like_any_other(ring, tmp_path, box):
    there = screened(island(tmp_path, east=180), box, spacing_km=4)
    assert np.abs(there.cells.lon).max() <= 180
    assert there.cells.share.mean() == pytest.approx(ring.cells.share.mean(), abs=0.002)
    assert len(there.cells.lat) == len(ring.cells.lat)
    west, east = figures.power(Atlas(there, shortlist(there))).figure.axes[0].get_xlim()
    assert east - west < 1


def test_the_world_s_coast_has_no_spot_on_land_or_along_its_cut_at_180():
    box = Box(179.7, -17.1, 180.3, -16.6)  # Taveuni
    spots = stretches.off_the_shore(gshhg(), box, 1, 3)
    spots = spots.only(stretches.in_the_water_of(None, gshhg(), box, spots))
    assert (spots.lon > 0).sum() > 15 < (spots.lon < 0).sum()
    assert not any(map(gshhg().is_land, spots.lat, spots.lon))


@pytest.mark.parametrize("kind", ["plain", "depth grid", "corrected", "measured at the spot"])
def test_a_spot_has_the_figures_of_its_report(tmp_path, kind):
    """The report is that of the shortlist's site file, in another folder."""
    settings = {"depth_m": 900, "distance_to_shore_km": 40, "plant": {"units": 5, "depth_m": 60}}
    box = (0.02, 0.05, 0.2, 0.2)  # one spot, partly in the lee
    if kind == "depth grid":
        settings["shelter"] = with_depths(tmp_path)
    path = island(tmp_path, series(tmp_path), **settings)
    if kind in ("corrected", "measured at the spot"):
        first = screened(path, box, spacing_km=20).cells
        place = (0, -3.6) if kind == "corrected" else (first.lat[0], first.lon[0] + 0.009)
        settings["reference"] = series(tmp_path, "buoy.csv", 0.85) | {
            "correct": True, "measured": True, "position": {"lat": place[0], "lon": place[1]},
        }  # fmt: skip
        path = island(tmp_path, series(tmp_path), **settings)
    screening, out = screened(path, box, spacing_km=20), tmp_path / "out/atlas"
    files = atlas_files(screening, Brand(Project(), None, None, None), [], output=out).files
    (point,) = reportgen.load_site(write(out / "s.yml", files["shortlist.yml"].decode())).points
    full = reportgen.assess(point)
    plant, months = full.at_plant, full.at_plant.monthly_power_kw_m
    expected = {
        "lat": full.spot.lat,
        "lon": full.spot.lon,
        "depth_m": plant.depth_m,
        "distance_to_shore_km": plant.distance_to_shore_km,
        "share": plant.share,
        "share_error": plant.share_error,
        "mean_power_kw_m": plant.mean_power_kw_m,
        "power_low_kw_m": plant.plausible_kw_m[0],
        "power_high_kw_m": plant.plausible_kw_m[1],
        "month_ratio": months.max() / months.min(),
        "cov": full.stability.cov,
        "storm_hs_m": full.extremes.storm_hs_m,
        "access_share": full.access.typical.share,
        "capacity_factor": full.devices["rm3"].capacity_factor,
        "lcoe_per_mwh": full.verdict.lcoe_per_mwh,
        "low_confidence": "low" in full.verdict.confidence,
    }
    found = {name: getattr(screening.cells, name).item() for name in expected}
    assert {name: None if np.isnan(v) else v for name, v in found.items()} == expected
    assert 0.1 < plant.share < 0.9
    assert plant.is_corrected == (kind == "measured at the spot")
    if kind == "depth grid":  # 60 m of water is 3 km out
        assert (plant.depth_m, plant.distance_to_shore_km) == pytest.approx((60, 3), abs=0.2)
        drawn = figures.power(Atlas(screening, shortlist(screening))).figure.axes[0]
        assert "at-50" in {patch.get_gid() for patch in drawn.patches}


def test_the_command_that_the_atlas_prints_builds_the_shortlist(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    island(tmp_path / "sites")
    polygon_file(tmp_path / "reserve.json", shapely.box(-1, -1, 0, 1))
    options = "--spacing-km", "15", "--shortlist", "1", "--format", "html", "-j", "1"
    out = tmp_path / "my `atlas` <b>"
    done = invoke(
        "screen", "sites/round.yml", "--box", "-0.2,-0.2,0.2,0.2", "--exclude", "reserve.json",
        "-o", out, *options,
    )  # fmt: skip
    assert done.returncode == 0, done.stderr
    table = pd.read_csv(out / "screen.csv")
    assert list(table.excluded) == list(table.lon < 0)
    (command,) = re.findall("<code>reportgen (.*?)</code>", (out / "index.html").read_text())
    built = invoke(*shlex.split(html.unescape(command)), "--format", "json", "-j", "1")
    assert built.returncode == 0, built.stderr
    results = json.loads((tmp_path / "_output/shortlist/place-1/results.json").read_text())
    assert results["at_plant"]["share"] == pytest.approx(table.share[table.lon > 0].max())
    before = files_in(out)
    refused = invoke("screen", "sites/round.yml", "--box", "1,1,1.2,1.2", "-o", out, *options)
    assert refused.returncode and files_in(out) == before


@pytest.mark.parametrize(
    ("settings", "options", "cause"),
    [
        ({"waves": {"sea_state": {"hs_m": 2, "te_s": 8}}}, [], "where most of its waves come from"),
        ({"position": {"lat": 0, "lon": -30}}, [], "over 1,000 km from the wave data"),
        ({}, ["--box", "1,1,1.2,1.2"], "no open water there is 2 km from a shore"),
        ({}, ["--box", "-20,-20,20,20"], "too far for one record"),
        ({}, ["--box", "0.2,-0.2,-0.2,0.2"], "too far for one record"),
        ({}, ["--within-km", "5"], "is for screening a grid"),
        ({}, ["grid.nc"], "one site file alone"),
    ],
)
def test_what_cannot_be_screened_is_refused_with_the_cause(tmp_path, settings, options, cause):
    path, usual = island(tmp_path, **settings), ["--box", "-0.2,-0.2,0.2,0.2", "--spacing-km", "30"]
    done = invoke("screen", path, *usual, *options, "-j", "1", "-o", tmp_path / "out")
    assert done.returncode and cause in " ".join(done.stderr.split())
    assert not (tmp_path / "out").exists()


def test_the_atlas_says_what_is_unproven_missed_and_offshore(tmp_path):
    """The record is from 2 km east of the island, which hides the west from it."""
    beside = {"lat": 0, "lon": 12 * KM}
    screening = screened(island(tmp_path, series(tmp_path), position=beside), spacing_km=8)
    cells, page = screening.cells, page_of(screening)
    assert cells.misses_seas[cells.lon < 0].all()
    assert f"misses the seas of {cells.misses_seas.sum()} spots" in page
    assert "The offshore significant wave height" in page
    assert "Its lead is not proven" in page
    assert "atlas-seasons" in page
    with xr.open_dataset(io.BytesIO(table_files(screening)["screen.nc"]), engine="scipy") as table:
        assert "offshore" in table.storm_hs_m.long_name


def test_a_difference_beyond_the_error_is_no_tie(ring):
    """Errors of 0.1 leave 1.645 × 0.141 = 0.233 in doubt."""
    share = np.r_[0.9, 0.68, 0.66, np.full(16, 0.04)]
    columns = {"share": share, "share_error": np.full(19, 0.1), "lcoe_per_mwh": 1 / share}
    lat = np.linspace(0, 1.8, 19)
    screening = replace(ring, cells=replace(ring.cells, lat=lat, **columns))
    chosen = shortlist(screening)
    assert [place.share for place in chosen.tied] == [0.68]
    assert (len(chosen.places), chosen.cut_off) == (3, 16)
    assert Atlas(screening, chosen).near_strongest == 2


def test_two_dask_workers_give_the_same_bytes(tmp_path):
    distributed = pytest.importorskip("distributed")
    path = island(tmp_path, series(tmp_path, years=1))
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, processes=False, **options) as dask:
        shared = screened(path, jobs=4, scheduler=dask.scheduler_address)
    assert table_files(shared) == table_files(screened(path))


@pytest.mark.parametrize(
    ("position", "box"),
    [((15.1, -23.6), "-23.9,14.8,-23.3,15.4"), ((39.4, -9.2), "-9.7,39,-8.7,39.8")],
    ids=["round Santiago", "40 km of mainland each way"],
)
def test_a_fitting_box_is_suggested(position, box):
    assert box_round_coast(gshhg(), position).text == box


def test_oahu_s_north_shore_is_above_its_south(real_data, tmp_path):
    if not (record := real_data.parent / "pairs/oahu-waimea/offshore.csv").exists():
        pytest.skip("there are no pairs of records beside the real files")
    settings = {
        "name": "Oahu", "position": {"lat": 24.453, "lon": -162.0},
        "waves": {"series": str(record), "direction_convention": "from"},
    }  # fmt: skip
    path = write(tmp_path / "oahu.yml", json.dumps(settings))
    cells = screened(path, (-158.35, 21.2, -157.58, 21.78), spacing_km=8).cells
    north = cells.share[cells.lat > 21.6]
    south = cells.share[(cells.lat < 21.3) & (cells.lon < -157.75)]
    assert len(north) > 4 < len(south)
    assert north.min() > 2 * south.max()  # buoys measured 0.71 at Waimea, 0.18 off Pearl Harbor
