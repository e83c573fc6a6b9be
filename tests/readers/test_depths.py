"""Depth grids in every format, of a made-up island whose depths follow from a formula."""

import gzip

import numpy as np
import pytest
import xarray as xr

from reportgen import limits
from reportgen.errors import InputError
from reportgen.readers.depths.any_format import read_grid
from reportgen.waves.shoreline import Box, Shoreline

STEP = 0.01
OFFSETS = np.arange(-30, 31) * STEP
# North, south, east and west of the middle. The island is not symmetrical, so a flip shows.
NORTH, EAST = np.array([0.255, -0.205, 0, 0]), np.array([0, 0, 0.205, -0.205])
DEPTHS = [55, 205, 105, 105]


def depth(north, east):
    """The land is from 0° to 0.2° north and 0.1° each way, and the bed falls 1,000 m a degree."""
    return 1000 * (np.maximum(np.abs(north - 0.1), np.abs(east)) - 0.1)


BED = depth(OFFSETS[:, None], OFFSETS).round(1)


def read(path, lat=20, lon=-30):
    ring = np.array([[-1, 0], [1, 0], [1, 2], [-1, 2], [-1, 0]]) / 10 + [lon, lat]
    return read_grid(path, Box.around(lat - 0.05, lon, 0), Shoreline.of([ring], [1]))


def check(path, lat=20, lon=-30, within=0.1):
    assert read(path, lat, lon).at(lat + NORTH, lon + EAST) == pytest.approx(DEPTHS, abs=within)


def netcdf(folder, values=-BED, lat=20 + OFFSETS, lon=OFFSETS - 30, name="elevation", **attrs):
    grid = xr.DataArray(values, {"lat": lat, "lon": lon}, name=name, attrs=attrs)
    grid.to_netcdf(folder / "d.nc")
    return folder / "d.nc"


def text(folder, content, name="d.txt"):
    (folder / name).write_text(content)
    return folder / name


def rows(pattern, sign=-1):
    nodes = np.ndenumerate(sign * BED)
    return "".join(
        pattern.format(y=20 + OFFSETS[j], x=OFFSETS[i] - 30, z=z) + "\n" for (j, i), z in nodes
    )


def esri(header="xllcorner -30.305\nyllcorner 19.695", values=-BED):
    body = "\n".join(" ".join(map(str, row)) for row in values[::-1])
    return f"ncols 61\nNROWS 61\n{header}\ncellsize 0.01\nNODATA_value -999\n{body}\n"


@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"values": -BED[::-1], "lat": 20 + OFFSETS[::-1]},
        {"lon": 330 + OFFSETS},
        {"values": BED, "name": "depth"},
        {"values": -BED / 0.3048, "name": "z", "units": "feet"},
        {"values": np.where(BED > 0, -BED, 32767)},
        {"values": np.where(BED > 0, BED, -9999), "name": "bathymetry"},
    ],
    ids=["GEBCO", "north first", "0-360", "positive down", "feet", "a fill", "an undeclared fill"],
)
def test_netcdf(tmp_path, layout):
    check(netcdf(tmp_path, **layout))


def test_rows_that_are_unevenly_spaced(tmp_path):
    north = OFFSETS + 0.3 * OFFSETS**2
    check(netcdf(tmp_path, -depth(north[:, None], OFFSETS), 20 + north), within=1)


@pytest.mark.parametrize(("first", "middle"), [(-180, 180), (0, 0), (-180, -179.9)])
def test_only_the_needed_box_is_taken_of_a_grid_round_the_world(tmp_path, first, middle):
    lon = first + np.arange(36001) * STEP
    values = -np.minimum(depth(OFFSETS[:, None], (lon - middle + 180) % 360 - 180), 4000)
    check(path := netcdf(tmp_path, values.astype("f4"), lon=lon), lon=middle)
    assert read(path, lon=middle).depth_m.shape[1] < 600  # 300 km each way is 2.9°


def test_a_grid_with_too_many_nodes_is_thinned(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "DEPTH_NODES", 40)
    check(path := netcdf(tmp_path))
    assert read(path).cell_m == pytest.approx(2224, abs=1)


def test_gmt_s_first_format(tmp_path):
    ranges = {"x_range": [-30.3, -29.7], "y_range": [19.7, 20.3], "dimension": [61, 61]}
    variables = {name: ("side", ends) for name, ends in ranges.items()}
    xr.Dataset(variables | {"z": ("xysize", -BED[::-1].ravel())}).to_netcdf(tmp_path / "d.grd")
    check(tmp_path / "d.grd")


@pytest.mark.parametrize(
    "content",
    [
        esri(),
        esri("xllcenter -30.3\nyllcenter 19.7"),
        esri(values=np.where(BED > 0, BED, -999)).replace(".", ","),
        rows("{x:.2f} {y:.2f} {z}"),
        rows("{y:.2f},{x:.2f},{z}", 1),
        rows("{z}\t{x:.2f}\t{y:.2f}"),
        "Survey\nDepth (m);Lat;Lon\n" + rows("{z};{y:.2f};{x:.2f}", 1).replace(".", ","),
        "x,y,depth_ft\n" + rows("{x:.2f},{y:.2f},{z}", 1 / 0.3048),
        "".join(row for row in rows("{x:.2f} {y:.2f} {z}").splitlines(True) if " -" in row),
    ],
    ids=["corner", "centre", "commas", "xyz", "yxz", "zxy", "header", "feet", "sea only"],
)
def test_text(tmp_path, content):
    check(text(tmp_path, content))


def test_scattered_soundings_in_an_archive(tmp_path):
    north, east = np.random.default_rng(1).uniform(-0.3, 0.3, (2, 4000))
    table = np.column_stack([east - 30, north + 20, depth(north, east)])
    with gzip.open(tmp_path / "d.xyz.gz", "wt") as file:
        np.savetxt(file, table[table[:, 2] > 0], "%.6f")
    check(tmp_path / "d.xyz.gz")
    assert np.isnan(read(tmp_path / "d.xyz.gz").at(20.1, -30))


def test_soundings_at_rounded_positions_are_not_a_grid_full_of_holes(tmp_path):
    north, east = np.random.default_rng(1).uniform(-0.3, 0.3, (2, 6000)).round(2) + 0.0
    north, east = north + 0.005 * (np.arange(6000) % 2), east + 0.002 * (np.arange(6000) % 5)
    table = np.column_stack([east - 30, north + 20, depth(north, east)])
    np.savetxt(tmp_path / "d.xyz", table, "%.3f")
    check(tmp_path / "d.xyz")


@pytest.mark.parametrize("mark", [-999, 999.9])
def test_an_undeclared_mark_that_could_be_a_depth(tmp_path, mark):
    values = -BED
    values[:3, :3], values[-1] = mark, mark + 1  # real depths like it lie elsewhere
    check(path := netcdf(tmp_path, values))
    assert np.isnan(read(path).at(19.71, -30.29))


def test_a_real_depth_of_999_m_is_kept(tmp_path):
    values = np.where(BED > 0, -BED - 899, 5)  # 100 m becomes 999 m, and 110 m becomes 1,009 m
    assert read(netcdf(tmp_path, values)).at(19.9, -30) == pytest.approx(999, abs=0.1)


def geotiff(folder, values, transform, crs):
    import rasterio

    shape = {"height": len(values), "width": len(values[0]), "count": 1, "dtype": values.dtype}
    place = {"crs": crs, "transform": rasterio.Affine(*transform)}
    with rasterio.open(folder / "d.tif", "w", **shape, **place, nodata=77) as file:
        file.write(values, 1)
    return folder / "d.tif"


def test_geotiff_with_oblong_cells(tmp_path, monkeypatch):
    pytest.importorskip("rasterio")
    values = np.where(BED > 0, -BED, 77)[::-1, ::2]
    check(path := geotiff(tmp_path, values, (0.02, 0, -30.31, 0, -0.01, 20.305), "EPSG:4326"))
    monkeypatch.setattr(limits, "DEPTH_NODES", 40)
    check(path)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match="damaged"):
        read(path)


@pytest.mark.parametrize("lon", [-30, 180])
def test_a_projected_geotiff_is_converted(tmp_path, lon):
    """On a sphere's Mercator, x = R λ and y = R ln tan(45° + φ/2)."""
    pytest.importorskip("rasterio")
    radius, crs = 6378137, f"+proj=merc +R=6378137 +lon_0={lon}"
    top, steps = radius * np.log(np.tan(np.radians(45 + 20.3 / 2))), 500 * (np.arange(140) + 0.5)
    lat = np.degrees(2 * np.arctan(np.exp((top - steps) / radius))) - 90
    values = -depth(lat[:, None] - 20, np.degrees((steps - 35_000) / radius))
    check(geotiff(tmp_path, values, (500, 0, -35_000, 0, -500, top), crs), lon=lon, within=0.5)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda f: netcdf(f, BED), "says that its values are heights"),
        (lambda f: netcdf(f, -BED[::-1]), "does not fit the coastline"),
        (lambda f: netcdf(f, lon=OFFSETS - 29.9), "does not fit the coastline"),
        (lambda f: netcdf(f, np.abs(BED), name="z"), "sea on 100% of the land"),
        (lambda f: netcdf(f, lon=OFFSETS + 30), r"29.700° E .* south and west are negative"),
        (lambda f: netcdf(f, -100 * BED), "deeper than any sea"),
        (lambda f: netcdf(f, name="sst"), "no variable is a map of depths.* sst"),
        (lambda f: netcdf(f, units="degC"), "no unit of depth"),
        (lambda f: netcdf(f, lat=2e6 + 1e5 * OFFSETS), "are projected"),
        (lambda f: text(f, esri("xllcorner 500000\nyllcorner 2200000")), "are projected"),
        (lambda f: text(f, esri()[:-301]), "cut short"),
        (lambda f: text(f, esri("xllcorner -30.3")), "no number for 'yllcorner'"),
        (lambda f: text(f, esri().replace("-200.0", "x", 1)), "d.txt:7: 'x' is not a number"),
        (lambda f: text(f, "500000 2200000 5\n500100 2200100 6\n"), "are projected"),
        (lambda f: text(f, rows("1 {x} {y} {z}")), "four columns"),
        (lambda f: text(f, "time,hs\n2001-01-01,2\n"), "no depth grid"),
    ],
)
def test_a_wrong_grid_is_refused_with_the_cause(tmp_path, make, cause):
    with pytest.raises(InputError, match=cause):
        read(make(tmp_path))
