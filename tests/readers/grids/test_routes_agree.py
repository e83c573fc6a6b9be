"""A point, many points, the map and a screen find the same power in an awkward grid."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import reportgen
from helpers import write
from reportgen.analysis.coast.region import map_power
from reportgen.analysis.ratios import conversion_for
from reportgen.readers.grids import region_blocks
from reportgen.readers.grids.many_points import open_shared
from reportgen.readers.inputs import read_region, read_waves
from reportgen.screening.area import Area
from reportgen.screening.settings import shared_settings
from reportgen.screening.survey import survey
from reportgen.waves.states import sea_states

DIMS = ("time", "latitude", "longitude")
TIME = pd.date_range("2021-04-01", "2021-04-30 18:00", freq="6h")
# Heights of 1 m and 3 m in turn, at 10 s: 1025 × 9.81² / 64π × (1 + 9) / 2 × 10 W/m.
POWER = 24.53
CALM = POWER * 0.8  # with ice for 6 days of the 30


def sea():
    """Six cells. The one at 61° N, 1° W is land, and those at 60° N have half the height."""
    hs = np.tile([1.0, 3], 60)[:, None, None] * [[0.5, 0.5, 0.5], [1, 1, np.nan]]
    variables = {"swh": (DIMS, hs, {"units": "m"}), "mwp": (DIMS, 10 + 0 * hs, {"units": "s"})}
    return xr.Dataset(variables, {"time": TIME, "latitude": [60.0, 61], "longitude": [-3.0, -2, -1]})  # fmt: skip


def spoiled(name="swh", value=6.0, **attrs):
    """With a wrong value at the northern cells from the 7th to the 12th."""
    grid = sea()
    grid[name][24:48, 1, :2] = value
    grid[name].attrs |= attrs
    return grid


def marks(inside, outside, **attrs):
    values = np.full((120, 2, 3), outside)
    values[24:48, 1, :2] = inside
    return DIMS, values, attrs


def flagged(name="swh", **attrs):
    return spoiled(name).assign({f"{name}_qc": marks(4, 1, **attrs)})


def daily_ice():
    """On a grid of its own. It is nearest to the land too."""
    cover = np.zeros((30, 2, 2))
    cover[6:12, 1] = 90
    axes = {"time": TIME[::4] + pd.Timedelta("9h"), "latitude": [60.1, 60.9], "longitude": [-2.6, -1.4]}  # fmt: skip
    return xr.Dataset({"siconc": (DIMS, cover, {"units": "%"})}, axes)


def forecast(grid, hours):
    return grid.assign_coords(step=("time", np.full(120, hours), {"units": "hours"}))


def releases():
    preliminary = sea().where(sea().time >= TIME[60], 1.1 * sea())
    return xr.concat([preliminary, sea().where(sea().time < TIME[60])], pd.Index([5, 1], name="expver"))  # fmt: skip


def centimetres(grid, **attrs):
    return grid.assign(swh=(DIMS, (100 * grid.swh.values).round(), attrs))


WORDS = {"flag_values": [1, 4], "flag_meanings": "ok sensor_fault"}
ICE = {"flag_values": [0, 2], "flag_meanings": "open_water sea_ice"}
CASES = {  # the files, the settings, and the power at 61° N, 2° W
    "flags": ([flagged()], "", POWER),
    "flagged periods": ([flagged("mwp", **WORDS)], "", POWER),
    "a flag for each time": ([spoiled().assign(TIME_QC=("time", marks(4, 1)[1][:, 1, 0]))], "", POWER),
    "the user's flags": ([spoiled().assign(swh_qc=marks(2, 1))], "good_flags: ['1']", POWER),
    "the user's flag": ([spoiled().assign(grade=marks(4, 1))], "columns: {flag: grade}", POWER),
    "an empty height": ([sea().rename(swh="hs", mwp="te").assign(VHM0=sea().swh * np.nan)], "", POWER),
    "periods that would break": ([sea().assign(mwp=sea().mwp.where(~sea().time.isin(TIME[40:46]), 1.2))], "", POWER),
    "a valid range": ([spoiled(valid_max=5.0)], "", POWER),
    "a fill value": ([spoiled(value=9.99)], "", POWER),
    "centimetres": ([centimetres(spoiled(value=9.99), units="cm")], "", POWER),
    "the user's unit": ([centimetres(sea())], "units: {hs: cm}", POWER),
    "the user's columns": ([spoiled().assign(a=sea().swh, b=sea().mwp)], "columns: {hs: a, te: b}", POWER),
    "a depth axis": ([sea().expand_dims(DEPTH=[0.0], axis=1)], "", POWER),
    "releases": ([releases()], "", POWER),
    "an empty period": ([sea().assign(mwp=sea().mwp * np.nan, pp1d=sea().mwp / 0.8)], "", POWER),
    "periods apart": ([sea()[["mwp"]], sea()[["swh"]]], "", POWER),
    "a repeated time": ([sea().isel(time=[*range(120), *range(0, 40, 2)])], "", POWER),
    "a file that fills a gap": ([spoiled(value=np.nan).isel(time=slice(0, 60)), sea().isel(time=slice(23, None))], "", POWER),
    "a later forecast": ([forecast(spoiled(), 24), forecast(sea(), 6)], "", POWER),
    "traces under ice": ([spoiled(value=0.005).assign(siconc=marks(0.9, 0.0))], "", CALM),
    "ice as a flag": ([spoiled(value=np.nan).assign(swh_flag=marks(2, 0, **ICE))], "", CALM),
    "ice apart": ([spoiled(value=np.nan), daily_ice()], "", CALM),
    "no rows under ice": ([sea().drop_isel(time=range(24, 48)), daily_ice()], "", CALM),
    "flags under ice": ([flagged(), daily_ice()], "", CALM),
}  # fmt: skip


def coast(folder, files, settings):
    for number, dataset in enumerate(files):
        dataset.to_netcdf(folder / f"{number}.nc")
    text = f"name: Coast\nphysics: {{te_over_tp: 0.8}}\nwaves: {{series: '*.nc', {settings}}}\n"
    write(folder / "screen.yml", text)
    text += "points: [{id: a, position: {lat: 61, lon: -2}}, {id: b, position: {lat: 60, lon: -1}}]"
    return reportgen.load_site(write(folder / "coast.yml", text))


def mean_power(site, record):
    states = sea_states(record, conversion_for(site, record, None))
    return states.weight @ states.power


@pytest.mark.parametrize("case", CASES)
def test_every_route_gives_the_power_worked_out_by_hand(tmp_path, monkeypatch, case):
    monkeypatch.setattr(region_blocks, "BLOCK_VALUES", 6 * 50)
    files, settings, power = CASES[case]
    site = coast(tmp_path, files, settings)
    with open_shared(site.points, [site]) as grid:
        maps = [map_power(blocks, site) for blocks in (read_region(site), grid.blocks(site))]
        shared = [grid.record(point) for point in site.points]
    cells = survey(*shared_settings([str(tmp_path / "*.nc")], tmp_path / "screen.yml", "rm3"), Area((-2, 61, -1, 61))).cells  # fmt: skip
    found = [mean_power(site, read_waves(site.points[0])), mean_power(site, shared[0])]
    found += [cells.mean_power_kw_m.item(), *(one.annual_kw_m[1, 1] for one in maps)]
    assert found == pytest.approx([power] * 5, rel=1e-3)
    assert found == pytest.approx([found[0]] * 5, rel=1e-12)
    for one in maps:
        assert one.annual_kw_m[0, 2] == pytest.approx(mean_power(site, shared[1]), rel=1e-12)
        assert np.isnan(one.annual_kw_m[1, 2])


def test_the_map_takes_the_time_zone_of_the_site_file(tmp_path):
    site = coast(tmp_path, [sea()], "timezone: '+10'")
    (block,) = read_region(site)
    assert block.time[0] == np.datetime64("2021-03-31T14:00")
