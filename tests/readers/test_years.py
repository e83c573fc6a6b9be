"""`years` keeps the same rows on every route through a series."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import reportgen
from helpers import SEA_STATE, assess_text, chapter_text, invoke, read, sea, write
from reportgen.analysis.coast.region import map_power
from reportgen.errors import InputError
from reportgen.readers.grids.many_points import open_shared
from reportgen.readers.inputs import read_reference, read_region, read_waves
from reportgen.screening.area import Area
from reportgen.screening.settings import shared_settings
from reportgen.screening.survey import survey

TABLE = "Hs/Te,4-6,6-8,8-10\n0-1,300,500,200\n1-2,200,1500,1400\n2-3,0,500,1200\n"


@pytest.fixture
def series(tmp_path):
    """The 1,461 days of 2001 to 2004."""
    sea(4, 24).to_csv(tmp_path / "a.csv", index=False)
    return tmp_path / "a.csv"


def test_both_years_are_included_and_the_rest_is_accounted_for(series):
    text = "name: A\ndevices: [rm3]\nwaves: {series: a.csv, years: [2002, 2003]}"
    results = assess_text(series.parent, text)
    record = results.to_dict()["record"]
    assert (record["start"][:10], record["end"][:10]) == ("2002-01-01", "2003-12-31")
    assert (record["count"], record["dropped"]) == (730, {"outside the years asked for": 731})
    assert "Only the years 2002 to 2003 are used" in chapter_text(results, "data")
    assert not read(series, years=[1990, 2030]).dropped


def test_a_reference_has_its_own_years(series):
    text = "name: A\nwaves: {series: a.csv}\nreference: {series: a.csv, years: [2004, 2004]}"
    site = reportgen.load_site(write(series.with_name("a.yml"), text))
    assert (len(read_waves(site).time), len(read_reference(site).time)) == (1461, 366)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("waves: {series: a.csv, years: [2003, 2002]}", r"after the last. Write \[2002, 2003\]"),
        ("waves: {series: a.csv, years: 2002}", "give the first and the last year"),
        ("waves: {series: a.csv, years: 2002-2003}", "give the first and the last year"),
        ("waves: {series: a.csv, years: [2001, 2002, 2003]}", "give the first and the last year"),
        ("waves: {series: a.csv, years: [1990, 2000]}", "from 2001 to 2004, so 'waves.years"),
        (
            "waves: {series: a.csv}\nreference: {series: a.csv, years: [2005, 2006]}",
            "'reference.years: .2005, 2006.' leaves no row",
        ),
        ("waves: {scatter: a.csv, years: [2001, 2002]}", "only a time series has years"),
        (SEA_STATE.partition("\n")[2] + "  years: [2001, 2002]", "only a time series has years"),
    ],
)
def test_years_that_cannot_be_used_are_refused(series, text, message):
    with pytest.raises(InputError, match=message):
        assess_text(series.parent, f"name: A\n{text}")


def test_inspect_takes_the_years(series):
    setting = "--set", "years: [2002, 2003]"
    assert "730" in invoke("inspect", series, *setting).stdout
    table = write(series.with_name("t.csv"), TABLE)
    assert "only a time series has years" in invoke("inspect", table, *setting).stderr


def test_points_the_map_and_a_screen_keep_the_same_years(tmp_path):
    """The sea is 2 m high in 2002 and 1 m otherwise. A file of ice freezes January of 2003."""
    time = pd.date_range("2001", "2004", freq="D", inclusive="left")
    dims = ("time", "latitude", "longitude")
    hs = np.where(time.year == 2002, 2.0, 1.0)[:, None, None] * np.ones((2, 2))
    te = 10 + 0 * hs + np.resize([0.01, -0.01], len(time))[:, None, None]
    ice = 0 * hs + ((time.year == 2003) & (time.month == 1))[:, None, None]
    axes = {"time": time, "latitude": [60.0, 61], "longitude": [-3.0, -2]}
    grid = xr.Dataset({"swh": (dims, hs), "mwp": (dims, te)}, axes)
    grid.sel(time="2001").to_netcdf(tmp_path / "early.nc")
    grid.sel(time=slice("2002", None)).to_netcdf(tmp_path / "late.nc")
    xr.Dataset({"siconc": (dims, ice)}, axes).to_netcdf(tmp_path / "ice.nc")
    text = "name: Coast\nwaves: {series: '*.nc', years: [2002, 2002]}\n"
    settings = shared_settings([str(tmp_path / "*.nc")], write(tmp_path / "s.yml", text), "rm3")
    text += "points: [{id: a, position: {lat: 61, lon: -2}}, {id: b, position: {lat: 60, lon: -3}}]"
    site = reportgen.load_site(write(tmp_path / "coast.yml", text))
    with open_shared(site.points, [site]) as shared:
        maps = [map_power(blocks, site) for blocks in (read_region(site), shared.blocks(site))]
        records = [read_waves(site.points[0]), shared.record(site.points[0])]
    assert [record.values["hs"].tolist() for record in records] == [[2.0] * 365] * 2
    powers = [*survey(*settings, Area()).cells.mean_power_kw_m, *(m.least_kw_m for m in maps)]
    assert powers == pytest.approx([4 * 4.906] * 6, rel=1e-3)
