"""A table survives any mix of spellings, and mangled bytes end in our own error."""

import gzip
import io
import itertools
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from test_formats import FILES

from helpers import SITES, read, sea
from reportgen import InputError
from reportgen.config.data import Waves
from reportgen.readers.matrices.scatter import read_scatter
from reportgen.tasks.inspection import inspect_files

SEA = sea(0.012, start="2019-08-11")
HEADERS = [
    ("Time", "Hs", "Tp", "Dir"),
    ("Date/Time", "Significant wave height", "Peak period", "Mean wave direction"),
    ("Fecha", "Altura significante", "Período de pico", "Dirección media"),
    ("Data", "Altura significativa", "Período de pico", "Direção média"),
    ("Date", "Hauteur significative de la houle", "Période de pic", "Direction moyenne"),
]
PARTS = [
    ("Year", "Month", "Day", "Hour"),
    ("Año", "Mes", "Día", "Hora"),
    ("Année", "Mois", "Jour", "Heure"),
    ("YYYY", "MM", "DD", "hh"),
]
STAMPS = [
    "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%MZ", "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d.%m.%y %H:%M",
    "%d-%b-%Y %H:%M", "%Y%m%d%H", "%Y%m%d%H%M", "%Y/%m/%d %Hh%M", "%d ago %Y %H:%M",
    "%d août %Y %Hh", "%b %d %Y %H:%M", "%a %d %B %Y %H:%M", "%Y-%m-%d-%H", "%Y%m%dT%H%M%S",
    "%a %b %d %H:%M:%S %Y", "%a %b %d %H:%M:%S UTC %Y",
]  # fmt: skip
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman", "cp850"]


def saved(draw, rows, titled):
    """Rows of cells as the bytes of a file."""
    separator = draw(st.sampled_from([",", ";", "\t", "|"]))
    comma, quote = draw(st.booleans()), draw(st.booleans())

    def cell(value):
        text = value if isinstance(value, str) else f"{value:.10g}"
        text = text.replace(".", ",") if comma and not isinstance(value, str) else text
        return f'"{text}"' if quote or separator in text else text

    lines = [separator.join(map(cell, row)) for row in rows]
    if draw(st.booleans()):
        lines.insert(len(lines) // 2, "")
    if titled:
        lines = ["Registo da bóia de São Vicente", "", *lines, "", "Fonte: Instituto do Mar"]
    text = draw(st.sampled_from(["\n", "\r\n", "\r"])).join(lines)
    data = text.encode(draw(st.sampled_from(ENCODINGS)))
    packing = draw(st.sampled_from(["none", "gzip", "zip"]))
    if packing == "zip":
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w") as archive:
            archive.writestr("folder/table.csv", data)
        return out.getvalue()
    return gzip.compress(data) if packing == "gzip" else data


@given(st.data())
def test_a_series_survives_any_mix_of_spellings(tmp_path, data):
    draw = data.draw
    time, *names = draw(st.sampled_from(HEADERS))
    unit, metres = draw(st.sampled_from([("m", 1), ("cm", 0.01), ("ft", 0.3048)]))
    layout = draw(st.sampled_from(["one", "two", "parts"]))
    if layout == "one":
        stamps = {time: draw(st.sampled_from(STAMPS))}
    elif layout == "two":
        stamps = {time: draw(st.sampled_from(["%d/%m/%Y", "%Y%m%d"])), "Hora": "%H:%M"}
    else:
        stamps = dict(zip(draw(st.sampled_from(PARTS)), ["%Y", "%m", "%d", "%H"], strict=True))
    order = draw(st.permutations(range(3)))
    units = [unit, "s", "deg"]
    case = draw(st.sampled_from([str, str.upper, str.lower]))
    if draw(st.booleans()):
        head = [
            [*stamps, *(names[n] for n in order)],
            [*[""] * len(stamps), *(units[n] for n in order)],
        ]
    else:
        head = [[*stamps, *(f"{names[n]} ({units[n]})" for n in order)]]
    rows = [
        [
            *map(row.time.strftime, stamps.values()),
            *([row.hs / metres, row.tp, row.dir][n] for n in order),
        ]
        for row in SEA.itertuples()
    ][:: draw(st.sampled_from([1, -1]))]
    head = [[*map(case, row)] for row in head]
    (tmp_path / "a").write_bytes(saved(draw, head + rows, draw(st.booleans())))
    record = read(tmp_path / "a")
    assert record.time.tolist() == SEA.time.tolist()
    for quantity, name in (("hs", "hs"), ("tp", "tp"), ("direction", "dir")):
        assert record.values[quantity] == pytest.approx(SEA[name].to_numpy())


@given(st.data())
def test_a_scatter_table_survives_any_mix_of_spellings(tmp_path, data):
    draw = data.draw
    counts = np.array([[10, 30, 0], [5, 40, 20], [0, 15, 80]])
    style = draw(st.sampled_from(["{0}-{1}", "{0} - {1}", "[{0}, {1})", "{0} to {1}", "centre"]))

    def labels(edges):
        pairs = itertools.pairwise(edges)
        return [(a + b) / 2 if style == "centre" else style.format(a, b) for a, b in pairs]

    values = counts / draw(st.sampled_from([1, 2, 200]))
    rows = [["Hs (m)/Tp (s)", *labels([4, 6, 8, 10])]]
    rows += [[name, *row] for name, row in zip(labels([0, 1, 2, 3]), values, strict=True)]
    if draw(st.booleans()):
        rows = [[*row, "Total" if n == 0 else sum(row[1:])] for n, row in enumerate(rows)]
        rows.append(["Total", *values.sum(axis=0), values.sum()])
    if draw(st.booleans()):
        rows = [list(column) for column in zip(*rows, strict=True)]
        rows[0][0] = "TP \\ HS"
    (tmp_path / "a").write_bytes(saved(draw, rows, draw(st.booleans())))
    table = read_scatter(tmp_path / "a", Waves()).scatter
    assert table.share == pytest.approx(counts / 200)
    assert (list(table.hs_centres_m), list(table.period_centres_s)) == ([0.5, 1.5, 2.5], [5, 7, 9])


SOUND = [text.encode() for text, _ in FILES.values()] + [
    (SITES / "data/malaysia-scatter.csv").read_bytes(),
    gzip.compress(SEA.to_csv(index=False).encode(), mtime=0),
    SEA.to_parquet(),
    b"#YY MM DD hh mm .05 .10 .15\n2015 03 14 00 00 0.5 2.5 0.5\n2015 03 14 01 00 0.5 2.0 0.5\n",
]
JUNK = st.binary(max_size=4) | st.sampled_from([b"\n", b'"', b",", b" ", b"-", b"1e999", b"9" * 30])


@given(st.data())
def test_mangled_bytes_end_in_our_error_or_in_possible_waves(tmp_path, data):
    content = bytearray(data.draw(st.sampled_from(SOUND)))
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, len(content)))
        content[at : at + data.draw(st.sampled_from([0, 1, 3, 20, 10**6]))] = data.draw(JUNK)
    (tmp_path / "a").write_bytes(content)
    try:
        found = inspect_files([tmp_path / "a"], None, [])
    except InputError as error:
        assert str(tmp_path / "a") in str(error)
    else:
        assert found.record.kind == "points" or 0 < found.to_dict()["mean_hs_m"] <= 30
        assert found.to_text().count("#") >= 1
