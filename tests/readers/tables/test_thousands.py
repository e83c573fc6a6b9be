"""A mark for thousands is read, refused or queried in every kind of table, and never misread."""

import pytest

from helpers import read, write
from reportgen import InputError
from reportgen.readers.matrices.binned import read_binned
from reportgen.readers.matrices.scatter import read_monthly
from reportgen.readers.tracks import read_tracks
from reportgen.readers.wave_tables.profile import read_profile


def profile(folder, text):
    return read_profile(write(folder / "line.csv", text.replace("/", "\n") + "\n"))


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ('distance_km,depth_m/0,"2,400"/9,700/20,5', ":2: '2,400'"),
        ("distance_km;depth_m/0;2.400/9;700/20;5", ":2: '2.400'"),
        ("distance_m,depth_m/0,90/3.000,40.5/7.000,5", ":3: '3.000'"),
        ("distance\tdepth/0 m\t90 m/3,000 m\t5 m", ":3: '3,000'"),
        ("distance_km;elevation/0;-2,400/20;-5", ":2: '-2,400'"),
    ],
)
def test_a_profile_in_doubt_is_refused(tmp_path, text, cell):
    with pytest.raises(InputError, match=f"{cell} .* could be a decimal or thousands"):
        profile(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "length", "depth"),
    [
        ('distance_m,depth_m/0,"2,400.5"/"21,000.0",5', 21_000, 2400.5),
        ("distance_m;depth_m/0;2.400,5/21 000;5", 21_000, 2400.5),
        ("distance_km;depth_m/0;32,125/1,250;5", 1250, 32.125),  # no sea is 32 km deep
        ("distance_m;depth_m/0;8,125/900;2,5", 900, 8.125),
        ("distance_m,depth_m/0,8.125/900,2.500", 900, 8.125),
    ],
)
def test_a_profile_that_leaves_no_doubt_is_read(tmp_path, text, length, depth):
    found = profile(tmp_path, text)
    assert (found.distance_m[-1], found.depth_m[0]) == (length, depth)


def series(folder, name, cells, **settings):
    rows = "".join(f"2020-01-20 0{n}:00;{cell};12\n" for n, cell in enumerate(cells))
    return read(write(folder / "a.csv", f"time;{name};tp\n{rows}"), **settings)


@pytest.mark.parametrize(
    ("name", "cells", "settings", "heights"),
    [
        ("Hs (mm)", ["950", "1,100", "2,000"], {}, [0.95, 1.1, 2]),
        ("Hs (mm)", ["1.050", "1.100", "2.000"], {}, [1.05, 1.1, 2]),
        ("Hs", ["950", "1.100", "2.000"], {"units": {"hs": "mm"}}, [0.95, 1.1, 2]),
        ("Hs (mm)", ["950", "1 100", "1'200"], {}, [0.95, 1.1, 1.2]),
        ("Hs (cm)", ["800", "900", "1.010"], {}, [8, 9, 10.1]),
        ("Hs (cm)", ["180.125", "190.250", "200"], {}, [1.80125, 1.9025, 2]),
        ("Hs", ["1,125", "2", "2,250"], {}, [1.125, 2, 2.25]),
    ],
)
def test_heights_in_small_units(tmp_path, name, cells, settings, heights):
    assert series(tmp_path, name, cells, **settings).values["hs"] == pytest.approx(heights)


def test_millimetres_with_no_unit_are_not_half_taken_for_metres(tmp_path):
    with pytest.raises(InputError, match="units"):
        series(tmp_path, "Hs", ["950", "1.100", "1.200", "1.300"])


def test_a_long_table_in_millimetres(tmp_path):
    rows = "2020-01-20 00:00;VHM0;900;mm\n2020-01-20 01:00;VHM0;1.100;mm\n"
    found = read(write(tmp_path / "a.csv", f"time;variable;value;unit\n{rows}"))
    assert found.values["hs"] == pytest.approx([0.9, 1.1])
    assert "Numbers such as 1.100 are read as thousands." in found.assumptions


def binned(folder, text, of_power=False):
    path = write(folder / "a.csv", text.replace("|", "\n") + "\n")
    return read_binned(path, None, None, None, "", of_power)


@pytest.mark.parametrize(
    "text",
    [
        "Hs (mm)/Tp;6;8|500;4;2|1,000;3;5|1,500;1;2",
        "Hs (mm)/Tp;6;8|1.000;4;2|2.000;3;5",
        "Hs (cm)/Tp;6;8|0-500;4;2|500-1.000;3;5",
        "Hs (mm);Tp;count|500;6;4|500;8;2|1,000;6;3|1,000;8;5",
    ],
)
def test_classes_of_height_in_doubt_are_refused(tmp_path, text):
    with pytest.raises(InputError, match="could be a decimal or thousands"):
        binned(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "is_queried"),
    [
        ("Hs/Te;6;8|1;0;1,200|2;2,400;3,000", True),
        ("Hs/Te;6;8|1;0;1.200|2;2.400;3.000", True),
        ("Hs;Te;Power|1;6;0|1;8;1,200|2;6;2,400|2;8;3,000", True),
        ("Hs/Te;6;8|1;0.000;1.200|2;2.400;3.000", False),
        ("Hs/Te;6;8|0,5;0;1,200|1,5;2,400;3,000", False),
    ],
)
def test_output_that_may_all_be_thousands_is_queried(tmp_path, text, is_queried):
    assert any("read as decimals" in x for x in binned(tmp_path, text, True).doubts) == is_queried


def test_a_monthly_table(tmp_path):
    def monthly(first):
        rows = "".join(f"{month};12,500;6;700\n" for month in range(2, 13))
        return read_monthly(write(tmp_path / "a.csv", f"month;mean;sd;count\n1;{first}\n{rows}"))

    assert monthly("12,500;6;1.234.567").count[0] == 1_234_567
    with pytest.raises(InputError, match="no marks for thousands"):
        monthly("950;6;700")  # in W/m, as the others are


def test_a_cyclones_wind(tmp_path):
    rows = "A;;2001-03-01 00:00;15,250;120;65\nA;;2001-03-01 06:00;15,500;121;9,999\n"
    with pytest.raises(InputError, match=":3: wind_kt is '9,999'"):
        read_tracks(write(tmp_path / "a.csv", f"storm;name;time;lat;lon;wind_kt\n{rows}"))
