"""Which column is taken for what, and what is said of it."""

import numpy as np
import pandas as pd
import pytest

from helpers import read, write
from reportgen import InputError
from reportgen.readers.archives import unpacked
from reportgen.readers.piece import Request
from reportgen.readers.wave_tables.headerless import ask_for_numbers
from reportgen.tasks.inspection import inspect_files
from reportgen.words import Message


def table(folder, header, *rows, name="a.csv"):
    lines = [f"2020-01-20 {3 * n:02}:00,{row}" for n, row in enumerate(rows)]
    return write(folder / name, "\n".join([header, *lines, ""]))


def lines(folder, *text, name="a.txt"):
    return write(folder / name, "\n".join([*text, ""]))


def values(record, *quantities):
    return [record.values[quantity].tolist() for quantity in quantities]


def clock(record):
    return pd.DatetimeIndex(record.time).strftime("%H:%M:%S").tolist()


@pytest.mark.parametrize(
    "names", ["h_s,t_p", "H_S (m),T_P (s)", "h_s_m,t_p_s", "$H_{s}$,$T_\\mathrm{p}$", "Hₛ,Tₚ", "h_m0,t_p"]
)  # fmt: skip
def test_subscripts_are_not_units(tmp_path, names):
    found = read(table(tmp_path, f"time,{names}", "1,8", "2,9"))
    assert (values(found, "hs", "tp"), found.warnings) == ([[1, 2], [8, 9]], ())


@pytest.mark.parametrize("peak", ["dp", "Dir_Tp TRUE", "Peak direction", "Direction (peak)"])
@pytest.mark.parametrize("mean", ["dir", "Mn_dir", "theta_m"])
def test_the_mean_direction_goes_before_the_peak_and_says_so(tmp_path, peak, mean):
    found = read(table(tmp_path, f"time,hs,tp,{peak},{mean}", "1,8,200,250", "2,9,210,260"))
    assert values(found, "direction", "tp") == [[250, 260], [8, 9]]
    (why,) = [note for note in found.assumptions if "a mean direction goes before" in note]
    assert isinstance(why, Message)
    assert why.startswith(f"The column “{mean}” is used, not “{peak}”")


def test_a_bare_direction_after_a_speed_is_not_the_waves(tmp_path):
    found = read(table(tmp_path, "time,hs,tp,dp,wind speed,dir", "1,8,200,7,20", "2,9,210,7,30"))
    assert values(found, "direction") == [[200, 210]]
    found = read(table(tmp_path, "time,hs,tp,wind speed,dir", "1,8,7,20", "2,9,7,30"))
    assert "may be that of wind or current" in found.warnings[0]


def test_true_north_goes_before_magnetic(tmp_path):
    found = read(table(tmp_path, "time,hs,tp,Dir_Tp MAG,Dir_Tp TRUE", "1,8,20,31", "2,9,30,41"))
    assert (values(found, "direction"), found.warnings) == ([[31, 41]], ())


def test_a_direction_of_unknown_name_is_pointed_out(tmp_path):
    found = read(table(tmp_path, "time,hs,tp,wind_dir,Dirx", "1,8,20,200", "2,9,30,210"))
    assert found.assumptions[0].endswith("under 'columns': Dirx.")


@pytest.mark.parametrize(
    ("above", "names", "direction"),
    [
        ("#NORA3_wave_sub", "hs,tmp,Pdir", 190),
        ("", "hs,tmp,Pdir,hs_sea", 190),
        ("#NORA3_wave_sub", "hs,tmp,Mean direction", 10),
        (
            "#hs;sea_surface_wave_significant_height;Total wave height;m\n"
            "#a;sea_surface_wave_mean_period_from_variance_spectral_density_inverse_frequency_moment;A period;s\n"
            "#b;sea_surface_wave_to_direction;Mean direction;degree",
            "hs,a,b",
            190,
        ),
    ],
)  # fmt: skip
def test_a_provider_is_known_by_some_of_its_columns_or_by_notes(tmp_path, above, names, direction):
    more = ",0.5" * (names.count(",") - 2)
    found = read(table(tmp_path, f"{above}\ntime,{names}", f"1,8,10{more}", f"2,9,10{more}"))
    assert values(found, "te", "direction") == [[8, 9], [direction] * 2]


def test_spotter_without_units(tmp_path):
    names = "Significant Wave Height, Mean Period, Mean Spreading"
    found = read(
        lines(
            tmp_path,
            f"# year , month , day, hour ,min, sec, milisec , {names}",
            "2020, 1, 20, 3, 5, 7, 0, 1.0, 6.0, 30",
        )
    )
    assert (values(found, "tm01"), clock(found), found.measured) == ([[6]], ["03:05:07"], True)


def test_a_flag_costs_only_what_it_fails(tmp_path):
    header = "Date/Time (GMT),Flag,Hs (Hm0)(m),Tp (s),Dirp (degrees)"
    found = read(table(tmp_path, header, "8,1,8,10", "4,2,8,20", "3,3,8,30", "7,4,8,40"))
    assert values(found, "hs") == [[1, 2, 3]]
    assert found.values["direction"] == pytest.approx([10, 20, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("name", "written"), [("LONGITUDE", 60), ("longitude", -60), ("lon (degrees_east)", -60)]
)
def test_canadian_longitudes_are_turned_only_if_west_is_positive(tmp_path, name, written):
    path = table(tmp_path, f"DATE,STN_ID,Q_FLAG,lat,{name},VCAR,VTPK", f"C1,1,44,{written},1,8")
    assert read(path).position == (44, -60)


@pytest.mark.parametrize("gap", ["", "0", "999"])
def test_one_column_takes_over_from_another(tmp_path, gap):
    rows = ("1,8,1.1,8.2", f"{gap},{gap},2,9")
    found = read(table(tmp_path, "time,VCAR,VTPK,VWH$,VTP$", *rows))
    assert values(found, "hs", "tp") == [[1, 2], [8, 9]]
    assert "VWH$ stands in for VCAR in 1 row where that has no value." in found.assumptions


def test_a_stand_in_must_agree_and_keeps_its_flags(tmp_path):
    assert values(read(table(tmp_path, "time,Hm0,H13,tp", "1,3,8", ",2,9")), "hs") == [[1]]
    rows = ("1,1,1,1,8", ",9,2,1,9", ",9,3,4,9")
    found = read(table(tmp_path, "time,VHM0,VHM0_QC,VAVH,VAVH_QC,VTPK", *rows))
    assert values(found, "hs") == [[1, 2]]


@pytest.mark.parametrize(
    ("first", "step", "start"),
    [
        (1_893_456_000, 3600, "2030-01-01T00"),  # 60 years with 15 leap days
        (1_893_456_000_000_000_000, 3600 * 10**9, "2030-01-01T00"),
        (2030010100, 1, "2030-01-01T00"),
    ],
)
def test_ten_digits_are_a_date_or_unix_seconds(tmp_path, first, step, start):
    found = read(lines(tmp_path, "time,hs,tp", *(f"{first + n * step},1.{n},8" for n in range(4))))
    assert (found.time == np.datetime64(start) + np.arange(4).astype("m8[h]")).all()


@pytest.mark.parametrize(
    ("clocks", "right"),
    [
        ("000000 003000 010000", "00:00:00 00:30:00 01:00:00"),
        ("030000 060000 213015", "03:00:00 06:00:00 21:30:15"),
        ("0 21600 43200", "00:00:00 06:00:00 12:00:00"),
        ("0000 0030 2130", "00:00:00 00:30:00 21:30:00"),
    ],
)
def test_a_clock_in_digits(tmp_path, clocks, right):
    rows = [f"20200120 {text} 1.{n} 8" for n, text in enumerate(clocks.split())]
    assert clock(read(lines(tmp_path, "Date Time hs tp", *rows))) == right.split()


@pytest.mark.parametrize("separator", [" ", ",", "\t"])
@pytest.mark.parametrize("group", ["np hs(i) tp(i)", "count hs[k] tp[k] ...", "npart hs tp"])
def test_partitions_after_the_total_sea(tmp_path, separator, group):
    text = [f"date hs tp {group}", "2020-01-20 1 8 2 0.6 5 0.8 9", "2020-01-21 2 9 0"]
    text += ["2020-01-22 3 10 1 3 10"]
    found = read(lines(tmp_path, *(line.replace(" ", separator) for line in text)))
    assert (values(found, "hs", "tp"), found.warnings) == ([[1, 2, 3], [8, 9, 10]], ())


def test_h_is_a_height_or_an_hour_as_its_values_say(tmp_path):
    found = read(lines(tmp_path, "Date,H,Tp", "2020-01-20,1.2,8", "2020-01-21,2.3,9"))
    assert (values(found, "hs"), clock(found)) == ([[1.2, 2.3]], ["00:00:00"] * 2)
    found = read(lines(tmp_path, "Date,H,Tp", "2020-01-20,1.5,8", "2020-01-21,2,9"))
    assert values(found, "hs") == [[1.5, 2]]
    found = read(lines(tmp_path, "Date,H,Hs,Tp", "2020-01-20,1.9,1,8", "2020-01-21,3.3,2,9"))
    assert (values(found, "hs"), clock(found)) == ([[1, 2]], ["00:00:00"] * 2)
    found = read(lines(tmp_path, "Date,H,Hs,Tp", "2020-01-20,3,1,8", "2020-01-20,6,2,9"))
    assert clock(found) == ["03:00:00", "06:00:00"]
    with pytest.raises(InputError, match="significant wave height"):
        read(lines(tmp_path, "Date,H,Tp", "2020-01-20,3,8", "2020-01-20,6,9"))


def test_periods_and_directions_in_files_of_their_own(tmp_path):
    heights = table(tmp_path, "time,hs", "1", "2", name="h.csv")
    periods = table(tmp_path, "time,Tp (s),sst", "8,15", "9,15", name="t.csv")
    directions = table(tmp_path, "time,mwd", "200", "210", name="d.csv")
    found = read(periods, heights, directions)
    assert values(found, "hs", "tp", "direction") == [[1, 2], [8, 9], [200, 210]]
    with pytest.raises(InputError, match="no significant wave height"):
        read(periods)
    wind = table(tmp_path, "time,wspd,dir", "7,20", "8,30", name="w.csv")
    assert "direction" not in read(heights, periods, wind).values


def test_columns_may_be_named_across_files(tmp_path):
    files = [
        table(tmp_path, "time,size", "1", "2", name="h.csv"),
        table(tmp_path, "time,period", "8", "9", name="t.csv"),
    ]
    found = inspect_files(files, None, ["columns: {hs: size, tz: period}"]).record
    assert values(found, "hs", "tz") == [[1, 2], [8, 9]]


@pytest.mark.parametrize(
    ("rows", "setting"),
    [
        (["2020-01-20 03:00,270,1,8", "2020-01-20 06:00,280,2,9"], "{time: 1, hs: 3, tp: 4}"),
        (["2020-01-20T03:00;1,0;8", "2020-01-20T06:00;2,0;9"], "{time: 1, hs: 2, tp: 3}"),
        (["2020-01-20 03:00 1 8", "2020-01-20 06:00 2 9"], "{time: 1, hs: 2, tp: 3}"),
        (["2020 1 20 3 1.0 8.0", "2020 1 20 6 2.0 9.0"], "{time: [1, 2, 3, 4], hs: 5, tp: 6}"),
    ],
)
def test_a_file_without_a_header_is_read_by_the_line_that_its_error_shows(tmp_path, rows, setting):
    path = lines(tmp_path, *rows)
    with unpacked([path]) as items:
        assert str(ask_for_numbers(items[0], rows, Request())).endswith(f"columns: {setting}")
    found = inspect_files([path], None, [f"columns: {setting}"]).record
    assert values(found, "hs", "tp") == [[1, 2], [8, 9]]
    assert clock(found) == ["03:00:00", "06:00:00"]


def test_a_unit_that_is_no_length_is_not_called_other(tmp_path):
    path = table(tmp_path, "time,hs (%),tp", "1,8", "2,9")
    with pytest.raises(InputError, match="is not a length"):
        read(path)
    (warning,) = read(path, units={"hs": "m"}).warnings
    assert warning.startswith("The file's unit for heights is not a length.")
