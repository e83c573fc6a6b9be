"""A day's start of an island's demand, in the forms in which a utility might send it."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

from helpers import write
from reportgen import InputError
from reportgen.config.data import Reading
from reportgen.readers.piece import Request
from reportgen.readers.tables.timed import read_timed

LOAD = [980.5, 1250.0, 999.0, 1410.25]
UTC = np.datetime64("2021-03-14T10:00") + np.arange(4) * np.timedelta64(1, "h")
HAWAII = {"timezone": "-10:00"}


def rows(form, values=LOAD, **words):
    return "".join(form.format(h=h, v=v, **words) + "\n" for h, v in enumerate(values))


def plain(values):
    return "time,load_kw\n" + rows("2021-03-14T{h:02d}:00,{v}", values)


def read(path, names="load_kw", **settings):
    request = Request(Reading.model_validate(settings), "island.demand")
    return read_timed(path, [names] if isinstance(names, str) else names, request)


@pytest.mark.parametrize(
    ("text", "column", "settings"),
    [
        (plain(LOAD), "load_kw", HAWAII),
        ("Isla\n\nFecha;Hora;Demanda eléctrica (kW)\n" + rows("14/03/2021;{h}:00;{v}").replace(".", ","), "demanda electrica", HAWAII),
        ("# Time zone: UTC-10\nyear month day hour load\n" + rows("2021 3 14 {h} {v}"), "load", {}),
        ("time,load\nUTC-10,kW\n" + rows("2021-03-14 0{h}:00,{v}"), "load", {}),
        ("load\ttime\n" + rows("{v}\tMar 14, 2021 0{h}:00 -1000"), "load", {}),
        ("id,site,when,load\n" + rows("{h},a,202103141{h},{v}"), "load", {"columns": {"time": "when"}}),
        (rows("2021-03-14 1{h}:00,7,{v}"), "3", {}),
        ("time,load,load\n" + rows("2021-03-14 1{h}:00,7,{v}"), "load #2", {}),
    ],
)  # fmt: skip
@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_the_same_demand_however_it_is_written(tmp_path, text, column, settings, encoding):
    (tmp_path / "load.csv").write_text(text, encoding=encoding)
    piece = read(tmp_path / "load.csv", column, **settings)[1]
    assert (list(piece.values[column]), list(piece.time)) == (LOAD, list(UTC))
    assert not (piece.warnings or piece.dropped or piece.blanked)


def test_parquet_and_the_sheets_of_a_workbook(tmp_path):
    pytest.importorskip("pyarrow")
    pd.DataFrame({"time": UTC, "load_kw": LOAD}).to_parquet(tmp_path / "load.parquet")
    book = openpyxl.Workbook()
    for name, factor in (("Plan", 2), ("Metered", 1)):
        sheet = book.create_sheet(name)
        for row in [
            ("time", "load_kw"),
            *zip(UTC.tolist(), np.multiply(LOAD, factor), strict=True),
        ]:
            sheet.append(row)
    book.save(tmp_path / "load.xlsx")
    with pytest.raises(InputError, match=r"(?s)several sheets.*sheet: Metered"):
        read(tmp_path / "load.xlsx")
    for name in ("load.parquet", "load.xlsx"):
        piece = read(tmp_path / name, sheet="Metered")[1]
        assert (list(piece.values["load_kw"]), list(piece.time)) == (LOAD, list(UTC))


def test_several_columns_with_their_header(tmp_path):
    text = "Our island\ntime,sun,load\n,W/m2,MW\n" + rows("2021-03-14 1{h}:00,{h},{v}")
    table, piece = read(write(tmp_path / "load.csv", text), ["load", "sun"])
    assert (table.preamble, table.units) == (["Our island"], ["", "W/m2", "MW"])
    assert {name: list(x) for name, x in piece.values.items()} == {
        "load": LOAD,
        "sun": [0, 1, 2, 3],
    }


def test_three_decimals_are_decimals_where_nothing_suggests_thousands(tmp_path):
    for text in (
        plain(["3.100", "1.250"]),
        plain(["3.100", "1.25"]).replace(",", ";").replace(".", ","),
    ):
        assert list(read(write(tmp_path / "a.csv", text))[1].values["load_kw"]) == [3.1, 1.25]


def test_spaces_between_thousands_leave_no_doubt(tmp_path):
    piece = read(write(tmp_path / "load.csv", plain(["1 000", "1 100", "1 050", 990])))[1]
    assert list(piece.values["load_kw"]) == [1000, 1100, 1050, 990]


def test_gaps_fills_and_totals_are_counted_and_real_nines_stay(tmp_path):
    text = "Missing: -77\n" + plain([900, 999, "", -999, 9999, -77, "fault", -40]) + "Total,1859\n"
    piece = read(write(tmp_path / "load.csv", text))[1]
    np.testing.assert_equal(piece.values["load_kw"], [900, 999, *[np.nan] * 5, -40])
    assert piece.blanked == {"unreadable value in load_kw": 4}
    assert piece.dropped == {"note or total, not data": 1}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (plain(LOAD).replace("load_kw", "demand"), "no header has a column 'load_kw'.*time,demand"),
        ("site,load_kw\n" + rows("a,{v}"), "no date or time is among its columns"),
        ("time,load_kw\n" + rows("03/04/2021 0{h}:00,{v}"), "'island.demand:'.*date_order: dmy"),
        (plain(LOAD).replace("time", "local time"), "the times are local"),
        (plain([1, "low", "low", "high"]), "csv:3: 'low' in column 'load_kw' is not a number"),
        (plain([980, '"1,250"', '"1,410"']), "csv:3: '1,250' .* could be a decimal or thousands"),
        (plain([980, "1.253", "1.410"]), "csv:3: '1.253' .* could be a decimal or thousands"),
        (plain(["3.100", "3.198"]).replace(",", ";"), "'3.100' .* could be a decimal or thousands"),
        (plain(["", "NaN"]), "no row has both a time and a number"),
        ("time,load_kw,load_kw\n" + rows("2021-03-14 1{h}:00,7,{v}"), "no single column"),
    ],
)
def test_errors_name_the_cause_and_say_nothing_of_waves(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"(?s){cause}") as error:
        read(write(tmp_path / "load.csv", text))
    words = str(error.value).replace(str(tmp_path), "")
    assert not re.search(r"(?i)wave|height|period|\bhs\b|\bsea\b", words)
