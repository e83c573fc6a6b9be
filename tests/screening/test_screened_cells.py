"""A cell's figures are those of a full report on it, however the grid is stored."""

import io
import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import reportgen
from helpers import files_in, invoke, sea, write
from reportgen import limits
from reportgen.readers.coastline import read_coastline
from reportgen.readers.grids.tiles import scratch_file
from reportgen.screening import survey as surveying
from reportgen.screening.area import Area, read_polygons
from reportgen.screening.settings import shared_settings
from reportgen.screening.tables import table_files

LAT, LON = [39.0, 38.5], [350.0, 350.25, 350.5]  # west of Lisbon
DIMS = ("time", "latitude", "longitude")
SETTINGS = """
    name: Coast
    physics: {te_over_tp: 0.88}
    economics: {interest_rate: 0.07}
    plant: {demand_mwh: 9000}
    devices: [rm3]
"""


@pytest.fixture(scope="module")
def grid():
    """Row by row: plain, gaps and a spike, land; ice, summers alone, plain."""
    seas = [sea(3, 6, seed) for seed in range(6)]
    time = seas[0].time
    hs, tp = (np.column_stack([one[name] for one in seas]).astype("f4") for name in ("hs", "tp"))
    ice = np.zeros_like(hs)
    hs[500:900, 1], tp[2000:2300, 1], hs[3000, 1] = np.nan, np.nan, 24
    hs[:, 2] = tp[:, 2] = ice[:, 2] = np.nan
    frozen = (time.dt.month <= 2) | (time.dt.year == 2002) & (time.dt.month == 3)
    hs[frozen, 3], ice[frozen, 3] = np.nan, 0.9
    hs[~time.dt.month.isin([6, 7, 8]), 4] = np.nan
    values = {"swh": hs, "pp1d": tp, "siconc": ice}
    variables = {name: (DIMS, array.reshape(-1, 2, 3)) for name, array in values.items()}
    variables["deptho"] = DIMS[1:], [[900.0, 60, np.nan], [np.nan, 70, 45]]
    return xr.Dataset(variables, {"time": time.to_numpy(), "latitude": LAT, "longitude": LON})


def screened(*paths, settings=None, area=None, **options):
    site, device = shared_settings([*map(str, paths)], settings, "rm3")
    return surveying.survey(site, device, area or Area(), **options)


@pytest.fixture(scope="module")
def path(grid, tmp_path_factory):
    grid.to_netcdf(path := tmp_path_factory.mktemp("grid") / "grid.nc")
    return path


@pytest.fixture(scope="module")
def tables(path):
    return table_files(screened(path))


@pytest.mark.parametrize(("cell", "depth"), [(0, 900), (1, 60), (2, None), (3, 70)])
def test_a_cell_has_the_figures_of_its_report(path, tmp_path, cell, depth):
    text = SETTINGS if cell % 2 else "\n    name: Coast\n    devices: [rm3]\n"
    lat, lon = [(39, -10), (39, -9.75), (38.5, -10), (38.5, -9.75)][cell]
    area = Area((lon, lat, lon, lat))
    cells = screened(path, settings=write(tmp_path / "a.yml", text), area=area).cells
    text += f"""\
    waves: {{series: {json.dumps(str(path))}}}
    position: {{lat: {lat}, lon: {lon}}}
    depth_m: {json.dumps(depth)}
    distance_to_shore_km: {cells.distance_to_shore_km[0]}
    """
    full = reportgen.assess(reportgen.load_site(write(tmp_path / "b.yml", text)))
    monthly, whole_year = full.resource.monthly_power_kw_m, full.record.covers_year
    expected = {
        "mean_power_kw_m": full.resource.mean_power_kw_m,
        "power_low_kw_m": full.resource.plausible_kw_m[0],
        "power_high_kw_m": full.resource.plausible_kw_m[1],
        "month_ratio": monthly.max() / monthly.min() if cell < 2 else None,
        "cov": full.stability and full.stability.cov,
        "storm_hs_m": full.extremes and full.extremes.storm_hs_m,
        "access_share": full.access and full.access.typical.share,
        "capacity_factor": full.devices["rm3"].capacity_factor,
        "lcoe_per_mwh": full.verdict.lcoe_per_mwh if whole_year else None,
        "cost_is_lower_bound": full.devices["rm3"].reference_model.is_lower_bound,
        "covers_year": cell != 3,
        "outside_design_depth": cell == 0,
    }
    found = {name: getattr(cells, name).item() for name in expected}
    assert {name: None if np.isnan(v) else v for name, v in found.items()} == expected
    assert whole_year == (cell != 3) == (expected["storm_hs_m"] is not None)


def test_the_three_tables_agree_and_leave_out_land(tables):
    table = pd.read_csv(io.BytesIO(tables["screen.csv"]))
    assert [*zip(table.lat, table.lon, strict=True)] == [
        (39, -10), (39, -9.75), (38.5, -10), (38.5, -9.75), (38.5, -9.5),
    ]  # fmt: skip
    assert 45 < table.distance_to_shore_km[0] < 52  # 0.56° of longitude from Ericeira
    assert "frozen" in table.warnings[2] and "frozen" not in table.warnings[0]
    features = json.loads(tables["screen.geojson"])["features"]
    assert features[1]["geometry"]["coordinates"] == [-9.75, 39]
    assert features[3]["properties"]["lcoe_per_mwh"] is None
    with xr.open_dataset(io.BytesIO(tables["screen.nc"]), engine="scipy") as cells:
        assert cells.mean_power_kw_m.values == pytest.approx(table.mean_power_kw_m, rel=1e-9)
        assert cells.lat.attrs["standard_name"] == "latitude"


@pytest.mark.parametrize("layout", ["by time", "by place", "by year", "ice apart", "nodes"])
def test_the_layout_of_the_files_changes_nothing(grid, tables, tmp_path, monkeypatch, layout):
    monkeypatch.setattr(scratch_file, "SLAB_VALUES", 9000)
    monkeypatch.setattr(surveying, "BATCH_VALUES", 30_000)
    if layout == "by year":
        for year, part in grid.groupby("time.year"):
            part.to_netcdf(tmp_path / f"{3000 - year}.nc")
    elif layout == "ice apart":
        finer = grid[["siconc"]].reindex(latitude=[39, 38.75, 38.5], fill_value=1)
        finer.to_netcdf(tmp_path / "a.nc")
        grid.drop_vars("siconc").to_netcdf(tmp_path / "b.nc")
    elif layout == "nodes":
        grid.stack(node=DIMS[1:]).reset_index("node").transpose().to_netcdf(tmp_path / "a.nc")
    else:
        chunks = (7, 2, 3) if layout == "by time" else (grid.sizes["time"], 1, 2)
        grid.to_netcdf(tmp_path / "a.nc", encoding={"swh": {"chunksizes": chunks}})
    assert table_files(screened(tmp_path / "*.nc"))["screen.csv"] == tables["screen.csv"]


def test_two_dask_workers_give_the_same_bytes(path, tables, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(surveying, "BATCH_VALUES", 30_000)
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, processes=False, **options) as cluster:
        assert table_files(screened(path, scheduler=cluster.scheduler_address)) == tables


def test_an_area_may_cross_the_date_line_and_have_holes(tmp_path):
    lat, lon = np.zeros(4), np.array([171.0, -175, -171, 0])
    assert Area((170, -1, -170, 1)).holds(lat, lon).tolist() == [True, True, True, False]
    rings = [
        [[w, -s], [e, -s], [e, s], [w, s], [w, -s]] for w, e, s in ((170, 190, 2), (184, 186, 1))
    ]
    feature = {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": rings}}
    polygons = read_polygons(write(tmp_path / "a.geojson", json.dumps(feature)))
    assert Area(polygons=polygons).holds(lat, lon).tolist() == [True, False, True, False]


def test_a_cell_that_fails_the_checks_is_named_and_a_grid_that_fails_is_refused(grid, tmp_path):
    wrong = grid.copy(deep=True)
    wrong.swh[:, 0, 0] *= 100
    wrong.to_netcdf(tmp_path / "one.nc")
    found = screened(tmp_path / "one.nc")
    assert np.isnan(found.cells.mean_power_kw_m).tolist() == [True, False, False, False, False]
    assert "cannot be used: one.nc: " in found.cells.warnings[0][0]
    wrong.swh[:, 1] *= 100
    wrong.to_netcdf(tmp_path / "most.nc")
    with pytest.raises(reportgen.InputError, match="--settings"):
        screened(tmp_path / "most.nc")


def test_the_command_replaces_only_its_own_files(path, tmp_path):
    command = "screen", path, "-o", tmp_path, "--format", "csv", "-j", "1", "--within-km", "30"
    assert invoke(*command, "--offshore").returncode == 0
    first = files_in(tmp_path)
    assert pd.read_csv(tmp_path / "screen.csv").distance_to_shore_km.max() <= 30
    assert reportgen.load_site(tmp_path / "shortlist.yml").points
    assert invoke(*command, "--offshore").returncode == 0 and files_in(tmp_path) == first
    write(tmp_path / "shortlist.yml", "name: Mine")
    done = invoke(*command)
    assert done.returncode == 1 and "edited since" in done.stderr
    assert files_in(tmp_path) == first | {"shortlist.yml": b"name: Mine"}


def test_a_quote_and_finance_reach_the_cells_and_the_shortlist(path, tmp_path):
    settings = """
        name: Coast
        devices: [pelamis, rm3]
        plant: {units: 3}
        economics:
          quote: {device: pelamis, investment: {Units: 9000000, Cable: 1000000}, upkeep_per_year: 400000}
          losses: {ageing_per_year: 1%}
          finance: {grant: 20%, loan: {share: 60%, rate: 7%, years: 12}, tariffs: [900, 500]}
        scenarios: [{id: dear, name: Dear, economics: {cost_factor: 2}}]
    """
    command = "screen", path, "--settings", write(tmp_path / "coast.yml", settings), "-j", "1"
    command += "-o", tmp_path / "out", "--format", "csv", "--offshore", "--within-km", "30"
    assert "add '--device pelamis'" in " ".join(invoke(*command).stderr.split())
    assert "--device" not in invoke(*command, "--device", "pelamis").stderr
    report = reportgen.assess(reportgen.load_site(tmp_path / "out/shortlist.yml").points[0])
    assert report.verdict.is_quote and report.finance.loan == pytest.approx(4_800_000)
    costs = pd.read_csv(tmp_path / "out/screen.csv").lcoe_per_mwh
    assert (costs / report.verdict.lcoe_per_mwh - 1).abs().min() < 1e-6


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["--box", "1,2,3"], 2, "WEST,SOUTH"),
        (["--box", "0,0,1,1"], 1, "none of its cells"),
        (["--box", "-9.6,38.9,-9.4,39.1"], 1, "has wave heights"),
        (["--device", "rm9"], 1, "neither a file nor"),
        (["--format", "docx"], 2, "not a format"),
        (["absent.nc"], 1, "no such file"),
    ],
)
def test_bad_arguments_are_explained(path, tmp_path, words, status, message):
    done = invoke("screen", path, "-j", "1", *words, cwd=tmp_path)
    assert (done.returncode, files_in(tmp_path)) == (status, {})
    assert message in done.stderr


@pytest.mark.parametrize("lon", [[-180, 0, 180], [0, 180, 360], [0.1, 180.1, 360.1]])
def test_a_meridian_that_closes_a_global_grid_counts_once(grid, tmp_path, lon):
    row = grid.isel(time=slice(40), latitude=[0], longitude=[0, 0, 0])
    row.assign_coords(latitude=[-55.0], longitude=np.array(lon, "f4")).to_netcdf(tmp_path / "a.nc")
    assert (screened(tmp_path / "a.nc").cells.lon % 360).tolist() == pytest.approx(
        np.array(lon[:2]) % 360, abs=1e-4
    )


def test_a_table_with_accents_starts_with_the_mark_that_excel_needs(grid, tmp_path):
    few = grid.isel(time=slice(40), latitude=[0], longitude=[0, 0, 0]).drop_vars("siconc")
    few["swh"] = few["swh"] * np.array([100, 1, 1], "f4")  # the first cell's warning names the file
    few.assign_coords(longitude=LON).to_netcdf(tmp_path / "Baía.nc")
    table = table_files(screened(tmp_path / "Baía.nc"))["screen.csv"]
    assert table.startswith(b"\xef\xbb\xbflat,") and "Baía".encode() in table


@pytest.mark.parametrize("read", [read_polygons, read_coastline])
def test_an_area_and_a_coastline_have_one_limit(tmp_path, monkeypatch, read):
    monkeypatch.setattr(limits, "JSON_BYTES", 10)
    with pytest.raises(reportgen.InputError, match=r"over the limit .* simplify it"):
        read(write(tmp_path / "a.geojson", '{"type": "Polygon"}'))
