"""One table of 120 sea states, in the layouts that people publish."""

import numpy as np
import pytest

from helpers import read, write
from reportgen import InputError
from reportgen.config.data import Waves
from reportgen.readers.formats import ScatterTableError
from reportgen.readers.matrices.device_file import read_device
from reportgen.readers.matrices.scatter import read_scatter

COUNTS = np.array([[30, 20, 5], [10, 35, 12], [0, 2, 6]])
CELLS = [(h, 4 + 2 * p, n) for (h, p), n in np.ndenumerate(COUNTS) if n]


def listed(header, row):
    return header + "\n" + "".join(row(*cell) + "\n" for cell in CELLS)


CENTRES = listed("Hs (m),Tp (s),count", lambda h, p, n: f"{h + 0.5},{p + 1},{n}")
LAYOUTS = {
    "list of centres": CENTRES,
    "list with a total": CENTRES + "Total,,120\n",
    "list with unlabelled totals": CENTRES + "0.5,,55\n,,120\n",
    "list of ranges": listed("Tp;Hs;Occurrences", lambda h, p, n: f"{p}-{p + 2};{h}-{h + 1};{n}"),
    "list of edges": listed("hs_min_cm hs_max_cm tp_min tp_max n", lambda h, p, n: f"{h * 100} {h * 100 + 100} {p} {p + 2} {n}"),
    "list of lower edges": listed("Hs from,Tp from,hours", lambda h, p, n: f"{h},{p},{n}"),
    "list by sector": listed("Hs,Tp,dir,count", lambda h, p, n: f"{h + 0.5},{p + 1},90,1\n{h + 0.5},{p + 1},180,{n - 1}"),
    "from and to": "Tp (s)\nHs from (cm),Hs to (cm),4-6,6-8,8-10\n0,100,30,20,5\n100,200,10,35,12\n200,300,0,2,6\n",
    "from and to, spaced": "Hs by Tp\nfrom to 5 7 9\n0 1 30 20 5\n1 2 10 35 12\n2 3 0 2 6\n",
    "from and to, both ways": ",Tp from,4,6,8\n,Tp to,6,8,10\nHs from,Hs to,,,\n0,1,30,20,5\n1,2,10,35,12\n2,,0,2,6\n",
    "totals": "Hs/Tp,5,7,9,\n0.5,30,20,5,55\n1.5,10,35,12,57\n2.5,0,2,6,8\n,40,57,23,120\n",
    "totals under zeros": "Hs/Tp,5,7,9,0\n0.5,30,20,5,55\n1.5,10,35,12,57\n2.5,0,2,6,8\n0,40,57,23,120\n",
    "shares": "Hs/Tp,5,7,9\n0.5,30,20,5,45.8\n1.5,10,35,12,47.5\n2.5,0,2,6,6.7\n",
    "totals, spaced": "Hs/Tp 5 7 9\n0.5 30 20 5 55\n1.5 10 35 12 57\n2.5 0 2 6 8\n40 57 23 120\n",
    "totals without a cell for a label": "Hs/Tp,5,7,9\n0.5,30,20,5\n1.5,10,35,12\n2.5,0,2,6\n40,57,23,120\n",
}  # fmt: skip


def scatter(folder, text):
    return read_scatter(write(folder / "table.csv", text), Waves(scatter="table.csv")).scatter


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_table(tmp_path, layout):
    table = scatter(tmp_path, LAYOUTS[layout])
    assert (table.count, table.period) == (120, "tp")
    assert table.hs_centres_m == pytest.approx([0.5, 1.5, 2.5])
    assert table.period_centres_s == pytest.approx([5, 7, 9])
    assert table.share == pytest.approx(COUNTS / 120)


def test_a_list_may_skip_a_class(tmp_path):
    table = scatter(tmp_path, "Hs,Te,percent\n0-1,4-6,60\n1-2,6-8,30\n3-4,6-8,10\n")
    assert table.share.sum(axis=1) @ table.hs_centres_m == pytest.approx(0.3 + 0.45 + 0.35)


def test_a_list_is_not_taken_for_a_series(tmp_path):
    with pytest.raises(ScatterTableError):
        read(write(tmp_path / "table.csv", CENTRES))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CENTRES + "0.5,5,4\n", "listed twice"),
        (CENTRES + ",5,4\n", "is no total"),
        (CENTRES + "3.5,9", "a value under each name"),
        (CENTRES.replace("count", "power (kW)"), "list of sea states"),
        (LAYOUTS["totals"].replace(",55", ",25"), "ragged"),
        (LAYOUTS["totals"].replace(",40", ",14"), "not a height"),
        ("Hs/Tp 5 7 9\n0.5 30 20\n1.5 10 35\n", "ragged"),
        (CENTRES + "#REF!,5,4\n", "not a height"),
        ("5 7 9\n0.5 3 9 5 17\n1.5 1 3 2 6\n2.5 0 2 6 8\n", "holds values"),
    ],
    ids=range(9),
)
def test_what_is_in_doubt_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        scatter(tmp_path, text)


def device(folder, matrix):
    write(folder / "own.csv", matrix)
    return read_device(write(folder / "own.yml", "name: Own\nmatrix: own.csv\nrated_kw: 2000\n"))


def test_points_group_thousands_where_commas_are_decimal_marks(tmp_path):
    own = device(tmp_path, "Hs/Te;6;8\n1;80,5;260,25\n2;1.125;1.900,5\n")
    assert own.matrix.power_kw.tolist() == [[80.5, 260.25], [1125, 1900.5]]
    assert "1.125 are read as thousands" in own.note
    with pytest.raises(InputError, match=r"'1\.125' could be"):
        device(tmp_path, "Hs/Te;6;8\n1;80;260,250\n2;1.125;900\n")


def test_an_empty_column_of_a_matrix_is_remarked_on(tmp_path):
    assert "empty at 10 s" in device(tmp_path, "Hs/Te,6,8,10\n1,80,260,\n2,500,900,\n").note


def test_a_power_matrix_may_be_a_list(tmp_path):
    own = device(tmp_path, "Hs,Te,Power (MW)\n1,6,0.1\n1,8,0.2\n2,6,0.5\n2,8,1.5\n")
    assert own.matrix.power_kw.tolist() == [[100, 200], [500, 1500]]


def test_typical_seas_of_each_month_are_not_classes(tmp_path):
    rows = "".join(f"M{n},{1 + n / 13:.2f},{6 + n / 7:.2f},0.9\n" for n in range(12))
    with pytest.raises(InputError, match="not a time series"):
        read(write(tmp_path / "months.csv", f"case,Hs,Tp,share\n{rows}"))


def test_a_matrix_cut_inside_its_last_number_is_remarked_on(tmp_path):
    matrix = "Hs/Te,6,8\n1,280,360\n2,500,900"
    assert device(tmp_path, matrix).note is None
    assert "cut short" in device(tmp_path, matrix[:-2]).note


def test_counts_that_happen_to_continue_the_periods_are_not_edges(tmp_path):
    assert scatter(tmp_path, "Hs/Tp,4,6,8\n0-1,6,8,10\n1-2,1,2,3\n2-3,0,1,1\n").count == 32
