"""Records that tell more than one direction, at a spot from which land hides the southern half."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy.stats import norm

from helpers import assess_text, chapter_text, read, study_of, write
from reportgen.analysis.shelter.row_ratios import Directions, has_directions, row_ratios
from reportgen.waves import rays
from reportgen.waves.sectors import sector_columns, sector_shares
from reportgen.waves.spectra import Spectra
from reportgen.waves.surroundings import BEARINGS_DEG, REACH_M
from reportgen.waves.transfer import Transfer

HALF = Transfer.of(rays.straight(np.where(abs(BEARINGS_DEG - 180) < 90, 500, REACH_M)))
DEEP, TIME = (None, None), pd.date_range("2020", periods=3, freq="3h")
HZ, DEGREES = np.array([1 / 16, 1 / 12, 1 / 9, 1 / 6, 1 / 3]), np.arange(0, 360, 10.0)


def states(**columns):
    return study_of(pd.DataFrame({"time": TIME, "hs": 5.0, "te": 9.84, **columns})).states


CROSSING = {
    "swell_hs": 4.0, "swell_te": 12.0, "swell_direction": 180.0,
    "sea_hs": 3.0, "sea_te": 6.0, "sea_direction": 0.0,
}  # fmt: skip


@pytest.mark.parametrize("total", [{"direction": 180.0}, {}], ids=["beside a direction", "alone"])
def test_only_the_wind_sea_of_two_crossing_seas_arrives(total):
    """It has 9 of the 25 m², and 54 of the 246 m²s that make the power."""
    crossing = states(**CROSSING, **total)
    found = row_ratios(crossing, HALF, DEEP)
    assert has_directions(crossing)
    assert np.array(found[:3])[:, 0] == pytest.approx([3 / 5, 6 / 9.84, 54 / 246], abs=0.002)


def test_a_part_is_spread_by_25_degrees_and_a_row_without_its_parts_by_35():
    one = states(direction=45.0, swell_hs=[5, np.nan, 5], swell_te=9.84, swell_direction=[45, 45, np.nan])  # fmt: skip
    assert row_ratios(one, HALF, DEEP).power == pytest.approx([norm.cdf(45 / 25), 0.887, 0.887], abs=0.007)  # fmt: skip


def test_parts_keep_their_direction_at_the_plant():
    """Equal seas from 10° and 30° pass clear of the land, and together come from 20°."""
    parts = states(**CROSSING | {"swell_hs": 12.5**0.5, "sea_hs": 12.5**0.5, "swell_direction": 10.0, "sea_direction": 30.0})  # fmt: skip
    assert Directions.of(parts).mean_deg == pytest.approx(20)
    assert row_ratios(parts, HALF, DEEP).direction_deg == pytest.approx(20, abs=1)


@pytest.mark.parametrize(("sea_hs", "is_parted"), [(1.5, True), (1.7, False)])
def test_parts_are_used_if_nine_tenths_of_their_variance_has_a_direction(sea_hs, is_parted):
    """A wind sea of 1.58 m has a tenth of the 25 m²."""
    heights = {"sea_hs": sea_hs, "swell_hs": (25 - sea_hs**2) ** 0.5, "sea_direction": np.nan}
    assert Directions.of(states(**CROSSING | heights)).rows["partitions"].all() == is_parted


def of_sectors(spectra, transfer=HALF, depths=DEEP):
    return transfer.of_spectra(sector_shares(sector_columns(spectra)), depths)


def test_a_model_s_sectors_are_carried_as_they_are():
    """The same two seas. Of a third, in the sector from 85° to 95°, half is hidden."""
    table = np.zeros((2, len(HZ), len(DEGREES)))
    table[0, 1, 18], table[0, 3, 0], table[1, 2, 9] = 16, 9, 1
    found = of_sectors(Spectra(HZ, table.sum(axis=2), np.ones(5), sector_deg=DEGREES, sector_density=table))  # fmt: skip
    assert pytest.approx(np.array([[3 / 5, 6 / 9.84, 54 / 246], [0.5**0.5, 1, 0.5]])) == np.array(found[:3]).T  # fmt: skip


def test_sectors_shoal_as_their_own_period_does():
    """At 9 s the group velocity is 7.03 m/s in deep water, and 7.70 m/s in 10 m."""
    table = np.zeros((1, len(HZ), len(DEGREES)))
    table[0, 2, 0] = 1
    found = of_sectors(Spectra(HZ, table.sum(axis=2), sector_deg=DEGREES, sector_density=table), depths=(None, 10))  # fmt: skip
    assert (found.hs[0] ** 2, found.power[0]) == pytest.approx((7.03 / 7.70, 1), abs=0.004)


def buoy(first, second):
    moments = (None if c is None else np.full((1, len(HZ)), c, complex) for c in (first, second))
    return Spectra(HZ, np.ones((1, len(HZ))), None, *moments)


def test_a_buoy_s_moments_tell_two_opposed_seas_from_one_broad_one():
    """Seven tenths come from the north and three from the south, or all along the coast."""
    assert of_sectors(buoy(0.39, 0.95)).power == pytest.approx(0.7, abs=0.02)
    assert of_sectors(buoy(0.97j, -0.9)).power == pytest.approx(0.5, abs=0.001)


def test_one_moment_gives_the_usual_spread_and_none_gives_nothing():
    r1 = 1 - np.radians(35) ** 2 / 2
    assert of_sectors(buoy(r1 * np.exp(1j * np.pi / 4), None)).power == pytest.approx(0.887, abs=0.003)  # fmt: skip
    assert np.isnan(of_sectors(buoy(np.nan, None)).power)
    assert sector_columns(buoy(None, None)) == {}


def test_a_site_with_a_plant_keeps_and_uses_its_file_s_spectra(tmp_path):
    """A narrow swell passes 30° clear of the land. The assumed spread would lose a fifth of it."""
    table = np.zeros((len(TIME), len(HZ), len(DEGREES)))
    table[:, 1:3, 6] = np.array([0.5, 0.6, 0.7])[:, None]
    coordinates = {"time": TIME, "freq": HZ, "dir": DEGREES}
    xr.DataArray(table, coordinates, name="efth", attrs={"units": "m2 s degree-1"}).to_netcdf(tmp_path / "a.nc")  # fmt: skip
    write(tmp_path / "land.json", '{"type": "Polygon", "coordinates": [[[-4, 0], [4, 0], [0, -1], [-4, 0]]]}')  # fmt: skip
    found = assess_text(
        tmp_path,
        "name: Bay\nwaves: {series: a.nc}\ndevices: [rm3]\nshelter: {coastline: land.json}\n"
        "plant: {position: {lat: 0.009, lon: 0}}",
    )
    assert (found.at_plant.share, found.at_plant.spread_from) == (pytest.approx(1), "spectra")
    assert "own directional spectra" in chapter_text(found, "at_plant")
    assert sector_shares(read(tmp_path / "a.nc").values) is None  # which would only cost memory
