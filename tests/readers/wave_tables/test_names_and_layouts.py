"""Names that need proof or company, and files with more in them than the record."""

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook

from helpers import read, write
from reportgen import InputError

N = np.arange(60)
TIME = pd.date_range("2020-01-20", periods=60, freq="h")
HS, TP = (2 + np.sin(N / 9) / 2).round(2), (10 + np.sin(N / 7)).round(2)
AIR = (8 - np.sin(N / 7)).round(1)


def table(folder, columns, /, above="", encoding="utf-8", **settings):
    text = above + pd.DataFrame({"time": TIME} | columns).to_csv(index=False)
    (folder / "a.csv").write_bytes(text.encode(encoding))
    return read(folder / "a.csv", **settings)


def lines(folder, *text, **settings):
    return read(write(folder / "a.csv", "\n".join([*text, ""])), **settings)


@pytest.mark.parametrize(
    "others",
    [
        {"hs_sea": HS / 2, "tmp": TP * 0.8},
        {"tm2": TP * 0.6, "tmp": TP * 0.8},
        {"tp_sea": TP / 2},
        {"hs_sea": HS / 2, "tmp": AIR, "Pdir": 200.0 + N},  # the names fit, and the values do not
    ],
)
def test_shared_names_do_not_make_a_table_nora3(tmp_path, others):
    more = {} if "tmp" in others else {"Pdir": 200.0 + N}
    found = table(tmp_path, {"hs": HS, "tp": TP} | others | more)
    assert (found.format, found.columns.get("te")) == ("text table", None)
    assert found.values.get("direction", [200])[0] == 200


@pytest.mark.parametrize("swell", ["SwH", "swh", "SwH (m)"])
def test_swh_among_ndbcs_names_is_the_swell(tmp_path, swell):
    found = table(tmp_path, {swell: HS / 2, "SwP": TP, "wave height": HS, "DPD": TP, "mwd": 90})
    assert (found.format, found.columns["hs"]) == ("text table", "wave height")


def test_swh_beside_swp_alone_is_the_total(tmp_path):
    assert table(tmp_path, {"swh": HS, "swp": TP, "tp": TP}).columns["hs"] == "swh"


def test_swh_among_ndbcs_names_in_netcdf(tmp_path):
    data = pd.DataFrame({"swh": HS / 2, "wwh": HS / 2, "wvht": HS}, TIME.rename("time")).to_xarray()
    data.to_netcdf(tmp_path / "a.nc")
    found = read(tmp_path / "a.nc")
    assert (found.format, found.columns["hs"]) == ("NetCDF", "wvht")


@pytest.mark.parametrize(("names", "is_era5"), [("swh mwp", True), ("SWH MWP", False)])
def test_mwp_is_queried_without_proof_of_era5(tmp_path, names, is_era5):
    found = table(tmp_path, dict(zip(names.split(), (HS, TP), strict=True)))
    assert ("ERA5" in found.format, not found.warnings) == (is_era5, is_era5)


def test_what_a_file_states_goes_before_the_provider_that_its_names_suggest(tmp_path):
    columns = {"swh": HS, "mwp": TP, "mwd": 90}
    assert table(tmp_path, columns, "# Directions: going to\n").values["direction"][0] == 270
    with pytest.raises(InputError, match="mentions 'ft'"):
        table(tmp_path, columns, "# Heights in feet\n")


@pytest.mark.parametrize(("name", "scale"), [("Altura", 1), ("hauteur (cm)", 100), ("height_m", 1)])
def test_a_bare_height_is_the_waves_only_beside_a_period(tmp_path, name, scale):
    assert table(tmp_path, {name: HS * scale, "tp": TP}).values["hs"] == pytest.approx(HS)
    assert table(tmp_path, {name: 3.5, "hs": HS, "tp": TP}).columns["hs"] == "hs"
    with pytest.raises(InputError, match="no column holds"):
        table(tmp_path, {name: HS * scale})


@pytest.mark.parametrize(
    ("name", "metres"),
    [
        ("WaveHeightCM", 0.01),
        ("HsFt", 0.3048),
        ("Hm0MM", 0.001),
        ("HsM", 1),
        ("WaveHeightInFeet", 0.3048),
        ("WVHTft", 0.3048),
        ("SignificantHeightOfWavesFT", 0.3048),
    ],
)
def test_a_unit_joined_to_a_name(tmp_path, name, metres):
    found = table(tmp_path, {name: HS / metres, "PeakPeriodS": TP})
    assert [*found.values["hs"], *found.values["tp"]] == pytest.approx([*HS, *TP])


def test_one_height_in_two_units_is_no_tie_but_two_heights_are(tmp_path):
    assert table(tmp_path, {"Hs (cm)": HS * 100, "Hs (m)": HS}).columns["hs"] == "Hs (m)"
    with pytest.raises(InputError, match="several columns could be hs"):
        table(tmp_path, {"Hs (cm)": HS * 120, "Hs (m)": HS})


@pytest.mark.parametrize("form", ["{}_{}", "{1} {0}"])
def test_a_period_goes_with_the_height_of_its_own_source(tmp_path, form):
    hs_a, tp_a, hs_b, tp_b = (form.format(q, x) for x in ("buoy", "model") for q in ("hs", "tp"))
    columns = {hs_a: HS, tp_a: TP, hs_b: HS + 1, tp_b: TP + 1}
    found = table(tmp_path, columns, columns={"hs": hs_b})
    assert (found.columns["tp"], found.warnings) == (tp_b, ())
    (warning,) = table(tmp_path, columns | {tp_b: np.nan}, columns={"hs": hs_b}).warnings
    assert f"“{tp_a}” is paired with the height “{hs_b}”" in warning


@pytest.mark.parametrize("name", ["wave_height_max (m)", "swh_max", "Hs (daily max)", "max_hs"])
def test_daily_maxima_are_refused_or_warned_of(tmp_path, name):
    for settings in ({}, {"columns": {"hs": name}}):
        try:
            said = table(tmp_path, {name: HS, "tp": TP}, "lat,lon\n1,2\n\n", **settings).warnings[0]
        except InputError as error:
            said = str(error)
        assert "the highest sea of each day" in said


NOW = ["time,wave_height,wave_peak_period", "2020-01-20T00:15,3,9", ""]
HOURLY = ["time,wave_peak_period,wave_height", "2020-01-20T00:00,8,1", "2020-01-20T01:00,9,2", ""]
DAILY = ["time,wave_period_max,wave_height_max", "2020-01-21,12,4", "2020-01-22,12,4"]


@pytest.mark.parametrize("tables", [NOW + HOURLY, HOURLY + DAILY, NOW + HOURLY + DAILY])
def test_of_several_tables_the_series_of_heights_is_the_record(tmp_path, tables):
    found = lines(tmp_path, "latitude,longitude", "41,-9", "", *tables)
    assert (list(found.values["hs"]), found.position, found.dropped) == ([1, 2], (41, -9), {})
    line = 4 + tables.index(HOURLY[0])
    assert any(f"The one at line {line} is used" in note for note in found.assumptions)


def test_current_values_in_two_zones_are_no_series(tmp_path):
    now = ["location_id,time,hs", "0,2020-01-20T00:15,3", "1,2020-01-20T02:15,3", ""]
    rows = [f"{place},{row}" for place in (0, 1) for row in HOURLY[1:3]]
    found = lines(tmp_path, *now, f"location_id,{HOURLY[0]}", *rows, station="1")
    assert list(found.values["hs"]) == [1, 2]


def test_maxima_straight_under_the_record_are_not_taken_into_it(tmp_path):
    with pytest.raises(InputError, match="a second table"):
        lines(tmp_path, *HOURLY[:-1], *DAILY)


@pytest.mark.parametrize("tallied", [5, 40])
@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_a_tally_beside_the_record_costs_no_row(tmp_path, kind, tallied):
    rows = [["time", "hs", "tp", "", ""]]
    rows += [[str(TIME[n]), HS[n], TP[n], *([n, 7] if n < tallied else ["", ""])] for n in N]
    path, book = tmp_path / f"a.{kind}", Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path) if kind == "xlsx" else pd.DataFrame(rows).to_csv(
        path, header=False, index=False
    )
    assert read(path).values["hs"] == pytest.approx(HS)


def test_one_sum_beside_a_row_with_a_whole_number(tmp_path):
    book = Workbook()
    for row in [
        ["time", "hs", "tp"],
        [TIME[0], 2.1, 10, 123.4],
        *zip(TIME[1:], HS[1:], TP[1:], strict=True),
    ]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert len(read(tmp_path / "a.xlsx").time) == 60


@pytest.mark.parametrize("shifted", ["2,15,10", ",2.1,10.5"])
def test_a_shifted_row_in_a_sheet_is_still_left_out(tmp_path, shifted):
    rows = [f"{TIME[n]},{shifted if n == 9 else f'{HS[n]},{TP[n]},'}" for n in N]
    assert lines(tmp_path, "time,hs,tp,", *rows).dropped == {"fields do not match the header": 1}


def test_unreadable_rows_at_the_top_are_counted(tmp_path):
    found = table(tmp_path, {"hs": ["error", "error", *HS[2:]]})
    assert found.dropped == {"unreadable height": 2}


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("유의파고", "cp949"), ("有義波高", "cp932"), ("有效波高", "gbk"), ("示性波高", "big5"),
     ("Высота волн", "cp1251"), ("Wysokość fali", "cp1250"), ("גובה", "cp1255"),
     ("有義波高", "euc_jp")],
)  # fmt: skip
def test_a_named_column_is_found_in_any_code_page(tmp_path, name, encoding):
    found = table(tmp_path, {name: HS}, encoding=encoding, columns={"hs": name})
    assert found.columns["hs"] == name


def test_a_refusal_lists_korean_names_as_they_are(tmp_path):
    with pytest.raises(InputError, match="최대파고"):
        table(tmp_path, {"최대파고": HS}, encoding="cp949")


def test_a_table_of_r1_is_not_taken_for_spectra(tmp_path):
    bands = {f"{n / 50:.3f}": 0.5 + n % 3 / 10 for n in range(2, 20)}
    with pytest.raises(InputError, match="not wave energy"):
        table(tmp_path, bands)


def test_waterinfos_periods_in_words(tmp_path):
    def row(words, value, unit):
        return f"20-01-2020;01:00:00;{words} tussen 30 en 500 mHz;A;{value};{unit}"

    found = lines(
        tmp_path,
        "Datum;Tijd;Parameter;Locatie;Meting;Eenheid",
        row("Significante golfhoogte in het spectrale domein", 150, "cm"),
        row("Golfperiode bepaald uit de spectrale momenten m-1 en m0", 7, "s"),
        row("Golfperiode bepaald uit de spectrale momenten m0 en m1", 6, "s"),
        timezone="UTC",
    )
    assert [found.values[key][0] for key in ("hs", "te", "tm01")] == [1.5, 7, 6]
