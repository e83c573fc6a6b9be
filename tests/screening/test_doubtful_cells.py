"""A screen is no surer of a cell than a full report is, and copes with real coasts' files."""

import json
import os
import pickle
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from made_up_grid import screened as made_up

import reportgen
from helpers import files_in, invoke, sea, write
from reportgen import parallel
from reportgen.analysis.coast.shortlist import shortlist
from reportgen.config.site import Project
from reportgen.errors import ReportgenError
from reportgen.render.atlas import pages
from reportgen.render.brand import Brand
from reportgen.screening import batches
from reportgen.screening.area import Area, in_lake, read_polygons, shore_km
from reportgen.screening.settings import shared_settings
from reportgen.screening.survey import survey
from reportgen.screening.tables import table_files
from reportgen.waves.coastline import on_land

DIMS = ("time", "latitude", "longitude")
BRAND = Brand(Project(), None, None, None)


def grid_of(lon, years=1.1, lat=38.75):
    seas = [sea(years, 6, seed) for seed in range(len(lon))]
    values = {
        name: (DIMS, np.column_stack([one[column] for one in seas])[:, None])
        for name, column in (("swh", "hs"), ("pp1d", "tp"))
    }
    return xr.Dataset(values, {"time": seas[0].time.to_numpy(), DIMS[1]: [lat], DIMS[2]: lon})


def screened(folder, files, settings="name: Coast", device="rm3"):
    for name, dataset in files.items():
        dataset.to_netcdf(folder / f"{name}.nc")
    site, converter = shared_settings(
        [str(folder / "*.nc")], write(folder / "settings.yml", settings), device
    )
    return survey(site, converter, Area())


def drafted(screening, folder):
    files = pages.atlas_files(screening, BRAND, [], beyond_km=True, output=folder).files
    (folder / "shortlist.yml").write_bytes(files["shortlist.yml"])
    return reportgen.load_site(folder / "shortlist.yml").points


def page_of(screening):
    """Without the maps, which are slow."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pages.Atlas, "extent", lambda self, name: None)
        page = pages.atlas_files(screening, BRAND, ["html"]).files["index.html"]
    return " ".join(page.decode().split())


def test_a_place_has_every_warning_of_its_report(tmp_path):
    grid = grid_of([-9.6, -9.7], 12)
    grid["swh"][:, 0, 0] *= np.where(grid.time.dt.year > 2006, 1.3, 1)
    settings = "extremes: {threshold_m: 2}\nplant: {units: 150}\neconomics: {tariff_per_mwh: 0.2}"
    found = screened(tmp_path, {"a": grid}, settings)
    full, place = reportgen.assess(drafted(found, tmp_path)[0]), shortlist(found).places[0]
    assert set(full.warnings) <= {*place.warnings, *found.warnings}
    for cause in ("steps from", "storm threshold", "far too low", "up to 100 units"):
        assert cause in " ".join(full.warnings)
    assert (place.storm, place.lcoe_per_mwh) == (full.extremes.quoted, full.verdict.lcoe_per_mwh)
    assert place.low_confidence and full.verdict.confidence == "low"
    rows = [
        one["properties"] for one in json.loads(table_files(found)["screen.geojson"])["features"]
    ]
    flags = "low_confidence", "record_warning", "storm_warning", "cost_warning"
    assert [[row[flag] for flag in flags] for row in rows] == [[1, 1, 1, 1], [0, 0, 1, 1]]
    lead = page_of(found).split("A screen is no verdict")[0]
    assert "warnings about this place" in lead and "<strong>low</strong>" in lead
    assert "not a quote" in lead and "is an extrapolation" in " ".join(found.warnings)


def test_an_old_published_cost_is_not_given_as_a_price(tmp_path):
    found = screened(tmp_path, {"a": grid_of([-9.6])}, device="aquabuoy")
    page = page_of(found)
    assert "are not prices" in page and "would cost" not in page
    size = (tmp_path / "a.nc").stat().st_size
    assert f"1 file of {size:,} bytes" in page
    assert f"a.nc ({size} bytes)".encode() in table_files(found)["screen.nc"]


def test_gaps_and_seas_beyond_the_matrix_are_warned_of(tmp_path):
    grid = grid_of([-9.6, -9.7, -9.8])
    grid["swh"][::4, 0, 0] = np.nan
    grid["pp1d"][:, 0, 1] *= 2.4
    cells = screened(tmp_path, {"a": grid}, "physics: {te_over_tp: 0.95}").cells
    assert "Gaps in the record" in " ".join(cells.warnings[0])
    assert "outside the power matrix" in " ".join(cells.warnings[1])
    assert cells.cost_warning.tolist() == [False, True, False]


def test_land_runs_on_across_the_date_line():
    """Antarctica and Chukotka lie on both sides of it. The Caspian is a hole in Eurasia."""
    lat, lon = np.array([[-87, 180], [-87, -180], [67, 180], [67, 181], [0, 180], [42, 50.5]]).T
    assert on_land(lat, lon).tolist() == [True, True, True, True, False, False]


def test_a_cell_in_a_lake_is_measured_to_that_lakes_shore(tmp_path):
    found = screened(tmp_path, {"a": grid_of([-87.6], lat=43.5)})  # Lake Michigan
    assert found.cells.distance_to_shore_km[0] == pytest.approx(14, abs=2)
    assert (
        not shortlist(found).places[0].is_on_land and "1 cell lies in a lake" in found.warnings[-1]
    )
    fresh = screened(tmp_path, {}, "physics: {density_kg_m3: 1000}")
    assert "lake" not in " ".join(fresh.warnings)


def test_a_cell_far_inland_has_no_distance_to_the_shore(tmp_path):
    lat, lon = np.array([[43.5, -87], [-1, 33], [42, 50.5], [0, -179.9], [25, 10]]).T
    assert in_lake(lat, lon, shore_km(lat, lon)).tolist() == [False, False, False, False, True]
    found = screened(tmp_path, {"a": grid_of([10], lat=25)})
    assert np.isnan(found.cells.distance_to_shore_km[0]) and not found.cells.cost_is_lower_bound[0]
    assert "as in a lake" in found.warnings[-1] and not shortlist(found).places
    assert drafted(found, tmp_path)[0].distance_to_shore_km is None


def test_tiles_are_joined_and_each_place_reads_its_own(tmp_path):
    grid = grid_of([-10.4, -10.0, -9.6])
    depths = xr.Dataset(
        {"deptho": (DIMS[1:], [[1, 2, 3, 4], [90, 80, 70, 60]])},
        {"latitude": [38, 38.75], "longitude": [349.2, 349.6, 350, 350.4]},
    )
    tiles = {"a": grid.isel(longitude=[0, 1]), "b": grid.isel(longitude=[1, 2]), "bed": depths}
    tiles["dir"] = tiles["b"][["swh"]].rename(swh="mwd")
    (whole := tmp_path / "whole").mkdir()
    found = screened(tmp_path, tiles, "waves: {credit: Ours}")
    one = screened(whole, {"a": grid.assign(deptho=(DIMS[1:], [[80, 70, 60]]))})
    assert table_files(found)["screen.csv"] == table_files(one)["screen.csv"]
    points = drafted(replace(found, spacing_deg=(0.1, 0.1)), tmp_path)
    assert {point.waves.credit for point in points} == {"Ours"}
    series = {point.position.lon: point.waves.series for point in points}
    assert (series[-10.4], series[-9.6]) == (("a.nc",), ("b.nc", "dir.nc"))


@pytest.mark.parametrize(
    ("change", "cause"),
    [(lambda g: g.isel(time=slice(40)), "other times"), (lambda g: g[["swh"]], "other variables")],
)
def test_tiles_that_differ_are_refused(tmp_path, change, cause):
    tiles = {"a": grid_of([-9.6], 0.1), "b": change(grid_of([-9.8], 0.1))}
    with pytest.raises(reportgen.InputError, match=cause):
        screened(tmp_path, tiles)


def test_a_polygon_split_at_the_date_line_keeps_the_cells_on_its_sides(tmp_path):
    def area(*spans):
        parts = [[[[w, -1], [e, -1], [e, 1], [w, 1], [w, -1]]] for w, e in spans]
        shape = {"type": "MultiPolygon", "coordinates": parts, "name": "Baía"}
        (tmp_path / "a.json").write_text(json.dumps(shape, ensure_ascii=False), "cp1252")
        return Area(polygons=read_polygons(tmp_path / "a.json"))

    lat, lon = np.meshgrid([-1.0, 0, 1], [178.0, 179, -180, -179, -178])
    inside = area((179, 180), (-180, -179)).holds(lat.ravel(), lon.ravel())
    assert inside.tolist() == [False] * 3 + [True] * 9 + [False] * 3
    with pytest.raises(reportgen.InputError, match="the long way round"):
        area((179, -179))


class Fatal:
    """Ends the process that unpickles it, as a lack of memory would."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_worker_that_dies_is_reported(monkeypatch):
    monkeypatch.setattr(batches, "work", pickle.dumps)  # so that no worker imports much
    with batches.runner(2, None) as run, pytest.raises(ReportgenError, match="fewer --jobs"):
        list(run([1, Fatal(), *range(9)]))


def test_a_cluster_that_loses_its_workers_is_reported(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(parallel.cluster, "PATIENCE_SECONDS", 0.1)
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=1, processes=False, **options) as cluster,
        batches.runner(1, cluster.scheduler_address) as run,
    ):
        cluster.sync(cluster.workers[0].close)
        with pytest.raises(ReportgenError, match="worker"):
            list(run([None]))


def test_a_screen_whose_atlas_fails_leaves_the_last_screen_whole(tmp_path, monkeypatch):
    grid_of([-9.6]).to_netcdf(tmp_path / "a.nc")
    out = tmp_path / "out"
    command = "screen", tmp_path / "a.nc", "--format", "csv", "-j", "1", "-o"
    assert "this is a file" in invoke(*command, tmp_path / "a.nc" / "out").stderr
    assert invoke(*command, out).returncode == 0
    before = files_in(out)

    def fail(*arguments, **options):
        raise ReportgenError("the atlas cannot be drawn")

    monkeypatch.setattr(pages, "atlas_files", fail)
    assert "cannot be drawn" in invoke(*command, out, "--device", "pelamis").stderr
    assert files_in(out) == before


def test_a_warning_that_places_share_is_given_once():
    grid = made_up([28, 29, 30], -19, lcoe_per_mwh=[500, 600, 700])
    cells = replace(grid.cells, warnings=(("Odd.", "Own."), (), ("Odd.",)))
    page = page_of(replace(grid, cells=cells))
    assert "Places 1 and 3: Odd." in page and page.count("Odd.") == page.count("Own.") == 1


def test_a_reason_claims_no_lead_over_cells_that_do_not_qualify():
    grid = made_up([28, 29], -19, lcoe_per_mwh=[700, 520], distance_to_shore_km=[5, 30])
    assert "Of the cells that qualify, it has the lowest cost of energy, 700" in page_of(grid)
