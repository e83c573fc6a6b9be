"""Spectra that wavespectra parses. `made_up_spectra` sets out what each file holds."""

import gzip
import sys

import made_up_spectra as made_up
import numpy as np
import pandas as pd
import pytest
import xarray as xr

from helpers import read, write
from reportgen import InputError

pytest.importorskip("wavespectra")
POSITIONS = {"SWAN": (17, -25.5), "WAVEWATCH III": (17, -125.5), "Octopus": (17, -25.5), "Obscape": (17, -25.5)}  # fmt: skip


@pytest.mark.parametrize("name", made_up.FILES)
def test_each_format_gives_its_period_direction_and_position(tmp_path, name):
    record = read(*(write(tmp_path / file, text) for file, text in made_up.FILES[name].items()))
    assert record.format == name
    assert record.values["te"] == pytest.approx([10, 10])
    assert record.values["direction"] == pytest.approx([270, 270], abs=0.01)
    assert record.values["power"] == pytest.approx([4.906, 19.62], rel=1e-3)
    assert record.position == POSITIONS.get(name.removesuffix(" spectra"))
    assert record.measured == (len(made_up.FILES[name]) > 1)


@pytest.mark.parametrize(
    "options", [{"directions": ("CDIR", (270, 180, 90, 0))}, {"energy": True}], ids=["Cartesian", "joules"]
)  # fmt: skip
def test_swan_s_other_conventions(tmp_path, options):
    record = read(write(tmp_path / "a.sp2", made_up.swan(**options)))
    assert (record.values["hs"][0], record.values["direction"][0]) == pytest.approx((1, 270))


def test_a_position_or_a_number_picks_one_of_swan_s_places(tmp_path):
    path = write(tmp_path / "a.sp2", made_up.swan(("-25.5 17.0", "-25.5 17.5")))
    assert read(path, position=(17.4, -25.5)).values["hs"] == pytest.approx([3, 6])
    assert read(path, station="1").values["hs"] == pytest.approx([1, 2])
    with pytest.raises(InputError, match="2 stations"):
        read(path)


def test_swan_s_metres_are_not_taken_for_degrees(tmp_path):
    path = write(tmp_path / "a.sp2", made_up.swan(("30. 20.",), "LOCATIONS"))
    assert read(path, position=(50, -5)).position is None


def test_a_file_that_is_packed_or_saved_by_windows(tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress(made_up.swan().replace("\n", "\r\n").encode("utf-16")))  # fmt: skip
    assert read(tmp_path / "a.gz").values["hs"] == pytest.approx([1, 2])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (made_up.swan().replace("TIME\n1\n", ""), "stationary run"),
        (made_up.swan().replace("NDIR\n4\n0\n90\n180\n270\n", ""), "SPEC1D"),
        (made_up.swan().rpartition("FACTOR")[0], "cut short"),
        (made_up.octopus()[:-150], "cut short"),
        (made_up.ww3().replace("     1 'points'", "     2 'points'"), "2 places"),
        (made_up.datawell(0), "time is only in its name"),
    ],
    ids=lambda value: value[:14],
)
def test_what_would_be_misread_is_refused_for_what_it_is(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(write(tmp_path / "a.txt", text))


def test_without_the_extra_the_error_names_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "wavespectra", None)
    with pytest.raises(InputError, match="SWAN spectra needs the 'spectra' extra"):
        read(write(tmp_path / "a.sp2", made_up.swan()))


def era5(path, bands=range(1, 31), sectors=range(1, 25)):
    """Band 12, at 0.0985 Hz, holds 100 m²s/rad going to 97.5°, in the second cell and the first hour."""
    values = np.full((2, 30, 24, 1, 2), np.nan)
    values[0, 11, 6, 0, 1] = 2
    coordinates = {
        "valid_time": pd.date_range("2020-03-14", periods=2, freq="h"),
        "frequencyNumber": range(1, 31), "directionNumber": range(1, 25),
        "latitude": [17.0], "longitude": [-25.5, -25.0],
    }  # fmt: skip
    whole = xr.DataArray(values, coordinates, name="d2fd", attrs={"units": "m**2 s radian**-1"})
    whole.sel(frequencyNumber=list(bands), directionNumber=list(sectors)).to_netcdf(path)
    return path


@pytest.mark.parametrize("first_band", [1, 5])
def test_era5_s_numbered_bins_and_logarithms_and_land(tmp_path, first_band):
    record = read(era5(tmp_path / "a.nc", range(first_band, 31)), position=(17, -25.5))
    hz = 0.03453 * 1.1**11
    variance = 100 * hz * (1.1 - 1 / 1.1) / 2 * np.radians(15)
    found = [record.values[name] for name in ("hs", "te", "direction")]
    assert np.ravel(found) == pytest.approx([4 * variance**0.5, 1 / hz, 277.5])
    assert (record.position, record.dropped) == ((17, -25), {"no wave height": 1})


def test_era5_with_only_some_directions_is_refused(tmp_path):
    with pytest.raises(InputError, match="all 24 directions"):
        read(era5(tmp_path / "a.nc", sectors=range(1, 13)), position=(17, -25))


def test_a_real_era5_file_is_as_wavespectra_sums_it(real_data):
    import wavespectra

    path = real_data / "not_wave_records/era5file.nc"
    theirs = wavespectra.read_era5(path).sel(lat=36, lon=324).spec
    record = read(path, position=(36, -36))
    assert record.values["hs"] == pytest.approx(theirs.hs(tail=False).values, rel=0.002)
    assert record.values["direction"] == pytest.approx(theirs.dm().values, abs=3)
