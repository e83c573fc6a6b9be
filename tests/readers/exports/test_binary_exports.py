"""MATLAB and MIKE files, and what lies in and beside workbooks."""

import datetime
import importlib.util
import re
import subprocess
import sys
import zipfile

import netCDF4
import numpy as np
import openpyxl
import pytest
from scipy.io import savemat

from helpers import read, write
from reportgen import InputError, limits, load_site
from reportgen.config.data import Reading
from reportgen.readers.archives import unpacked
from reportgen.readers.exports.named_columns import Conventions, read_as, table_of
from reportgen.readers.piece import Request
from reportgen.readers.site_files import input_files

# MATLAB's day 730486 is 1 January 2000.
SEA = {"time": 730486 + np.arange(8) / 24, "Hs": 1 + np.arange(8) / 10, "Tp": np.full(8, 9.0)}
DATEVEC = np.array([[2000, 1, 1, hour, 0, 0] for hour in range(8)], float)
WRITE_DFS0 = """
import datetime, sys
import numpy as np
from mikecore.DfsBuilder import DfsBuilder
from mikecore.DfsFactory import DfsFactory
from mikecore.eum import eumItem, eumQuantity, eumUnit
factory, builder = DfsFactory(), DfsBuilder.Create("Waves")
builder.SetDataType(0)
builder.SetGeographicalProjection(factory.CreateProjectionUndefined())
builder.SetTemporalAxis(factory.CreateTemporalEqCalendarAxis(eumUnit.eumUhour, datetime.datetime(2000, 1, 1), 0, 1))
items = [
    ("Sign. Wave Height, S", eumItem.eumISignificantWaveHeight, eumUnit.eumUmeter, lambda n: 0.5),
    ("Sign. Wave Height", eumItem.eumISignificantWaveHeight, eumUnit.eumUmeter, lambda n: 1 + n / 10),
    ("Peak Wave Period", eumItem.eumIWavePeriod, eumUnit.eumUsec, lambda n: 9),
    ("Mean Wave Direction", eumItem.eumIMeanWaveDirection, eumUnit.eumUradian, lambda n: np.pi if n else builder.GetDeleteValueFloat()),
]
for name, kind, unit, _ in items:
    builder.AddCreateDynamicItem(f"Point 1: {name}", eumQuantity(kind, unit), spatialAxis=factory.CreateAxisEqD0())
builder.CreateFile(sys.argv[1])
file = builder.GetFile()
for n in range(8):
    for *_, value in items:
        file.WriteItemTimeStepNext(0, np.array([value(n)], np.float32))
file.Close()
"""


def assert_is_the_sea(record):
    assert record.values["hs"] == pytest.approx(SEA["Hs"])
    assert record.values["tp"] == pytest.approx(SEA["Tp"])
    assert record.time[-1] == np.datetime64("2000-01-01T07:00")


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (SEA, {"format": "4"}),
        (SEA | {"f": np.arange(30.0), "note": "a buoy"}, {"oned_as": "column"}),
        ({"site": {"buoy": SEA}}, {"do_compression": True}),
        (SEA | {"time": DATEVEC}, {}),
        (SEA | {"time": [f"2000-01-01 0{hour}:00" for hour in range(8)]}, {}),
        ({"bursts": np.rec.fromarrays(SEA.values(), names=[*SEA])}, {}),
        ({"data": np.column_stack([*SEA.values()]), "names": np.array([*SEA], object)}, {}),
    ],
)
def test_matlab_layouts(tmp_path, content, options):
    savemat(tmp_path / "a.mat", content, **options)
    assert_is_the_sea(read(tmp_path / "a.mat"))


def test_matlab_7_3(tmp_path):
    with netCDF4.Dataset(tmp_path / "a.h5", "w") as file:
        group = file.createGroup("buoy")
        group.createDimension("one", 1)
        group.createDimension("rows", 8)
        for name, values in SEA.items():
            group.createVariable(name, "f8", ("one", "rows"))[:] = values
    content = b"MATLAB 7.3 MAT-file".ljust(512) + (tmp_path / "a.h5").read_bytes()
    (tmp_path / "a.mat").write_bytes(content)
    assert_is_the_sea(read(tmp_path / "a.mat"))
    (tmp_path / "cut.mat").write_bytes(content[:-600])
    with pytest.raises(InputError, match="MATLAB file cannot be read"):
        read(tmp_path / "cut.mat")


def test_matlab_files_that_are_refused(tmp_path, monkeypatch):
    path = tmp_path / "a.mat"
    savemat(path, {"data": np.ones((8, 3))})
    with pytest.raises(InputError, match="matrices without names"):
        read(path)
    savemat(path, SEA)
    path.write_bytes(path.read_bytes()[:-10])
    with pytest.raises(InputError, match="cut short"):
        read(path)
    savemat(path, SEA | {"zeros": np.zeros(300_000)}, do_compression=True)
    monkeypatch.setattr(limits, "TABLE_BYTES", limits.MIB)
    with pytest.raises(InputError, match="unpacks to over 1 MiB"):
        read(path)


@pytest.mark.skipif(not importlib.util.find_spec("mikecore"), reason="needs the mike extra")
def test_a_mike_series_whole_and_cut_short(tmp_path):
    path = tmp_path / "a.dfs0"
    subprocess.run([sys.executable, "-c", WRITE_DFS0, path], check=True)
    record = read(path)
    assert_is_the_sea(record)
    assert record.values["direction"][:2] == pytest.approx([np.nan, 180], nan_ok=True)
    assert record.values["swell_hs"] == pytest.approx(np.full(8, 0.5))
    path.write_bytes(path.read_bytes()[:-50])
    with pytest.raises(InputError, match="cut short"):
        read(path)


def test_an_error_names_an_export_s_own_column(tmp_path):
    path = write(tmp_path / "a.csv", "x")
    columns = {"time": SEA["time"], "Hs": SEA["Hs"], "Peak Wave Period": 1 / SEA["Tp"]}
    with unpacked([path]) as (item,), pytest.raises(InputError) as caught:
        format = Conventions("Trial", aliases={"Peak Wave Period": "tp"})
        read_as(format, table_of(item, columns, {}), Request(Reading()))
    assert re.search(r"'Peak Wave Period' is 0.111(?s:.*)fp: .?Peak Wave Period", str(caught.value))


def test_without_the_mike_extra_the_error_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "mikecore", None)
    with pytest.raises(InputError, match=r"pip install mikecore.*CSV"):
        read(write(tmp_path / "a.dfs0", "DHI_DFS_"))


def workbook(path, *strays):
    book = openpyxl.Workbook()
    book.active.append(["time", "hs", "tp"])
    for hour, hs in enumerate(SEA["Hs"]):
        book.active.append([datetime.datetime(2000, 1, 1, hour), hs, 9])
    for address in strays:
        book.active[address] = "x"
    book.save(path)
    return path


def test_cells_far_outside_a_table_are_left_out_and_named(tmp_path):
    record = read(workbook(tmp_path / "a.xlsx", "XFD2", "B1048576"))
    assert_is_the_sea(record)
    assert any("XFD2, B1048576" in note for note in record.assumptions)


def test_a_huge_sheet_is_refused_by_its_corner(tmp_path):
    corner = [f"{openpyxl.utils.get_column_letter(80 * n)}{5000 * n}" for n in range(1, 20)]
    with pytest.raises(InputError, match="column BFL and row 95000"):
        read(workbook(tmp_path / "a.xlsx", *corner))


def test_lock_files_and_folder_notes_are_passed_over(tmp_path):
    (tmp_path / "data").mkdir()
    files = [workbook(tmp_path / "data/a.xlsx")]
    files += [
        write(tmp_path / "data" / name, "\x05user\0\0x") for name in ("~$a.xlsx", "Thumbs.db")
    ]
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for path in files:
            archive.write(path, path.name)
    assert_is_the_sea(read(*files))
    assert not read(tmp_path / "a.zip").warnings
    site = load_site(write(tmp_path / "site.yml", "name: Bay\nwaves: {series: data/*}\n"))
    assert [path for path in input_files(site) if tmp_path in path.parents] == files[:1]
