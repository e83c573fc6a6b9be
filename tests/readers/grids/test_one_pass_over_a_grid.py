"""Places that are read together get the records that each gets alone."""

import json
import zipfile
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import reportgen
from helpers import write
from reportgen.analysis.coast.region import map_power
from reportgen.caching import codec
from reportgen.caching.store import Store
from reportgen.pipeline.assessment import assess_group
from reportgen.readers.grids import cell_reader, many_points
from reportgen.readers.inputs import read_region, read_waves

PLACES = [(10.0, 20.0), (10.6, 21.4), (11.5, 22.5), (12.4, 20.1)]  # the first is on land
LAYOUTS = {
    "plain": {},
    "by time": {"chunksizes": (7, 6, 8), "zlib": True},
    "by place": {"chunksizes": (60, 2, 3), "dtype": "i2", "scale_factor": 0.01, "_FillValue": -1},
}


def coast(folder, layout="plain", order=("time", "lat", "lon"), file="grid.nc", times=60):
    random = np.random.default_rng(0)
    hs, tp = random.uniform([1, 7], [3, 12], (times, 6, 8, 2)).astype("f4").transpose(3, 0, 1, 2)
    hs[:, 0, 0] = hs[:5, 3, 5] = np.nan
    axes = {
        "time": pd.date_range("2020", periods=times, freq="3h"),
        "lat": 10 + np.arange(6) / 2,
        "lon": 20 + np.arange(8) / 2,
    }
    grid = xr.Dataset({"swh": (tuple(axes), hs), "pp1d": (tuple(axes), tp)}, axes)
    encoding = dict.fromkeys(grid, LAYOUTS[layout])
    grid.transpose(*order).to_netcdf(folder / "grid.nc", encoding=encoding)
    with zipfile.ZipFile(folder / "grid.zip", "w") as archive:
        archive.write(folder / "grid.nc", "grid.nc")
    points = "".join(f"  - {{id: p{n}, position: {{lat: {y}, lon: {x}}}}}\n" for n, (y, x) in enumerate(PLACES))  # fmt: skip
    text = f"name: Coast\ndevices: [rm3]\nwaves: {{series: {file}}}\npoints:\n{points}"
    return reportgen.load_site(write(folder / "coast.yml", text))


@pytest.mark.parametrize(
    ("options", "room"),
    [
        ({"layout": "by time"}, 2**20),
        ({"layout": "by place", "file": "grid.zip"}, 2**20),
        ({"order": ("lon", "time", "lat")}, 2**20),
        ({}, 1000),  # for the nearest cells only, so that the sea beside the land is not held
    ],
)
def test_records_and_notes_are_those_read_alone(tmp_path, monkeypatch, options, room):
    monkeypatch.setattr(cell_reader, "MOST_BYTES", room)
    monkeypatch.setattr(cell_reader, "TILE_VALUES", 700)
    site = coast(tmp_path, **options)
    with many_points.open_shared(site.points, [site]) as grid:
        shared = [grid.record(point) for point in site.points]
    alone = [read_waves(point) for point in site.points]
    assert codec.encode(shared, site) == codec.encode(alone, site)


def test_the_calls_of_release_0_2_0_give_the_same_record_and_map(tmp_path):
    from reportgen.caching import together
    from reportgen.readers.grids import held_cells, sharing

    site = coast(tmp_path)
    alone = codec.encode([read_waves(site.points[1]), map_power(read_region(site), site)], site)
    with ExitStack() as stack, together.opened(site.points, [site]) as opened:
        own = sharing.Sharing(stack, PLACES)
        for grid in (opened, together.Grid(own)):
            with own.in_use():
                found = [grid.record(site.points[1]), grid.region(Store(site))]
            assert codec.encode(found, site) == alone
        dataset = own.once("grid", lambda: xr.open_dataset(tmp_path / "grid.nc"))
        assert own.once("grid", None) is dataset
        assert held_cells.holding(dataset, own).identical(dataset)
    assert sharing.current() is None


def test_a_build_takes_each_value_from_the_file_once(tmp_path, monkeypatch):
    from xarray.backends.netCDF4_ import NetCDF4ArrayWrapper

    site, taken, get = coast(tmp_path), [], NetCDF4ArrayWrapper.__getitem__

    def counted(self, key):
        values = get(self, key)
        taken.extend([np.size(values)] if self.variable_name == "swh" else [])
        return values

    with monkeypatch.context() as patch:
        patch.setattr(NetCDF4ArrayWrapper, "__getitem__", counted)
        assert reportgen.build(site.path, tmp_path / "out", formats="json").ok
    assert taken == [60 * 6 * 8]

    def results(page):
        return json.loads(Path(tmp_path, "out/coast", page, "results.json").read_bytes())

    group = assess_group(site, [results(point.id) for point in site.points])
    assert group.region is not None
    assert results("") == json.loads(json.dumps(group.to_dict()))


def test_a_place_off_the_grid_gets_its_own_error(tmp_path):
    path = coast(tmp_path).path
    path.write_text(path.read_text().replace("lat: 12.4", "lat: 42.4"))
    with pytest.raises(reportgen.InputError) as alone:
        read_waves(reportgen.load_site(path).points[3])
    built = reportgen.build(path, tmp_path / "out", formats="json")
    assert built.failed == {"coast/p3": str(alone.value)}


def test_a_map_that_was_made_apart_from_the_records_is_kept(tmp_path, monkeypatch):
    monkeypatch.delenv("REPORTGEN_CACHE")
    path = coast(tmp_path).path
    text = path.read_text().partition("  - {id: p1")[0]

    def build(more):
        assert reportgen.build(write(path, text + more), tmp_path / "out", formats="json").built
        return json.loads((tmp_path / "out/coast/results.json").read_bytes())["region"]

    first = build("")
    monkeypatch.setattr(xr, "open_dataset", None)
    assert build("notes: {summary: Later.}") == first is not None
